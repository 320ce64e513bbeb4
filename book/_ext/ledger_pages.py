"""Directives that show cards: the ledger, the counts, the verdicts' meanings and our answers."""

from collections import Counter
from collections.abc import Mapping
from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.osutil import relative_uri

from book._ext.harvest import harvests
from book._ext.harvested import Harvested, html, in_full_book, on_paper, paper_of
from book._tools.notebooks.stored import Record
from lsys.claims import VERDICTS
from lsys.claims._card import answer_anchor, badge, question_and_answer
from lsys.claims._formulas import as_text

_SEARCH_BOX = (
    '<label class="lsys-find">Find an equation, a figure or a word '
    '<input type="search" name="find" placeholder="Eq. 3.17, Fig. 4, entropy" '
    'autocomplete="off" spellcheck="false"></label>'
)
_NOTHING_FOUND = (
    '<p class="lsys-nothing" hidden>No claim matches. '
    "Try fewer words, or set both menus to “all”.</p>"
)


def _menu(name: str, choices: Mapping[str, str]) -> str:
    """Write a menu from the value of each choice and the words that it shows."""
    options = "".join(
        f'<option value="{value}">{escape(words)}</option>' for value, words in choices.items()
    )
    select = f'<select name="{name}"><option value="">all</option>{options}</select>'
    return f"<label>{name.capitalize()} {select}</label>"


def _index_card(record: Record, authors: str) -> nodes.Node:
    """Write what ledger.js finds a claim by. It cannot read the page, whose formulas are typeset."""
    sentences = [as_text(record["says"]), as_text(record["finding"])]
    facts = {
        "paper": paper_of(record),
        "verdict": record["verdict"],
        "id": record["id"],
        "place": record["where"],
        "title": record["title"],
        "words": " ".join([authors, record["verdict"], *sentences, record["cause"]]),
    }
    attributes = " ".join(f'data-{name}="{escape(text)}"' for name, text in facts.items())
    return html(f'<span class="lsys-index" hidden {attributes}></span>')


class Ledger(Harvested):
    """Every claim, under a form that ledger.js brings to life."""

    def run(self) -> list[nodes.Node]:
        names = self.papers()
        entries = nodes.container(classes=["lsys-entries"])
        for record in self.records():
            authors = names[paper_of(record)]
            entry = self.entry(record, paper=authors, cause=record["cause"])
            entry += _index_card(record, authors)
            entries += entry
        menus = _menu("paper", names) + _menu("verdict", {name: name for name in VERDICTS})
        count = f"<output>{len(entries)} claims</output>"
        form = f'<form class="lsys-filter" role="search">{_SEARCH_BOX}{menus}{count}</form>'
        return [*self.more_claims(), html(form + _NOTHING_FOUND), entries]


class Counts(Harvested):
    """The number of claims with each verdict, in the paper named or in the whole book."""

    optional_arguments = 1

    def run(self) -> list[nodes.Node]:
        paper = self.arguments[0] if self.arguments else ""
        counts = Counter(record["verdict"] for record in self.records(paper))
        if not counts:
            if elsewhere := self.more_claims(paper):
                return elsewhere
            raise self.error(f"no notebook makes a claim on {paper!r}")
        ledger = relative_uri(self.env.docname, "reference/ledger.html")
        items = "".join(
            f'<li><a href="{ledger}?paper={paper}&amp;verdict={verdict}">'
            f"<strong>{counts[verdict]}</strong> {badge(verdict)}</a></li>"
            for verdict in VERDICTS
            if counts[verdict]
        )
        return [html(f'<ul class="lsys-counts">{items}</ul>')]


class Verdicts(SphinxDirective):
    """The meaning of each verdict."""

    def run(self) -> list[nodes.Node]:
        items = "".join(
            f"<dt>{badge(verdict)}</dt><dd>{escape(meaning)}</dd>"
            for verdict, meaning in VERDICTS.items()
        )
        return [html(f'<dl class="lsys-verdicts">{items}</dl>')]


class Answers(Harvested):
    """Each open question of the paper named, with our answer and a link to its card."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        (paper,) = self.arguments
        records = [record for _, harvest in harvests(self.env) for record in harvest.answers]
        entries = [self._entry(record) for record in on_paper(records, paper)]
        more = in_full_book(len(on_paper(self.left_out.answers, paper)), "answer")
        if not entries and not more:
            raise self.error(f"no notebook answers a question on {paper!r}")
        return [nodes.container("", *entries, classes=["lsys-entries"]), *more]

    def _entry(self, record: Record) -> nodes.Element:
        title = self.link(answer_anchor(record["id"]), record["title"])
        body = question_and_answer(record["says"], record["finding"])
        return self.face(record["verdict"], title, body)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("claim-ledger", Ledger)
    app.add_directive("claim-counts", Counts)
    app.add_directive("claim-verdicts", Verdicts)
    app.add_directive("claim-answers", Answers)
    return {"parallel_read_safe": False}
