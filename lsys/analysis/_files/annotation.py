"""Regions from BED, GFF3 and GTF files.

BED counts from 0 and leaves out the end, as a slice does. Its 12-column form lists a region's parts.
GFF counts from 1 and includes the end. It has a line for each part, and the parts name their parent:

    c1  .  mRNA  11  90  .  -  .  ID=t1
    c1  .  exon  11  40  .  -  .  Parent=t1
    c1  .  exon  61  90  .  -  .  Parent=t1
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple
from urllib.parse import unquote

from lsys.analysis._files.regions import Part, Region
from lsys.analysis._files.source import Text, fault

Row = tuple[int, list[str]]  # the number of a line, and its fields
#: Features of these kinds are parts of a transcript, and are joined to the others that it has.
_PARTS_OF_TRANSCRIPTS = re.compile("exon|cds|.*utr", re.IGNORECASE)
#: An attribute, as GFF3 writes it, ID=t1, or as GTF does, transcript_id "t1".
_ATTRIBUTE = re.compile(r'(\w+)(?:=([^;]*)| +"([^"]*)")')


def read_annotation(text: Text) -> Iterator[Region]:
    """Yield the regions of a BED, GFF3 or GTF file, which its first row tells apart."""
    rows = _rows(text)
    first = next(rows, None)
    if first is None:
        return iter(())
    is_bed = len(first[1]) < 8 or all(map(_is_whole, first[1][1:3]))
    reader = _bed_regions if is_bed else _gff_regions
    return reader(chain([first], rows), text.name)


def _rows(text: Text) -> Iterator[Row]:
    for number, line in enumerate(text.lines(), 1):
        line = line.strip()
        if line.startswith(("##FASTA", ">")):
            return
        is_heading = re.match(r"(?i)(track|browser)\s|\w+\s+(chrom_?)?start\s", line)
        if line and not line.startswith("#") and not is_heading:
            fields = line.split("\t") if line.count("\t") >= 2 else line.split()
            yield number, [field.strip() for field in fields]


def _is_whole(field: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,18}|[0-9]{1,3}(,[0-9]{3}){1,5}", field))


def _span(row: Row, column: int, first_place: int, source: str) -> tuple[int, int]:
    """Read a start and an end, from this column on, as a slice. Places count from `first_place`."""
    line, fields = row
    ends = fields[column : column + 2]
    if len(ends) < 2 or not all(map(_is_whole, ends)):
        layout = "a record's name, a start and an end" if column == 1 else "the nine fields of GFF"
        raise fault(source, line, f"expected {layout}, parted by tabs; a comment begins with #")
    start, stop = (int(end.replace(",", "")) for end in ends)
    if not 0 <= start - first_place <= stop or start > stop:
        raise fault(
            source, line, f"{start:,} to {stop:,} is no stretch; places count up from {first_place}"
        )
    return start - first_place, stop


def _is_minus(strand: str, line: int, source: str) -> bool:
    if strand not in ("+", "-", "–", "−", ".", "?", ""):
        raise fault(source, line, f"the strand must be +, - or a dot, not {strand!r}")
    return strand in ("-", "–", "−")


def _in_reading_order(parts: list[Part]) -> list[Part]:
    return sorted(parts, key=lambda part: part.start, reverse=parts[0].is_minus)


def _bed_regions(rows: Iterator[Row], source: str) -> Iterator[Region]:
    for row in rows:
        line, fields = row
        start, stop = _span(row, 1, 0, source)
        record, _, _, name, score, strand = [*fields, "", "", ""][:6]
        if not strand and "-" in (name, score):
            raise fault(
                source, line, "in BED, the strand is the sixth field, after a name and a score"
            )
        whole = Part(record, start, stop, _is_minus(strand, line, source))
        parts = _blocks(whole, row, source) if len(fields) >= 12 else [whole]
        yield Region(name.strip("."), "", _in_reading_order(parts), f"{source}, line {line}")


def _blocks(whole: Part, row: Row, source: str) -> list[Part]:
    """Read the parts of a row of 12 columns: their number, their sizes, and their starts."""
    line, fields = row
    try:
        count = int(fields[9])
        sizes, offsets = ([int(n) for n in each.strip('",').split(",")] for each in fields[10:12])
        starts = [whole.start + offset for offset in offsets]
        spans = [(start, start + size) for start, size in zip(starts, sizes, strict=True)]
    except ValueError:
        spans, count = [], -1
    if count != len(spans) or not all(whole.start <= a <= b <= whole.stop for a, b in spans):
        cause = "fields 10 to 12 must give the number, sizes and starts of blocks within the region"
        raise fault(source, line, cause)
    return [whole._replace(start=start, stop=stop) for start, stop in spans]


class _Feature(NamedTuple):
    """One line of a GFF file."""

    kind: str
    part: Part
    id: str
    parents: list[str]
    name: str
    line: int
    rank: int  # among the parts of its whole, if the file gives one; else 0


def _gff_feature(row: Row, source: str) -> _Feature:
    line, fields = row
    start, stop = _span(row, 3, 1, source)
    if len(fields) < 8:
        raise fault(source, line, "expected the nine fields of GFF, parted by tabs")
    part = Part(unquote(fields[0]), start, stop, _is_minus(fields[6], line, source))
    found = _ATTRIBUTE.findall(" ".join(fields[8:]))
    attributes = {key: (plain or quoted).strip() for key, plain, quoted in found}
    own_id, parents = attributes.get("ID", ""), attributes.get("Parent", "")
    if not own_id and not parents:  # GTF names the transcript on its own line, and on its parts'
        transcript = attributes.get("transcript_id", "")
        is_part = _PARTS_OF_TRANSCRIPTS.fullmatch(fields[2])
        own_id, parents = ("", transcript) if is_part else (transcript, "")
    name = attributes.get("Name") or own_id or attributes.get("gene_id", "")
    rank = attributes.get("part", "").partition("/")[0]  # as in part=2, or part=2/3
    named_parents = list(filter(None, parents.split(",")))
    return _Feature(
        fields[2],
        part,
        own_id,
        named_parents,
        name,
        line,
        int(rank) if re.fullmatch("[0-9]{1,9}", rank) else 0,
    )


def _gff_regions(rows: Iterator[Row], source: str) -> Iterator[Region]:
    features = []
    rings = set()  # the records that are circular
    for row in rows:
        features.append(_gff_feature(row, source))
        if "Is_circular=true" in row[1][-1]:
            rings.add(features[-1].part.record)
    genes = {each.id for each in features if each.id and each.kind.endswith("gene")}
    lines_with_id = Counter((each.kind, each.id) for each in features)
    groups: defaultdict[tuple[str, str, str | int], list[_Feature]] = defaultdict(list)
    exons_of: defaultdict[str, list[_Feature]] = defaultdict(list)
    for each in features:
        wholes: list[str | int] = [each.line]  # what it is a part of; by default, only of itself
        if each.id and lines_with_id[each.kind, each.id] > 1:
            wholes = [each.id]
        elif each.kind == "CDS" and each.id and not genes.isdisjoint(each.parents):
            pass  # a gene may have several proteins, and the parts of each would share an ID
        elif each.parents and _PARTS_OF_TRANSCRIPTS.fullmatch(each.kind):
            wholes = [*each.parents]
        for whole in wholes:
            groups[each.kind, each.part.record, whole].append(each)
        if each.kind == "exon":
            for parent in each.parents:
                exons_of[parent].append(each)

    for (kind, _, whole), members in groups.items():
        first = members[0]
        if first.id in exons_of and re.search("(?i)rna$|transcript$", kind):
            members = exons_of[first.id]  # a transcript is its exons, where a gene has introns too
        name = whole if isinstance(whole, str) else first.name
        where = f"{source}, line {first.line}"
        for parts in _as_wholes(members):
            yield Region(unquote(name), kind, parts, where, first.part.record in rings)


def _as_wholes(members: list[_Feature]) -> list[list[Part]]:
    """Put the parts of one whole in order. If they turn out to be several wholes, part them."""
    if all(member.rank for member in members):
        return [[member.part for member in sorted(members, key=lambda member: member.rank)]]
    parts = [member.part for member in members]
    if len({part.is_minus for part in parts}) > 1:  # on both strands, the file's order holds
        return [parts]
    # Where a ribosome slips, parts overlap by a base or two. More than that makes them alternatives.
    rising = sorted(parts, key=lambda part: part.start)
    if any(later.start < earlier.stop - 2 for earlier, later in pairwise(rising)):
        return [[part] for part in parts]
    return [_in_reading_order(parts)]
