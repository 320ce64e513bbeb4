"""Taking measures on two threads, with a progress bar, and stopping them all together.

NumPy and our kernels let other threads run while they work, so threads are enough, and they share
the sequence without a copy. Only the caller's thread draws the bar, and it only ever waits briefly.
"""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import Any, Self, TypeVar

from lsys._core import parallel
from lsys.analysis._pieces import on_progress

Result = TypeVar("Result")
#: Less than this many places are measured before a thread, or a bar, would be of any use.
_WORTH_THREADS = 2**18
#: Each further thread would hold its own tables, and mostly wait for the memory.
_THREADS = 2


class Team:
    """Jobs that each go through a sequence of so many `places`. Use it in a ``with`` block."""

    def __init__(self, places: int, jobs: int, progress: bool | None, *, together: bool) -> None:
        self._places = places
        self._jobs = jobs
        self._progress = progress
        self._threads = _THREADS if together else 1
        self._done: list[int] = []  # for each job, the places that it has been through
        self._shown = 0
        self._stopping = threading.Event()
        self._stack = ExitStack()
        self._executor: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        if self._places >= _WORTH_THREADS:
            self._advance = self._stack.enter_context(parallel.bar(100, "%", self._progress))
            self._executor = ThreadPoolExecutor(self._threads)
            self._stack.callback(self._executor.shutdown, cancel_futures=True)
            self._stack.callback(self._stopping.set)  # callbacks run from the last to the first
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def start(
        self, job: Callable[..., Result], *arguments: Any, counts: bool = True
    ) -> Future[Result]:
        """Start a job when a thread is free. It `counts` if it is one of those that the bar shows."""
        if self._executor is None:
            finished: Future[Result] = Future()
            finished.set_result(job(*arguments))
            return finished
        if not counts:
            return self._executor.submit(job, *arguments)
        self._done.append(0)
        return self._executor.submit(self._run, len(self._done) - 1, job, arguments)

    def _run(self, number: int, job: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
        def report(places: int) -> None:
            if self._stopping.is_set():
                raise CancelledError
            self._done[number] = min(self._places, self._done[number] + places)

        token = on_progress.set(report)
        try:
            return job(*arguments)
        finally:
            on_progress.reset(token)
            self._done[number] = self._places

    def result(self, future: Future[Result]) -> Result:
        """Wait for a job, and move the bar meanwhile."""
        while wait([future], timeout=0.2).not_done:
            percent = 100 * sum(self._done) // (self._places * self._jobs)
            self._advance(percent - self._shown)
            self._shown = percent
        return future.result()
