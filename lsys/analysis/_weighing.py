"""Weighing a power law against its rivals, on one band of a spectrum.

All the shapes of `_rivals` are fitted, and their deviances compared. If the signal is far from
Gaussian, its bins scatter more than Whittle's likelihood expects. So each difference of deviances is
divided by the *dispersion*: the deviance that the fit leaves, per bin that it was not free to match.

The thresholds below were set on simulated families of sequences. ``run.py calibrate`` measures what
they achieve, on other random numbers; run it again if you change one.
"""

import math
from dataclasses import dataclass

from lsys.analysis import _rivals
from lsys.analysis._rivals import EXPONENTS, Profile, Rival
from lsys.analysis._whittle import Bins, Floats

#: The share by which a bin may stray beyond chance, since even a true power law has ripples.
_SLACK = 0.05
#: One shape beats another if its deviance is lower by this, which is two standard errors squared.
_LEAD = 4
#: The same for a shape that has two more numbers to adjust than the other.
_LEAD_WITH_TWO_MORE = 7
#: The same against white noise, where the best of hundreds of curves has been picked.
_LEAD_OVER_WHITE = 10
#: A shape that leaves a greater dispersion than the first misses some bumps. With one greater than
#: the second, it does not describe the spectrum at all.
_BUMPY, _MISFIT = 2, 5
#: A larger exponent is that of a drift.
_STEEPEST = 1.4
#: The interval holds the exponents whose deviance is within this of the least. For Gaussian noise,
#: 3.84 would do; but in a word with long runs, all the octaves rise and fall together.
_INTERVAL_DEVIANCE = 7
#: It is then widened by this on each side, for a finite word need not yet have its final exponent.
_INTERVAL_MARGIN = 0.07


@dataclass(frozen=True, eq=False)
class Weighing:
    """The best fit of each shape to some bins, and what follows from them."""

    bins: Bins
    power_laws: Profile
    white: Rival
    one: Rival
    two: Rival

    @classmethod
    def of(cls, bins: Bins) -> "Weighing":
        weight = 1 / (1 / bins.samples + _SLACK**2)
        return cls(
            bins,
            _rivals.power_laws(bins, weight),
            _rivals.white_noise(bins, weight),
            _rivals.one_length(bins, weight),
            _rivals.two_lengths(bins, weight),
        )

    @property
    def _best(self) -> int:
        return int(self.power_laws.deviance.argmin())

    @property
    def deviance(self) -> float:
        """The deviance of the best power law."""
        return float(self.power_laws.deviance[self._best])

    @property
    def exponent(self) -> float:
        """Its exponent."""
        return round(float(EXPONENTS[self._best]), 3)

    @property
    def floor(self) -> float:
        """Its floor."""
        return float(self.power_laws.floor[self._best])

    @property
    def curve(self) -> Floats:
        """Its power in each bin."""
        rising = self.bins.mean_of(self.bins.node**-self.exponent)
        return self.power_laws.amplitude[self._best] * rising + self.floor

    def _dispersion(self, deviance: float, adjusted: int) -> float:
        return max(1, deviance / max(1, self.bins.power.size - adjusted))

    @property
    def scatter(self) -> float:
        """The dispersion of the best power law."""
        return self._dispersion(self.deviance, adjusted=3)

    def lead_over(self, rival: Rival) -> float:
        """Return by how much the power law beats a rival. It is negative if the rival is ahead."""
        if rival.deviance < self.deviance:
            dispersion = self._dispersion(rival.deviance, adjusted=1 + 2 * len(rival.lengths))
        else:
            dispersion = self.scatter
        return (rival.deviance - self.deviance) / dispersion

    def _exponents_within(self, deviance: float) -> tuple[float, float]:
        limit = self.deviance + deviance * self.scatter
        allowed = EXPONENTS[self.power_laws.deviance <= limit]
        half_step = (EXPONENTS[1] - EXPONENTS[0]) / 2
        return float(allowed[0] - half_step), float(allowed[-1] + half_step)

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of the exponent."""
        low, high = self._exponents_within(_INTERVAL_DEVIANCE)
        return round(low - _INTERVAL_MARGIN, 3), round(high + _INTERVAL_MARGIN, 3)

    @property
    def rises(self) -> bool:
        """Whether any shape that rises toward low frequency does better than white noise."""
        best = min(self.deviance, self.one.deviance)
        gain = (self.white.deviance - best) / self._dispersion(best, adjusted=3)
        return gain > _LEAD_OVER_WHITE

    def verdict(self) -> tuple[str, str]:
        """Return the verdict and its reason. The first objection that applies decides."""
        if not self.rises:
            return "flat", "the power does not clearly rise toward low frequency"
        return self._other_shape() or self._doubt() or ("power law", self._finding())

    def _other_shape(self) -> tuple[str, str] | None:
        """Say so if the spectrum clearly has some other shape."""
        scatter_of_one = self._dispersion(self.one.deviance, adjusted=3)
        if self.lead_over(self.one) < -_LEAD and scatter_of_one <= _MISFIT:
            (length,) = self.one.lengths
            is_flat = scatter_of_one <= _BUMPY and self._level_octaves(self.one) > 2
            reason = f"a memory of about {_roughly(length)} symbols fits better than a power law"
            return "flat" if is_flat else "curved", reason
        if self.scatter > _MISFIT:
            return "curved", "the spectrum has bends or peaks that no power law follows"
        if self.exponent > _STEEPEST and self._exponents_within(_LEAD)[0] > 1:
            reason = f"α = {self.exponent:.2f} is that of a drift, or of a few long blocks"
            return "too steep", reason
        if self.lead_over(self.two) < -_LEAD_WITH_TWO_MORE:
            short, long = map(_roughly, self.two.lengths)
            reason = f"memories of about {short} and {long} symbols fit better than a power law"
            return "curved", reason
        if self._exponents_within(_LEAD)[1] < 0:
            return "flat", "the power levels off toward low frequency"
        return None

    def _doubt(self) -> tuple[str, str] | None:
        """Say so if a short memory would explain the rise as well."""
        if self.lead_over(self.one) < _LEAD:
            return "undecided", "the power rises, but a memory of one length fits about as well"
        if self._exponents_within(_LEAD)[0] < 0:
            return "undecided", "the power rises, but so gently that it may yet level off"
        if self.exponent > _STEEPEST:
            return "undecided", "the power rises, but may be too steep for a power law"
        if self.lead_over(self.two) < 0 and self._level_octaves(self.two) > 4:
            return "undecided", "the power rises, but may be level in the lowest four octaves"
        return None

    def _finding(self) -> str:
        """Give the exponent, with whatever should temper one's trust in it."""
        low, high = self.interval
        shortest, longest = self.bins.periods
        parts = [
            f"α = {self.exponent:.2f} (95%: {low:z.2f} to {high:.2f}) "
            f"on periods {shortest:,} to {longest:,}"
        ]
        if self.scatter > _BUMPY:
            parts.append("it has bumps that the curve misses")
        if self.lead_over(self.two) < -_LEAD:
            parts.append("memories of two lengths fit somewhat better")
        elif self.lead_over(self.two) < _LEAD:
            parts.append("memories of two lengths would fit as well")
        return "; ".join(parts)

    def _level_octaves(self, rival: Rival) -> float:
        """Count the octaves of the band beyond a rival's knee, at 2π times its longest length."""
        return math.log2(self.bins.periods[1] / (2 * math.pi * max(rival.lengths)))


def _roughly(length: float) -> str:
    """Write a length with two significant digits."""
    rounded = float(f"{length:.2g}")
    return f"{rounded:g}" if rounded < 10 else f"{rounded:,.0f}"
