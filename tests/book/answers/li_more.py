"""Right and wrong answers to the coding exercises on Li's variations of the rule."""


def li_ex_unequal_floor_right(p, q):
    """Find the variance of the odds over the sites, by iterating their first two moments."""
    a, b = 1 - p - q, 1 - q
    mean = square = 1
    for _ in range(1000):
        square = (p**2 + 2 * p * a * mean + (a**2 + b**2) * square) / 2
        mean = (p + (a + b) * mean) / 2
    return square - mean**2


def li_ex_unequal_floor_wrong_third(p, q):
    """Keep the share of ones at a third, as for equal rates."""
    return (q / 3) ** 2 / (1 - ((1 - p - q) ** 2 + (1 - q) ** 2) / 2)


def li_ex_unequal_floor_wrong_swapped(p, q):
    """Exchange the two rates."""
    return li_ex_unequal_floor_right(q, p)


def li_ex_unequal_floor_wrong_mean_rate(p, q):
    """Put the mean of the two rates into the formula for equal rates."""
    return li_ex_unequal_floor_right((p + q) / 2, (p + q) / 2)


def li_ex_unequal_floor_wrong_squared_mean(p, q):
    """Square the mean of the two slopes, in place of averaging their squares."""
    return (q * p / (p + 2 * q)) ** 2 / (1 - (1 - p / 2 - q) ** 2)


def li_ex_unequal_floor_wrong_old_slopes(p, q):
    """Keep the slopes 1 - 2p and 1 - p of equal rates."""
    return (q * p / (p + 2 * q)) ** 2 / (1 - ((1 - 2 * p) ** 2 + (1 - p) ** 2) / 2)
