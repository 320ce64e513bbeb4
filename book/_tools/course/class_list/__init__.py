"""Read a class list: one student a line, or a table from a spreadsheet or a learning platform.

Every line that is not blank ends up as a student, or in the account that is printed, or in an
error. The steps are:

- `rows` splits the text into cells;
- `headings` knows what a column holds from its heading;
- `layout` decides which row is the header, if any is, and which delimiter the file has;
- `table` reads the students under a header, and `plain` those of a list that has none;
- `labels` knows the rows that are not people, and `misplaced` finds students in the wrong place;
- `identities` sees to it that no two students get one seed;
- `doubts` picks the students that deserve a second look, and `account` puts into words what was done.

Teachers hold keys, so a list that a release read rightly must go on giving the same seeds.
"""

import unicodedata
from pathlib import Path
from typing import NamedTuple

from book._tools.course.class_list.account import Account
from book._tools.course.class_list.doubts import query_odd_entries
from book._tools.course.class_list.identities import told_apart
from book._tools.course.class_list.layout import find_layout
from book._tools.course.class_list.plain import read_plain
from book._tools.course.class_list.rows import LineError
from book._tools.course.class_list.table import read_table
from book._tools.course.student import Student
from lsys._core import files
from lsys.errors import InputError, LimitError, limits

__all__ = ["Roster", "read_roster"]

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx or .ods, and .xls, begin


class Roster(NamedTuple):
    students: list[Student]
    #: Lines to print: how many students were read, from which columns, and what was left out.
    account: list[str]


def read_roster(path: Path) -> Roster:
    """Return the students in a file, or raise `InputError` with the line that is at fault."""
    text = _read_text(path)
    account = Account()
    try:
        rows, header = find_layout(text)
        entries = read_table(rows, header, account) if header else read_plain(rows, account)
        entries = told_apart(entries, account)
    except LineError as error:
        raise InputError(f"{path}, line {error.line}: {error}") from None
    if not entries:
        raise InputError("\n".join([f"{path} lists no student", *account.remarks()]))
    query_odd_entries(entries, account)
    return Roster([entry.student for entry in entries], account.lines(path, header, entries))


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
    text = files.decode(data, str(path))
    files.refuse_markup(text, str(path))
    # An accent may be saved as part of its letter or after it. The seed must not depend on that.
    return unicodedata.normalize("NFC", text)
