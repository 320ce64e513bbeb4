"""The eigenvalues of a growth matrix, as floats that can be trusted.

Rounding moves most eigenvalues by about 10⁻¹⁶. But a repeated eigenvalue may have fewer eigenvectors
than copies; it is then called *defective*. Its copies form chains, and rounding bursts a chain of m
into a ring of radius 10^(−16/m). Growth matrices often have these. Let a and e become ab, b and f
become cd, c and g become ef, and d and h become gh. Every trace of a letter is gone after three steps,
so 0 occurs seven times, its longest chain has m = 3, and floats put those three near 10⁻⁶. No threshold
can tell such a ring from true eigenvalues, for at m = 50 its radius is 1/2.

So there are three stages, and each runs only if the one before leaves a doubt.

1. Compute in floats, with an estimate of each eigenvalue's error.
2. Guess that the doubtful ones are zeros, and perhaps one other number many times over. Check that
   guess in whole numbers. This is the usual case, and it is quick.
3. Find the characteristic polynomial exactly, and from it the roots. For hundreds of symbols this takes
   many seconds, so there it is done only if the doubt touches the two largest eigenvalues.

Stages 2 and 3 need fractions. A matrix with irrational entries gets the best that floats can do.
"""

import math
import warnings
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys.errors import LsysWarning, limits
from lsys.exact import _roots

#: A square matrix, as the entries of each row that are not 0, by column: fractions, or floats.
Rows = list[dict[int, Any]]

_ROUNDING = float(np.finfo(float).eps)
#: An eigenvalue is *sure* if its error is less than this share of its own size. So 0 never is.
_SURE = 1e-10
#: Results are printed to six digits. An error of this share, if it cannot be mended, earns a warning.
_VISIBLE = 1e-6
#: Up to this many rows, the characteristic polynomial takes only a fraction of a second.
_SMALL = 64
#: The largest prime below 2²². A float holds a sum of 512 products of such numbers exactly.
_PRIME = 4_194_301
_EXACT_SUMMANDS = 512


class _Estimate(NamedTuple):
    """Eigenvalues found in floats, and roughly how far rounding may have moved each."""

    values: NDArray[np.complex128]
    errors: NDArray[np.float64]

    def within(self, share: float) -> NDArray[np.bool_]:
        """Tell which errors are less than this share of their eigenvalue."""
        return self.errors < share * np.abs(self.values)

    def two_largest_within(self, share: float) -> bool:
        """Tell whether that holds for the two eigenvalues on which the exponents rest."""
        two_largest = np.argsort(-np.abs(self.values))[:2]
        return bool(self.within(share)[two_largest].all())


def in_floats(rows: Rows) -> NDArray[np.float64]:
    """Write out a matrix in full, rounded."""
    matrix = np.zeros((len(rows), len(rows)))
    for i, row in enumerate(rows):
        matrix[i, list(row)] = [float(entry) for entry in row.values()]
    return matrix


def eigenvalues(rows: Rows) -> list[complex]:
    """List the eigenvalues, the largest in modulus first, and each as often as it occurs."""
    # Moduli that differ only by rounding count as equal. Then the one furthest right comes first.
    return sorted(_unordered(rows), key=lambda z: (-float(f"{abs(z):.10g}"), -z.real, -z.imag))


def _unordered(rows: Rows) -> list[complex]:
    matrix = in_floats(rows)
    estimate = _estimate(matrix)
    if estimate.within(_SURE).all():
        return estimate.values.tolist()

    entries = [entry for row in rows for entry in row.values()]
    if any(isinstance(entry, float) for entry in entries):
        return _without_fractions(matrix)
    denominator = math.lcm(*(entry.denominator for entry in entries))
    whole = [{j: int(entry * denominator) for j, entry in row.items()} for row in rows]
    zeros = _multiplicity(whole, 0)
    guessed = _with_doubts_guessed(estimate, zeros, whole, denominator)
    if guessed is not None:
        return guessed

    if len(rows) > _SMALL and estimate.two_largest_within(_SURE):
        surest_first = np.argsort(-np.abs(estimate.values) / estimate.errors)
        return estimate.values[surest_first[: len(rows) - zeros]].tolist() + [0j] * zeros
    if len(rows) * math.log10(denominator) > limits.digits:  # too long a polynomial
        return _without_fractions(matrix)
    return _roots.roots(_characteristic_polynomial(whole, denominator), estimate.values.tolist())


def _with_doubts_guessed(
    estimate: _Estimate, zeros: int, whole: Rows, denominator: int
) -> list[complex] | None:
    """List the eigenvalues, if the doubtful ones are the zeros and one other fraction; else None.

    Rounding scatters a ring, but keeps its sum, and that suggests the other value. The matrix is
    `whole` / `denominator`, so if the value is a fraction at all, it has that denominator.
    """
    is_sure = estimate.within(_SURE)
    sure, doubtful = estimate.values[is_sure], estimate.values[~is_sure]
    unexplained = len(doubtful) - zeros
    if unexplained == 0:
        return sure.tolist() + [0j] * zeros
    numerator = round(Fraction(doubtful.sum().real / unexplained) * denominator)
    value = numerator / denominator
    # Some copies of the value may have an eigenvector of their own, and so be sure already.
    different = sure[np.abs(sure - value) > _SURE * abs(value)]
    copies = len(whole) - zeros - len(different)
    if numerator != 0 and _multiplicity(whole, numerator) == copies:
        return different.tolist() + [0j] * zeros + [complex(value)] * copies
    return None


def _estimate(matrix: NDArray[np.float64]) -> _Estimate:
    """Find the eigenvalues in floats.

    The error of one is that of the matrix, divided by the cosine of the angle between its left and
    its right eigenvector. For a defective eigenvalue these are at right angles.

    The left eigenvectors are those of the transpose, and come in an order of their own. But those of
    all other eigenvalues are at right angles to a right eigenvector, so its partner is the one with
    the greatest cosine.
    """
    values, right = np.linalg.eig(matrix)
    _, left = np.linalg.eig(matrix.T)
    cosines = np.abs(left.T @ right).max(axis=0)
    matrix_error = _ROUNDING * np.linalg.norm(matrix, 1)
    errors = matrix_error / np.maximum(cosines, _ROUNDING**2)
    return _Estimate(values.astype(np.complex128), errors)


def _multiplicity(whole: Rows, value: int) -> int:
    """Count how often `value` is an eigenvalue of a matrix of whole numbers.

    Take `value` from the diagonal, and that eigenvalue becomes 0. A high power of the matrix then
    wipes out all that belongs to it, and nothing else. So the count is the rank that this power
    lacks. To keep the numbers short, we work modulo a prime. That counts too many only if the prime
    divides the product of the other eigenvalues: about once in four million matrices.
    """
    size = len(whole)
    residues = in_floats([{j: entry % _PRIME for j, entry in row.items()} for row in whole])
    power = (residues - value % _PRIME * np.eye(size)) % _PRIME
    for _ in range((size - 1).bit_length()):  # until the exponent is at least `size`
        power = _squared_modulo_prime(power)
    return size - _rank_modulo_prime(power.astype(np.int64))


def _squared_modulo_prime(matrix: NDArray[np.float64]) -> NDArray[np.float64]:
    """Square a matrix of whole numbers. They are held in floats, which NumPy multiplies faster."""
    square = np.zeros(matrix.shape, dtype=np.int64)
    for start in range(0, len(matrix), _EXACT_SUMMANDS):
        part = slice(start, start + _EXACT_SUMMANDS)
        square += (matrix[:, part] @ matrix[part]).astype(np.int64)
    return (square % _PRIME).astype(np.float64)


def _rank_modulo_prime(matrix: NDArray[np.int64]) -> int:
    """Find the rank by Gaussian elimination, using up one column at a time."""
    rank = 0
    while matrix.size:
        column = matrix[:, 0] % _PRIME
        matrix = matrix[:, 1:]
        if column.any():
            pivot = column.argmax()
            pivot_row = matrix[pivot] % _PRIME * pow(int(column[pivot]), -1, _PRIME) % _PRIME
            # This clears the pivot's own row too. Entries grow by less than 2⁴⁴, so they can wait
            # to be reduced until they are used.
            matrix -= np.outer(column, pivot_row)
            rank += 1
    return rank


def _characteristic_polynomial(whole: Rows, denominator: int) -> list[int]:
    """Return whole coefficients, highest first, for the matrix `whole` / `denominator`."""
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    size = len(whole)
    entries = {i: {j: ZZ(entry) for j, entry in row.items()} for i, row in enumerate(whole) if row}
    coefficients = DomainMatrix(entries, (size, size), ZZ).charpoly()
    # The roots of these are `denominator` times too large, so put denominator · x for x.
    return [int(c) * denominator ** (size - i) for i, c in enumerate(coefficients)]


def _without_fractions(matrix: NDArray[np.float64]) -> list[complex]:
    """Do what can be done for a matrix that is known only to within rounding.

    The directions that a matrix sends to 0 are found reliably, by its singular values. Leaving them
    out removes that many zero eigenvalues and keeps the rest. Repeat until there are none.
    """
    size = len(matrix)
    negligible = 100 * size * _ROUNDING * np.linalg.norm(matrix, 2)
    while True:
        _, stretches, directions = np.linalg.svd(matrix)
        kept = directions[stretches > negligible]
        if len(kept) == 0:
            return [0j] * size
        if len(kept) == len(matrix):
            break
        matrix = kept @ matrix @ kept.T

    estimate = _estimate(matrix)
    if not estimate.two_largest_within(_VISIBLE):
        warnings.warn(
            "the leading eigenvalues of this growth matrix are sensitive to rounding, and may be "
            "inaccurate; give the probabilities as short fractions, which are handled exactly",
            LsysWarning,
            stacklevel=2,
        )
    return estimate.values.tolist() + [0j] * (size - len(matrix))
