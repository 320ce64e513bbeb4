import csv
import json
import os

import nbformat
import pytest

from book._tools import BOOK
from book._tools.course import dealing, handouts
from book._tools.course.homework import Homework, homeworks
from book._tools.course.plan import weeks
from book._tools.course.student import Student
from book._tools.course.teachers_key import RECORD, read_key
from book._tools.notebooks.stored import execute, read, write
from lsys import LsysError

ZOE = "Zoë Test"


def listed(tmp_path, text):
    path = tmp_path / "class list.csv"
    path.write_text(text, encoding="utf-8")
    return path


@pytest.fixture
def only_week_5(monkeypatch):
    """Deal one quick homework, whose one number can be made to clash."""
    monkeypatch.setattr(dealing, "homeworks", lambda: {5: homeworks()[5]})


def test_the_key_answers_what_the_students_notebook_asks(tmp_path):
    before = os.environ.get("LSYS_SEED")
    handouts.make(tmp_path, listed(tmp_path, f"{ZOE}\n=1+1"), "test")
    assert os.environ.get("LSYS_SEED") == before
    with open(tmp_path / "handouts-key.csv", encoding="utf-8-sig", newline="") as file:
        first, second = csv.DictReader(file)
    assert (first["name"], second["name"]) == (ZOE, "'=1+1")
    assert first["week 1"] != second["week 1"]
    assert {path.name for path in (tmp_path / "handouts").iterdir()} == {
        first["folder"],
        second["folder"],
    }

    sheet = nbformat.read(tmp_path / "handouts" / first["folder"] / "teaching/homework-5.ipynb", 4)
    sheet.cells.append(nbformat.v4.new_code_cell("print((1 + q) ** 3)"))
    execute(sheet, tmp_path)
    mean = float(sheet.cells[-1].outputs[0].text)
    assert f"mean {mean:.4f}" in first["week 5"]
    assert float(first["week 5: mean_length"]) == pytest.approx(mean, abs=1e-4)


def seeds_that_clash():
    """Find two made-up students whose first draws in week 5 are the same."""
    seen = {}
    for number in range(1000):
        student = Student(f"Student {number}")
        q = homeworks()[5].draw(student.seed(""))["q"]
        if q in seen:
            return seen[q], student
        seen[q] = student


def test_a_late_arrival_draws_again_wherever_they_stand_in_the_list(only_week_5):
    early, late = seeds_that_clash()
    (alone,) = dealing.deal([early], "", [])
    new, old = dealing.deal([late, early], "", [alone])
    assert old == alone
    assert new.papers[5].given != old.papers[5].given
    assert dealing.shortages([new, old]) == []


def test_a_homework_that_runs_out_of_numbers_says_so(only_week_5, monkeypatch):
    monkeypatch.setattr(dealing, "_MOST_DRAWS", 1)
    early, late = seeds_that_clash()
    entries = dealing.deal([early, late], "", [])
    assert dealing.shortages(entries) == [
        f"in homework 5, these have the answers of a classmate: {late.name}"
    ]


def test_numbers_once_dealt_are_kept_even_after_a_run_with_another_list(tmp_path):
    path = listed(tmp_path, ZOE)
    handouts.make(tmp_path, path, "", 1)
    record = json.loads((tmp_path / RECORD).read_text("utf-8"))
    record["students"][0]["weeks"]["5"]["given"] = {"q": 0.5}
    (tmp_path / RECORD).write_text(json.dumps(record))
    handouts.make(tmp_path, listed(tmp_path, "Somebody Else"), "", 1)
    handouts.make(tmp_path, listed(tmp_path, ZOE), "", 1)
    handouts.make(tmp_path, None, "", 1)  # this leaves the key where it is
    (entry,) = read_key(tmp_path / RECORD)
    assert entry.papers[5].key[0].value == 1.5**3


def test_a_rubric_that_cannot_be_read_is_refused(tmp_path):
    notebook = read(homeworks()[5].path)
    rubric = next(cell for cell in notebook.cells if cell.id == "rubric")
    rubric.source = rubric.source.replace("within 0.0001", "roughly")
    write(notebook, tmp_path / "homework-5.ipynb")
    with pytest.raises(LsysError, match="the rubric says 'roughly' for mean_length"):
        Homework(tmp_path / "homework-5.ipynb").solve({"q": 0.5}, 0)


def test_a_second_run_loses_no_work_and_a_bad_list_changes_nothing(tmp_path):
    handouts.make(tmp_path, None, "")
    (tmp_path / "handouts/my notes.txt").write_text("mine")
    with pytest.raises(LsysError):
        handouts.make(tmp_path, listed(tmp_path, ""), "")
    assert (tmp_path / "handouts/my notes.txt").exists()
    handouts.make(tmp_path, None, "")
    assert (tmp_path / "handouts-old-1/handouts/my notes.txt").read_text() == "mine"
    assert (tmp_path / "handouts/claussen/signal.ipynb").exists()


@pytest.mark.parametrize(
    ("route", "last"), [(None, 1), (None, 3), ("four-weeks", 4), ("workshop", 1)]
)
def test_nothing_of_a_later_week_is_handed_out(tmp_path, route, last):
    handouts.make(tmp_path, None, "", last, route)
    folder = tmp_path / "handouts"
    found = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    plan = weeks(route or "six-weeks")[:last]
    wanted = {page.relative_to(BOOK).as_posix() for week in plan for page in week.pages}
    if route == "workshop":
        wanted.add("workshop.ipynb")
        *_, verdict = read(folder / "workshop.ipynb").cells
        assert verdict.source.startswith("ours = ...")
    else:
        wanted.add("teaching/homework.ipynb")
        for week in range(1, last + 1):
            wanted |= {f"teaching/homework-{week}.ipynb", f"teaching/quiz-{week}.md"}
        assert len(list((tmp_path / "handouts-quizzes").iterdir())) == last
    assert found == wanted | {"README.md"}
    everything = "".join((folder / name).read_text("utf-8") for name in found)
    assert f"homework-{last + 1}" not in everything
    assert f"## Week {last + 1}" not in everything


def test_students_are_not_told_to_read_what_the_lab_is_to_discover(tmp_path):
    handouts.make(tmp_path, None, "", 4)
    lines = (tmp_path / "handouts/README.md").read_text("utf-8").splitlines()
    (line,) = [line for line in lines if "li/exponent" in line]
    assert line.startswith("- Do not open before the lab")


def test_a_route_has_no_week_past_its_end(tmp_path):
    with pytest.raises(LsysError, match="four-weeks has no week 5"):
        handouts.make(tmp_path, None, "", 5, "four-weeks")


@pytest.mark.parametrize(
    ("before", "after", "course", "warnings"),
    [
        ("Anna Lee", "Anna Lee\nAnna Le", "", []),
        ("Jo", "Jo", "next year", ["these have a new seed, and so new homework: Jo"]),
        ('name\n"Jo ""J"" Doe"', 'name,id\n"Jo ""J"" Doe",7', "", ['new homework: Jo "J" Doe']),
        ("name,id\nJo,7", "name,id\nJo Married,7", "", []),
        ("Jo\nAl", "Jo", "", ["are not in this list: Al"]),
    ],
)
def test_a_changed_seed_and_a_student_who_is_gone_are_reported(
    tmp_path, capsys, only_week_5, before, after, course, warnings
):
    handouts.make(tmp_path, listed(tmp_path, before), "", route="workshop")
    capsys.readouterr()
    handouts.make(tmp_path, listed(tmp_path, after), course, route="workshop")
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("Warning")]
    assert len(lines) == len(warnings)
    assert all(line.endswith(warning) for line, warning in zip(lines, warnings, strict=True))
