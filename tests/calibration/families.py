"""Random sequences whose memory is known. Each maker takes a length and a generator.

A family draws some of its settings afresh in each run, so that no one lucky setting is measured.
"""

from functools import partial
from itertools import pairwise

import numpy as np

import lsys


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def patchwork(length, rng, draw_lengths, draw_levels):
    """Lay patches end to end, from a random place in the first. Return the level at each place."""
    sizes = np.zeros(0, dtype=int)
    while sizes.sum() < 3 * length:
        more = np.ceil(np.minimum(draw_lengths(max(64, sizes.size)), 3 * length))
        sizes = np.append(sizes, np.maximum(1, more.astype(int)))
    start = rng.integers(length, 2 * length)
    ends = np.cumsum(sizes)
    return draw_levels(sizes.size)[np.searchsorted(ends, np.arange(start, start + length), "right")]


def letters(levels, contrast, rng):
    """Draw a 1 with the chance 1/2 + contrast × level, where levels lie between −1 and 1."""
    return (rng.random(levels.size) < 0.5 + contrast * levels).astype(np.uint8)


def alternating(count):
    return (-1.0) ** np.arange(count)


# Short memory


def white(length, rng):
    return rng.choice(4, length, p=rng.dirichlet([5] * 4))


def markov(length, rng):
    """Two letters, whose runs have a mean length of 1.1 up to a tenth of the sequence."""
    stay = log_uniform(rng, 1.1, length / 10)
    return letters(patchwork(length, rng, partial(rng.geometric, 1 / stay), alternating), 0.5, rng)


def markov_of_four(length, rng):
    """Four letters, each with a mean run of its own, within a factor of 3 of a common scale."""
    return _jumping_states(length, rng, log_uniform(rng, 2, length / 30))


def _jumping_states(length, rng, scale):
    means = np.maximum(1, scale * 3 ** rng.uniform(-0.5, 0.5, 4))
    count = int(3 * length / means.min()) + 20
    states = np.cumsum(rng.integers(1, 4, count)) % 4
    return np.repeat(states, rng.geometric(1 / means[states]))[:length]


def hidden_markov(length, rng, patch=None, contrast=None):
    """Two hidden states, which differ in their share of 1s."""
    patch = patch or log_uniform(rng, 10, length / 10)
    levels = patchwork(length, rng, partial(rng.geometric, 1 / patch), alternating)
    return letters(levels, contrast or log_uniform(rng, 0.01, 0.5), rng)


def hidden_markov_of_four(length, rng):
    states = _jumping_states(length, rng, log_uniform(rng, 10, length / 30))
    return letters(rng.uniform(-1, 1, 4)[states], log_uniform(rng, 0.03, 0.5), rng)


def hidden_markov_with_runs(length, rng):
    """The same as `hidden_markov`, but a letter repeats the one before with some chance."""
    drawn = hidden_markov(length, rng)
    is_fresh = rng.random(length) > rng.uniform(0, 0.8)
    return drawn[np.maximum.accumulate(np.arange(length) * is_fresh)]


def patches(length, rng, spread):
    """Patches with random levels, whose lengths stray from one length by the share `spread`."""
    patch = round(log_uniform(rng, 10, length / 10))
    levels = patchwork(
        length,
        rng,
        lambda n: patch * (1 + spread * rng.uniform(-1, 1, n)),
        partial(rng.uniform, -1, 1),
    )
    return letters(levels, log_uniform(rng, 0.02, 0.5), rng)


def alternating_patches(length, rng):
    patch = round(log_uniform(rng, 10, length / 10))
    levels = patchwork(length, rng, partial(np.full, fill_value=patch), alternating)
    return letters(levels, log_uniform(rng, 0.01, 0.5), rng)


def several_lengths(length, rng, count):
    """Hidden chains added together, whose patches are 20, 200, 2000, … long, like a power law's."""
    levels = np.zeros(length)
    for scale in range(count):
        draw = partial(rng.geometric, 1 / (20 * 10**scale))
        levels += 0.6**scale * patchwork(length, rng, draw, alternating)
    return letters(levels / np.abs(levels).max(), 0.5, rng)


# Long memory


def li(length, rng, p, q=None, noise=0):
    """Li's rule, with a share `noise` of its letters replaced at random."""
    rule = lsys.catalog.load("li", p=p, q=q or p)
    word = np.array(lsys.derive_to(rule, length, rng=rng))
    replaced = rng.random(length) < noise
    word[replaced] = rng.integers(2, size=replaced.sum())
    return word


def gaussian(length, rng, alpha, floor=0):
    """Gaussian noise with the power f^(−alpha), cut from a ring eight times as long.

    A white floor is added, which is as high as the rest at the period `floor`.
    """
    f = np.fft.rfftfreq(8 * length)[1:]
    waves = (rng.normal(size=f.size) + 1j * rng.normal(size=f.size)) * np.sqrt(
        f**-alpha + floor**alpha
    )
    return np.fft.irfft(np.append(0, waves))[:length]


def signs_of_gaussian(length, rng, alpha):
    return (gaussian(length, rng, alpha) > 0).astype(np.uint8)


def heavy_patches(length, rng, alpha):
    """Patches of random sign, whose lengths exceed x with the chance x^(alpha − 2)."""
    levels = patchwork(
        length, rng, lambda n: 1 + rng.pareto(2 - alpha, n), partial(rng.choice, [-1.0, 1.0])
    )
    return letters(levels, 0.5, rng)


def in_pieces(length, rng, p):
    """A word of Li's rule, cut into one record of a quarter of its length and many of 500."""
    cuts = [0, *range(length // 4, length, 500), length]
    whole = lsys.analysis.as_sequence(li(length, rng, p))
    return whole.select(list(pairwise(cuts)))


def _alpha(p, q=None):
    return lsys.exact.exponents(lsys.catalog.load("li", p=p, q=q or p)).alpha


#: The verdict "power law" is a false alarm on these.
SHORT = {
    "White noise": white,
    "Markov chain, 2 letters": markov,
    "Markov chain, 4 letters": markov_of_four,
    "Hidden chain, 2 states": hidden_markov,
    "… 45% and 55%, patches of 600": partial(hidden_markov, patch=600, contrast=0.05),
    "… with runs of letters too": hidden_markov_with_runs,
    "Hidden chain, 4 states": hidden_markov_of_four,
    "Patches of one length": partial(patches, spread=0),
    "… give or take half": partial(patches, spread=0.5),
    "… that alternate": alternating_patches,
    "Li's rule, p = 0.3": partial(li, p=0.3),
}
#: These have short memory too, but are made to look like a power law.
MIMICS = {
    "Patches of 20 and 200": partial(several_lengths, count=2),
    "… and 2,000": partial(several_lengths, count=3),
    "… and 20,000": partial(several_lengths, count=4),
}
#: Each maker, with its true exponent.
LONG = {
    **{f"Li's rule, p = {p}": (partial(li, p=p), _alpha(p)) for p in (0.02, 0.05, 0.1, 0.15, 0.2)},
    "… p = 0.05, q = 0.1": (partial(li, p=0.05, q=0.1), _alpha(0.05, 0.1)),
    "… p = 0.1, 59% noise": (partial(li, p=0.1, noise=0.59), _alpha(0.1)),
    "… p = 0.1, 85% noise": (partial(li, p=0.1, noise=0.85), _alpha(0.1)),
    "… p = 0.07, in pieces": (partial(in_pieces, p=0.07), _alpha(0.07)),
    **{f"Gaussian, α = {a}": (partial(gaussian, alpha=a), a) for a in (0.2, 0.5, 1.0)},
    "… α = 0.8, with a floor": (partial(gaussian, alpha=0.8, floor=200), 0.8),
    "… α = 0.6, signs only": (partial(signs_of_gaussian, alpha=0.6), 0.6),
    "Patches of all lengths": (partial(heavy_patches, alpha=0.5), 0.5),
}


def spectrum_of(made):
    """Measure letters or real numbers, whichever a maker gave."""
    if isinstance(made, np.ndarray) and made.dtype.kind == "f":
        return lsys.analysis.periodogram(made)
    if isinstance(made, np.ndarray) and made.min() == made.max():
        made[0] = 1 - min(made[0], 1)  # one long patch; a constant has no spectrum
    return lsys.analysis.spectrum(made)
