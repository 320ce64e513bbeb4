"""Pooling the spectra of records of different lengths, on the harmonics of one long transform.

A record of n places holds no whole wave longer than n. In a transform of length L it therefore says
nothing about the harmonics below L/n, and to pool it there would flatten the spectrum. So each
record *joins* the pool at some harmonic, and counts from there on. The power at a harmonic is the
sum of the squared transforms of the records that have joined, over the number of their symbols.

Records join only at powers of 2. Then an octave is pooled from the same records throughout, and all
the records that join together can share one long transform.
"""

from typing import NamedTuple

import numpy as np

from lsys._core.transforms import quick_length
from lsys.analysis._means import Signals
from lsys.analysis._pieces import BATCH, Integers, Pieces
from lsys.analysis._spectrum import Floats, Pooled, power_of
from lsys.analysis._waves import Rows, lag_sums
from lsys.errors import InputError

#: Past this length, a transform is lengthened a little, to a size that is quick.
_EXACT_LENGTHS = 2**16


class Members(NamedTuple):
    """What is to be pooled: records or pieces, and the number of unmasked symbols in each."""

    pieces: Pieces
    symbols: Integers

    @classmethod
    def of(cls, signals: Signals, pieces: Pieces) -> "Members":
        """Take the pieces that can have a spectrum.

        A wholly masked one must not set the length, or the lowest harmonics would have no data.
        """
        symbols = signals.unmasked_in(pieces)
        counts = (pieces.length > 1) & (symbols > 0)
        if not counts.any():
            raise InputError("a spectrum needs a record of two symbols or more")
        return cls(pieces.only(counts), symbols[counts])

    def transform_length(self) -> int:
        longest = int(self.pieces.length.max())
        return longest if longest <= _EXACT_LENGTHS else quick_length(longest)


class Pool(NamedTuple):
    """The pooled spectrum of a sequence's records."""

    power: Floats  # at the harmonics 1, 2, 3 and so on
    pooled: Pooled  # how many symbols stand behind each harmonic


def pool(signals: Rows, members: Members, length: int) -> Pool:
    """Pool the power of the members, each at the harmonics of `length` that it can resolve."""
    joins_at = _joining_harmonics(members.pieces.length, length)
    squares = np.zeros(length // 2)
    symbols = 0
    pooled = []
    for first in np.unique(joins_at).tolist():
        if first > squares.size:  # these records, of a few places each, never join
            break
        group = joins_at == first
        add_up = _squares_one_by_one if first == 1 else _squares_together
        onward = slice(first - 1, None)  # harmonic 1 has the index 0
        squares[onward] += add_up(signals, members.pieces.only(group), length)[onward]
        symbols += int(members.symbols[group].sum())
        pooled.append((first, symbols))

    stops = [first - 1 for first, _ in pooled[1:]] + [squares.size]
    for (first, symbols), stop in zip(pooled, stops, strict=True):
        squares[first - 1 : stop] /= max(1, symbols)
    return Pool(squares, tuple(pooled))


def _joining_harmonics(places: Integers, length: int) -> Integers:
    """Return the harmonic from which on each record counts, given the number of its `places`."""
    first_whole_wave = length / places
    power_of_two = 2 ** np.ceil(np.log2(first_whole_wave)).astype(np.int64)
    return np.where(3 * places > places.max(), 1, np.maximum(4, power_of_two))


def _squares_one_by_one(signals: Rows, records: Pieces, length: int) -> Floats:
    """Add up the squared transforms of long records, each padded with zeros to `length`."""
    squares = np.zeros(length // 2)
    for batch in records.batches(length, places=4 * BATCH):  # NumPy transforms several rows at once
        for rows in signals.along(batch):
            squares += power_of(rows)
    return squares


def _squares_together(signals: Rows, records: Pieces, length: int) -> Floats:
    """Do as `_squares_one_by_one` does, for short records, with only one long transform.

    A record's power is also the transform of its sums by lag, S(d) = Σ x(i)·x(i + d):

        P(k) = S(0) + 2 Σ S(d) cos(2πkd / length), summed over d ≥ 1.

    A short record has only a few such sums. So those of all the records are added first.
    """
    sums_by_lag = lag_sums(signals, records, int(records.length.max()) - 1)
    cosine_sums = np.fft.rfft(sums_by_lag, length)[1:].real  # with d = 0, which counts only once
    return np.maximum(0, 2 * cosine_sums - sums_by_lag[0])  # rounding may dip below 0
