"""The examples that the playground offers in each mode."""

from typing import NamedTuple

import lsys
from book._playground.address import Opening, automaton, code


class Preset(NamedTuple):
    name: str  # fit for the name of a file
    title: str
    opening: Opening


#: What each mode shows at first.
FIRST = {"system": "fern", "automaton": "rule-90", "code": "flower"}

_RANDOM_RING = {"start": "random", "boundary": "ring"}
_AUTOMATA = [
    Preset("rule-90", "Rule 90: the Sierpinski triangle", automaton(90)),
    Preset("rule-150", "Rule 150: another nested pattern", automaton(150)),
    Preset("rule-30", "Rule 30: disorder from one cell", automaton(30)),
    Preset("rule-110", "Rule 110: particles", automaton(110, 1023, **_RANDOM_RING)),
    Preset("rule-184", "Rule 184: traffic", automaton(184, **_RANDOM_RING)),
]
#: The codes of the figures are Shin's; see the chapter on that paper.
_CODES = [
    Preset("packard", "Packard's snowflake (Shin's Fig. 3a)", code("1")),
    Preset("rods", "Six rods (Shin's Fig. 3b)", code("201")),
    Preset("snowflake", "A snowflake of many colours (Shin's Fig. 4a)", code("264531", 91)),
    Preset("crystal", "A snow crystal (Shin's Fig. 4b)", code("20212020")),
    Preset(
        "large-flower",
        "A large flower (Shin's Fig. 4c)",
        code("530220402410633633421424631012641254064350520610000", 421),
    ),
    Preset("flower", "A flower (Shin's Fig. 5a)", code("652040430032650204605024105", 301)),
    Preset("squares", "A pattern of squares", code("302144133", 180, lattice="square")),
]


def presets() -> list[Preset]:
    """List the whole catalogue of L-systems, and then the automata and the codes."""
    systems = [
        Preset(entry.name, f"{entry.name}: {entry.title}", Opening("system", {"rules": entry.text}))
        for entry in lsys.catalog.entries()
    ]
    return [*systems, *_AUTOMATA, *_CODES]
