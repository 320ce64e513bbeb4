"""Following the measures along a sequence, in windows."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks, parallel
from lsys._core.values import Values
from lsys.analysis._analyze import MANY_SYMBOLS, SHORTEST_STRETCH, Plan
from lsys.analysis._information import warn_of_too_many_symbols
from lsys.analysis._long_range import long_range
from lsys.analysis._means import about_mean
from lsys.analysis._pieces import Pieces
from lsys.analysis._report import fluctuation_slope
from lsys.analysis._sequence import Sequence, Symbols, hand_over
from lsys.analysis._series import Data, Series, as_data
from lsys.analysis._theory import KeepsValues, KeptValues, kept
from lsys.analysis._whittle import Periods, harmonics_of
from lsys.errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
#: What the results of one window take, in bytes, as Python objects; and more for each letter.
_BYTES_PER_WINDOW, _BYTES_PER_LETTER = 1000, 50
#: The table gives the share of each letter only if they are no more than this.
_MOST_SHARES = 6


@dataclass(frozen=True, eq=False)
class Windows(KeepsValues):
    """The measures of a sequence, window by window. Get them from `windows`.

    Each array has an entry for each window. It is NaN where a measure cannot be taken, as in a
    window that is masked, constant or too short. `table` prints them, and `lsys.plot.windows`
    draws them.

    Attributes
    ----------
    size
        The places in a window. The last of a record may have fewer.
    record
        The name of the record in which each window lies.
    start
        Where it starts in that record, counted from 0.
    stop
        Where it stops: the first place after it.
    unmasked
        How many of its places hold a symbol.
    shares
        For each letter, its share of those. It is empty for a series of numbers.
    mean
        The mean of the signal. It is NaN for letters that were given no values.
    correlation
        The correlation of neighbours, about the window's own mean.
    information
        The mutual information of neighbours, in bits. It is NaN for a series of numbers.
    slope
        The slope of the detrended fluctuation, from windows of 16 on. It is 1/2 without memory.
    verdict
        The verdict of `long_range`, which needs 8,192 places by default; or "" if there is none.
    alpha
        The exponent of the spectrum, where the verdict is a power law.

    Examples
    --------
    >>> import lsys
    >>> lsys.analysis.windows("ab" * 50, 40)
    <Windows: 3 of up to 40 places>
    """

    size: int
    record: tuple[str, ...]
    start: Integers
    stop: Integers
    unmasked: Integers
    shares: dict[str, Floats]
    mean: Floats
    correlation: Floats
    information: Floats
    slope: Floats
    verdict: tuple[str, ...]
    alpha: Floats
    _: KW_ONLY
    _values: KeptValues

    def __len__(self) -> int:
        return self.start.size

    def __repr__(self) -> str:
        return f"<Windows: {len(self):,} of up to {self.size:,} places>"

    def table(self) -> str:
        """Give a row for each window. Columns that would be empty are left out.

        Returns
        -------
        str
            Several lines of text, to be printed.

        Examples
        --------
        >>> import lsys
        >>> print(lsys.analysis.windows("ab" * 20 + "aabb" * 10, 40).table())
        start    stop    a      b      correlation    millibits
        -------  ------  -----  -----  -------------  -----------
        0        40      0.500  0.500  -1.000         999.5
        40       80      0.500  0.500  0.026          0.5
        """
        from tabulate import tabulate

        def written(numbers: NDArray[np.number], form: str) -> list[str]:
            return ["" if np.isnan(number) else format(number, form) for number in numbers]

        masked = self.stop - self.start - self.unmasked
        shares = self.shares if len(self.shares) <= _MOST_SHARES else {}
        columns = [
            ("record", [" ".join(name.split()[:1]) for name in self.record]),
            ("start", written(self.start, ",")),
            ("stop", written(self.stop, ",")),
            ("masked", written(masked, ",") if masked.any() else []),
            *((letter, written(share, ".3f")) for letter, share in shares.items()),
            ("mean", written(self.mean, "z.4g")),
            ("correlation", written(self.correlation, "z.3f")),
            ("millibits", written((1000 * self.information).round(1), "g")),
            ("slope", written(self.slope, "z.2f")),
            ("verdict", list(self.verdict)),
            ("α", written(self.alpha, ".2f")),
        ]
        heads, cells = zip(*(column for column in columns if any(column[1])), strict=True)
        return tabulate(zip(*cells, strict=True), heads, disable_numparse=True)


def windows(
    sequence: Symbols,
    size: int,
    *,
    step: int | None = None,
    values: Values = None,
    periods: Periods | None = None,
    progress: bool | None = False,
) -> Windows:
    """Take the measures in windows along each record, to see where a sequence changes.

    A measure of the whole assumes that the sequence is alike throughout. Windows show whether it
    is, and where the order lies. Each is measured as a sequence of its own.

    Parameters
    ----------
    sequence
        A string, a `~lsys.Word`, an array of whole numbers, a `Sequence`, or an array of floats.
    size
        The places in a window: 16 or more. The last window of a record takes what is left.
    step
        The distance from the start of one window to that of the next. By default it is `size`.
    values
        A number for each letter; see `correlation`.
    periods
        The shortest and the longest period on which a spectrum is judged; see `long_range`.
    progress
        Whether to show a progress bar. With None, only a terminal gets one.

    Returns
    -------
    Windows
        An array for each measure.

    Raises
    ------
    InputError
        If the signal is constant throughout, or `step` is greater than `size`.
    LimitError
        If the results would take more than ``lsys.limits.cells`` bytes.

    Notes
    -----
    Among many windows, some verdicts will be wrong by chance; the book's page "How far to trust a
    verdict" has the rates. A verdict takes some hundredths of a second.

    Examples
    --------
    In the first half, each letter differs from the last. In the second, half of them do:

    >>> import lsys
    >>> found = lsys.analysis.windows("ab" * 200 + "aabb" * 100, 200)
    >>> found.start.tolist(), found.correlation.round(1).tolist()
    ([0, 200, 400, 600], [-1.0, -1.0, 0.0, 0.0])
    """
    data = as_data(sequence, values)
    size = checks.integer("the size of a window", size, SHORTEST_STRETCH, 2**60)
    step = size if step is None else checks.integer("step", step, 1, size)
    about_mean(data, values, "global")  # what is wrong with the arguments is refused here, once
    harmonics_of(periods, size, 2)
    alphabet = data.alphabet if isinstance(data, Sequence) else ()
    pieces = _cut(Pieces.whole(data.bounds), size, step, len(alphabet))

    rows: list[_Measures] = []
    with parallel.bar(pieces.start.size, "window", progress) as advance:
        for start, stop in zip(pieces.start.tolist(), pieces.stop.tolist(), strict=True):
            window = _part_of(data, start, stop)
            if not rows and isinstance(window, Sequence):
                warn_of_too_many_symbols(window)
            rows.append(_measure(window, values, periods))
            advance(1)

    found = _Measures(*zip(*rows, strict=True))
    names = data.names if isinstance(data, Sequence) else ("",)
    names = names if len(names) == len(data.bounds) - 1 else ("",) * len(data.bounds)
    start_in_record = pieces.start - np.asarray(data.bounds)[pieces.record]
    shares = np.reshape(found.shares, (len(rows), len(alphabet))).T
    return Windows(
        size=size,
        record=tuple(names[number] for number in pieces.record),
        start=start_in_record,
        stop=start_in_record + pieces.length,
        unmasked=np.array(found.unmasked),
        shares=dict(zip(alphabet, shares, strict=True)),
        mean=np.array(found.mean),
        correlation=np.array(found.correlation),
        information=np.array(found.information),
        slope=np.array(found.slope),
        verdict=tuple(found.verdict),
        alpha=np.array(found.alpha),
        _values=kept(values, data),
    )


def _cut(records: Pieces, size: int, step: int, letters: int) -> Pieces:
    """Return the windows, unless their results would take too much memory."""
    count = int(np.sum(-(-records.length // step)))
    each = _BYTES_PER_WINDOW + _BYTES_PER_LETTER * letters
    remedy = "take larger windows, or larger steps"
    checks.within_limit("cells", count * each, f"a list of {count:,} windows", remedy, unit="bytes")
    return records.windows(size, step)


def _part_of(data: Data, start: int, stop: int) -> Data:
    if isinstance(data, Series):
        return Series(data.numbers[start:stop])
    return Sequence(data.alphabet, hand_over(data.codes[start:stop]), (0, stop - start))


class _Measures(NamedTuple):
    """What is found in one window; or, once they are gathered, in each."""

    unmasked: Any
    shares: Any
    mean: Any
    correlation: Any = np.nan
    information: Any = np.nan
    slope: Any = np.nan
    verdict: Any = ""
    alpha: Any = np.nan


def _measure(window: Data, values: Values, periods: Periods | None) -> _Measures:
    """Take as many of the measures as a window allows."""
    found = _composition(window, values)
    plan = Plan(max_lag=1, values=values, mean=None, may_estimate=len(window) > MANY_SYMBOLS)
    try:
        likeness, information = plan.by_lag(window)
        found = found._replace(correlation=likeness.coefficient[1])
        if information is not None:
            found = found._replace(information=information.bits[1])
        slope = fluctuation_slope(plan.fluctuation(window))
    except InputError:  # it is masked, constant or too short, as the arguments have been checked
        return found
    found = found._replace(slope=np.nan if slope is None else slope)
    judged = long_range(plan.spectrum(window), periods=periods)
    if judged._weighing is None:  # it is too short, or periodic
        return found
    return found._replace(
        verdict=judged.verdict, alpha=np.nan if judged.alpha is None else judged.alpha
    )


def _composition(window: Data, values: Values) -> _Measures:
    if isinstance(window, Series):
        numbers = window.numbers[~np.isnan(window.numbers)]
        return _Measures(numbers.size, [], numbers.mean() if numbers.size else np.nan)
    unmasked = int(window._totals.sum())
    shares = window._totals / (unmasked or np.nan)
    given = kept(values, window)
    if not isinstance(given, dict):
        return _Measures(unmasked, shares, np.nan)
    return _Measures(unmasked, shares, shares @ [given.get(each, 0) for each in window.alphabet])
