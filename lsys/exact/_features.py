"""What two exponents cannot say: sharp peaks, a correlation that lasts, and a spectrum that falls.

All three come from rules that leave too little to chance. If the *lengths* are certain, distant
letters stay in step, which makes peaks and a correlation that never dies away. If the *sums* are
certain, as under ``a -> ab`` or ``a -> ba``, a long stretch can hardly have a surplus of one letter,
and so has next to no power at low frequency.
"""

import math
from dataclasses import dataclass

import numpy as np

from lsys._core.values import Values
from lsys.exact._branching import Branching
from lsys.exact._peaks import Peak, find_peaks
from lsys.exact._series import EndlessSeries, Floats
from lsys.grammar import System
from lsys.grammar.interface import Form

#: The lasting correlation needs a matrix with a row for each pair of letters.
_MOST_LETTERS = 24
#: A smaller correlation, or a smaller power as a share of the variance, is lost in rounding.
_LEAST_CORRELATION, _LEAST_POWER = 1e-7, 1e-12
#: A fall is measured between these frequencies, and only if its exponent lies between these.
_FALL_FREQUENCIES = (0.01, 1e-9)
_GENTLEST_FALL, _STEEPEST_FALL = 0.02, 4.5


@dataclass(frozen=True)
class Features:
    """What a rule's word has beside a smooth spectrum. `features` returns one, and it prints in words.

    Attributes
    ----------
    peaks
        The highest sharp peaks, up to eight, the highest first. There may be endlessly many more.
    lasting_correlation
        If every successor has the same length k: the value that the correlation approaches at the
        distances k, k², k³ and so on. Otherwise None; also for more than 24 letters.
    fall
        If the spectrum vanishes toward frequency 0, as f^fall on average over octaves: that
        exponent, as measured on the exact spectrum. It is infinite for a fall steeper than f⁴.
        Otherwise None.
    rate
        The factor k by which the word grows in a step.

    Examples
    --------
    >>> import lsys
    >>> lsys.exact.features(lsys.catalog.load("li")).peaks
    ()
    """

    peaks: tuple[Peak, ...]
    lasting_correlation: float | None
    fall: float | None
    rate: float

    def __repr__(self) -> str:
        nothing = "No sharp peak was found, and the spectrum does not vanish toward frequency 0."
        return "\n".join(self._remarks()) or nothing

    def _remarks(self) -> list[str]:
        """Say each thing that was found in a sentence."""
        remarks = []
        if self.fall is not None:
            how = "faster than f^4" if math.isinf(self.fall) else f"as f^{self.fall:.2f}"
            remarks.append(f"The spectrum falls toward frequency 0, {how}.")
        highest = self.peaks[0] if self.peaks else None
        if highest is not None and highest.share:
            remarks.append(
                f"The word has a periodic part. Its strongest wave has f = {highest.frequency:.6g}, "
                f"and {100 * highest.share:.3g}% of the variance."
            )
        elif highest is not None:
            remarks.append(
                f"The spectrum has sharp peaks. That at f = {highest.frequency:.6g} grows "
                f"as (word length)^{highest.growth:.2f}."
            )
        if self.lasting_correlation:
            remarks.append(
                f"The correlation never dies away: at the distances {self.rate:.0f}^j it tends to "
                f"{self.lasting_correlation:.3g}."
            )
        return remarks


def features(system: System, *, values: Values = None) -> Features:
    """Look for sharp peaks, for a correlation that never dies away, and for a falling spectrum.

    `exponents` gives the trend of the spectrum, and `spectrum` its value at chosen frequencies.
    Both can miss what matters most in a rule that leaves little to chance.

    Parameters
    ----------
    system
        Rules that have an endless word; see `spectrum`.
    values
        A number for each letter. By default, each letter has a signal of its own. The choice
        matters, for a peak can cancel in one signal and show in another.

    Returns
    -------
    Features
        What was found.

    Raises
    ------
    NoTheoryError
        If the system has no exact spectrum.

    Notes
    -----
    The peaks come from a search, which starts from a word of about a thousand letters. It can miss
    a peak that is too weak to show there, or whose period is longer than about 250.

    Examples
    --------
    >>> import lsys
    >>> period_doubling = lsys.parse("axiom: a; a -> ab; b -> aa")
    >>> lsys.exact.features(period_doubling)
    The spectrum falls toward frequency 0, as f^1.00.
    The word has a periodic part. Its strongest wave has f = 0.5, and 50% of the variance.
    The correlation never dies away: at the distances 2^j it tends to 1.
    """
    what = "an exact spectrum"
    series = EndlessSeries(Branching(system, what), values, what)
    return Features(find_peaks(series), _lasting_correlation(series), _fall(series), series.rate)


def lengths_are_fixed(series: EndlessSeries) -> bool:
    """Tell whether the length of every letter's word is certain, after any number of steps."""
    return _sums_are_fixed(series, dict.fromkeys(series.table, np.ones(1)))


def _sums_are_fixed(series: EndlessSeries, numbers: dict[Form, Floats]) -> bool:
    """Tell whether the sum of the `numbers` over each letter's word is certain, after any steps.

    The sums of the next step are those over the children. There are only as many independent such
    vectors as there are letters, so after that many steps nothing new can turn up.
    """
    rounding = 1e-12 * max(np.abs(own).max() for own in numbers.values())
    nothing = 0 * next(iter(numbers.values()))
    for _ in series.table:
        following = {}
        for form, outcomes in series.table.items():
            sums = [
                sum((numbers[child] for child in children), nothing) for children, _ in outcomes
            ]
            if np.ptp(sums, axis=0).max() > rounding:
                return False
            following[form] = sums[0] / series.rate  # scaled, so as not to overflow
        numbers = following
    return True


def _fall(series: EndlessSeries) -> float | None:
    """Return the exponent with which the spectrum vanishes toward frequency 0, if it does."""
    if not _sums_are_fixed(series, series.numbers):
        return None  # chance alone then leaves some power at every scale
    # The spectrum has a ripple that repeats with each factor of k, so we go down by powers of k.
    ratio = series.rate ** math.ceil(math.log(2, series.rate) - 1e-9)
    highest, lowest = _FALL_FREQUENCIES
    widths = highest / ratio ** np.arange(math.log(highest / lowest, ratio) + 1)
    power = _power_near_zero(series, widths)
    measurable = int(np.cumprod(power > _LEAST_POWER * series.variance).sum())
    if measurable < 2:
        return math.inf
    deepest = slice((measurable - 1) // 2, measurable)
    slope = float(np.polyfit(np.log(widths[deepest]), np.log(power[deepest]), 1)[0])
    if slope < _GENTLEST_FALL:
        return None
    return slope if slope < _STEEPEST_FALL else math.inf


def _power_near_zero(series: EndlessSeries, widths: Floats) -> Floats:
    """Return the mean power within about each of these widths of frequency 0, peaks included.

    A resolution r averages the spectrum with a weight that falls only as 1/f², which lets in too
    much of the far stronger power at high frequencies. The product of three such weights, for r, 2r
    and 3r, falls as 1/f⁶. By partial fractions it is also a sum of the three, with the right factors.
    """
    resolutions = np.outer([1, 2, 3], widths)
    smoothed = series.power(np.zeros(resolutions.size), resolutions.ravel())
    # The weight is sinh(2πr) / (2 sinh²(πr) + 2 sin²(πf)).
    poles = np.sinh(np.pi * resolutions) ** 2
    gaps = (np.roll(poles, 1, axis=0) - poles) * (np.roll(poles, 2, axis=0) - poles)
    factors = 1 / (np.sinh(2 * np.pi * resolutions) * gaps)
    return np.sum(factors * smoothed.reshape(factors.shape), axis=0) / factors.sum(axis=0)


def _lasting_correlation(series: EndlessSeries) -> float | None:
    """Return the limit of the correlation at the distances k^j, if all successors have length k.

    Two letters d apart have children kd apart, one pair for each place in a successor. So one matrix
    takes the shares of the pairs from distance 1 to k, from k to k², and so on.
    """
    lengths = {len(children) for outcomes in series.table.values() for children, _ in outcomes}
    if len(lengths) > 1 or len(series.table) > _MOST_LETTERS:
        return None
    (k,) = lengths
    index = {form: number for number, form in enumerate(series.table)}
    child_at = np.zeros((k, len(index), len(index)))  # [place, parent, child]
    twins = np.zeros((len(index), len(index)))  # neighbours with one parent, for each parent letter
    for form, outcomes in series.table.items():
        for children, chance in outcomes:
            word = [index[child] for child in children]
            child_at[np.arange(k), index[form], word] += float(chance)
            np.add.at(twins, (word[:-1], word[1:]), series.shares[form] * float(chance))

    # Of k neighbours, one pair lies across a join, and comes from parents that were neighbours.
    across = np.kron(child_at[-1], child_at[0])
    neighbors = np.linalg.solve((k * np.eye(len(across)) - across).T, twins.ravel())
    stretch = np.mean([np.kron(place, place) for place in child_at], axis=0)
    far_apart = neighbors @ np.linalg.matrix_power(stretch, 2**24)
    numbers = np.array([series.numbers[form] for form in index])
    products = (numbers @ numbers.T).ravel()
    limit = float(far_apart @ products / series.variance)
    return limit if abs(limit) > _LEAST_CORRELATION else 0.0
