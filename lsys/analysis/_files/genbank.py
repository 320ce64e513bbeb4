"""Finding the name and the bases of each record in a GenBank file.

A record looks like this, and a file may hold many:

    LOCUS       AB12      14 bp    DNA
    VERSION     AB12.3
    … more annotation …
    ORIGIN
            1 gattacagat taca
    //

Biopython's reader goes by columns. It refuses text whose spacing has changed, and passes over a
record whose LOCUS line it does not see. The bases need no annotation, so keywords suffice.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from lsys.analysis._files.records import Records
from lsys.analysis._files.source import Text, fault, line_at
from lsys.errors import InputError

#: A line that gives a file its structure. ``>`` starts a FASTA record, which does not belong here.
_LANDMARK = re.compile(r"\n[ \t]*(LOCUS\b|ORIGIN\b|//[ \t]*(?=\n)|>)")
#: The length in a LOCUS line, in base pairs or amino acids. The name before it may look like one.
_LENGTH = re.compile(r"(?<!\S)([0-9]{1,18}) *(bp|aa)\b", re.IGNORECASE)
#: How the first line of bases begins: with the number of its first base.
_FIRST_NUMBER = re.compile(r"\s*1\s")
_ANY_BASE = re.compile(r"[^\s0-9]")
_LOCUS_LINE = re.compile(r"^[ \t]*LOCUS[ \t].*", re.MULTILINE)
_OTHER_KEYWORD = re.compile(r"^[ \t]*(DEFINITION|ACCESSION|FEATURES|ORIGIN)\b", re.MULTILINE)
#: White space and line numbers, as a table with which `str.translate` deletes them.
_LAYOUT = str.maketrans("", "", " \t\n\f\v0123456789")
_CUT_SHORT = "this record is cut short: it does not end with '//', and lacks bases"


class _Record(NamedTuple):
    """One record. Its bases, among line numbers and spaces, are ``text[start:stop]``."""

    name: str
    stated_length: int | None  # what the LOCUS line says, if anything
    is_protein: bool  # whether it counts in amino acids
    start: int
    stop: int


def looks_like_genbank(start: str) -> bool:
    """Tell whether a text has a LOCUS line that is more than a word of prose."""
    locus = _LOCUS_LINE.search(start)
    return bool(locus and (_LENGTH.search(locus[0]) or _OTHER_KEYWORD.search(start)))


def read(content: Text, records: Records) -> None:
    """Add the records of a file. Refuse one that has not the length that it states."""
    text = content.whole().replace(
        "//LOCUS", "//\nLOCUS"
    )  # joined files that lacked a last newline
    found = list(_records(text, content.name))
    for record in found:
        bases = text[record.start : record.stop].translate(_LAYOUT)
        records.add([record.name], [bases], partial(_locate, text, record))
        if record.stated_length not in (None, len(bases)):
            raise InputError(
                f"{content.name}: the record {record.name} has lost or gained bases; its LOCUS line "
                f"says {record.stated_length:,}, and it has {len(bases):,}"
            )
    if found and all(record.is_protein for record in found):
        records.stated = "protein"


def _locate(text: str, record: _Record, character: str) -> str:
    return f"line {line_at(text, max(record.start, text.find(character, record.start)))}"


def _fault(text: str, source: str, place: int, cause: str) -> InputError:
    """Make an error that names the file, and the line on which ``text[place]`` stands."""
    return fault(source, line_at(text, place), cause)


def _records(text: str, source: str) -> Iterator[_Record]:
    """Yield each record. Refuse one that is cut short or has no bases, and bases outside any."""
    # With a newline in front, the first line is found like any other. It also shifts all by one, so
    # a match that starts at a newline of `padded` has its line start at that index of `text`.
    padded = f"\n{text}\n"
    record_start = None  # of the record that is being read; None between records
    bases_start = None  # of its bases; None until its ORIGIN line
    for landmark in _LANDMARK.finditer(padded):
        keyword = landmark[1].strip()
        place = landmark.start()
        # A wrapped line of annotation may happen to begin with a keyword. So a keyword proves that
        # the record broke off only among numbered bases, or if it starts a true LOCUS line.
        if record_start is not None and keyword != "//":
            is_among_bases = bases_start is not None and _FIRST_NUMBER.match(padded, bases_start)
            if is_among_bases or (keyword == "LOCUS" and _length_in_line(text, place)):
                yield _unclosed_record(text, source, record_start, bases_start, place)
                record_start = bases_start = None
        if record_start is None:
            if keyword == "LOCUS":
                record_start = place
            elif keyword != "//":
                cause = "this sequence belongs to no record with a LOCUS line"
                raise _fault(text, source, place, cause)
        elif keyword == "//":
            yield _finished_record(text, source, record_start, bases_start, place)
            record_start = bases_start = None
        elif keyword == "ORIGIN":
            bases_start = padded.index("\n", landmark.end())
    if record_start is not None:
        yield _unclosed_record(text, source, record_start, bases_start, len(text))


def _unclosed_record(
    text: str, source: str, start: int, bases_start: int | None, stop: int
) -> _Record:
    """Describe a record that lacks its ``//``, if it has all the bases that it states."""
    length = _length_in_line(text, start)
    if not (
        length and bases_start and int(length[1]) <= len(text[bases_start:stop].translate(_LAYOUT))
    ):
        raise _fault(text, source, start, _CUT_SHORT)
    return _finished_record(text, source, start, bases_start, stop)


def _finished_record(
    text: str, source: str, start: int, bases_start: int | None, stop: int
) -> _Record:
    """Describe the record from `start` to `stop`, where its ``//`` stands."""
    name = _name(text[start : stop if bases_start is None else bases_start])
    if bases_start is None or not _ANY_BASE.search(text, bases_start, stop):
        raise _fault(text, source, start, f"the record {name} has no bases; download it in full")
    length = _length_in_line(text, start)
    if length is None:
        return _Record(name, None, False, bases_start, stop)
    return _Record(name, int(length[1]), length[2].lower() == "aa", bases_start, stop)


def _length_in_line(text: str, line_start: int) -> re.Match[str] | None:
    """Find the length that a LOCUS line states, and its unit, if it does."""
    line_end = text.find("\n", line_start)
    line = text[line_start:] if line_end < 0 else text[line_start:line_end]
    return next(reversed(list(_LENGTH.finditer(line))), None)


def _name(annotation: str) -> str:
    """Return the most exact name that a record gives itself."""
    for keyword in ("VERSION", "ACCESSION", "LOCUS"):
        if found := re.search(rf"(?m)^[ \t]*{keyword}[ \t]+(\w\S*)", annotation):
            return found[1]
    return ""
