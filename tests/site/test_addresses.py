"""Links to the book lead to the right place, old ones too.

``addresses.toml`` lists the pages that have been published, with the anchors of their sections,
claims, figures, exercises and terms. Add to it, and never take from it.
"""

import re
import tomllib
from functools import cache
from pathlib import Path

import pytest
from playwright.sync_api import expect

from book._tools import BOOK

PUBLISHED = tomllib.loads(Path(__file__).with_name("addresses.toml").read_text(encoding="utf-8"))
MOVED = tomllib.loads((BOOK / "moved.toml").read_text(encoding="utf-8"))


@cache
def anchors(site, page):
    return set(re.findall(r' id="([^"]+)"', (site / f"{page}.html").read_text(encoding="utf-8")))


def place_now(page, anchor):
    new_page, _, new_anchor = MOVED.get(page, {}).get(anchor, page).partition("#")
    return new_page, new_anchor or anchor


def test_each_published_anchor_is_still_there_or_is_forwarded(site):
    lost = []
    for page, published in PUBLISHED.items():
        for anchor in published.split():
            new_page, new_anchor = place_now(page, anchor)
            if new_anchor not in anchors(site, new_page):
                lost.append(f"{page}#{anchor}")
    assert lost == [], "say in book/moved.toml where these are now"


def test_no_anchor_that_is_still_there_is_forwarded(site):
    assert [(page, a) for page in MOVED for a in MOVED[page] if a in anchors(site, page)] == []


@pytest.mark.parametrize("kind", ["claim-", "term-", "SECTION"])
def test_an_old_link_arrives_at_what_has_moved(page, kind):
    old_page, anchor = next(
        (old_page, anchor)
        for old_page, moves in MOVED.items()
        for anchor, place in moves.items()
        if anchor.startswith(kind) or (kind == "SECTION" and place.startswith(f"{old_page}#"))
    )
    new_page, new_anchor = place_now(old_page, anchor)
    page.goto("index.html")
    page.evaluate("url => { location.href = url }", f"{old_page}.html#{anchor}")
    page.wait_for_url(f"**/{new_page}.html#{new_anchor}")
    expect(page.locator(f"[id='{new_anchor}']")).to_be_in_viewport(timeout=30_000)
    page.go_back()
    expect(page).to_have_url(re.compile("/index.html$"))


def test_a_link_to_a_homework_problem_shows_its_own_numbers(page, visit):
    visit("teaching/homework-3.html#homework-3")
    numbers = page.locator("section:has(> #homework-3) > .cell .cell_output").first
    expect(numbers).to_be_in_viewport(ratio=1)
    expect(page.locator("#homework-3 .admonition-title")).to_be_in_viewport()
    assert numbers.bounding_box()["y"] > page.locator(".bd-header-article").bounding_box()["height"]
