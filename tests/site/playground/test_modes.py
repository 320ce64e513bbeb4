"""Each mode in a browser gives what the library gives on the desktop."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import lsys
from book._playground.engine.answer import answer


@pytest.fixture
def saved(tmp_path):
    """Return the SVG that the library saves of a drawing or a pattern."""

    def saved(thing):
        is_pattern = isinstance(thing, lsys.automata.Pattern)
        (lsys.plot.save_pattern if is_pattern else lsys.plot.save_drawing)(
            thing, tmp_path / "a.svg"
        )
        return (tmp_path / "a.svg").read_text()

    return saved


def taken_apart(word):
    """Return a word without its parameters, and those."""
    parameters = r"(?<=[(,])[^(),]+(?=[,)])"
    return re.sub(parameters, "", word), list(map(float, re.findall(parameters, word)))


def strokes(svg):
    """List every move of the pen. Two widths that differ in the last digit can part one path in two."""
    moves = []
    for style, path in re.findall(r'<path (.*?)d="(.*?)"', svg):
        x = y = 0
        for kind, across, down in re.findall(r"([ml])(-?\d+) ?(-?\d+)", path):
            x, y = x + int(across), y + int(down)
            moves.append((style, kind, x, y))
    assert moves
    return moves


def test_every_system_of_the_catalogue_has_the_desktops_word_and_picture(playground, saved):
    playground.open()
    for entry in lsys.catalog.entries():
        playground.field("Example").select_option(entry.name)
        playground.field("Seed").fill("42")
        system = lsys.parse(entry.text)
        picture = playground.svg()
        expect(playground["error"]).to_be_hidden()
        word = lsys.derive(system, int(playground.field("Steps").input_value()), rng=42)
        symbols, numbers = taken_apart(playground["word"].text_content().removesuffix("…"))
        expected_symbols, expected_numbers = taken_apart(str(word[:200]))
        assert symbols == expected_symbols, entry.name
        # The browser has its own logarithms and sines, which may differ in the last digit.
        np.testing.assert_allclose(numbers, expected_numbers, rtol=1e-13, atol=1e-13)
        assert f": {len(word):,} symbol" in playground["summary"].text_content()
        if system.steps:
            expected = saved(lsys.draw(system, rng=42))
            is_the_same = picture == expected or strokes(picture) == strokes(expected)
            assert is_the_same, entry.name


def test_the_controls_change_the_rules_and_what_is_taken_away(
    playground, page, saved, monkeypatch, tmp_path
):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    playground.open(system="binary-tree")
    playground.field("Steps").fill("5")
    playground.field("Angle").fill("40")
    for _ in range(4):
        playground.field("Slider for r").press("ArrowLeft")
    expect(playground.field("r")).to_have_value("0.7")
    system = lsys.catalog.load("binary-tree", r=0.7).replace(steps=5, angle=40)
    expected = saved(lsys.draw(system))
    assert playground.svg() == expected
    assert playground.download("Download the SVG") == ("system.svg", expected)

    name, text = playground.download("Download the rule file")
    (tmp_path / name).write_text(text)
    assert lsys.load(tmp_path / "system.lsys") == system

    playground.press("Copy the Python")
    expect(playground["copied"]).to_have_text("The Python is copied.")
    monkeypatch.chdir(tmp_path)
    exec(page.evaluate("navigator.clipboard.readText()"), {})
    assert (tmp_path / "system.svg").read_text() == expected


def test_a_stochastic_rule_has_the_desktops_spectrum_and_exponent(playground):
    playground.open(system="li", seed=5)
    for p, name in [(0.1, "slope −0.65"), (0.05, "slope −0.84"), (0.3, "exact")]:
        playground.field("p").fill(str(p))
        rule = lsys.catalog.load("li", p=p)
        measured = lsys.analysis.spectrum(lsys.derive_to(rule, 2**14, rng=5)).log_bins(1.5)
        np.testing.assert_allclose(playground.dots(), measured.power, rtol=1e-5)
        alpha = lsys.exact.exponents(rule).alpha
        expect(playground["finding"]).to_contain_text(f"α = {alpha:.3f}" if alpha else "α = 0:")
        expect(playground.root.locator(".pg-key li").last).to_have_text(name)
        expect(playground.field("q")).to_have_value(str(p))

    # At high frequencies a bin holds many harmonics, and so its dot lies on the exact line.
    chart = playground["charts"].locator("svg").first
    end_of_line = chart.locator(".pg-line").get_attribute("d").split("L")[-1].split()
    last_dot = [chart.locator("circle").last.get_attribute(name) for name in ("cx", "cy")]
    np.testing.assert_allclose(np.float64(end_of_line), np.float64(last_dot), atol=3)

    playground.field("Example").select_option("koch")
    expect(playground["analysis"]).to_be_hidden()


def test_an_automaton_has_the_desktops_history_sums_and_spectrum(playground):
    playground.open()
    playground.field("Automaton").check()
    playground.press("1 1 0 gives 1")
    playground.press("0 1 0 gives 1")
    expect(playground.field("Rule")).to_have_value("30")
    playground.field("Steps").fill("99")
    spectrum = lsys.analysis.periodogram(lsys.automata.row_sums(30, [1], 99, boundary="line"))
    np.testing.assert_allclose(playground.dots(), spectrum.power, rtol=1e-5)
    expect(playground["finding"]).to_contain_text(f"α = {spectrum.fit((1, 12)).exponent:.2f}.")

    playground.field("First row").select_option("random")
    playground.field("Ends").select_option("ring")
    playground.field("Cells").fill("101")
    playground.press("Next seed")
    row = np.random.default_rng(2).integers(0, 2, 101)
    fields = {"steps": "99", "start": "random", "boundary": "ring", "cells": "101", "seed": "2"}
    for rule in (0, 1, 110, 184, 255):
        playground.field("Rule").fill(str(rule))
        _, picture, _ = answer("automaton", {"rule": str(rule), **fields})
        assert playground.svg() == picture["svg"]
        sums = lsys.automata.row_sums(rule, row, 63)
        assert playground["word"].text_content().split()[:64] == list(map(str, sums))


def test_a_code_is_typed_mutated_and_grown_as_on_the_desktop(playground, page, saved):
    grow = lsys.automata.grow
    playground.open(mode="code")
    assert playground.svg() == saved(grow("652040430032650204605024105", 301))
    playground.field("Code").fill("2031")
    playground.field("Iterations").fill("40")
    expect(playground["summary"]).to_contain_text("needs one more digit")

    playground.reach("idle").press("Mutate")
    mutant = lsys.automata.mutate("2031", rng=1)
    expect(playground.field("Code")).to_have_value(mutant)
    assert playground.svg() == saved(grow(mutant, 40))

    page.go_back()
    expect(playground.field("Code")).to_have_value("2031")
    playground.reach("idle").press("Add random digits")
    spare = np.random.default_rng(2).integers(0, 7, 2000)
    longer = grow([2, 0, 3, 1, *spare], 40)
    expect(playground.field("Code")).to_have_value(longer.code)
    assert playground.svg() == saved(longer)

    # Presses that come faster than the answers all count.
    playground.root.get_by_text("Mutate").evaluate("b => [1, 2, 3].forEach(() => b.click())")
    expect(playground.field("Seed")).to_have_value("6")

    playground.field("Code").fill("302144133")
    playground.field("Cells").select_option("square")
    for scheme in ("last", "minimum", "same", "all"):
        playground.field("What fires").select_option(scheme)
        assert playground.svg() == saved(grow("302144133", 40, "square", scheme=scheme))
