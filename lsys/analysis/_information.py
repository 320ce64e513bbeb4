"""Measures that need no numbers for the letters: mutual information and block entropy."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys._core.bits import Rng
from lsys._core.parts import slices
from lsys.analysis._blocks import block_counts
from lsys.analysis._pairs import count_pairs
from lsys.analysis._pieces import Integers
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

#: A count takes 8 bytes, and working out its entropy takes three more arrays of that size.
_BYTES_PER_COUNT = 32
#: A block entropy is reliable if the blocks that occur were seen this often, on average.
_SIGHTINGS = 10
#: With no more symbols than this, a sequence that is too short for its pairs is a toy, and no slip.
_SMALL_ALPHABET = 32


@dataclass(frozen=True, eq=False)
class MutualInformation:
    """How much one symbol tells about another, by their distance, the *lag*.

    Get one from `mutual_information`. Entry d of each array is for the lag d, from 0, unless lags
    were chosen. In either case, `lag` lists them.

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
    _: KW_ONLY
    # The lags, if they were chosen.
    _lags: Integers | None = None

    @property
    def lag(self) -> NDArray[np.int64]:
        """The distance of each value."""
        return np.arange(self.bits.size) if self._lags is None else self._lags

    def __repr__(self) -> str:
        some = "" if self._lags is None else f"{self.bits.size:,} "
        start = "" if self._lags is None else "from "
        return f"<MutualInformation at {some}lags {start}{self.lag[0]:,} to {self.lag[-1]:,}>"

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


def pair_counts(
    sequence: Symbols, max_lag: int | None = None, *, lags: ArrayLike | None = None
) -> NDArray[np.int64]:
    """Count how often each symbol follows each other one, at each distance up to `max_lag`.

    No pair spans two records, or includes a masked place. The time grows as the length times
    the number of lags. For an alphabet of up to 16 symbols, 64 places are compared at a time, and
    past some hundreds of lags, Fourier transforms give them all at once.

    Parameters
    ----------
    sequence
        A string, a `Word`, an array of whole numbers, or a `Sequence`.
    max_lag
        The greatest distance. It must be less than the length of the longest record.
    lags
        In place of `max_lag`, the distances to take: whole numbers, in rising order. The time goes
        by how many they are, and not by how great.

    Returns
    -------
    numpy.ndarray
        Entry (d, a, b) is how often symbol b stands d places after symbol a. The symbols are
        numbered as in ``as_sequence(sequence).alphabet``. With `lags`, entry (i, a, b) is for
        the distance ``lags[i]``.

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
    return _pairs_within_limit(sequence, _lags_to_take(sequence, max_lag, lags))


def _lags_to_take(sequence: Sequence, max_lag: int | None, lags: ArrayLike | None) -> Integers:
    """Check the two ways to ask for lags, and list them."""
    if (max_lag is None) == (lags is None):
        raise InputError("give either max_lag, or a list of lags")
    if lags is None:
        return np.arange(checked_lag(sequence.bounds, max_lag) + 1)
    chosen = checks.array("lags", lags)
    if chosen.ndim != 1 or not chosen.size or chosen.dtype.kind not in "iu":
        raise InputError(f"lags must be a list of whole numbers, not {checks.shown(lags)}")
    checks.integer("a lag", chosen.min())
    checked_lag(sequence.bounds, chosen.max(), "the greatest lag")
    if not (chosen[:-1] < chosen[1:]).all():
        raise InputError("lags must rise, with none twice; numpy.unique makes them so")
    return chosen.astype(np.int64)


def _pairs_within_limit(sequence: Sequence, lags: Integers) -> NDArray[np.int64]:
    needed = _BYTES_PER_COUNT * lags.size * len(sequence.alphabet) ** 2
    remedy = "lower max_lag, or use fewer symbols"
    checks.within_limit("cells", needed, "this table of pairs", remedy, unit="bytes")
    return count_pairs(sequence, lags)


def has_too_many_symbols(sequence: Sequence) -> bool:
    """Tell whether there are more kinds of pair than pairs, so that most can never be seen."""
    letters = np.count_nonzero(sequence._totals)
    return bool(letters > _SMALL_ALPHABET and letters**2 > sequence._totals.sum())


def warn_of_too_many_symbols(sequence: Sequence) -> None:
    """Say, before any work is done, that a mutual information is going to be meaningless."""
    if has_too_many_symbols(sequence):
        places = int(sequence._totals.sum())
        checks.warn(
            f"{np.count_nonzero(sequence._totals):,} different symbols in {places:,} places are too "
            "many for a mutual information: most pairs are seen once or never, so it is meaningless, "
            f"and a shuffled copy shows as much; merge them into at most {math.isqrt(places // 10):,} "
            "kinds"
        )


def mutual_information(
    sequence: Symbols,
    max_lag: int | None = None,
    *,
    lags: ArrayLike | None = None,
    control: Control = False,
    rng: Rng = None,
) -> MutualInformation:
    """Measure how much a symbol tells about the one at each distance up to `max_lag`.

    The answer is in bits. It is 0 if the two symbols are independent, and it equals the entropy of a
    symbol if one gives the other away. Unlike a correlation, it needs no numbers for the letters, and
    it sees any kind of dependence. A finite sample gives a little more than 0 by chance alone, so
    compare the result with its ``floor``, or with a shuffled copy. If the symbols are so many, and so
    rare, that chance would be all that it shows, a warning says so before the work starts.

    Parameters
    ----------
    sequence
        A string, a `Word`, an array of whole numbers, or a `Sequence`.
    max_lag
        The greatest distance. It must be less than the length of the longest record.
    lags
        In place of `max_lag`, the distances to take: whole numbers, in rising order. The time goes
        by how many they are, and not by how great.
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

    To look far, choose a few lags:

    >>> import lsys
    >>> far = lsys.analysis.mutual_information("0011" * 500, lags=[1, 10, 101, 1000])
    >>> far, far.bits.round(3).tolist()
    (<MutualInformation at 4 lags from 1 to 1,000>, [0.0, 1.0, 0.0, 1.0])

    References
    ----------
    W. Li (1990), "Mutual information functions versus correlation functions", Journal of Statistical
    Physics 60, 823–837.
    """
    sequence = as_sequence(sequence)
    taken = _lags_to_take(sequence, max_lag, lags)
    warn_of_too_many_symbols(sequence)
    chosen = None if lags is None else taken

    def measure(one: Sequence) -> MutualInformation:
        counts = _pairs_within_limit(one, taken)
        refuse_empty_lags(counts.sum(axis=(1, 2)), chosen)
        return replace(MutualInformation.from_counts(counts), _lags=chosen)

    result = measure(sequence)
    return replace(
        result, control=measure(control_copy(sequence, control, rng)) if control else None
    )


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
    LimitError
        If the blocks are too long for a table, and the sequence too long to sort them in the memory
        that ``lsys.limits.cells`` allows.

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
    for length, counts in enumerate(block_counts(sequence, max_length), 1):
        blocks = int(counts.sum())
        if not blocks:
            raise InputError(f"the sequence has no unmasked block of {length}; lower max_length")
        # A table may have 16 million counts, so their terms are added a part at a time.
        parts = (counts[part] for part in slices(counts.size, 2**17))
        bits.append(sum(float(_entropy(part, blocks)) for part in parts))
        reliable.append(bool(blocks >= _SIGHTINGS * np.count_nonzero(counts)))
    shuffled = None
    if control:
        shuffled = block_entropy(control_copy(sequence, control, rng), max_length)
    return BlockEntropy(np.array(bits), np.array(reliable), shuffled)


def _entropy(counts: NDArray[Any], total: int | None = None) -> Any:
    """Return −Σ p log₂ p along the last axis, where p is a count's share of their sum, or of `total`."""
    shares = counts / (total or counts.sum(axis=-1, keepdims=True))
    terms = shares * np.log2(np.where(shares > 0, shares, 1))  # a share of 0 adds nothing
    return 0.0 - terms.sum(axis=-1)  # a bare minus sign would turn 0 into −0
