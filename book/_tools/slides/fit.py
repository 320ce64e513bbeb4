"""Choose a slide's layout, and guess whether its words have room there.

Only the program that shows a deck knows its fonts. So we reckon with letters of average width.
"""

import textwrap
from collections.abc import Sequence

from book._tools.slides import layouts
from book._tools.slides.layouts import Box, Layout
from book._tools.slides.markup import Line, Run
from book._tools.slides.slide import Slide

POINTS_PER_INCH = 72
#: The space that a table leaves around the words of a cell, in inches.
CELL_PADDING = 0.4


def choose_layout(slide: Slide, aspect: float = 1.0) -> Layout:
    """Return the best layout for a slide, whose figure is `aspect` times as wide as it is high."""
    if slide.figure:
        candidates = sorted(
            layouts.WITH_FIGURE, key=lambda layout: -fitted(layout.boxes["picture"], aspect).width
        )
    elif slide.table:
        candidates = layouts.WITH_TABLE
    else:
        return {
            "title": layouts.OPENING,
            "point": layouts.TEXT,
            "question": layouts.QUESTION,
            "lab": layouts.TWO_COLUMNS,
        }[slide.kind]
    # Of several that are equally good, min takes the first.
    return min(candidates, key=lambda layout: len(overflowing(slide, layout)))


def fitted(box: Box, aspect: float) -> Box:
    """Return the largest box of this shape that lies in the middle of `box`."""
    width = min(box.width, box.height * aspect)
    height = width / aspect
    return Box(
        box.left + (box.width - width) / 2, box.top + (box.height - height) / 2, width, height
    )


def overflowing(slide: Slide, layout: Layout) -> list[str]:
    """Name the parts of a slide that are likely to be too large for their placeholders."""
    title = Line([run._replace(bold=True) for run in slide.title.runs])
    texts = [
        ("title", [title], layout.title_size),
        ("text", slide.text, layout.text_size),
        ("second column", slide.second_column, layout.text_size),
    ]
    parts = [
        part
        for part, lines, size in texts
        if lines and _height(lines, size, layout.boxes[part].width) > layout.boxes[part].height
    ]
    if slide.table:
        box = layout.boxes["table"]
        too_wide = sum(column_widths(slide.table)) > box.width
        if too_wide or len(slide.table) * layouts.LOWEST_ROW > box.height:
            parts.append("table")
    return parts


def column_widths(table: Sequence[Sequence[Line]]) -> list[float]:
    """Return the width that each column needs, if no cell is to take two lines."""
    headings, *rows = table
    bold = [Line([run._replace(bold=True) for run in cell.runs]) for cell in headings]
    return [
        max(_width(cell, layouts.TABLE_SIZE) for cell in column) + CELL_PADDING
        for column in zip(bold, *rows, strict=True)
    ]


def _height(lines: Sequence[Line], size: int, width: float) -> float:
    """Return the height of some paragraphs in a box of this width."""
    rows = 0
    for line in lines:
        if line.text:
            letter = _width(line, size) / len(line.text)
            room = width - layouts.INDENTS[line.style]
            rows += len(textwrap.wrap(line.text, int(room / letter)))
    gaps = len(lines) - 1
    return (rows * size * layouts.LINE_SPACING + gaps * layouts.PARAGRAPH_GAP) / POINTS_PER_INCH


def _width(line: Line, size: int) -> float:
    return sum(len(run.text) * _letter_width(run) for run in line.runs) * size / POINTS_PER_INCH


def _letter_width(run: Run) -> float:
    """Return the mean width of a run's letters, as a share of the size of the type."""
    if run.code:
        return 0.6
    if run.shift:
        return 0.35
    return 0.52 if run.bold else 0.48
