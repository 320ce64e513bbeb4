"""Read a class list: one student a line, or a table that a spreadsheet has saved.

Each delimiter is tried in turn, in search of a header: a row that names a column of names. If one
is found, the rows under it are the students. If none is, each line is one name, and a line that
seems to hold more than a name is refused.
"""

import csv
import io
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from book._tools.course.student import Student, words_in
from lsys._core import files
from lsys.errors import InputError, LimitError, limits

_DELIMITERS = ",;\t|"
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx or .ods, and .xls, begin

# The headings that a column may have, by what it holds.
_GIVEN_NAME = {"first name", "firstname", "given name", "given names", "forename", "first"}
_FAMILY_NAME = {"last name", "lastname", "family name", "surname", "last"}
_WHOLE_NAME = {"name", "names", "student", "students", "student name", "full name"}
_IDENTIFIER = [  # the best first
    "id",
    "student id",
    "id number",
    "student number",
    "student no",
    "matriculation number",
    "username",
    "email",
    "e mail",
    "email address",
]

# "Doe, Jo" is one name. These are signs of a table that lacks its header.
_MORE_THAN_A_NAME = re.compile(
    r"""
      [;|]          # another delimiter
    | , .* ,        # a second comma
    | , .* [\d@]    # a number or an address after the comma
    """,
    re.VERBOSE,
)


class _Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def headings(self) -> list[str]:
        """The cells in the form of the headings above: "E-Mail" becomes "e mail"."""
        return [" ".join(words_in(cell.casefold())) for cell in self.cells]


class _Listed(NamedTuple):
    line: int
    student: Student


class Roster(NamedTuple):
    students: list[Student]
    account: list[str]  # lines to print


def read_roster(path: Path) -> Roster:
    """Return the students in a file, with an account of how it was read."""
    students = read_class(path)
    return Roster(students, [f"Read {len(students)} students from {path}."])


def read_class(path: Path) -> list[Student]:
    """Return the students in a file, or raise `InputError` with the line that is at fault."""
    listed = _listed_in(_read_text(path), path)
    if not listed:
        raise InputError(f"{path} lists no student")
    _refuse_repeats(listed, path)
    return [student for _, student in listed]


def _read_text(path: Path) -> str:
    try:
        data = files.read_bytes(path, "rule_bytes")
    except LimitError:
        # The library's message would have a teacher raise a limit on rule files.
        raise LimitError(
            f"{path} has more than {limits.rule_bytes:,} bytes, which is too large for a class "
            "list; if it is the right file, keep only its columns of names and ids"
        ) from None
    if data.startswith(_WORKBOOK_MARKS):
        raise InputError(f"{path} is a workbook; save it as CSV")
    # An accent may be saved as part of its letter or after it. The seed must not depend on that.
    return unicodedata.normalize("NFC", files.decode(data, str(path)))


def _listed_in(text: str, path: Path) -> list[_Listed]:
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter, path)
        for index, row in enumerate(rows):
            if _name_columns(row):
                return _read_table(row, rows[index + 1 :], path)
    return _read_lines(text, path)


def _refuse_repeats(listed: list[_Listed], path: Path) -> None:
    first_lines: dict[str, int] = {}
    for line, student in listed:
        if student.identity in first_lines:
            who = f"the id {student.identifier}" if student.identifier else student.name
            remedy = "correct it" if student.identifier else "tell them apart in a column 'id'"
            raise InputError(
                f"{path}, line {line}: {who} is also on line {first_lines[student.identity]}; "
                f"remove one, or {remedy}"
            )
        first_lines[student.identity] = line


def _tidy(cell: str) -> str:
    """Drop invisible characters, and make each run of white space one space."""
    return " ".join(re.sub("[\u200b\ufeff]", "", cell).split())


def _rows(text: str, delimiter: str, path: Path) -> list[_Row]:
    """Split the text into cells. Leave out blank rows, comments, and the fences of pasted text."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [_Row(reader.line_num, [_tidy(cell) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    return [row for row in rows if any(row.cells) and not row.cells[0].startswith(("#", "```"))]


def _as_one_name(cells: list[str]) -> str:
    """Put together a name, such as "Doe, Jo", that was split at its comma."""
    return ", ".join(cell for cell in cells if cell)


def _first_column(header: _Row, known: set[str]) -> int | None:
    for column, heading in enumerate(header.headings):
        if heading in known:
            return column
    return None


def _name_columns(header: _Row) -> list[int]:
    """Return the columns that make up a name, in order; none if this row is no header."""
    given = _first_column(header, _GIVEN_NAME)
    family = _first_column(header, _FAMILY_NAME)
    whole = _first_column(header, _WHOLE_NAME)
    # Beside "first name", a column "name" holds the family name; beside "surname", the given name.
    if given is None:
        columns = [whole, family]
    elif family is None:
        columns = [given, whole]
    else:
        columns = [given, family]
    return [column for column in columns if column is not None]


def _identifier_column(header: _Row) -> int | None:
    for heading in _IDENTIFIER:
        if heading in header.headings:
            return header.headings.index(heading)
    return None


def _read_table(header: _Row, body: list[_Row], path: Path) -> list[_Listed]:
    width = len(header.cells)
    name_columns = _name_columns(header)
    identifier_column = _identifier_column(header)
    listed = []
    for row in body:
        if row.headings == header.headings:  # two lists were joined, each with its header
            continue
        cells = [_as_one_name(row.cells)] if width == 1 else row.cells
        if any(cells[width:]):
            raise InputError(f"{path}, line {row.line}: more cells than the header; quote the name")
        cells = cells + [""] * (width - len(cells))
        name = _tidy(" ".join(cells[column] for column in name_columns))
        if not name:
            raise InputError(f"{path}, line {row.line}: the name is missing")
        identifier = "" if identifier_column is None else cells[identifier_column]
        identifier = re.sub(r"^(\d+)\.0$", r"\1", identifier)  # a spreadsheet may write 7 as 7.0
        listed.append(_Listed(row.line, Student(name, identifier)))
    return listed


def _read_lines(text: str, path: Path) -> list[_Listed]:
    lines = text.split("\n")
    listed = []
    for row in _rows(text, ",", path):
        name = _as_one_name(row.cells).strip("; ")
        has_tab = "\t" in lines[row.line - 1].strip()  # in the cells, a tab has become a space
        is_header = any(heading in _IDENTIFIER for heading in row.headings)
        if _MORE_THAN_A_NAME.search(name) or has_tab or is_header:
            raise InputError(
                f"{path}, line {row.line}: this looks like a table; head its column of names 'name'"
            )
        if name:
            listed.append(_Listed(row.line, Student(name)))
    return listed
