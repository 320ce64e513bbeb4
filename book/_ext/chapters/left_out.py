"""What the pages that an edition leaves out hold: claims, answers, and targets for links.

Sphinx never reads those pages, for that would execute them. So this looks at their sources, and
at the outputs that a notebook stores.
"""

import importlib
import inspect
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from sphinx.environment import BuildEnvironment

from book._ext.api.names import exported_by, members
from book._ext.harvest import reading_order
from book._tools.notebooks.stored import (
    Record,
    answers_in,
    claims_in,
    figure_of,
    read,
    without_examples,
)
from book._tools.site.contents import TOC, pages_of, read_toc, source_of
from lsys.claims._card import anchor, answer_anchor

_FENCED = re.compile(r"^(`{3,}).*?^\1", re.MULTILINE | re.DOTALL)
_HEADING = re.compile(r"^#{1,3} +(.+?) *$", re.MULTILINE)
_LABEL = re.compile(r"^ *(?::(?:label|name): *(\S+)|\((\S+)\)=) *$", re.MULTILINE)
_API = re.compile(r"^\.\. api:: (.+)$", re.MULTILINE)


@dataclass
class LeftOut:
    """All that the full book has, and this edition has not. Each target comes with its title."""

    #: By page, and then by the anchor of a heading. The anchor "" is the page itself.
    pages: dict[str, dict[str, str]] = field(default_factory=dict)
    #: Of claims, answers, figures, exercises and so on, in lower case.
    labels: dict[str, str] = field(default_factory=dict)
    #: The names of the library whose entries are left out.
    api_names: set[str] = field(default_factory=set)
    claims: list[Record] = field(default_factory=list)
    answers: list[Record] = field(default_factory=list)

    def add(self, page: str, source: Path) -> None:
        """Note what a page holds."""
        is_notebook = source.suffix == ".ipynb"
        text = self._add_cells(source) if is_notebook else source.read_text(encoding="utf-8")
        headings = _headings(text)
        title = next(iter(headings.values()), page)
        self.pages[page] = {"": title} | headings
        self.labels |= {"".join(label).lower(): title for label in _LABEL.findall(text)}
        for parts in _API.findall(text):
            self.api_names.update(name for part in parts.split() for name in _api_names(part))

    def _add_cells(self, source: Path) -> str:
        """Note a notebook's cards and figures, and return its Markdown."""
        notebook = read(source)
        for claim in without_examples(claims_in(notebook)):
            self.claims.append(claim)
            self.labels[anchor(claim["id"]).lower()] = claim["title"]
        for answer in without_examples(answers_in(notebook)):
            self.answers.append(answer)
            self.labels[answer_anchor(answer["id"]).lower()] = answer["title"]
        for figure in map(figure_of, notebook.cells):
            if "name" in figure:
                self.labels[figure["name"].lower()] = "a figure"
        return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def _headings(text: str) -> dict[str, str]:
    """Return the headings of some Markdown, by the anchors that MyST gives them."""
    headings: dict[str, str] = {}
    for heading in _HEADING.findall(_FENCED.sub("", text)):
        words = re.sub(r"\$.*?\$|\]\(.*?\)", "", heading)  # without formulas and addresses
        slug = re.sub(r"[^\w-]", "", words.lower().replace(" ", "-"))
        repeats = 0
        while slug in headings:
            repeats += 1
            slug = f"{slug}-{repeats}"
        headings[slug] = re.sub(r"[*`$]", "", heading)
    return headings


def _api_names(part: str) -> Iterator[str]:
    """Yield each name by which the entries of a part, such as ``lsys.exact``, can be reached."""
    yield part
    for public in exported_by(importlib.import_module(part)):
        for name in (public.full_name, public.name_in_part):
            yield name
            if inspect.isclass(public.value):
                yield from (f"{name}.{member}" for member, _ in members(public.value))


@cache
def all_but(book: Path, kept: frozenset[str]) -> LeftOut:
    """Return what the book in the folder `book` holds outside the pages `kept`."""
    found = LeftOut()
    for page in pages_of(read_toc(book / TOC)):
        if page not in kept:
            found.add(page, source_of(book, page))
    return found


def left_out(env: BuildEnvironment) -> LeftOut:
    """Return what this build leaves out."""
    return all_but(Path(env.srcdir), frozenset(reading_order(env)))
