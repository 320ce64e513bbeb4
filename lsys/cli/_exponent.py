"""The command that gives exact exponents."""

import math
from typing import TYPE_CHECKING, Annotated, Any

import typer

import lsys
from lsys.cli._job import BIN_RATIO, Job, json_fields, save_figure
from lsys.cli._options import (
    Json,
    Let,
    Limit,
    Name,
    Picture,
    RuleFile,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lsys.exact import Exponents
    from lsys.grammar import System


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
    bins = lsys.analysis.spectrum(word).log_bins(BIN_RATIO)
    label = "one word of $2^{18}$ symbols"
    lsys.plot.spectrum(bins, ax, theory=system, label=label)

    # A guide line of slope −α, over the low frequencies, four times as high as the measured power.
    low = bins.band(None, 2**10)
    height = 4 * (low.power * low.harmonic**alpha).mean()
    ax.plot(low.harmonic, height * low.harmonic**-alpha, "C1--", label=rf"$\alpha = {alpha:.3f}$")
    ax.legend()
