"""Put the slides of a lecture on their layouts, and give the result as a .pptx file."""

import copy
import io
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image
from pptx.enum.lang import MSO_LANGUAGE_ID
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.presentation import Presentation
from pptx.util import Inches, Pt

from book._tools.figures.export import Figure
from book._tools.notebooks.stored import read
from book._tools.slides import fit, layouts
from book._tools.slides.layouts import Box
from book._tools.slides.markup import Line, literal
from book._tools.slides.slide import Lecture, Slide
from book._tools.slides.template import LEVELS, PLACEHOLDERS, empty_presentation
from lsys.claims._formulas import as_text

CODE_FONT = "Courier New"
#: How far a run stands above the line, in thousandths of a per cent of the size of its type.
BASELINES = {"raised": "30000", "lowered": "-25000"}


class Deck(NamedTuple):
    content: bytes
    warnings: list[str]


def make_deck(lecture: Lecture, pictures: Mapping[str, Path]) -> Deck:
    """Make the deck of a lecture. `pictures` has the PNG file of each figure, by name."""
    presentation = empty_presentation()
    warnings = []
    clock = 0.0
    for number, slide in enumerate(lecture.slides, start=1):
        for part in _add_slide(presentation, slide, pictures, clock):
            where = f"{lecture.source.name}, slide {number} of the deck ({slide.title.text})"
            warnings.append(f"{where}: its {part} may not fit; shorten it, or split the slide")
        clock += slide.minutes
    _describe(presentation, lecture)
    stream = io.BytesIO()
    presentation.save(stream)
    return Deck(stream.getvalue(), warnings)


def _add_slide(
    presentation: Presentation, slide: Slide, pictures: Mapping[str, Path], start: float
) -> list[str]:
    """Add a slide that begins at the minute `start`, and name its parts that may not fit."""
    aspect = _aspect(pictures[slide.figure.name]) if slide.figure else 1.0
    layout = fit.choose_layout(slide, aspect)
    pattern: Any = presentation.slide_layouts.get_by_name(layout.name)
    page = presentation.slides.add_slide(pattern)
    places: dict[str, Any] = {
        part: page.placeholders[PLACEHOLDERS[part][1]] for part in layout.boxes
    }

    texts = {"title": [slide.title], "text": slide.text, "second column": slide.second_column}
    notes = [_timing(start, slide.minutes), *slide.notes]
    if slide.figure:
        box = fit.fitted(layout.boxes["picture"], aspect)
        _fill_picture(places.pop("picture"), pictures[slide.figure.name], box, slide.figure.alt)
        texts["credit"] = [_credit(slide.figure)]
        notes.append(literal(f"The book's caption: {as_text(slide.figure.caption)}"))
    if slide.table:
        _fill_table(places.pop("table"), slide.table, layout.boxes["table"])
    for part, placeholder in places.items():
        if texts[part]:
            _fill_text(placeholder.text_frame, texts[part])
        else:
            placeholder.element.getparent().remove(placeholder.element)
    if slide.kind != "title":
        _add_number(page, pattern)
    _fill_text(page.notes_slide.notes_text_frame, notes)
    return fit.overflowing(slide, layout)


def _fill_text(frame: Any, lines: Sequence[Line]) -> None:
    for index, line in enumerate(lines):
        paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
        paragraph.level = LEVELS[line.style]
        for run in line.runs:
            written = paragraph.add_run()
            written.text = run.text
            font = written.font
            font.language_id = MSO_LANGUAGE_ID.ENGLISH_UK
            # None leaves the choice to the master. Courier is too thin for a projector unless bold.
            font.bold = True if run.bold or run.code else None
            font.italic = True if run.italic else None
            font.name = CODE_FONT if run.code else None
            if run.shift:
                font._element.set(
                    "baseline", BASELINES[run.shift]
                )  # python-pptx has no call for it


def _aspect(picture: Path) -> float:
    with Image.open(picture) as image:
        return image.width / image.height


def _fill_picture(placeholder: Any, path: Path, box: Box, alt: str) -> None:
    picture = placeholder.insert_picture(str(path))
    # python-pptx has cut the picture to the shape of the placeholder. We want all of it.
    picture.crop_left = picture.crop_right = picture.crop_top = picture.crop_bottom = 0
    picture.left, picture.top, picture.width, picture.height = map(Inches, box)
    picture.name = path.stem
    picture.element.nvPicPr.cNvPr.set("descr", alt)


def _credit(figure: Figure) -> Line:
    heading = re.search(r"^# (.*)", read(figure.notebook).cells[0].source, re.MULTILINE)
    title = f"“{heading[1]}”, " if heading else ""
    return literal(f"Figure from {title}lsys-compendium, {figure.page}")


def _fill_table(placeholder: Any, rows: Sequence[Sequence[Line]], box: Box) -> None:
    table = placeholder.insert_table(len(rows), len(rows[0])).table
    widths = fit.column_widths(rows)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Inches(box.width * width / sum(widths))
    for row, lines in zip(table.rows, rows, strict=True):
        row.height = Inches(min(box.height / len(rows), layouts.HIGHEST_ROW))
        for cell, line in zip(row.cells, lines, strict=True):
            _fill_text(cell.text_frame, [line])
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            (paragraph,) = cell.text_frame.paragraphs
            paragraph.alignment = PP_ALIGN.CENTER
            for run in paragraph.runs:
                run.font.size = Pt(layouts.TABLE_SIZE)


def _add_number(page: Any, pattern: Any) -> None:
    """Copy the layout's placeholder for the slide's number, which python-pptx leaves behind."""
    number = copy.deepcopy(pattern.placeholders.get(idx=PLACEHOLDERS["number"][1]).element)
    number.nvSpPr.cNvPr.id = max(shape.shape_id for shape in page.shapes) + 1
    page.shapes.element.append(number)


def _timing(start: float, minutes: float) -> Line:
    return literal(f"Time: {minutes:.3g} min, from minute {start:.4g} to {start + minutes:.4g}.")


def _describe(presentation: Presentation, lecture: Lecture) -> None:
    """Replace what the file says of itself, which is still that of python-pptx's own template."""
    about = presentation.core_properties
    about.title = lecture.title
    about.author = about.last_modified_by = "lsys-compendium"
    about.comments = f"Made from {lecture.source.name}"
    about.created = about.modified = datetime.now(UTC)
    package = presentation.part.package
    for key, link in list(package._rels.items()):
        if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            package.drop_rel(key)
