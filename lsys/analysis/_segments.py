"""Estimating the spectrum of a very long sequence, without one very long transform.

The exact spectrum of 250 million bases takes 10 GB, and has 125 million points, which are then
averaged into some sixty bins. The same bins can be had from two small spectra.

- **Short periods** show just as well in short *segments*. So the records are cut into segments of
  about 65,000 places, and their spectra are averaged. This is Welch's method. If the whole is q
  times as long as a segment, each harmonic of a segment stands for q harmonics of the whole. A sharp
  cut would add power of its own, so each segment fades out while the next fades in.
- **Long periods** do not depend on the fine detail. So the signal is summed over *blocks* of about
  100 places, and this much shorter signal is transformed whole. A wave that is many blocks long
  hardly changes within one, so it gets nearly its exact power, at its own harmonic.

The two meet at a period of 32 blocks, or a few thousand places. A wave of that period loses 0.3% of
its power in the sums, and gains at most that share of the power at short periods.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lsys.analysis._means import Floats, NumberSignals, Signals
from lsys.analysis._pieces import BATCH, Batch, Pieces
from lsys.analysis._pooling import Members, Pool, pool
from lsys.analysis._spectrum import Spectrum, raw_spectrum

#: The least lengths of a segment and of a block. Each must also divide the length of the whole.
_SEGMENT, _BLOCK = 2**16, 96
#: The shortest period that is taken from the sums, in blocks.
_BLOCKS_IN_A_WAVE = 32
#: The places over which segments overlap. They hold a few of the longest waves that segments give.
_FADE = 2**13
_RAMP = np.sin(np.pi / 2 * (np.arange(_FADE) + 0.5) / _FADE)
#: A transform up to this length is quick, and is not worth cutting up.
SHORT_ENOUGH = 2**19


def estimate(signals: Signals, records: Members, length: int) -> Spectrum:
    """Estimate the pooled spectrum on the harmonics of `length`, which is a quick length."""
    segment, block = _least_divisor(length, _SEGMENT), _least_divisor(length, _BLOCK)
    signals = signals.fewest()
    slow = _from_block_sums(signals, records, length, block)
    fast = _from_segments(signals, records.pieces, segment)

    # Harmonic j of a segment lies at j·q of the whole, in the middle of the q that it stands for.
    q = length // segment
    first_kept = math.ceil(segment / (_BLOCKS_IN_A_WAVE * block))
    middles = q * np.arange(first_kept, fast.power.size + 1)
    firsts = middles - q // 2
    counts = np.diff(firsts, append=length // 2 + 1)
    low = raw_spectrum(slow.power[: firsts[0] - 1], length)

    pooled = {first: symbols for first, symbols in slow.pooled if first < firsts[0]}
    for first, symbols in fast.pooled:
        pooled[int(firsts[max(0, first - first_kept)])] = symbols
    return replace(
        low,
        harmonic=np.concatenate([low.harmonic, middles]),
        power=np.concatenate([low.power, fast.power[first_kept - 1 :]]),
        count=np.concatenate([low.count, counts]),
        _firsts=np.concatenate([low.harmonic, firsts]),
        _pooled=tuple(pooled.items()),
        _segment=segment,
    )


def _least_divisor(number: int, least: int) -> int:
    """Return the least divisor of `number` from `least` on."""
    candidates = np.arange(least, 5 * least + 1)  # enough, as no prime factor is greater than 5
    return int(candidates[number % candidates == 0][0])


def _from_segments(signals: Signals, records: Pieces, segment: int) -> Pool:
    """Pool the spectra of overlapping segments, on the harmonics of one segment."""
    parts = records.windows(segment, step=segment - _FADE)
    # The places of an overlap count once, for the later segment.
    goes_on = parts.stop < signals.records.stop[parts.record]
    symbols = signals.unmasked_in(parts._replace(length=parts.length - _FADE * goes_on))
    return pool(_Faded(signals), Members(parts, symbols), segment)


@dataclass(frozen=True)
class _Faded:
    """Signals that fade in and out, wherever a piece was cut from its neighbour.

    One fades as a sine and the other as a cosine. Their squares add up to 1, so no power is lost.
    """

    signals: Signals

    def along(self, batch: Batch) -> Iterator[Floats]:
        pieces, records = batch.pieces, self.signals.records
        fading_in = np.flatnonzero(pieces.start > records.start[pieces.record])
        fading_out = np.flatnonzero(pieces.stop < records.stop[pieces.record])
        for rows in self.signals.along(batch):
            rows = np.require(rows, requirements="O")  # a copy, if it is a view of the series
            for row in fading_in:
                rows[row, :_FADE] *= _RAMP
            for row in fading_out:
                rows[row, pieces.length[row] - _FADE : pieces.length[row]] *= _RAMP[::-1]
            yield rows


def _from_block_sums(signals: Signals, records: Members, length: int, block: int) -> Pool:
    """Pool the spectra of the records' sums over blocks. Harmonic k is still harmonic k."""
    is_long = records.pieces.length >= block  # the others hold none of the waves that we want
    pieces = records.pieces.only(is_long)
    blocks_in = -(-pieces.length // block)  # rounded up: the last block may be part of one
    shortened = Pieces.whole(np.concatenate([[0], np.cumsum(blocks_in)]))

    sums = NumberSignals.zeros(signals.count, int(blocks_in.sum()))
    blocks_in_a_part = max(1, BATCH // block)
    # The parts of the records, numbered afresh, and where the sums of each part are to go.
    parts = pieces._replace(record=shortened.record).cut(block * blocks_in_a_part)
    for batch in parts.batches(block * -(-parts.length // block)):
        start, _, record = batch.pieces
        first_block = shortened.start[record] + (start - pieces.start[record]) // block
        places = first_block[:, None] + np.arange(batch.width // block)
        # `along` needs the true number of each record, to find its own mean.
        numbered = batch._replace(pieces=batch.pieces._replace(record=pieces.record[record]))
        for row, numbers in zip(sums.numbers, signals.along(numbered), strict=True):
            row[places] = np.einsum("rbp->rb", numbers.reshape(len(numbers), -1, block))
    return pool(sums, Members(shortened, records.symbols[is_long]), length // block)
