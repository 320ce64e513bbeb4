"""The mode for L-systems."""

import contextlib
import itertools
from collections import deque
from collections.abc import Iterator

import numpy as np

import lsys
from book._playground.engine import controls, spectra, stripes
from book._playground.engine.fields import Part, State, counted, whole_number
from lsys._pictures import svg
from lsys._pictures.colors import INK
from lsys._pictures.sketch import Sketch, refuse_empty
from lsys.errors import InputError
from lsys.grammar.interface import BRACKETS, resolved
from lsys.rewrite._draw import word_and_drawing
from lsys.turtle import Drawing

#: Rules that name no steps get up to so many, while the word is no longer than this.
_MOST_STEPS, _HANDY_LENGTH = 10, 5000
#: The symbols of the word that are shown as text.
_SYMBOLS_SHOWN = 200
#: A picture of words shows so many generations, and so many symbols of each.
_ROWS, _SYMBOLS_IN_A_ROW = 24, 2000
#: The colours of their symbols. Each differs in lightness from the next.
_COLORS = (INK, "#f2b134", "#0072b2", "#bfe3f5", "#b8431b", "#8fd0b0", "#6b4c9a", "#f4c6d7")
_COLOR_OF_THE_REST = "#999999"
#: The signs that show that a word is meant for the turtle.
_SIGNS = controls.TURNS | BRACKETS


def show(state: State) -> Iterator[Part]:
    """Yield the controls, the picture, and for some rules the spectrum."""
    text = state["rules"]
    system = lsys.parse(text)
    seed = whole_number(state, "seed")
    steps = _steps_that_suit(system, seed) if system.steps is None else system.steps
    is_only_letters = _is_only_letters(system)
    yield {
        "part": "plan",
        "python": _script(text, steps, seed, draws=not is_only_letters),
        "pieces": controls.pieces(text, system, steps, has_turtle=not is_only_letters),
        "is_random": system.is_random,
    }

    picture = (_picture_of_words if is_only_letters else _picture_of_drawing)(system, steps, seed)
    draws = "legend" not in picture
    script = _script(text, steps, seed, draws)
    has_spectrum = is_only_letters or resolved(system).draws_symbols
    yield {"part": "picture", "python": script, "charts_follow": has_spectrum, **picture}

    if has_spectrum:
        yield spectra.of_system(system, seed, script)


def _steps_that_suit(system: lsys.System, seed: int) -> int:
    """Choose a number of steps that shows something, and is quick."""
    steps = 1
    with contextlib.suppress(lsys.LsysError):  # if it matters, the picture will meet it again
        words = itertools.islice(lsys.generations(system, rng=seed), _MOST_STEPS + 1)
        for step, word in enumerate(words):
            if len(word) > _HANDY_LENGTH:
                break
            steps = max(steps, step)
    return steps


def _is_only_letters(system: lsys.System) -> bool:
    """Tell whether a system is not meant for the turtle, which would take DNA's G for a step."""
    if "draw" in system.turtle or resolved(system).for_drawing:
        return False
    return not any(symbol[0] == "F" or symbol in _SIGNS for symbol in system.alphabet)


def _picture_of_drawing(system: lsys.System, steps: int, seed: int) -> Part:
    word, drawing = word_and_drawing(system, steps, seed, None, {})
    try:
        refuse_empty(drawing)
    except InputError as error:
        has_a_pen = "F" in system.alphabet or "draw" in system.turtle
        note = f"These are the words, as {'this step draws nothing' if has_a_pen else error}."
        return _picture_of_words(system, steps, seed) | {"note": note}
    return {
        "svg": svg.text(Sketch(drawing)),
        "alt": f"The turtle's drawing of step {steps}, with {_shapes_of(drawing)}",
        "summary": f"Step {steps:,}: {counted(len(word), 'symbol')}, {_shapes_of(drawing)}.",
        "word": _start_of(word),
    }


def _shapes_of(drawing: Drawing) -> str:
    shapes = counted(len(drawing), "segment")
    if drawing.polygons:
        shapes += f" and {counted(len(drawing.polygons), 'polygon')}"
    return shapes


def _picture_of_words(system: lsys.System, steps: int, seed: int) -> Part:
    word = lsys.derive(system, steps, rng=seed)  # this first, for it holds the steps to their limit
    generations = itertools.islice(lsys.generations(system, rng=seed), steps + 1)
    starts = deque((np.array(each[:_SYMBOLS_IN_A_ROW]) for each in generations), maxlen=_ROWS)
    rows = [np.minimum(codes, len(_COLORS)) for codes in starts]

    legend = list(zip(system.alphabet, _COLORS, strict=False))
    if len(system.alphabet) > len(_COLORS):
        legend.append(("others", _COLOR_OF_THE_REST))
    first = steps + 1 - len(rows)
    note = f"Each stripe is a word, stretched to the full width: step {first} at the top"
    if max(map(len, rows)) == _SYMBOLS_IN_A_ROW:
        note += f". A longer word is cut at {_SYMBOLS_IN_A_ROW:,} symbols"
    return {
        "svg": stripes.svg(rows, dict(enumerate(color for _, color in legend)), shape=0.5),
        "alt": f"The words of steps {first} to {steps}, as stripes with a colour for each symbol",
        "summary": f"Step {steps:,}: {counted(len(word), 'symbol')}.",
        "word": _start_of(word),
        "legend": legend,
        "is_low": True,
        "note": f"{note}.",
    }


def _start_of(word: lsys.Word) -> str:
    if len(word) == 0:
        return "(the empty word)"
    return str(word[:_SYMBOLS_SHOWN]) + ("…" if len(word) > _SYMBOLS_SHOWN else "")


def _script(text: str, steps: int, seed: int, draws: bool) -> str:
    lines = [
        "import lsys",
        "",
        f"system = lsys.parse({_as_literal(text)})",
        f"word = lsys.derive(system, {steps}, rng={seed})",
        f"print(word[:{_SYMBOLS_SHOWN}])",
    ]
    if draws:
        lines += [
            f"drawing = lsys.draw(system, {steps}, rng={seed})",
            'lsys.plot.save_drawing(drawing, "system.svg")',
        ]
    return "\n".join([*lines, ""])


def _as_literal(text: str) -> str:
    """Write a text as a string in Python: line by line if that is safe, and else with escapes."""
    is_plain = '"""' not in text and text.replace("\n", "").isprintable()
    if not is_plain:
        return repr(text)
    raw = "r" if "\\" in text else ""
    return f'{raw}"""\n{text.rstrip()}\n"""'
