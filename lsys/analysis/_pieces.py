"""Going through records in batches, whether they are one chromosome or a million reads.

A whole chromosome is too large to turn into numbers at once, and a read is too small to repay a
call of NumPy. So every measure works on **pieces**: stretches that each lie within one record. Long
records are cut into pieces, and pieces of similar length are laid side by side, as the rows of one
array. That is a **batch**. Its rows are filled up to one width:

    the records    ACGTA  GG  TTAC  CA
    one batch      A C G T A · · ·         another    G G
                   T T A C · · · ·                    C A

Since all the work passes through `Pieces.batches`, that is also where progress is reported.
"""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core.parts import slices

Integers = NDArray[np.int64]
#: The places in a batch. As floats they fill 1 MB, and so stay in the processor's cache.
BATCH = 2**17
#: What to call, in this thread, with the number of places in each finished batch.
on_progress: ContextVar[Callable[[int], object] | None] = ContextVar("on_progress", default=None)


class Pieces(NamedTuple):
    """Stretches of a sequence. Each array has an entry for each piece."""

    start: Integers  # counted along all the records, end to end
    length: Integers
    record: Integers  # the number of the record in which it lies

    @classmethod
    def whole(cls, bounds: ArrayLike) -> "Pieces":
        """Make each record one piece. `bounds` are their starts, and the end of the last."""
        bounds = np.asarray(bounds, dtype=np.int64)
        return cls(bounds[:-1], np.diff(bounds), np.arange(bounds.size - 1))

    @property
    def stop(self) -> Integers:
        return self.start + self.length

    def only(self, chosen: Any) -> "Pieces":
        """Keep the pieces that an index, a slice or a mask chooses."""
        return Pieces(self.start[chosen], self.length[chosen], self.record[chosen])

    def cut(self, size: int, overlap: int = 0) -> "Pieces":
        """Cut at every `size` places. Each part also takes up to `overlap` places of the next."""
        parts = -(-self.length // size)  # rounded up
        parent = np.repeat(np.arange(parts.size), parts)
        number_in_parent = np.arange(parent.size) - (np.cumsum(parts) - parts)[parent]
        start = self.start[parent] + size * number_in_parent
        length = np.minimum(size + overlap, self.stop[parent] - start)
        return Pieces(start, length, self.record[parent])

    def windows(self, size: int, step: int) -> "Pieces":
        """Start a part of `size` at every `step` places, up to the first that reaches the end."""
        parts = self.cut(step, overlap=size - step)
        is_first = np.isin(parts.start, self.start)
        return parts.only(is_first | (parts.length > size - step))  # else the one before has it all

    def for_pairs(self, size: int, max_lag: int) -> Iterator[tuple[int, "Pieces"]]:
        """Cut so that no pair of places up to `max_lag` apart is lost. Yield signs and pieces.

        The parts overlap by `max_lag`, so each pair lies within some part. A pair that lies wholly
        in an overlap is then counted twice. So the overlaps follow, with the sign −1.
        """
        parts = self.cut(size, max_lag)
        yield 1, parts
        overlapping = parts.only(parts.length > size)
        yield -1, Pieces(overlapping.start + size, overlapping.length - size, overlapping.record)

    def batches(
        self, widths: ArrayLike | None = None, places: int = BATCH, *, quietly: bool = False
    ) -> Iterator["Batch"]:
        """Yield the pieces in batches of about so many `places`.

        `widths` is the width of the rows: one for all, or one for each piece. Pieces of the same
        width keep their order. By default, a width is a length, rounded up a little. A pass that is
        only a small or an inner part of some work goes `quietly`: it does not count as progress.
        """
        widths = rounded_up(self.length) if widths is None else widths
        widths = np.broadcast_to(widths, self.length.shape)
        report = None if quietly else on_progress.get()
        for width in np.unique(widths).tolist():
            alike = self.only(widths == width)
            rows = max(1, places // width)
            for first in range(0, alike.start.size, rows):
                batch = Batch(alike.only(slice(first, first + rows)), width)
                yield batch
                if report is not None:
                    report(int(batch.pieces.length.sum()))


class Batch(NamedTuple):
    """Pieces that are to be the rows of one array."""

    pieces: Pieces
    width: int

    def rows(self, array: NDArray[Any], filler: Any) -> NDArray[Any]:
        """Lay out these pieces of `array`. The result may be a view of it, so only read it."""
        start, length, _ = self.pieces
        all_are_full = (length == self.width).all()
        if all_are_full and (np.diff(start) == self.width).all():
            return array[start[0] : start[-1] + self.width].reshape(-1, self.width)

        rows = np.full((start.size, self.width), filler, dtype=array.dtype)
        if start.size < self.width:  # a few long rows are quickest one by one
            for row, first, size in zip(rows, start.tolist(), length.tolist(), strict=True):
                row[:size] = array[first : first + size]
        else:
            columns = np.arange(self.width)
            is_inside = columns < length[:, None]
            rows[is_inside] = array[(start[:, None] + columns)[is_inside]]
        return rows


def rounded_up(lengths: Integers) -> Integers:
    """Round up to one of 2, 3, 4, 6, 8, 12, 16, …: few enough to share, and quick to transform."""
    power_of_two = 2 ** np.ceil(np.log2(np.maximum(lengths, 2))).astype(np.int64)
    three_quarters = 3 * power_of_two // 4
    return np.where(three_quarters >= np.maximum(lengths, 2), three_quarters, power_of_two)


def sums_by_piece(pieces: Pieces, of_rows: Callable[[Batch], ArrayLike]) -> NDArray[np.float64]:
    """Add up, for each piece, the number that `of_rows` gives for each row of a batch.

    It may also give several lists of such numbers. The result then has a row for each list.
    """
    numbered = pieces._replace(record=np.arange(pieces.start.size))
    sums = None
    for batch in numbered.cut(BATCH).batches(quietly=True):
        found = np.asarray(of_rows(batch), dtype=np.float64)
        if sums is None:
            sums = np.zeros((*found.shape[:-1], pieces.start.size))
        np.add.at(sums.T, batch.pieces.record, found.T)
    assert sums is not None, "there is at least one piece"
    return sums


def unmasked_in(codes: NDArray[Any], mask: int, pieces: Pieces) -> Integers:
    """Count, in each piece, the places whose code is not `mask`."""

    def in_rows(batch: Batch) -> ArrayLike:
        return (batch.rows(codes, mask) != mask).sum(axis=1, dtype=np.int32)

    return sums_by_piece(pieces, in_rows).astype(np.int64)


def count_letters(codes: NDArray[Any], mask: int) -> Integers:
    """Count each letter, a part at a time, since `bincount` widens the codes to 8 bytes each."""
    counts = np.zeros(mask + 1, dtype=np.int64)
    for part in slices(codes.size, 2**16):
        counts += np.bincount(codes[part], minlength=mask + 1)
    return counts[:mask]
