"""Wolfram's 256 elementary automata.

A cell and its two neighbours spell a number n = 4·left + 2·centre + right, and the cell's next
state is bit n of the rule's number. `_elementary_kernels.py` explains packed rows, the terms of a
rule, and the background of a line.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys.automata import _additive
from lsys.automata import _elementary_kernels as kernels
from lsys.automata._rows import row_of_cells
from lsys.errors import limits

Boundary = Literal["ring", "line"]
_WORDS_PER_CALL = 2**26  # between calls, Python can answer Ctrl-C
#: The work of a step: so much for each word of the row, and so much however short the row is.
_WORK_PER_WORD, _WORK_PER_STEP = 20, 2000
#: Up to so many steps, every rule is really run, which takes a twentieth of a second. The book holds
#: closed formulas against such runs. A recursion on the digits of the time would be no independent
#: evidence for them, as they come from the same idea.
_ALWAYS_SIMULATED = 2**17
#: The recursion starts with a block of slow steps, which pays in a run of so many blocks.
_FEWEST_BLOCKS = 32


def elementary(
    rule: int, row: ArrayLike | str, steps: int, *, boundary: Boundary = "ring"
) -> NDArray[np.uint8]:
    """Run an elementary cellular automaton and return its whole history.

    Each cell of a row is 0 or 1, and all are updated at once. A cell and its two neighbours spell a
    number n = 4·left + 2·centre + right, and the cell's next state is bit n of the rule's number.

    Parameters
    ----------
    rule
        Wolfram's number, from 0 to 255.
    row
        The cells at time 0: zeros and ones, as a sequence or an array of shape (n,) or (1, n). A
        string will do too, as ``"00100"`` or ``"..#.."``.
    steps
        How many times to update the row.
    boundary
        On a ``"ring"`` the two ends are neighbours. On a ``"line"`` the row lies among infinitely
        many zeros, and the result shows all that it can influence: `steps` more cells each side.
        So to grow a triangle from one cell, choose the line.

    Returns
    -------
    numpy.ndarray
        Zeros and ones, of shape ``(steps + 1, width)``. Row t is the state at time t.

    Raises
    ------
    InputError
        If the rule is out of range, or the row is empty or holds other values.
    LimitError
        If the history would exceed ``lsys.limits.cells``.

    Notes
    -----
    One machine word updates 64 cells. The result takes a byte for each cell.

    References
    ----------
    Wolfram, S. (1983). Statistical mechanics of cellular automata. Reviews of Modern Physics 55, 601.

    Examples
    --------
    Under rule 90, a cell becomes 1 if just one of its neighbours is 1:

    >>> import lsys
    >>> lsys.automata.elementary(90, [1], 2, boundary="line")
    array([[0, 0, 1, 0, 0],
           [0, 1, 0, 1, 0],
           [1, 0, 0, 0, 1]], dtype=uint8)

    The row may be drawn, with a dot for 0 and a hash for 1:

    >>> import lsys
    >>> lsys.automata.elementary(90, "..#..", 1)
    array([[0, 0, 1, 0, 0],
           [0, 1, 0, 1, 0]], dtype=uint8)
    """
    rule, cells, steps = _validated(rule, row, steps, boundary)
    width = cells.size + 2 * _margin(steps, boundary)
    fits = _steps_that_fit(cells.size, boundary)
    remedy = f"{fits:,} steps would fit, and row_sums stores no history"
    checks.within_limit("cells", (steps + 1) * width, "this history", remedy)

    run = _run(rule, cells, steps, boundary, kept=steps + 1)
    history = _unpacked(run.rows, width)
    if boundary == "line":  # the rows hold differences from the background, so add that back
        backgrounds = _backgrounds(rule)
        if backgrounds.at_odd_times:
            history[1::2] ^= 1
        if backgrounds.at_later_even_times:
            history[2::2] ^= 1
    return history


def row_sums(
    rule: int, row: ArrayLike | str, steps: int, *, boundary: Boundary = "ring"
) -> NDArray[np.int64]:
    """Count the active cells of an elementary automaton at each time, without storing its history.

    On a ring, the active cells are the ones. On a line they are the cells that differ from those far
    away, since an odd rule turns infinitely many zeros into ones. For an even rule this is again the
    number of ones.

    Parameters
    ----------
    rule
        Wolfram's number, from 0 to 255; see `elementary`.
    row
        The cells at time 0: zeros and ones, as a sequence or an array of shape (n,) or (1, n). A
        string will do too, as ``"00100"`` or ``"..#.."``.
    steps
        How many times to update the row.
    boundary
        On a ``"ring"`` the two ends are neighbours. On a ``"line"`` the row lies among infinitely
        many zeros.

    Returns
    -------
    numpy.ndarray
        ``steps + 1`` counts, from time 0.

    Raises
    ------
    InputError
        If the rule is out of range, or the row is empty or holds other values.
    LimitError
        If `steps` exceeds ``lsys.limits.steps``.

    Notes
    -----
    Only two rows are held, at a bit for each cell. On a line the time grows as the square of `steps`.

    The *additive* rules, such as 60, 90 and 150, make each cell a sum of its neighbours mod 2. On a
    line, they and their complements take a time proportional to `steps`, by a recursion on the binary
    digits of the time. It serves runs of over 2¹⁷ steps that are far longer than the row is wide.
    Shorter runs are always simulated cell by cell, and so can test a formula.

    References
    ----------
    Claussen, J. C., Nagler, J. and Schuster, H. G. (2004). Sierpinski signal generates 1/f^α spectra.
    Physical Review E 70, 032101. Eqs. 1 and 2 are the case in the example.

    Examples
    --------
    The Sierpinski signal, from a single 1 under rule 90:

    >>> import lsys
    >>> lsys.automata.row_sums(90, [1], 7, boundary="line")
    array([1, 2, 2, 4, 2, 4, 4, 8])
    """
    rule, cells, steps = _validated(rule, row, steps, boundary)
    is_long = steps > max(_ALWAYS_SIMULATED, _FEWEST_BLOCKS * _additive.block_for(cells.size))
    if boundary == "line" and is_long and (additive := _as_additive(rule)) is not None:
        return _additive.sums(additive, cells, steps)
    return _run(rule, cells, steps, boundary, kept=2).sums


def _as_additive(rule: int) -> _additive.Rule | None:
    """Return the additive rule that the differences from the background obey, if there is one.

    A rule that adds up some cells and then adds 1 flips the background too, and so it also counts.
    """
    _, right, center, center_right, left, *products_with_left = _terms(_table(rule)).tolist()
    if center_right or any(products_with_left):
        return None
    return _additive.Rule(bool(left), bool(center), bool(right))


def _table(rule: int) -> list[int]:
    """Return the next state of a cell, for each number that it and its neighbours can spell."""
    return [(rule >> n) & 1 for n in range(8)]


def _validated(
    rule: int, row: ArrayLike | str, steps: int, boundary: Boundary
) -> tuple[int, NDArray[np.uint8], int]:
    """Check the arguments, and return the rule, the cells and the steps."""
    rule = checks.integer("rule", rule, 0, 255)
    steps = checks.integer("steps", steps)
    checks.choice("boundary", boundary, ("ring", "line"))
    checks.within_limit("steps", steps, "this run")
    return rule, row_of_cells("row", row, 2), steps


def _margin(steps: int, boundary: Boundary) -> int:
    """Return the number of cells by which a row can grow on each side."""
    return steps if boundary == "line" else 0


def _steps_that_fit(size: int, boundary: Boundary) -> int:
    """Return the most steps from a row of `size` cells whose history is within the limit."""
    if boundary == "ring":
        steps = limits.cells // size - 1
    else:  # solve (steps + 1)(size + 2 steps) = limit, which is a quadratic
        discriminant = (size - 2) ** 2 + 8 * int(limits.cells)
        steps = (math.isqrt(discriminant) - size - 2) // 4
    return max(steps, 0)


class _Run(NamedTuple):
    """The packed rows that a run has kept, and its count of active cells at each time."""

    rows: kernels.Words
    sums: NDArray[np.int64]


def _run(rule: int, cells: NDArray[np.uint8], steps: int, boundary: Boundary, kept: int) -> _Run:
    """Run the automaton in `kept` packed rows: one for each time, or two that take turns."""
    margin = _margin(steps, boundary)
    words = (cells.size + 2 * margin + 63) // 64
    start = np.zeros(64 * words, dtype=np.uint8)
    start[margin : margin + cells.size] = cells
    rows = np.zeros((kept, words + 2), dtype=np.uint64)  # with a guard at each end
    rows[0, 1:-1] = np.packbits(start, bitorder="little").view("<u8")
    sums = np.empty(steps + 1, dtype=np.int64)
    sums[0] = np.count_nonzero(cells)

    table = _table(rule)
    if boundary == "ring":
        terms = _terms(table)
    else:
        terms = np.array([_terms(_for_differences(table, state)) for state in _backgrounds(rule)])

    steps_per_call = max(1, _WORDS_PER_CALL // words)
    for first in range(0, steps, steps_per_call):
        last = min(steps, first + steps_per_call)
        work = (last - first) * (_WORK_PER_WORD * words + _WORK_PER_STEP)
        if boundary == "ring":
            kernels.run_ring(rows, terms, cells.size, first, last, sums, work=work)
        else:
            low, high = margin, margin + cells.size - 1
            kernels.run_line(rows, terms, low, high, first, last, sums, work=work)
    return _Run(rows, sums)


def _unpacked(rows: kernels.Words, width: int) -> NDArray[np.uint8]:
    """Turn packed rows into rows with a byte for each cell."""
    row_bytes = rows.astype("<u8", copy=False).view(np.uint8)
    after_guard = row_bytes[:, 8:]
    return np.unpackbits(after_guard, axis=1, count=width, bitorder="little")


class _Backgrounds(NamedTuple):
    """The state of the cells far from the pattern, in each of the kernel's three phases."""

    at_start: int
    at_odd_times: int
    at_later_even_times: int


def _backgrounds(rule: int) -> _Backgrounds:
    after_zeros = rule & 1  # three zeros spell n = 0
    after_ones = (rule >> 7) & 1  # and three ones spell n = 7
    at_time_1 = after_zeros
    at_time_2 = after_ones if at_time_1 else after_zeros
    return _Backgrounds(0, at_time_1, at_time_2)


def _for_differences(table: list[int], background: int) -> list[int]:
    """Turn a rule's table into the one that the differences from a background obey."""
    uniform = 0b111 if background else 0b000  # the number that three cells of background spell
    next_background = table[uniform]
    # If the differences spell n, then the cells themselves spell n XOR uniform.
    return [table[n ^ uniform] ^ next_background for n in range(8)]


def _terms(table: list[int]) -> kernels.Words:
    """Write a rule's table as a polynomial mod 2, which is called its algebraic normal form.

    Term n is the product of the cells whose bits are set in n, so term 0b101 is left·right. The
    polynomial has that term if the table has an odd number of ones at the subsets of those bits.
    """
    terms = np.zeros(8, dtype=np.uint64)
    for n in range(8):
        ones = sum(table[subset] for subset in range(8) if subset & n == subset)
        if ones % 2 == 1:
            terms[n] = kernels.ALL_ONES
    return terms
