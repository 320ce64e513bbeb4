"""Series of numbers, and telling them from sequences of symbols."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core import bits, checks, memory
from lsys._core.values import Values
from lsys.analysis._sequence import Sequence, Symbols, as_sequence
from lsys.analysis._shuffle import Keep
from lsys.errors import InputError
from lsys.words import Word

#: The largest measurement. Sums of its squares still fit a float.
_LARGEST = 1e100
#: What an analysis takes for each number, in copies: shuffled, about the mean, and on two threads.
_BYTES_PER_NUMBER = 64
#: Whole numbers are judged by so many of the first.
_SAMPLE = 10**5
#: Fewer different whole numbers than this are taken for letters, and no question is asked.
_FEW_LETTERS = 8


@dataclass(frozen=True, eq=False)
class Series:
    """Measurements at equal steps, in one record. It stands in for a `Sequence` in the measures."""

    numbers: NDArray[np.float64]  # NaN where a place is masked

    @classmethod
    def of(cls, array: Any) -> "Series":
        """Check an array of floats, which may have a NumPy mask, and copy it."""
        memory.check(
            "cells", _BYTES_PER_NUMBER * np.size(array), "this series", "take a part of it"
        )
        numbers = checks.vector("the series", np.ma.filled(array, 0.0)).copy()
        if max(numbers.max(), -numbers.min()) > _LARGEST:
            raise InputError("the series is too large to square; divide it by a constant")
        numbers[np.ma.getmaskarray(array)] = np.nan
        numbers.flags.writeable = False
        return cls(numbers)

    def __len__(self) -> int:
        return self.numbers.size

    def __array__(self, *_: Any, **__: Any) -> NDArray[np.float64]:
        return self.numbers

    @property
    def bounds(self) -> tuple[int, int]:
        return 0, len(self)

    def as_array(self) -> NDArray[np.float64]:
        """Return the numbers as users know them: with a NumPy mask, if any place is masked."""
        is_masked = np.isnan(self.numbers)
        return np.ma.masked_array(self.numbers, is_masked) if is_masked.any() else self.numbers

    def shuffled(self, *, rng: bits.Rng = None, keep: Keep = "letters") -> "Series":
        """Return the same numbers in random order. Masked places stay where they are."""
        if keep != "letters":
            raise InputError(f"a series of numbers has no {keep} to keep; use the plain shuffle")
        numbers = self.numbers.copy()
        unmasked = ~np.isnan(numbers)
        numbers[unmasked] = bits.generator(rng).permutation(numbers[unmasked])
        return Series(numbers)


#: What a measure of signals works on.
Data = Sequence | Series


def as_data(given: Symbols, values: Values) -> Data:
    """Take floats as a series, and anything else as symbols, to which `values` gives numbers."""
    if isinstance(given, Sequence | Word | str):
        return as_sequence(given)
    if not isinstance(given, Series):
        array = given if np.ma.isMaskedArray(given) else checks.array("the sequence", given)
        if np.ndim(array) != 1 or not np.size(array) or np.asarray(array).dtype.kind != "f":
            sequence = as_sequence(array)
            if values is None and look_like_measurements(np.ma.compressed(array)):
                checks.warn(
                    f"these whole numbers look like measurements, but are taken as "
                    f"{len(sequence.alphabet):,} unrelated letters; pass them as floats, with "
                    "x.astype(float), or as lsys.analysis.as_sequence(x) if they are letters"
                )
            return sequence
        given = Series.of(array)
    if values is not None:
        raise InputError("values gives numbers to letters, but this series is numbers already")
    return given


def look_like_measurements(array: NDArray[Any]) -> bool:
    """Tell whether whole numbers seem to have sizes, which the codes of letters do not."""
    if array.dtype.kind not in "iu":
        return False
    sample = array[:_SAMPLE].astype(np.float64)
    if np.unique(sample).size < _FEW_LETTERS:
        return False
    steps = np.abs(np.diff(sample))
    moves_in_small_steps = steps[steps > 0].mean() < 0.6 * sample.std()  # as a random walk does
    crowds_round_a_middle = 4 * sample.std() < np.ptp(sample)  # as counts do; letters spread evenly
    return bool(moves_in_small_steps or crowds_round_a_middle or sample.min() < 0)
