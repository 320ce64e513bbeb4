"""One run of a command: reading its input, guarding its output, and printing its result.

With ``--json``, a result comes with its **provenance**: a record of where it came from, such as
the input's digest, the seed and the versions. A `Job` notes each of these as it passes.
"""

import contextlib
import json
import os
import secrets
import sys
import unicodedata
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import typer

import lsys
from lsys.cli import _options
from lsys.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from matplotlib.figure import Figure

    from lsys.catalog import Entry
    from lsys.grammar import System

#: Raised whenever a key of the JSON changes its meaning or goes away.
JSON_FORMAT = 1
#: What stands for standard input, in place of a file's name.
STDIN = "-"
#: A spectrum is averaged over bins, each of which reaches so many times as high as the one before.
BIN_RATIO = 1.3
#: A file of more bytes than this takes long enough to read that a terminal shows the progress.
_LARGE_FILE = 10**7


class Job:
    """One run of a command. The limits that it was given hold until the command ends.

    A command that writes a file calls `output` first, so that `read` can refuse that file.
    """

    def __init__(
        self, context: typer.Context, as_json: bool, limits: list[str] | None = None
    ) -> None:
        self.as_json = as_json
        self.provenance: dict[str, Any] = {"command": context.info_name}
        self._output: Path | None = None
        context.with_resource(lsys.limits.override(**_options.limit_sizes(limits)))

    def output(self, path: Path | None, *other_formats: str) -> None:
        """Note where the picture is to go. Refuse a bad path at once, and not after the work."""
        from lsys._core import files

        if path is None:
            return
        files.suffix_of(path, ("png", "svg", "pdf", *other_formats))
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if os.path.isdir(path):
            raise InputError(f"cannot write {path}: it is a folder")
        files.refuse_read_only(path)
        self._output = path
        self.provenance["output"] = str(path)

    def read(self, file: str, limit: str) -> tuple[bytes, str]:
        """Return the bytes of a file, or of standard input for "-", and a name for messages."""
        pieces, name = self._opened(file, limit, self.provenance)
        return b"".join(pieces), name

    def _opened(self, file: str, limit: str, noted: dict[str, Any]) -> tuple[Iterator[bytes], str]:
        """Do as `read` does, a piece at a time. After the last, the file's digest is in `noted`."""
        from lsys._core import files

        # A pipe or a terminal can be both input and output, and loses nothing by that.
        is_stored = self._output is not None and os.path.isfile(self._output)
        if is_stored and self._is_output(sys.stdin if file == STDIN else file):
            raise InputError(f"cannot write {self._output}: it is the input; name another file")
        if file == STDIN:
            name = "standard input"
            pieces = files.stream_pieces(sys.stdin.buffer, name, limit)
        else:
            name = file
            pieces = files.file_pieces(file, limit)
        noted["file"] = file
        return _digesting(pieces, noted) if self.as_json else pieces, name

    def _is_output(self, file: str | TextIO) -> bool:
        """Return whether a named file, or an open one, is the file that the picture goes to."""
        from lsys._core import files

        if self._output is None:
            return False
        try:
            return files.same_file(self._output, file if isinstance(file, str) else file.fileno())
        except (OSError, ValueError):  # a stream in memory has no descriptor
            return False

    def system(self, file: str, name: str | None, let: list[str] | None) -> "System":
        """Load a file if there is one, and otherwise a system of the catalogue."""
        from lsys.grammar.interface import from_bytes

        if name is None and catalog_entry(file) is not None:
            system = lsys.catalog.load(file)
            self.provenance["catalog"] = file.lower()
        elif file == STDIN or os.path.lexists(file):
            data, source = self.read(file, "rule_bytes")
            system = from_bytes(data, source, name)
        else:
            raise InputError(f"there is no file {file}, nor such a name in 'lsys list'")
        if let:
            system = system.with_parameters(**dict(_options.pairs("--let", let)))
        if self.as_json:
            self.provenance |= {"entry": name, "system": str(system)}
        return system

    def data(
        self, file: str, *, numbers_too: bool, regions: str | None, **options: Any
    ) -> tuple[Any, str]:
        """Load a sequence, or perhaps a series of numbers. Return it with a title for its figure.

        The `options` are those of a `lsys.analysis._read.Choice`.
        """
        from lsys._core import parallel
        from lsys.analysis._read import Choice, File, read

        if file == regions == STDIN:
            raise InputError("standard input can give the sequence or the regions, but not both")
        annotation = None
        if regions is not None:
            self.provenance["regions"] = {}
            annotation = File(*self._opened(regions, "sequence_bytes", self.provenance["regions"]))
        pieces, name = self._opened(file, "sequence_bytes", self.provenance)
        size = os.path.getsize(file) if os.path.isfile(file) else 0
        with parallel.bar(size // 2**20, "MB", None if size > _LARGE_FILE else False) as advance:
            counted = _counting_megabytes(pieces, advance)
            found = read(File(counted, name), Choice(regions=annotation, **options), numbers_too)
        for unread in (pieces, annotation.pieces if annotation else ()):
            deque(unread, maxlen=0)  # a digest is of the whole file, even if a reader stops short

        if options["feature"] is not None or regions is not None:
            self.provenance |= {"feature": options["feature"], "splice": options["splice"]}
        if isinstance(found, lsys.analysis.Sequence):
            self.provenance |= {"records": found.names, "read_as": found.format}
            return found, _title(name)
        self.provenance |= {"column": found.label, "read_as": "numbers"}
        return found.numbers, _title(name)

    @contextlib.contextmanager
    def noting_under(self, key: str) -> Iterator[None]:
        """Keep what is noted meanwhile under one key, so that two inputs do not share a digest."""
        whole, self.provenance = self.provenance, {}
        try:
            yield
        finally:
            self.provenance = whole | {key: self.provenance}

    def seed(self, given: int | None, needed: bool = True) -> int | None:
        """Return the seed, after choosing one if need be, so that the run can be repeated."""
        seed = secrets.randbits(32) if given is None and needed else given
        self.provenance["seed"] = seed
        return seed

    def finish(self, result: Any, text: str) -> None:
        """Print the result as JSON, or else print `text`."""
        if self.as_json:
            print(self._as_json(result))
        elif self._is_output(sys.stdout):
            print(text, file=sys.stderr)  # on standard output, it would spoil the picture
        else:
            print(text)

    def _as_json(self, result: Any) -> str:
        from importlib.metadata import version

        versions = {
            "lsys": lsys.__version__,
            "numpy": version("numpy"),
            "python": sys.version.split()[0],
        }
        provenance = self.provenance | {"format": JSON_FORMAT, "versions": versions}
        return json.dumps({"result": result, "provenance": provenance}, allow_nan=False)


def _digesting(pieces: Iterator[bytes], noted: dict[str, Any]) -> Iterator[bytes]:
    """Pass the pieces on, and then note their SHA-256."""
    import hashlib

    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
        yield piece
    noted["sha256"] = digest.hexdigest()


def _counting_megabytes(pieces: Iterator[bytes], advance: Callable[[int], Any]) -> Iterator[bytes]:
    for piece in pieces:
        yield piece
        advance(len(piece) // 2**20)


def _title(file: str) -> str:
    """Make a title of a file's name, which may hold bytes that no font draws and no SVG allows."""
    from lsys._core.text import strays_as_letters

    name = strays_as_letters(Path(file).name)
    undrawable = ("Cc", "Cs", "Cn")  # Unicode's controls, surrogates and unassigned codes
    return "".join(
        "\N{REPLACEMENT CHARACTER}" if unicodedata.category(character) in undrawable else character
        for character in name
    )


def catalog_entry(file: str) -> "Entry | None":
    """Return the entry of the catalogue that an argument names, unless a file has that name."""
    if os.path.isfile(file):
        return None
    entries = {entry.name: entry for entry in lsys.catalog.entries()}
    return entries.get(file.lower())


def executor_for(context: typer.Context, workers: int, scheduler: str | None) -> "Executor | None":
    """Return what is to do the work, which closes with the command; or None, for this thread."""
    import logging
    from concurrent.futures import ThreadPoolExecutor

    if scheduler is not None and workers > 1:
        raise InputError("give --workers or --scheduler, not both: a cluster has its own workers")
    if scheduler is not None:
        # Dask logs a traceback for a lost scheduler, which is reported here in one line.
        logging.getLogger("distributed.client").addFilter(lambda _: False)
        return context.with_resource(lsys.ensemble.cluster(scheduler))
    if workers > 1:
        return context.with_resource(ThreadPoolExecutor(workers))
    return None


def json_fields(result: object, *names: str) -> dict[str, Any]:
    """Pick attributes for the JSON. Each is named, for its keys must stay as they are for ever."""
    return {name: getattr(result, name) for name in names}


def save_figure(
    path: Path, inches: tuple[float, float], draw: Callable[["Figure"], object]
) -> None:
    """Let `draw` fill a figure in the book's style, and save it."""
    import matplotlib.style
    from matplotlib.figure import Figure

    with matplotlib.style.context(lsys.plot.STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a title in a script that the font lacks
        figure = Figure(figsize=inches)
        draw(figure)
        lsys.plot.save_figure(figure, path)
