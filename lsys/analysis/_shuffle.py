"""The shuffles behind `Sequence.shuffled`, each of which keeps something and destroys the rest.

All of them work in place on `codes`, the records end to end. `bounds` says where each record starts
and where the last one ends, and `mask` is the code of a masked place.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from lsys._core import bits, checks
from lsys._core.parts import slices
from lsys.analysis._pieces import BATCH, Pieces, count_letters, unmasked_in
from lsys.analysis._shuffle_kernels import Dice, Roads, shuffle_keeping_pairs
from lsys.errors import InputError

Array = NDArray[Any]
Keep = Literal["letters", "pairs", "codons"]
Within = Literal["records", "sequence"] | None
KEEPS = ("letters", "pairs", "codons")

#: Records count as alike only if each has this many symbols, so that a difference could show,
_ENOUGH_SYMBOLS = 100
#: and if the test of their shares gives a p-value above this.
_SIGNIFICANCE = 0.05
#: The simple operations that the shuffle of pairs takes for each place.
_WORK_PER_PLACE = 20


def shuffle(
    codes: Array, bounds: Array, mask: int, keep: Keep, within: Within, rng: bits.Rng
) -> None:
    """Check the options of `Sequence.shuffled`, and do the shuffle that they ask for."""
    checks.choice("keep", keep, KEEPS)
    checks.choice("within", within, ("records", "sequence", None))
    if within == "sequence" and keep != "letters":
        raise InputError(
            f"only single letters can be mixed across records; keep={keep!r} needs "
            "within='records', or no within"
        )
    generator = bits.generator(rng)
    if keep == "pairs":
        _shuffle_pairs(codes, bounds, mask, generator)
    elif keep == "codons":
        _shuffle_codons(codes, bounds, mask, generator)
    elif within == "sequence" or (within is None and _records_are_alike(codes, bounds, mask)):
        as_one_record = np.array([0, codes.size])
        _shuffle_letters(codes, as_one_record, mask, generator)
    else:
        _shuffle_letters(codes, bounds, mask, generator)


def _records_are_alike(codes: Array, bounds: Array, mask: int) -> bool:
    """Tell whether the records are long enough to compare, and have the same shares of letters."""
    if len(bounds) == 2:
        return True
    if unmasked_in(codes, mask, Pieces.whole(bounds)).min() < _ENOUGH_SYMBOLS:
        return False
    return homogeneity(codes, bounds, mask) > _SIGNIFICANCE


def homogeneity(codes: Array, bounds: Array, mask: int) -> float:
    """Return the p-value of Pearson's χ² test that all records have the same shares of letters.

    The table of counts is made a few records at a time, as it may be too large to hold.
    """
    from scipy.special import chdtrc

    totals = count_letters(codes, mask)
    occurring = np.flatnonzero(totals)
    if occurring.size < 2:
        return 1.0
    shares = totals[occurring] / totals.sum()
    chi_square = 0.0
    for observed in _tables_of_letters(codes, bounds, mask):
        expected = np.outer(observed.sum(axis=1), shares)
        chi_square += ((observed[:, occurring] - expected) ** 2 / expected).sum()
    records = len(bounds) - 1
    freedom = (records - 1) * (occurring.size - 1)
    return float(chdtrc(freedom, chi_square))


def _tables_of_letters(codes: Array, bounds: Array, mask: int) -> Iterator[Array]:
    """Yield tables with a row for each of some records, and a count for each letter."""
    records = Pieces.whole(bounds)
    is_long = records.length > BATCH
    for start, stop in zip(records.start[is_long], records.stop[is_long], strict=True):
        yield count_letters(codes[start:stop], mask)[None, :]
    for batch in records.only(~is_long).batches(quietly=True):
        rows = batch.rows(codes, mask)
        cells = rows + (mask + 1) * np.arange(len(rows))[:, None]  # each row has its own counts
        counts = np.bincount(cells.ravel(), minlength=(mask + 1) * len(rows))
        yield counts.reshape(len(rows), -1)[:, :mask]


def _shuffle_letters(codes: Array, bounds: Array, mask: int, rng: np.random.Generator) -> None:
    """Permute the unmasked symbols of each record.

    To need no second copy of a genome, the symbols are moved to the front of `codes`, shuffled
    there, and moved back. Meanwhile the masked places are remembered in a bit each.
    """
    symbols = unmasked_in(codes, mask, Pieces.whole(bounds))
    parts = list(slices(codes.size)) if symbols.sum() < codes.size else []
    remembered = [np.packbits(codes[part] != mask) for part in parts]
    end = 0
    for part in parts:
        kept = codes[part][codes[part] != mask]
        codes[end : end + kept.size] = kept
        end += kept.size

    for start, stop in pairwise([0, *np.cumsum(symbols).tolist()]):
        rng.shuffle(codes[start:stop])

    for part, packed in zip(reversed(parts), reversed(remembered), strict=True):
        unmasked = np.unpackbits(packed, count=part.stop - part.start).view(np.bool_)
        kept = codes[end - np.count_nonzero(unmasked) : end].copy()
        codes[part] = mask
        codes[part][unmasked] = kept
        end -= kept.size


def _shuffle_codons(codes: Array, bounds: Array, mask: int, rng: np.random.Generator) -> None:
    """Permute the whole, unmasked triplets of each record."""
    for start, stop in pairwise(bounds.tolist()):
        leftover = (stop - start) % 3
        triplets = codes[start : stop - leftover].reshape(-1, 3)  # a view, with a row for each
        movable = np.flatnonzero(triplets.max(axis=1) < mask)
        triplets[movable] = triplets[rng.permutation(movable)]


def _shuffle_pairs(codes: Array, bounds: Array, mask: int, rng: np.random.Generator) -> None:
    """Shuffle each unmasked stretch so that it keeps its pairs of neighbours."""
    starts, stops = _unmasked_stretches(codes < mask, bounds)
    longest = (stops - starts).max(initial=0)
    roads = Roads(
        exits=np.zeros(longest, dtype=codes.dtype),
        towns=np.zeros(mask, dtype=np.int64),
        first=np.zeros(mask, dtype=np.int64),
        degree=np.zeros(mask, dtype=np.int64),
        last_exit=np.zeros(mask, dtype=np.int64),
        is_loose=np.zeros(mask, dtype=np.bool_),
    )
    dice = Dice(bits.key_from(rng), thrown=np.zeros(1, dtype=np.int64))
    shuffle_keeping_pairs(codes, starts, stops, roads, dice, work=_WORK_PER_PLACE * codes.size)


def _unmasked_stretches(unmasked: NDArray[np.bool_], bounds: Array) -> tuple[Array, Array]:
    """Return the starts and stops of the runs of unmasked places, cut at the ends of records."""
    # Entry i says whether the places i − 1 and i are a pair of neighbours.
    joined = np.zeros(unmasked.size + 1, dtype=np.bool_)
    joined[1:-1] = unmasked[:-1] & unmasked[1:]
    joined[bounds] = False
    starts = np.flatnonzero(unmasked & ~joined[:-1])
    stops = np.flatnonzero(unmasked & ~joined[1:]) + 1
    return starts, stops
