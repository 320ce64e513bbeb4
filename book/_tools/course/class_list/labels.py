"""The rows of a class list that are not people: totals, titles, and what platforms add.

A word alone never decides, since there are people called Points, Test and Student. It must be the
whole of the name, in a row that lacks what a person's row would have.
"""

import re

from book._tools.course.class_list.headings import Header, phrases, simplified
from book._tools.course.class_list.rows import Row

_TOTALS = phrases(
    """total, totals, grand total, subtotal, total students, number of students, average, averages,
    class average, overall average, median, standard deviation, Summe, Gesamt, Durchschnitt,
    Mittelwert, moyenne, promedio, totale, totaal, gemiddelde"""
)
#: These could be somebody's only name. Google Classroom has rows of dates and of points.
_NAMES_OR_LABELS = phrases(
    "date, points, mean, sum, count, Datum, Punkte, fecha, puntos, data, punti, pontos, punten"
)
_TITLE = re.compile(
    r"""
      (class|student|course)\ (list|roster) (\ .*)?
    | list\ of\ (students|participants) (\ .*)?
    | roster | teilnehmerliste
    | (group|section|class|gruppe|groupe|grupo)\ ([a-z]|[a-z]?\d+[a-z]?)
    """,
    re.VERBOSE,
)
#: Words that begin a line about the course, such as "Room,12".
_ABOUT_THE_COURSE = phrases(
    """course, module, class, section, group, term, semester, year, date, room, title, teacher,
    instructor, lecturer, tutor, exported, generated, created, report, name, students"""
)


def is_total(text: str) -> bool:
    """Return whether the text is such as "Average" or "Total: 24"."""
    return re.sub(r"( \d+)+( students)?$", "", simplified(text)) in _TOTALS


def is_title(text: str) -> bool:
    """Return whether the text is such as "Class list 2027" or "Group B"."""
    return bool(_TITLE.fullmatch(simplified(text)))


def may_be_label(name: str) -> bool:
    return simplified(name) in _NAMES_OR_LABELS or is_total(name)


def is_about_the_course(row: Row) -> bool:
    first = row.filled[0]
    has_year = any(re.fullmatch(r"20\d\d", cell) for cell in row.cells)
    return has_year or ":" in first or simplified(first) in _ABOUT_THE_COURSE or is_title(first)


def why_not_a_student(row: Row, header: Header, is_at_end: bool) -> str | None:
    """Return what a row under the header is, if it is no person."""
    name = header.name_in(row)
    # A row's label stands for its name, or else in its first cell, whatever that column is for.
    label = name if any(letter.isalpha() for letter in name) else row.filled[0]
    identifiers = [row.cell(column) for column in header.identifiers if row.cell(column)]
    other_identifiers = [cell for cell in identifiers if cell != label]

    if not other_identifiers:
        if simplified(label) == "points possible" or label.startswith("Manual Posting"):
            return "Canvas's row about the assignments"
        if is_total(label):
            return "a total or an average"
        if is_title(label) and len(row.filled) == 1:
            return "a title"
        if may_be_label(label) and len(header.names) == 2 and len(row.filled) > 1:
            return "a row about the assignments, with half a name and no id"
    # At the foot of a table, a spreadsheet may have counted the ids, or added them up.
    has_only_numbers = all(re.fullmatch(r"[\d.,]+", cell) for cell in other_identifiers)
    if is_total(label) and is_at_end and has_only_numbers:
        return "a total or an average"
    if not name and not identifiers:
        return "it has no name and no id"
    if any(cell.casefold().endswith("_previewuser") for cell in [name, *identifiers]):
        return "Blackboard's preview user"
    if _is_canvas_test_student(row, header):
        return "Canvas's test student, who has no SIS User ID"
    return None


def is_called_test_student(name: str) -> bool:
    return simplified(name) in ("student test", "test student")


def _is_canvas_test_student(row: Row, header: Header) -> bool:
    cells = dict(zip(header.headings, row.cells, strict=False))
    is_canvas = {"id", "sis login id"} <= set(header.headings)
    has_name = is_called_test_student(header.name_in(row))
    return is_canvas and has_name and not cells.get("sis user id")
