"""The pixels of lines and cells, against plain twins that try many points in each pixel."""

import dataclasses
import io

import numpy as np
import pytest
from PIL import Image

import lsys
from lsys._pictures import PAGE, cells, png, strokes
from lsys._pictures.mosaic import Mosaic
from lsys._pictures.sketch import Sketch
from lsys.turtle import trace

#: The points that are tried along each side of a pixel.
SAMPLES = 12


def sample_points(rows, columns, samples=SAMPLES):
    y, x = (np.indices((rows * samples, columns * samples)) + 0.5) / samples
    return x + 1j * y


def pixel_means(values):
    rows, columns = np.array(values.shape[:2]) // SAMPLES
    return values.reshape(rows, SAMPLES, columns, SAMPLES, -1).mean(axis=(1, 3))


def plain_strokes(sketch):
    """Return the share of each pixel that is within the pen's radius of some segment."""
    (pen,) = sketch.pens
    points = sample_points(sketch.rows, sketch.columns) / sketch.pixels_per_point
    is_inked = np.zeros(points.shape, dtype=bool)
    for start, end in np.concatenate(list(sketch.lines(pen))) @ (1, 1j):
        along = ((points - start) / (end - start)).real.clip(0, 1)
        is_inked |= abs(points - start - along * (end - start)) <= pen.width / 2
    return pixel_means(is_inked)[..., 0]


def ink(sketch):
    return 1 - strokes.paint(sketch)[..., 0] / 255


def in_black(drawing, pixels_wide, size=60):
    return Sketch(drawing, size, color="k", linewidth=pixels_wide * PAGE / size)


@pytest.mark.parametrize("pixels_wide", [0.3, 1, 1.4, 1.6, 5, 17, 40])
@pytest.mark.parametrize("seed", range(3))
def test_lines_match_the_plain_twin(seed, pixels_wide):
    rng = np.random.default_rng(seed)
    word = "".join(rng.choice(["F+", "F-", "FF+", "FfF-"], 5))
    sketch = in_black(trace(word, rng.uniform(30, 100), heading=rng.uniform(0, 360)), pixels_wide)
    expected = plain_strokes(sketch)
    assert np.abs(ink(sketch) - expected).max() < 0.4  # the worst are at the joins
    assert ink(sketch).sum() == pytest.approx(expected.sum(), rel=0.02)


@pytest.mark.parametrize("pixels_wide", [0.3, 1.4, 5, 20])
def test_a_line_looks_the_same_in_one_segment_as_in_many(pixels_wide):
    one, many = (ink(in_black(trace("F" * n, heading=33), pixels_wide)) for n in (1, 500))
    assert np.abs(one - many).max() < 0.03


def test_fine_lines_within_one_pixel_add_up():
    one, three = (ink(in_black(trace("F|F|F"[:n]), 0.2)).sum() for n in (1, 5))
    assert three == pytest.approx(3 * one, rel=0.05)


def test_blocks_give_the_pixels_that_measuring_each_would(monkeypatch):
    sketch = in_black(lsys.draw(lsys.catalog.load("dragon"), 6), 19, size=203)
    by_blocks = ink(sketch)
    monkeypatch.setattr(strokes, "_WIDE", np.inf)
    assert np.abs(by_blocks - ink(sketch)).max() < 1.5 / 255


@pytest.mark.parametrize(("linewidth", "expected"), [(0, 0), (1e300, 1)])
def test_a_pen_may_cover_nothing_or_everything(linewidth, expected):
    assert (ink(Sketch(trace("F+F"), 50, color="k", linewidth=linewidth)) == expected).all()


@pytest.mark.parametrize("density", [False, True])
@pytest.mark.parametrize("step", [1e-100, 1, 1e100])
def test_the_smallest_picture_shows_a_line_of_any_length(step, density):
    image = ink(Sketch(trace("F", step=step), 16, color="k", linewidth=30, density=density))
    assert image.shape == (16, 1)
    assert image[3:-3].min() > 0.5


@pytest.mark.parametrize("style", [{}, {"color": "order"}, {"density": True}])
def test_the_size_of_the_batches_hardly_matters(monkeypatch, style):
    elm = lsys.draw(lsys.catalog.load("elm"), rng=0)
    whole = strokes.paint(Sketch(elm, 700, **style)).astype(int)
    monkeypatch.setattr("lsys._pictures.pens._BATCH", 257)
    monkeypatch.setattr(strokes, "_BATCH", 500)
    assert len(elm) > 257
    change = np.abs(strokes.paint(Sketch(elm, 700, **style)) - whole)
    assert change.sum() < 0.001 * (255 - whole).sum()  # a fine line gets a cap where it is cut


def plain_owners(mosaic, size, samples):
    """Return the cell that holds each point, or −1. It lies between each pair of opposite sides."""
    points = sample_points(size, size, samples) * PAGE / size
    normals = (30, 90, 150) if mosaic.pattern.lattice == "hexagonal" else (0, 90)
    owners = np.full(points.shape, -1)
    for cell, center in enumerate(mosaic.centers @ (1, 1j)):
        offsets = (points - center) / mosaic.scale
        distances = [abs((offsets / np.exp(1j * np.radians(each))).real) for each in normals]
        owners[np.max(distances, axis=0) <= 0.5 + 1e-9] = cell
    return owners


def scattered(lattice, seed, reach):
    rng = np.random.default_rng(seed)
    places = np.unique(rng.integers(-reach, reach + 1, (25, 2)), axis=0).tolist()
    seeds = [(q + 10**9 - reach, r, int(rng.integers(1, 4))) for q, r in places]
    return lsys.automata.grow("1", 0, lattice, seeds=seeds)


@pytest.mark.parametrize("batch", [40, 2**16])
@pytest.mark.parametrize("reach", [0, 2, 12])
@pytest.mark.parametrize("lattice", ["hexagonal", "square"])
def test_cells_match_the_plain_twin(monkeypatch, lattice, reach, batch):
    monkeypatch.setattr(cells, "_BATCH", batch)
    mosaic = Mosaic(scattered(lattice, reach, reach), ["k", "#f00", "#0f0", "#00f"])
    owners = plain_owners(mosaic, 23, SAMPLES)
    colors = np.where(owners < 0, 0, mosaic.pattern.colors[owners])
    expected = pixel_means(mosaic.opaque[colors])
    assert np.abs(cells.paint(mosaic, 23) / 255 - expected).max() < 1 / SAMPLES
    assert np.array_equal(cells.under_pixels(mosaic, 23), plain_owners(mosaic, 23, 1))


@pytest.mark.parametrize("size", [16, 47, 300])
@pytest.mark.parametrize("lattice", ["hexagonal", "square"])
def test_touching_cells_leave_no_seam(lattice, size):
    full = lsys.automata.encode(lambda rule: 1, 30, lattice, scheme="all")
    mixed = dataclasses.replace(full, colors=(1 + np.arange(len(full)) % 2).astype(np.uint8))
    image = cells.paint(Mosaic(mixed, ["k", "#ff0", "#f0f"]), size)
    middle = slice(size // 3, -size // 3)
    assert (image[middle, middle, 0] == 255).all()


@pytest.mark.parametrize("channels", [3, 4])
def test_pillow_reads_back_a_png(monkeypatch, channels):
    monkeypatch.setattr(png, "_BYTES_PER_BATCH", 100)
    image = np.random.default_rng(0).integers(0, 256, (70, 11, channels), dtype=np.uint8)
    data = b"".join(png.pieces(image))
    Image.open(io.BytesIO(data)).verify()
    read = Image.open(io.BytesIO(data))
    assert np.array_equal(read, image)
    assert read.info["dpi"] == pytest.approx((10, 10), rel=0.01)
