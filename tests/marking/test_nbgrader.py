"""The real nbgrader takes in the homework, and gives the points that we give.

It is not among the book's packages, since it would add its menus to everybody's JupyterLab.
The variable LSYS_NBGRADER names its program, in an environment of its own.
"""

import csv
import json
import os
import subprocess
import sys

import pytest

from tests.marking.students import cell, saved, solved

NBGRADER = os.environ.get("LSYS_NBGRADER")


def test_the_course_has_each_notebook_under_its_students_id(desk, course, capsys):
    notebook = saved(solved(course.handout(0, 1), 1))
    stripped = saved(solved(course.handout(1, 1), 1)).replace(b"grade_id", b"gone")
    contents = {"renamed.ipynb": notebook.decode().encode("utf-8-sig"), "other.ipynb": stripped}
    desk.mark(desk.archive(contents), "--nbgrader")
    (found,) = (desk.out / "nbgrader/submitted").rglob("*.ipynb")
    assert found == desk.out / "nbgrader/submitted/7001/homework-1/homework-1.ipynb"
    assert json.loads(found.read_text(encoding="utf-8")) == json.loads(notebook)
    lacking = "for: Bé Sample (its cells have lost their metadata); Cee Sample (missing);"
    assert lacking in capsys.readouterr().out


@pytest.mark.skipif(not NBGRADER, reason="LSYS_NBGRADER does not name the program nbgrader")
def test_nbgrader_gives_each_student_the_points_for_their_own_numbers(desk, course):
    unrun = solved(course.handout(2, 3), 3)
    cell(unrun, "sheet").outputs = []
    notebooks = {
        "Ab Sample": solved(course.handout(0, 3), 3),
        "Bé Sample": solved(course.handout(1, 3), 3, fitted="-mine['fitted']"),
        "Cee Sample": unrun,
        "Dee Sample": solved(course.handout(0, 3), 3),  # a copy of the first
    }
    contents = {f"{name}.ipynb": saved(notebook) for name, notebook in notebooks.items()}
    desk.mark(desk.archive(contents), "--nbgrader")
    assert [row["numbers"] for row in desk.rows()[:4]] == ["7", "4", "", ""]

    # The notebooks must run in this Python, which has lsys, and not in nbgrader's.
    kernel = desk.folder / "jupyter/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel.write_text(json.dumps({"argv": argv, "display_name": "Python 3", "language": "python"}))
    programs = f"{os.path.dirname(NBGRADER)}{os.pathsep}{os.environ['PATH']}"  # it calls alembic
    variables = os.environ | {"JUPYTER_PATH": str(desk.folder / "jupyter"), "PATH": programs}
    root = desk.out / "nbgrader"
    for command in ["generate_assignment homework-3", "autograde homework-3", "export"]:
        subprocess.run([NBGRADER, *command.split()], cwd=root, env=variables, check=True)

    with open(root / "grades.csv", newline="") as file:
        grades = {row["student_id"]: row for row in csv.DictReader(file)}
    assert {student: float(row["score"]) for student, row in grades.items()} == {
        "7001": 7,
        "7002": 4,
        "7003": 7,
        "7004": 0,
    }
    assert {float(row["max_score"]) for row in grades.values()} == {10}
    released = (root / "release/homework-3/homework-3.ipynb").read_text(encoding="utf-8")
    assert "lsys_key" not in released
    assert "np.log2" not in released
