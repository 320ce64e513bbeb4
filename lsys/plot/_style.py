"""The style that all figures share."""

from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

#: The book's style sheet. ``with matplotlib.style.context(lsys.plot.STYLE):`` uses it for a while.
STYLE = Path(__file__).with_name("lsys.mplstyle")
#: How the label of one of our confidence bands ends. It begins with "_", to stay out of legends.
INTERVAL = ", 95% interval"


def use_style() -> None:
    """Give the book's style to all figures made from now on.

    The style has a white ground, no frame above or to the right, and colours that readers with any
    common colour blindness can tell apart. It changes Matplotlib's settings for the whole process.
    To change them only for a while, pass `STYLE` to ``matplotlib.style.context``.

    Examples
    --------
    >>> import lsys, matplotlib
    >>> with matplotlib.rc_context():  # which puts the earlier settings back
    ...     lsys.plot.use_style()
    ...     print(matplotlib.rcParams["image.cmap"])
    cividis
    """
    matplotlib.style.use(STYLE)


def axes(ax: Axes | None) -> Axes:
    """Return `ax`, or pyplot's current Axes."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.gca()


def line_style(given: dict[str, Any], **defaults: Any) -> dict[str, Any]:
    """Lay a caller's line properties, under any of their aliases, over the defaults."""
    return defaults | normalize_kwargs(given, Line2D)


def series_name(label: object, number: int) -> str:
    """Name a series by its label, or by its number if it has Matplotlib's mark of no label."""
    return f"line {number}" if str(label).startswith("_") else str(label)
