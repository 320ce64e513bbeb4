"""The correlation and the spectrum, of numbers or of letters that are turned into numbers.

The mapping is the argument ``values``. If it is None, each letter has a signal that is 1 where it
stands and 0 elsewhere, and the results are summed over the letters. A masked place counts as the mean.
"""

from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lsys._core import memory
from lsys._core.bits import Rng
from lsys._core.values import Values
from lsys.analysis import _segments
from lsys.analysis._fluctuation import Fluctuation  # noqa: F401  stored pickles seek it here
from lsys.analysis._means import SignalMean, Signals, about_mean
from lsys.analysis._pooling import Members, pool
from lsys.analysis._sequence import Control, Symbols, checked_lag, control_copy, refuse_empty_lags
from lsys.analysis._series import Data, as_data
from lsys.analysis._spectrum import Spectrum, raw_spectrum
from lsys.analysis._theory import UNKNOWN, KeepsValues, KeptValues, kept
from lsys.analysis._waves import lag_sums
from lsys.errors import InputError

#: The bytes for each place that a transform takes at its peak, and that each finished spectrum takes.
_BYTES_TO_TRANSFORM, _BYTES_TO_KEEP = 40, 12
#: The bytes that a correlation takes for each lag, in the transforms of its pieces.
_BYTES_PER_LAG = 600


@dataclass(frozen=True, eq=False)
class Correlation(KeepsValues):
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
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`. An array of floats is
        a signal as it stands. If an array has a NumPy mask, those places are masked.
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
    data = as_data(sequence, values)
    max_lag = checked_lag(data.bounds, max_lag)
    signals = about_mean(data, values, mean).fewest()
    needed = min(_BYTES_PER_LAG * max_lag, _BYTES_TO_TRANSFORM * 3 * len(data))
    memory.check("cells", needed, "this correlation", "lower max_lag")
    sums = lag_sums(signals, signals.records, max_lag)
    found = correlation_of_sums(sums, _unmasked_pairs(signals, max_lag), signals)
    shuffled = None
    if control:
        copy = control_copy(data, control, rng)
        shuffled = correlation(copy, max_lag, values=values, mean=mean)
    return replace(found, control=shuffled, _values=kept(values, data))


def _unmasked_pairs(signals: Signals, max_lag: int) -> NDArray[np.int64]:
    """Count the pairs of unmasked places at each distance up to `max_lag`."""
    presence = signals.presence()
    if presence is not None:
        return np.rint(lag_sums(presence, signals.records, max_lag)).astype(np.int64)
    # From one lag to the next, each record that still has a pair loses one.
    lengths = np.sort(signals.records.length)
    still_longer = lengths.size - np.searchsorted(lengths, np.arange(max_lag), side="right")
    return lengths.sum() - np.concatenate([[0], np.cumsum(still_longer)])


def correlation_of_sums(
    sums: NDArray[np.float64], pairs: NDArray[np.int64], signals: Signals
) -> Correlation:
    """Make a correlation of the signals' summed products by lag, and the number of those."""
    refuse_empty_lags(pairs)
    covariance = sums / pairs
    rounding_error = (16 * np.finfo(np.float64).eps * signals.largest) ** 2
    if covariance[0] <= rounding_error:
        raise InputError(
            "in every record the signal is constant and equal to the mean, so there is nothing to "
            "correlate; choose another mean"
        )
    return Correlation(covariance / covariance[0], pairs)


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
        A string, a `~lsys.Word`, an array of whole numbers, or a `Sequence`. An array of floats is
        a signal as it stands. If an array has a NumPy mask, those places are masked.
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
    LimitError
        If the transform would not fit in the memory that ``lsys.limits.cells`` allows: by default,
        past 187 million places in one record. `analyze` estimates the spectrum of a chromosome in far less.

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
    data = as_data(sequence, values)
    found = spectrum_of(data, values, mean, copies=2 if control else 1)
    if not control:
        return found
    return replace(found, control=spectrum_of(control_copy(data, control, rng), values, mean))


def spectrum_of(
    data: Data, values: Values, mean: SignalMean, *, may_estimate: bool = False, copies: int = 1
) -> Spectrum:
    """Measure a spectrum, or estimate it if that is allowed and the records are long.

    `copies` says how many spectra of this size are going to be held.
    """
    signals = about_mean(data, values, mean)
    records = Members.of(signals, signals.records)
    length = records.transform_length()
    if may_estimate and length > _segments.SHORT_ENOUGH:
        found = _segments.estimate(signals, records, length)
    else:
        needed = (_BYTES_TO_TRANSFORM + _BYTES_TO_KEEP * (copies - 1)) * length
        remedy = "let analyze estimate it, or select a part"
        memory.check("cells", needed, "this exact spectrum", remedy)
        power, pooled = pool(signals, records, length)
        found = raw_spectrum(power, length, pooled)
    return replace(found, _values=kept(values, data))
