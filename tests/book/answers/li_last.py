"""Right and wrong answers to the coding exercises on Li's automaton, and on DNA and text."""

import numpy as np

import lsys


def li_ex_local_slopes_right(nu, P):
    return np.diff(np.log(P)) / np.diff(np.log(nu))


def li_ex_local_slopes_wrong_octaves(nu, P):
    """Take it that each frequency is twice the last."""
    return np.diff(np.log2(P))


def li_ex_local_slopes_wrong_sign(nu, P):
    """Give the exponent α, which is minus the slope."""
    return -li_ex_local_slopes_right(nu, P)


def li_ex_local_slopes_wrong_from_first(nu, P):
    """Measure each slope from the first point."""
    return np.log(np.divide(P[1:], P[0])) / np.log(np.divide(nu[1:], nu[0]))


def li_ex_local_slopes_wrong_linear(nu, P):
    """Take no logarithms."""
    return np.diff(P) / np.diff(nu)


def li_ex_local_slopes_wrong_even_spacing(nu, P):
    """Take the first ratio of frequencies for all."""
    return np.diff(np.log(P)) / np.log(nu[1] / nu[0])


def li_ex_over_floor_right(text, d):
    measured = lsys.analysis.mutual_information(text, d)
    return measured.bits[d] - measured.floor[d]


def li_ex_over_floor_wrong_letters(text, d):
    """Count the letters of the text, and not its pairs."""
    floor = (len(set(text)) - 1) ** 2 / (2 * len(text) * np.log(2))
    return lsys.analysis.mutual_information(text, d).bits[d] - floor


def _bits_and_floor(text, d):
    measured = lsys.analysis.mutual_information(text, d)
    return measured.bits[d], measured.floor[d]


def li_ex_over_floor_wrong_nats(text, d):
    """Leave the ln 2 out of the floor."""
    bits, floor = _bits_and_floor(text, d)
    return bits - floor * np.log(2)


def li_ex_over_floor_wrong_unsquared(text, d):
    """Forget to square m - 1."""
    bits, _ = _bits_and_floor(text, d)
    return bits - (len(set(text)) - 1) / (2 * (len(text) - d) * np.log(2))


def li_ex_over_floor_wrong_clipped(text, d):
    """Allow no result below 0."""
    return max(0, li_ex_over_floor_right(text, d))


def li_ex_over_floor_wrong_neighbors(text, d):
    """Count the pairs of neighbours, whatever the distance."""
    bits, floor = _bits_and_floor(text, d)
    return bits - floor * (len(text) - d) / (len(text) - 1)
