"""The notebooks as they are committed: finding, reading, executing and writing them."""

from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from book._tools import BOOK

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
#: All the metadata that a notebook keeps. The rest would differ from machine to machine.
METADATA = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
#: A claim as `lsys.claims` records it, with the keys id, title, verdict and so on; and its
#: place in the paper, under the key where.
Record = dict[str, str]


def notebooks() -> list[Path]:
    """List the book's notebooks."""
    return sorted(path for path in BOOK.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def write(notebook: NotebookNode, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def execute(notebook: NotebookNode, folder: Path) -> None:
    """Run a notebook's cells in a fresh kernel, which works in `folder`."""
    client = NotebookClient(
        notebook, kernel_name="python3", timeout=300, coalesce_streams=True, record_timing=False
    )
    client.execute(cwd=str(folder))


def tags(cell: NotebookNode) -> list[str]:
    return cell.get("metadata", {}).get("tags", [])


def is_solution(cell: NotebookNode) -> bool:
    return "solution" in tags(cell)


def figure_of(cell: NotebookNode) -> dict[str, str]:
    """Return the name and the caption of a cell's figure; nothing if it draws none."""
    return cell.metadata.get("mystnb", {}).get("figure", {})


def attached(output: NotebookNode) -> dict[str, Any]:
    """Return what a claim, an answer or a group has attached to a cell's output; often nothing."""
    metadata = output.get("metadata", {}).get("text/html", {})
    return metadata if metadata.keys() & {"lsys_claim", "lsys_answer", "lsys_group"} else {}


def claims_in(notebook: NotebookNode | Path) -> list[Record]:
    """Return the records of the claims in an executed notebook, or in the file of one, in order."""
    return _records(notebook, "lsys_claim")


def answers_in(notebook: NotebookNode | Path) -> list[Record]:
    """Return the records of our own answers to a paper's open questions, likewise."""
    return _records(notebook, "lsys_answer")


def without_examples(records: list[Record]) -> list[Record]:
    """Leave out the records that only show how a card works, and are about no paper."""
    return [record for record in records if not record["id"].startswith("example:")]


def _records(notebook: NotebookNode | Path, kind: str) -> list[Record]:
    executed = read(notebook) if isinstance(notebook, Path) else notebook
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    records = []
    for metadata in filter(None, map(attached, outputs)):
        for card in metadata.get("lsys_group", [metadata]):
            if kind in card:
                records.append({**card[kind], "where": card.get("lsys_where", "")})
    return records
