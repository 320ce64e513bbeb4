"""The site for those who use a keyboard or a screen reader, or need contrast."""

import pytest
from axe_playwright_python.sync_playwright import Axe

#: One page of each kind.
KINDS = [
    "index.html",
    "start/tour.html",  # explorers
    "start/playground.html",
    "shin/index.html",  # a chapter's report
    "duan/triangle.html",  # cards, code, exercises and solutions
    "teaching/plan.html",
    "reference/ledger.html?paper=shin&verdict=misprint",
    "reference/discrepancies.html",
    "reference/gallery.html",
    "reference/catalog.html",
    "reference/glossary.html",
    "reference/bibliography.html",
    "reference/api/turtle.html",
    "search.html?q=fern",
]
#: Names the focused control, unless it can be seen and has an outline.
UNSEEN_FOCUS = """() => {
    const focused = document.activeElement;
    const control = focused.querySelector(":scope > .toctree-toggle") ?? focused; // a menu's arrow
    const { outlineStyle, outlineWidth } = getComputedStyle(control);
    const { width, height, left, right } = control.getBoundingClientRect();
    const isOnScreen = width > 0 && height > 0 && right > 0 && left < innerWidth;
    const isOutlined = outlineStyle !== "none" && parseFloat(outlineWidth) >= 1;
    const isSeen = isOnScreen && isOutlined && control.checkVisibility({ visibilityProperty: true });
    return isSeen ? null : control.outerHTML.slice(0, 120);
}"""


def serious(page, rules=None):
    # To preload, axe would fetch each imported style sheet again, and from a wrong address.
    options = {"resultTypes": ["violations"], "preload": False}
    if rules:
        options["runOnly"] = rules
    return [
        f"{violation['id']}: {node['html'][:100]} {node['failureSummary'][:220]}"
        for violation in Axe().run(page, options=options).response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_axe_finds_nothing_serious_on_a_light_desktop_or_a_dark_phone(page, visit, settle, kind):
    visit(kind)
    # A fold fades in as it opens, and half-faded text has no contrast to speak of.
    page.add_style_tag(content="* { transition: none !important; animation: none !important }")
    page.evaluate("document.querySelectorAll('article details').forEach((d) => (d.open = true))")
    settle()
    faults = serious(page)
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 390, "height": 700})
    page.wait_for_function("document.documentElement.dataset.theme === 'dark'")
    settle()
    faults += serious(page, ["color-contrast", "scrollable-region-focusable", "button-name"])
    assert faults == []


@pytest.mark.parametrize("width", [1400, 390])
def test_every_control_shows_its_focus(page, visit, width):
    page.set_viewport_size({"width": width, "height": 800})
    visit("start/tour.html")
    page.add_style_tag(content="* { transition: none !important }")
    unseen, stops = [], 0
    page.keyboard.press("Tab")
    while page.evaluate("document.activeElement !== document.body") and stops < 300:
        unseen.append(page.evaluate(UNSEEN_FOCUS))
        stops += 1
        page.keyboard.press("Tab")
    assert 20 < stops < 300
    assert list(filter(None, unseen)) == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_link_in_a_hovered_row_can_be_read(page, theme):
    page.emulate_media(color_scheme=theme)
    page.goto("teaching/plan.html")
    page.locator("tbody tr").first.locator("td").last.hover()
    assert serious(page, ["color-contrast"]) == []
