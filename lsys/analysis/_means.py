"""Turning letters, or measurements, into signals, less the mean that the user has chosen.

A masked place is 0 in every signal, so it counts as the mean, whichever mean that is. The signals
are made a batch at a time (see `_pieces`), since as floats they take 8 bytes a place each.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys._core.values import Values, signals
from lsys.analysis._pieces import Batch, Integers, Pieces, sums_by_piece
from lsys.analysis._sequence import Sequence, centered
from lsys.analysis._series import Data, Series
from lsys.errors import InputError

Floats = NDArray[np.float64]
#: The mean to subtract: each record's own, that of all records, a known one, or known shares.
SignalMean = Literal["record", "global"] | float | Mapping[Any, float]
#: The largest known mean. Sums of its squares still fit a float.
_LARGEST = 1e100
#: How far the sum of known shares may lie from 1.
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Signals(ABC):
    """One or more signals along some records. Get them from `about_mean`."""

    records: Pieces

    @property
    @abstractmethod
    def count(self) -> int:
        """How many signals there are."""

    @property
    @abstractmethod
    def largest(self) -> float:
        """The greatest size of a number in them, by which rounding errors go."""

    @abstractmethod
    def along(self, batch: Batch) -> Iterator[Floats]:
        """Yield each signal, with a row for each piece. Masked places, and the filling, are 0."""

    @abstractmethod
    def presence(self) -> "Signals | None":
        """Return the signal that is 1 at unmasked places; or None, if all are."""

    @abstractmethod
    def unmasked_in(self, pieces: Pieces) -> Integers:
        """Count the unmasked places of each piece."""

    def fewest(self) -> "Signals":
        """Return as few signals as have, in sum, the same power and the same products as these."""
        return self


@dataclass(frozen=True)
class LetterSignals(Signals):
    """The signals of a sequence of symbols. With a `row` of the table, ``row[codes]`` is one."""

    sequence: Sequence
    #: A row for each signal and a column for each code, less a mean that all records share.
    #: The last column is for a masked place, and is 0.
    table: Floats
    #: What is then subtracted from each signal in each record, if they are to have their own means.
    own_means: Floats | None = None

    @property
    def count(self) -> int:
        return len(self.table)

    @property
    def largest(self) -> float:
        return float(np.abs(self.table).max())

    def along(self, batch: Batch) -> Iterator[Floats]:
        mask = len(self.sequence.alphabet)
        codes = batch.rows(self.sequence.codes, mask)
        # Widened once for all the signals, they are looked up twice as fast. But not if they are many.
        is_shared = self.count > 1 and codes.size <= 2**20
        indices = codes.astype(np.intp) if is_shared else codes
        for number, row in enumerate(self.table):
            rows = row.take(indices, mode="clip") if is_shared else row[codes]
            if self.own_means is not None:
                means = self.own_means[number, batch.pieces.record]
                np.subtract(rows, means[:, None], out=rows, where=codes != mask)
            yield rows

    def presence(self) -> Signals | None:
        if self.sequence._totals.sum() == len(self.sequence):
            return None
        ones = np.append(np.ones(len(self.sequence.alphabet)), 0)
        return LetterSignals(self.records, self.sequence, ones[None, :])

    def unmasked_in(self, pieces: Pieces) -> Integers:
        return self.sequence._unmasked_in(pieces)

    def fewest(self) -> Signals:
        """Save one signal if there are several, for they are then indicators.

        About their means, the indicators add up to 0. So the k numbers at a place lie in a space of
        only k − 1 dimensions. We turn to axes within that space, which changes no sum of squares.
        """
        if self.count == 1:
            return self
        own_means = None if self.own_means is None else _helmert(self.own_means)
        return replace(self, table=_helmert(self.table), own_means=own_means)

    def about_own_means(self) -> "LetterSignals":
        """Take each record about its own mean. The table must be about that of all of them."""
        if self.records.start.size == 1:
            return self
        needed = 8 * self.count * self.records.start.size
        checks.within_limit("cells", needed, "a mean for each record", "give values", unit="bytes")
        sums = sums_by_piece(
            self.records, lambda batch: [rows.sum(axis=1) for rows in self.along(batch)]
        )
        return replace(self, own_means=sums / np.maximum(1, self.unmasked_in(self.records)))


def _helmert(rows: Floats) -> Floats:
    """Set each row but the first against all those before it, at unit length: Helmert's axes."""
    earlier = np.arange(1, len(rows))[:, None]
    contrasts = np.cumsum(rows, axis=0)[:-1] - earlier * rows[1:]
    return contrasts / np.sqrt(earlier * (earlier + 1))


@dataclass(frozen=True)
class NumberSignals(Signals):
    """Signals that are held as numbers."""

    numbers: NDArray[Any]  # [signal, place]
    unmasked: NDArray[np.bool_] | None = None  # [place]; None if all are

    @classmethod
    def zeros(cls, count: int, places: int) -> "NumberSignals":
        """Make signals that are yet to be filled in."""
        needed = 8 * count * places
        checks.within_limit(
            "cells", needed, "a signal for each symbol", "give values", unit="bytes"
        )
        return cls(Pieces.whole([0, places]), np.zeros((count, places)))

    @property
    def count(self) -> int:
        return len(self.numbers)

    @property
    def largest(self) -> float:
        return float(max(self.numbers.max(), -self.numbers.min()))

    def along(self, batch: Batch) -> Iterator[Floats]:
        return (batch.rows(row, 0).astype(np.float64, copy=False) for row in self.numbers)

    def presence(self) -> Signals | None:
        return None if self.unmasked is None else NumberSignals(self.records, self.unmasked[None])

    def unmasked_in(self, pieces: Pieces) -> Integers:
        unmasked = self.unmasked
        if unmasked is None:
            return pieces.length
        sums = sums_by_piece(pieces, lambda batch: batch.rows(unmasked, False).sum(axis=1))
        return sums.astype(np.int64)


def about_mean(data: Data, values: Values, mean: SignalMean) -> Signals:
    """Check the arguments `values` and `mean` of a measure, and return the signals they ask for."""
    is_own = isinstance(mean, str) and mean in ("record", "global")
    is_number = isinstance(mean, Real) and not isinstance(mean, bool)
    if not (is_own or is_number or isinstance(mean, Mapping)):
        raise InputError(
            "mean must be 'record', 'global', a number, or a mapping from letters to their shares, "
            f"not {checks.shown(mean)}"
        )
    if isinstance(data, Series):
        return _series_about(data, None if is_own else mean)
    if is_own:
        about_all = LetterSignals(data._records, data, centered(data, values))
        return about_all.about_own_means() if mean == "record" else about_all
    if isinstance(mean, Mapping):
        rows = _less_known_shares(data, values, mean)
    else:
        rows = _less_known_number(data, values, mean)
    # Letters from outside the alphabet have done their part in the mean. They have no code.
    of_alphabet = rows[:, : len(data.alphabet)]
    return LetterSignals(data._records, data, np.pad(of_alphabet, [(0, 0), (0, 1)]))


def _series_about(series: Series, known_mean: Any) -> Signals:
    """Return a series less a known mean, or less its own."""
    if isinstance(known_mean, Mapping):
        raise InputError(
            "a series of numbers has no letters with shares; give its mean as a number"
        )
    unmasked = ~np.isnan(series.numbers)
    if not unmasked.any():
        raise InputError("every place is masked, so there is nothing to measure")
    if known_mean is not None:
        mean = checks.real("mean", known_mean, -_LARGEST, _LARGEST)
    elif np.nanmin(series.numbers) == np.nanmax(series.numbers):
        raise InputError("the series is constant, so there is nothing to correlate")
    else:
        mean = float(series.numbers[unmasked].mean())
    numbers = series.numbers - mean
    numbers[~unmasked] = 0
    whole = Pieces.whole(series.bounds)
    return NumberSignals(whole, numbers[None, :], None if unmasked.all() else unmasked)


def _less_known_number(sequence: Sequence, values: Values, mean: Any) -> Floats:
    """Return the one signal that `values` gives, less a known mean."""
    known = checks.real("mean", mean, -_LARGEST, _LARGEST)
    if values is None:
        raise InputError(
            "a number as the mean needs values; without them each letter has a signal of its own, "
            "so give the letters' shares, as in mean={'A': 0.5, 'B': 0.5}"
        )
    named = [str(letter) for letter in values] if isinstance(values, Mapping) else []
    _, rows = _signals_with(sequence, values, named)
    return rows - known


def _less_known_shares(sequence: Sequence, values: Values, mean: Mapping[Any, float]) -> Floats:
    """Return the signals, each less the mean that it has if the letters have these shares."""
    shares = {
        str(letter): checks.real(f"the share of {letter}", share, 0, 1)
        for letter, share in mean.items()
    }
    missing = [
        letter for letter, count in sequence.counts().items() if count and letter not in shares
    ]
    if missing:
        raise InputError(f"mean gives no share for {', '.join(map(repr, missing[:8]))}")
    total = math.fsum(shares.values())
    if abs(total - 1) > _TOLERANCE:
        raise InputError(f"the shares in mean must sum to 1, and they sum to {total:.9g}")

    possible = [letter for letter, share in shares.items() if share > 0]
    letters, rows = _signals_with(sequence, values, possible)
    means = rows @ np.array([shares.get(letter, 0.0) / total for letter in letters])
    return rows - means[:, None]


def _signals_with(
    sequence: Sequence, values: Values, possible: list[str]
) -> tuple[list[str], Floats]:
    """Return the letters and their signals, counting the `possible` letters as if they occurred.

    About a known mean, it is a finding that a letter is absent, and even a word of one letter can
    be measured. Possible letters that are not in the alphabet are put after it.
    """
    counts = sequence.counts()
    letters = [*sequence.alphabet, *(letter for letter in possible if letter not in counts)]
    counted = {letter for letter, count in counts.items() if count}
    if not counted:
        raise InputError("every place is masked, so there is nothing to measure")
    counted.update(possible)
    if values is None:
        size = 8 * (len(letters) + 1) ** 2
        checks.within_limit("cells", size, "a signal for each symbol", "give values", unit="bytes")
    return letters, signals(letters, values, [letter in counted for letter in letters])
