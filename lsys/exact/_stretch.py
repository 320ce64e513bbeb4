"""The mean spectrum of a stretch that is cut from the endless word, at a random place.

Nearly always, that is just the spectrum of the endless word. But the endless word can have infinitely
sharp peaks, which a harmonic either hits or misses, while a stretch spreads them out.
"""

import numpy as np

from lsys._core import checks
from lsys._core.values import Values
from lsys.exact._branching import Branching
from lsys.exact._correlation import coefficients
from lsys.exact._features import lengths_are_fixed
from lsys.exact._peaks import find_peaks
from lsys.exact._series import EndlessSeries, Floats
from lsys.grammar import System

_WHAT = "an exact spectrum"


def has_peaks(system: System, values: Values) -> bool:
    """Tell whether the spectrum has sharp peaks, or may have some too weak to find."""
    series = EndlessSeries(Branching(system, _WHAT), values, _WHAT)
    return lengths_are_fixed(series) or bool(find_peaks(series))


def stretch_power(system: System, values: Values, length: int, frequencies: Floats) -> Floats:
    """Return the mean power of a stretch of this `length`, at the frequencies of its harmonics.

    It is the transform of the covariance Γ(d), with each lag weighted by its share of pairs in the
    stretch, 1 − d/length.
    """
    checks.within_limit("lags", length - 1, "this correlation")
    series = EndlessSeries(Branching(system, _WHAT), values, _WHAT)
    covariance = coefficients(series, length - 1, rough=True)  # with 0 in the place of lag 0
    share_of_pairs = 1 - np.arange(length) / length
    # Each other lag counts twice, for d and −d.
    power = series.variance + 2 * np.fft.rfft(covariance * share_of_pairs).real
    harmonics = np.rint(frequencies * length).astype(int)
    return np.maximum(power[harmonics], 0)
