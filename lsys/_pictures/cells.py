"""The pixels of a pattern.

A pixel gets each colour in the exact share of its area that the cells of this colour cover. The
shares of neighbouring cells add up to 1, so there is no seam between them, and cells far smaller
than a pixel still count for what they cover.

The share has a formula. Put a cell's centre at the origin, and let A(x, y) be the area of the cell
within the rectangle from the origin to the point (x, y), with the sign of xy. For a square, that is
xy, once x and y are cut back to its edges. A hexagon lacks a triangle at the far corner. The area in
a pixel is then A at its top right and bottom left corners, less A at the other two.

A **stamp** is a square of pixels that holds one cell. Many stamps are worked on at once, in arrays
whose axes are the row, the column and the cell.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._pictures import PAGE
from lsys._pictures.mosaic import Floats, Mosaic, Tiling

#: The pixels of all the stamps that are worked on at once. So few stay in the processor's cache.
_BATCH = 2**16


class _Stamps(NamedTuple):
    cells: slice
    pixels: NDArray[np.intp]  # the number of each pixel, counted row by row through the image
    x: Floats  # the edges of the columns, from the cell's centre; neighbouring cells are 1 apart
    y: Floats  # likewise, of the rows


def paint(mosaic: Mosaic, size: int) -> NDArray[np.uint8]:
    """Return a square image of a pattern, by row, column and channel."""
    background = 255 * mosaic.opaque[0]
    pixel_area = (PAGE / size / mosaic.scale) ** 2
    # By channel and colour: what a unit of a cell's area adds to the background of a pixel.
    gains = (255 * mosaic.opaque - background).T / pixel_area

    planes = np.empty((3, size * size), dtype=np.float32)
    planes[:] = background[:, None] + 0.5  # the half makes the conversion at the end round
    for stamps in _stamps(mosaic, size):
        up_to_corners = _area_up_to(stamps.x, stamps.y, mosaic.tiling)
        areas = np.diff(np.diff(up_to_corners, axis=0), axis=1).astype(np.float32)
        colors = mosaic.pattern.colors[stamps.cells]
        for plane, gain in zip(planes, gains.astype(np.float32), strict=True):
            np.add.at(plane, stamps.pixels.ravel(), (areas * gain[colors]).ravel())
    np.clip(planes, 0, 255, out=planes)
    return planes.astype(np.uint8).reshape(3, size, size).transpose(1, 2, 0)


def under_pixels(mosaic: Mosaic, size: int) -> NDArray[np.intp]:
    """Return the number of the cell that lies under the centre of each pixel, or −1."""
    tiling = mosaic.tiling
    owners = np.full(size * size, -1)
    for stamps in _stamps(mosaic, size):
        x = np.abs(stamps.x[:, :-1] + stamps.x[:, 1:]) / 2
        y = np.abs(stamps.y[:-1] + stamps.y[1:]) / 2
        # With a little slack, a pixel on the edge between two cells is not missed by both.
        inside = (y <= 0.5 + 1e-9) & (x + tiling.slant * y <= tiling.radius + 1e-9)
        owners[stamps.pixels[inside]] = stamps.cells.start + np.nonzero(inside)[2]
    return owners.reshape(size, size)


def _area_up_to(x: Floats, y: Floats, tiling: Tiling) -> Floats:
    """Return the A(x, y) that is described above."""
    x = x.clip(-tiling.radius, tiling.radius)
    y = y.clip(-0.5, 0.5)
    area = x * y
    if tiling.slant:
        # The triangle has this width, and a height of width / slant.
        width = np.maximum(np.abs(x) + (tiling.slant * np.abs(y) - tiling.radius), 0)
        area -= (width * np.sign(x)) * (width * (np.sign(y) / (2 * tiling.slant)))
    return area


def _stamps(mosaic: Mosaic, size: int) -> Iterator[_Stamps]:
    """Yield the stamps of all cells, in batches. A very large stamp comes in bands of rows."""
    pixels_per_point = size / PAGE
    spacing = mosaic.scale * pixels_per_point  # of the cells, in pixels
    reach = spacing * np.array([mosaic.tiling.radius, 0.5])
    columns, rows = (min(math.ceil(2 * each) + 1, size) for each in reach)
    cells_per_batch = max(1, _BATCH // (rows * columns))
    rows_per_band = max(1, _BATCH // columns)

    for first in range(0, len(mosaic.centers), cells_per_batch):
        cells = slice(first, first + cells_per_batch)
        x, y = mosaic.centers[cells].T * pixels_per_point
        left = np.floor(x - reach[0]).clip(0, size - columns).astype(np.intp)
        top = np.floor(y - reach[1]).clip(0, size - rows).astype(np.intp)
        column_edges = left + np.arange(columns + 1)[None, :, None]
        for band in range(0, rows, rows_per_band):
            row_edges = top + np.arange(band, min(band + rows_per_band, rows) + 1)[:, None, None]
            pixels = row_edges[:-1] * size + column_edges[:, :-1]
            yield _Stamps(cells, pixels, (column_edges - x) / spacing, (row_edges - y) / spacing)
