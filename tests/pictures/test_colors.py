import matplotlib
import numpy as np
import pytest
from matplotlib import colors as theirs

from lsys._pictures.colors import Ramp, is_common, rgba
from lsys._pictures.mosaic import color_table
from lsys.automata import grow

NAMES = [*theirs.BASE_COLORS, *theirs.CSS4_COLORS, *theirs.TABLEAU_COLORS]
OTHER_FORMS = ["Red", "#F80", "#f808", "#12ab9C", "#12ab9c40", (0, 0.5, 1), [0.1, 0.2, 0.3, 0.4]]


def test_common_colours_are_read_as_matplotlib_reads_them():
    for color in NAMES + OTHER_FORMS:
        assert is_common(color)
        assert rgba(color) == theirs.to_rgba(color)


@pytest.mark.parametrize("color", ["0.25", "C2", "xkcd:moss", ("red", 0.5), np.ones(3), "none"])
def test_rare_colours_are_left_to_matplotlib(color):
    assert rgba(color) == theirs.to_rgba(color)


@pytest.mark.parametrize(
    "color", ["K", "#12345", "#fff\n", "", (2, 0, 0), (0, 0), None, 3, "leafy"]
)
def test_what_is_no_colour_gives_none(color):
    assert rgba(color) is None


def test_a_ramp_is_matplotlibs():
    stops, tones = ["#3d2817", "red", "#8fb83f"], np.linspace(0, 1, 1001)
    expected = theirs.LinearSegmentedColormap.from_list("", stops)(tones)[:, :3]
    assert np.allclose(Ramp(stops)(tones), expected)


def test_further_colours_follow_turbo():
    table = color_table(grow("1", 0, colors=60, seeds=[(0, 0, 60)]), None)
    expected = matplotlib.colormaps["turbo"](np.linspace(0.1, 0.95, 54))
    assert np.abs(table[7:] - expected).max() < 0.03
