"""The two exact ways to carry probabilities through a probabilistic automaton.

A *law* is a probability distribution. `joint` follows the law of the whole grid, and so is right.
`product` follows one law for each cell, which is far less work, but forgets how cells depend on each
other. Both take these arguments:

table
    ``table[a, b, …]`` is the law of a cell's next state, if its neighbours are in states a, b, ….
offsets
    The steps (down, right) to those neighbours.
edge
    The state beyond the edge, or None on a torus.
laws
    Of shape (height, width, states): the law of each cell at time 0, when all are independent.

All probabilities are `Fraction` objects in NumPy arrays.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks, grids, memory
from lsys.errors import limits

Array = NDArray[Any]


def joint(table: Array, offsets: grids.Offsets, edge: int | None, laws: Array, steps: int) -> Array:
    """Return the probability of every configuration, with an axis for each cell, row by row.

    A *configuration* gives a state to every cell. Given the old one, the cells draw independently, so
    the law of the new one is the outer product of the cells' laws. A step adds up these products over
    all old configurations, each times its probability.

    Adding fractions is slow. So the work is done on *weights*: whole numbers, which are the
    probabilities times a common denominator. One division at the end turns them back.
    """
    height, width, states = laws.shape
    cells = height * width
    _check_pairs(cells, states)
    table_weights, table_denominator = _as_weights(table)
    start_weights, start_denominator = _as_weights(laws.reshape(cells, states))
    digits = int(steps * cells * math.log10(table_denominator))
    checks.within_limit("digits", digits, "the joint law", "take fewer steps")

    weights = _outer_product(1, start_weights)
    for _ in range(steps):
        new_weights = np.zeros(weights.shape, dtype=object)
        for configuration, weight in np.ndenumerate(weights):
            if weight:
                grid = np.reshape(configuration, (height, width))
                next_laws = [table_weights[tuple(seen)] for seen in _seen(grid, offsets, edge)]
                new_weights += _outer_product(weight, next_laws)
        weights = new_weights

    # Each cell has brought in one factor from the start, and one from the table at every step.
    denominator = (start_denominator * table_denominator**steps) ** cells
    return weights * Fraction(1, denominator)


def product(
    table: Array, offsets: grids.Offsets, edge: int | None, laws: Array, steps: int
) -> Array:
    """Return each cell's law, as if its neighbours were always independent."""
    beyond = None
    if edge is not None:  # a cell beyond the edge is certain of its state
        beyond = np.array([int(state == edge) for state in range(len(table))], dtype=object)

    for step in range(steps):
        # A new probability multiplies one from each neighbour, so their digits add up.
        longest = max(math.log10(chance.denominator) for chance in laws.flat)
        digits = int(longest * len(offsets))
        what, remedy = f"step {step + 1}", f"{step} steps would fit"
        checks.within_limit("digits", digits, what, remedy)
        # The old fractions and the new, each with a numerator and a denominator.
        memory.check("digits", 2 * laws.size * memory.of_digits(longest + digits), what, remedy)
        new_laws = [_averaged(table, seen) for seen in _seen(laws, offsets, beyond)]
        laws = np.array(new_laws, dtype=object).reshape(laws.shape)
    return laws


def _averaged(table: Array, neighbor_laws: Iterable[Array]) -> Array:
    """Return the law of a cell's next state, if its neighbours are independent and have these laws."""
    for law in neighbor_laws:
        table = np.tensordot(law, table, axes=1)  # average over the first axis, which then is gone
    return table


def _seen(grid: Array, offsets: grids.Offsets, beyond: Any) -> Iterator[list[Any]]:
    """For each cell, row by row, yield the entries of `grid` at its neighbours.

    A neighbour past the edge has the entry `beyond`. If that is None, the grid is a torus.
    """
    height, width = grid.shape[:2]
    for row, column in np.ndindex(height, width):
        seen = []
        for down, right in offsets:
            r, c = row + down, column + right
            if beyond is None or (0 <= r < height and 0 <= c < width):
                seen.append(grid[r % height, c % width])
            else:
                seen.append(beyond)
        yield seen


def _outer_product(factor: int, vectors: Iterable[Array]) -> Array:
    """Return the array whose entry [i, j, …] is ``factor * vectors[0][i] * vectors[1][j] * …``."""
    result = np.array(factor, dtype=object)
    for vector in vectors:
        result = np.multiply.outer(result, vector)
    return result


def _as_weights(fractions: Array) -> tuple[Array, int]:
    """Put fractions over their least common denominator. Return the numerators, and it."""
    denominator = math.lcm(*(fraction.denominator for fraction in fractions.flat))
    numerators = [int(fraction * denominator) for fraction in fractions.flat]
    return np.array(numerators, dtype=object).reshape(fractions.shape), denominator


def _check_pairs(cells: int, states: int) -> None:
    """Refuse a joint law with too many pairs of an old and a new configuration.

    A pair costs little, so a hundred of them count as one of ``limits.words``.
    """
    pairs = states ** (2 * min(cells, 1000))  # 1000 cells are already past any limit
    fits = int(math.log(max(100 * limits.words, 1)) / (2 * math.log(states)))
    checks.within_limit(
        "words",
        pairs // 100,
        "the joint law",
        f"{fits} cells would fit",
        at_least=cells > 1000,
        unit="hundreds of pairs of configurations",
    )
