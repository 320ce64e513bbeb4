"""Fetch the playground's Python: Pyodide through npm, and NumPy through pip.

The files are kept in ``_build``, so only the first build with ``--bundle`` needs the network.
"""

import hashlib
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from book._playground import pins
from book._tools import BOOK

FOLDER = BOOK.parent / "_build" / "bundle" / f"pyodide-{pins.PYODIDE}-numpy-{pins.NUMPY}"
#: What a browser needs of Pyodide's package. The last names its makers, source and licence.
PYODIDE_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "pyodide-lock.json",
    "package.json",
)


class BundleError(Exception):
    """The bundle could not be had. The message says why."""


def fetch(folder: Path) -> None:
    """Fill `folder`, unless that has been done. It appears whole, or not at all."""
    if all((folder / name).is_file() for name in (*PYODIDE_FILES, pins.NUMPY_WHEEL)):
        return
    npm = shutil.which("npm")
    if npm is None:
        raise BundleError("--bundle needs npm, which comes with Node.js; install that")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        draft = Path(scratch, "bundle")
        draft.mkdir()
        _fetch_pyodide(npm, draft)
        _fetch_numpy(draft)
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)


def _fetch_pyodide(npm: str, folder: Path) -> None:
    _run([npm, "pack", "--ignore-scripts", f"pyodide@{pins.PYODIDE}"], folder, "Pyodide")
    package = folder / f"pyodide-{pins.PYODIDE}.tgz"
    _verify(package, pins.PYODIDE_DIGEST)
    with tarfile.open(package) as archive:
        for name in PYODIDE_FILES:
            member = archive.extractfile(f"package/{name}")
            assert member is not None  # the digest vouches for that
            (folder / name).write_bytes(member.read())
    package.unlink()


def _fetch_numpy(folder: Path) -> None:
    command = [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:"]
    command += ["--implementation", "cp", "--python-version", pins.PYTHON]
    command += ["--platform", pins.PLATFORM, f"numpy=={pins.NUMPY}"]
    _run(command, folder, "NumPy")
    _verify(folder / pins.NUMPY_WHEEL, pins.NUMPY_DIGEST)


def _run(command: list[str], folder: Path, what: str) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise BundleError(f"{what} could not be fetched; check the network.\n{done.stderr.strip()}")


def _verify(path: Path, digest: str) -> None:
    if not path.is_file() or hashlib.sha256(path.read_bytes()).hexdigest() != digest:
        raise BundleError(f"{path.name} is not the file that book/_playground/pins.py describes")


def main() -> int:
    try:
        fetch(FOLDER)
    except BundleError as error:
        print(f"book: {error}", file=sys.stderr)
        print("Without --bundle, the book builds with Python alone.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
