"""Finding where a value was typed."""

import pytest

import lsys
from lsys.grammar.interface import place_of_value, resolved


def marked(text, item):
    """Put the value that is found between two bars."""
    span = place_of_value(text, resolved(lsys.parse(text)).spec, item)
    return span and f"{text[: span[0]]}|{text[slice(*span)]}|{text[span[1] :]}"


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        ("steps", "axiom: F\nsteps: |4|\nF -> FF"),
        ("steps", "axiom: F(4); angle: 4; Iterations = |4|; F(x) -> F(4)"),
        ("steps", "# steps: 4\n\naxiom: F\nn = |4|   # or 4 more\nF -> FF"),
        ("steps", "axiom: F\nn = |5|, δ = 25\nF -> FF"),
        ("angle", "axiom: F\nn = 5, δ = |25|\nF -> FF"),
        ("angle", "axiom: F\nangle: δ = |60|"),
        ("angle", "axiom: F\nangle   |360  /  7|"),
        ("angle", "axiom: F\nangle: |22.5°|"),
        ("angle", "axiom: F\nlet a = 3; angle: |a|"),
        ("let p", "axiom: F; let pp = 1; let p = |1|"),
        ("let p", "axiom: F; let q = 0.5; let p = |1 − 2×q| # 1 - q"),
        ("let p", "axiom: F\n#define p |0.5|"),
        ("let p1", "axiom: F\nlet p1 = |1|"),
        ("let t", "axiom: F\nlet t||; let tt = 2"),
    ],
)
def test_the_value_is_found_among_its_lookalikes(item, expected):
    assert marked(expected.replace("|", ""), item) == expected


def test_what_is_missing_or_is_cut_by_a_comment_is_not_found():
    assert marked("axiom: F", "steps") is None
    assert marked("axiom: F; let p = 1 /* and */ + 2", "let p") is None
