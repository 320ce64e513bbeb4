"""The measured side of a fit: which numbers the letters get, and which frequencies count."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.values import Values, signals
from lsys.analysis import Sequence, Spectrum, spectrum
from lsys.analysis._whittle import Bins, Floats, Periods, binned, harmonics_of
from lsys.errors import InputError

_BINS_IN_AN_OCTAVE = 3
#: Above the first frequency, bins have the second as their width, so as to show dips and peaks.
_TURNING_POINT, _WIDEST_BIN = 1 / 16, 1 / 64
_FEWEST_BINS = 10


class Numbers(NamedTuple):
    """The ``values`` of the sequence's letters and of the rule's, and a note if we paired them."""

    of_sequence: Values
    of_rule: Values
    note: str = ""


def numbers_for(sequence: Sequence, rule_letters: list[str], values: Values) -> Numbers:
    """Decide how the letters of the rule stand for those of the sequence."""
    letters = [letter for letter, count in sequence.counts().items() if count]
    (row, *_) = signals(letters, values, [True] * len(letters))  # which also checks the values
    if values is None:
        if set(letters) <= set(rule_letters):
            return Numbers(None, None)
        # For two letters, this one signal has the power of both their indicators.
        row = math.sqrt(2) * np.arange(len(letters))
        values = dict(zip(letters, row.tolist(), strict=True))
    elif set(rule_letters) <= set(map(str, values)):
        return Numbers(values, values)

    levels = sorted(set(row.tolist()))
    if len(rule_letters) != 2 or len(levels) != 2 or _names_any(values, rule_letters, letters):
        raise InputError(
            f"the rule has the letters {_listed(rule_letters)}, and the sequence has "
            f"{_listed(letters)}; give values with a number for each of them, or for a rule of two "
            "letters, values that sort the sequence's letters into two kinds, such as 1 for G and C "
            "and -1 for A and T"
        )
    kinds = [_listed(np.array(letters)[row == level]) for level in levels]
    note = "The rule's {} is taken for {}, and its {} for {}."
    return Numbers(
        values,
        dict(zip(rule_letters, levels, strict=True)),
        note.format(rule_letters[0], kinds[0], rule_letters[1], kinds[1]),
    )


def _names_any(values: Mapping[str, float], rule_letters: list[str], letters: list[str]) -> bool:
    """Tell whether `values` speaks of a letter that only the rule has, which we must not overrule."""
    return bool(set(map(str, values)) & set(rule_letters) - set(letters))


def numbers_with_strays(values: Mapping[Any, float], letters: Collection[str]) -> dict[str, float]:
    """Give a number to each of these letters.

    A start symbol may linger in a word, and have none. It counts as an average letter.
    """
    numbers = {str(letter): number for letter, number in values.items()}
    average = float(np.mean([numbers[letter] for letter in letters if letter in numbers]))
    return {letter: numbers.get(letter, average) for letter in letters}


def _listed(letters: Iterable[str]) -> str:
    listed = [str(letter) if letter.strip() else repr(str(letter)) for letter in letters]
    return " ".join(listed[:12]) + (" …" if len(listed) > 12 else "")


class Selection(NamedTuple):
    """The harmonics that a fit uses, and how they are put into bins."""

    length: int  # of the transform
    harmonics: NDArray[np.intp]
    starts: NDArray[np.intp]  # where each bin begins among them

    def mean_in_bins(self, power: Floats) -> Floats:
        """Average a power, which is given at each of the `harmonics`."""
        counts = np.diff(self.starts, append=self.harmonics.size)
        return np.add.reduceat(power, self.starts) / counts


class Data(NamedTuple):
    """A sequence's spectrum in bins: for computing, and as a `Spectrum` for the result."""

    bins: Bins
    selection: Selection
    spectrum: Spectrum


def measure(
    sequence: Sequence, values: Values, periods: Periods | None, without_period: float | None
) -> Data:
    """Take the spectrum, keep the frequencies that were asked for, and put them into bins."""
    raw = spectrum(sequence, values=values)
    low, high = harmonics_of(periods, raw.length, shortest=2)
    if without_period is not None:
        raw = raw.without_period(without_period)
    raw = raw._only((raw.harmonic >= low) & (raw.harmonic <= high), control=None)

    by_ratio = np.ceil(_BINS_IN_AN_OCTAVE * np.log2(raw.frequency / _TURNING_POINT))  # 0 or less
    by_width = np.ceil(raw.frequency / _WIDEST_BIN)  # 1 or more
    bin_number = np.where(raw.frequency <= _TURNING_POINT, by_ratio, by_width)
    starts = np.flatnonzero(np.diff(bin_number, prepend=np.inf))
    if starts.size < _FEWEST_BINS:
        raise InputError(
            f"a fit needs {_FEWEST_BINS} bins of frequency, and there are {starts.size}; give a "
            "longer record, or a wider band of periods"
        )
    bins = binned(raw, starts)
    if not bins.power.all():
        raise InputError(
            "the sequence has no power at all over whole bins of frequency, as if it were periodic "
            "or very short; a fit of its spectrum needs some chance in it"
        )
    selection = Selection(raw.length, raw.harmonic.astype(np.intp), starts)
    return Data(bins, selection, raw._binned(starts, np.sqrt(bins.first * bins.last), "arithmetic"))
