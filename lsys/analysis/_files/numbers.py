"""Reading one column of a table as a series, a batch of rows at a time. `table` finds its layout."""

import itertools
import re
from typing import NamedTuple

import numpy as np

from lsys._core import checks
from lsys.analysis._files import table
from lsys.analysis._files.rows import Clock, Rows
from lsys.analysis._files.source import Text
from lsys.analysis._files.spelling import Floats, as_float, as_floats, decimal_mark, sampled
from lsys.analysis._files.table import Layout
from lsys.errors import InputError

#: The layout is found from so many lines.
_SAMPLE_LINES = 1000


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
        raise InputError(f"{text.name} has no column of numbers, and is no table")
    if len(layout.rows) == 1 and len(layout.numeric) > 2 and column is None:
        sample, layout = _stood_upright(layout)
    chosen = _choose(layout, column, text.name)
    mark = decimal or decimal_mark(layout, chosen, text.name)

    clock = Clock(layout, chosen, mark)
    rows = Rows(text.name, layout, has_times=clock.is_running)
    data = itertools.chain(sample[layout.first_line :], lines)
    parts = []
    first_missing = None
    for line_numbers, batch in rows.batches(data):
        cells = [row[chosen].strip() for row in batch]
        parts.append(as_floats(cells, mark, line_numbers, text.name))
        clock.watch(batch, line_numbers, text.name)
        if first_missing is None and np.isnan(parts[-1]).any():
            first_missing = line_numbers[int(np.isnan(parts[-1]).argmax())]
    numbers = np.concatenate(parts)
    if layout.first_line == 0 and sample[0].strip() == "0" and _is_over_fractions(numbers):
        checks.warn(
            f"{text.name}, line 1: this 0 was taken as a measurement, though the others have decimals; "
            "if it is a header, as pandas writes one, begin the line with #"
        )
    if first_missing is not None:
        numbers = np.ma.masked_invalid(numbers, copy=False)
        checks.warn(
            f"{text.name}, line {first_missing}: a value is missing, as are "
            f"{np.ma.count_masked(numbers):,} in all; they are masked, and keep their places"
        )
    return Column(_label(layout, chosen), numbers)


def _is_over_fractions(numbers: Floats) -> bool:
    """Tell whether a first 0 stands over numbers that are not whole."""
    rest = numbers[1:_SAMPLE_LINES]
    return rest.size > 1 and not (rest == rest.round()).all()


def _stood_upright(layout: Layout) -> tuple[list[str], Layout]:
    """Take a table of a single row as one of a single column."""
    cells = list(layout.rows[0])
    if not cells[-1]:  # the row ends with a delimiter
        cells.pop()
    if not table.is_number(cells[0]):  # it begins with its name
        cells.pop(0)
    cells = [cell or "nan" for cell in cells]
    return cells, Layout("", [""], [0], [], 0, [[cell] for cell in cells[:_SAMPLE_LINES]])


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
        if not candidates and len(layout.names) > 1:
            raise InputError(
                f"{source}: only column {offered} holds plain numbers, and it just counts along; take "
                "any units or signs such as % out of the measurements, or choose that column"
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
            f"{source}: column {_label(layout, found[0])} only counts along; mind "
            "that columns count from 1"
        )
    return found[0]


def _named(layout: Layout, column: str | int) -> list[int]:
    """Find the columns of a name, in any case if need be; or else the one of that number."""
    if isinstance(column, str):
        wanted = column.strip()
        # A number is a name only in the header itself, and not in a row of settings above it.
        for names in [layout.names, *([] if wanted.isdigit() else layout.other_names)]:
            found = [n for n, name in enumerate(names) if name == wanted]
            found = found or [n for n, name in enumerate(names) if name.lower() == wanted.lower()]
            if found and wanted:
                return found
        if not re.fullmatch("[0-9]{1,9}", wanted):
            return []
        column = int(wanted)
    number = checks.integer("column", column, None)
    return [number - 1] if 1 <= number <= len(layout.names) else []


@np.errstate(all="ignore")  # steps between numbers near the largest float overflow
def _only_counts(layout: Layout, column: int) -> bool:
    """Tell whether a column rises in equal steps, as a time or a row's number does."""
    cells = sampled(layout, column)
    mark = "," if any("," in cell for cell in cells) else "."
    try:
        steps = np.diff([as_float(cell, mark) for cell in cells])
    except ValueError:
        return False
    return steps.size >= 2 and bool(np.ptp(steps) < 0.1 * abs(np.median(steps)))
