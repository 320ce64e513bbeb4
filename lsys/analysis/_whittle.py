"""Holding a curve against a measured spectrum, by Whittle's likelihood.

At each harmonic, the measured power of a random signal is about the true power S times a random
factor with an exponential law. A bin of n such harmonics has the mean power P, and the likelihood
of that depends only on the ratio r = P/S. Minus twice its logarithm, counted from a perfect match, is
the **deviance**::

    2n (r − 1 − ln r), summed over the bins

Near r = 1 that is n (r − 1)², the usual χ². So a true curve scores about 1 for each bin, and of two
curves the one with the lower deviance is the likelier.
"""

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys.analysis._spectrum import Spectrum
from lsys.errors import InputError

Floats = NDArray[np.float64]
#: The shortest and the longest period of a band, in symbols. None leaves that end to the default.
Periods = tuple[float | None, float | None]

#: Lower harmonics depend on how the mean was taken, and on where the sequence happens to end.
LOWEST_HARMONIC = 4
_NODES_IN_A_BIN = 16
_ROUNDS = 12


class Bins(NamedTuple):
    """A spectrum in bins, with the few frequencies in each at which a curve need be known.

    The harmonics of a bin are dealt into sixteen runs, and a *node* stands in the middle of each.
    A bin with fewer harmonics has some nodes that stand for nothing.
    """

    first: Floats  # [bin], the first harmonic
    last: Floats  # [bin]
    power: Floats  # [bin], the mean
    samples: Floats  # [bin], about how many independent powers that is the mean of
    node: Floats  # [bin, node], in cycles per symbol
    node_share: Floats  # [bin, node], the share of the bin's harmonics that it stands for
    node_reach: Floats  # [bin, node], from the first to the last of those, in cycles per symbol

    @property
    def octaves(self) -> float:
        """How many octaves the bins span."""
        return float(np.log2((self.last[-1] + 1) / self.first[0]))

    @property
    def periods(self) -> tuple[int, int]:
        """The shortest and the longest period that they hold, in symbols."""
        longest = 1 / (self.node - self.node_reach / 2).min()
        return round(longest / 2**self.octaves), round(longest)

    def mean_of(self, at_nodes: Floats) -> Floats:
        """Average a curve, or many, over each bin. The last two axes are those of `node`."""
        return np.sum(at_nodes * self.node_share, axis=-1)

    def part(self, start: int, stop: int) -> "Bins":
        """Keep the bins from `start` up to `stop`."""
        return Bins(*(array[start:stop] for array in self))


def binned(raw: Spectrum, starts: NDArray[np.intp]) -> Bins:
    """Merge the points of a raw spectrum, from each index in `starts` up to the next."""
    # A point of an estimate stands for several harmonics. So we go by the list of all harmonics.
    ends_in_list = np.cumsum(raw.count)
    firsts = raw._first_harmonics()
    assert firsts is not None, "a spectrum that is not in bins knows its harmonics"

    def harmonic_at(index: NDArray[np.intp]) -> Floats:
        index = np.clip(index, 0, ends_in_list[-1] - 1)
        point = np.searchsorted(ends_in_list, index, side="right")
        return firsts[point] + (index - ends_in_list[point] + raw.count[point])

    counts = np.add.reduceat(raw.count, starts)
    begins = np.cumsum(counts) - counts
    # The runs of each bin begin at these indices. Empty runs come out with the size 0.
    cuts = begins[:, None] + np.outer(counts, np.arange(_NODES_IN_A_BIN + 1)) // _NODES_IN_A_BIN
    run_firsts = harmonic_at(cuts[:, :-1]) / raw.length
    run_lasts = np.maximum(run_firsts, harmonic_at(cuts[:, 1:] - 1) / raw.length)
    return Bins(
        first=harmonic_at(begins),
        last=harmonic_at(begins + counts - 1),
        power=np.add.reduceat(raw.power * raw.count, starts) / counts,
        # The variance of a mean is the sum of the variances, over the count squared.
        samples=counts**2.0 / np.add.reduceat(raw.count**2 / raw._samples(), starts),
        node=(run_firsts + run_lasts) / 2,
        node_share=np.diff(cuts) / counts[:, None],
        node_reach=run_lasts - run_firsts,
    )


def harmonics_of(periods: Periods | None, length: int, shortest: float) -> tuple[float, float]:
    """Turn a band of periods into its lowest and highest harmonic. `shortest` is the default."""
    try:
        short, long = (None, None) if periods is None else periods
    except (TypeError, ValueError):
        found = checks.shown(periods)
        raise InputError(f"periods must be a pair (shortest, longest), not {found}") from None
    short = shortest if short is None else checks.real("the shortest period", short, 2)
    if long is None:
        return LOWEST_HARMONIC, length / short
    long = checks.real("the longest period", long, 2)
    if long <= short:
        raise InputError(f"periods must run from short to long, not from {short:g} to {long:g}")
    return max(LOWEST_HARMONIC, length / long), length / short


def deviance(power: Floats, weight: Floats, curve: Floats) -> Floats:
    """Return the deviance of a curve, or of many. Each bin counts as `weight` harmonics."""
    return np.sum(misses(power, weight, curve) ** 2, axis=-1)


def misses(power: Floats, weight: Floats, curve: Floats) -> Floats:
    """Return by how many standard errors each bin lies above a curve: its root of the deviance."""
    ratio = np.maximum(power / np.maximum(curve, 1e-30 * power.max() + 1e-300), 1e-30)
    squares = 2 * weight * (ratio - 1 - np.log(ratio))
    return np.sign(ratio - 1) * np.sqrt(np.maximum(squares, 0))


def best_mixtures(power: Floats, weight: Floats, parts: Floats) -> tuple[Floats, Floats]:
    """Fit a sum of given curves, each with a height of 0 or more. Do so for many sets of curves.

    `parts` is indexed [set, part, bin]. Return the heights, [set, part], and each set's deviance.

    The best heights are those of least squares, if each bin's error is taken as its fitted power
    over √weight. The fitted power is not known yet, so we start from the measured one, and repeat.
    """
    unit = power.max()  # in which no power is too large or too small to square
    power = power / unit
    curves = np.broadcast_to(power, (len(parts), power.size))
    best_heights = np.zeros(parts.shape[:2])
    best_deviance = np.full(len(parts), np.inf)
    for _ in range(_ROUNDS):
        errors = np.maximum(curves, 1e-12) / np.sqrt(weight)
        heights = _nonnegative_least_squares(parts / errors[:, None, :], power / errors)
        fitted = np.einsum("sp,spb->sb", heights, parts)
        found = deviance(power, weight, fitted)
        better = found < best_deviance
        best_heights[better], best_deviance[better] = heights[better], found[better]
        curves = (curves + fitted) / 2  # a full step can swing to and fro, if the fit is poor
    return unit * best_heights, best_deviance


def _nonnegative_least_squares(parts: Floats, targets: Floats) -> Floats:
    """Solve many small problems at once, which ``scipy.optimize.nnls`` would take one by one.

    The best solution uses some of the parts, and is the plain least squares for those. With two or
    three parts, we can try every choice.
    """
    sizes = np.maximum(np.linalg.norm(parts, axis=2), 1e-300)
    units = parts / sizes[:, :, None]
    overlaps = np.einsum("spb,sqb->spq", units, units) + 1e-12 * np.eye(parts.shape[1])
    projections = np.einsum("spb,sb->sp", units, targets)
    best, most_explained = np.zeros(parts.shape[:2]), np.zeros(len(parts))
    for used in itertools.product([False, True], repeat=parts.shape[1]):
        chosen = np.flatnonzero(used)
        heights = np.zeros_like(best)
        among = overlaps[:, chosen][:, :, chosen]
        heights[:, chosen] = np.linalg.solve(among, projections[:, chosen, None])[:, :, 0]
        explained = np.sum(heights * projections, axis=1)
        better = (heights >= 0).all(axis=1) & (explained > most_explained)
        best[better], most_explained[better] = heights[better], explained[better]
    return best / sizes
