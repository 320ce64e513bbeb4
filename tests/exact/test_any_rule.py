"""The exact spectrum and correlation where lengths depend on the letter, and after finite steps."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lsys
from lsys import System, exact, parse
from lsys.claims import sample
from lsys.errors import InputError, NoTheoryError

load = lsys.catalog.load
UNEQUAL = load("li", p=0.05, q=0.2)
NUMBERS = {"a": 2.0, "b": -1.0, "c": 0.5}
FREQUENCIES = np.array([0, 0.013, 0.25, 1 / 3, 0.5])


def plain_spectrum(system, steps, frequencies, numbers, mean):
    """List every word with its chance, and transform each."""
    power = length = 0
    for word, chance in exact.distribution(system, steps).items():
        signal = np.array([numbers[letter] - mean for letter in word])
        waves = np.exp(-2j * np.pi * np.outer(frequencies, np.arange(len(word))))
        power += float(chance) * np.abs(waves @ signal) ** 2
        length += float(chance) * len(word)
    return power / length


def mean_after(system, steps, numbers):
    counts = exact.mean_counts(system, steps)
    return float(sum(n * numbers[letter] for letter, n in counts.items()) / sum(counts.values()))


def has_endless_word(system):
    try:
        exact.correlation(system, 0)
    except NoTheoryError:
        return False
    return True


successors = st.lists(st.text("abc", max_size=3), min_size=1, max_size=2, unique=True)


def system_of(axiom, choices):
    chances = {1: ["1"], 2: ["1/3", "2/3"]}
    rules = {
        letter: dict(zip(words, chances[len(words)], strict=True))
        for letter, words in zip("abc", choices, strict=True)
    }
    return System(axiom, rules)


@given(st.text("abc", min_size=1, max_size=2), st.tuples(*[successors] * 3), st.integers(0, 2))
def test_a_finite_word_matches_enumeration(axiom, choices, steps):
    system = system_of(axiom, choices)
    assume(sum(count > 0 for count in exact.mean_counts(system, steps).values()) > 1)
    found = exact.spectrum(system, FREQUENCIES, values=NUMBERS, steps=steps)
    if has_endless_word(system):
        # The mean is that of the endless word, and the variance about it tells which that is.
        candidates = _means_with_this_variance(system, steps)
    else:
        candidates = [mean_after(system, steps, NUMBERS)]
    plain = [plain_spectrum(system, steps, FREQUENCIES, NUMBERS, mean) for mean in candidates]
    assert any(np.allclose(found, power, atol=1e-5) for power in plain)


def _means_with_this_variance(system, steps):
    (about_center,) = exact.spectrum(system, 0.25, values=NUMBERS, steps=steps, resolution=10)
    own = mean_after(system, steps, NUMBERS)
    about_own = mean_after(system, steps, {s: (v - own) ** 2 for s, v in NUMBERS.items()})
    shift = np.sqrt(max(about_center - about_own, 0))
    return [own - shift, own + shift]


def test_a_finite_word_is_centered_on_the_mean_of_the_endless_one():
    numbers = {"0": 0, "1": 1}
    plain = plain_spectrum(UNEQUAL, 3, FREQUENCIES, numbers, mean_after(UNEQUAL, 200, numbers))
    assert exact.spectrum(UNEQUAL, FREQUENCIES, values=numbers, steps=3) == pytest.approx(plain)


def test_a_schedule_is_followed_in_its_order():
    system = parse(
        "axiom: a; schedule: 1 2 2; table; a -> ab : 1/2; a -> c : 1/2; table; a -> ca; b -> ab"
    )
    plain = plain_spectrum(system, 4, FREQUENCIES, NUMBERS, mean_after(system, 4, NUMBERS))
    assert exact.spectrum(system, FREQUENCIES, values=NUMBERS, steps=4) == pytest.approx(plain)
    with pytest.raises(NoTheoryError, match=r"under a schedule.*give steps"):
        exact.spectrum(system, 0.1)


def test_a_finite_correlation_divides_by_the_pairs_at_each_distance():
    numbers = {"0": 0, "1": 1}
    mean, sums, pairs = mean_after(UNEQUAL, 200, numbers), np.zeros(7), np.zeros(7)
    for word, chance in exact.distribution(UNEQUAL, 3).items():
        x = np.array([numbers[letter] - mean for letter in word])
        for d in range(min(7, x.size)):
            sums[d] += float(chance) * x[: x.size - d] @ x[d:]
            pairs[d] += float(chance) * (x.size - d)
    covariance = sums / pairs
    assert exact.correlation(UNEQUAL, 6, steps=3) == pytest.approx(covariance / covariance[0])
    with pytest.raises(InputError, match="hardly ever lie 8 apart"):
        exact.correlation(UNEQUAL, 9, steps=3)


def test_a_finite_word_can_lie_far_from_the_limit_that_it_approaches():
    early, late, limit = (exact.spectrum(UNEQUAL, 1e-4, steps=t)[0] for t in (16, 200, None))
    assert early > 2.5 * limit
    assert late == pytest.approx(limit, rel=1e-9)
    assert exact.correlation(UNEQUAL, 9, steps=200) == pytest.approx(exact.correlation(UNEQUAL, 9))


def test_unequal_mutation_rates_match_simulation_in_every_octave():
    def one_run(rng):
        word = np.asarray(lsys.derive(UNEQUAL, 18, rng=rng)) - share
        return np.abs(np.fft.rfft(word, 2**18)[harmonics]) ** 2

    numbers, harmonics = {"0": 0, "1": 1}, 2 ** np.arange(18)
    share = mean_after(UNEQUAL, 200, numbers)
    runs = np.array(lsys.ensemble.run(one_run, 300, rng=0)) / float(exact.mean_length(UNEQUAL, 18))
    theory = exact.spectrum(UNEQUAL, harmonics / 2**18, values=numbers, steps=18)
    assert all(sample(*pair) for pair in zip(theory, runs.T, strict=True))


def test_the_slope_of_the_spectrum_is_the_exponent():
    found = exact.exponents(UNEQUAL)
    low, high = exact.spectrum(UNEQUAL, [1e-25, 1e-25 * found.rate])
    assert np.log(low / high) / np.log(found.rate) == pytest.approx(found.alpha, abs=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        "axiom: a; a -> ab; b -> a",  # Fibonacci's word
        "axiom: F; F -> F+F--F+F",  # the signs never change
        "axiom: S; S -> Sa; a -> aab; b -> a",  # S stays, but is soon outnumbered
        "axiom: a; a -> abb : 0.6; a -> : 0.1; a -> b : 0.3; b -> ba",
    ],
)
def test_the_correlation_is_that_of_a_long_word(text):
    system = parse(text)
    word = lsys.derive_to(system.replace(axiom=system.axiom * 9), 2**20, rng=0)
    measured = lsys.analysis.correlation(word, 12).coefficient
    assert exact.correlation(system, 12) == pytest.approx(measured, abs=0.005)


def test_a_start_symbol_needs_a_number_only_while_it_is_there():
    system = parse("axiom: S; S -> ab; a -> ab; b -> ba")
    assert exact.spectrum(system, 0.5, values={"a": 1, "b": -1}, steps=1) == pytest.approx([2])
    with pytest.raises(InputError, match="no number for 'S'"):
        exact.spectrum(system, 0.5, values={"a": 1, "b": -1}, steps=0)


@pytest.mark.parametrize(
    "text",
    ["axiom: a; a -> ab", "axiom: ab; a -> aa; b -> bb", "axiom: ab; a -> bb; b -> aa"],
)
def test_a_word_with_no_limit_still_has_its_generations(text):
    system = parse(text)
    with pytest.raises(NoTheoryError, match="give steps"):
        exact.spectrum(system, 0.1)
    measured = lsys.analysis.spectrum(lsys.derive(system, 5))
    assert exact.spectrum(system, measured.frequency, steps=5) == pytest.approx(measured.power)


@pytest.mark.parametrize(
    ("system", "options", "error", "message"),
    [
        (load("duan-random"), {"steps": 3}, NoTheoryError, "all symbols share each draw"),
        (load("hogeweg"), {"steps": 3}, NoTheoryError, "without context"),
        (load("cantor"), {}, NoTheoryError, "only the symbol f lasts"),
        (load("li", p=0.99999), {}, NoTheoryError, "grows so slowly"),
        (UNEQUAL, {"steps": -1}, InputError, "at least 0"),
        (UNEQUAL, {"steps": 2.5}, InputError, "whole number"),
        (UNEQUAL, {"steps": 5000}, InputError, "leave out steps"),
        (parse("axiom: ab; a ->; b ->"), {"steps": 1}, InputError, "empty after 1 steps"),
    ],
)
def test_a_refusal_gives_its_reason(system, options, error, message):
    with pytest.raises(error, match=message):
        exact.spectrum(system, 0.1, **options)
