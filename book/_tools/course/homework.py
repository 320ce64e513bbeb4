"""One week's homework: its rubric, the numbers that it draws, and its answers.

The notebook ``teaching/homework-N.ipynb`` is the only source. Tags say what each cell is:

given
    Draws the numbers from the seed, and prints them as lines ``name = value``.
rubric
    Two tables: the named answers, with their points and tolerances; and the points for words.
working, answer, sheet
    Where the student computes, where the answers are named, and where they are printed.
question, words
    What is to be explained, and the cell for that.
key
    A solution that computes each answer under its name, and prints a line that sums them up.
advice, model
    A table of what to look at if an answer is wrong, and a model of the answer in words.
"""

import contextlib
import io
import os
import re
from functools import cache
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from nbformat import NotebookNode

from book._tools import BOOK
from book._tools.course.judging import Expected, assignments
from book._tools.notebooks.stored import read, tags
from lsys.errors import InputError

#: The page that tells students how to hand in.
INSTRUCTIONS = BOOK / "teaching" / "homework.ipynb"
#: A student's own numbers, by name.
Given = dict[str, Any]

_ANSWER_ROW = re.compile(r"(?m)^\| *`(?P<name>\w+)` *\| *(?P<points>[\d.]+) *\|(?P<rule>.*)\|$")
_WORDS_ROW = re.compile(r"(?m)^\|(?P<criterion>[^`|]+)\| *(?P<points>[\d.]+) *\|$")
_ADVICE_ROW = re.compile(r"(?m)^\| *`(?P<name>\w+)` *\|(?P<advice>.*)\|$")
#: Lets 0.717 be within 0.001 of 0.716, whatever the rounding of floats.
_SLACK = 1e-12


class Paper(NamedTuple):
    """One student's version of one homework."""

    given: Given
    key: list[Expected]
    #: The numbers and the answers in one line, for the teacher.
    summary: str


class Homework:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.number = int(path.stem.removeprefix("homework-"))
        self.cells = read(path).cells

    def cell(self, tag: str) -> NotebookNode:
        found = [cell for cell in self.cells if tag in tags(cell)]
        if len(found) != 1:
            raise InputError(f"{self.path} needs one cell with the tag {tag}, and has {len(found)}")
        return found[0]

    @property
    def title(self) -> str:
        return self.cells[0].source.splitlines()[0].removeprefix("# ")

    @property
    def question(self) -> str:
        """What the student is to explain in words."""
        return self.cell("question").source.partition("\n")[2].strip()

    @property
    def model(self) -> str:
        """An answer in words that earns all the points."""
        return self.cell("model").source.removeprefix("**In words.**").strip()

    @property
    def criteria(self) -> dict[str, float]:
        """What earns the points for words."""
        rows = _WORDS_ROW.finditer(self.cell("rubric").source)
        return {row["criterion"].strip(): float(row["points"]) for row in rows}

    @property
    def points_for_words(self) -> float:
        return sum(self.criteria.values())

    @property
    def advice(self) -> dict[str, str]:
        """For each answer, what to look at if it is wrong."""
        rows = _ADVICE_ROW.finditer(self.cell("advice").source)
        return {row["name"]: row["advice"].strip() for row in rows}

    def draw(self, seed: int) -> Given:
        """Return the numbers that a seed gives."""
        printed = self._run(self.cell("given").source, seed, {})
        return dict(assignments(printed))

    def solve(self, given: Given, seed: int) -> Paper:
        """Run the book's solution on a student's numbers. The seed is for any simulation in it."""
        variables = dict(given)
        printed = self._run(self.cell("key").source, seed, variables)
        rows = _ANSWER_ROW.finditer(self.cell("rubric").source)
        key = [self._expected(row, variables) for row in rows]
        return Paper(given, key, printed.partition("\n")[0])

    def _run(self, code: str, seed: int, variables: dict[str, Any]) -> str:
        """Run the imports and then `code`, which are the book's own. Return what was printed."""
        imports = next(cell.source for cell in self.cells if cell.cell_type == "code")
        with (
            mock.patch.dict(os.environ, LSYS_SEED=str(seed)),
            contextlib.redirect_stdout(io.StringIO()) as printed,
        ):
            exec(f"{imports}\n{code}", variables)
        return printed.getvalue()

    def _expected(self, row: re.Match[str], variables: dict[str, Any]) -> Expected:
        """Turn a row of the rubric into an answer of the key."""
        name, points, rule = row["name"], float(row["points"]), row["rule"].strip()
        if name not in variables:
            raise InputError(
                f"{self.path}: the rubric has {name}, but the solution does not set it"
            )
        value = variables[name]
        if isinstance(value, str):
            return Expected(name, points, value)
        value = int(value) if isinstance(value, Integral) else float(value)

        if rule == "exactly":
            return Expected(name, points, value, (value, value))
        if match := re.fullmatch(r"within a factor of ([\d.]+)", rule):
            factor = float(match[1])
            least, greatest = sorted([value / factor, value * factor])
            return Expected(name, points, value, (least, greatest))
        if match := re.fullmatch(r"within ([\d.]+) standard errors", rule):
            margin = float(match[1]) * float(variables[f"{name}_error"])
        elif match := re.fullmatch(r"within ([\d.]+)", rule):
            margin = float(match[1]) + _SLACK
        else:
            raise InputError(
                f"{self.path}: the rubric says {rule!r} for {name}; write 'exactly', "
                "'within 0.01', 'within 4 standard errors' or 'within a factor of 2'"
            )
        return Expected(name, points, value, (value - margin, value + margin))


@cache
def homeworks() -> dict[int, Homework]:
    """Return each week's homework, by its number."""
    found = [Homework(path) for path in sorted(INSTRUCTIONS.parent.glob("homework-*.ipynb"))]
    return {homework.number: homework for homework in found}


def as_code(given: Given) -> str:
    return "\n".join(f"{name} = {value!r}" for name, value in given.items())
