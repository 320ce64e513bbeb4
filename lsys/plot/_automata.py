"""Pictures of automata."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys._pictures.colors import INK
from lsys.errors import InputError
from lsys.plot._style import axes

#: The colours of three states. The orange is about halfway between the other two in lightness, so
#: any number of shades spaced along these keep their order in grey.
_THREE_STATES = ("white", "#d98c00", INK)


def spacetime(history: ArrayLike, ax: Axes | None = None, *, first_site: int = 0) -> Axes:
    """Draw the history of a row of cells, with space across and time running down.

    Zeros are white and ones dark. If there are other states, each gets a shade of its own: the
    lowest is white, the highest is dark, and the rest are evenly spaced between, through orange. A
    higher state is always darker, so they can also be told apart in grey.

    Parameters
    ----------
    history
        A row of states for each time, such as `lsys.automata.elementary` returns. A NaN is left
        blank. Values that are not all whole, such as probabilities, are drawn on a smooth scale
        from white to dark, which covers at least 0 to 1.
    ax
        Where to draw. The default is pyplot's current Axes.
    first_site
        The number of the leftmost column.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes drawn on. For a key to the shades, pass its ``images[-1]`` to ``colorbar``.

    Raises
    ------
    InputError
        If the history is not a two-dimensional array of real numbers, or `ax` has a scale that is
        not linear.

    Notes
    -----
    The shades are shared out among 0, 1 and the other states that occur. So two pictures agree on
    their colours if they show the same states.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> history = lsys.automata.elementary(90, [1], 31, boundary="line")
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.spacetime(history, ax, first_site=-31)
    >>> ax.images[-1].get_extent()
    [-31.5, 31.5, 31.5, -0.5]
    """
    cells = checks.array("a history", history)
    if cells.ndim != 2 or cells.size == 0:
        raise InputError(f"a history has one row for each time, and this has shape {cells.shape}")
    if cells.dtype.kind not in "biuf":
        raise InputError(f"a history holds real numbers, and this has the type {cells.dtype}")
    ax = axes(ax)
    if ax.get_xscale() != "linear" or ax.get_yscale() != "linear":
        raise InputError(
            "a history needs linear axes, and these have another scale, perhaps from an earlier "
            "plot; call plt.figure() first, or pass another ax"
        )
    times, width = cells.shape
    ax.imshow(
        cells,
        extent=(first_site - 0.5, first_site + width - 0.5, times - 0.5, -0.5),
        **_shading(cells),
    )
    ax.set(xlabel="site", ylabel="time")
    ax.locator_params(integer=True)
    return ax


def _shading(cells: NDArray[Any]) -> dict[str, Any]:
    """Return the arguments of ``imshow`` that turn these cells into colours."""
    values = cells[np.isfinite(cells)] if cells.dtype.kind == "f" else cells
    lowest = float(values.min(initial=0))
    highest = float(values.max(initial=1))
    from_0_to_1 = lowest == 0 and highest == 1
    if from_0_to_1 or (values != np.round(values)).any():
        smooth = LinearSegmentedColormap.from_list("cells", ["white", INK])
        return {"cmap": smooth, "vmin": lowest, "vmax": highest}

    # Shades go by rank and not by value, or else 0 and 1 would look alike beside a state 100.
    states = np.union1d(np.unique(values).astype(float), [0, 1])
    halfway = (states[:-1] + states[1:]) / 2
    boundaries = [lowest - 0.5, *halfway, highest + 0.5]
    return {
        "cmap": LinearSegmentedColormap.from_list("states", _THREE_STATES, N=len(states)),
        "norm": BoundaryNorm(boundaries, len(states)),
        # Where cells share a pixel, mix their colours: a mix of states 0 and 2 is no state 1.
        "interpolation_stage": "rgba",
    }
