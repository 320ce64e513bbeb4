"""The steps of an elementary automaton, on 64 cells at once.

**Packed rows.** A row is an array of 64-bit words, and cell i is bit i % 64 of word 1 + i // 64. The
first and the last word are *guards*, which hold no cells, so that every other word has two neighbours.
Shifting a word by one bit puts each cell's left or right neighbour in that cell's place. The
leftmost cell is the lowest bit, so ``<<`` moves cells to the right, and ``>>`` to the left.

**Rules as polynomials.** A table cannot be looked up for 64 cells at once. But every rule can be
written as a polynomial mod 2 in the left, centre and right cells, l, c and r::

    rule 90:  l + r
    rule 30:  l + c + r + c·r

Mod 2, a sum is XOR and a product is AND, and these work on all the bits of a word together. There are
eight possible terms, 1, r, c, c·r, l, l·r, l·c and l·c·r. The array `terms` has a word for each, in
that order: all ones if the rule has the term, and all zeros if not. So one formula serves every rule.

**The stand-ins** hold a whole row in one of Python's integers, which may have any number of bits.
Cell i is bit i, and the same shifts and the same polynomial then update all the cells at once.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import ONE, popcount
from lsys._core.jit import Kernel, helper

Words = NDArray[np.uint64]
TOP_BIT = np.uint64(63)
ALL_ONES = np.uint64(2**64 - 1)


@Kernel
def run_ring(
    rows: Words, terms: Words, width: int, first: int, last: int, sums: NDArray[np.int64]
) -> None:
    """Take a ring of `width` cells from time `first` to time `last`.

    Parameters
    ----------
    rows
        Packed rows, with time t in ``rows[t % len(rows)]``. So there may be one for each time, or
        two that take turns.
    terms
        The rule, as eight words.
    sums
        ``sums[t]`` gets the number of ones at time t.
    """
    # The places of the last cell, and of the one that would follow it.
    end_word, end_bit = 1 + (width - 1) // 64, np.uint64((width - 1) % 64)
    past_word, past_bit = 1 + width // 64, np.uint64(width % 64)
    in_ring = ALL_ONES >> (TOP_BIT - end_bit)  # the bits of the end word that are cells

    for t in range(first, last):
        old, new = rows[t % len(rows)], rows[(t + 1) % len(rows)]

        # Close the ring: copy each end cell to just past the other end.
        first_cell = old[1] & ONE
        last_cell = old[end_word] >> end_bit
        old[0] = last_cell << TOP_BIT
        old[end_word + 1] = 0  # this guard may hold the copy from two steps ago
        old[past_word] |= first_cell << past_bit

        ones = _step(old, new, terms)

        # The step has also updated the spare bits of the end word. Take them out again.
        sums[t + 1] = ones - popcount(new[end_word] & ~in_ring)
        new[end_word] &= in_ring


@run_ring.stand_in
def _run_ring_on_an_integer(
    rows: Words, terms: Words, width: int, first: int, last: int, sums: NDArray[np.int64]
) -> None:
    has_term = (terms != 0).tolist()
    all_cells = (1 << width) - 1
    row = _load(rows, first)
    for t in range(first + 1, last + 1):
        # The cell that a shift pushes off one end comes in at the other.
        first_cell, last_cell = row & 1, row >> (width - 1)
        left = (row << 1) | last_cell
        right = (row >> 1) | (first_cell << (width - 1))
        row = _polynomial(has_term, left, row, right) & all_cells
        sums[t] = row.bit_count()
        if t > last - len(rows):  # an earlier row would only be overwritten
            _store(row, rows, t)


@Kernel
def run_line(
    rows: Words, terms: Words, low: int, high: int, first: int, last: int, sums: NDArray[np.int64]
) -> None:
    """Take a pattern on an endless line from time `first` to time `last`.

    Far from the pattern all cells are alike, in a state called the *background*. It starts as 0, but
    a rule may change it. So a bit here says whether a cell differs from the background, and then the
    far cells are 0 for ever, and need no work.

    Parameters
    ----------
    rows
        As for `run_ring`, and wide enough for the pattern to grow by a cell on each side at each step.
    terms
        Of shape (3, 8): the rule that the differences obey, for each `_phase` of the background.
    low
        The first cell of the pattern at time 0.
    high
        Its last cell.
    sums
        ``sums[t]`` gets the number of cells that differ from the background at time t.
    """
    for t in range(first, last):
        old, new = rows[t % len(rows)], rows[(t + 1) % len(rows)]
        # Update only the words that the pattern can have reached, between two more as guards.
        low_word = 1 + (low - (t + 1)) // 64
        high_word = 1 + (high + (t + 1)) // 64
        start, stop = low_word - 1, high_word + 2
        sums[t + 1] = _step(old[start:stop], new[start:stop], terms[_phase(t)])


@run_line.stand_in
def _run_line_on_an_integer(
    rows: Words, terms: Words, low: int, high: int, first: int, last: int, sums: NDArray[np.int64]
) -> None:
    """The integer holds only what the pattern can have reached: at time t, from cell low − t on."""
    has_term = (terms != 0).tolist()
    row = _load(rows, first) >> (low - first)
    for t in range(first + 1, last + 1):
        # The new row starts one cell further left, so bit i of the old one is its right neighbour.
        left, center, right = row << 2, row << 1, row
        row = _polynomial(has_term[_phase(t - 1)], left, center, right)
        sums[t] = row.bit_count()
        if t > last - len(rows):  # an earlier row would only be overwritten
            _store(row << (low - t), rows, t)


def _load(rows: Words, t: int) -> int:
    """Return the row of time t as one integer."""
    words = rows[t % len(rows), 1:-1]
    return int.from_bytes(words.astype("<u8").tobytes(), "little")


def _store(row: int, rows: Words, t: int) -> None:
    """Make an integer the row of time t."""
    words = rows[t % len(rows), 1:-1]
    words[:] = np.frombuffer(row.to_bytes(words.nbytes, "little"), dtype="<u8")


def _polynomial(has_term: list[bool], left: int, center: int, right: int) -> int:
    """Add up the terms that a rule has, for all the bits of these integers."""
    has_1, has_r, has_c, has_cr, has_l, has_lr, has_lc, has_lcr = has_term
    total = -1 if has_1 else 0  # every bit of −1 is a one
    if has_r:
        total ^= right
    if has_c:
        total ^= center
    if has_cr:
        total ^= center & right
    if has_l:
        total ^= left
    if has_lr:
        total ^= left & right
    if has_lc:
        total ^= left & center
    if has_lcr:
        total ^= left & center & right
    return total


@helper
def _phase(t: int) -> int:
    """Return 0 at time 0, 1 at odd times, and 2 at later even times.

    The background has only two states to choose from, so from time 1 on it repeats every two steps.
    """
    if t == 0:
        return 0
    return 1 if t % 2 == 1 else 2


@helper
def _step(old: Words, new: Words, terms: Words) -> Any:
    """Update all words but the first and the last. Return the number of ones in them."""
    has_1, has_r, has_c, has_cr = terms[0], terms[1], terms[2], terms[3]
    has_l, has_lr, has_lc, has_lcr = terms[4], terms[5], terms[6], terms[7]
    ones = 0
    for i in range(len(old) - 2):
        # The bit that a shift leaves empty comes from the word next door.
        center = old[i + 1]
        left = (center << ONE) | (old[i] >> TOP_BIT)
        right = (center >> ONE) | (old[i + 2] << TOP_BIT)

        # The polynomial, as (the terms without l) + l·(the others), and each of those likewise in c.
        without_left = has_1 ^ (has_r & right) ^ (center & (has_c ^ (has_cr & right)))
        with_left = has_l ^ (has_lr & right) ^ (center & (has_lc ^ (has_lcr & right)))
        word = without_left ^ (left & with_left)

        new[i + 1] = word
        ones += popcount(word)
    return ones
