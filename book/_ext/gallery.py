"""The directive that shows the harvested figures as a gallery."""

import re
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx

from book._ext.harvest import Figure, harvests
from book._ext.harvested import Harvested, in_full_book


class Gallery(Harvested):
    """Every figure, or those whose labels are given, each leading to the code that drew it.

    With ``:large:``, each picture takes the whole width of the page.
    """

    optional_arguments = 20
    option_spec: ClassVar = {"large": directives.flag}

    def tiles(self, figures: list[Figure]) -> nodes.Node:
        grid = nodes.container(classes=["lsys-gallery"])
        if "large" in self.options:
            grid["classes"].append("lsys-large")
        for figure in figures:
            image = nodes.image(uri="/" + figure.uri, alt=figure.alt, classes=["dark-light"])
            image["loading"] = "lazy"
            text = self.link(figure.label, _tile_text(figure))
            grid += nodes.container("", image, nodes.paragraph("", "", text))
        return grid

    def run(self) -> list[nodes.Node]:
        by_chapter: dict[str, list[Figure]] = {}
        for page, harvest in harvests(self.env):
            chapter = page.partition("/")[0]
            for figure in harvest.figures:
                by_chapter.setdefault(chapter, []).append(figure)
        if not self.arguments:
            return [
                self.section(chapter, chapter.capitalize(), [self.tiles(figures)])
                for chapter, figures in by_chapter.items()
            ]
        by_label = {figure.label: figure for figures in by_chapter.values() for figure in figures}
        labels = [label for label in self.arguments if label not in self.left_out.labels]
        unknown = [label for label in labels if label not in by_label]
        if unknown:
            raise self.error(f"no figure has the label {unknown[0]!r}")
        more = in_full_book(len(self.arguments) - len(labels), "picture")
        return [self.tiles([by_label[label] for label in labels]), *more]


def _tile_text(figure: Figure) -> str:
    """Return the start of the caption. A label such as li-fig-4 makes sure of the paper's number."""
    sentence = first_sentence(figure.caption)
    number = re.search(r"-fig-(\d+)", figure.label)
    if number is None or sentence.startswith("Fig"):
        return sentence
    return f"Fig. {number[1]}: {sentence}"


def first_sentence(caption: str) -> str:
    """Cut a caption at its first full stop that does not end "Fig.", "Eq." or "et al."."""
    full_stop = r"(?<!Fig)(?<!Figs)(?<!Eq)(?<!Eqs)(?<!et al)\. "
    return re.split(full_stop, caption)[0].removesuffix(".")


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("figure-gallery", Gallery)
    return {"parallel_read_safe": False}
