import bz2
import gzip
import lzma
import re

import pytest
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

import lsys
from lsys.analysis import pair_counts
from lsys.errors import InputError, LimitError

BASES = "ACGTTGCANNACGTACGTTTGACCAGTRACGTACGGT" * 2
FASTA = f">one a record\n{BASES[:60]}\n{BASES[60:]}\n"
GENBANK = f"""LOCUS       ONE                       74 bp    DNA     linear   PRI 01-JAN-2000
DEFINITION  A record.
ACCESSION   ONE
FEATURES             Location/Qualifiers
     source          1..74
ORIGIN
        1 {" ".join(BASES[i : i + 10] for i in range(0, 60, 10)).lower()}
       61 {BASES[60:70].lower()} {BASES[70:].lower()}
//
"""


@pytest.mark.parametrize(
    "data",
    [
        FASTA,
        FASTA.lower(),
        FASTA.rstrip(),
        FASTA.replace("\n", "\r\n"),
        FASTA.replace("\n", "\r"),
        "\n\n" + FASTA.replace("\n", " \n\n"),
        "A title\n" + FASTA,
        bz2.compress(FASTA.encode()),
        lzma.compress(FASTA.encode()),
        GENBANK.replace("//", ""),
        "; an old comment\n " + FASTA,
        FASTA.replace("T", "U"),
        FASTA.encode("utf-8-sig"),
        FASTA.encode("utf-16"),
        FASTA.replace("a record", "Zoë").encode("latin-1"),
        gzip.compress(FASTA.encode(), mtime=0),
        gzip.compress(FASTA[:30].encode(), mtime=0) + gzip.compress(FASTA[30:].encode(), mtime=0),
        BASES,
        GENBANK[GENBANK.index("ORIGIN") + 7 : -3],
        GENBANK,
        GENBANK.replace("\n", "\r\n\r\n"),
        gzip.compress(GENBANK.encode("utf-8-sig"), mtime=0),
        gzip.compress(gzip.compress(GENBANK.encode("utf-16"), mtime=0), mtime=0),
        FASTA + "\x1a\r\n",
        FASTA.replace("\n", "\u2028"),
        GENBANK.replace(" ", "\u00a0"),
        GENBANK.replace(" " * 8, "\t"),
        GENBANK.replace("\n", "\n    "),
        re.sub(" +", " ", GENBANK),
        re.sub("(?m)^ *[0-9]* ?", "", GENBANK),
        f"Nucleotide\n\n{GENBANK}\nHelp | Contact\n",
        GENBANK.replace("ONE    ", "Exported File", 1),
        GENBANK.replace("A record.", "The\n            ORIGIN of a\n            LOCUS we know."),
    ],
    ids=lambda data: type(data).__name__,
)
def test_the_same_bases_however_they_were_saved(read, spelled, data):
    sequence = read(data)
    assert spelled(sequence) == [BASES.replace("N", "?").replace("R", "?")]
    assert sequence.masked == {"N": 4, "R": 2}


def test_no_pair_spans_two_records_and_masks_keep_their_place(read, spelled):
    sequence = read(">a\nANC\n>empty\n>b\nGT\n")
    assert (sequence.names, spelled(sequence)) == (("a", "b"), ["A?C", "GT"])
    counts = pair_counts(sequence, 2)
    assert (counts[1].sum(), counts[1, 2, 3], counts[2].sum(), counts[2, 0, 1]) == (1, 1, 1, 1)
    assert len(read(GENBANK * 3).names) == 3


def test_proteins_text_and_symbols(read, spelled):
    assert spelled(read(">p\nMKVLEQX*\n")) == ["MKVLEQ??"]
    for encoding in ("utf-8", "utf-16", "cp1252"):
        assert spelled(read("Ça va,\r\n  très “bien” – 12!".encode(encoding))) == [
            "ça va très bien"
        ]
    assert spelled(read("Мир и труд".encode("koi8-r"), encoding="koi8-r")) == ["мир и труд"]
    assert spelled(read("a cat at a gate")) == ["a cat at a gate"]
    assert spelled(read("0110\n1001\n01\n")) == ["0110100101"]
    assert spelled(read("F+f F", "symbols")) == ["F+fF"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        (">only a header\n", "holds no sequence"),
        (">a!\nACGT\nAC!GT\n", "line 3: '!' is not a base"),
        (BASES + "\n" + FASTA, "must begin with its '>' header"),
        (GENBANK[:-20], "cut short"),
        (GENBANK.replace(" 74 bp", " 99 bp"), "lost or gained"),
        (gzip.compress(FASTA.encode(), mtime=0)[:-12], "damaged gzip"),
        (b"\x89PNG\r\n\0\0\0", "not a text file"),
        ("\n\n>a\nAC!GT\n", "line 4: '!'"),
        (GENBANK[:-8] + "\n" + GENBANK, "line 1: this record is cut short"),
        (GENBANK[:90] + "\n" + GENBANK, "line 1: this record is cut short"),
        (GENBANK + GENBANK.replace("LOCUS", "LOKUS"), "line 15: .* no record with a LOCUS"),
        (GENBANK + FASTA, "line 10: .* no record with a LOCUS"),
        (GENBANK + GENBANK.replace(" 1 a", " 1 é"), "line 16: 'é' is not"),
        (GENBANK + GENBANK.replace(" 1 a", " 1 o"), "line 16: 'O' is not a base"),
        (GENBANK.split("ORIGIN")[0] + "CONTIG join(A:1..74)\n//", "ONE has no bases"),
        (GENBANK.split("ORIGIN")[0] + "ORIGIN\n//", "ONE has no bases"),
        ("{\\rtf1\\ansi\n" + FASTA + "}", "rich text"),
        ("<pre>&gt;one\nACGT</pre>", "HTML"),
        ("%PDF-1.4\nsome words", "a PDF document"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "file",
)
def test_a_bad_file_is_named(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_the_unpacked_size_is_limited(read):
    with lsys.limits.override(sequence_bytes=10**6), pytest.raises(LimitError, match="unpacked"):
        read(gzip.compress(b"A" * 10**7))


@pytest.mark.parametrize("text", [FASTA, GENBANK], ids=["fasta", "genbank"])
def test_joined_files_keep_every_record(read, text):
    assert len(read(text.encode("utf-8-sig") * 3)) == 3 * len(BASES)
    assert len(read(GENBANK.rstrip() * 2)) == 2 * len(BASES)


@pytest.mark.parametrize(("kind", "letters"), [("DNA", "GATTACA" * 30), ("protein", "MKVLEQ" * 30)])
def test_genbank_as_biopython_writes_it(read, spelled, kind, letters):
    record = SeqRecord(Seq(letters), "AB12.3", "NAME", annotations={"molecule_type": kind})
    record.features = [SeqFeature(SimpleLocation(0, 9), "CDS", qualifiers={"note": ["a // b"]})]
    sequence = read(record.format("genbank"))
    assert (sequence.names, spelled(sequence)) == (("AB12.3",), [letters])


def test_prose_is_not_taken_for_genbank_or_a_file_name(read, spelled, tmp_path, monkeypatch):
    assert read("A term:\nLOCUS of control is\nused in psychology").format == "text"
    monkeypatch.chdir(tmp_path)
    assert spelled(read("./file")) == ["./file"]


def test_one_stray_byte_does_not_garble_utf_8(read, spelled):
    assert spelled(read("très très é".encode()[:-1]))[0].startswith("très très")
    assert spelled(read("Zoë ".encode("latin-1") + "très tôt".encode())) == ["zoë très tôt"]
