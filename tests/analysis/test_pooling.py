"""Records are pooled only where they resolve a wave, and a period can be left out."""

import csv
from itertools import pairwise

import numpy as np
import pytest

import lsys
from lsys import analysis
from lsys.analysis import Sequence
from lsys.errors import InputError

SIGNS = {"a": 1, "b": -1}


def build(records):
    codes = np.array(["ab?".index(letter) for letter in "".join(records)], dtype=np.uint8)
    return Sequence(("a", "b"), codes, (0, *np.cumsum([len(r) for r in records]).tolist()))


def coins(sizes, seed=0):
    rng = np.random.default_rng(seed)
    return ["".join(rng.choice(["a", "b"], size)) for size in sizes]


@pytest.mark.parametrize(
    ("places", "first"), [(96, 1), (33, 1), (32, 4), (24, 4), (23, 8), (12, 8), (11, 16), (3, 32)]
)
def test_a_record_joins_where_it_holds_a_whole_wave(places, first):
    long = coins([96])[0]
    short = ("aab" * 32)[:places]
    alone = analysis.spectrum(build([long]), values=SIGNS)
    both = analysis.spectrum(build([long, short]), values=SIGNS)
    signal = np.array([SIGNS[letter] for letter in short])
    squares = np.abs(np.fft.rfft(signal - signal.mean(), 96)[1:]) ** 2
    pooled = (96 * alone.power + squares) / (96 + places)
    assert np.allclose(both.power, np.where(both.harmonic >= first, pooled, alone.power))
    assert both._pooled[-1] == (first, 96 + places)
    assert np.allclose(both._samples(), np.where(both.harmonic >= first, 1 + places / 96, 1))


@pytest.mark.parametrize("idle", ["a", "ab", "?" * 50, "?" * 500])
def test_records_that_add_nothing(idle):
    (long,) = coins([96])
    alone, both = analysis.spectrum(build([long])), analysis.spectrum(build([idle, long]))
    assert np.allclose(both.power, alone.power)
    assert (both.length, both._pooled) == (96, ((1, 96),))


def test_single_symbols_beside_a_masked_record_are_refused():
    with pytest.raises(InputError, match="two symbols or more"):
        analysis.spectrum(build(["a", "????", "b"]))


def test_a_word_cut_into_pieces_keeps_its_spectrum():
    rule = lsys.catalog.load("li")
    word = analysis.as_sequence(lsys.derive_to(rule, 1_000_000, rng=0))
    pieces = word.select(list(pairwise([0, *range(100_000, 1_000_001, 1000)])))
    measured = analysis.spectrum(pieces).band(16, 4095).log_bins()
    exact = measured.expected(lambda f: lsys.exact.spectrum(rule, f))
    assert np.abs(np.log(measured.power / exact.power)).max() < np.log(2)
    assert measured.fit().exponent == pytest.approx(exact.fit().exponent, abs=0.1)


def test_the_pooling_is_kept_and_counted():
    runs = [analysis.spectrum(build(coins([64, 8, 8, 8, 8], seed))) for seed in range(3)]
    mean = analysis.average(runs).without_period(2, width=0).band(2, None).log_bins()
    assert mean._pooled == mean.expected(np.ones_like)._pooled == ((1, 64), (8, 96))
    assert np.allclose(mean._samples(), 3 * np.array([2, 4, 8 * 1.5, 16 * 1.5]))
    assert analysis.periodogram(range(16)).log_bins()._samples().tolist() == [1, 2, 4, 1]


def test_runs_that_are_pooled_differently_can_be_averaged():
    few = analysis.spectrum(build(coins([64])))
    many = analysis.spectrum(build(coins([64] + [8] * 16)))
    mean = analysis.average([few, many])
    assert np.allclose(mean.power, (few.power + many.power) / 2)
    variance_of_mean = (1 / few._samples() + 1 / many._samples()) / 4
    assert np.allclose(mean._samples(), 1 / variance_of_mean)


def test_a_period_is_left_out_at_each_multiple_but_not_at_zero():
    raw = analysis.spectrum(coins([300])[0], control=True, rng=0)
    for without, dropped in [
        (raw.without_period(3), range(94, 107)),
        (raw.without_period(6, width=0), [50, 100, 150]),
        (raw.without_period(7.5, width=1 / 300), [39, 40, 41, 79, 80, 81, 119, 120, 121]),
    ]:
        keep = ~np.isin(raw.harmonic, dropped)
        assert np.array_equal(without.harmonic, raw.harmonic[keep])
        assert np.array_equal(without.power, raw.power[keep])
        assert np.array_equal(without.control.power, raw.control.power[keep])


@pytest.mark.parametrize(
    "then",
    [
        lambda s: s,
        lambda s: s.log_bins(),
        lambda s: s.log_bins(1.3, mean="geometric").band(20, 140),
        lambda s: s.band(50, None).linear_bins(7).band(70, None).linear_bins(2),
        lambda s: s.without_period(5).log_bins(),
    ],
)
def test_a_theory_skips_the_same_harmonics(then):
    def theory(frequency):
        return frequency**-0.7

    exact = analysis.periodogram(range(300)).expected(theory)
    result = then(exact.without_period(3))
    assert np.allclose(result.expected(theory).power, result.power, rtol=1e-12)


def test_leaving_out_and_averaging_can_be_done_in_either_order():
    runs = [analysis.spectrum(word, control=True, rng=0) for word in coins([300] * 4)]
    before = analysis.average(run.without_period(3).log_bins() for run in runs)
    after = analysis.average(runs).without_period(3).log_bins()
    assert np.allclose(before.interval, after.interval)
    assert np.allclose(before.control.interval, after.control.interval)
    assert np.allclose(before.expected(np.sqrt).power, after.expected(np.sqrt).power)
    # These have the same centre and count, and still stand for different harmonics.
    unlike = [runs[0].band(64, 127).without_period(p, width=0).log_bins() for p in (3, 4)]
    with pytest.raises(InputError, match="different harmonics"):
        analysis.average(unlike)


def test_a_peak_no_longer_bends_the_fit():
    noise = np.random.default_rng(0).normal(size=30_000)
    raw = analysis.periodogram(noise + 3 * (np.arange(30_000) % 3)).band(512, None)
    assert raw.log_bins().fit().exponent < -0.3
    assert raw.without_period(3).log_bins().fit().exponent == pytest.approx(0, abs=0.05)


def test_what_without_period_refuses():
    raw = analysis.periodogram(range(100))
    with pytest.raises(InputError, match="take bins afterwards"):
        raw.log_bins().without_period(3)
    with pytest.raises(InputError, match="smaller width"):
        raw.without_period(3, width=0.5)
    with pytest.raises(InputError, match="period"):
        raw.without_period(1 / 3)
    with pytest.raises(InputError, match="width"):
        raw.without_period(3, width=-1)


def test_the_gaps_between_the_exons_of_a_gene_are_introns():
    dna = analysis.read_sequence(lsys.data.path("BA000025.fasta.gz"))
    bases = "".join(np.array(dna.alphabet)[dna.codes])
    rows = list(csv.DictReader(lsys.data.path("BA000025-exons.csv").read_text().splitlines()))
    usual_ends = {"1": "GTAG", "-1": "CTAC"}
    usual = []
    for before, after in pairwise(rows):
        if before["gene"] == after["gene"]:
            intron = bases[int(before["stop"]) : int(after["start"])]
            usual.append(intron[:2] + intron[-2:] == usual_ends[before["strand"]])
    assert (len(bases), len(rows), len(usual), sum(usual)) == (2_229_817, 570, 498, 494)
