"""What a teacher does after the first run: typing in points, settling cases, and marking again."""

import csv
import json

import pytest

from book._tools.course.teachers_key import RECORD
from tests.marking.students import saved, solved


@pytest.fixture
def week_5(desk, course):
    """Mark the first three students, and return their archive."""
    contents = {f"{i}.ipynb": saved(solved(course.handout(i, 5), 5)) for i in range(3)}
    archive = desk.archive(contents)
    assert desk.mark(archive) == 0
    return archive


def resave(desk, rows, delimiter=",", encoding="utf-8"):
    with open(desk.table, "w", encoding=encoding, newline="") as file:
        table = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        table.writeheader()
        table.writerows(rows)


@pytest.mark.parametrize(
    ("delimiter", "encoding", "typed", "total"),
    [(",", "utf-8", "2.5", "9.5"), (";", "cp1252", "2,5", "9,5"), ("\t", "utf-16", "3", "10")],
)
def test_the_teachers_columns_survive_a_spreadsheet_and_reach_the_student(
    desk, week_5, delimiter, encoding, typed, total
):
    rows = [row | {"group": "A"} for row in desk.rows()]
    rows[1] |= {"words": typed, "comment": "- Très <em>bien</em>,\nbut brief"}
    rows[5] |= {"numbers by hand": "0", "words": "0"}
    resave(desk, rows[::-1], delimiter, encoding)
    for arguments in [(), (week_5,)]:
        assert desk.mark(*arguments) == 0
        rows = desk.rows(delimiter)[::-1]
        assert [row["total"] for row in rows[:6]] == ["", total, "", "", "", "0"]
        assert {row["group"] for row in rows} == {"A"}
        page = desk.feedback(1, 5)
        assert f"You have {total.replace(',', '.')} of 10 points" in page
        assert ">- Très &lt;em&gt;bien&lt;/em&gt;,\nbut brief<" in page


@pytest.mark.parametrize(
    ("column", "text", "message"),
    [
        ("words", "4", "line 3: the column 'words' has '4'; type a number from 0 to 3"),
        ("words", "good", "line 3: the column 'words' has 'good'"),
        ("numbers by hand", "-1", "from 0 to 7"),
        ("seed", "6E+08", "line 3: the seed is '6E+08'"),
    ],
)
def test_a_slip_in_the_table_is_named_and_changes_nothing(
    desk, week_5, capsys, column, text, message
):
    rows = desk.rows()
    rows[1][column] = text
    resave(desk, rows)
    before = desk.table.read_bytes()
    assert desk.mark() == 2
    assert message in capsys.readouterr().err
    assert desk.table.read_bytes() == before


def test_a_title_above_the_table_stays(desk, week_5):
    titled = "Spring term\n" + desk.table.read_text(encoding="utf-8-sig")
    desk.table.write_text(titled, encoding="utf-8")
    assert desk.mark() == 0
    assert desk.table.read_text(encoding="utf-8-sig") == titled


def test_an_answer_that_is_cut_from_the_sheet_is_pointed_out(desk, course):
    notebook = saved(solved(course.handout(0, 5), 5)).replace(b'"shared = 0', b'"0')
    desk.mark(desk.archive({"a.ipynb": notebook}))
    assert desk.rows()[0]["notes"].endswith("without points: shared")


def test_an_answer_that_was_filled_in_but_never_run_is_no_silent_zero(desk, course):
    notebook = saved(solved(course.handout(0, 5), 5, shared="..."))
    desk.mark(desk.archive({"a.ipynb": notebook.replace(b"shared = ...", b"shared = 3 * q")}))
    assert (desk.rows()[0]["status"], desk.rows()[0]["numbers"]) == ("stale", "")


def test_late_homework_and_a_new_week_join_what_is_there(desk, course, week_5, capsys):
    rows = desk.rows()
    rows[0]["words"] = "1"
    rows[3]["numbers by hand"] = "0"
    resave(desk, rows)
    (desk.folder / "late.ipynb").write_bytes(saved(solved(course.handout(3, 5), 5)))
    desk.mark(desk.folder / "late.ipynb")
    assert "you gave 0, and the sheet earns 7" in capsys.readouterr().out
    desk.mark(desk.archive({"a.ipynb": saved(solved(course.handout(0, 6), 6))}), "--week", 6)
    rows = desk.rows()
    assert [row["week"] for row in rows] == ["5"] * 40 + ["6"] * 40
    assert [row["status"] for row in rows[:5]] == ["marked"] * 4 + ["missing"]
    assert (rows[0]["total"], rows[40]["numbers"]) == ("8", "7")


def test_a_second_version_is_not_chosen_for_the_teacher(desk, course, week_5):
    desk.mark(desk.archive({"0.ipynb": saved(solved(course.handout(0, 5), 5, shared="0"))}))
    assert desk.rows()[0]["status"] == "doubled"
    (desk.tray(0, 5) / "0.ipynb").unlink()
    for arguments in [(), (week_5,)]:
        desk.mark(*arguments)
        assert (desk.rows()[0]["status"], desk.rows()[0]["numbers"]) == ("marked", "5")


def test_a_notebook_that_was_asked_for_again_replaces_the_unrun_one(desk, course):
    desk.mark(desk.archive({"a.ipynb": saved(solved(course.handout(0, 5), 5, shared="oops"))}))
    assert desk.rows()[0]["status"] == "unrun"
    desk.mark(desk.archive({"a.ipynb": saved(solved(course.handout(0, 5), 5))}))
    assert desk.rows()[0]["numbers"] == "7"
    assert "2 notebooks came" in desk.rows()[0]["notes"]


def test_points_typed_into_the_programs_column_are_not_undone_in_silence(desk, week_5, capsys):
    rows = desk.rows()
    rows[1]["numbers"] = "6"
    rows[2]["numbers"] = "7.00"
    resave(desk, rows)
    capsys.readouterr()
    desk.mark()
    lines = [line for line in capsys.readouterr().out.splitlines() if "'numbers' was" in line]
    assert lines == ["  Bé Sample (7002): 'numbers' was 6; to keep that, use 'numbers by hand'"]


def test_the_key_of_another_class_changes_nothing(desk, course, week_5, capsys):
    key = json.loads((course.build / RECORD).read_text(encoding="utf-8"))
    for student in key["students"]:
        student["seed"] += 1
    (desk.folder / "key.json").write_text(json.dumps(key))
    before = desk.table.read_bytes()
    for arguments in [(), (week_5, "--out", desk.folder / "new")]:
        assert desk.mark("--key", desk.folder / "key.json", *arguments) == 2
        assert "the key has none of the seeds" in capsys.readouterr().err
    assert desk.table.read_bytes() == before
    assert not (desk.folder / "new").exists()


def test_a_file_that_the_teacher_has_placed_stays_placed(desk, week_5, capsys):
    archive = desk.archive({"scan of week 5.png": b"\x89PNG\0"})
    desk.mark(archive)
    (scan,) = (desk.out / "unplaced").glob("*.png")
    scan.rename(desk.tray(7, 5) / scan.name)
    capsys.readouterr()
    desk.mark(archive)
    assert "is not known" not in capsys.readouterr().out
    assert desk.rows()[7]["status"] == "no notebook"


def test_a_student_who_has_left_the_key_keeps_their_row(desk, course, week_5, capsys):
    key = json.loads((course.build / RECORD).read_text(encoding="utf-8"))
    del key["students"][0]
    (desk.folder / "key.json").write_text(json.dumps(key))
    desk.mark("--key", desk.folder / "key.json")
    assert desk.rows()[0]["numbers"] == "7"
    assert str(desk.tray(0, 5) / "0.ipynb") in capsys.readouterr().out


def test_a_file_past_the_limit_is_reported_until_the_limit_is_raised(desk, course):
    large = saved(solved(course.handout(0, 5), 5)) + b" " * 10**6
    archive = desk.archive({"Ab Sample/homework-5.ipynb": large})
    desk.mark(archive, "--megabytes", 1)
    assert desk.rows()[0]["status"] == "damaged"
    assert "has over 1 MB; raise --megabytes" in desk.rows()[0]["notes"]
    desk.mark(archive)
    assert (desk.rows()[0]["status"], desk.rows()[0]["notes"]) == ("marked", "")


def test_a_member_that_is_damaged_in_the_archive_spoils_no_other(desk, course):
    names = ["Ab Sample/a.ipynb", "../../Cee Sample/b.ipynb"]
    notebooks = [saved(solved(course.handout(student, 5), 5)) for student in (0, 2)]
    archive = desk.archive(dict(zip(names, notebooks, strict=True)))
    data = bytearray(archive.read_bytes())
    data[200:210] = bytes(10)
    archive.write_bytes(data)
    desk.mark(archive)
    assert [row["status"] for row in desk.rows()[:3]] == ["damaged", "missing", "marked"]
    assert (desk.tray(2, 5) / "b.ipynb").exists()


def test_a_folder_may_hold_the_marks_themselves(desk, week_5, capsys):
    capsys.readouterr()
    desk.mark(desk.folder)
    assert "Files found: 3 (3 taken in before)" in capsys.readouterr().out


def test_what_cannot_be_marked_at_all_is_refused_with_its_cause(desk, week_5, capsys):
    (desk.folder / "cut.zip").write_bytes(week_5.read_bytes()[:500])
    (desk.folder / "empty").mkdir()
    (desk.folder / "later.json").write_text('{"format": 2}')
    for arguments, message in [
        ([desk.folder / "nowhere"], "there is no folder or file"),
        ([desk.folder / "empty"], "there is no file to mark"),
        ([desk.folder / "cut.zip"], "is not a whole zip archive"),
        (["--key", desk.folder / "nowhere"], "there is no key"),
        (["--key", desk.table], "is not the file handouts-key.json"),
        (["--key", desk.folder / "later.json"], "has the format 2"),
        ([week_5, "--week", 4], "no homework 4 of this class has been taken in"),
        (["--out", desk.folder / "new"], "no homework of this class has been taken in"),
    ]:
        assert desk.mark(*arguments) == 2
        assert message in capsys.readouterr().err
