"""Counting the blocks of neighbouring symbols, for their entropy.

A block is held as one number, whose digits are its codes. If a table can have an entry for every
such number, the sequence is read just once, a batch at a time. Otherwise the blocks must be sorted.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core import memory
from lsys.analysis._pieces import BATCH, rounded_up
from lsys.analysis._sequence import Sequence

Counts = NDArray[Any]
#: A table with this many counts of blocks is cheap, however short the sequence.
_SMALL_TABLE = 2**16
#: The most entries in any table: one for each block of 12 bases.
_LARGEST_TABLE = 4**12
#: The bytes that sorting the blocks takes for each place.
_BYTES_TO_SORT = 64


def block_counts(sequence: Sequence, max_length: int) -> Iterator[Counts]:
    """Yield, for each length from 1, how often each block occurs. Some counts may be 0."""
    table_size = max(2, len(sequence.alphabet)) ** max_length
    if max_length > 0 and table_size <= min(_LARGEST_TABLE, max(_SMALL_TABLE, len(sequence))):
        return iter(_by_table(sequence, max_length))
    return _by_sorting(sequence, max_length)


def _by_table(sequence: Sequence, max_length: int) -> list[Counts]:
    """Count only the longest block that starts at each place, and deduce the shorter ones.

    Most places start a block of the full length. Near a masked place, or the end of a record, the
    longest is shorter. A block of n symbols is then either the longest at its place, or the start
    of a block of n + 1.
    """
    mask = len(sequence.alphabet)
    count_type = np.uint32 if len(sequence) < 2**32 else np.uint64
    tables = [np.zeros(mask**length, dtype=count_type) for length in range(max_length + 1)]
    spare = max_length - 1  # the places after a part, into which its last blocks reach
    size = BATCH - 2 * max_length
    parts = sequence._records.cut(size, spare)
    # Each row ends in enough masked places that no block reaches into the next.
    for batch in parts.batches(rounded_up(parts.length + max_length)):
        rows = batch.rows(sequence.codes, mask)
        is_masked = rows == mask
        digits = np.where(is_masked, 0, rows).astype(np.uint32)
        blocks = _joined(digits.ravel(), max_length, mask)
        # The longest unmasked block at each place, or none where the next part will count it.
        lengths = _unmasked_runs(is_masked.ravel(), max_length)
        lengths.reshape(rows.shape)[:, size:] = 0
        lengths = lengths[: blocks.size]

        is_full = lengths == max_length
        np.add.at(tables[max_length], blocks[is_full], count_type(1))
        is_short = ~is_full & (lengths > 0)
        blocks, lengths = blocks[is_short], lengths[is_short]
        for length in np.unique(lengths).tolist():
            starts = blocks[lengths == length] // mask ** (max_length - length)
            np.add.at(tables[length], starts, count_type(1))

    for length in range(max_length - 1, 0, -1):
        for last_symbol in range(mask):
            tables[length] += tables[length + 1][last_symbol::mask]
    return tables[1:]


def _joined(digits: NDArray[np.uint32], length: int, base: int) -> NDArray[np.uint32]:
    """Return the number that the next `length` digits spell, from each place that has so many."""
    if length == 1:
        return digits
    half = _joined(digits, length // 2, base)
    numbers = half[: -(length // 2)] * np.uint32(base ** (length // 2)) + half[length // 2 :]
    if length % 2:
        numbers = numbers[:-1] * np.uint32(base) + digits[length - 1 :]
    return numbers


def _unmasked_runs(is_masked: NDArray[np.bool_], most: int) -> NDArray[np.uint8]:
    """Count the unmasked places in a row from each place on, up to `most`."""
    runs = np.zeros(is_masked.size, dtype=np.uint8)
    unmasked = ~is_masked
    goes_on = unmasked.copy()
    for ahead in range(1, most + 1):
        runs += goes_on
        goes_on[:-ahead] &= unmasked[ahead:]
    return runs


def _by_sorting(sequence: Sequence, max_length: int) -> Iterator[Counts]:
    """Lengthen all the blocks a symbol at a time: multiply by the base, and add the next codes."""
    remedy = "lower max_length, or select a part"
    memory.check("cells", _BYTES_TO_SORT * len(sequence), "sorting these blocks", remedy)
    mask = len(sequence.alphabet)
    base = mask + 1
    # With a masked place between records, a block that spans two is left out like any masked one.
    codes = np.insert(sequence.codes, list(sequence.bounds[1:-1]), mask)

    # Begin with the empty blocks: one before each place, and one after the last.
    blocks = np.zeros(codes.size + 1, dtype=np.int64)
    unmasked = np.ones(codes.size + 1, dtype=bool)
    table_size = 1  # every block's number is less than this
    for length in range(1, max_length + 1):
        blocks, unmasked = blocks[:-1], unmasked[:-1]  # the last block has no next symbol
        next_codes = codes[length - 1 :]
        blocks *= base
        blocks += next_codes
        table_size *= base
        unmasked &= next_codes != mask
        if table_size > max(_SMALL_TABLE, codes.size):
            # Most numbers are unused. Number the blocks that occur 0, 1, 2, …, and go on from those.
            different, blocks = np.unique(blocks, return_inverse=True)
            table_size = different.size
        yield np.bincount(blocks if unmasked.all() else blocks[unmasked])
