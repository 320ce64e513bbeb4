"""Records picked by name, and regions cut out with their strand and spliced."""

import pytest
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from hypothesis import given
from hypothesis import strategies as st

from lsys.analysis._read import Choice, File
from lsys.analysis._read import read as read_file
from lsys.errors import InputError, LsysWarning

pytestmark = pytest.mark.usefixtures("quiet")

#        1        10        20
CHROM = "AACCGGTTACGTRNGATTACAGGC"
FASTA = f">gb|AB12.3| a made-up gene\n{CHROM}\n>chr2 the other\nGGGGCC\n>chr2.1\nTT\n"
#: The places 3 to 6 and 15 to 18, read on the minus strand.
SPLICED = "AATCCCGG"


def gff(*rows):
    return "".join("AB12.3\t.\t{}\t{}\t{}\t.\t{}\t.\t{}\n".format(*row) for row in rows)


GFF3 = "##gff-version 3\n" + gff(
    ("gene", 3, 18, "-", "ID=g;Name=my%20gene"),
    ("mRNA", 3, 18, "-", "ID=t;Parent=g"),
    ("exon", 3, 6, "-", "ID=e1;Parent=t"),
    ("exon", 15, 18, "-", "ID=e2;Parent=t"),
    ("CDS", 15, 18, "-", "ID=c;Parent=t"),
    ("CDS", 3, 6, "-", "ID=c;Parent=t"),
)
GTF = gff(
    ("transcript", 3, 18, "-", 'gene_id "g"; transcript_id "t";'),
    ("exon", 3, 6, "-", 'gene_id "g"; transcript_id "t";'),
    ("exon", 15, 18, "-", 'gene_id "g"; transcript_id "t";'),
)
BED12 = "AB12\t2\t18\tt\t0\t-\t2\t18\t0\t2\t4,4,\t0,12,\n"


def annotated(format, location=None):
    record = SeqRecord(Seq(CHROM), "AB12.3", "AB12", annotations={"molecule_type": "DNA"})
    location = location or SimpleLocation(14, 18, -1) + SimpleLocation(2, 6, -1)
    record.features = [SeqFeature(location, "CDS", qualifiers={"gene": ["abc"]})]
    return record.format(format)


@pytest.mark.parametrize("name", ["gb|AB12.3| a made-up gene", "gb|AB12.3|", "AB12.3", "AB12"])
def test_a_record_is_picked_by_any_of_its_names(read, name):
    assert len(read(FASTA, records=name)) == len(CHROM)


def test_an_exact_name_comes_first_and_a_wrong_one_lists_the_right(read, spelled):
    assert spelled(read(FASTA, records=["chr2"])) == ["GGGGCC"]
    assert spelled(read(FASTA, records=["chr2.1", "chr2"])) == ["GGGGCC", "TT"]
    with pytest.raises(InputError, match=r"no record 'chr3'; it has .*'chr2'"):
        read(FASTA, records="chr3")


@pytest.mark.parametrize(
    ("regions", "feature"),
    [
        (BED12, None),
        (f"track name=x\n# a comment\n{BED12}".replace("\t", " ").replace("\n", "\r\n"), None),
        *((GFF3, kind) for kind in ("CDS", "exon", "mRNA", "cds")),
        *((GTF, kind) for kind in ("exon", "transcript")),
        (annotated("genbank"), None),
        (annotated("embl"), "CDS"),
    ],
    ids=lambda value: value if value and len(value) < 12 else "",
)
def test_every_annotation_gives_the_same_spliced_gene(read, saved, spelled, regions, feature):
    path = saved(regions, "regions")
    assert spelled(read(FASTA, regions=path, feature=feature)) == [SPLICED]
    assert spelled(read(FASTA, regions=path, feature=feature, splice=False)) == ["AATC", "CCGG"]


@pytest.mark.parametrize(
    "data", [annotated("genbank"), annotated("embl"), f"{GFF3}##FASTA\n{FASTA}"]
)
def test_a_file_can_give_its_own_features(read, spelled, data):
    sequence = read(data, feature="CDS")
    assert spelled(sequence) == [SPLICED]
    assert sequence.names[0].endswith(" AB12.3:3-18(-)")


def test_a_gene_keeps_its_introns_and_a_masked_base_gets_its_partner(read, saved, spelled):
    gene = read(FASTA, regions=saved(GFF3, "regions"), feature="gene")
    assert spelled(gene) == ["AATC??ACGTAACCGG"]
    assert (gene.names, gene.masked) == (("my gene AB12.3:3-18(-)",), {"N": 1, "Y": 1})


@given(st.lists(st.integers(0, len(CHROM)), min_size=2, max_size=8, unique=True), st.booleans())
def test_any_feature_is_cut_as_biopython_cuts_it(ends, is_minus):
    ends = sorted(ends)
    spans = list(zip(ends[0::2], ends[1::2], strict=False))
    parts = [SimpleLocation(*span, -1 if is_minus else 1) for span in spans]
    location = sum(parts[::-1] if is_minus else parts)
    expected = File([f">x\n{location.extract(Seq(CHROM))}".encode()], "expected")
    rows = gff(*(("exon", a + 1, b, "+-"[is_minus], "Parent=t") for a, b in spans))
    for regions in (rows, annotated("genbank", location)):
        choice = Choice(regions=File([regions.encode()], "regions"))
        found = read_file(File([FASTA.encode()], "file"), choice, False)
        assert (
            found.codes.tolist()
            == read_file(expected, Choice(molecule="dna"), False).codes.tolist()
        )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(1, 9, "ID=a;Parent=g"), (1, 6, "ID=b;Parent=g")], ["AACCGGTTA", "AACCGG"]),
        ([(1, 4, "ID=a;Parent=g"), (7, 8, "ID=b;Parent=g")], ["AACC", "TT"]),
        ([(1, 9, "Parent=t"), (1, 6, "Parent=t")], ["AACCGGTTA", "AACCGG"]),
        ([(1, 4, "ID=a"), (4, 6, "ID=a")], ["AACCCGG"]),
        ([(1, 2, "ID=a;part=2"), (7, 8, "ID=a;part=1")], ["TTAA"]),
        ([(22, 27, "ID=a")], ["GGCAAC"]),
    ],
    ids=["overlapping", "of one gene", "alternatives", "a slip", "numbered", "round the ring"],
)
def test_coding_parts_are_joined_only_as_they_are_read(read, saved, spelled, rows, expected):
    around = [("region", 1, 24, "+", "Is_circular=true"), ("gene", 1, 9, "+", "ID=g")]
    text = gff(*around, *(("CDS", start, end, "+", about) for start, end, about in rows))
    assert spelled(read(FASTA, regions=saved(text, "regions"), feature="CDS")) == expected


def test_regions_in_other_records_are_counted(read, saved, spelled):
    path = saved("chr2\t0\t2\nchrX\t0\t2\n", "regions")
    with pytest.warns(LsysWarning, match="1 region.s. left out.*line 2"):
        assert spelled(read(FASTA, regions=path)) == ["GG"]
    assert "1 region(s) left out" in read(FASTA, regions=path, records="chr2").notes[0]


@pytest.mark.parametrize(
    ("regions", "feature", "message"),
    [
        ("chr2\t0\t7", None, "line 1: it ends at 7, but chr2 has only 6"),
        ("chr2\t5\t2", None, "line 1: 5 to 2 is no stretch"),
        ("chr2\t0\t2\nchr2\tten\t2", None, "line 2: expected a record's name, a start and an end"),
        ("chr2\t0\t2\t-", None, "the strand is the sixth field"),
        ("chr2\t0\t2\tn\t0\tminus", None, "the strand must be"),
        (BED12.replace("0,12", "0,13"), None, "blocks within the region"),
        ("2\t0\t2", None, "the regions lie in '2', but the records"),
        ("chr2\t0\t2", "CDS", "is BED, whose regions have no kinds"),
        ("# nothing", None, "holds no regions"),
        (GFF3, None, r"several kinds of feature; choose the feature from: gene \(1\)"),
        (GFF3, "tRNA", "no feature 'tRNA'"),
        (gff(("gene", 0, 4, "+", ".")), None, "places count up from 1"),
    ],
    ids=lambda value: "",
)
def test_a_faulty_annotation_is_named(read, saved, regions, feature, message):
    with pytest.raises(InputError, match=message):
        read(FASTA, regions=saved(regions, "regions"), feature=feature)


def test_an_option_that_cannot_apply_is_refused(read, saved):
    with pytest.raises(InputError, match="no features of its own"):
        read(FASTA, feature="CDS")
    with pytest.raises(InputError, match="read as text, to which the records cannot apply"):
        read("Some words of prose.", records="a")
    with pytest.raises(InputError, match="a protein has no minus strand"):
        read(">p\nMKVLE", regions=saved("p\t0\t2\t.\t0\t-", "regions"))
