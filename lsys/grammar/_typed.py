"""Where in a text a value was typed, so that an editor can change it and leave the rest alone.

A setting can be written in many ways, and a line can hold other items and a comment too. So nothing
here knows the notations. The reader says what the value is, such as ``60``. Then each place in the
line at which that stands is tried: put something else there, and see if the reader now finds that.
"""

import re

from lsys.errors import InputError
from lsys.grammar import _items, _lines
from lsys.grammar._model import Spec

#: A number that is put in the place of a value, and that nobody would type.
_PROBE = "918273645"


def line_of(text: str, spec: Spec, item: str) -> tuple[int, int] | None:
    """Return the start and the end of the line that gives an `item`, such as "steps" or "let p".

    `spec` was read from `text`, whose lines end in plain newlines.
    """
    place = re.search(r"line (\d+)$", spec.places.get(item, ""))
    lines = text.split("\n")
    if place is None or int(place[1]) > len(lines):
        return None
    *earlier, line = lines[: int(place[1])]
    start = sum(len(each) + 1 for each in earlier)
    return start, start + len(line)


def place_of_value(text: str, spec: Spec, item: str) -> tuple[int, int] | None:
    """Return the start and the end of an item's value in the text, or None if it is not found.

    For a ``let`` without a value, that is the empty place after its name.
    """
    span = line_of(text, spec, item)
    if span is None:
        return None
    line = text[slice(*span)]
    value = _value_in(line, spec, item)
    if value is None:
        return None
    if value:
        pattern = "".join(map(_as_typed, value))
        probe = _PROBE
    else:
        pattern = rf"(?<={re.escape(item.removeprefix('let '))})"
        probe = f" = {_PROBE}"
    for found in re.finditer(pattern, line):
        changed = line[: found.start()] + probe + line[found.end() :]
        if _value_in(changed, spec, item) == _PROBE:
            return span[0] + found.start(), span[0] + found.end()
    return None


def _as_typed(sign: str) -> str:
    """Return a pattern for what the reader may have made this sign of. It takes × for *, say."""
    return r"\s+" if sign == " " else rf"[{re.escape(sign)}\x80-\uffff]"


def _value_in(line: str, spec: Spec, item: str) -> str | None:
    """Return the value that a line gives to an item, as the reader sees it."""
    try:
        values = dict(map(_as_name_and_value, _lines.cut_up(line, spec.names).items))
    except InputError:
        return None
    return values.get(item)


def _as_name_and_value(item: str) -> tuple[str, str]:
    """Name a setting or a ``let`` as `Spec.places` does. Any other item gets no name."""
    if "->" in item:
        return "", ""
    if setting := _items.as_setting(item):
        return setting
    if let := _items.first_match(_items.LETS, item):
        return f"let {let[1]}", (let[2] or "").strip()
    if re.fullmatch(_items.QUANTITY, item):
        return _items.BY_LETTER.get(item[0], ""), item.partition("=")[2].strip()
    return "", ""
