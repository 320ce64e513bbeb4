"""Each format gives its own letters, and nothing that has a structure passes for prose."""

import bz2
import gzip
import io
import lzma
import struct

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from hypothesis import given
from hypothesis import strategies as st

import lsys
from lsys._core import files
from lsys.analysis._read import Choice, File
from lsys.analysis._read import read as read_file
from lsys.errors import InputError, LimitError, LsysWarning

pytestmark = pytest.mark.usefixtures("quiet")

ONE = "GATTACACCGTA" * 11
TWO = "TTGACCAGTCAA" * 11
PROTEIN = "MKVLEQWFPDHS" * 5


def written(format, letters=(ONE, TWO), kind="DNA"):
    records = [
        SeqRecord(
            Seq(text), f"seq{number}", f"seq{number}", "", annotations={"molecule_type": kind}
        )
        for number, text in enumerate(letters)
    ]
    for record in records:
        record.letter_annotations["phred_quality"] = [31] * len(record)  # 31 is written as @
    stream = io.StringIO()
    SeqIO.write(records, stream, format)
    return stream.getvalue()


@pytest.mark.parametrize(
    "format",
    [
        *("fasta", "genbank", "embl", "fastq", "pir", "clustal", "stockholm", "nexus"),
        *("phylip", "phylip-relaxed", "phylip-sequential"),
    ],
)
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: ("\n" + text.rstrip()).replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: "\n".join(map(str.rstrip, text.split("\n"))).encode(),
        lambda text: bz2.compress(text.encode()),
        lambda text: lzma.compress(text.encode("utf-16")),
    ],
    ids=["plain", "windows", "trimmed", "bzip2", "xz"],
)
def test_each_format_is_told_and_read(read, spelled, format, save):
    sequence = read(save(written(format)))
    assert spelled(sequence) == [ONE, TWO]
    assert [name.split()[0] for name in sequence.names] == ["seq0", "seq1"]
    assert format.startswith(sequence.format)


def two_bit(name, bases, unknown):
    """Write one record, with one run of N, as the format's description lays it out."""
    digits = ["TCAG".index(base) for base in bases]
    packed = bytes(
        64 * a + 16 * b + 4 * c + d for a, b, c, d in zip(*[iter(digits)] * 4, strict=True)
    )
    head = struct.pack("<4I", 0x1A412743, 0, 1, 0) + bytes([len(name)]) + name
    return head + struct.pack("<7I", len(head) + 4, len(bases), 1, *unknown, 0, 0) + packed


SWISS = """ID   TEST_HUMAN              Reviewed;           8 AA.
AC   P00001;
DE   RecName: Full=Made up;
SQ   SEQUENCE   8 AA;  800 MW;  0000000000000000 CRC64;
     GATTACAG
//
"""


@pytest.mark.parametrize(
    ("data", "format", "letters"),
    [
        (two_bit(b"chr1", "GATTACAG", (2, 3)), "twobit", ["GA???CAG"]),
        (SWISS, "swiss", ["GATTACAG"]),
        ("@r 1\nGATT\nACA\n+\n@III\nIII\n@r 2\nCC\n+\nII\n", "fastq", ["GATTACA", "CC"]),
        (
            "ID   X1 standard; DNA; SYN; 4 BP.\nXX\nSQ   Sequence 4 BP;\n     gatc   4\n//",
            "embl",
            ["GATC"],
        ),
        ("2 8\na GATTACAG\nb CCGTACGT", "phylip", ["GATTACAG", "CCGTACGT"]),
        (">P1;x\na title in words\nMKVLE*\n", "pir", ["MKVLE"]),
        (f"From my notes\n>p\n{PROTEIN}", "fasta", [PROTEIN]),
        (">p\n! a remark\nMKVLE", "fasta", ["MKVLE"]),
        (
            "##gff-version 3\nc\t.\tgene\t1\t2\t.\t+\t.\tNote=a>b\n##FASTA\n>c\nGAT",
            "fasta",
            ["GAT"],
        ),
        (">a\nGA–TT", "fasta", ["GA?TT"]),
        ("LOCUS a 9 bp tail 4 bp DNA\nORIGIN\n 1 gatc\n//", "genbank", ["GATC"]),
        ("LOCUS a 4 bp\nORIGIN\n 1 gatc\n" * 2, "genbank", ["GATC", "GATC"]),
        ("A1C10A10A1C10A1C", "symbols", ["A1C10A10A1C10A1C"]),
        (
            "3.1415926535 8979323846\n2643383279 50",
            "symbols",
            ["3.14159265358979323846264338327950"],
        ),
        ("0 1 1 0\n1 0", "symbols", ["011010"]),
    ],
    ids=lambda value: value if isinstance(value, str) and value.islower() else "",
)
def test_files_as_people_have_them(read, spelled, data, format, letters):
    sequence = read(data)
    assert (sequence.format, spelled(sequence)) == (format, letters)


@pytest.mark.parametrize("name", ["fibonacci", "li", "thue-morse", "binary-tree", "fern", "koch"])
def test_a_derived_word_keeps_every_symbol(read, spelled, name):
    word = str(lsys.derive(lsys.catalog.load(name), 4, rng=0))
    assert spelled(read(word + "\n")) == [word]


def test_what_is_left_out_is_noted(read):
    notes = read(f"A title\n>empty\n>a\n1 {ONE}\n133 {TWO}\n>void\n").notes
    assert notes == (
        "1 line(s) above the first header left out: 'A title'",
        "2 empty record(s) left out: 'empty', 'void'",
        "4 digits skipped as line numbers",
    )
    assert "2 digits and 3 other signs" in read("In 44, we left; at last.").notes[0]


@pytest.mark.parametrize(
    ("data", "message", "letters"),
    [
        (">a\nGAT>b\nCC", "line 2: a '>' follows letters", ["GAT", "CC"]),
        (">a\nGA\nT1C0A", "line 3: the digits among the letters", ["GATCA"]),
        (">a\nGAITTACIA", "DNA, with I masked", ["GA?TTAC?A"]),
        (">a\nSKYWAYMD", "protein, since only 12%", ["SKYWAYMD"]),
        ("3\n1\n4\n1\n", "digit by digit", ["3141"]),
        ("AAaAAaaAAAaA", "only 1 kind", ["A" * 12]),
    ],
)
def test_a_guess_is_never_silent(read, spelled, data, message, letters):
    with pytest.warns(LsysWarning, match=message):
        assert spelled(read(data)) == letters


def test_the_file_or_the_user_decides_between_dna_and_protein(read, spelled):
    assert len(read(written("genbank", [ONE], "protein")).alphabet) == 20
    assert len(read(SWISS).alphabet) == 20
    assert len(read(f">a\n{ONE}", molecule="protein").alphabet) == 20
    assert spelled(read(">a\nSKYWAYMD", molecule="dna")) == ["????A???"]
    assert spelled(read("MKVLE QWFPD\nHS", molecule="protein")) == ["MKVLEQWFPDHS"]
    assert len(read(">hidden\n" + "X" * 500 + ONE).alphabet) == 4


@pytest.mark.parametrize("order", [1, -1])
def test_dna_among_proteins_is_named(read, order):
    data = "".join([f">enzyme\n{PROTEIN}\n", f">gene\n{ONE * 50}\n"][::order])
    with pytest.raises(InputError, match="'gene' is DNA, but 'enzyme' is a protein"):
        read(data)
    assert read(data, records="gene").alphabet == tuple("ACGT")
    assert len(read(f">enzyme\n{PROTEIN}\n>linker\n{'GGGA' * 9}").names) == 2


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (f"@HD\tVN:1.6\nr\t0\tc\t1\t9\t4M\t*\t0\t0\t{ONE}\t*", "looks like SAM"),
        ("##fileformat=VCFv4.2\nc\t1\t.\tA\tG", "looks like VCF"),
        (f'<?xml version="1.0"?>\n<seq>{ONE}</seq>', "looks like XML"),
        ('{"name": "one", "letters": "GATTACA"}', "looks like JSON"),
        ("##gff-version 3\nc\t.\tgene\t1\t2\t.\t+\t.\tID=g", "GFF with no sequence"),
        (written("tab"), "long runs of letters"),
        (f"name: one\nsequence: {PROTEIN}\n", "long runs of letters"),
        ("ann,red,cat\nbob,green,dog\neve,blue,newt\n", "rows of a table"),
        ("KEY    value\nOTHER    more\nLAST    end", "set in columns"),
        ("probe\tGATTACA", "set in columns"),
        ("1.5\n2.5\n-3\n", "table of numbers"),
        ("t,x\n0,1\n1,5\n2,3\n", "table of numbers"),
        (">read\n30 31 29 30\n", "only digits"),
        (written("fastq")[:-20], "cannot be read as FASTQ"),
        (written("embl").replace("gattacaccg ", "", 1), "cannot be read as EMBL"),
        ("2 9\na GATTACAG\nb CCGTACGT", "the 9 letters that its first line states"),
        (written("clustal", ["GA1T", "GATT"]), "record 'seq0': '1' is not a"),
        (bz2.compress(ONE.encode())[:-5], "damaged bzip2"),
        (lzma.compress(ONE.encode())[:-5], "damaged xz"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "file",
)
def test_what_is_not_read_is_refused_by_name(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize(
    "text",
    [
        "The kettle sang,\n  the cat did not;\nand so the day,\n  went on, and on.",
        "1 First the seed was sown\n2 then rain fell on it\n3 and soon it came up\n4 all over the field",
        "ant\nbee\ncricket\ndamselfly\n",
        "春天来了，花开了。\n我们去看花。\n好。",
        "नमस्ते दुनिया, यह एक छोटा वाक्य है। " * 9,
    ],
)
def test_prose_is_still_prose(read, text):
    assert read(text).format == "text"


def test_sentences_in_columns_are_prose_with_a_warning(read):
    play = "ANN\tShall we go out today?\nBOB\tIt is far too wet.\nANN\tThen we stay at home."
    with pytest.warns(LsysWarning, match="read as prose, though its lines are set in columns"):
        assert read(play).format == "text"
    assert read(play, "text").format == "text"


@given(
    st.sampled_from(
        [
            f"Title\n>a é\n{ONE}\n; no\nnn{TWO}\n>empty\n  >b\n1 {TWO}\n".replace("\n", ending)
            for ending in ("\n", "\r\n", "\r")
        ]
        + [f">long\n{ONE * 9}", "Un été très chaud, à l'aube; e\u0301h oui!  " * 9, "F+é-F[X]" * 40]
    ),
    st.integers(20, 90),
    st.booleans(),
)
def test_a_file_reads_the_same_in_pieces_of_any_size(text, size, is_packed):
    data = gzip.compress(text.encode()) if is_packed else text.encode()
    whole = read_file(File([data], "file"), Choice(), numbers_too=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "_PIECE", size)
        patch.setattr(lsys.analysis._files.source, "SAMPLE", 5)
        pieces = files.stream_pieces(io.BytesIO(data), "file", "sequence_bytes")
        cut = read_file(File(pieces, "file"), Choice(whole.format), numbers_too=False)
    assert cut.codes.tolist() == whole.codes.tolist()
    for name in ("alphabet", "bounds", "names", "masked", "notes"):
        assert getattr(cut, name) == getattr(whole, name)


def test_a_fault_far_into_a_file_has_its_line(read):
    with pytest.raises(InputError, match="line 20002: '%' is not a base"):
        read(">a\n" + f"{ONE}\n" * 20_000 + "GA%T\n")


def test_packed_bases_and_records_are_held_to_the_limits(read):
    with lsys.limits.override(sequence_bytes=500), pytest.raises(LimitError, match="1,320"):
        read(two_bit(b"chr1", ONE * 10, (0, 1)))
    with lsys.limits.override(cells=1000), pytest.raises(LimitError, match="list of records"):
        read(">a\nGAT\n" * 6)
