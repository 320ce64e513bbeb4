"""The stand-in of the general walk: the same arithmetic, arranged to suit the interpreter.

Python spends its time on calls and look-ups, and little on sums. So all that does not depend on the
turtle's state, such as the sine of each angle, is first worked out on whole arrays. The loop that is
left keeps the turtle in plain variables, and notes its results in lists, which NumPy then copies
into the trail.

Each product and sum is that of `_space_kernels`, in the same order, so the two agree to the last bit.
That file explains the geometry.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lsys._core.parts import slices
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
    ROUNDING,
    SHORTEN,
    WIDTH,
    Array,
    SpaceConstants,
    Trail,
    Vector,
    direction,
)

#: The symbols that are prepared at a time, which bounds the lists.
_BATCH = 2**14
#: Each rotation that has an opposite, with that opposite.
_OPPOSITES = {RIGHT: LEFT, PITCH_DOWN: PITCH_UP, ROLL_RIGHT: ROLL_LEFT}
#: The `direction` of each whole number of degrees.
_WHOLE_COSINES, _WHOLE_SINES = np.array([direction(degrees) for degrees in range(360)]).T

#: The numbers of a `STATE`, in one row.
State = tuple[float, ...]
#: A command, its number, a sine, and whether its place is a mark; see `_prepared`.
Order = tuple[int, float, float, int]


class _Log(NamedTuple):
    """What the turtle did in one batch. Each list holds rows of numbers, end to end."""

    segments: list[float]  # three for the start, three for the end, the depth, width and colour
    notes: list[float]  # x, y, z and the colour


def walk_in_python(
    codes: Array,
    commands: Array,
    parameters: Array,
    constants: SpaceConstants,
    stack: Array,
    trail: Trail,
) -> None:
    """Do what `_space_kernels.walk` does, a batch of symbols at a time."""
    turtle = stack[:1].view(np.float64)
    states = [tuple(turtle.tolist())]
    dimensions = trail.segments.shape[2]
    drawn = noted = 0
    for part in slices(len(codes), _BATCH):
        batch = commands.astype(np.uint8)[codes[part]]
        given = parameters[part] if len(parameters) else np.full(len(batch), np.nan)
        first_mark, stop_mark = np.searchsorted(trail.marks, (part.start, part.stop))
        is_mark = np.zeros(len(batch), dtype=bool)
        is_mark[trail.marks[first_mark:stop_mark] - part.start] = True

        log = _obey(_prepared(batch, given, is_mark, constants), states, constants)

        segments, notes = _table(log.segments, 9), _table(log.notes, 4)
        rows = slice(drawn, drawn + len(segments))
        trail.segments[rows] = segments[:, :6].reshape(-1, 2, 3)[:, :, :dimensions]
        trail.depth[rows], trail.width[rows], trail.color[rows] = segments[:, 6:].T
        trail.notes[noted : noted + len(notes)] = notes
        drawn += len(segments)
        noted += len(notes)
    turtle[:] = states[0]


def _table(numbers: list[float], columns: int) -> Array:
    return np.fromiter(numbers, np.float64, len(numbers)).reshape(-1, columns)


def _prepared(
    commands: Array, parameters: Array, is_mark: Array, constants: SpaceConstants
) -> Iterator[Order]:
    """Turn symbols into orders that leave as little as possible to decide.

    Every rotation becomes a turn left, a pitch up or a roll left, and its number is the cosine of
    its angle. Shortening becomes lengthening by the inverse. A missing parameter gets its default,
    unless that depends on the turtle, as for a width or a colour. Then it stays NaN.
    """
    matters = is_mark | ~_is_one_of(commands, (NOTHING, OPEN_POLYGON, CLOSE_POLYGON, CORNER))
    commands, numbers, is_mark = commands[matters], parameters[matters], is_mark[matters]
    is_missing = np.isnan(numbers)

    numbers[is_missing & _is_one_of(commands, (DRAW, MOVE))] = 1.0
    numbers[is_missing & _is_one_of(commands, (LENGTHEN, SHORTEN))] = constants.length_factor
    shortens = commands == SHORTEN
    numbers[shortens] = np.where(numbers[shortens] != 0, 1 / numbers[shortens], math.inf)
    commands[shortens] = LENGTHEN

    rotates = _is_one_of(commands, (*_OPPOSITES, *_OPPOSITES.values()))
    numbers[is_missing & rotates] = constants.angle
    sines = np.zeros(len(commands))
    numbers[rotates], sines[rotates] = _directions(numbers[rotates])
    for command, opposite in _OPPOSITES.items():
        is_reversed = commands == command
        sines[is_reversed] *= -1
        commands[is_reversed] = opposite
    sines[commands == LEFT] *= constants.sense
    turns_around = commands == AROUND
    numbers[turns_around] = -1.0
    commands[turns_around] = LEFT

    # A memoryview hands Python one number at a time, which is quicker than making lists.
    return zip(commands.data, numbers.data, sines.data, is_mark.data, strict=True)


def _directions(degrees: Array) -> tuple[Array, Array]:
    """Return the `direction` of each angle. Most are whole degrees, and those are looked up."""
    degrees = degrees % 360.0
    whole = degrees.astype(np.intp).clip(0, 359)
    cosines, sines = _WHOLE_COSINES[whole], _WHOLE_SINES[whole]
    is_other = degrees != whole
    radians = np.radians(degrees[is_other]).data
    # NumPy's own cosine and sine may differ from these in the last bit.
    for function, results in ((math.cos, cosines), (math.sin, sines)):
        values = np.fromiter(map(function, radians), np.float64, len(radians))
        results[is_other] = np.where(np.abs(values) < ROUNDING, 0.0, values)
    return cosines, sines


def _is_one_of(commands: Array, wanted: Iterable[int]) -> Array:
    """This is ``np.isin``, which is slow to start."""
    is_wanted = np.zeros(len(commands), dtype=bool)
    for command in wanted:
        is_wanted |= commands == command
    return is_wanted


def _obey(orders: Iterable[Order], states: list[State], constants: SpaceConstants) -> _Log:
    """Take the turtle from the end of `states`, obey the orders, and put it back there.

    The other states wait for their ``]``. The turtle's three vectors are *ahead* (ax, ay, az),
    *left* (lx, ly, lz) and *up* (ux, uy, uz).
    """
    x, y, z, ax, ay, az, lx, ly, lz, ux, uy, uz, step, width, color = states.pop()
    bends = constants.pull != (0.0, 0.0, 0.0)
    segments: list[float] = []
    notes: list[float] = []
    for command, number, sine, is_mark in orders:
        if command == LEFT:
            ax, lx = number * ax + sine * lx, number * lx - sine * ax
            ay, ly = number * ay + sine * ly, number * ly - sine * ay
            az, lz = number * az + sine * lz, number * lz - sine * az
        elif command == MOVE:
            distance = step * number
            x, y, z = x + distance * ax, y + distance * ay, z + distance * az
        elif command == PUSH:
            states.append((x, y, z, ax, ay, az, lx, ly, lz, ux, uy, uz, step, width, color))
        elif command == POP:
            x, y, z, ax, ay, az, lx, ly, lz, ux, uy, uz, step, width, color = states.pop()
        elif command == DRAW:
            segments += x, y, z
            distance = step * number
            x, y, z = x + distance * ax, y + distance * ay, z + distance * az
            segments += x, y, z, len(states), width, color
            if bends:
                vectors = (ax, ay, az), (lx, ly, lz), (ux, uy, uz)
                (ax, ay, az), (lx, ly, lz), (ux, uy, uz) = _bent(vectors, constants.pull)
        elif command == COLOR:
            color = color + 1 if math.isnan(number) else number
        elif command == WIDTH:
            width = width * constants.taper if math.isnan(number) else number
        elif command == PITCH_UP:
            ax, ux = number * ax + sine * ux, number * ux - sine * ax
            ay, uy = number * ay + sine * uy, number * uy - sine * ay
            az, uz = number * az + sine * uz, number * uz - sine * az
        elif command in (ROLL_LEFT, LEVEL):
            if command == LEVEL:
                size = float(np.hypot(uy, ly))  # as the machine code has it; Python's differs
                if not size > 1e-12:
                    continue
                number, sine = uy / size, ly / size
            ux, lx = number * ux + sine * lx, number * lx - sine * ux
            uy, ly = number * uy + sine * ly, number * ly - sine * uy
            uz, lz = number * uz + sine * lz, number * lz - sine * uz
        elif command == LENGTHEN:
            step *= number
        if is_mark:
            notes += x, y, z, color
    states.append((x, y, z, ax, ay, az, lx, ly, lz, ux, uy, uz, step, width, color))
    return _Log(segments, notes)


def _bent(vectors: tuple[Vector, ...], pull: Vector) -> Iterable[Vector]:
    """Rotate the turtle's vectors toward the pull. The first of them is its heading."""
    (ax, ay, az), (px, py, pz) = vectors[0], pull
    kx, ky, kz = ay * pz - az * py, az * px - ax * pz, ax * py - ay * px  # the axis
    radians = math.sqrt(kx * kx + ky * ky + kz * kz)
    if not radians > 0:
        return vectors
    kx, ky, kz = kx / radians, ky / radians, kz / radians
    cosine, sine = math.cos(radians), math.sin(radians)
    bent = []
    for x, y, z in vectors:
        along = (1 - cosine) * (kx * x + ky * y + kz * z)
        new_x = cosine * x + sine * (ky * z - kz * y) + along * kx
        new_y = cosine * y + sine * (kz * x - kx * z) + along * ky
        new_z = cosine * z + sine * (kx * y - ky * x) + along * kz
        bent.append((new_x, new_y, new_z))
    return bent
