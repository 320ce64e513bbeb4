"""Allowing for a word that has not yet forgotten the letter from which it grew.

The model's curve is that of the endless word. But a word that grew from a 1 keeps a surplus of ones
for many steps. If the rule treats all its letters alike, that hardly changes the spectrum. If it does
not, as when Li's p and q differ, a plain fit mistakes the surplus for other rates.

The theory tells in what *shape* a young word's spectrum differs from the endless word's. Only the
*size* of the difference is a matter of chance. So we fit that size too, as one more number.
"""

import numpy as np

from lsys.inference import _search
from lsys.inference._model import Model
from lsys.inference._search import Valley

#: A difference is allowed for if it would add more than this to the deviance.
_NOTICEABLE = 4
#: The shape is first taken at rates that are still biased. So it is taken once more, at better ones.
_ROUNDS = 2

NOTE = (
    "At this length, the rule's words still show which letter they grew from. The fit allows for "
    "that, with one more number."
)


def allowing_for_youth(
    model: Model, valleys: list[Valley], length: int
) -> tuple[Model, list[Valley]]:
    """Return a model for a word of this `length`, and its valleys. Often the given ones will do."""
    count = len(model.names)
    for _ in range(_ROUNDS):
        excesses = [model.excess_of_youth(valley.point, length) for valley in valleys]
        excess = max(excesses, key=model.cost_of)
        if model.cost_of(excess) < _NOTICEABLE:
            break
        model = model.with_youth(excess / np.abs(excess).max())
        starts = [np.append(valley.point[:count], 0) for valley in valleys]
        valleys = _search.valleys_below(model, starts)
    return model, valleys
