"""The reference of the library, as a reader meets it."""

import ast
import code
import doctest
import inspect
import re
from functools import cached_property
from urllib.parse import urljoin

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import lsys
from book._tools import BOOK

PAGES = sorted(f"reference/api/{path.stem}.html" for path in BOOK.glob("reference/api/*.md"))
each_page = pytest.mark.parametrize("path", PAGES)


def public_objects():
    """Return all that a user can reach without an underscore, under each of its names."""
    found = {f"lsys.{name}": getattr(lsys, name) for name in lsys.__all__}
    for prefix, part in list(found.items()):
        if inspect.ismodule(part):
            found |= {f"{prefix}.{name}": getattr(part, name) for name in part.__all__}
    for prefix, cls in list(found.items()):
        if inspect.isclass(cls):
            for name, member in vars(cls).items():
                is_code = inspect.isroutine(member) or isinstance(member, property)
                if is_code and (name == "__call__" or not name.startswith("_")):
                    found[f"{prefix}.{name}"] = getattr(cls, name)
    return {name: value for name, value in found.items() if not inspect.ismodule(value)}


PUBLIC = public_objects()
CLASSES = {value for value in PUBLIC.values() if inspect.isclass(value)}


@pytest.fixture(scope="module")
def articles(site):
    texts = {path: (site / path).read_text(encoding="utf-8") for path in PAGES}
    return {path: BeautifulSoup(text, "html.parser").article for path, text in texts.items()}


@pytest.fixture(scope="module")
def signatures(articles):
    """The page and the signature of each entry, by the name that it shows."""
    return {
        signature["id"]: (path, signature)
        for path, article in articles.items()
        for signature in article.select("dt.sig")
    }


def test_every_public_name_has_an_entry(signatures):
    shown = [PUBLIC[name] for name in signatures if name in PUBLIC]
    assert [name for name, value in PUBLIC.items() if value not in shown] == []
    assert {"lsys.limits", "lsys.plot.STYLE", "lsys.claims.VERDICTS"} <= signatures.keys()
    for name, (_, signature) in signatures.items():
        assert signature.find_next_sibling("dd").text.strip(), f"{name} is not described"


@each_page
def test_a_page_opens_with_words_and_a_table_of_all_its_entries(articles, path):
    article = articles[path]
    assert len(article.h1.find_next("p").text.split()) >= 20
    listed = [link["href"] for link in article.select(".lsys-summary td:first-child a")]
    assert listed == [f"#{each['id']}" for each in article.select("section > dl.py > dt.sig")]


def test_the_overview_leads_to_every_page(page):
    page.goto("reference/api.html")
    links = [link.get_attribute("href") for link in page.locator("article table a").all()]
    assert sorted(urljoin("reference/", link) for link in links) == PAGES


def test_every_return_type_is_shown_and_our_classes_in_it_are_linked(signatures):
    linked = 0
    for name, (_, signature) in signatures.items():
        member = PUBLIC.get(name)
        if inspect.isroutine(member) and not isinstance(member, cached_property):
            returned = signature.select_one(".sig-return-typehint")
            assert returned is not None, name
            annotation = inspect.signature(PUBLIC[name]).return_annotation
            words = re.findall(r"\w+", re.sub(r"(collections|typing)[\w.]+", "", str(annotation)))
            ours = {cls for cls in CLASSES if cls.__name__ in words}
            targets = [link["href"].partition("#")[2] for link in returned.select("a")]
            assert {PUBLIC[target] for target in targets} >= ours, name
            linked += len(ours)
    assert linked > 40


def test_a_return_type_leads_to_its_class_on_another_page(page):
    page.goto("reference/api/systems.html")
    page.locator("[id='lsys.draw'] .sig-return-typehint a").click()
    expect(page.locator("[id='lsys.turtle.Drawing']")).to_be_in_viewport()


@each_page
def test_nothing_private_or_unreadable_shows(articles, path):
    text = articles[path].text
    private_path = r"\w\._[a-z]\w*"
    unreadable = r"ndarray\[|dtype\[|<factory>|<class |object at 0x|ForwardRef|~\w+\.\w|:[\w-]+:`"
    assert re.findall(f"{private_path}|{unreadable}", text) == []
    assert str(BOOK.parent) not in text


def test_parameters_and_attributes_show_their_types(signatures):
    def items(name):
        body = signatures[name][1].find_next_sibling("dd")
        return [" ".join(item.text.split()).partition(" –")[0] for item in body.select("li > p")]

    assert {"status (str)", "cells (numpy.ndarray)"} <= set(items("lsys.automata.Pattern"))
    assert {"signal (ArrayLike)", "detrend (bool)"} <= set(items("lsys.analysis.periodogram"))


@pytest.mark.parametrize(
    ("anchor", "place"),
    [
        ("lsys.derive", "systems.html#lsys.derive"),
        ("lsys.System.replace", "systems.html#lsys.System.replace"),
        ("lsys.analysis.Spectrum.fit", "analysis.html#lsys.analysis.Spectrum.fit"),
        ("lsys.errors.LsysError", "errors.html#lsys.LsysError"),
        ("module-lsys.exact", "exact.html"),
        ("lsys-plot", "plot.html"),
        ("systems-and-words", "systems.html"),
    ],
)
def test_an_anchor_on_the_overview_leads_on_to_its_entry(page, address, anchor, place):
    page.goto(f"reference/api.html#{anchor}", wait_until="commit")
    page.wait_for_url(f"{address}reference/api/{place}")
    expect(page.locator(":target" if "#" in place else "article h1").first).to_be_in_viewport()


#: Presses one example's copy button, and returns what the example shows and what was copied.
#: Each needs a call of its own, for a browser lets a page copy only just after a user's action.
COPY_EXAMPLE = """async (index) => {
    const block = document.querySelectorAll("article .highlight:has(.gp)")[index];
    block.querySelector("button.copybtn").click();
    return [block.querySelector("pre").innerText, await navigator.clipboard.readText()];
}"""


class Prompt(code.InteractiveConsole):
    """Python's prompt, which takes a line at a time. It runs nothing, and raises on bad syntax."""

    def runcode(self, code):
        pass

    def showsyntaxerror(self, *_, **__):
        raise


@each_page
def test_the_copy_button_gives_an_example_as_code_that_pastes(page, path):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(path)
    page.locator("button.copybtn").first.wait_for(state="attached")
    count = page.locator("article .highlight:has(.gp)").count()
    assert count
    for index in range(count):
        shown, copied = page.evaluate(COPY_EXAMPLE, index)
        examples = doctest.DocTestParser().get_examples(shown)
        wanted = "".join(example.source for example in examples)
        assert ast.dump(ast.parse(copied)) == ast.dump(ast.parse(wanted))
        prompt = Prompt()
        for line in copied.splitlines():
            prompt.push(line)
