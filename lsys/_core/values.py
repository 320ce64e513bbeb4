"""The mapping from letters to numbers, which measurement and theory share.

A spectrum or a correlation is that of numbers, so a sequence of letters must first become a
**signal**, by giving each letter a number. With ``{"A": 1, "C": -1, "G": 1}``, ACGA becomes
1 −1 1 1. If no numbers are given, there is an **indicator** signal for each letter, which is 1 where
that letter stands and 0 elsewhere, and the results for all of them are summed.
"""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys.errors import InputError

#: A number for each letter; or None, for one indicator signal for each letter, with results summed.
Values = Mapping[Any, float] | None
#: The largest number for a letter. Sums of its squares still fit a float.
_LARGEST = 1e100


def signals(
    alphabet: Sequence[str], values: Values, present: Sequence[bool]
) -> NDArray[np.float64]:
    """Return a row for each signal, with the number that it gives to each letter.

    `present` says which letters of the alphabet occur. The others need no number, and get no signal.
    """
    occurs = np.asarray(present)
    if sum(present) < 2:
        raise InputError("fewer than two different symbols occur, so there is nothing to correlate")
    if values is None:
        return np.eye(len(alphabet))[occurs]
    if not isinstance(values, Mapping):
        found = checks.shown(values)
        raise InputError(f"values must map letters to numbers, as in {{'A': 1}}, not {found}")
    given = {
        str(letter): checks.real(f"the value of {letter}", number, -_LARGEST, _LARGEST)
        for letter, number in values.items()
    }
    occurring = itertools.compress(alphabet, present)
    missing = [letter for letter in occurring if letter not in given]
    if missing:
        listed = ", ".join(map(repr, missing[:8])) + (", …" if len(missing) > 8 else "")
        raise InputError(
            f"values gives no number for {listed}; each letter needs one, in the case in which it "
            "stands here"
        )
    row = np.array([given.get(letter, 0.0) for letter in alphabet])
    if row[occurs].min() == row[occurs].max():
        raise InputError("values gives every letter the same number, so the signal is constant")
    return row[None, :]
