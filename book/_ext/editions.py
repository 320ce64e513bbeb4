"""The notebooks that pages offer for download, and the student edition, which has no solutions."""

import json
import os
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms import SphinxTransform
from sphinx.util.osutil import relative_uri

from book._tools.notebooks.portable import portable
from book._tools.notebooks.stored import is_solution, write
from book._tools.site.contents import TOC


def _notebook(app: Sphinx, name: str) -> Path | None:
    """Return the source of the page `name`, if that is a notebook."""
    path = Path(app.env.doc2path(name))
    return path if path.suffix == ".ipynb" else None


def drop_solution_text(app: Sphinx, name: str, source: list[str]) -> None:
    """Remove the prose of solutions before a notebook is executed.

    Their code is removed only afterwards, so that both editions share one execution.
    """
    if app.config.lsys_student and _notebook(app, name):
        notebook = json.loads(source[0])
        notebook["cells"] = [
            cell
            for cell in notebook["cells"]
            if cell["cell_type"] == "code" or not is_solution(cell)
        ]
        source[0] = json.dumps(notebook)


class DropSolutionCode(SphinxTransform):
    """Remove the code of solutions, with its outputs, from a page that has been executed."""

    default_priority = 5  # before pictures are collected and words are indexed

    def apply(self, **_: Any) -> None:
        if self.config.lsys_student:
            for cell in list(self.document.findall(nodes.container)):
                if "tag_solution" in cell["classes"]:
                    cell.parent.remove(cell)


def offer_download(app: Sphinx, tree: nodes.document, name: str) -> None:
    """Put a link under the title. The theme's own, an unlabelled icon, is switched off."""
    title = tree.next_node(nodes.title)
    if app.builder.name != "html" or not _notebook(app, name) or title is None:
        return
    address = relative_uri(name, f"_sources/{name}.ipynb")
    saved_as = name.replace("/", "-") + ".ipynb"
    link = (
        f'<p class="lsys-download"><a href="{escape(address)}" download="{escape(saved_as)}">'
        "Download this notebook</a></p>"
    )
    section = title.parent
    section.insert(section.index(title) + 1, nodes.raw("", link, format="html"))


def copy_no_sources(app: Sphinx, config: Config) -> None:
    """A page's source may hold answers, or the whole book's front page. No page links to it."""
    if config.lsys_student or Path(app.srcdir, config.external_toc_path) != Path(app.srcdir, TOC):
        config.html_copy_source = False


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    """Write the notebooks, over any that Sphinx has copied, also after a failed build."""
    if app.builder.name == "html":
        for name in app.env.found_docs:
            if path := _notebook(app, name):
                notebook = portable(path, solutions=not app.config.lsys_student)
                write(notebook, Path(app.outdir, "_sources", f"{name}.ipynb"))


def setup(app: Sphinx) -> dict[str, Any]:
    is_student_edition = os.environ.get("LSYS_EDITION") == "student"  # run.py sets it
    app.add_config_value("lsys_student", is_student_edition, "env")
    app.connect("config-inited", copy_no_sources)
    app.connect("source-read", drop_solution_text)
    app.add_transform(DropSolutionCode)
    app.connect("doctree-resolved", offer_download)
    app.connect("build-finished", write_downloads)
    return {"parallel_read_safe": True}
