"""Shuffling a word so that it keeps its pairs of neighbours.

Think of each letter as a town, and of each pair of neighbours as a one-way road from its first
letter to its second. The word is then a tour that takes every road once, an *Euler path*. Any other
such tour from the same town spells a word with the same pairs.

A tour is fixed by the order in which it takes the *exits* of each town, the roads that leave it:

    the word       a b a c a b
    exits of a     b c b
    exits of b     a
    exits of c     a

Not every order will do. With b b c for a, the tour spells abab and is stuck, with roads left over.
An order works just if, from every town but the final one, following the *last* exits leads to the
final town. That is, the last exits must form a tree. So there are three steps:

1. Choose the last exits, with every such tree equally likely.
2. Put each town's other exits in random order.
3. Make the tour.

Every tree allows the same number of orders, so every word with these pairs is equally likely.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import random_bits
from lsys._core.jit import Kernel, helper

Array = NDArray[Any]


class Roads(NamedTuple):
    """Working space for one word. All but `exits` and `towns` are indexed by letter."""

    exits: Array  # the letter that each road leads to; the exits of a town stand together
    towns: Array  # the letters of the word, in the order in which they first occur
    first: Array  # where a town's exits begin in `exits`
    degree: Array  # how many exits it has
    last_exit: Array  # where in `exits` the one stands that is to be taken last
    is_loose: Array  # whether the town is in the word, and not yet in the tree; False between words


class Dice(NamedTuple):
    """A stream of random numbers."""

    key: np.uint64
    thrown: Array  # its one entry counts the numbers that have been used


@Kernel
def shuffle_keeping_pairs(
    codes: Array, starts: Array, stops: Array, roads: Roads, dice: Dice
) -> None:
    """Shuffle each word ``codes[start:stop]`` in place. None is empty, or has a masked place."""
    for number in range(len(starts)):
        word = codes[starts[number] : stops[number]]
        found = _find_towns(word, roads)
        towns = roads.towns[:found]
        final = np.int64(word[len(word) - 1])
        _list_exits(word, towns, roads)
        _choose_last_exits(towns, final, roads, dice)
        _order_exits(towns, final, roads, dice)
        _make_tour(word, roads)


@helper
def _throw(dice: Dice, sides: Any) -> Any:
    """Return a random whole number below `sides`."""
    word = random_bits(dice.key, dice.thrown[0])
    dice.thrown[0] += 1
    return np.int64(word % np.uint64(sides))  # uneven by at most `sides` parts in 2⁶⁴


@helper
def _find_towns(word: Array, roads: Roads) -> int:
    """List and count the letters that occur. Only these are visited, however large the alphabet."""
    found = 0
    for i in range(len(word)):
        letter = word[i]
        if not roads.is_loose[letter]:
            roads.is_loose[letter] = True
            roads.towns[found] = letter
            found += 1
    return found


@helper
def _list_exits(word: Array, towns: Array, roads: Roads) -> None:
    """Count each town's exits, set aside room for them, and write them there."""
    for town in towns:
        roads.degree[town] = 0
    for i in range(len(word) - 1):
        roads.degree[word[i]] += 1

    taken = 0
    for town in towns:
        roads.first[town] = taken
        taken += roads.degree[town]
        roads.degree[town] = 0  # it grows back as the room is filled

    for i in range(len(word) - 1):
        letter = word[i]
        roads.exits[roads.first[letter] + roads.degree[letter]] = word[i + 1]
        roads.degree[letter] += 1


@helper
def _choose_last_exits(towns: Array, final: Any, roads: Roads, dice: Dice) -> None:
    """Grow a uniformly random tree from the final town, by Wilson's loop-erased random walks."""
    roads.is_loose[final] = False
    for start in towns:
        # Wander until the tree is met. Coming back to a town replaces its exit, which erases a loop.
        town = start
        while roads.is_loose[town]:
            roads.last_exit[town] = roads.first[town] + _throw(dice, roads.degree[town])
            town = np.int64(roads.exits[roads.last_exit[town]])
        # What is left of the walk joins the tree.
        town = start
        while roads.is_loose[town]:
            roads.is_loose[town] = False
            town = np.int64(roads.exits[roads.last_exit[town]])


@helper
def _order_exits(towns: Array, final: Any, roads: Roads, dice: Dice) -> None:
    """Move each town's last exit to the end, and shuffle the others as Fisher and Yates do."""
    for town in towns:
        first = roads.first[town]
        free = roads.degree[town]
        if town != final:
            free -= 1
            _swap(roads.exits, roads.last_exit[town], first + free)
        for i in range(free - 1, 0, -1):
            _swap(roads.exits, first + i, first + _throw(dice, i + 1))


@helper
def _swap(exits: Array, i: Any, j: Any) -> None:
    exits[i], exits[j] = exits[j], exits[i]


@helper
def _make_tour(word: Array, roads: Roads) -> None:
    """Write the word anew from its first letter, always taking a town's first unused exit."""
    for i in range(len(word) - 1):
        letter = word[i]
        word[i + 1] = roads.exits[roads.first[letter]]
        roads.first[letter] += 1
