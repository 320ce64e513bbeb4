"""Cellular automata."""

import lazy_loader

# The names are listed in __init__.pyi. Each loads on first use, which keeps a small command quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
