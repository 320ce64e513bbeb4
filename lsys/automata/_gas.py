"""A reactive lattice gas of two species on a square torus."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import bits, checks, grids
from lsys._core.jit import batches
from lsys.automata import _gas_kernels as kernels
from lsys.automata._gas_kernels import CHANNELS
from lsys.automata._gas_tables import kernel_tables
from lsys.automata._reactions import POPULATIONS, Counts, predator_prey_table
from lsys.errors import InputError

#: The bits of a site that belong to each species.
_PREY_BITS = 0b0000_1111
_PREDATOR_BITS = 0b1111_0000


@dataclass(frozen=True, eq=False)
class GasRun:
    """A run of a lattice gas, as `LatticeGas.run` returns it.

    Attributes
    ----------
    times
        The time after each step, from 0: the step numbers, times h.
    densities
        A row for each of those times, with the mean numbers of prey and of predators at a site.
    states
        The lattice at step 0, at every `keep`-th step, and at the last, along a first axis.

    Examples
    --------
    >>> import lsys
    >>> gas = lsys.automata.LatticeGas.predator_prey(0.03, saturation=2)
    >>> run = gas.run(gas.populate((8, 8), (1, 1), rng=0), 4, rng=1, keep=2)
    >>> run.times
    array([0.  , 0.03, 0.06, 0.09, 0.12])
    >>> run.densities.shape, run.states.shape
    ((5, 2), (3, 8, 8))
    """

    times: NDArray[np.float64]
    densities: NDArray[np.float64]
    states: NDArray[np.uint8]


class LatticeGas:
    """Prey and predators that move, react and turn, on a grid whose opposite edges are joined.

    Each species has four *channels* at a site, leading north, east, south and west, and a channel
    holds at most one particle. A site is a byte: bits 0 to 3 are the prey's channels in that order,
    and bits 4 to 7 the predators'. A step has three parts:

    1. Every particle moves one site along its channel.
    2. Each site draws a reaction, which sees only its two counts and gives two new ones.
    3. Each species is dealt at random among its channels.

    Parameters
    ----------
    table
        For a pair of counts (prey, predators), a mapping from each new pair to its probability.
        Pairs left out do not react. Probabilities are met to within 2⁻³².
    h
        The time that a step stands for.
    transport
        Whether the particles move. If not, each site evolves alone.

    Raises
    ------
    InputError
        If a count is not from 0 to 4, or the probabilities of a pair do not sum to 1.

    References
    ----------
    Alfonseca, M., Ortega, A. and Suárez, A. (1999). Cellular automata and probabilistic L systems:
    an example in ecology. Manuscript, Universidad Autónoma de Madrid.

    Examples
    --------
    A predator that is alone with one prey eats it. Here that happens at one of two sites:

    >>> import lsys
    >>> gas = lsys.automata.LatticeGas({(1, 1): {(0, 1): 1}}, transport=False)
    >>> gas.run([[0b0001_0001, 0b0000_0001]], 1, rng=0).densities
    array([[1. , 0.5],
           [0.5, 0.5]])
    """

    def __init__(
        self, table: Mapping[Counts, Mapping[Counts, Any]], h: float = 1, *, transport: bool = True
    ) -> None:
        self._h = checks.real("h", h, 1e-100)
        self._transport = bool(transport)
        self._table = _completed(table)

    @classmethod
    def predator_prey(
        cls,
        h: float,
        saturation: float,
        rates: Sequence[float] = (1, 1, 1, 1),
        *,
        transport: bool = True,
    ) -> "LatticeGas":
        """Make the gas whose densities roughly follow the Lotka-Volterra equations.

        The probability of a birth or a death is `h` times its rate in `predator_prey_rates`. A
        negative rate is set to 0.

        Parameters
        ----------
        h
            The time that a step stands for.
        saturation
            The density of prey at which they stop growing, even without predators. It is above 0
            and at most 4.
        rates
            K₁ to K₄: the birth of prey, their being eaten, the death of predators, and their birth.
        transport
            Whether the particles move.

        Returns
        -------
        LatticeGas
            The gas with those reactions.

        Raises
        ------
        InputError
            If `h` makes a probability exceed 1. The message gives the largest `h` allowed.

        References
        ----------
        Alfonseca, M., Ortega, A. and Suárez, A. (1999). Cellular automata and probabilistic
        L systems: an example in ecology. Manuscript, Universidad Autónoma de Madrid. Eq. 1.

        Examples
        --------
        A lone prey gives birth once in a hundred steps:

        >>> import lsys
        >>> gas = lsys.automata.LatticeGas.predator_prey(0.01, saturation=2)
        >>> gas.table[1, 0]
        {(1, 0): Fraction(99, 100), (2, 0): Fraction(1, 100)}
        """
        table = predator_prey_table(h, saturation, rates)
        return cls(table, float(grids.fraction(h)), transport=transport)

    @property
    def table(self) -> dict[Counts, dict[Counts, Fraction]]:
        """For each of the 25 pairs (prey, predators), the probability of each new pair."""
        return {old: dict(row) for old, row in self._table.items()}

    @property
    def h(self) -> float:
        """The time that a step stands for."""
        return self._h

    @property
    def transport(self) -> bool:
        """Whether the particles move."""
        return self._transport

    def __repr__(self) -> str:
        remark = "" if self._transport else ", without transport"
        return f"<LatticeGas with h = {self._h:g}{remark}>"

    def __getstate__(self) -> dict[str, Any]:
        # The kernel's tables are left out of a pickle, so that their layout is free to change.
        return {name: value for name, value in vars(self).items() if name != "_kernel_tables"}

    @cached_property
    def _kernel_tables(self) -> kernels.Tables:
        return kernel_tables(self._table)

    @staticmethod
    def populate(
        shape: tuple[int, int], densities: Sequence[float], *, rng: bits.Rng = None
    ) -> NDArray[np.uint8]:
        """Make a random lattice, by filling each channel independently.

        Parameters
        ----------
        shape
            The height and the width.
        densities
            The expected numbers of prey and of predators at a site, each from 0 to 4.
        rng
            A seed or a NumPy generator. None gives another lattice each time.

        Returns
        -------
        numpy.ndarray
            A byte for each site, ready for `run`.

        Raises
        ------
        LimitError
            If the work, at 10 bytes for each site, would exceed ``lsys.limits.cells``.

        Examples
        --------
        >>> import lsys
        >>> state = lsys.automata.LatticeGas.populate((100, 100), (2, 0.5), rng=0)
        >>> lsys.automata.LatticeGas.counts(state).mean(axis=(1, 2)).round(1)
        array([2. , 0.5])
        """
        if checks.array("shape", shape).shape != (2,):
            raise InputError(f"shape must be (height, width), not {checks.shown(shape)}")
        height, width = (checks.integer("a side of the lattice", side, 1) for side in shape)
        # Each site takes its own byte, a random float of eight, and a byte for comparing that.
        checks.within_limit("cells", 10 * height * width, "filling this lattice", unit="bytes")
        generator = bits.generator(rng)
        chances = np.repeat(_densities(densities), CHANNELS) / CHANNELS  # one for each bit

        state = np.zeros((height, width), dtype=np.uint8)
        for bit, chance in enumerate(chances.tolist()):
            state |= (generator.random(state.shape) < chance).view(np.uint8) << bit
        return state

    @staticmethod
    def counts(state: ArrayLike) -> NDArray[np.uint8]:
        """Count the prey and the predators at each site.

        Parameters
        ----------
        state
            Sites as bytes, in an array of any shape: a lattice, or all the `states` of a run.

        Returns
        -------
        numpy.ndarray
            The counts of prey and then those of predators, along a new first axis.

        Examples
        --------
        >>> import lsys
        >>> prey, predators = lsys.automata.LatticeGas.counts([0b0001_0111, 0b1111_0000])
        >>> prey.tolist(), predators.tolist()
        ([3, 0], [1, 4])
        """
        sites = checks.array("state", state)
        holds_bytes = sites.dtype == np.uint8 and sites.ndim > 0 and sites.size > 0
        if not holds_bytes:  # the check makes a copy, and the states of a run may take gigabytes
            sites = checks.states("state", sites, max(1, sites.ndim), 256)
        species = np.array([_PREY_BITS, _PREDATOR_BITS], dtype=np.uint8)
        particles = np.bitwise_and.outer(species, sites)
        return np.bitwise_count(particles, out=particles)

    def run(
        self, state: ArrayLike, steps: int, *, rng: bits.Rng = None, keep: int | None = None
    ) -> GasRun:
        """Run the gas, and record its densities at every step.

        Parameters
        ----------
        state
            The lattice at time 0, with a byte for each site, such as `populate` gives. It is not
            changed.
        steps
            How many steps to take.
        rng
            A seed or a NumPy generator. None gives another run each time.
        keep
            Store the lattice every so many steps. The first and the last are always stored.

        Returns
        -------
        GasRun
            The times, the densities, and the stored lattices.

        Raises
        ------
        LimitError
            If the run exceeds ``lsys.limits.steps``, or the stored lattices ``lsys.limits.cells``.

        Examples
        --------
        The densities settle near 1 prey and 0.5 predators to a site:

        >>> import lsys
        >>> gas = lsys.automata.LatticeGas.predator_prey(0.03, saturation=2)
        >>> run = gas.run(gas.populate((64, 64), (0.5, 0.5), rng=0), 1000, rng=1)
        >>> run.densities[500:].mean(axis=0).round(1)
        array([1. , 0.5])
        """
        lattice = np.ascontiguousarray(checks.states("state", state, 2, 256))  # a copy
        steps = checks.integer("steps", steps)
        keep = max(1, steps) if keep is None else checks.integer("keep", keep, 1)
        checks.within_limit("steps", steps, "this run")
        checks.within_limit(
            "cells", (steps // keep + 2) * lattice.size, "the stored lattices", "raise keep"
        )
        key = bits.key_from(rng)

        totals = np.empty((steps + 1, 2), dtype=np.int64)
        totals[0, 0] = np.bitwise_count(lattice & _PREY_BITS).sum()
        totals[0, 1] = np.bitwise_count(lattice & _PREDATOR_BITS).sum()
        kept = len(range(0, steps, keep)) + 1  # and the last
        stored = np.empty((kept, *lattice.shape), dtype=np.uint8)
        stored[0] = lattice

        moved = np.empty_like(lattice) if self._transport else lattice
        scratch = kernels.new_scratch()
        for first, last, work in batches(steps, 30 * lattice.size):
            kernels.advance(
                lattice,
                moved,
                self._transport,
                self._kernel_tables,
                scratch,
                key,
                totals,
                stored,
                min(keep, steps),  # `keep` itself may not fit into 64 bits
                first,
                last,
                work=work,
            )
        stored[-1] = lattice

        times = np.arange(steps + 1, dtype=np.float64) * self._h
        return GasRun(times, totals / lattice.size, stored)

    def mean_field(self, densities: Sequence[float], times: ArrayLike) -> NDArray[np.float64]:
        """Predict the densities, supposing that all channels are filled independently.

        This is the mean-field approximation. Each count at a site is then binomial, so the two
        densities alone give the expected change in a step. That change, divided by `h`, is taken as
        their derivative, and integrated.

        Parameters
        ----------
        densities
            The mean numbers of prey and of predators at a site, at the first of the `times`.
        times
            Two or more times, in rising order, such as the `times` of a run.

        Returns
        -------
        numpy.ndarray
            A row for each time, with the densities of prey and of predators.

        Examples
        --------
        Without prey, the predators die out as exp(−t):

        >>> import lsys
        >>> gas = lsys.automata.LatticeGas.predator_prey(0.03, saturation=2)
        >>> gas.mean_field((0, 1), [0, 1, 2]).round(3)
        array([[0.   , 1.   ],
               [0.   , 0.368],
               [0.   , 0.135]])
        """
        from scipy.integrate import solve_ivp
        from scipy.special import comb

        times = checks.vector("times", times, min_size=2)
        if (np.diff(times) <= 0).any():
            raise InputError("times must rise")
        changes = np.array([_expected_change(old, row) for old, row in self._table.items()])
        n = np.arange(CHANNELS + 1)

        def derivative(_time: float, means: NDArray[np.float64]) -> Any:
            filled = means[:, None] / CHANNELS  # the chance for one channel, for each species
            prey, predators = comb(CHANNELS, n) * filled**n * (1 - filled) ** (CHANNELS - n)
            chances = np.outer(prey, predators).ravel()  # of each of the 25 pairs of counts
            return chances @ changes / self._h

        solution = solve_ivp(
            derivative,
            (times[0], times[-1]),
            _densities(densities),
            method="DOP853",
            t_eval=times,
            rtol=1e-10,
            atol=1e-12,
        )
        return solution.y.T


def _completed(
    table: Mapping[Counts, Mapping[Counts, Any]],
) -> dict[Counts, dict[Counts, Fraction]]:
    """Check a table. Return it in fractions, with all 25 rows, each beginning with no change."""
    for counts in table:
        _check_counts(counts)
    for row in table.values():
        for counts in row:
            _check_counts(counts)

    completed = {}
    for old in POPULATIONS:
        given = table.get(old, {old: 1})
        row = {old: 0, **given}
        chances = grids.law(row.values(), f"the site {old}")
        completed[old] = dict(zip(row, chances, strict=True))
    return completed


def _check_counts(counts: Counts) -> None:
    if counts not in POPULATIONS:
        raise InputError(f"a site holds a pair of counts from 0 to {CHANNELS}, not {counts!r}")


def _expected_change(old: Counts, row: Mapping[Counts, Fraction]) -> Any:
    """Return the mean gains in prey and in predators, in one step, at a site with these counts."""
    return sum(float(chance) * np.subtract(new, old) for new, chance in row.items())


def _densities(densities: Sequence[float]) -> NDArray[np.float64]:
    pair = checks.vector("densities", densities)
    if pair.size != 2 or pair.min() < 0 or pair.max() > CHANNELS:
        raise InputError(f"densities are two numbers from 0 to {CHANNELS}, not {densities!r}")
    return pair
