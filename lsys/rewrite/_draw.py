"""Deriving and tracing in one call."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

from lsys._core import bits, checks
from lsys.errors import InputError, LimitError, limits
from lsys.grammar import System
from lsys.grammar.interface import BRANCH_END, BRANCH_START, Modules, Resolved
from lsys.rewrite._derive import Derivation, Schedule
from lsys.rewrite._forecast import Stage
from lsys.turtle import Drawing, trace
from lsys.turtle._orders import UnbalancedError, symbols_that_draw
from lsys.words import Word


def draw(
    system: System,
    steps: int | None = None,
    *,
    rng: bits.Rng = None,
    schedule: Schedule = None,
    **turtle: Any,
) -> Drawing:
    """Derive a word, and let the turtle trace it with the system's own settings.

    In between, the system's rules for drawing are applied, if it has any.

    Parameters
    ----------
    system
        From `parse`, `load` or `System`.
    steps
        The number of generations. By default, that of the system's ``steps:`` line.
    rng
        A seed or a NumPy generator, as in `derive`.
    schedule
        The table for each generation, as in `derive`.
    **turtle
        Arguments of `lsys.turtle.trace`, such as ``angle``. They override the system's settings.

    Returns
    -------
    Drawing
        The lines and polygons. `lsys.plot.drawing` shows them, and `lsys.plot.save_drawing` saves
        them.

    Raises
    ------
    InputError
        If the brackets do not balance. It names the rule at fault.
    LimitError
        If the word would be too long, or have too many segments. It says which step would fit.
        Also if the rules for drawing do not end.

    Examples
    --------
    >>> import lsys
    >>> koch = lsys.parse("axiom: F; angle: 60; F -> F+F--F+F")
    >>> lsys.draw(koch, 3)
    <Drawing: 64 segments in 2-D>
    """
    return word_and_drawing(system, steps, rng, schedule, turtle)[1]


def word_and_drawing(
    system: System, steps: int | None, rng: bits.Rng, schedule: Schedule, turtle: Mapping[str, Any]
) -> tuple[Word, Drawing]:
    """Return what `derive` and `draw` give, from one derivation."""
    derivation = Derivation(system, rng, schedule)
    steps = system.steps if steps is None else steps
    if steps is None:
        raise InputError("say how many steps to take; this system suggests no number")
    settings = {**system.turtle, **turtle}
    guard = _SegmentGuard(derivation.rules, settings, steps)
    try:
        word = derivation.word(steps, guard.observe)
    except LimitError:
        guard.refuse_any_excess()  # an earlier step may have had too many segments
        raise
    return word, _traced(word, derivation, settings)


def draw_stages(
    system: System, steps: Collection[int], rng: bits.Rng, turtle: Mapping[str, Any]
) -> Iterator[Drawing]:
    """Yield what `draw` gives for each of these numbers of steps, the least first. Derive only once."""
    derivation = Derivation(system, rng, None)
    words = itertools.islice(derivation.generations(), max(steps, default=-1) + 1)
    for step, word in enumerate(words):
        if step in steps:
            yield _traced(word, derivation, {**system.turtle, **turtle})


def _traced(word: Word, derivation: Derivation, settings: Mapping[str, Any]) -> Drawing:
    try:
        return trace(derivation.interpreted(word), **settings)
    except UnbalancedError as error:
        raise InputError(_with_its_source(error, derivation.rules)) from None


def _with_its_source(error: UnbalancedError, rules: Resolved) -> str:
    """Name the first rule whose own brackets do not balance, or else the axiom."""
    for rule in rules.spec.rules_of_both_kinds():
        if _brackets_left(rule.successor) != _brackets_left((rule.head.module,)):
            place = f"{rule.where}: " if rule.where else ""
            return f"{place}the brackets of {rule.quoted} do not balance, so {error}"
    place = rules.spec.place_of("axiom")
    return f"{place}: {error}" if place and _brackets_left(rules.axiom) else str(error)


def _brackets_left(modules: Modules) -> list[str]:
    """Return the brackets that have no partner."""
    left: list[str] = []
    for module in modules:
        if module.symbol == BRANCH_END and left[-1:] == [BRANCH_START]:
            left.pop()
        elif module.symbol in (BRANCH_START, BRANCH_END):
            left.append(module.symbol)
    return left


class _SegmentGuard:
    """Watches a derivation, so that a refused drawing can name a number of steps that really fits.

    That is the step before the first with too many segments. Such a step is by itself no reason to
    refuse, as only the last word is drawn, and a word may shrink again.

    Rules for drawing may add or remove any number of segments. With those, the turtle alone decides.
    """

    def __init__(self, rules: Resolved, settings: dict[str, Any], last_step: int) -> None:
        self._rules, self._settings, self._last_step = rules, settings, last_step
        self._first_excess: tuple[int, int] | None = None  # the step, and its segments

    def observe(self, step: int, length: int, count: Callable[[], Mapping[str, int]]) -> None:
        if self._rules.for_drawing or length <= limits.segments:  # a symbol draws at most one
            return
        segments = sum(number for symbol, number in count().items() if symbol in self._drawing)
        if segments > limits.segments:
            self._first_excess = self._first_excess or (step, segments)
            if step == self._last_step:
                self.refuse_any_excess()

    def refuse_any_excess(self) -> None:
        if self._first_excess is not None:
            step, segments = self._first_excess
            stage = Stage.of_step(step)
            checks.within_limit("segments", segments, stage.name, stage.remedy)

    @cached_property
    def _drawing(self) -> set[str]:
        return symbols_that_draw(self._rules.symbols.names, **self._settings)
