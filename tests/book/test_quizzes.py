"""The reading quizzes: their source, the sheet, the file for Moodle, and the page."""

import io
import re
from collections import Counter

import pytest
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from book._tools.course import quiz
from book._tools.course.plan import TEACHING, weeks
from lsys.errors import InputError

NUMBERS = [week.quiz for week in weeks()]
AWKWARD = r"""
[[quiz-1]]
text = 'Is {a: b} = ~c # \d?'
choices = ["F[+F]*2*", "<b>$x_1$</b> &amp;"]
right = "b"
why = "Because zebras = *stripes*."
page = "chapter.md#a-part"
"""


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A source of one question, full of characters that mean something in Markdown or GIFT."""
    path = tmp_path / "quizzes.toml"
    path.write_text(AWKWARD, encoding="utf-8")
    monkeypatch.setattr(quiz, "SOURCE", path)
    return path


@pytest.mark.parametrize("number", NUMBERS)
def test_a_quiz_has_five_questions_whose_answers_are_in_several_places(number):
    questions = quiz.questions(number)
    assert len(questions) == 5
    assert all(len(set(question.choices)) == 4 for question in questions)
    assert max(Counter(question.right for question in questions).values()) <= 2


def test_neither_the_place_nor_the_length_of_a_choice_gives_the_answer_away():
    questions = [question for number in NUMBERS for question in quiz.questions(number)]
    guesses = [[place] * len(questions) for place in range(4)]
    for pick in (min, max):
        guesses.append([each.choices.index(pick(each.choices, key=len)) for each in questions])
    for guess in guesses:
        right = sum(place == each.right for place, each in zip(guess, questions, strict=True))
        assert right <= len(questions) / 3


def test_the_page_shows_each_quiz_under_its_label():
    page = (TEACHING / "quizzes.md").read_text(encoding="utf-8")
    shown = re.findall(r"\(quiz-(\d)\)=\n## Quiz (\d): (.*)\n\n```\{quiz\} (\d)", page)
    subjects = [week.title.partition(": ")[2] for week in weeks()]
    assert shown == [(str(n), str(n), subjects[n - 1], str(n)) for n in NUMBERS]


def test_a_sheet_escapes_what_markdown_would_read(source):
    assert quiz.handout(1).splitlines()[-4:] == [
        r"**1.** Is {a: b} = \~c \# \\d?",
        "",
        r"- (a) F\[+F\]\*2\*",
        r"- (b) \<b\>\$x\_1\$\</b\> \&amp;",
    ]


def test_a_sheet_is_the_same_whatever_the_answer_is(source):
    before = quiz.handout(1)
    source.write_text(AWKWARD.replace('"b"', '"a"').replace("zebras", "tigers"), encoding="utf-8")
    assert quiz.questions(1)[0].right == 0
    assert quiz.handout(1) == before


def test_gift_marks_the_right_choice_and_escapes_its_own_signs(source):
    assert quiz.gift(1).splitlines() == [
        r"::Quiz 1, question 1::[plain]Is \{a\: b\} \= \~c \# \\d? {",
        "  ~F[+F]*2*",
        "  =<b>$x_1$</b> &amp;",
        r"  ####Because zebras \= *stripes*.",
        "}",
    ]


@pytest.mark.parametrize("number", NUMBERS)
def test_gift_parts_the_questions_by_empty_lines(number):
    blocks = quiz.gift(number).split("\n\n")
    marked = [re.findall(r"(?m)^  =(.*)", block) for block in blocks]
    questions = quiz.questions(number)
    assert marked == [[quiz.escape_gift(each.choices[each.right])] for each in questions]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[[quiz-1]]", "[[quiz-2]]", "has no quiz-1, but only quiz-2"),
        ("[[quiz-1]]", "[quiz-1]", r"must begin with \[\[quiz-1\]\]"),
        ('right = "b"', "right = b", "quizzes.toml: Invalid value .at line 5"),
        ('right = "b"', 'right = "c"', "question 1 of quiz-1: right is 'c'"),
        ('right = "b"', "right = 1", "question 1 of quiz-1: right is 1"),
        ("why =", "reason =", "needs the fields .*why, but has .*reason"),
        ('"F[+F]*2*", ', "", "two or more"),
        ('"F[+F]*2*"', "0.5", "0.5 must be one line of text"),
        ("Because ", r"Because\n\n", "must be one line of text"),
    ],
)
def test_a_fault_in_the_source_is_named(source, old, new, message):
    source.write_text(AWKWARD.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        quiz.questions(1)


def build(folder, student):
    """Build a site of a quiz and the chapter that it links to, and return its folder."""
    pages = folder / "pages"
    (pages / "teaching").mkdir(parents=True)
    (pages / "index.md").write_text("# Top\n```{toctree}\nchapter\nteaching/quizzes\n```")
    (pages / "chapter.md").write_text("# Chapter\n## A part")
    (pages / "teaching" / "quizzes.md").write_text("# Quizzes\n```{quiz} 1\n```")
    (pages / "conf.py").write_text(
        "extensions = ['myst_parser', 'sphinx_design', 'book._ext.quizzes']\n"
        "myst_enable_extensions = ['colon_fence', 'dollarmath']\n"
        "myst_heading_anchors = 3\n"
        f"def setup(app): app.add_config_value('lsys_student', {student}, 'env')\n"
    )
    site, warnings = folder / "site", io.StringIO()
    with docutils_namespace():
        Sphinx(pages, pages, site, folder / "trees", "html", status=None, warning=warnings).build()
    assert warnings.getvalue() == ""
    return site


def test_the_full_book_folds_the_answers_and_links_to_their_pages(source, tmp_path):
    site = build(tmp_path, student=False)
    page = (site / "teaching" / "quizzes.html").read_text(encoding="utf-8")
    question, _, folded = page.partition("<details")
    assert "(b) &lt;b&gt;$x_1$&lt;/b&gt; &amp;amp;" in question
    assert "<strong>(b)</strong> Because zebras = *stripes*." in folded
    assert 'href="../chapter.html#a-part"' in folded
    assert "zebra" in (site / "searchindex.js").read_text(encoding="utf-8")


def test_the_student_edition_has_no_answer_in_any_file(source, tmp_path):
    site = build(tmp_path, student=True)
    page = (site / "teaching" / "quizzes.html").read_text(encoding="utf-8")
    assert "(a) F[+F]*2*" in page
    assert "<details" not in page
    files = [path for path in site.rglob("*") if path.is_file()]
    assert [path for path in files if b"zebra" in path.read_bytes()] == []
