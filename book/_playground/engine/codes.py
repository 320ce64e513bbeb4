"""The mode for Shin's F-codes."""

from collections.abc import Iterator, Sequence

import numpy as np

import lsys
from book._playground.engine.fields import Part, State, counted, whole_number
from lsys._core import checks
from lsys._pictures import svg
from lsys._pictures.mosaic import Mosaic
from lsys.automata import Pattern
from lsys.automata._codes import written
from lsys.automata._field import number_of_colors

#: The random digits that `extend` has at hand.
_SPARE_DIGITS = 2000
_ENDINGS = {
    "running": "It is still growing.",
    "dead": "It is dead: each empty cell that touches it has got a 0, and so stays empty.",
    "exhausted": "It has stopped, because it needs one more digit.",
}


def show(state: State) -> Iterator[Part]:
    """Yield the plan, and the picture of the pattern."""
    colors = number_of_colors(state["lattice"], None)
    digits = _digits(state, colors)
    yield {"part": "plan", "python": _script(written(digits, colors), state)}

    pattern = _grown(digits, state)
    cells, age = counted(len(pattern), "cell"), counted(pattern.iterations, "iteration")
    read = f"{pattern.digits_used:,} of {counted(len(digits), 'digit')}"
    yield {
        "part": "picture",
        "svg": svg.text(Mosaic(pattern)),
        "alt": f"The pattern after {age}, with {cells}",
        "summary": f"{cells} after {age}, from {read}. {_ENDINGS[pattern.status]}",
    }


def mutate(state: State) -> Iterator[Part]:
    """Change one digit of those that the pattern has read. A change to another would not show."""
    colors = number_of_colors(state["lattice"], None)
    digits = _digits(state, colors)
    pattern = _grown(digits, state)
    code = written(digits, colors)
    seed = whole_number(state, "seed")
    read = code[: max(pattern.digits_used, 1)]
    mutant = lsys.automata.mutate(read, colors=colors, rng=seed)
    place = next(i for i in range(len(read)) if read[i] != mutant[i])
    news = f"Digit {place + 1} has changed from {read[place]} to {mutant[place]}."
    yield _new_code(mutant + code[len(read) :], seed, news)


def extend(state: State) -> Iterator[Part]:
    """Append as many random digits as the pattern needs to reach its iterations."""
    is_empty = not state["code"].strip()
    colors = number_of_colors(state["lattice"], None)
    digits = () if is_empty else _digits(state, colors)
    seed = whole_number(state, "seed")
    spare = np.random.default_rng(seed).integers(0, colors + 1, _SPARE_DIGITS).tolist()
    pattern = _grown([*digits, *spare], state)
    added = max(0, pattern.digits_used - len(digits))
    news = f"Added {counted(added, 'digit')}." if added else "It needs no further digit so far."
    yield _new_code(written([*digits, *spare[:added]], colors), seed, news)


def _new_code(code: str, seed: int, news: str) -> Part:
    """The seed moves on, so that the next press of a button draws something else."""
    return {"part": "code", "code": code, "seed": str(seed + 1), "news": news}


def _digits(state: State, colors: int) -> tuple[int, ...]:
    checks.within_limit("rule_bytes", len(state["code"]), "this code", "shorten it")
    return lsys.automata.read_code(state["code"], colors)


def _grown(code: Sequence[int], state: State) -> Pattern:
    iterations = whole_number(state, "iterations")
    return lsys.automata.grow(code, iterations, state["lattice"], scheme=state["scheme"])


def _script(code: str, state: State) -> str:
    iterations = whole_number(state, "iterations")
    arguments = f"{code!r}, {iterations}, {state['lattice']!r}, scheme={state['scheme']!r}"
    return (
        "import lsys\n\n"
        f"pattern = lsys.automata.grow({arguments})\n"
        "print(pattern)\n"
        'lsys.plot.save_pattern(pattern, "code.svg")\n'
    )
