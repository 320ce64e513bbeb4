"""What the turtle's walks share: the commands, a first pass over the word, and exact directions.

A word is an array of codes, one for each symbol. The array `commands` says what each code means to
the turtle, so the order at place i is ``commands[codes[i]]``. A *walk* is a loop that obeys these
orders one after another. A kernel makes no array, so `survey` first counts what a walk will need.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.jit import Kernel, helper

Array = NDArray[Any]
Vector = tuple[float, float, float]
#: The symbols that NumPy takes at a time.
_BATCH = 2**16
#: A cosine or sine that is less than this is 0, but for rounding.
ROUNDING = 1e-15

# The commands that every walk obeys.
NOTHING = 0
DRAW = 1  # go forward, and leave a segment
MOVE = 2  # go forward, and leave none
LEFT = 3
RIGHT = 4
AROUND = 5
PUSH = 6  # start a branch: note the turtle's state
POP = 7  # end the branch: return to that state

# The commands of the turtle in space.
PITCH_DOWN = 8
PITCH_UP = 9
ROLL_LEFT = 10
ROLL_RIGHT = 11
LEVEL = 12  # roll until the turtle's left and right are at one height
WIDTH = 13
COLOR = 14  # Fractint has this one too

# Fractint's commands. Its turtle has a second, *free* heading, which turns by any angle.
DRAW_FREE = 15
MOVE_FREE = 16
LEFT_FREE = 17
RIGHT_FREE = 18
MIRROR = 19  # exchange left and right
SCALE = 20  # multiply the length of a step
RAISE_COLOR = 21
LOWER_COLOR = 22

# More commands of the turtle in space. `_outlines` explains the first three.
OPEN_POLYGON = 23
CLOSE_POLYGON = 24
CORNER = 25
LENGTHEN = 26  # multiply the length of a step by a fixed factor
SHORTEN = 27


class Trail(NamedTuple):
    """The arrays that a walk fills: four with a row for each segment, and two for the polygons.

    A *mark* is a place of the word after which the turtle notes where it is, and its colour.
    """

    segments: Array  # by segment, then start or end, then coordinate
    depth: Array  # how many branches enclose the segment
    width: Array
    color: Array
    marks: Array  # the places, in order, and last of all one that lies beyond the word
    notes: Array  # for each mark: x, y, z and the colour


class SpaceConstants(NamedTuple):
    """What stays the same throughout the general walk."""

    angle: float  # of a rotation without a parameter, in degrees
    sense: float  # 1 if + turns anticlockwise, and −1 if clockwise
    taper: float  # the factor by which ! without a parameter narrows the line
    length_factor: float  # the factor by which > lengthens a step, and < shortens it
    pull: Vector  # the tropism, times the elasticity


@Kernel
def survey(codes: Array, draws: Array, depth_change: Array) -> tuple[Any, Any, Any, Any]:
    """Return the number of segments, and the least, greatest and last depth of branches.

    Both tables are indexed by code. `draws` is 1 for a symbol that leaves a segment, and
    `depth_change` is 1 for ``[`` and −1 for ``]``. Their other entries are 0.
    """
    segments = depth = least = greatest = 0
    for i in range(len(codes)):
        segments += draws[codes[i]]
        depth += depth_change[codes[i]]
        least = min(least, depth)
        greatest = max(greatest, depth)
    return segments, least, greatest, depth


@survey.stand_in
def _survey_in_numpy(codes: Array, draws: Array, depth_change: Array) -> tuple[Any, Any, Any, Any]:
    segments = depth = least = greatest = 0
    for first in range(0, len(codes), _BATCH):
        batch = codes[first : first + _BATCH].astype(np.intp)
        depths = depth + np.cumsum(depth_change[batch])
        segments += draws[batch].sum()
        least, greatest, depth = min(least, depths.min()), max(greatest, depths.max()), depths[-1]
    return segments, least, greatest, depth


@helper
def direction(degrees: float) -> tuple[float, float]:
    """Return a cosine and a sine, which are exactly 0 at right angles."""
    radians = math.radians(degrees % 360.0)
    cosine, sine = math.cos(radians), math.sin(radians)
    if abs(cosine) < ROUNDING:
        cosine = 0.0
    if abs(sine) < ROUNDING:
        sine = 0.0
    return cosine, sine


@helper
def parameter(parameters: Array, i: int, default: float) -> float:
    """Return the parameter of the symbol at place `i`, or `default` if it has none.

    `parameters` holds each symbol's first parameter, or NaN. It is empty if no symbol has one.
    """
    if len(parameters) == 0 or math.isnan(parameters[i]):
        return default
    return parameters[i]
