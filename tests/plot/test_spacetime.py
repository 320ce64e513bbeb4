import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import LinearSegmentedColormap, to_rgb

import lsys
from lsys._pictures.colors import INK
from lsys.errors import InputError

#: The shares of red, green and blue in the grey that a printer makes of a colour.
GREY = [0.299, 0.587, 0.114]


def pixels(ax):
    ax.figure.canvas.draw()
    return np.asarray(ax.figure.canvas.buffer_rgba())[..., :3] / 255


def colors_of(row):
    """Draw one row, and read the pixel in the middle of each cell."""
    ax = lsys.plot.spacetime([row], plt.subplots()[1])
    picture = pixels(ax)
    x, y = ax.transData.transform([(site, 0) for site in range(len(row))]).astype(int).T
    return picture[len(picture) - y, x]


@pytest.mark.parametrize(
    "states",
    [[0, 1, 2], [0, 1, 2, 3], list(range(10)), [0, 1, 255], [1, 2, 3], [-1, 0, 1], [0.0, 1.0, 2.0]],
)
def test_a_higher_state_is_clearly_darker_even_in_grey(states):
    greys = colors_of(states) @ GREY
    assert np.diff(greys).max() < -0.65 / len(states)


def test_a_blank_cell_takes_no_shade_from_the_states():
    assert np.array_equal(colors_of([0, 1, 2, np.nan])[:3], colors_of([0, 1, 2]))


def test_cells_that_share_a_pixel_do_not_pass_for_a_state_between_them():
    ax = lsys.plot.spacetime(np.indices((2000, 2000)).sum(axis=0) % 2 * 2)
    picture = pixels(ax)
    middle = picture[picture.shape[0] // 2, picture.shape[1] // 2]
    assert middle == pytest.approx((1 + np.array(to_rgb(INK))) / 2, abs=0.03)


@pytest.mark.parametrize(
    "history",
    [
        lsys.automata.elementary(30, [1], 20, boundary="line"),
        np.random.default_rng(0).random((900, 900)) < 0.5,
        np.zeros((3, 3), dtype=int),
        np.ones((3, 3), dtype=int),
        np.array([[np.nan, 1, 0]]),
        np.full((2, 2), np.nan),
        np.array([[0.2, 0.5, 0.7]]),
    ],
)
def test_values_from_0_to_1_run_from_white_to_ink(history):
    ax = lsys.plot.spacetime(history, plt.subplots()[1])
    drawn = pixels(ax)
    extent = ax.images[0].get_extent()
    ax.images[0].remove()
    cmap = LinearSegmentedColormap.from_list("plain", ["white", INK])
    ax.imshow(history, cmap=cmap, vmin=0, vmax=1, extent=extent)
    assert np.array_equal(pixels(ax), drawn)


def test_a_smooth_scale_stretches_to_cover_its_values():
    greys = colors_of([-0.5, 0, 1, 2.5]) @ GREY
    assert np.diff(greys).max() < -0.1


@pytest.mark.parametrize(
    ("history", "message"),
    [([[0, 1], [1]], "equally long"), ([["0", "1"]], "real numbers"), ([[1j]], "real numbers")],
)
def test_bad_input_is_named(history, message):
    with pytest.raises(InputError, match=message):
        lsys.plot.spacetime(history)


@pytest.mark.parametrize("scale", ["xscale", "yscale"])
def test_logarithmic_axes_are_refused_and_left_as_they_were(scale):
    _, ax = plt.subplots()
    ax.set(**{scale: "log"})
    with pytest.raises(InputError, match="needs linear axes"):
        lsys.plot.spacetime([[0, 1]], ax)
    assert not ax.images
