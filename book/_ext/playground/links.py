"""Links under a notebook's cells, which open their rules and codes in the playground.

A cell asks for them in its metadata. Each link has a text, and an expression that says what to open::

    "playground": [["the tree", "playground.rule(tree, steps=5)"]]

``playground`` is the module ``book/_playground/address.py``. Any other name has the value that the
notebook last gave it, up to that cell, by a plain assignment, a ``def`` or an import. So a rule is
written only once.
"""

import ast
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from book._playground import address
from book._playground.address import Opening
from book._tools.notebooks.stored import read


class _Names(dict[str, Any]):
    """A notebook's names. Each is worked out when it is asked for, so the rest is never run."""

    def __init__(self, definitions: dict[str, ast.stmt]) -> None:
        super().__init__(playground=address)
        self._definitions = definitions

    def __missing__(self, name: str) -> Any:
        definition = ast.Module([self._definitions[name]], type_ignores=[])
        exec(compile(definition, "<notebook>", "exec"), self)
        return self[name]


def openings(notebook: NotebookNode) -> Iterator[tuple[int, dict[str, Opening]]]:
    """Yield the index of each cell that asks for links, and what each of those opens, by its text."""
    definitions: dict[str, ast.stmt] = {}
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type == "code":
            definitions |= _definitions_in(cell.source)
        if wanted := cell.metadata.get("playground"):
            names = _Names(definitions)
            yield index, {text: eval(expression, names) for text, expression in wanted}


def _definitions_in(source: str) -> dict[str, ast.stmt]:
    """Return the statement that gives each name its value, at the top level of a cell."""
    found: dict[str, ast.stmt] = {}
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.FunctionDef(name=name):
                found[name] = statement
            case ast.Assign(targets=[ast.Tuple(elts=several)]):
                found |= {ast.unparse(target): statement for target in several}
            case ast.Import(names=imported) | ast.ImportFrom(names=imported):
                found |= {alias.asname or alias.name: statement for alias in imported}
    return found


def add_links(app: Sphinx, tree: nodes.document) -> None:
    path = Path(app.env.doc2path(app.env.docname))
    if path.suffix != ".ipynb":
        return
    page = relative_uri(f"{app.env.docname}.html", f"{address.PAGE}.html")
    cells = {
        node["cell_index"]: node
        for node in tree.findall(nodes.container)
        if node.get("nb_element") == "cell_code"
    }
    for index, found in openings(read(path)):
        links = [
            f'<a href="{page}#{escape(opening.fragment())}">{escape(text)}</a>'
            for text, opening in found.items()
        ]
        line = f'<p class="lsys-open">Open in the playground: {" · ".join(links)}</p>'
        cells[index] += nodes.raw("", line, format="html")
