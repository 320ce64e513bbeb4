import itertools
import math
import random

import numpy as np
import pytest

import lsys
from lsys.automata import _field, _growth_kernels, _numpy_kernels, encode, grow
from lsys.errors import InputError, LimitError

AROUND = {
    "hexagonal": [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)],
    "square": [(0, 1), (1, 0), (0, -1), (-1, 0)],
}
SCHEMES = ["last", "all", "same", "minimum"]
DIES = "320110132021010133031003122312101123103023"


def plain(table, iterations, lattice="hexagonal", seeds=None, scheme="last"):
    """Follow the description word for word: the surface is found afresh in every iteration."""
    cells = {(q, r): (color, 0) for q, r, color in seeds or [(0, 0, 1)]}
    values = {}

    def neighbours(cell):
        return [(cell[0] + q, cell[1] + r) for q, r in AROUND[lattice]]

    def rule_of(cell):
        near = tuple(cells.get(other, (0,))[0] for other in neighbours(cell))
        return min(near[i:] + near[:i] for i in range(len(near)))

    for iteration in range(1, iterations + 1):
        empty = dict.fromkeys(c for cell in cells for c in neighbours(cell) if c not in cells)
        surface = {cell: rule_of(cell) for cell in empty}
        scan = sorted(surface.values()) if scheme == "minimum" else reversed(surface.values())
        live = []
        for rule in scan:
            if rule not in values:
                values[rule] = table(rule)
            if values[rule]:
                live.append(rule)
                if scheme in ("last", "minimum"):
                    break
        if not live:
            return "dead", iteration - 1, cells, values
        if scheme == "same":
            live = [rule for rule in live if values[rule] == values[live[0]]]
        cells |= {c: (values[rule], iteration) for c, rule in surface.items() if rule in live}
    return "running", iterations, cells, values


def name(rule, colors):
    return rule if colors > 9 else int("".join(map(str, rule)))


def random_table(seed, colors, zeros=0.3):
    def table(rule):
        generator = random.Random(f"{seed} {rule}")
        return 0 if generator.random() < zeros else generator.randint(1, colors)

    return table


def rows(pattern):
    columns = (pattern.cells.tolist(), pattern.colors.tolist(), pattern.born.tolist())
    return [(tuple(cell), (color, born)) for cell, color, born in zip(*columns, strict=True)]


def compared(table, iterations, colors, **options):
    """Check encoding, and the decoding of its code, against the twin."""
    status, done, cells, values = plain(lambda r: table(name(r, colors)), iterations, **options)
    encoded = encode(table, iterations, colors=colors, **options)
    for pattern in encoded, grow(encoded.code, iterations, colors=colors, **options):
        assert rows(pattern) == list(cells.items())
        assert (pattern.status, pattern.iterations) == (status, done)
        assert list(pattern.rules.items()) == [(name(r, colors), v) for r, v in values.items()]
        assert pattern.code == ("," if colors > 9 else "").join(map(str, values.values()))
        assert pattern.digits_used == len(values)
    return encoded


@pytest.mark.parametrize("colors", [1, 3, 9, 10, 255])
@pytest.mark.parametrize("lattice", AROUND)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_growth_matches_the_plain_twin_in_birth_order(both_ways, scheme, lattice, colors):
    ring = [(q - 7, r + 2, 1 + i % colors) for i, (q, r) in enumerate(AROUND[lattice])]
    starts = [None, [(3, -1, colors), (0, 0, 1), (1, 0, colors)], ring]
    iterations, fired = {"all": 2, "same": 4}.get(scheme, 7), 0
    for number, seeds in enumerate(starts):
        table = random_table((number, scheme, lattice), colors)
        options = {"lattice": lattice, "seeds": seeds, "scheme": scheme}
        fired += compared(table, iterations, colors, **options).iterations
    assert fired >= iterations


@pytest.mark.parametrize("lattice", AROUND)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_longer_growth_matches_the_plain_twin(scheme, lattice):
    first = random_table(5, 4, zeros=0.4)
    options = {"lattice": lattice, "scheme": scheme}
    iterations = 10 if scheme == "all" else 22
    pattern = compared(lambda rule: 2 if rule < 3 else first(rule), iterations, 4, **options)
    assert pattern.status == "running"


def test_a_code_may_outgrow_the_first_table_of_rules():
    seeds = [(0, 0, 1), (1, 0, 2), (3, 1, 3)]
    pattern = compared(random_table(0, 200, zeros=0.05), 13, 200, seeds=seeds, scheme="all")
    assert pattern.digits_used > 256


@pytest.mark.parametrize("lattice", AROUND)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_arrays_that_start_too_small_change_nothing(both_ways, monkeypatch, scheme, lattice):
    monkeypatch.setattr("lsys.automata._growth._MARGIN", 2)
    monkeypatch.setattr("lsys.automata._growth._FIRST_SLOTS", 1)
    monkeypatch.setattr("lsys.automata._growth._FIRST_DIGITS", 1)
    table = random_table(1, 3, zeros=0)
    assert len(compared(table, 5, 3, lattice=lattice, scheme=scheme)) > 8


@pytest.mark.parametrize("scheme", SCHEMES)
def test_numpy_and_machine_code_can_take_turns(monkeypatch, scheme):
    advance, budgets = _growth_kernels.advance, itertools.cycle([math.inf, 0, 0])

    def in_turns(*arguments, work):
        monkeypatch.setattr("lsys._core.jit.interpreted_budget", next(budgets))
        return advance(*arguments, work=work)

    monkeypatch.setattr(_growth_kernels, "advance", in_turns)
    monkeypatch.setattr("lsys.automata._growth._WORK_PER_CALL", 0)  # one iteration at a time
    table = random_table(2, 3, zeros=0)
    iterations = 8 if scheme == "all" else 25
    assert compared(table, iterations, 3, scheme=scheme).iterations == iterations


def test_a_slow_pattern_stays_on_its_grid_until_it_nears_the_border(monkeypatch):
    whole = grow(DIES, 80)
    grids = []
    lay_grid = _field.Field._lay_grid
    monkeypatch.setattr("lsys.automata._growth._MARGIN", 8)
    monkeypatch.setattr(_field.Field, "_lay_grid", lambda *given: grids.append(lay_grid(*given)))
    assert rows(grow(DIES, 80)) == rows(whole)
    assert 1 < len(grids) < 80 // 8 // 2


def test_a_large_snowflake_is_the_automaton_of_exactly_one_neighbour(monkeypatch):
    """It outgrows the first grid, and the first 2^14 slots."""
    monkeypatch.setattr("lsys.automata._growth._MARGIN", 50)
    steps = 140
    born = np.full((2 * steps + 3,) * 2, -1)
    born[steps + 1, steps + 1] = 0
    for step in range(1, steps + 1):
        full = (born >= 0).view(np.uint8)
        near = sum(np.roll(full, move, (0, 1)) for move in AROUND["hexagonal"])
        born[(near == 1) & (born < 0)] = step
    pattern = grow("1", steps)
    assert len(pattern) == (born >= 0).sum() > 2**14
    assert (born[tuple((pattern.cells + steps + 1).T)] == pattern.born).all()
    assert rows(grow("1", 20)) == rows(pattern)[: (pattern.born <= 20).sum()]


@pytest.mark.parametrize(
    ("code", "iterations", "lattice", "counts"),
    [
        ("34", 2, "hexagonal", [1, 0, 6, 6]),
        ("306", 2, "hexagonal", [1, 0, 6, 0, 0, 6]),
        ("201", 61, "hexagonal", [181, 366]),
        ("264531", 91, "hexagonal", [2275, 2448, 2130, 2154, 1974, 2070]),
        ("652040430032650204605024105", 301, "hexagonal", [7, 3492, 318, 8316, 1962, 210]),
        (
            "620320321025334625304560131535016155452013256615334220026060562352452154661655-\n"
            "523511061644515160365425413323",
            1221,
            "hexagonal",
            [7501, 22992, 3534, 468, 2232, 6636],
        ),
        ("1", 61, "square", [4165]),
        ("4031021303030340", 151, "square", [1073, 316, 624, 1064]),
    ],
)
def test_known_codes_use_all_their_digits(code, iterations, lattice, counts):
    pattern = grow(code, iterations, lattice)
    assert (pattern.status, pattern.code) == ("running", code.replace("-\n", ""))
    assert np.bincount(pattern.colors)[1:].tolist() == counts
    assert rows(encode(pattern.rules, iterations, lattice)) == rows(pattern)


@pytest.mark.parametrize(
    ("code", "iterations", "expected"),
    [
        ("201", 0, ("running", 0, "", 1)),
        ("0", 5, ("dead", 0, "0", 1)),
        ("200", 1, ("running", 1, "2", 7)),
        ("2004", 2, ("dead", 1, "200", 7)),
        ("34", 2, ("running", 2, "34", 13)),
        ("34", 3, ("exhausted", 2, "34", 13)),
        ("20", 9, ("exhausted", 1, "20", 7)),
        ("120314", 3, ("running", 3, "1", 31)),
    ],
)
def test_a_pattern_is_running_dead_or_exhausted(both_ways, code, iterations, expected):
    pattern = grow(code, iterations)
    assert (pattern.status, pattern.iterations, pattern.code, len(pattern)) == expected


def test_late_ends():
    assert repr(grow(DIES, 500)) == "<Pattern: 643 cells, dead after 80 iterations, 42 digits used>"
    late = grow("20212020", 500)
    assert (late.status, late.iterations) == ("exhausted", 126)


def test_a_table_is_asked_once_for_each_rule():
    asked = []
    pattern = encode(lambda rule: asked.append(rule) or {1: 3, 3: 0, 33: 6}[rule], 2)
    assert (asked, pattern.code) == ([1, 3, 33], "306")


@pytest.mark.parametrize("lattice", AROUND)
def test_neighbours_are_one_apart_and_clockwise_from_the_top(lattice):
    x, y = grow("1", 1, lattice).centers[1:].T
    assert np.allclose(y + 1j * x, np.exp(2j * np.pi * np.arange(len(x)) / len(AROUND[lattice])))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"iterations": -1}, "iterations must be at least 0"),
        ({"iterations": 2.5}, "iterations must be a whole number"),
        ({"lattice": "cubic"}, "lattice must be one of"),
        ({"scheme": "first"}, "scheme must be one of"),
        ({"colors": 0}, "colors must be from 1 to 255"),
        ({"colors": 256}, "colors must be from 1 to 255"),
        ({"code": 201}, "as a string"),
        ({"code": "15", "lattice": "square"}, "only 4 colours"),
        ({"seeds": []}, "one or more seeds"),
        ({"seeds": [(0, 0, 1), (0, 0, 2)]}, "a place of its own"),
        ({"seeds": [(0, 0)]}, "triples"),
        ({"seeds": 3}, "triples"),
        ({"seeds": [(0.5, 0, 1)]}, "a coordinate"),
        ({"seeds": [(0, 0, 0)]}, "colour must be from 1 to 6"),
        ({"seeds": [(0, 0, 7)]}, "colour must be from 1 to 6"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        grow(**{"code": "1", "iterations": 3} | arguments)


@pytest.mark.parametrize(
    ("table", "message"),
    [({1: 3}, "no value for the rule 3"), ({1: 7}, "rule 1 must be from 0 to 6"), ("3", "mapping")],
)
def test_bad_tables_are_named(table, message):
    with pytest.raises(InputError, match=message):
        encode(table, 3)


def test_limits_stop_a_pattern_that_is_too_large():
    with pytest.raises(LimitError, match=r"a grid around this pattern needs about 10\^19 bytes"):
        grow("1", 1, seeds=[(0, 0, 1), (10**9, 10**9, 1)])
    with lsys.limits.override(generations=10), pytest.raises(LimitError, match="generations"):
        grow("1", 11)
    with lsys.limits.override(cells=10**6):
        assert len(grow("1", 61)) == 7063
        with pytest.raises(LimitError, match="each cell, needs 2,097,152 bytes"):
            grow("1", 200)


@pytest.mark.parametrize("dtype", [np.uint32, np.int64])
@pytest.mark.parametrize("size", [0, 9, 3000])
def test_distinct_neighborhoods_match_the_plain_twin(size, dtype):
    rng = np.random.default_rng(size)
    numbers = rng.integers(1, 40, size) + _numpy_kernels._BUCKETS * rng.integers(0, 5, size)
    expected = []
    for number in reversed(numbers.tolist()):
        if number not in expected:
            expected.append(number)
    assert _numpy_kernels._distinct_from_the_last(numbers.astype(dtype)) == expected
