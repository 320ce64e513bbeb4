"""Turning letters into signals, less the mean that the user has chosen.

A small table has a row for each signal and a column for each code. Then ``row[codes]`` is that
signal along a record. The last column is for a masked place. It is 0, so such a place counts as
the mean, whichever mean that is.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys._core.values import Values, signals
from lsys.analysis._sequence import Sequence, centered
from lsys.errors import InputError

Floats = NDArray[np.float64]
#: The mean to subtract: each record's own, that of all records, a known one, or known shares.
SignalMean = Literal["record", "global"] | float | Mapping[Any, float]
#: The largest known mean. Sums of its squares still fit a float.
_LARGEST = 1e100
#: How far the sum of known shares may lie from 1.
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Signals:
    """The signals of a sequence, about their mean. Get them from `about_mean`."""

    #: A row for each signal and a column for each code, less a mean that all records share.
    table: Floats
    #: Whether each record is then to be taken about its own mean.
    own_means: bool = False

    def along(self, codes: NDArray[Any]) -> Iterator[Floats]:
        """Yield each signal along one record."""
        if not self.own_means:
            for row in self.table:
                yield row[codes]
            return
        # The last code is that of a masked place, which has no part in the mean, and stays 0.
        totals = np.bincount(codes, minlength=self.table.shape[1])[:-1]
        for row in self.table:
            of_letters = row[:-1]
            mean = of_letters @ totals / max(1, totals.sum())
            yield np.append(of_letters - mean, 0)[codes]


def about_mean(sequence: Sequence, values: Values, mean: SignalMean) -> Signals:
    """Check the arguments `values` and `mean` of a measure, and return the signals they ask for."""
    if isinstance(mean, str) and mean in ("record", "global"):
        return Signals(centered(sequence, values), own_means=mean == "record")
    if isinstance(mean, Mapping):
        rows = _less_known_shares(sequence, values, mean)
    elif isinstance(mean, Real) and not isinstance(mean, bool):
        rows = _less_known_number(sequence, values, mean)
    else:
        raise InputError(
            "mean must be 'record', 'global', a number, or a mapping from letters to their shares, "
            f"not {checks.shown(mean)}"
        )
    # Letters from outside the alphabet have done their part in the mean. They have no code.
    of_alphabet = rows[:, : len(sequence.alphabet)]
    return Signals(np.pad(of_alphabet, [(0, 0), (0, 1)]))


def _less_known_number(sequence: Sequence, values: Values, mean: Real) -> Floats:
    """Return the one signal that `values` gives, less a known mean."""
    known = checks.real("mean", mean, -_LARGEST, _LARGEST)
    if values is None:
        raise InputError(
            "a number as the mean needs values; without them each letter has a signal of its own, "
            "so give the letters' shares, as in mean={'A': 0.5, 'B': 0.5}"
        )
    named = [str(letter) for letter in values] if isinstance(values, Mapping) else []
    _, rows = _signals_with(sequence, values, named)
    return rows - known


def _less_known_shares(sequence: Sequence, values: Values, mean: Mapping[Any, float]) -> Floats:
    """Return the signals, each less the mean that it has if the letters have these shares."""
    shares = {
        str(letter): checks.real(f"the share of {letter}", share, 0, 1)
        for letter, share in mean.items()
    }
    missing = [
        letter for letter, count in sequence.counts().items() if count and letter not in shares
    ]
    if missing:
        raise InputError(f"mean gives no share for {', '.join(map(repr, missing[:8]))}")
    total = math.fsum(shares.values())
    if abs(total - 1) > _TOLERANCE:
        raise InputError(f"the shares in mean must sum to 1, and they sum to {total:.9g}")

    possible = [letter for letter, share in shares.items() if share > 0]
    letters, rows = _signals_with(sequence, values, possible)
    means = rows @ np.array([shares.get(letter, 0.0) / total for letter in letters])
    return rows - means[:, None]


def _signals_with(
    sequence: Sequence, values: Values, possible: list[str]
) -> tuple[list[str], Floats]:
    """Return the letters and their signals, counting the `possible` letters as if they occurred.

    About a known mean, it is a finding that a letter is absent, and even a word of one letter can
    be measured. Possible letters that are not in the alphabet are put after it.
    """
    counts = sequence.counts()
    letters = [*sequence.alphabet, *(letter for letter in possible if letter not in counts)]
    counted = {letter for letter, count in counts.items() if count}
    if not counted:
        raise InputError("every place is masked, so there is nothing to measure")
    counted.update(possible)
    if values is None:
        size = 8 * (len(letters) + 1) ** 2
        checks.within_limit("cells", size, "a signal for each symbol", "give values", unit="bytes")
    return letters, signals(letters, values, [letter in counted for letter in letters])
