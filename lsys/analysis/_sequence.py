"""Sequences of symbols, in records and with gaps, as the measurements take them."""

import operator
import os
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._core import bits, checks
from lsys._core.values import Values, signals
from lsys.analysis._pieces import Integers, Pieces, count_letters, unmasked_in
from lsys.analysis._shuffle import KEEPS, Keep, Within, shuffle
from lsys.errors import InputError
from lsys.words import Word

if TYPE_CHECKING:
    from lsys.analysis._series import Series

#: What a shuffled copy can be made of.
Shuffled = TypeVar("Shuffled", bound="Sequence | Series")


class _HandedOver(NamedTuple):
    codes: NDArray[Any]


def hand_over(codes: NDArray[Any]) -> Any:
    """Wrap codes that nobody else can change, so that `Sequence` keeps them and makes no copy."""
    return _HandedOver(codes)


@dataclass(frozen=True, eq=False)
class Sequence:
    """Symbols in one or more records, such as the chromosomes of a genome.

    No measurement pairs symbols of different records. A *masked* place, such as an unknown base,
    holds no symbol. It still counts as a place, so that the distances across it stay true. The
    ``len`` of a sequence is the number of its places.

    Get a sequence from `read_sequence` or `as_sequence`, or make one from the attributes below. It
    keeps a copy of the codes that it is given.

    Attributes
    ----------
    alphabet
        The symbols, in the order of their codes.
    codes
        All the records, end to end, as a read-only array of unsigned integers. A masked place has
        the code ``len(alphabet)``.
    bounds
        Where each record starts, and where the last one ends.
    names
        Each record's name.
    masked
        How many places are masked, by what stood there.
    format
        How the file was read.
    notes
        What the reader left out of the file, or decided about it, in a sentence each.

    Raises
    ------
    InputError
        If there are no codes, if they do not fit the alphabet, or if the bounds do not rise from 0
        to their number.

    Examples
    --------
    The records ``AC?A`` and ``CC``, where ``?`` is a masked place:

    >>> import lsys
    >>> import numpy as np
    >>> codes = np.array([0, 1, 2, 0, 1, 1], dtype=np.uint8)
    >>> lsys.analysis.Sequence(("A", "C"), codes, (0, 4, 6), ("one", "two"), {"?": 1})
    <Sequence of 6 places in 2 records, 2 symbols; masked: 1 ?>
    """

    alphabet: tuple[str, ...]
    codes: NDArray[Any]
    bounds: tuple[int, ...]
    names: tuple[str, ...] = ("",)
    masked: Mapping[str, int] = field(default_factory=dict)
    format: str = "symbols"
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not (isinstance(self.alphabet, str | tuple | list) and np.iterable(self.bounds)):
            raise InputError("the alphabet and the bounds must be tuples")
        object.__setattr__(self, "codes", _own_codes(self.codes, len(self.alphabet)))
        _check_bounds(self.bounds, self.codes.size)
        for name in ("alphabet", "bounds", "names", "masked"):
            value = getattr(self, name)
            if isinstance(value, list | dict | np.ndarray):  # which the caller could still change
                object.__setattr__(self, name, value.copy())

    def __len__(self) -> int:
        return self.codes.size

    def __repr__(self) -> str:
        symbols = f"{len(self.alphabet)} symbols"
        records = f" in {len(self.names):,} records" if len(self.names) > 1 else ""
        masked = ", ".join(f"{count:,} {what}" for what, count in self.masked.items()) or "none"
        return f"<Sequence of {len(self):,} places{records}, {symbols}; masked: {masked}>"

    @cached_property
    def _totals(self) -> NDArray[np.int64]:
        """How often each symbol occurs, by its code."""
        return count_letters(self.codes, len(self.alphabet))

    @property
    def _records(self) -> Pieces:
        return Pieces.whole(self.bounds)

    def _unmasked_in(self, pieces: Pieces) -> Integers:
        """Count the symbols in each of some pieces."""
        if self._totals.sum() == len(self):
            return pieces.length
        return unmasked_in(self.codes, len(self.alphabet), pieces)

    def counts(self) -> dict[str, int]:
        """Count each symbol, in all the records together.

        Returns
        -------
        dict
            The number of each symbol of the alphabet. Masked places are not counted.

        Examples
        --------
        >>> import lsys
        >>> lsys.analysis.as_sequence("GATTACA").counts()
        {'A': 3, 'C': 1, 'G': 1, 'T': 2}
        """
        return dict(zip(self.alphabet, self._totals.tolist(), strict=True))

    def records(self) -> Iterator[NDArray[Any]]:
        """Go through the records, in the order of their `names`.

        Yields
        ------
        numpy.ndarray
            The codes of one record. They are a read-only view, not a copy.

        Examples
        --------
        >>> import lsys
        >>> two = lsys.analysis.as_sequence("GATTACA").select([(0, 3), (4, 7)])
        >>> two.alphabet, [codes.tolist() for codes in two.records()]
        (('A', 'C', 'G', 'T'), [[2, 0, 3], [0, 1, 0]])
        """
        return (self.codes[start:stop] for start, stop in pairwise(self.bounds))

    def select(self, pieces: ArrayLike) -> "Sequence":
        """Cut out pieces, such as the exons of a gene, and make each a record of its own.

        Parameters
        ----------
        pieces
            Pairs (start, stop), as in a slice: from 0, and without the stop. They count along all the
            records, end to end. Pieces may overlap, but each must lie within one record.

        Returns
        -------
        Sequence
            The pieces in the order given, with the same alphabet. Each is named ``start:stop``.

        Raises
        ------
        InputError
            If a piece is empty, or not inside one record.

        Examples
        --------
        >>> import lsys
        >>> ends = lsys.analysis.as_sequence("GATTACA").select([(0, 2), (5, 7)])
        >>> ends.names, ends.counts()
        (('0:2', '5:7'), {'A': 2, 'C': 1, 'G': 1, 'T': 0})
        """
        spans = np.asarray(pieces)
        if spans.shape[1:] != (2,) or spans.dtype.kind not in "iu" or not len(spans):
            raise InputError("pieces must be one or more pairs of whole numbers, (start, stop)")
        for start, stop in spans.tolist():
            if not 0 <= start < stop <= len(self) or stop > self._end_of_record(start):
                raise InputError(f"the piece ({start}, {stop}) is empty, or not inside one record")
        codes = np.concatenate([self.codes[start:stop] for start, stop in spans])
        lengths = spans[:, 1] - spans[:, 0]
        masked = int(np.count_nonzero(codes == len(self.alphabet)))
        return replace(
            self,
            codes=hand_over(codes),
            bounds=(0, *np.cumsum(lengths).tolist()),
            names=tuple(f"{start}:{stop}" for start, stop in spans),
            masked={"places": masked} if masked else {},
        )

    def _end_of_record(self, place: int) -> int:
        return self.bounds[bisect_right(self.bounds, place)]

    def shuffled(
        self, *, rng: bits.Rng = None, keep: Keep = "letters", within: Within = None
    ) -> "Sequence":
        """Return the same symbols in random order, as a control.

        Whatever a measure still finds in the control is due to chance, or to what the shuffle has
        kept. Every order that keeps it is equally likely.

        Parameters
        ----------
        rng
            A seed, or a NumPy generator. By default the order is new each time.
        keep
            ``"letters"`` keeps only the number of each letter. ``"pairs"`` keeps the number of
            each pair of neighbours, and the first and last letter, in every stretch between
            masked places. ``"codons"`` moves whole triplets, counted from each record's first
            place; a triplet with a masked place stays put, and so does a leftover at the end.
        within
            With ``"records"``, every record keeps its own letters. ``"sequence"`` mixes them across
            the records, and is only for ``keep="letters"``. By default the shuffle is within
            records, unless they are alike; see the notes.

        Returns
        -------
        Sequence
            It has records of the same lengths, and its masked places are where they were.

        Raises
        ------
        InputError
            If pairs or codons are to be mixed across records.

        Notes
        -----
        Mixing records that differ in their shares of the letters removes that difference from the
        control, so that it passes for memory in the original. Mixing records that are alike does
        no such harm, and seeded results that have been released rest on it. So by default single
        letters are mixed if every record has at least 100 unmasked symbols, and a χ² test of
        homogeneity cannot tell the records' shares apart (p > 0.05).

        The shuffle that keeps pairs is known as the dinucleotide shuffle. It draws a random Euler
        path through the graph of the pairs.

        Examples
        --------
        >>> import lsys
        >>> control = lsys.analysis.as_sequence("aaaabbbb").shuffled(rng=0)
        >>> control.codes.tolist(), control.counts()
        ([0, 1, 0, 1, 1, 0, 0, 1], {'a': 4, 'b': 4})

        No other word has the pairs of this one:

        >>> import lsys
        >>> lsys.analysis.as_sequence("aaaabbbb").shuffled(keep="pairs").codes.tolist()
        [0, 0, 0, 0, 1, 1, 1, 1]
        """
        codes = self.codes.copy()
        bounds = np.array(self.bounds, dtype=np.int64)
        shuffle(codes, bounds, len(self.alphabet), keep, within, rng)
        copy = replace(self, codes=hand_over(codes))
        vars(copy)["_totals"] = self._totals  # they are the same, and need not be counted again
        return copy


#: The ``control`` of a measurement: whether to measure a shuffled copy, or what that is to keep.
Control = bool | Keep


def control_copy(data: Shuffled, control: Control, rng: bits.Rng) -> Shuffled:
    """Return the shuffled copy that a measurement's `control`, which is not False, asks for."""
    if isinstance(control, str):
        checks.choice("control", control, (True, False, *KEEPS))
    keep = control if isinstance(control, str) else "letters"
    return cast(Shuffled, data.shuffled(rng=rng, keep=keep))


def _own_codes(given: Any, letters: int) -> NDArray[Any]:
    """Check the codes of a new sequence, and return them in an array that nobody can change."""
    handed_over = isinstance(given, _HandedOver)
    codes = given.codes if handed_over else given
    unsigned = isinstance(codes, np.ndarray) and codes.ndim == 1 and codes.dtype.kind == "u"
    if not unsigned or codes.max(initial=0) > letters:
        raise InputError("codes must be unsigned, and no greater than the size of the alphabet")
    if not codes.size:
        raise InputError("the sequence is empty")
    codes = codes.astype(_code_type(letters), copy=not handed_over)
    codes.flags.writeable = False
    return codes


def _code_type(letters: int) -> np.dtype:
    """Return the narrowest type that has a code for the mask too, in the machine's byte order."""
    return np.min_scalar_type(letters)


def _check_bounds(given: Any, places: int) -> None:
    bounds = list(given)
    if set(map(type, bounds)) != {int}:  # plain ints need no check, and may be millions
        bounds = [checks.integer("a bound", bound) for bound in bounds]
    rising = all(map(operator.lt, bounds, bounds[1:]))
    if not (bounds and bounds[0] == 0 and bounds[-1] == places and rising):
        raise InputError("bounds must rise from 0 to the number of codes")


#: What a measurement takes.
Symbols = Sequence | Word | str | ArrayLike


def as_sequence(symbols: Symbols) -> Sequence:
    """Take a string, a `Word` or an array as a sequence of one record.

    Every measurement does this with its input. Call it yourself to see the alphabet that they will
    use, or to select or shuffle.

    Parameters
    ----------
    symbols
        A string, in which every character is a symbol; a `Word`; or a one-dimensional array of whole
        numbers or of strings, in which every different value is one. Where an array has a NumPy
        mask, its places are masked. A `Sequence` is returned as it is.

    Returns
    -------
    Sequence
        Its alphabet is the word's own, or else the values that occur, sorted and written as strings.

    Raises
    ------
    InputError
        If `symbols` is empty, holds fractions, or is the name of a file. For a file, use
        `read_sequence`.

    Examples
    --------
    >>> import lsys
    >>> sequence = lsys.analysis.as_sequence([7, 3, 7])
    >>> sequence.alphabet, sequence.codes.tolist()
    (('3', '7'), [1, 0, 1])
    """
    if isinstance(symbols, Sequence):
        return symbols
    if isinstance(symbols, str):
        _refuse_file_name(symbols)
        symbols = Word(symbols)
    if isinstance(symbols, Word):
        alphabet = symbols._symbols
        codes = np.asarray(symbols)  # which are read-only, and so can be shared
    elif np.ma.is_masked(symbols):
        return _with_mask(_as_array(symbols), np.ma.getmaskarray(np.asanyarray(symbols)))
    else:
        values, codes = _number_the_values(_as_array(symbols))
        alphabet = tuple(map(str, values.tolist()))
    codes = codes.astype(_code_type(len(alphabet)), copy=False)
    return Sequence(alphabet, hand_over(codes), (0, codes.size))


def _with_mask(array: NDArray[Any], is_masked: NDArray[np.bool_]) -> Sequence:
    """Make a sequence of the unmasked entries, each in its place."""
    if is_masked.all():
        raise InputError("every place is masked, so there is nothing to measure")
    rest = as_sequence(array[~is_masked])
    codes = np.full(array.size, len(rest.alphabet), dtype=rest.codes.dtype)
    codes[~is_masked] = rest.codes
    masked = {"places": int(is_masked.sum())}
    return Sequence(rest.alphabet, hand_over(codes), (0, codes.size), masked=masked)


def _refuse_file_name(text: str) -> None:
    """Refuse to measure the letters of a file's name, when its content was surely meant."""
    if len(text) < 256 and "." in text and os.path.isfile(text):
        raise InputError(f"{text} names a file; read it with read_sequence, or wrap text in Word")


def _as_array(symbols: Any) -> NDArray[Any]:
    """Return a one-dimensional array of booleans, whole numbers or strings."""
    expected = (
        "expected a string, a Word or one sequence of whole numbers; for a file use "
        "read_sequence. Real numbers have a spectrum, a correlation and a fluctuation, but to count "
        "them as symbols, first sort them into a few bins, as numpy.digitize does"
    )
    try:
        array = np.asarray(symbols)
    except ValueError:  # rows of different lengths
        raise InputError(expected) from None
    if array.ndim != 1 or (array.size and array.dtype.kind not in "biuU"):
        raise InputError(expected)
    return array


def _number_the_values(array: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the different values, sorted, and for each entry its place among them."""
    numeric = array.size > 0 and array.dtype.kind != "U"
    if not (numeric and array.min() >= 0 and array.max() < 2**16):
        return np.unique(array, return_inverse=True)
    # Small numbers can index a table, which is far quicker than sorting them.
    numbers = array.astype(np.intp, copy=False)
    occurs = np.bincount(numbers) > 0
    code_of_number = (np.cumsum(occurs) - 1).astype(np.uint16)
    return np.flatnonzero(occurs), code_of_number[numbers]


def centered(sequence: Sequence, values: Values) -> NDArray[np.float64]:
    """Return a row for each signal: its number for each code, less its mean over the sequence.

    The last column is for the code of a masked place. It is 0, so such a place counts as average.
    """
    totals = sequence._totals
    if values is None:
        size = 8 * totals.size**2
        checks.within_limit("cells", size, "a signal for each symbol", "give values", unit="bytes")
    rows = signals(sequence.alphabet, values, (totals > 0).tolist())
    means = rows @ totals / totals.sum()
    return np.pad(rows - means[:, None], [(0, 0), (0, 1)])


def checked_lag(bounds: tuple[int, ...], max_lag: Any, name: str = "max_lag") -> int:
    """Return `max_lag` as an int, if some record is long enough for it."""
    max_lag = checks.integer(name, max_lag)
    longest = int(np.diff(bounds).max())
    if max_lag >= longest:
        raise InputError(
            f"{name} is {checks.size(max_lag)}, but the longest record allows only {longest - 1:,}"
        )
    return max_lag


def refuse_empty_lags(pairs: NDArray[Any], lags: NDArray[Any] | None = None) -> None:
    """Refuse to go on if the number of `pairs` at some lag is 0. By default, lags count from 0."""
    if not pairs.all():
        row = np.argmin(pairs > 0)
        lag, remedy = (row, "lower max_lag") if lags is None else (lags[row], "leave that lag out")
        raise InputError(f"no two unmasked symbols lie {lag} apart; {remedy}")
