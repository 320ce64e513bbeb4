"""FASTA, and bases with no header at all, a piece of the file at a time.

Biopython parts the titles from the letters. We first mend what people do to such files: a title
above the first header, comments, indented headers, and files joined with no line break between.
"""

import io
import re
from functools import partial

from lsys._core import checks
from lsys.analysis._files.molecules import share_of_bases
from lsys.analysis._files.records import Records
from lsys.analysis._files.source import Text, fault, line_at
from lsys.errors import InputError

_HEADER = re.compile(r"^[ \t]*>", re.MULTILINE)
_COMMENT = re.compile(r"^[ \t]*[;#!].*", re.MULTILINE)
#: A header that does not begin its line. Group 1 is what stands before it.
_LATE_HEADER = re.compile(r"^([^>\n]+)>", re.MULTILINE)
_DIGITS_AMONG_LETTERS = re.compile(r"^[^>\n]*?[A-Za-z][0-9]+[A-Za-z]", re.MULTILINE)


def read_fasta(text: Text, records: Records) -> None:
    """Add the records of a FASTA file, or of the FASTA at the end of a GFF3 file."""
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    is_gff = text.start.startswith("##gff-version")
    lines_before = 0
    has_begun = False
    for piece in text.pieces:
        lines = piece.count("\n")
        if any(mark in piece for mark in ";#!"):
            piece = _COMMENT.sub("", piece)
        if not has_begun:
            header = _HEADER.search(piece)
            above = piece[: header.start()] if header else piece
            if not is_gff:
                _note_title(above, lines_before, records)
            piece = "\n" * above.count("\n") + piece[len(above) :]  # each line keeps its number
            has_begun = header is not None

        # Under a header of our own, the letters that go on from the last piece are a record too.
        tidy = ">\n" + _with_headers_first(piece, lines_before, text.name)
        titles, texts = zip(*SimpleFastaParser(io.StringIO(tidy)), strict=True)
        _add(records, [title.strip() for title in titles[1:]], texts, piece, lines_before)
        lines_before += lines

    if is_gff and not has_begun:
        raise InputError(
            f"{text.name} is GFF with no sequence in it; read the FASTA file that it describes, and "
            "give this one as its regions"
        )
    if not has_begun:
        raise fault(text.name, 1, "a FASTA file must begin with its '>' header")
    if is_gff:
        records.notes.append("the annotation above the first header was not used")


def read_bare(text: Text, records: Records) -> None:
    """Add all the letters of a text as one record, which has no name."""
    names = [""]
    lines_before = 0
    for piece in text.pieces:
        _add(records, names, (piece,), piece, lines_before)
        names = []
        lines_before += piece.count("\n")


def _add(
    records: Records, names: list[str], texts: tuple[str, ...], piece: str, lines_before: int
) -> None:
    """Add what one piece holds. Warn if digits were skipped that cannot be line numbers."""
    digits_before = records.line_number_digits
    records.add(names, texts, partial(_locate, piece, lines_before), numbered=True)
    is_first_with_digits = digits_before == 0 < records.line_number_digits
    if is_first_with_digits and (found := _DIGITS_AMONG_LETTERS.search(piece)):
        checks.warn(
            f"{records.source}, line {lines_before + line_at(piece, found.start())}: the digits "
            "among the letters were skipped; if they are symbols, use the format 'symbols'"
        )


def _locate(piece: str, lines_before: int, character: str) -> str:
    """Name the first line of sequence in a piece that holds a character."""
    found = re.search(f"^[^>\n]*{re.escape(character)}", piece, re.MULTILINE)
    place = found.start() if found else max(0, piece.find(character))
    return f"line {lines_before + line_at(piece, place)}"


def _note_title(above: str, lines_before: int, records: Records) -> None:
    """Pass over the text above the first header, unless it is a sequence that would be lost."""
    lines = [(number, line.strip()) for number, line in enumerate(above.split("\n"), 1)]
    lines = [(number, line) for number, line in lines if line]
    for number, line in lines:
        letters = re.sub(r"[\s0-9]", "", line).encode("ascii", "replace").upper()
        is_bases = len(letters) >= 4 and share_of_bases(letters) >= 0.9
        if is_bases or re.search("[A-Za-z]{20}", line):
            cause = "this sequence has no header; a FASTA file must begin with its '>' header"
            raise fault(records.source, lines_before + number, cause)
    if lines:
        first = checks.shown(lines[0][1])
        records.notes.append(f"{len(lines):,} line(s) above the first header left out: {first}")


def _with_headers_first(piece: str, lines_before: int, name: str) -> str:
    """Put every header at the start of a line."""
    if ">" not in piece or piece.count(">") == piece.count("\n>") + piece.startswith(">"):
        return piece
    joined = (found for found in _LATE_HEADER.finditer(piece) if not found[1].isspace())
    if first := next(joined, None):
        checks.warn(
            f"{name}, line {lines_before + line_at(piece, first.start())}: a '>' follows letters, as "
            "when files are joined without a line break; it was taken to start a new record"
        )
    return _LATE_HEADER.sub(r"\1\n>", piece)
