"""Each shuffle keeps what it promises, and is otherwise uniformly random."""

import re
from collections import Counter
from itertools import count, pairwise, permutations
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from lsys import analysis
from lsys._core import bits
from lsys.analysis import Sequence
from lsys.analysis._shuffle import homogeneity
from lsys.errors import InputError

STRONG = {"G": 1, "C": 1, "A": -1, "T": -1}


def build(records):
    codes = np.array(["ACGTN".index(letter) for letter in "".join(records)], dtype=np.uint8)
    return Sequence(tuple("ACGT"), codes, (0, *np.cumsum([len(r) for r in records]).tolist()))


def spelled(sequence):
    return ["".join("ACGTN"[code] for code in codes) for codes in sequence.records()]


def random_records(seed, sizes, letters="AAAACCCGGTTN"):
    rng = np.random.default_rng(seed)
    return ["".join(rng.choice(list(letters), size)) for size in sizes]


def plain_pair_shuffle(word, throw):
    """The plain twin of the kernel. `throw(n)` gives a random whole number below n."""
    exits = {letter: [] for letter in word}
    for letter, following in pairwise(word):
        exits[letter].append(following)

    tree, last = {word[-1]}, {}
    for start in exits:
        town = start
        while town not in tree:
            last[town] = throw(len(exits[town]))
            town = exits[town][last[town]]
        town = start
        while town not in tree:
            tree.add(town)
            town = exits[town][last[town]]

    for town, roads in exits.items():
        free = len(roads)
        if town in last:
            free -= 1
            roads[last[town]], roads[-1] = roads[-1], roads[last[town]]
        for i in reversed(range(1, free)):
            j = throw(i + 1)
            roads[i], roads[j] = roads[j], roads[i]

    tour = word[0]
    while exits[tour[-1]]:
        tour += exits[tour[-1]].pop(0)
    return tour


@pytest.mark.parametrize("seed", range(4))
def test_the_pair_shuffle_matches_the_plain_twin(both_ways, seed):
    records = [*random_records(seed, [200, 1, 2, 3, 40]), "NNN", "AAAA", "AAAT"]
    records += random_records(seed, [300], "ACGT")
    key, positions = bits.key_from(seed), count()

    def throw(sides):
        with np.errstate(over="ignore"):
            return int(bits.random_bits(key, next(positions))) % sides

    found = spelled(build(records).shuffled(rng=seed, keep="pairs"))
    for record, shuffled in zip(records, found, strict=True):
        assert shuffled == re.sub("[^N]+", lambda run: plain_pair_shuffle(run[0], throw), record)
        assert Counter(pairwise(shuffled)) == Counter(pairwise(record))


@pytest.mark.parametrize("word", ["ACAGCAGA", "AACGACGC", "ACGCAGAT"])
def test_every_word_with_the_same_pairs_is_equally_likely(word):
    pairs = Counter(pairwise(word))
    orders = {word[0] + "".join(rest) for rest in permutations(word[1:])}
    possible = {order for order in orders if Counter(pairwise(order)) == pairs}
    seen = Counter(spelled(build([word] * 10_000).shuffled(rng=0, keep="pairs")))
    assert set(seen) == possible
    assert len(possible) > 3
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_pairs_are_kept_in_a_large_alphabet(both_ways):
    sequence = analysis.as_sequence(np.random.default_rng(0).integers(0, 400, 3000))
    shuffled = sequence.shuffled(rng=0, keep="pairs")
    assert Counter(pairwise(shuffled.codes)) == Counter(pairwise(sequence.codes))
    assert not np.array_equal(shuffled.codes, sequence.codes)


@pytest.mark.parametrize("keep", ["letters", "pairs", "codons"])
def test_there_may_be_nothing_to_move(both_ways, keep):
    for records in (["NNNN"], ["N", "A", "NC"], ["A" * 100] * 2):
        assert spelled(build(records).shuffled(rng=0, keep=keep)) == records


def test_codons_move_whole_and_within_their_record():
    seen = Counter(spelled(build(["AAACNCGGTACTTG", "CCCG"] * 1200).shuffled(rng=0, keep="codons")))
    assert seen.pop("CCCG") == 1200
    assert set(seen) == {f"{a}CNC{b}{c}TG" for a, b, c in permutations(["AAA", "GGT", "ACT"])}
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def keeps_its_letters(records, **options):
    shuffled = spelled(build(records).shuffled(rng=0, **options))
    for before, after in zip(records, shuffled, strict=True):
        assert [letter == "N" for letter in before] == [letter == "N" for letter in after]
    return [Counter(record) for record in shuffled] == [Counter(record) for record in records]


def test_by_default_only_long_records_that_are_alike_are_mixed():
    alike = ["ACGT" * 25 + "N"] * 5
    assert not keeps_its_letters(alike)
    assert keeps_its_letters(alike, within="records")
    assert keeps_its_letters([*alike, "N" + "ACGT" * 24 + "ACG"])
    unlike = [*alike, "GGCC" * 25]
    assert keeps_its_letters(unlike)
    assert not keeps_its_letters(unlike, within="sequence")


def test_the_test_of_homogeneity_is_pearsons():
    released = Path(__file__).parents[1] / "release" / "inputs" / "two-records.fasta"
    for sequence in (analysis.read_sequence(released), build(random_records(0, [99] * 5, "ACTN"))):
        table = np.array([np.bincount(codes, minlength=5)[:4] for codes in sequence.records()])
        expected = stats.chi2_contingency(table[:, table.any(axis=0)]).pvalue
        assert homogeneity(sequence.codes, np.array(sequence.bounds), 4) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("sizes", "within"), [([50], None), ([50], "records"), ([50, 7, 300], "sequence")]
)
def test_mixing_is_one_permutation_of_the_unmasked_symbols(sizes, within):
    sequence = build(random_records(0, sizes))
    ours, plain = np.random.default_rng(1), np.random.default_rng(1)
    unmasked = sequence.codes < 4
    shuffled = sequence.shuffled(rng=ours, within=within)
    assert np.array_equal(shuffled.codes[unmasked], plain.permutation(sequence.codes[unmasked]))
    assert ours.random() == plain.random()


def test_records_of_differing_gc_do_not_pass_for_memory():
    rng = np.random.default_rng(0)
    records = []
    for gc in np.linspace(0.35, 0.65, 200):
        shares = np.array([1 - gc, gc, gc, 1 - gc]) / 2
        records.append("".join(rng.choice(list("ACGT"), 2000, p=shares)))
    for mean, expected in (("global", 0.03), ("record", 0)):
        found = analysis.correlation(
            build(records), 100, values=STRONG, mean=mean, control=True, rng=0
        )
        assert found.coefficient[100] == pytest.approx(expected, abs=0.006)
        assert found.control.coefficient[100] == pytest.approx(expected, abs=0.006)


@pytest.mark.parametrize(
    ("measure", "arguments", "result"),
    [
        (analysis.spectrum, (), "power"),
        (analysis.correlation, (5,), "coefficient"),
        (analysis.fluctuation, (), "rms"),
        (analysis.mutual_information, (5,), "bits"),
        (analysis.block_entropy, (3,), "bits"),
    ],
)
def test_each_measure_takes_each_control(measure, arguments, result):
    sequence = build(random_records(0, [200, 50]))
    for control in (True, "letters", "pairs", "codons"):
        copy = sequence.shuffled(rng=1, keep="letters" if control is True else control)
        found = measure(sequence, *arguments, control=control, rng=1).control
        assert np.array_equal(getattr(found, result), getattr(measure(copy, *arguments), result))
    with pytest.raises(InputError, match=r"control.*'pairs'"):
        measure(sequence, *arguments, control="pair")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep": "words"}, "keep"),
        ({"within": "record"}, "within"),
        ({"keep": "pairs", "within": "sequence"}, "only single letters"),
        ({"keep": "codons", "within": "sequence"}, "only single letters"),
    ],
)
def test_what_shuffled_refuses(options, message):
    with pytest.raises(InputError, match=message):
        build(["ACGT"]).shuffled(**options)
