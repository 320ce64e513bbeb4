"""Right and wrong answers to the coding exercises on the spectrum of any rule, and on real DNA."""

import re

import numpy as np


def li_ex_long_word_right(f, t):
    return np.prod([2 * np.sin(np.pi * f * 2**step) ** 2 for step in range(t)])


def li_ex_long_word_wrong_unscaled(f, t):
    """Forget to divide by the length."""
    return 2**t * li_ex_long_word_right(f, t)


def li_ex_long_word_wrong_late(f, t):
    """Take a step too few."""
    return li_ex_long_word_right(f, max(t - 1, 0))


def li_ex_long_word_wrong_pairs_once(f, t):
    """Count each pair once, and not in both orders."""
    return 1 + (li_ex_long_word_right(f, t) - 1) / 2


def li_ex_long_word_wrong_zeros_and_ones(f, t):
    """Give the letters the values 0 and 1."""
    signs = all_ones = 1
    for step in range(t):
        z = np.exp(2j * np.pi * f * 2**step)
        signs, all_ones = signs * (1 - z), all_ones * (1 + z)
    return abs((all_ones - signs) / 2) ** 2 / 2**t


def li_ex_long_word_wrong_radians(f, t):
    """Leave out the 2π."""
    return li_ex_long_word_right(f / (2 * np.pi), t)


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


def li_ex_repeats_wrong_four_copies(text):
    """Mask runs of four copies too."""
    return li_ex_repeats_right(text, fewest=4)


def _masked(run):
    return "N" * len(run[0])


def li_ex_repeats_wrong_six_copies(text):
    """Ask for five copies after the first."""
    return li_ex_repeats_right(text, fewest=6)


def li_ex_repeats_wrong_ten_letters(text):
    """Replace every run by ten N's, however long it is."""
    return re.sub(r"(..)\1{4,}", "N" * 10, text)


def li_ex_repeats_wrong_exactly_five(text):
    """Mask five copies, and leave any more."""
    return re.sub(r"(..)\1{4}", _masked, text)


def li_ex_repeats_wrong_first_only(text):
    """Mask only the first run."""
    return re.sub(r"(..)\1{4,}", _masked, text, count=1)


def li_ex_repeats_wrong_only_ca(text):
    """Look only for the unit of the example."""
    return re.sub(r"(CA){5,}", _masked, text)
