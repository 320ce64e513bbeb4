"""The tables that we write for a teacher, and read again after a spreadsheet has saved them."""

import csv
import io
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from lsys._core import files
from lsys.errors import InputError

Row = dict[str, str]


class Table(NamedTuple):
    columns: list[str]
    #: Each row, by the line on which it begins.
    rows: dict[int, Row]
    delimiter: str = ","
    #: The cells of any lines above the header, such as a title.
    above: Sequence[list[str]] = ()


def write_table(
    path: Path,
    columns: Sequence[str],
    rows: Iterable[Row],
    delimiter: str = ",",
    above: Sequence[list[str]] = (),
) -> None:
    """Write a CSV file in which no cell is a formula."""
    lines = [*above, columns, *([row.get(column, "") for column in columns] for row in rows)]
    # Excel needs the byte-order mark. A notebook can hold half a character, which is replaced.
    with (
        files.replacing(path) as draft,
        open(draft, "w", encoding="utf-8-sig", errors="replace", newline="") as file,
    ):
        table = csv.writer(file, delimiter=delimiter)
        table.writerows(map(files.spreadsheet_text, cells) for cells in lines)


def read_table(path: Path, needed: Collection[str]) -> Table:
    """Read a table whose header has the columns `needed`, with whatever delimiter it now has."""
    text = files.decode(files.read_bytes(path, "rule_bytes"), str(path))
    for delimiter in ",;\t|":
        lines = _split(text, delimiter, path)
        for number, cells in lines.items():
            if set(needed) <= {cell.casefold() for cell in cells}:
                below = {line: row for line, row in lines.items() if line > number}
                above = [row for line, row in lines.items() if line < number]
                return _table(cells, below, delimiter, path)._replace(above=above)
    raise InputError(f"{path} has no header with the columns {', '.join(needed)}; put them back")


def _split(text: str, delimiter: str, path: Path) -> dict[int, list[str]]:
    """Return the cells of each row that is not empty, by the line on which it begins."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    lines = {}
    start = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                lines[start] = [_unguarded(cell.strip()) for cell in cells]
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {start}: {error}") from None
    return lines


def _table(header: list[str], lines: dict[int, list[str]], delimiter: str, path: Path) -> Table:
    headings = [heading.casefold() for heading in header]
    columns = [heading for heading in headings if heading]
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f"{path} has two columns called {column}; rename one")
    rows = {}
    for line, cells in lines.items():
        padded = headings + [""] * (len(cells) - len(headings))
        pairs = list(zip(padded, cells, strict=False))
        for heading, cell in pairs:
            if cell and not heading:
                raise InputError(
                    f"{path}, line {line}: {cell!r} is under no heading; head its column, or put "
                    f"quotation marks round a cell that has a {delimiter!r} in it"
                )
        rows[line] = dict.fromkeys(columns, "") | {name: cell for name, cell in pairs if name}
    return Table(columns, rows, delimiter)


def _unguarded(cell: str) -> str:
    """Take off the apostrophe that `write_table` puts before what looks like a formula."""
    return cell[1:] if cell and files.spreadsheet_text(cell[1:]) == cell else cell
