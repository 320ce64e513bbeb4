import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lsys
from lsys.automata import _additive, _elementary, elementary, row_sums
from lsys.errors import InputError, LimitError


def plain_ring(rule, row, steps):
    rows = [np.array(row, dtype=int)]
    for _ in range(steps):
        x = rows[-1]
        rows.append((rule >> (4 * np.roll(x, 1) + 2 * x + np.roll(x, -1))) & 1)
    return np.array(rows)


def plain_line(rule, row, steps):
    """A ring so wide that its far side stays background. Returns the history and that side."""
    wide = plain_ring(rule, np.pad(row, steps + 1), steps)
    return wide[:, 1:-1], wide[:, :1]


def test_every_rule_matches_the_plain_twin(both_ways):
    row = np.random.default_rng(1).integers(0, 2, 67)
    for rule in range(256):
        assert np.array_equal(elementary(rule, row, 9), plain_ring(rule, row, 9))
        history, background = plain_line(rule, [1, 0, 1, 1], 35)
        assert np.array_equal(elementary(rule, "1011", 35, boundary="line"), history)
        sums = row_sums(rule, "1011", 35, boundary="line")
        assert np.array_equal(sums, (history != background).sum(axis=1))


@pytest.mark.parametrize("width", [1, 2, 3, 63, 64, 65, 127, 128, 129, 700])
@pytest.mark.parametrize("rule", [1, 30, 45, 110, 150, 255])
def test_a_ring_closes_at_any_width(both_ways, width, rule):
    row = np.random.default_rng(width).integers(0, 2, width)
    expected = plain_ring(rule, row, 20)
    assert np.array_equal(elementary(rule, row, 20), expected)
    assert np.array_equal(row_sums(rule, row, 20), expected.sum(axis=1))


@given(st.integers(0, 255), st.lists(st.booleans(), min_size=1, max_size=140), st.integers(0, 140))
def test_a_line_matches_the_plain_twin(both_ways, rule, row, steps):
    history, background = plain_line(rule, row, steps)
    assert np.array_equal(elementary(rule, row, steps, boundary="line"), history)
    assert np.array_equal(
        row_sums(rule, row, steps, boundary="line"), (history != background).sum(axis=1)
    )


@pytest.mark.parametrize("boundary", ["ring", "line"])
def test_a_run_cut_into_calls_is_the_same_run(both_ways, monkeypatch, boundary):
    whole = row_sums(45, "1101001", 100, boundary=boundary)
    history = elementary(45, "1101001", 100, boundary=boundary)
    monkeypatch.setattr(_elementary, "_WORDS_PER_CALL", 13)
    assert np.array_equal(row_sums(45, "1101001", 100, boundary=boundary), whole)
    assert np.array_equal(elementary(45, "1101001", 100, boundary=boundary), history)


ADDITIVE = [0, 60, 90, 102, 150, 170, 204, 240]
ADDITIVE += [255 - rule for rule in ADDITIVE]


@pytest.fixture
def recursion_from_the_start(monkeypatch):
    monkeypatch.setattr(_elementary, "_ALWAYS_SIMULATED", 0)
    monkeypatch.setattr(_elementary, "_FEWEST_BLOCKS", 0)


def test_just_the_additive_rules_and_their_complements_have_a_recursion():
    assert [rule for rule in range(256) if _elementary._as_additive(rule)] == sorted(ADDITIVE)


@pytest.mark.parametrize("shortest_block", [2, 32])
@given(
    st.sampled_from(ADDITIVE), st.lists(st.booleans(), min_size=1, max_size=70), st.integers(1, 300)
)
def test_the_recursion_matches_the_plain_twin(
    recursion_from_the_start, monkeypatch, shortest_block, rule, row, steps
):
    monkeypatch.setattr(_additive, "_SHORTEST_BLOCK", shortest_block)
    history, background = plain_line(rule, row, steps)
    sums = row_sums(rule, row, steps, boundary="line")
    assert sums.dtype == np.int64
    assert np.array_equal(sums, (history != background).sum(axis=1))


def test_a_ring_has_no_recursion(recursion_from_the_start):
    assert np.array_equal(
        row_sums(90, "00100", 99), plain_ring(90, [0, 0, 1, 0, 0], 99).sum(axis=1)
    )


@pytest.mark.parametrize("rule", [90, 150])
def test_the_runs_that_the_book_takes_as_evidence_are_simulated(monkeypatch, rule):
    row = np.random.default_rng(rule).integers(0, 2, 100)
    with monkeypatch.context() as patch:
        patch.delattr(_elementary, "_run")
        by_recursion = row_sums(rule, row, 2**17 + 1, boundary="line")
    monkeypatch.delattr(_additive, "sums")
    assert np.array_equal(row_sums(rule, row, 2**17, boundary="line"), by_recursion[:-1])


def test_rule_30_has_its_known_centre_column():
    column = elementary(30, [1], 15, boundary="line")[:, 15]
    assert "".join(map(str, column)) == "1101110011000101"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((256, [1], 1), "rule must be from 0 to 255, not 256"),
        ((30.5, [1], 1), "rule must be a whole number"),
        ((30, [1], -1), "steps must be at least 0"),
        ((30, [], 1), "one or more cells"),
        ((30, [[1, 0], [0, 1]], 1), r"shape \(2, 2\)"),
        ((30, [[1, 0], [1]], 1), "equally long"),
        ((30, [1, 2], 1), "cell 1 is 2"),
        ((30, [1, 0.5], 1), "cell 1 is 0.5"),
        ((30, "01x", 1), "cell 2 is 'x'"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        elementary(*arguments)


def test_an_unknown_boundary_is_refused():
    with pytest.raises(InputError, match="'ring', 'line'"):
        row_sums(30, [1], 1, boundary="torus")


@pytest.mark.parametrize(("boundary", "fits"), [("ring", 332), ("line", 21)])
def test_the_limit_names_the_most_steps_that_fit(boundary, fits):
    with lsys.limits.override(cells=1000):
        assert elementary(30, "010", fits, boundary=boundary).size <= 1000
        with pytest.raises(LimitError, match=f" {fits} steps would fit"):
            elementary(30, "010", fits + 1, boundary=boundary)
