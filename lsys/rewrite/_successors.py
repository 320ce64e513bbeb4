"""Numbered successors, and the writing of a word from their numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lsys.rewrite import _kernels as kernels
from lsys.rewrite._kernels import PREFIX, Array


class Successors:
    """A list of short words, as bytes of codes, laid out for writing one after another.

    The list may begin with so many `copies`: word n is then just the code n.
    """

    def __init__(self, words: Sequence[bytes], copies: int = 0) -> None:
        self.words = words
        self.lengths = np.array([len(word) for word in words], dtype=np.uint64)
        prefixes = [int.from_bytes(word[:PREFIX], "little") for word in words]
        self._spellings = kernels.Spellings(
            lengths=self.lengths,
            prefixes=np.array(prefixes, dtype=np.uint64),
            starts=np.cumsum(self.lengths) - self.lengths,
            text=np.frombuffer(b"".join(words), dtype=np.uint8),
            copies=copies,
        )

    def join(self, numbers: Array, length: int) -> Array:
        """Write out the words with these numbers, whose lengths add up to `length`."""
        out = np.empty(length + PREFIX, dtype=np.uint8)
        kernels.write(numbers, self._spellings, out, work=15 * numbers.size + length)
        return out[:length]


class Chosen(NamedTuple):
    """What a word is about to become.

    Attributes
    ----------
    successors, numbers
        The next word is ``successors.words[n]`` for each n of `numbers` in turn.
    length
        The length of the next word.
    padding
        How many further symbols those successors have at the very end, which must be cut off.
    """

    successors: Successors
    numbers: Array
    length: int
    padding: int = 0
