"""Periodograms, and their averages over bins and over runs.

For a signal x of length T, the power at harmonic k is P(k) = |Σ x(t) exp(−2πikt/T)|² / T.
White noise then has a power equal to its variance, at every k and for every T.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import checks
from lsys.analysis._fit import Band, PowerLaw, fit_power_law, in_band, in_harmonics
from lsys.analysis._theory import UNKNOWN, KeepsValues, KeptValues, evaluate
from lsys.analysis._waves import summed_squares
from lsys.errors import InputError

Mean = Literal["arithmetic", "geometric"]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
#: Rising pairs (harmonic, symbols): from that harmonic on, so many unmasked symbols are pooled.
Pooled = tuple[tuple[int, int], ...]
#: By default, `Spectrum.without_period` drops this share of the distance between peaks on each side.
_PEAK_WIDTH = 0.06


@dataclass(frozen=True, eq=False)
class Spectrum(KeepsValues):
    """Power against frequency, either raw or averaged into bins.

    A signal can be written as a sum of waves. Its *power* at a frequency says how strong the wave
    of that frequency is. Get a spectrum from `periodogram`, `spectrum` or `average`.

    Attributes
    ----------
    harmonic
        The frequency k of each point, in cycles per whole signal. Bands are given in this unit.
    power
        The power at each point.
    length
        The length T of the signal.
    count
        How many raw harmonics each point stands for.
    control
        The same for a shuffled copy of a sequence, if one was asked for.

    Examples
    --------
    A signal of period 4 makes two cycles in eight samples.

    >>> import lsys
    >>> spectrum = lsys.analysis.periodogram([1, 0, -1, 0, 1, 0, -1, 0])
    >>> spectrum.harmonic
    array([1., 2., 3., 4.])
    >>> spectrum.power
    array([0., 2., 0., 0.])
    """

    harmonic: Floats
    power: Floats
    length: int
    count: Integers
    control: "Spectrum | None" = None
    _: KW_ONLY
    # The numbers that the letters were given, so that a theory can give them the same.
    _values: KeptValues = UNKNOWN
    # For an average: the power of each run, in a row of its own.
    _runs: Floats | None = None
    # For bins: the first raw harmonic of each, and the kind of mean that was taken over them.
    _firsts: Floats | None = None
    _mean: Mean | Literal["mixed"] | None = None
    # For a sequence: how many symbols stand behind each harmonic. For an average, those of one run.
    _pooled: Pooled = ()
    # Once a period has been left out: all the raw harmonics that the points stand for, in order.
    _remaining: Floats | None = None
    # For an estimate: the length of the segments that gave the short periods. See `_segments`.
    _segment: int | None = None

    @property
    def estimated(self) -> bool:
        """Whether `analyze` estimated it, so that at short periods a point is a mean of many."""
        return self._segment is not None

    @property
    def _is_binned(self) -> bool:
        """Whether points were merged after the measurement."""
        return self._mean is not None if self.estimated else bool(self.count.max() > 1)

    @property
    def frequency(self) -> Floats:
        """The frequency k/T of each point, in cycles per sample."""
        return self.harmonic / self.length

    @property
    def interval(self) -> tuple[Floats, Floats] | None:
        """For an `average`, the low and high ends of each point's 95% interval; otherwise None."""
        if self._runs is None:
            return None
        from scipy import stats

        runs = len(self._runs)
        # Each run as a multiple of the mean. Where no run has any power, they all agree.
        ratios = np.divide(
            self._runs, self.power, out=np.ones_like(self._runs), where=self.power > 0
        )
        # A small relative error in the mean is an absolute error in its logarithm.
        relative_error = ratios.std(axis=0, ddof=1) / math.sqrt(runs)
        factor = np.exp(stats.t.ppf(0.975, runs - 1) * relative_error)
        return self.power / factor, self.power * factor

    def __len__(self) -> int:
        return self.harmonic.size

    def __repr__(self) -> str:
        source = "a signal" if self._runs is None else f"{len(self._runs):,} signals"
        return f"<Spectrum: {len(self):,} points from {source} of length {self.length:,}>"

    def band(self, low: float | None = None, high: float | None = None) -> "Spectrum":
        """Keep the harmonics from `low` to `high`, both included.

        Parameters
        ----------
        low
            The lowest harmonic to keep, in cycles per whole signal. By default, the first.
        high
            The highest. By default, the last.

        Returns
        -------
        Spectrum
            The points in that range.

        Raises
        ------
        InputError
            If there are none.

        Examples
        --------
        >>> import lsys
        >>> lsys.analysis.periodogram(range(100)).band(3, 5).harmonic
        array([3., 4., 5.])
        """
        keep = in_band(self.harmonic, (low, high))
        if not keep.any():
            raise InputError(
                f"no harmonic lies from {low} to {high}: they run from {self.harmonic[0]:g} to "
                f"{self.harmonic[-1]:g}, in cycles per whole signal"
            )
        control = None if self.control is None else self.control.band(low, high)
        return self._only(keep, control)

    def without_period(self, period: float, *, width: float | None = None) -> "Spectrum":
        """Leave out the peaks that a period makes, such as the period 3 of the codons in DNA.

        A pattern that repeats every `period` symbols has peaks at the frequency 1/period and at
        its multiples. A peak raises the bin that holds it, and so bends a fit. Leave it out first,
        and take bins afterwards.

        Parameters
        ----------
        period
            The period, in symbols: 2 or more. It need not be a whole number.
        width
            How far to each side of a peak the harmonics are dropped, in cycles per symbol. By
            default 0.06/period, which is 0.02 for the period 3.

        Returns
        -------
        Spectrum
            The other points. The control, and the runs of an average, lose the same harmonics.

        Raises
        ------
        InputError
            If the spectrum is in bins, or if no harmonic would be left.

        Examples
        --------
        In 12 samples, the period 3 makes a peak at harmonic 4.

        >>> import lsys
        >>> lsys.analysis.periodogram([1, 0, 0] * 4).without_period(3).harmonic
        array([1., 2., 3., 5., 6.])
        """
        period = checks.real("period", period, 2)
        width = _PEAK_WIDTH / period if width is None else checks.real("width", width, 0)
        if self._mean is not None or self._is_binned:
            raise InputError(
                "a period cannot be left out of bins, which have its peaks averaged in; "
                "call without_period on the raw spectrum, and take bins afterwards"
            )
        nearest_peak = np.maximum(1, np.rint(self.frequency * period)) / period
        # The margin keeps rounding from deciding about a harmonic that lies just `width` away.
        keep = np.abs(self.frequency - nearest_peak) > width + 1e-15
        if not keep.any():
            raise InputError(
                f"every harmonic lies within {width:g} cycles per symbol of a multiple of "
                f"1/{period:g}, so none would be left; give a smaller width"
            )
        control = None if self.control is None else self.control.without_period(period, width=width)
        rest = self._only(keep, control)
        return rest if self.estimated else replace(rest, _remaining=self.harmonic[keep])

    def linear_bins(self, width: int, *, mean: Mean = "arithmetic") -> "Spectrum":
        """Average each group of `width` neighbouring points; the last group may be smaller.

        A raw spectrum scatters as much as its own height, however long the signal. Averaging
        neighbours trades detail for less scatter.

        Parameters
        ----------
        width
            How many points go into a bin.
        mean
            ``"arithmetic"`` or ``"geometric"``; see `log_bins`.

        Returns
        -------
        Spectrum
            A point for each bin, which stands at the mean of its harmonics.

        Examples
        --------
        >>> import lsys
        >>> lsys.analysis.periodogram([1, 0, 0, 0, 0, 0, 0, 0]).linear_bins(2).harmonic
        array([1.5, 3.5])
        """
        width = min(checks.integer("width", width, 1), len(self))
        starts = np.arange(0, len(self), width)
        centres = _bin_means(self.harmonic, self.count, starts, "arithmetic")
        return self._binned(starts, centres, mean)

    def log_bins(self, ratio: float = 2, *, mean: Mean = "arithmetic") -> "Spectrum":
        """Average over bins of equal width on a logarithmic axis; octaves by default.

        The edges are the powers of `ratio`, rounded to whole harmonics. A bin includes its lower
        edge and not its upper one, and empty bins are left out. The last bin may be only partly
        filled.

        Parameters
        ----------
        ratio
            The factor from one edge to the next; more than 1.
        mean
            The ``"arithmetic"`` mean is the usual averaged power. The ``"geometric"`` mean is the
            one that a straight-line fit to the raw points sees. They can follow different laws.

        Returns
        -------
        Spectrum
            A point for each bin, which stands at the geometric mean of its first and last harmonic.

        Examples
        --------
        The octaves hold harmonic 1, then 2 and 3, then 4 to 7.

        >>> import lsys
        >>> lsys.analysis.periodogram([1] + [0] * 14).log_bins(2).count
        array([1, 2, 4])
        """
        if checks.real("ratio", ratio) <= 1:
            raise InputError(f"ratio must be greater than 1, not {ratio}")
        # Count the edges that each harmonic has reached: k has reached the edge round(ratio**n)
        # when ratio**n < floor(k) + 1/2. A bin starts wherever that count goes up.
        edges = np.ceil(np.log(np.floor(self.harmonic) + 0.5) / math.log(ratio) - 1e-12)
        starts = np.flatnonzero(np.diff(edges, prepend=-np.inf))
        lasts = np.append(starts[1:], len(self)) - 1
        centres = np.sqrt(self.harmonic[starts] * self.harmonic[lasts])
        return self._binned(starts, centres, mean)

    def fit(self, band: Band | None = None) -> PowerLaw:
        """Fit a power law in the harmonic, P = A · k^(−α); see `fit_power_law`.

        Parameters
        ----------
        band
            The lowest and the highest harmonic to use. By default, all.

        Returns
        -------
        PowerLaw
            Its exponent is α. Its standard error comes from the scatter of the points about the
            line, for an `average` too; to see the scatter between runs, fit each run.

        Examples
        --------
        A steady rise has a 1/f² spectrum.

        >>> import lsys
        >>> round(lsys.analysis.periodogram(range(1000)).fit((1, 20)).exponent, 2)
        2.0
        """
        if self._mean is None:
            self._warn_if_mixed(in_band(self.harmonic, band))
        return in_harmonics(fit_power_law(self.harmonic, self.power, band), self.length)

    def expected(self, theory: Callable[[Floats], ArrayLike]) -> "Spectrum":
        """Put a theory on the same points as this spectrum, so that the two can be compared.

        A bin holds a mean over several harmonics, which is not the power at its centre. So the
        theory is evaluated at every raw harmonic, and averaged over the same bins with the same
        kind of mean.

        Parameters
        ----------
        theory
            A function that takes an array of frequencies, in cycles per symbol, and returns the
            power at each.

        Returns
        -------
        Spectrum
            The theory's power, with these harmonics and bins. It has no control and no interval.

        Raises
        ------
        InputError
            If the function does not give a power for each frequency, or if it is not known how
            the bins were made.

        Notes
        -----
        The powers of a *random* signal scatter about the theory, and their geometric mean lies
        below their arithmetic one. To test a theory of the mean power, use arithmetic bins.

        Examples
        --------
        >>> import lsys
        >>> rule = lsys.catalog.load("li")
        >>> word = lsys.derive_to(rule, 2**14, rng=0)
        >>> measured = lsys.analysis.spectrum(word).band(256, 4095).log_bins()
        >>> exact = measured.expected(lambda f: lsys.exact.spectrum(rule, f))
        >>> (measured.power / exact.power).round(1)
        array([0.9, 1. , 1. , 1. ])
        """
        harmonics = self._raw_harmonics()
        if harmonics is None or self._mean == "mixed":
            raise InputError(
                "a theory cannot be averaged over these bins, since they were not made with one "
                "kind of mean, or do not record how; make them afresh from the raw spectrum"
            )
        power = evaluate(theory, harmonics / self.length, "frequency")
        if power.min() < -1e-9 * power.max():  # anything less is rounding error about a zero
            raise InputError(f"a power cannot be negative, and the theory gives {power.min():g}")
        power = np.maximum(power, 0)
        if self._mean is not None or self.estimated:
            starts = np.cumsum(self.count) - self.count  # where each bin begins in `harmonics`
            power = _bin_means(power, np.ones_like(power), starts, self._mean or "arithmetic")
        return replace(self, power=power, control=None, _runs=None)

    def _warn_if_mixed(self, used: NDArray[np.bool_] | slice) -> None:
        """Warn against taking logarithms of an estimate's points, if some are means already."""
        if self.estimated and self.count[used].max(initial=1) > 1:
            checks.warn(
                "this spectrum was estimated, and its points at short periods are means, whose "
                "logarithms lie higher than those of raw powers; take arithmetic bins first, or "
                "measure with lsys.analysis.spectrum"
            )

    def _samples(self) -> Floats:
        """Return, for each point, about how many independent raw powers it stands for."""
        runs = 1 if self._runs is None else len(self._runs)
        return self.count * (self._symbols_at(self.harmonic) / self.length) * runs

    def _symbols_at(self, harmonics: Floats | Integers) -> Integers:
        """Return how many symbols, or samples of a signal, are pooled at each of these harmonics."""
        firsts, symbols = np.transpose(self._pooled or ((1, self.length),))
        return symbols[np.searchsorted(firsts, harmonics, side="right") - 1]

    def _only(self, keep: NDArray[np.bool_], control: "Spectrum | None") -> "Spectrum":
        """Return the points that `keep` marks, with this control."""
        remaining = self._remaining
        return replace(
            self,
            harmonic=self.harmonic[keep],
            power=self.power[keep],
            count=self.count[keep],
            control=control,
            _runs=None if self._runs is None else self._runs[:, keep],
            _firsts=None if self._firsts is None else self._firsts[keep],
            _remaining=None if remaining is None else remaining[self._for_each_raw(keep)],
        )

    def _raw_harmonics(self) -> Floats | None:
        """List the raw harmonics, point after point, or return None if they are not on record."""
        if self._remaining is not None:
            return self._remaining
        firsts = self._first_harmonics()
        if firsts is None:
            return None
        starts = np.cumsum(self.count) - self.count  # where each point begins in the list
        return self._for_each_raw(firsts - starts) + np.arange(self.count.sum())

    def _for_each_raw(self, values: NDArray[Any]) -> NDArray[Any]:
        """Repeat each point's value for all the raw harmonics that it stands for."""
        return np.repeat(values, self.count.astype(np.intp))  # in a browser, counts have 32 bits

    def _first_harmonics(self) -> Floats | None:
        """Return the first raw harmonic of each point, or None if that is not on record."""
        return self.harmonic if self.count.max() == 1 else self._firsts

    def _binned(self, starts: Integers, centres: Floats, mean: Mean) -> "Spectrum":
        """Merge the points from each index in `starts` up to the next into one, at its centre."""
        checks.choice("mean", mean, ("arithmetic", "geometric"))
        if mean == "geometric" and self._mean is None:
            self._warn_if_mixed(slice(None))
        if self._runs is None:
            runs = None
            power = _bin_means(self.power, self.count, starts, mean)
        else:
            # The harmonics of one run rise and fall together, so their errors cannot be combined
            # as if they were independent. The runs are independent: bin each, and average again.
            runs = _bin_means(self._runs, self.count, starts, mean)
            power = runs.mean(axis=0)
        count = np.add.reduceat(self.count, starts)
        firsts = self._first_harmonics()
        if firsts is not None:
            span = firsts[-1] + self.count[-1] - firsts[0]
            # If harmonics are skipped, the first of a bin does not tell which the others are.
            firsts = firsts[starts] if span == count.sum() else None
        return Spectrum(
            centres,
            power,
            self.length,
            count,
            None if self.control is None else self.control._binned(starts, centres, mean),
            _values=self._values,
            _runs=runs,
            _firsts=firsts,
            _mean=mean if self._mean in (None, mean) else "mixed",
            _pooled=self._pooled,
            _remaining=self._remaining,
            _segment=self._segment,
        )


def _bin_means(values: Floats, weights: ArrayLike, starts: Integers, mean: Mean) -> Floats:
    """Take weighted means along the last axis, from each index in `starts` up to the next."""
    if mean == "geometric":
        with np.errstate(divide="ignore"):  # one zero makes a geometric mean zero
            return np.exp(_bin_means(np.log(values), weights, starts, "arithmetic"))
    indices = starts.astype(np.intp)
    sums = np.add.reduceat(values * np.asarray(weights), indices, axis=-1)
    return sums / np.add.reduceat(weights, indices)


def raw_spectrum(power: Floats, length: int, pooled: Pooled = ()) -> Spectrum:
    """Make the spectrum that has these powers at the harmonics 1, 2, 3 and so on."""
    harmonic = np.arange(1.0, power.size + 1)
    count = np.ones(power.size, dtype=np.int64)
    return Spectrum(harmonic, power, length, count, _pooled=pooled)


def power_of(rows: Floats, energy: float | None = None) -> Floats:
    """Add up the squared transforms of some signals, a row for each. Mere rounding error gives 0.

    The rounding error goes with the `energy`, the sum of the squares. Give that of the original
    signal if a mean or a trend has been subtracted from it.
    """
    if energy is None:
        energy = float(np.einsum("ri,ri", rows, rows))
    power = summed_squares(np.fft.rfft(rows))[1:]
    # Each of the log₂(length) stages of a fast transform errs by a few units in the last place.
    rounding_error = (np.finfo(np.float64).eps * 4) ** 2 * math.log2(rows.shape[1]) * energy
    power[power <= rounding_error] = 0
    return power


def periodogram(signal: ArrayLike, *, normalize: bool = True, detrend: bool = False) -> Spectrum:
    """Return the power of a real signal at the harmonics 1 to T/2, with no window.

    Harmonic k is the wave that makes k cycles in the T samples of the signal. Its power is
    ``|Σ x(t) exp(−2πikt/T)|² / T``. Harmonic 0 is only the square of the sum, and is left out.
    For a sequence of letters, use `spectrum`.

    Parameters
    ----------
    signal
        Two or more finite numbers, equally spaced in time. If some are masked, use `spectrum`.
    normalize
        Divide the squared transform by T, so that white noise has a power equal to its variance.
    detrend
        First subtract the least-squares straight line.

    Returns
    -------
    Spectrum
        The raw spectrum, with a point for each harmonic.

    Notes
    -----
    Power below the rounding error of the transform is returned as exactly 0, so that a fit
    refuses it and does not measure the slope of that error. The cost is O(T log T).

    References
    ----------
    W. Li (1991), Expansion-modification systems: a model for spatial 1/f spectra, Physical
    Review A 43, 5240, Eq. 2.4.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.periodogram([1, -1, 1, -1]).power
    array([0., 4.])
    """
    x = checks.vector("signal", signal, min_size=2)
    if np.abs(x).max() > 1e140:
        raise InputError("the signal is too large to square; divide it by a constant")
    energy = float(np.sum(x * x))
    x = x - x.mean()
    if detrend:
        time = np.arange(x.size) - (x.size - 1) / 2  # counted from the middle
        slope = np.sum(time * x) / np.sum(time * time)
        x -= time * slope
    power = power_of(x[None, :], energy)
    if normalize:
        power /= x.size
    return raw_spectrum(power, x.size)


def average(spectra: Iterable[Spectrum]) -> Spectrum:
    """Average the spectra of independent runs, and find how well that mean is known.

    The result's `~Spectrum.interval`, which `lsys.plot.spectrum` shades, is a 95% confidence
    interval for the *mean* power at each point: the power that endlessly many runs would give. It
    narrows as runs are added, and is not the range in which single runs fall. It holds for each
    point alone, so even a true theory lies outside it at about one point in twenty.

    Parameters
    ----------
    spectra
        Two or more spectra, raw or in bins, with the same length and the same points. Each counts
        as one run.

    Returns
    -------
    Spectrum
        The mean power, with its interval. If the runs have controls, those are averaged too.

    Raises
    ------
    InputError
        If there are fewer than two spectra, or if they were not all measured in the same way.

    Notes
    -----
    The result keeps the power of every run. So taking a band, or bins, after averaging gives the
    same mean and interval as doing so before. For long signals, doing so before saves memory.

    The runs may be pooled from records of different numbers and lengths. Each still estimates the
    same power, so their mean does too. They all weigh the same, however many symbols they have.

    With m the mean of n runs, s its standard error, and t Student's factor for n − 1 degrees of
    freedom, the interval runs from m / exp(ts/m) to m · exp(ts/m). Unlike m ± ts it stays
    positive, and allows for the long upper tail of a power. For raw harmonics of noise it holds
    the truth 93% of the time with 10 runs, and 94% with 30; for wide bins, 95%. It falls short of
    that where rare runs carry much of the power.

    Examples
    --------
    White noise of variance 1 has a mean power of 1.

    >>> import lsys
    >>> def one_run(rng):
    ...     return lsys.analysis.periodogram(rng.normal(size=1024))
    >>> mean = lsys.analysis.average(lsys.ensemble.run(one_run, 100, rng=0))
    >>> mean
    <Spectrum: 512 points from 100 signals of length 1,024>
    >>> low, high = mean.linear_bins(256).interval
    >>> low.round(2), high.round(2)
    (array([0.98, 0.99]), array([1.01, 1.02]))
    """
    runs = list(spectra) if isinstance(spectra, Iterable) else []
    if len(runs) < 2 or not all(isinstance(run, Spectrum) for run in runs):
        raise InputError(
            "average takes a list of two or more spectra, one from each run, not "
            + checks.shown(runs or spectra)
        )
    first = runs[0]
    for number, run in enumerate(runs):
        difference = _difference(first, run)
        if difference:
            raise InputError(f"cannot average runs 0 and {number}: {difference}")
    powers = np.array([run.power for run in runs], dtype=np.float64)
    controls = [run.control for run in runs if run.control is not None]
    control = average(controls) if controls else None
    return replace(
        first, power=powers.mean(axis=0), control=control, _runs=powers, _pooled=_typical_pool(runs)
    )


def _typical_pool(runs: list[Spectrum]) -> Pooled:
    """Return the pooling that, if every run had it, would make their mean just as certain.

    The variance of a run's power goes as 1/symbols, and variances add. So the typical number of
    symbols is the harmonic mean of those of the runs.
    """
    if all(run._pooled == runs[0]._pooled for run in runs):
        return runs[0]._pooled
    firsts = np.unique([first for run in runs for first, _ in run._pooled])
    variances = [1 / run._symbols_at(firsts) for run in runs]
    symbols = np.rint(1 / np.mean(variances, axis=0)).astype(np.int64)
    return tuple(zip(firsts.tolist(), symbols.tolist(), strict=True))


def _difference(one: Spectrum, other: Spectrum) -> str:
    """Say how two spectra were measured differently, or return "" if they were not."""
    if one.length != other.length:
        return (
            f"their lengths are {one.length:,} and {other.length:,}; "
            "lsys.derive_to gives words of one length"
        )
    same_points = np.array_equal(one.harmonic, other.harmonic)
    same_bins = np.array_equal(one.count, other.count) and one._mean == other._mean
    if not (same_points and same_bins):
        return "they have different bands or bins"
    if one._remaining is not None or other._remaining is not None:
        these, those = one._raw_harmonics(), other._raw_harmonics()
        if these is None or those is None or not np.array_equal(these, those):
            return "different harmonics were left out of their bins"
    if one._values != other._values:
        return "they were not measured with the same values for the letters"
    if (one.control is None) != (other.control is None):
        return "only one of them has a control"
    return ""
