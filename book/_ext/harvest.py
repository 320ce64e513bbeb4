"""Collect each notebook's claims, answers and figures as Sphinx reads it, and write claims.json."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from docutils import nodes
from jupyter_cache import get_cache
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from book._tools.notebooks.stored import Record, answers_in, claims_in, without_examples
from lsys.claims._card import anchor, answer_anchor

logger = logging.getLogger(__name__)


@dataclass
class Figure:
    """A figure as the gallery needs it. Its `uri` is relative to the top of the book."""

    label: str
    uri: str
    alt: str
    caption: str


@dataclass
class Harvest:
    """What one notebook yields."""

    claims: list[Record]
    answers: list[Record]
    figures: list[Figure]


def _store(env: BuildEnvironment) -> dict[str, Harvest]:
    """Return the harvests by page. They live in `env`, which Sphinx keeps between builds."""
    return vars(env).setdefault("lsys_harvest", {})


def reading_order(env: BuildEnvironment) -> list[str]:
    """Return the names of all pages, in the order of the table of contents."""
    site_map = env.config.external_site_map

    def with_subpages(name: str) -> Iterator[str]:
        yield name
        for child in site_map[name].child_files():
            yield from with_subpages(child)

    return list(with_subpages(site_map.root.docname))


def harvests(env: BuildEnvironment) -> list[tuple[str, Harvest]]:
    """Return each notebook's name and harvest, in reading order."""
    store = _store(env)
    return [(name, store[name]) for name in reading_order(env) if name in store]


def _is_notebook(env: BuildEnvironment, name: str) -> bool:
    return str(env.doc2path(name)).endswith(".ipynb")


def read_notebooks_first(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
    """Any other page may show the harvest, so all are read again, after the notebooks."""
    others = sorted(name for name in env.found_docs if not _is_notebook(env, name))
    names[:] = [name for name in names if _is_notebook(env, name)] + others


def forget(app: Sphinx, env: BuildEnvironment, name: str) -> None:
    _store(env).pop(name, None)


def _executed(env: BuildEnvironment) -> NotebookNode:
    """Return the notebook that is being read, with the outputs of this build."""
    # Not MyST-NB's copy in jupyter_execute: after a hit in the cache, that has the stored outputs.
    cache = get_cache(env.config.nb_execution_cache_path)
    _, executed = cache.merge_match_into_file(env.doc2path(env.docname))
    return executed


def _add_label(env: BuildEnvironment, record: Record, target: str) -> None:
    """Let any page link to the card whose id is `target`, as ``[text](#claim-li-eq-4)``."""
    label = target.lower()
    known = env.domaindata["std"]
    if label in known["labels"]:
        logger.warning("the claim %s is made twice", record["id"], location=env.docname)
    known["labels"][label] = (env.docname, target, record["title"])
    known["anonlabels"][label] = (env.docname, target)


def _figures(doctree: nodes.document) -> Iterator[Figure]:
    for figure in doctree.findall(nodes.figure):
        image = figure.next_node(nodes.image)
        caption = figure.next_node(nodes.caption)
        if image is not None and caption is not None and figure["names"]:
            yield Figure(figure["names"][0], image["uri"], image.get("alt", ""), caption.astext())


def collect(app: Sphinx, doctree: nodes.document) -> None:
    """Harvest the page that Sphinx has just read, if it is a notebook."""
    env = app.env
    if not _is_notebook(env, env.docname):
        return
    executed = _executed(env)
    claims = without_examples(claims_in(executed))
    answers = without_examples(answers_in(executed))
    for record in claims:
        _add_label(env, record, anchor(record["id"]))
    for record in answers:
        _add_label(env, record, answer_anchor(record["id"]))
    _store(env)[env.docname] = Harvest(claims, answers, list(_figures(doctree)))


def load_mathjax_for_cards(app: Sphinx, doctree: nodes.document) -> None:
    """Sphinx gives MathJax only to a page on which it sees a formula, and cards are raw HTML."""
    if any('class="math"' in raw.astext() for raw in doctree.findall(nodes.raw)):
        app.env.domaindata["math"]["has_equations"][app.env.docname] = True


def write_json(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.name != "html":
        return
    ledger = []
    for name, harvest in harvests(app.env):
        page = app.builder.get_target_uri(name)
        for record in harvest.claims:
            fields = {key: text for key, text in record.items() if key != "where"}
            ledger.append(fields | {"url": f"{page}#{anchor(record['id'])}"})
    text = json.dumps(ledger, indent=1, ensure_ascii=False)
    Path(app.outdir, "claims.json").write_text(text + "\n", encoding="utf-8")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("env-before-read-docs", read_notebooks_first)
    app.connect("env-purge-doc", forget)
    app.connect("doctree-read", collect, priority=900)  # once Sphinx has located the images
    app.connect("doctree-read", load_mathjax_for_cards, priority=900)
    app.connect("build-finished", write_json)
    return {"parallel_read_safe": False}
