"""The controls of an L-system: its steps, its angle, and a slider for each ``let``.

A control keeps no value of its own. It changes the rules' text, so that the editor, the address and
the downloaded file always agree. For that, the text is cut into *pieces*: plain text, and between
that the values, each as a `Control`. The page joins them again when one has changed.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple, TypedDict

import lsys
from lsys.grammar.interface import Resolved, line_of, place_of_value, resolved

#: The turtle's angle, if the rules name none.
_USUAL_ANGLE = 90
#: The symbols that turn, pitch or roll by it.
TURNS = frozenset("+-&^/\\")


class Scale(NamedTuple):
    """The two ends of a slider, and the distance between its stops."""

    low: float
    high: float
    step: float


class Control(TypedDict):
    name: str  # "steps", "angle", or "let p"
    value: float | None  # None for a parameter without a value
    scale: Scale | None  # None if it has no slider
    text: str  # what stands in the rules now: a number, a formula, or nothing
    prefix: str | None  # what must go before a new value; None if its place was not found
    remark: str


def pieces(text: str, system: lsys.System, steps: int, has_turtle: bool) -> list[str | Control]:
    """Cut up the `text` of a system around the values of its controls. Only a turtle has an angle."""
    found: list[str | Control] = []
    done = 0
    for start, control in sorted(_placed_controls(text, system, steps), key=_place_in_order):
        if control["name"] == "angle" and not has_turtle:
            continue
        found += [text[done:start], control]
        done = start + len(control["text"])
    return [*found, text[done:]]


def _place_in_order(placed: tuple[int, Control]) -> tuple[int, bool]:
    """A line that would be added comes after any value that would be added to the line before."""
    start, control = placed
    return start, "\n" in (control["prefix"] or "")


def _placed_controls(text: str, system: lsys.System, steps: int) -> Iterator[tuple[int, Control]]:
    """Yield each control, with the place in the text at which its value starts."""
    rules = resolved(system)
    wanted: dict[str, tuple[float | None, Scale | None]] = {"steps": (steps, None)}
    angle = system.turtle.get("angle", _USUAL_ANGLE)
    wanted["angle"] = angle, Scale(min(0, math.floor(angle)), max(180, math.ceil(angle)), 0.5)
    in_probabilities = _in_probabilities(rules)
    for name, exact in system.parameters.items():
        value = None if exact is None else rules.parameters.as_floats([name])[name]
        wanted[f"let {name}"] = value, _scale(value, name in in_probabilities)

    for name, (value, scale) in wanted.items():
        prefix: str | None
        if span := place_of_value(text, rules.spec, name):
            start, end = span
            prefix = " = " if start == end else ""
        elif name not in rules.spec.places and (axiom := line_of(text, rules.spec, "axiom")):
            start = end = axiom[1]  # the setting is missing, and would get a line under the axiom
            prefix = f"\n{name}: "
        else:
            start = end = len(text)
            prefix = None
        typed = text[start:end]
        remark = "Change this one in the rules." if prefix is None else _remark(name, typed, rules)
        control = Control(
            name=name, value=value, scale=scale, text=typed, prefix=prefix, remark=remark
        )
        yield start, control


def _remark(name: str, typed: str, rules: Resolved) -> str:
    """Say what the reader might otherwise wonder about."""
    if name == "angle" and not _uses_the_angle(rules):
        return "No turn in these rules uses it."
    follows_another = not set(re.findall(r"\w+", typed)).isdisjoint(rules.parameters.names)
    return f"It is {typed}, until you change it here." if follows_another else ""


def _uses_the_angle(rules: Resolved) -> bool:
    """Tell whether some turn has no angle of its own, as ``+(30)`` has."""
    words = [rules.axiom, *(rule.successor for rule in rules.spec.rules_of_both_kinds())]
    return any(module.symbol in TURNS and not module.arguments for word in words for module in word)


def _in_probabilities(rules: Resolved) -> set[str]:
    """Return the parameters that some probability depends on, also by way of other parameters."""
    chances = [rule.chance for rule in rules.spec.rules_of_both_kinds()] + list(rules.table_chances)
    names = [name for chance in chances for name in chance.names]
    for name in names:  # the list grows as we go
        if formula := rules.spec.parameters.get(name):
            names += [other for other in formula.names if other not in names]
    return set(names)


def _scale(value: float | None, is_probability: bool) -> Scale:
    """Choose a slider on which a parameter has room to move both ways."""
    if value is None or 0.01 <= value < 1 or (is_probability and value in (0, 1)):
        return Scale(0, 1, 0.005)
    high = _round_number_from(2 * abs(value)) if value else 10
    is_a_count = value == round(value) and 3 <= abs(value) <= 100
    step = high / (100 if high <= 10 else 1000)
    can_change_sign = value <= 0 or 1 <= value < 2
    return Scale(-high if can_change_sign else 0, high, 1 if is_a_count else step)


def _round_number_from(least: float) -> float:
    """Return the first of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least `least`."""
    least = min(max(least, 1e-300), 1e300)
    power = math.floor(math.log10(least))
    candidates = [float(f"{digits}e{power}") for digits in (1, 2, 5, 10)]
    return next(number for number in candidates if number >= least)
