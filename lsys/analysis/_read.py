"""Sequences and series from files. The steps are in the package `_files`."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core import checks, files
from lsys.analysis._files import biopython, fasta, formats, genbank, molecules, prose, source
from lsys.analysis._files.annotation import read_annotation
from lsys.analysis._files.numbers import Column, read_column
from lsys.analysis._files.records import Molecule, Records
from lsys.analysis._files.regions import Region, cut_out, of_kind
from lsys.analysis._files.source import Text
from lsys.analysis._sequence import Sequence
from lsys.errors import InputError

FORMATS = ("fasta", "genbank", "dna", "text", "symbols", *biopython.FORMATS)


class File(NamedTuple):
    """The bytes of a file, yet to be read, and its name for messages."""

    pieces: Iterable[bytes]
    name: str

    @classmethod
    def at(cls, path: files.PathLike) -> "File":
        return cls(files.file_pieces(path, "sequence_bytes"), str(path))

    def text(self, encoding: str | None = None) -> Text:
        return source.as_text(*source.unpacked(self.pieces, self.name), self.name, encoding)


class Choice(NamedTuple):
    """How to read a file, and what to take from it. See `read_sequence` and `read_series`."""

    format: str | None = None
    encoding: str | None = None
    molecule: Molecule | None = None
    records: Iterable[str] | None = None
    regions: File | None = None
    feature: str | None = None
    splice: bool = True
    column: str | int | None = None
    decimal: str | None = None


def read_sequence(
    path: files.PathLike,
    format: str | None = None,
    *,
    encoding: str | None = None,
    molecule: Molecule | None = None,
    records: str | Iterable[str] | None = None,
    regions: files.PathLike | None = None,
    feature: str | None = None,
    splice: bool = True,
) -> Sequence:
    """Read DNA, a protein, prose or plain symbols from a file, which may be packed.

    Bases are read in either case, and U as T. Ambiguity codes such as N, and gaps, are masked: they
    hold no symbol, but keep their place. Proteins keep their 20 letters. Prose is folded to lower
    case, and each run of characters other than letters becomes one space. As ``"symbols"``, every
    character but white space is kept. The book's page "Sequence files" has the details.

    Parameters
    ----------
    path
        The file. It may be packed with gzip, bzip2 or xz.
    format
        ``"fasta"``, ``"genbank"``, ``"embl"``, ``"fastq"``, ``"twobit"``, an alignment such as
        ``"clustal"``, ``"dna"`` (bases with no header), ``"text"``, ``"symbols"``, and some more.
        By default it is told from the content, and the result says which was taken.
    encoding
        Needed only for text that is not in UTF-8, UTF-16 or a Western Windows encoding.
    molecule
        ``"dna"`` or ``"protein"``. By default the file says, or else its letters do; where they
        leave a doubt, there is a warning.
    records
        The name of a record, or of several, to keep. A name is the first word of a title, the whole
        title, or an accession with or without its version. They stay in the order of the file.
    regions
        A BED, GFF3, GTF, GenBank or EMBL file. Each region in it becomes a record of the result.
        One on the minus strand is reversed and complemented.
    feature
        The kind of region to take, such as ``"CDS"`` or ``"mRNA"``. Without `regions`, they come from
        the sequence's own GenBank, EMBL or GFF3 file.
    splice
        Whether to join the parts of a region, such as the exons of a gene, into one record. If not,
        each part is a record.

    Returns
    -------
    Sequence
        A record for each in the file that is not empty, or for each region. Prose and symbols give
        one. Its ``notes`` say what was left out.

    Raises
    ------
    InputError
        If the file cannot be read, is empty, breaks the rules of its format, or is in no format
        that is known. A plain FASTA file that was cut off breaks none, and is read as a shorter
        one. For a table of numbers, use `read_series`.
    LimitError
        If the file, unpacked, has more than ``lsys.limits.sequence_bytes`` bytes.

    Examples
    --------
    >>> import lsys
    >>> dna = lsys.analysis.read_sequence(lsys.data.path("AF129756.fasta"))
    >>> dna
    <Sequence of 184,666 places, 4 symbols; masked: none>
    >>> dna.format, dna.alphabet
    ('fasta', ('A', 'C', 'G', 'T'))
    """
    annotation = None if regions is None else File.at(regions)
    names = [records] if isinstance(records, str) else records
    choice = Choice(format, encoding, molecule, names, annotation, feature, splice)
    checks.choice("format", format, (*FORMATS, None))
    found = read(File.at(path), choice, numbers_too=False)
    assert isinstance(found, Sequence)
    return found


def read_series(
    path: files.PathLike,
    column: str | int | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> NDArray[np.float64]:
    """Read a series of measurements from a column of a table, such as a CSV file.

    Fields may be parted by commas, semicolons, tabs or spaces. A title, a header, a row of units
    and comments are all recognised, and so are decimal commas. The rows are taken as equally spaced
    in time; if a first column of times says otherwise, there is a warning.

    Parameters
    ----------
    path
        The file. It may be packed with gzip, bzip2 or xz.
    column
        The name of a column, or its number, **counted from 1** as on the command line. It is needed
        only if several could be meant. One that rises in equal steps, such as a time, could not.
    decimal
        ``"."`` or ``","``. It is needed only where the file leaves a doubt, as with ``1,234``.
    encoding
        Needed only for text that is not in UTF-8, UTF-16 or a Western Windows encoding.

    Returns
    -------
    numpy.ndarray
        The numbers, as floats, which `spectrum`, `correlation`, `fluctuation` and `analyze` take.
        If some are missing, it is a masked array, and there is a warning.

    Raises
    ------
    InputError
        If the column is in doubt, or a line has something else where a number belongs.
    LimitError
        If the file, unpacked, has more than ``lsys.limits.sequence_bytes`` bytes.

    Examples
    --------
    >>> import lsys, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "run.csv")
    ...     size = path.write_text("time;volts;amps\\n0;1,5;7\\n1;1,25;4\\n2;2,5;9\\n")
    ...     print(lsys.analysis.read_series(path, "volts"))
    [1.5  1.25 2.5 ]
    """
    return read_column(File.at(path).text(encoding), column, decimal).numbers


def read(file: File, choice: Choice, numbers_too: bool) -> Sequence | Column:
    """Read a sequence; or with `numbers_too`, a series, if that is what the file holds."""
    checks.choice("format", choice.format, (*FORMATS, *["numbers"] * numbers_too, None))
    checks.choice("molecule", choice.molecule, ("dna", "protein", None))
    first, pieces = source.unpacked(file.pieces, file.name)
    format = choice.format or formats.binary_format(first)
    if format in formats.BINARY:
        _refuse_needless(choice, file.name, format)
        return _read_molecules(b"".join(pieces), file.name, format, choice)

    text = source.as_text(first, pieces, file.name, choice.encoding)
    if format is None:
        wants_numbers = choice.column is not None or choice.decimal is not None
        format = "numbers" if wants_numbers else formats.tell_format(text, choice.molecule)
    _refuse_needless(choice, file.name, format)
    if format == "numbers" and not numbers_too:
        raise InputError(
            f"{file.name} is a table of numbers, and not a sequence of letters; read_series and "
            "lsys analyze read it. To take its digits as letters, use the format 'symbols'"
        )
    if format == "numbers":
        return read_column(text, choice.column, choice.decimal)
    if format == "text":
        return prose.read_prose(text)
    if format == "symbols":
        return prose.read_symbols(text)
    return _read_molecules(text, file.name, format, choice)


def _refuse_needless(choice: Choice, name: str, format: str) -> None:
    """Refuse an option that means nothing for this format, and so would be ignored."""
    of_tables = ["column", "decimal"]
    of_molecules = ["molecule", "records", "regions", "feature"]
    if format == "numbers":
        needless = of_molecules
    else:
        needless = of_tables + (of_molecules if format in ("text", "symbols") else [])
    for option in needless:
        if getattr(choice, option) is not None:
            raise InputError(f"{name} is read as {format}, to which the {option} cannot apply")


def _read_molecules(content: Text | bytes, name: str, format: str, choice: Choice) -> Sequence:
    """Gather the records, decide what they are, cut out any regions, and make the codes."""
    regions = None
    if choice.regions is not None:
        regions = _regions_in(choice.regions.text(), choice.feature)
    elif choice.feature is not None:
        if not isinstance(content, Text) or not _annotation_format(content):
            raise InputError(f"{name} has no features of its own; give a file of regions too")
        whole = content.whole()
        regions = _regions_in(content._replace(pieces=iter([whole])), choice.feature)
        content = content._replace(pieces=iter([whole]))

    records = Records(name, _wanted(choice.records))
    if isinstance(content, bytes):
        biopython.read(content, format, records)
    elif format in biopython.FORMATS:
        biopython.read(content.whole(), format, records)
    else:
        readers = {"fasta": fasta.read_fasta, "dna": fasta.read_bare, "genbank": genbank.read}
        readers[format](content, records)
    records.finish()

    is_said_to_be_dna = format == "dna" and choice.format is not None
    molecule = molecules.decide(records, choice.molecule or ("dna" if is_said_to_be_dna else None))
    if format == "dna" and choice.format is None and choice.molecule is None:
        molecules.warn_if_hardly_dna(records)
    if regions is not None:
        records = cut_out(records, regions, molecule, choice.splice)
    return molecules.as_codes(records, molecule, format)


def _wanted(names: Iterable[str] | None) -> list[str] | None:
    if names is None:
        return None
    wanted = list(names) if isinstance(names, Iterable) else []
    if not wanted or not all(isinstance(name, str) for name in wanted):
        raise InputError(f"records must be one or more names, not {checks.shown(names)}")
    return list(dict.fromkeys(name.strip().removeprefix(">") for name in wanted))


def _annotation_format(text: Text) -> str | None:
    """Tell which of the formats a text is in that can have both sequences and features."""
    if text.start.startswith("##gff-version"):
        return "gff"
    if text.start.startswith("ID   "):
        return "embl"
    return "genbank" if genbank.looks_like_genbank(text.start) else None


def _regions_in(text: Text, feature: str | None) -> list[Region]:
    if feature is not None and not isinstance(feature, str):
        raise InputError(f"feature must be a name such as 'CDS', not {checks.shown(feature)}")
    format = _annotation_format(text)
    if format in ("genbank", "embl"):
        return of_kind(biopython.features(text.whole(), format, text.name), feature, text.name)
    return of_kind(read_annotation(text), feature, text.name)
