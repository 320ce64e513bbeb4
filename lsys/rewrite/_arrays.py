"""Two-dimensional L-systems with context, whose words are rectangles of symbols.

They work on plain strings, and share no loop with the automata, so that each can check the other.
A word is a tuple of rows. Where that is handier, it is a *text*: the same rows, end to end.
"""

import bisect
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from lsys._core import bits, checks, grids, memory
from lsys.errors import InputError

Rows = tuple[str, ...]
Successor = str | Mapping[str, Any] | None
#: The probability of each symbol that one symbol can become.
Law = dict[str, Fraction]

#: How many different successors a system remembers, so as not to check them again.
_REMEMBERED = 2**12
#: In a step of a distribution, a symbol of an old text has a byte, and a reference to its law.
_BYTES_FOR_AN_OLD_SYMBOL = 9
#: A new text and its weight are held twice: while they are built, and again in the result.
_COPIES = 2


class ArraySystem:
    """An L-system that rewrites each symbol of a rectangle into one symbol, given its context.

    A word is a rectangle of symbols, written as a tuple of rows. The *context* of a symbol is the
    string of the symbols at some fixed offsets from it. In a step all symbols are rewritten at once,
    and a rule may choose at random.

    A system can be pickled, and so sent to other processes, if its `rules` can: a mapping, or a
    function defined at the top level of a module.

    Parameters
    ----------
    axiom
        The rows of the first word, all equally long. A single string is one row.
    rules
        A mapping from ``(context, symbol)`` to a successor, where the context None stands for any
        that has no rule of its own. Or a function of the context and the symbol. A successor is a
        symbol, a mapping from symbols to probabilities, or None for no change. A symbol without a
        rule does not change.
    context
        The offsets (down, right). Or ``"von_neumann"`` for the four nearest symbols, or ``"moore"``
        for the eight, clockwise from the north.
    end
        The marker that a context sees beyond the edge. None joins opposite edges.

    Raises
    ------
    InputError
        If the rows differ in length, or a rule of a mapping is malformed. What a function returns
        is checked when it is used.

    References
    ----------
    Alfonseca, M., Ortega, A. and Suárez, A. (1999). Cellular automata and probabilistic L systems:
    an example in ecology. Manuscript, Universidad Autónoma de Madrid. Under "Bidimensional IL
    Systems" and "Probabilistic L Systems".

    Examples
    --------
    Every symbol copies the one to its west:

    >>> import lsys
    >>> system = lsys.ArraySystem(["ab.", "..c"], lambda context, symbol: context, [(0, -1)])
    >>> system.derive(1)
    ('.ab', 'c..')
    """

    def __init__(
        self,
        axiom: Sequence[str],
        rules: Mapping[tuple[str | None, str], Successor] | Callable[[str, str], Successor],
        context: str | Iterable[Any] = "von_neumann",
        *,
        end: str | None = None,
    ) -> None:
        self._axiom = _rectangle(axiom)
        if end is not None and not _is_symbol(end):
            raise InputError(f"the end marker is one symbol, not {end!r}")
        self._end = end
        self._offsets, _ = grids.offsets(context)
        if isinstance(context, str):  # a named neighbourhood ends with the symbol itself
            self._offsets = self._offsets[:-1]
        self._start_remembering()

        self._rule: Callable[[str, str], Successor]
        if isinstance(rules, Mapping):
            table = dict(rules)
            for key, successor in table.items():
                _check_key(key, context_length=len(self._offsets))
                self._choice(successor, *key)  # so that a bad successor is refused at once
            self._rule = _TableRule(table)
        elif callable(rules):
            self._rule = rules
        else:
            raise InputError(f"rules must be a mapping or a function, not {rules!r}")

    @property
    def axiom(self) -> Rows:
        """The rows of the first word."""
        return self._axiom

    def __repr__(self) -> str:
        return f"<ArraySystem on {len(self._axiom)} × {len(self._axiom[0])} symbols>"

    def __getstate__(self) -> dict[str, Any]:
        # A cache of calls cannot be pickled, so a copy starts one of its own.
        return {name: value for name, value in vars(self).items() if name != "_remembered_choice"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start_remembering()

    def successors(self, context: str, symbol: str) -> dict[str, Fraction]:
        """Return what a symbol can become in a context, with the probabilities.

        Parameters
        ----------
        context
            The symbols at the system's offsets, in their order.
        symbol
            The symbol to rewrite.

        Returns
        -------
        dict
            A fraction for each successor. Those of probability 0 are left out.

        Examples
        --------
        >>> import lsys
        >>> system = lsys.ArraySystem("#..", {("#", "."): {"#": 0.75, ".": 0.25}}, [(0, -1)])
        >>> system.successors("#", ".")
        {'#': Fraction(3, 4), '.': Fraction(1, 4)}
        >>> system.successors(".", ".")
        {'.': Fraction(1, 1)}
        """
        choice = self._choice(self._rule(context, symbol), context, symbol)
        return dict(choice.law)

    def contexts(self, word: Sequence[str]) -> Iterator[tuple[str, str]]:
        """Yield the context and the symbol of each place in a word, row by row.

        Parameters
        ----------
        word
            The rows of a rectangle of symbols.

        Yields
        ------
        tuple of str
            A context and a symbol, as `successors` takes them.

        Examples
        --------
        The context is the symbols to the west and to the east, and ``g`` lies beyond the edge:

        >>> import lsys
        >>> system = lsys.ArraySystem("abc", {}, [(0, -1), (0, 1)], end="g")
        >>> list(system.contexts(system.axiom))
        [('gb', 'a'), ('ac', 'b'), ('bg', 'c')]
        """
        for r, row in enumerate(word):
            # For each offset, a string with what each symbol of this row sees there.
            seen = [self._shifted(word, r + down, right) for down, right in self._offsets]
            contexts = map("".join, zip(*seen, strict=True))
            yield from zip(contexts, row, strict=True)

    def generations(self, *, rng: bits.Rng = None) -> Iterator[Rows]:
        """Yield the axiom and each generation after it, without end.

        Parameters
        ----------
        rng
            A seed or a NumPy generator. None gives other choices each time.

        Yields
        ------
        tuple of str
            The rows of each word.

        Examples
        --------
        >>> import itertools
        >>> import lsys
        >>> system = lsys.ArraySystem("#..", {("#", "."): "#"}, [(0, -1)])
        >>> list(itertools.islice(system.generations(), 3))
        [('#..',), ('##.',), ('###',)]
        """
        generator = bits.generator(rng)
        word = self._axiom
        while True:
            yield word
            draws = generator.random(len(word) * len(word[0])).tolist()
            new_symbols = []
            for (context, symbol), draw in zip(self.contexts(word), draws, strict=True):
                choice = self._choice(self._rule(context, symbol), context, symbol)
                cuts_reached = bisect.bisect(choice.cuts, draw)
                new_symbols.append(choice.symbols[cuts_reached])
            word = self._rows("".join(new_symbols))

    def derive(self, steps: int, *, rng: bits.Rng = None) -> Rows:
        """Rewrite the axiom some number of times, and return the last word.

        Parameters
        ----------
        steps
            How many times to rewrite.
        rng
            A seed or a NumPy generator. None gives other choices each time.

        Returns
        -------
        tuple of str
            The rows of the word.

        Raises
        ------
        LimitError
            If `steps` exceeds ``lsys.limits.generations``.

        Examples
        --------
        A ``#`` spreads to its four neighbours:

        >>> import lsys
        >>> def spread(context, symbol):
        ...     return "#" if "#" in context else symbol
        >>> lsys.ArraySystem([".....", "..#..", "....."], spread).derive(1)
        ('..#..', '.###.', '..#..')
        """
        steps = _checked_steps(steps)
        return next(itertools.islice(self.generations(rng=rng), steps, None))

    def distribution(self, steps: int) -> dict[Rows, Fraction]:
        """Return each word that some number of steps can give, with its exact probability.

        The probability of a word is the sum over all the derivations that lead to it. The number of
        words can grow exponentially with the number of symbols, so this is for small rectangles.

        Parameters
        ----------
        steps
            How many times to rewrite.

        Returns
        -------
        dict
            A fraction for each word, as a tuple of rows, in sorted order.

        Raises
        ------
        LimitError
            If a step gives more words than ``lsys.limits.words``, or has over ten times as many
            pairs of an old and a new word; or if the fractions exceed ``lsys.limits.digits``.

        References
        ----------
        Alfonseca, M., Ortega, A. and Suárez, A. (1999). Cellular automata and probabilistic
        L systems: an example in ecology. Manuscript, Universidad Autónoma de Madrid. Under
        "Probabilistic L Systems".

        Examples
        --------
        A ``#`` spreads to the east, on the toss of a coin:

        >>> import lsys
        >>> system = lsys.ArraySystem("#..", {("#", "."): {"#": 0.5, ".": 0.5}}, [(0, -1)])
        >>> for rows, chance in system.distribution(2).items():
        ...     print(rows, chance)
        ('###',) 1/4
        ('##.',) 1/2
        ('#..',) 1/4
        """
        steps = _checked_steps(steps)
        # Adding fractions is slow. So each text has a *weight*: a whole number, which is its
        # probability times a denominator that all texts share.
        axiom = "".join(self._axiom)
        weights = {axiom: 1}
        denominator = 1
        for step in range(1, steps + 1):
            what, remedy = f"step {step}", f"{step - 1} steps would fit"
            old_bytes = len(weights) * len(axiom) * _BYTES_FOR_AN_OLD_SYMBOL
            memory.check("words", old_bytes, what, remedy)
            laws = self._laws_of_texts(weights, step)
            symbol_denominator = _common_denominator(itertools.chain(*laws.values()))
            digits = math.log10(denominator) + len(axiom) * math.log10(symbol_denominator)
            bytes_for_a_text = _COPIES * (len(axiom) + memory.of_digits(digits))

            new_weights: dict[str, int] = {}
            for text, weight in weights.items():
                texts = len(new_weights) + math.prod(len(law) for law in laws[text])
                memory.check("words", old_bytes + texts * bytes_for_a_text, what, remedy)
                for new, share in _rewritings(laws[text], weight, symbol_denominator).items():
                    new_weights[new] = new_weights.get(new, 0) + share
                _within_limit(step, "words", len(new_weights), at_least=True)
            weights = new_weights

            denominator *= symbol_denominator ** len(axiom)  # each symbol has brought one factor
            _within_limit(step, "digits", int(math.log10(denominator)))
        return {self._rows(text): Fraction(weights[text], denominator) for text in sorted(weights)}

    def _laws_of_texts(self, texts: Iterable[str], step: int) -> dict[str, list[Law]]:
        """For each text, list the laws of its symbols. Refuse the step if it would be too much work."""
        laws = {}
        pairs = 0  # of an old text and a new one
        for text in texts:
            places = self.contexts(self._rows(text))
            laws[text] = [self.successors(context, symbol) for context, symbol in places]
            new_texts = math.prod(len(law) for law in laws[text])
            pairs += new_texts
            _within_limit(step, "words", new_texts, at_least=True)
            # A pair takes time but no memory, so ten of them count as one word.
            _within_limit(step, "words", pairs // 10, at_least=True, unit="tens of pairs of words")
        return laws

    def _shifted(self, word: Sequence[str], r: int, right: int) -> str:
        """Return row `r` of a word, read from column `right` on. Either may lie beyond the edge."""
        height, width = len(word), len(word[0])
        if self._end is None:
            row = word[r % height]
            start = right % width
            return row[start:] + row[:start]
        if not 0 <= r < height:
            return self._end * width
        padding = self._end * abs(right)
        padded = padding + word[r] + padding
        start = len(padding) + right
        return padded[start : start + width]

    def _rows(self, text: str) -> Rows:
        width = len(self._axiom[0])
        return tuple(text[start : start + width] for start in range(0, len(text), width))

    def _start_remembering(self) -> None:
        self._remembered_choice = lru_cache(_REMEMBERED)(self._new_choice)

    def _choice(self, successor: Successor, context: str | None, symbol: str) -> "_Choice":
        """Check the successor that a rule gave for `symbol` in `context`, and prepare it for use."""
        try:
            if successor is None:
                return self._remembered_choice(symbol)
            if isinstance(successor, (dict, Mapping)):  # the test for a dict is far quicker
                return self._remembered_choice(_Snapshot(successor))
            return self._remembered_choice(successor)
        except (InputError, TypeError) as error:  # a TypeError, if the cache cannot hash it
            raise InputError(
                f"the rule for {symbol!r} in the context {context!r}: {error}"
            ) from None

    def _new_choice(self, successor: "str | _Snapshot") -> "_Choice":
        given = dict(successor.items) if isinstance(successor, _Snapshot) else {successor: 1}
        if not all(_is_symbol(symbol) and symbol != self._end for symbol in given):
            raise InputError("a successor is one symbol, and not the end marker")
        chances = grids.law(given.values(), "its successors")
        law = {symbol: chance for symbol, chance in zip(given, chances, strict=True) if chance}
        totals = [float(total) for total in itertools.accumulate(law.values())]
        return _Choice(law, symbols=tuple(law), cuts=totals[:-1])


class _Choice(NamedTuple):
    """A successor that has been checked, in the forms that the system needs.

    The `cuts` are the running totals of the probabilities, but for the last. A random number from 0
    to 1 that reaches n of them picks ``symbols[n]``.
    """

    law: Law
    symbols: tuple[str, ...]
    cuts: list[float]


class _TableRule:
    """A mapping of rules, as a function. Pickles name this class and its field, so both must stay."""

    def __init__(self, table: dict[tuple[str | None, str], Successor]) -> None:
        self.table = table

    def __call__(self, context: str, symbol: str) -> Successor:
        in_any_context = self.table.get((None, symbol))
        return self.table.get((context, symbol), in_any_context)


class _Snapshot:
    """What a mapping holds at one moment, as a key for a cache.

    Rules tend to return the same few mappings, and fractions are slow to hash. So the hash is the
    mapping's identity. Equality compares the items, so that a mapping that has changed is read afresh.
    """

    __slots__ = ("_identity", "items")

    def __init__(self, mapping: Mapping[str, Any]) -> None:
        self._identity = id(mapping)
        self.items = tuple(mapping.items())

    def __hash__(self) -> int:
        return self._identity

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Snapshot) and other.items == self.items


def _common_denominator(laws: Iterable[Law]) -> int:
    denominators = {chance.denominator for law in laws for chance in law.values()}
    return math.lcm(*denominators)


def _rewritings(laws: list[Law], weight: int, denominator: int) -> dict[str, int]:
    """Return the weight of each text that one text can become, given the laws of its symbols.

    The new texts are built from the left, a symbol at a time. Each starts with the old text's
    `weight`, and each symbol multiplies that by its own probability times `denominator`.
    """
    prefixes = {"": weight}
    for law in laws:
        factors = [(symbol, int(chance * denominator)) for symbol, chance in law.items()]
        prefixes = {
            prefix + symbol: so_far * factor
            for prefix, so_far in prefixes.items()
            for symbol, factor in factors
        }
    return prefixes


def _rectangle(axiom: Sequence[str]) -> Rows:
    rows = (axiom,) if isinstance(axiom, str) else tuple(axiom)
    all_strings = all(isinstance(row, str) and row for row in rows)
    if not all_strings or len({len(row) for row in rows}) != 1:
        raise InputError("the axiom must be one or more strings, all equally long")
    return rows


def _check_key(key: object, context_length: int) -> None:
    """Refuse a key of a mapping of rules that is not ``(context, symbol)``."""
    if isinstance(key, tuple) and len(key) == 2:
        context, symbol = key
        fits = context is None or (isinstance(context, str) and len(context) == context_length)
        if fits and _is_symbol(symbol):
            return
    raise InputError(f"a key is (a context of {context_length}, a symbol), not {key!r}")


def _checked_steps(steps: int) -> int:
    steps = checks.integer("steps", steps)
    checks.within_limit("generations", steps, "this derivation")
    return steps


def _within_limit(
    step: int, limit: str, needed: int, at_least: bool = False, unit: str = ""
) -> None:
    """Refuse step number `step` of a distribution, counting from 1, if it exceeds a limit."""
    remedy = f"{step - 1} steps would fit"
    checks.within_limit(limit, needed, f"step {step}", remedy, at_least, unit=unit)


def _is_symbol(value: object) -> bool:
    return isinstance(value, str) and len(value) == 1
