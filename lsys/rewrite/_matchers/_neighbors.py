"""The matcher for short contexts: one look-up in a table, for each symbol.

What a symbol sees on one side is packed into a number, its **view**. Only the symbols that some
context asks for need telling apart. So each of those gets a *digit* from 1 up, and all the others
get 0. A view holds the digits of as many neighbours as the longest context has, with the nearest in
the lowest bits.

Suppose that the right contexts are ``b`` and ``bc``. Then b has the digit 1 and c has 2, and a digit
takes two bits. A symbol followed by ``bc`` has the view 0b10_01, and one followed by ``bx`` has
0b00_01. The context ``b`` fits both, as it fits every view that ends in 01.

The table has an entry for each symbol, left view and right view, which names the group that wins.
"""

from collections.abc import Sequence

import numpy as np

from lsys.grammar.interface import BRACKETS, Head, Modules, Symbols
from lsys.rewrite._forecast import Stage
from lsys.rewrite._matchers import _kernels as kernels
from lsys.rewrite._matchers._common import Matches, branch_stack, roles_of
from lsys.words import Word

#: The most entries of a table for contexts longer than one symbol.
_LARGEST_TABLE = 2**18


class _Views:
    """The views on one side. Its `contexts` are read outward, from the nearest neighbour on."""

    def __init__(self, contexts: Sequence[Modules]) -> None:
        asked_for = sorted({module.symbol for context in contexts for module in context})
        self._digits: dict[str | None, int] = {name: d for d, name in enumerate(asked_for, 1)}
        self._digit_bits = len(asked_for).bit_length()
        self.reach = max(map(len, contexts), default=0)
        self.count = 2 ** (self._digit_bits * self.reach)

    def fitting(self, context: Modules) -> slice:
        """Return the views that fit a context: those whose lowest digits are its own."""
        lowest_digits = self._view([module.symbol for module in context])
        return slice(lowest_digits, None, 2 ** (self._digit_bits * len(context)))

    def for_kernel(self, symbols: Symbols) -> kernels.Side:
        digits = [self._digits.get(name, 0) for name in symbols.names]
        return kernels.Side(
            digits=np.array(digits, dtype=np.uint16),
            digit_bits=self._digit_bits,
            mask=self.count - 1,
            beyond=self._view([symbols.end] * self.reach),
        )

    def _view(self, neighbors: Sequence[str | None]) -> int:
        view = 0
        for name in reversed(neighbors):
            view = (view << self._digit_bits) | self._digits.get(name, 0)
        return view


def _left_and_right(heads: Sequence[Head]) -> tuple[_Views, _Views]:
    return _Views([head.left[::-1] for head in heads]), _Views([head.right for head in heads])


class NeighborTable:
    """Finds each symbol's two views in a pass from each end of the word, and looks up its group."""

    @staticmethod
    def can_serve(symbols: Symbols, heads: Sequence[Head]) -> bool:
        if symbols.arity or any(head.condition for head in heads):
            return False
        if any(module.symbol in BRACKETS for head in heads for module in head.right):
            return False
        left, right = _left_and_right(heads)
        nearest_only = left.reach <= 1 and right.reach <= 1
        return nearest_only or len(symbols) * left.count * right.count <= _LARGEST_TABLE

    def __init__(self, symbols: Symbols, heads: Sequence[Head]) -> None:
        left, right = _left_and_right(heads)
        self.group_of_label = np.arange(len(symbols) + len(heads))
        # The kernel keeps views, too, in arrays of the labels' type.
        label_type = np.min_scalar_type(max(self.group_of_label.size, left.count, right.count) - 1)
        self._table = np.empty((len(symbols), left.count, right.count), dtype=label_type)
        for code in range(len(symbols)):
            self._table[code] = code  # where no rule fits, the symbol is copied
        # The first rule that fits must win, so it is entered last.
        for number, head in reversed(list(enumerate(heads, len(symbols)))):
            code = symbols.code(head.module.symbol)
            self._table[code, left.fitting(head.left[::-1]), right.fitting(head.right)] = number
        self._roles = roles_of(symbols)
        self._left = left.for_kernel(symbols)
        self._right = right.for_kernel(symbols)

    def match(self, word: Word, key: np.uint64, stage: Stage) -> Matches:
        codes = np.asarray(word)
        labels = np.empty(codes.size, dtype=self._table.dtype)
        stack = branch_stack(codes, self._roles, labels.dtype)
        kernels.look_up_neighbors(
            codes,
            self._roles,
            self._left,
            self._right,
            self._table,
            stack,
            labels,
            work=1000 * codes.size,
        )
        return Matches(labels)
