"""Keep a copy of each file that came back, in a folder for its week and its student: a *tray*.

Files are only ever added. Each tray has a hidden *receipt*, with the digest of every file that has
come to it. So an archive can be taken in again once the late homework has arrived: no file is added
twice, and none comes back that the teacher has deleted or moved.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from book._tools.course.teachers_key import Entry
from book._tools.marking.arrivals import Arrival, is_litter_name
from book._tools.marking.owners import owner
from book._tools.marking.returned import Returned, read_returned
from lsys._core import files
from lsys.errors import InputError

_WEEK_IN_NAME = re.compile(r"(?:homework|week|hw)[ _-]?(\d)(?!\d)", re.IGNORECASE)
#: In place of a file that could not be read, the tray gets a note whose name ends so.
UNREAD = ".unread.txt"
_RECEIPT = ".taken-in"


class Trays:
    """The trays inside the folder of marks."""

    def __init__(self, marks: Path) -> None:
        self.marks = marks
        #: Holds the files whose student or week is not known.
        self.unplaced = marks / "unplaced"

    def folder_of(self, week: int) -> Path:
        return self.marks / f"week-{week}"

    def weeks(self) -> list[int]:
        """Return the weeks for which something has been taken in."""
        return sorted(int(path.parent.name[-1]) for path in self.marks.glob("week-[0-9]/notebooks"))

    def tray(self, week: int, entry: Entry) -> Path:
        """Return a student's tray. It is found by its seed, since a name may change."""
        notebooks = self.folder_of(week) / "notebooks"
        return min(notebooks.glob(f"*-{entry.seed}"), default=notebooks / entry.folder)

    def strays(self, week: int, entries: list[Entry]) -> list[Path]:
        """Return the files of a week that are in the tray of nobody in the key."""
        trays = {self.tray(week, entry) for entry in entries}
        found = files_in(self.folder_of(week) / "notebooks")
        return [path for path in found if trays.isdisjoint(path.parents)]


def files_in(folder: Path) -> list[Path]:
    found = [path for path in sorted(folder.rglob("*")) if path.is_file() and path.name != _RECEIPT]
    return [path for path in found if not any(map(is_litter_name, path.relative_to(folder).parts))]


class _Sorted(NamedTuple):
    """A file, with what it says of itself."""

    arrival: Arrival
    student: Entry | None
    week: int | None


def take_in(
    arrivals: Iterable[Arrival], entries: list[Entry], trays: Trays, only_week: int | None
) -> list[str]:
    """Copy each file into its tray, and return lines that account for them all."""
    known_weeks = entries[0].papers.keys()
    batch = []
    seeds = set()
    for arrival in arrivals:
        returned = read_returned(arrival.path.name, arrival.data)
        week = _week_of(arrival.path, returned)
        student = owner(arrival.path, returned, entries)
        batch.append(_Sorted(arrival, student, week if week in known_weeks else None))
        if returned.seed is not None:
            seeds.add(returned.seed)
    if len(seeds) > 1:  # a single student may have changed their seed
        refuse_other_class(seeds, entries, "these notebooks")

    counts = Counter(file.week for file in batch if file.week)
    # A file that does not say its week, such as a PDF, goes with most of those that came with it.
    usual_week = only_week or max(counts, key=lambda week: counts[week], default=None)
    wanted = {only_week} if only_week else {*trays.weeks(), *_common_weeks(counts)}

    tally: Counter[str] = Counter()
    left_out: dict[int, list[str]] = {}
    for arrival, student, week in batch:
        week = week or usual_week
        if week and week not in wanted:
            left_out.setdefault(week, []).append(str(arrival.path))
            tally["left out"] += 1
        elif student is None or week is None:
            is_new = _put(arrival, "_".join(arrival.path.parts), trays.unplaced)
            tally["not placed" if is_new else "taken in before"] += 1
        else:
            is_new = _put(arrival, arrival.path.name, trays.tray(week, student))
            tally[f"for week {week}" if is_new else "taken in before"] += 1
    if not batch:
        return []

    parts = [f"{count} {what}" for what, count in sorted(tally.items())]
    account = [f"Files found: {len(batch)} ({', '.join(parts)})."]
    for week, paths in sorted(left_out.items()):
        account.append(f"Left out, as homework {week}; --week {week} takes it in: {listed(paths)}")
    return account


def refuse_other_class(seeds: set[int], entries: list[Entry], what: str) -> None:
    """Stop if the key has none of these seeds. To go on would make a whole class missing."""
    if seeds and seeds.isdisjoint(entry.seed for entry in entries):
        raise InputError(
            f"the key has none of the seeds in {what}. Make the handouts again with this class's "
            "list and --course, or name its key with --key; another class needs its own --out"
        )


def _common_weeks(counts: Counter[int]) -> list[int]:
    """Return the weeks that many files are for. A stray notebook must not make all others missing."""
    return [week for week in counts if 4 * counts[week] >= max(counts.values())]


def listed(names: list[str]) -> str:
    """Name the first few, and count the rest."""
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return ", ".join(names[:3]) + more


def _week_of(path: PurePosixPath, returned: Returned) -> int | None:
    """Ask the contents, and else the path. There the last number counts, as the file's own."""
    in_path = _WEEK_IN_NAME.findall(str(path))
    return returned.week or (int(in_path[-1]) if in_path else None)


def _put(arrival: Arrival, name: str, tray: Path) -> bool:
    """Add a file to a tray, under a name that is free. Return False if it has come before."""
    name = _safe_name(name)
    data = arrival.data
    if arrival.trouble:
        name, data = name + UNREAD, f"{name} {arrival.trouble}".encode()
    tray.mkdir(parents=True, exist_ok=True)
    receipt = tray / _RECEIPT
    taken_in = receipt.read_text(encoding="ascii").split() if receipt.exists() else []
    digest = hashlib.sha256(data).hexdigest()
    if digest in taken_in:
        return False
    if not arrival.trouble:
        (tray / (name + UNREAD)).unlink(missing_ok=True)  # this time it could be read
    target = tray / name
    copy = 1
    while target.exists():
        copy += 1
        target = tray / f"{copy}_{name}"
    with files.replacing(target) as draft:
        draft.write_bytes(data)
    receipt.write_text("\n".join([*taken_in, digest]), encoding="ascii")
    return True


def _safe_name(name: str) -> str:
    """Return a name that any file system takes, and that is neither hidden nor too long."""
    return re.sub(r"[^\w.()-]+", "_", name)[-70:].strip("._") or "file"
