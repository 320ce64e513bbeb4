"""Refuse a table in which a student is not where a student should be.

Sorting a sheet can move students above the header, a stray pair of quotation marks can put them
inside a cell, and a comma in a name can push the rest of a row into the wrong columns.
"""

import re

from book._tools.course.class_list import labels
from book._tools.course.class_list.headings import Header
from book._tools.course.class_list.rows import (
    LineError,
    Row,
    is_number_or_address,
    joined_lines,
    split_rows,
    tidy,
)


def _shape(row: Row, header: Header) -> tuple[str, ...]:
    """Return what kind of text a row has for its name and its best id, such as ("a", "a9")."""
    names = [row.cell(column) for column in header.names]
    kinds = ["9" if re.search(r"\d", name) else "a" if name else "" for name in names]
    identifiers = [row.cell(column) for column in header.identifiers if row.cell(column)]
    for identifier in identifiers[:1]:
        pattern = re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", identifier))
        kinds.append("@" if "@" in identifier else pattern)
    return tuple(kinds)


def refuse_students_above(above: list[Row], header: Header, students: list[Row]) -> None:
    shapes = {_shape(row, header) for row in students}
    rows = [row for row in above if not row.is_empty and not labels.is_about_the_course(row)]
    alike = [row for row in rows if not row.is_comment and _shape(row, header) in shapes]
    # One line of one cell is most likely a title, unless the header may itself be a student.
    is_a_title = len(alike) == 1 and len(alike[0].filled) == 1 and not header.may_be_a_person
    if alike and not is_a_title:
        raise LineError(
            alike[0].line,
            f"this looks like a student, but it is above the header on line {header.row.line}; "
            "put a header at the top of the file, or begin each line of the title with '# '",
        )


def refuse_students_in_cells(under: list[Row], header: Header, students: list[Row]) -> None:
    """A remark may take several lines, but not lines that look like the rows of students."""
    shapes = {_shape(row, header) for row in students}
    for row in under:
        if row.last_line == row.line:
            continue
        if len(header.row.filled) == 1:
            raise joined_lines(row)
        lines = split_rows(row.text.replace('"', ""), row.delimiter)
        whole = [line for line in lines if len(line.cells) >= len(header.row.filled)]
        if len(whole) < 2:
            continue
        # If the marks are in the cell of the name, the first line's id is swallowed with it.
        quoted = re.findall(r'"([^"]*)"', row.text)
        names = [row.cell(column) for column in header.names]
        has_swallowed_cells = any(
            "\n" in cell and row.delimiter in cell and tidy(cell) in names for cell in quoted
        )
        alike = [line for line in whole[1:] if _shape(line, header) in shapes]
        if has_swallowed_cells or any(not header.name_in(line).islower() for line in alike):
            raise joined_lines(row)


def refuse_shifted_cells(row: Row, header: Header) -> None:
    width = len(header.row.cells)
    if width == 1:
        has_delimiter = re.search(r"[;|\t]", row.text.strip())
        if has_delimiter or any(is_number_or_address(cell) for cell in row.filled[1:]):
            raise LineError(
                row.line,
                f"this holds more than a name; give each column a heading on line "
                f"{header.row.line}, or keep only the name",
            )
    elif any(row.cells[width:]):
        raise LineError(
            row.line,
            "more cells than the header; put quotation marks round a cell that has "
            f"{row.delimiter!r} in it, or give each column a heading on line {header.row.line}",
        )
    elif len(row.filled) == 1 and re.search(r"\w[;|\t]+ *\S*[\d@]", row.text):
        raise LineError(
            row.line, f"this has another delimiter than the header; use {row.delimiter!r}"
        )
    elif _has_split_name(row, header):
        raise LineError(
            row.line,
            "a comma seems to split the name; put quotation marks round the name, or remove "
            "the space after the comma if it does begin the next column",
        )


def _has_split_name(row: Row, header: Header) -> bool:
    """Return whether "Doe, Jo" fills the column of names and the next."""
    column = header.names[0]
    if len(header.names) > 1 or row.delimiter != "," or ", " in header.row.text:
        return False
    following = row.cell(column + 1)
    is_for_no_name = column + 1 in header.identifiers or not header.row.cell(column + 1)
    is_one_word = " " not in row.cell(column)
    is_a_name = len(following) > 1 and following.istitle() and not re.search(r"[\d@]", following)
    is_spaced = f"{row.cell(column)}, {following}" in row.text
    return is_spaced and is_a_name and (is_for_no_name or is_one_word)
