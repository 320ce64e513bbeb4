"""What each route through the course sets in each week. A route's page is its only source.

A week is the text under a heading ``## Week N``. A page with no such heading is one week.
These parts of a week are read, and all the rest is for the teacher alone:

- the paragraph that begins ``**Reading.**``, for its links to notebooks. Those after the words
  ``Stop there.`` are kept for the lab;
- the rows ``| minutes | activity |`` of the lab's table, for their links to exercises;
- the paragraph that begins ``**Homework.**``, for ``[title](#homework-N)`` and further exercises;
- the link ``[text](#quiz-N)``.

A route takes over a week of another by MyST's ``include``, with ``start-after`` and ``end-before``.
"""

import re
from pathlib import Path
from typing import NamedTuple

from book._tools import BOOK
from lsys.errors import InputError

TEACHING = BOOK / "teaching"
#: The name of each route, and its page.
ROUTES = {
    "six-weeks": TEACHING / "plan.md",
    "four-weeks": TEACHING / "four-weeks.md",
    "workshop": TEACHING / "workshop.md",
}

_PAGE_HEADING = re.compile(r"^# (.*)", re.MULTILINE)
_WEEK_HEADING = re.compile(r"^## (Week \d.*)", re.MULTILINE)
_LAB_ROW = re.compile(r"^\| (\d+) \| (.*) \|$", re.MULTILINE)
_LINK_TO_NOTEBOOK = re.compile(r"\]\(([^\s)]+\.ipynb)\)")  # [text](path.ipynb)
_LINK_TO_EXERCISE = re.compile(r"\[([^\]]+)\]\(#(\w+-ex-[\w-]+)\)")  # [title](#li-ex-bias)
_INCLUDE = re.compile(r'```\{include\} (\S+)\n:start-after: "(.*)"\n:end-before: "(.*)"\n```')


class Week(NamedTuple):
    title: str
    text: str

    @property
    def pages(self) -> list[Path]:
        """The notebooks to read, each once, in the order of their links."""
        return _notebooks_in(self.paragraph("Reading"))

    @property
    def kept_for_the_lab(self) -> list[Path]:
        """Those of the pages that would spoil the lab, if they were read before it."""
        return _notebooks_in(self.paragraph("Reading").partition("Stop there.")[2])

    @property
    def code(self) -> list[str]:
        """The cells of Python that the text gives, for the class to run."""
        return re.findall(r"(?s)```python\n(.*?)\n```", self.text)

    @property
    def timetable(self) -> list[tuple[int, str]]:
        """The minutes and the Markdown of each activity in the lab."""
        return [(int(minutes), activity) for minutes, activity in _LAB_ROW.findall(self.text)]

    @property
    def lab(self) -> dict[str, str]:
        """The label and the title of each exercise for the lab."""
        return exercises_in("\n".join(activity for _, activity in self.timetable))

    @property
    def at_home(self) -> dict[str, str]:
        """The label and the title of each exercise for home, apart from the marked problem."""
        return exercises_in(self.paragraph("Homework"))

    @property
    def homework(self) -> int | None:
        """The number of the marked problem, if there is one."""
        return _number_of("homework", self.paragraph("Homework"))

    @property
    def quiz(self) -> int | None:
        """The number of the reading quiz, if there is one."""
        return _number_of("quiz", self.text)

    def paragraph(self, name: str) -> str:
        """Return the paragraph that begins with this name in bold; nothing if there is none."""
        for paragraph in self.text.split("\n\n"):
            if paragraph.lstrip().startswith(f"**{name}.**"):
                return paragraph
        return ""


def weeks(route: str = "six-weeks") -> list[Week]:
    """Return the weeks of a route, in order."""
    if route not in ROUTES:
        raise InputError(f"there is no route {route!r}; choose from {', '.join(ROUTES)}")
    page = _INCLUDE.sub(_included, ROUTES[route].read_text(encoding="utf-8"))
    # The split gives the introduction, and then a title and a text by turns.
    _, *parts = _WEEK_HEADING.split(page)
    if not parts:
        _, title, text = _PAGE_HEADING.split(page, maxsplit=1)
        return [Week(title, text)]
    return [Week(title, text) for title, text in zip(parts[::2], parts[1::2], strict=True)]


def exercises_in(text: str) -> dict[str, str]:
    """Return the label and the title of each of the chapters' exercises to which `text` links."""
    return {label: title for title, label in _LINK_TO_EXERCISE.findall(text)}


def _notebooks_in(text: str) -> list[Path]:
    return [(TEACHING / link).resolve() for link in dict.fromkeys(_LINK_TO_NOTEBOOK.findall(text))]


def _number_of(kind: str, text: str) -> int | None:
    """Return the N of the first link to ``#KIND-N``."""
    link = re.search(rf"\]\(#{kind}-(\d+)\)", text)
    return int(link[1]) if link else None


def _included(directive: re.Match[str]) -> str:
    """Return the part of another page that an ``include`` shows."""
    name, start, end = directive.groups()
    page = (TEACHING / name).read_text(encoding="utf-8")
    part = re.search(f"{re.escape(start)}(.*?){re.escape(end)}", page, re.DOTALL)
    if part is None:
        raise InputError(f"{name} has nothing between {start!r} and {end!r} to include")
    return part[1]
