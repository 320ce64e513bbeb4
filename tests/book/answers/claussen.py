"""Right and wrong answers to the coding exercises of the Claussen chapter."""

from math import comb, prod

import numpy as np
from scipy.special import logsumexp


def claussen_ex_ring_right(width, steps):
    row, counts = np.eye(width, dtype=int)[0], []
    for _ in range(steps + 1):
        counts.append(row.sum())
        row = np.roll(row, 1) ^ np.roll(row, -1)
    return np.array(counts)


def claussen_ex_ring_wrong_wraps_late(width, steps):
    """Wrap the sites after the step, so that two ones that meet do not cancel."""
    ones, counts = {0}, []
    for _ in range(steps + 1):
        counts.append(len({i % width for i in ones}))
        ones = {i + 1 for i in ones} ^ {i - 1 for i in ones}
    return counts


def _counts(width, steps, step):
    row, counts = np.eye(width, dtype=int)[width // 2], []
    for _ in range(steps + 1):
        counts.append(row.sum())
        row = step(row)
    return counts


def claussen_ex_ring_wrong_short(width, steps):
    """Leave out the last time."""
    return claussen_ex_ring_right(width, steps)[: max(steps, 1)]


def claussen_ex_ring_wrong_union(width, steps):
    """Take "or" for "exclusive or"."""
    return _counts(width, steps, lambda row: np.roll(row, 1) | np.roll(row, -1))


def claussen_ex_ring_wrong_walls(width, steps):
    """Start in the middle, and lose the ones that leave at either end."""
    return _counts(width, steps, lambda row: np.append(0, row[:-1]) ^ np.append(row[1:], 0))


def claussen_ex_ring_wrong_stops(width, steps):
    """Stop the list when the signal dies out."""
    return np.trim_zeros(claussen_ex_ring_right(width, steps))


def claussen_ex_power_mean_right(lower, upper, q):
    low, high = (logsumexp(q * np.log(p), b=1 / len(p)) / q for p in (lower, upper))
    return (low - high) / np.log(2)


def claussen_ex_power_mean_wrong_no_root(lower, upper, q):
    """Forget to take the root."""
    return np.log2(np.mean(lower**q) / np.mean(upper**q))


def claussen_ex_power_mean_wrong_sums(lower, upper, q):
    """Add the powers up, although the upper octave has more of them."""
    return np.log2(np.sum(lower**q) / np.sum(upper**q)) / q


def claussen_ex_power_mean_wrong_sign(lower, upper, q):
    """Give the slope, which is minus α."""
    return claussen_ex_power_mean_right(upper, lower, q)


def claussen_ex_power_mean_wrong_mean_first(lower, upper, q):
    """Average before raising to the power, so that q cancels."""
    return np.log2(np.mean(lower) / np.mean(upper))


def claussen_ex_power_mean_wrong_own_scales(lower, upper, q):
    """Divide each octave by a scale of its own."""
    return claussen_ex_power_mean_right(lower / lower.max(), upper / upper.max(), q)


def claussen_ex_power_mean_wrong_positive(lower, upper, q):
    """Drop the sign of q."""
    return claussen_ex_power_mean_right(lower, upper, abs(q))


def claussen_ex_triple_right(t):
    """Use Lucas's theorem."""
    return np.prod([int(digit) + 1 for digit in np.base_repr(t, 3)])


def claussen_ex_triple_wrong_remainders(t):
    """Add the remainders, which counts the entries only modulo 2."""
    row = np.ones(1, dtype=int)
    for _ in range(t):
        row = np.convolve(row, [1, 1]) % 3
    return row.sum()


def claussen_ex_triple_wrong_last_entry(t):
    """Loop over range(t), and so miss the last entry of the row."""
    return max(1, sum(comb(t, k) % 3 > 0 for k in range(t)))


def claussen_ex_triple_wrong_only_ones(t):
    """Count the remainder 1, but not 2."""
    return sum(comb(t, k) % 3 == 1 for k in range(t + 1))


def claussen_ex_triple_wrong_doubling(t):
    """Double for each digit that is not 0, as modulo 2."""
    return 2 ** len(np.base_repr(t, 3).replace("0", ""))


def claussen_ex_triple_wrong_floats(t):
    """Compute the entries as floats, which lose their last digits."""
    return sum(float(comb(t, k)) % 3 > 0 for k in range(t + 1))


def claussen_ex_median_right(power, edges):
    pieces = np.split(power, np.array(edges) - 1)[1:-1]
    return [np.percentile(piece, 50) for piece in pieces]


def claussen_ex_median_wrong_upper_edge(power, edges):
    """Let each bin include its upper edge."""
    return [np.median(power[edges[i] - 1 : edges[i + 1]]) for i in range(len(edges) - 1)]


def _bins(power, edges):
    return np.split(np.array(power), np.array(edges) - 1)[1:-1]


def claussen_ex_median_wrong_unsorted(power, edges):
    """Take the middle of each bin, without sorting it."""
    return [(row[len(row) // 2] + row[(len(row) - 1) // 2]) / 2 for row in _bins(power, edges)]


def claussen_ex_median_wrong_upper_middle(power, edges):
    """Take the upper of the middle two."""
    return [sorted(row)[len(row) // 2] for row in _bins(power, edges)]


def claussen_ex_median_wrong_mean(power, edges):
    """Keep the mean."""
    return [row.mean() for row in _bins(power, edges)]


def claussen_ex_median_wrong_from_zero(power, edges):
    """Take power[k] to be harmonic k."""
    return claussen_ex_median_right(power, np.array(edges) + 1)


def claussen_ex_trillionth_right(t):
    """Take a factor for each run of ones among the digits."""
    lengths = [len(run) for run in f"{t:b}".split("0")]
    return int(np.prod([(2 ** (n + 2) - (-1) ** n) // 3 for n in lengths]))


def claussen_ex_trillionth_wrong_in_place(t):
    """Update the runs from the new number of ones."""
    ones = runs = 1
    for digit in f"{t:b}":
        ones += 2 * runs * int(digit)
        runs = ones
    return ones


def claussen_ex_trillionth_wrong_skips_zeros(t):
    """Do nothing at a digit 0."""
    return claussen_ex_trillionth_right(2 ** t.bit_count() - 1)


def claussen_ex_trillionth_wrong_odd_factors(t):
    """Guess from the factors 3 and 5 that the next run gives 7."""
    return prod(2 * len(run) + 1 for run in f"{t:b}".split("0"))
