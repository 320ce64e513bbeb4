"""Sharp peaks, periodic parts and falling spectra: each is a trap for one who trusts two exponents."""

import math
import pickle

import numpy as np
import pytest

import lsys
from lsys import exact, parse
from lsys.errors import LsysWarning, NoTheoryError

load = lsys.catalog.load
GOLDEN = (1 + math.sqrt(5)) / 2
SIXFOLD = parse("axiom: 1; 1 -> 111011; 0 -> 000100")
PERIOD_DOUBLING = parse("axiom: a; a -> ab; b -> aa")
RUDIN_SHAPIRO = parse("axiom: a; a -> ab; b -> ac; c -> db; d -> dc")
RANDOM_FIBONACCI = parse("axiom: a; a -> ab : 1/2; a -> ba : 1/2; b -> a")
ALTERNATING = parse("axiom: a; a -> aba : 1/2; a -> a : 1/2; b -> bab : 1/2; b -> b : 1/2")


@pytest.mark.parametrize(
    "system",
    [load("li"), load("li", p=0.05, q=0.2), load("li", p=0.001), load("li-thue-morse", p=0.001)],
)
def test_random_lengths_leave_nothing_to_report(system):
    found = exact.features(system)
    assert (found.peaks, found.lasting_correlation, found.fall) == ((), None, None)
    assert repr(found).startswith("No sharp peak")


def test_a_correlation_that_never_dies_away_is_reported_with_the_exponents():
    found = exact.exponents(SIXFOLD)
    assert found.c == pytest.approx(0.453, abs=1e-3)
    assert found.features.lasting_correlation == pytest.approx(0.2)
    assert exact.correlation(SIXFOLD, 6**4)[[6, 36, 216, 1296]] == pytest.approx([0.2] * 4)
    assert "never dies away: at the distances 6^j it tends to 0.2" in repr(found)
    # Yet no wave runs through this word: its peaks grow more slowly than its length.
    assert all(peak.share == 0 for peak in found.features.peaks)
    assert found.features.peaks[0].growth == pytest.approx(math.log(16 / 6, 6), abs=0.005)


def test_the_lasting_correlation_of_a_random_rule_is_the_limit_of_the_exact_one():
    system = load("li-doubling", p=0.4, q=0.3)
    assert exact.features(system).lasting_correlation == pytest.approx(
        exact.correlation(system, 2**14)[-1], abs=1e-6
    )


@pytest.mark.parametrize(
    ("system", "fall"),
    [
        (PERIOD_DOUBLING, 1),
        (load("fibonacci"), 3),
        (RANDOM_FIBONACCI, 2),
        (load("thue-morse"), math.inf),
        (ALTERNATING, math.inf),
    ],
)
def test_a_spectrum_that_falls_gets_its_exponent(system, fall):
    assert exact.features(system).fall == pytest.approx(fall, abs=0.02)


def test_period_doubling_falls_as_it_is_said_to():
    printed = repr(exact.exponents(PERIOD_DOUBLING))
    assert "falls toward frequency 0, as f^1.00" in printed
    assert "No power law" not in printed
    octaves = lsys.analysis.spectrum(lsys.derive(PERIOD_DOUBLING, 16)).log_bins(2)
    assert octaves.fit((16, 4096)).exponent == pytest.approx(-1, abs=0.03)


def test_rudin_and_shapiros_word_is_flat_at_every_frequency():
    signs, frequencies = {"a": 1, "b": 1, "c": -1, "d": -1}, [0.5, 0.25, 1 / 3, 0.1234, 1e-6]
    assert exact.spectrum(RUDIN_SHAPIRO, frequencies, values=signs) == pytest.approx([1] * 5)
    assert exact.features(RUDIN_SHAPIRO, values=signs).peaks == ()
    # The letters a and d stand only at even places, and another signal sees that.
    assert exact.features(RUDIN_SHAPIRO).peaks[0].frequency == pytest.approx(0.5)


@pytest.mark.parametrize("steps", [None, 80])
@pytest.mark.parametrize(
    ("system", "frequency"),
    [
        (load("thue-morse"), 1 / 3),
        (load("fibonacci"), GOLDEN**-2),
        (load("li-doubling"), 0.25),
        (ALTERNATING, 0.5),
    ],
)
def test_a_frequency_on_a_peak_is_refused_and_named(system, frequency, steps):
    with pytest.raises(NoTheoryError, match=f"frequency {frequency:.10g} lies on a sharp peak"):
        exact.spectrum(system, [0.1234, frequency], steps=steps)
    wide, narrow = (exact.spectrum(system, frequency, resolution=r)[0] for r in (1e-4, 1e-8))
    assert narrow > 100 * wide


def test_thue_and_morses_peak_grows_by_half_in_a_step():
    peak = exact.features(load("thue-morse")).peaks[0]
    assert (peak.frequency, peak.share) == (pytest.approx(1 / 3, abs=1e-9), 0)
    assert peak.growth == pytest.approx(math.log2(1.5), abs=0.002)
    with pytest.warns(LsysWarning, match="power in sharp peaks"):
        exact.spectrum(load("thue-morse"), np.linspace(0.0123, 0.4567, 9))


@pytest.mark.parametrize(
    "system",
    [load("fibonacci"), PERIOD_DOUBLING, RANDOM_FIBONACCI, ALTERNATING, load("li-doubling", p=0.4)],
)
def test_a_wave_has_its_share_of_a_long_word(system):
    word = np.asarray(lsys.derive_to(system, 2**20, rng=0), dtype=float)
    word -= word.mean()
    for peak in exact.features(system).peaks[:2]:
        amplitude = np.mean(word * np.exp(2j * np.pi * peak.frequency * np.arange(word.size)))
        waves = 1 if peak.frequency == pytest.approx(0.5) else 2
        assert waves * abs(amplitude) ** 2 / word.var() == pytest.approx(peak.share, abs=0.002)
    assert exact.features(system).peaks[0].share > 0.01


def test_slopes_reach_the_exponent_slowly_and_the_exact_curve_knows_it():
    """The spectrum is A·f^(−α) − B, so a line on a finite band is too steep."""
    system = load("li", p=0.17)
    alpha = exact.exponents(system).alpha
    words = lsys.ensemble.run(lambda rng: lsys.derive_to(system, 2**17, rng=rng), 20, rng=0)
    measured = lsys.analysis.average(lsys.analysis.spectrum(w).band(32, 4095) for w in words)
    measured = measured.log_bins(2)
    slope = measured.expected(lambda f: exact.spectrum(system, f)).fit().exponent
    assert slope > alpha + 0.05
    assert measured.fit().exponent == pytest.approx(slope, abs=0.02)


def test_exponents_keep_their_features_through_a_pickle_and_compare_without_them():
    found = exact.exponents(PERIOD_DOUBLING)
    assert pickle.loads(pickle.dumps(found)).features == found.features
    assert found == exact.exponents(parse("axiom: b; a -> ba; b -> aa"))
    assert exact.exponents(load("li"), symbolic=True).features is None
