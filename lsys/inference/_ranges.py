"""Which values the free parameters can take.

A parameter may stand in any formula, so its range is found by trial. Values are *allowed* if they
make every probability lie between 0 and 1, and leave the rule an endless word that grows fast enough
to be simulated.
"""

import itertools
from collections.abc import Mapping

import numpy as np

from lsys._core import checks
from lsys.analysis._whittle import Floats
from lsys.errors import InputError, NoTheoryError
from lsys.exact._branching import Branching
from lsys.exact._stationary import SteadyState, long_word
from lsys.grammar import System

Bounds = Mapping[str, tuple[float, float]]

#: A word that grows more slowly takes too many steps, both in the theory and in a simulation.
SLOWEST_GROWTH = 1.05
#: If the rule's own values are not allowed, or it has none, these are tried.
_GUESSES = (0.1, 0.01, 0.5, 0.9, 1, 2, 10)
#: A parameter that nothing bounds is sought up to so many times its starting value, or 1, away.
_FARTHEST = 1000
_HALVINGS = 16


def with_values(system: System, names: list[str], point: Floats) -> System:
    """Return the system with the parameters of these names set to the numbers in `point`."""
    return system.with_parameters(**dict(zip(names, point.tolist(), strict=True)))


def endless_word(system: System) -> SteadyState:
    """Return the steady state of a rule that can be fitted, or refuse with the reason."""
    try:
        steady = long_word(Branching(system, "an exact spectrum"), "an exact spectrum")
    except NoTheoryError as error:
        reason, _, _ = str(error).partition("; ")  # what follows is a remedy for other questions
        raise NoTheoryError(f"this rule cannot be fitted, for {reason}") from None
    rate = abs(steady.eigenvalues[0])
    if rate < SLOWEST_GROWTH:
        raise NoTheoryError(
            f"a fit needs a word that grows by a factor of {SLOWEST_GROWTH} in a step, and this one "
            f"grows by {rate:.4g}"
        )
    return steady


class Ranges:
    """A point that is allowed, and a box round it that holds the others.

    Parameters can bound each other, as in 1 − s − 2v ≥ 0. So not all of the box need be allowed.

    Attributes
    ----------
    start, low, high
        Each has a number for each free parameter.
    """

    def __init__(self, system: System, names: list[str], bounds: Bounds | None) -> None:
        self._system, self._names = system, names
        self._given = _checked_bounds(bounds, names)
        self.start = self._first_allowed()
        self.low = np.array([self._end(self.start, axis, -1) for axis in range(len(names))])
        # A parameter can often go further if the others give way.
        modest = self.low + 0.01 * (self.start - self.low)
        origins = [self.start, modest] if self.allows(modest) else [self.start]
        ends = [[self._end(origin, axis, +1) for axis in range(len(names))] for origin in origins]
        self.high = np.max(ends, axis=0)
        for name, low, high in zip(names, self.low, self.high, strict=True):
            if low == high:
                raise InputError(
                    f"{name} cannot change alone, for the probabilities would no longer add up to 1; "
                    f"write the last of them as 1 minus the others"
                )

    def allows(self, point: Floats) -> bool:
        if np.any(point < self._given[:, 0]) or np.any(point > self._given[:, 1]):
            return False
        try:
            endless_word(with_values(self._system, self._names, point))
        except InputError:
            return False
        return True

    def _first_allowed(self) -> Floats:
        own = [self._system.parameters[name] for name in self._names]
        first = np.array([_GUESSES[0] if value is None else float(value) for value in own])
        points = [first, *(np.full(first.size, guess) for guess in _GUESSES)]
        points = [np.clip(point, *self._given.T) for point in points]
        if np.isfinite(self._given).all():
            points.append(self._given.mean(axis=1))
        for point in points:
            if self.allows(point):
                return point
        endless_word(with_values(self._system, self._names, points[0]))  # raises, with the reason
        raise InputError("no values of the free parameters were found that the bounds allow")

    def _end(self, origin: Floats, axis: int, direction: int) -> float:
        """Go along one axis in ever longer strides until it is not allowed, and then close in."""

        def allowed_at(value: float) -> bool:
            point = origin.copy()
            point[axis] = value
            return self.allows(point)

        inside = float(origin[axis])
        given = float(self._given[axis, 0 if direction < 0 else 1])
        if np.isfinite(given) and allowed_at(given):
            return given
        farthest = _FARTHEST * max(1, abs(self.start[axis]))
        for doubling in itertools.count():
            stride = 2**doubling * (abs(self.start[axis]) or 0.01)
            outside = float(origin[axis] + direction * stride)
            if not allowed_at(outside):
                break
            inside = outside
            if direction * (inside - self.start[axis]) >= farthest:
                return inside
        for _ in range(_HALVINGS):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if allowed_at(middle) else (inside, middle)
        return inside


def _checked_bounds(bounds: Bounds | None, names: list[str]) -> Floats:
    """Return a row (low, high) for each name, which is infinite where no bound was given."""
    rows = np.tile([-np.inf, np.inf], (len(names), 1))
    if not isinstance(bounds, Mapping | None):
        raise InputError(f"bounds must be like {{'p': (0, 0.2)}}, not {checks.shown(bounds)}")
    for name, pair in (bounds or {}).items():
        if name not in names:
            raise InputError(f"bounds names {name}, which is not free")
        ends = checks.vector(f"the bounds of {name}", pair)
        if ends.size != 2 or ends[0] >= ends[1]:
            raise InputError(f"the bounds of {name} must be a pair (low, high), not {pair!r}")
        rows[names.index(name)] = ends
    return rows
