"""Editions of chosen chapters. ``tests/site/test_edition.py`` builds and crawls a real one."""

import argparse
import posixpath
import re
import subprocess

import pytest

import run
from book._ext.chapters.front_page import sections_that_fit
from book._ext.chapters.left_out import all_but
from book._tools import BOOK
from book._tools.notebooks.stored import read
from book._tools.site import contents, serve
from book._tools.site.edition import Edition, add_options, chosen
from tests.book.test_build import jupyter_book, project, write_notebook  # noqa: F401

ALL_PAGES = contents.pages_of(contents.read_toc(BOOK / "_toc.yml"))


def edition(*arguments):
    parser = argparse.ArgumentParser()
    add_options(parser)
    return chosen(parser.parse_args(arguments))


def pages(*names):
    return contents.pages_of(contents.edition_toc(BOOK, names))


@pytest.mark.parametrize(
    "typed", [["li,duan"], ["duan,", "li"], ["duan, li,li"], ["li", "--chapters", "duan"]]
)
def test_the_same_chapters_give_the_same_edition_however_they_are_typed(typed):
    assert edition("--chapters", *typed, "--student") == Edition(True, ("duan", "li"))


def test_an_empty_list_is_not_taken_for_the_whole_book(capsys):
    with pytest.raises(SystemExit):
        edition("--chapters", ",")
    assert "name at least one chapter" in capsys.readouterr().err


def test_each_edition_has_a_folder_and_a_pdf_of_its_own():
    choices = [(), ("li",), ("li/pairs",), tuple(ALL_PAGES), tuple(ALL_PAGES[:-1])]
    editions = [Edition(student, chapters) for chapters in choices for student in (False, True)]
    assert [each.folder for each in editions[:3]] == ["html", "student", "edition-li"]
    assert [each.pdf for each in editions[:2]] == [
        "lsys-compendium.pdf",
        "lsys-compendium-student.pdf",
    ]
    names = {name for each in editions for name in (each.folder, each.pdf)}
    assert len(names) == 2 * len(editions)
    assert all(len(name) < 100 and "/" not in name for name in names)


@pytest.mark.parametrize(
    ("name", "listed"),
    [("lii", "foundations, claussen"), ("li/pair", "li/pairs, "), ("../html", "li, ")],
)
def test_an_unknown_name_gets_one_line_and_starts_nothing(
    name, listed, tmp_path, monkeypatch, capfd
):
    monkeypatch.setattr(run, "BUILD", tmp_path)
    assert run.main(["--current-env", "book", "--chapters", f"duan,{name}"]) == 2
    (message,) = capfd.readouterr().err.splitlines()
    assert message.startswith("--chapters: there is no ")
    assert listed in message
    assert list(tmp_path.iterdir()) == []


def test_serve_names_the_command_that_builds_a_missing_edition(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(serve, "BUILD", tmp_path)
    assert serve.main(["--student", "--chapters", "li,duan"]) == 1
    assert "run.py book --chapters duan,li --student" in capsys.readouterr().err


def test_an_edition_keeps_the_order_of_the_book_and_what_every_reader_needs():
    overviews = {"reference/ledger", "reference/discrepancies", "reference/gallery"}
    wanted = {page for page in ALL_PAGES if page.startswith(("li/", "foundations/"))}
    wanted |= {*contents.ALWAYS, *overviews}
    assert pages("li", "foundations") == [page for page in ALL_PAGES if page in wanted]


def test_an_overview_that_would_be_empty_is_left_out():
    assert "reference/gallery" in pages("foundations")
    assert "reference/ledger" not in pages("foundations", "reference")
    assert "reference/gallery" not in pages("howto/cluster")


def test_a_page_brings_those_beneath_it_and_not_those_above():
    assert pages("li/index") == pages("li")
    parts = contents.edition_toc(BOOK, ["li/pairs"])["parts"]
    assert [part["caption"] for part in parts] == ["Start", "The papers", "Reference"]
    assert parts[1]["chapters"] == [{"file": "li/pairs"}]


def test_all_chapters_make_the_whole_book():
    chapters = {page.partition("/")[0] for page in ALL_PAGES}
    assert contents.edition_toc(BOOK, sorted(chapters)) == contents.read_toc(BOOK / "_toc.yml")


def test_the_front_page_keeps_only_the_findings_of_its_own_papers():
    text = (BOOK / "index.md").read_text(encoding="utf-8")
    for_li = sections_that_fit(text, all_but(BOOK, frozenset(pages("li"))))
    assert re.findall(r"\((\w+)/index.md\)", for_li) == ["li"]
    assert "{claim-counts}" in for_li
    assert sections_that_fit(text, all_but(BOOK, frozenset(pages("foundations")))) == ""


def prose(page):
    """Return a page's Markdown, without its code."""
    source = contents.source_of(BOOK, page)
    if source.suffix == ".md":
        text = source.read_text(encoding="utf-8")
    else:
        text = "\n".join(c.source for c in read(source).cells if c.cell_type == "markdown")
    return re.sub(r"`[^`\n]+`", "", text)


def test_every_target_that_the_book_links_to_is_found_without_building_its_page():
    """Otherwise the full book would build, and an edition without that page would not."""
    everything = all_but(BOOK, frozenset())
    unknown = []
    for page in ALL_PAGES:
        for path, anchor in re.findall(r"\]\(([\w./-]*)#([^)\s]+)\)", prose(page)):
            if path:
                file = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
                is_known = anchor in everything.pages[posixpath.splitext(file)[0]]
            else:  # every edition has the glossary
                is_local = anchor in everything.pages[page] or anchor.startswith("term-")
                is_known = is_local or anchor in everything.labels
            if not is_known:
                unknown.append(f"{page}: {path}#{anchor}")
    assert unknown == []


KEPT = """\
# Kept

[A *page*](gone.md), [](gone.md#a-heading), [a label](#a-label), {func}`~lsys.derive`, {func}`.draw`,
<a href="gone.html#a-heading">raw</a> and [the front](index.md).

[1](nowhere.md) [2](gone.md#no-heading) [3](#no-label) [4](#claim-li-eq-0) {func}`lsys.nothing`
"""
GONE = "# Gone\n\n(a-label)=\n## A heading\n\n```{eval-rst}\n.. api:: lsys.rewrite\n```\n"


def test_a_link_to_what_is_left_out_becomes_text_and_a_dead_one_is_an_error(project, capfd):  # noqa: F811
    toc = "format: jb-book\nroot: index\nparts:\n- caption: All\n  chapters:\n  - file: kept\n"
    (project / "short.yml").write_text(toc)
    (project / "book/_toc.yml").write_text(toc + "  - file: gone\n  - file: page\n")
    (project / "book/kept.md").write_text(KEPT)
    (project / "book/gone.md").write_text(GONE)
    moves = '[kept]\nold = "gone"\nolder = "index"\na = "kept#kept"\nb = "kept#lost"\n'
    (project / "book/moved.toml").write_text(moves)
    write_notebook(project / "book/page.ipynb", "open('executed', 'w').close()")

    with pytest.raises(subprocess.CalledProcessError):
        jupyter_book(project, ".", "--toc", project / "short.yml", "--nitpick", "--keep-going")
    warnings = [line for line in capfd.readouterr().err.splitlines() if "WARNING" in line]
    dead = ["nowhere.md", "gone", "no-label", "claim-li-eq-0", "lsys.nothing"]
    assert len(warnings) == len(dead)
    assert all(any(target in line for line in warnings) for target in dead)

    html = (project / "_build/html/kept.html").read_text(encoding="utf-8")
    text = " ".join(re.sub(r"<[^>]+>", "", html).split())
    for words in ("A page", "A heading", "a label", "derive()", "draw()", "raw"):
        assert f"{words} [in the full book]" in text
    assert 'href="index.html"><span class="std std-doc">the front' in html
    assert "gone.html" not in html
    assert '{"older": "index.html#older", "a": "#kept"}' in html
    assert not (project / "book/executed").exists()
