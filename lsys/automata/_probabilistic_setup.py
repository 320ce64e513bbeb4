"""A probabilistic automaton and its grid, turned into the arrays that the kernel reads.

`_probabilistic_kernels.py` explains those arrays, and the words row, cut, tie and frame.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core import bits, grids
from lsys.automata._probabilistic_kernels import TRAILING_BITS, Bytes, Layout, Tables

#: The largest table that is paired. Pairing takes 512 bytes for each row and cut, so a larger one
#: would crowd the cache.
_PAIRED_ROWS = 64
_PAIRED_CUTS = 8
#: A cell of a frame has a place and a source, and working out its source takes four more numbers.
_BYTES_FOR_A_FRAME_CELL = 6 * 8


def kernel_tables(table: NDArray[Any]) -> Tables:
    """Convert a table of fractions, whose last axis is the next state."""
    laws = table.reshape(-1, table.shape[-1])
    # The last running total is always 1, which no draw reaches, so it is left out.
    cuts_by_row = np.array([bits.thresholds(law)[:-1] for law in laws], dtype=np.uint64)
    cuts = np.ascontiguousarray(cuts_by_row.T)
    # An earlier total may be 1 too. Its leading byte would be 256; as 255 it ties, and wins the tie.
    leading_cuts = np.minimum(cuts >> TRAILING_BITS, 255).astype(np.uint8)
    if len(laws) <= _PAIRED_ROWS and len(cuts) <= _PAIRED_CUTS:
        return Tables(cuts, _paired(leading_cuts))
    return Tables(cuts, leading_cuts)


def _paired(leading_cuts: Bytes) -> NDArray[np.uint16]:
    """Make the table whose entry ``[c, a + 256 * b]`` holds the bytes of cut c of rows a and b."""
    cuts, rows = leading_cuts.shape
    pairs = np.zeros((cuts, rows, 256, 2), dtype=np.uint8)  # the axes are c, b, a, and which byte
    pairs[:, :, :rows, 0] = leading_cuts[:, None, :]  # the first byte depends on a alone
    pairs[:, :, :rows, 1] = leading_cuts[:, :, None]  # and the second on b
    return pairs.view(np.uint16).reshape(cuts, -1)


class FramedGrids(NamedTuple):
    """The two grids that take turns in a run.

    Attributes
    ----------
    flat
        For each, the lines of the grid and its frame, end to end; and then one spare cell, which
        holds the state beyond a fixed edge.
    insides
        A view of the same cells without the frames, of shape (2, height, width).
    layout
        Where things are in each of `flat`.
    """

    flat: Bytes
    insides: Bytes
    layout: Layout


def _thickness(offsets: grids.Offsets) -> tuple[int, int]:
    """Return how thick the frame is at the top and at the side: as far as the neighbours reach."""
    return max(abs(down) for down, _ in offsets), max(abs(right) for _, right in offsets)


def bytes_of_frames(shape: tuple[int, ...], offsets: grids.Offsets) -> int:
    """Return the memory that `framed_grids` takes. A thin grid is mostly frame, which costs more."""
    height, width = shape
    top, side = _thickness(offsets)
    with_frame = (height + 2 * top) * (width + 2 * side)
    return 2 * with_frame + _BYTES_FOR_A_FRAME_CELL * (with_frame - height * width)


def framed_grids(grid: Bytes, offsets: grids.Offsets, edge: int | None) -> FramedGrids:
    """Put `grid` into the first of two frames. `edge` is the state beyond it; None is periodic."""
    height, width = grid.shape
    top, side = _thickness(offsets)
    lines, stride = height + 2 * top, width + 2 * side
    inside = (slice(top, top + height), slice(side, side + width))

    spare = lines * stride
    flat = np.zeros((2, spare + 1), dtype=np.uint8)
    insides = flat[:, :spare].reshape(2, lines, stride)[:, *inside]
    insides[0] = grid

    in_frame = np.ones((lines, stride), dtype=bool)
    in_frame[inside] = False
    frame = np.flatnonzero(in_frame)
    origin = top * stride + side
    if (
        edge is None
    ):  # each cell of the frame copies the cell of the grid that lies there on a torus
        line, column = np.divmod(frame, stride)
        sources = origin + (line - top) % height * stride + (column - side) % width
    else:  # or they all copy the spare cell
        flat[:, spare] = edge
        sources = np.full_like(frame, spare)

    neighbors = np.array([origin + down * stride + right for down, right in offsets])
    # With unsigned places, the compiled kernel need not look out for negative ones.
    layout = Layout(origin, stride, neighbors, frame.view(np.uintp), sources.view(np.uintp))
    return FramedGrids(flat, insides, layout)
