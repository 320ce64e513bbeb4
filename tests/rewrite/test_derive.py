import itertools
import subprocess
import sys
import tracemalloc
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import lsys
from lsys import System, Word, derive, parse
from lsys.errors import InputError, LimitError

LI = parse("axiom: 1; 1 -> 11 : 0.9; 1 -> 0 : 0.1; 0 -> 00 : 0.9; 0 -> 1 : 0.1")


def skip_branch(word, j, way):
    """From inside a branch, go just past the bracket that ends it; None if there is none."""
    depth = 1
    while 0 <= j < len(word) and depth:
        depth += {"[": way, "]": -way}.get(word[j], 0)
        j += way
    return None if depth else j


def sees(word, i, pattern, way, ignore, end):
    """Match a context by walking the word, one symbol at a time."""
    j = i + way
    for wanted in pattern[::way]:
        if wanted == "]":
            j = skip_branch(word, j, 1)
            if j is None:
                return False
            continue
        while 0 <= j < len(word):
            if word[j] in ignore or (word[j] == "[" and way < 0):
                j += way
            elif word[j] == ("[" if way > 0 else "]") and wanted != "[":
                j = skip_branch(word, j + way, way)
                j = -9 if j is None else j
            else:
                break
        if wanted != (word[j] if 0 <= j < len(word) else end):
            return False
        j += way if 0 <= j < len(word) else 0
    return True


def plain_step(word, rules, ignore="", end=None):
    ordered = sorted(rules.items(), key=lambda rule: not (rule[0][0] or rule[0][2]))

    def successor(i):
        for (left, symbol, right), result in ordered:
            if symbol == word[i] and all(
                sees(word, i, side, way, ignore, end) for side, way in ((left, -1), (right, 1))
            ):
                return result
        return word[i]

    return "".join(map(successor, range(len(word))))


def plain_bits(key, position):
    x = (key + (position + 1) * 0x9E3779B97F4A7C15) % 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def words(alphabet, longest):
    return st.text(alphabet, max_size=longest)


@given(
    words("abc", 4),
    st.lists(st.dictionaries(st.sampled_from("abc"), words("abcd", 11)), min_size=1, max_size=3),
    st.integers(0, 4),
)
def test_copying_slices_and_stepping_both_match_the_plain_twin(both_ways, axiom, tables, steps):
    system = System(axiom, tables=tables, schedule=range(1, len(tables) + 1))
    word = axiom
    for table in itertools.islice(itertools.cycle(tables), steps):
        word = "".join(table.get(symbol, symbol) for symbol in word)
    assert derive(system, steps) == word
    assert next(itertools.islice(lsys.generations(system), steps, None)) == word


@pytest.mark.parametrize(("reach", "right"), [(1, "abg"), (3, "abg"), (3, "aabg[]"), (2, "ab]")])
@given(data=st.data())
def test_contexts_match_the_plain_twin(both_ways, reach, right, data):
    heads = st.tuples(words("abg", reach), st.sampled_from("aab[+"), words(right, reach))
    rules = data.draw(st.dictionaries(heads, words("ab+[]", 3), min_size=3, max_size=12))
    word, end = (
        data.draw(st.text("aabb+[]", min_size=8, max_size=60)),
        data.draw(st.sampled_from(["g", None])),
    )
    written = {f"{a} < {b} > {c}": to for (a, b, c), to in rules.items()}
    system = System(word, written, ignore="+", end=end)
    for _ in range(2):
        word = plain_step(word, rules, "+", end)
    assert derive(system, 2) == word
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("lsys.rewrite._matchers.NeighborTable.can_serve", lambda *_: False)
        patch.setattr("lsys.rewrite._matchers._common._PART", 13)
        assert derive(system, 2) == word  # by search, in several parts


@pytest.mark.parametrize("reach", [7, 8, 63, 64])
def test_a_context_may_be_longer_than_a_machine_word(both_ways, reach):
    rules = {("b" * reach, "a", f"[{'b' * (reach - 2)}]"): "x", ("", "a", "b" * reach): "y"}
    word = "".join(
        f"{'b' * n}a[{'b' * (m - 2)}]{'b' * m}[]c"
        for n in (reach - 1, reach)
        for m in (reach - 1, reach)
    )
    system = System(word, {f"{a} < {b} > {c}": to for (a, b, c), to in rules.items()})
    assert derive(system, 1) == plain_step(word, rules)
    assert [str(derive(system, 1)).count(letter) for letter in "xya"] == [1, 1, 2]


def test_random_rules_match_the_plain_twin(both_ways):
    rules = {
        "a": {"ab": Fraction(1, 2), "": Fraction(1, 6), "b" * 9 + "a": Fraction(1, 3)},
        "b": {"a": 1},
    }
    key, word = int(np.random.default_rng(7).integers(2**64, dtype=np.uint64)), "aaaa"

    def pick(symbol, bits):
        cuts = itertools.accumulate(rules[symbol].values())
        return next(
            to for to, cut in zip(rules[symbol], cuts, strict=True) if bits // 2 < cut * 2**63
        )

    for step in range(1, 7):
        word = "".join(pick(s, plain_bits(plain_bits(key, step), i)) for i, s in enumerate(word))
    assert len(word) > 100
    assert derive(System("aaaa", rules), 6, rng=7) == word


@pytest.mark.parametrize(
    "system",
    [
        LI,
        System("a", {"a": {"aa": "1/2", "a": "1/2"}}),
        System("ab", {"a": {"ab": "1/2", "": "1/6", "bba": "1/3"}, "b": {"ba": "1/4", "a": "3/4"}}),
        System("a", {"a": {"b": 0, "ab": 1, "c": 0}, "b": {"a" * 9: "1/9", "c": "8/9"}}),
        System("a", {"a": {"a" * n: "1/9" for n in range(9)}}),
        System("ab", {"a": "", "b": "bab"}),
        System("ab", {"a < b": {"ab": "1/3", "bb": "2/3"}, "a": "ab", "b > b": "ba"}),
    ],
)
def test_bundles_make_the_choices_of_single_symbols(both_ways, monkeypatch, system):
    def words_from(least):
        monkeypatch.setattr("lsys.rewrite._step._BUNDLE_FROM", least)
        generations = lsys.generations(system, rng=3, keep=4099)
        return list(itertools.islice(generations, 1 + last))

    last = next(n for n, word in enumerate(lsys.generations(system, rng=3)) if len(word) > 4099) + 1
    assert words_from(0) == words_from(10**9)


@pytest.mark.parametrize("bundle_from", [0, 10**9], ids=["bundles", "single symbols"])
@pytest.mark.parametrize(
    "system",
    [
        LI,
        System("ab", {"a": {"ab": "1/2", "": "1/6", "b" * 99: "1/3"}, "b": {"ba": 0.9, "a": 0.1}}),
    ],
)
def test_the_stand_ins_match_the_machine_code_over_many_parts(monkeypatch, system, bundle_from):
    monkeypatch.setattr("lsys.rewrite._step._BUNDLE_FROM", bundle_from)
    words = []
    for budget in (float("inf"), 0):
        monkeypatch.setattr("lsys._core.jit.interpreted_budget", budget)
        generations = lsys.generations(system, rng=3, keep=50_001)
        words.append(list(itertools.islice(generations, 22)))
    assert len(words[0][-2]) == 50_001
    assert words[0] == words[1]


@pytest.mark.parametrize("few", [-1, 1 / 8, 1], ids=["no masks", "some", "only masks"])
@pytest.mark.parametrize(
    "text",
    [
        "axiom: aaaaaa; a -> bbbbbbbabbbbbbba : 0.6; a -> ab : 0.3; a -> c : 0.1; c -> ε",
        "axiom: a(1, 2); a(x, y) -> b(x)ccca(y, x + y)ccb(y)cca(x, 1)e; e -> ε",
    ],
)
def test_copying_through_a_mask_matches_the_machine_code(monkeypatch, text, few):
    monkeypatch.setattr("lsys.rewrite._kernels._FEW", few)
    monkeypatch.setattr("lsys.rewrite._kernels._READ_AT_A_TIME", 50)
    monkeypatch.setattr("lsys.rewrite._matchers._common._PART", 70)
    words = []
    for budget in (float("inf"), 0):
        monkeypatch.setattr("lsys._core.jit.interpreted_budget", budget)
        words.append(derive(parse(text), 8, rng=1))
    assert len(words[0]) > 200
    assert words[0] == words[1]


def test_the_bits_are_splitmix64():
    assert plain_bits(0, 0) == 0xE220A8397B1DCDAF == int(lsys._core.bits.substream(np.uint64(0), 0))


def test_symbols_and_generations_draw_independently():
    system = System("a" * 60_000, {s: {"a": "1/2", "b": "1/3", "c": "1/6"} for s in "abc"})
    first, second = (np.asarray(derive(system, steps, rng=1)) for steps in (1, 2))
    expected = np.outer([3, 2, 1], [3, 2, 1]).ravel() / 36
    for pairs in (3 * first + second, 3 * first[::2] + first[1::2]):
        assert stats.chisquare(np.bincount(pairs), expected * pairs.size).pvalue > 1e-3


def test_one_table_serves_a_whole_generation():
    system = parse("axiom: xx; table: 1/4; x -> ax; table: 3/4; x -> bx")
    left, right, _ = str(derive(system, 2000, rng=0)).split("x")
    assert left == right
    assert stats.binomtest(left.count("a"), 2000, 1 / 4).pvalue > 1e-3
    assert derive(system, 3, schedule=[2, 1]) == derive(system, 3, schedule="21") == "babx" * 2
    assert next(itertools.islice(lsys.generations(system, rng=0), 70, None)) == derive(
        system, 70, rng=0
    )


@pytest.mark.parametrize("part", [3, 1000])
def test_parameters_match_plain_tuples(both_ways, monkeypatch, part):
    monkeypatch.setattr("lsys.rewrite._matchers._common._PART", part)
    system = parse(
        "axiom: A(1,0); let r = 1/2; A(s,n) : n < 4 -> F(s)[+A(r*s, n+1)]A(s/3, n+2); F(s) -> F(s+1)"
    )

    def rewritten(symbol, *values):
        if symbol == "A" and values[1] < 4:
            s, n = values
            return [("F", s), ("[",), ("+",), ("A", s / 2, n + 1), ("]",), ("A", s / 3, n + 2)]
        return [("F", values[0] + 1)] if symbol == "F" else [(symbol, *values)]

    modules = [("A", 1, 0)]
    for _ in range(6):
        modules = [new for module in modules for new in rewritten(*module)]
    word = derive(system, 6)
    assert list(word) == [module[0] for module in modules]
    padded = [(*module[1:], np.nan, np.nan)[:2] for module in modules]
    assert np.array_equal(word.parameters, padded, equal_nan=True)
    assert derive(system.replace(axiom=word), 0) == word


def test_contexts_lend_their_parameters_across_parts(both_ways, monkeypatch):
    monkeypatch.setattr("lsys.rewrite._matchers._common._PART", 2)
    system = parse("axiom: A(1)A(2)[A(3)A(4)A(5)]A(6); A(x) < A(y) > A(z) -> A(100*x + 10*y + z)B")
    assert derive(system, 1) == "A(1)A(126)B[A(234)BA(345)BA(5)]A(6)"


def test_tables_chance_context_and_parameters_combine(both_ways):
    system = parse(
        """axiom: S(1)[+B(0)]B(0)B(0); ignore: +
        table: 1; S(x) < B(y) : x > y -> S(x+1) : 1/4; S(x) < B(y) : x > y -> S(x+10)C : 3/4"""
    )
    seen = Counter(str(derive(system, 1, rng=seed)) for seed in range(400))
    options = ["S(2)", "S(11)C"]
    observed = [seen[f"S(1)[+{a}]{b}B(0)"] for a in options for b in options]
    assert stats.chisquare(observed, [25, 75, 75, 225]).pvalue > 1e-3


def test_one_seed_gives_one_word_in_any_process():
    script = f"import lsys; print(lsys.derive(lsys.parse({str(LI)!r}), 12, rng=5))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == derive(
        LI, 12, rng=5
    )
    assert derive(LI, 12, rng=5) != derive(LI, 12, rng=6)


def test_cutting_each_generation_changes_nothing_that_is_kept():
    whole = derive(LI, 14, rng=2)
    assert next(itertools.islice(lsys.generations(LI, rng=2, keep=50), 14, None)) == whole[:50]
    assert lsys.derive_to(LI, len(whole) - 1, rng=2) == whole[:-1]
    with pytest.raises(InputError, match="does not grow to 5 symbols"):
        lsys.derive_to(parse("axiom: a; a -> b; b -> a"), 5)


def test_a_long_word_is_refused_with_the_steps_that_fit():
    with pytest.raises(
        LimitError, match=r"step 30 needs 1,073,741,824 symbols.*29 steps would fit"
    ):
        derive(parse("axiom: F; F -> FF"), 60)
    with pytest.raises(LimitError, match="26 steps would fit"):
        derive(parse("axiom: F(1); F(x) -> F(x)F(x)"), 60)
    with pytest.raises(LimitError, match="generations"):
        derive(parse("axiom: F"), 10**12)
    with lsys.limits.override(symbols=len(derive(LI, 9, rng=0))):
        derive(LI, 9, rng=0)
        with pytest.raises(LimitError, match="9 steps would fit"):
            derive(LI, 60, rng=0)


@pytest.mark.parametrize(
    ("system", "steps"),
    [
        (LI, 22),
        (parse("axiom: a; ab < a -> a[b]; a > ba -> aab; a -> ab; b -> a"), 23),
        (parse("axiom: A(0); A(t) : t < 3 -> A(t+1); A(t) : t >= 3 -> A(0)A(2)"), 60),
        (parse("axiom: A(1)A(2)A(3); A(x) < A(y) > A(z) -> A((x+y)/2)A((y+z)/2)"), 20),
    ],
)
def test_a_derivation_holds_at_most_three_times_its_result(monkeypatch, system, steps):
    monkeypatch.setattr("lsys._core.jit.interpreted_budget", 0)  # a stand-in takes a few MB more
    word, peak = with_peak_memory(system, steps)
    assert peak <= 3 * (np.asarray(word).nbytes + word.parameters.nbytes)


def test_a_context_into_a_branch_adds_three_links_for_each_old_symbol():
    system = parse("axiom: a[b]; a > [b] -> a[b]a; a -> a[b]")
    word, peak = with_peak_memory(system, 18)
    assert peak <= 3 * len(word) + 3 * 4 * len(derive(system, 17))


def with_peak_memory(system, steps):
    derive(system, steps, rng=1)  # this loads the kernels
    tracemalloc.start()
    try:
        return derive(system, steps, rng=1), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_depth_does_not_overflow_a_stack():
    word = derive(parse("axiom: A; A -> F[A]"), 50_000)
    assert lsys.turtle.trace(word).depth.max() == 49_999
    assert derive(System(word, {"FF < A": "B"}), 1)[100_000] == "B"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: derive("F -> FF", 1), "expected a System"),
        (lambda: derive(LI, -1), "at least 0"),
        (lambda: derive(LI, 1, rng=-1), "rng must be"),
        (lambda: derive(LI, 1, schedule=[1]), "the tables are: none"),
        (
            lambda: derive(parse("axiom: A(1)\nA(x) -> A(1/(x-1))"), 2),
            "line 2, in step 1: A.* no finite",
        ),
        (lambda: Word("abc", "ab"), "'c' is not in the alphabet"),
        (lambda: Word.from_codes([0, 2], "ab"), "from 0 to 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@given(st.text(max_size=300) | st.text(st.characters(codec="ascii"), max_size=300))
def test_a_word_keeps_any_text(text):
    word = Word(text)
    assert (str(word), len(word), list(word), word[::-2]) == (
        text,
        len(text),
        list(text),
        text[::-2],
    )
    assert word.counts() == Counter(text)
    assert Word.from_codes(np.asarray(word), word.alphabet) == word
