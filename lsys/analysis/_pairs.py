"""Counting pairs of letters: cutting up the work, and feeding it to a kernel of `_kernels`.

Throughout, ``counts[row, a, b]`` is how often letter b stands ``lags[row]`` places after letter a.
The lags rise. They are handed to a kernel a few at a time, since Python can answer Ctrl-C only
between calls.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core.parts import slices
from lsys.analysis import _kernels as kernels
from lsys.analysis import _pairs_in_numpy as in_numpy
from lsys.analysis._kernels import WORD_BITS
from lsys.analysis._pieces import Integers
from lsys.analysis._sequence import Sequence
from lsys.analysis._waves import padded_widths, reach

Counts = NDArray[np.int64]
#: Planes are compared for every pair of letters, so they lose their lead in a large alphabet.
_MOST_LETTERS_IN_PLANES = 16
#: The places that are counted at a time, unless the lags are longer.
_PART = 2**21
#: About how many steps a kernel takes in one call.
_WORK_PER_CALL = 2**28


def count_pairs(sequence: Sequence, lags: Integers) -> Counts:
    """Count the pairs of all the records."""
    letters = len(sequence.alphabet)
    max_lag = int(lags[-1])
    counts = np.zeros((lags.size, letters, letters), dtype=np.int64)
    # The first call declares the work of the whole, so that a long job is compiled from its start.
    declared = len(sequence)
    for sign, parts in sequence._records.for_pairs(max(_PART, 16 * max_lag), max_lag):
        for batch in parts.batches(padded_widths(parts, max_lag), places=_PART):
            if batch.pieces.start.size == 1:
                codes = sequence.codes[batch.pieces.start[0] : batch.pieces.stop[0]]
            else:  # the rows end in enough masked places that no pair spans two of them
                codes = batch.rows(sequence.codes, letters).ravel()
            reached = lags[lags < reach(batch, max_lag)]
            if reached.size:
                counts[: reached.size] += sign * _count(codes, letters, reached, declared)
                declared = 0
    return counts


def _count(codes: NDArray[Any], letters: int, lags: Integers, declared: int) -> Counts:
    """Count the pairs of one stretch, in which the code `letters` is a masked place."""
    counts = np.zeros((lags.size, letters, letters), dtype=np.int64)
    if letters > _MOST_LETTERS_IN_PLANES:
        lags_per_call = _WORK_PER_CALL // codes.size + 1
        for rows in slices(lags.size, lags_per_call):
            kernels.pairs_one_by_one(codes, lags[rows], counts[rows], work=declared * lags.size)
    elif letters == 1 or codes.max() == letters:
        _add_from_planes(counts, _planes(codes, letters), lags, declared)
    else:
        planes = _planes(codes, letters - 1)
        _add_from_planes(counts, planes, lags, declared)
        _deduce_last_letter(counts, planes, lags, codes.size)
    return counts


def _planes(codes: NDArray[Any], letters: int) -> NDArray[np.uint64]:
    """Make the planes of the first `letters` letters, each with a spare word of zeros at its end."""
    planes = np.zeros((letters, codes.size // WORD_BITS + 2), dtype=np.uint64)
    for letter, plane in enumerate(planes):
        packed = np.packbits(codes == letter, bitorder="little")
        plane.view(np.uint8)[: packed.size] = packed
    return planes


def _add_from_planes(
    counts: Counts, planes: NDArray[np.uint64], lags: Integers, declared: int
) -> None:
    if in_numpy.suit_transforms(lags, len(planes), in_numpy.LAGS_IN_A_KERNEL):
        in_numpy.add_by_transforms(counts, planes, lags)
        return
    words_per_lag = planes.size * len(planes)
    affordable_lags = 8 * _WORK_PER_CALL // words_per_lag  # vectors take several words a step
    lags_per_call = WORD_BITS * max(1, affordable_lags // WORD_BITS)
    slid = np.empty_like(planes)
    for rows in slices(lags.size, lags_per_call):
        work = declared * in_numpy.work_per_place(len(planes), lags[rows])
        kernels.pairs_in_planes(planes, kernels.Lags.of(lags[rows]), slid, counts[rows], work=work)


def _deduce_last_letter(
    counts: Counts, planes: NDArray[np.uint64], lags: Integers, places: int
) -> None:
    """Given the pairs of all letters but the last, get those with the last by subtraction.

    This needs a stretch with nothing masked. Then, at lag d, each place but the last d starts one
    pair. So row a of the table adds up to the number of a's among those places, and its last entry
    is what the others leave over. The columns follow in the same way. For DNA, that leaves 9 of the
    16 pairs to be counted.
    """
    before = _letters_before(planes, np.concatenate([places - lags, lags, [places]]))
    row_sums = before[: lags.size]  # the last d places start no pair
    column_sums = before[-1] - before[lags.size : -1]  # the first d places end none

    counted = counts[:, :-1, :-1]
    counts[:, :-1, -1] = row_sums - counted.sum(axis=2)
    counts[:, -1, :-1] = column_sums - counted.sum(axis=1)
    counts[:, -1, -1] = places - lags - counts.sum(axis=(1, 2))


def _letters_before(planes: NDArray[np.uint64], places: Integers) -> Counts:
    """Entry (i, a) is how often letter a stands before ``places[i]``."""
    word, bit = np.divmod(places, WORD_BITS)
    up_to_end_of_word = np.bitwise_count(planes).cumsum(axis=1, dtype=np.int64)[:, word]
    rest_of_word = np.bitwise_count(planes[:, word] >> bit.astype(np.uint64))
    return (up_to_end_of_word - rest_of_word).T
