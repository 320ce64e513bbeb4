"""Keep old links working: tell each page where the anchors that it once had are now.

``book/moved.toml`` lists them, and ``_static/arrival.js`` sends the reader on.
"""

import json
import tomllib
from collections.abc import Container
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from book._ext.chapters.left_out import left_out

MOVED = "moved.toml"


def new_addresses(page: str, moves: dict[str, str]) -> dict[str, str]:
    """Return the address, as seen from `page`, of each anchor that has left it."""
    addresses = {}
    for old_anchor, place in moves.items():
        new_page, _, new_anchor = place.partition("#")
        path = relative_uri(f"{page}.html", f"{new_page}.html")
        addresses[old_anchor] = f"{path}#{new_anchor or old_anchor}"
    return addresses


def _within_edition(
    moves: dict[str, str], page: str, body: str, missing: Container[str]
) -> dict[str, str]:
    """Keep the moves to places that an edition of chosen chapters has.

    It lacks the pages `missing`, and some sections of a page such as the discrepancies.
    """
    kept = {}
    for old_anchor, place in moves.items():
        new_page, _, new_anchor = place.partition("#")
        is_lost_section = new_page == page and f'id="{new_anchor}"' not in body
        if new_page not in missing and not is_lost_section:
            kept[old_anchor] = place
    return kept


def add_moves(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    path = Path(app.srcdir, MOVED)
    moves = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    if page in moves:
        its_moves = moves[page]
        if missing := left_out(app.env).pages:
            its_moves = _within_edition(its_moves, page, context["body"], missing)
        addresses = json.dumps(new_addresses(page, its_moves))
        context["metatags"] += (
            f'<script type="application/json" id="lsys-moved">{addresses}</script>'
        )


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", add_moves)
    return {"parallel_read_safe": True}
