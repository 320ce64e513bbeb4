"""The directive ``quiz``, which shows a reading quiz. The student edition has no answers."""

from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from book._tools.course import quiz


def answers(questions: list[quiz.Question]) -> str:
    """Return a folded box in MyST, with each answer's letter, its reason and a link to its page."""
    lines = [":::{dropdown} Answers"]
    for place, question in enumerate(questions, start=1):
        letter, why = quiz.letter(question.right), quiz.escape_markdown(question.why)
        lines.append(f"{place}. **({letter})** {why} See [](/{question.page}).")
    return "\n".join([*lines, ":::"])


class Quiz(SphinxDirective):
    """Its argument is the number of the quiz."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        self.env.note_dependency(str(quiz.SOURCE))
        questions = quiz.questions(int(self.arguments[0]))
        parts = [quiz.as_markdown(each, place) for place, each in enumerate(questions, start=1)]
        if not self.config.lsys_student:
            parts.append(answers(questions))
        # As Markdown, the links become references like any other page's.
        lines = StringList("\n\n".join(parts).splitlines())
        shown = nodes.container()
        self.state.nested_parse(lines, self.content_offset, shown)
        return [shown]


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("quiz", Quiz)
    return {"parallel_read_safe": True}
