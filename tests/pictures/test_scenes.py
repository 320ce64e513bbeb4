"""The kernels behind a scene, each beside a plain twin, on random drawings."""

import math

import numpy as np
import pytest

from lsys._pictures import joints, leaves, light, order, painting, samples
from lsys._pictures.sketch import Sketch
from lsys.turtle import Drawing, trace
from lsys.turtle._polygons import Polygons

SEEDS = range(6)


def scattered(seed, dimensions):
    """Return stems, and leaves that are concave, cross themselves and are not flat."""
    rng = np.random.default_rng(seed)
    counts = rng.integers(3, 8, 4)
    corners = rng.random((counts.sum(), dimensions))
    after = np.sort(rng.integers(0, 6, 4))
    polygons = Polygons(corners, leaves.starts_of(counts), rng.random(4), after)
    segments = rng.random((5, 2, dimensions))
    segments[2, 0] = segments[1, 1]
    depth, width, color = np.zeros(5, np.int32), rng.random(5), rng.random(5)
    pose = np.zeros(dimensions)
    looks = {"palette": ("#ff0000", "#0000ff"), "thickness": 0.15}
    return Drawing(segments, depth, width, color, pose, pose, polygons=polygons, **looks)


def stem_depth(ends, radii, x, y):
    """Return the z of a stem at a point, or None. A sample is 1 wide."""
    (x0, y0, z0), (x1, y1, z1) = ends
    along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2)
    along = min(max(along, 0), 1)
    radius = (1 - along) * max(radii[0], 0.5) + along * max(radii[1], 0.5)
    distance = math.dist((x, y), (x0 + along * (x1 - x0), y0 + along * (y1 - y0)))
    if distance > radius:
        return None
    return z0 + along * (z1 - z0) + math.sqrt(radius**2 - distance**2) + 1


def leaf_depth(corners, x, y):
    crossings = []
    for (x0, y0, z0), (x1, y1, z1) in zip(corners, corners[1:] + corners[:1], strict=True):
        if min(y0, y1) <= y < max(y0, y1):
            share = (y - y0) / (y1 - y0)
            crossings.append((x0 + share * (x1 - x0), z0 + share * (z1 - z0), 1 if y1 > y0 else -1))
    left = [each for each in crossings if each[0] <= x]
    if sum(way for _, _, way in left) == 0:
        return None
    (x0, z0, _), (x1, z1, _) = max(left), min(each for each in crossings if each[0] > x)
    return z0 + (x - x0) / (x1 - x0) * (z1 - z0)


def plain_depths(scene, scale, side):
    """Return, by row and column, a dictionary from each shape that is there to its z."""
    ends, radii = (scale * scene.stems.ends).tolist(), (scale * scene.stems.radii).tolist()
    outlines = np.split(scale * scene.leaves.corners, scene.leaves.starts[1:-1])
    outlines = [each.tolist() for each in outlines]

    def at(x, y):
        found = [stem_depth(*stem, x, y) for stem in zip(ends, radii, strict=True)]
        found += [leaf_depth(corners, x, y) for corners in outlines]
        return {shape: z for shape, z in enumerate(found) if z is not None}

    return [[at(x + 0.5, y + 0.5) for x in range(side)] for y in range(side)]


def greatest(depths, key):
    """Return the number plus 1 of the shape that `key` prefers at each sample, or 0."""

    def best(there):
        return 1 + max(there, key=lambda shape: key(shape, there[shape]), default=-1)

    return np.array([[best(there) for there in row] for row in depths])


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_shape_in_front_matches_the_plain_twin(monkeypatch, seed, dimensions):
    monkeypatch.setattr(samples, "_BATCH", 50)
    monkeypatch.setattr(samples, "_MOST_CROSSINGS", 20)
    scene = Sketch(scattered(seed, dimensions)).scene()
    side, scale = 40, 40 / 504
    sampler = samples.Sampler(scene, scale, side)
    found = sampler.owners(np.vstack([sampler.front(0, 17), sampler.front(17, side)]))
    depths = plain_depths(scene, scale, side)
    expected = greatest(depths, lambda shape, z: z if dimensions == 3 else scene.turns[shape])
    assert np.count_nonzero(expected) > 200
    assert np.count_nonzero(found != expected) <= (3 if dimensions == 3 else 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pixel_is_the_mean_of_its_samples(monkeypatch, seed):
    sketch = Sketch(scattered(seed, 2), 20)
    scene = sketch.scene()
    scene = scene._replace(leaves=scene.leaves._replace(edge_colors=scene.leaves.colors))
    monkeypatch.setattr(painting, "_SAMPLES_PER_BAND", 1)
    image = painting.paint(scene, sketch, fineness=3) / 255

    owners = greatest(plain_depths(scene, 60 / 504, 60), lambda shape, _: scene.turns[shape])
    colors = np.vstack([np.ones(3), scene.stems.colors, scene.leaves.colors])
    expected = colors[owners].reshape(20, 3, 20, 3, 3).mean(axis=(1, 3))
    on_white = 1 - image[..., 3:] * (1 - image[..., :3])
    assert np.allclose(on_white, expected[: sketch.rows, : sketch.columns], atol=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_parents_match_the_plain_twin(seed):
    rng = np.random.default_rng(seed)
    segments = rng.choice([-1.0, -0.0, 0.0, 1.0], (60, 2, 2 + seed % 2))
    last_to_end_at, expected = {}, []
    for number, (start, end) in enumerate(segments.tolist()):
        expected.append(last_to_end_at.get(tuple(start), -1))
        last_to_end_at[tuple(end)] = number
    assert joints.parents(segments).tolist() == expected


def test_a_stem_tapers_to_its_widest_child_but_not_to_a_bud():
    fork = trace("F[+F][-F]F")
    for radii, continuing in ([4, 3, 2, 1], 1), ([4, 2, 2, 2], 3), ([4, 9, 2, 1], 2):
        radii = np.array(radii, dtype=float)
        found = joints.find_joints(fork.segments, radii, fork.depth)
        assert found.after.tolist() == [continuing, -1, -1, -1]
        assert found.tapered(radii)[0].tolist() == [4, radii[continuing]]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_debts_matches_the_plain_twin(seed):
    rng = np.random.default_rng(seed)
    hides = (
        rng.integers(1, 9, (12, 12)) * (rng.random((12, 12)) < 0.2) * (1 - np.eye(12, dtype=int))
    )
    waiting, expected = list(range(12)), []
    while waiting:
        ratios = [hides[shape, waiting].sum() / (hides[:, shape].sum() + 1) for shape in waiting]
        expected.append(waiting.pop(np.argmin(ratios)))
    hiding, hidden = np.nonzero(hides)
    assert order.least_debt_first(hidden, hiding, hides[hiding, hidden], 12).tolist() == expected


@pytest.mark.parametrize("size", [0, 1, 300])
def test_a_tally_matches_the_plain_twin(size):
    rng = np.random.default_rng(size)
    pairs, samples = 2**40 * rng.integers(0, 4, size), rng.integers(1, 9, size)
    expected = [(pair, samples[pairs == pair].sum()) for pair in sorted(set(pairs))]
    assert list(zip(*order._tally(pairs, samples), strict=True)) == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_a_flat_leaf_has_the_normal_and_the_area_of_its_plane(seed):
    turn, _ = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))
    ell = [(0, 0), (3, 0), (3, 1), (1, 1), (1, 3), (0, 3)]
    figure_8 = [(0, 0), (1, 1), (1, 0), (0, 1)]
    corners, starts = np.array(ell + figure_8) @ turn[:2] + 7, np.array([0, 6, 10])
    assert np.allclose(np.abs(leaves.normals(corners, starts) @ turn[2]), 1)
    assert np.isclose(leaves.areas(corners, starts, turn[2])[0], 5)


def test_leaves_shade_only_those_behind_them():
    toward_lamp = 0.5 + np.linspace(-0.3, 0.3, 7)[:, None] * light.LAMP
    aside = [[0.9, 0.1, 0.1]]
    *in_line, alone = light.of_foliage(np.vstack([toward_lamp, aside]), np.full(8, 0.01))
    assert (np.diff(in_line) > 0).all()
    assert in_line[-1] == alone == 0


def test_light_keeps_a_colour_in_range_and_in_order():
    colors = np.random.default_rng(0).random((200, 3)).round(1)
    shades = [light.lit(colors, np.full(200, level)) for level in (-9, -1, 0, 1, 9)]
    assert np.array_equal(shades[2], colors)
    assert (np.diff([0 * colors, *shades, 0 * colors + 1], axis=0) >= 0).all()
