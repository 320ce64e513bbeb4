"""Right and wrong answers to the coding exercises of the Alfonseca chapter."""

from collections import Counter
from itertools import product
from math import comb, prod

import numpy as np

from lsys.automata import LatticeGas, Probabilistic


def alfonseca_ex_voters_right(size, steps):
    """Trace the cells' ancestors back: the ring agrees if all the ancestors' coins do."""
    law = {frozenset(range(size)): 1.0}
    for _ in range(steps):
        law, before = Counter(), law
        for cells, chance in before.items():
            for moves in product((0, 1), repeat=len(cells)):
                parents = frozenset((c - m) % size for c, m in zip(cells, moves, strict=True))
                law[parents] += chance / 2 ** len(cells)
    return sum(chance * 2 / 2 ** len(cells) for cells, chance in law.items())


def alfonseca_ex_voters_wrong_independent(size, steps):
    """Follow each cell's odds alone, and multiply them."""
    ones = np.full(size, 0.5)
    for _ in range(steps):
        ones = (ones + np.roll(ones, 1)) / 2
    return ones.prod() + (1 - ones).prod()


def _agreement(size, steps, offsets):
    voters = Probabilistic.from_function(lambda a, b: [1 - (a + b) / 2, (a + b) / 2], 2, offsets)
    law = voters.joint_law([[0.5, 0.5]] * size, steps)
    return law[(0,) * size] + law[(1,) * size]


def alfonseca_ex_voters_wrong_only_ones(size, steps):
    """Forget that the cells may also agree on 0."""
    return alfonseca_ex_voters_right(size, steps) / 2


def alfonseca_ex_voters_wrong_late(size, steps):
    """Take a step too few."""
    return alfonseca_ex_voters_right(size, max(steps - 1, 0))


def alfonseca_ex_voters_wrong_both_sides(size, steps):
    """Copy the left or the right neighbour, where it should be the left or the cell itself."""
    return _agreement(size, steps, [-1, 1])


def alfonseca_ex_voters_wrong_two_cells(size, steps):
    """Use the formula for two cells on every ring."""
    return 1 - 2.0 ** -(steps + 1)


def alfonseca_ex_life_right(context, symbol):
    return {2: symbol, 3: "#"}.get(context.count("#"), ".")


def alfonseca_ex_life_wrong_two_parents(context, symbol):
    """Let two neighbors bring a dead cell to life."""
    return "#" if context.count("#") in (2, 3) else "."


def alfonseca_ex_life_wrong_counts_itself(context, symbol):
    """Count the cell among its own neighbours."""
    return alfonseca_ex_life_right(context + symbol, symbol)


def alfonseca_ex_life_wrong_crowds(context, symbol):
    """Let a cell survive with any number of neighbours from two up."""
    alive = context.count("#")
    return "#" if alive == 3 or (alive >= 2 and symbol == "#") else "."


def alfonseca_ex_life_wrong_three_kill(context, symbol):
    """Let three neighbours give birth, but keep nobody alive."""
    return "#" if context.count("#") == (2 if symbol == "#" else 3) else "."


def alfonseca_ex_life_wrong_many_parents(context, symbol):
    """Let three neighbours or more give birth."""
    alive = context.count("#")
    lives = alive in (2, 3) if symbol == "#" else alive >= 3
    return "#" if lives else "."


def alfonseca_ex_life_wrong_never_lonely(context, symbol):
    """Let a cell die only of crowding."""
    alive = context.count("#")
    return "#" if alive == 3 or (alive < 3 and symbol == "#") else "."


def _island():
    table = LatticeGas.predator_prey(0.0313, 2).table
    return table, {site: prod(comb(4, n) * 7 ** (4 - n) / 8**4 for n in site) for site in table}


def alfonseca_ex_island_right(steps):
    table, law = _island()
    for _ in range(steps):
        law, before = Counter(), law
        for site, chance in before.items():
            for to, odds in table[site].items():
                law[to] += chance * float(odds)
    return [sum(site[species] * chance for site, chance in law.items()) for species in (0, 1)]


def alfonseca_ex_island_wrong_transposed(steps):
    """Multiply by the matrix from the wrong side."""
    table, law = _island()
    matrix = np.array([[float(table[a].get(b, 0)) for b in table] for a in table])
    return np.linalg.matrix_power(matrix, steps) @ list(law.values()) @ list(table)


def alfonseca_ex_island_wrong_swapped(steps):
    """Give the predators first."""
    return alfonseca_ex_island_right(steps)[::-1]


def alfonseca_ex_island_wrong_late(steps):
    """Take a step too few."""
    return alfonseca_ex_island_right(max(steps - 1, 0))


def alfonseca_ex_island_wrong_coin_start(steps):
    """Start each species with no animal or one, which also has the mean 0.5."""
    table, _ = _island()
    matrix = np.array([[float(table[a].get(b, 0)) for b in table] for a in table])
    start = [0.25 if max(site) <= 1 else 0 for site in table]
    return start @ np.linalg.matrix_power(matrix, steps) @ list(table)


def alfonseca_ex_island_wrong_entry_powers(steps):
    """Write matrix**steps, which raises each entry to the power."""
    table, law = _island()
    matrix = np.array([[float(table[a].get(b, 0)) for b in table] for a in table])
    return list(law.values()) @ matrix**steps @ list(table)


def alfonseca_ex_chessboard_right(counts, down, right):
    """Pair each site with its partner by index, and let NumPy correlate the pairs."""
    rows, columns = np.indices(counts.shape)
    partners = counts[(rows + down) % counts.shape[0], (columns + right) % counts.shape[1]]
    return np.corrcoef(counts.ravel(), partners.ravel())[0, 1]


def alfonseca_ex_chessboard_wrong_uncentered(counts, down, right):
    """Forget to subtract the mean."""
    return np.mean(counts * np.roll(counts, (down, right), axis=(0, 1))) / np.mean(counts**2)


def alfonseca_ex_chessboard_wrong_axes(counts, down, right):
    """Exchange rows and columns."""
    return alfonseca_ex_chessboard_right(counts, right, down)


def alfonseca_ex_chessboard_wrong_covariance(counts, down, right):
    """Forget to divide by the variance."""
    return alfonseca_ex_chessboard_right(counts, down, right) * counts.var()


def alfonseca_ex_chessboard_wrong_flat(counts, down, right):
    """Roll without axes, so that the end of a row runs into the next row."""
    slid = np.roll(counts, down * counts.shape[1] + right)
    return np.corrcoef(counts.ravel(), slid.ravel())[0, 1]


def alfonseca_ex_chessboard_wrong_other_diagonal(counts, down, right):
    """Slide down and to the left."""
    return alfonseca_ex_chessboard_right(counts, down, -right)
