"""The loops of one step that go symbol by symbol: choose a successor, write it, carry parameters.

Each is followed by its stand-in, which does the same in NumPy until numba is worth loading.

In a plant, a step often rewrites a few buds and merely copies all else. The stand-ins then work out
places for those few alone, and move the rest through a mask, which NumPy does a whole run at a time.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import ONE, random_bits
from lsys._core.jit import Kernel
from lsys._core.parts import slices
from lsys._core.runs import runs

Array = NDArray[Any]
#: The symbols that fit into one 64-bit number, and so are written by one instruction.
PREFIX = 8
#: The symbols that a stand-in reads at a time, and the most that it writes at a time, unless one
#: successor is longer. They bound its temporary arrays.
_READ_AT_A_TIME = 2**14
_WRITTEN_AT_A_TIME = 2**20
#: If at most this share of the symbols is rewritten, the others are moved through a mask.
_FEW = 1 / 8


class Options(NamedTuple):
    """The successors that a symbol may choose from. `_choices` has an example."""

    #: For each label, the number of its first successor, and that of its last.
    first: Array
    last: Array
    #: For each successor, the least draw that goes past it to the next.
    thresholds: Array


class Spellings(NamedTuple):
    """The symbols of each successor."""

    #: How many there are.
    lengths: Array
    #: The first `PREFIX` of them in one number, with the very first in the lowest byte.
    prefixes: Array
    #: Where they begin in `text`, which holds all the successors end to end.
    starts: Array
    text: Array
    #: How many of the first successors are copies. Copy n is just the symbol with the code n.
    copies: int


def draws_of(key: Any, part: slice) -> Array:
    """Return the draw of each symbol in a part of the word."""
    return random_bits(key, np.arange(part.start, part.stop, dtype=np.uint64)) >> ONE


@Kernel
def choose(labels: Array, options: Options, lengths: Array, key: Any, numbers: Array) -> Any:
    """Choose each symbol's successor, and return the sum of their `lengths`.

    `labels` has an entry for each symbol, and `numbers` gets one; they may be the same array.
    Comparisons are added up and not branched on, as no processor can predict a random branch.
    """
    thresholds = options.thresholds
    total = np.uint64(0)
    for i in range(len(labels)):
        first, last = options.first[labels[i]], options.last[labels[i]]
        number = first
        if last > first:
            draw = random_bits(key, i) >> ONE
            # Most choices are between two, so the first threshold stands outside the loop.
            number += np.uint64(draw >= thresholds[first])
            further = first + ONE
            while further < last:
                number += np.uint64(draw >= thresholds[further])
                further += ONE
        numbers[i] = number
        total += lengths[number]
    return total


@choose.stand_in
def _choose_in_numpy(
    labels: Array, options: Options, lengths: Array, key: Any, numbers: Array
) -> int:
    """In each round, every symbol whose draw has reached its next threshold moves on by one."""
    first, last = options.first.astype(np.intp), options.last.astype(np.intp)
    rounds = int((last - first).max())
    total = 0
    for part in slices(len(labels), _READ_AT_A_TIME):
        own_labels = labels[part].astype(np.intp)
        chosen = first[own_labels]
        if rounds:
            draws, final = draws_of(key, part), last[own_labels]
            for _ in range(rounds):
                chosen += (chosen < final) & (draws >= options.thresholds[chosen])
        numbers[part] = chosen
        uses = np.bincount(chosen, minlength=len(lengths))
        total += int(uses.astype(np.uint64) @ lengths)
    return total


@Kernel
def write(numbers: Array, spellings: Spellings, out: Array) -> None:
    """Write the successors with these `numbers` into `out`, end to end.

    Most successors are short, and a loop of unforeseeable length is slow. So a whole prefix is
    always written, which the compiler does in one instruction. What of it lies past the successor's
    end is overwritten by the next one, and `out` has `PREFIX` bytes to spare for the last.
    """
    lengths, prefixes, starts, text, _ = spellings
    position = np.uint64(0)
    for i in range(len(numbers)):
        number = numbers[i]
        prefix, length = prefixes[number], lengths[number]
        for k in range(PREFIX):
            byte = (prefix >> np.uint64(8 * k)) & np.uint64(0xFF)
            out[position + np.uint64(k)] = byte
        if length > PREFIX:
            for k in range(PREFIX, np.int64(length)):
                out[position + np.uint64(k)] = text[starts[number] + np.uint64(k)]
        position += length


@write.stand_in
def _write_in_numpy(numbers: Array, spellings: Spellings, out: Array) -> None:
    """Work out where in `text` each new symbol is, and fetch them all."""
    all_lengths, starts = spellings.lengths.astype(np.intp), spellings.starts.astype(np.intp)
    longest = int(all_lengths.max(initial=1))
    at_a_time = min(_READ_AT_A_TIME, 1 + _WRITTEN_AT_A_TIME // longest)
    rest = out  # what no part has filled yet
    for part in slices(len(numbers), at_a_time):
        chosen = numbers[part]
        is_copy = chosen < spellings.copies
        if _few_are_rewritten(is_copy):
            rewritten = chosen[~is_copy].astype(np.intp)
            lengths = all_lengths[rewritten]
            from_copy = _comes_from_a_copy(is_copy, lengths)
            written = rest[: from_copy.size]
            written[from_copy] = chosen[is_copy]
            written[~from_copy] = spellings.text[runs(starts[rewritten], lengths)]
        else:
            chosen = chosen.astype(np.intp)
            places = runs(starts[chosen], all_lengths[chosen])
            written = rest[: places.size]
            written[:] = spellings.text[places]
        rest = rest[written.size :]


def _few_are_rewritten(is_copy: Array) -> bool:
    return bool(is_copy.size - np.count_nonzero(is_copy) <= _FEW * is_copy.size)


def _comes_from_a_copy(is_copy: Array, lengths: Array) -> Array:
    """Tell which symbols of the new word are copies. `lengths` are those of the other successors."""
    (rewritten,) = (~is_copy).nonzero()
    growth = lengths - 1
    new_starts = rewritten + (growth.cumsum() - growth)  # moved by the growth of all before them
    from_copy = np.ones(is_copy.size + growth.sum(), dtype=bool)
    from_copy[runs(new_starts, lengths)] = False
    return from_copy


@Kernel
def carry_over(
    numbers: Array, copies: int, lengths: Array, old: Array, new: Array, starts: Array
) -> Any:
    """Give the symbols that were merely copied their old parameters.

    `numbers` has the successor of each symbol, and those below `copies` are copies. `old` and `new`
    have a row of parameters for each symbol, before and after the step. `starts` gets the row of
    `new` at which each successor begins. Returns the row after the last.
    """
    position = np.uint64(0)
    for i in range(len(numbers)):
        starts[i] = position
        if numbers[i] < copies:
            for column in range(old.shape[1]):
                new[position, column] = old[i, column]
        position += lengths[numbers[i]]
    return position


@carry_over.stand_in
def _carry_over_in_numpy(
    numbers: Array, copies: int, lengths: Array, old: Array, new: Array, starts: Array
) -> int:
    """Its caller has already cut the word into parts."""
    is_copy = numbers < copies
    own_lengths = np.ones(len(numbers), dtype=np.intp)
    (rewritten,) = (~is_copy).nonzero()
    own_lengths[rewritten] = lengths[numbers[rewritten]]
    starts[:] = own_lengths.cumsum() - own_lengths
    total = int(own_lengths.sum())
    sources: Array  # the copies in the old word, and in the new: as masks, or as places
    if _few_are_rewritten(is_copy):
        sources, targets = is_copy, _comes_from_a_copy(is_copy, own_lengths[rewritten])
    else:
        (sources,) = is_copy.nonzero()
        targets = starts[sources]
    for column in range(old.shape[1]):
        new[:total, column][targets] = old[:, column][sources]
    return total
