"""The teacher's key: each student's seed, their numbers, and the answers to those.

It is written twice: as a table for the teacher to read, and as JSON for the job ``mark``.
"""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from book._tools.course.homework import Paper
from book._tools.course.judging import expected_from
from book._tools.course.spreadsheet import Row, read_table, write_table
from book._tools.course.student import Student
from lsys._core import files
from lsys.errors import InputError

TABLE = "handouts-key.csv"
RECORD = "handouts-key.json"
#: The version of the JSON. Teachers keep these files, so every version must stay readable.
FORMAT = 1


@dataclass(frozen=True)
class Entry:
    """One student in the key."""

    student: Student
    seed: int
    folder: str
    #: Their version of each homework, by its number.
    papers: dict[int, Paper]


def write_key(entries: list[Entry], build: Path) -> None:
    rows = [_row(entry) for entry in entries]
    write_table(build / TABLE, list(rows[0]), rows)
    record = {"format": FORMAT, "students": [_as_record(entry) for entry in entries]}
    with files.replacing(build / RECORD) as draft:
        draft.write_text(json.dumps(record, ensure_ascii=False, indent=1), encoding="utf-8")


def _row(entry: Entry) -> Row:
    """Give each week a column that sums it up, and after those a column to each answer."""
    row = {
        "name": entry.student.name,
        "id": entry.student.identifier,
        "folder": entry.folder,
        "seed": str(entry.seed),
    }
    for week, paper in entry.papers.items():
        row[f"week {week}"] = paper.summary
    for week, paper in entry.papers.items():
        for expected in paper.key:
            row[f"week {week}: {expected.name}"] = shown(expected.value)
    return row


def shown(value: str | float) -> str:
    """Write an answer. A text gets quotation marks, or a spreadsheet would turn 0010 into 10."""
    return f"{value:.5g}" if isinstance(value, float) else repr(value)


def _as_record(entry: Entry) -> dict[str, Any]:
    weeks = {
        str(week): {
            "given": paper.given,
            "key": [asdict(expected) for expected in paper.key],
            "summary": paper.summary,
        }
        for week, paper in entry.papers.items()
    }
    return {
        "name": entry.student.name,
        "id": entry.student.identifier,
        "aliases": entry.student.aliases,
        "seed": entry.seed,
        "folder": entry.folder,
        "weeks": weeks,
    }


def read_key(path: Path) -> list[Entry]:
    """Read the JSON, or raise `InputError`."""
    text = files.decode(files.read_bytes(path, "sequence_bytes"), str(path))
    try:
        record = json.loads(text)
        version = record["format"]
        entries = [_as_entry(each) for each in record["students"]] if version == FORMAT else []
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{path} is damaged, or is not the file {RECORD} that the job handouts writes"
        ) from None
    if version != FORMAT:
        raise InputError(
            f"{path} has the format {version}, which needs a later version of the book"
        )
    return entries


def _as_entry(record: dict[str, Any]) -> Entry:
    papers = {
        int(week): Paper(paper["given"], list(map(expected_from, paper["key"])), paper["summary"])
        for week, paper in record["weeks"].items()
    }
    student = Student(record["name"], record["id"], tuple(record["aliases"]))
    return Entry(student, record["seed"], record["folder"], papers)


def changes_since(table: Path, entries: list[Entry]) -> list[str]:
    """Compare with the table of an earlier key. Warn of each who has a new seed, or is gone."""
    if not table.is_file():
        return []
    try:
        earlier = read_table(table, ["name", "seed"]).rows.values()
    except InputError as error:
        return [f"could not compare with the earlier key: {error}"]

    earlier_seeds = {row["seed"] for row in earlier}
    seeds = {str(entry.seed) for entry in entries}
    left = [row["name"] for row in earlier if row["seed"] not in seeds]
    joined = [entry.student.name for entry in entries if str(entry.seed) not in earlier_seeds]
    reseeded = [name for name in joined if name in left]
    gone = [name for name in left if name not in joined]

    warnings = []
    if reseeded:
        warnings.append(f"these have a new seed, and so new homework: {'; '.join(reseeded)}")
    if gone:
        warnings.append(
            f"these were in the earlier key, and are not in this list: {'; '.join(gone)}"
        )
    return warnings
