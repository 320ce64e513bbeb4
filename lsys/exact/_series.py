"""The covariances of a word at all distances, packed into one function.

That *generating function* is G(z) = Γ(1) z + Γ(2) z² + …, where Γ(d) is the sum of the products of
the letters that lie d apart, per letter of the word. So G is the mean ``pairs`` of `_moments`, over
the mean length. First each letter's number has the mean subtracted.

For the word of one generation, we take so many steps. For the *endless* word, we take steps until
G stops changing. We then start not from the axiom, which a long word has forgotten, but from a letter
that is drawn with the shares that the letters have in the end. Those shares then hold in every
generation, and the mean length is just k^t. Step t adds the pairs whose ancestors t generations back
were siblings. These terms shrink geometrically, and a few dozen are usually enough.

For the Thue–Morse rule, 0 → 01 and 1 → 10, with the numbers ±1, the sum comes to
G(z) = −z/3 − z²/3 + z³/3 − ….
"""

import contextlib
import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks
from lsys._core.values import Values, signals
from lsys.errors import InputError, NoTheoryError
from lsys.exact import _moments
from lsys.exact._branching import Branching, Table
from lsys.exact._moments import Complex, Moments
from lsys.exact._stationary import long_word, single_table
from lsys.grammar import System
from lsys.grammar.interface import Form

Floats = NDArray[np.float64]
#: The share of a word that each form makes up. Those that cannot occur in it are left out.
Shares = dict[Form, float]

_MOST_TERMS = 20_000
#: Stop when the bound on a term falls below this, times the variance.
_NEGLIGIBLE = 1e-17
#: Sums over a longer word could overflow a float.
_LONGEST = 1e150
#: Points are taken in blocks, whose arrays have about this many numbers and so stay in the cache.
_NUMBERS_IN_A_BLOCK = 2**12


class Series(ABC):
    """The function G, for a word and the numbers that its letters stand for.

    With several signals, as when each letter has its own, their covariances are summed.

    Attributes
    ----------
    numbers
        Each form's number in each signal, less the mean.
    variance
        The covariance at distance 0, which G leaves out.
    length
        The mean length of the word, which may be infinite.
    """

    numbers: dict[Form, Floats]
    variance: float
    length: float

    def __call__(self, log_z: Complex) -> Complex:
        """Return G at points that lie in the unit disc, and are given by their logarithms."""
        signal_count = next(iter(self.numbers.values())).size
        return _in_blocks(self._at, log_z, signal_count)

    def power(self, frequencies: Floats, resolution: Floats | float) -> Floats:
        """Return the spectrum, smoothed over a `resolution` to either side of each frequency."""
        # To smooth the spectrum is to damp the far lags, by taking z just inside the unit circle.
        log_z = 2 * np.pi * (1j * frequencies - resolution)
        return np.maximum(self.variance + 2 * self(log_z).real, 0)  # rounding may dip below 0

    def letters(self, log_z: Complex) -> dict[Form, Moments]:
        """Return the moments of each form before any step."""
        return {form: _moments.of_letter(own, log_z) for form, own in self.numbers.items()}

    @abstractmethod
    def _at(self, log_z: Complex) -> Complex:
        """Return G at one block of points."""


def _in_blocks(
    function: Callable[[Complex], Complex], log_z: Complex, signal_count: int
) -> Complex:
    """Apply a function to one block of points after another."""
    blocks = np.array_split(log_z, log_z.size * signal_count // _NUMBERS_IN_A_BLOCK + 1)
    return np.concatenate([function(block) for block in blocks if block.size])


def series_of(system: System, values: Values, steps: int | None, what: str) -> Series:
    """Return the series of the word after so many `steps`, or of the endless word for None."""
    branching = Branching(system, what)
    if steps is None:
        return EndlessSeries(branching, values, what)
    steps = checks.integer("steps", steps)
    checks.within_limit("generations", steps, what, "take fewer steps")
    return FiniteSeries(branching, values, steps, what)


class EndlessSeries(Series):
    """The series of the word that ever more steps approach.

    Attributes
    ----------
    table
        The rules of the forms that make up this word.
    shares
        The share of each.
    rate
        The factor k by which the word grows in a step.
    """

    length = np.inf

    def __init__(self, branching: Branching, values: Values, what: str) -> None:
        steady = long_word(branching, what)
        whole_table = single_table(branching, what)
        self.table = {form: whole_table[form] for form in steady.forms}
        self.shares = dict(zip(steady.forms, steady.shares().tolist(), strict=True))
        self.rate = abs(steady.eigenvalues[0])
        self.numbers = _centered(steady.forms, values, self.shares, occurring=set(self.shares))
        self.variance = _mean_square(self.numbers, self.shares)

    def _at(self, log_z: Complex) -> Complex:
        of_each = self.letters(log_z)
        length = 1.0
        for _ in range(_MOST_TERMS):
            # All the pairs that a further step adds come from products of a tail and a head.
            largest_tail = max(np.abs(moments.tail).max() for moments in of_each.values())
            largest_head = max(np.abs(moments.head).max() for moments in of_each.values())
            if largest_tail * largest_head < _NEGLIGIBLE * self.variance * length:
                return self._mean_pairs(of_each) / length
            if length > _LONGEST:
                raise InputError("a frequency is too low to compute with; keep above 1e-100")
            of_each = _moments.one_step_more(self.table, of_each)
            length *= self.rate
        raise NoTheoryError(
            f"the word grows so slowly, by a factor of {self.rate:.6g} in a step, that "
            f"{_MOST_TERMS:,} steps do not reach the limit; give steps, for one generation"
        )

    def power_after(self, steps: int, frequencies: Floats) -> Floats:
        """Return the spectrum of a finite word: that which so many steps make of a random letter."""
        of_each = self.letters(2j * np.pi * frequencies)
        return self.variance + 2 * self._pairs_after(steps, of_each).real / self.rate**steps

    def mean_square_length(self, steps: int) -> float:
        """Return the mean of L² for the same word. It has L(L − 1)/2 pairs, which z = 1 counts."""
        one = _moments.of_letter(np.ones(1), np.zeros(1, dtype=complex))
        (pairs,) = self._pairs_after(steps, dict.fromkeys(self.numbers, one)).real
        return 2 * pairs + self.rate**steps

    def _pairs_after(self, steps: int, of_each: dict[Form, Moments]) -> Complex:
        for _ in range(steps):
            of_each = _moments.one_step_more(self.table, of_each)
        return self._mean_pairs(of_each)

    def _mean_pairs(self, of_each: dict[Form, Moments]) -> Complex:
        """Average the ``pairs`` over the letter from which the word starts."""
        return np.sum([share * of_each[form].pairs for form, share in self.shares.items()], axis=0)


class FiniteSeries(Series):
    """The series of the word that so many steps make of the axiom.

    The mean that is subtracted is that of the endless word, so that the one series tends to the
    other. If there is no endless word, it is the mean over all the words of this generation.
    """

    def __init__(self, branching: Branching, values: Values, steps: int, what: str) -> None:
        self._axiom = branching.axiom
        self._tables = _table_of_each_step(branching, steps, what)
        counts = _mean_counts(self._axiom, self._tables)
        self.length = sum(counts.values())
        if not self.length:
            raise InputError(f"the word is empty after {steps:,} steps")
        shares = center = {form: count / self.length for form, count in counts.items()}
        with contextlib.suppress(NoTheoryError):
            steady = long_word(branching, what)
            center = dict(zip(steady.forms, steady.shares().tolist(), strict=True))
        self.numbers = _centered(branching.forms, values, center, occurring={*shares, *center})
        self.variance = _mean_square(self.numbers, shares)

    def _at(self, log_z: Complex) -> Complex:
        return self._pairs_per_letter(self.letters(log_z))

    def pair_counts(self, log_z: Complex) -> Complex:
        """Return G as if every letter's number were 1. Its coefficients then count the pairs."""
        return _in_blocks(self._pair_counts_at, log_z, signal_count=1)

    def _pair_counts_at(self, log_z: Complex) -> Complex:
        one = _moments.of_letter(np.ones(1), log_z)
        return self._pairs_per_letter(dict.fromkeys(self.numbers, one))

    def _pairs_per_letter(self, of_each: dict[Form, Moments]) -> Complex:
        for table in reversed(self._tables):
            of_each = _moments.one_step_more(table, of_each)
        return _moments.of_word(self._axiom, of_each).pairs / self.length


def _table_of_each_step(branching: Branching, steps: int, what: str) -> list[Table]:
    if branching.rules.schedule is None:
        return [single_table(branching, what)] * steps
    numbers = itertools.islice(itertools.cycle(branching.rules.schedule), steps)
    return [branching.tables[number] for number in numbers]


def _mean_counts(axiom: tuple[Form, ...], tables: list[Table]) -> dict[Form, float]:
    """Return the mean number of each form that can occur after a step with each table."""
    counts = {form: float(axiom.count(form)) for form in set(axiom)}
    for step, table in enumerate(tables):
        parents, counts = counts, {}
        for parent, count in parents.items():
            for children, chance in table[parent]:
                for child in children:
                    counts[child] = counts.get(child, 0) + count * float(chance)
        if sum(counts.values()) > _LONGEST:
            raise InputError(
                f"after more than {step:,} steps the word is too long to compute with; leave out "
                "steps, for the endless word"
            )
    return counts


def _centered(
    forms: list[Form], values: Values, center: Shares, occurring: set[Form]
) -> dict[Form, Floats]:
    """Give each form the numbers of its symbol, less their mean under the shares in `center`."""
    symbols = sorted({form.symbol for form in forms})
    occurring_symbols = {form.symbol for form in occurring}
    rows = signals(symbols, values, [symbol in occurring_symbols for symbol in symbols])
    of_symbol = dict(zip(symbols, rows.T, strict=True))
    mean = sum(share * of_symbol[form.symbol] for form, share in center.items())
    return {form: of_symbol[form.symbol] - mean for form in forms}


def _mean_square(numbers: dict[Form, Floats], shares: Shares) -> float:
    return float(sum(share * np.sum(numbers[form] ** 2) for form, share in shares.items()))
