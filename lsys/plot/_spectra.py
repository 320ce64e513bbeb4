"""Spectra and fitted lines, on logarithmic axes.

Frequency has two units here: the *harmonic* k, in cycles per whole signal, and the *frequency* k/T,
in cycles per symbol. They differ by the length T, which may be millions. So each line that we draw
remembers its unit, and whatever is added to the same Axes follows it.
"""

from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lsys._core import checks
from lsys.analysis import PowerLaw, Spectrum
from lsys.analysis._whittle import Floats
from lsys.errors import InputError
from lsys.plot import _theory
from lsys.plot._style import INTERVAL, axes, line_style, series_name

Unit = Literal["harmonic", "frequency"]
_LABELS = {"harmonic": "harmonic $k$", "frequency": "cycles per symbol"}
_MOST_MARKERS = 200
_unit_of_line: WeakKeyDictionary[Line2D, Unit] = WeakKeyDictionary()


def spectrum(
    spectrum: Spectrum,
    ax: Axes | None = None,
    *,
    theory: "_theory.Theory | None" = None,
    axis: Unit | None = None,
    **style: Any,
) -> Axes:
    """Draw a measured spectrum on logarithmic axes, with a theory over it if one is given.

    A raw spectrum is a thin line, and one in a few bins has marked points. Points of zero power
    leave gaps. For an `~lsys.analysis.average` of runs, a shaded band shows the 95% confidence
    interval of the mean at each point.

    Parameters
    ----------
    spectrum
        The measurement.
    ax
        Where to draw. By default, pyplot's current Axes.
    theory
        A `~lsys.System`, for its exact spectrum with the same ``values`` as the measurement; or a
        function that takes an array of frequencies, in cycles per symbol, and returns the power at
        each. The curve is averaged over the same bins as the measurement, and labelled "theory".
        It is the last line drawn, so ``ax.lines[-1].set(...)`` changes its look.
    axis
        ``"harmonic"`` for cycles per whole signal, or ``"frequency"`` for cycles per symbol, which
        suits signals of different lengths. By default it is that of a spectrum or fit already on
        `ax`, or else the harmonic.
    **style
        Properties of the measured line, for ``Axes.plot``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that was drawn on.

    Raises
    ------
    InputError
        If there is no power to draw, or `ax` already has the other unit. Also if the theory is a
        system, and the spectrum is in geometric bins or is the `~lsys.analysis.periodogram` of
        bare numbers, which does not say what letters they stood for.
    NoTheoryError
        If the system has no exact spectrum.

    Notes
    -----
    The theory is evaluated at every raw harmonic, which for a system takes seconds if there are
    millions. Some systems have infinitely sharp peaks (see `lsys.exact.features`), and their curve
    shows them as a stretch of the measured length would on average, if it were cut from the word at
    a random place. The very start of a word without chance may lie far below that between the peaks.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> runs = [lsys.analysis.spectrum(lsys.derive_to(rule, 4096, rng=seed)) for seed in range(20)]
    >>> mean = lsys.analysis.average(runs).log_bins(1.5)
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.spectrum(mean, ax, theory=rule, axis="frequency", label="20 words")
    >>> [line.get_label() for line in ax.lines], ax.get_xlabel()
    (['20 words', 'theory'], 'cycles per symbol')
    """
    if not isinstance(spectrum, Spectrum):
        raise InputError(
            f"plot.spectrum draws a measured Spectrum, not this {type(spectrum).__name__}; to add "
            "an exact spectrum, call plot.spectrum(lsys.analysis.spectrum(word), theory=system)"
        )
    if not spectrum.power.any():
        raise InputError("the power is zero everywhere, which a logarithmic axis cannot show")
    expected = None if theory is None else _theory.power_of(theory, spectrum)
    ax = axes(ax)
    is_binned = spectrum.count.max() > 1
    if is_binned and len(spectrum) <= _MOST_MARKERS:
        style = line_style(style, marker="o", linewidth=1)
    else:
        style = line_style(style, linewidth=0.6)
    line = draw_power(ax, axis, spectrum.harmonic, spectrum.frequency, spectrum.power, **style)
    x = line.get_xdata()

    interval = spectrum.interval
    if interval is not None:
        low, high = map(_with_gaps, interval)
        label = f"_{series_name(line.get_label(), len(ax.lines))}{INTERVAL}"
        ax.fill_between(x, low, high, color=line.get_color(), alpha=0.25, linewidth=0, label=label)
    if expected is not None:
        _theory.draw_theory(ax, x, _with_gaps(expected))
    return ax


def draw_power(
    ax: Axes, axis: Unit | None, harmonic: Floats, frequency: Floats, power: Floats, **style: Any
) -> Line2D:
    """Draw a power against the harmonic or the frequency, and label the axes."""
    unit = _unit(ax, axis)
    (line,) = ax.loglog(harmonic if unit == "harmonic" else frequency, _with_gaps(power), **style)
    _unit_of_line[line] = unit
    ax.set(xlabel=_LABELS[unit], ylabel="power")
    return line


def power_law(
    fit: PowerLaw, ax: Axes | None = None, *, axis: Unit | None = None, **style: Any
) -> Axes:
    """Draw a fitted line over the band on which it was fitted, labelled with its slope.

    A law that was fitted to a `~lsys.analysis.Spectrum` can be drawn on either of its axes. Any
    other is drawn at the x to which it was fitted.

    Parameters
    ----------
    fit
        The law.
    ax
        Where to draw. By default, pyplot's current Axes.
    axis
        ``"harmonic"`` or ``"frequency"``; see `spectrum`. By default it is that of a spectrum
        already on `ax`, or else the harmonic.
    **style
        Properties of the line, for ``Axes.plot``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes that was drawn on.

    Raises
    ------
    InputError
        If an `axis` is named for a law that was not fitted to a spectrum, or if `ax` already has
        the other unit.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import lsys
    >>> measured = lsys.analysis.periodogram(range(1000))
    >>> figure, ax = plt.subplots()
    >>> ax = lsys.plot.spectrum(measured, ax, axis="frequency")
    >>> ax = lsys.plot.power_law(measured.fit((10, 100)), ax)
    >>> ax.lines[-1].get_xdata()
    array([0.01, 0.1 ])
    """
    if axis is not None and fit._length is None:
        raise InputError(
            "this law was not fitted to a Spectrum, so the unit of its x is not known; leave out "
            "axis, to draw it at the x to which it was fitted"
        )
    ax = axes(ax)
    style = line_style(style, color="C1", label=f"fit, slope ${-fit.exponent:.3f}$")
    if fit._length is None:
        ax.loglog(fit.band, fit(fit.band), **style)
        return ax
    unit = _unit(ax, axis)
    x = fit.band if unit == "harmonic" else np.divide(fit.band, fit._length)
    (line,) = ax.loglog(x, fit(fit.band), **style)
    _unit_of_line[line] = unit
    return ax


def _unit(ax: Axes, asked: Unit | None) -> Unit:
    """Choose the unit for a new line: the one asked for, or the one in use, or the harmonic."""
    in_use = next((_unit_of_line[line] for line in ax.lines if line in _unit_of_line), None)
    if asked is None:
        return in_use or "harmonic"
    checks.choice("axis", asked, _LABELS)
    if in_use is not None and in_use != asked:
        raise InputError(
            f"this Axes already has a line drawn against the {in_use}; give axis={asked!r} to the "
            "first call that draws on it, and the others will follow"
        )
    return asked


def _with_gaps(power: Floats) -> Floats:
    """Replace zeros, which a logarithmic axis cannot show, by gaps."""
    return np.where(power > 0, power, np.nan)
