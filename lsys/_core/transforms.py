"""The lengths at which a Fourier transform is quick."""

import math


def quick_length(places: int) -> int:
    """Return the least length from `places` on whose only prime factors are 2, 3 and 5."""
    lengths = []
    for fives in range(math.ceil(math.log(places, 5)) + 1):
        for threes in range(math.ceil(math.log(places, 3)) + 1):
            odd = 5**fives * 3**threes
            doublings = ((places - 1) // odd).bit_length()
            lengths.append(odd << doublings)
    return min(lengths)
