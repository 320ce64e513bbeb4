"""The three walks, and the choice among them.

Each function here prepares the arrays of one kernel, runs it, and makes a `Drawing` of the result.
The kernel's own file explains its idea.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lsys._core import checks, memory
from lsys.errors import InputError
from lsys.turtle import _fractint_kernels as fractint
from lsys.turtle import _kernels as kernels
from lsys.turtle import _plane_kernels as plane
from lsys.turtle import _space_kernels as space
from lsys.turtle._drawing import Drawing
from lsys.turtle._kernels import Array, Trail
from lsys.turtle._orders import Orders
from lsys.turtle._outlines import Outlines
from lsys.turtle._polygons import NO_POLYGONS, Polygons
from lsys.turtle._settings import Settings

#: The commands that take the turtle out of the plane, or tip it so that a turn would.
_SPATIAL_COMMANDS = frozenset(
    {kernels.PITCH_DOWN, kernels.PITCH_UP, kernels.ROLL_LEFT, kernels.ROLL_RIGHT, kernels.LEVEL}
)
_COLOR_COMMANDS = frozenset({kernels.COLOR, kernels.RAISE_COLOR, kernels.LOWER_COLOR})
_POLYGON_COMMANDS = frozenset({kernels.OPEN_POLYGON, kernels.CLOSE_POLYGON, kernels.CORNER})
#: The fast walk takes an angle if it is a fraction of the circle with at most this denominator.
_FINEST_DIVISION = 3600
#: The greatest coordinate, width or colour number. Its square still fits a float.
_LARGEST = 1e150
#: The most that a segment takes in a trail: two ends in space, a depth, a width and a colour.
_BYTES_PER_SEGMENT = 68


class Walk(NamedTuple):
    """A way to obey a word, with a list of all that it knows how to obey."""

    run: Callable[[Orders, Settings], Drawing]
    extras: frozenset[int]  # the commands that it knows, beyond the basic ones
    settings: frozenset[str]  # the settings that it knows

    def unknown(self, orders: Orders, settings: Settings) -> list[str]:
        """Name the commands of this word, and the settings in use, that the walk would ignore."""
        symbols = [symbol for extra, symbol in orders.extras.items() if extra not in self.extras]
        return symbols + settings.changed_beyond(self.settings)


def choose_walk(orders: Orders, settings: Settings) -> Walk:
    """Pick the walk for a word and its settings. No other place does.

    Fractint's dialect has its own walk. Otherwise the fast walk is taken if it is sure to be right,
    and the general one if not. The lists of what a walk knows are closed: a command or a setting
    that is missing from the fast walk's goes to the general walk, and one that is missing there too
    is refused. So nothing can be ignored in silence.
    """
    if settings.dialect == "fractint":
        walk = FRACTINT
    elif _suits_the_fast_walk(orders, settings):
        walk = FAST
    else:
        walk = GENERAL
    unknown = walk.unknown(orders, settings)
    if unknown:
        raise InputError(f"the {settings.dialect} turtle cannot obey {', '.join(unknown)}")
    return walk


def _suits_the_fast_walk(orders: Orders, settings: Settings) -> bool:
    divides_the_circle = abs(_share_of_circle(settings.angle) * 360 - settings.angle) < 1e-12
    return (
        not FAST.unknown(orders, settings)
        and settings.dimensions != 3
        and orders.parameters.size == 0
        and divides_the_circle
    )


def _share_of_circle(degrees: float) -> Fraction:
    """Return the simple fraction of a full circle that is nearest to an angle: 1/16 for 22.5°."""
    return Fraction(degrees / 360).limit_denominator(_FINEST_DIVISION)


def _walk_in_plane(orders: Orders, settings: Settings) -> Drawing:
    share = settings.sense * _share_of_circle(settings.angle)
    headings = math.lcm(share.denominator, 2)  # an even number, so that the turtle can turn round
    angles = [settings.first_heading + 360 * heading / headings for heading in range(headings)]
    unit_vectors = np.array([kernels.direction(degrees) for degrees in angles])

    left = int(share * headings)
    turns = np.zeros_like(orders.commands)
    turns[orders.commands == kernels.LEFT] = left % headings
    turns[orders.commands == kernels.RIGHT] = -left % headings
    turns[orders.commands == kernels.AROUND] = headings // 2
    compass = plane.Compass(settings.step * unit_vectors, turns)

    stack = np.empty(orders.deepest, dtype=plane.STATE)
    rows = np.empty((orders.segments, 4))
    depth = np.empty(orders.segments, dtype=np.int32)
    x, y, heading = plane.walk(
        orders.codes, orders.commands, compass, stack, rows, depth, work=50 * orders.codes.size
    )
    return Drawing(
        segments=rows.reshape(orders.segments, 2, 2),
        depth=depth,
        width=None,
        color=None,
        position=np.array([x, y]),
        heading=unit_vectors[heading],
    )


def _walk_in_space(orders: Orders, settings: Settings) -> Drawing:
    leaves_the_plane = not _SPATIAL_COMMANDS.isdisjoint(orders.extras) or settings.pull[2] != 0
    dimensions = settings.dimensions or (3 if leaves_the_plane else 2)
    constants = kernels.SpaceConstants(
        angle=settings.angle,
        sense=float(settings.sense),
        taper=checks.real("taper", settings.taper, 0),
        length_factor=1.0 if settings.length_factor is None else settings.length_factor,
        pull=settings.pull,
    )
    stack = _blank_stack(orders, space.STATE)
    turtle = stack[0]
    cosine, sine = kernels.direction(settings.first_heading)
    turtle["ahead"] = cosine, sine, 0
    turtle["left"] = -sine, cosine, 0
    turtle["up"] = 0, 0, 1  # its back is to the viewer
    turtle["step"] = settings.step
    turtle["width"] = 1

    trail = _blank_trail(orders, dimensions)
    work = 500 * orders.codes.size
    space.walk(orders.codes, orders.commands, orders.parameters, constants, stack, trail, work=work)
    position, ahead = turtle["position"][:dimensions], turtle["ahead"][:dimensions]
    return _finish(orders, settings, trail, position, ahead)


def _walk_as_fractint(orders: Orders, settings: Settings) -> Drawing:
    angle, heading = settings.angle, settings.first_heading
    # If the angle does not divide 180°, the turtle turns round only as far as whole turns go.
    # It goes the way of the minus sign, even where ! has exchanged left and right.
    turns_around = math.floor(180 / angle + 1e-9) if abs(angle) > 1e-9 else 0
    constants = fractint.Constants(angle, float(-settings.sense * turns_around), heading)
    stack = _blank_stack(orders, fractint.STATE)
    stack[0]["step"] = settings.step
    stack[0]["sense"] = settings.sense

    trail = _blank_trail(orders, 2)
    work = 400 * orders.codes.size
    last_depth = fractint.walk(
        orders.codes, orders.commands, orders.parameters, constants, stack, trail, work=work
    )
    turtle = stack[last_depth]
    position = np.array([turtle["x"], turtle["y"]])
    ahead = np.array(kernels.direction(heading + turtle["turns"] * angle))
    return _finish(orders, settings, trail, position, ahead)


def _blank_stack(orders: Orders, state: np.dtype) -> Array:
    """Make room for the turtle's state at each level of branching, if that fits beside the lines."""
    needed = state.itemsize * orders.deepest + _BYTES_PER_SEGMENT * orders.segments
    memory.check("segments", needed, "a stack of branches this deep", "take fewer steps")
    return np.zeros(orders.deepest + 1, dtype=state)


def _blank_trail(orders: Orders, dimensions: int) -> Trail:
    marks = np.array([orders.codes.size])
    if orders.outlines is not None:
        is_mark = np.zeros(orders.codes.size + 1, dtype=bool)
        for places in (orders.outlines.corners, orders.outlines.openings, marks):
            is_mark[places] = True
        marks = np.flatnonzero(is_mark)
    return Trail(
        segments=np.empty((orders.segments, 2, dimensions)),
        depth=np.empty(orders.segments, dtype=np.int32),
        width=np.empty(orders.segments),
        color=np.empty(orders.segments),
        marks=marks,
        notes=np.zeros((marks.size, 4)),
    )


def _finish(
    orders: Orders, settings: Settings, trail: Trail, position: Array, ahead: Array
) -> Drawing:
    """Make a drawing of a trail. It has widths and colours only if something sets them."""
    has_colors = settings.colors is not None or not _COLOR_COMMANDS.isdisjoint(orders.extras)
    width = trail.width if kernels.WIDTH in orders.extras else None
    color = trail.color if has_colors else None
    for numbers in (trail.segments, width, color, position, trail.notes):
        if numbers is None:
            continue
        if not -_LARGEST < numbers.min(initial=0) <= numbers.max(initial=0) < _LARGEST:
            raise InputError("the drawing grows too large for floating point")
    return Drawing(
        segments=trail.segments,
        depth=trail.depth,
        width=width,
        color=color,
        position=position.copy(),
        heading=ahead.copy(),
        polygons=_polygons(orders.outlines, trail, has_colors),
        palette=None if settings.colors is None else tuple(settings.colors),
        thickness=None if settings.thickness is None else settings.thickness * abs(settings.step),
    )


def _polygons(outlines: Outlines | None, trail: Trail, has_colors: bool) -> Polygons:
    """Look up what the turtle noted at each corner, and at each opening brace."""
    if outlines is None:
        return NO_POLYGONS
    dimensions = trail.segments.shape[2]
    corners = trail.notes[np.searchsorted(trail.marks, outlines.corners), :dimensions]
    colors = trail.notes[np.searchsorted(trail.marks, outlines.openings), 3]
    return Polygons(corners, outlines.starts, colors if has_colors else None, outlines.after)


#: The settings that all three walks know. `taper` acts only through the command WIDTH, so a walk
#: without that command has nothing to do for it. Add a setting here only if all three obey it.
#: Otherwise give ``settings=_SHARED_SETTINGS | {"its name"}`` to those that do.
_SHARED_SETTINGS = frozenset(
    {"angle", "heading", "clockwise", "draw", "move", "step", "taper", "dimensions", "dialect"}
)
FAST = Walk(_walk_in_plane, extras=frozenset(), settings=_SHARED_SETTINGS)
GENERAL = Walk(
    _walk_in_space,
    extras=_SPATIAL_COMMANDS
    | _POLYGON_COMMANDS
    | {kernels.WIDTH, kernels.COLOR, kernels.LENGTHEN, kernels.SHORTEN},
    settings=_SHARED_SETTINGS | {"tropism", "elasticity", "colors", "thickness", "length_factor"},
)
FRACTINT = Walk(
    _walk_as_fractint,
    extras=_COLOR_COMMANDS
    | {kernels.DRAW_FREE, kernels.MOVE_FREE, kernels.LEFT_FREE, kernels.RIGHT_FREE}
    | {kernels.MIRROR, kernels.SCALE},
    settings=_SHARED_SETTINGS | {"colors", "thickness"},
)
