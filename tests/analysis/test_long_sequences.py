"""Work that is done in pieces gives what the whole would, and an estimate is close to the exact."""

import threading
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import fft, special, stats

import lsys
from lsys import analysis
from lsys._core.parts import slices
from lsys._core.transforms import quick_length
from lsys.analysis import Sequence, _analyze, _octave_line, _pairs
from lsys.errors import InputError, LimitError, LsysWarning

pytestmark = pytest.mark.usefixtures("quiet")
VALUES = {"A": 2, "C": -1, "G": 0.5, "T": 7}


def random_dna(sizes, share_masked=0.0, seed=0):
    rng = np.random.default_rng(seed)
    codes = rng.choice(4, sum(sizes), p=[0.4, 0.3, 0.2, 0.1]).astype(np.uint8)
    codes[rng.random(codes.size) < share_masked] = 4
    return Sequence(tuple("ACGT"), codes, (0, *np.cumsum(sizes).tolist()), ("",) * len(sizes))


def plain_pairs(sequence, lag):
    pairs = [5 * codes[: max(0, codes.size - lag)] + codes[lag:] for codes in sequence.records()]
    return np.bincount(np.concatenate(pairs), minlength=25).reshape(5, 5)[:4, :4]


def plain_signals(sequence):
    """Return the signal of `VALUES` about the global mean, for each record."""
    table = np.array([*VALUES.values(), np.nan])
    mean = np.nanmean(table[sequence.codes])
    return [np.nan_to_num(table[codes] - mean) for codes in sequence.records()]


@pytest.mark.parametrize("share_masked", [0, 0.01])
@pytest.mark.parametrize(
    "lags", [range(131), range(3, 700), [3, 64, 67, 500, 1999]], ids=["some", "many", "chosen"]
)
def test_pairs_are_whole_across_the_cuts(both_ways, monkeypatch, share_masked, lags):
    monkeypatch.setattr(_pairs, "_PART", 9000)
    sequence = random_dna([70_001, 3, 64, 64, 2000, 150], share_masked)
    for lag, table in zip(lags, analysis.pair_counts(sequence, lags=lags), strict=True):
        assert np.array_equal(table, plain_pairs(sequence, lag))


def test_chosen_lags_give_what_all_lags_give_there():
    sequence = random_dna([3000])
    every = analysis.mutual_information(sequence, 900, control=True, rng=0)
    some = analysis.mutual_information(sequence, lags=[1, 30, 900], control=True, rng=0)
    assert some.lag.tolist() == [1, 30, 900]
    assert np.array_equal(some.bits, every.bits[some.lag])
    assert np.array_equal(some.control.floor, every.control.floor[some.lag])
    assert lsys.plot.information(some).lines[0].get_xdata().tolist() == [1, 30, 900]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "either max_lag"),
        ({"max_lag": 1, "lags": [1]}, "either max_lag"),
        ({"lags": [2, 1]}, "must rise"),
        ({"lags": [1.5]}, "whole numbers"),
        ({"lags": [-1]}, "at least 0"),
        ({"lags": [9]}, "allows only 3"),
    ],
)
def test_faulty_lags_are_named(keywords, message):
    with pytest.raises(InputError, match=message):
        analysis.mutual_information("abba", **keywords)


@pytest.mark.parametrize("share_masked", [0, 0.01])
def test_the_other_measures_are_whole_across_the_cuts(share_masked):
    sequence = random_dna([300_001, 140_000, 777, *[20] * 300], share_masked)
    signals = plain_signals(sequence)

    found = analysis.correlation(sequence, 300, values=VALUES)
    for lag in (1, 19, 20, 300):
        pairs = plain_pairs(sequence, lag).sum()
        products = sum(x[:-lag] @ x[lag:] for x in signals) / pairs
        variance = sum(x @ x for x in signals) / found.pairs[0]
        assert (found.pairs[lag], found.coefficient[lag]) == (
            pairs,
            pytest.approx(products / variance),
        )

    strays = analysis.fluctuation(sequence, values=VALUES)
    for size, rms in zip(strays.window, strays.rms, strict=True):
        windows = np.concatenate([x[: x.size // size * size] for x in signals]).reshape(-1, size)
        misses = np.polyfit(np.arange(size), windows.cumsum(axis=1).T, 1, full=True)[1].sum()
        assert rms**2 == pytest.approx(misses / np.count_nonzero(windows))

    texts = [codes.tobytes() for codes in sequence.records()]
    entropy = analysis.block_entropy(sequence, 7)
    for length in (1, 4, 7):
        seen = Counter(
            text[i : i + length] for text in texts for i in range(len(text) - length + 1)
        )
        counts = [count for block, count in seen.items() if 4 not in block]
        assert entropy.bits[length] == pytest.approx(stats.entropy(counts, base=2), rel=1e-12)


@pytest.mark.parametrize("mean", [None, "record", {"A": 0.25, "C": 0.25, "G": 0.25, "T": 0.25}])
@pytest.mark.parametrize("values", [None, VALUES])
def test_analyze_on_two_threads_gives_what_each_measure_gives(values, mean):
    sequence = random_dna([200_000, 70_000, 50], 0.001)
    keywords = {"values": values, "control": True, "rng": 3} | ({"mean": mean} if mean else {})
    report = analysis.analyze(sequence, max_lag=9, values=values, mean=mean, rng=3)
    for ours, alone, field in [
        (report.correlation, analysis.correlation(sequence, 9, **keywords), "coefficient"),
        (report.spectrum, analysis.spectrum(sequence, **keywords), "power"),
    ]:
        assert np.allclose(getattr(ours, field), getattr(alone, field), rtol=0, atol=1e-11)
        assert np.allclose(getattr(ours.control, field), getattr(alone.control, field))


def test_indicators_on_fewer_axes_give_the_sum_over_the_letters():
    sequence = random_dna([500, 90], 0.05)
    each = [{other: other == letter for other in "ACGT"} for letter in "ACGT"]
    squares = sum(analysis.fluctuation(sequence, values=values).rms ** 2 for values in each)
    assert np.allclose(analysis.fluctuation(sequence).rms ** 2, squares)


@given(st.lists(st.integers(1, 40), min_size=1, max_size=4), st.integers(0, 99), st.integers(1, 9))
def test_the_longest_stretch_matches_a_plain_search(sizes, seed, step):
    sequence = random_dna(sizes, 0.2, seed)
    runs = [len(run) for codes in sequence.records() for run in codes.tobytes().split(b"\4")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_analyze, "slices", lambda size: slices(size, step))
        assert _analyze.longest_unmasked_stretch(sequence) == max(runs)


def test_a_long_shuffle_is_numpys_own_round_the_masked_places():
    sequence = random_dna([2_200_000], 0.01)
    expected = sequence.codes.copy()
    expected[expected < 4] = np.random.default_rng(5).permutation(expected[expected < 4])
    assert np.array_equal(sequence.shuffled(rng=5).codes, expected)


def test_records_too_short_for_a_fluctuation_are_analysed_if_they_are_many():
    report = analysis.analyze(random_dna([10] * 500), rng=0)
    assert (report.fluctuation, report.information.pairs.tolist()) == (None, [5000, 4500])
    assert not lsys.plot.report(report).axes[3].axison


@pytest.fixture(scope="module", params=["one record", "several, and masked"])
def estimate_and_exact(request):
    """Return the report on a word of Li's rule, with a period 3 put in, and its exact spectrum."""
    codes = np.array(lsys.derive_to(lsys.catalog.load("li"), 2**21 + 12_345, rng=2))
    codes[::3][np.random.default_rng(0).random(codes[::3].size) < 0.1] = 0
    bounds = (0, codes.size)
    if request.param != "one record":
        codes[400_000:450_000] = 2
        bounds = (
            0,
            1_100_001,
            1_800_000,
            *range(2_000_000, 2_100_000, 1000),
            2_100_050,
            codes.size,
        )
    sequence = Sequence(("0", "1"), codes, bounds)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_analyze, "MANY_SYMBOLS", 2**20)
        assert not analysis.analyze(sequence, max_lag=1, exact=True).spectrum.estimated
        return analysis.analyze(sequence, max_lag=1, rng=0), analysis.spectrum(sequence)


def test_an_estimate_has_the_bins_and_the_verdict_of_the_exact_spectrum(estimate_and_exact):
    report, exact = estimate_and_exact
    estimate = report.spectrum
    assert estimate.estimated
    assert "estimated:" in repr(report)
    assert (estimate.length, estimate.count.sum()) == (exact.length, len(exact))
    assert np.allclose(estimate.band(1, 20).power, exact.band(1, 20).power, rtol=0.02)
    assert np.allclose(estimate.log_bins().power[:-1], exact.log_bins().power[:-1], rtol=0.06)
    truth = analysis.long_range(exact)
    assert report.long_range.verdict == truth.verdict == "power law"
    assert report.long_range.interval == pytest.approx(truth.interval, abs=0.021)
    assert analysis.long_range(estimate.control).verdict == "flat"


def test_the_cuts_between_segments_add_no_power_to_long_patches(monkeypatch):
    """Patches longer than a segment have so little power at short periods that any leak shows."""
    monkeypatch.setattr(_analyze, "_MANY_NUMBERS", 2**20)
    patches = np.cumsum(np.random.default_rng(0).random(2**21) < 1e-5) % 2.0
    estimate = analysis.analyze(patches, max_lag=1).spectrum
    exact = analysis.spectrum(patches)
    assert estimate.estimated
    assert np.allclose(estimate.log_bins().power[:-1], exact.log_bins().power[:-1], rtol=0.08)


def test_an_estimate_does_what_a_raw_spectrum_does(estimate_and_exact):
    report, exact = estimate_and_exact
    around = 0.32 * exact.length, 0.36 * exact.length
    levels = [one.without_period(3).band(*around).power.mean() for one in (report.spectrum, exact)]
    assert levels[0] == pytest.approx(levels[1], rel=0.03)
    assert np.allclose(report.spectrum.expected(lambda f: f).power, report.spectrum.frequency, 1e-2)
    for mixed in (report.spectrum.fit, lambda: report.spectrum.log_bins(mean="geometric")):
        with pytest.warns(LsysWarning, match="was estimated"):
            mixed()
    assert report.spectrum.log_bins().fit((8, 9000)).exponent > 0.5


def test_an_analysis_takes_a_few_bytes_for_each_further_base():
    def peak(size):
        sequence = Sequence(tuple("ACGT"), np.resize(random_dna([99_991]).codes, size), (0, size))
        plan = _analyze.Plan.of(sequence, 1, None, None, may_estimate=True)
        tracemalloc.start()
        copy = sequence.shuffled(rng=0)
        for measure in (plan.spectrum, plan.by_lag, plan.fluctuation, plan.entropy):
            measure(copy)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(2**21)  # whatever has to be loaded is not counted
    assert peak(3 * 2**22) - peak(2**22) < 2 * 2**23


def test_an_exact_spectrum_that_would_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(lsys._core.memory, "_ALLOWANCE", 10**5)
    with pytest.raises(LimitError, match="let analyze estimate it"):
        analysis.spectrum(random_dna([3000]))


def test_a_failure_on_one_thread_stops_the_other(monkeypatch):
    def fail(*_):
        raise InputError("it failed")

    before = threading.active_count()
    monkeypatch.setattr(_analyze.Plan, "spectrum", fail)
    with pytest.raises(InputError, match="it failed"):
        analysis.analyze(random_dna([2**19]))
    assert threading.active_count() == before


def test_progress_is_shown_only_if_asked_for(capsys):
    sequence = random_dna([2**18])
    analysis.analyze(sequence, max_lag=1)
    assert capsys.readouterr().err == ""
    analysis.analyze(sequence, max_lag=1, progress=True)
    assert "%" in capsys.readouterr().err


@given(st.integers(2, 10**9))
def test_what_stands_in_for_scipy_agrees_with_it(n):
    assert quick_length(n) == fft.next_fast_len(n, real=True)
    x = np.array([n, n / 1e9, 1 + n % 50])
    expected = special.digamma(x), special.polygamma(1, x)
    assert np.allclose(_octave_line._digamma_and_slope(x), expected, rtol=1e-12, atol=1e-13)
