"""Going through the rows of a table: refusing those that do not belong, and watching their times."""

import contextlib
import csv
import itertools
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lsys._core import checks
from lsys.analysis._files import table
from lsys.analysis._files.source import fault
from lsys.analysis._files.spelling import Floats, as_floats
from lsys.analysis._files.table import Layout
from lsys.errors import InputError

#: Lines are read so many at a time.
_BATCH_LINES = 2**14
#: What a spreadsheet has in the first cell of a row that sums up the others.
_SUMMARY = re.compile(r"(?i)(grand |sub)?(total|sum|mean|average|summe|gesamt)\b")
_BEGINS_AS_NUMBER = re.compile("[-+−]?[.,]?[0-9]")
#: Dates as 20260301 and as 01.03.2026, and how to write each with the year first.
_DATES = {
    r"(?m)^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)$": r"\1-\2-\3",
    r"(?m)^(\d\d)\.(\d\d)\.(\d{4})": r"\3-\2-\1",
}


class Rows(NamedTuple):
    """Splits lines into rows, and refuses a row that does not belong to the table."""

    source: str
    layout: Layout
    has_times: bool  # whether the first column holds times, dates or the numbers of the rows

    def batches(self, lines: Iterator[str]) -> Iterator[tuple[list[int], list[list[str]]]]:
        """Yield some rows at a time, after the numbers of their lines."""
        numbered = self._without_blanks(enumerate(lines, self.layout.first_line + 1))
        while batch := list(itertools.islice(numbered, _BATCH_LINES)):
            numbers = [number for number, _ in batch]
            try:
                rows = list(table.split((line for _, line in batch), self.layout.delimiter))
            except csv.Error as error:
                raise InputError(f"{self.source}, after line {numbers[0]}: {error}") from None
            for number, row in zip(numbers, rows, strict=True):
                if len(row) != len(self.layout.names) or not row[0][:1].isdigit():
                    self._check(row, number)
            yield numbers, rows

    def _without_blanks(self, lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
        """Leave out comments and blank lines. Without times, a blank may be a missing value."""
        gaps = rows = 0
        first_gap = blank = None
        for number, line in lines:
            if not line.strip(" \t,;"):
                blank = blank or number
            elif not table.is_comment(line.lstrip()) or self._is_overflow(line):
                rows += 1
                if blank:
                    gaps += 1
                    first_gap, blank = first_gap or blank, None
                yield number, line
        is_double_spaced = gaps == rows - 1
        if gaps and not is_double_spaced and not self.has_times:
            checks.warn(
                f"{self.source}, line {first_gap}: {gaps:,} blank line(s) among the numbers were "
                "skipped; if they stand for missing values, write NA in each"
            )

    def _is_overflow(self, line: str) -> bool:
        """Tell whether a line is the #### that a spreadsheet shows for a number that is too wide."""
        return len(self.layout.names) == 1 and bool(re.fullmatch("#{4,12}", line.strip()))

    def _check(self, row: list[str], line: int) -> None:
        """Refuse a row with another number of fields, or one that sums up the others."""
        width, first = len(self.layout.names), row[0].strip()
        # Under times or dates, a row without one sums up the others, whatever it is called.
        is_untimed = self.has_times and not _BEGINS_AS_NUMBER.match(first)
        if len(row) < width or any(cell.strip() for cell in row[width:]):
            cause = f"it has {len(row)} field(s), where the table has {width}"
        elif width > 1 and (_SUMMARY.match(first) or is_untimed):
            cause = f"a row that begins with {checks.shown(first)} is not one of the measurements"
        else:
            return
        raise fault(self.source, line, f"{cause}; mend it, or begin the line with #")


class Clock:
    """Watches a column that seems to be the time, and warns once if its steps are uneven.

    That is the first column; or the second, if it has dates and the first just numbers the rows.
    """

    @np.errstate(all="ignore")  # steps between numbers near the largest float overflow
    def __init__(self, layout: Layout, chosen: int, decimal: str) -> None:
        self._decimal = decimal
        self._last: list[str] = []  # the time of the row before the batch
        self._column: int | None = None  # None if there is nothing to watch, or no longer
        self._step = 1.0  # the usual one
        self.is_running = False
        has_second = len(layout.names) > 2 and 1 not in layout.numeric
        for column in (0, 1) if has_second else (0,):
            cells = [row[column] for row in layout.rows if _BEGINS_AS_NUMBER.match(row[column])]
            is_mostly_times = column != chosen and 2 * len(cells) > len(layout.rows)
            times = self._times(cells) if is_mostly_times else None
            steps = np.empty(0) if times is None else np.diff(times[~np.isnan(times)])
            if steps.size >= 2 and ((steps >= 0).all() or (steps <= 0).all()) and np.median(steps):
                self._column, self._step = column, float(np.median(steps))
                self.is_running = True

    def _times(self, cells: list[str]) -> Floats | None:
        """Read numbers or dates, or return None if they are neither."""
        for pattern, year_first in _DATES.items():
            if cells and re.match(pattern, cells[0]):
                cells = re.sub(pattern, year_first, "\n".join(cells)).split("\n")
        with contextlib.suppress(InputError):
            return as_floats(cells, self._decimal, [0] * len(cells), "")
        with contextlib.suppress(ValueError), warnings.catch_warnings(action="ignore"):
            return np.array(cells, dtype="datetime64[us]").astype(np.float64)
        return None

    @np.errstate(all="ignore")
    def watch(self, rows: list[list[str]], lines: list[int], source: str) -> None:
        if self._column is None:
            return
        cells = [row[self._column].strip() for row in rows]
        times = self._times(self._last + cells)
        if times is None:
            return
        uneven = np.flatnonzero(np.abs(np.diff(times) / self._step - 1) > 0.5)
        if uneven.size:
            row = uneven[0] + 1 - len(self._last)
            checks.warn(
                f"{source}, line {lines[row]}: column {self._column + 1} takes an uneven step, to "
                f"{cells[row]}, but every measure takes the rows as equally spaced; fill a gap with "
                "rows of NA"
            )
            self._column = None
        self._last = cells[-1:]
