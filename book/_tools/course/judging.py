"""Hold a sheet of answers against a student's key.

A *sheet* is the text that `lsys.course.answer_sheet` prints. This file needs only the standard
library, because a copy of it goes into a course for nbgrader. So both mark by the same rules.
"""

import ast
import re
import warnings
from dataclasses import dataclass
from typing import Any, Literal

_ASSIGNMENT = re.compile(r"^(?P<name>[A-Za-z_]\w*) *=(?!=) *(?P<value>.*)$", re.MULTILINE)
#: A longer line is no answer, and is not worth parsing.
_LONGEST_VALUE = 10_000

Status = Literal["right", "wrong", "not answered", "not understood"]


@dataclass(frozen=True)
class Formula:
    """The right side of an assignment that is no plain value, such as ``len(word)``."""

    text: str


@dataclass(frozen=True)
class Expected:
    """One answer in a student's key."""

    name: str
    points: float
    value: str | float
    #: The least and the greatest number that count as right. A text has none, and must be equal.
    bounds: tuple[float, float] | None = None


@dataclass(frozen=True)
class Judged:
    """What a student answered, beside what was expected."""

    expected: Expected
    answer: Any
    status: Status

    @property
    def points(self) -> float:
        return self.expected.points if self.status == "right" else 0


def assignments(text: str) -> list[tuple[str, Any]]:
    """Return the name and the value of each line ``name = value``. Nothing is run."""
    return [(line["name"], _literal(line["value"])) for line in _ASSIGNMENT.finditer(text)]


def _literal(text: str) -> Any:
    if len(text) > _LONGEST_VALUE:
        return Formula(text)
    try:
        with warnings.catch_warnings(action="ignore"):  # such as on a stray backslash
            return ast.literal_eval(text)
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
        return Formula(text.partition("  #")[0])


def judge(answers: dict[str, Any], key: list[Expected]) -> list[Judged]:
    """Judge each answer that the key expects."""
    judged = []
    for expected in key:
        answer = answers.get(expected.name)
        judged.append(Judged(expected, answer, _status(answer, expected)))
    return judged


def points(judged: list[Judged]) -> float:
    return sum(each.points for each in judged)


def _status(answer: Any, expected: Expected) -> Status:
    if answer is None or answer is Ellipsis or answer == "":
        return "not answered"
    if expected.bounds is None:
        text = _as_text(answer)
        if text is None:
            return "not understood"
        if isinstance(answer, int):  # a row of zeros, typed without quotation marks, has become 0
            text = text.zfill(len(str(expected.value)))
        return "right" if text.casefold() == str(expected.value).casefold() else "wrong"
    number = _as_number(answer)
    if number is None:
        return "not understood"
    least, greatest = expected.bounds
    return "right" if least <= number <= greatest else "wrong"


def _as_text(answer: Any) -> str | None:
    """Read a word or a row of cells. It may have spaces in it, or be a list of its symbols."""
    symbols = answer if isinstance(answer, list | tuple) else [answer]
    if not all(isinstance(symbol, str | int) for symbol in symbols):
        return None
    # The cells of a row may be True and False, which "d" writes as 1 and 0.
    text = "".join(symbol if isinstance(symbol, str) else f"{symbol:d}" for symbol in symbols)
    return "".join(text.split())


def _as_number(answer: Any) -> float | None:
    """Read a number. It may be between quotation marks, or alone in a list."""
    if isinstance(answer, list) and len(answer) == 1:
        (answer,) = answer
    if isinstance(answer, str):
        answer = _literal(answer.strip())
    is_number = isinstance(answer, int | float) and not isinstance(answer, bool)
    return answer if is_number else None


def expected_from(record: dict[str, Any]) -> Expected:
    """Make an answer of the key from its form in JSON."""
    bounds = record["bounds"]
    return Expected(record["name"], record["points"], record["value"], bounds and tuple(bounds))
