"""The key is right, and no two students can swap their answers."""

import itertools

import nbformat
import pytest

from book._tools.course.homework import homeworks
from book._tools.course.judging import Expected, assignments, judge, points
from tests.marking.students import saved, solved

WEEKS = range(1, 7)


def test_all_six_weeks_of_a_class_that_is_right_get_all_their_points(desk, course):
    contents = {
        f"{student}-{week}.ipynb": saved(solved(course.handout(student, week), week))
        for student in range(40)
        for week in WEEKS
    }
    assert desk.mark(desk.archive(contents)) == 0
    rows = desk.rows()
    assert len(rows) == 240
    assert {(row["status"], row["numbers"], row["out of"], row["notes"]) for row in rows} == {
        ("marked", "7", "10", "")
    }


@pytest.mark.parametrize("week", WEEKS)
def test_no_two_of_forty_have_the_same_numbers_or_can_swap_answers(course, week):
    sources = {
        next(cell.source for cell in course.handout(student, week).cells if cell.id == "given")
        for student in range(40)
    }
    assert len(sources) == 40
    for one, other in itertools.permutations(course.entries, 2):
        answers = {each.name: each.value for each in one.papers[week].key}
        assert points(judge(answers, other.papers[week].key)) < 7


@pytest.mark.parametrize(
    ("week", "name", "slip"),
    [
        (1, "length", "length_after(n - 1)"),
        (1, "length", "mine['length'] + 1"),
        (1, "generation_2", "rules['a'].replace('a', rules['a']).replace('b', rules['b'])"),
        (2, "ones_before", "sum(counts)"),
        (2, "ones_in_row", "t.bit_count()"),
        (3, "fitted", "mine['geometric']"),
        (4, "corrected_c", "c"),
        (4, "near", "(1 + means[0]) / 2"),
        (4, "near_error", "errors[0] * 20**0.5"),
        (5, "separate", "mine['shared']"),
        (5, "mean_length", "1 + 3 * q"),
        (6, "smaller", "(1 - p) * (len(usual) - 2)"),
        (6, "alpha", "np.log(low) / np.log(high)"),
    ],
)
def test_a_plausible_slip_costs_the_points_of_that_answer_alone(desk, course, week, name, slip):
    notebooks = {
        f"{student}.ipynb": saved(solved(course.handout(student, week), week, **{name: slip}))
        for student in range(3)
    }
    desk.mark(desk.archive(notebooks))
    assert [row["missed"] for row in desk.rows()[:3]] == [name] * 3


@pytest.mark.parametrize(
    ("typed", "right", "status"),
    [
        ("'01 10'", "0110", "right"),
        ("[False, True, True, False]", "0110", "right"),
        ("0", "0000", "right"),
        ("'ABBA'", "abba", "right"),
        ("'110'", "0110", "wrong"),
        ("[[0, 1], [1, 0]]", "0110", "not understood"),
        ("''", "0110", "not answered"),
        ("12.0", 12, "right"),
        ("'12'", 12, "right"),
        ("True", 1, "not understood"),
        ("[12, 3]", 12, "not understood"),
        ("6 + 6", 12, "not understood"),
    ],
)
def test_an_answer_is_read_in_any_form_that_leaves_no_doubt(typed, right, status):
    expected = Expected("x", 1, right, None if isinstance(right, str) else (right, right))
    (judged,) = judge(dict(assignments(f"x = {typed}")), [expected])
    assert judged.status == status


@pytest.mark.parametrize("week", WEEKS)
def test_a_homework_names_the_same_answers_everywhere_and_hands_out_none(course, week):
    homework = homeworks()[week]
    paper = course.entries[0].papers[week]
    names = [each.name for each in paper.key]
    assert [line.split()[0] for line in homework.cell("answer").source.splitlines()] == names
    assert all(f"{name}={name}" in homework.cell("sheet").source for name in names)
    assert f'"homework {week}"' in homework.cell("sheet").source
    assert list(homework.advice) == names
    assert homework.points_for_words == 3
    # These go into pages of plain HTML, which cannot typeset a formula.
    plain = [homework.question, homework.model, *homework.criteria, *homework.advice.values()]
    assert [text for text in plain if "$" in text] == []

    handout = nbformat.writes(course.handout(0, week))
    assert "assert" not in handout
    assert homework.model[:40] not in handout
