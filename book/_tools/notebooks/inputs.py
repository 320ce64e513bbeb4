"""All that a notebook's outputs depend on, apart from its own cells. A cache is named after it."""

import hashlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

INPUTS = ("lsys", "data", "constraints.txt", "pyproject.toml")


def _input_files(root: Path) -> Iterator[Path]:
    """Yield each file of the inputs, relative to `root`, in a fixed order."""
    for name in INPUTS:
        top = root / name
        for path in sorted([top, *top.rglob("*")]):
            relative = path.relative_to(root)
            if path.is_file() and "__pycache__" not in relative.parts:
                yield relative


def inputs_digest(root: Path) -> str:
    """Digest the library, the data, the pins, the Python version and the seed."""
    digest = hashlib.sha256(f"{sys.version} {os.environ.get('LSYS_SEED')}".encode())
    for path in _input_files(root):
        digest.update(path.as_posix().encode())
        digest.update(hashlib.sha256((root / path).read_bytes()).digest())
    return digest.hexdigest()[:16]
