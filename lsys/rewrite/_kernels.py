"""The loops of one step that go symbol by symbol: choose a successor, write it, carry parameters.

Each is followed by its stand-in, which does the same in NumPy until numba is worth loading.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import ONE, random_bits
from lsys._core.jit import Kernel
from lsys._core.parts import slices

Array = NDArray[Any]
#: The symbols that fit into one 64-bit number, and so are written by one instruction.
PREFIX = 8
#: The symbols that a stand-in reads at a time, and the most that it writes at a time, unless one
#: successor is longer. They bound its temporary arrays.
_READ_AT_A_TIME = 2**14
_WRITTEN_AT_A_TIME = 2**20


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
        chosen = first.take(labels[part])
        if rounds:
            draws, final = draws_of(key, part), last.take(labels[part])
            for _ in range(rounds):
                chosen += (chosen < final) & (draws >= options.thresholds.take(chosen))
        numbers[part] = chosen
        total += int(lengths.take(chosen).sum())
    return total


@Kernel
def write(numbers: Array, spellings: Spellings, out: Array) -> None:
    """Write the successors with these `numbers` into `out`, end to end.

    Most successors are short, and a loop of unforeseeable length is slow. So a whole prefix is
    always written, which the compiler does in one instruction. What of it lies past the successor's
    end is overwritten by the next one, and `out` has `PREFIX` bytes to spare for the last.
    """
    lengths, prefixes, starts, text = spellings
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
    """Work out where in `text` each new symbol is, and fetch them all.

    All the symbols of one successor lie equally far from their places in the new word. So that
    *shift* is found once for each successor, and repeated for each of its symbols.
    """
    all_lengths, starts = spellings.lengths.astype(np.intp), spellings.starts.astype(np.intp)
    longest = int(all_lengths.max(initial=1))
    at_a_time = min(_READ_AT_A_TIME, 1 + _WRITTEN_AT_A_TIME // longest)
    rest = out  # what no part has filled yet
    for part in slices(len(numbers), at_a_time):
        lengths = all_lengths.take(numbers[part])
        new_starts = np.cumsum(lengths) - lengths
        shifts = np.repeat(starts.take(numbers[part]) - new_starts, lengths)
        rest[: shifts.size] = spellings.text.take(np.arange(shifts.size) + shifts)
        rest = rest[shifts.size :]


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
    own_lengths = lengths.astype(np.intp).take(numbers)
    starts[:] = np.cumsum(own_lengths) - own_lengths
    copied = np.flatnonzero(numbers < copies)
    new[starts.take(copied)] = old.take(copied, axis=0)
    return int(own_lengths.sum())
