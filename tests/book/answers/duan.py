"""Right and wrong answers to the coding exercises of the Duan chapter."""

from math import lcm, prod

import numpy as np

import lsys


def duan_ex_context_right(word):
    return lsys.derive(lsys.System(word, {"a < b": "a"}), 1)


def duan_ex_context_wrong_in_place(word):
    """Rewrite in place, so that a letter sees its neighbor's next generation."""
    letters = list(word)
    for i in range(1, len(letters)):
        if letters[i - 1] == "a":
            letters[i] = "a"
    return "".join(letters)


def duan_ex_context_wrong_ring(word):
    """Let word[i - 1] wrap round, so that the first letter sees the last."""
    return "".join("a" if word[i - 1] == "a" else letter for i, letter in enumerate(word))


def duan_ex_context_wrong_side(word):
    """Look at the right neighbor."""
    return word.replace("ba", "aa")


def duan_ex_context_wrong_first_only(word):
    """Rewrite only the first match."""
    return word.replace("ab", "aa", 1)


def duan_ex_context_wrong_eats_context(word):
    """Replace the neighbor along with the letter."""
    return word.replace("ab", "a")


def _partitions(n, least=1):
    if n == 0:
        yield ()
    for part in range(least, n + 1):
        for rest in _partitions(n - part, part):
            yield (part, *rest)


def duan_ex_landau_right(n):
    periods = [{1}]  # all that are possible, for each number of letters
    for size in range(1, n + 1):
        periods.append({lcm(k, p) for k in range(1, size + 1) for p in periods[size - k]})
    return max(periods[n])


def duan_ex_landau_wrong_product(n):
    """Multiply the lengths of the cycles."""
    return max(map(prod, _partitions(n)))


def duan_ex_landau_wrong_two_cycles(n):
    """Try at most two cycles."""
    return max(lcm(*parts) for parts in _partitions(n) if len(parts) <= 2)


def duan_ex_landau_wrong_one_cycle(n):
    """Put all the letters in one cycle."""
    return n


def duan_ex_landau_wrong_no_fixed_letters(n):
    """Make every letter move."""
    return max((lcm(*parts) for parts in _partitions(n, least=2)), default=1)


def duan_ex_koch_right(n):
    side = "F"
    for _ in range(n):
        side = f"{side}-{side}++{side}-{side}"
    return "++".join([side] * 3)


def duan_ex_koch_wrong_axiom(n):
    """Change the rule, but keep the old axiom."""
    return lsys.derive(lsys.parse("axiom: F; F -> F-F++F-F"), n)


def duan_ex_koch_wrong_late(n):
    """Call the axiom generation 1."""
    return duan_ex_koch_right(max(n - 1, 0))


def duan_ex_koch_wrong_inwards(n):
    """Use Koch's rule with the signs exchanged, so that the bumps point inwards."""
    return lsys.derive(lsys.parse("axiom: F++F++F; F -> F+F--F+F"), n)


def duan_ex_koch_wrong_once(n):
    """Rewrite the axiom each time, and not the latest word."""
    return duan_ex_koch_right(min(n, 1))


def duan_ex_overdrawn_right(word, degrees):
    kept = []
    for segment in lsys.turtle.trace(word, degrees).segments:
        if not any(np.allclose(segment, old) for old in kept):
            kept.append(segment)
    return len(kept)


def duan_ex_overdrawn_wrong_exact(word, degrees):
    """Compare floating-point coordinates exactly."""
    return len({tuple(segment.ravel()) for segment in lsys.turtle.trace(word, degrees).segments})


def _rounded(word, degrees, decimals=6):
    segments = lsys.turtle.trace(word, degrees).segments.round(decimals)
    return [(tuple(start), tuple(end)) for start, end in segments]


def duan_ex_overdrawn_wrong_ends(word, degrees):
    """Compare only where the segments end."""
    return len({end for _, end in _rounded(word, degrees)})


def duan_ex_overdrawn_wrong_undirected(word, degrees):
    """Take a segment and its reverse to be the same."""
    return len(set(map(frozenset, _rounded(word, degrees))))


def duan_ex_overdrawn_wrong_coarse(word, degrees):
    """Round to whole numbers."""
    return len(set(_rounded(word, degrees, decimals=0)))


def duan_ex_overdrawn_wrong_drawn_once(word, degrees):
    """Count only the segments that are never drawn again."""
    segments = _rounded(word, degrees)
    return sum(segments.count(segment) == 1 for segment in segments)


def duan_ex_prune_right(word):
    """Keep a stack that says, for each open branch, whether it has been cut."""
    kept, is_cut = [], [False]
    for symbol in word:
        if symbol == "[":
            is_cut.append(is_cut[-1])
        elif symbol == "]":
            is_cut.pop()
        elif symbol == "%":
            is_cut[-1] = True
        if not is_cut[-1]:
            kept.append(symbol)
    return "".join(kept)


def duan_ex_prune_wrong_first_bracket(word):
    """Stop each cut at the first closing bracket."""
    first, *others = word.split("%")
    return first + "".join(rest[rest.index("]") :] for rest in others if "]" in rest)


def duan_ex_prune_wrong_whole_rest(word):
    """Let a cut remove the rest of the word, also from inside a branch."""
    return word.partition("%")[0]


def duan_ex_prune_wrong_first_only(word):
    """Make only the first cut."""
    before, cut, after = word.partition("%")
    return duan_ex_prune_right(before + cut + after.replace("%", "?")).replace("?", "%")


def duan_ex_prune_wrong_tidy(word):
    """Remove the brackets of a branch that is left empty."""
    return duan_ex_prune_right(word).replace("[]", "")


def duan_ex_prune_wrong_stale_depth(word):
    """Forget to set the count of brackets back to 0 at a new cut."""
    kept, cutting, depth = "", False, 0
    for symbol in word:
        if cutting:
            depth += {"[": 1, "]": -1}.get(symbol, 0)
            cutting = depth >= 0
        elif symbol == "%":
            cutting = True
        if not cutting:
            kept += symbol
    return kept
