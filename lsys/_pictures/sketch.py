"""A turtle's drawing, laid out on a page."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys._pictures import NARROWEST, PAGE
from lsys._pictures.pens import VIEW, Floats, Pen, batches, choose_coloring, choose_pens, shaded
from lsys.errors import InputError
from lsys.turtle import Drawing
from lsys.turtle._drawing import refuse_other_shapes, shapes
from lsys.turtle._raster import add_ink
from lsys.turtle._raster_kernels import Grid

#: The share of the page's width and height that is used.
_USED = 0.98
#: The room that the lines' own width gets on each side, as a share of the drawing's longer side.
_MARGIN, _SHADED_MARGIN = 0.02, 0.003
#: A pen of this width covers the page from any point of it, so no pen need be wider.
_WIDEST = 3.0 * PAGE
#: Pixels around a shaded image, which catch the ink that spreads beyond it.
_BORDER = 3


def refuse_empty(drawing: Drawing) -> None:
    """Refuse what is no drawing, or has nothing to show."""
    if not isinstance(drawing, Drawing) or not shapes(drawing):
        raise InputError(
            "there is nothing to draw; if the word has no F, name its symbols with 'draw:'"
        )


class Sketch:
    """A drawing on a white page of its own proportions. The arguments are those of `save_drawing`.

    Attributes
    ----------
    width, height
        The size of the page, in points.
    columns, rows
        Its size in pixels.
    pixels_per_point
        The ratio of the two.
    dense
        Whether the picture is the image that `shading` gives. If not, it is drawn with the `pens`.
    pens
        The pens in the order in which they draw. `lines` gives the segments of each.
    """

    def __init__(
        self,
        drawing: Drawing,
        size: int = 1400,
        *,
        color: Any = "auto",
        linewidth: float | None = None,
        view: tuple[float, float] = VIEW,
        density: bool | None = None,
    ) -> None:
        refuse_empty(drawing)
        refuse_other_shapes(drawing, {"segments"}, "a picture")
        self._drawing = drawing
        self._view = tuple(view)
        self._least, spans = self._measure()
        self._longer_span = spans.max() or 1.0
        extent = spans / self._longer_span  # from here on, the drawing's longer side is 1

        across, down = np.maximum(extent, NARROWEST).tolist() if extent.any() else (1.0, 1.0)
        size = checks.picture(size, across * down)
        self.width, self.height = PAGE * across, PAGE * down
        self.columns, self.rows = int(size * across + 1e-6), int(size * down + 1e-6)
        self.pixels_per_point = size / PAGE

        self._coloring = choose_coloring(drawing, color, density)
        self.dense = self._coloring.dense
        side = _USED * math.sqrt(self.width * self.height)
        pens = [] if self.dense else choose_pens(drawing, self._coloring, linewidth, side)
        self.pens = [pen._replace(width=min(pen.width, _WIDEST)) for pen in pens if pen.width]

        # Make the drawing as large as will fit, and centre it. Its y points up, and the page's down.
        page = np.array([self.width, self.height])
        margin = _SHADED_MARGIN if self.dense else _MARGIN
        scale = (_USED * page / (extent + 2 * margin)).min()
        self._scales = scale * np.array([1, -1])
        self._corner = page / 2 - self._scales * extent / 2

    def lines(self, pen: Pen) -> Iterator[Floats]:
        """Yield a pen's segments on the page, in batches of shape (n, 2, 2)."""
        for members in pen.members():
            yield self._on_page(self._drawing.segments.take(members, axis=0))

    def shading(self) -> NDArray[np.uint8]:
        """Shade the page by density. Return red, green, blue and opacity, by row and column."""
        pixel = 1 / self.pixels_per_point
        first_center = (0.5 - _BORDER) * pixel
        grid = Grid(left=first_center, top=-first_center, scale=self.pixels_per_point)
        ink = np.zeros((self.rows + 2 * _BORDER, self.columns + 2 * _BORDER), dtype=np.float32)
        count = len(self._drawing)
        for batch in batches(count):
            segments = self._on_page(self._drawing.segments[batch])
            segments[..., 1] *= -1  # on a `Grid`, y points up
            add_ink(segments.reshape(-1, 4), grid, ink, count if batch.start == 0 else 0)
        return shaded(ink[_BORDER:-_BORDER, _BORDER:-_BORDER], self._coloring.ramp)

    def _measure(self) -> tuple[Floats, Floats]:
        """Return the least x and y that the camera sees, and how far the drawing reaches from them."""
        lows, highs = [], []
        for batch in batches(len(self._drawing)):
            x, y = self._seen(self._drawing.segments[batch]).reshape(-1, 2).T
            lows.append((x.min(), y.min()))
            highs.append((x.max(), y.max()))
        if not np.abs([lows, highs]).max() < 1e300:
            raise InputError("the segments must be finite, and within 1e300 of the origin")
        least = np.min(lows, axis=0)
        return least, np.max(highs, axis=0) - least

    def _seen(self, segments: Floats) -> Floats:
        """Project some of the segments. All at once might not fit in memory beside the drawing."""
        return replace(self._drawing, segments=segments).project(*self._view).segments

    def _on_page(self, segments: Floats) -> Floats:
        seen = self._seen(segments)
        placed = np.empty(seen.shape)
        for axis in range(2):
            shares = (seen[..., axis] - self._least[axis]) / self._longer_span
            placed[..., axis] = self._corner[axis] + self._scales[axis] * shares
        return placed
