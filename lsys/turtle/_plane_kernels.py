"""The fast walk, for a turtle that stays in the plane and turns by a fraction of the circle.

Such a turtle can face only a few ways: six, if it turns by 60°. So number these ways anticlockwise,
and work out the step along each of them once. The heading is then a whole number. A turn is an
addition, a step is a look-up, and no rounding can make the heading drift.

At 90° there are four headings. ``+`` adds 1, ``|`` adds 2 and ``-`` adds 3, all modulo 4, so the
word ``F+F--F`` draws along the headings 0, 1 and 3.
"""

from typing import Any, NamedTuple

import numpy as np

from lsys._core.jit import Kernel
from lsys.turtle._kernels import DRAW, MOVE, POP, PUSH, Array

#: What ``[`` notes and ``]`` returns to.
STATE = np.dtype([("x", np.float64), ("y", np.float64), ("heading", np.int64)])


class Compass(NamedTuple):
    """The headings that the turtle can have."""

    steps: Array  # for each heading, the x and y of one step along it
    turns: Array  # for each code, what it adds to the heading; less than the number of headings


@Kernel
def walk(
    codes: Array, commands: Array, compass: Compass, stack: Array, segments: Array, depths: Array
) -> tuple[float, float, Any]:
    """Walk from the origin along heading 0, and return the last x, y and heading.

    `stack` has a `STATE` for each level of branches. `segments` gets a row (x0, y0, x1, y1) for each
    segment, and `depths` the number of branches that enclose it.
    """
    steps, turns = compass
    headings = len(steps)
    x = y = 0.0
    heading = depth = 0
    drawn = np.uint64(0)  # an unsigned index spares numba its test for a negative one
    for i in range(len(codes)):
        command = commands[codes[i]]
        # Every symbol turns, most of them by 0. That is quicker than asking which ones do.
        heading += turns[codes[i]]
        if heading >= headings:
            heading -= headings
        if command == DRAW:
            segments[drawn, 0], segments[drawn, 1] = x, y
            x += steps[np.uint64(heading), 0]
            y += steps[np.uint64(heading), 1]
            segments[drawn, 2], segments[drawn, 3] = x, y
            depths[drawn] = depth
            drawn += np.uint64(1)
        elif command == PUSH:
            noted = stack[depth]
            noted["x"], noted["y"] = x, y
            noted["heading"] = heading
            depth += 1
        elif command == POP:
            depth -= 1
            noted = stack[depth]
            x, y = noted["x"], noted["y"]
            heading = noted["heading"]
        elif command == MOVE:
            x += steps[heading, 0]
            y += steps[heading, 1]
    return x, y, heading


@walk.stand_in
def _walk_in_python(
    codes: Array, commands: Array, compass: Compass, stack: Array, segments: Array, depths: Array
) -> tuple[float, float, Any]:
    """Take the same steps, with as little as possible in the loop. A point is a complex number.

    The loop notes only where each segment starts, and along which heading. NumPy does the rest.
    """
    steps = [complex(x, y) for x, y in compass.steps.tolist()]
    command_of, turn_of = commands.tolist(), compass.turns.tolist()
    count = len(steps)
    point, heading = 0j, 0
    starts, headings, noted = [], [], []
    for code in codes.data:
        command = command_of[code]
        if command == DRAW:
            starts.append(point)
            headings.append(heading)
            point += steps[heading]
        elif command == PUSH:
            noted.append((point, heading))
        elif command == POP:
            point, heading = noted.pop()
        elif command == MOVE:
            point += steps[heading]
        else:
            heading = (heading + turn_of[code]) % count

    ends = segments.view(np.complex128)
    ends[:, 0] = np.fromiter(starts, np.complex128, len(starts))
    ends[:, 1] = ends[:, 0] + np.take(steps, np.fromiter(headings, np.intp, len(headings)))
    orders = commands.astype(np.int8)[codes]
    depth_changes = (orders == PUSH).astype(np.int8) - (orders == POP)
    depths[:] = np.cumsum(depth_changes, dtype=np.int32)[orders == DRAW]
    return point.real, point.imag, heading
