"""Put the playground into the site, and the links that open it into the chapters.

The playground itself is in ``book/_playground``. Its scripts do not lie in ``_static``, from where
every page would load them.
"""

from typing import Any

from sphinx.application import Sphinx

from book._ext.playground import files, links, page


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("playground", page.Playground)
    app.connect("html-page-context", page.add_scripts)
    app.connect("doctree-read", links.add_links)
    app.connect("build-finished", files.write_files)
    return {"parallel_read_safe": True}
