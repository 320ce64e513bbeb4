"""What a slide and a lecture hold, before anything is laid out."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from book._tools.figures.export import Figure
from book._tools.slides.markup import Line


class Slide(NamedTuple):
    kind: Literal["title", "point", "question", "lab"]
    title: Line
    minutes: float
    notes: Sequence[Line]
    text: Sequence[Line] = ()
    second_column: Sequence[Line] = ()  #: only the slide of the lab and the homework has one
    figure: Figure | None = None
    table: Sequence[Sequence[Line]] = ()  #: its rows, of which the first holds the headings


class Lecture(NamedTuple):
    source: Path
    title: str
    slides: list[Slide]

    @property
    def minutes(self) -> float:
        return sum(slide.minutes for slide in self.slides)

    @property
    def figures(self) -> list[Figure]:
        return [slide.figure for slide in self.slides if slide.figure]
