"""The model's spectrum on the bins of the data, as a function of what is fitted.

The model is ``amplitude × (the rule's spectrum) + floor``. A *point* is an array of all that is
fitted: first the rule's free parameters, then the amplitude and the floor, if they were asked for.
Last may come the word's *youth*, which `_youth` explains.
"""

import copy
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from lsys._core import parallel
from lsys._core.values import Values
from lsys.analysis._whittle import Floats, best_mixtures, deviance, misses
from lsys.errors import InputError
from lsys.exact import spectrum
from lsys.exact._stretch import has_peaks, stretch_power
from lsys.grammar import System
from lsys.inference._data import Data, numbers_with_strays
from lsys.inference._ranges import Ranges, endless_word, with_values

#: The amplitude is sought up to so many times that which would match the data's highest power.
_LOUDEST = 1000
#: Youth may multiply the power of a bin by so much, or divide it.
_MOST_YOUTH = 100
#: The excess of youth is measured in a word that is so many times as long as the data.
_OVERGROWN = 10**6


class Setting(NamedTuple):
    """What a point stands for."""

    system: System
    amplitude: float
    floor: float


class Model:
    """A rule with free parameters, beside the data that it is to match.

    Attributes
    ----------
    names, low, high
        The name and the range of each number in a point.
    free
        The first of those names, which are the rule's parameters.
    youth
        The share by which the rule's power changes in each bin, for each unit of a point's last
        number. It is None if there is no such number.
    """

    def __init__(
        self,
        system: System,
        free: list[str],
        ranges: Ranges,
        values: Values,
        data: Data,
        extras: list[str],
    ) -> None:
        self._system, self._values, self._data = system, values, data
        self.free, self.names = free, [*free, *extras]
        self._extras = extras
        self.start = ranges.start
        self.youth: Floats | None = None
        self._has_peaks = has_peaks(with_values(system, free, ranges.start), values)
        self._known: dict[bytes, Floats | None] = {}
        self._advance: Callable[[int], Any] = lambda _: None

        highest = data.bins.power.max()
        typical = np.median(self._rule_spectrum(with_values(system, free, ranges.start)))
        limits = {"amplitude": _LOUDEST * highest / typical, "floor": 10 * highest}
        self.low = np.array([*ranges.low, *(0 for _ in extras)])
        self.high = np.array([*ranges.high, *(limits[name] for name in extras)])

    def with_youth(self, youth: Floats) -> "Model":
        """Return a copy whose points end with the word's youth. It shares the spectra known so far."""
        count = len(self.free) + len(self._extras)
        other = copy.copy(self)
        other.youth, other.names = youth, [*self.names[:count], "youth"]
        other.low = np.append(self.low[:count], -_MOST_YOUTH)
        other.high = np.append(self.high[:count], _MOST_YOUTH)
        return other

    def excess_of_youth(self, point: Floats, length: int) -> Floats:
        """Return the share by which a word of this length has more power than the endless one."""
        bins, endless = self._data.bins, self._shape(point[: len(self.free)])
        # Peaks grow sharper with every step, which would swamp what the axiom has left.
        if endless is None or self._has_peaks:
            return np.zeros_like(bins.power)
        system = self.setting(point).system
        # In a step, the word grows by the factor k, and a surplus of some letters by mu.
        k, mu, *_ = np.abs(endless_word(system).eigenvalues)
        if mu <= 1:  # then the axiom leaves a surplus of a few letters at most
            return np.zeros_like(bins.power)

        # The ends of a word also change its spectrum. So take a far longer one, and then undo the
        # fading of its surplus over the extra steps.
        steps = math.ceil(math.log(_OVERGROWN * length, k))
        extra_steps = steps - math.log(length, k)
        values = self._values and numbers_with_strays(self._values, system.alphabet)
        older = spectrum(system, bins.node.ravel(), values=values, steps=steps)
        excess = bins.mean_of(older.reshape(bins.node.shape)) / endless - 1
        return excess * (k / mu) ** extra_steps

    def cost_of(self, excess: Floats) -> float:
        """Return about how much it adds to the deviance, if each bin is off by such a share."""
        return float(np.sum(self._data.bins.samples * excess**2))

    @contextmanager
    def showing_progress(self, show: bool | None) -> Iterator[None]:
        """Count the spectra as they are worked out. A search cannot know how many it will need."""
        silent = self._advance
        with parallel.bar(None, " spectra", show) as self._advance:
            yield
        self._advance = silent

    def setting(self, point: Floats) -> Setting:
        system = with_values(self._system, self.free, point[: len(self.free)])
        return Setting(system, *self._heights(point))

    def _heights(self, point: Floats) -> tuple[float, float]:
        """Return the amplitude and the floor."""
        count = len(self.free)
        extras = dict(zip(self.names[count:], point[count:].tolist(), strict=True))
        return extras.get("amplitude", 1.0), extras.get("floor", 0.0)

    def curve(self, point: Floats) -> Floats:
        """Return the model's mean power in each bin. It is 0 where the parameters are not allowed."""
        shape = self._shape(point[: len(self.free)])
        if shape is None:
            return np.zeros_like(self._data.bins.power)
        if self.youth is not None:
            shape = shape * np.maximum(1 + point[-1] * self.youth, 1 / _MOST_YOUTH)
        amplitude, floor = self._heights(point)
        return amplitude * shape + floor

    def misses(self, point: Floats) -> Floats:
        """Return by how many standard errors the data lie above the model, in each bin."""
        return misses(self._data.bins.power, self._data.bins.samples, self.curve(point))

    def deviance(self, point: Floats) -> float:
        return float(deviance(self._data.bins.power, self._data.bins.samples, self.curve(point)))

    def completed(self, parameters: Floats) -> Floats:
        """Make a point of the rule's parameters, by adding a good amplitude and floor, and no youth."""
        youth = [] if self.youth is None else [0]
        return np.clip([*parameters, *self._good_heights(parameters), *youth], self.low, self.high)

    def _good_heights(self, parameters: Floats) -> Floats:
        extras, shape = self._extras, self._shape(parameters)
        if not extras or shape is None:
            return np.zeros(len(extras))
        bins = self._data.bins
        parts = {"amplitude": shape, "floor": np.ones_like(shape)}
        if "amplitude" not in extras:
            return np.array([max(0, np.median(bins.power - shape))])
        (heights,), _ = best_mixtures(
            bins.power, bins.samples, np.array([[parts[e] for e in extras]])
        )
        return heights

    def sizes(self, point: Floats) -> Floats:
        """Return the scale of each number in a point. A step is small if it is small beside that."""
        count = len(self.free)
        curve, (amplitude, _) = self.curve(point), self._heights(point)
        shape = self._shape(point[:count])
        level = float(np.median(self._data.bins.power))
        floors = {"floor": max(curve.min(), 1e-3 * level), "youth": 1.0}
        floors["amplitude"] = amplitude if shape is None else 1e-3 * level / np.median(shape)
        least = [*(1e-3 * np.minimum(1, self.high - self.low)[:count])]
        least += [floors[name] for name in self.names[count:]]
        return np.maximum(np.abs(point), least)

    def slopes(self, point: Floats) -> Floats:
        """Return how the logarithm of the curve changes with each number: [bin, number]."""
        curve, columns = self.curve(point), []
        for axis, size in enumerate(self.sizes(point)):
            moved = point.copy()
            moved[axis] += 1e-4 * size
            if moved[axis] > self.high[axis] or not self.curve(moved).all():
                moved[axis] = point[axis] - 1e-4 * size
            change = np.maximum(self.curve(moved), 1e-300) / curve
            columns.append(np.log(change) / (moved[axis] - point[axis]))
        return np.transpose(columns)

    def _shape(self, parameters: Floats) -> Floats | None:
        """Return the rule's own spectrum, or None if these parameters are not allowed."""
        key = parameters.tobytes()
        if key not in self._known:
            try:
                system = with_values(self._system, self.free, parameters)
                endless_word(system)
                self._known[key] = self._rule_spectrum(system)
            except InputError:
                self._known[key] = None
            self._advance(1)
        return self._known[key]

    def _rule_spectrum(self, system: System) -> Floats:
        bins, selection = self._data.bins, self._data.selection
        if self._has_peaks:  # which the nodes of a bin would hit or miss
            frequencies = selection.harmonics / selection.length
            power = stretch_power(system, self._values, selection.length, frequencies)
            return selection.mean_in_bins(power)
        power = spectrum(system, bins.node.ravel(), values=self._values)
        return bins.mean_of(power.reshape(bins.node.shape))
