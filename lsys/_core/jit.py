"""Loops that are interpreted while the work is small, and compiled once it is not.

A **kernel** is a loop over arrays, written in the part of Python that numba can compile. A
**helper** is a small function that kernels call; the compiler copies it into each of them.

Loading numba costs a process about half a second, even when the machine code is cached, which
would be most of the time of a small job. So each kernel keeps count of the work that it has been
given. It runs as the plain Python function that it is until that work would have paid for loading
numba, and as machine code from then on. Without numba it is always interpreted.

    @Kernel
    def add_up(values):
        total = 0
        for i in range(len(values)):
            total += np.int64(values[i])
        return total

    add_up(values, work=len(values))

Where NumPy can do a kernel's job on whole arrays, that version is its **stand-in**, and runs in
place of the interpreter. It is about a thousand times quicker, and so puts off loading numba for a
thousand times as much work. A job of middling size is then over before numba would have loaded.

    @add_up.stand_in
    def _add_up_in_numpy(values):
        return values.sum(dtype=np.int64)

A loop that whole arrays cannot express may have a stand-in on Python's own objects. That gains far
less, so its caller declares more work: about one unit for each nanosecond that the stand-in takes.

The tests run every kernel both ways. To mean the same both ways, a kernel keeps four rules.

- It widens what it reads from a narrow array before doing sums with it: ``np.int64(codes[i])``.
- It never mixes signed with unsigned 64-bit integers.
- Its caller rules out a bad index and a division by zero, for machine code notices neither.
- Its caller makes the arrays. Kernels and helpers only read, fill and slice them.

In busy loops, indices are cast to ``np.uint64``. That spares the machine code the test for a negative
index, which Python counts from the end. You can read past these casts.

numba keeps machine code on disk, and renews it when the kernel's own file changes. It does not
notice a change to anything that comes from another file. So a kernel is compiled under a name that
holds a digest of all that it depends on (see `fingerprint`): after any change, it has a new name,
under which nothing is cached yet.
"""

import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

from lsys._core import fingerprint
from lsys.errors import LsysWarning

Function = TypeVar("Function", bound=Callable[..., Any])

#: Work, in simple operations, that one kernel may do in the interpreter.
interpreted_budget: float = 200_000
#: How many times as much work a kernel's stand-in may do.
_STAND_IN_SPEED = 1000
#: Work of one call in a long run: some hundredths of a second.
_BATCH = 2**29
#: Work that a step costs however small it is.
_STEP_OVERHEAD = 1000

#: Other threads run beside a kernel, and a division by zero is not checked for.
_KERNEL_OPTIONS = {"nogil": True, "error_model": "numpy"}
#: Helpers allocate nothing, so they do without reference counts (``_nrt``), which are slow.
_HELPER_OPTIONS = {"forceinline": True, "error_model": "numpy", "_nrt": False}

_helpers: set[Callable[..., Any]] = set()
_helpers_known_to_numba: set[Callable[..., Any]] = set()
_numba_is_missing = False
_lock = threading.Lock()


def helper(function: Function) -> Function:
    """Mark a function that kernels call. It may make no array, and stays callable from Python."""
    _helpers.add(function)
    return function


class Kernel:
    """Decorate a loop over arrays. Callers pass ``work=``, a rough count of its operations."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._stand_in: Callable[..., Any] | None = None
        self._spent = 0.0
        # The classes of the arguments are part of the digest, so each choice is compiled apart.
        self._compiled: dict[tuple[type, ...], Callable[..., Any]] = {}

    def stand_in(self, function: Function) -> Function:
        """Decorate a function that has the same arguments and effects, and is written in NumPy."""
        self._stand_in = function
        return function

    def __call__(self, *arguments: Any, work: float) -> Any:
        self._spent += work
        if self._spent >= self._budget() and _have_numba():
            return self._run_compiled(arguments)
        uncompiled = self._stand_in or self._function
        with np.errstate(all="ignore"):  # machine integers wrap around in silence
            return uncompiled(*arguments)

    def _budget(self) -> float:
        """Return the work from which compiling pays. Once numba is loaded, it pays early."""
        if self._stand_in is None or "numba" in sys.modules:
            return interpreted_budget
        return interpreted_budget * _STAND_IN_SPEED

    def _run_compiled(self, arguments: tuple[Any, ...]) -> Any:
        """Run the machine code, whatever state the cache is in.

        numba reads and writes its cache during the first call with new types, before the kernel
        starts. So after a fault of the cache, the arrays are untouched and the call can be repeated.
        """
        classes = fingerprint.classes_in(arguments)
        if classes not in self._compiled:
            with _lock:
                if classes not in self._compiled:  # another thread may have come first
                    self._compiled[classes] = _compile(self._function, classes, cache=True)

        try:
            return self._compiled[classes](*arguments)
        except Exception as error:
            if not _arose_in_the_cache(error):
                raise

        # The cache may be damaged. Empty it, so that this call fills it anew.
        try:
            with _lock:
                self._compiled[classes] = _compile_afresh(self._function, classes)
            return self._compiled[classes](*arguments)
        except Exception as error:
            if not _arose_in_the_cache(error):
                raise

        # The cache cannot be written, as on a full disk.
        with _lock:
            self._compiled[classes] = _compile(self._function, classes, cache=False)
        return self._compiled[classes](*arguments)


def batches(steps: int, work: int) -> Iterator[tuple[int, int, int]]:
    """Cut a run into calls of a kernel, short enough that Ctrl-C, which waits for one, is prompt.

    `work` is that of one step. Yields the first step, the one after the last, and the work to
    declare. The first call declares the whole run's, so that a long run is compiled from its start.
    """
    steps_per_call = max(1, _BATCH // (work + _STEP_OVERHEAD))
    for first in range(0, steps, steps_per_call):
        stop = min(first + steps_per_call, steps)
        declared = work * steps if first == 0 else 0
        yield first, stop, declared


def _have_numba() -> bool:
    """Load numba. If it cannot be loaded, say so, the first time only."""
    global _numba_is_missing
    if _numba_is_missing:
        return False
    try:
        import numba  # noqa: F401
    except ImportError as error:  # it is absent, or does not suit this NumPy
        with _lock:
            already_said = _numba_is_missing
            _numba_is_missing = True
        if not already_said:
            warnings.warn(
                f"numba cannot be loaded ({error}), so this runs in the interpreter, with the same "
                "results but far more slowly; to mend that, run: pip install --upgrade numba",
                LsysWarning,
                stacklevel=3,
            )
        return False
    return True


def _compile(function: Callable[..., Any], classes: tuple[type, ...], *, cache: bool) -> Any:
    """Hand a kernel to numba, which loads or makes the machine code when it is first called."""
    import numba
    from numba.extending import register_jitable

    for each in _helpers - _helpers_known_to_numba:
        register_jitable(**_HELPER_OPTIONS)(each)
        _helpers_known_to_numba.add(each)

    numba.config.reload_config()  # as the compiler will, in case the environment has changed
    checks_indices = bool(numba.config.BOUNDSCHECK)
    options = repr((_KERNEL_OPTIONS, _HELPER_OPTIONS, checks_indices))
    digest = fingerprint.digest(function, _helpers, (options, *classes))
    renamed = _renamed(function, f"{function.__name__}_{digest}")
    try:
        return numba.njit(cache=cache, **_KERNEL_OPTIONS)(renamed)
    except RuntimeError:  # no folder is writable, so there can be no cache
        return numba.njit(**_KERNEL_OPTIONS)(renamed)


def _compile_afresh(function: Callable[..., Any], classes: tuple[type, ...]) -> Any:
    """Hand a kernel to numba, and discard what is cached for it."""
    compiled = _compile(function, classes, cache=True)
    compiled.recompile()  # nothing is compiled yet, so this only empties the cache's index
    return compiled


def _renamed(function: Any, name: str) -> FunctionType:
    """Copy a function under another name, which numba gives to its files in the cache."""
    copy = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    copy.__qualname__ = name
    return copy


def _arose_in_the_cache(error: Exception) -> bool:
    """Tell a fault of numba's cache from an error of the kernel or of the compiler.

    The cache is made of pickles, and a damaged or stale pickle can raise almost anything. So the
    error is told by where it arose, not by its class.
    """
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_globals.get("__name__") == "numba.core.caching" for frame, _ in frames)
