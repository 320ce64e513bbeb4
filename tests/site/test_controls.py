"""Solutions, sliders, figures and the theme, under a reader's hand."""

import pytest
from playwright.sync_api import expect

PHONE = {"width": 390, "height": 700}


def test_a_solution_opens_by_any_part_of_its_title_and_leaves_the_others(page, visit):
    visit("foundations/algebra.html")
    first, second = (page.locator("details.solution").nth(i) for i in (0, 1))
    expect(first.locator("p").first).to_be_hidden()
    first.locator("summary").first.click(position={"x": 220, "y": 15})  # on the exercise's name
    second.locator("summary").first.press("Enter")
    expect(first.locator("p").first).to_be_visible()
    expect(second.locator("p").first).to_be_visible()
    expect(page.locator("details.solution[open]")).to_have_count(2)
    assert page.url.endswith("algebra.html")


def test_sliders_agree_with_their_picture_after_back(page, visit):
    def state():
        explorer = page.locator(".lsys-explorer").first
        return explorer.evaluate("""explorer => [
            explorer.querySelector("input").value,
            explorer.querySelector("output").textContent,
            explorer.querySelector("img").src,
        ]""")

    visit("start/tour.html")
    untouched = state()
    page.locator(".lsys-explorer input").first.press("Home" if untouched[0] != "0" else "End")
    moved = state()
    assert all(old != new for old, new in zip(untouched, moved, strict=True))
    page.locator("a.right-next").click()
    page.wait_for_url("**/verdicts.html")
    page.go_back()
    expect(page.locator(".lsys-explorer output").first).to_have_text(moved[1])
    assert state() == moved


def test_a_long_value_of_a_slider_is_shown_whole(page, visit):
    visit("start/tour.html")
    page.get_by_role("button", name="Flower", exact=True).click()
    value = page.locator(".lsys-explorer output").first
    assert len(value.inner_text()) > 20
    assert value.evaluate("value => value.scrollWidth <= value.clientWidth")


def test_a_figure_is_enlarged_on_a_phone_and_closed_again(page, visit):
    page.set_viewport_size(PHONE)
    visit("duan/triangle.html")
    figure, large = page.locator("figure").first, page.locator("dialog img")
    figure.locator("img").click()
    expect(large).to_have_attribute("alt", figure.locator("img").get_attribute("alt"))
    assert large.bounding_box()["width"] > 2 * figure.locator("img").bounding_box()["width"]
    page.get_by_role("button", name="Close").click()
    expect(large).to_be_hidden()

    button = figure.get_by_role("button", name="Enlarge")
    button.press("Enter")
    page.keyboard.press("ArrowRight")
    expect(large).to_be_visible()
    page.keyboard.press("Escape")
    expect(button).to_be_focused()
    assert page.url.endswith("triangle.html")


@pytest.mark.parametrize(("device", "other"), [("dark", "light"), ("light", "dark")])
def test_the_theme_follows_the_device_and_one_click_changes_it(page, device, other):
    page.emulate_media(color_scheme=device)
    page.goto("index.html")
    expect(page.locator("html")).to_have_attribute("data-theme", device)
    page.locator(".theme-switch-button").click()
    expect(page.locator("html")).to_have_attribute("data-theme", other)


def test_opened_as_a_file_the_search_works_and_no_link_offers_a_download(browser, site):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(f"{(site / 'search.html').as_uri()}?q=fern")
        expect(page.locator(".lsys-snippet").first).to_contain_text("plant")
        page.locator("#search-results a").first.click()
        expect(page.locator("#system-fern")).to_be_in_viewport()
        expect(page.locator("a[href$='.ipynb']")).to_have_count(0)
        path = "_sources/reference/catalog.ipynb"
        expect(page.locator(".lsys-download")).to_contain_text(path)
        assert (site / path).is_file()
