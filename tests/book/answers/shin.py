"""Right and wrong answers to the coding exercises of the Shin chapter."""

from itertools import product

from lsys.automata import grow


def shin_ex_mirror_right(k):
    """Use Burnside's lemma."""
    return (k**6 + 3 * k**4 + 4 * k**3 + 2 * k**2 + 2 * k) // 12


def shin_ex_mirror_wrong_unrotated(k):
    """Reverse the least rotation, but forget to rotate the result."""
    turned = {min(d[i:] + d[:i] for i in range(6)) for d in product(range(k), repeat=6)}
    return len({min(digits, digits[::-1]) for digits in turned})


def _necklaces(k):
    return {min(d[i:] + d[:i] for i in range(6)) for d in product(range(k), repeat=6)}


def shin_ex_mirror_wrong_halved(k):
    """Pair off all the rules but the plain ones, although more are their own mirror images."""
    return k + (len(_necklaces(k)) - k) // 2


def shin_ex_mirror_wrong_alike_mirrors(k):
    """Let each of the six mirrors leave k⁴ strings unchanged."""
    return (k**6 + 6 * k**4 + k**3 + 2 * k**2 + 2 * k) // 12


def shin_ex_mirror_wrong_any_order(k):
    """Sort the digits, which allows every rearrangement."""
    return len({tuple(sorted(digits)) for digits in _necklaces(k)})


def shin_ex_window_right(code, horizon):
    patterns = [grow(code, n) for n in range(horizon + 1)]
    fitting = [p.iterations for p in patterns if (p.status, p.code) == ("running", code)]
    return fitting[0], fitting[-1]


def shin_ex_window_wrong_exhausted(code, horizon):
    """Count the digits read, without asking whether the code has run out."""
    fitting = [n for n in range(horizon + 1) if grow(code, n).digits_used == len(code)]
    return fitting[0], fitting[-1]


def shin_ex_window_wrong_from_start(code, horizon):
    """Ask only that the code run, and not that all its digits be read."""
    return 1, shin_ex_window_right(code, horizon)[1]


def shin_ex_window_wrong_short(code, horizon):
    """Stop before the horizon."""
    return shin_ex_window_right(code, horizon - 1)


def shin_ex_window_wrong_early(code, horizon):
    """Halve the range, but give the last iteration that is too early."""
    first, last = shin_ex_window_right(code, horizon)
    return max(first - 1, 1), last


def shin_ex_late_right(code, horizon):
    return next((n for n in range(horizon + 1) if grow(code, n).status == "exhausted"), 0)


def shin_ex_late_wrong_last_fired(code, horizon):
    """Give the last iteration that fired, which is one too early."""
    pattern = grow(code, horizon)
    return pattern.iterations if pattern.status == "exhausted" else 0


def shin_ex_late_wrong_any_end(code, horizon):
    """Take a code that has died to be asking for a digit."""
    pattern = grow(code, horizon)
    return 0 if pattern.status == "running" else pattern.iterations + 1


def shin_ex_late_wrong_short(code, horizon):
    """Stop before the horizon."""
    return shin_ex_late_right(code, horizon - 1)


def shin_ex_late_wrong_beyond(code, horizon):
    """Look one iteration past the horizon."""
    return shin_ex_late_right(code, horizon + 1)


def shin_ex_late_wrong_digits(code, horizon):
    """Take each digit for an iteration."""
    return len(code) + 1 if grow(code, horizon).status == "exhausted" else 0


def shin_ex_layers_right(code, iterations):
    """Read the colours off the grown pattern."""
    pattern = grow(code, iterations)
    return [int(pattern.colors[pattern.born == t][0]) for t in range(iterations + 1)]


def shin_ex_layers_wrong_cycles(code, iterations):
    """Read the code again and again from its start."""
    return [1] + [int(code[t % len(code)]) for t in range(iterations)]


def shin_ex_layers_wrong_lookup(code, iterations):
    """Give the colour c the digit at place c, and not the next digit to be read."""
    colors = [1]
    for _ in range(iterations):
        colors.append(int(code[(colors[-1] - 1) % len(code)]))
    return colors


def shin_ex_layers_wrong_stays(code, iterations):
    """Keep the last colour once the code has been read."""
    return [1] + [int(code[min(t, len(code) - 1)]) for t in range(iterations)]


def shin_ex_layers_wrong_short(code, iterations):
    """Count the seed as an iteration."""
    return shin_ex_layers_right(code, max(iterations - 1, 0))


def _painted(code, iterations):
    pattern = grow(code, iterations)
    return dict(zip(map(tuple, pattern.cells.tolist()), pattern.colors.tolist(), strict=True))


def shin_ex_parting_right(first, second, horizon):
    differing = [n for n in range(horizon + 1) if _painted(first, n) != _painted(second, n)]
    return min(differing, default=0)


def shin_ex_parting_wrong_only_cells(first, second, horizon):
    """Compare the cells, but not their colours."""
    for n in range(horizon + 1):
        if set(_painted(first, n)) != set(_painted(second, n)):
            return n
    return 0


def shin_ex_parting_wrong_only_colors(first, second, horizon):
    """Compare the lists of colours, but not the cells."""
    for n in range(horizon + 1):
        if grow(first, n).colors.tolist() != grow(second, n).colors.tolist():
            return n
    return 0


def shin_ex_parting_wrong_short(first, second, horizon):
    """Stop before the horizon."""
    return shin_ex_parting_right(first, second, horizon - 1)


def shin_ex_parting_wrong_digits(first, second, horizon):
    """Give the place of the first digit that differs."""
    places = enumerate(zip(first, second, strict=False), start=1)
    return next((n for n, (a, b) in places if a != b and n <= horizon), 0)


def shin_ex_parting_wrong_last_alike(first, second, horizon):
    """Give the last iteration at which they agree."""
    return max(shin_ex_parting_right(first, second, horizon) - 1, 0)
