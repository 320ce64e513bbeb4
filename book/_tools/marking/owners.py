"""Work out whose a file is. There are two witnesses.

The *path* says who handed it in, since a learning platform puts the student's name or id into it.
The *contents* say to whom it was handed out, by the numbers and the seed. The path decides if it
names just one student, for a notebook may be a copy of a classmate's. Otherwise the contents do.
"""

import re
import unicodedata
from pathlib import PurePosixPath

from book._tools.course.student import words_in
from book._tools.course.teachers_key import Entry
from book._tools.marking.returned import Returned

#: A shorter id, such as 3, turns up in file names by chance.
_SHORTEST_ID = 3


def owner(path: PurePosixPath, returned: Returned, entries: list[Entry]) -> Entry | None:
    """Return the student who handed this file in, if that can be told."""
    named = _named_in(path, entries)
    if len(named) != 1:  # nobody is named, or namesakes are
        named = [entry for entry in named or entries if _has_id_in(path, entry)] or named
    if len(named) == 1:
        return named[0]
    receiver = handed_out_to(returned, entries)
    return receiver if not named or receiver in named else None


def handed_out_to(returned: Returned, entries: list[Entry]) -> Entry | None:
    """Return the student whose seed is in a notebook, or else whose numbers."""
    by_seed = [entry for entry in entries if entry.seed == returned.seed]
    by_numbers = [
        entry
        for entry in entries
        if returned.week in entry.papers and returned.has_numbers(entry.papers[returned.week].given)
    ]
    for candidates in (by_seed, by_numbers):
        if len(candidates) == 1:
            return candidates[0]
    return None


def _bare_words(text: str) -> list[str]:
    """Return the words of a text in lower case, and without the accents that platforms drop."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return words_in("".join(letter for letter in letters if not unicodedata.combining(letter)))


def _named_in(path: PurePosixPath, entries: list[Entry]) -> list[Entry]:
    """Return the students whose name is in the path. "Jo Doe Roe" is not taken for "Jo Doe"."""
    words = _bare_words(str(path))
    runs = {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}
    lengths = {}
    for place, entry in enumerate(entries):
        name = _bare_words(entry.student.name)
        # The family name may come first, and the spaces may be gone: "doejo" is Jo Doe.
        spellings = {"".join(name[i:] + name[:i]) for i in range(len(name))}
        if not spellings.isdisjoint(runs):
            lengths[place] = len("".join(name))
    return [entries[place] for place in lengths if lengths[place] == max(lengths.values())]


def _has_id_in(path: PurePosixPath, entry: Entry) -> bool:
    """Tell whether an id or a login of the student's stands between slashes or underscores."""
    for known_as in [entry.student.identifier, *entry.student.aliases]:
        login = known_as.removeprefix("#").partition("@")[0].casefold()
        stands_alone = rf"(?<![^/_]){re.escape(login)}(?![^/_.@])"
        if len(login) >= _SHORTEST_ID and re.search(stands_alone, str(path).casefold()):
            return True
    return False
