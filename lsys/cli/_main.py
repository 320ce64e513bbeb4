"""The one place where errors and warnings become lines on standard error, and exit statuses.

What the user can mend gets one line and status 2: bad input, a limit, a full disk, too little
memory. Any other error is a fault in the program, and keeps its traceback.
"""

import contextlib
import gc
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, TextIO

from lsys.cli import _interrupt
from lsys.errors import InputError, LimitError, LsysError, LsysWarning

_FAILED = 2
#: Libraries load on first use, and a loader that lacks memory has its own ways to say so.
_NO_MEMORY = "failed to map segment|[Cc]annot allocate memory|can't start new thread"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the ``lsys`` command, and return its exit status.

    It prints what the command prints. An error in the input raises nothing: it is one line on
    standard error.

    Parameters
    ----------
    arguments
        What would follow ``lsys`` in a shell, one string for each word. Without them, this is the
        whole program: it reads ``sys.argv``, and Ctrl-C ends the process.

    Returns
    -------
    int
        0 on success, 2 after an error, or 130 after Ctrl-C.

    Examples
    --------
    >>> import lsys.cli
    >>> lsys.cli.main(["derive", "fibonacci", "-n", "4"])
    abaababa
    0
    """
    if arguments is not None:
        return _run(list(arguments))
    try:
        _interrupt.watch()
        _tune_process()
        return _run(sys.argv[1:])
    finally:
        if _interrupt.pressed:
            _interrupt.leave()
        gc.freeze()  # or else Python would search every module for garbage as it exits


def _tune_process() -> None:
    """Spare a short command two costs of loading libraries. Only a whole program may do this."""
    # Python looks for garbage after every few hundred new objects. Imports make many, and no garbage.
    gc.set_threshold(100_000)
    # NumPy's threads for linear algebra spin while they wait for work, from the moment that it is
    # imported. Let them sleep after 2²⁰ cycles, which is under a millisecond.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")


def _run(arguments: list[str]) -> int:
    try:
        _prepare_streams()
        from lsys.cli._app import run  # after Ctrl-C is in hand, for Typer takes a while to load

        with _warnings_in_one_line():
            status = run(arguments)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _interrupt.STATUS
    except Exception as error:
        if _is_closed_pipe(error):
            _flush_or_discard(sys.stdout)
            return 0  # the reader has seen enough
        message = _message(error)
        if message is None or _interrupt.pressed:
            raise
    # Out here the error is gone, and with it any large arrays that its traceback held.
    _flush_or_discard(sys.stdout)
    _say(message)
    return _FAILED


def _prepare_streams() -> None:
    """Put an empty stream in place of one that the caller closed, and print in UTF-8."""
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "r+"), encoding="utf-8"))
        elif name != "stdin" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


@contextlib.contextmanager
def _warnings_in_one_line() -> Iterator[None]:
    """Show each `LsysWarning` once, without the line of our source that Python would quote."""
    show_as_usual = warnings.showwarning
    said = set()

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if not issubclass(category, LsysWarning):
            show_as_usual(message, category, *where, **more)
        elif str(message) not in said:
            said.add(str(message))
            _say(f"warning: {message}")

    with warnings.catch_warnings():  # it puts showwarning back
        warnings.simplefilter("always", LsysWarning)  # even where PYTHONWARNINGS makes errors
        warnings.showwarning = show
        yield


def _say(message: str) -> None:
    """Print a message as one line on standard error."""
    line = " ".join(message.split())
    if len(line) > 2000:  # it quotes a very long piece of the input
        line = f"{line[:300]} … {line[-300:]}"
    with contextlib.suppress(OSError):
        print("lsys:", line, file=sys.stderr)
    _flush_or_discard(sys.stderr)


def _flush_or_discard(stream: TextIO) -> None:
    """Flush a stream. If that fails, keep Python from failing again as it exits, with status 120."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _is_closed_pipe(error: Exception) -> bool:
    """Return whether the reader of standard output, or of an output that is a pipe, has gone."""
    cause = error.__context__ if isinstance(error, InputError) else error
    return isinstance(cause, BrokenPipeError)


def _message(error: Exception) -> str | None:
    """Put an error into words, unless it is a fault in the program."""
    if isinstance(error, LimitError):
        return re.sub(r"raise lsys\.limits\.(\w+)", r"pass --limit \1=N", str(error))
    if isinstance(error, LsysError):
        return str(error)
    for cause in _with_causes(error):
        if isinstance(cause, MemoryError) or re.search(_NO_MEMORY, str(cause)):
            return "there is not enough memory; ask for less"
    if isinstance(error, OSError):
        return str(error)
    return None


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    """Yield an error, then the one that was being handled when it was raised, and so on."""
    while error is not None:
        yield error
        error = error.__context__
