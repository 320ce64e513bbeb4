"""What the playground's Python answers, on the desktop."""

import json
import math
import re
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest

import lsys
from book._ext.playground.files import write_library
from book._playground.engine import stripes
from book._playground.engine.answer import LIMITS, answer, answer_as_json
from book._playground.presets import presets
from book._tools import BOOK

TEXTS = {entry.name: entry.text for entry in lsys.catalog.entries()}


def parts(mode, action="show", **fields):
    request = {"mode": mode, "action": action, "fields": {k: str(v) for k, v in fields.items()}}
    found = {}
    for part in map(json.loads, answer_as_json(json.dumps(request))):
        found[part["part"]] = part
        found["python"] = part.get("python", found.get("python"))
    return found


def curves(found, chart=-1):
    return {curve["name"]: curve for curve in found["charts"]["charts"][chart]["curves"]}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a script that the playground offers, and return its variables."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", lambda: None)

    def run(script):
        names = {}
        exec(script, names)
        return names

    return run


def test_every_preset_grows_from_the_archive_with_numpy_alone(tmp_path):
    write_library(tmp_path / "lsys.zip")
    requests = [{"mode": mode, "fields": fields} for _, _, (mode, fields) in presets()]
    script = """
import json, shutil, sys
shutil.unpack_archive("lsys.zip")
sys.modules.update(dict.fromkeys(["scipy", "sympy", "matplotlib", "PIL", "numba", "tabulate"]))
from book._playground.engine import answer
answer.get_ready()
for request in json.load(sys.stdin):
    parts = list(answer.answer(**request))
    assert "picture" in [part["part"] for part in parts], (request, parts[-1])
    assert not any(part["warnings"] for part in parts), request
    assert "install" not in str(parts[-1].get("notes")), request
print(*(sys.modules[name].__file__ for name in ("lsys", "lazy_loader", answer.__name__)))
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", script], input=json.dumps(requests), text=True, cwd=tmp_path
    )
    assert [path.startswith(str(tmp_path)) for path in printed.split()] == [True] * 3


@pytest.mark.parametrize("name", ["fern", "meadow", "flax"])
def test_a_plant_and_its_script_give_the_file_that_the_library_saves(name, run, tmp_path, capsys):
    picture = parts("system", rules=TEXTS[name], seed=7)["picture"]
    system = lsys.catalog.load(name)
    lsys.plot.save_drawing(lsys.draw(system, rng=7), tmp_path / "expected.svg")
    run(picture["python"])
    assert picture["svg"] == (tmp_path / "expected.svg").read_text()
    assert picture["svg"] == (tmp_path / "system.svg").read_text()
    word = str(lsys.derive(system, system.steps, rng=7)[:200])
    assert picture["word"] == f"{word}…"
    assert capsys.readouterr().out == f"{word}\n"


@pytest.mark.parametrize(
    "comment",
    ['"""+print("RAN")+"""', "ends in \\", '\\"', "\\N{x} \\x", "\tα 🌱", "\0", "\ud800", 'a "'],
)
def test_any_text_stays_a_string_in_the_script(comment, run, capsys):
    rules = f"axiom: F\nsteps: 1\nF -> F\\F # {comment}"
    names = run(parts("system", rules=rules)["picture"]["python"])
    assert names["system"] == lsys.parse(rules)
    assert capsys.readouterr().out == "F\\F\n"


def test_lis_rule_has_the_exponent_of_the_book_and_its_script_draws_the_same_curves(run):
    found = parts("system", rules=TEXTS["li"], seed=3)
    alpha = 2 * math.log(1.7) / math.log(1.9) - 1
    assert f"α = {alpha:.3f}." in found["charts"]["finding"]
    measured, exact, guide = curves(found).values()
    assert np.median(np.divide(measured["y"], exact["y"])) == pytest.approx(1, abs=0.15)
    assert np.diff(np.log(guide["y"])) / np.diff(np.log(guide["x"])) == pytest.approx(-alpha)
    run(found["charts"]["python"])
    for line, curve in zip(plt.gca().lines, (measured, exact), strict=True):
        np.testing.assert_allclose(line.get_xydata().T, [curve["x"], curve["y"]])


@pytest.mark.parametrize(
    ("name", "shown", "note"),
    [
        ("meadow", 2, "exact exponent for these rules.*the growth matrix is reducible"),
        ("duan-random", 1, "exact spectrum for these rules.*needs one table"),
        ("alfonseca-s2", 0, "no spectrum for these rules.*the word does not grow"),
    ],
)
def test_what_the_theory_lacks_is_left_out_with_the_librarys_reason(name, shown, note, run):
    found = parts("system", rules=TEXTS[name])["charts"]
    assert sum(len(chart["curves"]) for chart in found["charts"]) == shown
    assert re.search(note, str(found["notes"][0]))
    assert "exact exponent" not in found["finding"]
    if shown:
        run(found["python"])
        assert len(plt.gca().lines) == shown


def test_a_rule_that_needs_sympy_keeps_its_picture_and_says_so(monkeypatch):
    def lacking(system):
        raise ModuleNotFoundError(name="sympy")

    monkeypatch.setattr(lsys.exact, "exponents", lacking)
    found = parts("system", rules=TEXTS["li"])
    assert "needs sympy" in found["charts"]["notes"][0]["text"]
    assert "exact" in curves(found)


def test_words_are_shown_if_the_turtle_has_nothing_to_do():
    dna = parts("system", rules="axiom: G; G -> GA; A -> G")["picture"]
    assert [symbol for symbol, _ in dna["legend"]] == ["A", "G"]
    assert "'draw: A B'" in parts("system", rules="axiom: A; A -> A+B")["picture"]["note"]
    assert "'draw: A B'" in parts("system", rules="axiom: 0; 0 -> 1[0]0")["picture"]["note"]
    assert "draws nothing" in parts("system", rules="axiom: X; steps: 0; X -> F")["picture"]["note"]
    assert parts("system", rules="axiom: a; a -> ε")["picture"]["word"] == "(the empty word)"


def test_no_symbol_gets_into_a_picture_of_words():
    rules = "modules: script\naxiom: script `< script `> a b c d e f g h"
    picture = parts("system", rules=rules)["picture"]
    assert "script" in picture["word"]
    assert "script" not in picture["svg"]
    assert picture["legend"][-1][0] == "others"


def cells_in(svg, shape):
    """Paint the runs of a picture of stripes, plainly."""
    cells = np.zeros(shape, dtype=int)
    (path,) = ElementTree.fromstring(svg).iterfind(".//{*}path")
    for y, runs in re.findall(r"M0 (\d+)\.5([^M]*)", path.get("d")):
        x = 0
        for gap, length in re.findall(r"m(\d+) 0h(\d+)", runs):
            x += int(gap)
            cells[int(y), x : x + int(length)] = 1
            x += int(length)
    return cells


def test_stripes_cover_just_the_cells_that_are_1():
    cells = np.random.default_rng(0).integers(0, 2, (30, 7))
    assert np.array_equal(cells_in(stripes.svg(list(cells), {1: "black"}, 2), cells.shape), cells)


@pytest.mark.parametrize("boundary", ["line", "ring"])
@pytest.mark.parametrize("start", ["one", "random", "typed"])
def test_an_automatons_script_gives_its_picture_sums_and_spectrum(start, boundary, run):
    fields = {"start": start, "boundary": boundary, "row": "#.##", "cells": 31, "seed": 5}
    found = parts("automaton", rule=30, steps=40, **fields)
    names = run(found["python"])
    history = names["history"]
    assert np.array_equal(cells_in(found["picture"]["svg"], history.shape), history)
    assert curves(found, 0)["row sum"]["y"] == history.sum(axis=1).tolist()
    drawn = np.nan_to_num(plt.gca().lines[0].get_ydata())
    assert curves(found)["measured"]["y"] == drawn.tolist()
    if start == "typed":
        assert "".join(map(str, history[0])).strip("0") == "1011"


def test_all_256_rules_have_sums_and_a_spectrum_or_a_reason():
    for rule in range(256):
        charts = parts("automaton", rule=rule, steps=31)["charts"]
        sums = charts["charts"][0]["curves"][0]["y"]
        assert (len(charts["charts"]) == 1) == (len(set(sums)) == 1)
        assert (len(charts["charts"]) == 1) == any(
            "never change" in n["text"] for n in charts["notes"]
        )
        assert any("far away" in note["text"] for note in charts["notes"]) == (rule % 2 == 1)


@pytest.mark.parametrize(("rule", "raw", "without_rise"), [(90, 1.12, 1.03), (30, 1.99, -0.09)])
def test_an_automaton_has_the_exponents_of_the_chapter(rule, raw, without_rise):
    finding = parts("automaton", rule=rule, steps=2**14 - 1)["charts"]["finding"]
    assert re.findall(r"α = (\S+)\.", finding.replace("−", "-")) == [str(raw), str(without_rise)]


def test_sums_that_repeat_or_die_say_so():
    assert "repeat" in parts("automaton", rule=1)["charts"]["finding"]
    dying = parts("automaton", rule=90, boundary="ring", cells=16)
    assert dying["charts"]["notes"][0]["text"] == "All is blank from step 8 on."


@pytest.mark.parametrize(
    ("mode", "fields"),
    [
        ("system", {"rules": "axiom: F; steps: 2500; F -> F"}),
        ("automaton", {"steps": 20_000}),
        ("code", {"code": "200", "iterations": 2500}),
    ],
)
def test_a_job_that_is_too_large_here_has_a_script_that_does_it(mode, fields, run):
    found = parts(mode, **fields)
    assert "install lsys" in found["error"]["message"]
    assert str(max(map(int, re.findall(r"\d+", str(fields))))) in found["python"]
    assert {"drawing", "sums", "pattern"} & run(found["python"]).keys()


def test_a_code_is_read_as_it_is_pasted_and_its_script_saves_the_picture(run, tmp_path):
    found = parts("code", code="F = 2021-\n2020", iterations=40)
    assert run(found["python"])["pattern"].code == lsys.automata.grow("20212020", 40).code
    assert found["picture"]["svg"] == (tmp_path / "code.svg").read_text()


@pytest.mark.parametrize("lattice", ["hexagonal", "square"])
def test_a_mutation_changes_one_digit_that_has_been_read(lattice):
    code = "2021" + "3" * 40
    read = lsys.automata.grow(code, 3, lattice).digits_used
    for seed in range(20):
        found = parts("code", "mutate", code=code, iterations=3, lattice=lattice, seed=seed)["code"]
        mutant = found["code"]
        (place,) = [i for i, (a, b) in enumerate(zip(code, mutant, strict=True)) if a != b]
        assert place < read
        assert (
            found["news"] == f"Digit {place + 1} has changed from {code[place]} to {mutant[place]}."
        )
        assert found["seed"] == str(seed + 1)
        lsys.automata.grow(mutant, 3, lattice)


def test_random_digits_are_added_just_as_far_as_they_are_needed():
    code = parts("code", "extend", code="2031", iterations=30)["code"]["code"]
    pattern = lsys.automata.grow(code, 30)
    assert code.startswith("2031")
    assert (pattern.code, pattern.status != "exhausted") == (code, True)
    assert parts("code", "extend", code="20155")["code"]["code"] == "20155"
    assert parts("code", "extend", code=" ")["code"]["code"].isdigit()


def test_an_error_is_the_librarys_own_with_its_line():
    rules = "axiom: F\n\nF -> F[+F"
    with pytest.raises(lsys.LsysError) as raised:
        lsys.draw(lsys.parse(rules + "\nsteps: 2"))
    error = parts("system", rules=rules + "\nsteps: 2")["error"]
    assert (error["message"], error["line"]) == (str(raised.value), 3)


def test_a_warning_comes_along_each_time():
    for _ in range(2):
        (warning,) = parts("system", rules="axiom: F; F -> F #F")["plan"]["warnings"]
        assert "is taken for a comment" in warning


@pytest.mark.parametrize(
    ("mode", "fields", "message"),
    [
        ("system", {"rules": "axiom: F; steps: 30; F -> F+F"}, "18 steps would fit, or install"),
        ("system", {"rules": "axiom: a; steps: 99999; a -> a"}, "the limit is 2,000"),
        ("system", {"rules": "axiom: " + "F" * 50_000}, "the limit is 50,000"),
        ("system", {"rules": "axiom: F(x); let x"}, "as in 'let x = 0.1'"),
        ("system", {"rules": "Koch {\n Angle 6\n Axiom F\n F=F+F\n}"}, "an entry for Fractint"),
        ("system", {"rules": ""}, "has no axiom"),
        ("system", {"rules": "axiom: F", "seed": "1+1"}, "seed must be a whole number, not '1+1'"),
        ("system", {"rules": "axiom: F", "seed": "-1"}, "seed must be at least 0"),
        ("automaton", {"rule": "256"}, "rule must be from 0 to 255"),
        ("automaton", {"rule": ""}, "the field for rule is empty"),
        ("automaton", {"steps": "9" * 5000}, "steps must be a whole number"),
        ("automaton", {"steps": "20000"}, "the limit is 16,384"),
        ("automaton", {"start": "two"}, "start must be one of"),
        ("automaton", {"boundary": '");print("'}, "boundary must be one of"),
        ("automaton", {"start": "typed", "row": "102"}, "cell 2 is '2'"),
        ("automaton", {"start": "typed", "row": "101", "boundary": "ring", "cells": "2"}, "ring"),
        ("code", {"code": "27"}, "place 2 of the code holds 7"),
        ("code", {"code": ""}, "the code is empty"),
        ("code", {"code": "1", "scheme": '");print("'}, "scheme must be one of"),
        ("code", {"code": "1", "lattice": '");print("'}, "lattice must be one of"),
        ("code", {"code": "1", "iterations": "2001"}, "the limit is 2,000"),
    ],
)
def test_a_bad_field_gets_a_message_and_no_picture(mode, fields, message):
    found = parts(mode, **fields)
    assert message in found["error"]["message"]
    assert "picture" not in found


def test_the_limits_hold_only_while_a_part_is_worked_out():
    before = lsys.limits.symbols
    next(answer("system", {"rules": "axiom: F"}))
    assert lsys.limits.symbols == before > LIMITS["symbols"]


def test_the_manual_lists_the_limits():
    manual = (BOOK / "reference" / "playground.md").read_text(encoding="utf-8")
    listed = re.findall(r"(?m)^\| `(\w+)` \| ([\d,]+) \|", manual)
    assert {name: int(size.replace(",", "")) for name, size in listed} == LIMITS
