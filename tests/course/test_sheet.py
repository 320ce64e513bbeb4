from fractions import Fraction

import numpy as np
import pytest
import sympy

import lsys
from lsys.course import answer_sheet


@pytest.mark.parametrize(
    ("value", "line"),
    [
        (np.int64(3**30), "205891132094649"),
        (sympy.Integer(7), "7"),
        (Fraction(1, 8), "0.125"),
        (sympy.Rational(1, 8), "0.125"),
        (2 + sympy.sqrt(3), "3.73205080756888"),
        (1851327904249.0, "1851327904249"),
        (np.float32(0.5), "0.5"),
        (np.complex128(2.5), "2.5"),
        (np.array([0, 1, 1], dtype=np.uint8), "[0, 1, 1]"),
        (lsys.derive(lsys.parse("axiom: a; a -> ab; b -> a"), 2), "'aba'"),
        ("two\nlines", r"'two\nlines'"),
        (..., "None  # not answered yet"),
        ((4, 791), "(4, 791)  # several values; write a number with a point, and with no comma"),
        (sympy.Symbol("p") + 1, "p + 1  # this is neither a number nor a text"),
    ],
)
def test_an_answer_of_any_type_takes_one_plain_line(value, line):
    assert answer_sheet("a test", title=value) == f"Answers to a test\ntitle = {line}"
