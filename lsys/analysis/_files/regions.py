"""Cutting regions, such as genes, out of a file's records: with their strand, and spliced.

A region has one or more *parts*, such as exons, listed in the order in which they are read. A part
on the minus strand is read backward, with each base replaced by its partner. To *splice* a region is
to join its parts into one record.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from lsys._core import checks
from lsys.analysis._files.records import Molecule, NameIndex, Records, first_word, listed
from lsys.errors import InputError

#: Each base or ambiguity code, and its partner. The others are their own.
_PARTNER = bytes.maketrans(b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD")


class Part(NamedTuple):
    """A stretch of one record: from 0, and without the stop, as in a slice."""

    record: str
    start: int
    stop: int
    is_minus: bool

    def __str__(self) -> str:
        return f"{self.record}:{self.start + 1}-{self.stop}{'(-)' if self.is_minus else ''}"


class Region(NamedTuple):
    """A feature of an annotation."""

    name: str  # may be empty
    kind: str  # such as "CDS"; empty in a BED file
    parts: list[Part]  # empty if its place is not known
    where: str  # the file and the line, for messages
    may_wrap: bool = False  # whether its record is a ring, so that a part may run on past the end


def of_kind(regions: Iterable[Region], feature: str | None, source: str) -> list[Region]:
    """Keep the regions of one kind. With no `feature`, they must all be of the same."""
    kinds: Counter[str] = Counter()
    chosen = []
    for region in regions:
        kinds[region.kind] += 1
        if feature is None or region.kind.lower() == feature.lower():
            chosen.append(region)
    if not kinds:
        raise InputError(f"{source} holds no regions")
    if chosen and (feature is not None or len(kinds) == 1):
        return chosen
    if list(kinds) == [""]:
        raise InputError(f"{source} is BED, whose regions have no kinds; leave out the feature")
    has = ", ".join(f"{kind} ({count:,})" for kind, count in kinds.most_common(20))
    problem = "has several kinds of feature" if feature is None else f"has no feature {feature!r}"
    raise InputError(f"{source} {problem}; choose the feature from: {has}")


def cut_out(records: Records, regions: list[Region], molecule: Molecule, splice: bool) -> Records:
    """Return the regions as records, in their own order."""
    index = NameIndex(records.names)
    starts = list(accumulate(records.lengths, initial=0))
    placed = [
        each for each in regions if each.parts and all(index.find(p.record) for p in each.parts)
    ]
    result = Records(records.source, notes=records.notes)
    _note_left_out(regions, placed, records)

    for region in placed:
        pieces = []
        for part in region.parts:
            number = _record_of(part, region, index, records)
            record = memoryview(records.letters)[starts[number] : starts[number + 1]]
            round_again = slice(max(0, part.start - len(record)), max(0, part.stop - len(record)))
            letters = bytes(record[part.start : part.stop]) + bytes(record[round_again])
            if part.is_minus and molecule == "protein":
                raise InputError(f"{region.where}: a protein has no minus strand")
            pieces.append(letters.translate(_PARTNER)[::-1] if part.is_minus else letters)
        if splice:
            span = region.parts[0]._replace(
                start=min(part.start for part in region.parts),
                stop=max(part.stop for part in region.parts),
            )
            _append(result, region.name, span, b"".join(pieces))
        else:
            for part, letters in zip(region.parts, pieces, strict=True):
                _append(result, region.name, part, letters)

    minus = sum(region.parts[0].is_minus for region in placed)
    several = sum(len(region.parts) > 1 for region in placed)
    result.notes.append(
        f"{len(placed):,} region(s) cut out: {minus:,} on the minus strand, and {several:,} "
        + ("spliced" if splice else "split into their parts")
    )
    result.finish()
    return result


def _append(result: Records, name: str, span: Part, letters: bytes | bytearray) -> None:
    result.names.append(f"{name} {span}".lstrip())
    result.lengths.append(len(letters))
    result.letters += letters
    result.refuse_too_much(len(result.letters), len(result.names))


def _record_of(part: Part, region: Region, index: NameIndex, records: Records) -> int:
    """Return the number of the one record in which a part lies."""
    number, *others = index.find(part.record)
    if others:
        raise InputError(f"{region.where}: {records.source} has several records {part.record!r}")
    if part.stop > records.lengths[number] * (2 if region.may_wrap else 1):
        raise InputError(
            f"{region.where}: it ends at {part.stop:,}, but {first_word(records.names[number])} has "
            f"only {records.lengths[number]:,} places; is it for another version of the sequence?"
        )
    return number


def _note_left_out(regions: list[Region], placed: list[Region], records: Records) -> None:
    """Say how many regions lie in no record that we have. Refuse to go on if all do."""
    if len(placed) == len(regions):
        return
    kept = set(map(id, placed))
    first = next(region for region in regions if id(region) not in kept)
    if not placed:
        named = listed(sorted({part.record for region in regions for part in region.parts}))
        raise InputError(
            f"{first.where}: the regions lie in {named or 'no known place'}, but the records of "
            f"{records.source} are {listed(records.names)}; their names must agree"
        )
    note = f"{len(regions) - len(placed):,} region(s) left out, as they lie outside these records"
    records.notes.append(note)
    if records.wanted is None:  # otherwise it is just what was asked for
        checks.warn(f"{note} of {records.source}; the first is at {first.where}")
