"""The verdict on power laws. Its rates of error are measured at length by `run.py calibrate`."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import minimize

import lsys
from lsys.analysis import _rivals, _whittle, long_range, periodogram, spectrum
from lsys.errors import InputError

LI = lsys.catalog.load("li")
ALPHA = lsys.exact.exponents(LI).alpha


def hidden_chain(seed, length=10**5):
    rng = np.random.default_rng(seed)
    state = np.cumsum(rng.random(length) < 1 / 600) % 2
    return (rng.random(length) < 0.45 + 0.1 * state).astype(int)


def with_power(power_at, length=2**18, seed=0):
    """Gaussian noise with this spectrum."""
    rng = np.random.default_rng(seed)
    f = np.fft.rfftfreq(length)[1:]
    waves = (rng.normal(size=f.size) + 1j * rng.normal(size=f.size)) * np.sqrt(power_at(f))
    return periodogram(np.fft.irfft(np.append(0, waves * np.sqrt(length / 2))))


def test_the_deviance_is_twice_the_log_of_a_ratio_of_gamma_likelihoods():
    from scipy.stats import gamma

    power, n, curve = np.array([3.0, 0.2, 1.1]), np.array([1, 4, 900]), np.array([1.0, 0.5, 1.0])
    at_best, at_curve = (gamma.logpdf(power, n, scale=mean / n).sum() for mean in (power, curve))
    assert _whittle.deviance(power, n, curve) == pytest.approx(2 * (at_best - at_curve))


@pytest.mark.parametrize("seed", range(8))
def test_the_best_heights_match_a_general_optimizer(seed):
    rng = np.random.default_rng(seed)
    f, weight = np.geomspace(1e-4, 0.1, 20), np.geomspace(2, 400, 20)
    parts = np.array([f**-0.5, 1 / (1 + (300 * f) ** 2), np.ones(20)])
    true_heights = rng.uniform(0.2, 3, 3) * (np.arange(3) != seed % 4)  # one may be absent
    power = true_heights @ parts * rng.gamma(weight) / weight

    def plain_deviance(heights):
        ratio = power / (heights @ parts)
        return np.sum(2 * weight * (ratio - 1 - np.log(ratio)))

    plain = minimize(plain_deviance, np.ones(3), bounds=[(1e-12, None)] * 3)
    (heights,), (found,) = _whittle.best_mixtures(power, weight, parts[None])
    assert found == pytest.approx(plain.fun, abs=0.01)
    assert found == pytest.approx(plain_deviance(heights))


@pytest.mark.parametrize("length", [7.0, 300.0, 5000.0])
def test_a_rival_on_the_nodes_matches_its_mean_over_every_harmonic(length):
    raw = with_power(np.ones_like, 2**16).band(4, 2047)
    starts = 2 ** np.arange(2, 11) - 4
    bins, f = _whittle.binned(raw, starts), raw.frequency
    shapes = {
        _rivals._fading: 1 / (1 + (2 * np.sin(np.pi * f) * length) ** 2),
        _rivals._patches: 2 * (np.sin(np.pi * f * length) / np.sin(np.pi * f)) ** 2,
    }
    for on_nodes, everywhere in shapes.items():
        plain = [part.mean() for part in np.split(everywhere, starts[1:])]
        assert on_nodes(bins, np.array([length]))[0] == pytest.approx(plain, rel=0.05)


def test_a_hidden_chain_is_hardly_ever_called_a_power_law():
    verdicts = [long_range(spectrum(hidden_chain(seed))).verdict for seed in range(40)]
    assert verdicts.count("power law") <= 2


def test_a_hidden_chain_gets_the_length_of_its_memory():
    found = long_range(spectrum(hidden_chain(0, 2**20)))
    assert (found.verdict, found.alpha, found.interval, found.floor) == ("flat", None, None, None)
    assert found._weighing.one.lengths[0] == pytest.approx(300, rel=0.15)
    assert found.rivals["one length"] < -4 < 10 < found.rivals["white noise"]


def test_a_white_floor_does_not_bias_the_exponent():
    found = []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        word = np.asarray(lsys.derive_to(LI, 2**18, rng=rng))
        noisy = np.where(rng.random(word.size) < 0.59, rng.integers(2, size=word.size), word)
        found.append(long_range(spectrum(noisy)))
    granted = [one for one in found if one.verdict == "power law"]
    assert sum(one.interval[0] < ALPHA < one.interval[1] for one in granted) >= 18
    assert np.mean([one.alpha for one in granted]) == pytest.approx(ALPHA, abs=0.04)


def test_the_floor_and_the_exponent_are_those_of_the_noise():
    found = long_range(with_power(lambda f: f**-0.8 + 50, 2**20))
    assert found.alpha == pytest.approx(0.8, abs=0.05)
    assert found.floor == pytest.approx(50, rel=0.2)


def test_a_word_in_short_records_keeps_its_exponent():
    rule = LI.with_parameters(p=0.07)
    pieces = list(pairwise([0, *range(100_000, 10**6 + 1, 1000)]))
    words = [lsys.analysis.as_sequence(lsys.derive_to(rule, 10**6, rng=seed)) for seed in range(5)]
    found = [long_range(spectrum(word.select(pieces))) for word in words]
    assert "flat" not in [one.verdict for one in found]
    exponents = [one.alpha for one in found if one.verdict == "power law"]
    assert len(exponents) >= 3
    assert np.mean(exponents) == pytest.approx(lsys.exact.exponents(rule).alpha, abs=0.06)


@pytest.mark.parametrize(
    ("power_at", "verdict", "reason"),
    [
        (np.ones_like, "flat", "does not clearly rise"),
        (lambda f: f, "flat", "falls toward low frequency"),
        (lambda f: f**-2.0, "too steep", "drift"),
        (lambda f: f**-0.6 * (1 + 30 * (abs(f - 0.005) < 0.001)), "curved", "bends or peaks"),
    ],
)
def test_other_shapes_get_no_exponent_and_a_reason(power_at, verdict, reason):
    found = long_range(with_power(power_at))
    assert (found.verdict, found.alpha) == (verdict, None)
    assert reason in found.reason


def test_the_bands_show_where_a_power_law_ends():
    levels_off = with_power(lambda f: np.maximum(f, 1e-4) ** -0.8, 2**20)
    found = long_range(levels_off)
    assert found.verdict != "power law"
    assert [band.periods for band in found.bands] == [
        (32, 2**18),
        (128, 2**18),
        (512, 2**18),
        (32, 2**16),
        (32, 2**14),
    ]
    assert found.bands[-1].exponent == pytest.approx(0.8, abs=0.07)
    assert long_range(levels_off, periods=(None, 8192)).alpha == pytest.approx(0.8, abs=0.07)


def test_the_unit_of_the_values_changes_only_the_floor():
    word = lsys.derive_to(LI, 2**16, rng=0)
    small, large = (long_range(spectrum(word, values={0: 0, 1: size})) for size in (1e-9, 1e9))
    assert (small.reason, small.interval) == (large.reason, large.interval)
    assert large.floor == pytest.approx(1e36 * small.floor)


def test_a_stored_verdict_keeps_its_evidence():
    found = long_range(spectrum(lsys.derive_to(LI, 2**16, rng=0)))
    assert pickle.loads(pickle.dumps(found)).summary() == found.summary()


def test_a_report_shows_what_its_control_shares_with_the_data():
    rng = np.random.default_rng(0)
    unlike = np.concatenate([rng.random(3000) < share for share in (0.2, 0.8)]).astype(int)
    records = lsys.analysis.as_sequence(unlike).select([(0, 3000), (3000, 6000)])
    (row,) = [
        line
        for line in repr(lsys.analysis.analyze(records, rng=0)).splitlines()
        if line[:4] == "100 "
    ]
    assert [float(number) for number in row.split()[1:3]] == pytest.approx([0.36, 0.36], abs=0.04)


def test_too_few_octaves_leave_it_undecided():
    word = lsys.derive_to(LI, 2**16, rng=0)
    for found in (long_range(spectrum("ab" * 99)), long_range(spectrum(word), periods=(32, 1000))):
        assert (found.verdict, found.rivals, found.bands) == ("undecided", {}, ())
        assert "six octaves" in found.summary()


@pytest.mark.parametrize(
    ("periods", "message"),
    [(5, "must be a pair"), ((100, 10), "from short to long"), ((1, None), "shortest period")],
)
def test_bad_periods_are_named(periods, message):
    with pytest.raises(InputError, match=message):
        long_range(with_power(np.ones_like, 2**14), periods=periods)
