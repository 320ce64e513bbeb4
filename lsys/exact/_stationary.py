"""Whether a word settles, as it grows, to one steady mixture of symbols; and if not, why not.

Exponents describe such a steady (*stationary*) state. Think of the forms as
a graph, with an arrow from each parent to each of its possible children. There is a steady state if

* the word grows exponentially;
* the forms that last all turn into each other, so that no group of them can take over;
* there are at least two of them;
* and they do not take turns, as under ``a -> bb; b -> aa``, where each word has only one of them.

A form *lasts* if it can occur in generations however late. With ``S -> ab``, a start symbol S does not.

A correlation or a spectrum asks for less. The forms need not all turn into each other, so long as one
group of them outgrows the rest. A long word is then made almost wholly of that group's descendants.
Under ``F -> F+F``, the group is F, and its descendants are F and +.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys.errors import NoTheoryError
from lsys.exact import _graphs
from lsys.exact._branching import Branching, Table
from lsys.exact._eigenvalues import Rows, eigenvalues, in_floats
from lsys.grammar.interface import Form, Production

SIMULATE = "measure it by simulation, with lsys.derive_to and lsys.analysis"
#: Two rates that differ by less than this share cannot be told apart.
_RESOLUTION = 1e-9
#: A refusal names at most so many letters that have no rule.
_MOST_NAMED = 3


class SteadyState(NamedTuple):
    """The forms that last, their growth matrix, and its eigenvalues with the largest first."""

    forms: list[Form]
    matrix: NDArray[np.float64]
    eigenvalues: list[complex]

    def shares(self) -> NDArray[np.float64]:
        """Return the share of each form in a long word: the row that the matrix only stretches."""
        values, vectors = np.linalg.eig(self.matrix.T)
        shares = vectors[:, np.argmax(values.real)].real
        return shares / shares.sum()


def single_table(branching: Branching, what: str) -> Table:
    """Return the one table of rules, or refuse."""
    if len(branching.tables) > 1:
        raise NoTheoryError(
            f"{what} needs one table of rules: with several, all symbols share each draw and the "
            f"word never settles; {SIMULATE}"
        )
    (table,) = branching.tables.values()
    return table


def steady_state(branching: Branching, what: str) -> SteadyState:
    """Return the steady state of a system whose probabilities are numbers, or refuse."""
    single_table(branching, what)
    return steady_state_of(branching, _rows_of(branching))


def _rows_of(branching: Branching) -> Rows:
    matrix = branching.growth_matrices()[0]
    index = {form: i for i, form in enumerate(branching.forms)}
    return [{index[child]: mean for child, mean in matrix[form].items()} for form in index]


def steady_state_of(branching: Branching, rows: Rows) -> SteadyState:
    """Return the steady state of a system whose growth matrix has these rows, or refuse."""
    lasting = _lasting(rows)
    forms = [branching.forms[i] for i in lasting]
    rows = _restricted(rows, lasting)
    groups = _graphs.groups(dict(enumerate(rows)))
    eigenvalues_by_group = [eigenvalues(_restricted(rows, group)) for group in groups]

    rate = max((abs(values[0]) for values in eigenvalues_by_group), default=0)
    _require_growth(branching, rate, "lsys.exact.closed_form gives its length")
    if len(groups) > 1:
        raise _reducible(forms, groups, SIMULATE + _letters_without_a_rule(branching))
    (values,) = eigenvalues_by_group
    _require_mixing(forms, rows, values, SIMULATE)
    return SteadyState(forms, in_floats(rows), values)


def long_word(branching: Branching, what: str) -> SteadyState:
    """Return the steady state of the forms that make up nearly all of a long word, or refuse."""
    remedy = "give steps, for the word of one generation"
    if branching.rules.schedule is not None and len(branching.tables) > 1:
        raise NoTheoryError(
            f"{what} of an endless word needs one table of rules: under a schedule, the word "
            f"depends on where in it we stop; {remedy}"
        )
    single_table(branching, what)
    rows = _rows_of(branching)
    groups = _graphs.groups(dict(enumerate(rows)))
    eigenvalues_by_group = [eigenvalues(_restricted(rows, group)) for group in groups]
    rates = [abs(values[0]) for values in eigenvalues_by_group]
    rate = max(rates, default=0)
    _require_growth(branching, rate, remedy)

    # Of two groups that grow equally fast, one may beget the other. It then falls behind.
    fastest = [n for n, own in enumerate(rates) if own > rate * (1 - _RESOLUTION)]
    descendants = {n: _graphs.distances(dict(enumerate(rows)), groups[n][0]) for n in fastest}
    leaders = [
        n for n in fastest if not any(groups[m][0] in descendants[n] for m in fastest if m != n)
    ]
    if len(leaders) > 1:
        raise _reducible(branching.forms, [groups[n] for n in leaders], remedy)

    (leader,) = leaders
    kept = sorted(descendants[leader])
    forms = [branching.forms[i] for i in kept]
    values = [
        value
        for group, own in zip(groups, eigenvalues_by_group, strict=True)
        if group[0] in descendants[leader]
        for value in own
    ]
    values.sort(key=abs, reverse=True)
    _require_mixing(forms, _restricted(rows, groups[leader]), values, remedy)
    return SteadyState(forms, in_floats(_restricted(rows, kept)), values)


def _require_growth(branching: Branching, rate: float, remedy: str) -> None:
    if rate <= 1 + _RESOLUTION:
        raise NoTheoryError(
            f"the word does not grow exponentially (its rate is {rate:.6g}), and it is growth that "
            f"makes long-range order; {remedy}{_letters_without_a_rule(branching)}"
        )


def _letters_without_a_rule(branching: Branching) -> str:
    """Return a further sentence for a refusal, if some rule makes a letter that none rewrites.

    Such a letter never turns into the others, and is often a slip, as U is among rules on A, C, G
    and T. The turtle's signs are left out, since nobody expects a rule for a bracket.
    """
    groups = [group for number in branching.tables for group in branching.rules.tables[number]]
    rewritten = {group.head.module.form for group in groups}
    letters = {form for form in branching.forms if form.symbol[0].isalnum()} - rewritten
    rules = (
        rule
        for group in groups
        if group.head.module.form in branching.forms
        for rule in group.rules
    )
    makers: dict[Form, Production] = {}  # the first rule that makes each of those letters
    for rule in rules:
        for module in rule.successor:
            if module.form in letters:
                makers.setdefault(module.form, rule)
    if not makers:
        return ""
    named = [f"{form}, which comes from {_with_its_place(rule)}" for form, rule in makers.items()]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more"]
    return f". No rule rewrites {', nor '.join(named)}; mend the letter if it is a slip, or give it a rule"


def _with_its_place(rule: Production) -> str:
    return f"{rule.quoted} ({rule.where})" if rule.where else rule.quoted


def _reducible(forms: list[Form], groups: list[list[int]], remedy: str) -> NoTheoryError:
    names = sorted(" ".join(str(forms[i]) for i in group) for group in groups)
    return NoTheoryError(
        f"the growth matrix is reducible: the groups {' | '.join(names)} do not all "
        f"turn into each other, so the word has no one composition; {remedy}"
    )


def _require_mixing(forms: list[Form], group: Rows, values: list[complex], remedy: str) -> None:
    """Refuse unless there are several `forms`, and the `group` that begets them mixes."""
    if len(forms) == 1:
        raise NoTheoryError(f"only the symbol {forms[0]} lasts, so there is nothing to correlate")
    if _graphs.period(dict(enumerate(group)), start=0) > 1:
        raise NoTheoryError(
            f"the symbols take turns from one generation to the next, and never mix; {remedy}"
        )
    if abs(values[1]) > abs(values[0]) * (1 - _RESOLUTION):
        raise NoTheoryError(
            f"the symbols take more than 10^9 generations to mix, so no word settles; {remedy}"
        )


def _lasting(rows: Rows) -> list[int]:
    """Return the forms that last, by taking the children of all forms until nothing drops out."""
    present = set(range(len(rows)))
    while True:
        children = {child for parent in present for child in rows[parent]}
        if children == present:
            return sorted(present)
        present = children


def _restricted(rows: Rows, kept: list[int]) -> Rows:
    """Keep only these rows and columns, and number them afresh."""
    index = {old: new for new, old in enumerate(kept)}
    return [{index[j]: entry for j, entry in rows[i].items() if j in index} for i in kept]
