"""Right and wrong answers to the coding exercises on the pair theory of the lattice gas."""

from itertools import product
from math import comb

import numpy as np


def alfonseca_ex_ring_gas_right(g):
    """Go through the directions of the two prey, offset by offset."""
    moved = []
    for r in range(len(g)):
        choices = [(e, f) for e, f in product((-1, 1), repeat=2) if r != 0 or e != f]
        moved.append(np.mean([g[(r + e - f) % len(g)] for e, f in choices]))
    return moved


def alfonseca_ex_ring_gas_wrong_same_channel(g):
    """Let two prey arrive by the same channel."""
    return (np.roll(g, 2) + 2 * g + np.roll(g, -2)) / 4


def alfonseca_ex_ring_gas_wrong_one_moves(g):
    """Move only one animal of the pair."""
    return (np.roll(g, 1) + np.roll(g, -1)) / 2


def alfonseca_ex_ring_gas_wrong_quarter(g):
    """Leave out the impossible choices, but still divide by four."""
    moved = alfonseca_ex_ring_gas_wrong_same_channel(g)
    moved[0] = (g[2] + g[-2]) / 4
    return moved


def alfonseca_ex_ring_gas_wrong_in_place(g):
    """Overwrite g while reading it."""
    g = np.array(g, dtype=float)
    g[0] = (g[2] + g[-2]) / 2
    for r in range(1, len(g)):
        g[r] = (g[r - 2] + 2 * g[r] + g[(r + 2) % len(g)]) / 4
    return g


def alfonseca_ex_ring_gas_wrong_square_lattice(g):
    """Keep the 16, 4 and 12 of the square lattice."""
    moved = alfonseca_ex_ring_gas_wrong_same_channel(g)
    moved[0] = (16 * moved[0] - 4 * g[0]) / 12
    return moved


def alfonseca_ex_reunions_right(moves, d):
    """Get each chance for one axis from the one before."""
    n = np.arange(1, moves + 1)
    return np.sum(np.cumprod((2 * n - 1) / (2 * n)) ** d)


def alfonseca_ex_reunions_wrong_start(moves, d):
    """Count the start as a reunion."""
    return 1 + alfonseca_ex_reunions_right(moves, d)


def alfonseca_ex_reunions_wrong_last(moves, d):
    """Give the last chance alone."""
    return (comb(2 * moves, moves) / 4**moves) ** d


def alfonseca_ex_reunions_wrong_power(moves, d):
    """Add up first, and then take the power."""
    return alfonseca_ex_reunions_right(moves, 1) ** d


def alfonseca_ex_reunions_wrong_short(moves, d):
    """Count from 0 to moves - 1."""
    return 1 + alfonseca_ex_reunions_right(moves - 1, d)


def alfonseca_ex_reunions_wrong_plane(moves, d):
    """Keep the square of the page, whatever the dimension."""
    return alfonseca_ex_reunions_right(moves, 2)
