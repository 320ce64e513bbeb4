"""How the pairs of letters in one generation beget those of the next.

A *pair* is two letters of a word, some distance apart. They have either one parent, and are then
*siblings*, or two parents, which were themselves a pair. In that case their distance is made of three
stretches::

    parents      a          · · ·        b
    children   x X x x    · · · · ·    y Y y
                   ───    ─────────    ─
                    j         m        i         X and Y are j + m + i + 1 apart

X stands j places from the end of its parent's successor, and Y stands i places from the start of its
own. The letters between the parents have become m letters. If every letter has the same law of
successor length, m does not depend on which letters those were. Then the pairs of one generation fix
those of the next, and nothing else about the word matters: the recursion *closes*.

A *letter* here is a form (see `_branching`).
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from lsys._core import checks, memory
from lsys.errors import InputError, NoTheoryError
from lsys.exact._branching import Branching
from lsys.exact._stationary import SIMULATE, single_table
from lsys.exact._symbolic import sympy_branching
from lsys.grammar import System
from lsys.grammar.interface import Form

_BYTES_FOR_A_NUMBER = 8
_BYTES_FOR_A_SYMPY_NUMBER = 80
_GREATEST_DISTANCE = 1000


class PairTables:
    """All that the recursion needs of the rules, as arrays of floats or of SymPy expressions.

    Letters are numbered in the order of `forms`. Stored pickles hold these attributes.

    Attributes
    ----------
    law
        ``law[n]`` is the probability that a successor has n letters.
    rate
        The mean length of a successor.
    from_start
        ``from_start[i, a, b]`` is the probability that the successor of a has b in place i, from 0.
    from_end
        The same, with places counted from the end.
    siblings
        ``siblings[gap, a, b, c]`` is the mean number of times that the successor of a has b and
        then c, with `gap` letters between them.
    """

    def __init__(self, branching: Branching, forms: list[Form], *, in_sympy: bool) -> None:
        table = single_table(branching, "the pair recursion")
        size = len(forms)
        longest = max(len(outcome.children) for form in forms for outcome in table[form])
        needed = _BYTES_FOR_A_NUMBER * longest * (size**3 + longest)
        checks.within_limit(
            "cells", needed, "the pair recursion", "use shorter rules", unit="bytes"
        )

        if in_sympy:  # each entry that some pair of siblings fills is an object of its own
            lengths = [len(outcome.children) for form in forms for outcome in table[form]]
            filled = min(sum(length**2 // 2 for length in lengths), longest * size**3)
            needed += _BYTES_FOR_A_SYMPY_NUMBER * filled
            memory.check("cells", needed, "the pair recursion", "use shorter rules")

        zero = _sympy_zero() if in_sympy else 0.0
        self.from_start = np.full((longest, size, size), zero)
        self.from_end = np.full((longest, size, size), zero)
        self.siblings = np.full((longest, size, size, size), zero)
        length_laws = np.full((size, longest + 1), zero)
        number_of = {form: number for number, form in enumerate(forms)}
        for parent, form in enumerate(forms):
            for outcome in table[form]:
                word = [number_of[child] for child in outcome.children]
                chance = outcome.chance if in_sympy else float(outcome.chance)
                length_laws[parent, len(word)] += chance
                self._add_successor(parent, word, chance)

        _require_one_law(forms, length_laws)
        self.law = length_laws[0]
        self.rate = sum(length * chance for length, chance in enumerate(self.law))

    def _add_successor(self, parent: int, word: list[int], chance: Any) -> None:
        for i, child in enumerate(word):
            self.from_start[i, parent, child] += chance
            self.from_end[len(word) - 1 - i, parent, child] += chance
            for gap, later in enumerate(word[i + 1 :]):
                self.siblings[gap, parent, child, later] += chance


#: The name by which stored pickles know these tables.
_Tables = PairTables


def _sympy_zero() -> Any:
    import sympy

    return sympy.Integer(0)


def _require_one_law(forms: list[Form], length_laws: Any) -> None:
    for form, law in zip(forms, length_laws, strict=True):
        if not all(_is_zero(difference) for difference in law - length_laws[0]):
            raise NoTheoryError(
                f"the pair recursion does not close: the successors of {forms[0]} and {form} have "
                f"different laws of length, so distances depend on the letters between; {SIMULATE}"
            )


def _is_zero(value: Any) -> bool:
    if isinstance(value, float):
        return abs(value) < 1e-12
    return bool(value.simplify() == 0)


@dataclass(frozen=True)
class PairTransitions:
    """How the pairs of one generation make those of the next. `pair_transitions` returns one.

    With P(d) the row of the probabilities of the `pairs` at distance d, and π that of the `symbols`,
    the next generation has P′(d′) = Σ_d P(d) · matrix(d, d′) + π · siblings(d′). All is in SymPy.

    Attributes
    ----------
    symbols
        The letters, in the order of the rows and columns of `from_start` and `from_end`.
    rate
        The mean length of a successor.
    from_start
        A matrix for each place i in a successor, counted from 0. Its entry (a, b) is the probability
        that the successor of a has b in that place.
    from_end
        The same, with the places counted from the end.
    """

    symbols: tuple[str, ...]
    rate: Any
    from_start: tuple[Any, ...]
    from_end: tuple[Any, ...]
    _tables: PairTables

    def __repr__(self) -> str:
        return f"<PairTransitions of {' '.join(self.symbols)}, at the rate {self.rate}>"

    @property
    def pairs(self) -> tuple[str, ...]:
        """The pairs of letters, in the order of the rows and columns of `matrix`."""
        return tuple(a + b for a in self.symbols for b in self.symbols)

    def matrix(self, before: int, after: int) -> Any:
        """Find how the pairs at one distance make those at another, a generation later.

        Parameters
        ----------
        before
            The distance between the two parents, from 1 (neighbours) to 1000.
        after
            The distance between a child of the one and a child of the other, from 1 to 1000.

        Returns
        -------
        sympy.ImmutableMatrix
            A row for each pair of parents, and a column for each pair of children, in the order of
            `pairs`. An entry is the mean number of such children, divided by `rate` because the
            word has grown by that factor.

        Examples
        --------
        Under Thue and Morse's rule, the neighbours ``00`` become ``0101``, with ``10`` at the join.

        >>> import lsys
        >>> transitions = lsys.exact.pair_transitions(lsys.catalog.load("thue-morse"))
        >>> transitions.pairs
        ('00', '01', '10', '11')
        >>> transitions.matrix(1, 1).row(0)
        Matrix([[0, 0, 1/2, 0]])
        """
        import sympy

        before = checks.integer("before", before, 1, _GREATEST_DISTANCE)
        after = checks.integer("after", after, 1, _GREATEST_DISTANCE)
        between = self._law_of_stretch(before - 1, shorter_than=after)
        total = sympy.zeros(len(self.symbols) ** 2)
        for j, left_child in enumerate(self.from_end):
            for i, right_child in enumerate(self.from_start):
                # The two parents draw independently, so the chances of their children multiply.
                both_children = sympy.kronecker_product(left_child, right_child)
                total += between.get(after - 1 - i - j, 0) * both_children
        return sympy.ImmutableMatrix(total.expand() / self.rate)

    def siblings(self, distance: int) -> Any:
        """Find how each letter makes pairs within its own successor.

        Parameters
        ----------
        distance
            The distance between the two children. Neighbours are 1 apart.

        Returns
        -------
        sympy.ImmutableMatrix
            A row for each of `symbols`, and a column for each of `pairs`. An entry is the mean
            number of such pairs in that letter's successor, divided by `rate`.

        Examples
        --------
        >>> import lsys
        >>> transitions = lsys.exact.pair_transitions(lsys.catalog.load("thue-morse"))
        >>> transitions.siblings(1).tolist()
        [[0, 1/2, 0, 0], [0, 0, 1/2, 0]]
        """
        import sympy

        size = len(self.symbols)
        gap = checks.integer("distance", distance, 1) - 1
        if gap >= len(self._tables.siblings):
            return sympy.ImmutableMatrix.zeros(size, size**2)
        return sympy.ImmutableMatrix(self._tables.siblings[gap].reshape(size, -1)) / self.rate

    def _law_of_stretch(self, letters: int, shorter_than: int) -> dict[int, Any]:
        """Return the probability of each length that so many letters can have a step later."""
        import sympy

        law: dict[int, Any] = {0: sympy.Integer(1)}
        for _ in range(letters):
            with_one_more: dict[int, Any] = defaultdict(int)
            for so_far, weight in law.items():
                for length, chance in enumerate(self._tables.law[: shorter_than - so_far]):
                    with_one_more[so_far + length] += sympy.expand(weight * chance)
            law = with_one_more
        return law


def pair_transitions(system: System, *, symbolic: bool = False) -> PairTransitions:
    """Derive from the rules how pairs of letters make the pairs of the next generation.

    Two letters some distance apart have either the same parent, or two parents that were a pair
    themselves. The result gives the weight of both ways. Its steady state is what `correlation` finds.

    Parameters
    ----------
    system
        One table of rules without context or conditions. Every letter must have the same law of
        successor length: for each n, the same chance of becoming n letters.
    symbolic
        Keep the parameters as symbols, even if they have values.

    Returns
    -------
    PairTransitions
        The transition matrices, for any distances.

    Raises
    ------
    NoTheoryError
        If the system is not of that sort.
    LimitError
        If the tables need more bytes than ``lsys.limits.cells``.

    References
    ----------
    W. Li (1991). Expansion-modification systems: a model for spatial 1/f spectra. Physical Review
    A 43, 5240. Eq. (3.3) is a recursion of this form, and Appendix B derives its transitions.

    Examples
    --------
    >>> import lsys
    >>> transitions = lsys.exact.pair_transitions(lsys.catalog.load("li"), symbolic=True)
    >>> transitions.matrix(1, 3).row(0)
    Matrix([[(p**2 - 2*p + 1)/(2 - p), 0, 0, 0]])
    """
    import sympy

    branching = sympy_branching(system, "the pair recursion", symbolic)
    if not branching.forms:
        raise InputError("the axiom is empty, so there are no pairs")
    tables = PairTables(branching, branching.forms, in_sympy=True)
    return PairTransitions(
        symbols=tuple(map(str, branching.forms)),
        rate=sympy.expand(tables.rate),
        from_start=tuple(map(sympy.ImmutableMatrix, tables.from_start)),
        from_end=tuple(map(sympy.ImmutableMatrix, tables.from_end)),
        _tables=tables,
    )
