"""Serve the built book on loopback, where only this computer can reach it."""

import argparse
import contextlib
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from book._tools import BOOK
from book._tools.site.edition import add_options, chosen

LOOPBACK = "127.0.0.1"
BUILD = BOOK.parent / "_build"


class _Handler(SimpleHTTPRequestHandler):
    # A browser runs a module or WebAssembly only under its right type, which not every system knows.
    extensions_map = SimpleHTTPRequestHandler.extensions_map | {
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def handle(self) -> None:
        # The reader may leave a page before it has loaded.
        with contextlib.suppress(ConnectionError):
            super().handle()

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a new build shows at once
        super().end_headers()

    def log_message(self, *_: Any) -> None:
        """Keep the terminal quiet."""


def server_for(site: Path, port: int) -> ThreadingHTTPServer:
    """Return a server of the folder `site` that has not yet started. Port 0 is any free one."""
    return ThreadingHTTPServer((LOOPBACK, port), partial(_Handler, directory=str(site)))


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="run.py serve", description=__doc__)
    add_options(parser)
    parser.add_argument("--port", type=int, default=8000, help="by default 8000; 0 is any free one")
    options = parser.parse_args(argv)
    edition = chosen(options)
    site = BUILD / edition.folder
    if not (site / "index.html").is_file():
        print(f"serve: the book is not built yet. Run: {edition.command('book')}", file=sys.stderr)
        return 1
    try:
        server = server_for(site, options.port)
    except (OSError, OverflowError) as error:
        print(f"serve: cannot use port {options.port} ({error}). Try --port 0.", file=sys.stderr)
        return 1
    with server:
        print(f"Open http://{LOOPBACK}:{server.server_port}/ (Ctrl-C stops it)", flush=True)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            return 0
    return 0


if __name__ == "__main__":
    sys.exit(main())
