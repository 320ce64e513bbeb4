"""Right and wrong answers to the coding exercises on the block entropy and the runs of Li's word."""

import numpy as np
from scipy.optimize import bisect
from scipy.stats import entropy


def li_ex_shared_right(table):
    independent = np.outer(table.sum(axis=1), table.sum(axis=0))
    return entropy(table.ravel(), independent.ravel(), base=2)


def li_ex_shared_wrong_nats(table):
    """Take natural logarithms."""
    return li_ex_shared_right(table) * np.log(2)


def li_ex_shared_wrong_joint(table):
    """Give the entropy of the pair."""
    return entropy(table.ravel(), base=2)


def li_ex_shared_wrong_alike(table):
    """Take it that both blocks have the same law."""
    return 2 * entropy(table.sum(axis=1), base=2) - entropy(table.ravel(), base=2)


def li_ex_shared_wrong_uniform(table):
    """Take it that all blocks on one side are equally likely."""
    return np.log2(table.size) - entropy(table.ravel(), base=2)


def li_ex_shared_wrong_zeros(table):
    """Take the logarithm of a chance of 0, which makes the sum nan."""
    independent = np.outer(table.sum(axis=1), table.sum(axis=0))
    with np.errstate(all="ignore"):
        return np.sum(table * np.log2(table / independent))


def li_ex_own_run_right(law):
    lengths = np.arange(len(law))
    return np.average(lengths, weights=lengths * law)


def li_ex_own_run_wrong_picks_run(law):
    """Pick a run, and not a symbol."""
    return np.arange(len(law)) @ law


def li_ex_own_run_wrong_unscaled(law):
    """Forget to make the weights add up to 1."""
    return np.arange(len(law)) ** 2 @ law


def li_ex_own_run_wrong_shifted(law):
    """Take entry 0 to be for the length 1."""
    lengths = np.arange(1, len(law) + 1)
    return np.average(lengths, weights=lengths * law)


def li_ex_own_run_wrong_others(law):
    """Count only the other symbols of the run."""
    return li_ex_own_run_right(law) - 1


def li_ex_own_run_wrong_geometric(law):
    """Use 2m - 1, for the mean length m, which holds for coin tosses."""
    return 2 * (np.arange(len(law)) @ law) - 1


def _rate(p, power_of_zero, power_of_one):
    def side(rate):
        zero, one = 0.0, np.exp(rate)
        while 1e-9 < zero + one < 1e3:
            zero, one = (
                p * one + (1 - p) * zero**power_of_zero,
                p * zero + (1 - p) * one**power_of_one,
            )
        return zero + one - 1

    return bisect(side, 0, 2, xtol=1e-9)


def li_ex_triple_rate_right(p, copies):
    return _rate(p, copies, copies)


def li_ex_triple_rate_wrong_one_letter(p, copies):
    """Change the power for the letter 1 alone."""
    return _rate(p, 2, copies)


def li_ex_triple_rate_wrong_point(p, copies):
    """Give the point z, and not its logarithm."""
    return np.exp(_rate(p, copies, copies))


def li_ex_triple_rate_wrong_scaled(p, copies):
    """Scale the rate for two copies, which is right only for rare flips."""
    return _rate(p, 2, 2) / (copies - 1)


def li_ex_triple_rate_wrong_at_most_three(p, copies):
    """Provide for two copies and for three, but for no more."""
    return li_ex_triple_rate_right(p, min(copies, 3))


def li_ex_triple_rate_wrong_prediction(p, copies):
    """Give the prediction for a small p."""
    return p / (copies - 1)
