"""Find the possible words without their probabilities, and refuse if they are too many.

The number of words can square at each step. Sets of strings are far cheaper than fractions, so a
derivation is first tried with these alone. ``lsys.limits.words`` bounds three things in that trial:

* the words of a step, where a long word counts as several;
* the symbols of any one word;
* and the work of all steps together, since few words can still have very many derivations.

The trial also foresees the memory of the fractions, for few words can have very long ones.
"""

import itertools
import math
from collections.abc import Iterable
from functools import lru_cache

from lsys._core import checks, memory
from lsys.errors import limits
from lsys.exact._successors import Law, Successors

#: A word counts once more for each so many symbols.
_SYMBOLS_PER_WORD = 100
#: Work is counted in joins of two strings. So many joins weigh as much as one word.
_JOINS_PER_WORD = 20
#: Finding the rule of one symbol costs about as much as this many joins.
_JOINS_PER_MATCH = 4
#: This much work is always allowed, so that a low limit on words refuses words and not work.
_FREE_JOINS = 1000 * _JOINS_PER_WORD

#: Long numbers that a word holds at once: a numerator, a denominator, and those of its beginning.
_NUMBERS_PER_WORD = 4

# What a refusal says that it has counted.
_WORDS = f"words (one counts again for each {_SYMBOLS_PER_WORD} symbols)"
_SYMBOLS = "symbols in one word"
_WORK = f"units of work (each is {_JOINS_PER_WORD} joins of two strings)"


def check_size(successors: Successors, steps: int) -> None:
    """Refuse a derivation in which some step has too many words, or takes too much work."""
    checks.within_limit("generations", steps, "this derivation", "take fewer steps")
    trial = Trial(successors)
    words = {successors.axiom}
    digits = 0.0  # about the most that a word's probability has
    for step in range(steps):
        # The longest words go first, for they are the likeliest to pass the limit.
        longest_first = sorted(words, key=len, reverse=True)
        following = trial.next_words(longest_first, step)
        # A step is never taken from a fraction that is past the limit on digits.
        digits = min(digits, limits.digits) + _digits_gained(successors, longest_first[0], step)
        needed = len(following) * _NUMBERS_PER_WORD * memory.of_digits(digits)
        memory.check("words", needed, f"step {step + 1}", f"{step} steps would fit")
        if following == words and successors.period == 1:
            return  # every later step is the same again
        words = following


def _digits_gained(successors: Successors, word: str, step: int) -> float:
    """Return the most digits by which a step from this word lengthens a denominator."""
    gains = []
    for chance, pieces in successors.choices(word, step):
        denominators = [max(share.denominator for share in piece.values()) for piece in pieces]
        gains.append(sum(map(math.log10, [chance.denominator, *denominators])))
    return max(gains)


class Trial:
    """Takes sets of words through steps, and keeps count of the work that this has cost."""

    def __init__(self, successors: Successors) -> None:
        self._successors = successors
        self._joins = 0

    def next_words(self, words: Iterable[str], step: int) -> set[str]:
        """Return all that `words` can become in a step, which counts from 0."""
        found: set[str] = set()
        longest = 0
        for word in words:
            for _, pieces in self._successors.choices(word, step):
                self._joins += _JOINS_PER_MATCH * len(word)
                longest = max(longest, sum(max(map(len, piece)) for piece in pieces))
                weight = 1 + longest // _SYMBOLS_PER_WORD  # how many words each counts as
                _check(weight * _fewest_words(pieces), _WORDS, step)
                _check(longest, _SYMBOLS, step)
                found |= self._joined(pieces, weight, step)
                _check(weight * len(found), _WORDS, step)
        return found

    def _joined(self, pieces: list[Law], weight: int, step: int) -> set[str]:
        """Return every word that is made of one string from each piece."""
        beginnings = {""}
        for piece in pieces:
            self._joins += weight * len(beginnings) * len(piece)
            if self._joins > _FREE_JOINS:
                _check(self._joins // _JOINS_PER_WORD, _WORK, step)
            beginnings = {beginning + ending for beginning in beginnings for ending in piece}
            _check(weight * len(beginnings), _WORDS, step)
        return beginnings


def _fewest_words(pieces: list[Law]) -> int:
    """Return a number of different words that the pieces surely make, without making any."""
    return math.prod(_count_prefix_free(tuple(piece)) for piece in pieces)


@lru_cache(256)
def _count_prefix_free(strings: tuple[str, ...]) -> int:
    """Count the strings that begin no other. Choices among these all give different words.

    Others need not: ``a`` then ``aa`` is the same word as ``aa`` then ``a``.
    """
    # In sorted order, a string that begins any other begins the very next one.
    return 1 + sum(not b.startswith(a) for a, b in itertools.pairwise(sorted(strings)))


def _check(needed: int, unit: str, step: int) -> None:
    if needed > limits.words:  # tested here too, so that the message is written only if needed
        remedy = f"{step} steps would fit"
        checks.within_limit("words", needed, f"step {step + 1}", remedy, at_least=True, unit=unit)
