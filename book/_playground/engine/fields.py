"""The fields of each mode, and reading numbers from them."""

import re
from typing import Any

from lsys._core import checks
from lsys.errors import InputError

State = dict[str, str]
Part = dict[str, Any]

#: The fields of each mode, with the texts that they have if an address leaves them out.
#: Readers keep addresses, so a name or a default here may never change.
DEFAULTS: dict[str, State] = {
    "system": {"rules": "", "seed": "1"},
    "automaton": {
        "rule": "90",
        "steps": "255",
        "start": "one",
        "row": "1",
        "boundary": "line",
        "cells": "250",
        "seed": "1",
    },
    "code": {
        "code": "",
        "iterations": "61",
        "lattice": "hexagonal",
        "scheme": "last",
        "seed": "1",
    },
}


def whole_number(state: State, name: str, low: int = 0, high: int | None = None) -> int:
    """Read a field as a whole number from `low` to `high`."""
    text = state[name].strip()
    if not text:
        raise InputError(f"the field for {name} is empty, or holds no number")
    is_whole = re.fullmatch(r"-?[0-9]{1,30}", text)
    return checks.integer(name, int(text) if is_whole else text, low, high)


def counted(number: int, thing: str) -> str:
    """Write "1 step" or "1,024 steps"."""
    return f"{number:,} {thing}" if number == 1 else f"{number:,} {thing}s"
