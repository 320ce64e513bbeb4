"""The commands on Shin's automaton: grow and census."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import lsys
from lsys.cli._job import STDIN, Job, executor_for, json_fields
from lsys.cli._options import Json, Limit, Scheduler, Workers

if TYPE_CHECKING:
    from lsys.automata import Census, Pattern

Lattice = Annotated[str, typer.Option(help="hexagonal or square.")]
Colors = Annotated[int | None, typer.Option(help="The number of colours; 6 or 4 by default.")]


def grow(
    context: typer.Context,
    code: Annotated[list[str], typer.Argument(metavar="CODE", help="An F-code, or - for stdin.")],
    iterations: Annotated[int, typer.Option("-n", "--iterations", min=0, help="The most firings.")],
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", help="A .png, .svg or .pdf; or a .gif of the growth."),
    ] = None,
    lattice: Lattice = "hexagonal",
    colors: Colors = None,
    scheme: Annotated[str, typer.Option(help="What fires: last, all, same or minimum.")] = "last",
    size: Annotated[int | None, typer.Option(help="The picture's side, in pixels.")] = None,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Grow the pattern of an F-code."""
    from lsys._core import checks, files
    from lsys._pictures import FRAMES

    job = Job(context, as_json, limit)
    job.output(output, "gif")
    if output is not None and size is not None:  # refuse a bad size before the work
        frames = FRAMES if output.suffix.lower() == ".gif" else 1
        checks.picture(size, frames)
    if code == [STDIN]:
        data, source = job.read(STDIN, "rule_bytes")
        text = files.decode(data, source)
    else:
        text = " ".join(code)  # the shell has split a code that holds spaces

    pattern = lsys.automata.grow(text, iterations, lattice, colors=colors, scheme=scheme)
    if output is not None:
        lsys.plot.save_pattern(pattern, output, size=size)
    job.provenance |= {
        "code": text.strip(),
        "iterations": iterations,
        "lattice": lattice,
        "colors": colors,
        "scheme": scheme,
    }
    summary = repr(pattern).removeprefix("<Pattern: ").removesuffix(">")
    job.finish(_pattern_as_json(pattern), summary)


def _pattern_as_json(pattern: "Pattern") -> dict[str, Any]:
    import numpy as np

    counts = np.bincount(pattern.colors).tolist()
    result = json_fields(pattern, "status", "iterations", "digits_used", "code")
    result["cells"] = len(pattern)
    result["colors"] = {str(color): count for color, count in enumerate(counts) if count}
    return result


def census(
    context: typer.Context,
    length: Annotated[int, typer.Argument(min=1, help="The longest code.")],
    horizon: Annotated[int, typer.Option(min=1, help="Iterations without a new digit.")] = 61,
    lattice: Lattice = "hexagonal",
    colors: Colors = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
    checkpoint: Annotated[
        Path | None, typer.Option(help="A file to save to, and resume from.")
    ] = None,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Count the finished F-codes of each length."""
    job = Job(context, as_json, limit)
    executor = executor_for(context, workers, scheduler)
    found = lsys.automata.census(
        length, horizon, lattice=lattice, colors=colors, executor=executor, checkpoint=checkpoint
    )
    result = json_fields(found, "finished", "dead", "horizon", "lattice", "colors")
    job.finish(result, _census_table(found))


def _census_table(found: "Census") -> str:
    lines = [f"length {'finished':>17} {'of them dead':>15}"]
    for length, finished in found.finished.items():
        lines.append(f"{length:6} {finished:17,} {found.dead[length]:15,}")
    return "\n".join(lines)
