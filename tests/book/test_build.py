"""The machinery of the build, on a book of one notebook."""

import json
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from book._tools import BOOK
from book._tools.notebooks.inputs import inputs_digest
from book._tools.notebooks.refresh import refresh
from book._tools.notebooks.stored import KERNEL, claims_in

CLAIM = """
from pathlib import Path
from lsys.claims import Paper, holds
Paper("demo").reproduced("eq-1", "T", holds(True, "so", found=Path("../data/n.txt").read_text()))
"""


def write_notebook(path, *sources):
    cells = [new_markdown_cell("# Title"), *map(new_code_cell, sources)]
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), path)


@pytest.fixture
def project(tmp_path):
    for folder in ("book/_static", "data", "lsys/__pycache__"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("_config.yml", "book/references.bib", "book/_static/favicon.svg"):
        shutil.copy(BOOK.parent / name, tmp_path / name)
    for folder in ("_ext", "_tools"):
        shutil.copytree(BOOK / folder, tmp_path / "book" / folder)
    (tmp_path / "book/_toc.yml").write_text("format: jb-book\nroot: index\nchapters:\n- file: page")
    (tmp_path / "book/index.md").write_text("# Ledger\n```{claim-ledger}\n```\n")
    (tmp_path / "data/n.txt").write_text("first-number")
    write_notebook(tmp_path / "book/page.ipynb", CLAIM)
    return tmp_path


def jupyter_book(project, output=".", *flags):
    program = "from jupyter_book.cli.main import main; main()"
    arguments = ["build", "book", "--config", "_config.yml", "--path-output", output, "-W", "-q"]
    subprocess.run(
        [sys.executable, "-P", "-c", program, *arguments, *flags], cwd=project, check=True
    )


def test_an_edit_to_the_data_reaches_every_page_even_in_a_partial_build(project):
    def build():
        jupyter_book(project)
        names = ("claims.json", "page.html", "index.html")
        return [(project / "_build/html" / name).read_text(encoding="utf-8") for name in names]

    assert all("first-number" in text for text in build())
    (project / "data/n.txt").write_text("second-number")
    texts = build()
    assert all("second-number" in text and "first-number" not in text for text in texts)
    assert json.loads(texts[0])[0]["url"] == "page.html#claim-demo-eq-1"


def test_the_student_edition_has_no_trace_of_a_solution(project, monkeypatch):
    secret = {"tags": ["solution"]}
    cells = [
        new_markdown_cell("# Title"),
        new_markdown_cell("::::{exercise} Riddle\n:label: ex\n\nWhat is it?\n::::"),
        new_markdown_cell(":::{solution-start} ex\n:::\n\nA wombat.", metadata=secret),
        new_code_cell("aardvark = 'oka' + 'pi'\nprint(aardvark)", metadata=secret),
        new_code_cell(
            "import matplotlib.pyplot as plt\nplt.plot([1])\nplt.show()", metadata=secret
        ),
        new_markdown_cell(":::{solution-end}\n:::", metadata=secret),
    ]
    nbformat.write(
        new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), project / "book/page.ipynb"
    )

    def traces(edition):
        monkeypatch.setenv("LSYS_EDITION", edition)
        jupyter_book(project, edition)
        site = project / edition / "_build/html"
        words = [b"wombat", b"aardvark", b"okapi"]
        files = [
            path for path in site.rglob("*.*") if path.is_file() and "_static" not in path.parts
        ]
        assert b"Riddle" in (site / "page.html").read_bytes()
        told = {path.name for path in files if any(word in path.read_bytes() for word in words)}
        return told | {path.suffix for path in files if path.parent.name == "_images"}

    assert traces("full") == {"page.html", "page.ipynb", ".png"}
    assert traces("student") == set()


def test_the_digest_follows_the_library_and_not_its_caches(project):
    before = inputs_digest(project)
    (project / "lsys/__pycache__/a.pyc").write_text("x")
    assert inputs_digest(project) == before
    (project / "lsys/a.py").write_text("x = 1")
    added = inputs_digest(project)
    (project / "lsys/a.py").write_text("x = 2")
    assert len({before, added, inputs_digest(project)}) == 3


def test_refresh_stores_claims_and_leaves_a_failing_notebook_alone(project):
    page = project / "book/page.ipynb"
    assert refresh(page)
    assert [record["computed"] for record in claims_in(page)] == ["first-number"]
    stored = page.read_bytes()
    (project / "data/n.txt").unlink()
    assert not refresh(page)
    assert page.read_bytes() == stored


@pytest.mark.parametrize(("text", "status"), [("first-number", 0), ("other-number", 1)])
def test_nbval_fails_on_a_changed_number(project, text, status):
    refresh(project / "book/page.ipynb")
    (project / "data/n.txt").write_text(text)
    shutil.copy(BOOK.parent / "conftest.py", project)
    command = [
        sys.executable,
        "-P",
        "-m",
        "pytest",
        "--nbval",
        "--nbval-current-env",
        "book/page.ipynb",
    ]
    assert subprocess.run(command, cwd=project, check=False).returncode == status


def test_a_reference_to_a_class_of_ours_that_has_no_entry_stops_the_build(project, capfd):
    (project / "book/page.ipynb").unlink()
    # This part returns a class of lsys.rewrite, and takes one of NumPy. Neither is in this book.
    (project / "book/page.md").write_text("# Page\n```{eval-rst}\n.. api:: lsys.convert\n```\n")
    with pytest.raises(subprocess.CalledProcessError):
        jupyter_book(project, ".", "--nitpick", "--keep-going")
    missing = re.findall(r"reference target not found: ([\w.]+)", capfd.readouterr().err)
    assert "lsys.ArraySystem" in missing
    assert [name for name in missing if name.startswith("numpy")] == []
