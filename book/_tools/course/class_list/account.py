"""Put into words how a class list was read."""

import textwrap
from collections import Counter
from pathlib import Path

from book._tools.course.class_list.headings import Header
from book._tools.course.class_list.rows import Entry, Row, tidy

_LONGEST_QUOTATION = 60


class Account:
    """What was left out of a list and what is in doubt, gathered while it is read."""

    #: The reason for leaving out a row such as ";;;". A run of these is reported in one line.
    EMPTY = "no letter or digit"

    def __init__(self) -> None:
        self._left_out: list[tuple[Row, str]] = []
        self._queried: list[tuple[Row, str]] = []

    def leave_out(self, row: Row, reason: str) -> None:
        self._left_out.append((row, reason))

    def query(self, row: Row, doubt: str) -> None:
        self._queried.append((row, doubt))

    def lines(self, path: Path, header: Header | None, entries: list[Entry]) -> list[str]:
        """Return the whole account."""
        first = entries[0].student.name
        if len(entries) == 1:
            count = f"Read 1 student from {path}: {first!r}."
        else:
            last = entries[-1].student.name
            count = f"Read {len(entries)} students from {path}, from {first!r} to {last!r}."
        details = [*_columns(header), *_seeds(header, entries)]
        return [count, *(f"  {line}" for line in details), *self.remarks()]

    def remarks(self) -> list[str]:
        """Return a line for each row that was left out, and then for each that is in doubt."""
        runs: list[tuple[Row, int, str]] = []  # the first row, the last line, and the reason
        for row, reason in sorted(self._left_out):
            if reason == self.EMPTY and runs and runs[-1][1:] == (row.line - 1, reason):
                runs[-1] = (runs[-1][0], row.last_line, reason)
            else:
                runs.append((row, row.last_line, reason))
        left_out = [f"  Left out {_place(row, end)}: {reason}." for row, end, reason in runs]
        queried = [
            f"  Check {_place(row, row.last_line)}: {doubt}."
            for row, doubt in sorted(self._queried)
        ]
        return left_out + queried


def _place(row: Row, last_line: int) -> str:
    lines = f"line {row.line}" if last_line == row.line else f"lines {row.line} to {last_line}"
    text = tidy(row.text)
    if len(text) > _LONGEST_QUOTATION:
        text = text[:_LONGEST_QUOTATION] + "..."
    return f"{lines}, {text!r}"


def _columns(header: Header | None) -> list[str]:
    if header is None:
        return ["There is no header, so each line is one name."]
    row = header.row
    names = " and ".join(repr(row.cells[column]) for column in header.names)
    place = f"line {row.line}" if row.last_line == row.line else _place(row, row.last_line)
    lines = [f"The header is {place}. Names are from {names}."]
    if header.has_half_names:
        lines.append("That is only half a name. Head the halves 'first name' and 'last name'.")
    read = header.names + header.identifiers
    unread = [repr(cell) for column, cell in enumerate(row.cells) if cell and column not in read]
    if unread:
        lines.append(textwrap.shorten(f"Columns not read: {', '.join(unread)}.", 100))
    return lines


def _seeds(header: Header | None, entries: list[Entry]) -> list[str]:
    counts = Counter(entry.seed_column for entry in entries)
    sources = [
        f"{repr(column) if column else 'the name'} for {count}"
        for column, count in counts.most_common()
    ]
    lines = [f"Students are told apart, and get their seeds, by {', and by '.join(sources)}."]
    if header and header.seed is None and header.identifiers:
        best = header.row.cells[header.identifiers[0]]
        lines.append(f"To have all seeds follow from {best!r}, head that column 'id'.")
    return lines
