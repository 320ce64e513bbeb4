"""Make the book hold together in an edition of chosen chapters.

``run.py book --chapters`` builds from a shorter table of contents. Whatever ``_toc.yml`` lists
and that one does not is *left out*. `left_out` finds what those pages hold, `links` turns a
link to any of it into text, and `front_page` writes a front page that fits. In the full book
nothing is left out, and all of this does nothing.
"""

from typing import Any

from sphinx.application import Sphinx

from book._ext.chapters import front_page, links


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", front_page.rewrite)
    app.add_post_transform(links.UnlinkLeftOut)
    app.connect("html-page-context", links.unlink_raw_html)
    return {"parallel_read_safe": True}
