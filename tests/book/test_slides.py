"""The lectures' files, and the job that makes decks of them. Only one short page is executed."""

import io
import itertools
import re
import sys

import nbformat
import pptx
import pytest
from PIL import Image

from book._tools import BOOK
from book._tools.course import quiz
from book._tools.course.plan import weeks
from book._tools.figures.export import Figure, all_figures
from book._tools.slides import build, pictures
from book._tools.slides.deck import make_deck
from book._tools.slides.markup import Run, parse_line
from book._tools.slides.saving import save
from book._tools.slides.source import read_lecture
from lsys.errors import InputError

PLAIN = '[[slide]]\ntitle = "A point"\nminutes = 2\nnotes = "Say it."\n'
QUESTION = PLAIN + 'kind = "question"\n'
each_week = pytest.mark.parametrize("number", range(1, 7))


@pytest.fixture(scope="module")
def figures():
    return {figure.name: figure for figure in all_figures()}


@pytest.fixture(scope="module")
def lectures(figures):
    return {path.stem: read_lecture(path, figures) for path in build.choose([], build.LECTURES)}


@pytest.fixture
def job(tmp_path, monkeypatch, figures):
    """Point the job at a folder of its own, for both its sources and its decks."""
    monkeypatch.setattr(build, "LECTURES", tmp_path)
    monkeypatch.setattr(build, "BUILD", tmp_path)
    monkeypatch.setattr(build, "all_figures", figures.values)
    return build.main


def source(folder, slides, name="talk"):
    path = folder / f"{name}.toml"
    path.write_text(f"week = 1\n{slides}", encoding="utf-8")
    return path


def words(lines):
    return " ".join(line.text for line in lines).replace("\N{NO-BREAK SPACE}", " ")


def texts(slide):
    return [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]


# The book's own lectures


@each_week
def test_a_lecture_takes_fifty_minutes_and_follows_its_week(lectures, number):
    lecture, week = lectures[f"week-{number}"], weeks()[number - 1]
    assert lecture.title == week.title
    assert lecture.minutes == pytest.approx(50)
    assert lecture.slides[1].text[0].text in week.paragraph("Outcomes")
    last = lecture.slides[-1]
    assert [line.text for line in last.text[1:]] == list(week.lab.values())
    assert last.second_column[1].text.startswith(f"Homework {week.homework}: ")
    assert all(title in words(last.second_column) for title in week.at_home.values())


@each_week
def test_a_lecture_has_its_quiz_and_three_questions_more(lectures, number):
    asked = [slide for slide in lectures[f"week-{number}"].slides if slide.kind == "question"]
    questions = quiz.questions(number)
    assert len(asked) >= len(questions) + 3
    for question, slide in zip(questions, asked, strict=False):
        assert [line.text for line in slide.text] == [question.text, *question.choices]
        assert f"({'abcd'[question.right]}) {question.choices[question.right]}" in words(
            slide.notes
        )
    assert all("Answer: " in words(slide.notes) for slide in asked)


@each_week
def test_a_lecture_shows_only_figures_of_pages_that_have_been_set(lectures, number):
    read = {page for week in weeks()[:number] for page in week.pages}
    shown = {figure.notebook for figure in lectures[f"week-{number}"].figures}
    assert shown
    assert shown <= read


def test_week_four_leaves_the_doubled_exponent_to_the_lab(lectures):
    lecture = lectures["week-4"]
    assert not {figure.page for figure in lecture.figures} & {"li/exponent", "li/threshold"}
    for slide in lecture.slides:
        assert not re.search(r"twice|two ends|\br ?[2²]|2/9", words([slide.title, *slide.text]))


def test_the_workshop_keeps_to_its_timetable(lectures):
    lecture, (workshop,) = lectures["workshop"], weeks("workshop")
    slides_end = set(itertools.accumulate(slide.minutes for slide in lecture.slides))
    activities_end = set(itertools.accumulate(minutes for minutes, _ in workshop.timetable))
    assert activities_end <= slides_end
    assert lecture.minutes == max(activities_end) == 180
    assert {figure.notebook for figure in lecture.figures} <= set(workshop.pages)


def test_every_slide_has_notes_and_room_for_its_words(lectures, tmp_path):
    blank = tmp_path / "blank.png"
    Image.new("RGB", (3, 2)).save(blank)
    for lecture in lectures.values():
        assert all(len(words(slide.notes).split()) >= 15 for slide in lecture.slides)
        deck = make_deck(lecture, {figure.name: blank for figure in lecture.figures})
        assert deck.warnings == []


def test_the_example_in_the_manual_is_a_lecture(tmp_path, figures):
    manual = (BOOK / "teaching/lectures.md").read_text(encoding="utf-8")
    path = tmp_path / "guest.toml"
    path.write_text(re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1], encoding="utf-8")
    lecture = read_lecture(path, figures)
    assert [slide.minutes for slide in lecture.slides] == [1, 4, 2]
    assert lecture.slides[2].notes[0].text == "Answer: (b) 4"


# A deck, made and read back


def test_a_deck_is_made_of_placeholders_with_a_real_figure(tmp_path, job, figures, capsys):
    with_figure = PLAIN + 'figure = "duan-cut"\ntext = "$x^{2}$ and `F`"\n'
    with_table = PLAIN + 'table = [["Row", "Ones"], ["6", "4"]]\n'
    source(tmp_path, with_figure + with_table + QUESTION + 'choices = ["no", "yes"]\nanswer = "b"')
    assert job([]) == 0
    assert "3 slides, 6 minutes" in capsys.readouterr().out

    deck = pptx.Presentation(tmp_path / "slides/talk.pptx")
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)
    for slide in deck.slides:
        assert slide.shapes.title.text == "A point"
        assert all(shape.is_placeholder for shape in slide.shapes)
        assert all(texts(slide))  # no placeholder is left empty
        assert len({shape.shape_id for shape in slide.shapes}) == len(slide.shapes)
        assert slide.element.xpath(".//a:fld[@type='slidenum']")
        assert not slide.element.xpath(".//a:solidFill")  # the master has the colours
    first, second, third = deck.slides

    (picture,) = [shape for shape in first.shapes if shape.name == "duan-cut"]
    width, height = picture.image.size
    assert width > 1500
    assert picture.width / picture.height == pytest.approx(width / height, rel=1e-4)
    assert picture.crop_left == picture.crop_top == 0
    assert picture.element.xpath(".//p:cNvPr/@descr") == [figures["duan-cut"].alt]
    assert any("Rewriting as algebra" in text for text in texts(first))
    assert first.element.xpath(".//a:r[a:rPr/@baseline > 0]/a:t/text()") == ["2"]

    (table,) = [shape.table for shape in second.shapes if shape.has_table]
    assert [cell.text for cell in table.iter_cells()] == ["Row", "Ones", "6", "4"]
    assert third.notes_slide.notes_text_frame.text.splitlines() == [
        "Time: 2 min, from minute 4 to 6.",
        "Answer: (b) yes",
        "Say it.",
    ]

    assert job([]) == 0
    assert "Drawing" not in capsys.readouterr().out


def test_text_stays_text(tmp_path):
    text = "<b>R&D</b> =1+1 a_b 2*3 {x} C:\\data ]]> 雪"
    path = source(tmp_path, f"{PLAIN}text = '''\n{text}\n`$a^{{2}}$ **`\n\\$5\n'''")
    deck = pptx.Presentation(io.BytesIO(make_deck(read_lecture(path, {}), {}).content))
    assert f"{text}\n$a^{{2}}$ **\n$5" in texts(deck.slides[0])


def test_marks_become_runs():
    assert parse_line("**so** $log_{2}k^{−α}$").runs == [
        Run("so", bold=True),
        Run(" "),
        Run("log"),
        Run("2", shift="lowered"),
        Run("k", italic=True),
        Run("−", shift="raised"),
        Run("α", italic=True, shift="raised"),
    ]


def test_too_many_words_get_a_warning(tmp_path, job, capsys):
    source(tmp_path, PLAIN + PLAIN + f'text = "{"many words " * 90}"')
    assert job([]) == 0
    (warning,) = capsys.readouterr().err.splitlines()
    assert "talk.toml, slide 2 of the deck (A point): its text may not fit" in warning


def test_a_slide_is_reused_with_minutes_of_its_own(tmp_path):
    source(tmp_path, PLAIN + 'name = "point"', name="other")
    path = source(
        tmp_path, '[[slide]]\nkind = "reuse"\ndeck = "other"\nslide = "point"\nminutes = 7'
    )
    (slide,) = read_lecture(path, {}).slides
    assert (slide.title.text, slide.minutes, words(slide.notes)) == ("A point", 7, "Say it.")


def test_a_changed_page_is_drawn_again_and_its_error_is_named(tmp_path):
    page = tmp_path / "page.ipynb"
    notebook = nbformat.v4.new_notebook()
    about = {"mystnb": {"figure": {"name": "dot"}}}
    notebook.cells = [nbformat.v4.new_code_cell("1 / 1", metadata=about)]
    nbformat.write(notebook, page)
    folder = pictures._folder(page, pictures.inputs_digest(BOOK.parent), tmp_path / "cache")
    (folder / "dot.png").touch()
    figure = Figure("dot", page, "", "")
    assert pictures.draw([figure], tmp_path / "cache") == {"dot": folder / "dot.png"}

    notebook.cells[0].source = "1 / 0"
    nbformat.write(notebook, page)
    with pytest.raises(InputError, match=r"page\.ipynb stopped with ZeroDivisionError"):
        pictures.draw([figure], tmp_path / "cache")


# Bad input


@pytest.mark.parametrize(
    ("slide", "cause"),
    [
        (PLAIN + 'figure = "duan-cutt"', "unknown figure 'duan-cutt' (did you mean 'duan-cut'?)"),
        (PLAIN + 'txet = "x"', "unknown key 'txet' (did you mean 'text'?)"),
        (PLAIN + 'kind = "poll"', "unknown kind 'poll'"),
        (PLAIN + 'choices = ["a", "b"]', "unknown key 'choices'"),
        (PLAIN + "text = 3", "text must be text"),
        (PLAIN + 'text = "costs $5"', 'a $ in "costs $5" is not closed'),
        (PLAIN + 'text = "z^{2^{j}}"', "holds braces"),
        (PLAIN + "text = '$\\alpha$'", "\\alpha is LaTeX"),
        (PLAIN + 'text = "$\\beta$"', "control character"),
        (PLAIN + 'table = [["a", "b"], ["c"]]', "row 2 has 1 cells, but row 1 has 2"),
        (PLAIN + "table = [[1]]", "row 1 of the table must be a list of texts"),
        (PLAIN + 'table = [["a"]]\nfigure = "duan-cut"', "not for both"),
        (PLAIN.replace("2", "-2"), "minutes must be a number"),
        (PLAIN.replace("2", "nan"), "minutes must be a number"),
        (QUESTION, "it lacks answer"),
        (QUESTION + 'choices = ["x", "y"]\nanswer = "c"', "answer is 'c', and not one of a, b"),
        ('[[slide]]\nkind = "reuse"\ndeck = "talk"\nslide = "x"', "unknown slide 'x'"),
        ('[[slide]]\nkind = "reuse"\ndeck = "gone"\nslide = "x"', "unknown deck 'gone'"),
    ],
)
def test_a_bad_slide_is_named_with_its_cause(tmp_path, figures, slide, cause):
    with pytest.raises(InputError, match=r"talk\.toml, \[\[slide\]\] 2") as error:
        read_lecture(source(tmp_path, PLAIN + slide), figures)
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("week = 1\n[[slide]\n", "line 2"),
        ("week = 1\n", "it lacks slide"),
        ("week = 1\n[slide]\ntitle = 'x'", "must begin with the line [[slide]]"),
        ("week = 7\n" + PLAIN, "week must be a number from 1 to 6"),
        ("weak = 1\n" + PLAIN, "unknown key 'weak'"),
        ("route = 'scenic'\n" + PLAIN, "there is no route 'scenic'"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, text, cause):
    path = tmp_path / "talk.toml"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"talk\.toml: ") as error:
        read_lecture(path, {})
    assert cause in str(error.value)


def test_decks_are_chosen_by_number_or_name(capsys):
    chosen = build.choose(["3", "workshop", "week-3"], build.LECTURES)
    assert [path.name for path in chosen] == ["week-3.toml", "workshop.toml"]
    assert build.main(["7"]) == 2
    assert "there is no lecture 'week-7'" in capsys.readouterr().err


def test_the_missing_extra_gets_one_line(tmp_path, job, monkeypatch, capsys):
    source(tmp_path, PLAIN)
    monkeypatch.setitem(sys.modules, "pptx", None)
    assert job([]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "pip install '.[slides]'" in line


# Nothing is lost


def test_an_edited_deck_is_left_alone(tmp_path, job, capsys):
    source(tmp_path, PLAIN)
    assert job([]) == 0
    path = tmp_path / "slides/talk.pptx"
    deck = pptx.Presentation(path)
    deck.slides[0].shapes.title.text = "My own words"
    deck.save(path)
    edited = path.read_bytes()

    assert job([]) == job([]) == 0
    assert path.read_bytes() == edited
    assert "talk.pptx has been edited" in capsys.readouterr().out
    assert {each.name for each in path.parent.glob("*.pptx")} == {"talk.pptx", "talk-new-1.pptx"}


def test_only_a_file_that_is_as_we_wrote_it_is_replaced(tmp_path):
    path = tmp_path / "talk.pptx"
    assert save(b"first", path) == save(b"second", path) == path
    assert path.read_bytes() == b"second"

    path.write_bytes(b"edited")
    save(b"third", path).write_bytes(b"also edited")
    assert save(b"fourth", path).name == "talk-new-2.pptx"
    assert (tmp_path / "talk-new-1.pptx").read_bytes() == b"also edited"

    stranger = tmp_path / "other.pptx"
    stranger.write_bytes(b"never ours")
    assert save(b"new", stranger) != stranger
    assert stranger.read_bytes() == b"never ours"


def test_a_fault_in_one_lecture_changes_no_deck(tmp_path, job):
    source(tmp_path, PLAIN, name="a")
    source(tmp_path, PLAIN, name="b")
    assert job([]) == 0
    before = {path: path.read_bytes() for path in (tmp_path / "slides").iterdir()}
    source(tmp_path, PLAIN + PLAIN, name="a")
    source(tmp_path, PLAIN + "oops = 1", name="b")
    assert job([]) == 2
    assert {path: path.read_bytes() for path in (tmp_path / "slides").iterdir()} == before
