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
    from scipy import special

    n = octaves._samples()
    estimate = np.log(octaves.power * n) - special.digamma(n)
    error = np.sqrt(special.polygamma(1, n) + _SLACK**2)
    return estimate, error
