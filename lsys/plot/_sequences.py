"""Measures of a sequence, each beside its shuffled control."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lsys.analysis import Correlation, Fluctuation, MutualInformation, Report
from lsys.errors import InputError
from lsys.plot import _theory
from lsys.plot._spectra import power_law, spectrum
from lsys.plot._style import axes, line_style
from lsys.plot._verdicts import draw_power_law

#: The look of a shuffled control: thin, grey, and behind the measurement.
_CONTROL: dict[str, Any] = {"color": "0.65", "linewidth": 0.7, "label": "shuffled", "zorder": 1}
_MOST_STROKES = 2000


def correlation(
    result: Correlation,
    ax: Axes | None = None,
    *,
    theory: "_theory.Theory | None" = None,
    **style: Any,
) -> Axes:
    """Draw a measured correlation against the distance, with a theory over it if one is given.

    The distance runs from 1, on a logarithmic axis. A shuffled control is drawn in grey. With
    long-range order, expect the measurement to lie below the theory; `lsys.analysis.correlation`
    says why.

    Parameters
    ----------
    result
        The measurement, from `lsys.analysis.correlation`.
    ax
        Where to draw. By default, pyplot's current Axes.
    theory
        A `~lsys.System`, for its exact correlation with the same ``values`` as the measurement; or
        a function that takes an array of lags, from 1 on, and returns the correlation at each. The
        curve is labelled "theory". It is the last line drawn, so ``ax.lines[-1].set(...)`` changes
        its look.
    **style
        Properties of the measured line, for ``Axes.plot``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that was drawn on.

    Raises
    ------
    InputError
        If the theory is a system, and the result does not record its ``values``.
    NoTheoryError
        If the system has no exact correlation.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> word = lsys.derive_to(rule, 4096, rng=0)
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.correlation(lsys.analysis.correlation(word, 3), ax, theory=rule)
    >>> ax.lines[-1].get_ydata().round(2)
    array([0.71, 0.56, 0.52])
    """
    if not isinstance(result, Correlation):
        raise InputError(
            f"plot.correlation draws a measured Correlation, not this {type(result).__name__}; to "
            "add an exact one, call "
            "plot.correlation(lsys.analysis.correlation(word, max_lag), theory=system)"
        )
    expected = None if theory is None else _theory.correlation_of(theory, result)
    ax = axes(ax)
    lags = result.lag[1:]  # a logarithmic axis has no 0
    ax.semilogx(lags, result.coefficient[1:], **line_style(style, linewidth=1))
    if result.control is not None:
        ax.semilogx(result.control.lag[1:], result.control.coefficient[1:], **_CONTROL)
    if expected is not None:
        _theory.draw_theory(ax, lags, expected)
    ax.set(xlabel="distance $d$", ylabel="correlation")
    return ax


def information(result: MutualInformation, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw mutual information against the distance, on logarithmic axes.

    The dotted line is its *floor*: what independent symbols would show in a sample of this size. A
    shuffled control is drawn in grey.

    Parameters
    ----------
    result
        The measurement, from `lsys.analysis.mutual_information`.
    ax
        Where to draw. By default, pyplot's current Axes.
    **style
        Properties of the measured line, for ``Axes.plot``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that was drawn on.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> word = lsys.derive_to(rule, 4096, rng=0)
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.information(lsys.analysis.mutual_information(word, 100), ax)
    >>> ax.get_ylabel()
    'mutual information, bits'
    """
    ax = axes(ax)
    shown = result.lag > 0  # a logarithmic axis has no 0
    lags = result.lag[shown]
    ax.semilogx(lags, result.bits[shown], **line_style(style, linewidth=1))
    if result.control is not None:
        control_shown = result.control.lag > 0
        ax.semilogx(
            result.control.lag[control_shown], result.control.bits[control_shown], **_CONTROL
        )
    floor = result.floor[shown]
    ax.plot(lags, floor, ":", color="0.2", linewidth=1)
    if floor.any():
        ax.set_yscale("log", nonpositive="mask")
        ax.set_ylim(bottom=floor.max() / 30)  # what lies far below the floor is only noise
    ax.set(xlabel="distance $d$", ylabel="mutual information, bits")
    return ax


def fluctuation(result: Fluctuation, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a detrended fluctuation against the window, on logarithmic axes.

    Independent symbols give a slope of 1/2, and long-range order a steeper one. A shuffled control
    is drawn in grey.

    Parameters
    ----------
    result
        The measurement, from `lsys.analysis.fluctuation`.
    ax
        Where to draw. By default, pyplot's current Axes.
    **style
        Properties of the measured line, for ``Axes.plot``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that was drawn on.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> word = lsys.derive_to(rule, 4096, rng=0)
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.fluctuation(lsys.analysis.fluctuation(word, control=True), ax, label="word")
    >>> [line.get_label() for line in ax.lines]
    ['word', 'shuffled']
    """
    ax = axes(ax)
    ax.loglog(result.window, result.rms, **line_style(style, marker="o"))
    if result.control is not None:
        ax.loglog(result.control.window, result.control.rms, **_CONTROL)
    ax.set(xlabel="window", ylabel="detrended fluctuation")
    return ax


def report(result: Report, figure: Any = None, *, title: str = "") -> Figure:
    """Draw an analysis in four panels: spectrum, correlation, mutual information and fluctuation.

    Each shows the sequence beside its shuffled control. The spectrum is headed by the verdict on
    long-range order, and has a fitted curve only if that verdict is a power law. A series of numbers
    has no mutual information, and is itself drawn in that place.

    Parameters
    ----------
    result
        The analysis, from `lsys.analysis.analyze`.
    figure
        An empty figure, or subfigure, to draw on. By default, a new one.
    title
        A heading for the whole figure, as plain text.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Examples
    --------
    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**14, rng=0)
    >>> figure = lsys.plot.report(lsys.analysis.analyze(word, rng=0), title="Li's rule")
    >>> [ax.get_ylabel() for ax in figure.axes]
    ['power', 'correlation', 'mutual information, bits', 'detrended fluctuation']
    """
    if figure is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(figsize=(7.6, 5.6), layout="constrained")
    (top_left, top_right), (bottom_left, bottom_right) = figure.subplots(2, 2)
    _spectrum_with_verdict(result, top_left)
    correlation(result.correlation, top_right)
    if result.information is None:
        _series(result.sequence, bottom_left)
    else:
        information(result.information, bottom_left)
    if result.fluctuation is None:
        bottom_right.set_axis_off()
    else:
        fluctuation(result.fluctuation, bottom_right)
    if title:
        figure.suptitle(title, parse_math=False)
    return figure


def _series(numbers: Any, ax: Axes) -> None:
    """Draw the measurements. If they are many, each stroke spans the least and greatest of some."""
    in_a_stroke = -(-len(numbers) // _MOST_STROKES)  # rounded up
    filled = np.ma.filled(numbers, np.nan)
    starts = np.arange(0, filled.size, in_a_stroke)
    ends = np.column_stack([np.fmin.reduceat(filled, starts), np.fmax.reduceat(filled, starts)])
    ax.plot(np.repeat(starts + 1, 2), ends.ravel(), linewidth=0.5)
    ax.locator_params(axis="x", nbins=4)  # the numbers are long
    ax.set(xlabel="row", ylabel="value")


def _spectrum_with_verdict(result: Report, ax: Axes) -> None:
    measured, shuffled = result.spectrum, result.spectrum.control
    if measured.power.any():
        spectrum(measured.log_bins(1.3), ax, marker="", label="sequence")
    if shuffled is not None and shuffled.power.any():
        spectrum(shuffled.log_bins(1.3), ax, marker="", **_CONTROL)
    judged = result.long_range
    if judged.alpha is not None and judged._weighing is not None:
        draw_power_law(judged._weighing, ax)
    elif judged.alpha is not None and judged.fit is not None:  # stored by an earlier release
        power_law(judged.fit, ax)
    ax.set_title(f"verdict: {judged.verdict}")
    ax.legend(loc="best")
