import numpy as np
import pytest
from matplotlib.colors import to_hex
from PIL import Image, ImageSequence

import lsys
from lsys.automata import grow
from lsys.errors import InputError, LimitError
from lsys.plot import save_pattern

PALETTE = ["#000000", "#ff0000", "#00ff00", "#0000ff"]
RGB = np.array([[0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255]])
LATTICES = pytest.mark.parametrize(("lattice", "sides"), [("hexagonal", 6), ("square", 4)])


def lopsided(lattice="hexagonal"):
    """A pattern with no symmetry, so that a mirrored or turned picture is wrong."""
    seeds = [(0, 0, 1), (1, 0, 2), (1, 1, 3)]
    return lsys.automata.encode(lambda rule: 1 + rule % 3, 4, lattice, colors=3, seeds=seeds)


def under_centers(image, grown):
    low, high = grown.centers.min(axis=0), grown.centers.max(axis=0)
    width = 1.06 * (high - low).max() + 1.6
    x, y = (
        (((grown.centers - (low + high) / 2) / width * (1, -1) + 0.5) * image.width).astype(int).T
    )
    return np.asarray(image.convert("RGB"))[y, x]


@LATTICES
@pytest.mark.parametrize("kind", ["png", "gif"])
def test_pixels_show_each_cell_in_its_place_with_its_area(tmp_path, kind, lattice, sides):
    grown = lopsided(lattice)
    save_pattern(grown, tmp_path / f"a.{kind}", size=301, palette=PALETTE)
    with Image.open(tmp_path / f"a.{kind}") as image:
        image.seek(getattr(image, "n_frames", 1) - 1)
        assert image.size == (301, 301)
        assert (under_centers(image, grown) == RGB[grown.colors]).all()
        covered = np.asarray(image.convert("RGB")).mean(axis=(0, 1)) / 255
    width = 1.06 * np.ptp(grown.centers, axis=0).max() + 1.6
    areas = np.bincount(grown.colors)[1:] * (3**0.5 / 2 if sides == 6 else 1)
    assert covered * width**2 == pytest.approx(areas, rel=0.04)


def test_a_gif_shows_the_births_in_order(tmp_path):
    grown = lopsided()
    save_pattern(grown, tmp_path / "a.gif", size=90, palette=PALETTE)
    with Image.open(tmp_path / "a.gif") as image:
        assert image.n_frames == 5
        for until, frame in enumerate(ImageSequence.Iterator(image)):
            assert (under_centers(frame, grown) == RGB[grown.colors * (grown.born <= until)]).all()


@pytest.mark.parametrize(("code", "frames"), [("0", 1), ("201", 80)])
def test_a_gif_has_from_one_to_eighty_frames(tmp_path, code, frames):
    save_pattern(grow(code, 100), tmp_path / "a.gif", size=240)
    with Image.open(tmp_path / "a.gif") as image:
        assert image.n_frames == frames


def test_until_hides_later_cells_and_keeps_the_frame():
    grown = grow("34", 2)
    whole = lsys.plot.pattern(grown)
    early = lsys.plot.pattern(grown, whole.figure.add_axes((0, 0, 1, 1)), until=1)
    assert [len(patch.get_path()) // 7 for patch in whole.patches] == [1, 6, 6]
    assert [len(patch.get_path()) // 7 for patch in early.patches] == [1, 6]
    assert early.get_xlim() == whole.get_xlim()


@LATTICES
def test_an_axes_holds_regular_polygons_that_tile(lattice, sides):
    grown = lopsided(lattice)
    vertices = np.concatenate(
        [patch.get_path().vertices for patch in lsys.plot.pattern(grown).patches]
    )
    corners = (vertices @ (1, 1j)).reshape(len(grown), sides + 1)[:, :-1]
    spokes = corners - (grown.centers @ (1, 1j))[np.argsort(grown.colors, kind="stable"), None]
    assert np.allclose(np.roll(spokes, -1, axis=1), spokes * np.exp(2j * np.pi / sides))
    assert (np.isclose(spokes.imag, 0.5).sum(axis=1) == 2).all()  # a flat top, halfway up


def test_clear_colours_show_the_background_and_that_shows_white(tmp_path):
    grown = grow("2", 1)
    save_pattern(grown, tmp_path / "a.png", size=60, palette=["#0000ff33", "none", (1, 0, 0, 0.5)])
    seed, neighbor = under_centers(Image.open(tmp_path / "a.png"), grown)[:2]
    assert seed.tolist() == [204, 204, 255]
    assert neighbor == pytest.approx([229.5, 102, 127.5], abs=0.6)


def test_many_colours_are_all_different():
    grown = grow("1", 0, colors=20, seeds=[(n, 0, n) for n in range(1, 21)])
    ax = lsys.plot.pattern(grown)
    assert len({to_hex(each.get_facecolor()) for each in [ax, *ax.patches]}) == 21


@pytest.mark.parametrize("kind", ["png", "gif"])
def test_a_refusal_keeps_the_earlier_file(tmp_path, kind):
    path, grown = tmp_path / f"a.{kind}", lopsided()
    path.write_text("earlier")
    for change, error, message in [
        ({"grown": "201"}, InputError, "expected a Pattern"),
        ({"palette": PALETTE[:3]}, InputError, "background and 3 colours"),
        ({"palette": ["no colour"] * 4}, InputError, "palette must list"),
        ({"size": 15}, InputError, "size must be"),
        ({"size": 10**6}, LimitError, "pixels"),
        ({"path": tmp_path / "a.jpg"}, InputError, "must end in"),
    ]:
        with pytest.raises(error, match=message):
            save_pattern(**{"grown": grown, "path": path} | change)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("earlier", [path])
