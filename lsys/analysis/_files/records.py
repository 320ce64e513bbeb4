"""The letters of a file's records, gathered as they are read, at one byte each."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Literal

from lsys._core import checks
from lsys.errors import InputError

Molecule = Literal["dna", "protein"]
#: The letters that are right in any file, and so need not be looked at again.
_PLAIN = b"ACGTNacgtn"
#: White space is deleted. Word processors turn the gap - into these dashes.
_TIDY = str.maketrans("–—−‐‑", "-----", " \t\n\f\v")
_DIGITS = str.maketrans("", "", "0123456789")
#: What a record's name and bounds take, in bytes, as they are read and measured.
_BYTES_PER_RECORD = 200
#: How many names an error lists.
_LISTED = 8


@dataclass
class Records:
    """The records of one file. A reader calls `add`, and `molecules` takes the result."""

    source: str  # the file's name
    wanted: Collection[str] | None = None  # the names of the records to keep; None for all
    names: list[str] = field(default_factory=list)
    lengths: list[int] = field(default_factory=list)
    letters: bytearray = field(default_factory=bytearray)  # capitals, end to end
    #: Where each character that is not plain was first seen, as in "line 3".
    first_seen: dict[str, str] = field(default_factory=dict)
    #: What the file itself says that its records are.
    stated: Molecule | None = None
    notes: list[str] = field(default_factory=list)
    line_number_digits: int = 0
    has_both_cases: bool = False  # of letters, at the very start
    _passed_over: list[str] = field(default_factory=list)  # the first few that were not wanted
    _keeps_last: bool = False

    def add(
        self,
        names: Sequence[str],
        texts: Sequence[str],
        locate: Callable[[str], str],
        *,
        numbered: bool = False,
    ) -> None:
        """Add records. If there is one text more than names, it goes on with the last record.

        `locate` says where a character stands in the file. If the lines may be `numbered`, digits
        are skipped.
        """
        goes_on = len(texts) > len(names) and self._keeps_last
        kept = self._choose(names)
        texts = [*texts[: int(goes_on)], *compress(texts[len(texts) - len(names) :], kept)]
        joined = "".join(texts)
        if odd := _odd_characters(joined):
            texts = self._tidied(texts, odd, locate, numbered)
            joined = "".join(texts)
        if not self.letters:
            start = joined[:1000]
            self.has_both_cases = start not in (start.upper(), start.lower())
        lengths = list(map(len, texts))
        if goes_on:
            self.lengths[-1] += lengths.pop(0)
        self.names += compress(names, kept)
        self.lengths += lengths
        # A character beyond ASCII is in `first_seen`, and so is going to be refused.
        self.letters += joined.encode("ascii", "replace").upper()
        self.refuse_too_much(len(self.letters), len(self.names))

    def may_want(self, name: str) -> bool:
        return self.wanted is None or not _nicknames(name).isdisjoint(self.wanted)

    def _choose(self, names: Sequence[str]) -> list[bool]:
        """Tell for each name whether it may be one of those that are wanted."""
        kept = list(map(self.may_want, names))
        if self.wanted is not None:
            self._passed_over += [name for name, keep in zip(names, kept, strict=True) if not keep]
            del self._passed_over[_LISTED + 1 :]
        self._keeps_last = kept[-1] if kept else self._keeps_last
        return kept

    def _tidied(
        self, texts: list[str], odd: set[str], locate: Callable[[str], str], numbered: bool
    ) -> list[str]:
        """Take out the layout, and note where each of the other `odd` characters first stands."""
        if not odd.isdisjoint(map(chr, _TIDY)):
            texts = [text.translate(_TIDY) for text in texts]
            odd = set("".join(odd).translate(_TIDY))
        if numbered and not odd.isdisjoint(map(chr, _DIGITS)):
            before = sum(map(len, texts))
            texts = [text.translate(_DIGITS) for text in texts]
            self.line_number_digits += before - sum(map(len, texts))
            odd = set("".join(odd).translate(_DIGITS))
        for character in sorted(odd - self.first_seen.keys()):
            self.first_seen[character] = locate(character)
            if not character.isascii():
                break  # one is enough to refuse the file, which may have thousands
        return texts

    def refuse_too_much(self, letters: int, records: int) -> None:
        """Hold so many letters and records to the limits."""
        remedy = "pick some of its records"
        checks.within_limit("sequence_bytes", letters, self.source, remedy, at_least=True)
        needed = _BYTES_PER_RECORD * records
        what = f"the list of records of {self.source}"
        checks.within_limit("cells", needed, what, remedy, at_least=True, unit="bytes")

    def keep_only(self, kept: list[bool]) -> None:
        """Drop the other records."""
        start = len(self.letters)
        for length, keep in zip(reversed(self.lengths), reversed(kept), strict=True):
            start -= length
            if not keep:
                del self.letters[start : start + length]
        self.names = list(compress(self.names, kept))
        self.lengths = list(compress(self.lengths, kept))

    def finish(self) -> None:
        """Keep just the wanted records, and drop the empty ones, with a note."""
        if self.wanted is not None:
            index = NameIndex(self.names)
            found = {name: index.find(name) for name in self.wanted}
            if missing := [name for name, numbers in found.items() if not numbers]:
                has = listed([*self.names, *self._passed_over])
                raise InputError(f"{self.source} has no record {missing[0]!r}; it has {has}")
            chosen = set().union(*found.values())
            self.keep_only([number in chosen for number in range(len(self.names))])
        if not self.letters:
            hint = (
                "; it has only digits, as a file of qualities has"
                if self.line_number_digits
                else ""
            )
            raise InputError(f"{self.source} holds no sequence{hint}")
        if empty := [name for name, size in zip(self.names, self.lengths, strict=True) if not size]:
            self.notes.append(f"{len(empty):,} empty record(s) left out: {listed(empty)}")
            self.keep_only([length > 0 for length in self.lengths])
        if self.line_number_digits:
            self.notes.append(f"{self.line_number_digits:,} digits skipped as line numbers")


def _odd_characters(text: str) -> set[str]:
    return set(text.encode().translate(None, _PLAIN).decode())


class NameIndex:
    """Finds records by what people call them: the whole title, its first word, or an accession."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact: dict[str, list[int]] = {}
        self._loose: dict[str, list[int]] = {}
        for number, name in enumerate(names):
            for key in {name, first_word(name)}:
                self._exact.setdefault(key, []).append(number)
            for key in _nicknames(name):
                self._loose.setdefault(key, []).append(number)

    def find(self, name: str) -> list[int]:
        """Return the numbers of the records of this name. An accession counts only if no title does."""
        return self._exact.get(name) or self._loose.get(name, [])


def first_word(name: str) -> str:
    return next(iter(name.split(maxsplit=1)), "")


def _nicknames(name: str) -> set[str]:
    """For "gb|AB12.3| A gene", give that, "gb|AB12.3|", "AB12.3" and "AB12"."""
    word = first_word(name)
    accessions = [part for part in word.split("|") if re.search("[0-9_]", part)]
    return {name, word, *accessions, *(re.sub(r"\.[0-9]+$", "", each) for each in accessions)}


def listed(names: Sequence[str]) -> str:
    """List the first few records for a message."""
    shown = ", ".join(repr(first_word(name)[:40]) for name in names[:_LISTED])
    return shown + (", …" if len(names) > _LISTED else "")
