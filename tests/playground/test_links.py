"""The links from the chapters to the playground."""

import re
from urllib.parse import parse_qsl

import pytest
from nbformat.v4 import new_code_cell, new_notebook

import lsys
from book._ext.playground.links import openings
from book._playground import address
from book._playground.engine.answer import answer
from book._tools import BOOK
from book._tools.notebooks.stored import notebooks, read, tags

#: The pages that have no rule of their own: they only use or list those of others.
WITHOUT_LINKS = {"howto/figure", "howto/sequence", "reference/catalog", "synthesis/lattices"}
MAKES_A_RULE = re.compile(r"lsys\.(parse|System|catalog\.load)\(|\b(grow|elementary|row_sums)\(")


def name_of(path):
    return path.relative_to(BOOK).with_suffix("").as_posix()


@pytest.mark.parametrize("path", notebooks(), ids=name_of)
def test_a_page_with_a_rule_has_links_and_each_gives_a_picture(path):
    notebook = read(path)
    own = [c for c in notebook.cells if c.cell_type == "code" and set(tags(c)) <= {"hide-input"}]
    has_a_rule = any(MAKES_A_RULE.search(cell.source) for cell in own)
    found = dict(openings(notebook))
    assert bool(found) == (has_a_rule and name_of(path) not in WITHOUT_LINKS)
    for index, links in found.items():
        assert notebook.cells[index] in own, "a link would give a solution away"
        for text, opening in links.items():
            part = next(part for part in answer(*opening) if part["part"] != "plan")
            assert part["part"] == "picture", (text, part)


def test_a_link_takes_the_latest_value_of_a_name_and_runs_nothing_else():
    link = {"playground": [["it", "playground.code(doubled(digit), n)"]]}
    cells = [
        new_code_cell("digit = '1'\nn, m = 5, 6\nslow = 1 / 0"),
        new_code_cell("def doubled(text):\n    return text * 2\ndigit = '2'", metadata=link),
        new_code_cell("digit = '3'"),
    ]
    assert dict(openings(new_notebook(cells=cells))) == {1: {"it": address.code("22", 5)}}


def test_an_address_is_short_for_the_catalogue_and_whole_for_other_rules():
    assert address.rule(lsys.catalog.load("fern")).fragment() == "mode=system&system=fern"
    assert address.automaton(30).fragment() == "mode=automaton&rule=30"
    changed = lsys.catalog.load("flax").replace(steps=3)
    assert lsys.parse(dict(parse_qsl(address.rule(changed).fragment()))["rules"]) == changed
