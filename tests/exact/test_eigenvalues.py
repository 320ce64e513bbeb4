"""Eigenvalues that rounding would spoil, and eigenvalues that are complex formulas."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components

import lsys
from lsys import System, exact, parse
from lsys.errors import LsysWarning, NoTheoryError
from lsys.exact import _graphs, _roots
from lsys.exact._eigenvalues import eigenvalues

p = sp.Symbol("p")
LETTERS = [chr(0x4E00 + i) for i in range(256)]
FORGETFUL = parse("axiom: a; a->ab; b->cd; c->ef; d->gh; e->ab; f->cd; g->ef; h->gh")


def shift_register(size, successors):
    """Letter i has children 2i and 2i + 1, so each step shifts out one binary digit of its past."""
    rules = {
        LETTERS[i]: successors(LETTERS[i], LETTERS[2 * i % size], LETTERS[(2 * i + 1) % size])
        for i in range(size)
    }
    return System(LETTERS[0], rules)


def test_a_defective_zero_is_zero():
    found = exact.exponents(FORGETFUL)
    assert (found.mu, found.c, found.eigenvalues[1:]) == (0, math.inf, (0,) * 7)
    assert exact.growth(FORGETFUL).rate == 2


def test_the_correlation_beside_a_defective_zero_is_that_of_the_word():
    measured = lsys.analysis.correlation(lsys.derive(FORGETFUL, 16), 20).coefficient
    assert exact.correlation(FORGETFUL, 20) == pytest.approx(measured, abs=1e-3)


@pytest.mark.parametrize("size", [8, 256])
@pytest.mark.parametrize(
    ("successors", "k", "mu"),
    [
        (lambda own, even, odd: even + odd, 2, 0),
        (lambda own, even, odd: own + even + odd, 3, 1),
        (lambda own, even, odd: {own * 2: "0.9", even + odd: "0.1"}, 2, 1.8),
        (lambda own, even, odd: {even * 2: "1/sqrt(2)", odd * 2: "1 - 1/sqrt(2)"}, 2, 0),
    ],
    ids=["zero", "one", "fraction", "irrational"],
)
def test_one_eigenvalue_many_times_over(size, successors, k, mu):
    found = exact.exponents(shift_register(size, successors))
    assert found.rate == pytest.approx(k)
    assert found.eigenvalues[1:] == (mu,) * (size - 1)


def test_irrational_probabilities_warn_where_rounding_shows():
    system = shift_register(16, lambda own, a, b: {own * 2: "1/sqrt(2)", a + b: "1 - 1/sqrt(2)"})
    with pytest.warns(LsysWarning, match="sensitive to rounding"):
        assert exact.exponents(system).mu == pytest.approx(math.sqrt(2), abs=1e-2)


def test_a_tiny_eigenvalue_is_not_zero():
    system = lsys.catalog.load("li", p=Fraction(2, 3) + Fraction(1, 10**20))
    assert exact.exponents(system).mu == pytest.approx(3e-20, rel=1e-12, abs=0)


def test_simple_eigenvalues_that_are_sensitive():
    """A walk that drifts along a row of letters has eigenvalues that are cosines."""
    size = 60
    rules = {
        LETTERS[i]: {LETTERS[min(i + 1, size - 1)] * 2: 0.99, LETTERS[max(i - 1, 0)] * 2: 0.01}
        for i in range(size)
    }
    cosines = 4 * math.sqrt(0.99 * 0.01) * np.cos(np.pi * np.arange(1, size) / size)
    found = exact.exponents(System(LETTERS[0], rules)).eigenvalues
    assert sorted(found, reverse=True) == pytest.approx([2, *cosines], abs=1e-12)


def test_rounding_makes_no_growth():
    """Forty steps that double and forty that halve, round and round, leave the length as it was."""
    rules = {LETTERS[i]: LETTERS[i + 1] * 2 for i in range(40)}
    rules |= {LETTERS[i]: {LETTERS[(i + 1) % 80]: "1/2", "": "1/2"} for i in range(40, 80)}
    with pytest.raises(NoTheoryError, match=r"does not grow exponentially \(its rate is 1\)"):
        exact.exponents(System(LETTERS[0], rules))


def test_slow_mixing_is_not_called_taking_turns():
    with pytest.raises(NoTheoryError, match="generations to mix"):
        exact.exponents(lsys.catalog.load("li", p=1e-12))


@settings(max_examples=40, deadline=None)
@given(st.lists(st.integers(0, 2), min_size=9, max_size=9), st.integers(2, 4))
def test_eigenvalues_are_the_roots_of_the_exact_polynomial(entries, copies):
    """Chained copies of a block have its eigenvalues, each repeated and defective."""
    block = np.reshape(entries, (3, 3))
    chained = np.kron(np.eye(copies), block) + np.kron(np.eye(copies, k=1), np.eye(3))
    shear = np.tril(np.ones_like(chained))  # hides the blocks
    matrix = np.rint(shear @ chained @ np.linalg.inv(shear)).astype(int)
    rows = [{j: Fraction(int(x), 3) for j, x in enumerate(row) if x} for row in matrix]
    found = 3 * np.array(eigenvalues(rows))
    for root, times in sp.Matrix(block).charpoly().all_roots(multiple=False):
        assert np.sum(np.abs(found - complex(root.n(15))) < 1e-9) == times * copies


def test_roots_are_found_from_useless_guesses():
    x = sp.Symbol("x")
    polynomial = sp.Poly(x**2 * (x**2 + 1) ** 3 * sp.prod(x - n for n in range(1, 21)), x)
    found = _roots.roots([int(c) for c in polynomial.all_coeffs()], [0j] * 28)
    expected = [-1j] * 3 + [0] * 2 + [1j] * 3 + list(range(1, 21))
    assert sorted(found, key=lambda z: (round(z.real), z.imag)) == pytest.approx(
        expected, abs=1e-13
    )


CUBIC_WITH_THE_RATE = "a -> aa : 1-p; a -> b : p; b -> bbc; c -> a"


@pytest.mark.parametrize(
    "rules",
    [
        "a -> ab : 1-p; a -> d : p; b -> bb : 1-p; b -> c : p;"
        " c -> cd : 1-p; c -> a : p; d -> da : 1-p; d -> b : p",
        CUBIC_WITH_THE_RATE,
        "a -> ab : p; a -> a : 1-p; b -> bc; c -> cd; d -> da",
        "a -> ab : 1-p; a -> c : p; b -> bc : 1-p; b -> c : p; c -> ca : 1-p; c -> a : p",
    ],
    ids=["cubic", "cubic with the rate", "fourth roots", "quadratic"],
)
def test_formulas_with_complex_eigenvalues_give_numbers(rules):
    system = parse(f"axiom: a; let p; {rules}")
    formulas = exact.exponents(system)
    for value in (0.1, sp.Rational(1, 2), 0.83):
        numbers = exact.exponents(system.with_parameters(p=float(value)))
        assert float(formulas.c.subs(p, value)) == pytest.approx(numbers.c)
        assert bool(formulas.condition.subs(p, value)) == numbers.condition


@pytest.mark.parametrize(
    "rules", [CUBIC_WITH_THE_RATE, "a -> aaab : 1-p; a -> b : p; b -> c; c -> ac"]
)
def test_a_rate_that_solves_a_cubic_is_right_for_every_value(rules):
    system = parse(f"axiom: a; let p; {rules}")
    rate = exact.growth(system).rate
    for value in (0.05, 0.3, 0.5, 0.7, 0.95):
        expected = exact.exponents(system.with_parameters(p=value)).rate
        assert float(rate.subs(p, value)) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(20))
def test_groups_are_the_strongly_connected_components_that_scipy_finds(seed):
    arrows = np.random.default_rng(seed).random((12, 12)) < 0.13
    count, labels = connected_components(arrows, connection="strong")
    expected = sorted(np.flatnonzero(labels == label).tolist() for label in range(count))
    graph = {node: np.flatnonzero(row).tolist() for node, row in enumerate(arrows)}
    assert _graphs.groups(graph) == expected
