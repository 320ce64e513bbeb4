import csv
import io
import zipfile
from itertools import product

import nbformat
import pytest

from book._tools.course import handouts
from book._tools.course.teachers_key import RECORD, read_key
from book._tools.marking import mark

GIVEN_NAMES = ["Ab", "Bé", "Cee", "Dee", "Eff", "Gee", "Jay", "Kay"]
FAMILY_NAMES = ["Sample", "Example", "Specimen", "Trial", "Mock"]
#: Forty students. The last four are two namesakes, a name within a name, and a formula.
NAMES = [f"{given} {family}" for family, given in product(FAMILY_NAMES, GIVEN_NAMES)][:36]
NAMES += ["Em Twin", "Em Twin", "Ab Sample Long", "=1+1 <b>Bold</b>"]


class Course:
    """A class of forty, with the handouts of all six weeks."""

    def __init__(self, build):
        self.build = build
        text = io.StringIO()
        rows = [(name, 7001 + i, f"user{i:02}") for i, name in enumerate(NAMES)]
        csv.writer(text).writerows([("name", "id", "username"), *rows])
        (build / "class.csv").write_text(text.getvalue(), encoding="utf-8", newline="")
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("book._tools.course.plan.Week.pages", [])  # the homework is enough
            handouts.make(build, build / "class.csv", "a trial", last_week=6)
        self.entries = read_key(build / RECORD)

    def handout(self, student, week):
        folder = self.build / "handouts" / self.entries[student].folder
        return nbformat.read(folder / f"teaching/homework-{week}.ipynb", 4)


@pytest.fixture(scope="session")
def course(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("course"))


class Desk:
    """A teacher's folder, in which the job is run."""

    def __init__(self, course, folder):
        self.course = course
        self.folder = folder
        self.out = folder / "marks"
        self.table = self.out / "marks.csv"

    def archive(self, contents, name="submissions.zip"):
        with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for path, data in contents.items():
                archive.writestr(path, data)
        return self.folder / name

    def mark(self, *arguments):
        where = ["--key", self.course.build / RECORD, "--out", self.out]
        return mark.main([str(each) for each in [*where, *arguments]])

    def rows(self, delimiter=","):
        with open(self.table, encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=delimiter))

    def feedback(self, student, week):
        name = f"{self.course.entries[student].folder}.html"
        return (self.out / f"week-{week}/feedback" / name).read_text(encoding="utf-8")

    def tray(self, student, week):
        return self.out / f"week-{week}/notebooks" / self.course.entries[student].folder


@pytest.fixture
def desk(course, tmp_path):
    return Desk(course, tmp_path)


@pytest.fixture(scope="module")
def shared_desk(course, tmp_path_factory):
    return Desk(course, tmp_path_factory.mktemp("desk"))
