"""A scene as a list of **marks**: the paths that SVG, PDF and Matplotlib paint one over another.

- A leaf is a filled path, with a darker stroke for its edge.
- A flat or thin stem is a stroke with round ends. Those that follow each other in one style are one mark.
- A wide stem in space is a **tube**: a few filled outlines, each narrower, lighter and nearer to the
  lamp than the last. A round end would lay a dark ring on the tube that it joins. So an end is cut
  straight at a smooth joint, at the start of a side branch, and on a tube that is already painted.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.runs import runs
from lsys._pictures import light
from lsys._pictures.colors import as_bytes
from lsys._pictures.leaves import Indices, starts_of
from lsys._pictures.pens import Floats
from lsys._pictures.scene import EDGE, Leaves, Scene, Stems

#: The radius, in points, from which a stem is a tube.
_TUBE = 0.6
#: The outlines of a tube: the radius of each as a share of the tube's, and the light that it gains.
_LAYERS = ((1.0, -1.15), (0.86, -0.6), (0.7, -0.1), (0.52, 0.3), (0.3, 0.6))
#: How far an outline is shifted toward the lamp, as a share of the room that it has.
_SHIFT = 0.75
#: How far each outline reaches past the one under it, at a straight end, to hide the seam. It is the
#: less of so many points and so many radii.
_OVERLAP, _OVERLAP_IN_RADII = 0.6, 0.35
#: The corners of a round end. One with a radius under `_LARGE` has only every other.
_CAP_CORNERS, _LARGE = 17, 5
#: The most segments in one mark. Viewers are slow to stroke a long path.
_SEGMENTS_PER_MARK = 2000


class Marks(NamedTuple):
    """Paths and their styles. A filled path is closed."""

    points: Floats  # the x and y of the points of all paths
    lifted: NDArray[np.bool_]  # for each point, whether a new line begins there
    counts: Indices  # from here on, an entry for each mark: the number of its points
    is_filled: NDArray[np.bool_]
    fills: NDArray[np.uint8]  # red, green and blue
    strokes: NDArray[np.uint8]
    widths: Floats  # of the stroke; 0 for none


def marks_of(scene: Scene, order: Indices) -> Marks:
    """Return the marks of a scene, whose shapes are painted in this order."""
    stems = scene.stems
    moments = np.argsort(order)  # when each shape is painted
    stem_moments, leaf_moments = moments[: len(stems.ends)], moments[len(stems.ends) :]
    is_tube = (stems.radii.max(axis=1) >= _TUBE) & scene.in_space
    parts = [
        (_leaves(scene.leaves), leaf_moments),
        _lines(stems, np.flatnonzero(~is_tube & stems.radii.any(axis=1)), stem_moments),
        *((layer, stem_moments[is_tube]) for layer in _tubes(stems, is_tube, stem_moments)),
    ]
    every = Marks(*map(np.concatenate, zip(*(marks for marks, _ in parts), strict=True)))
    in_order = np.argsort(np.concatenate([when for _, when in parts]), kind="stable")
    points = runs(starts_of(every.counts)[in_order], every.counts[in_order])
    by_mark: tuple[NDArray[Any], ...] = every[2:]
    return Marks(
        every.points.take(points, axis=0),
        every.lifted[points],
        *(each.take(in_order, axis=0) for each in by_mark),
    )


def _filled(points: Floats, counts: Indices, fills: Floats, strokes: Floats, width: float) -> Marks:
    lifted = np.zeros(len(points), dtype=bool)
    lifted[starts_of(counts)[:-1]] = True
    is_filled, widths = np.ones(len(counts), dtype=bool), np.full(len(counts), width)
    return Marks(points, lifted, counts, is_filled, as_bytes(fills), as_bytes(strokes), widths)


def _leaves(leaves: Leaves) -> Marks:
    counts = np.diff(leaves.starts)
    return _filled(leaves.corners[:, :2], counts, leaves.colors, leaves.edge_colors, EDGE)


def _lines(stems: Stems, which: Indices, moments: Indices) -> tuple[Marks, Indices]:
    """Return the marks of some stems as strokes, and the moment of each mark."""
    which = which[np.argsort(moments[which])]
    ends, moments = stems.ends[which, :, :2], moments[which]
    colors = as_bytes(light.lit(stems.colors[which], stems.levels[which]))
    widths = stems.radii[which].sum(axis=1)

    begins_mark = np.arange(len(which)) % _SEGMENTS_PER_MARK == 0
    begins_mark[1:] |= (np.diff(moments) > 1) | (np.diff(widths) != 0)
    begins_mark[1:] |= (colors[1:] != colors[:-1]).any(axis=1)
    is_needed = np.ones((len(which), 2), dtype=bool)  # a start is not, if the last line ended there
    is_needed[1:, 0] = begins_mark[1:] | (ends[1:, 0] != ends[:-1, 1]).any(axis=1)

    firsts = np.flatnonzero(begins_mark)
    marks = Marks(
        points=ends[is_needed],
        lifted=np.flatnonzero(is_needed) % 2 == 0,
        counts=np.add.reduceat(is_needed.sum(axis=1), firsts),
        is_filled=np.zeros(len(firsts), dtype=bool),
        fills=colors[firsts],
        strokes=colors[firsts],
        widths=widths[firsts],
    )
    return marks, moments[firsts]


def _tubes(stems: Stems, is_tube: NDArray[np.bool_], moments: Indices) -> list[Marks]:
    """Return the outlines of the tubes, layer by layer. A point is a complex number, x + iy."""
    ends, radii = stems.ends[is_tube, :, :2] @ (1, 1j), stems.radii[is_tube]
    is_smooth, headings = stems.smooth_joints()
    outward = headings[is_tube] * (-1, 1)  # the axes are the tube, the end, and later the corner
    neighbors = np.column_stack(stems.joints)[is_tube]
    is_straight = (neighbors >= 0) & is_tube[neighbors]
    is_covered = moments[neighbors] < moments[is_tube, None]
    is_covered[:, 0] |= stems.joints.after[neighbors[:, 0]] != np.flatnonzero(is_tube)
    is_straight &= is_covered | is_smooth[is_tube]

    half_circle = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, _CAP_CORNERS))
    is_needed = np.ones((*ends.shape, _CAP_CORNERS), dtype=bool)
    is_needed[is_straight, 1:-1] = False
    is_needed[radii < _LARGE, 1::2] = False
    counts = is_needed.sum(axis=(1, 2))
    overlap = np.minimum(_OVERLAP, _OVERLAP_IN_RADII * radii)
    to_lamp = np.exp(1j * np.arctan2(light.LAMP[1], light.LAMP[0]))

    layers = []
    for number, (share, gain) in enumerate(_LAYERS):
        centers = ends + _SHIFT * (1 - share) * radii * to_lamp
        # A straight end stays level with the joint, however its outline is shifted.
        overshoot = ((centers - ends) / outward).real - overlap * (number + 0.5)
        centers -= is_straight * overshoot * outward
        outlines = centers[..., None] + (share * radii * outward)[..., None] * half_circle
        points = np.column_stack([outlines[is_needed].real, outlines[is_needed].imag])
        colors = light.lit(stems.colors[is_tube], stems.levels[is_tube] + gain)
        layers.append(_filled(points, counts, colors, colors, width=0.0))
    return layers
