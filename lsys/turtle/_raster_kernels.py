"""Turning segments into ink on a grid of pixels.

Think of a segment as a thread of ink: one unit of ink for each pixel's width of its length. Cut it
into equal pieces that are shorter than a pixel, and put all the ink of a piece at its midpoint. That
point lies between the centres of four pixels, and each of them gets a share: the nearer, the more.
A point that is a quarter of the way from one column to the next gives 3/4 to the first and 1/4 to
the second, and likewise for the rows. The shares add up to 1, so no ink is lost, even that of
segments far smaller than a pixel.

In both kernels, `segments` has a row (x0, y0, x1, y1) for each segment.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import ONE
from lsys._core.jit import Kernel, helper

Array = NDArray[Any]
#: The pieces that NumPy takes at a time. So few stay in the processor's cache.
_BATCH = 2**14


class Grid(NamedTuple):
    """Where the pixels lie in the drawing. Columns count to the right, and rows downward."""

    left: float  # the x of the centres of the first column
    top: float  # the y of the centres of the first row
    scale: float  # pixels to one unit of length


@Kernel
def bounds(segments: Array) -> tuple[float, float, float, float, bool]:
    """Return the least and greatest x, the least and greatest y, and whether all are finite."""
    left = bottom = math.inf
    right = top = -math.inf
    zero_if_finite = 0.0
    for i in range(len(segments)):
        x0, y0, x1, y1 = segments[i, 0], segments[i, 1], segments[i, 2], segments[i, 3]
        left = min(left, min(x0, x1))
        right = max(right, max(x0, x1))
        bottom = min(bottom, min(y0, y1))
        top = max(top, max(y0, y1))
        zero_if_finite += (x0 + y0 + x1 + y1) * 0.0  # infinity or NaN, times 0, is NaN
    return left, right, bottom, top, zero_if_finite == 0


@bounds.stand_in
def _bounds_in_numpy(segments: Array) -> tuple[float, float, float, float, bool]:
    x, y = segments.reshape(-1, 2).T
    edges = x.min(), x.max(), y.min(), y.max()
    return *edges, bool(np.isfinite(edges).all())


@Kernel
def deposit(segments: Array, grid: Grid, ink: Array) -> None:
    """Add the segments to `ink`, which is indexed by row and column.

    Every point must lie a pixel or more inside the grid, for no index is checked.
    """
    for i in range(len(segments)):
        x0, y0, x1, y1 = segments[i, 0], segments[i, 1], segments[i, 2], segments[i, 3]
        # From here on, lengths are in pixels, and y grows downward.
        x, y = (x0 - grid.left) * grid.scale, (grid.top - y0) * grid.scale
        dx, dy = (x1 - x0) * grid.scale, (y0 - y1) * grid.scale
        length = math.sqrt(dx * dx + dy * dy)
        pieces = int(length) + 1
        share = 1.0 / pieces if pieces > 1 else 1.0  # most segments need no slow division
        for piece in range(pieces):
            middle_x = x + dx * (piece + 0.5) * share
            middle_y = y + dy * (piece + 0.5) * share
            _spread(ink, middle_x, middle_y, length * share)


@deposit.stand_in
def _deposit_in_numpy(segments: Array, grid: Grid, ink: Array) -> None:
    """Do the same sums in the same order, so that the image is the same to the last bit."""
    width = ink.shape[1]
    for first in range(0, len(segments), _BATCH):
        x0, y0, x1, y1 = segments[first : first + _BATCH].T
        x, y = (x0 - grid.left) * grid.scale, (grid.top - y0) * grid.scale
        dx, dy = (x1 - x0) * grid.scale, (y0 - y1) * grid.scale
        length = np.sqrt(dx * dx + dy * dy)
        pieces = length.astype(np.intp) + 1
        share = 1.0 / pieces
        for i, piece in numbered_pieces(pieces, _BATCH):
            middle_x = x[i] + dx[i] * (piece + 0.5) * share[i]
            middle_y = y[i] + dy[i] * (piece + 0.5) * share[i]
            amount = length[i] * share[i]

            column, row = middle_x.astype(np.intp), middle_y.astype(np.intp)
            rightward, downward = middle_x - column, middle_y - row
            lower = amount * downward
            upper = amount - lower
            upper_right, lower_right = upper * rightward, lower * rightward
            amounts = [upper - upper_right, upper_right, lower - lower_right, lower_right]
            top_left = row * width + column
            pixels = [top_left, top_left + 1, top_left + width, top_left + width + 1]
            in_order = np.stack(amounts, axis=1, dtype=np.float32).ravel()
            np.add.at(ink.reshape(-1), np.stack(pixels, axis=1).ravel(), in_order)


def numbered_pieces(counts: Array, batch: int) -> Iterator[tuple[Array, Array]]:
    """Go through the pieces of segments, of which segment i has ``counts[i]``, in batches.

    Yields the segment of each piece, and its number within that. For the counts 2, 1, these are
    0, 0, 1 and 0, 1, 0.
    """
    ends = np.cumsum(counts)
    starts = ends - counts
    for first in range(0, ends[-1], batch):
        stop = min(first + batch, ends[-1])
        low, high = np.searchsorted(ends, [first, stop - 1], side="right")
        these = slice(low, high + 1)
        in_this_batch = np.minimum(ends[these], stop) - np.maximum(starts[these], first)
        segments = np.repeat(np.arange(low, high + 1), in_this_batch)
        yield segments, np.arange(first, stop) - starts[segments]


@helper
def _spread(ink: Array, x: float, y: float, amount: float) -> None:
    """Share an amount of ink among the four pixels whose centres surround the point (x, y)."""
    column, row = int(x), int(y)
    rightward, downward = x - column, y - row  # each from 0 to 1
    lower = amount * downward
    upper = amount - lower
    # An unsigned index spares numba its test for a negative one.
    left, top = np.uint64(column), np.uint64(row)
    right, bottom = left + ONE, top + ONE
    ink[top, left] += np.float32(upper - upper * rightward)
    ink[top, right] += np.float32(upper * rightward)
    ink[bottom, left] += np.float32(lower - lower * rightward)
    ink[bottom, right] += np.float32(lower * rightward)
