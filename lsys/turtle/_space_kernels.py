"""The general walk: any angle, symbols with parameters, widths, colours, and three dimensions.

The turtle carries three unit vectors at right angles to each other. They point *ahead* of it, to
its *left*, and *up* from its back. A step goes along the first. Every rotation tilts one of the
three toward another, and leaves the third alone:

    turn left     ahead toward left
    pitch up      ahead toward up
    roll left     up toward left

The opposite commands do the same with the negative angle. A flat drawing needs no special case: a
turtle that only turns keeps z = 0.

A *tropism* is a pull in a fixed direction T, such as that of gravity. After each segment, the whole
turtle is rotated so that its heading H comes nearer to T. The axis is the cross product H × T. Its
length, times the *elasticity*, is the angle in radians; so a branch at right angles to T bends most.

The stack has one state for each level of branches, and the turtle is the state at the present
level. So ``[`` copies the turtle to the next level and goes on with the copy, and ``]`` goes back
to the original, which has waited unchanged.
"""

import math
from typing import Any

import numpy as np

from lsys._core.jit import Kernel, helper
from lsys.turtle._kernels import (
    AROUND,
    CLOSE_POLYGON,
    COLOR,
    CORNER,
    DRAW,
    LEFT,
    LENGTHEN,
    LEVEL,
    MOVE,
    NOTHING,
    OPEN_POLYGON,
    PITCH_DOWN,
    PITCH_UP,
    POP,
    PUSH,
    RIGHT,
    ROLL_LEFT,
    ROLL_RIGHT,
    SHORTEN,
    WIDTH,
    Array,
    SpaceConstants,
    Trail,
    Vector,
    direction,
    parameter,
)
from lsys.turtle._python_kernels import walk_in_python

#: All that the turtle knows of itself. A vector is (x, y, z).
STATE = np.dtype(
    [
        ("position", np.float64, 3),
        ("ahead", np.float64, 3),
        ("left", np.float64, 3),
        ("up", np.float64, 3),
        ("step", np.float64),  # the length of a step
        ("width", np.float64),
        ("color", np.float64),
    ]
)
#: The two points of a segment.
START, END = 0, 1


@Kernel
def walk(
    codes: Array,
    commands: Array,
    parameters: Array,
    constants: SpaceConstants,
    stack: Array,
    trail: Trail,
) -> None:
    """Obey the word, and fill `trail`.

    `parameters` is as `parameter` takes it. `stack` has a `STATE` for each level of branches, from
    level 0. That one holds the turtle at the start, and again at the end.
    """
    usual_cosine, usual_sine = direction(constants.angle)
    bends = constants.pull != (0.0, 0.0, 0.0)
    segments, depths, widths, colors, marks, notes = trail
    depth = drawn = noted = 0
    for i in range(len(codes)):
        command = commands[codes[i]]
        if command == NOTHING:
            continue
        turtle = stack[depth]  # a view, so changes to the turtle are made in the stack
        if command == DRAW:
            _copy_position(turtle, segments, drawn, START)
            _advance(turtle, parameter(parameters, i, 1.0))
            _copy_position(turtle, segments, drawn, END)
            depths[drawn] = depth
            widths[drawn] = turtle["width"]
            colors[drawn] = turtle["color"]
            drawn += 1
            if bends:
                _bend(turtle, constants.pull)
        elif command == MOVE:
            _advance(turtle, parameter(parameters, i, 1.0))
        elif command == PUSH:
            stack[depth + 1] = turtle
            depth += 1
        elif command == POP:
            depth -= 1
        elif command == WIDTH:
            turtle["width"] = parameter(parameters, i, turtle["width"] * constants.taper)
        elif command == COLOR:
            turtle["color"] = parameter(parameters, i, turtle["color"] + 1)
        elif command == AROUND:
            _tilt(turtle["ahead"], turtle["left"], -1.0, 0.0)
        elif command == LEVEL:
            _level(turtle)
        elif command == LENGTHEN:
            turtle["step"] *= parameter(parameters, i, constants.length_factor)
        elif command == SHORTEN:
            turtle["step"] *= _inverse(parameter(parameters, i, constants.length_factor))
        elif command not in (OPEN_POLYGON, CLOSE_POLYGON, CORNER):  # those change nothing
            degrees = parameter(parameters, i, math.nan)
            cosine, sine = (usual_cosine, usual_sine) if math.isnan(degrees) else direction(degrees)
            _rotate(turtle, command, cosine, sine, constants.sense)
        if i == marks[noted]:
            _note(turtle, notes, noted)
            noted += 1


walk.stand_in(walk_in_python)


@helper
def _advance(turtle: Any, steps: float) -> None:
    distance = turtle["step"] * steps
    position, ahead = turtle["position"], turtle["ahead"]
    for axis in range(3):
        position[axis] += distance * ahead[axis]


@helper
def _copy_position(turtle: Any, segments: Array, row: int, end: int) -> None:
    """Make the turtle's position one end of a segment. A flat drawing has no place for z."""
    position = turtle["position"]
    segments[row, end, 0] = position[0]
    segments[row, end, 1] = position[1]
    if segments.shape[2] == 3:
        segments[row, end, 2] = position[2]


@helper
def _note(turtle: Any, notes: Array, row: int) -> None:
    for axis in range(3):
        notes[row, axis] = turtle["position"][axis]
    notes[row, 3] = turtle["color"]


@helper
def _inverse(factor: float) -> float:
    return 1 / factor if factor != 0 else math.inf


@helper
def _bend(turtle: Any, pull: Vector) -> None:
    """Rotate the turtle toward the pull, about the axis H × pull and by that vector's length."""
    x, y, z = _cross(turtle["ahead"], pull)
    radians = math.sqrt(x * x + y * y + z * z)
    if radians > 0:
        axis = (x / radians, y / radians, z / radians)
        cosine, sine = math.cos(radians), math.sin(radians)
        _revolve(turtle["ahead"], axis, cosine, sine)
        _revolve(turtle["left"], axis, cosine, sine)
        _revolve(turtle["up"], axis, cosine, sine)


@helper
def _revolve(vector: Array, axis: Vector, cosine: float, sine: float) -> None:
    """Rotate a vector about a unit axis, by Rodrigues' formula. Its part along the axis stays."""
    along = axis[0] * vector[0] + axis[1] * vector[1] + axis[2] * vector[2]
    sideways = _cross(axis, vector)
    for k in range(3):
        vector[k] = cosine * vector[k] + sine * sideways[k] + (1 - cosine) * along * axis[k]


@helper
def _cross(u: Any, v: Any) -> Vector:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


@helper
def _rotate(turtle: Any, command: int, cosine: float, sine: float, sense: float) -> None:
    """Turn, pitch or roll, by the angle that has this cosine and sine."""
    if command == LEFT:
        _tilt(turtle["ahead"], turtle["left"], cosine, sense * sine)
    elif command == RIGHT:
        _tilt(turtle["ahead"], turtle["left"], cosine, sense * -sine)
    elif command == PITCH_UP:
        _tilt(turtle["ahead"], turtle["up"], cosine, sine)
    elif command == PITCH_DOWN:
        _tilt(turtle["ahead"], turtle["up"], cosine, -sine)
    elif command == ROLL_LEFT:
        _tilt(turtle["up"], turtle["left"], cosine, sine)
    elif command == ROLL_RIGHT:
        _tilt(turtle["up"], turtle["left"], cosine, -sine)


@helper
def _level(turtle: Any) -> None:
    """Roll until the left vector is horizontal, and the turtle's back is to the sky, which is +y."""
    up_height, left_height = turtle["up"][1], turtle["left"][1]
    size = math.hypot(up_height, left_height)
    if size > 1e-12:  # a turtle that points straight up or down is level however it rolls
        _tilt(turtle["up"], turtle["left"], up_height / size, left_height / size)


@helper
def _tilt(vector: Array, toward: Array, cosine: float, sine: float) -> None:
    """Rotate both vectors in their plane by an angle. At 90°, `vector` ends where `toward` was."""
    for axis in range(3):
        u, v = vector[axis], toward[axis]
        vector[axis] = cosine * u + sine * v
        toward[axis] = cosine * v - sine * u
