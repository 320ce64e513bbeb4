"""One plot style, and functions that draw a result on an Axes and return that Axes."""

import lazy_loader

# The names are listed in __init__.pyi. Each loads on first use, so that saving a drawing or a
# pattern does not wait for Matplotlib.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
