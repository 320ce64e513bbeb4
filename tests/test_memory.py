"""What a limit admits fits the memory that it promises. The promise is scaled down for these tests."""

import re
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import lsys
from lsys import automata, exact, limits, parse
from lsys._core import memory
from lsys.errors import LimitError

COIN = [[[1, 0], [0.5, 0.5]], [[0.5, 0.5], [0, 1]]]
LONG_CHANCE = Fraction(1, 7**40)


def peak_of(call):
    call()  # so that what loads or compiles is not counted
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def with_links(steps):
    return lsys.derive(parse("axiom: a; a < a > [b]c -> b; a -> aa"), steps)


def as_text(steps):
    return str(lsys.derive(parse("axiom: a(1); a(x) -> a(-x/3e9)a(x/7e9)"), steps))


def long_row(size):
    return automata.Probabilistic(COIN, [-1, 0]).sample(np.ones(2**size, "u1"), 1, history=False)


def thin_grid(size):
    return automata.Probabilistic(COIN, [(-3, 0), (0, 0)]).sample(np.ones((1, 2**size), "u1"), 1)


def many_states(states):
    law = [Fraction(1, states)] * states
    return automata.Probabilistic.from_function(lambda *_: law, states, [-1, 0, 1])


def long_fractions(size):
    return exact.distribution(
        lsys.System("a" * size, {"a": {"a": LONG_CHANCE, "b": 1 - LONG_CHANCE}}), 1
    )


def large_rectangles(size):
    return lsys.ArraySystem(
        "a" * size + "c" * 300, {(None, "a"): {"a": 0.5, "b": 0.5}}
    ).distribution(1)


def many_laws(steps):
    both = automata.Probabilistic([[[1, 0], [0.5, 0.5]], [[0.3, 0.7], [0.1, 0.9]]], [-1, 0])
    return both.product_formula([1, 0] * 20, steps)


def long_rules(size):
    rng, letters = np.random.default_rng(0), list("abcdefgh")
    rules = {
        letter: {"".join(rng.choice(letters, size)): Fraction(1, 3) for _ in range(3)}
        for letter in letters
    }
    return exact.pair_transitions(lsys.System("a", rules))


@pytest.mark.parametrize(
    ("request_", "limit", "allowance", "fits"),
    [
        (with_links, "symbols", 3 * 10**7, 21),
        (as_text, "symbols", 5 * 10**7, 19),
        (long_row, "cells", 10**7, 21),
        (thin_grid, "cells", 7 * 10**6, 14),
        (many_states, "words", 10**6, 9),
        (long_fractions, "words", 10**6, 10),
        (large_rectangles, "words", 10**6, 10),
        (many_laws, "digits", 10**5, 10),
        (long_rules, "cells", 10**6, 30),
    ],
)
def test_a_request_is_refused_near_its_allowance(monkeypatch, request_, limit, allowance, fits):
    monkeypatch.setattr("lsys._core.jit.interpreted_budget", 0)
    monkeypatch.setattr(memory, "_ALLOWANCE", allowance)
    assert allowance / 3 < peak_of(lambda: request_(fits)) < 1.5 * allowance
    with pytest.raises(LimitError, match=rf"bytes of memory.* or raise lsys\.limits\.{limit}$"):
        request_(fits + 1)
    with limits.override(**{limit: 4 * getattr(limits, limit)}):
        request_(fits + 1)


def test_the_steps_that_a_refusal_names_do_fit(monkeypatch):
    monkeypatch.setattr(memory, "_ALLOWANCE", 10_000)
    with pytest.raises(LimitError, match="neighbours") as refusal:
        with_links(15)
    steps = int(re.search(r"(\d+) steps would fit", str(refusal.value))[1])
    assert len(with_links(steps)) == 2**steps
    with pytest.raises(LimitError):
        with_links(steps + 1)


def test_a_lower_limit_allows_no_less_memory():
    with limits.override(symbols=1000):
        assert memory.allowance("symbols") == 7_500_000_000


def test_the_correlation_of_a_finite_word_takes_a_few_hundred_bytes_for_a_lag():
    system = lsys.catalog.load("thue-morse")
    assert peak_of(lambda: exact.correlation(system, 20_000, steps=16)) < 20_000 * 400


def test_counting_the_particles_of_a_run_takes_no_more_than_its_result():
    states = np.full((4, 500, 500), 0b0001_0111, dtype=np.uint8)
    assert peak_of(lambda: automata.LatticeGas.counts(states)) < 2.5 * states.size


def test_a_row_given_as_text_takes_a_few_bytes_for_a_cell():
    row = "01" * 10**5
    assert peak_of(lambda: automata.elementary(30, row, 0)) < 4 * len(row)
