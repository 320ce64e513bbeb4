"""Which shape of a scene is in front, at each point of a fine grid: a *z-buffer*.

The points are **samples**. Lengths here are in the distance between two, and a sample lies at each
pair of whole numbers. A shape is first cut into **spans**, the runs of samples that it covers in one
row. Each sample of a span is a **hit**, and has a **key**: a whole number, whose high bits say how
near the shape is there, and whose low bits say which shape it is. So the greatest key at a sample
names the shape that is seen, and hits can be taken in any order, and many at once.

A shape's turn is added to its nearness. That is too little to matter in space, except between shapes
in one plane. Among those, and in a flat scene, the later one wins.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.runs import runs
from lsys._pictures import leaves
from lsys._pictures.leaves import Indices
from lsys._pictures.scene import Scene

#: The spans, and the hits, that are worked on at once. So few stay in the processor's cache.
_BATCH = 2**15
#: Leaves whose sides cross rows more often than this are filled in halves, to save memory.
_MOST_CROSSINGS = 2**20
#: No stem is thinner than this, or it could slip between the samples.
_LEAST_RADIUS = 0.5

Array = NDArray[Any]
Keys = NDArray[np.int64]


class Hits(NamedTuple):
    """Samples, counted row by row from the top of a band of rows, and a shape's key at each."""

    samples: Indices
    keys: Keys


class Rods(NamedTuple):
    """Stems in the units of the grid. Each field has an entry for each."""

    x: Array  # the start
    y: Array
    dx: Array  # the step from there to the end
    dy: Array
    radius: Array  # at the start
    growth: Array  # what the radius gains up to the end

    def take(self, which: Array) -> "Rods":
        return Rods(*(field[which] for field in self))

    def nearest(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """Find the point of each axis that is nearest to (x, y).

        Return its share of the way from start to end, and the step from it to (x, y), in radii.
        """
        x, y = x - self.x, y - self.y
        share = (x * self.dx + y * self.dy) / (self.dx * self.dx + self.dy * self.dy + 1e-12)
        np.clip(share, 0, 1, out=share)
        radius = self.radius + share * self.growth
        return share, (x - share * self.dx) / radius, (y - share * self.dy) / radius


class Sampler:
    """A scene under a grid of so many `columns`, with `scale` samples to a point.

    Attributes
    ----------
    rods
        The stems.
    """

    def __init__(self, scene: Scene, scale: float, columns: int) -> None:
        self.columns = columns
        self._in_space = scene.in_space
        to_grid = np.array([0.5, 0.5, 0])  # the first sample is half a step from the page's corner
        ends = scene.stems.ends * scale - to_grid
        radii = np.maximum(scene.stems.radii * scale, _LEAST_RADIUS)
        (x, y, self._z), (dx, dy, self._dz) = ends[:, 0].T, (ends[:, 1] - ends[:, 0]).T
        fields = x, y, dx, dy, radii[:, 0], radii[:, 1] - radii[:, 0]
        self.rods = Rods(*(field.astype(np.float32) for field in fields))
        self._reach = radii.max(axis=1)
        self._stem_rows = _rows_between(
            np.minimum(y, y + dy) - self._reach, np.maximum(y, y + dy) + self._reach
        )
        self._stem_rows[:, ~scene.stems.radii.any(axis=1)] = 0  # a line width of 0 hides the stems

        self._corners, self._starts = scene.leaves.corners * scale - to_grid, scene.leaves.starts
        self._following = leaves.following(self._starts)
        least, greatest = leaves.boxes(self._corners, self._starts)
        self._leaf_rows = _rows_between(least[:, 1], greatest[:, 1])
        # A leaf that is smaller than a sample is not lost: it gets the nearest one.
        self._specks = np.flatnonzero((greatest - least)[:, :2].max(axis=1) < 2)
        self._speck_places = ((least + greatest) / 2)[self._specks]

        count = len(scene.turns)
        self._number_bits = count.bit_length()
        self._tags = (scene.turns.astype(np.int64) << self._number_bits) + np.arange(1, count + 1)
        nearest = max(ends[..., 2].max(initial=0), greatest[:, 2].max(initial=0))
        nearest += self._reach.max(initial=0) + 2
        self._steps_per_unit = 2.0 ** min(40, 61 - self._number_bits) / nearest

    def front(self, top: int, bottom: int) -> Keys:
        """Return the greatest key at each sample of some rows, or 0 where there is no shape."""
        return self.front_of(self.hits(top, bottom), bottom - top)

    def front_of(self, all_hits: Iterable[Hits], rows: int) -> Keys:
        """Return the `front` of so many rows, from hits that are already known."""
        keys = np.zeros(rows * self.columns, dtype=np.int64)
        for hits in all_hits:
            np.maximum.at(keys, hits.samples, hits.keys)
        return keys.reshape(-1, self.columns)

    def owners(self, keys: Keys) -> Keys:
        """Return the number of the shape that has each key, plus 1; or 0 for none."""
        return keys & ((1 << self._number_bits) - 1)

    def hits(self, top: int, bottom: int) -> Iterator[Hits]:
        """Yield all hits from the row `top` to the one before `bottom`, in batches."""
        for stems, firsts, counts in _in_band(self._stem_rows, top, bottom):
            yield from self._stem_hits(stems.repeat(counts), runs(firsts, counts), top)
        for which, _, _ in _in_band(self._leaf_rows, top, bottom):
            yield from self._leaf_hits(which, top, bottom)

        x, y = np.rint(self._speck_places[:, :2]).astype(np.intp).T
        inside = (top <= y) & (y < bottom) & (x >= 0) & (x < self.columns)
        tags = self._tags[len(self._z) + self._specks[inside]]
        samples = (y[inside] - top) * self.columns + x[inside]
        yield Hits(samples, self._keys(self._speck_places[inside, 2], tags))

    def _keys(self, z: Array, tags: Keys) -> Keys:
        return ((z * self._steps_per_unit).astype(np.int64) << self._number_bits) + tags

    def _stem_hits(self, stems: Indices, rows: Indices, top: int) -> Iterator[Hits]:
        """Find a span that is wide enough for each stem in its row, and then test each sample."""
        rods, reach = self.rods.take(stems), self._reach[stems]
        # Only the part of the axis that is within reach of the row matters.
        dy = np.where(np.abs(rods.dy) < 1e-6, 1e-6, rods.dy)
        x0, x1 = (
            rods.x + rods.dx * np.clip((rows + way * reach - rods.y) / dy, 0, 1) for way in (-1, 1)
        )
        firsts, counts = self._spans(np.minimum(x0, x1) - reach, np.maximum(x0, x1) + reach)

        for batch in _batches_of(counts):
            span = np.repeat(np.arange(batch.start, batch.stop), counts[batch])
            x, y = runs(firsts[batch], counts[batch]), rows[span]
            share, across, down = rods.take(span).nearest(x.astype("f4"), y.astype("f4"))
            squared = across * across + down * down
            inside = np.flatnonzero(squared <= 1)
            stem = stems[span[inside]]
            keys = self._tags[stem]
            if self._in_space:
                share = share[inside]
                radius = self.rods.radius[stem] + share * self.rods.growth[stem]
                # One more sample of bulge keeps a thin vein in front of its leaf.
                bulge = radius * np.sqrt(1 - squared[inside]) + 1
                keys = self._keys(self._z[stem] + share * self._dz[stem] + bulge, keys)
            yield Hits(((y - top) * self.columns + x)[inside], keys)

    def _leaf_hits(self, which: Indices, top: int, bottom: int) -> Iterator[Hits]:
        """Fill leaves by *scan lines*.

        Find where each side crosses each row, and go through a leaf's crossings from left to right.
        Count 1 for a side that runs down, and −1 for one that runs up. Wherever the sum is not 0, a
        span reaches to the next crossing. Its z runs evenly from that of one side to that of the other.
        """
        corner_counts = self._starts[which + 1] - self._starts[which]
        sides = runs(self._starts[which], corner_counts)
        start = self._corners.take(sides, axis=0)
        end = self._corners.take(self._following[sides], axis=0)
        heights = start[:, 1], end[:, 1]
        firsts, stops = _rows_between(np.minimum(*heights), np.maximum(*heights)).clip(top, bottom)
        if (stops - firsts).sum(dtype=np.int64) > _MOST_CROSSINGS and bottom - top > 1:
            middle = (top + bottom) // 2
            yield from self._leaf_hits(which, top, middle)
            for samples, keys in self._leaf_hits(which, middle, bottom):
                yield Hits(samples + (middle - top) * self.columns, keys)
            return
        side = np.repeat(np.arange(len(sides)), stops - firsts)
        rows = runs(firsts, stops - firsts)
        (x, y, z), (dx, dy, dz) = start.take(side, axis=0).T, (end - start).take(side, axis=0).T
        share = (rows - y) / dy
        x, z = x + share * dx, z + share * dz

        leaf = np.repeat(np.arange(len(which)), corner_counts)[side]
        line = leaf * (bottom - top) + (rows - top)
        columns = np.ceil(x).clip(0, self.columns).astype(np.intp)
        order = np.argsort(line * (self.columns + 2.0) + x.clip(-0.5, self.columns))
        is_inside = np.cumsum(np.where(dy > 0, 1, -1)[order])[:-1] != 0
        inside = np.flatnonzero(is_inside & (np.diff(columns[order]) > 0))  # no empty spans
        left, right = order[inside], order[inside + 1]

        firsts, left_x, left_z = columns[left], x[left], z[left]
        counts = columns[right] - firsts
        slopes = (z[right] - left_z) / np.maximum(x[right] - left_x, 1e-9)
        first_z = left_z + slopes * (firsts - left_x)
        first_samples = (rows[left] - top) * self.columns + firsts
        tags = self._tags[len(self._z) + which[leaf[left]]]
        for batch in _batches_of(counts):
            each = counts[batch]
            steps = runs(np.zeros_like(each), each)
            keys = tags[batch].repeat(each)
            if self._in_space:
                z = first_z[batch].repeat(each) + steps * slopes[batch].repeat(each)
                keys = self._keys(z, keys)
            yield Hits(first_samples[batch].repeat(each) + steps, keys)

    def _spans(self, left: Array, right: Array) -> tuple[Indices, Indices]:
        """Return the first column from `left` on, and the number of columns before `right`."""
        firsts = np.ceil(left).clip(0, self.columns).astype(np.intp)
        return firsts, np.ceil(right).clip(0, self.columns).astype(np.intp) - firsts


def hits_expected(scene: Scene) -> float:
    """Estimate the hits of a scene at one sample to a point. They grow as the square of the scale."""
    ends, radii = scene.stems.ends, scene.stems.radii[:, 0]
    lengths = np.hypot(*(ends[:, 1, :2] - ends[:, 0, :2]).T)
    least, greatest = leaves.boxes(scene.leaves.corners, scene.leaves.starts)
    across, down, _ = (greatest - least).T
    crossings = np.abs(np.diff(scene.leaves.corners[:, 1]))
    crossings[scene.leaves.starts[1:-1] - 1] = 0  # no side runs from one leaf to the next
    of_stems = ((lengths + 2 * radii) * 3 * radii).sum()
    return float(of_stems + (across * down).sum() / 3 + crossings.sum() / 2)


def _rows_between(least: Array, greatest: Array) -> Indices:
    """Return the first row from `least` on, and under it the first from `greatest` on."""
    return np.ceil([least, greatest]).astype(np.intp)


def _in_band(rows: Indices, top: int, bottom: int) -> Iterator[tuple[Indices, Indices, Indices]]:
    """Yield batches of the shapes that reach into a band, with their first row and number of rows."""
    shapes = np.flatnonzero((rows[0] < bottom) & (rows[1] > top))
    firsts, stops = rows[:, shapes].clip(top, bottom)
    for batch in _batches_of(stops - firsts):
        yield shapes[batch], firsts[batch], stops[batch] - firsts[batch]


def _batches_of(counts: Indices) -> Iterator[slice]:
    """Cut a list into runs, in each of which the counts add up to about one batch."""
    totals = np.cumsum(counts, dtype=np.int64)
    start = 0
    while start < len(counts):
        stop = int(np.searchsorted(totals, totals[start] + _BATCH, side="right"))
        yield slice(start, stop)
        start = stop
