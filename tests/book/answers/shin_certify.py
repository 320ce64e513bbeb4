"""Right and wrong answers to the coding exercises on twin codes, classes, crystals and bounds."""

import math
from itertools import product

import numpy as np

from lsys.automata import grow

SIDES = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)]


def _takeover(code, horizon, is_ahead, needs_fixed_color=True):
    pattern = grow(code, horizon)
    heights = pattern.cells @ [-1, 1]
    for t in range(1, pattern.iterations + 1):
        last = np.flatnonzero(pattern.born == t)[-1]
        color = int(pattern.colors[last])
        is_fixed = pattern.rules.get(color) == color or not needs_fixed_color
        if is_fixed and is_ahead(heights[last], heights[:last].max()):
            return t
    return 0


def shin_ex_takeover_right(code, horizon):
    """Read all the iterations off one run."""
    return _takeover(code, horizon, lambda newest, rest: newest >= rest)


def shin_ex_takeover_wrong_color(code, horizon):
    """Forget the condition on the colour."""
    return _takeover(code, horizon, lambda newest, rest: newest >= rest, needs_fixed_color=False)


def shin_ex_takeover_wrong_strict(code, horizon):
    """Allow no tie in height."""
    return _takeover(code, horizon, lambda newest, rest: newest > rest)


def shin_ex_takeover_wrong_height(code, horizon):
    """Forget the condition on the height."""
    return _takeover(code, horizon, lambda newest, rest: True)


def shin_ex_takeover_wrong_short(code, horizon):
    """Stop before the horizon."""
    first = shin_ex_takeover_right(code, horizon)
    return first if first < horizon else 0


def shin_ex_takeover_wrong_rules_so_far(code, horizon):
    """Know only the rules that have fired, and so wait for the colour's own."""
    return next((t for t in range(1, horizon + 1) if shin_ex_takeover_right(code, t)), 0)


def _height(cell):
    return cell[1] - cell[0]


def _turns(rule):
    digits = f"{rule:06}"
    return [digits[i:] + digits[:i] for i in range(6)]


def _reach(rule):
    """Put the new cell at each height in turn, and see if its full neighbours fit below 0."""
    fits = [
        height
        for height, digits in product(range(3), _turns(rule))
        if all(height + _height(s) <= 0 for s, d in zip(SIDES, digits, strict=True) if d != "0")
    ]
    return max(fits, default=0)


def shin_ex_pace_right(fires, shift):
    return sum(map(_reach, fires)) - _height(shift)


def shin_ex_pace_wrong_always_two(fires, shift):
    """Let the line move by 2 whatever the rule."""
    return 2 * len(fires) - _height(shift)


def shin_ex_pace_wrong_distinct(fires, shift):
    """Count a rule once, however often it fires."""
    return sum(map(_reach, set(fires))) - _height(shift)


def shin_ex_pace_wrong_sign(fires, shift):
    """Give the leader's gain on the line, and not its loss."""
    return _height(shift) - sum(map(_reach, fires))


def shin_ex_pace_wrong_one_coordinate(fires, shift):
    """Take the second coordinate for the height."""
    return sum(map(_reach, fires)) - shift[1]


def shin_ex_pace_wrong_fastest(fires, shift):
    """Give every iteration the greatest reach of the period."""
    return len(fires) * max(map(_reach, fires)) - _height(shift)


def _renamings(code):
    count = 1
    for used in range(len(set(code) - set("01"))):
        count *= 5 - used
    return count


def shin_ex_upper_right(finished, undecided, length):
    """Add one digit at a time."""
    open_codes = 0
    for n in range(1, length + 1):
        open_codes = 7 * open_codes + sum(_renamings(c) for c in undecided if len(c) == n)
    return open_codes + sum(_renamings(c) for c in finished if len(c) == length)


def shin_ex_upper_wrong_extensions(finished, undecided, length):
    """Forget the extensions of shorter undecided codes."""
    return sum(_renamings(c) for c in [*finished, *undecided] if len(c) == length)


def shin_ex_upper_wrong_renamings(finished, undecided, length):
    """Forget the renamings."""
    shorter = [c for c in undecided if len(c) <= length]
    return sum(len(c) == length for c in finished) + sum(7 ** (length - len(c)) for c in shorter)


def shin_ex_upper_wrong_finished(finished, undecided, length):
    """Extend the finished codes too."""
    shorter = [c for c in [*finished, *undecided] if len(c) <= length]
    return sum(_renamings(c) * 7 ** (length - len(c)) for c in shorter)


def shin_ex_upper_wrong_too_long(finished, undecided, length):
    """Let an undecided code that is too long count, by a negative power of 7."""
    extended = sum(_renamings(c) * 7 ** (length - len(c)) for c in undecided)
    return extended + shin_ex_upper_right(finished, [], length)


def shin_ex_upper_wrong_one_digit(finished, undecided, length):
    """Take 7 times the number of missing digits, and not 7 to that power."""
    shorter = [c for c in undecided if len(c) <= length]
    extended = sum(_renamings(c) * max(1, 7 * (length - len(c))) for c in shorter)
    return extended + shin_ex_upper_right(finished, [], length)


def shin_ex_steps_back_right(a, b, radius):
    return sum(math.floor(c - radius) + 1 for c in (a, b) if c >= radius)


def shin_ex_steps_back_wrong_one_shift(a, b, radius):
    """Go back along one shift only."""
    return shin_ex_steps_back_right(a, 0, radius)


def shin_ex_steps_back_wrong_strict(a, b, radius):
    """Stop at a coordinate that equals the radius."""
    return sum(math.ceil(c - radius) for c in (a, b) if c > radius)


def shin_ex_steps_back_wrong_seed(a, b, radius):
    """Go all the way back to the seed."""
    return math.floor(a) + math.floor(b)


def shin_ex_steps_back_wrong_together(a, b, radius):
    """Lower both coordinates in one step."""
    return max(shin_ex_steps_back_right(c, 0, radius) for c in (a, b))


def shin_ex_steps_back_wrong_negative(a, b, radius):
    """Let a coordinate that is far below the radius count as negative steps."""
    return sum(math.floor(c - radius) + 1 for c in (a, b))
