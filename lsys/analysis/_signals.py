"""Measures that turn the letters into numbers: correlation, spectrum and fluctuation.

The mapping is the argument ``values``. If it is None, each letter has a signal that is 1 where it
stands and 0 elsewhere, and the results are summed over the letters. A masked place counts as the mean.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.bits import Rng
from lsys._core.values import Values
from lsys.analysis._fit import Band, PowerLaw, fit_power_law, in_band
from lsys.analysis._means import SignalMean, about_mean
from lsys.analysis._pooling import lag_sums, pool
from lsys.analysis._sequence import (
    Control,
    Sequence,
    Symbols,
    as_sequence,
    centered,
    checked_lag,
    control_copy,
    refuse_empty_lags,
)
from lsys.analysis._spectrum import Spectrum, raw_spectrum
from lsys.analysis._theory import UNKNOWN, KeptValues, kept
from lsys.errors import InputError

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Correlation:
    """The correlation by lag from 0. Get one from `correlation`.

    It is 1 where symbols that far apart are always alike, and near 0 where they are unrelated.

    Attributes
    ----------
    coefficient
        The covariance at each lag, over the variance.
    pairs
        The number of pairs at each lag. Independent symbols scatter by about 1/√pairs.
    control
        The same for a shuffled copy, if one was asked for.

    Examples
    --------
    >>> import lsys
    >>> result = lsys.analysis.correlation("aabb" * 25, 2)
    >>> result.lag, result.pairs
    (array([0, 1, 2]), array([100,  99,  98]))
    """

    coefficient: NDArray[np.float64]
    pairs: NDArray[np.int64]
    control: "Correlation | None" = None
    _: KW_ONLY
    # The numbers that the letters were given, so that a theory can give them the same.
    _values: KeptValues = UNKNOWN

    @property
    def lag(self) -> NDArray[np.int64]:
        """The distance of each coefficient: 0, 1, 2 and so on."""
        return np.arange(self.coefficient.size)

    def __repr__(self) -> str:
        return f"<Correlation at lags 0 to {self.coefficient.size - 1:,}>"


@dataclass(frozen=True, eq=False)
class Fluctuation:
    """A detrended fluctuation analysis. Get one from `fluctuation`.

    Attributes
    ----------
    window
        The window lengths: powers of 2.
    rms
        How far the running sum strays from a straight line within such a window.
    control
        The same for a shuffled copy, if one was asked for.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.fluctuation("aabb" * 32).window
    array([ 4,  8, 16, 32])
    """

    window: NDArray[np.int64]
    rms: NDArray[np.float64]
    control: "Fluctuation | None" = None

    def __repr__(self) -> str:
        return f"<Fluctuation in windows of {self.window[0]} to {self.window[-1]:,}>"

    def fit(self, band: Band | None = None) -> PowerLaw:
        """Fit a law to rms²/window against 1/window, whose exponent estimates the spectrum's α.

        The slope H of rms itself is (1 + α)/2.

        Parameters
        ----------
        band
            The shortest and the longest window to use. By default, all.

        Returns
        -------
        PowerLaw
            Its band is in reciprocals of windows, which are frequencies in cycles per symbol.

        Raises
        ------
        InputError
            If the band holds fewer than three windows.

        Examples
        --------
        >>> import lsys
        >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**16, rng=0)
        >>> round(lsys.analysis.fluctuation(word).fit((64, 4096)).exponent, 1)
        0.7
        """
        keep = in_band(self.window.astype(float), band)
        if keep.sum() < 3:
            raise InputError(f"a fit needs 3 or more windows, and the band holds {keep.sum()}")
        return fit_power_law(1 / self.window[keep], self.rms[keep] ** 2 / self.window[keep])


def _longest_record(sequence: Sequence) -> int:
    return int(np.diff(sequence.bounds).max())


def _unmasked_pairs(unmasked: NDArray[np.bool_], lags: int) -> NDArray[np.int64]:
    """Count a record's pairs of unmasked places, for each distance below `lags`."""
    if unmasked.all():
        return unmasked.size - np.arange(lags)
    sums = lag_sums([unmasked.astype(float)], unmasked.size, lags)
    return np.rint(sums).astype(np.int64)


def correlation(
    sequence: Symbols,
    max_lag: int,
    *,
    values: Values = None,
    mean: SignalMean = "global",
    control: Control = False,
    rng: Rng = None,
) -> Correlation:
    """Measure the correlation at each distance up to `max_lag`.

    The letters are turned into numbers, and the mean is subtracted. The correlation at distance d
    is then the mean product of two numbers that lie d apart, over the same at distance 0. No pair
    spans two records, or includes a masked place.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`.
    max_lag
        The greatest distance.
    values
        A number for each letter, such as ``{"A": 1, "G": 1, "C": -1, "T": -1}``. By default, each
        letter has a signal that is 1 where it stands and 0 elsewhere, and the covariances are summed.
    mean
        The mean to subtract. ``"global"`` is that of all the records together, and ``"record"`` is
        each record's own. If the true mean is known, give it: as a number, which needs `values`,
        or as the share of each letter, such as ``{"0": 0.5, "1": 0.5}``.
    control
        Whether to measure a shuffled copy too, which shows what chance alone would give. In place
        of True, say what the shuffle is to keep: ``"letters"``, which is the same, ``"pairs"`` or
        ``"codons"``; see `Sequence.shuffled`.
    rng
        A seed or a generator for the shuffle.

    Returns
    -------
    Correlation
        The coefficient at the lags 0 to `max_lag`. `lsys.exact.correlation` gives its theory.

    Raises
    ------
    InputError
        If the signal is constant, no two symbols lie `max_lag` apart, or the shares in `mean` do
        not sum to 1.

    Notes
    -----
    With long-range order, a measurement about the word's *own* mean lies below the theory, and more
    runs do not close the gap. A surplus of one letter that lasts through the whole word is part of
    the correlation, but it is taken for the mean, and so is lost. A known `mean` closes the gap.
    It must be the true one: if it is off by e, every covariance gains e², which looks like memory.
    Where it is not known, a spectrum is the better test of a theory, since it loses only its
    harmonic 0. Whatever the mean, the result is divided by its own value at distance 0.

    Records that differ in their shares of the letters are correlated about the global mean, at
    every distance, even if each is in random order. ``mean="record"`` removes that.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.correlation("ab" * 50, 2).coefficient.round(3)
    array([ 1., -1.,  1.])

    To average several runs, take the mean of their coefficients. Li's rule has long-range order,
    and treats its two letters alike, so their true shares are a half each. At distance 100:

    >>> import numpy as np
    >>> import lsys
    >>> rule = lsys.catalog.load("li")
    >>> words = [lsys.derive_to(rule, 2**14, rng=seed) for seed in range(200)]
    >>> def measured(mean):
    ...     runs = [lsys.analysis.correlation(word, 100, mean=mean) for word in words]
    ...     return np.mean([run.coefficient[100] for run in runs])
    >>> own, known = measured("global"), measured({"0": 0.5, "1": 0.5})
    >>> exact = lsys.exact.correlation(rule, 100)[100]
    >>> print(f"own mean {own:.2f}, known mean {known:.2f}, exact {exact:.2f}")
    own mean 0.10, known mean 0.15, exact 0.15
    """
    sequence = as_sequence(sequence)
    lags = checked_lag(sequence, max_lag) + 1
    signals = about_mean(sequence, values, mean)
    sums = np.zeros(lags)
    pairs = np.zeros(lags, dtype=np.int64)
    for codes in sequence.records():
        reach = min(lags, codes.size)  # a short record has no pairs at the longer lags
        sums[:reach] += lag_sums(signals.along(codes), codes.size, reach)
        pairs[:reach] += _unmasked_pairs(codes < len(sequence.alphabet), reach)
    refuse_empty_lags(pairs)
    covariance = sums / pairs
    rounding_error = (4 * np.finfo(np.float64).eps * np.abs(signals.table).max()) ** 2
    if covariance[0] <= rounding_error:
        raise InputError(
            "in every record the signal is constant and equal to the mean, so there is nothing to "
            "correlate; choose another mean"
        )
    shuffled = None
    if control:
        copy = control_copy(sequence, control, rng)
        shuffled = correlation(copy, max_lag, values=values, mean=mean)
    return Correlation(covariance / covariance[0], pairs, shuffled, _values=kept(values))


def spectrum(
    sequence: Symbols,
    *,
    values: Values = None,
    mean: SignalMean = "record",
    control: Control = False,
    rng: Rng = None,
) -> Spectrum:
    """Measure the power spectrum of a sequence of symbols.

    The letters are turned into numbers, of which this takes the `periodogram`. The power of several
    records is pooled on the harmonics of the longest, each record where it can resolve them. Past
    65,536 places that length is rounded up, by a few per cent at most, to one that is quick to
    transform.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`.
    values
        A number for each letter, such as ``{"A": 1, "G": 1, "C": -1, "T": -1}``. By default, each
        letter has a signal that is 1 where it stands and 0 elsewhere, and the powers are summed.
    mean
        The mean to subtract: ``"record"``, ``"global"``, a known number or known shares, as for
        `correlation`. It matters only where a record is masked, or shorter than the transform.
    control
        Whether to measure a shuffled copy too, which shows what chance alone would give. In place
        of True, say what the shuffle is to keep: ``"letters"``, which is the same, ``"pairs"`` or
        ``"codons"``; see `Sequence.shuffled`.
    rng
        A seed or a generator for the shuffle.

    Returns
    -------
    Spectrum
        The raw spectrum. When `lsys.plot.spectrum` lays the exact spectrum of a system over it,
        that uses the same `values`.

    Raises
    ------
    InputError
        If the signal is constant, no record has two symbols, or the shares in `mean` do not sum
        to 1.

    Notes
    -----
    With L the length of the transform, a record of n places holds no whole wave below the harmonic
    L/n. So it joins the pool at the first of the harmonics 4, 8, 16, … that is at least L/n. The
    power at a harmonic is the sum of the squared transforms of the records that have joined,
    divided by the number of their unmasked symbols. The lowest harmonics thus rest on the longest
    records alone, and scatter more.

    A record longer than a third of the longest counts at every harmonic. It falls short of a whole
    wave only at the harmonics 1 and 2, and results that have been released rest on its counting
    there. A record adds nothing if it would join past the last harmonic, as one of a single place
    always does. A wholly masked record is ignored, even if it is the longest.

    References
    ----------
    W. Li (1991), Expansion-modification systems: a model for spatial 1/f spectra, Physical
    Review A 43, 5240, Eq. 2.4.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.spectrum("abab", values={"a": 1, "b": -1}).power
    array([0., 4.])
    """
    sequence = as_sequence(sequence)
    power, length, pooled = pool(sequence, about_mean(sequence, values, mean))
    shuffled = None
    if control:
        shuffled = spectrum(control_copy(sequence, control, rng), values=values, mean=mean)
    return raw_spectrum(power, length, shuffled, kept(values), pooled)


def fluctuation(
    sequence: Symbols, *, values: Values = None, control: Control = False, rng: Rng = None
) -> Fluctuation:
    """Do a detrended fluctuation analysis of the first order.

    The letters are turned into numbers. Their running sum is cut into windows, and a straight line
    is fitted in each. For independent symbols, what is left grows as the square root of the window,
    and with long-range order it grows faster.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`.
    values
        A number for each letter, such as ``{"A": 1, "G": 1, "C": -1, "T": -1}``. By default, each
        letter has a signal that is 1 where it stands and 0 elsewhere, and the squares are summed.
    control
        Whether to measure a shuffled copy too, which shows what chance alone would give. In place
        of True, say what the shuffle is to keep: ``"letters"``, which is the same, ``"pairs"`` or
        ``"codons"``; see `Sequence.shuffled`.
    rng
        A seed or a generator for the shuffle.

    Returns
    -------
    Fluctuation
        What is left, in windows from 4 symbols up to a quarter of the longest record.

    Raises
    ------
    InputError
        If the signal is constant, or no record has 16 symbols.

    References
    ----------
    C.-K. Peng, S. V. Buldyrev, S. Havlin, M. Simons, H. E. Stanley and A. L. Goldberger (1994),
    Physical Review E 49, 1685.

    Examples
    --------
    A periodic word never strays far, however long the window.

    >>> import lsys
    >>> lsys.analysis.fluctuation("ab" * 64, values={"a": 1, "b": -1}).rms.round(2)
    array([0.45, 0.49, 0.5 , 0.5 ])
    """
    sequence = as_sequence(sequence)
    numbers = centered(sequence, values)
    longest = _longest_record(sequence)
    if longest < 16:
        raise InputError(
            f"a fluctuation analysis needs a record of 16 symbols, and the longest has {longest}"
        )
    windows = 2 ** np.arange(2, (longest // 4).bit_length())
    squares = np.zeros(windows.size)
    places = np.zeros(windows.size)  # how many unmasked places lie in whole windows
    for codes in sequence.records():
        unmasked_before = np.r_[0, np.cumsum(codes < len(sequence.alphabet))]
        end_of_last_window = codes.size // windows * windows
        places += unmasked_before[end_of_last_window]
        for row in numbers:
            squares += _residuals(np.cumsum(row[codes]), windows)
    shuffled = None
    if control:
        shuffled = fluctuation(control_copy(sequence, control, rng), values=values)
    return Fluctuation(windows, np.sqrt(squares / np.maximum(places, 1)), shuffled)


class _Windows(NamedTuple):
    """A walk y(t) cut into windows of one size, with all that a line fitted in each needs."""

    size: int
    mean: Array  # of y, in each window
    yy: Array  # Σ (y − mean)², in each window
    ty: Array  # Σ (t − the middle of the window) · (y − mean), in each window


def _residuals(walk: Array, windows: Array) -> Array:
    """Sum the squared residuals about a line in each window, for the sizes 4, 8, 16 and so on.

    No line is ever fitted. What a least-squares line leaves over follows from three numbers of its
    window, and those of a window follow from those of its two halves. So we start from windows of
    one point, and merge neighbours. Each round has half the work of the one before.
    """
    zeros = np.broadcast_to(0.0, walk.shape)
    points = _Windows(size=1, mean=walk, yy=zeros, ty=zeros)
    current = _merged(points)  # of size 2, where a line fits exactly
    sums = []
    for _ in windows:
        current = _merged(current)
        tt = current.size * (current.size**2 - 1) / 12  # Σ (t − the middle of the window)²
        left_over = current.yy - current.ty**2 / tt
        sums.append(max(0.0, float(np.sum(left_over))))  # rounding may dip below 0
    return np.array(sums)


def _merged(halves: _Windows) -> _Windows:
    """Join the windows in pairs. An odd one at the end is left out."""
    paired = halves.mean.size // 2 * 2
    left, right = slice(0, paired, 2), slice(1, paired, 2)
    step = halves.mean[right] - halves.mean[left]
    # The mean of each half lies step/2 from the new mean, and its middle size/2 from the new middle.
    # Each of the 2·size points therefore adds (step/2)² to yy, and (size/2)·(step/2) to ty.
    return _Windows(
        size=2 * halves.size,
        mean=halves.mean[left] + step / 2,
        yy=step**2 * halves.size / 2 + (halves.yy[left] + halves.yy[right]),
        ty=step * halves.size**2 / 2 + (halves.ty[left] + halves.ty[right]),
    )
