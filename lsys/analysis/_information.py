"""Measures that need no numbers for the letters: mutual information and block entropy."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys._core.bits import Rng
from lsys.analysis._pairs import add_pairs
from lsys.analysis._sequence import (
    Control,
    Sequence,
    Symbols,
    as_sequence,
    checked_lag,
    control_copy,
    refuse_empty_lags,
)
from lsys.errors import InputError

_WORK_PER_CALL = 2**28  # between calls of a kernel, Python can answer Ctrl-C
#: A count takes 8 bytes, and working out its entropy takes three more arrays of that size.
_BYTES_PER_COUNT = 32
#: A block entropy is reliable if the blocks that occur were seen this often, on average.
_SIGHTINGS = 10
#: A table with this many counts of blocks is cheap, however short the sequence.
_SMALL_TABLE = 2**22


@dataclass(frozen=True, eq=False)
class MutualInformation:
    """How much one symbol tells about another, by their distance, the *lag*.

    Get one from `mutual_information`. Entry d of each array is for the lag d, from 0.

    Attributes
    ----------
    bits
        Σ P(a, b) log₂ [P(a, b) / P(a) P(b)], from the counted pairs. At lag 0 it is the entropy.
    floor
        What independent symbols would give on average, as counts fluctuate: (A − 1)² / (2 N ln 2)
        for A letters and N pairs. It is not subtracted.
    pairs
        The number N of pairs.
    control
        The same for a shuffled copy, if one was asked for.

    Examples
    --------
    >>> import lsys
    >>> found = lsys.analysis.mutual_information("0011" * 500, 2)
    >>> found
    <MutualInformation at lags 0 to 2>
    >>> found.pairs.tolist()
    [2000, 1999, 1998]
    """

    bits: NDArray[np.float64]
    floor: NDArray[np.float64]
    pairs: NDArray[np.int64]
    control: "MutualInformation | None" = None

    def __repr__(self) -> str:
        return f"<MutualInformation at lags 0 to {self.bits.size - 1:,}>"

    @classmethod
    def from_counts(cls, counts: ArrayLike) -> "MutualInformation":
        """Compute the mutual information from pairs that have been counted already.

        Tables for the same alphabet can be added first, to pool several sequences.

        Parameters
        ----------
        counts
            Whole numbers, by lag, first letter and second letter, such as `pair_counts` gives.

        Returns
        -------
        MutualInformation
            One value for each lag of the table. It has no control.

        Raises
        ------
        InputError
            If `counts` is no such table, or has no pairs at some lag.

        Examples
        --------
        In the first table, one letter gives the other away. In the second it tells nothing:

        >>> import lsys
        >>> counts = [[[50, 0], [0, 50]], [[25, 25], [25, 25]]]
        >>> lsys.analysis.MutualInformation.from_counts(counts).bits.tolist()
        [1.0, 0.0]
        """
        table = np.asarray(counts)
        if table.ndim != 3 or table.dtype.kind not in "iu" or not table.size or table.min() < 0:
            raise InputError("counts must be whole numbers, by lag, first letter and second letter")
        pairs = table.sum(axis=(1, 2))
        refuse_empty_lags(pairs)
        first = table.sum(axis=2)  # how often each letter comes first in a pair
        second = table.sum(axis=1)
        both = table.reshape(len(table), -1)

        # What two letters share is counted twice in their own entropies, and once in the pair's.
        bits = _entropy(first) + _entropy(second) - _entropy(both)
        bits = np.maximum(0, bits)  # rounding may have made it negative

        # For independent letters, 2 N ln 2 times the bits follows the χ² law, whose mean is its
        # number of degrees of freedom.
        freedom = (np.count_nonzero(first, axis=1) - 1) * (np.count_nonzero(second, axis=1) - 1)
        floor = freedom / (2 * pairs * math.log(2))
        return cls(bits, floor, pairs)


@dataclass(frozen=True, eq=False)
class BlockEntropy:
    """The entropy of blocks of neighbouring symbols, by their length.

    Get one from `block_entropy`. Entry n of each array is for blocks of n symbols, from 0.

    Attributes
    ----------
    bits
        The entropy of the counted blocks. Its differences tend to the entropy per symbol.
    reliable
        Whether the blocks were seen ten times each on average. Past that, the entropy is too low.
    control
        The same for a shuffled copy, if one was asked for.

    Examples
    --------
    Forty symbols are too few to count four different blocks ten times each:

    >>> import lsys
    >>> lsys.analysis.block_entropy("0011" * 10, 2).reliable.tolist()
    [True, True, False]
    """

    bits: NDArray[np.float64]
    reliable: NDArray[np.bool_]
    control: "BlockEntropy | None" = None

    def __repr__(self) -> str:
        return f"<BlockEntropy of lengths 0 to {self.bits.size - 1}>"


def pair_counts(sequence: Symbols, max_lag: int) -> NDArray[np.int64]:
    """Count how often each symbol follows each other one, at each distance up to `max_lag`.

    No pair spans two records, or includes a masked place. The time grows as the length times
    `max_lag`. For an alphabet of up to 16 symbols, 64 places are compared at a time.

    Parameters
    ----------
    sequence
        A string, a `Word`, an array of whole numbers, or a `Sequence`.
    max_lag
        The greatest distance. It must be less than the length of the longest record.

    Returns
    -------
    numpy.ndarray
        Entry (d, a, b) is how often symbol b stands d places after symbol a. The symbols are
        numbered as in ``as_sequence(sequence).alphabet``.

    Raises
    ------
    InputError
        If no record is long enough for `max_lag`.
    LimitError
        If the table, and the work on it, would take more than ``lsys.limits.cells`` bytes.

    Examples
    --------
    The neighbours in ``aab`` are one ``aa`` and one ``ab``:

    >>> import lsys
    >>> lsys.analysis.pair_counts("aab", 1)[1]
    array([[1, 1],
           [0, 0]])
    """
    sequence = as_sequence(sequence)
    lags = checked_lag(sequence, max_lag) + 1
    letters = len(sequence.alphabet)
    checks.within_limit(
        "cells",
        _BYTES_PER_COUNT * lags * letters**2,
        "this table of pairs",
        "lower max_lag, or use fewer symbols",
        unit="bytes",
    )
    counts = np.zeros((lags, letters, letters), dtype=np.int64)
    for codes in sequence.records():
        add_pairs(counts, codes, _WORK_PER_CALL)
    return counts


def mutual_information(
    sequence: Symbols, max_lag: int, *, control: Control = False, rng: Rng = None
) -> MutualInformation:
    """Measure how much a symbol tells about the one at each distance up to `max_lag`.

    The answer is in bits. It is 0 if the two symbols are independent, and it equals the entropy of a
    symbol if one gives the other away. Unlike a correlation, it needs no numbers for the letters, and
    it sees any kind of dependence. A finite sample gives a little more than 0 by chance alone, so
    compare the result with its ``floor``, or with a shuffled copy.

    Parameters
    ----------
    sequence
        A string, a `Word`, an array of whole numbers, or a `Sequence`.
    max_lag
        The greatest distance. It must be less than the length of the longest record.
    control
        Whether to measure a shuffled copy too, which shows what chance alone would give. In place
        of True, say what the shuffle is to keep: ``"letters"``, which is the same, ``"pairs"`` or
        ``"codons"``; see `Sequence.shuffled`.
    rng
        The seed of that shuffle, or a NumPy generator.

    Returns
    -------
    MutualInformation
        The bits at each lag from 0 to `max_lag`, and the floor that chance would give.

    Raises
    ------
    InputError
        If at some lag there is no pair of unmasked symbols.
    LimitError
        If the table of pairs would take more than ``lsys.limits.cells`` bytes.

    Examples
    --------
    In 00110011…, a symbol tells nothing about the next, and everything about the one after that:

    >>> import lsys
    >>> lsys.analysis.mutual_information("0011" * 500, 2).bits.round(3).tolist()
    [1.0, 0.0, 1.0]

    References
    ----------
    W. Li (1990), "Mutual information functions versus correlation functions", Journal of Statistical
    Physics 60, 823–837.
    """
    sequence = as_sequence(sequence)
    result = MutualInformation.from_counts(pair_counts(sequence, max_lag))
    shuffled = None
    if control:
        shuffled = mutual_information(control_copy(sequence, control, rng), max_lag)
    return replace(result, control=shuffled)


def block_entropy(
    sequence: Symbols, max_length: int, *, control: Control = False, rng: Rng = None
) -> BlockEntropy:
    """Measure how varied the blocks of each length are, up to `max_length`.

    A block is a run of neighbouring symbols. If the different blocks of one length have the shares
    p, their entropy is −Σ p log₂ p bits. For a fair coin it grows by one bit with each symbol, and
    for a periodic sequence it stops growing. Blocks overlap. Those that would touch a masked place,
    or span two records, are left out.

    Parameters
    ----------
    sequence
        A string, a `Word`, an array of whole numbers, or a `Sequence`.
    max_length
        The length of the longest blocks; at most 1000.
    control
        Whether to measure a shuffled copy too, which shows what chance alone would give. In place
        of True, say what the shuffle is to keep: ``"letters"``, which is the same, ``"pairs"`` or
        ``"codons"``; see `Sequence.shuffled`.
    rng
        The seed of that shuffle, or a NumPy generator.

    Returns
    -------
    BlockEntropy
        The bits for each length from 0 to `max_length`, and whether the sample sufficed for them.

    Raises
    ------
    InputError
        If the sequence has no unmasked block of `max_length` symbols.

    Examples
    --------
    00110011… has two blocks of one symbol, and four of any greater length:

    >>> import lsys
    >>> lsys.analysis.block_entropy("0011" * 500, 3).bits.round(3).tolist()
    [0.0, 1.0, 2.0, 2.0]

    References
    ----------
    C. E. Shannon (1948), "A mathematical theory of communication", Bell System Technical Journal 27,
    379–423.
    """
    sequence = as_sequence(sequence)
    max_length = checks.integer("max_length", max_length, 0, 1000)
    bits, reliable = [0.0], [True]  # there is just one block of length 0
    for counts in _block_counts(sequence, max_length):
        bits.append(float(_entropy(counts)))
        reliable.append(bool(counts.sum() >= _SIGHTINGS * counts.size))
    shuffled = None
    if control:
        shuffled = block_entropy(control_copy(sequence, control, rng), max_length)
    return BlockEntropy(np.array(bits), np.array(reliable), shuffled)


def _block_counts(sequence: Sequence, max_length: int) -> Iterator[NDArray[np.int64]]:
    """Yield, for each length from 1, how often each block occurs that occurs at all.

    The block that starts at each place is held as one number, whose digits are its codes. To make
    every block one symbol longer, multiply these numbers by the base, and add the next codes.
    """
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
        if not unmasked.any():
            raise InputError(f"the sequence has no unmasked block of {length}; lower max_length")
        if table_size > max(_SMALL_TABLE, codes.size):
            # Most numbers are unused. Number the blocks that occur 0, 1, 2, …, and go on from those.
            different, blocks = np.unique(blocks, return_inverse=True)
            table_size = different.size
        counts = np.bincount(blocks if unmasked.all() else blocks[unmasked])
        counts = counts[counts > 0]
        yield counts


def _entropy(counts: NDArray[Any]) -> Any:
    """Return −Σ p log₂ p, where the p are the shares of the counts along the last axis."""
    shares = counts / counts.sum(axis=-1, keepdims=True)
    terms = shares * np.log2(np.where(shares > 0, shares, 1))  # a share of 0 adds nothing
    return 0.0 - terms.sum(axis=-1)  # a bare minus sign would turn 0 into −0
