"""Write the notebooks for students, without solutions. With a class list, a set for each student."""

import argparse
import copy
import re
import sys
from functools import partial
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from book._tools import BOOK, BUILD
from book._tools.course import quiz
from book._tools.course.class_list import read_roster
from book._tools.course.dealing import deal, shortages
from book._tools.course.homework import INSTRUCTIONS, Homework, Paper, homeworks
from book._tools.course.plan import ROUTES, Week, weeks
from book._tools.course.teachers_key import RECORD, TABLE, Entry, changes_since, read_key, write_key
from book._tools.course.worksheet import worksheet
from book._tools.failure import exit_status
from book._tools.notebooks.portable import portable
from book._tools.notebooks.stored import METADATA, notebooks, write
from lsys.errors import InputError

FOLDER = "handouts"
QUIZZES = "handouts-quizzes"
README = """\
# Notebooks for the course

They need Python 3.11 or later, and the package lsys-compendium, which your teacher provides as a
file that ends in .whl. (The package called lsys on PyPI is an unrelated project.) In this folder:

    python3 -m venv .venv
    .venv/bin/python -m pip install jupyterlab THAT-FILE.whl
    .venv/bin/python -m jupyterlab

On Windows, type `py` for `python3`, and `.venv\\Scripts\\python` for `.venv/bin/python`.

In each notebook, choose Run > Run All Cells. Leave its exercises until they are set. A coding
exercise has a cell for your answer, which checks it when you run it.
"""


class Handouts:
    """What every student gets for some weeks of a route. Only seeds and numbers differ."""

    def __init__(self, plan: list[Week], whole_book: bool) -> None:
        self.homework: list[Homework] = [homeworks()[w.homework] for w in plan if w.homework]
        self.quizzes = [week.quiz for week in plan if week.quiz]
        self._quiz_sheets = {_quiz_file(number): quiz.handout(number) for number in self.quizzes}
        self.readme = "\n".join([README, *map(_about_week, plan)])

        pages = [page for week in plan for page in week.pages]
        if whole_book:
            pages = [p for p in notebooks() if p.parent.name not in ("reference", "teaching")]
        if self.homework:
            pages.append(INSTRUCTIONS)
        self.paths = {*pages, *(homework.path for homework in self.homework)}
        self._pages = {page: portable(page, solutions=False, beside=self.paths) for page in pages}

    def write(self, folder: Path, papers: dict[int, Paper], seed: int | None = None) -> None:
        """Write one set, in folders like the book's."""
        worksheets = {h.path: worksheet(h, papers[h.number], self.paths) for h in self.homework}
        for path, notebook in (self._pages | worksheets).items():
            if seed is not None:
                notebook = with_seed(notebook, seed)
            write(notebook, folder / path.relative_to(BOOK))
        for name, text in self._quiz_sheets.items():
            (folder / name).write_text(text, encoding="utf-8")
        (folder / "README.md").write_text(self.readme, encoding="utf-8")


def _quiz_file(number: int) -> str:
    return f"teaching/quiz-{number}.md"


def _link(page: Path) -> str:
    name = page.relative_to(BOOK).as_posix()
    return f"[{name}]({name})"


def _about_week(week: Week) -> str:
    """Return a week's part of the students' README."""
    later = week.kept_for_the_lab
    first = [page for page in week.pages if page not in later]
    lines = [f"## {week.title}\n", f"- Read: {', '.join(map(_link, first))}"]
    if week.quiz:
        lines.append(f"- Then try the quiz: {_link(BOOK / _quiz_file(week.quiz))}")
    if later:
        lines.append(f"- Do not open before the lab: {', '.join(map(_link, later))}")
    if week.lab:
        lines.append(f"- In the lab: {'; '.join(week.lab.values())}")
    if week.homework:
        lines.append(f"- Hand in: {_link(homeworks()[week.homework].path)}")
    if week.at_home:
        lines.append(f"- For practice at home: {'; '.join(week.at_home.values())}")
    return "\n".join(lines) + "\n"


def with_seed(notebook: NotebookNode, seed: int) -> NotebookNode:
    """Set the seed in the cell of the imports, which nobody can skip."""
    notebook = copy.deepcopy(notebook)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    first.source += f'\n\nimport os\nos.environ["LSYS_SEED"] = "{seed}"  # your own seed'
    return notebook


def _earlier_runs(build: Path) -> dict[int, Path]:
    """Return the folders into which earlier runs have been moved, by number, the oldest first."""
    numbered = {}
    for folder in build.glob("handouts-old-*"):
        number = folder.name.removeprefix("handouts-old-")
        if number.isdecimal():
            numbered[int(number)] = folder
    return dict(sorted(numbered.items()))


def _dealt_before(build: Path) -> list[Entry]:
    """Return the entries of all earlier keys, the oldest first."""
    keys = [folder / RECORD for folder in [*_earlier_runs(build).values(), build]]
    return [entry for key in keys if key.is_file() for entry in read_key(key)]


def set_aside(build: Path, *names: str) -> None:
    """Keep what an earlier run wrote, since somebody may have worked in it."""
    earlier = [build / name for name in names if (build / name).exists()]
    if not earlier:
        return
    last = max(_earlier_runs(build), default=0)
    kept = build / f"handouts-old-{last + 1}"
    kept.mkdir()
    for path in earlier:
        path.rename(kept / path.name)
    print(f"Moved the earlier files to {kept}")


def _write_for_anybody(handouts: Handouts, build: Path) -> None:
    """Write one set, with the numbers that the book's site shows."""
    papers = {h.number: h.solve(h.draw(0), 0) for h in handouts.homework}
    set_aside(build, FOLDER, QUIZZES)  # a class's key stays, for the marking needs it
    handouts.write(build / FOLDER, papers)
    print(f"Wrote {len(handouts.paths)} notebooks to {build / FOLDER}")


def _write_for_class(handouts: Handouts, build: Path, class_list: Path, course: str) -> None:
    """Write a set for each student, and the key."""
    # All is prepared before anything is written, so that a bad list changes nothing.
    roster = read_roster(class_list)
    print(*roster.account, sep="\n", flush=True)
    entries = deal(roster.students, course, _dealt_before(build))
    warnings = changes_since(build / TABLE, entries) + shortages(entries)

    set_aside(build, FOLDER, QUIZZES, TABLE, RECORD)
    for entry in entries:
        handouts.write(build / FOLDER / entry.folder, entry.papers, entry.seed)
    write_key(entries, build)
    count = len(handouts.paths)
    print(f"Wrote {count} notebooks for each of {len(entries)} students to {build / FOLDER}")
    print(f"The key, which is for you alone, is {build / TABLE}")
    print(f"Keep {build / RECORD} too: the job mark needs it.")
    for warning in warnings:
        print(f"Warning: {warning}")


def _write_quizzes(numbers: list[int], folder: Path) -> None:
    """Write the quizzes with their answers, for the teacher to load into a learning platform."""
    for number in numbers:
        folder.mkdir(exist_ok=True)
        (folder / f"quiz-{number}.gift.txt").write_text(quiz.gift(number), encoding="utf-8")


def _write_workshop(workshop: Week, path: Path) -> None:
    """Write the notebook for each table, in which the formula that they are to find is left out."""
    sources = [re.sub(r"^ours = .*", "ours = ...  # your formula", code) for code in workshop.code]
    write(new_notebook(cells=list(map(new_code_cell, sources)), metadata=METADATA), path)
    print(f"The notebook for each table is {path}")


def make(
    build: Path,
    class_list: Path | None,
    course: str,
    last_week: int | None = None,
    route: str | None = None,
) -> None:
    """Write the handouts into `build`. With no week and no route, they are the whole book."""
    plan = weeks(route or "six-weeks")
    if last_week is not None and last_week > len(plan):
        raise InputError(f"the route {route} has no week {last_week}; its last is {len(plan)}")
    handouts = Handouts(plan[:last_week], whole_book=last_week is None and route is None)
    try:
        if class_list is None:
            _write_for_anybody(handouts, build)
        else:
            _write_for_class(handouts, build, class_list, course)
        _write_quizzes(handouts.quizzes, build / QUIZZES)
        if route == "workshop":
            _write_workshop(plan[0], build / FOLDER / "workshop.ipynb")
    except OSError as error:
        raise InputError(f"cannot write {error.filename}: {error.strerror}") from None


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="run.py handouts", description=__doc__)
    parser.add_argument("class_list", nargs="?", type=Path, help="a name a line, or a CSV file")
    parser.add_argument("--course", default="", help="any text; a new one gives everyone new seeds")
    parser.add_argument(
        "--week",
        type=int,
        choices=range(1, len(weeks()) + 1),
        help="only the pages, quizzes and homework that the plan sets up to this week",
    )
    parser.add_argument("--route", choices=ROUTES, help="only what this route of the plan sets")
    options = parser.parse_args(argv)
    work = partial(make, BUILD, options.class_list, options.course, options.week, options.route)
    return exit_status("handouts", work)


if __name__ == "__main__":
    sys.exit(main())
