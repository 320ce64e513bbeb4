"""Four means that describe a random word, and how they follow from those of its parts.

Give each letter a number, so that a word of length L is v₀ v₁ … . Pick a complex number z. It
stands for a move of one place to the right; for the frequency f, it is exp(2πif). We keep four sums:

=========  ==========================  =====================================================
``span``   z^L                         the move across the whole word
``head``   Σ vⱼ z^j                    each letter, moved as far as it is from the start
``tail``   Σ vⱼ z^(L−j)                each letter, moved as far as it is from the end
``pairs``  Σ vᵢ vⱼ z^(j−i), for i < j  each pair of letters, moved as far as they are apart
=========  ==========================  =====================================================

We want ``pairs``, for it holds the correlation and the spectrum. The other three are needed to find
it. Write a word Y after a word X. A pair then lies within X, within Y, or across the join, where
its distance is the way to the end of X plus the way from the start of Y. So::

    pairs = X.pairs + Y.pairs + X.tail * Y.head
    head  = X.head + X.span * Y.head
    tail  = X.tail * Y.span + Y.tail
    span  = X.span * Y.span

Each product has one factor from X and one from Y. If the two words are independent, the mean of
such a product is the product of the means, and so the same four lines hold for the *means*.

That is all we need. What a letter becomes in t + 1 steps is what its children become in t steps,
written one after another; and without context, children grow independently. Nothing is asked of
their lengths.
"""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys.exact._branching import Table
from lsys.grammar.interface import Form

Complex = NDArray[np.inexact]


class Moments(NamedTuple):
    """The four means of a word, at many points z at once.

    At a low frequency the span is so near to 1 that a float would lose the difference. So we store
    that difference, ``turn`` = span − 1.
    """

    turn: Complex  # [point]
    head: Complex  # [signal, point]
    tail: Complex  # [signal, point]
    pairs: Complex  # [point], summed over the signals


def of_letter(numbers: NDArray[np.float64], log_z: Complex) -> Moments:
    """Return the moments of a word of one letter, which has one of the `numbers` in each signal."""
    turn = np.expm1(log_z)
    head = np.outer(numbers, np.ones_like(turn))
    return Moments(turn, head, head * (1 + turn), np.zeros_like(turn))


def joined(x: Moments, y: Moments) -> Moments:
    """Return the moments of the word x followed by the independent word y."""
    x_span, y_span = 1 + x.turn, 1 + y.turn
    across_the_join = (x.tail * y.head).sum(axis=0)
    return Moments(
        turn=x.turn + x_span * y.turn,  # which is x_span * y_span − 1
        head=x.head + x_span * y.head,
        tail=x.tail * y_span + y.tail,
        pairs=x.pairs + y.pairs + across_the_join,
    )


def of_word(word: Iterable[Form], of_each: dict[Form, Moments]) -> Moments:
    """Return the moments of what a word becomes, from those of what each of its forms becomes."""
    parts = [of_each[form] for form in word]
    if not parts:  # an empty word spans nothing, and has nothing to sum
        any_other = next(iter(of_each.values()))
        return Moments(*(np.zeros_like(array) for array in any_other))
    return reduce(joined, parts)


def one_step_more(table: Table, of_each: dict[Form, Moments]) -> dict[Form, Moments]:
    """Put a step with this table *before* the steps that `of_each` stands for."""
    result = {}
    for form in of_each:
        outcomes = [(float(o.chance), of_word(o.children, of_each)) for o in table[form]]
        result[form] = _mean_of(outcomes)
    return result


def _mean_of(outcomes: list[tuple[float, Moments]]) -> Moments:
    """Average the moments of the outcomes, each weighted by its chance."""
    (chance, first), *others = outcomes
    if not others:
        return first
    totals = [chance * array for array in first]
    for chance, moments in others:
        for total, array in zip(totals, moments, strict=True):
            total += chance * array
    return Moments(*totals)
