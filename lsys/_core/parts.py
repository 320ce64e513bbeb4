"""Working through a long array a part at a time, so that temporary arrays stay small."""

from collections.abc import Iterator


def slices(length: int, size: int = 2**20) -> Iterator[slice]:
    """Cut the places below `length` into slices of `size`. The last may be shorter."""
    return (slice(start, min(start + size, length)) for start in range(0, length, size))
