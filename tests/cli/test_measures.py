import hashlib
import os
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import lsys


def test_exponent_gives_numbers_formulas_and_a_figure(shell):
    result, _ = shell.json("exponent", "li", "--let", "p=0.2", "-o", "a.svg")
    assert (result["alpha"], result["regime"]) == (pytest.approx(0.14488, abs=1e-5), "long-range")
    assert Path("a.svg").stat().st_size > 1000
    assert "2/9" in shell("exponent", "li", "--symbolic")
    assert shell.json("exponent", "thue-morse")[0]["c"] is None
    assert "without context" in shell.fails("exponent", "hogeweg")


def test_analyze_reports_what_it_masked_and_keeps_a_name_as_text(shell):
    Path("a $x_$ & b.fa").write_text(">a\n" + "ACGTTGCAAN" * 5 + "ACGGT" * 40)
    result, provenance = shell.json(
        "analyze", "a $x_$ & b.fa", "--values", "AG=1,CT=-1", "-o", "a.svg"
    )
    assert (result["masked"], result["length"], provenance["read_as"]) == ({"N": 5}, 250, "fasta")
    sequence = lsys.analysis.read_sequence("a $x_$ & b.fa")
    assert (
        result["mutual_information"]["bits"]
        == lsys.analysis.mutual_information(sequence, 20).bits.tolist()
    )
    assert result["long_range"]["alpha"] is None
    assert "masked:      5 N" in shell("analyze", "a $x_$ & b.fa")
    assert "no number for 'C'" in shell.fails("analyze", "a $x_$ & b.fa", "--values", "A=1")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems forbid such names")
@pytest.mark.parametrize(
    ("name", "title"),
    [
        (b"Zo\xeb.fa", "Zoë.fa"),
        (b"a\x01\x1b\nb.fa", "a\ufffd\ufffd\ufffdb.fa"),
        (b"a\x81\xef\xbf\xbf.fa", "a\ufffd\ufffd.fa"),
    ],
    ids=["Latin-1", "controls", "no characters"],
)
def test_any_name_of_a_file_gives_a_well_formed_figure(shell, name, title):
    file = os.fsdecode(name)
    Path(file).write_text(">a\n" + "ACGGT" * 9)
    assert shell.json("analyze", file, "-o", "a.svg")[1]["file"] == file
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")
    assert title in Path("a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("values", "message"),
    [("AG=1,CA=2", "a letter twice"), ("A=x", "takes numbers"), ("A", "NAME=VALUE")],
)
def test_faulty_values_are_named(shell, values, message):
    assert message in shell.fails("analyze", "-", "--values", values, stdin="ACGGT" * 9)


def test_the_space_of_a_text_can_be_given_a_value(shell):
    result, _ = shell.json("analyze", "-", "--values", "ab=1, =0", stdin="ab a bb " * 9)
    assert result["values"] == {"a": 1, "b": 1, " ": 0}


def test_a_derived_word_can_be_piped_in(shell):
    word = shell("derive", "li", "-n", 18, "--seed", 1)
    assert "power law" in shell("analyze", "-", stdin=word)


def test_analyze_takes_a_column_of_numbers(shell):
    volts = np.random.default_rng(0).normal(size=9000).round(3)
    rows = (f"{t};{v};{t % 7}".replace(".", ",") for t, v in enumerate(volts))
    Path("run.csv").write_text("\n".join(["time;volts;day", *rows]))
    assert "2 (volts), 3 (day)" in shell.fails("analyze", "run.csv")
    result, provenance = shell.json("analyze", "run.csv", "--column", "volts", "-o", "a.svg")
    assert result["fluctuation"]["rms"] == lsys.analysis.fluctuation(volts).rms.tolist()
    assert (result["long_range"]["verdict"], result["mutual_information"]) == ("flat", None)
    assert (provenance["column"], provenance["read_as"]) == ("2 (volts)", "numbers")
    assert shell("analyze", "run.csv", "--column", 2).startswith("column:      2 (volts)\n")
    assert "table of numbers" in shell.fails("fit", "li", "run.csv", "--free", "p")


def test_analyze_picks_records_and_regions_and_follows_windows(shell):
    Path("a.fa").write_text(">one\n" + "ACGGT" * 40 + "\n>two\n" + "AACT" * 30 + "\n>none\n")
    Path("a.bed").write_text("two\t0\t80\tgene\t0\t-\n")
    assert "1 empty record(s) left out" in shell("analyze", "a.fa")
    assert shell.json("analyze", "a.fa", "--record", "two")[0]["length"] == 120
    result, provenance = shell.json("analyze", "a.fa", "--regions", "a.bed")
    assert result["counts"] == {"A": 20, "C": 0, "G": 20, "T": 40}
    for noted, name in ((provenance, "a.fa"), (provenance["regions"], "a.bed")):
        assert noted["sha256"] == hashlib.sha256(Path(name).read_bytes()).hexdigest()
    assert "it is the input" in shell.fails(
        "analyze", "a.fa", "--regions", linked("a.bed"), "-o", "b.svg"
    )

    windows = shell.json("analyze", "a.fa", "--window", 100, "-o", "a.svg")[0]["windows"]
    assert (windows["record"], windows["stop"]) == (
        ["one", "one", "two", "two"],
        [100, 200, 100, 120],
    )
    assert (windows["shares"]["G"], windows["alpha"]) == ([0.4, 0.4, 0, 0], [None] * 4)
    assert "in windows of 100" in Path("a.svg").read_text()
    assert shell("analyze", "a.fa", "--window", 100).splitlines()[-1].startswith("two       100")
    assert "needs --window" in shell.fails("analyze", "a.fa", "--step", 5)
    assert "column cannot apply" in shell.fails(
        "analyze", "a.fa", "--format", "fasta", "--column", 1
    )


def linked(name):
    """Give a file the second name b.svg."""
    os.link(name, "b.svg")
    return name
