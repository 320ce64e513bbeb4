"""Typing, errors, runaway jobs, and the playground on a phone and from the keyboard."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import lsys

#: Within all the limits, and many minutes of work.
RUNAWAY = "axiom: A(0)\nsteps: 2000\nA(n) : n < 19 -> A(n+1)A(n+1)\nA(n) -> A(20 + sin(n))"
KOCH = "axiom: F\nsteps: 2\nF -> F+F--F+F"


def test_an_error_shows_at_its_line_and_keeps_the_text_and_the_picture(playground, page):
    before = playground.open(rules=KOCH).svg()
    editor = playground.field("Rules")
    editor.press("Control+End")
    editor.press_sequentially("\nG -> (\nH -> F")
    with pytest.raises(lsys.LsysError) as raised:
        lsys.parse(editor.input_value())
    expect(playground["error-text"]).to_have_text(str(raised.value))
    expect(page.locator(".pg-faulty")).to_have_text("G -> (")
    expect(editor).to_have_value(KOCH + "\nG -> (\nH -> F")
    expect(playground.field("Steps")).to_be_disabled()
    assert playground.svg() == before
    expect(playground["behind"]).to_be_visible()
    expect(playground["copy-python"]).to_be_disabled()

    playground.press("Go to line 4")
    page.keyboard.press("Backspace")
    page.keyboard.type("F #F")
    expect(playground["warnings"]).to_contain_text("line 4: '#F' is taken for a comment")
    expect(playground["error"]).to_be_hidden()
    expect(page.locator(".pg-faulty")).to_have_count(0)

    playground.field("Steps").fill("30")
    expect(playground["error"]).to_contain_text("9 steps would fit")
    expect(playground["python"]).to_contain_text("lsys.draw(system, 30,")
    playground.field("Steps").fill("3")
    expect(playground["summary"]).to_contain_text("64 segments")
    expect(playground["behind"]).to_be_hidden()


def test_undo_takes_back_an_example_a_slider_and_typing_in_turn(playground):
    playground.open(rules=KOCH)
    editor = playground.field("Rules")
    texts = [KOCH]
    for change in [
        lambda: editor.fill(KOCH + "F"),
        lambda: playground.field("Slider for Angle").press("ArrowLeft"),
        lambda: playground.field("Example").select_option("fern"),
    ]:
        editor.focus()
        editor.blur()  # which ends a run of changes
        change()
        texts.append(playground.reach("idle")["rules"].input_value())
    assert len(set(texts)) == 4
    for text in reversed(texts[:-1]):
        editor.press("Control+z")
        expect(editor).to_have_value(text)
    editor.press("Control+Shift+z")
    expect(editor).to_have_value(texts[1])
    expect(playground["summary"]).to_contain_text("25 segments")


def test_on_a_phone_the_picture_stays_in_sight_while_a_slider_is_held(playground, page):
    page.set_viewport_size({"width": 390, "height": 700})
    playground.open(system="windswept")
    slider = playground.field("Slider for wind")
    slider.evaluate("slider => slider.scrollIntoView({ block: 'end', behavior: 'instant' })")
    expect(playground["picture"]).not_to_be_in_viewport(ratio=0.9)
    slider.hover()
    page.mouse.down()
    expect(playground["picture"]).to_be_in_viewport(ratio=1)


def test_a_runaway_job_can_be_stopped_or_typed_over(playground, page):
    before = playground.open(rules=KOCH).svg()
    editor = playground.field("Rules")
    editor.fill(RUNAWAY)
    playground.press("Stop")
    expect(playground["error"]).to_contain_text("Stopped")
    expect(editor).to_have_value(RUNAWAY)
    assert playground.svg() == before

    editor.press("Control+Enter")  # which takes it up again
    expect(playground["stop"]).to_be_enabled()
    expect(editor).to_have_value(RUNAWAY)
    editor.fill(KOCH.replace("2", "1"))
    playground.reach("idle")
    expect(playground["summary"]).to_contain_text("4 segments")
    expect(playground["error"]).to_be_hidden()
    assert len(page.workers) == 1


def test_the_keyboard_alone_reaches_every_control_and_can_leave_the_editor(playground, page):
    playground.open(system="binary-tree")
    playground.field("L-system").focus()
    reached = []
    while "The same in Python" not in reached:
        assert len(reached) < 30
        page.keyboard.press("Tab")
        reached.append(
            page.evaluate("""() => {
                const focused = document.activeElement;
                return focused.ariaLabel ?? (focused.labels?.[0] ?? focused).textContent;
            }""")
        )
    wanted = ["Example", "Rules", "Steps", "Slider for r", "Seed", "Grow", "Download the SVG"]
    assert [name for name in reached if name in wanted] == wanted
    playground.field("L-system").press("ArrowRight")
    expect(playground["summary"]).to_contain_text("Rule 90")


@pytest.mark.parametrize(("theme", "width"), [("light", 1400), ("dark", 360)])
def test_each_mode_fits_and_axe_finds_nothing_serious(playground, page, theme, width):
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": width, "height": 740})
    playground.open(system="li")
    page.add_style_tag(content="* { transition: none !important }")
    playground["python-box"].locator("summary").click()

    def check():
        playground.reach("idle")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        options = {"resultTypes": ["violations"], "preload": False}
        found = Axe().run(page, "#playground", options).response["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in found] == []

    check()
    playground.field("Rules").fill("axiom: F #F\n" + "F -> " + "F+(" * 60)
    check()
    # The numbered lines behind the editor wrap as its text does, so it has nothing to scroll.
    assert playground.field("Rules").evaluate("area => area.scrollHeight - area.clientHeight") <= 1
    for mode in ("Automaton", "F-code"):
        playground.field(mode).check()
        check()
