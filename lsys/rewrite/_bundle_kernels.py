"""The loop that finds the case of each bundle. `_bundles` says what those words mean.

It takes the word a block at a time, and makes several simple passes over each block. The compiler
turns a simple pass into vector instructions, which handle many symbols at once, and the block is
small enough to stay in the fastest cache between the passes.
"""

from typing import Any, NamedTuple

import numpy as np

from lsys._core.bits import ONE, fill_random
from lsys._core.jit import Kernel, helper
from lsys._core.parts import slices
from lsys.rewrite._kernels import Array, draws_of

#: The symbols of one block. It is a multiple of the size of any bundle.
BLOCK = 2048


class Recipe(NamedTuple):
    """How the cases of one table are made."""

    #: The pooled thresholds, sorted.
    thresholds: Array
    #: For each round of joining, the number of cases before it.
    bases: Array
    #: The length of the successor of each case, after the last round.
    lengths: Array


class Scratch(NamedTuple):
    """Working space for one block."""

    #: Each symbol's random bits.
    randoms: Array
    #: Each symbol's case, and after a round of joining each bundle's.
    cases: Array
    #: The same memory as `cases`, read two bytes at a time: the left case is the low byte.
    pairs: Array
    #: The result of a round, before it is copied back.
    joined: Array


def new_scratch() -> Scratch:
    cases = np.zeros(BLOCK + 2, dtype=np.uint8)  # with a spare pair, for padding
    randoms = np.empty(BLOCK, dtype=np.uint64)
    return Scratch(randoms, cases, pairs=cases.view(np.uint16), joined=np.zeros_like(cases))


@helper
def _find_cases(labels: Array, thresholds: Array, key: Any, start: int, scratch: Scratch) -> None:
    """Set each case to label · levels + level, for a block that begins at `start` in the word."""
    randoms, cases = scratch.randoms, scratch.cases
    count, levels = len(labels), len(thresholds) + 1
    for i in range(count):
        cases[i] = np.int64(labels[i]) * levels
    if len(thresholds):
        fill_random(key, start, randoms[:count])
    for threshold in thresholds:
        for i in range(count):
            draw = np.int64(randoms[i] >> ONE)
            cases[i] += np.uint8(draw >= threshold)


@helper
def _join_pairs(count: int, base: Any, scratch: Scratch) -> int:
    """Replace `count` cases by those of their pairs, and return how many these are."""
    cases, pairs, joined = scratch.cases, scratch.pairs, scratch.joined
    cases[count] = 0  # the partner of the last case, if the count is odd
    count = (count + 1) // 2
    # A loop that wrote to the memory that it reads would get no vector instructions.
    for i in range(count):
        pair = np.int64(pairs[i])
        left, right = pair & 0xFF, pair >> 8
        joined[i] = left * np.int64(base) + right
    for i in range(count):
        cases[i] = joined[i]
    return count


@Kernel
def choose(labels: Array, recipe: Recipe, key: Any, scratch: Scratch, numbers: Array) -> Any:
    """Fill `numbers` with the case of each bundle of `labels`. Return their successors' length."""
    cases, lengths = scratch.cases, recipe.lengths
    rounds = len(recipe.bases)
    total = np.uint64(0)
    for start in range(0, len(labels), BLOCK):
        block = labels[start : start + BLOCK]
        _find_cases(block, recipe.thresholds, key, start, scratch)
        count = len(block)
        for base in recipe.bases:
            count = _join_pairs(count, base, scratch)
        out = numbers[start >> rounds :]  # each round has halved the positions
        for i in range(count):
            out[i] = cases[i]
        for i in range(count):
            total += lengths[cases[i]]
    return total


@choose.stand_in
def _choose_in_numpy(
    labels: Array, recipe: Recipe, key: Any, _scratch: Scratch, numbers: Array
) -> int:
    """Make the same passes in NumPy, over longer blocks."""
    levels = len(recipe.thresholds) + 1
    rounds = len(recipe.bases)
    total = 0
    for part in slices(len(labels), 8 * BLOCK):
        cases = labels[part].astype(np.uint16) * levels
        if levels > 1:
            draws = draws_of(key, part)
            for threshold in recipe.thresholds.tolist():
                cases += draws >= threshold
        for base in recipe.bases.tolist():
            joined = cases[::2] * base
            joined[: cases.size // 2] += cases[1::2]  # a last case that is alone is joined to 0
            cases = joined
        first = part.start >> rounds
        numbers[first : first + cases.size] = cases
        total += int(recipe.lengths.take(cases).sum())
    return total
