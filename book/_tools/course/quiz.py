"""The reading quizzes, as a sheet for students and as a file for Moodle.

Their only source is ``book/teaching/quizzes.toml``.
"""

import re
import tomllib
from string import ascii_lowercase
from typing import Any, NamedTuple

from book._tools import BOOK
from lsys._core import files
from lsys.errors import InputError

SOURCE = BOOK / "teaching" / "quizzes.toml"

_FIELDS = {"text", "choices", "right", "why", "page"}
_SPECIAL_IN_MARKDOWN = re.compile(r"[\\`*_\[\]<>$&~#]")
_SPECIAL_IN_GIFT = re.compile(r"[\\~=#{}:]")


class Question(NamedTuple):
    """A question with one right choice. Its texts are plain, with no markup of any kind."""

    text: str
    choices: list[str]
    right: int  #: the index of the right choice
    why: str
    page: str  #: where the answer is, as a path from the top of the book, with an anchor


def questions(number: int) -> list[Question]:
    """Return the questions of a week's quiz."""
    text = files.decode(files.read_bytes(SOURCE, "rule_bytes"), SOURCE.name)
    try:
        quizzes = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{SOURCE}: {error}") from None
    name = f"quiz-{number}"
    if name not in quizzes:
        raise InputError(f"{SOURCE} has no {name}, but only {', '.join(quizzes)}")
    if not isinstance(quizzes[name], list):
        raise InputError(f"{SOURCE}: each question must begin with [[{name}]], in double brackets")
    return [
        _question(entry, where=f"{SOURCE}, question {place} of {name}")
        for place, entry in enumerate(quizzes[name], start=1)
    ]


def _question(entry: dict[str, Any], where: str) -> Question:
    """Check an entry of the source, which names the right choice by its letter."""
    if entry.keys() != _FIELDS:
        wanted, found = ", ".join(sorted(_FIELDS)), ", ".join(sorted(entry))
        raise InputError(f"{where}: it needs the fields {wanted}, but has {found}")
    choices = entry["choices"]
    if not isinstance(choices, list) or len(choices) < 2:
        raise InputError(f"{where}: choices must be a list of two or more texts")
    for text in [entry["text"], *choices, entry["why"], entry["page"]]:
        if not isinstance(text, str) or len(text.splitlines()) != 1:
            raise InputError(f"{where}: {text!r} must be one line of text, in quotation marks")
    letters = [letter(index) for index in range(len(choices))]
    if entry["right"] not in letters:
        raise InputError(f"{where}: right is {entry['right']!r}, and not one of {letters}")
    right = letters.index(entry["right"])
    return Question(entry["text"], choices, right, entry["why"], entry["page"])


def letter(index: int) -> str:
    """Return the letter under which a choice is shown."""
    return ascii_lowercase[index]


def escape_markdown(text: str) -> str:
    """Return Markdown that shows `text` as it is."""
    return _SPECIAL_IN_MARKDOWN.sub(r"\\\g<0>", text)


def as_markdown(question: Question, place: int) -> str:
    """Return a question and its choices, under its number in the quiz, without the answer."""
    lines = [f"**{place}.** {escape_markdown(question.text)}", ""]
    for index, choice in enumerate(question.choices):
        lines.append(f"- ({letter(index)}) {escape_markdown(choice)}")
    return "\n".join(lines)


def handout(number: int) -> str:
    """Return a quiz in Markdown, without its answers."""
    parts = [f"# Quiz {number}", "Do this after the week's reading. One choice in each is right."]
    for place, question in enumerate(questions(number), start=1):
        parts.append(as_markdown(question, place))
    return "\n\n".join(parts) + "\n"


def escape_gift(text: str) -> str:
    """Put a backslash before each character to which GIFT gives a meaning."""
    return _SPECIAL_IN_GIFT.sub(r"\\\g<0>", text)


def gift(number: int) -> str:
    """Return a quiz in Moodle's GIFT format, with its answers. Save it as UTF-8.

    There ``=`` marks the right choice and ``~`` a wrong one. After ``####`` comes the feedback,
    which is the same whatever was chosen. An empty line ends a question.
    """
    blocks = []
    for place, question in enumerate(questions(number), start=1):
        lines = [f"::Quiz {number}, question {place}::[plain]{escape_gift(question.text)} {{"]
        for index, choice in enumerate(question.choices):
            mark = "=" if index == question.right else "~"
            lines.append(f"  {mark}{escape_gift(choice)}")
        lines += [f"  ####{escape_gift(question.why)}", "}"]
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks) + "\n"
