"""Write the table of contents of an edition of chosen chapters.

A *page* is named as in ``_toc.yml``, such as ``li/pairs``, and its *chapter* is its folder.
"""

import argparse
import sys
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml  # type: ignore[import-untyped]

from book._tools import BOOK
from book._tools.notebooks.stored import claims_in, figure_of, is_solution, read, without_examples

TOC = "_toc.yml"
#: What the reader of any chapter needs.
ALWAYS = (
    "start/verdicts",
    "start/playground",
    "start/install",
    "reference/glossary",
    "reference/notation",
    "reference/bibliography",
    "reference/versions",
)
#: These show what the other pages hold, so an edition has them only if they would not be empty.
LEDGER, DISCREPANCIES, GALLERY = "reference/ledger", "reference/discrepancies", "reference/gallery"
#: The table of contents, one of its parts, or the entry of a page, as YAML gives it.
Entry = dict[str, Any]
#: The keys under which an entry lists what stands beneath it.
_BENEATH = ("parts", "chapters", "sections")


class ChoiceError(ValueError):
    """A name is neither a chapter nor a page."""


def read_toc(path: Path) -> Entry:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def _entries(entry: Entry) -> Iterator[Entry]:
    """Yield the entry of each page, from `entry` down, in reading order."""
    if "file" in entry:
        yield entry
    for key in _BENEATH:
        for child in entry.get(key, []):
            yield from _entries(child)


def pages_of(entry: Entry) -> list[str]:
    """List the pages from `entry` down. The front page is not among them."""
    return [each["file"] for each in _entries(entry)]


def source_of(book: Path, page: str) -> Path:
    notebook = book / f"{page}.ipynb"
    return notebook if notebook.exists() else book / f"{page}.md"


def _chapter_of(page: str) -> str:
    return page.partition("/")[0]


def _pages_named(toc: Entry, name: str) -> list[str]:
    """Return the pages of a chapter; or a page, with those that stand beneath it in the menu."""
    pages = pages_of(toc)
    chapter = _chapter_of(name)
    its_pages = [page for page in pages if _chapter_of(page) == chapter]
    if not its_pages:
        chapters = ", ".join(dict.fromkeys(map(_chapter_of, pages)))
        raise ChoiceError(f"there is no chapter {chapter!r}. The chapters are {chapters}.")
    if name == chapter:
        return its_pages
    if name not in pages:
        listed = ", ".join(its_pages)
        raise ChoiceError(f"there is no page {name!r}. The pages of {chapter} are {listed}.")
    return pages_of(next(entry for entry in _entries(toc) if entry["file"] == name))


def _overviews(book: Path, pages: Collection[str]) -> set[str]:
    """Return those of the ledger, the discrepancies and the gallery that `pages` would fill."""
    sources = [source_of(book, page) for page in pages]
    notebooks = [read(source) for source in sources if source.suffix == ".ipynb"]
    claims = [claim for notebook in notebooks for claim in claims_in(notebook)]
    cells = [cell for notebook in notebooks for cell in notebook.cells]
    overviews = set()
    if without_examples(claims):
        overviews |= {LEDGER, DISCREPANCIES}
    if any(figure_of(cell) and not is_solution(cell) for cell in cells):
        overviews.add(GALLERY)
    return overviews


def _pruned(entry: Entry, kept: Collection[str]) -> list[Entry]:
    """Return what is left of an entry. If a page goes, those beneath it move up into its place."""
    own = {key: value for key, value in entry.items() if key not in _BENEATH}
    for key in _BENEATH:
        children = [left for child in entry.get(key, []) for left in _pruned(child, kept)]
        if children:
            own[key] = children
    if "file" in entry and entry["file"] not in kept:
        return own.get("sections", [])
    return [own] if pages_of(own) else []


def edition_toc(book: Path, names: Sequence[str]) -> Entry:
    """Return the table of contents of the edition that has the chapters and pages `names`."""
    toc = read_toc(book / TOC)
    kept = {page for name in names for page in _pages_named(toc, name)}
    kept |= set(ALWAYS).intersection(pages_of(toc))
    kept -= {LEDGER, DISCREPANCIES, GALLERY}
    kept |= _overviews(book, kept)
    (pruned,) = _pruned(toc, kept)
    return pruned


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path, help="the file to write")
    parser.add_argument("names", nargs="+", help="chapters and pages")
    arguments = parser.parse_args(argv)
    try:
        toc = edition_toc(BOOK, arguments.names)
    except ChoiceError as error:
        print(f"--chapters: {error}", file=sys.stderr)
        return 2
    arguments.target.parent.mkdir(parents=True, exist_ok=True)
    arguments.target.write_text(yaml.safe_dump(toc, sort_keys=False), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
