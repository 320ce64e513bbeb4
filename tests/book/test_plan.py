"""Each route through the course agrees with the pages that it sets."""

import html
import re
from functools import cache
from itertools import accumulate
from urllib.parse import parse_qsl

import pytest

import lsys
from book._ext.chapters.left_out import all_but
from book._playground import address
from book._playground.engine.answer import answer
from book._playground.engine.fields import DEFAULTS
from book._tools import BOOK
from book._tools.course import plan, quiz
from book._tools.course.plan import ROUTES, TEACHING, Week, weeks
from book._tools.notebooks.stored import notebooks, read
from lsys.errors import ClaimError, InputError

#: Each week of each route, as the route's name and the number of the week.
ALL_WEEKS = [(route, number) for route in ROUTES for number in range(1, len(weeks(route)) + 1)]
TAUGHT_WEEKS = [(route, number) for route, number in ALL_WEEKS if route != "workshop"]
LINK = re.compile(r"\]\(([^\s)#]*)(?:#([^\s)]+))?\)")  # [text](path#anchor); either may be missing


@cache
def text_of(path):
    """Return a page's Markdown, without its blocks of code."""
    if path.suffix == ".ipynb":
        cells = [cell.source for cell in read(path).cells if cell.cell_type == "markdown"]
        return "\n\n".join(cells)
    return re.sub(r"(?ms)^```.*?^```", "", path.read_text(encoding="utf-8"))


@cache
def exercises():
    """Return the page, the title and the minutes of each exercise, by its label."""
    pattern = r"\{exercise\} (.*)\n:label: (\S+)\s+\*.* (\d+) minutes"
    return {
        label: (path, title, int(minutes))
        for path in notebooks()
        for title, label, minutes in re.findall(pattern, text_of(path))
    }


def notebooks_linked(text, folder):
    paths = [path for path, _ in LINK.findall(text) if path.endswith(".ipynb")]
    return [(folder / path).resolve() for path in paths]


def needs(page):
    """Return the notebooks to which a page's line "You need" links."""
    line = re.search(r"\*\*You need\*\*.*", text_of(page))
    return set(notebooks_linked(line[0], page.parent)) if line else set()


def read_by(route, number):
    return [page for week in weeks(route)[:number] for page in week.pages]


def whole_book():
    """Return the pages, headings and labels of the book."""
    return all_but(BOOK, kept=frozenset())


def anchors(page):
    """Return the anchors that MyST gives to the headings of a page."""
    name = page.resolve().relative_to(BOOK).with_suffix("").as_posix()
    return whole_book().pages[name]


def test_the_routes_have_their_lengths_and_set_homework_and_quiz_n_in_week_n():
    for route, length in [("six-weeks", 6), ("four-weeks", 4)]:
        numbers = [(week.homework, week.quiz) for week in weeks(route)]
        assert numbers == [(number, number) for number in range(1, length + 1)]
    (workshop,) = weeks("workshop")
    assert workshop.title == "A workshop in three hours"
    assert (workshop.homework, workshop.quiz, workshop.at_home) == (None, None, {})


def test_a_week_sets_only_what_stands_in_its_reading_lab_and_homework():
    week = Week(
        "Week 9",
        "\n**Reading.** [A](../a.ipynb),\n[B](../b.ipynb) and [A](../a.ipynb). [Quiz](#quiz-7)\n\n"
        "| 10 | [One](#li-ex-one), on [a term](#term-octave) and [C](../c.ipynb) |\n\n"
        "**Homework.** [Marked](#homework-8) and [Two](#li-ex-two).\n\n"
        "**To go further.** [D](../d.ipynb) and [Three](#li-ex-three).\n",
    )
    assert week.pages == [BOOK / "a.ipynb", BOOK / "b.ipynb"]
    assert (week.lab, week.at_home) == ({"li-ex-one": "One"}, {"li-ex-two": "Two"})
    assert (week.homework, week.quiz) == (8, 7)


def test_an_included_week_is_the_other_routes():
    short, full = weeks("four-weeks")[2], weeks()[2]
    assert short.text.strip() == full.text.strip()


def test_an_unknown_route_or_a_lost_include_is_named(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no route 'ten-weeks'; choose from six-weeks"):
        weeks("ten-weeks")
    page = tmp_path / "short.md"
    page.write_text('```{include} plan.md\n:start-after: "## Week 9"\n:end-before: "##"\n```')
    monkeypatch.setitem(plan.ROUTES, "short", page)
    with pytest.raises(InputError, match="nothing between '## Week 9'"):
        weeks("short")


@pytest.mark.parametrize(("route", "number"), TAUGHT_WEEKS)
def test_a_lab_takes_ninety_minutes_and_gives_each_exercise_its_time(route, number):
    week = weeks(route)[number - 1]
    assert sum(minutes for minutes, _ in week.timetable) == 90
    timed = [(time, label) for time, text in week.timetable for label in plan.exercises_in(text)]
    assert timed
    assert timed == [(exercises()[label][2], label) for _, label in timed]


def test_the_workshop_takes_three_hours_by_its_own_clock():
    (workshop,) = weeks("workshop")
    *starts, end = accumulate((minutes for minutes, _ in workshop.timetable), initial=0)
    assert end == 180
    clock = [f"**{start // 60}:{start % 60:02}**" for start in starts]
    assert [activity.split()[0] for _, activity in workshop.timetable] == clock


@pytest.mark.parametrize(("route", "number"), TAUGHT_WEEKS)
def test_the_reading_and_the_homework_are_as_long_as_the_plan_says(route, number):
    week = weeks(route)[number - 1]
    assert 3 <= len(week.pages) <= 5
    labels = [f"homework-{week.homework}", *week.at_home]
    assert sum(exercises()[label][2] for label in labels) <= 90


@pytest.mark.parametrize("route", ROUTES)
def test_each_page_is_set_once_and_after_those_that_it_needs(route):
    pages = read_by(route, len(weeks(route)))
    assert len(set(pages)) == len(pages)
    assert any(needs(page) for page in pages)
    for place, page in enumerate(pages):
        assert page.parent != TEACHING
        assert needs(page) <= set(pages[:place]), page


@pytest.mark.parametrize(("route", "number"), TAUGHT_WEEKS)
def test_a_week_uses_only_pages_that_have_been_read(route, number):
    week = weeks(route)[number - 1]
    used = {exercises()[label][0] for label in week.lab | week.at_home}
    for _, activity in week.timetable:
        used.update(notebooks_linked(activity, TEACHING))
    used.update(notebooks_linked(text_of(exercises()[f"homework-{week.homework}"][0]), TEACHING))
    chapters = {page for page in used if page.parent != TEACHING}
    assert chapters <= set(read_by(route, number))
    asked = {BOOK / question.page.partition("#")[0] for question in quiz.questions(week.quiz)}
    assert asked <= set(week.pages)


@pytest.mark.parametrize("route", ["six-weeks", "four-weeks"])
def test_each_exercise_is_set_once_under_its_own_title(route):
    named = [pair for week in weeks(route) for pair in [*week.lab.items(), *week.at_home.items()]]
    assert len(dict(named)) == len(named)
    assert named == [(label, exercises()[label][1]) for label, _ in named]


@pytest.mark.parametrize(("route", "number"), TAUGHT_WEEKS)
def test_the_pages_to_go_further_are_not_set_and_come_after_what_they_need(route, number):
    further = notebooks_linked(weeks(route)[number - 1].paragraph("To go further"), TEACHING)
    assert further
    assert set(further).isdisjoint(read_by(route, len(weeks(route))))
    for place, page in enumerate(further):
        assert needs(page) <= {*read_by(route, number), *further[:place]}, page


@pytest.mark.parametrize("page", [*ROUTES.values(), TEACHING / "project.md"], ids=lambda p: p.stem)
def test_each_link_leads_to_a_page_a_heading_or_a_label(page):
    links = LINK.findall(text_of(page))
    assert links
    for path, anchor in links:
        if path:
            assert (TEACHING / path).is_file(), path
            assert not anchor or anchor in anchors(TEACHING / path), (path, anchor)
        else:
            assert anchor in anchors(page) or anchor in whole_book().labels, anchor


def test_each_answer_of_a_quiz_links_to_a_heading():
    for week in weeks():
        for question in quiz.questions(week.quiz):
            path, _, anchor = question.page.partition("#")
            assert anchor in anchors(BOOK / path), question.page


@pytest.mark.parametrize("route", ROUTES)
def test_each_link_to_the_playground_gives_a_picture(route):
    links = re.findall(r'href="([^"]*)"', "".join(week.text for week in weeks(route)))
    assert links
    for link in links:
        page, _, fragment = html.unescape(link).partition("#")
        assert page == f"../{address.PAGE}.html"
        fields = dict(parse_qsl(fragment))
        mode = fields.pop("mode")
        if "system" in fields:
            fields["rules"] = str(lsys.catalog.load(fields.pop("system")))
        assert fields.keys() <= DEFAULTS[mode].keys(), link
        first = next(part for part in answer(mode, fields) if part["part"] != "plan")
        assert first["part"] == "picture", (link, first)


def test_the_workshops_cells_give_a_verdict_only_for_the_right_formula():
    (workshop,) = weeks("workshop")
    measure, compare, judge = workshop.code
    names = {}
    exec(f"{measure}\n{compare}\n{judge}", names)
    assert names["ours"] == pytest.approx(lsys.exact.exponents(names["li"]).c)
    with pytest.raises(ClaimError, match="not borne out as contradicted"):
        exec(judge.replace("r**2", "r**3"), names)
