"""All the measures of a sequence at once."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from lsys._core import bits, checks
from lsys._core.values import Values
from lsys.analysis._information import (
    BlockEntropy,
    MutualInformation,
    block_entropy,
    mutual_information,
)
from lsys.analysis._long_range import LongRange, long_range  # stored pickles seek LongRange here
from lsys.analysis._means import SignalMean
from lsys.analysis._sequence import Sequence, Symbols, as_sequence
from lsys.analysis._shuffle import Keep
from lsys.analysis._signals import Correlation, Fluctuation, correlation, fluctuation, spectrum
from lsys.analysis._spectrum import Spectrum
from lsys.analysis._whittle import Periods
from lsys.errors import InputError


@dataclass(frozen=True, eq=False)
class Report:
    """The results of `analyze`. Each measure carries its shuffled ``control``.

    It prints as a summary, and `lsys.plot.report` draws it.

    Attributes
    ----------
    sequence
        What was measured.
    values
        The numbers that the letters were given, or None for an indicator for each.
    spectrum
        The raw `Spectrum`.
    correlation
        The `Correlation`, by distance.
    information
        The `MutualInformation`, by distance.
    entropy
        The `BlockEntropy`, by the length of a block.
    fluctuation
        The `Fluctuation`, by window.
    long_range
        The verdict of `long_range` on the spectrum.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.analyze("ab" * 50, rng=0).correlation
    <Correlation at lags 0 to 10>
    """

    sequence: Sequence
    values: Values
    spectrum: Spectrum
    correlation: Correlation
    information: MutualInformation
    entropy: BlockEntropy
    fluctuation: Fluctuation
    long_range: LongRange

    def __repr__(self) -> str:
        sequence = self.sequence
        size = f"{len(sequence):,} places in {len(sequence.names):,} record(s)"
        masked = ", ".join(f"{count:,} {what}" for what, count in sequence.masked.items())
        mapping = ", ".join(
            f"{letter} = {value:g}" for letter, value in (self.values or {}).items()
        )
        lags = [lag for lag in (1, 10, 100, 1000) if lag < self.information.bits.size]
        likeness = ", ".join(f"{self.correlation.coefficient[d]:z.3f} at {d}" for d in lags)
        millibits = ", ".join(f"{1000 * self.information.bits[d]:.3g} at {d}" for d in lags)
        floor = 1000 * self.information.floor[1]
        lines = {
            "read as": f"{sequence.format}; {size}",
            "symbols": _commonest_symbols(sequence),
            "masked": masked or "nothing",
            "as numbers": mapping or "one indicator for each symbol, with the results summed",
            "correlation": likeness,
            "information": f"{millibits} (millibits; floor {floor:.2g})",
            # Wrapped, so that the caveats at its end are not off the screen.
            "spectrum": ("\n" + 13 * " ").join(textwrap.wrap(repr(self.long_range), 75)),
        }
        if self.long_range.interval is not None:
            lines["caution"] = "with long memory, a correlation reads low unless the mean is known"
        text = "\n".join(f"{key + ':':13}{text}" for key, text in lines.items())
        return "\n\n".join([text, *self._against_the_control(lags[1:]), *self.long_range._tables()])

    def _against_the_control(self, lags: list[int]) -> list[str]:
        """Set the measures beside those of the shuffled copy, in a table, if there are any lags."""
        from tabulate import tabulate

        correlation, information = self.correlation, self.information
        if not lags or correlation.control is None or information.control is None:
            return []
        rows = []
        for d in lags:
            likeness = [f"{one.coefficient[d]:z.3f}" for one in (correlation, correlation.control)]
            millibits = [f"{1000 * one.bits[d]:.3g}" for one in (information, information.control)]
            rows.append([d, *likeness, *millibits])
        heads = ["distance", "correlation", "in the control", "millibits", "in the control"]
        return [tabulate(rows, heads, disable_numparse=True)]


def _commonest_symbols(sequence: Sequence, most: int = 8) -> str:
    ranked = sorted(sequence.counts().items(), key=lambda item: -item[1])
    parts = [f"{symbol!r} {count:,}" for symbol, count in ranked[:most]]
    if len(ranked) > most:
        parts.append("…")
    return ", ".join(parts)


def analyze(
    sequence: Symbols,
    *,
    max_lag: int | None = None,
    values: Values = None,
    mean: SignalMean | None = None,
    control: Keep = "letters",
    periods: Periods | None = None,
    rng: bits.Rng = None,
) -> Report:
    """Take every measure of a sequence and of one shuffled copy.

    The copy has the same letters in no order, so what the two share is due to chance or to the
    shares of the letters, and what differs is due to their order.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`.
    max_lag
        The greatest distance for the correlation and the mutual information. By default it is
        1000, or less for a large alphabet, and at most a tenth of the longest unmasked stretch.
    values
        A number for each letter; see `correlation`.
    mean
        The mean that the spectrum and the correlation subtract: ``"record"``, ``"global"`` or a
        known one; see `correlation`. By default, each takes its own default.
    control
        What the shuffled copy keeps: ``"letters"``, ``"pairs"`` or ``"codons"``; see
        `Sequence.shuffled`.
    periods
        The shortest and the longest period on which the spectrum is judged; see `long_range`.
    rng
        A seed or a generator for the shuffle.

    Returns
    -------
    Report
        The measures, and a verdict on long-range order.

    Raises
    ------
    InputError
        If the signal is constant, or there are not 16 unmasked symbols in a row.

    Examples
    --------
    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**16, rng=0)
    >>> report = lsys.analysis.analyze(word, rng=0)
    >>> report.long_range.verdict
    'power law'
    >>> lsys.analysis.long_range(report.spectrum.control).verdict
    'flat'
    """
    checks.choice("control", control, get_args(Keep))
    sequence = as_sequence(sequence)
    letters = len(sequence.alphabet)
    stretch = _longest_unmasked_stretch(sequence)
    if stretch < 16:
        raise InputError(f"an analysis needs 16 unmasked symbols in a row, and there are {stretch}")
    if max_lag is None:
        affordable = 10**7 // letters**2 + 1  # each lag has a table of all the pairs of letters
        max_lag = min(1000, stretch // 10, affordable)
    max_lag = checks.integer("max_lag", max_lag, 1)
    # Blocks go up to the length at which there are about as many possible blocks as places.
    longest_block = int(np.clip(math.log(len(sequence)) / math.log(letters + 1), 1, 12))
    shuffled = sequence.shuffled(rng=rng, keep=control)
    signal: dict[str, Any] = (
        {"values": values} if mean is None else {"values": values, "mean": mean}
    )

    def with_control(measure: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        result = measure(sequence, *arguments, **keywords)
        return replace(result, control=measure(shuffled, *arguments, **keywords))

    power = with_control(spectrum, **signal)
    return Report(
        sequence=sequence,
        values=values,
        spectrum=power,
        correlation=with_control(correlation, max_lag, **signal),
        information=with_control(mutual_information, max_lag),
        entropy=with_control(block_entropy, longest_block),
        fluctuation=with_control(fluctuation, values=values),
        long_range=long_range(power, periods=periods),
    )


def _longest_unmasked_stretch(sequence: Sequence) -> int:
    """Return the most symbols in a row with no masked place, and no end of a record, among them."""
    is_masked = sequence.codes == len(sequence.alphabet)
    is_break = np.insert(is_masked, list(sequence.bounds), True)
    return int(np.diff(np.flatnonzero(is_break)).max()) - 1
