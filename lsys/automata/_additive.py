"""The row sums of an additive rule on a line, in a time proportional to the number of steps.

A rule is **additive** if a cell becomes the sum, mod 2, of some of the three cells above it. Rule 90
adds the left and the right, and rule 150 all three. Two steps of such a rule are one step of the same
rule between cells that lie two apart, because everything else arrives twice, and cancels. Likewise
for any power of two, B, which we call a *block* of time::

    B steps of the rule  =  one step of the rule, between cells that lie B apart

So, if we look only every B steps, the line falls into B **strands** that never meet. A strand is every
B-th cell, and it is a line of its own, under the same rule. The sum of a row is the sum over its strands.

Write a time as t = B·u + r, with r below B. First take the r steps, one by one. If the row began no
wider than B, it is now under 3B wide, so each strand has at most three cells that matter. These form
one of eight *seeds*, from 000 to 111. Then each strand takes u steps::

    sum at time B·u + r  =  Σ over the seeds of (strands with that seed at time r) × (its sum at time u)

That is a product of two matrices. The sums of the seeds are found in the same way, for B times fewer
steps, and so on: the recursion goes through the digits of the time.

A row here is a Python integer with a bit for each cell. The leftmost cell is the lowest bit, and moves
up by one at each step, so that the row can grow to the left. Where a row lies does not change its sum.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

#: Each row of three cells.
_SEEDS = range(8)
#: Shorter blocks would mean a deeper recursion, and a longer table of the seeds' sums.
_SHORTEST_BLOCK = 32


class Rule(NamedTuple):
    """Which of the three cells above it a cell adds up."""

    left: bool
    center: bool
    right: bool


def block_for(width: int) -> int:
    """Return the block of time that suits a row of so many cells."""
    next_power_of_two = 1 << (width - 1).bit_length()
    return max(next_power_of_two, _SHORTEST_BLOCK)


def sums(rule: Rule, cells: NDArray[np.uint8], steps: int) -> NDArray[np.int64]:
    """Count the ones at each time from 0 to `steps`, starting from `cells` among zeros."""
    row = int.from_bytes(np.packbits(cells, bitorder="little").tobytes(), "little")
    return _sums_of_rows(rule, [row], steps, block_for(cells.size))[0]


def _sums_of_rows(rule: Rule, rows: Sequence[int], steps: int, block: int) -> NDArray[np.int64]:
    """Return the sums from each of these starts, with the axes (start, time)."""
    if steps == 0:
        return np.array([[row.bit_count()] for row in rows], dtype=np.int64)
    of_seeds = _sums_of_rows(rule, _SEEDS, steps // block, _SHORTEST_BLOCK)  # (seed, u)
    strands = np.array(
        [_strands_over_a_block(rule, row, block) for row in rows]
    )  # (start, r, seed)
    by_blocks = of_seeds.T @ strands.transpose(0, 2, 1)  # (start, u, r)
    return by_blocks.reshape(len(rows), -1)[:, : steps + 1]


def _strands_over_a_block(rule: Rule, row: int, block: int) -> NDArray[np.int64]:
    """Count the strands that have each seed, at each time of the first block."""
    counts = []
    for _ in range(block):
        counts.append(_strands_by_seed(row, block))
        row = _step(rule, row)
    return np.array(counts, dtype=np.int64)


def _strands_by_seed(row: int, block: int) -> list[int]:
    """Count the strands that have each seed. Strand i has the cells i, i + B and i + 2B."""
    all_strands = (1 << block) - 1  # a set of strands is an integer, with a bit for each
    groups = [all_strands]
    for place in range(3):
        # Split each group by this cell of its strands. That makes it the next bit of the seed.
        has_one = row >> (place * block)
        with_zero = [group & ~has_one for group in groups]
        with_one = [group & has_one for group in groups]
        groups = with_zero + with_one
    return [group.bit_count() for group in groups]


def _step(rule: Rule, row: int) -> int:
    """Take one step. The cell at bit i is next at bit i + 1."""
    from_left = row << 2 if rule.left else 0
    from_center = row << 1 if rule.center else 0
    from_right = row if rule.right else 0
    return from_left ^ from_center ^ from_right
