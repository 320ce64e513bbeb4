"""The report that `analyze` gives, and how it prints."""

import textwrap
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lsys._core.values import Values
from lsys.analysis._fluctuation import Fluctuation
from lsys.analysis._information import BlockEntropy, MutualInformation, has_too_many_symbols
from lsys.analysis._long_range import LongRange  # stored pickles seek it here too
from lsys.analysis._sequence import Sequence
from lsys.analysis._signals import Correlation
from lsys.analysis._spectrum import Spectrum

#: The width of the headings in a printed report, and of what follows them.
_HEADING, _TEXT = 13, 75
#: The fluctuation is fitted from this window on. In shorter ones, even white noise bends.
SHORTEST_WINDOW = 16


@dataclass(frozen=True, eq=False)
class Report:
    """The results of `analyze`. Each measure carries its shuffled ``control``.

    It prints as a summary, and `lsys.plot.report` draws it.

    Attributes
    ----------
    sequence
        What was measured: a `Sequence`, or for a series of numbers, an array of floats.
    values
        The numbers that the letters were given, or None for an indicator for each.
    spectrum
        The raw `Spectrum`. That of a very long record is `~Spectrum.estimated`.
    correlation
        The `Correlation`, by distance.
    information
        The `MutualInformation`, by distance; None for a series of numbers.
    entropy
        The `BlockEntropy`, by the length of a block; None for a series of numbers.
    fluctuation
        The `Fluctuation`, by window; None if all the records are shorter than 16.
    long_range
        The verdict of `long_range` on the spectrum.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.analyze("ab" * 50, rng=0).correlation
    <Correlation at lags 0 to 10>
    """

    sequence: Sequence | NDArray[np.float64]
    values: Values
    spectrum: Spectrum
    correlation: Correlation
    information: MutualInformation | None
    entropy: BlockEntropy | None
    fluctuation: Fluctuation | None
    long_range: LongRange

    def __repr__(self) -> str:
        lags = [lag for lag in (1, 10, 100, 1000) if lag < self.correlation.coefficient.size]
        if isinstance(self.sequence, Sequence):
            lines = self._about_symbols(self.sequence)
        else:
            lines = _about_numbers(self.sequence)
        likeness = (f"{self.correlation.coefficient[d]:z.3f} at {d}" for d in lags)
        lines.append(("correlation", ", ".join(likeness)))
        if self.information is None:
            lines.append(("fluctuation", self._about_fluctuation()))
        else:
            lines.append(("information", self._about_information(self.information, lags)))
        lines.append(("spectrum", wrapped(repr(self.long_range))))
        if self.spectrum.estimated:
            lines.append(("estimated", wrapped(self._about_estimate())))
        if self.long_range.interval is not None:
            caution = "with long memory, a correlation reads low unless the mean is known"
            lines.append(("caution", caution))
        tables = [*self._against_the_control(lags[1:]), *self.long_range._tables()]
        return "\n\n".join([headed(lines), *tables])

    def _about_symbols(self, sequence: Sequence) -> list[tuple[str, str]]:
        size = f"{len(sequence):,} places in {len(sequence.names):,} record(s)"
        masked = ", ".join(f"{count:,} {what}" for what, count in sequence.masked.items())
        mapping = ", ".join(
            f"{letter} = {value:g}" for letter, value in (self.values or {}).items()
        )
        return [
            ("read as", f"{sequence.format}; {size}"),
            *(("note", wrapped(note)) for note in sequence.notes),
            ("symbols", _commonest_symbols(sequence)),
            ("masked", masked or "nothing"),
            ("as numbers", mapping or "one indicator for each symbol, with the results summed"),
        ]

    def _about_information(self, information: MutualInformation, lags: list[int]) -> str:
        if isinstance(self.sequence, Sequence) and has_too_many_symbols(self.sequence):
            return "meaningless, since there are more kinds of pair than pairs"
        millibits = ", ".join(f"{1000 * information.bits[d]:.3g} at {d}" for d in lags)
        return f"{millibits} (millibits; floor {1000 * information.floor[1]:.2g})"

    def _about_fluctuation(self) -> str:
        slope = fluctuation_slope(self.fluctuation)
        if self.fluctuation is None or slope is None:
            return "too few windows with anything left over to give a slope"
        shortest, longest = SHORTEST_WINDOW, self.fluctuation.window[-1]
        text = f"slope {slope:z.2f} on windows {shortest} to {longest:,}"
        by_chance = fluctuation_slope(self.fluctuation.control)
        return text if by_chance is None else f"{text}; in the control {by_chance:z.2f}"

    def _about_estimate(self) -> str:
        spectrum = self.spectrum
        crossing = round(1 / spectrum.frequency[spectrum.count > 1][0])
        return (
            f"the spectrum is from segments of {spectrum._segment:,} at periods up to {crossing:,}, "
            "and from sums over blocks beyond; the other measures are exact"
        )

    def _against_the_control(self, lags: list[int]) -> list[str]:
        """Set the measures beside those of the shuffled copy, in a table, if there are any lags."""
        from tabulate import tabulate

        correlation, information = self.correlation, self.information
        if not lags or correlation.control is None:
            return []
        heads = ["distance", "correlation", "in the control"]
        both = correlation, correlation.control
        rows = [[d, *(f"{one.coefficient[d]:z.3f}" for one in both)] for d in lags]
        if information is not None and information.control is not None:
            heads += ["millibits", "in the control"]
            for d, row in zip(lags, rows, strict=True):
                row += [f"{1000 * one.bits[d]:.3g}" for one in (information, information.control)]
        return [tabulate(rows, heads, disable_numparse=True)]


def headed(lines: list[tuple[str, str]]) -> str:
    """Write each text after its heading, as a report does."""
    return "\n".join(f"{heading + ':':{_HEADING}}{text}" for heading, text in lines)


def wrapped(text: str) -> str:
    """Wrap a text that follows a heading, so that the caveats at its end are not off the screen."""
    return ("\n" + _HEADING * " ").join(textwrap.wrap(text, _TEXT))


def fluctuation_slope(measured: Fluctuation | None) -> float | None:
    """Return the slope of the fluctuation on logarithmic axes, which is 1/2 for white noise."""
    if measured is None:
        return None
    usable = measured.rms[measured.window >= SHORTEST_WINDOW]
    if usable.size < 3 or not usable.all():
        return None
    return (1 + measured.fit((SHORTEST_WINDOW, None)).exponent) / 2


def _about_numbers(numbers: NDArray[np.float64]) -> list[tuple[str, str]]:
    masked = np.ma.count_masked(numbers)
    return [
        ("read as", f"numbers; {numbers.size:,} places"),
        ("numbers", f"mean {numbers.mean():.6g}, standard deviation {numbers.std():.4g}"),
        ("masked", f"{masked:,} missing" if masked else "nothing"),
    ]


def _commonest_symbols(sequence: Sequence, most: int = 8) -> str:
    ranked = sorted(sequence.counts().items(), key=lambda item: -item[1])
    parts = [f"{symbol!r} {count:,}" for symbol, count in ranked[:most]]
    if len(ranked) > most:
        parts.append("…")
    return ", ".join(parts)
