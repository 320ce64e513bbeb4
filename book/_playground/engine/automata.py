"""The mode for elementary cellular automata."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import lsys
from book._playground.engine import charts, stripes
from book._playground.engine.fields import Part, State, counted, whole_number
from lsys._core import checks
from lsys._pictures.colors import INK
from lsys.automata._elementary import Boundary
from lsys.automata._rows import row_of_cells
from lsys.errors import InputError

#: The most cells in the first row.
_MOST_CELLS = 1024
#: The picture ends at this step. The sums go on to the last.
_LAST_STEP_SHOWN = 255
#: Fewer sums than this have no spectrum to speak of.
_FEWEST_SUMS = 8


def show(state: State) -> Iterator[Part]:
    """Yield the picture of the history, and then the row sums with their spectrum."""
    rule = whole_number(state, "rule", 0, 255)
    steps = whole_number(state, "steps")
    checks.choice("boundary", state["boundary"], ("line", "ring"))
    boundary: Boundary = "ring" if state["boundary"] == "ring" else "line"
    row, row_in_python = _first_row(state)

    sums = lsys.automata.row_sums(rule, row, steps, boundary=boundary)
    shown = min(steps, _LAST_STEP_SHOWN)
    history = lsys.automata.elementary(rule, row, shown, boundary=boundary)
    height, width = history.shape
    note = "Time runs down, and a dark cell is a 1."
    if shown < steps:
        note += f" The picture ends at step {shown}, and the sums go on."
    has_spectrum = len(sums) >= _FEWEST_SUMS and bool(np.ptp(sums))
    yield {
        "part": "picture",
        "charts_follow": True,
        "svg": stripes.svg(list(history), {1: INK}, shape=height / width),
        "alt": f"The rows of rule {rule}, from step 0 at the top to step {shown}",
        "summary": f"Rule {rule} on a {boundary}: {counted(steps, 'step')}.",
        "word": " ".join(map(str, sums[:64].tolist())) + (" …" if len(sums) > 64 else ""),
        "note": note,
        "is_low": boundary == "line",
        "python": _script(rule, row_in_python, steps, shown, boundary, has_spectrum),
    }

    counts_differences = boundary == "line" and rule % 2 == 1
    yield _charts(sums, counts_differences, has_spectrum)


def _first_row(state: State) -> tuple[NDArray[np.integer], str]:
    """Return the first row, and a line of Python that makes it."""
    checks.choice("start", state["start"], ("one", "random", "typed"))
    if state["start"] == "random":
        cells, seed = whole_number(state, "cells", 1, _MOST_CELLS), whole_number(state, "seed")
        python = f"np.random.default_rng({seed}).integers(0, 2, {cells})"
        return np.random.default_rng(seed).integers(0, 2, cells), python

    row = row_of_cells("the first row", "1" if state["start"] == "one" else state["row"], 2)
    checks.integer("the length of the first row", len(row), 1, _MOST_CELLS)
    if state["boundary"] == "line":
        return row, str(row.tolist())
    zeros = whole_number(state, "cells", 1, _MOST_CELLS) - len(row)
    if zeros < 0:
        raise InputError(f"the first row has {len(row)} cells, so the ring needs at least as many")
    margins = (zeros - zeros // 2, zeros // 2)
    return np.pad(row, margins), f"np.pad({row.tolist()}, {margins})"


def _charts(sums: NDArray[np.int64], counts_differences: bool, has_spectrum: bool) -> Part:
    notes = []
    if counts_differences:
        notes.append(
            "This rule turns the endless zeros of a line into ones. So a sum counts the cells that "
            "differ from those far away."
        )
    curve = charts.curve("row sum", "line", np.arange(len(sums)), sums)
    over_time = charts.Chart(
        title="The row sums", x_label="step", y_label="cells", logarithmic=False, curves=[curve]
    )
    if not has_spectrum:
        reason = "are too few" if len(sums) < _FEWEST_SUMS else "never change"
        notes.append(f"No spectrum: the sums {reason}.")
        return {"part": "charts", "charts": [over_time], "finding": "", "notes": notes}

    spectrum = lsys.analysis.periodogram(sums)
    octaves = spectrum.band(1, _end_of_octaves(len(sums))).log_bins(2)
    curves = [
        charts.curve("each harmonic", "faint", spectrum.frequency, spectrum.power),
        charts.curve("mean of an octave", "points", octaves.frequency, octaves.power),
    ]
    finding = ""
    if (slope := charts.fitted_slope(octaves)) is not None:
        finding = (
            f"A straight line through the octaves has the slope {charts.signed(slope)}. "
            "That is a fit, and no proof of a power law: sums that merely rise give about −2."
        )
    of_sums = charts.of_spectra("The spectrum of the row sums", "cycles per step", curves)
    return {"part": "charts", "charts": [over_time, of_sums], "finding": finding, "notes": notes}


def _end_of_octaves(length: int) -> int:
    """Return the last harmonic of the last whole octave. A part of one could be just a single peak."""
    highest = length // 2
    return 2 ** ((highest + 1).bit_length() - 1) - 1


def _script(rule: int, row: str, steps: int, shown: int, boundary: str, has_spectrum: bool) -> str:
    lines = ["import matplotlib.pyplot as plt"]
    if row.startswith("np."):
        lines.append("import numpy as np")
    lines += [
        "",
        "import lsys",
        "",
        f"row = {row}",
        f'history = lsys.automata.elementary({rule}, row, {shown}, boundary="{boundary}")',
        f'sums = lsys.automata.row_sums({rule}, row, {steps}, boundary="{boundary}")',
        "",
        f'figure, axes = plt.subplots({3 if has_spectrum else 2}, layout="constrained")',
        "lsys.plot.spacetime(history, axes[0])",
        "axes[1].plot(sums)",
    ]
    if has_spectrum:
        lines += [
            "spectrum = lsys.analysis.periodogram(sums)",
            f"octaves = spectrum.band(1, {_end_of_octaves(steps + 1)}).log_bins(2)",
            'lsys.plot.spectrum(octaves, axes[2], axis="frequency")',
        ]
    return "\n".join([*lines, "plt.show()", ""])
