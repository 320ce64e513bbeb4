"""One generation of any system: match, choose, write, and then compute the parameters."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lsys.grammar.interface import Group, Resolved
from lsys.rewrite import _parameters
from lsys.rewrite._bundles import Bundles
from lsys.rewrite._choices import Choices
from lsys.rewrite._forecast import Stage, check_length
from lsys.rewrite._matchers import Matches, matcher_for, parts
from lsys.words import Word

#: The length of word from which bundles repay the making of their table.
_BUNDLE_FROM = 2**15


def first_word(rules: Resolved, key: np.uint64) -> Word:
    """Return the axiom as a word. `key` names the random bits of its formulas."""
    symbols = rules.symbols
    check_length(len(rules.axiom), symbols.arity, Stage.of_step(0))
    codes = np.frombuffer(symbols.encode(rules.axiom), dtype=np.uint8)
    parameters = _parameters.of_axiom(rules, key) if symbols.arity else None
    return Word._trusted(symbols.alphabet, codes, parameters)


class Step:
    """One table of rules, laid out so as to rewrite any number of words."""

    def __init__(self, rules: Resolved, groups: Sequence[Group]) -> None:
        self._rules = rules
        self._matcher = matcher_for(rules, groups)
        self._choices = Choices(rules, groups, self._matcher.group_of_label)
        self._with_formulas = _parameters.with_formulas(self._choices.productions)

    def rewrite(
        self, word: Word, key: np.uint64, stage: Stage, matches: Matches | None = None
    ) -> Word:
        """Return the generation after `word`. `key` names its random bits.

        If the caller already has the word's `matches`, they are used up, and not found again.
        """
        if len(word) == 0:
            return word
        labels, scopes = matches or self.match(word, key, stage)
        chosen = self._chooser_for(word).choose(labels, key)
        del labels  # as large as the word, and no longer needed
        check_length(chosen.length, self._rules.symbols.arity, stage)
        codes = chosen.successors.join(chosen.numbers, chosen.length + chosen.padding)
        parameters = None
        if scopes is not None:
            parameters = _parameters.of_successors(
                self._rules, word, chosen, self._with_formulas, scopes, key, stage
            )
        return Word._trusted(word.alphabet, codes[: chosen.length], parameters)

    def match(self, word: Word, key: np.uint64, stage: Stage) -> Matches:
        """Do only the first part of `rewrite`, for a caller that may not want the rest."""
        return self._matcher.match(word, key, stage)

    def groups_in(self, matches: Matches) -> list[int]:
        """List the groups that have matched, by their places in the table."""
        labels = matches.labels
        occurs = np.zeros(self._matcher.group_of_label.size, dtype=bool)
        for part in parts(labels.size):
            occurs |= np.bincount(labels[part].astype(np.intp), minlength=occurs.size) > 0
        numbers = self._matcher.group_of_label[occurs] - len(self._rules.symbols)
        return numbers[numbers >= 0].tolist()  # the others stand for copying a symbol

    def _chooser_for(self, word: Word) -> Choices | Bundles:
        # Parameters are computed symbol by symbol, so they need each symbol's own choice.
        worthwhile = len(word) >= _BUNDLE_FROM and self._rules.symbols.arity == 0
        if worthwhile and self._bundles is not None:
            return self._bundles
        return self._choices

    @cached_property
    def _bundles(self) -> Bundles | None:
        return Bundles.if_small_enough(self._choices)
