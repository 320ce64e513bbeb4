"""Turn each link to what an edition leaves out into plain text, with a cue after it.

Only a link whose target is really on a left-out page is touched. One that is dead in the full
book too goes on to Sphinx, which stops the build.
"""

import re
from typing import Any
from urllib.parse import urljoin, urlsplit

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import docname_join

from book._ext.chapters.left_out import LeftOut, left_out

CUE = "[in the full book]"
CUE_CLASS = "lsys-left-out"
_RAW_LINK = re.compile(r'<a\b[^>]*\bhref="(?P<address>[^"]*)"[^>]*>(?P<text>.*?)</a>', re.DOTALL)


def cue() -> list[nodes.Node]:
    return [nodes.Text(" "), nodes.inline("", CUE, classes=[CUE_CLASS])]


def _title_of_target(link: addnodes.pending_xref, page: str, missing: LeftOut) -> str | None:
    """Return the title of what a link on `page` leads to, or None if that is not left out."""
    target = link["reftarget"]
    if link["refdomain"] == "py":  # {func}`lsys.derive`
        # Where a docstring lists its errors, the end of a name is enough.
        is_end = link.get("refspecific") and any(
            name.endswith(f".{target}") for name in missing.api_names
        )
        return target if is_end or target in missing.api_names else None
    if link["refdomain"] == "doc":  # [text](../li/pairs.ipynb#a-heading)
        return missing.pages.get(target, {}).get(link["reftargetid"] or "")
    if link["reftype"] in ("myst", "ref", "numref") and target.lower() in missing.labels:
        return missing.labels[target.lower()]  # [text](#claim-li-eq-4)
    if link["reftype"] in ("myst", "doc"):  # [text](../li/pairs)
        return missing.pages.get(docname_join(page, target), {}).get("")
    return None


class UnlinkLeftOut(SphinxPostTransform):
    default_priority = 8  # before MyST, at 9, and Sphinx, at 10, look for the targets

    def run(self, **_: Any) -> None:
        missing = left_out(self.env)
        for link in list(self.document.findall(addnodes.pending_xref)):
            title = _title_of_target(link, link.get("refdoc", self.env.docname), missing)
            if title is not None:
                has_own_text = link.get("refexplicit") or link["refdomain"] == "py"
                text = link.children if has_own_text else [nodes.emphasis("", title)]
                link.replace_self(nodes.inline("", "", *text, *cue()))


def unlink_raw_html(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Do the same for a link that is written in HTML, which Sphinx does not look at."""
    missing = left_out(app.env)

    def mend(link: re.Match[str]) -> str:
        target = urlsplit(urljoin(page, link["address"]))
        if target.netloc or target.path.removesuffix(".html") not in missing.pages:
            return link[0]
        return f'{link["text"]} <span class="{CUE_CLASS}">{CUE}</span>'

    if missing.pages and "body" in context:
        context["body"] = _RAW_LINK.sub(mend, context["body"])
