"""Find the header of a class list, and with it the delimiter.

A row with two known headings is a header beyond doubt. A row with one may also be a title
("Students") or a person ("Last, Kim"), and is judged by the rows around it.
"""

import re
from typing import Literal, NamedTuple

from book._tools.course.class_list.headings import Header, as_header
from book._tools.course.class_list.rows import LineError, Row, is_number_or_address, split_rows

_DELIMITERS = ",;\t|"


class Layout(NamedTuple):
    rows: list[Row]
    header: Header | None


def find_layout(text: str) -> Layout:
    """Return the rows and their header. Without a header, the rows are split at commas."""
    rows_by = {mark: split_rows(text, mark) for mark in _DELIMITERS if mark == "," or mark in text}
    candidates = [header for rows in rows_by.values() for header in _possible_headers(rows)]
    # Where another delimiter makes a header of a line, its commas belong to the headings.
    parted = {header.row.line for header in candidates if _is_parted_by_other_delimiter(header.row)}
    candidates = [
        header
        for header in candidates
        if header.row.line not in parted or _is_parted_by_other_delimiter(header.row)
    ]
    candidates.sort(key=lambda header: (header.row.line, -header.known))

    for header in candidates:
        if header.known >= 2:
            return Layout(rows_by[header.row.delimiter], header)

    best_by_line = {header.row.line: header for header in reversed(candidates)}
    doubtful = [best_by_line[line] for line in sorted(best_by_line)]
    for index, header in enumerate(doubtful):
        rows = rows_by[header.row.delimiter]
        verdict = _judge(header, rows)
        if verdict == "either":
            raise _header_or_student(header)
        if verdict == "student":
            continue
        if index + 1 < len(doubtful):
            following = doubtful[index + 1]
            following_rows = rows_by[following.row.delimiter]
            if _is_title_over(header, following, following_rows):
                return Layout(following_rows, following)
        return Layout(rows, header)
    return Layout(rows_by[","], None)


def _is_parted_by_other_delimiter(row: Row) -> bool:
    return row.delimiter != "," and len(row.cells) > 1


def _possible_headers(rows: list[Row]) -> list[Header]:
    headers = []
    for row in rows:
        # A column of running numbers may be headed "#", and that makes no comment of the row.
        if row.is_comment and row.cell(0) != "#":
            continue
        header = as_header(row)
        if header:
            headers.append(header)
    return headers


def _is_title_over(header: Header, following: Header, rows: list[Row]) -> bool:
    """Return whether `header` is a lone "Students" or the like, over the real header."""
    is_plural = header.headings[header.names[0]] in ("students", "names", "participants")
    if not is_plural or len(header.row.filled) > 1 or following.headings == header.headings:
        return False
    is_typed_as_a_name = following.row.delimiter == "," and re.match(r"\w+, ", following.row.text)
    if is_typed_as_a_name or following.may_be_a_person:
        return False
    return _judge(following, rows) == "header"


def _judge(header: Header, rows: list[Row]) -> Literal["header", "student", "either"]:
    """Say what a row with one known heading is, such as "Name,Hobby" or "Name, Kim"."""
    row = header.row
    column = header.names[0]
    word = row.cells[column]
    if len(row.filled) == 1 or not (word.isalpha() and word[0].isupper()):
        return "header"
    if word.casefold() in ("last", "first"):
        return "student"  # as headings, these two come together
    if any(is_number_or_address(cell) and len(cell) > 4 for cell in row.cells):
        return "student"  # in a table that lacks its header

    others = _with_content(rows)
    under = [other for other in others if other.line > row.line]
    whole_names = [len(other.cells) > 1 and " " in other.cell(column) for other in under]
    if not all(_could_be_one_name(other) for other in [row, *under]):
        # In a table, only "Name,Kim,7" over "Doe,Jo,8" leaves room for doubt.
        has_word_and_number = row.cell(column + 1).isalpha() and row.cell(column + 2).isdigit()
        return "either" if has_word_and_number and not any(whole_names) else "header"
    above = [other for other in others if other.line < row.line and _could_be_one_name(other)]
    if any(len(other.filled) == 2 and ":" not in other.text for other in above):
        return "student"  # it stands among others like it
    is_typed_as_names = ", " in row.text and all(other.cell(1).istitle() for other in under)
    if under and all(whole_names) and not is_typed_as_names:
        return "header"
    return "either" if header.has_basic_names else "student"


def _header_or_student(header: Header) -> LineError:
    row = header.row
    return LineError(
        row.line,
        f"{row.text.strip()!r} may be a header or a student; if it is a header, change "
        f"{row.cells[header.names[0]]!r} to 'full name', and if it is a student, put a header "
        "above the students, such as 'name'",
    )


def _with_content(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not (row.is_empty or row.is_comment)]


def _could_be_one_name(row: Row) -> bool:
    return row.delimiter == "," and len(row.filled) <= 2 and not re.search(r"[\d@]", row.text)
