"""The verdict on long-range order: its bands, and how it is reported. `_weighing` decides it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lsys.analysis._fit import PowerLaw
from lsys.analysis._octave_line import octave_line
from lsys.analysis._spectrum import Spectrum
from lsys.analysis._weighing import Weighing
from lsys.analysis._whittle import Periods, binned, harmonics_of
from lsys.errors import InputError

#: Shorter periods show a sequence's local habits, and not its long memory.
_SHORTEST_PERIOD = 32
_FEWEST_OCTAVES = 6
_BINS_IN_AN_OCTAVE = 2
#: The narrower bands lose so many octaves at one end, so long as six are left.
_OCTAVES_LOST = (2, 4)


@dataclass(frozen=True)
class BandVerdict:
    """What `long_range` finds on one band. They are listed in `LongRange.bands`.

    Attributes
    ----------
    periods
        The shortest and the longest period of the band, in symbols.
    verdict
        As in `LongRange`.
    exponent
        The exponent of the best power law with a floor, *whatever the verdict*. It is None if the
        power does not rise on this band.
    interval
        Its 95% interval, which holds only if the spectrum is such a power law.

    Examples
    --------
    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**17, rng=1)
    >>> lsys.analysis.long_range(lsys.analysis.spectrum(word)).bands[0].periods
    (32, 32768)
    """

    periods: tuple[int, int]
    verdict: str
    exponent: float | None
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class LongRange:
    """Whether a spectrum supports a long-range exponent. Get one from `long_range`.

    It prints as the verdict and its reason. `summary` adds the evidence, and
    `lsys.plot.long_range` draws it.

    Attributes
    ----------
    verdict
        ``"power law"``; ``"flat"``, if the power does not rise at the lowest frequencies;
        ``"curved"``, if it rises but not as a power law; ``"too steep"``; or ``"undecided"``.
    reason
        The same in a sentence.
    alpha
        The exponent if the verdict is ``"power law"``, and otherwise None.
    fit
        The plain straight line through the octaves, whatever the verdict; None if there are too
        few. It knows nothing of a floor, so its slope is not `alpha`, and can be far from it.
    interval
        The 95% interval of `alpha`, as a pair; None if there is no `alpha`.
    floor
        The constant B in the fitted curve A·f^(−alpha) + B; None if there is no `alpha`. It is
        positive if white noise has been added, and may be negative.

    Examples
    --------
    >>> import lsys
    >>> result = lsys.analysis.long_range(lsys.analysis.spectrum("abba"))
    >>> result.verdict, result.alpha, result.interval
    ('undecided', None, None)
    """

    verdict: str
    reason: str
    alpha: float | None = None
    fit: PowerLaw | None = None
    interval: tuple[float, float] | None = None
    floor: float | None = None

    # The fits behind the verdict, if any. It has no annotation so as to be no field.
    _weighing = None

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.reason}"

    @property
    def rivals(self) -> dict[str, float]:
        """By how much the power law leads ``"white noise"``, ``"one length"`` and ``"two lengths"``.

        The unit is that of χ², so a lead of 4 is two standard errors. It is negative where the
        rival fits better. The dictionary is empty if nothing was fitted.
        """
        weighing: Weighing | None = self._weighing
        if weighing is None:
            return {}
        return {
            "white noise": weighing.lead_over(weighing.white),
            "one length": weighing.lead_over(weighing.one),
            "two lengths": weighing.lead_over(weighing.two),
        }

    @cached_property
    def bands(self) -> tuple[BandVerdict, ...]:
        """The answer on the whole band, and then without two or four octaves at either end.

        A true power law has the same exponent on each. A band of under six octaves is left out.
        """
        whole: Weighing | None = self._weighing
        if whole is None:
            return ()
        count = whole.bins.power.size
        losses = [_BINS_IN_AN_OCTAVE * octaves for octaves in _OCTAVES_LOST]
        spans = [(0, count - lost) for lost in losses] + [(lost, count) for lost in losses]
        parts = [whole.bins.part(start, stop) for start, stop in spans if start < stop]
        narrower = [Weighing.of(bins) for bins in parts if bins.octaves >= _FEWEST_OCTAVES]
        return tuple(_band_verdict(weighing) for weighing in [whole, *narrower])

    def summary(self) -> str:
        """Give the verdict, with a table of the rivals and one of the bands.

        Returns
        -------
        str
            Several lines of text, to be printed.

        Examples
        --------
        >>> import lsys
        >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**17, rng=1)
        >>> print(lsys.analysis.long_range(lsys.analysis.spectrum(word)).summary())
        power law: α = 0.67 (95%: 0.47 to 0.87) on periods 32 to 32,768
        <BLANKLINE>
        rival        lead of the power law
        -----------  -----------------------
        white noise  1706.8
        one length   111.1
        two lengths  8.9
        <BLANKLINE>
        periods        verdict    best α    95%
        -------------  ---------  --------  ------------
        32 to 32,768   power law  0.67      0.47 to 0.87
        128 to 32,768  power law  0.69      0.38 to 1.03
        512 to 32,768  undecided  1.18      0.44 to 2.09
        32 to 8,192    power law  0.62      0.40 to 0.85
        32 to 2,048    power law  0.60      0.33 to 0.89
        """
        return "\n\n".join([repr(self), *self._tables()])

    def _tables(self) -> list[str]:
        from tabulate import tabulate

        if not self.bands:
            return []
        leads = [(name, f"{lead:z.1f}") for name, lead in self.rivals.items()]
        rows = []
        for band in self.bands:
            row = ["{:,} to {:,}".format(*band.periods), band.verdict, "", ""]
            if band.exponent is not None and band.interval is not None:
                row[2:] = f"{band.exponent:z.2f}", "{:z.2f} to {:z.2f}".format(*band.interval)
            rows.append(row)
        return [
            tabulate(leads, ["rival", "lead of the power law"], disable_numparse=True),
            tabulate(rows, ["periods", "verdict", "best α", "95%"], disable_numparse=True),
        ]


def _band_verdict(weighing: Weighing) -> BandVerdict:
    verdict, _ = weighing.verdict()
    if not weighing.rises:
        return BandVerdict(weighing.bins.periods, verdict, None, None)
    return BandVerdict(weighing.bins.periods, verdict, weighing.exponent, weighing.interval)


def long_range(spectrum: Spectrum, *, periods: Periods | None = None) -> LongRange:
    """Judge whether a spectrum rises toward low frequency as a power law, and with what exponent.

    A straight line can be fitted to anything. So we fit a power law with a floor, A·f^(−α) + B, and
    set it against *rivals* that have a short memory. We call it a power law only if

    - it fits clearly better than white noise, and than a memory of any one length, such as that of a
      hidden Markov chain or of patches;
    - a memory of two lengths does not fit clearly better, and no bin is far from the curve;
    - and α lies clearly above 0, and below 1.4.

    Where the data cannot tell, the verdict is ``"undecided"``.

    Parameters
    ----------
    spectrum
        A spectrum that has not been put into bins. If it is an `average`, the harmonics of all its
        runs count.
    periods
        The shortest and the longest period to use, in symbols. None leaves an end at its default:
        32, and a quarter of the longest record. A verdict needs six octaves between them.

    Returns
    -------
    LongRange
        The verdict and its reason, with the exponent and its interval if there is one.

    Raises
    ------
    InputError
        If the spectrum is in bins.

    Notes
    -----
    No finite sequence proves a power law: memories of three or more lengths can mimic any. The
    book's page "How far to trust a verdict" gives the method, and the measured rates of false
    alarms and of intervals that miss.

    Examples
    --------
    Li's rule has α = 0.653.

    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**19, rng=1)
    >>> lsys.analysis.long_range(lsys.analysis.spectrum(word))
    power law: α = 0.65 (95%: 0.50 to 0.78) on periods 32 to 131,072
    """
    if not isinstance(spectrum, Spectrum):
        raise InputError(
            f"long_range takes a spectrum, not this {type(spectrum).__name__}; get one from "
            "lsys.analysis.spectrum(sequence)"
        )
    if spectrum._is_binned:
        raise InputError("long_range takes a spectrum that has not been put into bins")
    low, end = harmonics_of(periods, spectrum.length, _SHORTEST_PERIOD)
    # The band stops short of its highest harmonic, so that a length of 2^n gives whole octaves.
    low = max(math.ceil(low), spectrum.harmonic[0])
    high = min(math.ceil(end) - 1, spectrum.harmonic[-1])
    if high + 1 < low * 2**_FEWEST_OCTAVES:
        if periods is None:
            remedy = "by default, that is 8,192 symbols in one record"
        else:
            remedy = "that is a factor of 64 in period, within a quarter of the longest record"
        return LongRange("undecided", f"a verdict needs six octaves; {remedy}")
    raw = spectrum.band(low, high)
    bin_number = np.floor(_BINS_IN_AN_OCTAVE * np.log2(raw.harmonic / (high + 1)) + 1e-9)
    bins = binned(raw, np.flatnonzero(np.diff(bin_number, prepend=-1)))
    line = octave_line(raw, low, high)
    if not bins.power.all():
        return LongRange(
            "undecided", "whole bins have no power, as in a periodic sequence", None, line
        )

    weighing = Weighing.of(bins)
    verdict, reason = weighing.verdict()
    if line is not None and not weighing.rises and line.exponent < -5 * line.stderr:
        reason = f"the power falls toward low frequency; a line has the slope {-line.exponent:.1f}"
    if verdict == "power law":
        result = LongRange(
            verdict, reason, weighing.exponent, line, weighing.interval, weighing.floor
        )
    else:
        result = LongRange(verdict, reason, None, line)
    object.__setattr__(result, "_weighing", weighing)
    return result
