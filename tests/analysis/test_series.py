"""Series of numbers get the measures that letters do, and mistakes of kind are pointed out."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lsys
from lsys import analysis
from lsys.errors import InputError, LsysWarning

pytestmark = pytest.mark.usefixtures("quiet")

VALUES = {0: 2.0, 1: -1.0, 2: 0.5}
MEASURES = {
    "power": analysis.spectrum,
    "coefficient": lambda x, **keywords: analysis.correlation(x, 7, **keywords),
    "rms": analysis.fluctuation,
}


def coloured_noise(alpha, size, seed):
    rng = np.random.default_rng(seed)
    waves = np.fft.rfft(rng.normal(size=4 * size))
    waves[1:] *= np.arange(1, waves.size) ** (-alpha / 2)
    return np.fft.irfft(waves)[:size]


@pytest.mark.parametrize("field", MEASURES)
@given(st.integers(0, 99), st.sampled_from([0, 0.2]))
def test_floats_measure_as_letters_with_those_values_do(field, seed, share_masked):
    rng = np.random.default_rng(seed)
    codes = rng.integers(0, 3, 150)
    is_masked = rng.random(150) < share_masked
    numbers = np.where(is_masked, -999, np.array(list(VALUES.values()))[codes])
    of_numbers = MEASURES[field](np.ma.masked_array(numbers, is_masked), control=True, rng=1)
    of_letters = MEASURES[field](
        np.ma.masked_array(codes, is_masked), values=VALUES, control=True, rng=1
    )
    assert np.allclose(getattr(of_numbers, field), getattr(of_letters, field))
    assert np.allclose(getattr(of_numbers.control, field), getattr(of_letters.control, field))


def test_the_spectrum_of_floats_is_their_periodogram():
    x = coloured_noise(1, 999, 0) + 1e4
    assert np.allclose(analysis.spectrum(list(x)).power, analysis.periodogram(x).power)


def test_a_series_gets_a_verdict_and_a_slope():
    report = analysis.analyze(1e-9 * coloured_noise(0.8, 2**17, 0) + 5, rng=0)
    low, high = report.long_range.interval
    assert low < 0.8 < high
    assert report.fluctuation.fit((16, 4096)).exponent == pytest.approx(0.8, abs=0.06)
    assert analysis.long_range(report.spectrum.control).verdict == "flat"
    assert (report.information, report.entropy) == (None, None)
    assert "fluctuation: slope 0." in repr(pickle.loads(pickle.dumps(report)))
    assert lsys.plot.report(report).axes[2].get_ylabel() == "value"


def test_a_mask_is_honoured_or_refused():
    masked = np.ma.masked_equal([1.0, 2, -999, 4], -999)
    with pytest.raises(InputError, match="1 masked value"):
        analysis.periodogram(masked)
    with pytest.raises(InputError, match="1 masked value"):
        analysis.fit_power_law([1, 2, 3, 4], masked)
    assert analysis.correlation(masked, 1).pairs.tolist() == [3, 1]
    assert analysis.pair_counts(masked.astype(int), 1).sum(axis=(1, 2)).tolist() == [3, 1]
    assert len(analysis.periodogram(np.ma.masked_equal([1.0, 2, 3, 4], -999))) == 2


@pytest.mark.parametrize("kind", [int, float])
def test_rounding_error_is_not_fitted(kind):
    found = analysis.fluctuation([kind(5)] + [kind(9)] * 199)
    assert not found.rms.any()
    with pytest.raises(InputError, match="rounding error"):
        found.fit((8, 32))


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: rng.choice([-1, 1], 2000).cumsum() + 1000,
        lambda rng: rng.poisson(100, 2000),
        lambda rng: rng.integers(-5, 5, 2000),
    ],
    ids=["walk", "counts", "signed"],
)
def test_whole_numbers_that_look_like_measurements_get_a_warning(make):
    numbers = make(np.random.default_rng(0))
    with pytest.warns(LsysWarning, match="look like measurements") as caught:
        as_letters = analysis.spectrum(numbers)
    assert caught[0].filename == __file__
    assert np.array_equal(as_letters.power, analysis.spectrum(analysis.as_sequence(numbers)).power)


@pytest.mark.parametrize("letters", [2, 4, 20, 27])
def test_the_codes_of_letters_get_none(letters):
    in_runs = np.random.default_rng(0).integers(0, letters, 400).repeat(5)
    assert analysis.spectrum(in_runs).power.any()


def test_information_on_rare_tokens_is_called_meaningless_before_the_work(monkeypatch):
    tokens = np.random.default_rng(0).integers(0, 3000, 20_000).astype(str)
    monkeypatch.setattr(lsys.analysis._information, "count_pairs", pytest.fail)
    for measure in (
        lambda: analysis.mutual_information(tokens, 1),
        lambda: analysis.analyze(tokens),
    ):
        with pytest.raises(LsysWarning, match="too many for a mutual information"):
            measure()  # in this module, a warning is an error


def test_results_keep_the_mapping_that_made_them():
    values = {"a": 1, "b": -1}
    word = "abbabaab" * 9
    results = [measure(word, values=values, control=True) for measure in MEASURES.values()]
    report = analysis.analyze(word, values=values)
    results += [report, report.correlation, report.spectrum.log_bins(), results[2].control]
    results.append(analysis.windows(word, 16, values=values))
    values["a"] = 7
    assert all(result.values == {"a": 1, "b": -1} for result in results)
    assert analysis.spectrum(word).values is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: analysis.spectrum([0.5, 1.5], values={1: 1}), "numbers already"),
        (lambda: analysis.spectrum([0.5, np.nan]), "nan at index 1"),
        (lambda: analysis.spectrum([0.1] * 9), "constant"),
        (lambda: analysis.spectrum([0.5, 1e200]), "too large"),
        (lambda: analysis.spectrum([0.5, 1.5], control="pairs"), "no pairs to keep"),
        (lambda: analysis.spectrum([0.5, 1.5], mean={"a": 1}), "no letters with shares"),
        (lambda: analysis.spectrum(np.ma.masked_all(9)), "every place is masked"),
        (lambda: analysis.block_entropy([0.5, 1.5], 1), "into a few bins"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
