"""The exact correlation and spectrum, both read off G(z) = Γ(1) z + Γ(2) z² + … (see `_series`).

The spectrum is the Fourier transform of the covariance Γ. At the frequency f it is
Γ(0) + 2 Σ Γ(d) cos 2πfd, which is Γ(0) + 2 Re G(z) at the point z = exp(2πif) of the unit circle.

The correlation needs the coefficients of G. The values of G at N points, evenly spaced round a circle
of radius r, are the discrete Fourier transform of Γ(d) r^d. So one inverse transform gives all lags at
once. It cannot tell lag d from d + N, d + 2N, …, which are added to it. That is what the radius is for:
with r a little below 1, these arrive r^N times smaller.
"""

import math
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from lsys._core import checks
from lsys._core.transforms import quick_length
from lsys._core.values import Values
from lsys.errors import InputError, LsysWarning, NoTheoryError
from lsys.exact._moments import Complex
from lsys.exact._series import FiniteSeries, Floats, Series, series_of
from lsys.grammar import System
from lsys.grammar.interface import resolved

#: This is r^N: the share of lag d + N that is added to lag d.
_FOLDED_SHARE = 1e-13
#: A float holds a frequency to 16 digits, and so cannot follow its wave for more than about 10¹⁵
#: cycles. The spectrum of a longer word is smoothed over this share of the frequency.
_FINEST = 1e-13
#: A word with up to so many letters needs no such smoothing.
_LONGEST_UNSMOOTHED = 1e12
#: On a peak, the power is at least so many times higher if it is smoothed a thousand times less.
_PEAK_GROWTH = 1.5
#: A lag has no correlation if there are fewer pairs than this to a letter; rounding would hide them.
_FEWEST_PAIRS = 1e-6


def correlation(
    system: System, max_lag: int, *, values: Values = None, steps: int | None = None
) -> Floats:
    """Find how alike two letters of a word are, at each distance between them.

    The correlation is 1 if letters that far apart are always equal, and 0 if they are independent.
    It is averaged over all places in the word. `lsys.analysis.correlation` measures it on one word,
    where it comes out lower if there is long-range order, unless the mean is known.

    Parameters
    ----------
    system
        Rules without context or conditions, under which each symbol draws its successor by itself.
        The successors may have any lengths.
    max_lag
        The greatest distance.
    values
        A number for each letter. By default, each letter has a signal that is 1 where it stands
        and 0 elsewhere, and their covariances are summed. With two letters the choice is immaterial.
    steps
        The generation, counted from the axiom; see `spectrum`. By default, the endless word.

    Returns
    -------
    numpy.ndarray
        The correlation at each distance from 0 to `max_lag`. The first is 1.

    Raises
    ------
    NoTheoryError
        If the system is not of that sort. Without `steps`, also if its word does not grow
        exponentially, or does not settle to one mixture of letters.
    LimitError
        If `max_lag` is more than ``lsys.limits.lags``.

    Notes
    -----
    The lags are read off a generating function by one Fourier transform, in a time nearly
    proportional to `max_lag`. The only error is rounding, of about 1e-11.

    Examples
    --------
    >>> import lsys
    >>> lsys.exact.correlation(lsys.catalog.load("thue-morse"), 4).round(6).tolist()
    [1.0, -0.333333, -0.333333, 0.333333, -0.333333]

    Here a 1 doubles less often than a 0, so the lengths depend on the letters:

    >>> import lsys
    >>> lsys.exact.correlation(lsys.catalog.load("li", p=0.05, q=0.2), 2).round(3).tolist()
    [1.0, 0.601, 0.402]
    """
    max_lag = checks.integer("max_lag", max_lag)
    checks.within_limit("lags", max_lag, "this correlation")
    series = series_of(system, values, steps, "an exact correlation")
    covariances = coefficients(series, max_lag)[1:]
    if isinstance(series, FiniteSeries):
        # A finite word has fewer pairs at a greater distance.
        pairs = coefficients(series.pair_counts, max_lag)[1:]
        too_far = np.flatnonzero(pairs < _FEWEST_PAIRS) + 1
        if too_far.size:
            raise InputError(
                f"after {steps:,} steps, two letters hardly ever lie {too_far[0]:,} apart; lower "
                "max_lag, or take more steps"
            )
        covariances /= pairs
    if series.variance == 0:
        raise InputError("every letter of this word has the mean value, so nothing varies")
    return np.concatenate([[1.0], covariances / series.variance])


def coefficients(
    series: Callable[[Complex], Complex], max_lag: int, *, rough: bool = False
) -> Floats:
    """Return the coefficients of z⁰ to z^max_lag in a series, which is a function of log z.

    The `rough` ones are found four times as fast, and are good to about seven decimals.
    """
    # Dividing by r^d magnifies rounding. With six points to a lag, it does so at most 150 times.
    points_to_a_lag, folded_share = (1.5, 1e-8) if rough else (6, _FOLDED_SHARE)
    point_count = 2 * quick_length(int(points_to_a_lag * max_lag / 2) + 16)
    log_radius = math.log(folded_share) / point_count
    # The coefficients are real, so one half of the circle is the mirror image of the other.
    half_circle = log_radius - 2j * np.pi * np.arange(point_count // 2 + 1) / point_count
    damped = np.fft.irfft(series(half_circle), point_count)
    return damped[: max_lag + 1] / np.exp(log_radius * np.arange(max_lag + 1))


def spectrum(
    system: System,
    frequencies: ArrayLike,
    *,
    values: Values = None,
    resolution: float = 0,
    steps: int | None = None,
) -> Floats:
    """Find the mean power spectrum of a rule's word.

    The power says how strongly the word varies at each frequency. It is what
    `lsys.analysis.spectrum` gives on average, with the same `values`. Some rules also make sharp
    peaks, which a list of frequencies would pass by; `features` finds those.

    Parameters
    ----------
    system
        Rules without context or conditions, under which each symbol draws its successor by itself.
        The successors may have any lengths.
    frequencies
        In cycles per symbol, from 0 to 0.5. The frequency 0 needs a `resolution` or `steps`.
    values
        A number for each letter. By default, each letter has a signal that is 1 where it stands
        and 0 elsewhere, and their powers are summed.
    resolution
        The half-width, in cycles per symbol, over which the spectrum is smoothed. An infinitely
        sharp peak needs this, or `steps`.
    steps
        The generation, counted from the axiom. By default, the endless word that ever more steps
        approach. With `steps`, the word need not grow or settle, and may follow a schedule.

    Returns
    -------
    numpy.ndarray
        The power at each frequency.

    Raises
    ------
    NoTheoryError
        If the system is not of that sort, or a frequency lies on a sharp peak. Without `steps`,
        also if the word does not grow exponentially, or does not settle to one mixture of letters.

    Warns
    -----
    LsysWarning
        If the word has no power but in peaks, so that these frequencies show nothing of it.

    Notes
    -----
    With `steps`, the power is the mean of ``|Σ (v − m) exp(−2πifj)|²`` over the mean length. The sum
    runs over the places j of the word, and v is the number there. The mean m is that of the endless
    word; or if there is none, that of this generation.

    The cost is proportional to the number of frequencies, to the size of the rules and to the number
    of signals. The book's page "The spectrum of any rule" derives the method.

    Examples
    --------
    >>> import lsys
    >>> li = lsys.catalog.load("li", p=0.5)
    >>> lsys.exact.spectrum(li, [0.5], values={"0": -1, "1": 1}).round(6)
    array([0.222222])

    Thue and Morse's word has a peak at 1/3, which grows by half in every step:

    >>> import lsys
    >>> thue_morse = lsys.catalog.load("thue-morse")
    >>> for steps in (1, 2, 3):
    ...     print(lsys.exact.spectrum(thue_morse, 1 / 3, values={0: -1, 1: 1}, steps=steps))
    [1.5]
    [2.25]
    [3.375]
    """
    f = checks.vector("frequencies", np.atleast_1d(checks.array("frequencies", frequencies)))
    if f.min() < 0 or f.max() > 0.5:
        raise InputError("frequencies are in cycles per symbol, from 0 to 0.5")
    resolution = checks.real("resolution", resolution, 0)
    if f.min() == 0 and resolution == 0 and steps is None:
        raise InputError(
            "the spectrum may diverge at frequency 0; ask for a small one, such as 1e-9"
        )
    series = series_of(system, values, steps, "an exact spectrum")
    if series.length <= _LONGEST_UNSMOOTHED or resolution >= _FINEST:
        return series.power(f, resolution)

    power = series.power(f, np.maximum(resolution, _FINEST * f))
    _refuse_peaks(series, f[power > series.variance], power[power > series.variance])
    if not resolved(system).draws_symbols and np.median(power) < 1e-6 * series.variance:
        warnings.warn(
            "this word has its power in sharp peaks, and next to none between them; give a "
            "resolution or steps to see it, or ask lsys.exact.features where they are",
            LsysWarning,
            stacklevel=2,
        )
    return power


def _refuse_peaks(series: Series, frequencies: Floats, power: Floats) -> None:
    """Refuse any frequency whose power keeps growing as it is smoothed less and less."""
    for smoothing in (1e3 * _FINEST, 1e6 * _FINEST):
        if not frequencies.size:
            return
        smoother = series.power(frequencies, smoothing * frequencies)
        grows = power > _PEAK_GROWTH * smoother
        frequencies, power = frequencies[grows], smoother[grows]
    if frequencies.size:
        raise NoTheoryError(
            f"the frequency {frequencies[0]:.10g} lies on a sharp peak, whose power grows without "
            "bound with the word; give a resolution, which smooths it, or steps for a word of up "
            "to 10^12 letters"
        )
