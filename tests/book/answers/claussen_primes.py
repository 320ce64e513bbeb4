"""Right and wrong answers to the coding exercises on other primes, and on geometric means."""

import numpy as np


def _exponents(weights, geometric_mean, base):
    typical = [sum(weight**2 for weight in weights), geometric_mean]
    return tuple(np.log(sum(weights) ** 2 / mean) / np.log(base) for mean in typical)


def _outside(coefficients):
    return [abs(root) for root in np.roots(coefficients[::-1]) if abs(root) > 1]


def claussen_ex_weights_right(weights):
    return _exponents(weights, (weights[-1] * np.prod(_outside(weights))) ** 2, len(weights))


def claussen_ex_weights_wrong_last(weights):
    """Keep the square of the last weight as the geometric mean."""
    return _exponents(weights, weights[-1] ** 2, len(weights))


def claussen_ex_weights_wrong_base(weights):
    """Take the logarithms to the base 2."""
    return _exponents(weights, (weights[-1] * np.prod(_outside(weights))) ** 2, 2)


def claussen_ex_weights_wrong_order(weights):
    """Give the geometric exponent first."""
    return claussen_ex_weights_right(weights)[::-1]


def claussen_ex_weights_wrong_unsquared(weights):
    """Take the geometric mean of the polynomial's size, and not of its square."""
    return _exponents(weights, weights[-1] * np.prod(_outside(weights)), len(weights))


def claussen_ex_weights_wrong_largest(weights):
    """Guess that the largest weight takes the place of the last."""
    return _exponents(weights, max(weights) ** 2, len(weights))


def claussen_ex_jensen_right(coefficients):
    return np.exp(np.mean(np.log(abs(np.fft.fft(coefficients, 4096)))))


def claussen_ex_jensen_wrong_no_roots(coefficients):
    """Leave out the roots."""
    return abs(coefficients[-1])


def claussen_ex_jensen_wrong_roots(coefficients):
    """Multiply by the roots inside the circle too."""
    return abs(coefficients[-1] * np.prod(np.roots(coefficients[::-1])))


def claussen_ex_jensen_wrong_sign(coefficients):
    """Keep the sign of the last coefficient."""
    return coefficients[-1] * np.prod(_outside(coefficients))


def claussen_ex_jensen_wrong_monic(coefficients):
    """Forget the last coefficient."""
    return np.prod(_outside(coefficients))


def claussen_ex_jensen_wrong_largest_root(coefficients):
    """Use only the largest root."""
    return abs(coefficients[-1]) * max(_outside(coefficients), default=1)


def claussen_ex_jensen_wrong_real_parts(coefficients):
    """Take the real part of a root for its size."""
    sizes = abs(np.roots(coefficients[::-1]).real)
    return abs(coefficients[-1]) * np.prod(np.maximum(sizes, 1))
