"""The order in which a vector file paints the shapes of a scene, each over those before it.

In space, it is not enough to go from the farthest centre to the nearest. The far half of the florets
on a tilted flower head would then lie under the head. So we look first: at each sample of a coarse
grid, the shape in front *hides* all the others there, and should come after them.

Where two shapes hide each other, as crossing ones do, only the one that hides more counts, by the
difference. A shape's **debt** is the number of samples at which it hides shapes that are not yet
painted. We paint the farthest shape that has no debt, which is a topological sort. If shapes hide
each other in a ring, all have debts, and no order is right. Then we take the one whose debt is least
beside its **credit**, the number of samples at which others hide it: the head, and not a floret.
"""

import heapq
import math

import numpy as np

from lsys._pictures import leaves
from lsys._pictures.leaves import Indices
from lsys._pictures.samples import Keys, Sampler, hits_expected
from lsys._pictures.scene import Scene

#: The most samples along the longer side of the grid, and about the most hits.
_SIDE, _HITS = 1000, 3_000_000


def painting_order(scene: Scene) -> Indices:
    """List the shapes, from the one that is painted first. No x or y may be far below 0."""
    if not scene.in_space:
        return np.argsort(scene.turns)
    leaf_centers = leaves.centers(scene.leaves.corners, scene.leaves.starts)
    z = np.concatenate([scene.stems.ends[:, :, 2].mean(axis=1), leaf_centers[:, 2]])
    far_first = np.lexsort((scene.turns, z))
    ranks = np.argsort(far_first)
    hidden, hiding, samples = _who_hides_whom(scene)
    return far_first[least_debt_first(ranks[hidden], ranks[hiding], samples, len(z))]


def _who_hides_whom(scene: Scene) -> tuple[Indices, Indices, Indices]:
    """List pairs of a hidden shape and the one in front, with the net number of such samples."""
    points = np.concatenate([scene.stems.ends.reshape(-1, 3), scene.leaves.corners])
    width, height, _ = points.max(axis=0) + scene.stems.radii.max(initial=0) + 1
    scale = min(_SIDE / max(width, height), math.sqrt(_HITS / (hits_expected(scene) + 1)))
    sampler = Sampler(scene, scale, math.ceil(scale * width))
    rows = math.ceil(scale * height)

    count = len(scene.turns)
    all_hits = list(sampler.hits(0, rows))
    front = sampler.front_of(all_hits, rows).ravel()
    tallies = []
    while all_hits:  # each batch is dropped once it is counted
        hits = all_hits.pop()
        hidden, hiding = sampler.owners(hits.keys) - 1, sampler.owners(front[hits.samples]) - 1
        pairs = (hidden * count + hiding)[hidden != hiding]
        tallies.append(_tally(pairs, np.ones(len(pairs), dtype=np.intp)))
    distinct, samples = _tally(*map(np.concatenate, zip(*tallies, strict=True)))
    hidden, hiding = np.divmod(distinct, count)

    reversed_pairs = hiding * count + hidden
    places = np.searchsorted(distinct, reversed_pairs).clip(max=len(distinct) - 1)
    net = samples - np.where(distinct[places] == reversed_pairs, samples[places], 0)
    return hidden[net > 0], hiding[net > 0], net[net > 0]


def _tally(pairs: Keys, samples: Indices) -> tuple[Keys, Indices]:
    """Return the distinct pairs in order, and the sum of the samples of each."""
    # A span repeats its pair, so merging first leaves less to sort.
    pairs, samples = _merge_repeats(pairs, samples)
    in_order = np.argsort(pairs, kind="stable")
    return _merge_repeats(pairs[in_order], samples[in_order])


def _merge_repeats(pairs: Keys, samples: Indices) -> tuple[Keys, Indices]:
    """Where equal pairs stand side by side, keep one, and give it the samples of all."""
    is_last = np.ones(len(pairs), dtype=bool)
    is_last[:-1] = pairs[:-1] != pairs[1:]
    lasts = np.flatnonzero(is_last)
    return pairs[lasts], np.diff(np.cumsum(samples)[lasts], prepend=0)


def least_debt_first(hidden: Indices, hiding: Indices, samples: Indices, count: int) -> Indices:
    """Put so many shapes in order. They are numbered from the farthest, which settles a tie."""
    by_hidden = np.argsort(hidden, kind="stable")
    starts = leaves.starts_of(np.bincount(hidden, minlength=count)).tolist()
    debtors, amounts = hiding[by_hidden].tolist(), samples[by_hidden].tolist()
    debts = np.bincount(hiding, samples, minlength=count).astype(np.intp).tolist()
    credits = (np.bincount(hidden, samples, minlength=count) + 1).tolist()

    # Two queues: the shapes without debt, by number, and the others, by debt over credit. When a
    # debt falls, the shape enters the second queue again, further forward. But that queue is
    # needed only when the first is empty, so until then the shape waits in `changed`.
    free = [shape for shape in range(count) if debts[shape] == 0]
    indebted: list[tuple[float, int]] = []
    changed = set(range(count))
    is_painted = bytearray(count)
    order: list[int] = []
    while len(order) < count:
        if free:
            shape = heapq.heappop(free)
        else:
            for shape in changed:
                if not is_painted[shape]:
                    heapq.heappush(indebted, (debts[shape] / credits[shape], shape))
            changed.clear()
            _, shape = heapq.heappop(indebted)
        if is_painted[shape]:
            continue
        is_painted[shape] = True
        order.append(shape)
        for pair in range(starts[shape], starts[shape + 1]):
            debtor = debtors[pair]
            debts[debtor] -= amounts[pair]
            if debts[debtor] == 0:
                heapq.heappush(free, debtor)
            else:
                changed.add(debtor)
    return np.array(order, dtype=np.intp)
