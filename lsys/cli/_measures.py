"""The commands that measure: exponent and analyze."""

import dataclasses
import math
from typing import TYPE_CHECKING, Annotated, Any

import typer

import lsys
from lsys.cli._job import Job, json_fields, save_figure
from lsys.cli._options import (
    Encoding,
    Format,
    Json,
    Let,
    LetterValues,
    Limit,
    Name,
    Periods,
    Picture,
    RuleFile,
    SequenceFile,
    letter_values,
    span,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lsys.analysis import LongRange, Report
    from lsys.exact import Exponents
    from lsys.grammar import System

#: A spectrum is averaged over bins, each of which reaches so many times as high as the one before.
_BIN_RATIO = 1.3


def exponent(
    context: typer.Context,
    file: RuleFile,
    output: Picture = None,
    symbolic: Annotated[bool, typer.Option("--symbolic", help="Give formulas.")] = False,
    name: Name = None,
    let: Let = None,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Give the exact exponents of a context-free rule."""
    job = Job(context, as_json, limit)
    job.output(output)
    system = job.system(file, name, let)
    found = lsys.exact.exponents(system, symbolic=symbolic)
    if output is not None:
        save_figure(output, (6.4, 4), lambda figure: _draw_theory(figure, system))
    job.finish(_exponents_as_json(found), f"{found!r}\n{found.note}")


def _exponents_as_json(found: "Exponents") -> dict[str, Any]:
    result = json_fields(found, "alpha", "c", "rate", "mu", "eigenvalues")
    result |= json_fields(found, "regime", "condition", "holds_for", "note", "latex")
    result = {key: _plain(value) for key, value in result.items()}
    result["features"] = None
    if found.features is not None:
        result["features"] = {
            "peaks": [json_fields(p, "frequency", "growth", "share") for p in found.features.peaks],
            "lasting_correlation": found.features.lasting_correlation,
            "falls": found.features.fall is not None,
            "fall": _plain(found.features.fall),
        }
    return result


def _plain(value: Any) -> Any:
    """Make a value fit for JSON: infinity is null, and a formula or complex number a string."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, bool):
        return value
    return str(value)


def _draw_theory(figure: "Figure", system: "System") -> None:
    """Draw one simulated word's spectrum, the exact one, and the exponent."""
    ax = figure.subplots()
    alpha = lsys.exact.exponents(system).alpha
    word = lsys.derive_to(system, 2**18, rng=0)
    bins = lsys.analysis.spectrum(word).log_bins(_BIN_RATIO)
    label = "one word of $2^{18}$ symbols"
    lsys.plot.spectrum(bins, ax, theory=system, label=label)

    # A guide line of slope −α, over the low frequencies, four times as high as the measured power.
    low = bins.band(None, 2**10)
    height = 4 * (low.power * low.harmonic**alpha).mean()
    ax.plot(low.harmonic, height * low.harmonic**-alpha, "C1--", label=rf"$\alpha = {alpha:.3f}$")
    ax.legend()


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
    format: Format = None,
    encoding: Encoding = None,
    seed: Annotated[int, typer.Option(min=0, help="The seed of the shuffled control.")] = 0,
    limit: Limit = None,
    as_json: Json = False,
) -> None:
    """Measure the spectrum, correlation and mutual information of a sequence."""
    job = Job(context, as_json, limit)
    job.output(output)
    choices: dict[str, Any] = {
        "mean": None if mean is None else _mean(mean),
        "control": control,
        "periods": None if periods is None else span("--periods", periods),
    }
    numbers = None if values is None else letter_values(values)
    sequence, title = job.sequence(file, format, encoding)
    report = lsys.analysis.analyze(
        sequence, max_lag=max_lag, values=numbers, rng=job.seed(seed), **choices
    )
    if output is not None:
        save_figure(
            output, (7.6, 5.6), lambda figure: lsys.plot.report(report, figure, title=title)
        )
    job.provenance |= choices
    job.finish(_report_as_json(report), repr(report))


def _mean(text: str) -> str | float | dict[str, float]:
    """Read what was given to ``--mean``. A word is left for the library to check."""
    if "=" in text:
        return letter_values(text, "--mean")
    try:
        return float(text)
    except ValueError:
        return text


def _report_as_json(report: "Report") -> dict[str, Any]:
    sequence = report.sequence
    spectrum = report.spectrum.log_bins(_BIN_RATIO)
    return {
        "length": len(sequence),
        "records": len(sequence.names),
        "counts": sequence.counts(),
        "masked": sequence.masked,
        "values": report.values,
        "long_range": _verdict_as_json(report.long_range),
        "spectrum": _measure_as_json(spectrum, "power", "frequency", "count"),
        "correlation": _measure_as_json(report.correlation, "coefficient", "pairs"),
        "mutual_information": _measure_as_json(report.information, "bits", "floor"),
        "block_entropy": _measure_as_json(report.entropy, "bits", "reliable"),
        "fluctuation": _measure_as_json(report.fluctuation, "rms", "window"),
    }


def _verdict_as_json(judged: "LongRange") -> dict[str, Any]:
    result = json_fields(judged, "verdict", "reason", "alpha", "interval", "floor", "rivals")
    result["fit"] = None if judged.fit is None else dataclasses.asdict(judged.fit)
    result["bands"] = [
        json_fields(band, "periods", "verdict", "exponent", "interval") for band in judged.bands
    ]
    return result


def _measure_as_json(result: Any, measured: str, *others: str) -> dict[str, Any]:
    """List the named arrays of a result, and the `measured` one again for its shuffled control."""
    arrays = json_fields(result, measured, *others)
    arrays["shuffled"] = getattr(result.control, measured)
    return {name: array.tolist() for name, array in arrays.items()}
