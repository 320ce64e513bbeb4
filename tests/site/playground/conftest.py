"""The playground of the built book, with its Python running."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from book._ext.playground.files import FOLDER, PYTHON

#: For all that waits on Python, in milliseconds. It only ends a test that would hang.
PATIENCE = 120_000
expect.set_options(timeout=20_000)


class Playground:
    path = "start/playground.html"

    def __init__(self, page):
        self.page = page
        self.root = page.locator("#playground")

    def __getitem__(self, name):
        return self.page.locator(f"#pg-{name}")

    def open(self, **state):
        self.page.goto(f"{self.path}#{urlencode(state)}" if state else self.path)
        return self.reach("idle")

    def reach(self, status):
        expect(self.root).to_have_attribute("data-status", status, timeout=PATIENCE)
        return self

    def field(self, label):
        """Return the field with this label, of the mode that shows."""
        return self.root.get_by_label(label, exact=True).filter(visible=True)

    def press(self, label):
        self.root.get_by_role("button", name=label, exact=True).click()

    def download(self, label):
        with self.page.expect_download() as started:
            self.press(label)
        return started.value.suggested_filename, Path(started.value.path()).read_bytes().decode()

    def svg(self):
        """Return the picture, once Python has done all that it was asked."""
        self.reach("idle")
        return self["picture"].evaluate("async picture => (await fetch(picture.src)).text()")

    def dots(self):
        """Return the power of each dot of the spectrum."""
        self.reach("idle")
        labels = self.root.locator(".pg-points title").all_text_contents()
        return [float(re.search(r"power (.*)", label)[1]) for label in labels]


@pytest.fixture
def bundle(site):
    folder = site / FOLDER / PYTHON
    if not folder.exists():
        pytest.skip("the playground's tests need: python3 run.py book --bundle")
    return folder


@pytest.fixture
def playground(page, bundle):
    return Playground(page)


@pytest.fixture
def lenient(browser, address, bundle):
    """A playground in a tab that may log errors, and can reach nothing outside."""
    with browser.new_context(base_url=address) as context:
        context.route(
            lambda url: url.startswith("http") and address not in url, lambda r: r.abort()
        )
        yield Playground(context.new_page())
