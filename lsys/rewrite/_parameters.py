"""The parameters of a new word.

They are a table with a row for each symbol and a column for each parameter, and NaN where a symbol
has fewer. Each formula of a rule is evaluated by NumPy for all the uses of that rule at once.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from lsys.errors import InputError
from lsys.grammar.interface import (
    Dice,
    Expression,
    Module,
    Modules,
    Production,
    Resolved,
    located,
    names_in,
    on_arrays,
)
from lsys.rewrite import _kernels as kernels
from lsys.rewrite._dice import for_successor
from lsys.rewrite._forecast import Stage
from lsys.rewrite._kernels import Array
from lsys.rewrite._matchers import Scope, Scopes, parts, with_constants
from lsys.rewrite._successors import Chosen
from lsys.words import Word


class Formulas(NamedTuple):
    """The formulas of some modules, listed once so as to be evaluated in every step."""

    names: set[str]  # that they use
    #: Each with the module that holds it, that module's place among the others, and its own column.
    entries: list[tuple[Expression, Module, int, int]]

    @classmethod
    def of(cls, modules: Modules) -> "Formulas":
        entries = [
            (formula, module, offset, column)
            for offset, module in enumerate(modules)
            for column, formula in enumerate(module.arguments)
        ]
        return cls(names_in(modules), entries)


def with_formulas(productions: Mapping[int, Production]) -> dict[int, tuple[Production, Formulas]]:
    """Keep those of the numbered rules whose successors have parameters, each with its formulas."""
    return {
        number: (rule, Formulas.of(rule.successor))
        for number, rule in productions.items()
        if any(module.arguments for module in rule.successor)
    }


def of_axiom(rules: Resolved, key: np.uint64) -> Array:
    """Return the parameters of the first word."""
    table = np.full((len(rules.axiom), rules.symbols.arity), np.nan)
    start = np.zeros(1, dtype=np.int64)  # the axiom is as one successor, of a symbol at position 0
    with located(rules.spec.place_of("axiom")):
        _fill_in(rules, Formulas.of(rules.axiom), {}, for_successor(key, start), start, table)
    return table


def of_successors(
    rules: Resolved,
    word: Word,
    chosen: Chosen,
    productions: Mapping[int, tuple[Production, Formulas]],
    scopes: Scopes,
    key: np.uint64,
    stage: Stage,
) -> Array:
    """Return the parameters of the word after `word`, whose symbols have `chosen` their successors.

    `productions` comes from `with_formulas`, and `scopes` comes from the matcher.
    """
    copies, lengths = len(rules.symbols), chosen.successors.lengths
    table = np.full((chosen.length, rules.symbols.arity), np.nan)
    rest = table  # the rows that no part has filled yet
    for part in parts(len(word)):
        numbers, old = chosen.numbers[part], word.parameters[part]
        starts = np.empty(numbers.size, dtype=np.intp)
        rows = kernels.carry_over(
            numbers, copies, lengths, old, rest, starts, work=4 * numbers.size
        )
        for number, (rule, formulas) in productions.items():
            (uses,) = (numbers == number).nonzero()
            if uses.size:
                positions = part.start + uses
                scope, dice = scopes(rule.head, positions), for_successor(key, positions)
                with located(f"{rule.where or rule}, in {stage.name}"):
                    _fill_in(rules, formulas, scope, dice, starts[uses], rest)
        rest = rest[rows:]
    return table


def _fill_in(
    rules: Resolved, formulas: Formulas, scope: Scope, dice: Dice, starts: Array, table: Array
) -> None:
    """Compute the parameters of modules that stand in `table` from each of the rows `starts` on."""
    scope = with_constants(rules, scope, formulas.names)
    known: dict[Expression, Any] = {}  # a formula often occurs twice, as in [+A(s/2)][-A(s/2)]
    for formula, module, offset, column in formulas.entries:
        values = known.get(formula)
        if values is None or formula.is_random:
            values = known[formula] = on_arrays(formula, scope, dice)
            if not np.isfinite(values).all():
                raise InputError(f"{module} has no finite real value")
        # This is table[starts + offset, column], without making a new array of rows.
        table[offset:, column][starts] = values
