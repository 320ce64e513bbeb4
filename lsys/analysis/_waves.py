"""The Fourier transforms that the measures share. They need NumPy alone."""

from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from lsys.analysis._pieces import Batch, Pieces, rounded_up

Floats = NDArray[np.float64]
#: A piece for sums by lag is cut to at least this width, and at least so many times the lag.
_LEAST_WIDTH, _LAGS_IN_A_WIDTH = 2**13, 32


class Rows(Protocol):
    """What can be transformed: anything that gives signals as `_means.Signals` does."""

    def along(self, batch: Batch) -> Iterator[Floats]: ...


def summed_squares(transforms: NDArray[Any]) -> Floats:
    """Square the size of each entry, and add up the rows."""
    parts = transforms.view(np.float64)  # real and imaginary parts, in turn
    squares = np.einsum("rk,rk->k", parts, parts)
    return squares[0::2] + squares[1::2]


def piece_for_lags(max_lag: int) -> int:
    """Return a length at which to cut, so that a piece, its overlap and its padding fill a width."""
    width = max(_LEAST_WIDTH, 2 ** (_LAGS_IN_A_WIDTH * max_lag).bit_length() // 2)
    return width - 2 * max_lag


def padded_widths(pieces: Pieces, max_lag: int) -> NDArray[np.int64]:
    """Return widths that leave room after each piece for its greatest lag."""
    return rounded_up(pieces.length + np.minimum(max_lag, pieces.length - 1))


def reach(batch: Batch, max_lag: int) -> int:
    """Return the number of lags, from 0, at which some piece of a batch has a pair."""
    return min(max_lag + 1, int(batch.pieces.length.max()))


def lag_sums(signals: Rows, pieces: Pieces, max_lag: int) -> Floats:
    """Sum x(i)·x(i + d) within each piece, and over pieces and signals, for d up to `max_lag`.

    These sums are the inverse transform of the power. A transform takes a signal to be a ring, so
    zeros are added, enough that no pair reaches round from the end to the start.
    """
    sums = np.zeros(max_lag + 1)
    for sign, parts in pieces.for_pairs(piece_for_lags(max_lag), max_lag):
        for batch in parts.batches(padded_widths(parts, max_lag)):
            power = sum(summed_squares(np.fft.rfft(rows)) for rows in signals.along(batch))
            lags = reach(batch, max_lag)
            sums[:lags] += sign * np.fft.irfft(power, batch.width)[:lags]
    return sums
