"""The curve of a theory, on the points of a measurement.

A theory is a function, or a `System`. For a system the curve comes from `lsys.exact`, with the same
numbers for the letters as the measurement had.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

import lsys
from lsys._core import checks
from lsys._core.values import Values
from lsys.analysis import Correlation, Spectrum
from lsys.analysis._theory import UNKNOWN, evaluate
from lsys.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes  # `power_of` also serves a browser, which has no Matplotlib

    from lsys.grammar import System

Floats = NDArray[np.float64]
Theory: TypeAlias = "System | Callable[[Any], ArrayLike]"
_LABEL = "theory"


def draw_theory(ax: "Axes", x: ArrayLike, y: ArrayLike) -> None:
    """Draw a theory as a thin dark line. However many there are, the legend gets one entry."""
    is_first = all(line.get_label() != _LABEL for line in ax.lines)
    label = _LABEL if is_first else f"_{_LABEL}"
    ax.plot(x, y, color="0.2", linewidth=1, label=label)


def correlation_of(theory: Theory, measured: Correlation) -> Floats:
    """Return what a theory gives at the measured lags, from 1 on."""
    if callable(theory):
        return evaluate(theory, measured.lag[1:], "lag")
    values = _values_for(theory, measured, "correlation", "the lag")
    return lsys.exact.correlation(theory, int(measured.lag[-1]), values=values)[1:]


def power_of(theory: Theory, measured: Spectrum) -> Floats:
    """Return what a theory gives at the measured points, averaged over the same bins."""
    if callable(theory):
        return measured.expected(theory).power
    system = theory
    values = _values_for(system, measured, "spectrum", "cycles per symbol")
    if measured._mean == "geometric":
        raise InputError(
            "a system's exact spectrum is a mean power, which geometric bins of a random word fall "
            "short of; use arithmetic bins"
        )
    from lsys.exact._stretch import has_peaks, stretch_power

    if not has_peaks(system, values):
        return measured.expected(lambda f: lsys.exact.spectrum(system, f, values=values)).power
    exact = measured.expected(lambda f: stretch_power(system, values, measured.length, f))
    return exact.power


def _values_for(system: Any, measured: Spectrum | Correlation, measure: str, unit: str) -> Values:
    """Return the numbers that the system's letters must get, to match the measurement."""
    if not isinstance(system, lsys.System):
        raise InputError(
            f"theory must be a System, or a function of {unit}, not {checks.shown(system)}"
        )
    if measured._values == UNKNOWN:
        raise InputError(
            f"this {measure} does not record what numbers the letters were given, so a system's "
            f"curve cannot be matched to it; measure with lsys.analysis.{measure}, or give the "
            f"theory as a function of {unit}"
        )
    return measured._values
