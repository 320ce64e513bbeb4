"""The plain straight line through the octaves of a spectrum, with no floor."""

import math

import numpy as np
from numpy.typing import NDArray

from lsys.analysis._fit import PowerLaw, in_harmonics
from lsys.analysis._spectrum import Spectrum

#: The scatter of ln P that an octave is allowed beyond chance, for ripples and the like.
_SLACK = 0.1


def octave_line(raw: Spectrum, low: float, high: float) -> PowerLaw | None:
    """Fit the whole octaves between two harmonics. Return None unless three or more have power."""
    start = 2 ** math.ceil(math.log2(low))
    stop = 2 ** math.floor(math.log2(high + 1))
    if stop < 8 * start:
        return None
    octaves = raw.band(start, stop - 1).log_bins(2)
    if len(octaves) < 3 or not octaves.power.all():
        return None
    x = np.log(octaves.harmonic)
    y, sigma = _log_power(octaves)
    (slope, height), covariance = np.polyfit(x, y, 1, w=1 / sigma, cov="unscaled")
    law = PowerLaw(
        exponent=float(-slope),
        amplitude=math.exp(height),
        stderr=math.sqrt(covariance[0, 0]),
        band=(start, stop - 1),
        points=x.size,
        scatter=float(np.std(y - (height + slope * x))),
        method="weighted least squares on the mean power of octaves",
    )
    return in_harmonics(law, raw.length)


def _log_power(octaves: Spectrum) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Estimate the logarithm of each octave's true power, and the standard error of that.

    The raw powers of a noisy signal scatter exponentially about the true power P. The logarithm of
    a sum of n of them has the mean ln P + ψ(n) and the variance ψ′(n), where ψ is the digamma
    function. The plain logarithm of their mean would be too low, most of all where n is small.
    """
    n = octaves._samples()
    digamma, trigamma = _digamma_and_slope(n)
    return np.log(octaves.power * n) - digamma, np.sqrt(trigamma + _SLACK**2)


def _digamma_and_slope(n: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return ψ(n) and ψ′(n). SciPy has them, but takes longer to load than a small job to finish.

    For a large x, ψ(x) has a series in 1/x. From there, ψ(x − 1) = ψ(x) − 1/(x − 1) leads down to n.
    """
    steps = n[:, None] + np.arange(40)
    x = n + 40
    digamma = np.log(x) - 1 / (2 * x) - 1 / (12 * x**2) + 1 / (120 * x**4) - 1 / (252 * x**6)
    slope = 1 / x + 1 / (2 * x**2) + 1 / (6 * x**3) - 1 / (30 * x**5) + 1 / (42 * x**7)
    return digamma - np.sum(1 / steps, axis=1), slope + np.sum(1 / steps**2, axis=1)
