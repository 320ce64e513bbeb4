"""Shin's growth automaton, in which one rule fires at a time, and its F-codes.

`grow` describes the automaton. The work is done in these files, best read in this order:

- `_rule_kernels`: how a cell's neighbours make a rule, and how a rule takes a digit of the code;
- `_firing_kernels`: one iteration, which `_numpy_kernels` repeats on whole arrays;
- `_growth_kernels`: the loop over iterations, and the search of the census;
- `_field`: the arrays, and how they are enlarged.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys.automata import _growth_kernels
from lsys.automata._codes import Code, read_code, written
from lsys.automata._field import Field, Seeds, number_of_colors
from lsys.automata._firing_kernels import (
    ALL,
    DEAD,
    EXHAUSTED,
    LAST,
    MINIMUM,
    OUT_OF_SLOTS,
    RUNNING,
    SAME,
)
from lsys.automata._rule_kernels import GIVEN, READ, Packing, RuleBook, enlarged, new_book
from lsys.errors import InputError

SCHEMES = {"last": LAST, "all": ALL, "same": SAME, "minimum": MINIMUM}
_STATUSES = {RUNNING: "running", DEAD: "dead", EXHAUSTED: "exhausted"}
#: A number such as 1234 for the neighbours 0, 0, 1, 2, 3, 4; with over 9 colours, that tuple.
Rule = Any
#: The iterations that a new grid allows for, unless fewer are left to do.
_MARGIN = 256
#: The most slots that a pattern starts with.
_FIRST_SLOTS = 2**14
#: The digits that `encode` allows for at first.
_FIRST_DIGITS = 256
#: Slots times iterations in one call of the kernel. Ctrl-C has to wait for the call to end.
_WORK_PER_CALL = 2**27
#: The work of an iteration in NumPy, however small; that of a birth; and that of meeting a rule.
_WORK_PER_ITERATION, _WORK_PER_CELL, _WORK_PER_RULE = 50_000, 150, 2000


@dataclass(frozen=True, eq=False)
class Pattern:
    """A grown pattern of Shin's automaton, as `grow` and `encode` return it.

    Its arrays have a row for each filled cell, in the order of birth, seeds first.
    ``len(pattern)`` is the number of cells, and `lsys.plot.pattern` draws them.

    Attributes
    ----------
    status
        Why the growth stopped: ``"running"`` if all the iterations were done; ``"dead"`` if every
        rule on the surface has the value 0; ``"exhausted"`` if a new rule came up and the code had
        no digit left.
    iterations
        How many iterations were done.
    code
        The part of the code that was read. With more than 9 colours, commas part its values.
    digits_used
        The number of values in `code`.
    rules
        The value of each rule that was met, in the order of meeting. `encode` says how a rule is
        written, and takes this mapping as its table.
    cells
        The two whole coordinates of each cell. On the square lattice they are x and y. On the
        hexagonal one they are *axial*: the first counts steps to the upper right, and the second
        steps upwards. `centers` gives points to plot.
    colors
        The colour of each cell, from 1.
    born
        The iteration in which each cell was filled; 0 for a seed.
    lattice
        ``"hexagonal"`` or ``"square"``.

    Examples
    --------
    >>> import lsys
    >>> pattern = lsys.automata.grow("306", 2)
    >>> pattern.rules
    {1: 3, 3: 0, 33: 6}
    >>> pattern.colors.tolist()
    [1, 3, 3, 3, 3, 3, 3, 6, 6, 6, 6, 6, 6]
    >>> pattern.cells[:3].tolist()
    [[0, 0], [0, 1], [1, 0]]
    """

    status: str
    iterations: int
    code: str
    digits_used: int
    rules: dict[Rule, int]
    cells: NDArray[np.int64]
    colors: NDArray[np.uint8]
    born: NDArray[np.int64]
    lattice: str

    def __len__(self) -> int:
        return self.colors.size

    def __repr__(self) -> str:
        return (
            f"<Pattern: {len(self):,} cells, {self.status} after {self.iterations:,} iterations, "
            f"{self.digits_used} digits used>"
        )

    @property
    def centers(self) -> NDArray[np.float64]:
        """Each cell's centre (x, y), with neighbours 1 apart."""
        centers = self.cells.astype(np.float64)
        if self.lattice == "hexagonal":  # a step to the upper right goes √3/2 across, and 1/2 up
            centers[:, 1] += centers[:, 0] / 2
            centers[:, 0] *= math.sqrt(3) / 2
        return centers


def grow(
    code: Code,
    iterations: int,
    lattice: str = "hexagonal",
    *,
    colors: int | None = None,
    seeds: Seeds | None = None,
    scheme: str = "last",
) -> Pattern:
    """Grow the pattern of an F-code, in Shin's automaton.

    The pattern starts from one coloured cell, and a cell once filled never changes. The empty cells
    that touch the pattern are its *surface*. Each has a *rule*: the colours of its neighbours, read
    clockwise with 0 for an empty one, starting from the side that gives the least number. The
    surface is ordered by the oldest cell that each touches, and then clockwise from the top.

    An iteration scans the surface from its last cell to its first. A rule that is met for the
    first time takes the next digit of the code as its *value*. The first rule whose value is not 0
    *fires*: every surface cell that has this rule is filled with that colour. So an *F-code*, a code
    of fired rules, lists only the values that its pattern needs, in the order in which it needs them.

    Parameters
    ----------
    code
        The digits, as a string or a list; see `read_code`.
    iterations
        How many iterations to do. The growth stops sooner if no rule can fire, or if the code runs
        out.
    lattice
        ``"hexagonal"`` or ``"square"``.
    colors
        The number of colours, from 1 to 255. By default it is 6 for hexagons and 4 for squares.
    seeds
        The starting cells, oldest first, each as two coordinates and a colour. By default there is
        one, ``(0, 0, 1)``. `Pattern` describes the coordinates.
    scheme
        Which of the rules with a value other than 0 fire in an iteration. Codes of different schemes
        cannot be compared.

        - ``"last"``: the last on the surface, as above.
        - ``"all"``: all of them, as in an ordinary cellular automaton. The scan reads the whole
          surface.
        - ``"same"``: all that have the same value as the last. The scan reads the whole surface.
        - ``"minimum"``: the one with the least number. The scan goes by rising number.

    Returns
    -------
    Pattern
        The cells with their colours, the part of the code that was read, and why the growth stopped.

    Raises
    ------
    InputError
        If the code cannot be read, or holds a digit above `colors`; or if two seeds share a cell.
    LimitError
        If `iterations` is above ``lsys.limits.generations``, or the pattern needs more bytes than
        ``lsys.limits.cells``.

    See Also
    --------
    encode : The reverse, from a table of rules to a code.

    Notes
    -----
    A birth updates its neighbours only. A rule that fires is looked for only where the surface has
    changed since it last fired.

    References
    ----------
    J. K. Shin (2011), Identifying patterns from one-rule-firing cellular automata, Artificial Life,
    doi:10.1162/artl_a_00015. Section 3 has the automaton and the scheme "last", Fig. 5 the scheme
    "all", and section 5 the other two and the square lattice.

    Examples
    --------
    The code 201 grows six rods. They need no further digit, whereas 2031 soon does.

    >>> import lsys
    >>> lsys.automata.grow("201", 61)
    <Pattern: 547 cells, running after 61 iterations, 3 digits used>
    >>> lsys.automata.grow("2031", 61).status
    'exhausted'
    >>> lsys.automata.grow("200", 61).status
    'dead'
    """
    colors = number_of_colors(lattice, colors)
    digits = read_code(code, colors)
    book = new_book(digits, capacity=len(digits))
    return _grown(book, None, iterations, lattice, colors, seeds, scheme)


def encode(
    table: Mapping[Rule, int] | Callable[[Rule], int],
    iterations: int,
    lattice: str = "hexagonal",
    *,
    colors: int | None = None,
    seeds: Seeds | None = None,
    scheme: str = "last",
) -> Pattern:
    """Grow a pattern from a table of rules, and so find its F-code.

    This is the automaton of `grow`, but a rule that is met for the first time takes its value from
    the table. Those values, in that order, are the code from which `grow` makes the same pattern.

    Parameters
    ----------
    table
        A mapping, or a function, from a rule to its value: a colour, or 0 to leave the cell empty.
        It is asked once for each rule that is met. A rule is a number such as 1234, for the
        neighbours 0, 0, 1, 2, 3, 4 in clockwise order. With more than 9 colours it is that tuple.
    iterations
        How many iterations to do. The growth stops sooner if no rule can fire.
    lattice
        ``"hexagonal"`` or ``"square"``.
    colors
        The number of colours, from 1 to 255. By default it is 6 for hexagons and 4 for squares.
    seeds
        The starting cells, oldest first, each as two coordinates and a colour. By default there is
        one, ``(0, 0, 1)``.
    scheme
        Which rules fire: ``"last"``, ``"all"``, ``"same"`` or ``"minimum"``; see `grow`.

    Returns
    -------
    Pattern
        The pattern, with its F-code as ``code``. Its status is never ``"exhausted"``.

    Raises
    ------
    InputError
        If the table lacks a rule that is met, or gives a value that is not from 0 to `colors`.
    LimitError
        If the pattern is too large, as in `grow`.

    References
    ----------
    J. K. Shin (2011), Identifying patterns from one-rule-firing cellular automata, Artificial Life,
    doi:10.1162/artl_a_00015. Section 4 lists the steps, and the first example is Table 2.

    Examples
    --------
    >>> import lsys
    >>> lsys.automata.encode({1: 3, 3: 0, 33: 6}, 2).code
    '306'

    A function can stand for a whole table. This one fills the cells that have just one neighbour.

    >>> import lsys
    >>> pattern = lsys.automata.encode(lambda rule: 1 if rule == 1 else 0, 61)
    >>> pattern.code, len(pattern.colors)
    ('1', 7063)
    """
    if not (callable(table) or isinstance(table, Mapping)):
        raise InputError(
            f"table must be a mapping or a function from rules to values, not {checks.shown(table)}"
        )
    colors = number_of_colors(lattice, colors)

    def value_of(rule: Rule) -> int:
        try:
            value = table(rule) if callable(table) else table[rule]
        except KeyError:
            raise InputError(f"the table has no value for the rule {rule}") from None
        return checks.integer(f"the value of the rule {rule}", value, 0, colors)

    book = new_book((), capacity=_FIRST_DIGITS)
    return _grown(book, value_of, iterations, lattice, colors, seeds, scheme)


def _grown(
    book: RuleBook,
    value_of: Callable[[Rule], int] | None,
    iterations: int,
    lattice: str,
    colors: int,
    seeds: Seeds | None,
    scheme: str,
) -> Pattern:
    """Grow the code in `book`. When it runs out, ask `value_of` for a digit, if there is one to ask.

    The kernel cannot enlarge an array or call Python. It returns when it needs either, and this
    loop supplies what is lacking and calls it again.
    """
    iterations = checks.integer("iterations", iterations)
    checks.within_limit("generations", iterations, "this pattern", "take fewer iterations")
    checks.choice("scheme", scheme, SCHEMES)
    capacity = min(_FIRST_SLOTS, 8 * (iterations + 2) ** 2)
    field = Field(lattice, colors, seeds, min(iterations, _MARGIN), capacity)

    declared = 0.0
    while True:
        # The calls are short at first, so that the forecast soon learns how the pattern grows.
        done = field.iterations
        end_of_call = done + 1 + min(3 * done + 8, _WORK_PER_CALL // field.slots)
        target = min(iterations, field.safe_until, end_of_call)
        work = max(0, _forecast(field, book, scheme, iterations) - declared)
        declared += work
        status = _growth_kernels.advance(field.arrays, book, SCHEMES[scheme], target, work=work)

        if status == EXHAUSTED and value_of is not None:
            wanted = int(book.rules[book.counters[READ]])
            book = _with_digit(book, value_of(_name_of(wanted, field.arrays.packing, colors)))
        elif status == OUT_OF_SLOTS:
            field.reserve(4 * field.capacity)
        elif status != RUNNING or field.iterations == iterations:
            return _as_pattern(field, book, status, lattice, colors)
        elif field.iterations == field.safe_until:
            margin = max(_MARGIN, field.width // 3)  # in proportion, so that moves stay rare
            field.extend(min(margin, iterations - field.iterations))


def _forecast(field: Field, book: RuleBook, scheme: str, iterations: int) -> float:
    """Estimate the work of the whole run, so that a large one is compiled early.

    A pattern may die at any time, so look ahead only some way. It is taken to go on at its mean
    rate so far, which most patterns exceed.
    """
    done = max(1, field.iterations)
    last = min(iterations, 16 * (done + 8))
    cells = field.cells * last / done
    per_iteration = _WORK_PER_ITERATION + field.slots
    if scheme != "last":  # the whole surface is read
        per_iteration += 20 * (field.slots - field.cells) + _WORK_PER_RULE * book.counters[READ]
    return last * float(per_iteration) + _WORK_PER_CELL * cells


def _with_digit(book: RuleBook, digit: int) -> RuleBook:
    """Append a digit to the code. Returns the same book, or a larger one if that was full."""
    length = int(book.counters[GIVEN])
    if length == len(book.digits):
        book = enlarged(book, 8 * length)
    book.digits[length] = digit
    book.counters[GIVEN] = length + 1
    return book


def _name_of(rule: int, packing: Packing, colors: int) -> Rule:
    """Unpack a rule into the form in which users see it."""
    bits, sides = packing
    one_color = (1 << bits) - 1
    neighbors = [(rule >> (bits * later)) & one_color for later in reversed(range(sides))]
    if colors > 9:
        return tuple(neighbors)
    number = 0
    for color in neighbors:
        number = 10 * number + color
    return number


def _as_pattern(field: Field, book: RuleBook, status: int, lattice: str, colors: int) -> Pattern:
    read = int(book.counters[READ])
    values = book.digits[:read].tolist()
    names = [_name_of(rule, field.arrays.packing, colors) for rule in book.rules[:read].tolist()]
    return Pattern(
        status=_STATUSES[status],
        iterations=field.iterations,
        code=written(values, colors),
        digits_used=read,
        rules=dict(zip(names, values, strict=True)),
        cells=field.cell_coordinates(),
        colors=field.arrays.birth_colors[: field.cells].copy(),
        born=field.arrays.birth_times[: field.cells].astype(np.int64),
        lattice=lattice,
    )
