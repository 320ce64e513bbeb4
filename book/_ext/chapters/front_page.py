"""The front page of an edition of chosen chapters.

It lists what the edition holds. Of the full book's front page it keeps the title, and those
sections that show or link to nothing that is left out.
"""

import re
from pathlib import Path

from sphinx.application import Sphinx

from book._ext.chapters.left_out import LeftOut, left_out
from book._ext.chapters.links import CUE
from book._tools.site.contents import LEDGER, Entry, read_toc, source_of

OPENING = f"""\
This book is about simple rules, applied over and over: L-systems and cellular automata. It takes research
papers on them and does them again, in code that you can rerun.

This edition holds a part of the book. Where its text refers to another part, it says {CUE}.

## In this edition
"""
_LINKED_FILE = re.compile(r"\]\(([\w/-]+)\.(?:md|ipynb)")
_LINKED_LABEL = re.compile(r"\]\(#([^)]+)\)")
_GALLERY = re.compile(r"\{figure-gallery\}(.*)")


def _contents(book: Path, toc: Entry) -> str:
    """List each part with its chapters. A link without text shows its page's title."""
    lines = []
    for part in toc["parts"]:
        paths = [source_of(book, entry["file"]).relative_to(book) for entry in part["chapters"]]
        links = " · ".join(f"[]({path.as_posix()})" for path in paths)
        lines.append(f"{part['caption']}\n: {links}\n\n")
    return "".join(lines)


def _fits(section: str, missing: LeftOut) -> bool:
    pages = _LINKED_FILE.findall(section)
    if "{claim-counts}" in section:
        pages.append(LEDGER)
    labels = _LINKED_LABEL.findall(section) + " ".join(_GALLERY.findall(section)).split()
    return missing.pages.keys().isdisjoint(pages) and missing.labels.keys().isdisjoint(labels)


def _split(text: str, marks: str) -> list[str]:
    """Cut Markdown before each heading of one level."""
    return re.split(rf"(?m)^(?={marks} )", text)


def sections_that_fit(text: str, missing: LeftOut) -> str:
    """Return those sections. One that has subsections goes if they all do."""
    kept = []
    for section in _split(text, "##")[1:]:
        opening, *subsections = _split(section, "###")
        fitting = [subsection for subsection in subsections if _fits(subsection, missing)]
        if _fits(opening, missing) and (fitting or not subsections):
            kept += [opening, *fitting]
    return "".join(kept)


def rewrite(app: Sphinx, page: str, source: list[str]) -> None:
    missing = left_out(app.env)
    if missing.pages and page == app.config.root_doc:
        book = Path(app.srcdir)
        title = source[0].partition("\n")[0]
        contents = _contents(book, read_toc(book / app.config.external_toc_path))
        source[0] = f"{title}\n\n{OPENING}\n{contents}{sections_that_fit(source[0], missing)}"
