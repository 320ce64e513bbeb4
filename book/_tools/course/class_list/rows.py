"""Split the text of a class list into rows of cells, each of which knows its line."""

import csv
import re
from collections.abc import Iterable
from typing import NamedTuple

from book._tools.course.student import Student, words_in

#: A "#" and a space, the fence around pasted text, or the line that tells Excel the delimiter.
_COMMENT = re.compile(r"\s*(#\s|```|sep=.\s*$)")


class LineError(Exception):
    """A fault in one line. `read_roster` adds the name of the file."""

    def __init__(self, line: int, cause_and_remedy: str) -> None:
        super().__init__(cause_and_remedy)
        self.line = line


class Row(NamedTuple):
    line: int  # the first, counted from 1
    text: str  # as in the file; several lines, if a cell in quotation marks has line breaks
    cells: list[str]
    delimiter: str
    has_open_quote: bool = False

    @property
    def last_line(self) -> int:
        return self.line + self.text.count("\n")

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def is_empty(self) -> bool:
        """Whether it has no letter and no digit, like ";;;" or a rule of dashes."""
        return not words_in(self.text)

    @property
    def is_comment(self) -> bool:
        """Whether it begins as a comment does. In a table, "#1001" may yet be an id."""
        return self.cell(0).startswith("#") or bool(_COMMENT.match(self.text))

    def cell(self, column: int) -> str:
        """Return a cell, which is empty if the row ends before it."""
        return self.cells[column] if column < len(self.cells) else ""


class Entry(NamedTuple):
    """A student, and where in the list they were found."""

    row: Row
    student: Student
    #: Every id, login and address in the row, the best first, each with its column's heading.
    identifiers: list[tuple[str, str]]
    #: The heading of the column that gives the seed. It is empty if the name does.
    seed_column: str = ""


def tidy(cell: str) -> str:
    """Drop invisible characters, and make each run of white space one space."""
    return " ".join(re.sub("[\u200b\ufeff]", "", cell).split())


def split_rows(text: str, delimiter: str) -> list[Row]:
    """Return every row but the blank ones."""
    lines = text.split("\n")
    rows = []
    start = 0
    while start < len(lines):
        row = _row_at(start, lines, delimiter)
        if tidy(row.text):
            rows.append(row)
        start = row.last_line
    return rows


def _row_at(start: int, lines: list[str], delimiter: str) -> Row:
    """Read the row that begins at ``lines[start]``."""
    line = lines[start]
    try:
        cells, _ = _first_row([line], delimiter, strict=False)
    except csv.Error:
        raise LineError(start + 1, "this line is too long for a class list; remove it") from None
    ends_inside_quotes = bool(cells) and cells[-1].endswith("\n")
    row = Row(start + 1, line, [tidy(cell) for cell in cells], delimiter)
    if not ends_inside_quotes or _COMMENT.match(line):
        return row

    # Either a cell has a line break, or a stray mark is about to swallow the students after it.
    # A strict reader takes only the first: a cell that is closed, and that ends where it is closed.
    following = (lines[index] for index in range(start, len(lines)))
    try:
        cells, count = _first_row(following, delimiter, strict=True)
    except csv.Error:
        return row._replace(has_open_quote=True)
    text = "\n".join(lines[start : start + count])
    return row._replace(text=text, cells=[tidy(cell) for cell in cells])


def _first_row(lines: Iterable[str], delimiter: str, *, strict: bool) -> tuple[list[str], int]:
    """Return the cells of the first row, and the number of lines that it takes."""
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=strict)
    return next(reader), reader.line_num


def refuse_open_quote(row: Row) -> None:
    if row.has_open_quote:
        raise LineError(row.line, "a quotation mark is not closed; close it, or remove it")


def joined_lines(row: Row) -> LineError:
    """Return the error for a quoted cell that seems to hold other students."""
    return LineError(
        row.line,
        f"a quotation mark here is closed only on line {row.last_line}, which makes one student "
        "of those lines; remove both marks, or the line breaks if it is one student",
    )


def is_number_or_address(cell: str) -> bool:
    return bool(re.fullmatch(r"#?\d+|\S+@\S+", cell))
