"""Point out the rows that were read as students, but which the teacher should look at."""

import re

from book._tools.course.class_list import labels
from book._tools.course.class_list.account import Account
from book._tools.course.class_list.headings import is_heading_of_names
from book._tools.course.class_list.rows import Entry

_STRIKE_OFF = "to leave it out, begin the line with '# '"


def query_odd_entries(entries: list[Entry], account: Account) -> None:
    some_have_ids = any(entry.identifiers for entry in entries)
    most_are_odd = 2 * sum(_is_odd(entry.student.name) for entry in entries) > len(entries)
    for entry in entries:
        row, name = entry.row, entry.student.name
        if (
            labels.is_called_test_student(name)
            or labels.may_be_label(name)
            or is_heading_of_names(name)
        ):
            account.query(row, f"read as a student; {_STRIKE_OFF}")
        elif _is_odd(name) and not most_are_odd:
            account.query(row, f"read as a student, though the name is unusual; {_STRIKE_OFF}")
        elif some_have_ids and not entry.identifiers:
            account.query(row, f"read as a student, though it has no id; {_STRIKE_OFF}")
        if row.last_line > row.line:
            account.query(row, "read as one student, with a line break in a cell")
        if re.fullmatch(r"\d[.,]\d+E\+\d+", entry.student.identifier):
            account.query(row, "a spreadsheet has rounded this id; export the list again")
    _query_shared_addresses(entries, account)


def _is_odd(name: str) -> bool:
    """Return whether it has a digit, a sign that no name has, or enough commas to be several names."""
    return bool(re.search(r"[\d:@<\x00-\x1f]|,.*,", name))


def _query_shared_addresses(entries: list[Entry], account: Account) -> None:
    first_lines: dict[str, int] = {}
    for entry in entries:
        for address in {cell.casefold() for _, cell in entry.identifiers if "@" in cell}:
            line = first_lines.setdefault(address, entry.row.line)
            if line != entry.row.line:
                account.query(
                    entry.row, f"line {line} has this address too, and may be the same student"
                )
