"""Draw the book's figures again as files for slides, each with its caption in a text file."""

import argparse
import base64
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from book._tools import BOOK, BUILD
from book._tools.notebooks.stored import execute, figure_of, notebooks, read
from lsys._core import files

MEDIA_TYPES = {"svg": "image/svg+xml", "pdf": "application/pdf", "png": "image/png"}
VECTOR_FORMATS = ["svg", "pdf"]
# In a vector file, the resolution matters only to what is a bitmap by nature, such as a lattice.
CHOOSE_FORMATS = """\
import matplotlib_inline.backend_inline as _inline
_inline.set_matplotlib_formats(*{formats}, dpi=300)"""
# Text inside a drawing keeps its size, since it has been placed to clear the marks beside it.
LARGE_TYPE = """\
import matplotlib as _matplotlib
_matplotlib.rcParams.update({
    "axes.titlesize": 13, "axes.labelsize": 13, "legend.fontsize": 12,
    "xtick.labelsize": 12, "ytick.labelsize": 12,
})"""


class Figure(NamedTuple):
    name: str
    notebook: Path
    caption: str
    alt: str

    @property
    def page(self) -> str:
        """Its page's place in the book, such as ``li/pairs``."""
        return _page(self.notebook)

    @property
    def aliases(self) -> set[str]:
        """The words that choose this figure: its name, its page and its chapter."""
        return {self.name, self.page, self.notebook.parent.name}


def _page(notebook: Path) -> str:
    return notebook.relative_to(BOOK).with_suffix("").as_posix()


def _name(cell: NotebookNode) -> str | None:
    return figure_of(cell).get("name")


def all_figures() -> list[Figure]:
    return [
        Figure(name, path, figure_of(cell)["caption"], cell.metadata.mystnb.image.alt)
        for path in notebooks()
        for cell in read(path).cells
        if (name := _name(cell))
    ]


def _picture(cell: NotebookNode, suffix: str) -> bytes:
    """Return the one picture that an executed cell has drawn, in the format of `suffix`."""
    media_type = MEDIA_TYPES[suffix]
    outputs = [output.get("data", {}) for output in cell.outputs]
    (picture,) = [data[media_type] for data in outputs if media_type in data]
    return picture.encode() if suffix == "svg" else base64.b64decode(picture)


def _write_figure(cell: NotebookNode, folder: Path, formats: Sequence[str]) -> None:
    about = cell.metadata.mystnb
    contents = {suffix: _picture(cell, suffix) for suffix in formats}
    contents["txt"] = f"{about.figure.caption}\n\nDescription: {about.image.alt}\n".encode()
    for suffix, content in contents.items():
        with files.replacing(folder / f"{_name(cell)}.{suffix}") as draft:
            draft.write_bytes(content)


def export(
    path: Path, names: Sequence[str], folder: Path, formats: Sequence[str], large_type: bool = False
) -> None:
    """Run a notebook as far as the last of the figures named, and write those."""
    notebook = read(path)
    last = max(index for index, cell in enumerate(notebook.cells) if _name(cell) in names)
    first_cell = new_code_cell(CHOOSE_FORMATS.format(formats=list(formats)))
    notebook.cells = [first_cell, *notebook.cells[: last + 1]]
    if large_type:
        # The page's own first code cell sets the book's style, so the change must come after it.
        code = [index for index, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
        notebook.cells.insert(code[1] + 1, new_code_cell(LARGE_TYPE))
    execute(notebook, path.parent)
    for cell in notebook.cells:
        if _name(cell) in names:
            _write_figure(cell, folder, formats)
            print(_name(cell), flush=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="run.py figures", description=__doc__)
    parser.add_argument(
        "which",
        nargs="*",
        help="a chapter (li), a page (li/pairs) or a figure (li-fig-2); default all",
    )
    parser.add_argument(
        "--format", choices=MEDIA_TYPES, help="only this one; by default svg and pdf"
    )
    parser.add_argument(
        "--large-type", action="store_true", help="enlarge labels and legends, for a projector"
    )
    parser.add_argument("--list", action="store_true", help="only print the figures' names")
    return parser


def main(argv: list[str] | None = None) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    figures = all_figures()
    wanted = set(arguments.which)
    unknown = wanted - {alias for figure in figures for alias in figure.aliases}
    if unknown:
        parser.error(f"no figure belongs to {', '.join(sorted(unknown))}; --list shows them all")
    if wanted:
        figures = [figure for figure in figures if figure.aliases & wanted]

    by_notebook: dict[Path, list[str]] = {}
    for figure in figures:
        by_notebook.setdefault(figure.notebook, []).append(figure.name)
    if arguments.list:
        for path, names in by_notebook.items():
            print(f"{_page(path)}:", *names)
        return 0

    folder = BUILD / "figures"
    folder.mkdir(parents=True, exist_ok=True)
    formats = [arguments.format] if arguments.format else VECTOR_FORMATS
    export_one = partial(export, folder=folder, formats=formats, large_type=arguments.large_type)
    with ProcessPoolExecutor(2) as pool:
        # The results are None, but asking for them raises any error of a worker.
        list(pool.map(export_one, by_notebook.keys(), by_notebook.values()))
    print(f"Wrote {len(figures)} figures to {folder}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
