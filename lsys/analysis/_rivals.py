"""The shapes of spectrum that `long_range` weighs against each other, and their best fits.

Each is a white floor plus one or two curves. A curve has a height, which `best_mixtures` finds, and
one more number, which we try on a grid: an exponent, or a length.

=============  ==========================  ===================================================
A curve of     is proportional to          and comes from
=============  ==========================  ===================================================
a power law    f^(−α)                      memory on all scales
a fading       1 / (1 + (2πfℓ)²)           a correlation exp(−d/ℓ), as in any two-state Markov
memory                                     chain, hidden or not. It is called a *Lorentzian*
patches        sin²(πfℓ) / sin²(πf)        independent patches that all have the length ℓ
=============  ==========================  ===================================================
"""

import itertools
from typing import NamedTuple

import numpy as np

from lsys.analysis._whittle import Bins, Floats, best_mixtures, deviance

#: The exponents that are tried. None is 0, where the curve would be no different from the floor.
EXPONENTS = np.arange(-1.495, 2.5, 0.01)
#: Lengths are tried in so many steps to an octave, when there is one of them and when there are two.
_FINE_STEPS, _COARSE_STEPS = 12, 2


class Rival(NamedTuple):
    """The best fit of one shape: its deviance, its power in each bin, and its lengths in symbols."""

    deviance: float
    curve: Floats
    lengths: tuple[float, ...] = ()


class Profile(NamedTuple):
    """For each of `EXPONENTS`, the best curve amplitude · f^(−α) + floor, and its deviance."""

    amplitude: Floats
    floor: Floats
    deviance: Floats


def power_laws(bins: Bins, weight: Floats) -> Profile:
    """Fit a power law and a floor, for each exponent.

    The floor may be negative: the spectrum of Li's rule is A·f^(−α) − B. What must stay positive is
    the sum. So we fit a curve that rises from 0 at the highest frequency, and the level there.
    """
    alpha = EXPONENTS[:, None, None]
    highest = bins.node.max()
    rising = bins.mean_of(((bins.node / highest) ** -alpha - 1) / alpha)
    heights, found = best_mixtures(bins.power, weight, _with_floor(rising[:, None]))
    rise, level = heights.T
    return Profile(rise / EXPONENTS * highest**EXPONENTS, level - rise / EXPONENTS, found)


def white_noise(bins: Bins, weight: Floats) -> Rival:
    """Fit a floor alone."""
    level = np.full_like(bins.power, np.average(bins.power, weights=weight))
    return Rival(float(deviance(bins.power, weight, level)), level)


def one_length(bins: Bins, weight: Floats) -> Rival:
    """Fit a floor, and either a fading memory or patches."""
    lengths = _lengths(bins, _FINE_STEPS)
    curves = np.concatenate([_fading(bins, lengths), _patches(bins, lengths)])
    return _best(bins, weight, curves[:, None], np.tile(lengths, 2)[:, None])


def two_lengths(bins: Bins, weight: Floats) -> Rival:
    """Fit a floor and two fading memories."""
    lengths = _lengths(bins, _COARSE_STEPS)
    pairs = np.array(list(itertools.combinations(range(lengths.size), 2)))
    return _best(bins, weight, _fading(bins, lengths)[pairs], lengths[pairs])


def _best(bins: Bins, weight: Floats, curves: Floats, lengths: Floats) -> Rival:
    """Fit each set of `curves`, which has its row of `lengths`, and return the best."""
    parts = _with_floor(curves)
    heights, found = best_mixtures(bins.power, weight, parts)
    best = found.argmin()
    return Rival(float(found[best]), heights[best] @ parts[best], tuple(lengths[best].tolist()))


def _lengths(bins: Bins, steps_to_an_octave: int) -> Floats:
    """List the lengths whose knee lies in the band, or near enough to bend it."""
    shortest, longest = 1 / (32 * bins.node.max()), 4 / bins.node.min()
    return 2 ** np.arange(np.log2(shortest), np.log2(longest), 1 / steps_to_an_octave)


def _fading(bins: Bins, lengths: Floats) -> Floats:
    # For whole distances, 2 sin πf takes the place of 2πf. At low frequency the two are the same.
    angle = 2 * np.sin(np.pi * bins.node)
    return bins.mean_of(1 / (1 + (angle * lengths[:, None, None]) ** 2))


def _patches(bins: Bins, lengths: Floats) -> Floats:
    # 2 sin²(πfℓ) is 1 − cos(2πfℓ). The cosine may swing many times within the reach of one node, and
    # its mean there is the value at the node times a sinc.
    length = lengths[:, None, None]
    cosine = np.cos(2 * np.pi * bins.node * length) * np.sinc(bins.node_reach * length)
    return bins.mean_of((1 - cosine) / np.sin(np.pi * bins.node) ** 2)


def _with_floor(curves: Floats) -> Floats:
    """Add a level line, as the last part of each set."""
    return np.concatenate([curves, np.ones_like(curves[:, :1])], axis=1)
