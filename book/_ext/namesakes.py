"""Let a link such as ``[text](#homework-1)`` lead to a label whose page has the same name.

MyST tries the name both as a label and as a page in the same folder, and warns if it finds both.
Where the label stands on that very page, there is no doubt about what is meant.
"""

from typing import Any

from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import docname_join


class PreferLabels(SphinxPostTransform):
    default_priority = 8  # before MyST, at 9, looks for the targets

    def run(self, **_: Any) -> None:
        labels = self.env.domaindata["std"]["anonlabels"]
        for link in self.document.findall(addnodes.pending_xref):
            name = link["reftarget"]
            if link["reftype"] == "myst" and not link["refdomain"] and name in labels:
                page_of_label = labels[name][0]
                if page_of_label == docname_join(link["refdoc"], name):
                    link.attributes.update(refdomain="std", reftype="ref", refwarn=True)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_post_transform(PreferLabels)
    return {"parallel_read_safe": True}
