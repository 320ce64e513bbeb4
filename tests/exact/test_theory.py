"""Exponents, pair transitions, and the exact correlation and spectrum."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
import sympy as sp

import lsys
from lsys import System, exact, parse
from lsys.claims import sample
from lsys.errors import InputError, LimitError, NoTheoryError

li = lsys.catalog.load
p = sp.Symbol("p")
# Three letters of unequal shares, not symmetric under reflection, with lengths 1 and 3.
LOPSIDED = {
    "a": {"aab": "1/2", "aaa": "1/4", "c": "1/4"},
    "b": {"bbc": "3/4", "a": "1/4"},
    "c": {"cca": "3/4", "b": "1/8", "c": "1/8"},
}
ERASING = {"a": {"aab": "0.7", "": "0.1", "b": "0.2"}, "b": {"bbb": "0.7", "": "0.1", "a": "0.2"}}


def plain_pairs(rules, before):
    """Rewrite every stretch of `before` + 1 letters in every way, and count its end-to-end pairs."""
    letters, weights = sorted(rules), Counter()
    for a, b in product(letters, repeat=2):
        stretch = [rules[s].items() for s in a + letters[0] * (before - 1) + b]
        for outcome in product(*stretch):
            words, chance = [w for w, _ in outcome], sp.prod(sp.Rational(c) for _, c in outcome)
            between = sum(map(len, words[1:-1]))
            for (i, x), (j, y) in product(enumerate(words[0]), enumerate(words[-1])):
                weights[len(words[0]) - i + between + j, a + b, x + y] += chance
    return weights


@pytest.mark.parametrize("rules", [LOPSIDED, ERASING])
@pytest.mark.parametrize("before", [1, 2, 3])
def test_pair_transitions_match_enumeration(rules, before):
    found, weights = exact.pair_transitions(System("a", rules)), plain_pairs(rules, before)
    for after in range(1, 9):
        expected = [
            [weights[after, old, new] / found.rate for new in found.pairs] for old in found.pairs
        ]
        assert found.matrix(before, after) == sp.Matrix(expected)


def test_the_correlation_solves_the_recursion():
    system, values = System("a", LOPSIDED), np.array([2.0, -1, 0.5])
    found = exact.pair_transitions(system)
    (shares,) = (exact.growth(system).matrix.T - found.rate * sp.eye(3)).nullspace()
    shares, table = shares.T / sum(shares), {}
    for d in range(1, 8):
        known = sum(
            (table[e] * found.matrix(e, d) for e in range(1, d)), shares * found.siblings(d)
        )
        table[d] = known * (sp.eye(9) - found.matrix(d, d)).inv()
    weights = np.array(shares, dtype=float)[0]
    f = values - weights @ values
    expected = [
        f @ np.array(pairs, dtype=float).reshape(3, 3) @ f / (weights @ f**2)
        for pairs in table.values()
    ]
    ours = exact.correlation(system, 7, values=dict(zip("abc", values, strict=True)))
    assert ours == pytest.approx([1, *expected], abs=1e-10)


@pytest.mark.parametrize("rules", [LOPSIDED, ERASING])
def test_theory_matches_simulation(rules):
    system = System("a" * 20, rules)
    words = lsys.ensemble.run(lambda rng: lsys.derive_to(system, 2**17, rng=rng), 20, rng=0)
    measured = np.array([lsys.analysis.correlation(word, 9).coefficient for word in words])
    assert np.abs(measured.mean(axis=0) - exact.correlation(system, 9)).max() < 0.005
    for low in (0.01, 0.2, 0.45):
        bands = [
            lsys.analysis.spectrum(word).band(low * 2**17, low * 2**17 + 300) for word in words
        ]
        assert sample(
            exact.spectrum(system, bands[0].frequency).mean(), [b.power.mean() for b in bands]
        )


def test_known_correlations():
    found = exact.correlation(li("li", p=0.1), 10**4)
    assert found[[1, 2]] == pytest.approx([5 / 7, 200 / 357], abs=1e-10)
    slope = math.log(found[5000] / found[9500]) / math.log(1.9)
    assert slope == pytest.approx(exact.exponents(li("li", p=0.1)).c, abs=1e-3)
    assert exact.correlation(li("li", p=0.5), 3) == pytest.approx([1, 1 / 3, 0, 1 / 18], abs=1e-10)
    assert exact.correlation(li("li"), 0).tolist() == [1]


def test_the_spectrum_is_the_transform_of_the_correlation():
    system, f, lags = System("a", LOPSIDED), np.array([0, 0.1, 1 / 3, 0.5]), np.arange(1, 501)
    terms = (
        exact.correlation(system, 500)[1:]
        * np.exp(-0.02 * np.pi * lags)
        * np.cos(2 * np.pi * np.outer(f, lags))
    )
    ratio = exact.spectrum(system, f, resolution=0.01) / (1 + 2 * terms.sum(axis=1))
    assert np.ptp(ratio) < 1e-9
    with pytest.raises(NoTheoryError, match="sharp peak"):
        exact.spectrum(li("li-doubling"), [0.5])


def test_exponents_in_each_regime():
    found = exact.exponents(li("li", p=0.1))
    assert (found.alpha, found.rate, found.mu) == pytest.approx(
        (2 * math.log(1.7, 1.9) - 1, 1.9, 1.7)
    )
    regimes = [exact.exponents(li("li", p=x)) for x in ("1/5", "2/9", "3/10", "2/3")]
    assert [e.regime for e in regimes] == [
        "long-range",
        "threshold",
        "below threshold",
        "below threshold",
    ]
    assert [e.alpha for e in regimes[1:]] == [0, 0, 0]
    assert regimes[3].c == math.inf
    flipping = parse(
        "axiom: S; S -> a; a -> bb : 0.95; a -> aa : 0.05; b -> aa : 0.95; b -> bb : 0.05"
    )
    assert exact.exponents(flipping).eigenvalues == pytest.approx((2, -1.8))
    assert exact.exponents(flipping).alpha == pytest.approx(2 * math.log2(1.8) - 1)


def test_symbolic_exponents_agree_with_numeric_ones():
    ring = System(
        "a",
        {s: {s + s: "1 - p", t: "p"} for s, t in zip("abcd", "bcda", strict=True)},
        parameters={"p": None},
    )
    for system in (li("li"), li("li-triple"), li("li-doubling"), ring):
        formula = exact.exponents(system, symbolic=True)
        for value in (0.03, 0.1):
            number = exact.exponents(system.with_parameters(p=value))
            assert complex(formula.alpha.subs(p, value)) == pytest.approx(number.alpha)
            assert formula.condition.subs(p, value)
        assert not formula.condition.subs(p, 0.45)
    assert exact.exponents(li("li", p=p)).holds_for == sp.Interval.open(0, sp.Rational(2, 9))
    assert r"\log{\left(2 - p \right)}" in exact.exponents(li("li", p=None)).latex


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("axiom: a; a -> b : 1/2; a -> a : 1/2; b -> a", "does not grow"),
        ("axiom: a; a -> ab", "does not grow"),
        ("axiom: a; a ->", "does not grow"),
        ("axiom: ", "does not grow"),
        ("axiom: ab; a -> aa; b -> bb", "reducible"),
        ("axiom: a; a -> aa", "only the symbol a"),
        ("axiom: a; a -> bb; b -> aa", "take turns"),
        ("axiom: ab; a < b -> ab", "without context"),
        ("axiom: a; table; a -> ab; table; b -> ab", "one table"),
    ],
)
@pytest.mark.parametrize("extra", ["", "; let p"])
def test_a_refusal_gives_its_reason(text, reason, extra):
    for theory in (exact.exponents, lambda system: exact.correlation(system, 3)):
        with pytest.raises(NoTheoryError, match=reason):
            theory(parse(text + extra))


def test_unequal_lengths_have_an_exponent_but_no_recursion_of_pairs():
    system = li("li", p=0.05, q=0.15)
    assert exact.exponents(system).alpha == pytest.approx(0.5529, abs=1e-4)
    with pytest.raises(NoTheoryError, match=r"different laws of length.*simulation"):
        exact.pair_transitions(system)
    with pytest.raises(InputError, match="no number for '1'"):
        exact.correlation(li("li"), 5, values={0: 1})


def test_the_tables_of_pairs_are_limited_in_bytes():
    with lsys.limits.override(cells=100), pytest.raises(LimitError, match="needs 160 bytes"):
        exact.pair_transitions(li("li"))
