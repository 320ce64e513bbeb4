"""The notebook of a homework as a student gets it: with their numbers, and nbgrader's metadata.

nbgrader puts the teacher's version of each *locked* cell back before it marks. So the cells with the
seed and the numbers, which differ from student to student, are the ones that it must not know of.
"""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from book._tools.course.homework import Homework, Paper, as_code
from book._tools.notebooks.portable import portable


def worksheet(homework: Homework, paper: Paper, beside: Collection[Path] = ()) -> NotebookNode:
    """Return the homework without its solution, and with the numbers of `paper` written out."""
    notebook = portable(homework.path, solutions=False, beside=beside)

    given = cell_of(notebook, homework, "given")
    given.source = f"# These numbers are yours. Do not change them.\n{as_code(paper.given)}"
    given.metadata = {"editable": False, "deletable": False}

    points = sum(expected.points for expected in paper.key)
    _tell_nbgrader(cell_of(notebook, homework, "exercise"), "problem", locked=True)
    _tell_nbgrader(cell_of(notebook, homework, "rubric"), "rubric", locked=True)
    _tell_nbgrader(cell_of(notebook, homework, "answer"), "answers", locked=False)
    _tell_nbgrader(cell_of(notebook, homework, "sheet"), "numbers", locked=True, points=points)
    _tell_nbgrader(cell_of(notebook, homework, "question"), "question", locked=True)
    words = cell_of(notebook, homework, "words")
    _tell_nbgrader(words, "words", locked=False, points=homework.points_for_words)
    return notebook


def cell_of(notebook: NotebookNode, homework: Homework, tag: str) -> NotebookNode:
    """Find a cell of a worksheet by the tag that it has in the book. It has kept only its id."""
    return next(cell for cell in notebook.cells if cell.id == homework.cell(tag).id)


def _tell_nbgrader(
    cell: NotebookNode, name: str, *, locked: bool, points: float | None = None
) -> None:
    """Mark a cell as ours, if `locked`, and else as one for the student to fill in."""
    about: dict[str, Any] = {
        "schema_version": 3,
        "grade_id": name,
        "locked": locked,
        "solution": not locked,
        "grade": points is not None,
        "task": False,
    }
    if points is not None:
        about["points"] = points
    cell.metadata = {"nbgrader": about, "editable": not locked, "deletable": False}
