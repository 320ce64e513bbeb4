"""Finding the layout of a table of numbers from its first lines.

    Run 7, in the cold room       a title
    time;voltage                  the header, which names the columns
    s;mV                          perhaps the units
    0;12,5                        the first row of data
    1;12,75

The *body* of the sample, its later half, shows how fields are parted, how many there are, and which
columns hold numbers. The data begin where the lines start to fit that. All above is heading.
"""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lsys.analysis._files.source import Text

#: A number in any usual spelling, with either a point or a comma, and perhaps grouped digits.
_NUMBER = re.compile(
    r"[-+−–]?(?:[0-9][0-9.,]*(?:[ '’\u202f\u2009][0-9]{3}[0-9.,]*)*|[.,][0-9]+)(?:[eEdD][-+−]?[0-9]+)?"
)
#: A date such as 24.12.2025, which would pass for a number with grouped digits.
_DATE = re.compile(r"[0-9]{1,4}\.[0-9]{1,2}\.[0-9]{1,4}")
#: What programs write where a value is missing, in small letters.
MISSING = {
    "",
    "na",
    "nan",
    "-nan",
    "n/a",
    "#n/a",
    "#nv",
    "null",
    "none",
    "missing",
    "-",
    "--",
    "?",
    ".",
}
#: How a comment begins.
_COMMENTS = ("#", "%", "//", "```")
#: What programs write where a calculation failed.
_FAILURE = re.compile(r"#[A-Z/0]+[!?]|#N/?[AVD]\b|(?i:[-+]?inf(inity)?\b)")
#: A fraction that ends a cell. A name may hold one too, as PM2.5 does, but not as a word of its own.
_VALUE = re.compile(r"(?<![\w.,(\[])\d*[.,．]\d+\w?$")
#: The share of the body's lines that must agree on the layout.
_MOST = 0.7


class Layout(NamedTuple):
    """How a table is laid out."""

    delimiter: str | None  # None for white space, and "" if a line is one field
    names: list[str]  # of each column; "" if it has none
    numeric: list[int]  # the columns that hold numbers, counted from 0
    other_names: list[list[str]]  # the other rows just above the data, such as the units
    first_line: int  # of the data, counted from 0
    rows: list[list[str]]  # the data of the sample


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) and not _DATE.fullmatch(cell)


def is_comment(line: str) -> bool:
    return line.startswith(_COMMENTS) and not _FAILURE.match(line)


def split(lines: Iterable[str], delimiter: str | None) -> Iterator[list[str]]:
    """Split each line into its fields, which may be in quotation marks."""
    for line in lines:
        if '"' in line and delimiter != "":
            (fields,) = csv.reader(
                [line.strip(" ")], delimiter=delimiter or " ", skipinitialspace=True
            )
        else:
            fields = [line.strip().strip('"')] if delimiter == "" else line.split(delimiter)
        yield fields


def is_table(text: Text) -> bool:
    """Tell whether a text is a table of numbers, and not prose that happens to have some."""
    lines = text.start.split("\n")
    layout = find_layout(lines[:-1] if text.goes_on and len(lines) > 1 else lines)
    if layout is None or not layout.rows:
        return False
    is_all_numbers = len(layout.numeric) >= sum(map(bool, layout.rows[0]))
    if not is_all_numbers and (len(layout.rows) < 3 or "=" in layout.rows[0]):
        return False
    # Numbered lines of verse have words in most of their fields.
    return layout.delimiter is not None or 3 * len(layout.numeric) >= len(layout.names)


def find_layout(lines: list[str], decimal: str | None = None) -> Layout | None:
    """Return the layout of the table that begins with these lines, or None if there is none."""
    filled = [
        n for n, line in enumerate(lines) if line.strip(" \t,;") and not is_comment(line.strip())
    ]
    body = [lines[n] for n in filled[len(filled) // 2 :]]
    if not body:
        return None
    delimiter = _delimiter(body, lines[: filled[len(filled) // 2]], decimal)
    try:
        rows = dict(zip(filled, _cells((lines[n] for n in filled), delimiter), strict=True))
    except csv.Error:
        return None
    body_rows = list(rows.values())[len(filled) // 2 :]
    width, alike = Counter(map(len, body_rows)).most_common(1)[0]
    if alike < _MOST * len(body) - 1:
        return None
    columns = zip(*(row for row in body_rows if len(row) == width), strict=True)
    numeric = [number for number, cells in enumerate(columns) if _are_numbers(cells)]
    typical = next(row for row in body_rows if len(row) == width)
    first = _first_line(rows, typical, numeric) if numeric else None
    if first is None:
        return None
    above = [row for n, row in rows.items() if n < first]
    data = [row for n, row in rows.items() if n >= first and len(row) == width]
    names = _names(above, lines[:first], delimiter, width, numeric)
    return Layout(
        delimiter, names, numeric, [row for row in above[-4:] if len(row) == width], first, data
    )


def _cells(lines: Iterable[str], delimiter: str | None) -> Iterator[list[str]]:
    return ([cell.strip() for cell in row] for row in split(lines, delimiter))


def _delimiter(body: list[str], lines: list[str], decimal: str | None) -> str | None:
    """Choose what parts the fields. A comma may be a decimal mark instead."""
    unquoted = [re.sub('"[^"]*"', "x", line) for line in body]
    for mark in ("\t", ";", "|"):
        if sum(mark in line for line in unquoted) >= _MOST * len(body) - 1 and any(
            mark in line for line in unquoted
        ):
            return mark
    with_commas = [line for line in unquoted if "," in line]
    if decimal == "," or 2 * len(with_commas) <= len(body):
        return None
    if decimal == "." or not all(re.fullmatch(r"[\s0-9,eE+−-]*", line) for line in with_commas):
        return ","
    # Nothing but digits and commas. As decimal marks, those stand one to a number, between digits.
    numbers = " ".join(with_commas).split()
    if not all(re.fullmatch(r"[-+−]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?", each) for each in numbers):
        return ","
    if len(numbers) > len(with_commas):
        return None
    # One comma in each line. A header with a comma of its own shows that there are two columns.
    headers = [line for line in lines if re.search(r"[^\s0-9,eE+−-]", line) or line.startswith(",")]
    return "," if headers and re.fullmatch("[^,]*,[^,]+", headers[-1]) else None


def _are_numbers(cells: Iterable[str]) -> bool:
    given = [cell for cell in cells if cell.lower() not in MISSING]
    numbers = sum(map(is_number, given))
    return numbers > 0 and numbers >= _MOST * len(given) - 1


def _first_line(rows: dict[int, list[str]], typical: list[str], numeric: list[int]) -> int | None:
    """Find where the data begin: at the first sound row, or at faulty ones just above it.

    A faulty row must not pass for a header, or its measurement would be lost in silence.
    """
    lines = list(rows)
    sound = (place for place, n in enumerate(lines) if _is_sound(rows[n], typical, numeric))
    first = next(sound, None)
    if first is None:
        return None
    if first == 0 and _is_header_of_numbers(list(rows.values()), numeric):
        return lines[1]
    while first > 0 and _is_faulty(rows[lines[first - 1]], typical, numeric, is_top=first == 1):
        first -= 1
    return lines[first]


def _is_header_of_numbers(rows: list[list[str]], numeric: list[int]) -> bool:
    """Tell a top row such as 2019, 2020, or pandas' 0, 1: it counts up, over nothing but fractions."""
    top = [rows[0][column] for column in numeric]
    if len(rows) < 4 or not all(re.fullmatch("[0-9]{1,4}", cell) for cell in top):
        return False
    counts_up = [int(cell) - int(top[0]) for cell in top] == list(range(len(top)))
    below = (row[column] for row in rows[1:] if len(row) == len(rows[0]) for column in numeric)
    return counts_up and len(top) > 1 and all(re.search("[.,]", cell) for cell in below)


def _is_sound(row: list[str], typical: list[str], numeric: list[int]) -> bool:
    """Tell whether a row has numbers where they belong, and begins as a typical one does."""
    if len(row) != len(typical) or row == ["", *map(str, range(len(row) - 1))]:
        return False  # the second is how pandas heads columns that have no names
    begins_alike = 0 in numeric or row[0][:1].isdigit() == typical[0][:1].isdigit()
    cells = [row[column] for column in numeric]
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return begins_alike and bool(given) and all(map(is_number, given))


def _is_faulty(row: list[str], typical: list[str], numeric: list[int], is_top: bool) -> bool:
    """Tell a faulty row of data, or one with only missing values, from a header or its units."""
    if len(row) != len(typical):
        is_word_and_value = len(typical) == 1 and not is_top and bool(_VALUE.search(row[-1]))
        return is_word_and_value or all(is_number(cell) or not cell for cell in row)
    if re.match("[0-9]", row[0]) and _shape(row[0]) == _shape(typical[0]):  # as of a date
        return True
    if len(row) > 1 and set(row) <= {"-", ""}:  # a row of units, where no column has one
        return False
    cells = [row[column] for column in numeric]
    if any(_VALUE.search(cell) or _FAILURE.match(cell) for cell in cells):
        return True
    return all(cell.lower() in MISSING for cell in cells)


def _shape(cell: str) -> str:
    return re.sub("[0-9]+", "0", cell)


def _names(
    above: list[list[str]], lines: list[str], delimiter: str | None, width: int, numeric: list[int]
) -> list[str]:
    """Find the names of the columns: in a header, which may have units under it, or in a comment."""

    def fits(row: list[str]) -> bool:
        return len(row) == width and all(row[column] for column in numeric[1:] or numeric)

    if width == 1 and above:
        return [" ".join(above[-1])]
    # The header may have up to three rows under it, of units and the like, and settings above it.
    headings = itertools.takewhile(lambda row: not any(map(_VALUE.search, row)), reversed(above))
    near = [row for row in itertools.islice(headings, 4) if len(row) == width]
    if headers := [row for row in near if fits(row)]:
        named = [row for row in headers if not any(map(is_number, row))]
        return (named or headers)[-1]
    if above and len(above[-1]) == width - 1:
        return ["", *above[-1]]  # R gives no name to the column that numbers its rows
    comments = [line.strip().lstrip("#%/ ") for line in lines if is_comment(line.strip())]
    return next(filter(fits, _cells(reversed(comments), delimiter)), [""] * width)
