"""Join the pages of the built site into one document, under a table of contents.

A page's *name* is its path in the site, such as ``li/pairs.html``.
"""

from collections.abc import Collection
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urljoin, urlsplit

from bs4 import BeautifulSoup

FRONT_PAGE = "index.html"
NOT_FOR_PAPER = "script, .headerlink, .lsys-download, .lsys-open, #playground, .toctree-wrapper"
DOCUMENT = """\
<!DOCTYPE html>
<html lang="en" data-theme="light">
<head><meta charset="utf-8"><title>lsys-compendium</title>{head}</head>
<body><div class="bd-content"><article class="bd-article">{body}</article></div></body>
</html>"""

#: A parsed page. BeautifulSoup's own types would ask for a check after every look-up.
Page = Any


def one_page(site: Path) -> str:
    """Return HTML that takes its pictures, styles and MathJax from `site`."""
    pages = _read_pages(site)
    front, *others = [_article(site, name, page, pages.keys()) for name, page in pages.items()]
    body = "".join([front, _contents(pages[FRONT_PAGE]), *others])
    return DOCUMENT.format(head=_head(site, pages), body=body)


def _read_pages(site: Path) -> dict[str, Page]:
    """Return the pages by name, in reading order: each links to the next."""
    pages = {}
    name = FRONT_PAGE
    while True:
        page: Page = BeautifulSoup((site / name).read_text(encoding="utf-8"), "html.parser")
        pages[name] = page
        following = page.select_one("link[rel=next]")
        if following is None:
            return pages
        name = urljoin(name, following["href"])


def _anchor(name: str, fragment: str = "") -> str:
    """Pages share ids, such as ``exercises``, so each gets its page's name in front."""
    page = name.removesuffix(".html").replace("/", "-")
    return f"{page}--{fragment}" if fragment else page


def _file_address(site: Path, name: str, address: str) -> str:
    """Turn an address that is relative to the page `name` into one that holds anywhere."""
    if urlsplit(address).scheme:  # such as a picture that is given in place, as data:
        return address
    path = urlsplit(urljoin(name, address)).path
    return f"{site.resolve().as_uri()}/{path}"


def _head(site: Path, pages: dict[str, Page]) -> str:
    """Return every page's style sheets and MathJax, each once. Paper needs no other script."""
    elements = []
    for name, page in pages.items():
        for element in page.head.select("link[rel=stylesheet], script"):
            if element.name == "script" and "mathjax" not in str(element).lower():
                continue
            attribute = "href" if element.name == "link" else "src"
            if element.get(attribute):
                element[attribute] = _file_address(site, name, element[attribute])
            elements.append(str(element))
    return "".join(dict.fromkeys(elements))


def _article(site: Path, name: str, page: Page, printed: Collection[str]) -> str:
    """Return a page's own text, with its links to the `printed` pages turned into inner ones."""
    article = page.select_one("article.bd-article")
    for element in article.select(NOT_FOR_PAPER):
        element.decompose()
    for element in article.select("[id]"):
        element["id"] = _anchor(name, element["id"])
    for image in article.select("img"):
        image["src"] = _file_address(site, name, image["src"])
        image["loading"] = "eager"
    for link in article.select("a[href]"):
        target = urlsplit(urljoin(name, link["href"]))
        is_playground_state = "=" in target.fragment  # which paper cannot show
        if target.path in printed and not is_playground_state:
            link["href"] = f"#{_anchor(target.path, target.fragment)}"
        elif not target.scheme:  # a part of the site that the reader of the PDF lacks
            del link["href"]
    return f'<div class="lsys-page" id="{_anchor(name)}">{article.decode_contents()}</div>'


def _contents(front: Page) -> str:
    """Copy the site's menu. Each entry ends in an empty span, for its page number."""
    rows = []
    for item in front.select(".bd-docs-nav .caption-text, .bd-docs-nav a.reference"):
        if item.name != "a":
            rows.append(f'<li class="part">{escape(item.text)}</li>')
        elif item["href"] != "#":  # which is the front page itself
            level = item.parent["class"][0]
            link = f'<a href="#{_anchor(item["href"])}">{escape(item.text)}<span></span></a>'
            rows.append(f'<li class="{level}">{link}</li>')
    return f'<nav class="lsys-contents lsys-page"><h1>Contents</h1><ul>{"".join(rows)}</ul></nav>'
