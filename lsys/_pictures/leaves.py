"""Geometry of many polygons at once. Here any polygon is called a **leaf**, and any segment a **stem**.

As in `Polygons`, the corners of all leaves lie in one array, and `starts` says where each begins.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsys._pictures.pens import Floats
from lsys.turtle import Drawing
from lsys.turtle._polygons import Polygons

Indices = NDArray[np.intp]


def without_slivers(drawing: Drawing) -> Drawing:
    """Leave out the polygons that have under three corners. They show nothing."""
    polygons = drawing.polygons
    counts = np.diff(polygons.starts)
    kept = counts >= 3
    if kept.all():
        return drawing
    rest = Polygons(
        corners=polygons.corners[np.repeat(kept, counts)],
        starts=starts_of(counts[kept]),
        color=None if polygons.color is None else polygons.color[kept],
        after=polygons.after[kept],
    )
    return replace(drawing, polygons=rest)


def starts_of(counts: NDArray[Any]) -> Indices:
    """Return where each of some runs starts, and last of all their total: 2, 3 gives 0, 2, 5."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.intp)


def following(starts: Indices) -> Indices:
    """Return the number of the corner that follows each. After a leaf's last comes its first."""
    numbers = np.arange(1, starts[-1] + 1)
    numbers[starts[1:] - 1] = starts[:-1]
    return numbers


def centers(corners: Floats, starts: Indices) -> Floats:
    """Return the mean of each leaf's corners."""
    return np.add.reduceat(corners, starts[:-1]) / np.diff(starts)[:, None]


def boxes(corners: Floats, starts: Indices) -> tuple[Floats, Floats]:
    """Return the least and the greatest coordinates of each leaf."""
    return np.minimum.reduceat(corners, starts[:-1]), np.maximum.reduceat(corners, starts[:-1])


def areas(corners: Floats, starts: Indices, toward: Floats) -> Floats:
    """Return the area of each leaf in space, as seen from the tip of a unit vector."""
    products = np.cross(corners, corners[following(starts)]) @ toward
    return np.abs(np.add.reduceat(products, starts[:-1])) / 2


def normals(corners: Floats, starts: Indices) -> Floats:
    """Return a unit vector at right angles to each leaf in space, or +z for one without area.

    Cut the leaf into a fan of triangles about its centre. The cross product of two sides of each is
    at right angles to it, and as long as twice its area. Their sum serves even if the leaf is not
    flat (Newell's method). But the two loops of a figure 8 would cancel, so each product is first
    turned to agree with the longest.
    """
    counts = np.diff(starts)
    spokes = corners - np.repeat(centers(corners, starts), counts, axis=0)
    products = np.cross(spokes, spokes[following(starts)])
    lengths = np.linalg.norm(products, axis=1)
    is_longest = lengths == np.repeat(np.maximum.reduceat(lengths, starts[:-1]), counts)
    longest = np.maximum.reduceat(np.where(is_longest, np.arange(len(lengths)), 0), starts[:-1])
    agreement = np.einsum("ij,ij->i", products, np.repeat(products[longest], counts, axis=0))
    return unit(np.add.reduceat(products * np.sign(agreement)[:, None], starts[:-1]))


def across(vectors: Floats) -> Floats:
    """Return a unit vector at right angles to each of these, from the axis least parallel to it."""
    return unit(np.cross(vectors, np.eye(3)[np.abs(vectors).argmin(axis=1)]))


def unit(vectors: Floats) -> Floats:
    """Scale vectors in space, on the last axis, to the length 1. One of no length becomes +z."""
    lengths = np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., None]
    has_length = lengths > 1e-150
    return np.where(has_length, vectors / np.where(has_length, lengths, 1), (0, 0, 1))
