"""Forty submissions of homework 3 in a learning platform's archive, most with a known fault."""

import contextlib
import io
import json
import zipfile
from typing import NamedTuple

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell

from book._tools.notebooks.stored import execute
from tests.marking.students import WORDS, cell, run, saved, solved

MARKUP = '=HYPERLINK("x") <script>alert(1)</script> </div><img src=x> & {{ 7 * 7 }}'


class Case(NamedTuple):
    files: dict
    status: str
    points: str = ""
    note: str = ""


def zipped(contents):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def submissions(course, folder):
    """Return the case of each student, in the order of the class list."""
    cases = []

    def blank():
        return course.handout(len(cases), 3)

    def work(**changes):
        return solved(blank(), 3, **changes)

    def right(name):
        key = course.entries[len(cases)].papers[3].key
        return next(each.value for each in key if each.name == name)

    def add(notebook, *outcome, name="homework-3.ipynb", more=()):
        """Add a submission under a path as Moodle makes it."""
        student = course.entries[len(cases)].student
        data = notebook if isinstance(notebook, bytes) else saved(notebook)
        top = f"{student.name}_{900 + len(cases)}_assignsubmission_file"
        files = {f"{top}/{each}": content for each, content in [(name, data), *more]}
        cases.append(Case(files, *outcome))

    def add_as(path, notebook, *outcome):
        cases.append(Case({path: saved(notebook)}, *outcome))

    # Sound notebooks, under all sorts of names.
    in_a_kernel = work()
    execute(in_a_kernel, folder)
    add(in_a_kernel, "marked", "7")
    add_as("samplebe_LATE_7002_55501_homework-3-1.ipynb", work(), "marked", "7")
    add_as("Homework 3_user02_attempt_2027-03-01-09-00-00_hw.ipynb", work(), "marked", "7")
    add_as("Untitled (4).ipynb", work(), "marked", "7")
    add(work(), "marked", "7", name="homework 5 FINAL.ipynb.txt")
    add(zipped({"course/teaching/mine.ipynb": saved(work())}), "marked", "7", name="all.zip")
    add(saved(work()).decode().replace("\n", "\r\n").encode("utf-8-sig"), "marked", "7")
    stripped = json.loads(saved(work()))
    for each in stripped["cells"]:
        each["metadata"] = {}
        del each["id"]
    add(json.dumps(stripped).encode(), "marked", "7")
    seedless = work()
    seedless.cells.remove(cell(seedless, "imports"))
    add_as("no name.ipynb", seedless, "marked", "7")

    # Answers that are wrong, or oddly written.
    add(work(fitted="-mine['fitted']"), "marked", "4")
    add(work(geometric="mine['arithmetic']", arithmetic="mine['geometric']"), "marked", "3")
    add(
        work(fitted=f"{right('fitted') + 0.0011}", geometric=f"{right('geometric'):.1f}"),
        "marked",
        "2",
    )
    add(work(fitted="..."), "marked", "4")
    add(
        work(fitted="str(mine['fitted'])", geometric="np.array([mine['geometric']])"), "marked", "7"
    )
    add(work(fitted="0,679"), "marked", "4", "without points: fitted")
    add(work(fitted="np.nan"), "marked", "4", "without points: fitted")
    add(work(words=MARKUP, fitted=repr(MARKUP)), "marked", "4", "without points: fitted")
    add(work(words=""), "marked", "7", "no answer in words")
    elsewhere = work(words="")
    elsewhere.cells.insert(3, new_markdown_cell("My words are up here."))
    cell(elsewhere, "question").source += "\nAnd some are in the question."
    add(elsewhere, "marked", "7")
    dangerous = work()
    dangerous.cells.append(new_code_cell(f"ran = open({str(folder / 'ran')!r}, 'w')"))
    add(dangerous, "marked", "7")

    # Notebooks that cannot be marked as they are.
    add(blank(), "unrun", "", "no sheet of answers")
    cleared = work(fitted=f"{right('fitted'):.3f}")
    cell(cleared, "sheet").outputs = []
    add(cleared, "unrun", "", "would earn 3")
    add(work(fitted="never_set"), "unrun", "", "NameError")
    only_run = blank()
    run(only_run)
    add(only_run, "blank")
    edited = work(fitted="0.1")
    cell(edited, "answers").source += f"\nfitted = {right('fitted'):.3f}"
    add(edited, "stale", "", "fitted")
    run_again = work(fitted="0.1")
    cell(run_again, "answers").source = cell(work(), "answers").source
    cell(run_again, "answers").execution_count = 9
    add(run_again, "stale", "", "would earn 4")
    add_as("x/y.ipynb", work(), "damaged", "", "y.ipynb is not a whole notebook")
    cases[-1].files["x/y.ipynb"] = cases[-1].files["x/y.ipynb"][:3000]
    add(b"", "damaged", "", "not a whole notebook")
    add(b"%PDF-1.4 \x00\xff", "no notebook", "", "homework.pdf", name="homework.pdf")
    add(solved(course.handout(len(cases), 2), 2), "missing")
    cases.append(Case({}, "missing", "", "came from Kay Trial"))
    add(
        solved(course.handout(len(cases) - 1, 3), 3), "other numbers", "", "handed out to Jay Trial"
    )
    easier = blank()
    cell(easier, "given").source = "a = 1.25"
    add(solved(easier, 3), "other numbers", "", "would earn 0")

    # More than one notebook.
    again = [("copy.ipynb", saved(work(fitted="0.1")))]
    add(work(), "doubled", "", "copy.ipynb would earn 4; homework-3.ipynb would earn 7", more=again)
    again = [("copy.ipynb", saved(work()) + b"\n"), ("blank.ipynb", saved(blank()))]
    add(work(), "marked", "7", "3 notebooks came", more=again)
    litter = [(".ipynb_checkpoints/old.ipynb", saved(work(fitted="0.1"))), ("._a.ipynb", b"\0")]
    add(work(), "marked", "7", more=litter)

    # Awkward names.
    add(work(), "marked", "7")
    add(work(fitted="0.1"), "marked", "4")
    add(work(), "marked", "7")
    add(work(), "marked", "7")
    return cases


class Marked(NamedTuple):
    cases: list
    rows: list
    printed: str


@pytest.fixture(scope="module")
def marked(course, shared_desk):
    cases = submissions(course, shared_desk.folder)
    contents = {path: data for case in cases for path, data in case.files.items()}
    archive = shared_desk.archive(contents | {"index.html": "<p>From the platform</p>"})
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert shared_desk.mark(archive) == 0
    return Marked(cases, shared_desk.rows(), printed.getvalue())


@pytest.mark.parametrize("student", range(40))
def test_each_submission_gets_the_status_and_the_points_that_it_was_made_for(marked, student):
    case, row = marked.cases[student], marked.rows[student]
    assert (row["id"], row["week"]) == (str(7001 + student), "3")
    assert (row["status"], row["numbers"]) == (case.status, case.points)
    assert case.note in row["notes"]
    assert bool(case.note) == bool(row["notes"])
    if case.status != "marked" or case.note:
        assert f"({row['id']}): {case.status}" in marked.printed


def test_no_file_and_no_student_is_passed_over_in_silence(marked, shared_desk):
    assert len(marked.rows) == 40
    assert "Files found: 43 (41 for week 3, 1 left out, 1 not placed)." in marked.printed
    assert "as homework 2; --week 2 takes it in: Gee Trial_929" in marked.printed
    assert "passed over: 2" in marked.printed
    assert str(shared_desk.out / "unplaced/index.html") in marked.printed
    assert [row["total"] for row in marked.rows] == [""] * 40


def test_no_code_of_a_student_is_run(marked, shared_desk):
    assert not (shared_desk.folder / "ran").exists()


def test_a_students_text_stays_text(marked, shared_desk):
    cells = [text for row in marked.rows for text in row.values()]
    assert [text for text in cells if text.startswith(("=", "+", "-", "@"))] == []
    assert marked.rows[39]["name"] == "'=1+1 <b>Bold</b>"
    side_by_side = (shared_desk.out / "week-3/written.html").read_text(encoding="utf-8")
    for html in (side_by_side, shared_desk.feedback(16, 3), shared_desk.feedback(39, 3)):
        assert BeautifulSoup(html, "html.parser").find(["script", "img", "b"]) is None
    for html in (side_by_side, shared_desk.feedback(16, 3)):
        assert MARKUP in BeautifulSoup(html, "html.parser").get_text()


def test_the_written_answers_stand_side_by_side_with_none_of_our_text(marked, shared_desk):
    html = (shared_desk.out / "week-3/written.html").read_text(encoding="utf-8")
    cards = BeautifulSoup(html, "html.parser").find_all("article")
    words = [card.find(class_="typed") and card.find(class_="typed").get_text() for card in cards]
    assert len(cards) == 40
    assert words[:16] == [WORDS] * 16
    assert words[17] is None
    assert words[18] == "My words are up here.\n\nAnd some are in the question."


def test_feedback_explains_a_slip_and_gives_away_nothing_else(marked, shared_desk, course):
    assert "The exponent is minus the slope" in shared_desk.feedback(9, 3)
    assert "The exponent is minus the slope" not in shared_desk.feedback(0, 3)
    assert "has too few decimals" in shared_desk.feedback(11, 3)
    assert "could not be read as one number" in shared_desk.feedback(14, 3)
    assert "The exponent is minus the slope" not in shared_desk.feedback(14, 3)
    for student, case in enumerate(marked.cases):
        page = shared_desk.feedback(student, 3)
        fitted = course.entries[student].papers[3].key[-1].value
        assert (f"{fitted:.5g}" in page) == (case.status == "marked")
        assert ("not a mark of zero" in page) == (case.status != "marked")
    assert "Jay Trial" not in shared_desk.feedback(31, 3)
