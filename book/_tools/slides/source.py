"""Read a lecture from its TOML file, and say exactly what is wrong with a bad one.

The format is described for lecturers in ``book/teaching/lectures.md``.
"""

import difflib
import math
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from book._tools.course import quiz
from book._tools.course.plan import Week, weeks
from book._tools.figures.export import Figure
from book._tools.slides import from_plan
from book._tools.slides.markup import Line, Run, literal, parse_line, parse_text
from book._tools.slides.slide import Lecture, Slide
from lsys._core import files
from lsys.errors import InputError

#: What one ``[[slide]]`` of the file holds.
Entry = dict[str, Any]

#: For each kind of slide, the keys that it must have, and those that it may have.
KEYS = {
    "point": (["title", "minutes", "notes"], ["text", "figure", "table", "name"]),
    "question": (["title", "minutes", "notes", "answer"], ["text", "choices", "name"]),
    "title": (["minutes", "notes"], ["text"]),
    "outcomes": (["minutes", "notes"], []),
    "quiz": (["minutes", "notes"], []),
    "lab": (["minutes", "notes"], []),
    "reuse": (["deck", "slide"], ["minutes", "notes"]),
}
_FROM_PLAN = {
    "outcomes": from_plan.outcomes,
    "quiz": from_plan.reading_quiz,
    "lab": from_plan.lab_and_homework,
}


def read_lecture(path: Path, figures: Mapping[str, Figure]) -> Lecture:
    """Read the lecture at `path`, whose slides may show any of `figures`."""
    with _place(str(path)):
        document = _document(path)
        week = _week(document)
    slides = []
    for number, entry in enumerate(document["slide"], start=1):
        title = f" ({entry['title']})" if "title" in entry else ""
        with _place(f"{path}, [[slide]] {number}{title}"):
            if entry.get("kind") == "reuse":
                entry = _reused(entry, path.parent)
            slides += _slides(entry, week, figures)
    return Lecture(path, week.title, slides)


@contextmanager
def _place(where: str) -> Iterator[None]:
    """Put `where` before the message of any error in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _document(path: Path) -> dict[str, Any]:
    text = files.decode(files.read_bytes(path, "rule_bytes"), path.name)
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"it is not valid TOML: {error}") from None
    _check_keys(document, needed=["slide"], optional=["route", "week"])
    entries = document["slide"]
    if not (entries and isinstance(entries, list) and all(isinstance(e, dict) for e in entries)):
        raise InputError("each slide must begin with the line [[slide]]")
    return document


def _week(document: dict[str, Any]) -> Week:
    route = _text(document, "route", default="six-weeks")
    plan = weeks(route)
    number = document.get("week", 1 if len(plan) == 1 else None)
    if type(number) is not int or not 1 <= number <= len(plan):
        raise InputError(f"week must be a number from 1 to {len(plan)} on the route {route}")
    return plan[number - 1]


def _reused(entry: Entry, folder: Path) -> Entry:
    """Return the entry of another deck that `entry` names, with its minutes and notes if it has any."""
    _check_kind(entry)
    deck, name = _text(entry, "deck"), _text(entry, "slide")
    _check_known("deck", deck, [path.stem for path in folder.glob("*.toml")])
    with _place(f"{deck}.toml"):
        others = _document(folder / f"{deck}.toml")["slide"]
        names = [_text(other, "name") for other in others]
        _check_known("slide", name, list(filter(None, names)))
        if names.count(name) > 1:
            raise InputError(f"{names.count(name)} slides have the name {name!r}")
        original = others[names.index(name)]
        _check_kind(original)
    return original | {key: entry[key] for key in ("minutes", "notes") if key in entry}


def _slides(entry: Entry, week: Week, figures: Mapping[str, Figure]) -> list[Slide]:
    """Return the slide that an entry describes; or several, for the quiz."""
    kind = _check_kind(entry)
    slide = Slide(
        kind="point",
        title=parse_line(_text(entry, "title")),
        minutes=_minutes(entry),
        notes=parse_text(_text(entry, "notes")),
        text=parse_text(_text(entry, "text")),
    )
    if kind in _FROM_PLAN:
        return _FROM_PLAN[kind](slide, week)
    if kind == "title":
        return [slide._replace(kind="title", title=literal(week.title))]
    if kind == "question":
        return [_question(slide, entry)]
    if "figure" in entry and "table" in entry:
        raise InputError("a slide has room for a figure or a table, but not for both")
    if "figure" in entry:
        _check_known(
            "figure", _text(entry, "figure"), figures, "run.py figures --list has them all"
        )
        return [slide._replace(figure=figures[entry["figure"]])]
    if "table" in entry:
        return [slide._replace(table=_table(entry["table"]))]
    return [slide]


def _question(slide: Slide, entry: Entry) -> Slide:
    """Add the choices, if there is a vote, and put the answer at the top of the notes."""
    answer = _text(entry, "answer")
    choices = _lines(entry["choices"], "choices") if "choices" in entry else []
    if choices:
        if not 2 <= len(choices) <= 6:
            raise InputError(f"a vote needs 2 to 6 choices, and this has {len(choices)}")
        letters = [quiz.letter(index) for index in range(len(choices))]
        if answer not in letters:
            raise InputError(f"answer is {answer!r}, and not one of {', '.join(letters)}")
        runs = [Run(f"Answer: ({answer}) ", bold=True), *choices[letters.index(answer)].runs]
    else:
        runs = [Run("Answer: ", bold=True), *parse_line(answer).runs]
    return slide._replace(
        kind="question",
        text=[*slide.text, *(Line(choice.runs, "choice") for choice in choices)],
        notes=[Line(runs), *slide.notes],
    )


def _table(value: object) -> list[list[Line]]:
    if not isinstance(value, list) or not value:
        raise InputError("table must be a list of rows")
    rows = [_lines(row, f"row {number} of the table") for number, row in enumerate(value, start=1)]
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {number} has {len(row)} cells, but row 1 has {len(rows[0])}")
    return rows


def _lines(value: object, what: str) -> list[Line]:
    if not (value and isinstance(value, list) and all(isinstance(item, str) for item in value)):
        raise InputError(f"{what} must be a list of texts, each in quotation marks")
    return [parse_line(item) for item in value]


def _text(entry: Entry, key: str, default: str = "") -> str:
    value = entry.get(key, default)
    if not isinstance(value, str):
        raise InputError(f"{key} must be text in quotation marks, and not {value!r}")
    return value


def _minutes(entry: Entry) -> float:
    minutes = entry["minutes"]
    if type(minutes) not in (int, float) or not 0 <= minutes < math.inf:
        raise InputError(f"minutes must be a number, 0 or more, and not {minutes!r}")
    return minutes


def _check_kind(entry: Entry) -> str:
    """Return the kind of an entry, if it has the right keys for that kind."""
    kind = _text(entry, "kind", default="point")
    _check_known("kind", kind, KEYS)
    needed, optional = KEYS[kind]
    _check_keys(entry, needed, ["kind", *optional])
    return kind


def _check_keys(entry: Entry, needed: list[str], optional: list[str]) -> None:
    for key in entry:
        _check_known("key", key, needed + optional)
    missing = [key for key in needed if key not in entry]
    if missing:
        raise InputError(f"it lacks {' and '.join(missing)}")


def _check_known(what: str, name: str, known: Collection[str], advice: str = "") -> None:
    if name in known:
        return
    similar = difflib.get_close_matches(name, list(known), n=1)
    guess = f" (did you mean {similar[0]!r}?)" if similar else ""
    advice = advice or f"choose from {', '.join(sorted(known)) or 'none'}"
    raise InputError(f"unknown {what} {name!r}{guess}; {advice}")
