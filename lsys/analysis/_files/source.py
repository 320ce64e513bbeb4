"""The content of a file, unpacked and decoded a piece at a time, so that it is never held whole."""

import bz2
import gzip
import io
import itertools
import lzma
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from lsys._core import files
from lsys._core.text import known_encoding
from lsys.errors import InputError, LsysError

#: How a packed file begins, the name of its format, and what opens it.
_PACKINGS: list[tuple[bytes, str, Callable[[Any], Any]]] = [
    (rb"\x1f\x8b", "gzip", gzip.open),
    (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "bzip2", bz2.open),
    (rb"\xfd7zXZ", "xz", lzma.open),
]
#: What web pages and joined files leave in a text, and what stands in its place.
_LITTER = {"\N{NO-BREAK SPACE}": " ", "\N{ZERO WIDTH SPACE}": "", "\N{BYTE ORDER MARK}": ""}
#: The bytes before which a long line is not cut: those of letters beyond ASCII, and line ends.
_UNSAFE = bytes(range(128, 256)) + b"\r"
#: The format is told from this many characters at the start.
SAMPLE = 20_000


class Text(NamedTuple):
    """A text that is being read."""

    name: str  # of the file, for messages
    start: str  # its first characters, without leading white space
    goes_on: bool  # whether there is more after those
    pieces: Iterator[str]  # all of it. A piece ends with a line, unless the line is very long

    def whole(self) -> str:
        return "".join(self.pieces)

    def lines(self) -> Iterator[str]:
        """Yield the lines, without their ends."""
        begun: list[str] = []
        for piece in self.pieces:
            *ended, rest = piece.split("\n")
            if ended:
                ended[0] = "".join([*begun, ended[0]])
                begun.clear()
                yield from ended
            begun.append(rest)
        if any(begun):
            yield "".join(begun)


def fault(name: str, line: int, cause: str) -> InputError:
    """Make an error that names the file and the line."""
    return InputError(f"{name}, line {line}: {cause}")


def line_at(text: str, place: int) -> int:
    """Return the number of the line on which ``text[place]`` stands."""
    return text.count("\n", 0, place) + 1


def unpacked(pieces: Iterable[bytes], name: str) -> tuple[bytes, Iterator[bytes]]:
    """Undo gzip, bzip2 or xz. Return the first piece, to look at, and all the pieces."""
    stream = iter(pieces)
    for layer in range(3):  # a server may pack a packed file again, but no more than that
        first = next(stream, b"")
        stream = itertools.chain([first], stream)
        packings = [packing for packing in _PACKINGS if re.match(packing[0], first)]
        if not packings or layer == 2:
            break
        _, format, opener = packings[0]
        stream = _unpacking(opener(io.BufferedReader(_Joined(stream))), format, name)
    return first, stream


def _unpacking(packed: io.BufferedIOBase, format: str, name: str) -> Iterator[bytes]:
    try:
        yield from files.stream_pieces(packed, f"{name}, unpacked,", "sequence_bytes")
    except LsysError:
        raise
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name} is a damaged {format} file: {error}") from None


class _Joined(io.RawIOBase):
    """Pieces of bytes as a file that can be read, which is what the unpackers take."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces = pieces
        self._unread = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._unread = self._unread or memoryview(next(self._pieces, b""))
        size = min(len(buffer), len(self._unread))
        buffer[:size] = self._unread[:size]
        self._unread = self._unread[size:]
        return size


def as_text(first: bytes, pieces: Iterator[bytes], name: str, encoding: str | None) -> Text:
    """Start to decode what `unpacked` gave. Refuse a file that is empty."""
    texts: Iterator[str]
    if known_encoding(first, encoding) is None:
        texts = (files.decode(piece, name) for piece in _recut(pieces))
    else:  # in other encodings, we do not know where it is safe to cut
        texts = _in_pieces(files.decode(b"".join(pieces), name, encoding))
    texts = (_without_litter(text) for text in texts)

    seen: list[str] = []
    start = ""
    for text in texts:
        seen.append(text)
        start = (start + text).lstrip()
        if len(start) > SAMPLE:
            break
    if not start:
        raise InputError(f"{name} is empty")
    goes_on = len(start) > SAMPLE
    return Text(name, start[:SAMPLE] if goes_on else start.rstrip(), goes_on, _chain(seen, texts))


def _chain(seen: list[str], rest: Iterator[str]) -> Iterator[str]:
    """Yield the pieces that were looked at, as one, and then the others."""
    yield "".join(seen)
    yield from rest


def _recut(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Move the cuts to the ends of lines, or at least to where no letter is cut in two."""
    held = next(pieces, b"")
    for piece in pieces:
        # A \r at the very end may be the first half of \r\n.
        cut = held.rfind(b"\n") + 1 or held.rfind(b"\r", 0, -1) + 1
        cut = cut or max(0, len(held.rstrip(_UNSAFE)) - 1)
        yield held[:cut]
        held = held[cut:] + piece
    yield held


def _in_pieces(text: str, size: int = 2**20) -> Iterator[str]:
    start = 0
    while start < len(text):
        stop = text.find("\n", start + size) + 1 or len(text)
        yield text[start:stop]
        start = stop


def _without_litter(text: str) -> str:
    for litter, plain in _LITTER.items():
        text = text.replace(litter, plain)
    return text
