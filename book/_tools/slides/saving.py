"""Write a deck, but never over one that somebody has edited.

Beside each deck lies a hidden **receipt**, with the digest of the file as we wrote it. A deck that
still matches its receipt can be replaced with no loss. Any other is left just where it is, for it
may be open, and the new deck gets another name.
"""

import hashlib
from pathlib import Path

from lsys._core import files


def save(content: bytes, wanted: Path) -> Path:
    """Write a deck to `wanted`, or beside it if that has been edited, and return where it went."""
    path = wanted
    number = 0
    while _is_edited(path):
        number += 1
        path = wanted.with_stem(f"{wanted.stem}-new-{number}")
    with files.replacing(path) as draft:
        draft.write_bytes(content)
    with files.replacing(_receipt(path)) as draft:
        draft.write_bytes(_digest(content))
    return path


def _is_edited(path: Path) -> bool:
    if not path.exists():
        return False
    receipt = _receipt(path)
    return not (receipt.exists() and receipt.read_bytes() == _digest(path.read_bytes()))


def _receipt(path: Path) -> Path:
    return path.with_name(f".{path.name}.sha256")


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
