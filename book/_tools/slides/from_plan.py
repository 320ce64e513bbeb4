"""The slides whose words come from the course plan and the quizzes, so that nobody types them twice.

Each function is given a slide that has only its minutes and its notes, and fills in the rest.
"""

import re

from book._tools.course import quiz
from book._tools.course.plan import Week
from book._tools.slides.markup import Line, literal
from book._tools.slides.slide import Slide
from lsys.errors import InputError

_LINK = re.compile(r"\[([^\]]+)\]\([^)]+\)")  # [text](target)
_LINK_TO_HOMEWORK = re.compile(r"\[([^\]]+)\]\(#homework-\d+\)")
_END_OF_SENTENCE = re.compile(r"(?<=\.)\s+(?=[A-Z])")


def outcomes(blank: Slide, week: Week) -> list[Slide]:
    paragraph = week.paragraph("Outcomes").strip().removeprefix("**Outcomes.**")
    if not paragraph:
        raise InputError(f"the plan gives no outcomes for {week.title!r}")
    words = _LINK.sub(r"\1", " ".join(paragraph.split()))
    text = [literal(sentence, "bullet") for sentence in _END_OF_SENTENCE.split(words)]
    return [blank._replace(title=literal("What you will be able to do"), text=text)]


def reading_quiz(blank: Slide, week: Week) -> list[Slide]:
    """Return a slide for each question. They share the minutes, and the first has the notes."""
    if week.quiz is None:
        raise InputError(f"the plan sets no quiz for {week.title!r}")
    questions = quiz.questions(week.quiz)
    slides = []
    for place, question in enumerate(questions, start=1):
        answer = f"Answer: ({quiz.letter(question.right)}) {question.choices[question.right]}"
        notes = [literal(answer, bold=True), literal(question.why)]
        choices = [literal(choice, "choice") for choice in question.choices]
        slide = Slide(
            kind="question",
            title=literal(f"Reading quiz: question {place} of {len(questions)}"),
            minutes=blank.minutes / len(questions),
            notes=[*blank.notes, *notes] if place == 1 else notes,
            text=[literal(question.text), *choices],
        )
        slides.append(slide)
    return slides


def lab_and_homework(blank: Slide, week: Week) -> list[Slide]:
    marked = _LINK_TO_HOMEWORK.findall(week.paragraph("Homework"))
    at_home = [f"Homework {week.homework}: {title}" for title in marked]
    at_home += week.at_home.values()
    slide = blank._replace(
        kind="lab",
        title=literal("Now it is your turn"),
        text=_column("In the lab", list(week.lab.values())),
        second_column=_column("At home", at_home),
    )
    return [slide]


def _column(heading: str, items: list[str]) -> list[Line]:
    if not items:
        return []
    return [literal(heading, bold=True), *(literal(item, "bullet") for item in items)]
