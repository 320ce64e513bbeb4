"""Have the notebooks draw the figures of the slides, and keep them for the next run.

The book's own cache will not do, since its pictures are too coarse for a projector. Ours has a
folder for each page, named after all that the page's pictures depend on. So an old picture is
never taken for a new one.
"""

import hashlib
import shutil
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from book._tools import BOOK
from book._tools.figures import export
from book._tools.figures.export import Figure
from book._tools.notebooks.inputs import inputs_digest
from book._tools.notebooks.stored import figure_of, read
from lsys.errors import InputError


def draw(figures: Iterable[Figure], cache: Path) -> dict[str, Path]:
    """Return the PNG file of each figure, by name. Only those that `cache` lacks are drawn."""
    names_on: dict[Path, set[str]] = {}
    for figure in figures:
        names_on.setdefault(figure.notebook, set()).add(figure.name)

    inputs = inputs_digest(BOOK.parent)
    pictures: dict[str, Path] = {}
    jobs = []
    for notebook, names in names_on.items():
        folder = _folder(notebook, inputs, cache)
        pictures |= {name: folder / f"{name}.png" for name in names}
        missing = sorted(name for name in names if not pictures[name].exists())
        if missing:
            jobs.append((notebook, missing, folder))
    if jobs:
        print(
            f"Drawing the figures of {len(jobs)} page(s). The next run will reuse them.", flush=True
        )
        with ProcessPoolExecutor(2) as pool:
            for result in [pool.submit(_draw_page, *job) for job in jobs]:
                result.result()  # raises any error of the worker
    return pictures


def _folder(notebook: Path, inputs: str, cache: Path) -> Path:
    """Return the folder for a page's pictures as it is now, and delete those of its past."""
    cells = [cell for cell in read(notebook).cells if cell.cell_type == "code"]
    code = [(cell.source, figure_of(cell).get("name")) for cell in cells]
    recipe = repr([inputs, export.CHOOSE_FORMATS, export.LARGE_TYPE, code])
    page = cache / notebook.parent.name / notebook.stem
    folder = page / hashlib.sha256(recipe.encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    for other in page.glob("*/"):
        if other != folder:
            shutil.rmtree(other)
    return folder


def _draw_page(notebook: Path, names: list[str], folder: Path) -> None:
    try:
        export.export(notebook, names, folder, ["png"], large_type=True)
    except CellExecutionError as error:
        raise InputError(f"{notebook} stopped with {error.ename}: {error.evalue}") from None
    except (CellTimeoutError, DeadKernelError) as error:
        raise InputError(f"{notebook} did not finish: {error}") from None
