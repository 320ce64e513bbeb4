"""Read a notebook that came back, as data. Its code is searched as text, and never run."""

import json
import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from book._tools.course.homework import Given
from book._tools.course.judging import assignments
from lsys._core import files
from lsys.errors import InputError

# These are searched for in the JSON as it stands, so that they are found in a damaged file too.
_SEED = re.compile(r"LSYS_SEED\W+(\d{9})")
_WEEK = re.compile(r"(?:answer_sheet\(\W{1,3}homework|Answers to homework|# Homework) (\d)\b")


@dataclass(frozen=True)
class Cell:
    kind: str
    source: str
    #: The number beside a code cell, which counts the cells that the kernel had run. 0 if unrun.
    run: int
    #: All the plain text of its outputs.
    printed: str
    #: The name of the error at which it stopped, if it did.
    error: str
    has_picture: bool


@dataclass(frozen=True)
class Sheet:
    """The answers that a notebook has printed."""

    answers: dict[str, Any]
    run: int


@dataclass
class Returned:
    """A file, read as far as it can be. If it is no whole notebook, it has no cells."""

    name: str
    is_whole: bool = False
    cells: list[Cell] = field(default_factory=list)
    #: The homework that it is, and the seed that it was handed out with, if it says.
    week: int | None = None
    seed: int | None = None

    @property
    def code(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.kind == "code"]

    @property
    def is_damaged(self) -> bool:
        """Tell whether this was meant to be a notebook, but is not a whole one."""
        return not self.is_whole and self.name.casefold().endswith(".ipynb")

    @cached_property
    def assignments(self) -> list[tuple[str, Any]]:
        """Each ``name = value`` in the code, from top to bottom."""
        return [pair for cell in self.code for pair in assignments(cell.source)]

    def has_numbers(self, given: Given) -> bool:
        return all(pair in self.assignments for pair in given.items())

    @cached_property
    def sheet(self) -> Sheet | None:
        """The sheet of answers. If several were printed, it is the one that was printed last."""
        heading = f"Answers to homework {self.week}\n"
        cells = [cell for cell in self.code if heading in cell.printed]
        if not cells:
            return None
        last = max(reversed(cells), key=lambda cell: cell.run)
        # Something else may be printed below the sheet, so a name's first line counts.
        lines = assignments(last.printed.rpartition(heading)[2])
        return Sheet(dict(reversed(lines)), last.run)


def read_returned(name: str, data: bytes) -> Returned:
    """Read any file at all. Its name need not end in .ipynb."""
    try:
        text = files.decode(data, name)
    except InputError:  # such as a PDF or a photograph
        return Returned(name)
    week, seed = _WEEK.search(text), _SEED.search(text)
    returned = Returned(
        name, week=int(week[1]) if week else None, seed=int(seed[1]) if seed else None
    )
    try:
        # This asks less than nbformat's schema does, which other editors often break a little.
        returned.cells = [_cell(cell) for cell in json.loads(text, strict=False)["cells"]]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return returned
    returned.is_whole = True
    return returned


def _cell(cell: dict[str, Any]) -> Cell:
    outputs = cell.get("outputs") or []
    texts = [each.get("text") or each.get("data", {}).get("text/plain", "") for each in outputs]
    errors = [str(each["ename"]) for each in outputs if "ename" in each]
    source = _joined(cell.get("source", ""))
    return Cell(
        kind=cell["cell_type"],
        source=source,
        run=int(cell.get("execution_count") or 0),
        printed="".join(map(_joined, texts)),
        error=errors[0] if errors else "",
        has_picture=bool(cell.get("attachments")) or "data:image/" in source,
    )


def _joined(text: str | list[str]) -> str:
    """A notebook may store a text whole, or as a list of its lines."""
    return "".join(text).replace("\r\n", "\n")
