"""All the measures of a sequence at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from lsys._core import bits, checks
from lsys._core.parts import slices
from lsys._core.values import Values
from lsys.analysis._fluctuation import Fluctuation, fluctuation
from lsys.analysis._information import (
    BlockEntropy,
    MutualInformation,
    block_entropy,
    pair_counts,
    warn_of_too_many_symbols,
)
from lsys.analysis._long_range import long_range
from lsys.analysis._means import LetterSignals, SignalMean, about_mean
from lsys.analysis._report import Report
from lsys.analysis._sequence import Sequence, Symbols
from lsys.analysis._series import Data, Series, as_data
from lsys.analysis._shuffle import Keep
from lsys.analysis._signals import Correlation, correlation, correlation_of_sums, spectrum_of
from lsys.analysis._spectrum import Spectrum
from lsys.analysis._team import Team
from lsys.analysis._theory import kept
from lsys.analysis._whittle import Periods
from lsys.errors import InputError

#: Past so many symbols, or so many numbers, the spectrum may be estimated.
MANY_SYMBOLS, _MANY_NUMBERS = 2**22, 2**24
#: The fewest unmasked symbols in a row that can be analysed.
SHORTEST_STRETCH = 16
#: In this many records, even shorter stretches are worth pooling.
_MANY_RECORDS = 100


def analyze(
    sequence: Symbols,
    *,
    max_lag: int | None = None,
    values: Values = None,
    mean: SignalMean | None = None,
    control: Keep = "letters",
    periods: Periods | None = None,
    rng: bits.Rng = None,
    exact: bool = False,
    progress: bool | None = False,
) -> Report:
    """Take every measure of a sequence and of one shuffled copy.

    The copy has the same letters in no order, so what the two share is due to chance or to the
    shares of the letters, and what differs is due to their order.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`. An array of floats is
        a series of measurements, which gets the measures that need no letters.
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
    exact
        Whether to take the exact spectrum, however long the sequence. See the notes.
    progress
        Whether to show a progress bar. With None, only a terminal gets one.

    Returns
    -------
    Report
        The measures, and a verdict on long-range order.

    Raises
    ------
    InputError
        If the signal is constant, or there are neither 16 unmasked symbols in a row nor 100
        records.

    Notes
    -----
    A long sequence is measured a piece at a time, on two threads, in little more memory than it
    and its copy take. Only an exact spectrum needs a whole record at once. So past about 4 million
    symbols, or 17 million numbers, the spectrum of a long record is `~Spectrum.estimated`, and the
    report says so. Its short periods then come from segments, and its long ones from sums over
    blocks. The other measures are always exact.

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
    data = as_data(sequence, values)
    if isinstance(data, Sequence):
        warn_of_too_many_symbols(data)
    many = _MANY_NUMBERS if isinstance(data, Series) else MANY_SYMBOLS
    plan = Plan.of(data, max_lag, values, mean, may_estimate=not exact and len(data) > many)
    generator = bits.generator(rng)

    measures: dict[str, Callable[[Data], Any]] = {
        "spectrum": plan.spectrum,
        "fluctuation": plan.fluctuation,
        "entropy": plan.entropy,
        "by lag": plan.by_lag,
    }
    # Two exact spectra of a genome, side by side, could fill the memory.
    with Team(len(data), 2 * len(measures), progress, together=not exact) as team:
        shuffling = team.start(lambda: data.shuffled(rng=generator, keep=control), counts=False)
        jobs = {name: team.start(measure, data) for name, measure in measures.items()}
        shuffled = team.result(shuffling)
        control_jobs = {name: team.start(measure, shuffled) for name, measure in measures.items()}
        verdict = long_range(team.result(jobs["spectrum"]), periods=periods)
        found = {name: team.result(job) for name, job in jobs.items()}
        by_chance = {name: team.result(job) for name, job in control_jobs.items()}

    likeness, information = map(_with_control, found["by lag"], by_chance["by lag"])
    return Report(
        sequence=data if isinstance(data, Sequence) else data.as_array(),
        values=None if values is None else dict(values),
        spectrum=_with_control(found["spectrum"], by_chance["spectrum"]),
        correlation=likeness,
        information=information,
        entropy=_with_control(found["entropy"], by_chance["entropy"]),
        fluctuation=_with_control(found["fluctuation"], by_chance["fluctuation"]),
        long_range=verdict,
    )


def _with_control(result: Any, control: Any) -> Any:
    return None if result is None else replace(result, control=control)


@dataclass(frozen=True)
class Plan:
    """How each measure is to be taken, so that a sequence and its control are treated alike."""

    max_lag: int
    values: Values
    mean: SignalMean | None  # None leaves it to each measure
    may_estimate: bool
    stretch: int = SHORTEST_STRETCH  # there are at least so many unmasked symbols in a row

    @classmethod
    def of(
        cls,
        data: Data,
        max_lag: int | None,
        values: Values,
        mean: SignalMean | None,
        may_estimate: bool,
    ) -> "Plan":
        """Choose the greatest lag, and refuse at once what no measure could take."""
        stretch = longest_unmasked_stretch(data)
        is_many_short_records = len(data.bounds) > _MANY_RECORDS and stretch > 1
        if stretch < SHORTEST_STRETCH and not is_many_short_records:
            raise InputError(
                f"an analysis needs {SHORTEST_STRETCH} unmasked symbols in a row, and there are {stretch}"
            )
        if max_lag is None:
            letters = len(data.alphabet) if isinstance(data, Sequence) else 1
            affordable = 10**7 // letters**2 + 1  # each lag has a table of all the pairs of letters
            max_lag = min(1000, max(1, stretch // 10), affordable)
        about_mean(data, values, "global" if mean is None else mean)
        return cls(checks.integer("max_lag", max_lag, 1), values, mean, may_estimate, stretch)

    def spectrum(self, data: Data) -> Spectrum:
        mean = "record" if self.mean is None else self.mean
        return spectrum_of(data, self.values, mean, may_estimate=self.may_estimate, copies=2)

    def by_lag(self, data: Data) -> tuple[Correlation, MutualInformation | None]:
        """Return the correlation, and for symbols the mutual information, from one count of pairs."""
        mean = "global" if self.mean is None else self.mean
        if isinstance(data, Series):
            return correlation(data, self.max_lag, mean=mean), None
        counts = pair_counts(data, self.max_lag)
        information = MutualInformation.from_counts(counts)
        if mean == "record" and len(data.bounds) > 2:
            # A letter stands for another number in each record, so its pairs do not suffice.
            return correlation(data, self.max_lag, values=self.values, mean=mean), information
        signals = about_mean(data, self.values, mean)
        assert isinstance(signals, LetterSignals)
        of_letters = signals.table[:, :-1]
        products = of_letters.T @ of_letters  # of each two letters, summed over the signals
        sums = np.einsum("dab,ab->d", counts, products)
        found = correlation_of_sums(sums, information.pairs.copy(), signals)
        return replace(found, _values=kept(self.values, data)), information

    def fluctuation(self, data: Data) -> Fluctuation | None:
        if self.stretch < SHORTEST_STRETCH:
            return None
        return fluctuation(data, values=self.values)

    def entropy(self, data: Data) -> BlockEntropy | None:
        """Go up to the length at which there are about as many possible blocks as places."""
        if isinstance(data, Series):
            return None
        longest_block = math.log(len(data)) / math.log(len(data.alphabet) + 1)
        return block_entropy(data, int(np.clip(longest_block, 1, min(12, self.stretch))))


def longest_unmasked_stretch(data: Data) -> int:
    """Return the most symbols in a row with no masked place, and no end of a record, among them."""
    bounds = np.asarray(data.bounds)
    longest = 0
    start = 0  # of the stretch that is not yet at its end
    for part in slices(len(data)):
        if isinstance(data, Series):
            is_masked = np.isnan(data.numbers[part])
        else:
            is_masked = data.codes[part] == len(data.alphabet)
        masked = part.start + np.flatnonzero(is_masked)
        ends = bounds[(part.start < bounds) & (bounds <= part.stop)]
        # A stretch stops at a masked place or at an end. The next starts after the one, or at the other.
        stops = np.sort(np.concatenate([masked, ends]), kind="stable")
        starts = np.sort(np.concatenate([[start], masked + 1, ends]), kind="stable")
        longest = max(longest, int((stops - starts[:-1]).max(initial=0)))
        start = int(starts[-1])
    return longest
