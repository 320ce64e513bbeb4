"""Keep old numbers out of the book.

jupyter-cache looks only at a notebook's own cells. So the cache lives in a folder named after all
else that an output depends on, and a new name makes Sphinx read every page again.
"""

import os
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from book._tools.notebooks.inputs import inputs_digest


def choose_cache(app: Sphinx, config: Config) -> None:
    """Point MyST-NB at the cache for the present inputs, and delete any other."""
    root = Path(app.srcdir).parent
    caches = root / "_build" / "execution-cache"  # one for all editions
    current = caches / inputs_digest(root)
    for cache in caches.glob("*"):
        if cache != current:
            shutil.rmtree(cache)
    config.nb_execution_cache_path = str(current)
    config.lsys_inputs = current.name


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ["LSYS_STATIC_EXPLORERS"] = "1"  # the kernels inherit it
    app.add_config_value("lsys_inputs", "", "env")  # "env": after a change, read all pages again
    app.connect("config-inited", choose_cache)
    return {"parallel_read_safe": True}
