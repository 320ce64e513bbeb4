"""The iteration of `_firing_kernels` once more, on whole arrays, for patterns of middling size.

It takes the same three steps, and leaves the same numbers in the same arrays. So the compiled kernel
can take over after any iteration, if the pattern turns out to be large.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys.automata._firing_kernels import (
    ALL,
    BLOCK,
    CELLS,
    DEAD,
    EXHAUSTED,
    ITERATIONS,
    LAST,
    MINIMUM,
    RUNNING,
    SLOTS,
    FieldArrays,
)
from lsys.automata._rule_kernels import UNKNOWN, RuleBook, rotated

#: Gives the rule of a neighbourhood, and remembers it: a pattern has few different ones.
RuleOf = Callable[[int], int]
#: Does what `meet` does, and remembers the answer.
Meet = Callable[[int], int]
#: The buckets of `_distinct_from_the_last`, a prime; and the length from which they save time.
_BUCKETS, _BUCKETS_FROM = 8191, 256


def choose_in_numpy(
    field: FieldArrays, book: RuleBook, scheme: int, rule_of: RuleOf, meet: Meet
) -> tuple[int, Any]:
    """Return `RUNNING` and the index of the rule to fire; or `DEAD` or `EXHAUSTED`, and `UNKNOWN`."""
    rules = _rules_from_the_last(field, rule_of)
    status, chosen = DEAD, UNKNOWN
    for rule in sorted(rules) if scheme == MINIMUM else rules:
        index = meet(rule)
        if index == UNKNOWN:
            return EXHAUSTED, UNKNOWN
        if chosen == UNKNOWN and book.digits[index] != 0:
            status, chosen = RUNNING, index
            if scheme in (LAST, MINIMUM):
                break
    return status, chosen


def _rules_from_the_last(field: FieldArrays, rule_of: RuleOf) -> Iterator[int]:
    """Scan the surface backwards, and yield each rule once.

    Most scans stop early, so the slots are fetched in stretches that start short and grow.
    """
    seen = set()
    stop, length = int(field.counters[SLOTS]), BLOCK
    while stop > 0:
        start = max(0, stop - length)
        stretch = field.neighborhoods[start:stop]
        for neighborhood in _distinct_from_the_last(stretch[stretch != 0]):
            rule = rule_of(neighborhood)
            if rule not in seen:
                seen.add(rule)
                yield rule
        stop, length = start, 4 * length


def _distinct_from_the_last(numbers: NDArray[Any]) -> list[int]:
    """List each number once, going backwards: 5, 7, 5, 2 gives 2, 5, 7.

    A long list is first thinned on whole arrays. Each number falls into a bucket, by its remainder,
    and each bucket notes the last place that fell into it. An equal number before that is a repeat.
    """
    if len(numbers) >= _BUCKETS_FROM:
        buckets = (numbers % _BUCKETS).astype(np.intp)
        places = np.arange(len(numbers))
        last_in_bucket = np.empty(_BUCKETS, dtype=np.intp)
        last_in_bucket[buckets] = places  # of several values for one entry, the last stays
        last = last_in_bucket[buckets]
        is_repeat = (places < last) & (numbers == numbers[last])
        numbers = numbers[~is_repeat]
    return list(dict.fromkeys(numbers[::-1].tolist()))


def list_births_in_numpy(
    field: FieldArrays, book: RuleBook, scheme: int, chosen: Any, rule_of: RuleOf, meet: Meet
) -> int:
    """Append the cells that are about to be born, and return how many cells there will then be."""
    neighborhoods = field.neighborhoods[: field.counters[SLOTS]]
    if scheme in (LAST, MINIMUM):
        rotation = int(book.rules[chosen])
        has_the_rule = neighborhoods == rotation
        for _ in range(field.packing.sides - 1):
            rotation = rotated(rotation, field.packing)
            has_the_rule |= neighborhoods == rotation
        slots = np.flatnonzero(has_the_rule)
        colors = book.digits[chosen]
    else:
        surface = np.flatnonzero(neighborhoods != 0)
        on_surface = neighborhoods[surface]
        kinds = sorted(_distinct_from_the_last(on_surface))
        kind_of_cell = np.searchsorted(np.array(kinds, dtype=on_surface.dtype), on_surface)
        indices = [meet(rule_of(neighborhood)) for neighborhood in kinds]
        values = book.digits[indices][kind_of_cell]
        fires = values != 0 if scheme == ALL else values == book.digits[chosen]
        slots, colors = surface[fires], values[fires]

    first = int(field.counters[CELLS])
    births = slice(first, first + len(slots))
    field.birth_slots[births] = slots
    field.birth_colors[births] = colors
    field.birth_times[births] = field.counters[ITERATIONS] + 1
    return births.stop


def fill_in_numpy(field: FieldArrays, cells: int) -> None:
    """Fill the cells that have been listed, so that there are `cells` in all."""
    births = slice(field.counters[CELLS], cells)
    filled = field.birth_slots[births]
    field.neighborhoods[filled] = 0

    # Each new cell tells each of its neighbours its colour: the oldest cell first, and clockwise.
    neighbors = (field.places[filled][:, None] + field.steps).ravel()
    shifted_colors = (field.birth_colors[births][:, None] << field.shifts).ravel()
    slots_before = int(field.counters[SLOTS])
    slots = field.grid[neighbors]
    has_slot = (slots < slots_before) & (field.places[slots] == neighbors)
    is_empty = ~has_slot | (field.neighborhoods[slots] != 0)
    _give_slots(field, neighbors[~has_slot])

    told = field.grid[neighbors[is_empty]]
    news = shifted_colors[is_empty].astype(field.neighborhoods.dtype)
    np.add.at(field.neighborhoods, told, news)  # each colour lands on bits that were 0
    field.last_changed[told // BLOCK] = field.counters[ITERATIONS]
    field.counters[CELLS] = cells


def _give_slots(field: FieldArrays, places: NDArray[np.int64]) -> None:
    """Give the next slots to these places, in order. A place that is listed again gets only one."""
    # Their entries in the grid are free, so let each hold the first mention of its place.
    mentions = np.arange(len(places), dtype=np.uint32)
    field.grid[places] = len(places)
    np.minimum.at(field.grid, places, mentions)
    distinct = places[field.grid[places] == mentions]

    first = int(field.counters[SLOTS])
    stop = first + len(distinct)
    field.grid[distinct] = np.arange(first, stop)
    field.places[first:stop] = distinct
    field.neighborhoods[first:stop] = 0
    field.counters[SLOTS] = stop
