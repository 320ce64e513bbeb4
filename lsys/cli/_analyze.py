"""The command that measures a sequence, or a series of numbers."""

import dataclasses
import math
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

import lsys
from lsys.cli._job import BIN_RATIO, Job, json_fields, save_figure
from lsys.cli._options import (
    Encoding,
    Feature,
    Format,
    Json,
    LetterValues,
    Limit,
    Molecule,
    Periods,
    Picture,
    Records,
    Regions,
    SequenceFile,
    Splice,
    letter_values,
    span,
)
from lsys.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lsys.analysis import LongRange, Report, Windows


def analyze(
    context: typer.Context,
    file: SequenceFile,
    output: Picture = None,
    max_lag: Annotated[
        int | None, typer.Option(help="The greatest distance; 1000 at most by default.")
    ] = None,
    values: LetterValues = None,
    mean: Annotated[
        str | None,
        typer.Option(help="record, global, a known mean, or known shares such as AT=0.3,CG=0.2."),
    ] = None,
    control: Annotated[
        str, typer.Option(help="What the shuffle keeps: letters, pairs or codons.")
    ] = "letters",
    periods: Periods = None,
    window: Annotated[
        int | None,
        typer.Option(metavar="N", help="Also follow the measures in windows of N places."),
    ] = None,
    step: Annotated[
        int | None,
        typer.Option(metavar="N", help="From one window to the next; by default, its size."),
    ] = None,
    exact: Annotated[
        bool,
        typer.Option("--exact", help="Never estimate the spectrum, however long the sequence."),
    ] = False,
    record: Records = None,
    regions: Regions = None,
    feature: Feature = None,
    splice: Splice = True,
    column: Annotated[
        str | None, typer.Option(help="The column of a table: its name, or its number from 1.")
    ] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="MARK", help="The decimal mark, . or , if it is in doubt.")
    ] = None,
    format: Format = None,
    molecule: Molecule = None,
    encoding: Encoding = None,
    seed: Annotated[int, typer.Option(min=0, help="The seed of the shuffled control.")] = 0,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Measure the spectrum, correlation and more, of a sequence or a column of numbers."""
    from lsys.analysis._report import headed

    job = Job(context, as_json, limit)
    job.output(output)
    if step is not None and window is None:
        raise InputError("--step is the distance between windows, so it needs --window")
    choices: dict[str, Any] = {
        "mean": None if mean is None else _mean(mean),
        "control": control,
        "periods": None if periods is None else span("--periods", periods),
        "exact": exact,
    }
    numbers = None if values is None else letter_values(values)
    data, title = job.data(
        file,
        numbers_too=True,
        format=format,
        encoding=encoding,
        molecule=molecule,
        records=record,
        regions=regions,
        feature=feature,
        splice=splice,
        column=column,
        decimal=decimal,
    )
    along = None
    if window is not None:
        along = lsys.analysis.windows(
            data, window, step=step, values=numbers, periods=choices["periods"], progress=None
        )
    report = lsys.analysis.analyze(
        data, max_lag=max_lag, values=numbers, rng=job.seed(seed), progress=None, **choices
    )
    if output is not None:
        draw = partial(_draw, report=report, along=along, title=title)
        save_figure(output, (7.6, 5.6 if along is None else 11.2), draw)

    job.provenance |= choices
    if as_json:
        result = _report_as_json(report)
        if along is not None:
            job.provenance |= {"window": window, "step": step}
            result["windows"] = _windows_as_json(along)
        job.finish(result, "")
        return
    text = repr(report)
    if "column" in job.provenance:
        text = f"{headed([('column', job.provenance['column'])])}\n{text}"
    job.finish(None, text if along is None else f"{text}\n\n{along.table()}")


def _draw(figure: "Figure", report: "Report", along: "Windows | None", title: str) -> None:
    """Draw the report, and under it the windows, if there are any."""
    if along is None:
        lsys.plot.report(report, figure, title=title)
        return
    grid = figure.add_gridspec(2)
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    lsys.plot.report(report, above, title=title)
    lsys.plot.windows(along, below)


def _mean(text: str) -> str | float | dict[str, float]:
    """Read what was given to ``--mean``. A word is left for the library to check."""
    if "=" in text:
        return letter_values(text, "--mean")
    try:
        return float(text)
    except ValueError:
        return text


def _report_as_json(report: "Report") -> dict[str, Any]:
    import numpy as np

    data = report.sequence
    if isinstance(data, lsys.analysis.Sequence):
        about = {
            "records": len(data.names),
            "counts": data.counts(),
            "masked": data.masked,
            "notes": data.notes,
        }
    else:
        missing = int(np.ma.count_masked(data))
        about = {
            "records": 1,
            "mean": float(data.mean()),
            "standard_deviation": float(data.std()),
            "masked": {"missing": missing} if missing else {},
        }
    spectrum = report.spectrum.log_bins(BIN_RATIO)
    return {
        "length": len(data),
        **about,
        "values": report.values,
        "long_range": _verdict_as_json(report.long_range),
        "spectrum_estimated": spectrum.estimated,
        "spectrum": _measure_as_json(spectrum, "power", "frequency", "count"),
        "correlation": _measure_as_json(report.correlation, "coefficient", "pairs"),
        "mutual_information": _measure_as_json(report.information, "bits", "floor"),
        "block_entropy": _measure_as_json(report.entropy, "bits", "reliable"),
        "fluctuation": _measure_as_json(report.fluctuation, "rms", "window"),
    }


def _windows_as_json(found: "Windows") -> dict[str, Any]:
    """List each array, with null where a window was too short for a measure."""
    arrays = json_fields(found, "start", "stop", "unmasked", "mean", "correlation", "information")
    arrays |= json_fields(found, "slope", "alpha")
    lists = {name: _with_nulls(array) for name, array in arrays.items()}
    shares = {letter: _with_nulls(share) for letter, share in found.shares.items()}
    return json_fields(found, "size", "record", "verdict") | lists | {"shares": shares}


def _with_nulls(array: Any) -> list[float | None]:
    return [None if math.isnan(number) else number for number in array.tolist()]


def _verdict_as_json(judged: "LongRange") -> dict[str, Any]:
    result = json_fields(judged, "verdict", "reason", "alpha", "interval", "floor", "rivals")
    result["fit"] = None if judged.fit is None else dataclasses.asdict(judged.fit)
    result["bands"] = [
        json_fields(band, "periods", "verdict", "exponent", "interval") for band in judged.bands
    ]
    return result


def _measure_as_json(result: Any, measured: str, *others: str) -> dict[str, Any] | None:
    """List the named arrays of a result, and the `measured` one again for its shuffled control."""
    if result is None:
        return None
    arrays = json_fields(result, measured, *others)
    arrays["shuffled"] = getattr(result.control, measured)
    return {name: array.tolist() for name, array in arrays.items()}
