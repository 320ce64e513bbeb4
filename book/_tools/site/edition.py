"""An edition of the book: the options that choose it, and the names of its files.

``run.py`` imports this before any package is installed, so it uses only the standard library.
"""

import argparse
import hashlib
import shlex
from typing import NamedTuple

#: A longer list of chapters is cut short in the name of a file.
_LONGEST_NAME = 60


class Edition(NamedTuple):
    """The book with or without its solutions. With no `chapters`, it has them all."""

    student: bool = False
    chapters: tuple[str, ...] = ()

    @property
    def folder(self) -> str:
        """The name of the site's folder in ``_build``."""
        if self.chapters:
            return f"edition{self._suffix()}"
        return "student" if self.student else "html"

    @property
    def pdf(self) -> str:
        """The name of the printed book in ``_build``."""
        return f"lsys-compendium{self._suffix()}.pdf"

    def command(self, job: str) -> str:
        """Return what to type for a job, such as ``serve``, on this edition."""
        words = ["python3", "run.py", job]
        if self.chapters:
            words += ["--chapters", ",".join(self.chapters)]
        if self.student:
            words.append("--student")
        return shlex.join(words)

    def _suffix(self) -> str:
        chapters = "+".join(self.chapters).replace("/", ".")
        if len(chapters) > _LONGEST_NAME:
            digest = hashlib.sha256(chapters.encode()).hexdigest()[:8]
            chapters = f"{chapters[:_LONGEST_NAME]}+{digest}"
        parts = [chapters, "student" if self.student else ""]
        return "".join(f"-{part}" for part in parts if part)


def _names(text: str) -> list[str]:
    names = text.replace(",", " ").split()
    if not names:
        raise argparse.ArgumentTypeError("name at least one chapter, such as foundations,li")
    return names


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give a job the options that choose an edition."""
    parser.add_argument("--student", action="store_true", help="the edition without solutions")
    parser.add_argument(
        "--chapters",
        type=_names,
        nargs="+",  # so that a space after a comma does no harm
        action="extend",
        default=[],
        metavar="NAMES",
        help="the edition of only these chapters or pages, such as foundations,li/pairs",
    )


def chosen(options: argparse.Namespace) -> Edition:
    """Return the edition that those options ask for. The order of the names does not matter."""
    names = {name for names in options.chapters for name in names}
    return Edition(options.student, tuple(sorted(names)))
