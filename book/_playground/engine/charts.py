"""Charts, as numbers. ``web/chart.js`` draws them, to fit the reader's screen and theme."""

from typing import Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from lsys.analysis import Spectrum

Look = Literal["points", "line", "dashed", "faint"]


class Curve(TypedDict):
    name: str
    look: Look
    x: list[float]
    y: list[float]


class Chart(TypedDict):
    title: str
    x_label: str
    y_label: str
    logarithmic: bool
    curves: list[Curve]


def curve(name: str, look: Look, x: ArrayLike, y: ArrayLike) -> Curve:
    return Curve(name=name, look=look, x=np.asarray(x).tolist(), y=np.asarray(y).tolist())


def of_spectra(title: str, x_label: str, curves: list[Curve]) -> Chart:
    """Make a chart with logarithmic axes. A power of 0 leaves a gap."""
    return Chart(title=title, x_label=x_label, y_label="power", logarithmic=True, curves=curves)


def fitted_slope(bins: Spectrum) -> float | None:
    """Return the slope of a straight line through a spectrum, if it has power in every bin."""
    if len(bins) < 3 or not bins.power.all():
        return None
    return -bins.fit().exponent


def signed(number: float) -> str:
    """Write a slope to two decimals, with a true minus sign."""
    return f"{number:z.2f}".replace("-", "−")
