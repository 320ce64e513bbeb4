"""Mark the homework that came back, against the key that the job handouts wrote.

It reads the answers that each notebook has printed, and runs no code of a student's.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from book._tools import BUILD
from book._tools.course.homework import homeworks
from book._tools.course.teachers_key import RECORD, Entry, read_key
from book._tools.failure import exit_status
from book._tools.marking.arrivals import Collector
from book._tools.marking.gradebook import Gradebook, Marks
from book._tools.marking.nbgrader_course import write_course
from book._tools.marking.pages import write_pages
from book._tools.marking.trays import Trays, files_in, refuse_other_class, take_in
from book._tools.marking.verdict import Marker, Status, Verdict
from lsys.errors import InputError


def _printable(text: str) -> str:
    """Replace the characters of a student's text that would steer a terminal."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def _say(line: str) -> None:
    print(_printable(line))


def _entries(key: Path) -> list[Entry]:
    if not key.exists():
        raise InputError(
            f"there is no key {key}; it is written by 'run.py handouts CLASS_LIST', "
            "and --key names one that you have moved"
        )
    return read_key(key)


def _take_in(options: argparse.Namespace, entries: list[Entry], trays: Trays) -> None:
    for place in options.places:
        if not place.exists():
            raise InputError(f"there is no folder or file {place}")
    collector = Collector(options.megabytes, skip=trays.marks)
    arrivals = (arrival for place in options.places for arrival in collector.arrivals(place))
    account = take_in(arrivals, entries, trays, options.week)
    if options.places and not account:
        raise InputError(f"there is no file to mark in {', '.join(map(str, options.places))}")
    for line in account:
        _say(line)
    if collector.litter:
        _say(f"Files of the system's own, such as checkpoints, passed over: {collector.litter}.")


def _mark_week(week: int, entries: list[Entry], trays: Trays) -> list[Verdict]:
    own_trays = [trays.tray(week, entry) for entry in entries]
    for tray in own_trays:
        tray.mkdir(parents=True, exist_ok=True)  # so that the teacher can drop a file into it
    return Marker(homeworks()[week], entries).mark_class(own_trays)


def _report(week: int, results: list[tuple[Verdict, Marks]], trays: Trays) -> None:
    """Print how a week stands, and name each student whom the teacher should look at."""
    counts = Counter(verdict.status for verdict, _ in results)
    standing = ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])
    _say("")
    _say(f"Week {week}, {len(results)} students: {standing}.")
    for verdict, marks in results:
        student = verdict.entry.student
        who = f"{student.name} ({student.identifier})" if student.identifier else student.name
        if marks.replaced:
            _say(f"  {who}: 'numbers' was {marks.replaced}; to keep that, use 'numbers by hand'")
        if marks.is_by_hand and verdict.points not in (None, marks.numbers):
            _say(f"  {who}: you gave {marks.numbers:g}, and the sheet earns {verdict.points:g}")
        elif marks.total is None and (verdict.status != Status.MARKED or verdict.notes):
            _say(f"  {who}: {'; '.join([verdict.status, *verdict.notes])}")
    if still_open := sum(marks.total is None for _, marks in results):
        page = trays.folder_of(week) / "written.html"
        _say(f"  Without a total yet: {still_open}. Read {page}, and type in the points.")


def _report_unowned(entries: list[Entry], trays: Trays) -> None:
    unplaced = files_in(trays.unplaced)
    if unplaced:
        _say("")
        _say("Not marked, since their student or their week is not known. Move each into a")
        _say("student's folder under week-N/notebooks, or delete it, and mark again:")
    for path in unplaced:
        _say(f"  {path}")
    strays = [path for week in trays.weeks() for path in trays.strays(week, entries)]
    if strays:
        _say("")
        _say("Not marked, since they are in the folder of nobody in the key. A student who has")
        _say("left the class keeps the rows that they have:")
    for path in strays:
        _say(f"  {path}")


def mark(options: argparse.Namespace) -> None:
    entries = _entries(options.key)
    trays = Trays(options.out)
    gradebook = Gradebook(options.out / "marks.csv")
    refuse_other_class(gradebook.seeds, entries, str(gradebook.path))
    _take_in(options, entries, trays)

    weeks = [week for week in trays.weeks() if options.week in (None, week)]
    if not weeks:
        _report_unowned(entries, trays)
        which = f"homework {options.week}" if options.week else "homework"
        raise InputError(
            f"no {which} of this class has been taken in; name the folder or zip file that has it, "
            "and see that the key is this class's"
        )
    # The teacher's points are all read before anything is written, so a slip in them loses nothing.
    verdicts = {week: _mark_week(week, entries, trays) for week in weeks}
    results = {
        week: [(verdict, gradebook.enter(week, verdict)) for verdict in verdicts[week]]
        for week in weeks
    }
    gradebook.save()
    for week in weeks:
        write_pages(trays.folder_of(week), homeworks()[week], results[week])
        _report(week, results[week], trays)
    _report_unowned(entries, trays)
    _say("")
    _say(f"The marks are in {gradebook.path}, and each week's feedback in its folder beside that.")

    if options.nbgrader:
        warnings = write_course(options.out / "nbgrader", entries, verdicts)
        _say(f"The course for nbgrader is {options.out / 'nbgrader'}.")
        for warning in warnings:
            _say(f"  {warning}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="run.py mark", description=__doc__)
    add = parser.add_argument
    add(
        "places",
        nargs="*",
        type=Path,
        metavar="FOLDER",
        help="folders, zip files or notebooks; with none, mark again what has been taken in",
    )
    add("--week", type=int, choices=homeworks(), help="only this week's homework")
    add("--key", type=Path, default=BUILD / RECORD, help=f"by default _build/{RECORD}")
    add("--out", type=Path, default=BUILD / "marks", help="where to write; by default _build/marks")
    add("--megabytes", type=int, default=100, help="the largest file to read; by default 100")
    add("--nbgrader", action="store_true", help="also lay it all out as a course for nbgrader")
    return parser


def main(argv: list[str] | None = None) -> int:
    options = _parser().parse_args(argv)
    return exit_status("mark", lambda: mark(options), shown=_printable)


if __name__ == "__main__":
    sys.exit(main())
