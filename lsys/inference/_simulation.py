"""Learning from simulated words how good a match chance allows.

If the powers at different harmonics were independent, tables of χ² would say how large the deviance
may be, and how far it may rise within an interval. In a grown word they are not: one early mutation
changes all the low frequencies together. So we grow words from the fitted rule, cut them into the
same records as the data, fit each, and see. This is called a **parametric bootstrap**.

To fit hundreds of words exactly would be slow. But they lie near the fitted curve, where the
logarithm of the curve is nearly a linear function of the parameters. So we fit them with that.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lsys._core.values import Values
from lsys.analysis import Sequence, as_sequence, spectrum
from lsys.analysis._whittle import Floats, misses
from lsys.errors import InputError
from lsys.inference._data import Selection, numbers_with_strays
from lsys.inference._model import Setting
from lsys.rewrite import derive_to

#: A word may die out, or hold only one letter. It is grown afresh up to so many times.
_ATTEMPTS = 200


@dataclass(frozen=True)
class Simulator:
    """Makes sequences from a fitted model, with the records and masked places of the data."""

    setting: Setting
    values: Values
    like: Sequence
    selection: Selection

    def word(self, rng: np.random.Generator) -> Sequence:
        """Grow a word of the rule, as long as all the records together."""
        for _ in range(_ATTEMPTS):
            try:
                word = as_sequence(derive_to(self.setting.system, len(self.like), rng=rng))
            except InputError:  # it died out
                continue
            if np.count_nonzero(word._totals) > 1:
                return word
        raise InputError(
            f"the fitted rule hardly ever grows a word of {len(self.like):,} letters that are not "
            "all the same, so the fit cannot be tested; give it a longer axiom, or other bounds"
        )

    def power(self, rng: np.random.Generator) -> Floats:
        """Return the power in each bin, for one simulated sequence."""
        word = self.word(rng)
        signals = self._signals(word)
        # The floor is white noise. Each place draws one of a few kinds of it, so that a letter c with
        # the kind j of n gets the code n·c + j.
        noises = self._noises(len(signals))
        letter_count, kind_count = signals.shape[1], noises.shape[1]
        masked = kind_count * letter_count
        codes = kind_count * word.codes.astype(np.min_scalar_type(masked))
        codes += rng.integers(kind_count, size=codes.size, dtype=codes.dtype)
        codes[self.like.codes == len(self.like.alphabet)] = masked
        noisy = replace(self.like, alphabet=tuple(map(str, range(masked))), codes=codes)

        total = np.zeros(self.selection.length // 2)
        for numbers, noise in zip(math.sqrt(self.setting.amplitude) * signals, noises, strict=True):
            of_code = np.add.outer(numbers, noise).ravel()
            if np.ptp(of_code[noisy._totals > 0]) > 0:
                values = dict(zip(noisy.alphabet, of_code, strict=True))
                total += spectrum(noisy, values=values).power
        return self.selection.mean_in_bins(total[self.selection.harmonics - 1])

    def _noises(self, signal_count: int) -> Floats:
        """Return a row for each signal, with the number that each kind of noise adds to it.

        Where each letter has a signal, the noise is a random letter, as it is in a noisy sequence.
        The same noise in every signal would make the sum of their powers scatter too little.
        """
        if not self.setting.floor:
            return np.zeros((signal_count, 1))
        noises = np.eye(signal_count) if signal_count > 1 else np.array([[-1.0, 1.0]])
        return noises * math.sqrt(self.setting.floor / noises.var(axis=1).sum())

    def _signals(self, word: Sequence) -> Floats:
        """Return a row for each signal, with the number that it gives to each letter."""
        if self.values is None:
            return np.eye(len(word.alphabet))[word._totals > 0]
        return np.array([[*numbers_with_strays(self.values, word.alphabet).values()]])


class Refit(NamedTuple):
    """What the fit of one simulated sequence leaves."""

    deviance: float
    #: For each number, how far the deviance rises if it is held at its true value.
    rises: Floats


@dataclass(frozen=True)
class Trial:
    """One run of the bootstrap. It is an object so that it can be sent to another process.

    `slopes` has a column for each number that gets an interval. `youth` is the slope of the word's
    youth, if the model allows for that.
    """

    simulator: Simulator
    curve: Floats
    slopes: Floats
    samples: Floats
    youth: Floats | None

    def __call__(self, rng: np.random.Generator) -> Refit:
        power = self.simulator.power(rng)
        least = self._least_deviance(power, self.slopes)
        held = [np.delete(self.slopes, axis, axis=1) for axis in range(self.slopes.shape[1])]
        return Refit(least, np.array([self._least_deviance(power, rest) - least for rest in held]))

    def _least_deviance(self, power: Floats, slopes: Floats) -> float:
        """Fit the curve times exp(slopes · steps), by choosing the steps."""
        from scipy.linalg import orth
        from scipy.optimize import least_squares

        def misses_after(steps: Floats) -> Floats:
            change = np.exp(np.clip(directions @ steps[: directions.shape[1]], -50, 50))
            if self.youth is not None:  # it varies too much between words to go in the exponent
                change *= np.maximum(1 + steps[-1] * self.youth, 1e-3)
            return misses(power, self.samples, self.curve * change)

        # Two parameters may do the same, or one nothing. Only the independent directions count.
        sizes = np.linalg.norm(slopes, axis=0)
        directions = slopes[:, sizes > 0] / sizes[sizes > 0]
        if directions.size:
            directions = orth(directions, rcond=1e-6)
        steps = np.zeros(directions.shape[1] + (self.youth is not None))
        if steps.size:
            steps = least_squares(misses_after, steps, method="lm").x
        return float(np.sum(misses_after(steps) ** 2))


def level_of(sequence: Sequence, values: Values, letter: str) -> float:
    """Return the mean number of a sequence's letters; or if they have none, the share of `letter`."""
    numbers = {letter: 1} if values is None else {str(key): value for key, value in values.items()}
    counts = sequence.counts()
    return sum(count * numbers.get(key, 0) for key, count in counts.items()) / sum(counts.values())
