"""The playground's files in the site: its scripts, the library, stored pictures, and the bundle."""

import os
import shutil
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from sphinx.application import Sphinx

import lsys
from book._playground.address import PAGE
from book._playground.engine.answer import answer
from book._playground.presets import Preset, presets
from book._tools import BOOK
from book._tools.site import bundle
from lsys._pictures import png, strokes
from lsys._pictures.sketch import Sketch

WEB = BOOK / "_playground" / "web"
#: The playground's folder in the site, and what it holds beside the scripts.
FOLDER = "_static/playground"
LIBRARY, PYTHON = "lsys.zip", "pyodide"
#: The longer side of a stored drawing, in pixels.
_STORED_SIZE = 640


def is_bundled() -> bool:
    """Tell whether Python is to be put into the site. ``run.py book --bundle`` says so."""
    return os.environ.get("LSYS_BUNDLE") == "1"


def stored_picture(preset: Preset) -> str:
    """Return the path of a preset's picture in the folder. A plant's SVG would be slow to arrive."""
    is_drawing = preset.opening.mode == "system" and lsys.catalog.load(preset.name).steps
    return f"stored/{preset.name}.{'png' if is_drawing else 'svg'}"


def write_files(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html" and PAGE in app.env.found_docs:
        folder = Path(app.outdir, FOLDER)
        shutil.copytree(WEB, folder, ignore=shutil.ignore_patterns("*.html"), dirs_exist_ok=True)
        write_library(folder / LIBRARY)
        (folder / "stored").mkdir(exist_ok=True)
        for preset in presets():
            _write_picture(preset, folder / stored_picture(preset))
        if is_bundled():
            shutil.copytree(bundle.FOLDER, folder / PYTHON, dirs_exist_ok=True)


def write_library(path: Path) -> None:
    """Write all the Python that the worker needs, but for NumPy, as one archive."""
    with ZipFile(path, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, source in sorted(_library_files()):
            archive.write(source, name)


def _library_files() -> Iterator[tuple[str, Path]]:
    """Yield the name in the archive and the path of each file."""
    package = Path(lsys.__file__).parent
    for top, folder in [(package.parent, package), (BOOK.parent, WEB.parent)]:
        for path in folder.rglob("*"):
            if path.suffix in (".py", ".pyi", ".toml"):
                yield path.relative_to(top).as_posix(), path
    # lsys cannot be imported without this small package, which goes along with its licence.
    for file in metadata.files("lazy-loader") or []:
        if file.suffix == ".py" or file.name.startswith("LICENSE"):
            yield file.as_posix(), Path(str(file.locate()))


def _write_picture(preset: Preset, path: Path) -> None:
    if path.suffix == ".png":
        drawing = lsys.draw(lsys.catalog.load(preset.name), rng=1)
        path.write_bytes(b"".join(png.pieces(strokes.paint(Sketch(drawing, _STORED_SIZE)))))
    else:
        picture = next(part for part in answer(*preset.opening) if part["part"] == "picture")
        path.write_text(picture["svg"], encoding="utf-8")
