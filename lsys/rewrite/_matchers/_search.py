"""The matcher for any rule: parameters, conditions, and contexts of any length and shape.

First each position of the word is linked to its neighbours. Then the heads are tried in order. Each
is tried by NumPy at all the positions that hold its predecessor and have no group yet: follow the
links, compare the symbols found there, name their parameters, and evaluate the condition.
"""

import warnings
from collections.abc import Iterator, Sequence

import numpy as np

from lsys._core import memory
from lsys.errors import LsysWarning
from lsys.grammar.interface import (
    BRANCH_END,
    BRANCH_START,
    Dice,
    Group,
    Head,
    Module,
    Resolved,
    Symbols,
    condition_on_arrays,
)
from lsys.rewrite._dice import for_condition
from lsys.rewrite._forecast import Stage
from lsys.rewrite._matchers import _kernels as kernels
from lsys.rewrite._matchers._common import (
    Matches,
    Scope,
    branch_stack,
    parts,
    roles_of,
    with_constants,
)
from lsys.rewrite._matchers._kernels import Array, Links
from lsys.words import Word

_BYTES_FOR_CODE_AND_LABEL = 2
_NO_LINKS = Links._make(np.empty(0, dtype=np.int32) for _ in Links._fields)


class Search:
    """Tries each head in turn, on a part of the word at a time."""

    def __init__(self, rules: Resolved, groups: Sequence[Group]) -> None:
        self._rules, self._groups = rules, groups
        self.group_of_label = np.arange(len(rules.symbols) + len(groups))
        self._label_type = np.min_scalar_type(self.group_of_label.size - 1)
        self._warned_of: set[Head] = set()

    def match(self, word: Word, key: np.uint64, stage: Stage) -> Matches:
        symbols, codes = self._rules.symbols, np.asarray(word)
        linked = _LinkedWord(word, symbols, [group.head for group in self._groups], stage)
        labels = codes.astype(self._label_type)  # at first, every symbol is to be copied
        for part in parts(len(word)):
            unmatched: dict[int, Array] = {}  # for each code, its positions that have no group yet
            for number, group in enumerate(self._groups, len(symbols)):
                code = symbols.code(group.head.module.symbol)
                if code not in unmatched:
                    (places,) = (codes[part] == code).nonzero()
                    unmatched[code] = part.start + places
                positions = unmatched[code]
                if positions.size:
                    dice = for_condition(key, number - len(symbols), positions)
                    fits = self._fits(group, linked, positions, dice, stage)
                    unmatched[code] = positions[~fits]
                    labels[positions if fits.all() else positions[fits]] = number
        return Matches(labels, linked.scope if symbols.arity else None)

    def _fits(
        self, group: Group, linked: "_LinkedWord", positions: Array, dice: Dice, stage: Stage
    ) -> Array:
        """Tell at which of these positions, all of which hold its predecessor, a head matches."""
        condition = group.head.condition
        fits, scope = linked.fits(group.head, positions)
        if condition is None:
            return fits
        with_lets = with_constants(self._rules, scope, condition.names)
        truth = condition_on_arrays(condition, with_lets, dice)
        doubtful = fits & truth.doubtful
        if group.head not in self._warned_of and doubtful.any():
            self._warned_of.add(group.head)
            first = int(doubtful.argmax())
            held = bool(np.broadcast_to(truth.holds, fits.shape)[first])
            values = {name: scope[name][first] for name in sorted(condition.names & scope.keys())}
            _warn_of_doubt(group, stage, values, held)
        return fits & truth.holds


def _warn_of_doubt(group: Group, stage: Stage, values: dict[str, float], held: bool) -> None:
    rule = group.rules[0]
    place = f"{rule.where}, in {stage.name}" if rule.where else f"in {stage.name}"
    assignments = ", ".join(f"{name} = {value:g}" for name, value in values.items())
    at = f" at {assignments}" if assignments else ""
    warnings.warn(
        f"{place}: part of the condition of '{rule}' has no finite real value{at}, and it was taken "
        f"as {'true' if held else 'false'}; guard it, as in 'x != 0 and 1/x > 1'",
        LsysWarning,
        stacklevel=1,  # the message names the rule's own line, which is what needs mending
    )


class _LinkedWord:
    """A word whose positions know their neighbours, as far as these heads need that."""

    def __init__(self, word: Word, symbols: Symbols, heads: Sequence[Head], stage: Stage) -> None:
        self._codes, self._parameters = np.asarray(word), word.parameters
        self._symbols = symbols
        self._links = _links(self._codes, symbols, heads, stage)

    def fits(self, head: Head, positions: Array) -> tuple[Array, Scope]:
        """Tell where a head matches apart from its condition, and give the values of its names.

        All the `positions` hold its predecessor's symbol. Values where it does not match mean nothing.
        """
        scope = self._named(head.module, positions)
        fits = self._has_as_many_parameters(head.module, positions, scope)
        beyond = self._codes.size
        for module, there in self._contexts(head, positions):
            inside = there < beyond
            somewhere = np.where(inside, there, 0)  # any real position will do for those outside
            scope |= self._named(module, somewhere)
            found = inside & self._holds(module.symbol, somewhere)
            found &= self._has_as_many_parameters(module, somewhere, scope)
            if module.symbol == self._symbols.end and not module.arguments:
                found |= there == beyond
            fits &= found
        return fits, scope

    def scope(self, head: Head, positions: Array) -> Scope:
        """Return the values of a head's names, at positions where it has matched."""
        scope = self._named(head.module, positions)
        for module, there in self._contexts(head, positions):
            scope |= self._named(module, there)
        return scope

    def _contexts(self, head: Head, positions: Array) -> Iterator[tuple[Module, Array]]:
        """Yield each module of a head's contexts, and the positions at which it must stand."""
        links = self._links
        there = positions
        for module in reversed(head.left):
            there = links.left[there]
            yield module, there
        to_bracket = {BRANCH_START: links.following, BRANCH_END: links.branch_end}
        there = positions
        for module in head.right:
            there = to_bracket.get(module.symbol, links.right)[there]
            yield module, there

    def _holds(self, symbol: str, positions: Array) -> Array:
        if symbol not in self._symbols:  # an end marker that stands in no word
            return np.zeros(positions.size, dtype=bool)
        return self._codes[positions] == self._symbols.code(symbol)

    def _named(self, module: Module, positions: Array) -> Scope:
        """Give the parameters at these positions the names that they have in `module`."""
        return {
            name.tree: self._parameters[:, column][positions]
            for column, name in enumerate(module.arguments)
        }

    def _has_as_many_parameters(self, module: Module, positions: Array, scope: Scope) -> Array:
        """A missing parameter is NaN. So the last that is named must be a number, and the next not."""
        count = len(module.arguments)
        fits = np.ones(positions.size, dtype=bool)
        if count > 0:
            fits &= ~np.isnan(scope[module.arguments[-1].tree])
        if count < self._symbols.arity:
            fits &= np.isnan(self._parameters[:, count][positions])
        return fits


def _links(codes: Array, symbols: Symbols, heads: Sequence[Head], stage: Stage) -> Links:
    """Make those links that some head will follow. The others stay empty, as each is a large array."""
    if not any(head.has_context for head in heads):
        return _NO_LINKS
    beyond, nowhere = codes.size, codes.size + 1
    position_type = np.dtype(np.int32 if nowhere < 2**31 - 1 else np.int64)
    on_the_right = {module.symbol for head in heads for module in head.right}
    needs_left, needs_right = any(head.left for head in heads), bool(on_the_right)
    needs_following, needs_branch_end = BRANCH_START in on_the_right, BRANCH_END in on_the_right

    link_count = sum([needs_left, needs_right, needs_following, needs_branch_end])
    bytes_for_a_symbol = _BYTES_FOR_CODE_AND_LABEL + link_count * position_type.itemsize
    what = f"{stage.name}, which links each symbol to its neighbours,"
    memory.check("symbols", codes.size * bytes_for_a_symbol, what, stage.remedy)

    def link(needed: bool, from_beyond: int) -> Array:
        if not needed:
            return np.empty(0, dtype=position_type)
        targets = np.empty(codes.size + 2, dtype=position_type)
        targets[beyond] = from_beyond
        targets[nowhere] = nowhere
        return targets

    links = Links(
        left=link(needs_left, from_beyond=beyond),
        right=link(needs_right, from_beyond=beyond),
        following=link(needs_following, from_beyond=beyond),
        branch_end=link(needs_branch_end, from_beyond=nowhere),
    )
    roles = roles_of(symbols)
    stack = branch_stack(codes, roles, position_type)
    kernels.link(codes, roles, stack, links, work=1000 * codes.size)
    return links
