"""All that the rest of the library may know of the grammar. It is no part of the public API.

import-linter lets nobody outside `lsys.grammar` import any of its other modules. So a change to the
rule language can reach an engine only through a name that is listed here.

An engine starts with ``rules = resolved(system)``. The docstring of `Resolved` says what it finds
there. Before it assumes that a symbol's future depends on that symbol alone, it asks
``rules.symbols_evolve_alone``; and it looks up symbols in ``rules.symbols``, never in a string.
"""

from lsys.grammar._evaluate import Dice, as_float, bounded, condition_on_arrays, in_sympy, on_arrays
from lsys.grammar._expression import Expression
from lsys.grammar._load import entry_names, from_bytes
from lsys.grammar._model import (
    CERTAIN,
    Form,
    Group,
    Head,
    Module,
    Modules,
    Production,
    located,
    names_in,
)
from lsys.grammar._resolved import Resolved
from lsys.grammar._symbols import BRACKETS, BRANCH_END, BRANCH_START, Symbols
from lsys.grammar._system import resolved
from lsys.grammar._typed import line_of, place_of_value

__all__ = [  # noqa: RUF022 - by subject
    # A system, arranged for the engines
    "resolved",
    "Resolved",
    "Symbols",
    "BRACKETS",
    "BRANCH_START",
    "BRANCH_END",
    # The parts of its rules
    "Group",
    "Production",
    "Head",
    "Module",
    "Modules",
    "Form",
    "names_in",
    "located",
    # Formulas, and their values
    "Expression",
    "CERTAIN",
    "as_float",
    "bounded",
    "Dice",
    "on_arrays",
    "condition_on_arrays",
    "in_sympy",
    # Files that the command line has already read
    "from_bytes",
    "entry_names",
    # A text that an editor is to change
    "line_of",
    "place_of_value",
]
