"""The answer sheet of a homework: text that a student can read, and a program can mark."""

from numbers import Integral, Real
from typing import Any

from lsys.course._same import plain


def answer_sheet(title: str, /, **answers: Any) -> str:
    """Write named answers as plain text, one on each line.

    Printed in a notebook, the sheet is saved with it. So the answers can be marked later without
    running any code. The sheet does not say whether they are right.

    Parameters
    ----------
    title
        What the answers belong to, such as ``"homework 1"``.
    **answers
        Each answer by its name: a number, a text, or a list of those. NumPy's and SymPy's values,
        fractions and a `Word` will do. None or ``...`` stands for an answer that is not yet given.

    Returns
    -------
    str
        A heading, and a line ``name = value`` for each answer. A number that is not whole gets 15
        significant digits. A value of any other kind is followed by a remark.

    Examples
    --------
    >>> import lsys
    >>> print(lsys.course.answer_sheet("homework 1", word="abaab", share=2 / 3, length=...))
    Answers to homework 1
    word = 'abaab'
    share = 0.666666666666667
    length = None  # not answered yet
    """
    lines = [f"{name} = {_written(plain(value))}" for name, value in answers.items()]
    return "\n".join([f"Answers to {title}", *lines])


def _written(value: Any) -> str:
    if value is None or value is Ellipsis:
        return "None  # not answered yet"
    if isinstance(value, complex) and value.imag == 0:  # as an eigenvalue from SciPy is
        value = value.real
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return f"{float(value):.15g}"
    one_line = repr(value).replace("\n", " ")
    if isinstance(value, str | list):
        return one_line
    if isinstance(value, tuple):
        return f"{one_line}  # several values; write a number with a point, and with no comma"
    return f"{one_line}  # this is neither a number nor a text"
