"""Finding the points of least deviance, and how far each number can move from there.

The deviance is a sum of squares, so SciPy's ``least_squares`` goes downhill on it. There may be
several valleys: Li's rule has the same spectrum if p and q change places. So we first look over the
whole range, and go downhill from several places that lie far apart.

An interval comes from the **profile**. Hold one number away from its best value, let all the others
adjust, and see how far the deviance has risen. The interval ends where the rise passes a threshold.
"""

from typing import NamedTuple

import numpy as np

from lsys.analysis._whittle import Floats
from lsys.inference._model import Model

_MOST_TRIALS = 200
#: Two trials are far apart if they differ by this share of the way along some axis.
_FAR_APART = 0.2
#: A rise of the deviance that is smaller than this is no rise.
_LEVEL = 0.02


class Valley(NamedTuple):
    """A point from which the deviance rises all round."""

    point: Floats
    deviance: float


class End(NamedTuple):
    """One end of an interval. If the range ends first, `rise` is the deviance's rise at that bound."""

    value: float
    rise: float | None = None

    @property
    def is_bound(self) -> bool:
        return self.rise is not None

    @property
    def is_best(self) -> bool:
        """Whether it is a bound, and fits as well as any value."""
        return self.rise is not None and self.rise < _LEVEL


def valleys(model: Model) -> list[Valley]:
    """Return the valleys that were found, the deepest first."""
    from scipy.stats import qmc

    count = len(model.free)
    spots = qmc.Halton(count, scramble=False).random(min(24 * count**2, _MOST_TRIALS) + 1)[1:]
    # The cosine crowds the trials toward the ends of a range, where rare mutations lie.
    shares = (1 - np.cos(np.pi * spots)) / 2
    low, high = model.low[:count], model.high[:count]
    trials = [model.completed(parameters) for parameters in low + shares * (high - low)]

    chosen: list[int] = []
    for index in np.argsort([model.deviance(trial) for trial in trials]):
        is_new = all(np.abs(spots[index] - spots[other]).max() > _FAR_APART for other in chosen)
        if is_new and len(chosen) < 2 * count and model.curve(trials[index]).all():
            chosen.append(int(index))
    starts = [model.completed(model.start), *(trials[index] for index in chosen)]
    return valleys_below(model, starts)


def valleys_below(model: Model, starts: list[Floats]) -> list[Valley]:
    """Go downhill from each start, and return the different valleys, the deepest first."""
    found: list[Valley] = []
    for valley in sorted((downhill(model, start) for start in starts), key=lambda v: v.deviance):
        if not any(_is_same_valley(model, valley, other) for other in found):
            found.append(valley)
    return found


def _is_same_valley(model: Model, one: Valley, other: Valley) -> bool:
    """Tell whether no ridge lies between two points."""
    between = model.deviance((one.point + other.point) / 2)
    return between < max(one.deviance, other.deviance) + _LEVEL


def downhill(model: Model, start: Floats, held: int | None = None) -> Valley:
    """Go to the bottom of the valley that holds `start`. The number at the index `held` stays."""
    from scipy.optimize import least_squares

    moving = np.arange(start.size) != held
    if not moving.any() or not model.curve(start).all():
        return Valley(start, model.deviance(start))
    sizes = model.sizes(start)[moving]

    def point_of(scaled: Floats) -> Floats:
        point = start.copy()
        point[moving] = scaled * sizes
        return np.clip(point, model.low, model.high)

    found = least_squares(
        lambda scaled: model.misses(point_of(scaled)),
        start[moving] / sizes,
        bounds=(model.low[moving] / sizes, model.high[moving] / sizes),
        x_scale="jac",
        ftol=1e-6,
        xtol=1e-6,
        max_nfev=60,
    )
    # The search only creeps up to a bound. Put it there, so that a floor of 0 is not given as 1e-11.
    inside = point_of(found.x)
    on_bound = np.where(inside - model.low < 1e-6 * model.sizes(inside), model.low, inside)
    on_bound[~moving] = inside[~moving]
    point = on_bound if model.deviance(on_bound) < model.deviance(inside) + _LEVEL else inside
    return Valley(point, model.deviance(point))


def interval_end(model: Model, valley: Valley, axis: int, direction: int, limit: float) -> End:
    """Move one number in a direction, +1 or −1, until the profile's deviance passes `limit`."""
    from scipy.optimize import brentq

    best = float(valley.point[axis])
    bound = float(model.low[axis] if direction < 0 else model.high[axis])
    visited = {best: valley}

    def excess(value: float) -> float:
        """Return how far the profile is above the limit, on a scale on which it is nearly straight."""
        if value not in visited:
            nearest = min(visited, key=lambda known: abs(known - value))
            visited[value] = _profile(model, visited[nearest].point, axis, value)
        rise = max(0, visited[value].deviance - valley.deviance)
        return min(float(np.sqrt(rise / (limit - valley.deviance))), 10) - 1

    inside, stride = best, 0.05 * float(model.sizes(valley.point)[axis])
    while True:
        outside = float(np.clip(inside + direction * stride, model.low[axis], model.high[axis]))
        if excess(outside) > 0:
            return End(brentq(excess, inside, outside, xtol=1e-3 * abs(outside - inside)))
        if outside == bound:
            return End(bound, rise=visited[bound].deviance - valley.deviance)
        # Aim a little past where the limit seems to be. A longer stride could clear a whole ridge.
        share_of_the_way = max(excess(outside) + 1, 1e-9)
        still_to_go = abs(outside - best) * (1.2 / share_of_the_way - 1)
        inside, stride = outside, min(2 * stride, still_to_go)


def _profile(model: Model, near: Floats, axis: int, value: float) -> Valley:
    """Hold one number at `value`, and fit the others, starting from a point nearby."""
    start = near.copy()
    start[axis] = value
    if axis < len(model.free):  # the amplitude may have to change a great deal with it
        start = min(start, model.completed(start[: len(model.free)]), key=model.deviance)
    return downhill(model, start, held=axis)
