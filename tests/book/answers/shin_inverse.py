"""Right and wrong answers to the coding exercises on the inverse problem and on complexity."""

from math import log, log2

from lsys.automata import grow


def _sizes(code):
    return [len(grow(code, steps)) for steps in range(20)]


def shin_ex_inverse_steps_right(code, count):
    sizes = _sizes(code)
    return sizes.index(count) if count in sizes else -1


def shin_ex_inverse_steps_wrong_too_large(code, count):
    """Accept a pattern that is too large."""
    return next((steps for steps, size in enumerate(_sizes(code)) if size >= count), -1)


def shin_ex_inverse_steps_wrong_digits(code, count):
    """Take each digit for an iteration."""
    return len(code) if count in _sizes(code) else -1


def shin_ex_inverse_steps_wrong_start(code, count):
    """Start counting at 1."""
    sizes = _sizes(code)[1:]
    return 1 + sizes.index(count) if count in sizes else -1


def shin_ex_inverse_steps_wrong_no_seed(code, count):
    """Leave the seed out of the count of cells."""
    return shin_ex_inverse_steps_right(code, count + 1)


def shin_ex_inverse_steps_wrong_one_a_digit(code, count):
    """Try only as many iterations as the code has digits."""
    steps = shin_ex_inverse_steps_right(code, count)
    return steps if steps <= len(code) else -1


def _cost(contexts, text, logarithm=log2):
    pairs = list(zip(contexts, text, strict=True))
    return sum(
        logarithm((contexts[:i].count(pair[0]) + 2) / (pairs[:i].count(pair) + 1))
        for i, pair in enumerate(pairs)
    )


def _before(text, memory):
    return [text[:i][::-1][:memory] for i in range(len(text))]


def shin_ex_memory_bits_right(text, memory):
    return _cost(_before(text, memory), text)


def shin_ex_memory_bits_wrong_negative_start(text, memory):
    """Let the start of the slice be negative."""
    return _cost([text[i - memory : i] for i in range(len(text))], text)


def shin_ex_memory_bits_wrong_base(text, memory):
    """Use natural logarithms."""
    return _cost(_before(text, memory), text, log)


def shin_ex_memory_bits_wrong_peek(text, memory):
    """Put the symbol into its own context."""
    return _cost([text[: i + 1][::-1][:memory] for i in range(len(text))], text)


def shin_ex_memory_bits_wrong_padded(text, memory):
    """Fill a short context with zeros."""
    return _cost([context.ljust(memory, "0") for context in _before(text, memory)], text)


def shin_ex_memory_bits_wrong_one_character(text, memory):
    """Take the one character that is `memory` places back."""
    return _cost([context[memory - 1 :] for context in _before(text, memory)], text)
