"""The commands on L-systems: derive and list."""

import json
import sys
from typing import TYPE_CHECKING, Annotated, Any

import typer

import lsys
from lsys.cli._job import Job, catalog_entry, json_fields
from lsys.cli._options import Json, Let, Limit, Name, RuleFile, Schedule, Seed, Steps, steps_to_take

if TYPE_CHECKING:
    from lsys.catalog import Entry
    from lsys.words import Word


def derive(
    context: typer.Context,
    file: RuleFile,
    steps: Steps = None,
    seed: Seed = None,
    name: Name = None,
    let: Let = None,
    schedule: Schedule = None,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Print the word after N steps."""
    job = Job(context, as_json, limit)
    system = job.system(file, name, let)
    steps = steps_to_take(steps, system.steps)
    job.provenance["schedule"] = schedule
    seed = job.seed(seed, needed=system.is_random)
    word = lsys.derive(system, steps, rng=seed, schedule=schedule)
    if as_json:
        _print_as_json(job, steps, word)
    else:
        sys.stdout.writelines(word.chunks())  # a long word is never held as one string
        print()


def _print_as_json(job: Job, steps: int, word: "Word") -> None:
    """Make the JSON with an empty word, and then print it with the word's chunks in that gap."""
    result = {"steps": steps, "length": len(word), "counts": word.counts(), "word": ""}
    before, key, after = job._as_json(result).partition('"word": "')
    sys.stdout.write(before + key)
    for chunk in word.chunks():
        in_quotes = json.dumps(chunk)
        sys.stdout.write(in_quotes[1:-1])
    print(after)


def list_systems(
    context: typer.Context,
    file: Annotated[str | None, typer.Argument(help="A file, or a name in the catalogue.")] = None,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """List the catalogue, or the entries of a Fractint file. Given one system, print it."""
    job = Job(context, as_json, limit)
    if file is None:
        _list_catalog(job)
    elif (entry := catalog_entry(file)) is not None:
        text = f"# {entry.title}\n# Source: {entry.source}\n{entry.text.strip()}"
        job.finish([_entry_as_json(entry)], text)
    else:
        _list_file(job, file)


def _list_catalog(job: Job) -> None:
    entries = lsys.catalog.entries()
    width = max(len(entry.name) for entry in entries)
    lines = [f"{entry.name:{width}}  {entry.title}" for entry in entries]
    job.finish([_entry_as_json(entry) for entry in entries], "\n".join(lines))


def _list_file(job: Job, file: str) -> None:
    """Print the names in a Fractint file, or the one system of a rule file."""
    from lsys.grammar.interface import entry_names, from_bytes

    data, source = job.read(file, "rule_bytes")
    names = entry_names(data, source)
    if names:
        job.finish([{"name": name} for name in names], "\n".join(names))
    else:
        text = str(from_bytes(data, source, None))
        job.finish([{"name": None, "text": text}], text)


def _entry_as_json(entry: "Entry") -> dict[str, Any]:
    return json_fields(entry, "name", "title", "source", "text")
