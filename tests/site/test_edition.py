"""A small edition for students, built from the cache that the full book has filled."""

import json
import shutil
from urllib.parse import urlsplit

import run
from book._tools import BOOK
from book._tools.notebooks.stored import claims_in, is_solution, read
from book._tools.site.edition import Edition
from tests.site.test_site import leads_somewhere, parsed

#: One page of a paper, and the pages that refer to most of the other chapters.
CHAPTERS = ("li/exponent", "synthesis/questions", "teaching/plan", "teaching/quizzes")


def addresses_on(page):
    """Yield all that a parsed page links to, loads, or forwards an old link to."""
    for attribute in ("href", "src"):
        yield from (element[attribute] for element in page.select(f"[{attribute}]"))
    if moved := page.find(id="lsys-moved"):
        yield from json.loads(moved.text).values()


def dead_addresses(site):
    """List each address in the pages, the search index and claims.json that leads nowhere."""
    names = [path.relative_to(site).as_posix() for path in site.rglob("*.html")]
    found = {
        (name, address)
        for name in names
        if not name.startswith("_")
        for address in addresses_on(parsed(site / name))
    }
    index = (site / "searchindex.js").read_text(encoding="utf-8")
    passages = json.loads(index.removeprefix("const bookPassages = ").removesuffix(";\n"))
    claims = json.loads((site / "claims.json").read_text(encoding="utf-8"))
    found |= {("index.html", entry["url"]) for entry in passages + claims}
    internal = [(name, address) for name, address in found if not urlsplit(address).scheme]
    assert len(internal) > 500
    return sorted(link for link in internal if not leads_somewhere(site, *link))


def test_an_edition_has_its_own_pages_no_solution_and_no_dead_link(site):
    arguments = ["--current-env", "book", "--student", "--chapters", ",".join(CHAPTERS)]
    assert run.main(arguments) == 0
    edition = run.BUILD / Edition(student=True, chapters=CHAPTERS).folder
    assert dead_addresses(edition) == []

    assert [path.name for path in edition.glob("li/*")] == ["exponent.html"]
    assert not (edition / "shin").exists()
    assert (site / "shin/index.html").exists()
    sources = {path.relative_to(edition).as_posix() for path in edition.glob("_sources/**/*.*")}
    assert sources == {"_sources/li/exponent.ipynb", "_sources/start/verdicts.ipynb"}

    notebook = read(BOOK / "li/exponent.ipynb")
    ledger = json.loads((edition / "claims.json").read_text(encoding="utf-8"))
    assert [claim["id"] for claim in ledger] == [claim["id"] for claim in claims_in(notebook)]

    solutions = {cell.id for cell in notebook.cells if is_solution(cell)}
    download = read(edition / "_sources/li/exponent.ipynb")
    assert solutions
    assert solutions.isdisjoint(cell.id for cell in download.cells)
    assert parsed(site / "li/exponent.html").select(".solution")
    assert not parsed(edition / "li/exponent.html").select(".solution, .tag_solution")
    assert parsed(site / "teaching/quizzes.html").select(".sd-dropdown")  # the answers
    assert not parsed(edition / "teaching/quizzes.html").select(".sd-dropdown")

    assert "[in the full book]" in parsed(edition / "teaching/plan.html").article.text
    assert "Shin" not in parsed(edition / "index.html").text
    shutil.rmtree(edition)
