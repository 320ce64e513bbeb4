"""Counting pairs of letters at many lags: how often does letter b stand d places after letter a?

The plain way visits every place once for each lag. The fast way visits 64 places at a time. It
gives each letter a *plane*: a row of bits, one for each place, that is 1 where the letter stands.
To count the pairs (a, b) at lag d, slide b's plane d places back, and count the 1s that it then
shares with a's plane:

    the sequence               a b b a b
    a's plane                  1 0 0 1 0
    b's plane                  0 1 1 0 1
    b's plane, slid back by 1  1 1 0 1 0
    shared with a's            1 0 0 1 0     so "ab" occurs twice

A *masked* place, whose letter is left out of the count, is 0 in every plane, and so is in no pair. A
plane is stored in *words* of 64 bits: place p is bit p % 64 of word p // 64. Place 0 is drawn on the
left but is the lowest bit, so ``>>`` slides a plane back.

Sliding by a multiple of 64 costs nothing, as it only means starting at a later word. So the lags
1, 65, 129, … can all use one copy of the planes that was slid by 1, and 64 such copies serve all lags.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import ONE, popcount
from lsys._core.jit import Kernel, helper

Array = NDArray[Any]
WORD_BITS = 64
#: Planes are compared in blocks of this many words, which stay in the processor's fastest cache.
_BLOCK = 512


class Lags(NamedTuple):
    """Rising lags, sorted into the groups that can share a slid copy of the planes."""

    lag: Array  # of each row of the counts
    rows: Array  # first the rows whose lag is a multiple of 64, then those with 1 more, and so on
    group_start: Array  # where each of those 64 groups starts in `rows`, and where the last ends

    @classmethod
    def of(cls, lags: Array) -> "Lags":
        shifts = lags % WORD_BITS
        rows = np.argsort(shifts, kind="stable")
        return cls(lags, rows, np.searchsorted(shifts[rows], np.arange(WORD_BITS + 1)))


@Kernel
def pairs_in_planes(planes: Array, lags: Lags, slid: Array, counts: Array) -> None:
    """Add to ``counts[row, a, b]`` the pairs (a, b) at the lag of that row.

    `planes` is indexed by letter and word, and each plane ends in a spare word of zeros. `slid` is
    working space of the same shape.
    """
    letters = planes.shape[0]
    words = planes.shape[1] - 1
    for shift in range(WORD_BITS):
        group = lags.rows[lags.group_start[shift] : lags.group_start[shift + 1]]
        if len(group) == 0:
            continue
        _slide(planes, shift, slid)
        for start in range(0, words, _BLOCK):
            for row in group:
                # The slide took care of `shift` places of the lag. The rest is whole words.
                later_start = start + lags.lag[row] // WORD_BITS
                if later_start >= words:
                    break
                later_stop = min(later_start + _BLOCK, words)
                for a in range(letters):
                    for b in range(letters):
                        later = slid[b, later_start:later_stop]
                        counts[row, a, b] += _shared_bits(planes[a, start:], later)


@helper
def _slide(planes: Array, shift: int, slid: Array) -> None:
    """Copy the planes into `slid`, with each bit `shift` places earlier. `shift` is under 64."""
    down = np.uint64(shift)
    up = np.uint64(WORD_BITS - 1 - shift)
    for letter in range(planes.shape[0]):
        for i in range(planes.shape[1] - 1):
            kept = planes[letter, i] >> down
            # The next word's lowest bits fill the gap at the top. They go up by 64 − shift, in two
            # steps, because a single shift by 64 is undefined.
            borrowed = (planes[letter, i + 1] << ONE) << up
            slid[letter, i] = kept | borrowed


@helper
def _shared_bits(earlier: Array, later: Array) -> Any:
    """Count the bits that are 1 in both arrays of words, as far as `later` goes."""
    total = 0
    for i in range(len(later)):
        total += popcount(earlier[i] & later[i])
    return total


@Kernel
def pairs_one_by_one(codes: Array, lags: Array, counts: Array) -> None:
    """Add to `counts` as `pairs_in_planes` does, but the plain way, from the `codes` themselves.

    A code that is too great to index `counts` is a masked place.
    """
    letters = counts.shape[1]
    for row in range(len(lags)):
        later = codes[lags[row] :]
        table = counts[row]
        for i in range(len(later)):
            a, b = codes[i], later[i]
            if a < letters and b < letters:
                table[a, b] += 1
