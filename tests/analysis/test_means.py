"""The correlation and the spectrum subtract the mean that they are asked to."""

import numpy as np
import pytest

import lsys
from lsys import analysis
from lsys.analysis import Sequence
from lsys.errors import InputError

VALUES = {"a": 2, "b": -1, "c": 0.5}
SHARES = {"a": 0.5, "b": 0.25, "c": 0.25}
RECORDS = ["aab?abaaabab", "bbab?bbba"]


def build(records):
    codes = np.array(["ab?".index(letter) for letter in "".join(records)], dtype=np.uint8)
    return Sequence(("a", "b"), codes, (0, *np.cumsum([len(r) for r in records]).tolist()))


def mean_of(text):
    return np.mean([VALUES[letter] for letter in text if letter != "?"])


def plain_sums(values, means):
    """Return the sums of products at the lags 0 to 3, and the summed squared transforms."""
    products, squares = np.zeros(4), np.zeros(6)
    for record, mean in zip(RECORDS, means, strict=True):
        x = np.array([0 if letter == "?" else values[letter] - mean for letter in record])
        products += [x[: x.size - lag] @ x[lag:] for lag in range(4)]
        squares += np.abs(np.fft.rfft(x, 12)[1:]) ** 2
    return products, squares


def check(products, squares, **options):
    found = analysis.correlation(build(RECORDS), 3, **options)
    covariance = products / found.pairs
    assert np.allclose(found.coefficient, covariance / covariance[0])
    assert np.allclose(analysis.spectrum(build(RECORDS), **options).power, squares / 19)


@pytest.mark.parametrize(
    ("mean", "of_each_record"),
    [
        ("record", [mean_of(record) for record in RECORDS]),
        ("global", [mean_of("".join(RECORDS))] * 2),
        (0, [0, 0]),
        (np.float32(0.25), [0.25, 0.25]),
        (SHARES, [0.875, 0.875]),
    ],
)
def test_each_mean_matches_its_definition(mean, of_each_record):
    check(*plain_sums(VALUES, of_each_record), values=VALUES, mean=mean)


def test_known_shares_give_a_signal_even_to_a_letter_that_is_absent():
    each = [
        plain_sums({other: other == letter for other in "ab"}, [share] * 2)
        for letter, share in SHARES.items()
    ]
    check(sum(products for products, _ in each), sum(squares for _, squares in each), mean=SHARES)


def test_a_word_of_one_letter_is_wholly_correlated_about_a_known_mean():
    for options in ({"mean": {0: 0.5, 1: 0.5}}, {"mean": 0, "values": {0: -1, 1: 1}}):
        assert np.allclose(analysis.correlation("0000", 2, **options).coefficient, 1)


def test_the_control_uses_the_same_mean():
    sequence, options = build(RECORDS), {"values": VALUES, "mean": 5}
    copy = sequence.shuffled(rng=0)
    found = analysis.correlation(sequence, 3, control=True, rng=0, **options).control
    assert np.allclose(found.coefficient, analysis.correlation(copy, 3, **options).coefficient)
    found = analysis.spectrum(sequence, control=True, rng=0, **options).control
    assert np.allclose(found.power, analysis.spectrum(copy, **options).power)


def test_a_known_mean_removes_the_shortfall():
    """A fair coin picks the axiom, so that the true mean is 0 at every place."""
    rule = lsys.catalog.load("li")
    rng = np.random.default_rng(0)
    own, known = [], []
    for _ in range(300):
        word = lsys.derive_to(rule, 2**14, rng=rng)
        sign = rng.choice([-1, 1])  # the rule is symmetric, so this is to swap the axiom
        values = {"0": -sign, "1": sign}
        own.append(analysis.correlation(word, 100, values=values).coefficient[100])
        known.append(analysis.correlation(word, 100, values=values, mean=0).coefficient[100])
    exact = lsys.exact.correlation(rule, 100)[100]
    error = np.std(known) / np.sqrt(len(known))
    assert abs(np.mean(known) - exact) < 3 * error
    assert np.mean(own) < exact - 6 * error


@pytest.mark.parametrize(
    "measure", [analysis.spectrum, lambda s, **k: analysis.correlation(s, 1, **k)]
)
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mean": "own"}, "mean must be 'record'"),
        ({"mean": None}, "mean must be 'record'"),
        ({"mean": True}, "mean must be 'record'"),
        ({"mean": 0}, "needs values"),
        ({"mean": np.nan, "values": VALUES}, "mean"),
        ({"mean": 0, "values": [1, 2]}, "values must map"),
        ({"mean": {"a": 0.5, "b": 0.6}}, r"sum to 1\.1"),
        ({"mean": {"a": 1}}, "no share for 'b'"),
        ({"mean": {"a": 1.5, "b": -0.5}}, "the share of a"),
        ({"mean": SHARES, "values": {"a": 1, "b": 0}}, "no number for 'c'"),
    ],
)
def test_what_is_refused_as_a_mean(measure, options, message):
    with pytest.raises(InputError, match=message):
        measure("abba", **options)


def test_a_signal_that_never_leaves_its_mean_has_no_correlation():
    with pytest.raises(InputError, match="equal to the mean"):
        analysis.correlation(build(["aaa", "b" * 7]), 1, values={"a": 0.1, "b": 0.7}, mean="record")
    with pytest.raises(InputError, match="equal to the mean"):
        analysis.correlation("aaa", 1, values=VALUES, mean=2)
    with pytest.raises(InputError, match="every place is masked"):
        analysis.correlation(build(["???"]), 1, mean=SHARES)
