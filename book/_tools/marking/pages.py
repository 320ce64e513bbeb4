"""The HTML: a page of feedback for each student, and a page of all the written answers.

Jinja escapes every value, so whatever a student has typed stays text. The pages have no script,
and load nothing.
"""

from collections import Counter
from pathlib import Path
from typing import Any

import jinja2

from book._tools.course.homework import Homework, as_code
from book._tools.course.judging import Expected, Formula, Judged
from book._tools.course.teachers_key import shown
from book._tools.marking.gradebook import Marks
from book._tools.marking.verdict import Status, Verdict
from lsys._core import files

_SAVE_AGAIN = "Choose Kernel > Restart Kernel and Run All Cells, save, and ask to hand it in again."
#: What a student is told whose answers could not be marked.
EXPLANATIONS = {
    Status.MISSING: "No file of yours was found. If you handed one in, tell your teacher.",
    Status.NO_NOTEBOOK: "Something came from you, but not this week's notebook as an .ipynb file.",
    Status.DAMAGED: "Your file could not be opened. Ask to hand it in again.",
    Status.UNRUN: f"Your notebook has no sheet of answers in its output. {_SAVE_AGAIN}",
    Status.BLANK: "Your sheet was printed, but none of its answers was filled in.",
    Status.STALE: f"You changed an answer after the sheet was printed. {_SAVE_AGAIN}",
    Status.OTHER_NUMBERS: "Your notebook does not have the numbers that you were given.",
    Status.DOUBLED: "Several different notebooks came from you. Tell your teacher which one counts.",
}


def _written(answer: object) -> str:
    """Write an answer as it stood on the sheet."""
    return answer.text if isinstance(answer, Formula) else repr(answer)


def _advice(judged: Judged, homework: Homework) -> str:
    """Say what to look at. A slip of form must not send a student in search of a wrong method."""
    answer, right = judged.answer, judged.expected.value
    if judged.status == "not understood":
        if isinstance(right, str):
            return "This could not be read as a text. Put it between quotation marks."
        return "This could not be read as one number. Use a decimal point, and no comma or % sign."
    if isinstance(right, float) and answer in [round(right, digits) for digits in (1, 2, 3)]:
        return "This is right as far as it goes, but has too few decimals."
    return homework.advice.get(judged.expected.name, "")


def _accepted(expected: Expected) -> str:
    """Write the range that counts as right; nothing for an answer that must be exact."""
    if expected.bounds is None or expected.bounds[0] == expected.bounds[1]:
        return ""
    least, greatest = expected.bounds
    return f"{shown(least)} to {shown(greatest)}"


_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "accepted": _accepted,
    "advice": _advice,
    "as_code": as_code,
    "points": "{:g}".format,
    "shown": shown,
    "written": _written,
}


def write_pages(folder: Path, homework: Homework, results: list[tuple[Verdict, Marks]]) -> None:
    """Write one week's pages into its folder."""
    (folder / "feedback").mkdir(exist_ok=True)
    for verdict, marks in results:
        _write(
            folder / "feedback" / f"{verdict.entry.folder}.html",
            "feedback.html",
            homework=homework,
            verdict=verdict,
            marks=marks,
            explanation=EXPLANATIONS.get(verdict.status, ""),
        )

    marked = [verdict for verdict, _ in results if verdict.status == Status.MARKED]
    tally: Counter[str] = Counter()
    for verdict in marked:
        tally.update({each.expected.name: int(each.status == "right") for each in verdict.judged})
    _write(
        folder / "written.html",
        "written.html",
        homework=homework,
        results=results,
        marked=len(marked),
        tally=tally,
    )


def _write(path: Path, template: str, **values: Any) -> None:
    page = _TEMPLATES.get_template(template).render(values)
    with files.replacing(path) as draft:
        draft.write_text(page, encoding="utf-8", errors="replace")
