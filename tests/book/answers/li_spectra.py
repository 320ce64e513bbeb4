"""Right and wrong answers to the coding exercises on the spectrum of any rule, and on real DNA."""

import numpy as np


def li_ex_long_word_right(f, t):
    return np.prod([2 * np.sin(np.pi * f * 2**step) ** 2 for step in range(t)])


def li_ex_long_word_wrong(f, t):
    """Forget to divide by the length."""
    return 2**t * li_ex_long_word_right(f, t)


def li_ex_repeats_right(text, fewest=5):
    letters, start = list(text), 0
    while start < len(text):
        unit, copies = text[start : start + 2], 1
        while text.startswith(unit * (copies + 1), start):
            copies += 1
        if copies >= fewest:
            letters[start : start + 2 * copies] = "N" * 2 * copies
        start += 2 * copies if copies >= fewest else 1
    return "".join(letters)


def li_ex_repeats_wrong(text):
    """Mask runs of four copies too."""
    return li_ex_repeats_right(text, fewest=4)
