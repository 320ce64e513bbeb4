"""The few marks that a lecture's text may use, and how they turn into runs of text.

A **run** is a stretch of a line in which the style does not change. So ``$x^{2}$ grows`` is three
runs: an italic x, a raised 2, and the rest.
"""

import re
from typing import Literal, NamedTuple

from lsys.errors import InputError

#: A displayed line is a formula or a rule, set apart. Choices are lettered (a), (b), and so on.
Style = Literal["plain", "bullet", "display", "choice"]


class Run(NamedTuple):
    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    shift: Literal["", "raised", "lowered"] = ""


class Line(NamedTuple):
    runs: list[Run]
    style: Style = "plain"

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


_TOKEN = re.compile(
    r"""
      \\(?P<escaped>[\\`$*^_])
    | `(?P<code>[^`]+)`
    | (?P<sign>[_^])\{(?P<script>[^{}]+)\}
    | (?P<switch>\*\*|\$)
    | (?P<unclosed>`|[_^]\{)
    | (?P<latex>\\[A-Za-z]+)
    | (?P<text>[^\\`$*^_]+|.)
    """,
    re.VERBOSE,
)
#: In a formula, names such as cos and ln stand upright, and any other letter is a variable.
_NAME_OR_VARIABLE = re.compile(
    r"(?P<name>[A-Za-z]{3,}|ln)|(?P<variable>[A-Za-zα-ω]+)|[^A-Za-zα-ω]+"
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def literal(text: str, style: Style = "plain", bold: bool = False) -> Line:
    """Return a line that shows `text` as it is, whatever marks it holds."""
    return Line([Run(text, bold=bold)], style)


def parse_line(text: str) -> Line:
    """Read the marks within one line. A break in it counts as a space."""
    text = text.strip().replace("\n", " ")
    if control := _NOT_IN_XML.search(text):
        raise InputError(f"{text!r} holds the control character {control[0]!r}")
    runs = []
    switched_on = {"**": False, "$": False}
    for token in _TOKEN.finditer(text):
        bold, in_formula = switched_on["**"], switched_on["$"]
        if token["switch"]:
            switched_on[token["switch"]] = not switched_on[token["switch"]]
        elif token["unclosed"]:
            raise InputError(f'the {token[0]} in "{text}" is empty, not closed, or holds braces')
        elif token["latex"] and in_formula:
            raise InputError(f"{token[0]} is LaTeX; type the sign itself, such as α or ≈")
        elif token["code"]:
            runs.append(Run(token["code"], code=True))
        else:
            run = Run(token["escaped"] or token["script"] or token[0], bold=bold)
            if token["sign"]:
                run = run._replace(shift="raised" if token["sign"] == "^" else "lowered")
            runs += _with_italic_variables(run) if in_formula else [run]
    for mark, is_on in switched_on.items():
        if is_on:
            raise InputError(
                f'a {mark} in "{text}" is not closed; \\{mark[0]} gives the sign itself'
            )
    return Line(runs)


def _with_italic_variables(run: Run) -> list[Run]:
    # The spaces become unbreakable, so that a formula stays on one line.
    return [
        run._replace(text=part[0].replace(" ", "\N{NO-BREAK SPACE}"), italic=bool(part["variable"]))
        for part in _NAME_OR_VARIABLE.finditer(run.text)
    ]


def parse_text(text: str) -> list[Line]:
    """Read several lines. One that begins with "- " has a bullet, and one with "> " is displayed."""
    lines = []
    for line in filter(None, map(str.strip, text.split("\n"))):
        if line.startswith("- "):
            lines.append(Line(parse_line(line[2:]).runs, "bullet"))
        elif line.startswith("> "):
            lines.append(Line(parse_line(line[2:]).runs, "display"))
        else:
            lines.append(parse_line(line))
    return lines
