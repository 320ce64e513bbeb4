"""One plot style, and functions that draw a result on an Axes and return that Axes."""

from lsys.plot._automata import spacetime
from lsys.plot._drawings import drawing
from lsys.plot._patterns import pattern, save_pattern
from lsys.plot._save import save_drawing, save_figure, save_points
from lsys.plot._sequences import correlation, fluctuation, information, report
from lsys.plot._spectra import power_law, spectrum
from lsys.plot._style import STYLE, use_style
from lsys.plot._verdicts import fit, long_range

__all__ = [
    "STYLE",
    "correlation",
    "drawing",
    "fit",
    "fluctuation",
    "information",
    "long_range",
    "pattern",
    "power_law",
    "report",
    "save_drawing",
    "save_figure",
    "save_pattern",
    "save_points",
    "spacetime",
    "spectrum",
    "use_style",
]
