"""Charts, as numbers. ``web/chart.js`` draws them, to fit the reader's screen and theme."""

from typing import Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from lsys.analysis import PowerLaw, Spectrum

Look = Literal["points", "line", "dashed", "thin"]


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


def note(text: str, reason: str = "") -> dict[str, str]:
    """Make a remark to stand under the charts. Its `reason` is shown on request."""
    return {"text": text, "reason": reason}


def curve(name: str, look: Look, x: ArrayLike, y: ArrayLike) -> Curve:
    return Curve(name=name, look=look, x=np.asarray(x).tolist(), y=np.asarray(y).tolist())


def of_spectra(title: str, x_label: str, curves: list[Curve]) -> Chart:
    """Make a chart with logarithmic axes. A power of 0 leaves a gap."""
    return Chart(title=title, x_label=x_label, y_label="power", logarithmic=True, curves=curves)


def fitted(spectrum: Spectrum) -> PowerLaw | None:
    """Fit a straight line to a spectrum, if it has a few points, and power at each."""
    return spectrum.fit() if len(spectrum) >= 3 and spectrum.power.all() else None


def signed(number: float) -> str:
    """Write a number to two decimals, with a true minus sign."""
    return f"{number:z.2f}".replace("-", "−")
