"""The playground of the built book in Chromium: how soon it starts, and how soon it redraws."""

import statistics
import threading
import time

from tables import figure, show, verdict

from book._playground.presets import presets
from book._tools.print.browser import chromium
from book._tools.site.serve import BUILD, server_for

GOAL_SECONDS = 1
RUNS = 3
#: Presses Grow, and gives the seconds until the new picture has been painted.
REDRAW = """async () => {
    const picture = document.getElementById("pg-picture");
    const started = performance.now();
    const loaded = new Promise((resolve) => picture.addEventListener("load", resolve, { once: true }));
    document.getElementById("pg-grow").click();
    await loaded;
    // The page itself is painted on another thread. So paint the picture here, and wait for its pixels.
    const pen = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    pen.drawImage(picture, 0, 0, picture.width, picture.height);
    pen.getImageData(0, 0, 1, 1);
    return (performance.now() - started) / 1000;
}"""


def wait_until_idle(page):
    page.wait_for_selector("#playground[data-status=idle]", timeout=120_000)


def redraw(page, preset):
    page.check(f"[name=mode][value={preset.opening.mode}]")
    page.select_option("#pg-presets", preset.name)
    seconds = []
    for _ in range(RUNS):
        wait_until_idle(page)
        page.wait_for_timeout(500)  # for the picture before to be painted
        seconds.append(page.evaluate(REDRAW))
    return statistics.median(seconds)


def report(site=BUILD / "html"):
    if not (site / "_static" / "playground" / "pyodide").exists():
        raise SystemExit("build the book first: python3 run.py book --bundle")
    with server_for(site, 0) as server, chromium() as browser:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        started = time.perf_counter()
        page.goto(f"http://127.0.0.1:{server.server_port}/start/playground.html")
        wait_until_idle(page)
        print(
            f"From opening the page to the first picture: {time.perf_counter() - started:.1f} s\n"
        )
        times = [(redraw(page, preset), preset) for preset in presets()]
        server.shutdown()
    rows = [
        (preset.name, preset.opening.mode, figure(seconds), verdict(seconds < GOAL_SECONDS))
        for seconds, preset in sorted(times, key=lambda pair: -pair[0])
    ]
    show(["Example", "Mode", "Redraw, s", f"Under {GOAL_SECONDS} s"], rows)
