"""The formats that Biopython reads for us, and the features of GenBank and EMBL records."""

import contextlib
import io
import itertools
import re
import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

from lsys.analysis._files.records import Records, first_word
from lsys.analysis._files.regions import Part, Region
from lsys.errors import InputError, LsysError

#: The formats, by Biopython's names for them, and by their own.
FORMATS = {
    "embl": "EMBL",
    "imgt": "IMGT",
    "fastq": "FASTQ",
    "swiss": "Swiss-Prot",
    "pir": "PIR",
    "clustal": "Clustal",
    "stockholm": "Stockholm",
    "nexus": "NEXUS",
    "msf": "MSF",
    "phylip": "PHYLIP",
    "phylip-relaxed": "PHYLIP with long names",
    "phylip-sequential": "sequential PHYLIP",
    "twobit": "2bit",
    "abi": "ABI",
    "snapgene": "SnapGene",
}
#: The warnings by which Biopython says that letters are missing. Its others are about annotation.
_LOST_LETTERS = "Expected sequence length|Premature end of file"
#: Clustal's line of marks under each block. Biopython fails on one whose last spaces were trimmed.
_CONSENSUS = re.compile(r"^[ \t][ \t*:.]*$", re.MULTILINE)
#: Records are handed on so many at a time.
_AT_A_TIME = 1000


def read(content: str | bytes, format: str, records: Records) -> None:
    """Add the records of a whole file."""
    with _errors_named(records.source, FORMATS[format]):
        found = _names_and_letters(content, format, records)
        while some := list(itertools.islice(found, _AT_A_TIME)):
            names, texts = zip(*some, strict=True)
            records.add(names, texts, partial(_locate, some))


def _locate(some: list[tuple[str, str]], character: str) -> str:
    name = next((name for name, letters in some if character in letters), some[0][0])
    return f"record {first_word(name)!r}"


@contextlib.contextmanager
def _errors_named(source: str, format: str) -> Iterator[None]:
    """Turn whatever Biopython raises over a damaged file into our error, and hush its warnings."""
    from Bio import BiopythonWarning

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BiopythonWarning)
        warnings.filterwarnings("error", _LOST_LETTERS, BiopythonWarning)
        try:
            yield
        except (LsysError, MemoryError):
            raise
        except Exception as error:  # its parsers raise almost any class
            cause = " ".join(str(error).split())[:200] or "it is damaged, or cut short"
            raise InputError(
                f"{source} cannot be read as {format}: {cause}; if it is in another format, say which"
            ) from None


def _opened(content: str) -> io.TextIOBase:
    """Make a text a file again. As UTF-8, it takes a quarter of what `io.StringIO` would."""
    return io.TextIOWrapper(io.BytesIO(content.strip().encode() + b"\n"), encoding="utf-8")


def _names_and_letters(
    content: str | bytes, format: str, records: Records
) -> Iterator[tuple[str, str]]:
    from Bio import SeqIO
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    if isinstance(content, bytes):
        # The reader of 2bit takes only a true file.
        with tempfile.TemporaryFile() if format == "twobit" else io.BytesIO() as file:
            file.write(content)
            file.seek(0)
            yield from _of_records(SeqIO.parse(file, format), records)
    elif format == "fastq":  # this does not decode the qualities, which would take most of the time
        for title, letters, _ in FastqGeneralIterator(_opened(content)):
            yield title, letters
    elif format == "phylip":
        yield from _phylip(content, records.source)
    else:
        if format == "clustal":
            content = _CONSENSUS.sub("", content)
        yield from _of_records(SeqIO.parse(_opened(content), format), records)


def _of_records(parsed: Iterator[Any], records: Records) -> Iterator[tuple[str, str]]:
    """Yield the name and the letters of each of Biopython's records."""
    kinds = set()
    for record in parsed:
        if not record.seq.defined:
            raise InputError(
                f"{records.source}: the record {record.id} has no bases; download it in full"
            )
        if not records.may_want(record.id):  # a 2bit record is unpacked only when it is asked for
            yield record.id, ""
            continue
        records.refuse_too_much(len(record.seq), 1)
        kinds.add(str(record.annotations.get("molecule_type")).lower())
        yield record.id, str(record.seq)
    if kinds == {"protein"}:
        records.stated = "protein"


def _phylip(content: str, source: str) -> list[tuple[str, str]]:
    """Try the three dialects of PHYLIP, which no file names. The first line says what must come out."""
    from Bio import AlignIO

    length = int(content.split(maxsplit=2)[1])
    readings: dict[tuple[str, ...], list[tuple[str, str]]] = {}
    for dialect in ("phylip", "phylip-relaxed", "phylip-sequential"):
        with contextlib.suppress(ValueError, IndexError):
            alignments = list(AlignIO.parse(_opened(content), dialect))
            if alignments[0].get_alignment_length() == length:
                rows = [(row.id, str(row.seq)) for each in alignments for row in each]
                readings.setdefault(tuple(letters for _, letters in rows), rows)
    # In a wrong dialect, part of a name can land among the letters.
    clean = {key: rows for key, rows in readings.items() if not re.search("[0-9_]", "".join(key))}
    readings = clean or readings
    if not readings:
        raise ValueError(f"its rows do not have the {length:,} letters that its first line states")
    if len(readings) > 1:
        raise InputError(
            f"{source} can be read as PHYLIP in more than one way; choose the format "
            "'phylip-relaxed' or 'phylip-sequential', or save it as FASTA"
        )
    return next(iter(readings.values()))


def features(content: str, format: str, source: str) -> Iterator[Region]:
    """Yield the features of a GenBank or EMBL file."""
    from Bio import SeqIO

    with _errors_named(source, "a table of features"):
        parsed = list(SeqIO.parse(_opened(content), format))
    for record in parsed:
        for feature in record.features:
            label = _label(feature)
            where = f"{source}, {feature.type} {label}".rstrip()
            parts = [] if feature.location is None else feature.location.parts
            # A part may lie in another record, which `Part.record` then names.
            spans = [
                Part(part.ref or record.id, int(part.start), int(part.end), part.strand == -1)
                for part in parts
                if isinstance(part.start, int) and isinstance(part.end, int)
            ]
            yield Region(label, feature.type, spans if len(spans) == len(parts) else [], where)


def _label(feature: Any) -> str:
    """Return the name that a feature gives itself, if any."""
    keys = ("gene", "locus_tag", "protein_id", "label", "product")
    return next((feature.qualifiers[key][0] for key in keys if key in feature.qualifiers), "")
