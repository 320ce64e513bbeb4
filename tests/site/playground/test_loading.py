"""Where Python comes from, and what the page says until it is there."""

import json
import re

import pytest
from playwright.sync_api import expect

from book._ext.playground.page import where_python_is
from book._playground import pins


def without_the_bundle(playground):
    """Serve the page as a build without the bundle writes it."""
    bundled, plain = (json.dumps(where_python_is(is_bundled)) for is_bundled in (True, False))

    def serve(route):
        html = route.fetch().text()
        assert bundled in html
        route.fulfill(body=html.replace(bundled, plain), content_type="text/html")

    playground.page.context.route(f"**/{playground.path}", serve)


def test_no_other_page_loads_any_of_it(site):
    loading = re.compile(r"""(src|href)="[^"]*_static/playground""")
    pages = [p for p in site.glob("**/*.html") if loading.search(p.read_text(encoding="utf-8"))]
    assert pages == [site / "start" / "playground.html"]


def test_while_python_loads_there_is_progress_and_a_stored_picture(playground, page):
    held = []
    page.context.route("**/lsys.zip", lambda route: held.append(route))
    page.goto(f"{playground.path}#system=cherry")
    page.wait_for_function("document.getElementById('pg-progress').value > 0.5", timeout=60_000)
    expect(playground["progress"]).to_be_visible()
    expect(playground["summary"]).to_have_text("A stored picture.")
    for mode in ("Automaton", "F-code", "L-system"):
        playground.field(mode).check()
        assert playground["picture"].evaluate("i => i.decode().then(() => i.naturalWidth)") > 100
    expect(playground["picture"]).to_have_attribute("src", re.compile("cherry.png$"))

    playground.field("Rules").fill("axiom: FFF")
    expect(playground["summary"]).to_contain_text("not of what is typed")
    held[0].continue_()
    playground.reach("idle")
    expect(playground["summary"]).to_contain_text("3 segments")
    expect(playground["loader"]).to_be_hidden()


def test_without_the_bundle_it_asks_first_and_then_loads_from_the_distribution(lenient, bundle):
    """The distribution is played by the bundle, with a list of packages that names our NumPy."""
    packages = json.loads((bundle / "pyodide-lock.json").read_text())
    packages["packages"]["numpy"] |= {"file_name": pins.NUMPY_WHEEL, "sha256": pins.NUMPY_DIGEST}
    asked = []

    def serve(route):
        asked.append(route.request.url.removeprefix(pins.DISTRIBUTION))
        content = (
            {"json": packages} if asked[-1].endswith(".json") else {"path": bundle / asked[-1]}
        )
        types = {"mjs": "text/javascript", "wasm": "application/wasm"}
        kind = types.get(asked[-1].rpartition(".")[2])
        route.fulfill(**content, content_type=kind, headers={"Access-Control-Allow-Origin": "*"})

    without_the_bundle(lenient)
    lenient.page.context.route(f"{pins.DISTRIBUTION}*", serve)
    lenient.page.goto(lenient.path)
    expect(lenient.reach("waiting")["loader"]).to_contain_text(pins.DISTRIBUTION)
    assert (asked, lenient.page.workers) == ([], [])
    lenient.press("Start")
    expect(lenient.reach("idle")["summary"]).to_contain_text("6,048 segments")
    assert pins.NUMPY_WHEEL in asked
    assert pins.DISTRIBUTION.replace(pins.PYODIDE, "${U}") in (bundle / "pyodide.mjs").read_text()


def test_without_the_bundle_or_the_network_it_names_the_bundle(lenient):
    without_the_bundle(lenient)
    lenient.page.goto(lenient.path)
    lenient.press("Start")
    expect(lenient.reach("failed")["loader"]).to_contain_text("run.py book --bundle")


@pytest.mark.parametrize(
    ("file", "reply"),
    [
        ("worker.js", {"status": 404}),
        ("lsys.zip", {"status": 404}),
        ("*.wasm", {"body": "damaged", "content_type": "application/wasm"}),
        ("*.whl", {"body": "damaged"}),
    ],
)
def test_if_a_file_fails_it_says_so_and_can_try_again(lenient, file, reply):
    lenient.page.context.route(f"**/{file}", lambda route: route.fulfill(**reply), times=1)
    lenient.page.goto(f"{lenient.path}#system=koch")
    expect(lenient.reach("failed")["loader"]).to_contain_text("Check your connection")
    lenient.press("Try again")
    expect(lenient.reach("idle")["summary"]).to_contain_text("768 segments")


def test_opened_as_a_file_it_says_how_to_serve_the_book(lenient, site):
    lenient.page.goto((site / lenient.path).as_uri())
    expect(lenient["loader"]).to_contain_text("python3 run.py serve")
    assert lenient["picture"].evaluate("picture => picture.naturalWidth") > 100
