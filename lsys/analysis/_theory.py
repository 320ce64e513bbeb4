"""What a measurement needs in order to be compared with a theory."""

from collections.abc import Callable
from typing import Any, Final, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys._core.values import Values
from lsys.analysis._series import Data, Series
from lsys.errors import InputError

#: The ``values`` that a result was measured with. None means an indicator for each letter, as it
#: does for the argument, so a result that did not come from letters needs a mark of its own.
KeptValues = dict[str, float] | Literal["unknown"] | None
UNKNOWN: Final = "unknown"


class KeepsValues:
    """A result that remembers the numbers that the letters were given."""

    _values: KeptValues

    @property
    def values(self) -> dict[str, float] | None:
        """The number that each letter was given; None for indicators, or a series of numbers."""
        return dict(self._values) if isinstance(self._values, dict) else None


def kept(values: Values, data: Data) -> KeptValues:
    """Copy `values` for a result to keep, since the caller may change them later."""
    if isinstance(data, Series):
        return UNKNOWN
    if values is None:
        return None
    return {str(letter): float(number) for letter, number in values.items()}


def evaluate(theory: Callable[[Any], ArrayLike], x: NDArray[Any], what: str) -> NDArray[np.float64]:
    """Call a theory on an array of frequencies or lags, and check that it gives a number for each."""
    if not callable(theory):
        raise InputError(f"the theory must be a function of the {what}, not {checks.shown(theory)}")
    answer = checks.array("the theory's answer", theory(x))
    if answer.ndim == 0:  # a constant
        answer = np.full(x.size, answer)
    if answer.shape != x.shape:
        raise InputError(
            f"the theory must give one number for each {what}: it was asked for {x.size:,}, and "
            f"its answer has the shape {answer.shape}"
        )
    return checks.vector("the theory's answer", answer, min_size=0)
