"""The directive that shows the playground."""

import json
from html import escape
from string import Template
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.osutil import relative_uri

from book._ext.playground import files
from book._playground import pins
from book._playground.address import PAGE
from book._playground.engine.fields import DEFAULTS
from book._playground.presets import FIRST, presets

#: The playground's folder, as its page sees it.
_FOLDER = relative_uri(PAGE, f"{files.FOLDER}/")


def where_python_is(is_bundled: bool) -> dict[str, Any]:
    """Return what ``web/python.js`` needs to know."""
    bundle = f"{_FOLDER}{files.PYTHON}/"
    return {
        "isBundled": is_bundled,
        "pyodide": bundle if is_bundled else pins.DISTRIBUTION,
        "numpy": bundle + pins.NUMPY_WHEEL if is_bundled else "numpy",
        "library": _FOLDER + files.LIBRARY,
        "megabytes": pins.MEGABYTES,
    }


def form(is_bundled: bool) -> str:
    """Return the playground's HTML."""
    examples: dict[str, dict[str, Any]] = {
        preset.name: {
            "name": preset.name,
            "title": preset.title,
            "mode": preset.opening.mode,
            "fields": DEFAULTS[preset.opening.mode] | preset.opening.fields,
            "picture": _FOLDER + files.stored_picture(preset),
        }
        for preset in presets()
    }
    config = {
        "python": where_python_is(is_bundled),
        "defaults": DEFAULTS,
        "presets": list(examples.values()),
        "first": FIRST,
    }
    first = examples[FIRST["system"]]
    return Template((files.WEB / "form.html").read_text(encoding="utf-8")).substitute(
        config=json.dumps(config).replace("<", r"\u003c"),  # which could end the script
        rules=escape(first["fields"]["rules"]),
        picture=first["picture"],
    )


class Playground(SphinxDirective):
    """The playground. It can stand only on its own page."""

    def run(self) -> list[nodes.Node]:
        if self.env.docname != PAGE:
            raise self.error(f"the playground belongs on the page {PAGE}")
        return [nodes.raw("", form(files.is_bundled()), format="html")]


def add_scripts(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if page == PAGE:
        app.add_css_file("playground/playground.css")
        app.add_js_file("playground/boot.js")
