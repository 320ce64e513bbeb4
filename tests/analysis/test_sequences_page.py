"""What the manual's page on sequence files says of damage, and of guessing, is so."""

import doctest
import gzip
from pathlib import Path

import pytest

from lsys.analysis._read import Choice, File
from lsys.analysis._read import read as read_file
from lsys.errors import InputError, LsysWarning

PAGE = Path(__file__).parents[2] / "book" / "reference" / "sequences.md"
BASES = "ACGTTGCAAC" * 10
FASTA = f">one\n{BASES}\n"
GENBANK = f"LOCUS ONE 100 bp\nORIGIN\n 1 {BASES}\n//\n"


def read(data):
    file = File([data.encode() if isinstance(data, str) else data], "file")
    return read_file(file, Choice(), numbers_too=False)


def test_the_examples_give_what_they_show():
    text = PAGE.read_text("utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, PAGE.name, str(PAGE), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0
    assert failed == 0


def test_a_cut_shows_only_where_the_format_marks_its_end():
    assert len(read(FASTA[:-41])) == 60
    assert len(read((GENBANK * 2)[: len(GENBANK)])) == 100
    with pytest.raises(InputError, match="cut short"):
        read(GENBANK[:-41])
    with pytest.raises(InputError, match="damaged gzip"):
        read(gzip.compress(FASTA.encode())[:-1])


def test_bare_dna_is_95_percent_bases():
    assert read(BASES[:95] + "R" * 5 + "-" * 50).format == "dna"
    assert read(BASES[:94] + "R" * 6).format == "symbols"


def test_a_protein_has_a_letter_of_its_own_and_under_90_percent_bases():
    assert len(read(f">p\n{BASES[:89]}{'E' * 11}").alphabet) == 20
    with pytest.raises(InputError, match="'E' is not a base"):
        read(f">p\n{BASES[:90]}{'E' * 10}")


def test_without_such_a_letter_dna_is_60_percent_bases():
    assert len(read(f">p\n{BASES[:60]}{'K' * 40}").alphabet) == 4
    with pytest.warns(LsysWarning, match="read as protein"):
        assert len(read(f">p\n{BASES[:59]}{'K' * 41}").alphabet) == 20


def test_what_is_masked():
    assert set(read(FASTA + "NRYSWKMBDHVX-.*?").masked) == set("NRYSWKMBDHVX-.*?")
    assert set(read(">p\nMKLEBJOUXZ-").masked) == set("BJOUXZ-")
