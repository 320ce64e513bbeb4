"""The loop that finds what the cuts of a word remove.

It goes once from left to right. From a cut on, it counts the branches that it enters and leaves. When
it leaves one more than it has entered, it has come to the ``]`` of the cut's own branch.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core.jit import Kernel


@Kernel
def mark_what_stays(
    codes: NDArray[Any], cut: int, depth_change: NDArray[Any], is_kept: NDArray[Any]
) -> None:
    """Fill `is_kept`. For each code, `depth_change` is 1 if it is ``[``, −1 if ``]``, and else 0."""
    is_cutting = False
    depth = 0  # of branches, counted from the cut
    for i in range(len(codes)):
        if is_cutting:
            depth += depth_change[codes[i]]
            is_cutting = depth >= 0
        elif codes[i] == cut:
            is_cutting = True
            depth = 0
        is_kept[i] = not is_cutting


@mark_what_stays.stand_in
def _mark_by_brackets(
    codes: NDArray[Any], cut: int, depth_change: NDArray[Any], is_kept: NDArray[Any]
) -> None:
    """Visit only the cuts and the brackets, and strike out all between a cut and its ``]`` at once."""
    changes = depth_change.astype(np.int8)[codes]
    places = np.flatnonzero((changes != 0) | (codes == cut))
    is_kept[:] = True
    cut_place = None
    depth = 0
    for place, change in zip(places.data, changes[places].data, strict=True):
        if cut_place is not None:
            depth += change
            if depth < 0:
                is_kept[cut_place:place] = False
                cut_place = None
        elif change == 0:
            cut_place = place
            depth = 0
    if cut_place is not None:
        is_kept[cut_place:] = False
