"""Reading plain arguments without loading Pydantic.

Typer has Pydantic check the value of every option, even of one that was not given, and loading
Pydantic takes a quarter of a small command's time. Yet nearly every value is **plain**: it is
absent, or it is ordinary text, a few digits or a file's name, and can mean only one thing. Those
are read here. Any other value goes to Typer, so Typer alone decides what is wrong, and words it.
"""

import inspect
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin


class _NotPlainError(Exception):
    """The value is for Typer to read."""


def read_plain_values(command: Any) -> None:
    """Let each parameter of a command that Typer has made read plain values by itself."""
    # Typer checks no flag that is True or False, but its own --help is None if it is not given.
    command.get_help_option(command.context_class(command)).default = False
    signature = inspect.signature(command.callback)
    for parameter in command.params:
        annotation = signature.parameters[parameter.name].annotation
        if get_origin(annotation) is Annotated and parameter.callback is None:
            parameter.process_value = _reader(parameter, annotation)


def _reader(parameter: Any, annotation: Any) -> Callable[[Any, Any], Any]:
    """Return a stand-in for the method by which a parameter turns what was typed into a value."""
    kind, option = get_args(annotation)[:2]
    ask_typer = parameter.process_value

    def read(context: Any, given: Any) -> Any:
        if given is None and not parameter.required:
            return () if parameter.multiple else None
        try:
            return _plain_value(given, kind, option)
        except _NotPlainError:
            return ask_typer(context, given)

    return read


def _plain_value(given: Any, kind: Any, option: Any) -> Any:
    """Read a value of the type `kind`. `option` is its ``typer.Option`` or ``typer.Argument``."""
    if kind in (list[str], list[str] | None) and isinstance(given, list | tuple) and given:
        return [_plain_value(item, str, option) for item in given]
    if kind == tuple[float, float] and isinstance(given, tuple):
        return tuple(_plain_value(item, float, option) for item in given)
    if not isinstance(given, str | int | float):
        raise _NotPlainError
    text = str(given)  # a default is not yet text

    if kind in (str, str | None) and text.isprintable():
        return text
    if kind in (int, int | None) and re.fullmatch("[0-9]{1,18}", text):
        return _in_range(int(text), option)
    if kind in (float, float | None) and re.fullmatch(r"[0-9]{1,18}(\.[0-9]+)?", text):
        return _in_range(float(text), option)
    if kind in (Path, Path | None) and text.isprintable() and _is_new_or_readable(Path(text)):
        return Path(text)
    raise _NotPlainError


def _in_range(number: float, option: Any) -> float:
    too_low = option.min is not None and number < option.min
    too_high = option.max is not None and number > option.max
    if too_low or too_high:
        raise _NotPlainError
    return number


def _is_new_or_readable(path: Path) -> bool:
    return not os.path.lexists(path) or (os.path.isfile(path) and os.access(path, os.R_OK))
