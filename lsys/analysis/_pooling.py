"""Pooling the spectra of records of different lengths, on the harmonics of one long transform.

A record of n places holds no whole wave longer than n. In a transform of length L it therefore says
nothing about the harmonics below L/n, and to pool it there would flatten the spectrum. So each
record *joins* the pool at some harmonic, and counts from there on. The power at a harmonic is the
sum of the squared transforms of the records that have joined, over the number of their symbols.

Records join only at powers of 2. Then an octave is pooled from the same records throughout, and all
the records that join together can share one long transform.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys.analysis._means import Signals
from lsys.analysis._sequence import Sequence
from lsys.analysis._spectrum import Floats, Pooled, power_of
from lsys.errors import InputError

Codes = NDArray[Any]
#: Past this length, a transform is lengthened a little, to a size that is quick.
_EXACT_LENGTHS = 2**16


class Pool(NamedTuple):
    """The pooled spectrum of a sequence's records."""

    power: Floats  # at the harmonics 1, 2, 3 and so on
    length: int  # of the transform
    pooled: Pooled  # how many symbols stand behind each harmonic


def pool(sequence: Sequence, signals: Signals) -> Pool:
    """Pool the power of the records, each at the harmonics that it can resolve."""
    from scipy import fft

    mask = len(sequence.alphabet)
    # A wholly masked record must not set the length, or the lowest harmonics would have no data.
    records = [codes for codes in sequence.records() if codes.size > 1 and codes.min() < mask]
    if not records:
        raise InputError("a spectrum needs a record of two symbols or more")
    longest = max(codes.size for codes in records)
    length = longest if longest <= _EXACT_LENGTHS else fft.next_fast_len(longest, real=True)

    joining: defaultdict[int, list[Codes]] = defaultdict(list)
    for codes in records:
        joining[_joining_harmonic(codes.size, longest, length)].append(codes)

    squares = np.zeros(length // 2)
    symbols = np.zeros(length // 2, dtype=np.int64)
    pooled = []
    for first, group in sorted(joining.items()):
        if first > squares.size:  # these records, of a few places each, never join
            break
        add_up = _squares_one_by_one if first == 1 else _squares_together
        onward = slice(first - 1, None)  # harmonic 1 has the index 0
        squares[onward] += add_up(group, signals, length)[onward]
        symbols[onward] += sum(np.count_nonzero(codes < mask) for codes in group)
        pooled.append((first, int(symbols[-1])))
    return Pool(squares / symbols, length, tuple(pooled))


def _joining_harmonic(places: int, longest: int, length: int) -> int:
    """Return the harmonic from which on a record of so many `places` counts."""
    if 3 * places > longest:
        return 1
    harmonic = 4
    while harmonic * places < length:  # its wave is still longer than the record
        harmonic *= 2
    return harmonic


def _squares_one_by_one(records: list[Codes], signals: Signals, length: int) -> Floats:
    """Add up the squared transforms of long records, each padded with zeros to `length`."""
    squares = np.zeros(length // 2)
    for codes in records:
        for signal in signals.along(codes):
            squares += power_of(signal, length)
    return squares


def _squares_together(records: list[Codes], signals: Signals, length: int) -> Floats:
    """Do as `_squares_one_by_one` does, for short records, with only one long transform.

    A record's power is also the transform of its sums by lag, S(d) = Σ x(i)·x(i + d):

        P(k) = S(0) + 2 Σ S(d) cos(2πkd / length), summed over d ≥ 1.

    A short record has only a few such sums. So those of all the records are added first.
    """
    from scipy import fft

    sums_by_lag = np.zeros(length)
    for codes in records:
        sums_by_lag[: codes.size] += lag_sums(signals.along(codes), codes.size, codes.size)
    cosine_sums = fft.rfft(sums_by_lag)[1:].real  # these include d = 0, which counts only once
    return np.maximum(0, 2 * cosine_sums - sums_by_lag[0])  # rounding may dip below 0


def lag_sums(signals: Iterable[Floats], size: int, lags: int) -> Floats:
    """Sum x(i)·x(i + d) over i and over the signals, each of this size, for d below `lags`.

    These sums are the inverse transform of the power. A transform takes a signal to be a ring, so
    zeros are added, enough that no pair reaches round from the end to the start.
    """
    from scipy import fft

    padded = fft.next_fast_len(size + min(lags, size), real=True)
    power = sum(np.abs(fft.rfft(signal, padded)) ** 2 for signal in signals)
    return fft.irfft(power, padded)[: min(lags, size)]
