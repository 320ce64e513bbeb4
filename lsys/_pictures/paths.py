"""Broken lines with whole coordinates, of which the vector files are made.

Whole numbers are short, and quick to write. The file says once how they are scaled to the page.
"""

from array import array
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._pictures.mosaic import Tiling
from lsys._pictures.pens import Pen
from lsys._pictures.sketch import Sketch

if TYPE_CHECKING:
    from lsys._pictures.marks import Marks

#: The whole steps to a point, in the path of a pen.
STEPS_PER_POINT = 1000
#: The most segments in one path of a pen. Viewers are slow to stroke a long one.
_SEGMENTS_PER_PATH = 2000
#: The marks that are handed on at a time.
_MARKS_PER_PART = 2**12
#: The corners of an outline that are handed on at a time.
_CORNERS_PER_PART = 2**16

Integers = NDArray[np.int64]


class Path(NamedTuple):
    """Points, each joined to the one before it unless the pen is lifted."""

    points: NDArray[Any]  # a row (x, y) for each
    lifted: NDArray[np.bool_]  # for each point, whether a new line begins there


def joined(segments: NDArray[Any]) -> Path:
    """Join segments into a path. One that starts where the last one ended needs only its end."""
    needed = np.ones((len(segments), 2), dtype=bool)
    needed[1:, 0] = (segments[1:, 0] != segments[:-1, 1]).any(axis=1)
    kept = np.flatnonzero(needed)
    return Path(segments.reshape(-1, 2).take(kept, axis=0), lifted=kept % 2 == 0)


def strokes(sketch: Sketch, pen: Pen) -> Iterator[Path]:
    """Yield the paths that a pen draws."""
    for segments in sketch.lines(pen):
        whole = np.rint(segments * STEPS_PER_POINT).astype(np.int64)
        for start in range(0, len(whole), _SEGMENTS_PER_PATH):
            yield joined(whole[start : start + _SEGMENTS_PER_PATH])


class Styles(NamedTuple):
    """How some marks are painted. Each field has an entry for each."""

    is_filled: NDArray[np.bool_]
    fills: NDArray[np.uint8]  # red, green and blue
    strokes: NDArray[np.uint8]
    widths: NDArray[np.float64]  # in whole steps; 0 for no stroke


def marked(marks: "Marks") -> Iterator[tuple[Path, Integers, Styles]]:
    """Yield marks in parts: their points as one path, where in it each mark ends, and their styles."""
    ends = np.cumsum(marks.counts)
    for first in range(0, len(ends), _MARKS_PER_PART):
        part = slice(first, first + _MARKS_PER_PART)
        points = slice(ends[first] - marks.counts[first], ends[part][-1])
        whole = np.rint(marks.points[points] * STEPS_PER_POINT).astype(np.int64)
        widths = marks.widths[part] * STEPS_PER_POINT
        styles = Styles(marks.is_filled[part], marks.fills[part], marks.strokes[part], widths)
        yield Path(whole, marks.lifted[points]), ends[part] - points.start, styles


def outlines(cells: Integers, tiling: Tiling) -> Iterator[Path]:
    """Yield, in parts, one path on the mesh that encloses just these cells.

    Go anticlockwise round every cell. A side that two of them share is passed once each way, and
    encloses nothing, so leave it out. At each corner, as many of the other sides arrive as leave.
    Pair them off in any way, and follow them until they close into loops. The loop round a hole
    comes out clockwise, so that the hole stays empty.

    A loop is listed by its corners, and the side from the last to the first is understood.
    """
    # Number the points of a box on the mesh row by row, so that a step is the addition of a number.
    anchors = cells @ np.array(tiling.cell_axes)  # where the mesh's origin would be, for each cell
    least = np.array([anchors[:, 0].min(), anchors[:, 1].min()]) - 2
    row_length = int(anchors[:, 1].max() - least[1]) + 3
    numbering = np.array([row_length, 1])
    places = np.sort((anchors - least) @ numbering)
    to_corners = np.array(tiling.corners) @ numbering
    to_neighbors = np.array(tiling.neighbors) @ np.array(tiling.cell_axes) @ numbering

    starts, ends = _open_sides(places, to_corners, to_neighbors)
    following = np.empty(len(starts), dtype=np.int64)
    following[np.argsort(ends, kind="stable")] = np.argsort(starts, kind="stable")
    order, lifted = _loops(following)

    for first in range(0, len(order), _CORNERS_PER_PART):
        part = slice(first, first + _CORNERS_PER_PART)
        corners = np.column_stack(np.divmod(starts[order[part]], row_length))
        yield Path(corners + least, lifted[part])


def _open_sides(
    places: Integers, to_corners: Integers, to_neighbors: Integers
) -> tuple[Integers, Integers]:
    """Return the start and the end of each side that has none of the cells beyond it."""
    starts, ends = [], []
    for side, to_neighbor in enumerate(to_neighbors):
        exposed = places[np.isin(places + to_neighbor, places, assume_unique=True, invert=True)]
        starts.append(exposed + to_corners[side])
        ends.append(exposed + to_corners[(side + 1) % len(to_corners)])
    return np.concatenate(starts), np.concatenate(ends)


def _loops(following: Integers) -> tuple[Integers, NDArray[np.bool_]]:
    """List the sides loop by loop, and mark the first of each loop. Side i leads to following[i]."""
    leads_to = following.data  # which Python reads more quickly than an array
    is_listed = bytearray(len(following))
    is_first = np.zeros(len(following), dtype=bool)
    order = array("q")
    side = 0
    while side >= 0:
        is_first[len(order)] = True
        while not is_listed[side]:
            is_listed[side] = True
            order.append(side)
            side = leads_to[side]
        side = is_listed.find(False, side)  # −1 if none is left
    return np.frombuffer(order, dtype=np.int64), is_first
