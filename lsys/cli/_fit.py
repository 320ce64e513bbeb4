"""The command that fits a rule to a sequence."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import lsys
from lsys.cli._job import STDIN, Job, executor_for, json_fields, save_figure
from lsys.cli._options import (
    Encoding,
    Feature,
    Format,
    Json,
    Let,
    LetterValues,
    Limit,
    Molecule,
    Name,
    Periods,
    Picture,
    Records,
    Regions,
    RuleFile,
    Scheduler,
    SequenceFile,
    Splice,
    Workers,
    letter_values,
    pairs,
    span,
)
from lsys.errors import InputError

if TYPE_CHECKING:
    from lsys.inference import Fit


def fit(
    context: typer.Context,
    file: RuleFile,
    sequence: SequenceFile,
    free: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A parameter to fit, or several: p,q.")
    ] = None,
    output: Picture = None,
    values: LetterValues = None,
    amplitude: Annotated[
        bool, typer.Option("--amplitude", help="Also fit a factor on the rule's spectrum.")
    ] = False,
    floor: Annotated[bool, typer.Option("--floor", help="Also fit a white floor.")] = False,
    periods: Periods = None,
    without_period: Annotated[
        float | None, typer.Option(metavar="PERIOD", help="Leave out its peaks; 3 for codons.")
    ] = None,
    bounds: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help="Bound a free parameter.")
    ] = None,
    runs: Annotated[int, typer.Option(help="How many words to simulate.")] = 199,
    seed: Annotated[int, typer.Option(min=0, help="The seed of the simulated words.")] = 0,
    workers: Workers = 1,
    scheduler: Scheduler = None,
    name: Name = None,
    let: Let = None,
    record: Records = None,
    regions: Regions = None,
    feature: Feature = None,
    splice: Splice = True,
    format: Format = None,
    molecule: Molecule = None,
    encoding: Encoding = None,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Fit a rule's parameters to a sequence, and test the fit."""
    job = Job(context, as_json, limit)
    job.output(output)
    if file == sequence == STDIN:
        raise InputError("standard input can give the rule or the sequence, but not both")
    names = [name for given in free or [] for name in given.replace(",", " ").split()]
    choices: dict[str, Any] = {
        "values": None if values is None else letter_values(values),
        "amplitude": amplitude,
        "floor": floor,
        "periods": None if periods is None else span("--periods", periods),
        "without_period": without_period,
        "bounds": {name: _bounds(name, text) for name, text in pairs("--bounds", bounds)},
        "runs": runs,
    }
    system = job.system(file, name, let)
    if not names and system.parameters:
        choices_of_name = ", ".join(system.parameters)
        raise InputError(
            f"say what to fit with --free; this rule's parameters are: {choices_of_name}"
        )
    with job.noting_under("sequence"):
        symbols, title = job.data(
            sequence,
            numbers_too=False,
            format=format,
            encoding=encoding,
            molecule=molecule,
            records=record,
            regions=regions,
            feature=feature,
            splice=splice,
        )
    executor = executor_for(context, workers, scheduler)
    found = lsys.inference.fit(
        system, symbols, names, rng=job.seed(seed), executor=executor, **choices
    )
    if output is not None:
        save_figure(output, (7.6, 4.4), lambda figure: lsys.plot.fit(found, figure, title=title))
    job.provenance |= {"free": names, **choices}
    job.finish(_fit_as_json(found), repr(found))


def _bounds(name: str, text: str) -> tuple[float, float]:
    low, high = span("--bounds", text)
    if low is None or high is None:
        raise InputError(f"--bounds needs both ends, as in {name}=0:0.2, not {text!r}")
    return low, high


def _fit_as_json(found: "Fit") -> dict[str, Any]:
    result = json_fields(found, "parameters", "intervals", "status", "p_value", "rejected")
    result |= json_fields(found, "deviance", "notes")
    result["simulated"] = found.simulated.tolist()
    result["system"] = str(found.system)
    bins = json_fields(found.measured, "frequency", "count", "power") | {"model": found.model.power}
    result["spectrum"] = {name: array.tolist() for name, array in bins.items()}
    return result
