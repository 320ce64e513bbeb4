"""Right and wrong answers to the coding exercises of the synthesis chapter."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, log

import numpy as np

import lsys

ODDS = {"double": Fraction(2, 3), "flip": Fraction(1, 3)}


def _rewritten(symbol, draw):
    return 2 * symbol if draw == "double" else "10"[int(symbol)]


def _law(word, steps, tables):
    """Follow a word through tables, each given as (draw for 0, draw for 1, probability)."""
    law = {word: Fraction(1)}
    for _ in range(steps):
        new = Counter()
        for (old, chance), (*draws, odds) in product(law.items(), tables):
            new["".join(_rewritten(s, draws[int(s)]) for s in old)] += chance * odds
        law = dict(new)
    return law


def synthesis_ex_by_letter_right(word, steps):
    return _law(word, steps, [(a, b, ODDS[a] * ODDS[b]) for a, b in product(ODDS, repeat=2)])


def synthesis_ex_by_letter_wrong_shared(word, steps):
    """Let both letters share one draw."""
    return _law(word, steps, [(a, a, ODDS[a]) for a in ODDS])


def synthesis_ex_by_letter_wrong_odds(word, steps):
    """Exchange the chances of doubling and of flipping."""
    odds = {draw: 1 - chance for draw, chance in ODDS.items()}
    return _law(word, steps, [(a, b, odds[a] * odds[b]) for a, b in product(ODDS, repeat=2)])


def synthesis_ex_by_letter_wrong_once(word, steps):
    """Draw the two tables once, for all generations."""
    law = Counter()
    for a, b in product(ODDS, repeat=2):
        (last,) = _law(word, steps, [(a, b, 1)])
        law[last] += ODDS[a] * ODDS[b]
    return law


def synthesis_ex_by_letter_wrong_by_symbol(word, steps):
    """Give each symbol a draw of its own."""
    rules = {s: {_rewritten(s, draw): chance for draw, chance in ODDS.items()} for s in "01"}
    return lsys.exact.distribution(lsys.System(word, rules), steps)


def synthesis_ex_by_letter_wrong_overwrites(word, steps):
    """Add up the outcomes of one word, but overwrite where two words have the same child."""
    law = {word: 1}
    for _ in range(steps):
        law = {
            new: chance * odds
            for old, chance in law.items()
            for new, odds in synthesis_ex_by_letter_right(old, 1).items()
        }
    return law


def synthesis_ex_pascal_right(prime, n):
    """Multiply the binomials of the digits, by Lucas's theorem."""

    def entry(t, j):
        return comb(t % prime, j % prime) * entry(t // prime, j // prime) % prime if j else 1

    return [[entry(t, j) for j in range(prime**n)] for t in range(prime**n)]


def synthesis_ex_pascal_wrong_unreduced(prime, n):
    """Reduce the block, but not its multiples."""
    block = [[comb(t, j) % prime for j in range(prime)] for t in range(prime)]
    picture = np.ones((1, 1), dtype=int)
    for _ in range(n):
        picture = np.kron(picture, block)
    return picture


def _enlarged(block, prime, n):
    picture = np.ones((1, 1), dtype=int)
    for _ in range(n):
        picture = np.kron(picture, block) % prime
    return picture


def synthesis_ex_pascal_wrong_ones(prime, n):
    """Make the block a triangle of ones, as it is for 2."""
    return _enlarged(np.tri(prime, dtype=int), prime, n)


def synthesis_ex_pascal_wrong_transposed(prime, n):
    """Exchange rows and columns."""
    return np.transpose(synthesis_ex_pascal_right(prime, n))


def synthesis_ex_pascal_wrong_copies(prime, n):
    """Put the same block in place of every value that is not 0."""
    picture = np.ones((1, 1), dtype=int)
    for _ in range(n):
        picture = np.kron(picture > 0, synthesis_ex_pascal_right(prime, 1))
    return picture


def synthesis_ex_pascal_wrong_starts_with_block(prime, n):
    """Start from the block, and so forget that n may be 0."""
    return synthesis_ex_pascal_right(prime, max(n, 1))


def synthesis_ex_pattern_right(pattern):
    """Compare the power at frequency 0 with the mean power."""
    power = np.abs(np.fft.fft(pattern, 64)) ** 2
    return log(power[0] / power.mean(), len(pattern))


def synthesis_ex_pattern_wrong_length(pattern):
    """Take the sum of squares to be the length."""
    return log(sum(pattern) ** 2 / len(pattern), len(pattern))


def synthesis_ex_pattern_wrong_base(pattern):
    """Take the length to double."""
    return log(sum(pattern) ** 2 / sum(a**2 for a in pattern), 2)


def synthesis_ex_pattern_wrong_sizes(pattern):
    """Add up the sizes of the numbers, without their signs."""
    return synthesis_ex_pattern_right(np.abs(pattern))


def synthesis_ex_pattern_wrong_dimension(pattern):
    """Give the dimension of the set of values that are not 0."""
    return log(np.count_nonzero(pattern), len(pattern))


def synthesis_ex_pattern_wrong_unsquared(pattern):
    """Take the sum of squares to be the sum, as it is for zeros and ones."""
    return log(abs(sum(pattern)), len(pattern))


def _length(kept, q):
    """Iterate the equation for C(d), where a step back keeps a share `kept`."""
    w, correlation = q * (1 - q), np.eye(1, 200)[0]
    for _ in range(1000):
        correlation = kept * np.convolve(correlation, [w, 1 - 2 * w, w], "same")
        correlation[0] = 1
    return 1 / log(correlation[1] / correlation[2])


def synthesis_ex_biased_right(eps, q):
    return _length((1 - 2 * eps) ** 2, q)


def synthesis_ex_biased_wrong_mistakes_once(eps, q):
    """Count the mistakes of only one of the two lines."""
    return _length(1 - 2 * eps, q)


def synthesis_ex_biased_wrong_fair(eps, q):
    """Keep the fair coin."""
    return synthesis_ex_biased_right(eps, 0.5)


def synthesis_ex_biased_wrong_approximate(eps, q):
    """Use the limit of rare mistakes."""
    return np.sqrt(q * (1 - q) / (4 * eps))


def synthesis_ex_biased_wrong_one_line(eps, q):
    """Let the gap change with the chance q that one line moves, half of it each way."""
    return 1 / np.arccosh(1 + (1 / (1 - 2 * eps) ** 2 - 1) / q)


def synthesis_ex_biased_wrong_theta(eps, q):
    """Let a mistake lose the memory, where it really reverses it."""
    return _length((1 - eps) ** 2, q)


def synthesis_ex_biased_wrong_both_move(eps, q):
    """Let the gap grow with the chance q² that both lines move."""
    return 1 / np.arccosh(1 + (1 / (1 - 2 * eps) ** 2 - 1) / (2 * q**2))
