"""Finding the sharp peaks of a spectrum, by following them as the word grows.

A word of length L cannot show a peak that is narrower than 1/L. So at an ordinary frequency its power
soon settles, while on a sharp peak it keeps rising, as some power of L. We look over all frequencies
in a word of about a thousand letters, and note where the power is rising most. Then we let the word
grow a few times longer, look closely round each such place, and move to the highest point there. We
repeat that up to 10¹⁰ letters, and drop each place as soon as its power has stopped rising.
"""

import math
from dataclasses import dataclass

import numpy as np

from lsys.exact._series import EndlessSeries, Floats

#: The lengths of the word at which the search begins and ends.
_FIRST_LENGTH, _LAST_LENGTH = 1e3, 1e10
#: A peak is measured at these lengths. They are shorter than the last, so that we hit its very top.
_MEASURED_AT = (1e5, 1e9)
#: The word grows at least so many times from one look to the next.
_ZOOM = 4
_POINTS_TO_A_HARMONIC = 8
#: Lower harmonics belong to the rise toward frequency 0, which is no peak.
_LOWEST_HARMONIC = 4
_PLACES_FOLLOWED, _PEAKS_REPORTED = 32, 8
#: A power that grows as a lower power of L has settled. One that grows as a higher one is periodic.
_SETTLED, _PERIODIC = 0.03, 0.99


@dataclass(frozen=True)
class Peak:
    """An infinitely sharp peak in a spectrum. `features` finds them.

    Attributes
    ----------
    frequency
        Where it stands, in cycles per symbol, to about nine decimals.
    growth
        In a word of length L, its height goes about as L^growth. That is 1 if a wave of this frequency
        runs through the whole word: a *Bragg peak*. If it is less, the peak is called *singular*.
    share
        The share of the variance that this wave carries. It is 0 for a singular peak.

    Examples
    --------
    >>> import lsys
    >>> lsys.exact.features(lsys.catalog.load("thue-morse")).peaks[0]
    <Peak at 0.333333: its height grows as L^0.58>
    """

    frequency: float
    growth: float
    share: float

    def __repr__(self) -> str:
        if self.share:
            return f"<Peak at {self.frequency:.6f}: a wave with {100 * self.share:.3g}% of the variance>"
        return f"<Peak at {self.frequency:.6f}: its height grows as L^{self.growth:.2f}>"


def find_peaks(series: EndlessSeries) -> tuple[Peak, ...]:
    """Return the highest sharp peaks, the highest first."""
    stride = math.ceil(math.log(_ZOOM, series.rate) - 1e-9)  # the steps from one look to the next
    steps = max(stride, round(math.log(_FIRST_LENGTH, series.rate)))
    places, heights = _rising_places(series, steps, steps - stride)
    while places.size and series.rate**steps < _LAST_LENGTH:
        places, new_heights = _highest_nearby(series, places, steps, steps + stride)
        still_rising = new_heights > heights * series.rate ** (stride * _SETTLED)
        places, heights = places[still_rising], new_heights[still_rising]
        steps += stride

    peaks: list[Peak] = []
    for index in np.argsort(-heights):
        is_new = all(abs(places[index] - peak.frequency) > 1e-8 for peak in peaks)
        if is_new and heights[index] > 2 * series.variance and len(peaks) < _PEAKS_REPORTED:
            peaks.append(_measured(series, float(places[index])))
    return tuple(peaks)


def _rising_places(series: EndlessSeries, steps: int, earlier: int) -> tuple[Floats, Floats]:
    """Return the local maxima whose power has risen most since an earlier step, and their power."""
    length = max(series.rate**steps, 4 * _LOWEST_HARMONIC)
    point_count = math.ceil(_POINTS_TO_A_HARMONIC * length / 2)
    # The grid runs one point past 1/2, where the spectrum is mirrored, so that 1/2 can be a maximum.
    grid = np.arange(point_count + 2) / (2 * point_count)
    grid = grid[grid >= _LOWEST_HARMONIC / length]
    power = series.power_after(steps, grid)
    maxima = np.flatnonzero((power[1:-1] > power[:-2]) & (power[1:-1] > power[2:])) + 1
    rise = power[maxima] - series.power_after(earlier, grid[maxima])
    # Where one step makes the word far longer, each place costs far more to follow.
    followed = int(np.clip(_PLACES_FOLLOWED * 8 / series.rate, 2, _PLACES_FOLLOWED))
    best = maxima[np.argsort(-rise)[:followed]]
    return grid[best], power[best]


def _highest_nearby(
    series: EndlessSeries, places: Floats, steps: int, later: int
) -> tuple[Floats, Floats]:
    """Look within half a harmonic of each place. Return the highest points there at a later step."""
    reach = 0.5 / series.rate**steps
    to_each_side = math.ceil(_POINTS_TO_A_HARMONIC * series.rate ** (later - steps) / 2)
    nearby = places[:, None] + np.linspace(-reach, reach, 2 * to_each_side + 1)
    nearby = np.minimum(nearby, 0.5)
    power = series.power_after(later, nearby.ravel()).reshape(nearby.shape)
    return nearby[np.arange(places.size), power.argmax(axis=1)], power.max(axis=1)


def _measured(series: EndlessSeries, frequency: float) -> Peak:
    """Measure how fast a peak grows, and how much of the variance it holds."""
    early_step, late_step = (math.floor(math.log(n, series.rate)) for n in _MEASURED_AT)
    late_step = max(late_step, early_step + 1)
    (early,) = series.power_after(early_step, np.array([frequency]))
    (late,) = series.power_after(late_step, np.array([frequency]))
    growth = math.log(late / early, series.rate) / (late_step - early_step)
    if growth < _PERIODIC:
        return Peak(frequency, growth, share=0.0)
    # A wave of amplitude a sums to aL, so it gives the power a² × (mean of L²) / (mean of L).
    amplitude_squared = late * series.rate**late_step / series.mean_square_length(late_step)
    # Its mirror image at 1 − f carries as much again, unless the two are the same wave.
    waves = 1 if math.isclose(frequency, 0.5, abs_tol=1e-9) else 2
    return Peak(frequency, growth=1.0, share=float(waves * amplitude_squared / series.variance))
