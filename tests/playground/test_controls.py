"""The controls of an L-system change their own number in its text, and nothing else."""

import pytest

import lsys
from book._playground.engine.answer import answer


def pieces_of(text):
    return next(answer("system", {"rules": text}))["pieces"]


def controls_of(text):
    return {piece["name"]: piece for piece in pieces_of(text) if isinstance(piece, dict)}


def with_values(text, values):
    """Join the pieces as the page does."""

    def spelled(piece):
        if isinstance(piece, str):
            return piece
        return piece["prefix"] + values[piece["name"]] if piece["name"] in values else piece["text"]

    return "".join(map(spelled, pieces_of(text)))


@pytest.mark.parametrize("entry", lsys.catalog.entries(), ids=lambda entry: entry.name)
def test_each_control_of_a_preset_does_what_the_library_would(entry):
    system = lsys.parse(entry.text)
    assert with_values(entry.text, {}) == entry.text
    expected = {"steps": system.replace(steps=1)}
    if system.steps:  # the others are words, and no drawings
        expected["angle"] = system.replace(angle=1)
    expected |= {f"let {name}": system.with_parameters(**{name: 1}) for name in system.parameters}
    assert controls_of(entry.text).keys() == expected.keys()
    for name, changed in expected.items():
        text = with_values(entry.text, {name: "1"})
        assert lsys.parse(text) == changed
        assert text.count("#") == entry.text.count("#")


def test_missing_values_are_added_in_the_right_order():
    values = {"steps": "3", "angle": "60", "let p": "0.5"}
    assert with_values("axiom: F; let p\nF -> FF", values) == (
        "axiom: F; let p = 0.5\nsteps: 3\nangle: 60\nF -> FF"
    )


@pytest.mark.parametrize("value", [0, 1e-7, 0.03, 0.72, 1, -1, -0.004, 3, 25, 137.5, 1e12])
def test_a_slider_has_room_on_both_sides_of_its_value(value):
    low, high, step = controls_of(f"axiom: F; let x = {value}")["let x"]["scale"]
    assert low < value < high
    assert 10 <= (high - low) / step <= 2000


def test_a_probability_slides_from_0_to_1_even_by_way_of_another_parameter():
    found = controls_of("axiom: a; let p = 0; let q = p; let r = 0; a -> b : q; a -> a : 1 - q")
    assert [found[f"let {name}"]["scale"][:2] for name in "pqr"] == [(0, 1), (0, 1), (-10, 10)]
    assert found["let q"]["remark"] == "It is p, until you change it here."


def test_a_control_says_if_it_can_do_nothing():
    assert controls_of("axiom: F+F")["angle"]["remark"] == ""
    assert controls_of("axiom: F+(30)F")["angle"]["remark"] == "No turn in these rules uses it."
    assert controls_of("axiom: F; let p = 1 /* and */ + 2")["let p"]["prefix"] is None


def test_rules_without_steps_get_as_many_as_are_quick():
    assert controls_of("axiom: a; a -> ab")["steps"]["value"] == 10
    assert controls_of("axiom: F; F -> FFFFFFFFFF")["steps"]["value"] == 3
