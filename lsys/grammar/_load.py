"""From text or a file to a system."""

import difflib
from collections import Counter
from collections.abc import Mapping
from typing import Any

from lsys._core import checks, files
from lsys.errors import InputError
from lsys.grammar import _dialects, _fractint, _parse
from lsys.grammar._system import System, from_spec, warn_of_doubts


def parse(text: str, /, **parameters: Any) -> System:
    """Read a system in the rule language.

    Parameters
    ----------
    text
        One item on each line, or several parted by semicolons.
    **parameters
        New values for the text's ``let`` lines: numbers, or formulas as strings. A float means the
        decimal that it prints as. None, or a SymPy symbol, leaves the parameter symbolic.

    Returns
    -------
    System
        The system that the text describes.

    Raises
    ------
    InputError
        With the line and the cause, if the text is wrong or ambiguous.

    Warns
    -----
    LsysWarning
        If the text can be read, but probably means something else. The warning says how it was read.

    Examples
    --------
    >>> import lsys
    >>> lsys.parse("axiom: F; angle: 60; F → F+F−−F+F")
    axiom: F
    angle: 60
    F -> F+F--F+F

    A random rule gives each successor a probability, after a colon. Here that is a parameter:

    >>> import lsys
    >>> lsys.parse("axiom: a; let p = 0.1; a -> aa : 1 - p; a -> b : p", p=0.2).parameters["p"]
    Fraction(1, 5)
    """
    if not isinstance(text, str):
        raise InputError(f"parse takes a string, not {type(text).__name__}; load takes a path")
    checks.within_limit("rule_bytes", len(text), "this text", "shorten it")
    try:
        with _dialects.explained(text, ""):
            return _from_text(text, "", parameters)
    except InputError as error:
        if not _fractint.looks_like_fractint(text):
            raise
        remedy = "if this is an entry for Fractint, save it as a file, and read that with lsys.load"
        raise InputError(f"{error}; {remedy}") from None


def load(path: files.PathLike, name: str | None = None, **parameters: Any) -> System:
    """Read a file in the rule language, or one entry of a Fractint file.

    The format is told from the content. The encoding may be UTF-8, UTF-16 or Latin-1.

    Parameters
    ----------
    path
        The file.
    name
        The entry, in either case; see `entries`. A file of one system needs none.
    **parameters
        New values for the file's ``let`` lines, as in `parse`. For one that is itself called
        ``path`` or ``name``, use `System.with_parameters`.

    Returns
    -------
    System
        The system that the file describes.

    Raises
    ------
    InputError
        With the file, the line and the cause, if the file cannot be read or is wrong.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import lsys
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "twig.lsys")
    ...     _ = path.write_text("axiom: A(1); let r = 0.5; A(s) -> F(s)A(r*s)")
    ...     twig = lsys.load(path, r=0.25)
    >>> print(lsys.derive(twig, 2))
    F(1)F(0.25)A(0.0625)
    """
    data = files.read_bytes(path, "rule_bytes")
    return _read(data, str(path), name, parameters)


def entries(path: files.PathLike) -> list[str]:
    """List the names of the systems in a Fractint file.

    Parameters
    ----------
    path
        The file.

    Returns
    -------
    list of str
        The names that `load` takes. One that is used again becomes ``name~2``, and so on. A file
        in the rule language holds one nameless system, and gives an empty list.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import lsys
    >>> text = '''Line {
    ...   Axiom F
    ...   F=FF
    ... }
    ... Stairs {
    ...   Angle 4
    ...   Axiom F
    ...   F=F+F-F
    ... }'''
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "mine.l")
    ...     _ = path.write_text(text)
    ...     print(lsys.entries(path))
    ['Line', 'Stairs']
    """
    return entry_names(files.read_bytes(path, "rule_bytes"), str(path))


def entry_names(data: bytes, source: str) -> list[str]:
    """Do as `entries` does, for the content of a file. `source` names it in messages."""
    return list(_entries_by_name(_decoded(data, source)))


def from_bytes(data: bytes, source: str, name: str | None) -> System:
    """Do as `load` does, for the content of a file. `source` names it in messages."""
    return _read(data, source, name, {})


def _read(data: bytes, source: str, name: str | None, parameters: Mapping[str, Any]) -> System:
    text = _decoded(data, source)
    with _dialects.explained(text, source):
        named = _entries_by_name(text)
        if named:
            return from_spec(_fractint.read(_pick(named, name, source), source), parameters)
        if name is not None:
            raise InputError(f"{source} has no named entries, so it has none called {name}")
        return _from_text(text, source, parameters)


def _from_text(text: str, source: str, parameters: Mapping[str, Any]) -> System:
    spec = _parse.read(text, source)
    system = from_spec(spec, parameters)
    warn_of_doubts(spec)  # only now, for an error says more than any warning
    return system


def _decoded(data: bytes, source: str) -> str:
    text = files.decode(data, source)
    files.refuse_markup(text, source)
    return text


def _entries_by_name(text: str) -> dict[str, _fractint.Entry]:
    """Give each entry of a Fractint file a name of its own. Any other text has no entries."""
    if not _fractint.looks_like_fractint(text):
        return {}
    uses: Counter[str] = Counter()  # how often each name has occurred, in either case
    named = {}
    for entry in _fractint.entries(text):
        name = entry.name
        while uses[name.casefold()]:
            uses[entry.name.casefold()] += 1
            name = f"{entry.name}~{uses[entry.name.casefold()]}"
        uses[name.casefold()] = 1
        named[name] = entry
    return named


def _pick(named: dict[str, _fractint.Entry], name: str | None, source: str) -> _fractint.Entry:
    if name is None:
        if len(named) == 1:
            return next(iter(named.values()))
        some = ", ".join(list(named)[:5])
        more = ", …" if len(named) > 5 else ""
        raise InputError(f"{source} has {len(named)} entries; name one of them: {some}{more}")
    for known, entry in named.items():
        if known.casefold() == str(name).casefold():
            return entry
    near = difflib.get_close_matches(str(name), named, n=3, cutoff=0)
    raise InputError(f"{source} has no entry {name}; the nearest are {', '.join(near)}")
