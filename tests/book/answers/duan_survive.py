"""Right and wrong answers to the coding exercises on which of Duan's theorems survive."""


def _one_letter(rules):
    return all(len(word) == 1 for successors in rules.values() for word in successors)


def _paths(rules):
    """Give the pairs of letters that one arrow or more lead between, by Warshall's algorithm."""
    joined = {(tail, tip) for tail, tips in rules.items() for tip in tips}
    for middle in rules:
        joined |= {(s, t) for s in rules for t in rules if {(s, middle), (middle, t)} <= joined}
    return joined


def duan_ex_arrows_right(rules):
    joined = _paths(rules)
    return _one_letter(rules) and joined == {(tip, tail) for tail, tip in joined}


def duan_ex_arrows_wrong_cycles(rules):
    """Ask only that each letter lie on a cycle."""
    return _one_letter(rules) and all((letter, letter) in _paths(rules) for letter in rules)


def duan_ex_arrows_wrong_direct(rules):
    """Look for a way back of one arrow only."""
    return _one_letter(rules) and all(s in rules[t] for s in rules for t in rules[s])


def duan_ex_arrows_wrong_lengths(rules):
    """Draw an arrow to each letter of a successor, however many it has."""
    return duan_ex_arrows_right({letter: list("".join(words)) for letter, words in rules.items()})


def duan_ex_arrows_wrong_connected(rules):
    """Ask that every letter lead to every other."""
    return _one_letter(rules) and len(_paths(rules)) == len(rules) ** 2


def duan_ex_arrows_wrong_two_arrows(rules):
    """Look for a way back of at most two arrows."""
    near = {s: set(tips).union(*(rules.get(t, []) for t in tips)) for s, tips in rules.items()}
    return _one_letter(rules) and all(s in near[t] for s in rules for t in rules[s])


def _successor(number, three):
    return f"{number:08b}"[7 - int(three, 2)]


def _inner(number, padded):
    return "".join(_successor(number, padded[i : i + 3]) for i in range(len(padded) - 2))


def duan_ex_ring_right(number, word):
    size = len(word)
    return "".join(
        _successor(number, word[i - 1] + word[i] + word[(i + 1) % size]) for i in range(size)
    )


def duan_ex_ring_wrong_mirrors(number, word):
    """Pad each end with its own letter, which makes two mirrors."""
    return _inner(number, word[0] + word + word[-1])


def duan_ex_ring_wrong_half(number, word):
    """Join only the left end to the right."""
    return _inner(number, word[-1] + word + "0")


def duan_ex_ring_wrong_place(number, word):
    """Rewrite in place, so that a letter sees its neighbor's next generation."""
    letters = list(word)
    for i in range(len(word)):
        letters[i] = _successor(number, letters[i - 1] + letters[i] + letters[(i + 1) % len(word)])
    return "".join(letters)


def duan_ex_ring_wrong_mirrored(number, word):
    """Exchange the left and the right neighbor."""
    return duan_ex_ring_right(number, word[::-1])[::-1]


def duan_ex_ring_wrong_other_half(number, word):
    """Join only the right end to the left."""
    return _inner(number, "0" + word + word[0])
