"""Counting pairs in NumPy: by Fourier transforms, and as stand-ins for the kernels.

Sliding takes time for each lag, but transforms give all the lags at once. So with some hundreds of
lags they overtake even the compiled kernel, and they overtake its stand-in much sooner.
"""

import itertools

import numpy as np

from lsys.analysis._kernels import WORD_BITS, Array, Lags, pairs_in_planes, pairs_one_by_one
from lsys.analysis._pieces import Pieces, rounded_up
from lsys.analysis._waves import piece_for_lags

#: Transforms take as long as sliding does for this many lags: in NumPy, and compiled.
_LAGS_IN_NUMPY, LAGS_IN_A_KERNEL = 100, 640
#: The most counts for which transforms are used. Their products take 16 times as much room.
_MOST_COUNTS = 2**24


def work_per_place(letters: int, lags: Array) -> float:
    """Return the work to declare to `pairs_in_planes`, which goes by the time of its stand-in."""
    return letters**2 * min(lags.size, _LAGS_IN_NUMPY) / 200


@pairs_in_planes.stand_in
def _pairs_in_planes_in_numpy(planes: Array, grouped: Lags, slid: Array, counts: Array) -> None:
    lags = grouped.lag
    if suit_transforms(lags, len(planes), _LAGS_IN_NUMPY):
        add_by_transforms(counts, planes, lags)
        return
    for table, lag in zip(counts, lags.tolist(), strict=True):
        word, shift = divmod(lag, WORD_BITS)
        for b, plane in enumerate(planes):
            later = (plane[word:-1] >> shift) | (plane[word + 1 :] << (WORD_BITS - shift))
            for a, earlier in enumerate(planes[:, : later.size]):
                table[a, b] += int(np.bitwise_count(earlier & later).sum(dtype=np.uint32))


def suit_transforms(lags: Array, letters: int, fewest: int) -> bool:
    """Tell whether the lags are many, and close. Transforms give every one up to the greatest."""
    return bool(lags.size > max(fewest, lags[-1] / 2) and lags[-1] * letters**2 <= _MOST_COUNTS)


def add_by_transforms(counts: Array, planes: Array, lags: Array) -> None:
    """Do as `pairs_in_planes` does, in the way that `_waves.lag_sums` sums products.

    The transform of b's plane, times the conjugate of that of a's, transforms back into the pairs
    (a, b) by lag. Read backward from its end, the same array has the pairs (b, a).
    """
    letters, max_lag = len(planes), int(lags[-1])
    bits = np.unpackbits(planes.view(np.uint8), axis=1, bitorder="little")
    pairs = list(itertools.combinations_with_replacement(range(letters), 2))
    products: dict[int, Array] = {}  # for each width, summed over its pieces: [pair, harmonic]
    for sign, parts in Pieces.whole([0, bits.shape[1]]).for_pairs(piece_for_lags(max_lag), max_lag):
        for batch in parts.batches(rounded_up(parts.length + max_lag), 2**16, quietly=True):
            waves = [np.fft.rfft(batch.rows(plane, 0).astype(np.float64)) for plane in bits]
            conjugates = [wave.conj() for wave in waves]
            shape = len(pairs), batch.width // 2 + 1
            summed = products.setdefault(batch.width, np.zeros(shape, dtype=np.complex128))
            add = np.add if sign > 0 else np.subtract
            for total, (a, b) in zip(summed, pairs, strict=True):
                add(total, (conjugates[a] * waves[b]).sum(axis=0), out=total)

    sums = np.zeros((lags.size, letters, letters))
    for width, summed in products.items():
        for by_lag, (a, b) in zip(np.fft.irfft(summed, width), pairs, strict=True):
            sums[:, a, b] += by_lag[lags]
            if a != b:
                sums[:, b, a] += by_lag[-lags]
    counts[:, :letters, :letters] += np.rint(sums).astype(np.int64)


@pairs_one_by_one.stand_in
def _pairs_one_by_one_in_numpy(codes: Array, lags: Array, counts: Array) -> None:
    base = counts.shape[1] + 1  # with the code of a masked place
    firsts = codes.astype(np.intp) * base
    for table, lag in zip(counts, lags.tolist(), strict=True):
        pairs = np.bincount(firsts[: codes.size - lag] + codes[lag:], minlength=base**2)
        table += pairs.reshape(base, base)[:-1, :-1]
