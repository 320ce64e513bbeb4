"""Runs of Shin's automaton: `advance` follows one code, and `explore` follows all, for the census.

Read `_rule_kernels` first, for the automaton and its `RuleBook`. Then read `_firing_kernels`, for the
steps of one iteration and the `FieldArrays`.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.jit import Kernel, helper
from lsys.automata._firing_kernels import (
    CELLS,
    EXHAUSTED,
    ITERATIONS,
    LAST,
    OUT_OF_SLOTS,
    RUNNING,
    SLOTS,
    FieldArrays,
    choose,
    fill,
    list_births,
)
from lsys.automata._numpy_kernels import choose_in_numpy, fill_in_numpy, list_births_in_numpy
from lsys.automata._rule_kernels import GIVEN, RuleBook, forget, meet, rule_of

# One code.


@Kernel
def plant(field: FieldArrays, seeds: int) -> None:
    """Fill the first so many cells of the birth arrays, and so make the first surface."""
    fill(field, seeds)


plant.stand_in(fill_in_numpy)


@Kernel
def advance(field: FieldArrays, book: RuleBook, scheme: int, target: int) -> int:
    """Iterate until `target` iterations are done in all, and return `RUNNING`; or stop before.

    It stops with `DEAD`, `EXHAUSTED` or `OUT_OF_SLOTS` before an iteration changes the pattern. So
    the caller can supply a digit, or more slots, and call again. Nothing here looks out for the
    border of the grid: the caller must choose a `target` by which the pattern cannot reach it.
    """
    return _advance(field, book, scheme, target)


@helper
def _advance(field: FieldArrays, book: RuleBook, scheme: int, target: int) -> int:
    """Do the work of `advance`. It is a helper so that `explore` can call it too."""
    while field.counters[ITERATIONS] < target:
        status, chosen = choose(field, book, scheme)
        if status != RUNNING:
            return status
        cells = list_births(field, book, scheme, chosen)
        if not _slots_suffice(field, cells - field.counters[CELLS]):
            return OUT_OF_SLOTS
        field.counters[ITERATIONS] += 1
        book.last_fired[chosen] = field.counters[ITERATIONS]
        fill(field, cells)
    return RUNNING


@advance.stand_in
def _advance_in_numpy(field: FieldArrays, book: RuleBook, scheme: int, target: int) -> int:
    rules = cache(lambda neighborhood: int(rule_of(neighborhood, field.packing)))
    indices = cache(lambda rule: int(meet(book, rule)))  # a rule keeps the index that it first got
    while field.counters[ITERATIONS] < target:
        status, chosen = choose_in_numpy(field, book, scheme, rules, indices)
        if status != RUNNING:
            return status
        cells = list_births_in_numpy(field, book, scheme, chosen, rules, indices)
        if not _slots_suffice(field, cells - field.counters[CELLS]):
            return OUT_OF_SLOTS
        field.counters[ITERATIONS] += 1
        book.last_fired[chosen] = field.counters[ITERATIONS]
        fill_in_numpy(field, cells)
    return RUNNING


@helper
def _slots_suffice(field: FieldArrays, births: Any) -> bool:
    """A birth takes at most one new slot for each side, and no place of the grid takes two."""
    most = min(field.counters[SLOTS] + field.packing.sides * births, len(field.grid))
    return most < len(field.neighborhoods)


# All codes.


class Snapshots(NamedTuple):
    """What `explore` needs to go back. Row i is the state in which the digit of index i was needed.

    Each attribute holds copies of the array of that name in the field or the rule book. The other
    arrays need none. Births and slots are only appended, so lowering the counters undoes them. And
    if `last_changed` is left too late, a block is merely searched in vain.
    """

    neighborhoods: NDArray[Any]
    counters: NDArray[np.int64]
    last_fired: NDArray[np.int64]


@Kernel
def explore(
    field: FieldArrays,
    book: RuleBook,
    snapshots: Snapshots,
    colors: int,
    horizon: int,
    counts: NDArray[np.int64],
) -> None:
    """Count the code in `book`, and every longer one that begins with it and reads all its digits.

    The codes form a tree, which is searched depth first. We grow a code until it dies, reaches the
    `horizon`, or runs out of digits. Only in the last case has it children, one for each next
    digit. They all share the pattern so far, so we take a snapshot, and start each child from that.

    A digit may be at most one above the highest colour so far; `_census` says why. Below the code
    20, with codes of up to four digits, the search goes::

        20      runs out, so append a 0
        200     dies, so raise the last digit
        201     reaches the horizon
        202     runs out
        2020, 2021, 2022, 2023, and then 203, 2030, ..., 2034

    Parameters
    ----------
    field
        A seed, on a grid that is wide enough for the `horizon`, with more slots than places.
    book
        The first code. Its capacity is the greatest length to try.
    snapshots
        Working space, with a row for each digit.
    colors
        The greatest digit.
    horizon
        The number of iterations for which each code is grown.
    counts
        Each code adds one to ``counts[length, highest colour - 1, status]``.
    """
    fixed = book.counters[GIVEN]  # so many digits are never changed
    while True:
        status = _advance(field, book, LAST, horizon)
        length = book.counters[GIVEN]
        counts[length, _highest_color(book, length) - 1, status] += 1

        if status == EXHAUSTED and length < len(book.digits):
            _take_snapshot(snapshots, length, field, book)
            book.digits[length] = 0
            book.counters[GIVEN] = length + 1
            continue

        # As on an odometer, raise the last digit that can still rise. Those after it are dropped.
        index = length - 1
        while index >= fixed and not _can_rise(book, index, colors):
            index -= 1
        if index < fixed:
            return
        _go_back(snapshots, index, field, book)
        book.digits[index] += 1
        book.counters[GIVEN] = index + 1


@helper
def _highest_color(book: RuleBook, length: Any) -> int:
    """Return the highest colour of the seed, which is 1, and of the first so many digits."""
    highest = 1
    for index in range(length):
        highest = max(highest, int(book.digits[index]))
    return highest


@helper
def _can_rise(book: RuleBook, index: Any, colors: int) -> bool:
    return book.digits[index] < min(colors, _highest_color(book, index) + 1)


@helper
def _take_snapshot(snapshots: Snapshots, index: Any, field: FieldArrays, book: RuleBook) -> None:
    _copy(field.counters, snapshots.counters[index], len(field.counters))
    _copy(field.neighborhoods, snapshots.neighborhoods[index], field.counters[SLOTS])
    _copy(book.last_fired, snapshots.last_fired[index], len(book.last_fired))


@helper
def _go_back(snapshots: Snapshots, index: Any, field: FieldArrays, book: RuleBook) -> None:
    """Return to the state in which the digit of this index was needed."""
    _copy(snapshots.counters[index], field.counters, len(field.counters))
    _copy(snapshots.neighborhoods[index], field.neighborhoods, field.counters[SLOTS])
    _copy(snapshots.last_fired[index], book.last_fired, len(book.last_fired))
    forget(book, index)


@helper
def _copy(source: NDArray[Any], target: NDArray[Any], count: Any) -> None:
    """Copy the first `count` entries. Assigning a slice might make an array, as a helper may not."""
    for i in range(count):
        target[i] = source[i]
