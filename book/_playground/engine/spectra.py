"""The spectrum of an L-system's word: measured on one word, and exact."""

from collections.abc import Callable
from typing import TypeVar

import lsys
from book._playground.engine import charts
from book._playground.engine.fields import Part
from lsys.analysis import Spectrum
from lsys.exact import Exponents
from lsys.plot._theory import power_of

Result = TypeVar("Result")

#: The length of the word that is measured. The exact spectrum takes longer with each further letter,
#: so a rule with more than a few gets the shorter one.
_LONG, _SHORT, _FEW_LETTERS = 2**14, 2**11, 4
#: The steps in which the word must reach that length.
_PATIENCE = 100
#: Each bin ends at so many times the frequency at which it begins.
_BIN_RATIO = 1.5
#: An exponent describes low frequencies. Its line is drawn, or fitted, up to this one.
_LOW = 1 / 16


def of_system(system: lsys.System, seed: int, script: str) -> Part:
    """Return the part with the spectrum. What cannot be had is left out, and a note says why."""
    notes: list[dict[str, str]] = []
    length = _LONG if len(system.alphabet) <= _FEW_LETTERS else _SHORT
    measured = _attempt(lambda: _measure(system, length, seed), "spectrum", notes)
    if measured is None:
        return {"part": "charts", "charts": [], "finding": "", "notes": notes}

    name = f"measured on {length:,} symbols"
    curves = [charts.curve(name, "points", measured.frequency, measured.power)]
    exact = _attempt(lambda: power_of(system, measured), "exact spectrum", notes)
    exponents = None
    if exact is not None:
        curves.append(charts.curve("exact", "line", measured.frequency, exact))
        exponents = _attempt(lambda: lsys.exact.exponents(system), "exact exponent", notes)

    low = measured.band(None, _LOW * length)
    if exponents is not None and exponents.alpha > 0:
        curves.append(_guide_line(low, exponents.alpha))
    return {
        "part": "charts",
        "charts": [charts.of_spectra("The spectrum of the word", "cycles per symbol", curves)],
        "finding": _fitted(low) if exponents is None else _exact(exponents),
        "notes": notes,
        "python": _script(script, length, seed, exact is not None, exponents is not None),
    }


def _attempt(
    compute: Callable[[], Result], what: str, notes: list[dict[str, str]]
) -> Result | None:
    """Return the result; or else None, after adding the reason to the notes."""
    try:
        return compute()
    except lsys.LsysError as error:
        notes.append(charts.note(f"Why there is no {what} for these rules", f"lsys says: {error}."))
    except ModuleNotFoundError as error:  # a few growth matrices need algebra; see `_eigenvalues`
        text = f"The {what} of these rules needs {error.name}. Install lsys, and run the Python."
        notes.append(charts.note(text))
    return None


def _measure(system: lsys.System, length: int, seed: int) -> Spectrum:
    with lsys.limits.override(generations=_PATIENCE):
        word = lsys.derive_to(system, length, rng=seed)
    return lsys.analysis.spectrum(word).log_bins(_BIN_RATIO)


def _guide_line(low: Spectrum, alpha: float) -> charts.Curve:
    """Return a line of slope −α, which runs a little above the measured points."""
    height = 4 * (low.power * low.frequency**alpha).mean()
    ends = low.frequency[[0, -1]]
    return charts.curve(f"slope {charts.signed(-alpha)}", "dashed", ends, height * ends**-alpha)


def _exact(exponents: Exponents) -> str:
    if exponents.alpha > 0:
        meaning = "At low frequencies, the spectrum follows a line of slope −α."
        return f"The exact exponent is α = {exponents.alpha:.3f}. {meaning}"
    return (
        "The exact exponent is α = 0: the spectrum does not rise in a line toward low frequencies."
    )


def _fitted(low: Spectrum) -> str:
    law = charts.fitted(low)
    if law is None:
        return ""
    return (
        f"A straight line through the points below 1/{1 / _LOW:g} cycle per symbol gives "
        f"α = {charts.signed(law.exponent)}. That is a fit to one word, and no proof of a power law."
    )


def _script(start: str, length: int, seed: int, has_theory: bool, has_exponent: bool) -> str:
    lines = [
        "import matplotlib.pyplot as plt",
        "",
        start,
        f"long_word = lsys.derive_to(system, {length}, rng={seed})",
        f"measured = lsys.analysis.spectrum(long_word).log_bins({_BIN_RATIO})",
    ]
    if has_exponent:
        lines.append("print(lsys.exact.exponents(system))")
    theory = "theory=system, " if has_theory else ""
    lines += [f'lsys.plot.spectrum(measured, {theory}axis="frequency")', "plt.show()", ""]
    return "\n".join(lines)
