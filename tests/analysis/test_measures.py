import math
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import lsys
from lsys import analysis
from lsys.analysis import Sequence, _pairs
from lsys.errors import InputError, LimitError

VALUES = {"A": 2, "C": -1, "G": 0.5, "T": 7}


def build(records, alphabet="ACGT"):
    codes = np.array([(alphabet + "N").index(s) for s in "".join(records)], dtype=np.uint8)
    return Sequence(tuple(alphabet), codes, (0, *np.cumsum([len(r) for r in records]).tolist()))


def random_records(seed, sizes, letters="AAACGTN"):
    rng = np.random.default_rng(seed)
    return ["".join(rng.choice(list(letters), size)) for size in sizes]


def plain_pairs(records, lag):
    pairs = (pair for record in records for pair in zip(record, record[lag:], strict=False))
    return [pair for pair in pairs if "N" not in pair]


def numbers(record, mean):
    return np.array([0 if s == "N" else VALUES[s] - mean for s in record])


def mean_of(text):
    return np.mean([VALUES[s] for s in text if s != "N"])


@pytest.mark.parametrize("sizes", [[192], [191, 1, 257, 30], [129, 150]])
@pytest.mark.parametrize("alphabet", ["ACGT", "ACGTabcdefghijklmnop"])
@pytest.mark.parametrize("first", ["AAACGTN", "AAACGT"])
def test_pair_counts_match_the_plain_twin(both_ways, monkeypatch, sizes, alphabet, first):
    """In a record with nothing masked, the pairs with the last letter are deduced."""
    records = random_records(1, sizes[:1], first) + random_records(2, sizes[1:])
    for budget in (2**28, 100):
        monkeypatch.setattr(_pairs, "_WORK_PER_CALL", budget)
        for lag, table in enumerate(analysis.pair_counts(build(records, alphabet), 140)):
            found = {(alphabet[a], alphabet[b]): n for (a, b), n in np.ndenumerate(table) if n}
            assert found == Counter(plain_pairs(records, lag))


def test_pair_counts_across_blocks_of_words():
    codes = np.random.default_rng(0).integers(0, 3, 70_001)
    counts = analysis.pair_counts(codes, 200)
    for lag in (1, 63, 64, 65, 200):
        assert np.array_equal(counts[lag].ravel(), np.bincount(3 * codes[:-lag] + codes[lag:]))


@given(st.integers(0, 99), st.lists(st.integers(1, 90), max_size=3))
def test_every_measure_matches_its_definition(seed, sizes):
    records = random_records(seed, [100, *sizes])
    sequence, mean = build(records), mean_of("".join(records))
    bits, blocks = (
        analysis.mutual_information(sequence, 5).bits,
        analysis.block_entropy(sequence, 3).bits,
    )
    found = analysis.correlation(sequence, 5, values=VALUES).coefficient
    covariance = []
    for lag in range(6):
        pairs = plain_pairs(records, lag)
        joint, first, second = Counter(pairs), *map(Counter, zip(*pairs, strict=True))
        size = len(pairs)
        terms = (
            n / size * math.log2(n * size / first[a] / second[b]) for (a, b), n in joint.items()
        )
        assert bits[lag] == pytest.approx(sum(terms), abs=1e-12)
        covariance.append(np.mean([(VALUES[a] - mean) * (VALUES[b] - mean) for a, b in pairs]))
    assert np.allclose(found, covariance / covariance[0])
    seen = Counter(
        r[i : i + 3] for r in records for i in range(len(r) - 2) if "N" not in r[i : i + 3]
    )
    assert blocks[3] == pytest.approx(stats.entropy(list(seen.values()), base=2))
    harmonics = np.arange(1, 51)
    power, symbols = np.zeros(50), np.zeros(50)
    for r in records:
        if set(r) != {"N"}:
            first = next(k for k in (4, 8, 16, 32, 64, 128) if k >= 100 / len(r))
            joined = (harmonics >= first) | (len(r) > 100 / 3)
            power += joined * np.abs(np.fft.rfft(numbers(r, mean_of(r)), 100)[1:]) ** 2
            symbols += joined * (len(r) - r.count("N"))
    assert np.allclose(analysis.spectrum(sequence, values=VALUES).power, power / symbols)
    fluctuation = analysis.fluctuation(sequence, values=VALUES)
    for size, rms in zip(fluctuation.window, fluctuation.rms, strict=True):
        pieces = [r[i : i + size] for r in records for i in range(0, len(r) - size + 1, size)]
        misses = sum(
            np.polyfit(range(size), np.cumsum(numbers(w, mean)), 1, full=True)[1][0] for w in pieces
        )
        assert rms**2 == pytest.approx(misses / sum(size - w.count("N") for w in pieces))


def test_the_default_mapping_sums_an_indicator_for_each_letter():
    (text,) = random_records(0, [64], "ACG")
    each = [
        analysis.spectrum(text, values={s: s == letter for s in "ACG"}).power for letter in "ACG"
    ]
    assert np.allclose(analysis.spectrum(text).power, sum(each))


def test_a_string_a_word_and_an_array_are_the_same_sequence():
    (text,) = random_records(0, [300], "ACG")
    forms = [
        text,
        lsys.Word(text, "GxCA"),
        list(text),
        [ord(s) for s in text],
        [-ord(s) for s in text],
    ]
    for a, b in pairwise(analysis.mutual_information(form, 9) for form in forms):
        assert np.allclose([a.bits, a.floor], [b.bits, b.floor])


def test_long_blocks_are_numbered_afresh():
    text = str(lsys.derive(lsys.catalog.load("fibonacci"), 15))
    seen = Counter(text[i : i + 70] for i in range(len(text) - 69))
    assert analysis.block_entropy(text, 70).bits[70] == pytest.approx(
        stats.entropy(list(seen.values()), base=2)
    )


def test_a_control_keeps_the_letters_and_loses_the_order():
    word = lsys.derive_to(lsys.catalog.load("li"), 2**16, rng=0)
    report = analysis.analyze(word, rng=0)
    information = report.information
    assert information.control.bits[0] == pytest.approx(information.bits[0])
    assert np.mean(information.control.bits[1:] / information.floor[1:]) == pytest.approx(
        1, abs=0.2
    )
    assert information.bits[100] > 100 * information.floor[100]
    assert (
        abs(report.fluctuation.control.fit((16, 2048)).exponent)
        < 0.1
        < 0.5
        < report.fluctuation.fit().exponent
    )
    for measure, more in [(analysis.spectrum, ()), (analysis.fluctuation, ()), (analysis.correlation, (5,)),
                          (analysis.mutual_information, (5,)), (analysis.block_entropy, (5,))]:  # fmt: skip
        both = measure(word, *more, control=True, rng=1)
        alone = measure(analysis.as_sequence(word).shuffled(rng=1), *more)
        assert all(
            np.array_equal(value, vars(alone)[key]) for key, value in vars(both.control).items()
        )
    masked = build(["ANNCG", "TNA"]).shuffled(rng=0)
    assert np.flatnonzero(masked.codes == 4).tolist() == [1, 2, 6]


@pytest.mark.parametrize("switch", [0.9, 0.5, 0.1, 0.01, 1e-3, 3e-4, 1e-4])
@pytest.mark.parametrize("noise", [0, 0.3])
def test_noise_and_markov_chains_get_no_exponent(switch, noise):
    def verdict(rng):
        chain = np.cumsum(rng.random(2**16) < switch) % 2 ^ (rng.random(2**16) < noise)
        chain[:2] = 0, 1
        return analysis.long_range(analysis.spectrum(chain)).alpha

    assert lsys.ensemble.run(verdict, 25, rng=0) == [None] * 25


def test_a_true_power_law_gets_its_exponent():
    word = lsys.derive_to(lsys.catalog.load("li"), 2**20, rng=0)
    found = analysis.long_range(analysis.spectrum(word))
    assert found.alpha == pytest.approx(
        lsys.exact.exponents(lsys.catalog.load("li")).alpha, abs=0.05
    )
    assert analysis.long_range(analysis.spectrum(word[:5000])).verdict == "undecided"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: analysis.mutual_information("", 0), "empty"),
        (lambda: analysis.mutual_information("abc", 3), "allows only 2"),
        (lambda: analysis.mutual_information([0.5, 1.5], 1), "whole numbers"),
        (lambda: analysis.mutual_information(build(["ANA"]), 2), "lie 1 apart"),
        (lambda: analysis.correlation("aaaa", 1), "fewer than two"),
        (lambda: analysis.spectrum("ab", values={"a": 1}), "no number for 'b'"),
        (lambda: analysis.spectrum("ab", values={"a": 1, "b": 1}), "constant"),
        (lambda: analysis.analyze("abab"), "needs 16"),
        (lambda: build(["AC", "GT"]).select([(1, 3)]), "inside one record"),
        (lambda: Sequence(("a",), np.array([2], dtype=np.uint8), (0, 1)), "no greater"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.filterwarnings("ignore:5,000 different symbols")
def test_a_huge_table_is_refused():
    with pytest.raises(LimitError, match="lower max_lag"):
        analysis.mutual_information(np.arange(5000), 1000)
