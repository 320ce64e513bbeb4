"""A student, and the seed and the folder that follow from who they are."""

import hashlib
import re
from dataclasses import dataclass, field


def words_in(text: str) -> list[str]:
    """Return the runs of letters and digits, in any script."""
    return re.findall(r"[^\W_]+", text)


@dataclass(frozen=True)
class Student:
    name: str
    identifier: str = ""
    #: The other ids, logins and addresses in the student's row. They have no part in the seed.
    aliases: tuple[str, ...] = field(default=(), compare=False)

    @property
    def identity(self) -> str:
        """What tells this student from all others: the id if there is one, and else the name."""
        # A spreadsheet drops the leading zeros of an id, and that must not change the seed.
        identifier = re.sub(r"^0+(?=\d+$)", "", self.identifier)
        return (identifier or self.name).casefold()

    def seed(self, course: str) -> int:
        """Nine digits that depend on this student and the course, and not on the rest of the list.

        Teachers hold keys that were made with this formula, so it must never change.
        """
        digest = hashlib.sha256(f"{course}\n{self.identity}".encode()).digest()
        number = int.from_bytes(digest[:8], "big")
        return 10**8 + number % (9 * 10**8)

    def folder(self, course: str) -> str:
        """A name that any file system takes, and that no other student has."""
        name = "-".join(words_in(self.name))[:40] or "student"
        return f"{name}-{self.seed(course)}"
