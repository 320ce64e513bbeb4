"""Lay out the homework, and what came back, as a course that nbgrader can mark.

nbgrader runs each notebook, after it has put the teacher's version of the sheet's cell back. That
version ends in a hidden test. The test finds out whose notebook it is from the folder in which it
runs, and not from anything in the notebook, and looks that student up in the key.
"""

import json
import re
import shutil
from dataclasses import asdict
from pathlib import Path

from nbformat import NotebookNode

from book._tools.course import judging
from book._tools.course.homework import Homework, Paper, homeworks
from book._tools.course.spreadsheet import write_table
from book._tools.course.teachers_key import Entry
from book._tools.course.worksheet import cell_of, worksheet
from book._tools.marking.verdict import Verdict
from book._tools.notebooks.stored import write
from lsys._core import files

#: The teacher's own notebook is in the folder "source", and so goes by this name in the key.
_TEACHER = "source"
_HIDDEN_TEST = """
### BEGIN HIDDEN TESTS
import json as _json, pathlib as _pathlib, sys as _sys
_here = _pathlib.Path.cwd()  # COURSE/autograded/STUDENT/ASSIGNMENT
_course = next(folder for folder in _here.parents if (folder / "lsys_key.json").exists())
_sys.path.insert(0, str(_course))
import lsys_judging as _judging
_keys = _json.loads((_course / "lsys_key.json").read_text(encoding="utf-8"))
_key = [_judging.expected_from(each) for each in _keys[_here.parent.name]["{week}"]]
_judging.points(_judging.judge(dict(_judging.assignments(sheet)), _key))
### END HIDDEN TESTS"""
_CONFIG = """\
c = get_config()
c.CourseDirectory.course_id = "lsys"
# If a student has deleted the cell of the sheet, put it back, so that their answers are marked.
c.OverwriteCells.add_missing_cells = True
"""


def write_course(
    folder: Path, entries: list[Entry], verdicts: dict[int, list[Verdict]]
) -> list[str]:
    """Write the course. Return lines that name the students whose notebooks it could not take."""
    folder.mkdir(exist_ok=True)
    ids = _student_ids(entries)
    papers = {ids[entry.seed]: entry.papers for entry in entries}
    papers[_TEACHER] = {week: h.solve(h.draw(0), 0) for week, h in homeworks().items()}
    keys = {
        student: {week: [asdict(each) for each in paper.key] for week, paper in own.items()}
        for student, own in papers.items()
    }
    (folder / "lsys_key.json").write_text(json.dumps(keys, indent=1), encoding="utf-8")
    shutil.copyfile(judging.__file__, folder / "lsys_judging.py")
    if not (folder / "nbgrader_config.py").exists():  # the department may have changed it
        (folder / "nbgrader_config.py").write_text(_CONFIG, encoding="utf-8")
    students = [{"id": ids[entry.seed], "name": entry.student.name} for entry in entries]
    write_table(folder / "names.csv", ["id", "name"], students)
    for week, homework in homeworks().items():
        write(_source(homework, papers[_TEACHER][week]), folder / "source" / _place(week))

    warnings = []
    for week, of_week in verdicts.items():
        lacking = []
        for verdict in of_week:
            target = folder / "submitted" / ids[verdict.entry.seed] / _place(week)
            if verdict.file is None:
                lacking.append(f"{verdict.entry.student.name} ({verdict.status})")
            elif not _submit(verdict.file, target):
                lacking.append(f"{verdict.entry.student.name} (its cells have lost their metadata)")
        if lacking:
            warnings.append(f"It got no notebook of week {week} for: {'; '.join(lacking)}")
    return warnings


def _submit(file: Path, target: Path) -> bool:
    """Copy a notebook as plain UTF-8, unless nbgrader could not find the answers in it."""
    notebook = json.loads(files.decode(file.read_bytes(), file.name), strict=False)
    text = json.dumps(notebook, indent=1)
    if '"grade_id": "answers"' not in text:
        return False
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text, encoding="utf-8")
    return True


def _place(week: int) -> Path:
    return Path(f"homework-{week}", f"homework-{week}.ipynb")


def _student_ids(entries: list[Entry]) -> dict[int, str]:
    """Return nbgrader's id for each seed: the student's own, if that can name a folder."""
    ids = {}
    for entry in entries:
        own = entry.student.identifier.removeprefix("#")
        is_usable = re.fullmatch(r"\w[\w.@-]*", own) and own != _TEACHER
        ids[entry.seed] = own if is_usable else entry.folder
    return ids


def _source(homework: Homework, paper: Paper) -> NotebookNode:
    """Return the teacher's version of a homework, with its solution and its hidden test."""
    notebook = worksheet(homework, paper)
    solution = homework.cell("key").source
    cell_of(
        notebook, homework, "answer"
    ).source = f"### BEGIN SOLUTION\n{solution}\n### END SOLUTION"
    cell_of(notebook, homework, "sheet").source += _HIDDEN_TEST.format(week=homework.number)
    cell_of(notebook, homework, "words").source = homework.model
    return notebook
