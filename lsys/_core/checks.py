"""Checks of arguments, shared so that one mistake gets one message everywhere.

Kernels trust their input, so a public function checks each argument before it does any work. A check
takes the argument's name and its value. It returns the value in the one form that the rest of the
code expects, or raises an `InputError` that names the argument, what it must be, and what it is:

    steps = checks.integer("steps", steps)    # "steps must be at least 0, not -1"

A request can also be well formed, but too large for the machine. The caller works out the size
before it allocates anything, and `within_limit` compares that with ``lsys.limits``.
"""

import math
import numbers
import reprlib
import sys
import traceback
import warnings
from collections.abc import Collection
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys.errors import InputError, LimitError, LsysWarning, limits

#: What a limit counts, where its name is not that unit.
_UNITS = {
    "code_length": "digits",
    "rule_bytes": "bytes",
    "sequence_bytes": "bytes",
    "nesting": "levels of nesting",
}
#: From here on, a message gives only the order of magnitude of a number.
_TOO_LONG_TO_READ = 10**15
#: The sides, in pixels, of the smallest useful picture and of the largest that Matplotlib draws.
_SMALLEST_SIDE = 16
_LARGEST_SIDE = 2**23 - 1


def integer(name: str, value: Any, low: int | None = 0, high: int | None = None) -> int:
    """Return `value` as an int, if it is a whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    whole = int(value)
    too_low = low is not None and whole < low
    too_high = high is not None and whole > high
    if too_low or too_high:
        span = f"at least {low}" if high is None else f"from {low} to {size(high)}"
        raise InputError(f"{name} must be {span}, not {size(whole)}")
    return whole


def real(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """Return `value` as a float, if it is a finite number from `low` to `high`."""
    try:
        if isinstance(value, str | bytes):
            raise TypeError  # float() would read "1.5"
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, not {shown(value)}") from None
    if not math.isfinite(number):
        raise InputError(f"{name} must be finite, not {number}")
    if not low <= number <= high:
        span = f"at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{name} must be {span}, not {number:g}")
    return number


def choice(name: str, value: Any, options: Collection[Any]) -> None:
    """Refuse a `value` that is not one of `options`, in type too: True is not 1."""
    if not any(type(value) is type(option) and value == option for option in options):
        listed = ", ".join(map(repr, options))
        raise InputError(f"{name} must be one of {listed}, not {shown(value)}")


def vector(name: str, values: Any, min_size: int = 1) -> NDArray[np.float64]:
    """Return `values` as a one-dimensional array of finite floats."""
    refuse_mask(name, values)
    try:
        if np.iscomplexobj(values):
            raise TypeError  # NumPy would drop the imaginary parts
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a sequence of real numbers") from None
    if array.ndim != 1:
        raise InputError(f"{name} must be one-dimensional, and its shape is {array.shape}")
    if array.size < min_size:
        raise InputError(f"{name} needs at least {min_size} values, and has {array.size}")
    finite = np.isfinite(array)
    if not finite.all():
        place = int(finite.argmin())  # the first False
        raise InputError(f"{name} holds {array[place]} at index {place}; remove or replace it")
    return array


def array(name: str, values: Any) -> NDArray[Any]:
    """Return `values` as an array, if its rows are equally long."""
    refuse_mask(name, values)
    try:
        return np.asarray(values)
    except ValueError:
        raise InputError(f"the rows of {name} must be equally long") from None


def refuse_mask(name: str, values: Any) -> None:
    """Refuse an array with masked entries, whose hidden values NumPy would hand over in silence."""
    # Only a subclass can have a mask. Asking that first spares a small job the loading of `np.ma`.
    if (
        isinstance(values, np.ndarray)
        and type(values) is not np.ndarray
        and np.ma.is_masked(values)
    ):
        raise InputError(
            f"{name} has {np.ma.count_masked(values):,} masked value(s), which cannot be left out "
            "here; fill them in. The spectrum, correlation and fluctuation of lsys.analysis honour "
            "a mask"
        )


def states(name: str, values: Any, dimensions: int, count: int) -> NDArray[np.uint8]:
    """Return `values` as an array of cells, each in a state from 0 to `count` − 1."""
    cells = array(name, values)
    if cells.ndim != dimensions or cells.size == 0:
        raise InputError(
            f"{name} must be {dimensions}-D, with one or more cells, not shape {cells.shape}"
        )
    if np.iscomplexobj(cells):
        raise InputError(f"{name} must hold whole numbers, not complex ones")
    has_integer_type = cells.dtype.kind in "biu"  # boolean, signed or unsigned
    if not (has_integer_type and cells.min() >= 0 and cells.max() < count):
        _check_each_cell(name, cells, count)
    return cells.astype(np.uint8)


def _check_each_cell(name: str, cells: NDArray[Any], count: int) -> None:
    """Refuse the first cell that holds no state. This is slow, but takes 1.0 for 1."""
    for place, value in np.ndenumerate(cells.astype(object)):
        if value not in range(count):
            where = place[0] if cells.ndim == 1 else place
            raise InputError(
                f"{name} must hold states from 0 to {count - 1}, and cell {where} is {shown(value)}"
            )


def warn(message: str) -> None:
    """Give an `LsysWarning` that points at the line of the user's own code which led to it."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    modules = [frame.f_globals.get("__name__", "") for frame in frames]
    outermost_of_ours = max(n for n, module in enumerate(modules) if module.startswith("lsys."))
    warnings.warn(message, LsysWarning, stacklevel=outermost_of_ours + 2)


def size(count: int) -> str:
    """Write a count of any magnitude for a message: "12,345", or "about 10^40"."""
    if abs(count) < _TOO_LONG_TO_READ:
        return f"{count:,}"
    sign = "-" if count < 0 else ""
    exponent = round(math.log10(abs(count)))
    return f"about {sign}10^{exponent}"


def shown(value: Any) -> str:
    """Write any value for a message, in a few words."""
    if type(value) is int and abs(value) >= _TOO_LONG_TO_READ:
        return size(value)
    try:
        return reprlib.repr(value)
    except ValueError:  # it holds a number too long to print
        return f"this {type(value).__name__}"


def picture(side: Any, share: float = 1, at_least: bool = False) -> int:
    """Return a picture's longer `side` in pixels, if the picture is within the limit.

    The picture has `share` times as many pixels as a square of that side: 0.5 if it is half as high
    as it is wide, or 80 for an animation of 80 square frames. `at_least` is as in `within_limit`.
    """
    side = integer("size", side, _SMALLEST_SIDE)
    needed = int(side**2 * Fraction(share))  # a float could overflow
    squares = math.ceil(max(share, 1))  # so the side that we advise suits a picture of any shape
    side_that_fits = math.isqrt(limits.pixels // squares)
    remedy = f"a size of {side_that_fits:,} would fit"
    within_limit("pixels", needed, "this picture", remedy, at_least)
    return integer("size", side, _SMALLEST_SIDE, _LARGEST_SIDE)


def within_limit(
    limit: str, needed: int, what: str, remedy: str = "", at_least: bool = False, *, unit: str = ""
) -> None:
    """Refuse a request that needs more than ``lsys.limits.<limit>``.

    The message reads "<what> needs <needed> <unit>, and the limit is …; <remedy>, or raise …".

    Parameters
    ----------
    limit
        The name of the limit, such as ``"cells"``.
    needed
        The size of the request.
    what
        The request, such as ``"this history"``.
    remedy
        What to do instead, such as ``"12 steps would fit"``.
    at_least
        Whether `needed` is only a lower bound.
    unit
        What `needed` counts, where that is not what the name of the limit suggests.
    """
    allowed = int(getattr(limits, limit))
    if needed <= allowed:
        return
    amount = f"at least {size(needed)}" if at_least else size(needed)
    unit = unit or _UNITS.get(limit, limit)
    remedy = remedy or "ask for less"
    # The command line looks for these last words, and puts its own option in their place.
    raise LimitError(
        f"{what} needs {amount} {unit}, and the limit is {size(allowed)}; "
        f"{remedy}, or raise lsys.limits.{limit}"
    )
