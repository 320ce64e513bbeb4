"""From a request to the parts of its answer, under the limits of a browser."""

import json
import math
import re
import warnings
from collections.abc import Callable, Iterator

import lsys
from book._playground.engine import automata, codes, systems
from book._playground.engine.fields import DEFAULTS, Part, State
from lsys._core import jit
from lsys.errors import LsysWarning

#: A browser has no compiler, and a phone little memory. Every preset is within these.
LIMITS = {
    "symbols": 10_000_000,
    "segments": 300_000,
    "generations": 2_000,
    "passes": 200,
    "rule_bytes": 50_000,
    "cells": 70_000_000,
    "steps": 2**14,
    "digits": 2_000,
}
#: What can be asked in each mode.
_ACTIONS: dict[tuple[str, str], Callable[[State], Iterator[Part]]] = {
    ("system", "show"): systems.show,
    ("automaton", "show"): automata.show,
    ("code", "show"): codes.show,
    ("code", "mutate"): codes.mutate,
    ("code", "extend"): codes.extend,
}


def get_ready() -> None:
    """Prepare a new worker."""
    jit.interpreted_budget = math.inf  # or the library would look for numba, and then warn
    # The library loads its parts on first use. Let that be now, and not when a reader waits.
    list(answer("system", {"rules": "axiom: A(1); steps: 1; A(s) -> F(s)&F{f+f}"}))


def answer_as_json(request: str) -> Iterator[str]:
    """Do as `answer` does, for the worker, which passes only text to and fro."""
    for part in answer(**json.loads(request)):
        yield json.dumps(part, allow_nan=False)


def answer(mode: str, fields: State, action: str = "show") -> Iterator[Part]:
    """Yield the parts of an answer. The worker may stop asking after any of them."""
    parts = _ACTIONS[mode, action](DEFAULTS[mode] | fields)
    while True:
        with warnings.catch_warnings(record=True) as caught, lsys.limits.override(**LIMITS):
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", LsysWarning)
            part = _next_part(parts)
        if part is None:
            return
        yield part | {"warnings": [str(warning.message) for warning in caught]}


def _next_part(parts: Iterator[Part]) -> Part | None:
    try:
        return next(parts, None)
    except lsys.LsysError as error:
        return _error(str(error))
    except MemoryError:
        return _error("the browser has too little memory for this; take fewer steps")


def _error(message: str) -> Part:
    # The library's remedies are for those who write Python.
    message = re.sub(r"as in (\w+)=0\.1$", r"as in 'let \1 = 0.1'", message)
    message = re.sub(r"raise lsys\.limits\.\w+$", "install lsys, which allows far more", message)
    place = re.match(r"line (\d+)", message)
    return {"part": "error", "message": message, "line": int(place[1]) if place else None}
