"""Detrended fluctuation analysis: how far a running sum strays from a straight line.

The running sum of the signal is a *walk*. It is cut into windows of 4, 8, 16, … places, and we want
what a least-squares line in each window leaves over. No line is ever fitted to the points. A window
is summed up by three numbers, and those of a window follow from those of its two halves. So does the
amount by which one line for the whole fits worse than one for each half. We therefore start from
windows of two places, and merge neighbours. Each round has half the work of the one before.

A record of 44 = 32 + 8 + 4 places is taken as three pieces of those lengths. Its windows of 8 fill
the first two pieces, and its windows of 16 the first. So within a piece nothing is ever left over.
"""

import functools
import math
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import Rng
from lsys._core.values import Values
from lsys.analysis._fit import Band, PowerLaw, fit_power_law, in_band
from lsys.analysis._means import Signals, about_mean
from lsys.analysis._pieces import BATCH, Pieces
from lsys.analysis._sequence import Control, Symbols, control_copy
from lsys.analysis._series import as_data
from lsys.analysis._theory import UNKNOWN, KeepsValues, KeptValues, kept
from lsys.errors import InputError

Floats = NDArray[np.float64]
#: Windows are merged up to this size batch by batch. Then they are few enough to hold all at once.
_SMALL_WINDOW = 2**9
#: The merges up to this size, which are most of the work, are done by one product of matrices.
_FIRST_WINDOW = 16


@dataclass(frozen=True, eq=False)
class Fluctuation(KeepsValues):
    """A detrended fluctuation analysis. Get one from `fluctuation`.

    Attributes
    ----------
    window
        The window lengths: powers of 2.
    rms
        How far the running sum strays from a straight line within such a window. What is mere
        rounding error is given as 0.
    control
        The same for a shuffled copy, if one was asked for.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.fluctuation("aabb" * 32).window
    array([ 4,  8, 16, 32])
    """

    window: NDArray[np.int64]
    rms: NDArray[np.float64]
    control: "Fluctuation | None" = None
    _: KW_ONLY
    _values: KeptValues = UNKNOWN

    def __repr__(self) -> str:
        return f"<Fluctuation in windows of {self.window[0]} to {self.window[-1]:,}>"

    def fit(self, band: Band | None = None) -> PowerLaw:
        """Fit a law to rms²/window against 1/window, whose exponent estimates the spectrum's α.

        The slope H of rms itself is (1 + α)/2.

        Parameters
        ----------
        band
            The shortest and the longest window to use. By default, all.

        Returns
        -------
        PowerLaw
            Its band is in reciprocals of windows, which are frequencies in cycles per symbol.

        Raises
        ------
        InputError
            If the band holds fewer than three windows, or one in which nothing is left over.

        Examples
        --------
        >>> import lsys
        >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**16, rng=0)
        >>> round(lsys.analysis.fluctuation(word).fit((64, 4096)).exponent, 1)
        0.7
        """
        keep = in_band(self.window.astype(float), band)
        if keep.sum() < 3:
            raise InputError(f"a fit needs 3 or more windows, and the band holds {keep.sum()}")
        if not self.rms[keep].all():
            window = self.window[keep & (self.rms == 0)][0]
            raise InputError(
                f"in windows of {window:,} the running sum is a straight line, to within rounding "
                "error, so there is no fluctuation to fit; the signal is constant, or nearly"
            )
        return fit_power_law(1 / self.window[keep], self.rms[keep] ** 2 / self.window[keep])


def fluctuation(
    sequence: Symbols, *, values: Values = None, control: Control = False, rng: Rng = None
) -> Fluctuation:
    """Do a detrended fluctuation analysis of the first order.

    The letters are turned into numbers. Their running sum is cut into windows, and a straight line
    is fitted in each. For independent symbols, what is left grows as the square root of the window,
    and with long-range order it grows faster.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`. An array of floats is
        a signal as it stands. If an array has a NumPy mask, those places are masked.
    values
        A number for each letter, such as ``{"A": 1, "G": 1, "C": -1, "T": -1}``. By default, each
        letter has a signal that is 1 where it stands and 0 elsewhere, and the squares are summed.
    control
        Whether to measure a shuffled copy too, which shows what chance alone would give. In place
        of True, say what the shuffle is to keep: ``"letters"``, which is the same, ``"pairs"`` or
        ``"codons"``; see `Sequence.shuffled`.
    rng
        A seed or a generator for the shuffle.

    Returns
    -------
    Fluctuation
        What is left, in windows from 4 symbols up to a quarter of the longest record.

    Raises
    ------
    InputError
        If the signal is constant, or no record has 16 symbols.

    References
    ----------
    C.-K. Peng, S. V. Buldyrev, S. Havlin, M. Simons, H. E. Stanley and A. L. Goldberger (1994),
    Physical Review E 49, 1685.

    Examples
    --------
    A periodic word never strays far, however long the window.

    >>> import lsys
    >>> lsys.analysis.fluctuation("ab" * 64, values={"a": 1, "b": -1}).rms.round(2)
    array([0.45, 0.49, 0.5 , 0.5 ])
    """
    data = as_data(sequence, values)
    signals = about_mean(data, values, "global").fewest()
    longest = int(signals.records.length.max())
    if longest < 16:
        raise InputError(
            f"a fluctuation analysis needs a record of 16 symbols, and the longest has {longest}"
        )
    windows = 2 ** np.arange(2, (longest // 4).bit_length())
    squares = np.zeros(windows.size)
    places = np.zeros(windows.size)  # how many unmasked places lie in whole windows
    for size, pieces in _in_powers_of_two(signals.records):
        fitting = np.count_nonzero(windows <= size)
        squares[:fitting] += np.cumsum(_losses(signals, pieces, size))[:fitting]
        places[:fitting] += signals.unmasked_in(pieces).sum()
    rms = np.sqrt(squares / np.maximum(places, 1))
    rounding_error = 4 * np.finfo(np.float64).eps * signals.largest * windows
    rms[rms <= rounding_error] = 0

    shuffled = None
    if control:
        shuffled = fluctuation(control_copy(data, control, rng), values=values)
    return Fluctuation(windows, rms, shuffled, _values=kept(values, data))


def _in_powers_of_two(records: Pieces) -> Iterator[tuple[int, Pieces]]:
    """Cut each record as the binary digits of its length say. Yield each size from 4, with its pieces."""
    for digit in range(2, int(records.length.max()).bit_length()):
        size = 2**digit
        having = records.only(records.length // size % 2 == 1)
        in_longer_pieces = having.length // (2 * size) * (2 * size)
        if having.start.size:
            sizes = np.full_like(having.length, size)
            yield size, Pieces(having.start + in_longer_pieces, sizes, having.record)


class _Windows(NamedTuple):
    """A walk in windows of one size. Heights count from where the walk stood before the window."""

    end: Floats  # its height at the last place of each window
    mean: Floats  # its mean height
    slope: Floats  # of the least-squares line


def _losses(signals: Signals, pieces: Pieces, size: int) -> Floats:
    """Return the squared residuals that each merge adds: to windows of 4, of 8, … and of `size`."""
    losses = np.zeros(size.bit_length())  # entry i is for the merge that makes windows of 2^i

    def merge(windows: _Windows, half: int, whole: int) -> _Windows:
        while half < whole:
            windows, misfits = _merged(windows, half)
            losses[half.bit_length()] += sum(np.einsum("i,i", each, each) for each in misfits)
            half *= 2
        return windows

    first, small = min(size, _FIRST_WINDOW), min(size, _SMALL_WINDOW)
    matrix, merge_of_row = _first_merges(first)
    width = min(size, BATCH)
    merged: list[list[_Windows]] = [[] for _ in range(signals.count)]
    for batch in pieces.cut(width).batches(width):
        for so_far, rows in zip(merged, signals.along(batch), strict=True):
            # In groups that are small enough for the product to stay on one thread.
            groups = rows.reshape(-1, math.gcd(rows.size // first, 512), first)
            found = matrix @ groups.transpose(0, 2, 1)  # [group, row of the matrix, window]
            misfits = found[:, 3:]
            np.add.at(losses, merge_of_row, np.einsum("grw,grw->r", misfits, misfits))
            windows = merge(_Windows(*(found[:, row].ravel() for row in range(3))), first, small)
            if small < size:
                so_far.append(windows)
    for parts in filter(None, merged):
        merge(_Windows(*map(np.concatenate, zip(*parts, strict=True))), small, size)
    return losses[2:]


@functools.cache
def _first_merges(size: int) -> tuple[Floats, NDArray[np.int64]]:
    """Return one matrix that does all the merges up to windows of `size`.

    A merge only takes weighted sums. So we can merge the columns of a unit matrix, and read off the
    weights. Times the numbers of a window, the first three rows give its `_Windows`, and the others
    its misfits. For each of the others, also return the i of the windows of 2^i that it is from.
    """
    first, second = np.eye(size)[0::2], np.eye(size)[1::2]
    windows = _Windows(end=first + second, mean=first + second / 2, slope=second)
    rows, merge_of_row = [], []
    for merge in range(2, size.bit_length()):
        windows, misfits = _merged(windows, 2 ** (merge - 1))
        rows += misfits
        merge_of_row += [merge] * sum(map(len, misfits))
    return np.concatenate([*windows, *rows]), np.array(merge_of_row)


def _merged(halves: _Windows, size: int) -> tuple[_Windows, list[Floats]]:
    """Join windows of this size in pairs. Also return two *misfits*, whose squares the residuals gain.

    Two lines must become one. First the halves must agree on a slope, and they settle on the mean
    of theirs. Then that slope must agree with the one that leads from the middle of one half to the
    middle of the other. Each disagreement, times a weight, is a misfit.
    """
    left = _Windows(*(each[0::2] for each in halves))
    right = _Windows(*(each[1::2] for each in halves))
    step = left.end + right.mean - left.mean  # from the mean of one half to that of the other
    bend = right.slope - left.slope
    within = left.slope + bend / 2
    offset = step / size - within

    # A slope is held in place by the sum of the squared distances from the middle.
    weight_within = size * (size**2 - 1) / 6  # of the places from the middles of their halves
    weight_across = size**3 / 2  # of those middles from the new one, once for each place
    pull = weight_across / (weight_within + weight_across)
    misfits = [bend * math.sqrt(weight_within / 4), offset * math.sqrt(weight_within * pull)]
    return _Windows(left.end + right.end, left.mean + step / 2, within + pull * offset), misfits
