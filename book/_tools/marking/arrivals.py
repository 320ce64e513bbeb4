"""Find the files that came back: in folders, in zip archives, and in archives inside those."""

import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from lsys.errors import InputError

#: What operating systems, Jupyter and Python leave in a folder. Nobody meant to hand it in.
_LITTER = {"__MACOSX", ".DS_Store", "Thumbs.db", ".ipynb_checkpoints", "__pycache__", ".venv"}
#: A platform's archive holds a student's archive, and a teacher may have packed all that again.
_DEEPEST = 3
#: What zipfile raises for an archive that is damaged, has a password, or is packed in a strange way.
_CANNOT_UNPACK = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)


class Arrival(NamedTuple):
    """A file that came back."""

    #: Its path below the folder or archive that the teacher named. An archive counts as a folder.
    path: PurePosixPath
    data: bytes
    #: Why it could not be read, if it could not. Then it has no data.
    trouble: str = ""


class Collector:
    """Finds files of at most `most_megabytes` each, and counts the litter that it passes over."""

    def __init__(self, most_megabytes: int, skip: Path) -> None:
        self.most_megabytes = most_megabytes
        self.litter = 0
        self._skip = skip.resolve()  # the marks themselves may lie inside a folder that is searched

    def arrivals(self, place: Path) -> Iterator[Arrival]:
        """Yield each file in a folder or an archive, or the one file that `place` is."""
        if place.is_dir():
            yield from self._in_folder(place)
        elif _is_archive(place.name):
            try:
                with zipfile.ZipFile(place) as archive:
                    yield from self._in_archive(archive, PurePosixPath(), depth=1)
            except _CANNOT_UNPACK:
                raise InputError(f"{place} is not a whole zip archive; download it again") from None
        else:
            yield from self._on_disk(place, PurePosixPath(place.name))

    def _in_folder(self, folder: Path) -> Iterator[Arrival]:
        def refuse(error: OSError) -> None:
            raise InputError(f"cannot read {error.filename}: {error.strerror}")

        for parent, _, names in sorted(os.walk(folder, onerror=refuse)):
            if Path(parent).resolve().is_relative_to(self._skip):
                continue
            for name in sorted(names):
                file = Path(parent, name)
                path = PurePosixPath(file.relative_to(folder).as_posix())
                if not self._passes_over(path):
                    yield from self._on_disk(file, path)

    def _on_disk(self, file: Path, path: PurePosixPath) -> Iterator[Arrival]:
        try:
            if _is_archive(file.name) and zipfile.is_zipfile(file):
                with zipfile.ZipFile(file) as archive:
                    yield from self._in_archive(archive, path, depth=1)
            else:
                with open(file, "rb") as stream:
                    yield self._read(stream, path)
        except _CANNOT_UNPACK as error:
            yield Arrival(path, b"", f"could not be read ({getattr(error, 'strerror', error)})")

    def _in_archive(
        self, archive: zipfile.ZipFile, top: PurePosixPath, depth: int
    ) -> Iterator[Arrival]:
        for member in archive.infolist():
            name = member.filename.replace("\\", "/")  # as some programs on Windows write it
            path = top / name.lstrip("/")
            if name.endswith("/") or self._passes_over(path):
                continue
            try:
                with archive.open(member) as stream:
                    arrival = self._read(stream, path)
            except _CANNOT_UNPACK:
                yield Arrival(path, b"", "is damaged in its archive, or has a password")
            else:
                yield from self._unpacked(arrival, depth)

    def _unpacked(self, arrival: Arrival, depth: int) -> Iterator[Arrival]:
        """Yield the files inside an archive. Any other file, or a broken archive, comes whole."""
        if depth < _DEEPEST and _is_archive(arrival.path.name):
            try:
                archive = zipfile.ZipFile(io.BytesIO(arrival.data))
            except _CANNOT_UNPACK:
                pass
            else:
                yield from self._in_archive(archive, arrival.path, depth + 1)
                return
        yield arrival

    def _read(self, stream: IO[bytes], path: PurePosixPath) -> Arrival:
        most_bytes = self.most_megabytes * 10**6
        data = stream.read(most_bytes + 1)
        if len(data) > most_bytes:
            return Arrival(path, b"", f"has over {self.most_megabytes} MB; raise --megabytes")
        return Arrival(path, data)

    def _passes_over(self, path: PurePosixPath) -> bool:
        is_litter = is_litter_name(path.name) or not _LITTER.isdisjoint(path.parts)
        self.litter += is_litter
        return is_litter


def is_litter_name(name: str) -> bool:
    return name in _LITTER or name.startswith("._")


def _is_archive(name: str) -> bool:
    return name.casefold().endswith(".zip")
