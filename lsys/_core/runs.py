"""Runs of consecutive numbers, laid end to end."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def runs(firsts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.intp]:
    """Count up from each first number: the firsts 5, 20 and lengths 2, 3 give 5, 6, 20, 21, 22.

    All the numbers of a run lie equally far from their places in the result. So that *shift* is
    found once for each run, and repeated.
    """
    starts = lengths.cumsum(dtype=np.intp) - lengths
    shifts = (firsts - starts).repeat(lengths)
    return np.arange(shifts.size) + shifts
