"""Right and wrong answers to the coding exercises of the Li chapter."""

import re
from itertools import pairwise

import numpy as np


def li_ex_what_it_measures_right(rate, t):
    growth = np.array([[2 * (1 - rate), rate], [rate, 2 * (1 - rate)]])
    zeros, ones = np.linalg.matrix_power(growth, t)[1]
    return ones - zeros, ones + zeros


def li_ex_what_it_measures_wrong_lost_flips(rate, t):
    """Let a flip lose a one, but forget that it makes a zero."""
    return (2 * (1 - rate)) ** t, (2 - rate) ** t


def li_ex_what_it_measures_wrong_from_zero(rate, t):
    """Count the zeros less the ones."""
    surplus, length = li_ex_what_it_measures_right(rate, t)
    return -surplus, length


def li_ex_what_it_measures_wrong_fixed_rate(rate, t):
    """Forget to set the rate, which stays at 0.1."""
    return li_ex_what_it_measures_right(0.1, t)


def li_ex_what_it_measures_wrong_always_doubles(rate, t):
    """Let the length double, although a symbol that flips does not."""
    return (2 - 3 * rate) ** t, 2**t


def li_ex_what_it_measures_wrong_ones(rate, t):
    """Give the number of ones for the surplus."""
    surplus, length = li_ex_what_it_measures_right(rate, t)
    return (surplus + length) / 2, length


def li_ex_runs_right(word):
    return max(map(len, re.findall("0+|1+", word)))


def li_ex_runs_wrong_last_run(word):
    """Record a run only when another follows it, and so miss the last."""
    longest = run = 1
    for i in range(1, len(word)):
        if word[i] == word[i - 1]:
            run += 1
        else:
            longest, run = max(longest, run), 1
    return longest


def li_ex_runs_wrong_only_ones(word):
    """Look only at the runs of ones."""
    return max(map(len, word.split("0")))


def li_ex_runs_wrong_only_zeros(word):
    """Look only at the runs of zeros."""
    return max(map(len, word.split("1")))


def li_ex_runs_wrong_never_resets(word):
    """Go on counting equal neighbours after a run has ended."""
    return 1 + sum(a == b for a, b in pairwise(word))


def li_ex_runs_wrong_latest(word):
    """Keep the runs in a dictionary by symbol, where each overwrites the one before."""
    return max({run[0]: len(run) for run in re.findall("0+|1+", word)}.values())


def _second_eigenvalues(zero, one):
    """Give λ₂ at the four corners: half of the ones that a 1 makes, less those that a 0 makes."""
    return [(int(b).bit_count() - int(a).bit_count()) / 2 for a in zero for b in one]


def li_ex_which_right(zero, one):
    return max(map(abs, _second_eigenvalues(zero, one)))


def li_ex_which_wrong_value(zero, one):
    """Take the largest value, and not the largest size."""
    return max(_second_eigenvalues(zero, one))


def li_ex_which_wrong_equal_rates(zero, one):
    """Try only the two corners at which p = q."""
    corners = _second_eigenvalues(zero, one)
    return max(abs(corners[0]), abs(corners[3]))


def li_ex_which_wrong_no_mutation(zero, one):
    """Try only p = q = 0."""
    return abs(_second_eigenvalues(zero, one)[0])


def li_ex_which_wrong_sum(zero, one):
    """Add the two memories, and forget to halve."""
    return 2 * li_ex_which_right(zero, one)


def li_ex_which_wrong_signed(zero, one):
    """Find the eigenvalue of the largest size, but keep its sign."""
    return max(_second_eigenvalues(zero, one), key=abs)


def li_ex_which_wrong_short_grid(zero, one):
    """Search a grid of rates that stops short of 1."""
    corners = np.reshape(_second_eigenvalues(zero, one), (2, 2))
    odds = np.array([[1 - rate, rate] for rate in np.arange(0, 1, 0.1)])
    return abs(odds @ corners @ odds.T).max()


def li_ex_cosines_right(correlations, f):
    distances = np.arange(1 - len(correlations), len(correlations))
    return (np.array(correlations)[abs(distances)] @ np.exp(2j * np.pi * f * distances)).real


def li_ex_cosines_wrong_one_sided(correlations, f):
    """Leave out the negative distances."""
    return sum(value * np.cos(2 * np.pi * f * d) for d, value in enumerate(correlations))


def li_ex_cosines_wrong_zero_twice(correlations, f):
    """Count the distance 0 twice, like the others."""
    return li_ex_cosines_right(correlations, f) + correlations[0]


def li_ex_cosines_wrong_radians(correlations, f):
    """Leave out the 2π."""
    return li_ex_cosines_right(correlations, f / (2 * np.pi))


def li_ex_cosines_wrong_shifted(correlations, f):
    """Number the rest of the list from 0."""
    first, *rest = correlations
    return first + 2 * sum(value * np.cos(2 * np.pi * f * d) for d, value in enumerate(rest))
