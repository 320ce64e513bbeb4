"""Right and wrong answers to the coding exercises on the first site, insertions and deletions."""

import numpy as np
from numpy.polynomial import Polynomial
from scipy.optimize import brentq


def _settle(twin, first, far, between, longest):
    """Iterate the generating function, with its own chance of a flip for each part of a pair."""
    z = Polynomial([0, 1])
    chi = -first + (1 - first) * z
    psi = -far + (1 - far) * (1 + z)
    phi = between * z + (1 - between) * z**2
    F = Polynomial([0])
    for _ in range(60):
        F = (1 - twin + chi * psi * F(phi)).truncate(longest)
    return [1, *F.coef, *[0] * (longest - len(F.coef))]


def li_ex_sheltered_right(p, q, longest):
    return _settle(q, q, p, p, longest)


def li_ex_sheltered_wrong_twin(p, q, longest):
    """Leave the twin its old chance."""
    return _settle(p, q, p, p, longest)


def li_ex_sheltered_wrong_ends(p, q, longest):
    """Shelter both ends of the pair."""
    return _settle(q, q, q, p, longest)


def li_ex_sheltered_wrong_between(p, q, longest):
    """Shelter the symbols between the ends too."""
    return _settle(q, q, p, q, longest)


def li_ex_sheltered_wrong_only_twin(p, q, longest):
    """Change the chance of a twin, and nothing else."""
    return _settle(q, p, p, p, longest)


def li_ex_sheltered_wrong_far_end(p, q, longest):
    """Shelter the far end of the pair, in place of the first symbol."""
    return _settle(q, p, q, p, longest)


def _exponent(k, mu):
    return -np.log((mu / k) ** 2) / np.log(k)


def li_ex_segments_right(double, flip, insert, delete, length):
    chances = np.array([double, flip, insert, 1 - double - flip - insert - delete])
    return _exponent(chances @ [2, 1, 1 + length, 1], chances @ [2, -1, 1, 1])


def li_ex_segments_wrong_single(double, flip, insert, delete, length):
    """Forget the length."""
    return li_ex_segments_right(double, flip, insert, delete, 1)


def li_ex_segments_wrong_deletions(double, flip, insert, delete, length):
    """Delete whole segments too, but only from the number of children."""
    return _exponent(1 + double + length * (insert - delete), 1 + double - 2 * flip - delete)


def li_ex_segments_wrong_end(double, flip, insert, delete, length):
    """Count one end of the pair."""
    return li_ex_segments_right(double, flip, insert, delete, length) / 2


def li_ex_segments_wrong_memory(double, flip, insert, delete, length):
    """Let the inserted symbols take after the parent, as its copies do."""
    k = 1 + double + length * insert - delete
    return _exponent(k, 1 + double - 2 * flip - delete + (length - 1) * insert)


def li_ex_segments_wrong_replaces(double, flip, insert, delete, length):
    """Count the parent as one of the segment."""
    return li_ex_segments_right(double, flip, insert, delete, length - 1)


def li_ex_most_deletion_right(double, flip, insert):
    def margin(delete):
        return (1 + double - 2 * flip - delete) ** 2 - (1 + double + insert - delete)

    return brentq(margin, -1, double + insert)


def li_ex_most_deletion_wrong_continuous(double, flip, insert):
    """Use the threshold of continuous time."""
    return double - 4 * flip - insert


def li_ex_most_deletion_wrong_growth(double, flip, insert):
    """Find where growth ends."""
    return double + insert


def li_ex_most_deletion_wrong_flips(double, flip, insert):
    """Count an insertion as half a flip."""
    return li_ex_most_deletion_right(double, flip + insert / 2, 0)


def li_ex_most_deletion_wrong_root(double, flip, insert):
    """Take the smaller root, at which the word shrinks."""
    a = 2 * flip + insert
    return 1 + double + insert - (a + 0.5 - np.sqrt(a + 0.25))


def li_ex_most_deletion_wrong_flip_once(double, flip, insert):
    """Let a flip take 1 from μ, and not 2."""
    return li_ex_most_deletion_right(double, flip / 2, insert)


def li_ex_most_deletion_wrong_no_insertions(double, flip, insert):
    """Leave the insertions out."""
    return li_ex_most_deletion_right(double, flip, 0)
