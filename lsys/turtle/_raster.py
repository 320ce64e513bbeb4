"""From segments to pixels, for drawings with more lines than a picture can show apart."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys.errors import InputError, limits
from lsys.turtle import _raster_kernels as kernels

#: Pixels on each side of the drawing. They catch the ink that spreads from its outermost points.
_MARGIN = 2
_WORK_PER_PIECE = 30


@dataclass(frozen=True, eq=False)
class Raster:
    """How much line falls in each pixel of an image. Get one from `rasterize`.

    Attributes
    ----------
    ink
        The length of line in each pixel, in pixel widths, by row and column. Row 0 is the top.
    extent
        The left, right, bottom and top edge, in the drawing's units, as ``imshow`` takes them.

    Examples
    --------
    >>> import lsys
    >>> raster = lsys.turtle.rasterize([[[0, 0], [20, 10]]], 25)
    >>> raster.ink.shape, raster.extent
    ((15, 25), (-2.5, 22.5, -2.5, 12.5))
    """

    ink: NDArray[np.float32]
    extent: tuple[float, float, float, float]

    def shade(self) -> NDArray[np.float32]:
        """Turn the ink into a darkness for each pixel.

        The darkness grows as the logarithm of the ink. So a single line still shows beside a
        thicket of thousands, and the thicket keeps its detail.

        Returns
        -------
        numpy.ndarray
            In the shape of `ink`: 0 where there is none, and 1 where there is most.

        Examples
        --------
        >>> import lsys
        >>> square = lsys.turtle.trace("F+F+F+F", 90)
        >>> darkness = lsys.turtle.rasterize(square.segments, 32).shade()
        >>> float(darkness[16, 16]), float(darkness.max())
        (0.0, 1.0)
        """
        darkness = np.log1p(4 * self.ink)
        darkness /= max(float(darkness.max()), 1e-9)
        return darkness


def rasterize(segments: ArrayLike, size: int = 1024) -> Raster:
    """Draw flat segments into an image, by measuring how much line falls in each pixel.

    No ink is lost or added, so a drawing of millions of segments, each smaller than a pixel, shows
    where it is dense. The cost is the number of segments plus their length in pixels.

    Parameters
    ----------
    segments
        Shape (n, 2, 2): the x and y of each start and end, as in ``drawing.segments``. Project a
        drawing in space first.
    size
        The longer side of the image, in pixels; at least 16. It includes a margin of two pixels.

    Returns
    -------
    Raster
        The ink in each pixel, and where the image lies in the drawing.

    Raises
    ------
    InputError
        If there are no segments, or they are not flat, or not finite.
    LimitError
        If the image would have more than ``lsys.limits.pixels`` pixels.

    Examples
    --------
    A line that is 100 pixels long leaves 100 units of ink:

    >>> import lsys
    >>> raster = lsys.turtle.rasterize([[[0, 0], [1, 0]]], 105)
    >>> round(float(raster.ink.sum()))
    100
    """
    size = checks.integer("size", size, 16, 2**53)
    rows = _as_rows(segments)
    box = _bounding_box(rows, size)

    # The longer side of the box reaches from the centre of one pixel to the centre of another.
    scale = (size - 2 * _MARGIN - 1) / box.span
    height = _pixels_for((box.top - box.bottom) * scale)
    width = _pixels_for((box.right - box.left) * scale)
    remedy = f"a size of {math.isqrt(limits.pixels):,} would fit"
    checks.within_limit("pixels", height * width, "this picture", remedy)

    grid = kernels.Grid(box.left - _MARGIN / scale, box.top + _MARGIN / scale, scale)
    ink = np.zeros((height, width), dtype=np.float32)
    add_ink(rows, grid, ink, len(rows))

    # The edges of the image lie half a pixel beyond the centres of its outermost pixels.
    left, top = grid.left - 0.5 / scale, grid.top + 0.5 / scale
    return Raster(ink, (left, left + width / scale, top - height / scale, top))


def add_ink(rows: NDArray[np.float64], grid: kernels.Grid, ink: NDArray[Any], to_come: int) -> None:
    """Add segments, a row (x0, y0, x1, y1) for each, to an image in which they lie with a margin.

    `to_come` is the number of segments in the whole job, and 0 for any batch of it but the first.
    So a large job is compiled from its start.
    """
    sample = rows[:: len(rows) // 100 + 1]
    mean_length = float(np.abs(sample[:, 2:] - sample[:, :2]).sum()) / len(sample)
    pieces = to_come * (1 + grid.scale * mean_length)
    kernels.deposit(rows, grid, ink, work=_WORK_PER_PIECE * pieces)


class _Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def span(self) -> float:
        """The longer side, or 1 if the box is a point."""
        return max(self.right - self.left, self.top - self.bottom) or 1.0


def _as_rows(segments: ArrayLike) -> NDArray[np.float64]:
    """Check the segments, and return a row (x0, y0, x1, y1) for each."""
    no_numbers = "segments must be an array of numbers, such as drawing.segments"
    try:
        lines = None if np.iscomplexobj(segments) else np.ascontiguousarray(segments, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(no_numbers) from None
    if lines is None:
        raise InputError(no_numbers)
    if lines.shape[1:] != (2, 2) or not len(lines):
        raise InputError(f"segments must have shape (n, 2, 2), with n > 0, not {lines.shape}")
    return lines.reshape(-1, 4)


def _bounding_box(rows: NDArray[np.float64], size: int) -> _Box:
    """Find the box around the segments. Refuse one in which rounding could cross the margin."""
    *edges, finite = kernels.bounds(rows, work=10 * len(rows))
    box = _Box(*map(float, edges))
    if not finite or not 1e-150 < box.span < 1e150:
        raise InputError("the segments must be finite, and of a size from 1e-150 to 1e150")
    farthest = max(abs(edge) for edge in box)
    if box.span < 1e-14 * size * farthest:
        raise InputError("the drawing is too small for its distance from the origin; shift it")
    return box


def _pixels_for(length: float) -> int:
    """Count the pixels along a side of the image, where the drawing is `length` pixels long."""
    return math.ceil(length - 1e-6) + 2 * _MARGIN + 1  # a rounding error must not add a pixel
