"""Reading files within a limit, and writing them so that a failure loses nothing.

Opening a file for writing empties it at once, so a failure halfway would lose the old contents and
leave half of the new. So the writer is given a **draft**, a hidden file beside the target. Only when
the draft is complete is it renamed to the target, which the system does in one step.

    with files.replacing("tree.svg") as draft:
        figure.savefig(draft)

Some targets are **streams**, not stored files: a named pipe, a device, or a name for something that
the process has open, such as ``/dev/stdout``. Renaming would destroy these, so the complete draft is
copied into them.
"""

import errno
import io
import os
import re
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from lsys._core import drafts
from lsys._core.checks import within_limit
from lsys._core.text import decode, refuse_markup, spreadsheet_text
from lsys.errors import InputError, LsysError

__all__ = [
    "PathLike",
    "decode",
    "file_pieces",
    "read_bytes",
    "read_stream",
    "refuse_markup",
    "refuse_read_only",
    "replacing",
    "same_file",
    "spreadsheet_text",
    "stream_pieces",
    "suffix_of",
]

PathLike = str | os.PathLike[str]
#: Bytes that are read at a time.
_PIECE = 2**20
#: The most symbolic links that Linux follows in one name.
_MOST_LINKS = 40
#: The disk is full, the user's quota is spent, or the file has reached its greatest size.
_NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def read_stream(stream: IO[bytes] | io.BufferedIOBase, name: str, limit: str) -> bytes:
    """Read a stream, but never much more than ``lsys.limits.<limit>`` bytes of it."""
    return b"".join(stream_pieces(stream, name, limit))


def read_bytes(path: PathLike, limit: str) -> bytes:
    """Read a file of at most ``lsys.limits.<limit>`` bytes, or say why it cannot be read."""
    return b"".join(file_pieces(path, limit))


def stream_pieces(stream: IO[bytes] | io.BufferedIOBase, name: str, limit: str) -> Iterator[bytes]:
    """Do as `read_stream` does, a piece at a time."""
    size = 0
    while piece := stream.read(_PIECE):
        size += len(piece)
        within_limit(limit, size, name, "use a smaller file", at_least=True)
        yield piece


def file_pieces(path: PathLike, limit: str) -> Iterator[bytes]:
    """Do as `read_bytes` does, a piece at a time."""
    try:
        with open(os.fspath(path), "rb") as stream:
            stated_size = os.fstat(stream.fileno()).st_size  # a pipe states 0
            within_limit(limit, stated_size, str(path), "use a smaller file")
            yield from stream_pieces(stream, str(path), limit)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, TypeError) as error:  # it is no path
        raise InputError(f"cannot read {path}: {error}") from None


def suffix_of(path: PathLike, known: tuple[str, ...]) -> str:
    """Return a path's format, such as ``"png"``, if it is one of those `known`."""
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in known:
        raise InputError(f"cannot write {path}: its name must end in .{', .'.join(known)}")
    return suffix


def same_file(first: PathLike | int, second: PathLike | int) -> bool:
    """Return whether two paths, or file descriptors, lead to one file, through any links."""
    try:
        return os.path.samestat(os.stat(first), os.stat(second))
    except OSError:
        return False


def refuse_read_only(path: PathLike) -> None:
    """Refuse to replace a file that is protected from writing.

    Renaming a draft needs only the right to write to the folder, so the system would not object.
    Root may write to anything, but a file that is marked read-only for all is refused to root too.
    """
    if not os.path.isfile(path):
        return
    marked_writable = os.stat(path).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
    if not (marked_writable and os.access(path, os.W_OK)):
        raise InputError(f"cannot write {path}: it is read-only")


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield the path of a draft. What is written there reaches `path` only if the block succeeds."""
    try:
        descriptor = _descriptor_named(path)
        if descriptor is not None or _is_pipe_or_device(path):
            writing = _copied_when_complete(path, descriptor)
        else:
            writing = _renamed_when_complete(path)
        with writing as draft:
            yield draft
    except LsysError:
        raise
    except Exception as error:
        failure = _failure_to_write(error)
        if failure is None:
            raise
        raise InputError(f"cannot write {path}: {failure.strerror or failure}") from None


@contextmanager
def _renamed_when_complete(path: PathLike) -> Iterator[Path]:
    refuse_read_only(path)
    target = Path(os.path.realpath(path))  # a symbolic link stays, and its file is replaced
    draft = _new_draft(target.parent, target.suffix)
    with drafts.removed_afterwards(draft):
        yield draft
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def _copied_when_complete(path: PathLike, descriptor: int | None) -> Iterator[Path]:
    draft = _new_draft(Path(tempfile.gettempdir()), Path(path).suffix)
    with drafts.removed_afterwards(draft):
        draft.touch(0o600, exist_ok=False)  # the folder is shared with other users
        yield draft
        with open(draft, "rb") as source, _opened_stream(path, descriptor) as stream:
            shutil.copyfileobj(source, stream)


def _new_draft(folder: Path, suffix: str) -> Path:
    return folder / f".{secrets.token_hex(6)}{suffix}"


def _opened_stream(path: PathLike, descriptor: int | None) -> IO[bytes]:
    if descriptor is None:
        return open(path, "wb")
    if descriptor == 1 and sys.stdout is not None:
        sys.stdout.flush()  # what was printed before comes first
    # Opening /dev/stdout anew would empty a log that the shell had opened with >>.
    return open(descriptor, "wb", closefd=False)


def _descriptor_named(path: PathLike) -> int | None:
    """Return the file descriptor of this process that `path` stands for, if it stands for one.

    Symbolic links are followed one at a time, for the answer lies midway along their chain:
    /dev/stdout leads to /proc/self/fd/1, which leads on to whatever file the output goes to.
    """
    descriptors = {os.path.realpath("/dev/fd"), os.path.realpath("/proc/self/fd")}
    link = Path(path)
    for _ in range(_MOST_LINKS):
        if re.fullmatch("[0-9]{1,9}", link.name) and os.path.realpath(link.parent) in descriptors:
            return int(link.name)
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return None


def _is_pipe_or_device(path: PathLike) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _failure_to_write(error: BaseException) -> OSError | None:
    """Return the error of the system that lies behind `error`, if one does.

    A writer that meets a full disk may fail again as it tidies up, and hide the first error behind
    one of its own. Matplotlib's PDF writer does so, with a ``zlib.error``.
    """
    if isinstance(error, OSError):
        return error
    earlier = error.__context__
    while earlier is not None:
        if isinstance(earlier, OSError) and earlier.errno in _NO_SPACE:
            return earlier
        earlier = earlier.__context__
    return None
