"""Grown patterns on an Axes, as true hexagons or squares."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from lsys._core import checks
from lsys._pictures.mosaic import TILINGS, Tiling, color_table, window
from lsys.automata import Pattern
from lsys.plot._style import axes


def pattern(
    pattern: Pattern,
    ax: Axes | None = None,
    *,
    until: int | None = None,
    palette: Sequence[Any] | None = None,
) -> Axes:
    """Draw a pattern of Shin's automaton, with each cell as a hexagon or a square.

    All the cells of one colour make one path, so that a large pattern is still quick to draw, and
    stays sharp in a vector file.

    Parameters
    ----------
    pattern
        A result of `lsys.automata.grow` or `lsys.automata.encode`.
    ax
        Where to draw; by default the current Axes.
    until
        Show only the cells that were born by this iteration. The view is still that of the whole
        pattern, so that several stages can be compared.
    palette
        Matplotlib colours: the background, and then one for each colour of the pattern, from 1 on.
        By default the cells are bright on dark blue.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that were drawn on.

    Raises
    ------
    InputError
        If `pattern` is not a `Pattern`, or `palette` has too few colours.

    Examples
    --------
    This snow crystal has two colours, and so two paths.

    >>> import lsys
    >>> import matplotlib.pyplot as plt
    >>> crystal = lsys.automata.grow("20212020", 61)
    >>> figure, ax = plt.subplots()
    >>> len(lsys.plot.pattern(crystal, ax).patches)
    2
    """
    table = color_table(pattern, palette)
    ax = axes(ax)
    last = pattern.iterations if until is None else checks.integer("until", until)
    shown = pattern.born <= last
    centers = pattern.centers
    for color in np.unique(pattern.colors[shown]):
        path = _outlines(centers[shown & (pattern.colors == color)], TILINGS[pattern.lattice])
        # `add_patch` would go through every corner to find the limits, which are set below.
        ax.add_artist(PathPatch(path, facecolor=table[color], linewidth=0, snap=False))

    (x, y), half = window(centers)
    ax.set(
        xlim=(x - half, x + half), ylim=(y - half, y + half), aspect="equal", xticks=[], yticks=[]
    )
    ax.set_facecolor(tuple(table[0]))
    ax.spines[:].set_visible(False)
    return ax


def _outlines(centers: NDArray[np.float64], tiling: Tiling) -> Path:
    """Return one path that has a closed polygon around each of the `centers`."""
    corners = np.array([*tiling.corners, tiling.corners[0]])  # the first comes again at the end
    outline = corners @ np.array(tiling.mesh_axes) + tiling.mesh_origin
    moves = np.full(len(outline), Path.LINETO)
    moves[0] = Path.MOVETO
    moves[-1] = Path.CLOSEPOLY
    vertices = centers[:, None] + outline  # by cell, by corner, and then x and y
    return Path(vertices.reshape(-1, 2), np.tile(moves, len(centers)))
