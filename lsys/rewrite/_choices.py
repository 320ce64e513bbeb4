"""Choosing a successor for each symbol, one symbol at a time.

All the successors of a table stand in one numbered list. First come the *copies*, one for each
symbol, for a symbol that no rule matches is its own successor. Then come those of the rules, group
by group. For ``a -> ab : 1/4`` and ``a -> b : 3/4``::

    number       0    1    2     3
    successor    a    b    ab    b
    threshold              1/4   1

An ``a`` chooses from the *first* successor 2 to the *last*, 3. For a ``b``, both are 1.

Each symbol has 63 random bits, its *draw*, which is read here as a share from 0 to 1. It starts at
the first successor of its group, and moves on by one for each threshold that the draw has reached.
"""

from collections.abc import Sequence

import numpy as np

from lsys._core import bits
from lsys.grammar.interface import Group, Production, Resolved
from lsys.rewrite import _kernels as kernels
from lsys.rewrite._kernels import Array
from lsys.rewrite._successors import Chosen, Successors


class Choices:
    """The successors of one table, and the chances of each.

    `group_of_label` comes from the table's matcher; see `lsys.rewrite._matchers`.

    Attributes
    ----------
    successors
        The numbered list.
    productions
        The rule behind each number that is no copy.
    options
        Which numbers each label may choose from, and their thresholds.
    """

    def __init__(self, rules: Resolved, groups: Sequence[Group], group_of_label: Array) -> None:
        codes = range(len(rules.symbols))
        words = [bytes([code]) for code in codes]
        first, last = list(codes), list(codes)
        thresholds = [0 for _ in codes]  # never looked at, as a copy has no rival
        self.productions: dict[int, Production] = {}
        for group in groups:
            outcomes = rules.outcomes(group)
            first.append(len(words))
            for rule, _ in outcomes:
                self.productions[len(words)] = rule
                words.append(rules.symbols.encode(rule.successor))
            last.append(len(words) - 1)
            thresholds += bits.thresholds(chance for _, chance in outcomes)
        self.successors = Successors(words, copies=len(codes))
        self.options = kernels.Options(
            first=np.array(first, dtype=np.uint64)[group_of_label],
            last=np.array(last, dtype=np.uint64)[group_of_label],
            thresholds=np.array(thresholds, dtype=np.uint64),
        )
        self._number_type = np.min_scalar_type(len(words) - 1)
        most_thresholds = int((self.options.last - self.options.first).max(initial=1))
        self._work_for_a_symbol = 4 + 4 * most_thresholds

    def choose(self, labels: Array, key: np.uint64) -> Chosen:
        """Draw a successor for each label. To save memory, `labels` is overwritten if it can be."""
        can_overwrite = labels.flags.writeable and labels.dtype == self._number_type
        numbers = labels if can_overwrite else np.empty(labels.size, dtype=self._number_type)
        lengths = self.successors.lengths
        work = self._work_for_a_symbol * labels.size
        length = kernels.choose(labels, self.options, lengths, key, numbers, work=work)
        return Chosen(self.successors, numbers, int(length))
