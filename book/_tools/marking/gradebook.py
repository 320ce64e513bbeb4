"""The table of marks, which the job and the teacher both write in.

It has a row for each student and week. The teacher's columns, and any that they add, are kept when
the job runs again. So are the rows of students who have left the class.
"""

import re
from pathlib import Path
from typing import NamedTuple

from book._tools.course.homework import homeworks
from book._tools.course.spreadsheet import Row, Table, read_table, write_table
from book._tools.marking.verdict import Verdict
from lsys.errors import InputError

COLUMNS = [
    "name",
    "id",
    "week",
    "status",
    "numbers",
    "numbers by hand",
    "words",
    "comment",
    "total",
    "out of",
    "missed",
    "notes",
    "seed",
]
_TEACHERS = ["numbers by hand", "words", "comment"]


class Marks(NamedTuple):
    """One student's points for one week. None is a mark that nobody has given yet."""

    numbers: float | None
    numbers_out_of: float
    #: Whether the teacher has set the points for the numbers.
    is_by_hand: bool
    words: float | None
    words_out_of: float
    comment: str
    #: What stood in the column "numbers" before, if that was some other number.
    replaced: str

    @property
    def total(self) -> float | None:
        if self.numbers is None or self.words is None:
            return None
        return self.numbers + self.words

    @property
    def out_of(self) -> float:
        return self.numbers_out_of + self.words_out_of


def _as_points(text: str) -> float | None:
    """Read a number with a decimal point or a decimal comma; None if it is no number."""
    is_number = re.fullmatch(r"[0-9]+|[0-9]*[.,][0-9]+", text)
    return float(text.replace(",", ".")) if is_number else None


class Gradebook:
    def __init__(self, path: Path) -> None:
        self.path = path
        table = Table(COLUMNS, {})
        if path.exists():
            table = read_table(path, ["seed", "week", *_TEACHERS])
        self._columns = COLUMNS + [column for column in table.columns if column not in COLUMNS]
        self._delimiter = table.delimiter
        self._above = table.above
        self._rows: dict[tuple[int, int], Row] = {}
        self._lines: dict[tuple[int, int], int] = {}
        for line, row in table.rows.items():
            place = (self._whole_number(row, "week", line), self._whole_number(row, "seed", line))
            if place in self._rows:
                raise InputError(
                    f"{path}, line {line}: this student and week are also on line "
                    f"{self._lines[place]}; remove one"
                )
            self._rows[place], self._lines[place] = row, line

    @property
    def seeds(self) -> set[int]:
        return {seed for _, seed in self._rows}

    def _whole_number(self, row: Row, column: str, line: int) -> int:
        match = re.fullmatch(r"([0-9]{1,12})(?:[.,]0+)?", row[column])
        if match is None:
            raise InputError(
                f"{self.path}, line {line}: the {column} is {row[column]!r}, so this is no "
                f"student's row; put the {column} back, or remove the row"
            )
        return int(match[1])

    def enter(self, week: int, verdict: Verdict) -> Marks:
        """Renew a student's row, and return their marks, with what the teacher has typed in."""
        entry = verdict.entry
        place = (week, entry.seed)
        row = self._rows.setdefault(place, dict.fromkeys(self._columns, ""))
        numbers_out_of = sum(expected.points for expected in entry.papers[week].key)
        words_out_of = homeworks()[week].points_for_words
        by_hand = self._typed_points(place, "numbers by hand", numbers_out_of)
        is_unchanged = _as_points(row.get("numbers", "")) == verdict.points
        marks = Marks(
            numbers=verdict.points if by_hand is None else by_hand,
            numbers_out_of=numbers_out_of,
            is_by_hand=by_hand is not None,
            words=self._typed_points(place, "words", words_out_of),
            words_out_of=words_out_of,
            comment=row["comment"],
            replaced="" if is_unchanged else row.get("numbers", ""),
        )
        missed = [each.expected.name for each in verdict.judged if each.status != "right"]
        row |= {
            "name": entry.student.name,
            "id": entry.student.identifier,
            "week": str(week),
            "status": str(verdict.status),
            "numbers": self._written(verdict.points),
            "total": self._written(marks.total),
            "out of": self._written(marks.out_of),
            "missed": "" if verdict.points is None else " ".join(missed),
            "notes": "; ".join(verdict.notes),
            "seed": str(entry.seed),
        }
        return marks

    def _typed_points(self, place: tuple[int, int], column: str, most: float) -> float | None:
        """Read the points that the teacher has typed, or refuse them."""
        text = self._rows[place][column]
        if not text:
            return None
        number = _as_points(text)
        if number is not None and number <= most:
            return number
        raise InputError(
            f"{self.path}, line {self._lines[place]}: the column {column!r} has {text!r}; "
            f"type a number from 0 to {most:g}, or leave it empty"
        )

    def _written(self, number: float | None) -> str:
        """Write a number. A spreadsheet that saves with semicolons expects decimal commas."""
        text = "" if number is None else f"{number:g}"
        return text.replace(".", ",") if self._delimiter == ";" else text

    def save(self) -> None:
        """Write the rows week by week, and within a week in the order that they had."""
        places = sorted(self._rows, key=lambda place: place[0])
        rows = [self._rows[place] for place in places]
        write_table(self.path, self._columns, rows, self._delimiter, self._above)
