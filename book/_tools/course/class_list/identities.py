"""See to it that no two students of a list have one identity, and so one seed."""

import re
from collections import Counter
from dataclasses import replace

from book._tools.course.class_list.account import Account
from book._tools.course.class_list.rows import Entry, LineError


def told_apart(entries: list[Entry], account: Account) -> list[Entry]:
    """Give namesakes who have no id the next best thing, and give everybody their aliases."""
    names = Counter(entry.student.identity for entry in entries if not entry.student.identifier)
    result = []
    for entry in entries:
        is_namesake = not entry.student.identifier and names[entry.student.identity] > 1
        if is_namesake and entry.identifiers:
            heading, identifier = entry.identifiers[0]
            student = replace(entry.student, identifier=identifier)
            entry = entry._replace(student=student, seed_column=heading)
            account.query(entry.row, f"another has this name, so the seed follows from {heading!r}")
        result.append(entry._replace(student=replace(entry.student, aliases=_aliases(entry))))
    _refuse_repeats(result)
    return result


def _aliases(entry: Entry) -> tuple[str, ...]:
    """Return the row's other ids as the names of files would have them, without "#"."""
    aliases = [re.sub(r"^(#|Participant )", "", cell) for _, cell in entry.identifiers]
    return tuple(alias for alias in dict.fromkeys(aliases) if alias != entry.student.identifier)


def _refuse_repeats(entries: list[Entry]) -> None:
    first_lines: dict[str, int] = {}
    for entry in entries:
        student = entry.student
        if student.identity in first_lines:
            who = f"the id {student.identifier}" if student.identifier else student.name
            remedy = "correct it" if student.identifier else "tell them apart in a column 'id'"
            raise LineError(
                entry.row.line,
                f"{who} is also on line {first_lines[student.identity]}; remove one, or {remedy}",
            )
        first_lines[student.identity] = entry.row.line
