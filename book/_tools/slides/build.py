"""Write an editable deck of slides for each lecture, with the speaker's notes."""

import argparse
import importlib.util
import sys
from collections.abc import Sequence
from pathlib import Path

from book._tools import BOOK, BUILD
from book._tools.failure import exit_status
from book._tools.figures.export import all_figures
from book._tools.slides import pictures
from book._tools.slides.saving import save
from book._tools.slides.source import read_lecture
from lsys.errors import InputError

LECTURES = BOOK / "teaching" / "lectures"


def choose(names: Sequence[str], folder: Path) -> list[Path]:
    """Return the sources of the decks named, where 3 stands for week-3; all, if none is named."""
    sources = {path.stem: path for path in sorted(folder.glob("[!.]*.toml"))}
    wanted = [f"week-{name}" if name.isdigit() else name for name in names]
    for name in wanted:
        if name not in sources:
            raise InputError(f"there is no lecture {name!r}; {folder} has {', '.join(sources)}")
    return [sources[name] for name in dict.fromkeys(wanted or sources)]


def make(sources: Sequence[Path], build: Path) -> None:
    """Write the deck of each source into `build`/slides."""
    if importlib.util.find_spec("pptx") is None:
        raise InputError("a deck needs python-pptx; in the checkout, run: pip install '.[slides]'")
    from book._tools.slides.deck import make_deck  # only now is it known that this will work

    # All the decks are made before any is written, so that a fault in one changes nothing.
    figures = {figure.name: figure for figure in all_figures()}
    lectures = [read_lecture(source, figures) for source in sources]
    shown = [figure for lecture in lectures for figure in lecture.figures]
    drawn = pictures.draw(shown, build / "slides-cache")
    decks = [make_deck(lecture, drawn) for lecture in lectures]

    folder = build / "slides"
    folder.mkdir(parents=True, exist_ok=True)
    for lecture, deck in zip(lectures, decks, strict=True):
        wanted = folder / f"{lecture.source.stem}.pptx"
        written = save(deck.content, wanted)
        if written != wanted:
            print(f"{wanted.name} has been edited, so it is left as it is.")
        print(f"Wrote {written}: {len(lecture.slides)} slides, {lecture.minutes:g} minutes")
        for warning in deck.warnings:
            print(f"Warning: {warning}", file=sys.stderr)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="run.py slides", description=__doc__)
    parser.add_argument(
        "which",
        nargs="*",
        help="a week (3), or a file's name in book/teaching/lectures (workshop); default all",
    )
    arguments = parser.parse_args(argv)
    return exit_status("slides", lambda: make(choose(arguments.which, LECTURES), BUILD))


if __name__ == "__main__":
    sys.exit(main())
