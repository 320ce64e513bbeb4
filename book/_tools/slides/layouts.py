"""Where things stand on a slide. Lengths are in inches, and sizes of type in points.

A **layout** is a pattern for slides. It has a **placeholder**, an empty box, for each part that a
slide of its kind may have. The slides inherit their places and styles from it.
"""

from typing import NamedTuple

WIDTH, HEIGHT = 40 / 3, 7.5  # 16 to 9
TITLE_SIZE, TEXT_SIZE, TABLE_SIZE = 30, 28, 24
LINE_SPACING = 1.2  #: times the size of the type
PARAGRAPH_GAP = 13  #: points
#: How far bullets, choices and displayed lines are set in.
INDENTS = {"plain": 0.0, "bullet": 0.4, "choice": 0.8, "display": 0.4}
#: The rows of a table share the height of its placeholder, within these limits.
LOWEST_ROW, HIGHEST_ROW = 0.55, 0.85


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Layout(NamedTuple):
    name: str
    #: The placeholders, by their part: title, text, second column, picture, table or credit.
    boxes: dict[str, Box]
    title_size: int = TITLE_SIZE
    text_size: int = TEXT_SIZE


TITLE = Box(0.6, 0.25, 12.1, 0.8)
BODY = Box(0.6, 1.35, 12.1, 5.5)
CREDIT = Box(0.6, 7.05, 9.0, 0.3)
FOOTER = Box(9.7, 7.05, 2.3, 0.3)
NUMBER = Box(12.1, 7.05, 0.6, 0.3)

OPENING = Layout(
    "Title",
    {"title": Box(1.0, 1.6, 11.3, 2.0), "text": Box(1.0, 3.9, 11.3, 2.4)},
    title_size=48,
)
TEXT = Layout("Text", {"title": TITLE, "text": BODY})
QUESTION = Layout("Question", {"title": TITLE, "text": BODY})
TWO_COLUMNS = Layout(
    "Two columns",
    {"title": TITLE, "text": Box(0.6, 1.35, 5.8, 5.5), "second column": Box(6.9, 1.35, 5.8, 5.5)},
)


def _with_figure(name: str, picture: Box, text: Box) -> Layout:
    boxes = {"title": TITLE, "picture": picture, "text": text, "credit": CREDIT}
    return Layout(name, boxes, text_size=24)


WITH_FIGURE = [
    _with_figure("Figure, a line below", Box(0.5, 1.1, 12.3, 5.3), Box(0.6, 6.45, 12.1, 0.5)),
    _with_figure("Figure, text below", Box(0.5, 1.1, 12.3, 4.7), Box(0.6, 5.9, 12.1, 1.05)),
    _with_figure("Figure, text beside", Box(0.4, 1.1, 8.2, 5.85), Box(8.9, 1.35, 4.0, 5.5)),
]
WITH_TABLE = [
    Layout(
        "Table, text beside",
        {"title": TITLE, "table": Box(0.6, 1.5, 6.7, 5.3), "text": Box(7.7, 1.5, 5.2, 5.3)},
    ),
    Layout(
        "Table, text below",
        {"title": TITLE, "table": Box(0.6, 1.35, 12.1, 3.2), "text": Box(0.6, 4.85, 12.1, 2.1)},
    ),
]
ALL = [OPENING, TEXT, QUESTION, TWO_COLUMNS, *WITH_FIGURE, *WITH_TABLE]
