"""Figures and their numbers into files. An earlier file is replaced only by a complete new one."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import matplotlib.collections
import matplotlib.style
import numpy as np
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from lsys._core import checks, files
from lsys.errors import limits
from lsys.plot._style import INTERVAL, STYLE, series_name

PICTURES = ("png", "svg", "pdf")
#: What ``fill_between`` makes. Before Matplotlib 3.10, it has no class of its own.
_Band: Any = getattr(matplotlib.collections, "FillBetweenPolyCollection", PolyCollection)
#: The metadata that keeps the date out of each format that would have one.
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def save_figure(figure: Figure, path: files.PathLike, *, dpi: float | None = None) -> None:
    """Write a Matplotlib figure as PNG, SVG or PDF, by the file's name.

    Unlike ``figure.savefig``, it puts no date in the file, so the same figure gives the same bytes.
    And an earlier file is replaced only when the new one is complete.

    Parameters
    ----------
    figure
        Any figure.
    path
        The file. Its name ends in ``.png``, ``.svg`` or ``.pdf``.
    dpi
        Pixels to the inch, for a PNG and for images within the other formats. By default, the
        figure's own.

    Raises
    ------
    InputError
        If the name has another ending, or the file cannot be written, as on a full disk.
    LimitError
        If the picture would have more than ``lsys.limits.pixels`` pixels.

    Examples
    --------
    >>> import lsys, pathlib, tempfile
    >>> from matplotlib.figure import Figure
    >>> figure = Figure()
    >>> lines = figure.add_subplot().plot([1, 2, 3], [1, 4, 9])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "squares.pdf")
    ...     lsys.plot.save_figure(figure, path)
    ...     print(path.read_bytes()[:4])
    b'%PDF'
    """
    format = files.suffix_of(path, PICTURES)
    dpi = checks.real("dpi", figure.dpi if dpi is None else dpi, 1, 1e100)
    square_inches = figure.get_size_inches().prod()
    remedy = f"{int((limits.pixels / square_inches) ** 0.5):,} dpi would fit"
    checks.within_limit("pixels", int(square_inches * dpi**2), "this picture", remedy)
    with files.replacing(path) as draft:
        # Matplotlib writes to memory, and we write to the disk. If a write of its own fails, its
        # PDF writer tries to finish the file, and hides the cause behind a second error.
        picture = io.BytesIO()
        with matplotlib.style.context([STYLE, {"svg.image_inline": True}]):
            figure.savefig(picture, format=format, dpi=dpi, metadata=_UNDATED.get(format))
        with open(draft, "wb") as file:
            file.write(picture.getbuffer())


def save_points(figure: Figure, path: files.PathLike) -> None:
    """Write the numbers behind a figure as CSV, so that another program can plot them.

    Each point of a line, a scatter plot or an error bar is a row: its panel, counted from 1, the
    label of its series, its x and its y. An error bar is its two ends. A band from ``fill_between``,
    such as the confidence interval of a mean spectrum, is two series: "<label>, lower edge" and
    "<label>, upper edge". Guides across the axes are left out, as are images, bars, other filled
    shapes, and points that are not finite. A label that a spreadsheet would run as a formula gets an
    apostrophe in front.

    Parameters
    ----------
    figure
        Any Matplotlib figure.
    path
        The file. An earlier one is replaced only when the new one is complete.

    Raises
    ------
    InputError
        If the file cannot be written, as on a full disk.

    Examples
    --------
    >>> import lsys, pathlib, tempfile
    >>> from matplotlib.figure import Figure
    >>> figure = Figure()
    >>> lines = figure.add_subplot().plot([2, 3], [4, 9], label="squares")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "squares.csv")
    ...     lsys.plot.save_points(figure, path)
    ...     print(path.read_text(), end="")
    panel,series,x,y
    1,squares,2.0,4.0
    1,squares,3.0,9.0
    """
    with files.replacing(path) as draft, open(draft, "w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["panel", "series", "x", "y"])
        for panel, ax in enumerate(figure.axes, 1):
            for label, points in _series(ax):
                label = files.spreadsheet_text(label)
                finite = points[np.isfinite(points).all(axis=1)]
                table.writerows([panel, label, x, y] for x, y in finite.tolist())


def _series(ax: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    """Yield the label and the points, a row (x, y) for each, of every series on an Axes."""
    # `errorbar` draws several artists: the data, the caps and the bars. A container holds them
    # together, with the data first, and it is the container that has the label.
    containers = {artist: each for each in ax.containers for artist in each.get_children()}
    for number, artist in enumerate([*ax.lines, *ax.collections], 1):
        container = containers.get(artist)
        label = str(artist.get_label() if container is None else container.get_label())
        if label.endswith(INTERVAL):
            label = label.removeprefix("_")
        label = series_name(label, number)

        if isinstance(artist, PathCollection):  # a scatter plot
            yield label, np.asarray(artist.get_offsets())
        elif isinstance(artist, LineCollection):
            ends = np.concatenate([np.empty((0, 2)), *artist.get_segments()])
            yield (label if container is None else f"{label}, error bars"), ends
        elif isinstance(artist, _Band) and artist.get_transform() is ax.transData:
            lower, upper = _edges(artist)
            yield f"{label}, lower edge", lower
            yield f"{label}, upper edge", upper
        elif isinstance(artist, Line2D):
            is_guide = artist.get_transform() is not ax.transData
            is_cap = container is not None and artist is not container[0]
            if not is_guide and not is_cap:
                yield label, np.asarray(artist.get_xydata())


def _edges(band: PolyCollection) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the points of a band's lower and upper edge. Other polygons have none.

    A band has a polygon for each stretch between gaps. For n points, ``fill_between`` gives it a
    start, n corners along one curve, a turning point, n corners back along the other, and the start.
    """
    lower, upper = [np.empty((0, 2))], [np.empty((0, 2))]
    for polygon in band.get_paths():
        corners = np.asarray(polygon.vertices)
        count = (len(corners) - 3) // 2
        out, back = corners[1 : count + 1], corners[count + 2 : -1][::-1]
        # Both curves have the same x; or the same y, if they are from ``fill_betweenx``.
        if out.shape == back.shape and (out == back).all(axis=0).any():
            lower.append(np.minimum(out, back))
            upper.append(np.maximum(out, back))
    return np.concatenate(lower), np.concatenate(upper)
