"""Read a list that has no header, and so has one name on each line."""

import re

from book._tools.course.class_list import labels
from book._tools.course.class_list.account import Account
from book._tools.course.class_list.headings import as_header, names_an_identifier
from book._tools.course.class_list.rows import (
    Entry,
    LineError,
    Row,
    is_number_or_address,
    joined_lines,
    refuse_open_quote,
)
from book._tools.course.student import Student

# "Doe, Jo" is one name. These are signs of a table that lacks its header.
_MORE_THAN_A_NAME = re.compile(
    r"""
      [;|]          # another delimiter
    | , .* ,        # a second comma
    | , .* [\d@]    # a number or an address after the comma
    """,
    re.VERBOSE,
)


def read_plain(rows: list[Row], account: Account) -> list[Entry]:
    entries: list[Entry] = []
    for row in rows:
        if row.last_line > row.line:
            raise joined_lines(row)
        name = ", ".join(row.filled).strip("; ")
        reason = _why_not_a_name(row, name)
        if reason:
            account.leave_out(row, reason)
            continue
        refuse_open_quote(row)
        if _looks_like_a_table(row, name):
            raise LineError(
                row.line,
                "this looks like a table, but no header names a column of names; in a header "
                "above the students, with no '#' before it, head the names 'name', or "
                "'first name' and 'last name', and any ids 'id'",
            )
        if not entries and as_header(row):
            account.query(row, "read as a student; if it is a header, head the names 'name'")
        entries.append(Entry(row, Student(name), []))
    return entries


def _why_not_a_name(row: Row, name: str) -> str | None:
    if row.is_empty:
        return Account.EMPTY
    if row.is_comment:
        return "a comment"
    if labels.is_total(name):
        return "a total or an average"
    if labels.is_title(name):
        return "a title"
    return None


def _looks_like_a_table(row: Row, name: str) -> bool:
    has_tab = "\t" in row.text.strip()  # in the cells, a tab has become a space
    begins_with_id = len(row.filled) > 1 and is_number_or_address(row.filled[0])
    has_more = bool(_MORE_THAN_A_NAME.search(name))
    return has_more or has_tab or begins_with_id or names_an_identifier(row)
