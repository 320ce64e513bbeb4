"""The address holds the state. Readers keep addresses, so those that stand here must always work."""

import re
from urllib.parse import urlencode

from playwright.sync_api import expect

import lsys

TYPED = "# 100% & more: α + β = 🌱?\naxiom: F\nsteps: 2\nF -> F+F : 1/2\nF -> F-F : 1/2\n"
PUBLISHED = {
    "system=koch": "Step 4: 1,792 symbols, 768 segments.",
    "mode=system&system=meadow&seed=1": "Step 5: 986 symbols, 395 segments.",
    "mode=system&rules=axiom%3A+F%0Asteps%3A+3%0AF+-%3E+F%2BF": "Step 3: 15 symbols, 8 segments.",
    "mode=automaton&rule=30&steps=9&start=typed&row=11&boundary=ring&cells=8": "Rule 30 on a ring: 9",
    "rule=150": "Rule 150 on a line: 255 steps.",
    "code=201": "547 cells after 61 iterations",
    "mode=code&code=302144133&iterations=180&lattice=square&scheme=last": "11,205 cells after 180",
}


def test_published_addresses_open_what_they_did(playground, page):
    for fragment, summary in PUBLISHED.items():
        page.goto(f"{playground.path}#{fragment}")
        playground.reach("idle")
        expect(playground["summary"]).to_contain_text(summary)
        expect(playground["link-notice"]).to_be_hidden()


def test_a_link_a_reload_and_back_lose_nothing(playground, page):
    playground.open()
    fern = playground.field("Rules").input_value()
    playground.field("Rules").fill(TYPED)
    playground.field("Seed").fill("9")
    picture, link = playground.svg(), page.url

    other = type(playground)(page.context.new_page())
    other.page.goto(link)
    assert (other.svg(), other.field("Rules").input_value()) == (picture, TYPED)
    other.page.close()

    playground.field("F-code").check()
    playground.field("Code").fill("20222")
    page.reload()
    expect(playground.field("Code")).to_have_value("20222")
    playground.field("L-system").check()
    playground.field("Example").select_option("koch")
    page.go_back()
    expect(playground.field("Rules")).to_have_value(TYPED)

    page.locator("#what-to-try .headerlink").first.dispatch_event("click")
    expect(page).to_have_url(link)
    page.locator("a.right-next").click()
    page.wait_for_url("**/install.html")
    page.go_back()
    assert (playground.svg(), playground.field("Rules").input_value()) == (picture, TYPED)

    while page.evaluate("location.hash"):
        page.go_back()
    expect(playground.field("Rules")).to_have_value(fern)


def test_hundreds_of_quick_changes_all_reach_the_address(playground, page):
    playground.open(rules="axiom: F\n# ")
    playground.field("Rules").press("Control+End")
    page.keyboard.type("a" * 300 + "z")
    expect(page).to_have_url(re.compile("a{300}z$"))
    page.go_back()
    expect(playground.field("Rules")).to_have_value("axiom: F\n# ")


def test_what_comes_from_a_link_stays_text(playground, page):
    markup = "</textarea></script><img src=x onerror=window.ran=1>"
    python = '"""+__import__("js").eval("self.ran=1")+"""'
    for state, where in [
        ({"rules": f"axiom: F\n{markup}"}, "error"),
        ({"rules": f"axiom: F # {markup} {python}"}, "python"),
        ({"rules": "axiom: " + "".join(f"`{sign}" for sign in "<img>")}, "word"),
        ({"rules": f"axiom: F\nlet p = {python}"}, "error"),
        ({"rule": "<img src=x>"}, "error"),
        ({"code": "1", "scheme": "<img src=x>"}, "error"),
        ({"system": "<img src=x>"}, "link-notice"),
        ({"mode": "<img src=x>"}, "link-notice"),
    ]:
        page.goto(f"{playground.path}#{urlencode(state)}")
        playground.reach("idle")
        expect(playground[where]).to_contain_text(re.compile("<`?i`?m`?g|line 2"))
        expect(playground.root.locator("img")).to_have_count(1)
    assert [place.evaluate("self.ran") for place in (page, *page.workers)] == [None, None]


def test_a_part_of_a_link_that_cannot_be_used_is_named(playground, page):
    page.goto(f"{playground.path}#system=koch&colour=red&__proto__=1&seed=2&seed=3")
    expect(playground["link-notice"]).to_contain_text(re.compile("“colour”.*“__proto__”.*twice"))
    expect(playground.field("Example")).to_have_value("koch")
    expect(playground.field("Seed")).to_have_value("2")


def test_the_book_leads_to_it(playground, page):
    for name in ("index.html", "start/tour.html"):
        page.goto(name)
        page.locator("article").get_by_role("link", name="playground", exact=True).first.click()
        expect(playground.root).to_be_visible()

    page.goto("reference/catalog.html")
    links = page.locator(".lsys-system .lsys-open a")
    names = links.evaluate_all("links => links.map((link) => link.hash.split('=').at(-1))")
    assert names == [entry.name for entry in lsys.catalog.entries()]
    page.get_by_role("link", name="Open dragon in the playground").click()
    expect(playground.field("Example")).to_have_value("dragon")

    for name, text, summary in [
        ("start/tour.html", "the tree", "32,768 segments"),
        ("shin/flowers.html", "Fig. 4b", "after 61 iterations, from 8 of 8 digits"),
    ]:
        page.goto(name)
        page.locator(".lsys-open").get_by_role("link", name=text).click()
        playground.reach("idle")
        expect(playground["summary"]).to_contain_text(summary)
