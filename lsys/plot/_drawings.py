"""Turtle drawings on an Axes: stroked line by line, or shaded by density if they are too many."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from lsys._pictures import paths
from lsys._pictures.pens import VIEW, Pen, choose_coloring, choose_pens, shaded
from lsys.errors import InputError
from lsys.plot._style import axes
from lsys.turtle import Drawing, rasterize
from lsys.turtle._drawing import refuse_other_shapes, shapes

#: The most segments in one path. Ctrl-C waits while a path is rasterised, and Matplotlib leaves
#: gaps where it cuts a long one itself.
_SEGMENTS_PER_PATH = 2000


def drawing(
    drawing: Drawing,
    ax: Axes | None = None,
    *,
    color: Any = "auto",
    linewidth: float | None = None,
    view: tuple[float, float] = VIEW,
    density: bool | None = None,
    pixels: int = 1400,
) -> Axes:
    """Draw a turtle's segments, to scale and without axes.

    By default a plant gets a thick brown trunk and fine green twigs, and a curve changes colour
    along its path. A drawing with more lines than can be told apart is shaded by their density.

    Parameters
    ----------
    drawing
        From `lsys.draw` or `lsys.turtle.trace`.
    ax
        Where to draw. By default, pyplot's current Axes.
    color
        ``"depth"`` goes from bark to leaf with the nesting of branches, ``"order"`` follows the
        turtle's path, and ``"index"`` shows the word's own colour numbers. ``"auto"`` takes
        ``"index"`` if there are such numbers, else ``"depth"`` if there are branches, and else
        ``"order"``. Or give any one colour that Matplotlib knows.
    linewidth
        The width of the thickest line, in points. By default it suits the number of segments.
    view
        For a drawing in space, the camera's azimuth and elevation in degrees; see
        `lsys.turtle.Drawing.project`.
    density
        Whether to shade pixels by how much line crosses them, and not draw each line. By default,
        from 400,000 segments on.
    pixels
        The longer side of such a shaded image.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that holds the drawing.

    Raises
    ------
    InputError
        If `drawing` is no `Drawing`, or `color` is neither a scheme nor a colour.

    Examples
    --------
    >>> import lsys
    >>> import matplotlib.pyplot as plt
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.drawing(lsys.turtle.trace("F+F", 90), ax, color="black")
    >>> ax.lines[0].get_xydata()[-3:].tolist()
    [[0.0, 0.0], [0.0, 1.0], [-1.0, 1.0]]
    >>> plt.close(figure)
    """
    if not isinstance(drawing, Drawing):
        raise InputError(f"expected a Drawing, not {type(drawing).__name__}; see lsys.draw")
    refuse_other_shapes(drawing, {"segments"}, "a figure")
    coloring = choose_coloring(drawing, color, density)
    flat = drawing.project(*view)
    ax = axes(ax)
    ax.set_aspect("equal")
    ax.set_axis_off()
    if not shapes(flat):
        return ax

    if coloring.dense:
        raster = rasterize(flat.segments, pixels)
        ax.imshow(shaded(raster.ink, coloring.ramp), extent=raster.extent)
    else:
        side = 72 * math.sqrt(ax.bbox.width * ax.bbox.height) / ax.figure.dpi  # in points
        for pen in choose_pens(flat, coloring, linewidth, side):
            _stroke(ax, flat, pen)
        _leave_margin(ax)
    return ax


def _stroke(ax: Axes, flat: Drawing, pen: Pen) -> None:
    """Draw long broken lines with a pen, which is far quicker than a line for each segment."""
    for members in pen.members():
        for start in range(0, members.size, _SEGMENTS_PER_PATH):
            x, y = _broken_line(flat.segments[members[start : start + _SEGMENTS_PER_PATH]]).T
            ax.plot(
                x,
                y,
                color=(*pen.color.tolist(), 1.0),
                linewidth=pen.width,
                solid_capstyle="round",
                solid_joinstyle="round",
                snap=False,
            )


def _broken_line(segments: NDArray[np.float64]) -> NDArray[np.float64]:
    """Join segments into one list of points, with a NaN wherever the pen must be lifted."""
    points, lifted = paths.joined(segments)
    return np.insert(points.astype(np.float64), np.flatnonzero(lifted), np.nan, axis=0)


def _leave_margin(ax: Axes) -> None:
    """Leave the same margin on every side, even of a drawing that is one straight line."""
    lower_left, upper_right = ax.dataLim.get_points()
    margin = 0.02 * max(ax.dataLim.size)
    ax.update_datalim([lower_left - margin, upper_right + margin])
    ax.margins(0)
