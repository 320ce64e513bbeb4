"""Directives that count causes, not claims: the discrepancies, and their summary."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from docutils import nodes
from sphinx.application import Sphinx

from book._ext.harvested import Harvested, on_paper
from book._ext.reports import RANKS, Cause, Report, ReportError, mismatches, read_report
from book._tools.notebooks.stored import Record
from lsys.claims._card import anchor
from lsys.claims._rows import FAILURES


class Finding(NamedTuple):
    """A cause, with the paper in which it lies and the claims that it brings down."""

    paper: str
    cause: Cause
    records: list[Record]

    @property
    def key(self) -> str:
        """A name for the cause's section, which lasts when the cause is reworded."""
        return anchor(self.records[0]["id"]).removeprefix("claim-").lower()


def _joined(items: Iterable[nodes.Node], separator: str) -> list[nodes.Node]:
    joined: list[nodes.Node] = []
    for item in items:
        joined += [nodes.Text(separator), item] if joined else [item]
    return joined


def _item(*children: nodes.Node) -> nodes.list_item:
    return nodes.list_item("", nodes.paragraph("", "", *children))


class _Causes(Harvested):
    """What these directives share."""

    def report(self, paper: str) -> Report:
        """Read a paper's report, which must agree with its claims."""
        path = self.report_path(paper)
        report = read_report(path)
        records = self.records(paper) + on_paper(self.left_out.claims, paper)
        if faults := mismatches(report, records):
            raise ReportError("\n  ".join([f"{path}:", *faults]))
        return report

    def findings(self, paper: str) -> list[Finding]:
        """Return the causes in one paper, gravest first. An edition may have no claim of some."""
        records = self.records(paper)
        findings = [
            Finding(paper, cause, [record for record in records if record["cause"] == cause.name])
            for cause in self.report(paper).causes
        ]
        return [finding for finding in findings if finding.records]

    def markdown(self, text: str) -> list[nodes.Node]:
        return list(self.state.inline_text(" ".join(text.split()), self.lineno)[0])

    def cards(self, records: Sequence[Record]) -> list[nodes.Node]:
        """Link to cards by their places in the paper; by their titles, where two share a place."""
        places = Counter(record["where"] for record in records)
        links = []
        for record in records:
            is_alone = record["where"] and places[record["where"]] == 1
            text = record["where"] if is_alone else record["title"]
            links.append(self.link(anchor(record["id"]), text))
        return _joined(links, "; ")


class Summary(_Causes):
    """For a referee: what stands of each paper, and all the causes by their consequence."""

    def run(self) -> list[nodes.Node]:
        names = self.papers()
        findings = [finding for paper in names for finding in self.findings(paper)]
        ranked = {rank: [f for f in findings if f.cause.changes == rank] for rank in RANKS}
        verdicts = [record["verdict"] for finding in findings for record in finding.records]
        failed = sum(verdict in FAILURES for verdict in verdicts)
        causes = "cause" if len(findings) == 1 else "causes"
        count = (
            f"Of {len(self.records())} claims, {failed} fail as printed, and "
            f"{len(verdicts) - failed} of the conditional ones owe their condition to a fault. "
            f"These come down to {len(findings)} {causes}."
        )
        parts = {
            "What stands": self.stands(names),
            f"Causes that change a conclusion ({len(ranked['conclusion'])})": self.in_sentences(
                ranked["conclusion"], names
            ),
            f"Causes that change a number or a formula ({len(ranked['number'])})": self.by_paper(
                ranked["number"], names, self.by_name
            ),
            f"Typographical slips ({len(ranked['typography'])})": self.by_paper(
                ranked["typography"], names, self.by_place
            ),
        }
        summary = nodes.container("", nodes.paragraph("", count), classes=["lsys-overview"])
        for title, listing in parts.items():
            summary += nodes.rubric("", title)
            if listing.children:
                summary += listing
        return [*self.more_claims(), summary]

    def to_section(self, finding: Finding) -> nodes.Node:
        """Link to the full account of a cause, further down the page."""
        page = self.env.docname.rpartition("/")[2]
        return nodes.reference("", finding.cause.name, refuri=f"#{page}-{finding.key}")

    def stands(self, names: dict[str, str]) -> nodes.Element:
        listing = nodes.bullet_list()
        for paper, name in names.items():
            stands = self.markdown(self.report(paper).stands)
            listing += _item(nodes.strong("", f"{name}: "), *stands)
        return listing

    def in_sentences(self, findings: list[Finding], names: dict[str, str]) -> nodes.Element:
        """List the causes with their effects. One that brings down more claims comes first."""
        listing = nodes.enumerated_list(enumtype="arabic")
        for finding in sorted(findings, key=lambda finding: -len(finding.records)):
            name = nodes.strong("", f"{names[finding.paper]}: ")
            effect = self.markdown(finding.cause.effect)
            listing += _item(name, self.to_section(finding), nodes.Text(". "), *effect)
        return listing

    def by_paper(
        self,
        findings: list[Finding],
        names: dict[str, str],
        links: Callable[[list[Finding]], list[nodes.Node]],
    ) -> nodes.Element:
        """Give each paper that has some of these causes a line, which `links` writes."""
        listing = nodes.bullet_list()
        for paper, name in names.items():
            if its_own := [each for each in findings if each.paper == paper]:
                listing += _item(nodes.strong("", f"{name}: "), *links(its_own), nodes.Text("."))
        return listing

    def by_name(self, findings: list[Finding]) -> list[nodes.Node]:
        return _joined(map(self.to_section, findings), ". ")

    def by_place(self, findings: list[Finding]) -> list[nodes.Node]:
        return self.cards([finding.records[0] for finding in findings])


class Discrepancies(_Causes):
    """Paper by paper, each cause with its explanation and its claims."""

    def run(self) -> list[nodes.Node]:
        return [
            self.section(paper, name, [self.account(each) for each in self.findings(paper)])
            for paper, name in self.papers().items()
        ]

    def account(self, finding: Finding) -> nodes.Node:
        cause = finding.cause
        rank = nodes.strong("", f"{RANKS[cause.changes].capitalize()}. ")
        text = nodes.paragraph("", "", rank, *self.markdown(cause.explanation))
        return self.section(finding.key, cause.name, [text, *map(self.entry, finding.records)])


class ChapterCauses(_Causes):
    """For a chapter's first page: the causes in its paper, each with links to its cards."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        findings = self.findings(self.arguments[0])
        shown: list[nodes.Node] = []
        for rank, words in RANKS.items():
            items = [self.item(each) for each in findings if each.cause.changes == rank]
            if items:
                shown += [nodes.rubric("", words.capitalize()), nodes.bullet_list("", *items)]
        return shown

    def item(self, finding: Finding) -> nodes.Node:
        cause = finding.cause
        # Only what changes a conclusion is worth its whole explanation here.
        text = cause.explanation if cause.changes == "conclusion" else cause.effect
        return _item(
            nodes.strong("", f"{cause.name}. "),
            *self.markdown(text),
            nodes.Text(" Cards: " if len(finding.records) > 1 else " Card: "),
            *self.cards(finding.records),
            nodes.Text("."),
        )


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("claim-summary", Summary)
    app.add_directive("claim-discrepancies", Discrepancies)
    app.add_directive("claim-causes", ChapterCauses)
    return {"parallel_read_safe": False}
