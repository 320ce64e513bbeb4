"""Decide what the files in one student's tray have earned.

Points are given only to a notebook that can be marked with a clear conscience. Any other gets no
number at all, but a *status* that says what is the matter, and notes for the teacher.
"""

import re
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path

from book._tools.course.homework import Homework
from book._tools.course.judging import Formula, Judged, assignments, judge, points
from book._tools.course.teachers_key import Entry
from book._tools.course.worksheet import worksheet
from book._tools.marking.owners import handed_out_to
from book._tools.marking.returned import Returned, Sheet, read_returned
from book._tools.marking.trays import UNREAD, files_in, listed


class Status(StrEnum):
    MARKED = "marked"
    MISSING = "missing"
    NO_NOTEBOOK = "no notebook"
    DAMAGED = "damaged"
    UNRUN = "unrun"
    BLANK = "blank"
    STALE = "stale"
    OTHER_NUMBERS = "other numbers"
    DOUBLED = "doubled"


@dataclass
class Verdict:
    """What one student has for one week."""

    entry: Entry
    status: Status
    #: For the teacher alone, since they may name another student. They go into a spreadsheet, so
    #: they never quote an answer.
    notes: list[str] = field(default_factory=list)
    #: The answers on the sheet. They earn points only if the status is "marked".
    judged: list[Judged] = field(default_factory=list)
    #: What the student wrote in words, and as code.
    words: str = ""
    code: str = ""
    #: The notebook on which this rests, if there is just one.
    file: Path | None = None
    #: The classmate whose notebook this is, if it is not the student's own.
    copied_from: Entry | None = None

    @property
    def points(self) -> float | None:
        return points(self.judged) if self.status == Status.MARKED else None


class Marker:
    """Marks one week's homework for a class."""

    def __init__(self, homework: Homework, entries: list[Entry]) -> None:
        self._week = homework.number
        self._entries = entries
        handed_out = worksheet(homework, entries[0].papers[self._week])
        lines = [line for cell in handed_out.cells for line in cell.source.splitlines()]
        self._our_lines = {_bare(line) for line in lines} - {""}

    def mark_class(self, trays: list[Path]) -> list[Verdict]:
        """Mark each student, whose trays are given in the order of the key."""
        verdicts = [self._mark_tray(*each) for each in zip(self._entries, trays, strict=True)]
        by_seed = {verdict.entry.seed: verdict for verdict in verdicts}
        for verdict in verdicts:
            if verdict.copied_from:
                note = f"a notebook with these numbers came from {verdict.entry.student.name}"
                by_seed[verdict.copied_from.seed].notes.append(note)
        return verdicts

    def _mark_tray(self, entry: Entry, tray: Path) -> Verdict:
        notebooks: list[Verdict] = []
        broken: list[str] = []
        others: list[str] = []
        for path in files_in(tray):
            returned = read_returned(path.name, path.read_bytes())
            if path.name.endswith(UNREAD):
                broken.append(path.read_text(encoding="utf-8", errors="replace"))
            elif returned.is_damaged:
                broken.append(f"{path.name} is not a whole notebook")
            elif returned.is_whole and returned.week == self._week:
                notebooks.append(replace(self._mark_notebook(entry, returned), file=path))
            else:
                others.append(path.name)

        if notebooks:
            verdict = _one_of(notebooks)
        elif broken:
            verdict = Verdict(entry, Status.DAMAGED)
        else:
            verdict = Verdict(entry, Status.NO_NOTEBOOK if others else Status.MISSING)
        verdict.notes += broken
        if others:
            verdict.notes.append(f"other files, which were not read: {listed(others)}")
        return verdict

    def _mark_notebook(self, entry: Entry, returned: Returned) -> Verdict:
        paper = entry.papers[self._week]
        sheet = returned.sheet
        verdict = Verdict(entry, Status.MARKED)
        verdict.words = self._words_in(returned)
        verdict.code = "\n\n".join(
            cell.source for cell in returned.code if self._is_new(cell.source)
        )
        verdict.judged = judge(sheet.answers if sheet else {}, paper.key)
        missed = [each for each in verdict.judged if each.status != "right"]
        # The answers as they stand in the code, where they are plain values.
        typed = judge(dict(returned.assignments), paper.key)
        # With full points, the student has used the right numbers, whatever became of their cell.
        has_other_numbers = bool(missed) and not returned.has_numbers(paper.given)
        receiver = handed_out_to(returned, self._entries)

        if has_other_numbers:
            verdict.status = Status.OTHER_NUMBERS
            verdict.notes.append("the numbers in the notebook are not those that were handed out")
        elif sheet is None:
            verdict.status = Status.UNRUN
            verdict.notes += _why_unrun(returned, typed)
        elif stale := _changed_since_sheet(returned, sheet, missed, typed):
            verdict.status = Status.STALE
            verdict.notes.append(f"changed after the sheet was printed: {', '.join(stale)}")
        elif all(each.status == "not answered" for each in verdict.judged):
            verdict.status = Status.BLANK
        elif odd := _unreadable(missed, sheet):
            verdict.notes.append(f"not understood, and so without points: {', '.join(odd)}")

        if verdict.status in (Status.OTHER_NUMBERS, Status.STALE) and sheet:
            verdict.notes.append(f"the sheet would earn {points(verdict.judged):g}")
        if receiver and receiver.seed != entry.seed:
            verdict.copied_from = receiver
            verdict.notes.append(f"this notebook was handed out to {receiver.student.name}")
        if any(cell.has_picture for cell in returned.cells):
            verdict.notes.append("there is a picture in the text; open the notebook to see it")
        elif not verdict.words and verdict.status == Status.MARKED:
            verdict.notes.append("no answer in words")
        return verdict

    def _words_in(self, returned: Returned) -> str:
        """Return all the text that we did not hand out, in whichever cell it was typed."""
        parts = []
        for cell in returned.cells:
            if cell.kind != "code":
                lines = cell.source.splitlines()
                parts.append("\n".join(line for line in lines if self._is_kept(line)).strip())
        return "\n\n".join(part for part in parts if part)

    def _is_kept(self, line: str) -> bool:
        return _bare(line) not in self._our_lines

    def _is_new(self, source: str) -> bool:
        """Tell whether a cell of code is the student's work, and not just as we handed it out."""
        is_ours = "LSYS_SEED" in source or source.startswith("# These numbers are yours")
        return not is_ours and any(self._is_kept(line) for line in source.splitlines() if line)


def _bare(line: str) -> str:
    """Return a line without its links, which depend on the other pages that were handed out."""
    return re.sub(r"\[([^\]\[]*)\]\([^)(]*\)", r"\1", line).strip()


def _why_unrun(returned: Returned, typed: list[Judged]) -> list[str]:
    errors = [cell.error for cell in returned.code if cell.error]
    notes = ["no sheet of answers was printed"]
    if errors and errors[0].isidentifier():
        notes.append(f"it stopped at the error {errors[0]}")
    if points(typed):
        notes.append(f"the plain values in its code would earn {points(typed):g}")
    return notes


def _changed_since_sheet(
    returned: Returned, sheet: Sheet, missed: list[Judged], typed: list[Judged]
) -> list[str]:
    """Return the names of the missed answers that the student has worked on since the sheet."""
    run_later = {
        name
        for cell in returned.code
        if cell.run > sheet.run
        for name, value in assignments(cell.source)
        if isinstance(value, Formula)
    }
    typed_right = {each.expected.name for each in typed if each.status == "right"}
    filled_in = {each.expected.name for each in typed if each.status != "not answered"}
    open_on_sheet = {name for name, value in sheet.answers.items() if value is None}
    changed = run_later | typed_right | (filled_in & open_on_sheet)
    return [each.expected.name for each in missed if each.expected.name in changed]


def _unreadable(missed: list[Judged], sheet: Sheet) -> list[str]:
    """Return the names of the answers that are in a strange form, or have no line on the sheet."""
    return [
        each.expected.name
        for each in missed
        if each.status == "not understood" or each.expected.name not in sheet.answers
    ]


def _one_of(notebooks: list[Verdict]) -> Verdict:
    """Choose among a student's notebooks, but only if one of them is plainly the finished work."""
    if len(notebooks) == 1:
        return notebooks[0]
    worked = [each for each in notebooks if not _is_untouched(each)] or notebooks
    first = max(worked, key=lambda each: each.status == Status.MARKED)
    if all(_adds_nothing(each, first) for each in worked):
        first.notes.append(
            f"{len(notebooks)} notebooks came; all but {_name(first)} are the same, or unfinished"
        )
        return first

    doubled = Verdict(first.entry, Status.DOUBLED)
    for each in worked:
        outcome = f"would earn {each.points:g}" if each.points is not None else f"is {each.status}"
        doubled.notes.append(f"{_name(each)} {outcome}")
        doubled.copied_from = doubled.copied_from or each.copied_from
    doubled.words = "\n\n".join(f"[{_name(each)}]\n{each.words}" for each in worked if each.words)
    return doubled


def _name(verdict: Verdict) -> str:
    return verdict.file.name if verdict.file else ""


def _is_untouched(verdict: Verdict) -> bool:
    return not verdict.words and not verdict.code


def _adds_nothing(other: Verdict, chosen: Verdict) -> bool:
    """Tell whether a notebook has the same answers as the chosen one, or is an unfinished try."""
    has_same_answers = (other.status, other.judged) == (chosen.status, chosen.judged)
    is_unfinished = other.status in (Status.UNRUN, Status.STALE, Status.BLANK)
    is_superseded = is_unfinished and chosen.status == Status.MARKED
    return other.words in chosen.words and (has_same_answers or is_superseded)
