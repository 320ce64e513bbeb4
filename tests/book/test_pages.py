"""Every page that teaches has the parts that a student needs, and fits one sitting."""

import re

import pytest

from book._tools import BOOK
from book._tools.notebooks.stored import notebooks, read, tags

CHAPTERS = sorted(
    ["foundations", "synthesis", *(p.parent.name for p in BOOK.glob("*/report.toml"))]
)
PAGES = [path for path in notebooks() if path.parent.name in CHAPTERS]
each_page = pytest.mark.parametrize("path", PAGES, ids=lambda p: p.relative_to(BOOK).as_posix())


def prose(path, without=()):
    cells = [cell for cell in read(path).cells if cell.cell_type == "markdown"]
    return "\n\n".join(cell.source for cell in cells if not set(without) & set(tags(cell)))


@each_page
def test_it_opens_with_a_question_and_its_goals(path):
    opening, goals, _ = prose(path).partition("**After this page you can**")
    assert goals
    assert "?" in opening
    assert "\n## " not in opening
    assert "**You need**" in prose(path)


@each_page
def test_it_begins_with_its_title_and_has_no_empty_cell(path):
    cells = read(path).cells
    assert cells[0].source.startswith("# ")
    assert all(cell.source.strip() for cell in cells)


@each_page
def test_it_ends_with_a_summary_exercises_and_further_reading(path):
    headings = re.findall(r"(?m)^## (.*)", prose(path))
    assert headings[-3:] == ["Summary", "Exercises", "Further reading"]
    assert prose(path).count("{exercise}") >= 3


@each_page
def test_it_leads_to_the_glossary_and_the_bibliography(path):
    assert len(set(re.findall(r"\(#term-[\w-]+\)", prose(path)))) >= 3
    assert "{cite" in prose(path)


@each_page
def test_it_fits_one_sitting(path):
    text = prose(path, without=["exercise", "solution"])
    text = re.sub(r"\$\$.*?\$\$|\$.*?\$|\]\(.*?\)", " ", text, flags=re.DOTALL)  # formulas, links
    words = re.findall(r"[A-Za-z][\w'-]*", text)
    # The foundation on spectra is a list of traps, each of which can be read alone.
    most = 3600 if path == BOOK / "foundations" / "spectrum.ipynb" else 3000
    assert len(words) <= most
