"""Reading one column of a table as a series, a batch of rows at a time. `table` finds its layout."""

import contextlib
import csv
import itertools
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys.analysis._files import table
from lsys.analysis._files.source import Text, fault
from lsys.analysis._files.table import MISSING, Layout
from lsys.errors import InputError

Floats = NDArray[np.float64]
#: The layout is found from so many lines, and then they are read so many at a time.
_SAMPLE_LINES, _BATCH_LINES = 1000, 2**14
#: What a spreadsheet has in the first cell of a row that sums up the others.
_SUMMARY = re.compile(r"(?i)(grand |sub)?(total|sum|mean|average|summe|gesamt)\b")
_PLAIN_SIGNS = str.maketrans("−–dD", "--ee", " '’\u202f\u2009")
_SAY_WHICH = "choose the decimal mark ',' or '.'"


class Column(NamedTuple):
    """A column that has been read."""

    label: str  # its number, and its name if it has one
    numbers: Floats  # with a NumPy mask, if any are missing


def read_column(text: Text, column: str | int | None, decimal: str | None) -> Column:
    """Read the column of this name or number; or with None, the only one that could be meant."""
    checks.choice("decimal", decimal, (".", ",", None))
    lines = text.lines()
    sample = list(itertools.islice(lines, _SAMPLE_LINES))
    layout = table.find_layout(sample, decimal)
    if layout is None:
        raise InputError(f"{text.name} has no column of numbers; for letters, use read_sequence")
    if len(layout.rows) == 1 and len(layout.numeric) > 2 and column is None:
        sample, layout = _stood_upright(layout)
    chosen = _choose(layout, column, text.name)
    mark = decimal or _decimal_mark(layout, chosen, text.name)

    rows = _Rows(text.name, layout, chosen)
    data = itertools.chain(sample[layout.first_line :], lines)
    clock = _Clock(layout, chosen, mark)
    parts = []
    first_missing = None
    for line_numbers, firsts, cells in rows.batches(data):
        parts.append(_as_floats(cells, mark, line_numbers, text.name))
        clock.watch(firsts, line_numbers, text.name)
        if first_missing is None and np.isnan(parts[-1]).any():
            first_missing = line_numbers[int(np.isnan(parts[-1]).argmax())]
    numbers = np.concatenate(parts)
    if first_missing is not None:
        numbers = np.ma.masked_invalid(numbers, copy=False)
        checks.warn(
            f"{text.name}, line {first_missing}: a value is missing, as are "
            f"{np.ma.count_masked(numbers):,} in all; they are masked, and keep their places"
        )
    return Column(_label(layout, chosen), numbers)


def _stood_upright(layout: Layout) -> tuple[list[str], Layout]:
    """Take a table of a single row as one of a single column."""
    cells = list(layout.rows[0])
    if not cells[-1]:  # the row ends with a delimiter
        cells.pop()
    if not table.is_number(cells[0]):  # it begins with its name
        cells.pop(0)
    cells = [cell or "nan" for cell in cells]
    return cells, Layout("", [""], [0], 0, [[cell] for cell in cells[:_SAMPLE_LINES]])


def _label(layout: Layout, column: int) -> str:
    name = layout.names[column]
    return f"{column + 1} ({name})" if name else str(column + 1)


def _choose(layout: Layout, column: str | int | None, source: str) -> int:
    """Return the column that is meant, counted from 0."""
    candidates = [each for each in layout.numeric if not _only_counts(layout, each)]
    offered = ", ".join(_label(layout, each) for each in layout.numeric[:30])
    if column is None:
        if len(candidates or layout.numeric) > 1:
            raise InputError(
                f"{source} has several columns of numbers; choose the column, by its name or its "
                f"number, from: {offered}"
            )
        return (candidates or layout.numeric)[0]

    found = _named(layout, column)
    if len(found) != 1:
        problem = "several columns" if found else "no column"
        raise InputError(
            f"{source} has {problem} {checks.shown(column)}; columns count from 1, and those with "
            f"numbers are: {offered}"
        )
    if found[0] not in layout.numeric:
        raise InputError(
            f"{source}: column {_label(layout, found[0])} does not hold numbers; choose from: {offered}"
        )
    if candidates and found[0] not in candidates and str(column) == str(found[0] + 1):
        checks.warn(
            f"{source}: column {_label(layout, found[0])} only counts along, or is constant; mind "
            "that columns count from 1"
        )
    return found[0]


def _named(layout: Layout, column: str | int) -> list[int]:
    """Find the columns of a name, in any case if need be; or else the one of that number."""
    if isinstance(column, str):
        wanted = column.strip()
        for spelled in (str, str.casefold):
            found = [n for n, name in enumerate(layout.names) if spelled(name) == spelled(wanted)]
            if found and wanted:
                return found
        if not re.fullmatch("[0-9]{1,9}", wanted):
            return []
        column = int(wanted)
    number = checks.integer("column", column, None)
    return [number - 1] if 1 <= number <= len(layout.names) else []


def _sampled(layout: Layout, column: int) -> list[str]:
    return [row[column] for row in layout.rows if table.is_number(row[column])]


@np.errstate(all="ignore")  # steps between numbers near the largest float overflow
def _only_counts(layout: Layout, column: int) -> bool:
    """Tell whether a column rises in equal steps, as a time or a row's number does, or is constant."""
    cells = _sampled(layout, column)
    mark = "," if any("," in cell for cell in cells) else "."
    try:
        steps = np.diff([_as_float(cell, mark) for cell in cells])
    except ValueError:
        return False
    return steps.size >= 2 and bool(np.ptp(steps) <= 0.1 * abs(np.median(steps)))


def _decimal_mark(layout: Layout, column: int, source: str) -> str:
    """Tell whether a point or a comma is the decimal mark, and refuse to guess."""
    cells = _sampled(layout, column)
    with_comma = [cell for cell in cells if "," in cell]
    with_point = [cell for cell in cells if "." in cell]
    for cell in with_comma:
        if "." in cell:  # as in 1.234,5, where the last is the decimal mark
            return "," if cell.rindex(",") > cell.rindex(".") else "."
    line = layout.first_line + 1
    if not with_comma:
        may_group = layout.delimiter == ";" and all(_is_grouped(cell, ".") for cell in with_point)
        if may_group and 0 < len(with_point) < len(cells):
            raise fault(
                source, line, f"the point in {with_point[0]} may mark thousands; {_SAY_WHICH}"
            )
        return "."

    is_bare_pair = layout.delimiter is None and layout.names == [""] and with_comma == cells
    if is_bare_pair and not any(re.search(",0[0-9]|[eE]|^-0,", cell) for cell in cells):
        cause = f"{cells[0]} may be one number or two; {_SAY_WHICH}, and with '.' a column"
        raise fault(source, line, cause)
    if not all(_is_grouped(cell, ",") for cell in with_comma):
        return ","
    if with_point or any(cell.count(",") > 1 for cell in with_comma):
        return "."
    if layout.delimiter == ";":  # semicolons are used just because the comma is taken
        return ","
    raise fault(source, line, f"the comma in {with_comma[0]} may mark thousands; {_SAY_WHICH}")


def _is_grouped(digits: str, mark: str) -> bool:
    """Tell whether a mark stands just where it would between thousands."""
    return bool(re.fullmatch(f"[-+−]?[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+", digits))


def _as_float(cell: str, decimal: str) -> float:
    """Read a number in any usual spelling, or NaN for a missing one. Raise ValueError otherwise."""
    if cell.lower() in MISSING:
        return np.nan
    if not table.is_number(cell):
        raise ValueError
    whole, mark, fraction = cell.translate(_PLAIN_SIGNS).partition(decimal)
    thousands = "." if decimal == "," else ","
    if thousands in whole and not _is_grouped(whole, thousands):
        raise ValueError
    number = float(whole.replace(thousands, "") + ("." if mark else "") + fraction)
    if not np.isfinite(number):
        raise ValueError
    return number


def _as_floats(cells: list[str], decimal: str, lines: list[int], source: str) -> Floats:
    """Read a batch of cells: all at once if they are plain, and otherwise one by one."""
    joined = "\n".join(cells)
    if not re.search(f"[^0-9eE\n+{decimal}-]", joined):
        with contextlib.suppress(ValueError):
            numbers = np.array(joined.replace(",", ".").split("\n"), dtype=np.float64)
            if np.isfinite(numbers).all():
                return numbers
    numbers = np.empty(len(cells))
    for place, (line, cell) in enumerate(zip(lines, cells, strict=True)):
        try:
            numbers[place] = _as_float(cell, decimal)
        except ValueError:
            cause = (
                f"{checks.shown(cell)} is not a finite number with the decimal mark '{decimal}'; mend "
                "it, write NA if it is missing, or begin the line with #"
            )
            raise fault(source, line, cause) from None
    return numbers


class _Rows(NamedTuple):
    """Takes the chosen cell from each row, and refuses a row that does not belong to the table."""

    source: str
    layout: Layout
    chosen: int

    def batches(self, lines: Iterator[str]) -> Iterator[tuple[list[int], list[str], list[str]]]:
        """Yield, for some rows at a time, their lines' numbers, first cells and chosen cells."""
        numbered = self._without_blanks(enumerate(lines, self.layout.first_line + 1))
        while batch := list(itertools.islice(numbered, _BATCH_LINES)):
            numbers = [number for number, _ in batch]
            try:
                rows = list(table.split((line for _, line in batch), self.layout.delimiter))
            except csv.Error as error:
                raise InputError(f"{self.source}, after line {numbers[0]}: {error}") from None
            for number, row in zip(numbers, rows, strict=True):
                if len(row) != len(self.layout.names) or not row[0][-1:].isdigit():
                    self._check(row, number)
            yield (
                numbers,
                [row[0].strip() for row in rows],
                [row[self.chosen].strip() for row in rows],
            )

    def _without_blanks(self, lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
        """Leave out comments and blank lines. In one column, a blank may be a missing value."""
        gaps = rows = 0
        first_gap = blank = None
        for number, line in lines:
            if not line.strip(" \t,;"):
                blank = blank or number
            elif not table.is_comment(line.lstrip()):
                rows += 1
                if blank:
                    gaps += 1
                    first_gap, blank = first_gap or blank, None
                yield number, line
        is_double_spaced = gaps == rows - 1
        if gaps and not is_double_spaced and len(self.layout.names) == 1:
            checks.warn(
                f"{self.source}, line {first_gap}: {gaps:,} blank line(s) among the numbers were "
                "skipped; if they stand for missing values, write NA in each"
            )

    def _check(self, row: list[str], line: int) -> None:
        """Refuse a row with another number of fields, or one that sums up the others."""
        width, first = len(self.layout.names), row[0].strip()
        is_word = not table.is_number(first) and first.lower() not in MISSING
        if len(row) < width or any(cell.strip() for cell in row[width:]):
            cause = f"it has {len(row)} field(s), where the table has {width}"
        elif width > 1 and (_SUMMARY.match(first) or (is_word and 0 in self.layout.numeric)):
            cause = f"a row that begins with {checks.shown(first)} is not one of the measurements"
        else:
            return
        raise fault(self.source, line, f"{cause}; mend it, or begin the line with #")


class _Clock:
    """Watches a first column that seems to be the time, and warns once if its steps are uneven."""

    @np.errstate(all="ignore")
    def __init__(self, layout: Layout, chosen: int, decimal: str) -> None:
        self._decimal = decimal
        self._last: list[str] = []  # the time of the row before the batch
        self._step = 0.0  # the usual one; 0 if there is nothing to watch
        times = None if chosen == 0 else self._times([row[0] for row in layout.rows])
        if times is not None and times.size >= 3:
            steps = np.diff(times)
            if (steps >= 0).all() or (steps <= 0).all():
                self._step = float(np.median(steps))

    def _times(self, cells: list[str]) -> Floats | None:
        """Read numbers, or dates that begin with the year; or return None."""
        with contextlib.suppress(InputError):
            return _as_floats(cells, self._decimal, [0] * len(cells), "")
        with contextlib.suppress(ValueError), warnings.catch_warnings(action="ignore"):
            return np.array(cells, dtype="datetime64[us]").astype(np.float64)
        return None

    @np.errstate(all="ignore")
    def watch(self, cells: list[str], lines: list[int], source: str) -> None:
        times = self._times(self._last + cells) if self._step else None
        if times is None:
            return
        uneven = np.flatnonzero(np.abs(np.diff(times) / self._step - 1) > 0.5)
        if uneven.size:
            row = uneven[0] + 1 - len(self._last)
            checks.warn(
                f"{source}, line {lines[row]}: the first column takes an uneven step, to {cells[row]}, "
                "but every measure takes the rows as equally spaced; fill a gap with rows of NA"
            )
            self._step = 0.0
        self._last = cells[-1:]
