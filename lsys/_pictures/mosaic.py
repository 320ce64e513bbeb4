"""A grown pattern, laid out on a page."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._pictures import PAGE
from lsys._pictures.colors import Ramp, rgba
from lsys.automata import Pattern
from lsys.errors import InputError

#: The background, then the six colours. They differ in lightness as well as in hue.
PALETTE = ("#0e1426", "#fff4dc", "#6fbdf0", "#ee6c97", "#ffc24a", "#23a88d", "#7357d6")
#: Any further colours are spread along Anton Mikhailov's rainbow, Turbo, without its dark ends.
_RAINBOW = """
    #4559cb #4773eb #458afc #3ba0fd #2ab9ee #1ccdd8 #18e0bd #25eca7 #43f787 #65fd69 #8bff4b #a7fc3a
    #c1f334 #d7e535 #ebd339 #f7c13a #fdac34 #fe9029 #f9751d #ef5811 #e2430a #d02f05 #bc2002 #a11201
"""

Floats = NDArray[np.float64]
Pairs = tuple[tuple[int, int], ...]


class Tiling(NamedTuple):
    """The shape of a lattice's cells. Opposite sides of a cell are 1 apart, and its top is flat.

    All the corners lie on a *mesh*, on which they have whole coordinates. For hexagons it is a mesh
    of triangles, six to a cell.
    """

    radius: float  # from a cell's centre to its right end
    slant: float  # by how much its half-width shrinks, for each unit of height above its centre
    mesh_axes: tuple[tuple[float, float], ...]  # the x and y of the mesh's two unit steps
    mesh_origin: tuple[float, float]  # the x and y of its origin, from the centre of cell (0, 0)
    cell_axes: Pairs  # on the mesh: one step along each of a cell's two coordinates
    corners: Pairs  # on the mesh: the corners of cell (0, 0), anticlockwise
    neighbors: Pairs  # the cell beyond the side that begins at each of those corners


_SIDE = 1 / math.sqrt(3)  # of a hexagon
TILINGS = {
    "hexagonal": Tiling(
        radius=_SIDE,
        slant=_SIDE,
        mesh_axes=((_SIDE, 0), (_SIDE / 2, 0.5)),
        mesh_origin=(0, 0),
        cell_axes=((1, 1), (-1, 2)),
        corners=((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)),
        neighbors=((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)),
    ),
    "square": Tiling(
        radius=0.5,
        slant=0,
        mesh_axes=((1, 0), (0, 1)),
        mesh_origin=(-0.5, -0.5),
        cell_axes=((1, 0), (0, 1)),
        corners=((1, 1), (0, 1), (0, 0), (1, 0)),
        neighbors=((0, 1), (-1, 0), (0, -1), (1, 0)),
    ),
}


class Mosaic:
    """A pattern in the middle of a square page. `palette` is as in `save_pattern`.

    Attributes
    ----------
    pattern, tiling
        The cells, and their shape.
    table
        The `color_table`.
    opaque
        Its red, green and blue as they are seen: the cells on the background, and that on white.
    centers
        The centre of each cell on the page.
    scale
        The points between the centres of two neighbours.
    """

    def __init__(self, pattern: Pattern, palette: Sequence[Any] | None = None) -> None:
        self.table = color_table(pattern, palette)
        self.pattern = pattern
        self.tiling = TILINGS[pattern.lattice]

        colors, opacity = self.table[:, :3], self.table[:, 3:]
        background = opacity[0] * colors[0] + (1 - opacity[0])
        self.opaque = opacity * colors + (1 - opacity) * background
        self.opaque[0] = background

        centers = pattern.centers
        middle, half = window(centers)
        self.scale = PAGE / (2 * half)
        self.centers = (centers - middle) * (self.scale, -self.scale) + PAGE / 2

    def colors_in_use(self) -> list[int]:
        """List the colours that some cell has."""
        return np.flatnonzero(np.bincount(self.pattern.colors)).tolist()

    def cells_of(self, color: int) -> NDArray[np.int64]:
        """Return the cells of one colour. They are counted from the first seed, to stay small."""
        return self.pattern.cells[self.pattern.colors == color] - self.pattern.cells[0]

    def mesh_to_page(self) -> list[float]:
        """Return the matrix that takes the mesh of `cells_of` to the page, as SVG and PDF list it."""
        scales = np.array([self.scale, -self.scale])
        axes = np.array(self.tiling.mesh_axes) * scales
        origin = self.centers[0] + np.array(self.tiling.mesh_origin) * scales
        return [*axes.ravel().tolist(), *origin.tolist()]


def color_table(pattern: Pattern, palette: Sequence[Any] | None) -> Floats:
    """Return a row of RGBA for the background, and then one for each colour."""
    if not isinstance(pattern, Pattern):
        raise InputError(
            f"expected a Pattern, not {type(pattern).__name__}; see lsys.automata.grow"
        )
    needed = int(pattern.colors.max()) + 1
    if palette is None:
        lacking = max(0, needed - len(PALETTE))
        palette = [*PALETTE, *Ramp(_RAINBOW.split())(np.linspace(0, 1, lacking)).tolist()]
    complaint = f"palette must list the background and {needed - 1} colours"
    try:
        rows = [rgba(color) for color in palette]
    except TypeError:
        raise InputError(complaint) from None
    if len(rows) < needed or None in rows:
        raise InputError(complaint)
    return np.array(rows, dtype=np.float64)


def window(centers: Floats) -> tuple[Floats, float]:
    """Return the middle and the half-width of a square around the cells with these centres."""
    x, y = centers.T
    low, high = np.array([x.min(), y.min()]), np.array([x.max(), y.max()])
    extent = float((high - low).max())
    # Half the extent, a border of 3%, and enough for the outermost cells to show whole.
    return (low + high) / 2, 0.53 * extent + 0.8
