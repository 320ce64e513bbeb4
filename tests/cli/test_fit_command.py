from pathlib import Path

import pytest

import lsys

LI = lsys.catalog.load("li")
WORD = str(lsys.derive_to(LI.with_parameters(p=0.2), 9000, rng=0))
FIT = ("fit", "li", "word.txt", "--runs", 19)


@pytest.fixture(autouse=True)
def word_file(shell):
    Path("word.txt").write_text(WORD + "\n")


def test_fit_gives_what_the_library_gives(shell):
    options = ("--free", "p", "--floor", "--periods", "4:", "--without-period", 3, "--seed", 5)
    result, provenance = shell.json(*FIT, *options, "-o", "fit.svg")
    found = lsys.inference.fit(
        LI, WORD, "p", floor=True, periods=(4, None), without_period=3, runs=19, rng=5
    )
    assert (result["parameters"], result["p_value"]) == (found.parameters, found.p_value)
    assert result["simulated"] == found.simulated.tolist()
    assert lsys.parse(result["system"]).parameters == found.system.parameters
    assert (provenance["seed"], provenance["sequence"]["read_as"]) == (5, "symbols")
    assert (provenance["catalog"], provenance["sequence"]["file"]) == ("li", "word.txt")
    assert "deviance" in Path("fit.svg").read_text()
    assert shell(*FIT, *options) == f"{found}\n"


def test_fit_reads_either_file_from_standard_input(shell):
    expected = shell(*FIT, "--free", "p")
    assert shell("fit", "li", "-", "--runs", 19, "--free", "p", stdin=WORD) == expected
    assert shell("fit", "-", "word.txt", "--runs", 19, "--free", "p", stdin=str(LI)) == expected
    assert "not both" in shell.fails("fit", "-", "-", "--free", "p")


def test_fit_does_not_draw_over_its_sequence(shell):
    Path("word.svg").write_text(WORD)
    shell.fails("fit", "li", "word.svg", "--free", "p", "-o", "word.svg")
    assert Path("word.svg").read_text() == WORD


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "parameters are: p, q"),
        (("--free", "p,z"), "no parameter z"),
        (("--free", "p", "--bounds", "p=0.1:"), "both ends"),
        (("--free", "p", "--periods", "many"), "--periods"),
    ],
)
def test_fit_names_bad_options(shell, options, message):
    assert message in shell.fails(*FIT, *options)


def test_analyze_takes_a_band_a_mean_and_a_control(shell):
    options = ("--periods", "8:2000", "--mean", "record", "--control", "pairs")
    result, _ = shell.json("analyze", "word.txt", *options)
    report = lsys.analysis.analyze(WORD, periods=(8, 2000), mean="record", control="pairs", rng=0)
    assert result["long_range"]["rivals"] == report.long_range.rivals
    assert result["long_range"]["bands"][0]["periods"] == list(report.long_range.bands[0].periods)
    assert "control" in shell.fails("analyze", "word.txt", "--control", "words")
