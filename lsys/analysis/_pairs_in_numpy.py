"""NumPy's stand-ins for the kernels that count pairs, for jobs too small to repay loading numba.

For a few lags they slide and count as `_kernels` does. For many, it is quicker to get them all at
once from Fourier transforms.
"""

import itertools

import numpy as np

from lsys.analysis._kernels import WORD_BITS, Array, Lags, pairs_in_planes, pairs_one_by_one
from lsys.analysis._pieces import Pieces
from lsys.analysis._waves import padded_widths, piece_for_lags, reach

#: In NumPy, transforms take as long as sliding does for this many lags.
_LAGS_WORTH_TRANSFORMS = 100


def work_per_place(letters: int, lags: Array) -> float:
    """Return the work to declare to `pairs_in_planes`, which goes by the time of its stand-in."""
    return letters**2 * min(lags.size, _LAGS_WORTH_TRANSFORMS) / 200


@pairs_in_planes.stand_in
def _pairs_in_planes_in_numpy(planes: Array, grouped: Lags, slid: Array, counts: Array) -> None:
    lags = grouped.lag
    # The transforms give every lag up to the greatest, so they do not suit a few far ones.
    if lags.size > max(_LAGS_WORTH_TRANSFORMS, lags[-1] / 2):
        counts[:, : len(planes), : len(planes)] += _by_transforms(planes, int(lags[-1]))[lags]
        return
    for table, lag in zip(counts, lags.tolist(), strict=True):
        word, shift = divmod(lag, WORD_BITS)
        for b, plane in enumerate(planes):
            later = (plane[word:-1] >> shift) | (plane[word + 1 :] << (WORD_BITS - shift))
            for a, earlier in enumerate(planes[:, : later.size]):
                table[a, b] += int(np.bitwise_count(earlier & later).sum(dtype=np.uint32))


def _by_transforms(planes: Array, max_lag: int) -> Array:
    """Count the pairs at every lag up to `max_lag`, as `lsys.analysis._waves.lag_sums` sums products.

    The transform of b's plane, times the conjugate of that of a's, transforms back into the pairs
    (a, b) by lag. Read backward from its end, the same array has the pairs (b, a).
    """
    letters = len(planes)
    bits = np.unpackbits(planes.view(np.uint8), axis=1, bitorder="little")
    sums = np.zeros((max_lag + 1, letters, letters))
    for sign, parts in Pieces.whole([0, bits.shape[1]]).for_pairs(piece_for_lags(max_lag), max_lag):
        for batch in parts.batches(padded_widths(parts, max_lag), 2**16, quietly=True):
            waves = [np.fft.rfft(batch.rows(plane, 0)) for plane in bits]
            conjugates = [wave.conj() for wave in waves]
            lags = np.arange(reach(batch, max_lag))
            for a, b in itertools.combinations_with_replacement(range(letters), 2):
                by_lag = np.fft.irfft((conjugates[a] * waves[b]).sum(axis=0), batch.width)
                sums[: lags.size, a, b] += sign * by_lag[lags]
                if a != b:
                    sums[: lags.size, b, a] += sign * by_lag[-lags]
    return np.rint(sums).astype(np.int64)


@pairs_one_by_one.stand_in
def _pairs_one_by_one_in_numpy(codes: Array, lags: Array, counts: Array) -> None:
    base = counts.shape[1] + 1  # with the code of a masked place
    firsts = codes.astype(np.intp) * base
    for table, lag in zip(counts, lags.tolist(), strict=True):
        pairs = np.bincount(firsts[: codes.size - lag] + codes[lag:], minlength=base**2)
        table += pairs.reshape(base, base)[:-1, :-1]
