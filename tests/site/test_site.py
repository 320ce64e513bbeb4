import re
from functools import cache
from urllib.parse import unquote, urljoin, urlsplit

from bs4 import BeautifulSoup
from playwright.sync_api import expect

PHONE = {"width": 390, "height": 700}
SMALL_PHONE = {"width": 375, "height": 700}
#: Opens every fold, and names the cards that a formula or a table sticks out of.
CARDS_THAT_ARE_CUT = """() => {
    for (const fold of document.querySelectorAll(".lsys-group, .lsys-numbers")) fold.open = true;
    return [...document.querySelectorAll(".lsys-claim, .lsys-entry")].flatMap((card) => {
        const edge = card.getBoundingClientRect().right;
        const parts = [...card.querySelectorAll("mjx-math, table")];
        const isCut = parts.some((part) => part.getBoundingClientRect().right > edge);
        return isCut ? [card.id || card.innerText.slice(0, 60)] : [];
    });
}"""
#: Opens the solutions and hints, and gives the LaTeX of each formula that does not fit its box.
FORMULAS_THAT_ARE_CUT = """() => {
    for (const fold of document.querySelectorAll(".solution, .sd-dropdown")) fold.open = true;
    const formulas = [...(window.MathJax?.startup?.document?.math ?? [])];
    return formulas.flatMap(({ math, typesetRoot: formula }) => {
        const box = formula.closest("div.math, p, li, .cell_output");
        if (!box || formula.closest("table, .lsys-claim, .lsys-entry, .onlyprint")) return [];
        return box.scrollWidth > box.clientWidth + 1 ? [math] : [];
    });
}"""
#: Names each box that hides a part of its content, and does not show that it can be scrolled.
BOXES_WITHOUT_A_CUE = """() => [...document.querySelectorAll("article :is(div, pre, table, p)")]
    .filter((box) => box.clientWidth > 0 && box.scrollWidth > box.clientWidth + 1)
    .filter((box) => getComputedStyle(box).overflowX !== "visible" && box.checkVisibility())
    .filter((box) => {
        if (box.closest(".cell_input")) return getComputedStyle(box).boxShadow === "none";
        const cue = box.previousElementSibling;
        return !(cue?.matches(".lsys-cue") && cue.checkVisibility());
    })
    .map((box) => `${box.className}: ${box.innerText.slice(0, 60)}`)"""


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def leads_somewhere(site, name, link):
    target = urlsplit(urljoin(name, link))
    path = site / unquote(target.path)
    if not path.is_file():
        return False
    if target.path == "start/playground.html" and "=" in target.fragment:
        return True  # that is a state, and no anchor; tests/playground tries those
    return not target.fragment or parsed(path).find(id=unquote(target.fragment)) is not None


def test_no_internal_link_is_dead(site, name):
    links = {a["href"] for a in parsed(site / name).select("a[href]")}
    internal = [link for link in links if not urlsplit(link).scheme]
    assert internal
    assert [link for link in internal if not leads_somewhere(site, name, link)] == []


def test_the_page_renders(page, visit, settle, name):
    visit(name)
    article = page.locator("#main-content")
    expect(article.locator(".math:not(:has(mjx-container))")).to_have_count(0, timeout=90_000)
    expect(article.locator("mjx-merror, mjx-mtext[style*='color: red']")).to_have_count(0)
    prose = " ".join(
        article.locator(":is(p, td):not(:has(code)), h1, h2, h3, .lsys-entry").all_inner_texts()
    )
    assert not re.search(r"\$|\\[a-z]{2,}|:::|\{cite", prose), "markup that was not rendered"
    for image in article.locator("img").all():
        assert len(image.get_attribute("alt").split()) >= 4
        assert image.evaluate("i => (i.loading = 'eager', i.decode().then(() => i.naturalWidth))")
    page.set_viewport_size(PHONE)
    assert page.evaluate(FORMULAS_THAT_ARE_CUT) == []
    settle()
    assert page.evaluate(BOXES_WITHOUT_A_CUE) == []
    page.set_viewport_size(SMALL_PHONE)
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=5000)
    assert page.evaluate(CARDS_THAT_ARE_CUT) == []
    page.set_viewport_size({"width": 1400, "height": 900})
    for explorer in article.locator(".lsys-explorer").all():
        drive(explorer)
    assert page.url.endswith(name), "a key meant for a slider turned the page"


def drive(explorer):
    """Each slider answers the keyboard, and each preset shows a picture of its own."""

    def picture():
        return explorer.locator("img").get_attribute("src")

    for slider in explorer.locator("input").all():
        slider.press("Home")
        first, label = picture(), slider.get_attribute("aria-valuetext")
        slider.press("ArrowRight")
        assert slider.get_attribute("aria-valuetext") != label
        slider.press("End")
        assert picture() != first
    shown = []
    for button in explorer.locator(".lsys-presets button").all():
        button.press("Enter")
        shown.append(picture())
    assert len(set(shown)) == len(shown)


def test_the_menu_works_at_phone_width(page):
    page.set_viewport_size(PHONE)
    page.goto("index.html")
    link = page.locator(".bd-sidebar-primary a", has_text="Ledger")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").first.click()
    link.click()
    expect(page).to_have_url(re.compile("reference/ledger"))


def test_a_wide_table_has_a_cue_only_while_it_is_too_wide(page, visit):
    page.set_viewport_size(PHONE)
    visit("reference/notation.html")
    box = page.locator("#one-letter-several-meanings .lsys-scrolls")
    cue = page.locator("#one-letter-several-meanings .lsys-cue")
    expect(cue).to_be_visible()
    box.press("ArrowRight")
    page.wait_for_function("box => box.scrollLeft > 0", arg=box.element_handle())
    page.set_viewport_size({"width": 1400, "height": 900})
    expect(cue).to_be_hidden()
    assert page.url.endswith("notation.html"), "the arrow key turned the page"


def test_the_drawer_of_contents_closes_on_a_choice(page, visit):
    page.set_viewport_size(PHONE)
    visit("teaching/plan.html")
    page.locator(".secondary-toggle:visible").click()
    link = page.locator(".bd-sidebar-secondary a", has_text="Week 3")
    link.click()
    expect(link).not_to_be_in_viewport()
    expect(page.locator("h2", has_text="Week 3")).to_be_in_viewport()


def test_a_full_stop_stays_on_the_line_of_its_formula(page, visit):
    page.set_viewport_size(PHONE)
    visit("li/pairs.html")
    lines = page.locator("article .lsys-tied:visible").evaluate_all("""spans => spans.map((span) => {
        const stop = new Range();
        stop.selectNode(span.lastChild);
        return [span.firstChild, stop].map((part) => part.getBoundingClientRect().right);
    })""")
    assert len(lines) > 20
    assert all(formula < stop for formula, stop in lines)
