"""The choice of a walk, and plain twins for what only the slower walks can do."""

import cmath
import dataclasses
import inspect
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lsys
from lsys.errors import InputError, LimitError
from lsys.turtle import _trace, _walks, trace
from lsys.turtle._orders import BASIC_COMMANDS, read_orders
from lsys.turtle._settings import DIALECTS, Settings
from lsys.turtle._walks import FAST, FRACTINT, GENERAL, choose_walk

SETTINGS = {field.name: field.default for field in dataclasses.fields(Settings)}


@dataclasses.dataclass
class WithWind(Settings):
    """Settings with a field that no walk has been taught."""

    wind: float = 0


def chosen(word, settings):
    word = lsys.Word(word) if isinstance(word, str) else word
    return choose_walk(read_orders(word, settings), settings)


@pytest.mark.parametrize(
    ("word", "settings", "walk"),
    [
        ("F[+F]f|-X", Settings(22.5, heading=1, clockwise=True, step=2, taper=0.1), FAST),
        (lsys.Word("F+F", alphabet="F+&!"), Settings(), FAST),
        ("F&F", Settings(move="&"), FAST),
        ("F+F", Settings(31.4159), GENERAL),
        ("F+F", Settings(dimensions=3), GENERAL),
        ("F&F", Settings(dimensions=2), GENERAL),
        ("F!F", Settings(), GENERAL),
        (lsys.derive(lsys.System("F(2)"), 0), Settings(), GENERAL),
        ("F+F", Settings(dialect="fractint"), FRACTINT),
    ],
)
def test_the_walk_that_is_chosen(word, settings, walk):
    assert chosen(word, settings) is walk


def test_every_argument_of_trace_is_a_setting_with_the_same_default():
    _, *arguments = inspect.signature(trace).parameters.values()
    assert {argument.name: argument.default for argument in arguments} == SETTINGS


def test_trace_hands_on_every_setting(monkeypatch):
    handed = {}
    monkeypatch.setattr(_trace, "Settings", lambda **given: handed.update(given) or Settings())
    distinct = {name: object() for name in SETTINGS}
    trace("F", **distinct)
    assert handed == distinct


def test_the_general_walk_knows_every_setting():
    assert GENERAL.settings == set(SETTINGS)


@pytest.mark.parametrize(("dialect", "walk"), [("standard", GENERAL), ("fractint", FRACTINT)])
def test_every_command_of_a_dialect_has_a_walk(dialect, walk):
    factor = 2 if "length_factor" in walk.settings else None
    commands = Settings(dialect=dialect, length_factor=factor).meanings(()).values()
    assert set(commands) - BASIC_COMMANDS == walk.extras


def test_a_new_setting_passes_over_the_fast_walk(monkeypatch):
    taught = GENERAL._replace(settings=GENERAL.settings | {"wind"})
    monkeypatch.setattr(_walks, "GENERAL", taught)
    assert chosen("F+F", WithWind(wind=1)) is taught
    assert chosen("F+F", WithWind()) is FAST


def test_a_new_command_passes_over_the_fast_walk(monkeypatch):
    taught = GENERAL._replace(extras=GENERAL.extras | {99})
    monkeypatch.setattr(_walks, "GENERAL", taught)
    monkeypatch.setitem(DIALECTS["standard"].commands, "~", 99)
    assert chosen("F~F", Settings()) is taught
    assert chosen("F+F", Settings()) is FAST


@pytest.mark.parametrize("dialect", DIALECTS)
def test_what_no_walk_knows_is_refused(monkeypatch, dialect):
    with pytest.raises(InputError, match="cannot obey wind"):
        chosen("F+F", WithWind(dialect=dialect, wind=1))
    monkeypatch.setitem(DIALECTS[dialect].commands, "~", 99)
    with pytest.raises(InputError, match="cannot obey ~"):
        trace("F~F", dialect=dialect)


def test_symbols_are_looked_up_whole():
    word = lsys.Word.from_codes([1, 2, 2, 3, 0], ["F", "FG", "Flower", "+-"])
    assert trace(word).segments.tolist() == [[[0, 0], [0, 1]]]
    for draw, segments in [("F G", 1), ("Flower", 2), ("F Flower", 3), (["FG", "Flower"], 3)]:
        assert len(trace(word, draw=draw)) == segments


def test_a_deep_stack_is_refused_in_levels():
    with lsys.limits.override(segments=2), pytest.raises(LimitError, match="3 levels"):
        trace("[[[F]]]")


def plain_fractint(modules, turns_in_circle):
    """Keep the turtle in a dictionary, and its position and headings as complex numbers."""
    turn = cmath.rect(1, 2 * math.pi / turns_in_circle)
    turtle = {"at": 0j, "first": 1, "free": 1, "step": 1, "sense": 1, "color": 0}
    stack, drawn = [], []
    for symbol, number in modules:
        sign = turtle["sense"] if symbol in "+\\" else -turtle["sense"]
        if symbol in "FGDM":
            start = turtle["at"]
            turtle["at"] += turtle["step"] * turtle["first" if symbol in "FG" else "free"]
            if symbol in "FD":
                drawn.append((start, turtle["at"], len(stack), turtle["color"]))
        elif symbol in "+-":
            turtle["first"] *= turn**sign
        elif symbol in "\\/":
            turtle["free"] *= cmath.rect(1, math.radians(sign * number))
        elif symbol == "|":
            turtle["first"] *= turn ** -(turns_in_circle // 2)
        elif symbol == "!":
            turtle["sense"] *= -1
        elif symbol == "@":
            turtle["step"] *= number
        elif symbol == "C":
            turtle["color"] = number
        elif symbol in "<>":
            turtle["color"] += number if symbol == "<" else -number
        elif symbol == "[":
            stack.append(dict(turtle))
        elif symbol == "]":
            turtle = stack.pop()
    return drawn, turtle


@given(
    st.lists(st.tuples(st.sampled_from("FGDM+-\\/|!@C<>[]"), st.sampled_from([0.5, 1, 3]))),
    st.integers(3, 12),
)
def test_fractints_walk_matches_the_plain_twin(both_ways, middle, turns_in_circle):
    # No ] may lack its [, but branches may be left open.
    opening = [("[", 1)] * sum(symbol == "]" for symbol, _ in middle)
    modules = [("C", 1), *opening, *middle, ("F", 1), ("D", 1)]
    word = lsys.Word("".join(symbol for symbol, _ in modules))
    numbers = np.array([[number] for _, number in modules], dtype=float)
    word = lsys.Word._trusted(word.alphabet, np.asarray(word), numbers)

    drawing = trace(word, 360 / turns_in_circle, dialect="fractint")
    drawn, turtle = plain_fractint(modules, turns_in_circle)
    starts, ends, depths, colors = zip(*drawn, strict=True)
    assert np.allclose(drawing.segments @ [1, 1j], np.transpose([starts, ends]))
    assert (tuple(drawing.depth), tuple(drawing.color)) == (depths, colors)
    assert drawing.position @ [1, 1j] == pytest.approx(turtle["at"])
    assert drawing.heading @ [1, 1j] == pytest.approx(turtle["first"])


@pytest.mark.parametrize("turns_in_circle", [3, 5, 8, 9])
@pytest.mark.parametrize("clockwise", [False, True])
def test_fractint_turns_round_by_minus_signs_even_in_a_mirror(turns_in_circle, clockwise):
    def path(word):
        return trace(word, 360 / turns_in_circle, dialect="fractint", clockwise=clockwise).segments

    half = turns_in_circle // 2
    assert np.allclose(path("F[+F|F]G|F"), path("F[+F|F]G|F".replace("|", "-" * half)))
    assert np.allclose(path("F+G!+F|F"), path("F+G!+F|F".replace("|", "+" * half)))


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        *((name, {}) for name in ("fern", "islands", "elm", "flax", "willow")),
        ("fern", {"dialect": "fractint"}),
    ],
)
def test_stand_ins_and_machine_code_agree_to_the_last_bit(monkeypatch, name, settings):
    monkeypatch.setattr("lsys.turtle._kernels._BATCH", 100)
    monkeypatch.setattr("lsys.turtle._raster_kernels._BATCH", 100)
    results = []
    for budget in (math.inf, 0):
        monkeypatch.setattr("lsys._core.jit.interpreted_budget", budget)
        drawing = lsys.draw(lsys.catalog.load(name), rng=0, **settings)
        ink = lsys.turtle.rasterize(drawing.project(30, 15).segments, 300).ink
        results.append({**vars(drawing), "polygons": vars(drawing.polygons), "ink": ink})
    np.testing.assert_equal(*results)


def test_branches_too_deep_for_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr("lsys._core.memory._ALLOWANCE", 10**4)
    assert len(lsys.turtle.trace("[&" * 10 + "F" + "]" * 10, 30)) == 1
    with pytest.raises(lsys.errors.LimitError, match="branches this deep"):
        lsys.turtle.trace("[&" * 100 + "F" + "]" * 100, 30)


@pytest.mark.parametrize("seed", range(24))
def test_the_general_walk_and_its_stand_in_agree_on_any_word(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    text = "F"
    for _ in range(120):  # put a piece in at a random place, so that all pairs stay balanced
        piece = rng.choice([*"FFf+-&^/\\|$!'<>.X", "[]", "[]", "{}"])
        place = rng.integers(len(text) + 1)
        text = text[:place] + piece + text[place:]
    word = lsys.Word(text)
    if seed % 4:
        numbers = rng.choice([np.nan, np.nan, 90, -1.5, -1e-20, 0.3, -7], (len(word), 1))
        word = lsys.Word._trusted(word.alphabet, np.asarray(word), numbers)
    settings = {"clockwise": seed % 2 == 0, "length_factor": 1.1, "step": 0.7}
    settings |= {"tropism": (0.3, -1, 0.2)} if seed % 3 else {"dimensions": 2}

    monkeypatch.setattr("lsys.turtle._python_kernels._BATCH", 17)
    results = []
    for budget in (math.inf, 0):
        monkeypatch.setattr("lsys._core.jit.interpreted_budget", budget)
        drawing = trace(word, 25.7, **settings)
        results.append({**vars(drawing), "polygons": vars(drawing.polygons)})
    np.testing.assert_equal(*results)
