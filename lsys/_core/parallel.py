"""Handing independent jobs to an executor, and showing progress.

An **executor** is whatever has the interface of ``concurrent.futures``: a pool of threads or of
processes, or a Dask cluster. A **job** is the tuple of arguments for one call of a function.
"""

import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import contextmanager
from typing import Any

from lsys.errors import InputError, WorkerError

#: Jobs handed out at one time. It bounds what an interrupted run leaves behind in the executor.
_IN_FLIGHT = 512


def completed(
    function: Callable[..., Any], jobs: Sequence[tuple[Any, ...]], executor: Executor | None
) -> Iterator[tuple[int, Any]]:
    """Call ``function(*job)`` for each job. Yield its place in `jobs` and its result, as it finishes.

    Without an executor, the jobs run in this thread, in order.
    """
    if executor is None:
        for number, job in enumerate(jobs):
            yield number, function(*job)
        return
    if not isinstance(executor, Executor):
        raise InputError(
            f"executor must be a concurrent.futures executor, not {type(executor).__name__}; "
            "for Dask, pass client.get_executor(pure=False)"
        )
    try:
        yield from _shared_out(function, jobs, executor)
    except BrokenExecutor as error:
        raise WorkerError(f"a worker was lost, and the executor cannot go on: {error}") from error
    except CancelledError as error:
        raise WorkerError("a job was cancelled; the scheduler may have gone") from error
    except Exception as error:
        # Dask's errors have no common base, and Dask need not be installed.
        if type(error).__module__.partition(".")[0] != "distributed":
            raise
        raise WorkerError(f"the cluster cannot go on: {error}") from error


def _shared_out(
    function: Callable[..., Any], jobs: Sequence[tuple[Any, ...]], executor: Executor
) -> Iterator[tuple[int, Any]]:
    """Keep the executor supplied with jobs, and yield the results. If stopped, cancel the rest."""
    waiting = enumerate(jobs)
    running: dict[Future[Any], int] = {}  # the number of each job that has been handed out
    try:
        while True:
            for number, job in itertools.islice(waiting, _IN_FLIGHT - len(running)):
                running[executor.submit(function, *job)] = number
            if not running:
                return
            # The timeout lets Ctrl-C through on Windows.
            finished, _ = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
            for future in finished:
                number = running.pop(future)
                yield number, future.result()
    finally:
        for future in running:
            future.cancel()


@contextmanager
def bar(
    total: int | None, unit: str, show: bool | None, done: int = 0
) -> Iterator[Callable[[int], Any]]:
    """Yield a function that advances a progress bar. With `show` None, only a terminal gets one.

    With `total` None, it is a plain count.
    """
    if show is None:
        show = sys.stderr.isatty()
    if not show:
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(total=total, initial=done, unit=unit, leave=False, file=sys.stderr) as shown:
        yield shown.update
