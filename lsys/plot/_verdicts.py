"""The evidence behind a verdict on long-range order, and behind the fit of a rule."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from lsys._pictures.colors import INK
from lsys.analysis import LongRange
from lsys.analysis._weighing import Weighing
from lsys.analysis._whittle import Floats, misses
from lsys.errors import InputError
from lsys.plot._spectra import Unit, draw_power, spectrum
from lsys.plot._style import axes, line_style

if TYPE_CHECKING:
    from lsys.inference import Fit


def long_range(
    result: LongRange, ax: Axes | None = None, *, axis: Unit | None = None, **style: Any
) -> Axes:
    """Draw the bins on which a verdict rests, with the best power law and its rivals.

    The solid curve is the power law with a floor. The dashed one is the best memory of one length,
    and the dotted one that of two. All three are drawn whatever the verdict. The bars show one
    standard error, as Gaussian noise would have it; a word with long runs scatters more.

    Parameters
    ----------
    result
        The verdict, from `lsys.analysis.long_range`.
    ax
        Where to draw. By default, pyplot's current Axes.
    axis
        ``"harmonic"`` or ``"frequency"``; see `spectrum`.
    **style
        Properties of the measured points, for ``Axes.plot``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that was drawn on.

    Raises
    ------
    InputError
        If nothing was fitted, as when the sequence is too short for a verdict.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**16, rng=0)
    >>> verdict = lsys.analysis.long_range(lsys.analysis.spectrum(word))
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.long_range(verdict, ax, axis="frequency")
    >>> [line.get_label() for line in ax.lines][2:]
    ['one length', 'two lengths']
    """
    if not isinstance(result, LongRange):
        raise InputError(
            f"plot.long_range draws a verdict, not this {type(result).__name__}; get one from "
            "lsys.analysis.long_range(spectrum)"
        )
    weighing: Weighing | None = result._weighing
    if weighing is None:
        raise InputError(f"this verdict has no curves to draw: {result.reason}")
    ax = axes(ax)
    bins = weighing.bins
    style = line_style(style, marker="o", linestyle="", color="C0", label="measured")
    points = draw_power(ax, axis, *_middles(weighing), bins.power, **style)
    spread = np.exp(1 / np.sqrt(bins.samples))
    low, high = bins.power / spread, bins.power * spread
    ax.vlines(points.get_xdata(), low, high, color=points.get_color(), linewidth=0.8)

    draw_power_law(weighing, ax)
    rivals = [(weighing.one, "one length", "--"), (weighing.two, "two lengths", ":")]
    for rival, label, dashes in rivals:
        look: dict[str, Any] = {"color": INK, "linestyle": dashes, "linewidth": 1.2, "label": label}
        draw_power(ax, None, *_middles(weighing), rival.curve, **look)
    return ax


def draw_power_law(weighing: Weighing, ax: Axes) -> None:
    """Draw the best power law with a floor, in the unit that `ax` has."""
    label = rf"power law, $\alpha = {weighing.exponent:z.2f}$"
    draw_power(ax, None, *_middles(weighing), weighing.curve, color="C1", label=label)


def _middles(weighing: Weighing) -> tuple[Floats, Floats]:
    """Return the middle of each bin, as a harmonic and as a frequency."""
    bins = weighing.bins
    return (bins.first + bins.last) / 2, bins.mean_of(bins.node)


def fit(result: "Fit", figure: Figure | None = None, *, title: str = "") -> Figure:
    """Draw a fitted rule beside the data, and the test of that fit, in three panels.

    The first has the two spectra. Under it is the miss of each bin, in standard errors, which shows
    what logarithmic axes hide; chance keeps most bins within the shading. The last panel has the
    deviances of the simulated words. If the model is true, the sequence's own lies among them.

    Parameters
    ----------
    result
        The fit, from `lsys.inference.fit`.
    figure
        An empty figure to draw on. By default, a new one.
    title
        A heading for the whole figure, as plain text.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Examples
    --------
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> found = lsys.inference.fit(rule, lsys.derive_to(rule, 4000, rng=0), ["p"], runs=19, rng=0)
    >>> [ax.get_ylabel() for ax in lsys.plot.fit(found).axes]
    ['power', 'simulated words', 'miss, in errors']
    """
    from lsys.inference import Fit

    if not isinstance(result, Fit):
        raise InputError(
            f"plot.fit draws the result of lsys.inference.fit, not this {type(result).__name__}; "
            "a fitted straight line is drawn by plot.power_law"
        )
    if figure is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(figsize=(7.6, 4.2), layout="constrained")
    panels = figure.subplot_mosaic(
        [["spectra", "test"], ["misses", "test"]], width_ratios=[5, 3], height_ratios=[5, 3]
    )
    _spectra(result, panels["spectra"])
    panels["misses"].sharex(panels["spectra"])
    _misses(result, panels["misses"])
    _test(result, panels["test"])
    if title:
        figure.suptitle(title, parse_math=False)
    return figure


def _spectra(result: "Fit", ax: Axes) -> None:
    points: dict[str, Any] = {"linestyle": "", "marker": "o", "markersize": 3, "color": "C0"}
    spectrum(result.measured, ax, axis="frequency", label="sequence", **points)
    spectrum(result.model, ax, marker="", color="C1", linewidth=1.4, label="model")
    ax.set_xlabel("")
    ax.tick_params(labelbottom=False)
    ax.legend(loc="best")


def _misses(result: "Fit", ax: Axes) -> None:
    measured = result.measured
    ax.axhspan(-2, 2, color="0.88", linewidth=0)
    ax.axhline(0, color="C1", linewidth=1)
    in_errors = misses(measured.power, measured._samples(), result.model.power)
    ax.semilogx(measured.frequency, in_errors, "o", color="C0", markersize=3)
    ax.set(xlabel="cycles per symbol", ylabel="miss, in errors")


def _test(result: "Fit", ax: Axes) -> None:
    # The axis is logarithmic, for a bad model can score a thousand times as much as a good one.
    scores = result.simulated
    edges = np.geomspace(scores.min() / 1.01, scores.max() * 1.01, 16)
    ax.hist(scores, edges.tolist(), color="0.7")
    ax.axvline(result.deviance, color="C0", linewidth=2, label="sequence")
    ax.set(xscale="log", xlabel="deviance", ylabel="simulated words")
    ax.margins(x=0.1, y=0.2)  # leave room for the legend
    _plain_numbers(ax.xaxis)
    ax.set_title(f"p-value {result.p_value:.2g}")
    ax.legend(loc="best")


def _plain_numbers(axis: Axis) -> None:
    """Label a logarithmic axis, which may span much less than a decade, with a few plain numbers."""
    low, high = axis.get_view_interval()
    if high / low > 300:
        return
    is_short = high / low < 5
    axis.set_major_locator(ticker.MaxNLocator(4) if is_short else ticker.LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(ticker.NullLocator())
