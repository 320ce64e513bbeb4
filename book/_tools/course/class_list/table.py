"""Read the students under a header."""

import re

from book._tools.course.class_list import labels, misplaced
from book._tools.course.class_list.account import Account
from book._tools.course.class_list.headings import Header, as_header
from book._tools.course.class_list.rows import Entry, LineError, Row, refuse_open_quote
from book._tools.course.student import Student


def read_table(rows: list[Row], header: Header, account: Account) -> list[Entry]:
    above = [row for row in rows if row.line < header.row.line]
    under = [row for row in rows if row.line > header.row.line]
    refuse_open_quote(header.row)

    foot = _where_the_totals_begin(under)
    entries = []
    for row in under:
        reason = _why_left_out(row, header, is_at_end=row.line >= foot)
        if reason:
            account.leave_out(row, reason)
        else:
            entries.append(_entry(row, header))
    for row in above:
        account.leave_out(row, Account.EMPTY if row.is_empty else "above the header")

    students = [entry.row for entry in entries]
    misplaced.refuse_students_above(above, header, students)
    misplaced.refuse_students_in_cells(under, header, students)
    _query_commented_ids(students, account)
    return entries


def _where_the_totals_begin(rows: list[Row]) -> int:
    """Return the number of the line after the last that could be a student."""
    for row in reversed(rows):
        if not (row.is_empty or row.is_comment or labels.may_be_label(row.filled[0])):
            return row.line + 1
    return 0


def _why_left_out(row: Row, header: Header, is_at_end: bool) -> str | None:
    if row.is_empty:
        return Account.EMPTY
    if row.is_comment and row.cells != header.row.cells and not _begins_with_id(row, header):
        return "a comment"
    refuse_open_quote(row)
    if _is_header_again(row, header):
        return "the header again"
    return labels.why_not_a_student(row, header, is_at_end)


def _begins_with_id(row: Row, header: Header) -> bool:
    """Return whether a row's first "#" belongs to an id, as each does in Brightspace's lists."""
    first = row.cell(0)
    if 0 in header.names or not header.name_in(row):
        return False
    if 0 in header.identifiers:
        return bool(re.fullmatch(r"#\S*", first))
    return bool(re.fullmatch(r"#\d+", first))


def _query_commented_ids(students: list[Row], account: Account) -> None:
    """Where only some rows begin with "#", it may have been meant to strike those students off."""
    marked = [row for row in students if row.is_comment]
    if len(marked) < len(students):
        for row in marked:
            account.query(row, "read as a student; to leave it out, put a space after the '#'")


def _is_header_again(row: Row, header: Header) -> bool:
    """Two lists may have been joined, each with its header. Their columns must then agree."""
    other = as_header(row)
    if other is None:
        return False
    if other.headings == header.headings:
        return True
    if other.known < 2:
        return False
    if (other.names, other.seed) != (header.names, header.seed):
        raise LineError(
            row.line,
            f"this header has other columns than that on line {header.row.line}; make the "
            "columns of both lists the same, or remove the line that is no header",
        )
    return True


def _entry(row: Row, header: Header) -> Entry:
    misplaced.refuse_shifted_cells(row, header)
    name = header.name_in(row)
    if not name:
        raise LineError(row.line, "the name is missing; add it, or remove the line")

    cells = {column: _identifier(row.cell(column)) for column in header.identifiers}
    identifiers = [(header.row.cells[column], cell) for column, cell in cells.items() if cell]
    if header.seed is None or not cells[header.seed]:
        return Entry(row, Student(name), identifiers)
    student = Student(name, cells[header.seed])
    return Entry(row, student, identifiers, header.row.cells[header.seed])


def _identifier(cell: str) -> str:
    if cell == "#":  # Brightspace's mark, with no id after it
        return ""
    return re.sub(r"^(\d+)\.0$", r"\1", cell)  # a spreadsheet may write 7 as 7.0
