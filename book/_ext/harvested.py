"""What the directives that show the harvest share: the claims, and the pieces of a page."""

from html import escape
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.util.docutils import SphinxDirective

from book._ext.chapters.left_out import LeftOut, left_out
from book._ext.chapters.links import CUE_CLASS
from book._ext.harvest import harvests
from book._ext.reports import REPORT, read_report
from book._tools.notebooks.stored import Record
from lsys.claims._card import anchor, badge, heading, sentences


def html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


def paper_of(record: Record) -> str:
    return record["id"].partition(":")[0]


def on_paper(records: list[Record], paper: str) -> list[Record]:
    """Return the records on one paper; all of them, if `paper` is empty."""
    return [record for record in records if paper in ("", paper_of(record))]


def in_full_book(count: int, thing: str) -> list[nodes.Node]:
    """Say how many claims, answers or pictures an edition leaves out of a list, if any."""
    if count == 0:
        return []
    things = thing if count == 1 else f"{thing}s"
    text = f"This edition leaves out {count} {things}, on pages that only the full book has."
    return [nodes.paragraph("", text, classes=[CUE_CLASS])]


class Harvested(SphinxDirective):
    """A directive that draws on the claims or figures of the whole book."""

    @property
    def left_out(self) -> LeftOut:
        """What an edition of chosen chapters lacks."""
        return left_out(self.env)

    def records(self, paper: str = "") -> list[Record]:
        """Return the claims on one paper, or on all."""
        records = [record for _, harvest in harvests(self.env) for record in harvest.claims]
        return on_paper(records, paper)

    def more_claims(self, paper: str = "") -> list[nodes.Node]:
        """Say how many of the claims on one paper, or on all, this edition leaves out."""
        return in_full_book(len(on_paper(self.left_out.claims, paper)), "claim")

    def papers(self) -> dict[str, str]:
        """Return the key of each paper that has claims, with the name that its report gives it."""
        names = {}
        for key in dict.fromkeys(map(paper_of, self.records())):
            path = self.report_path(key)
            names[key] = read_report(path).name if path.exists() else key.capitalize()
        return names

    def report_path(self, paper: str) -> Path:
        return Path(self.env.srcdir, paper, REPORT)

    def link(self, label: str, text: str) -> nodes.Node:
        """Make a link to a label, which Sphinx resolves once all pages are read."""
        return addnodes.pending_xref(
            "",
            nodes.inline("", text),
            refdoc=self.env.docname,
            refdomain="std",
            reftype="ref",
            reftarget=label.lower(),
            refexplicit=True,
            refwarn=True,
        )

    def section(self, key: str, title: str, children: list[nodes.Node]) -> nodes.section:
        """Put `children` under a heading, whose id is the page's name and `key`."""
        page = self.env.docname.rpartition("/")[2]
        return nodes.section("", nodes.title("", title), *children, ids=[f"{page}-{key}"])

    def entry(self, record: Record, *, paper: str = "", cause: str = "") -> nodes.Element:
        """Show the face of a claim's card, with a link to the whole.

        The name of the `paper` and the `cause` are for a page that has not said them already.
        """
        place = ", ".join(filter(None, [paper, record["where"]]))
        title = self.link(anchor(record["id"]), heading(place, record["title"]))
        if record["says"] or record["finding"]:
            body = sentences(record["says"], record["finding"], cause)
        else:  # only the checks can speak for this claim
            sides = {"Printed": record["printed"], "Computed": record["computed"]}
            body = "".join(f"<div>{side}: {escape(text)}</div>" for side, text in sides.items())
        return self.face(record["verdict"], title, body)

    def face(self, verdict: str, title: nodes.Node, body: str) -> nodes.Element:
        """Put a badge and a title above some HTML, as one entry of a list."""
        head = nodes.paragraph("", "", html(badge(verdict) + " "), title)
        return nodes.container("", head, html(body), classes=["lsys-entry"])
