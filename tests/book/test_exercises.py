"""Every exercise is complete, and every self-check tells a right answer from wrong ones.

For a coding exercise labelled ``li-ex-runs``, a file in ``answers/`` defines ``li_ex_runs_right``,
which works differently from the book's solution. Beside it are the wrong answers, each named for
its mistake, as in ``li_ex_runs_wrong_last_run``. At least three of them must pass some case of the
self-check, since an answer that is never right is no trial of it.
"""

import copy
import re
import runpy
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from pathlib import Path

import matplotlib
import pytest

from book._tools import BOOK
from book._tools.notebooks.stored import notebooks, read, tags
from lsys.course import SelfCheck
from lsys.course._same import difference, plain

KINDS = {"By hand", "Modify", "Implement", "Criticise"}
HEAD = r"\*(By hand|Modify|Implement|Criticise|Homework) · level [123] · \d+ minutes\*"
PAPERS = sorted(path.parent.name for path in BOOK.glob("*/report.toml"))
CELLS = {path: read(path).cells for path in notebooks()}


@dataclass(eq=False)
class Exercise:
    path: Path
    imports: str
    text: str
    cells: list = field(default_factory=list)

    @property
    def label(self):
        return re.search(r":label: (\S+)", self.text)[1]

    @property
    def kind(self):
        head = re.search(HEAD, self.text)
        return head[1] if head else None

    @property
    def stem(self):
        """How the names of its answers begin."""
        return self.label.replace("-", "_")

    def tagged(self, tag, cell_type="code"):
        return [cell for cell in self.cells if tag in tags(cell) and cell.cell_type == cell_type]


def exercises():
    found = []
    for path, cells in CELLS.items():
        imports = next((cell.source for cell in cells if cell.cell_type == "code"), "")
        for cell in cells:
            if "exercise" in tags(cell):
                found.append(Exercise(path, imports, cell.source))
            elif found and found[-1].path == path:
                found[-1].cells.append(cell)
    return found


ALL = exercises()
CODING = [exercise for exercise in ALL if exercise.kind in ("Modify", "Implement")]
each_coding_exercise = pytest.mark.parametrize("exercise", CODING, ids=lambda e: e.label)


@cache
def answers():
    """Load the right and wrong answers to all exercises, by name."""
    found = {}
    for file in sorted((Path(__file__).parent / "answers").glob("*.py")):
        found |= {name: item for name, item in runpy.run_path(file).items() if "_ex_" in name}
    return found


def wrong_answers(exercise):
    start = f"{exercise.stem}_wrong_"
    return {name: answer for name, answer in answers().items() if name.startswith(start)}


@cache
def self_check(exercise):
    """Run an exercise's self-check cell after the imports alone. Return its name and the check."""
    (cell,) = exercise.tagged("self-check")
    names = {}
    with matplotlib.rc_context():
        exec(f"{exercise.imports}\n{cell.source}", names)
    (found,) = [item for item in names.items() if isinstance(item[1], SelfCheck)]
    return found


def test_there_are_enough_for_a_course():
    assert len({exercise.label for exercise in ALL}) == len(ALL) >= 40


@pytest.mark.parametrize("chapter", ["foundations", *PAPERS, "synthesis"])
def test_each_chapter_has_all_four_kinds(chapter):
    assert {exercise.kind for exercise in ALL if exercise.path.parent.name == chapter} == KINDS


def test_the_pages_on_open_questions_have_all_four_kinds_between_them():
    pages = [path for path in CELLS if any("Questions(" in cell.source for cell in CELLS[path])]
    in_papers = [path for path in pages if path.parent.name in PAPERS]
    assert {exercise.kind for exercise in ALL if exercise.path in in_papers} == KINDS


@pytest.mark.parametrize("exercise", ALL, ids=lambda e: e.label)
def test_it_has_a_level_a_time_a_hint_and_a_worked_solution(exercise):
    assert re.search(HEAD, exercise.text)
    assert re.search(r":::\{dropdown\} Hint\n.{20}", exercise.text)
    prose = " ".join(cell.source for cell in exercise.tagged("solution", "markdown"))
    assert len(re.sub(r"(?m)^:.*", "", prose).split()) >= 15
    assert any("assert" in cell.source for cell in exercise.tagged("solution"))


def test_every_self_check_of_the_book_belongs_to_a_coding_exercise():
    """The tests below reach a self-check only through its exercise."""
    tried = [cell for exercise in CODING for cell in exercise.tagged("self-check")]
    for path, cells in CELLS.items():
        for cell in cells:
            if cell.cell_type == "code" and "SelfCheck(" in cell.source:
                assert cell in tried, path


def test_every_answer_belongs_to_an_exercise():
    right = {f"{exercise.stem}_right" for exercise in CODING}
    wrong = {name for exercise in CODING for name in wrong_answers(exercise)}
    assert set(answers()) == right | wrong


@each_coding_exercise
def test_it_has_a_blank_answer_and_a_solution_that_uses_the_self_check(exercise):
    (check_cell,), (starter,) = exercise.tagged("self-check"), exercise.tagged("answer")
    assert "remove-cell" in tags(check_cell)
    assert "remove-output" in tags(starter)
    assert starter.outputs[-1].data["text/plain"].startswith("Not answered yet")
    name, _ = self_check(exercise)
    assert any(f"assert {name}(" in cell.source for cell in exercise.tagged("solution"))


@each_coding_exercise
def test_its_self_check_accepts_another_method(exercise):
    _, check = self_check(exercise)
    feedback = check(answers()[f"{exercise.stem}_right"])
    assert feedback, feedback


@each_coding_exercise
def test_its_self_check_rejects_each_wrong_answer_with_a_hint(exercise):
    _, check = self_check(exercise)
    for name, answer in wrong_answers(exercise).items():
        feedback = check(answer)
        assert feedback.status == "wrong", name
        assert "raises" not in feedback.message, name
        assert feedback.hint, name


@each_coding_exercise
def test_at_least_three_wrong_answers_are_sometimes_right(exercise):
    _, check = self_check(exercise)
    plausible = [
        name
        for name, answer in wrong_answers(exercise).items()
        if any(SelfCheck(case)(answer) for case in check._cases)
    ]
    assert len(plausible) >= 3


@each_coding_exercise
@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # a wrong answer may overflow
def test_no_two_wrong_answers_behave_alike(exercise):
    _, check = self_check(exercise)
    results = {
        name: [plain(answer(*copy.deepcopy(case._arguments))) for case in check._cases]
        for name, answer in wrong_answers(exercise).items()
    }
    for one, other in combinations(results, 2):
        assert repr(results[one]) != repr(results[other]), (one, other)  # since nan != nan
        assert difference(results[one], results[other], atol=1e-6) is not None, (one, other)
