"""Links that open the playground. ``web/address.js`` reads them, and writes the same."""

from functools import cache
from typing import NamedTuple
from urllib.parse import urlencode

import lsys
from book._playground.engine.fields import DEFAULTS, State

PAGE = "start/playground"


class Opening(NamedTuple):
    """Something that the playground can show: a mode, and the fields that are not at their default."""

    mode: str
    fields: State

    def fragment(self) -> str:
        """Return what follows the # in its address. A system of the catalogue goes by its name."""
        usual = DEFAULTS[self.mode]
        fields = {name: text for name, text in self.fields.items() if text != usual[name]}
        for entry in lsys.catalog.entries():
            if fields.get("rules") == entry.text:
                del fields["rules"]
                fields = {"system": entry.name, **fields}
        return urlencode({"mode": self.mode, **fields})


def rule(system: lsys.System | str, **settings: object) -> Opening:
    """Open an L-system, or the one of the catalogue that has this name, with other `settings`."""
    if isinstance(system, str):
        system = lsys.catalog.load(system)
    system = system.replace(**settings)
    return Opening("system", {"rules": _catalogue_texts().get(system, f"{system}\n")})


@cache
def _catalogue_texts() -> dict[lsys.System, str]:
    """Return the text of each system of the catalogue, which has its comments."""
    return {lsys.parse(entry.text): entry.text for entry in lsys.catalog.entries()}


def automaton(number: int, steps: int = 255, **fields: object) -> Opening:
    """Open an elementary automaton."""
    return _opening("automaton", rule=number, steps=steps, **fields)


def code(digits: str, iterations: int = 61, **fields: object) -> Opening:
    """Open an F-code."""
    return _opening("code", code=digits, iterations=iterations, **fields)


def _opening(mode: str, **fields: object) -> Opening:
    return Opening(mode, {name: str(value) for name, value in fields.items()})
