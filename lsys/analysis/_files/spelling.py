"""How a column spells its numbers: which mark is the decimal one, and reading cells as floats."""

import contextlib
import itertools
import re

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys.analysis._files import table
from lsys.analysis._files.source import fault
from lsys.analysis._files.table import MISSING, Layout

Floats = NDArray[np.float64]
_PLAIN_SIGNS = str.maketrans("−–dD", "--ee", " '’\u202f\u2009")
_SAY_WHICH = "choose the decimal mark ',' or '.'"


def sampled(layout: Layout, column: int) -> list[str]:
    return [row[column] for row in layout.rows if table.is_number(row[column])]


def decimal_mark(layout: Layout, column: int, source: str) -> str:
    """Tell whether a point or a comma is the decimal mark, and refuse to guess."""
    cells = sampled(layout, column)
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

    is_bare_pair = layout.delimiter is None and len(layout.names) == 1 and with_comma == cells
    if is_bare_pair and _may_be_two_columns(cells, has_header=bool(layout.names[0])):
        cause = f"{cells[0]} may be one number or two; {_SAY_WHICH}, and with '.' a column"
        raise fault(source, line, cause)
    if not all(_is_grouped(cell, ",") for cell in with_comma):
        return ","
    if with_point or any(cell.count(",") > 1 for cell in with_comma):
        return "."
    if layout.delimiter == ";":  # semicolons are used just because the comma is taken
        return ","
    raise fault(source, line, f"the comma in {with_comma[0]} may mark thousands; {_SAY_WHICH}")


def _may_be_two_columns(cells: list[str], has_header: bool) -> bool:
    """Tell whether lines such as 3,25 might be two whole numbers. What stands above may be a title."""
    if any(re.search(",0[0-9]|[eE]|^-0,|,.*,", cell) for cell in cells):
        return False
    wholes = [int(re.sub("[^0-9]", "", cell.partition(",")[0]) or 0) for cell in cells]
    return not has_header or all(a < b for a, b in itertools.pairwise(wholes))  # as times would


def _is_grouped(digits: str, mark: str) -> bool:
    """Tell whether a mark stands just where it would between thousands."""
    return bool(re.fullmatch(f"[-+−]?[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+", digits))


def as_float(cell: str, decimal: str) -> float:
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


def as_floats(cells: list[str], decimal: str, lines: list[int], source: str) -> Floats:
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
            numbers[place] = as_float(cell, decimal)
        except ValueError:
            cause = (
                f"{checks.shown(cell)} is not a finite number with the decimal mark '{decimal}'; mend "
                "it, write NA if it is missing, or begin the line with #"
            )
            raise fault(source, line, cause) from None
    return numbers
