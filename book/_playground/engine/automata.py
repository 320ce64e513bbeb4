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
#: A spectrum with power at no more frequencies than this is drawn as points.
_FEW_POINTS = 64
#: The line is fitted to the harmonics up to the number of sums over this, as in the chapter on them.
_BAND = 8
_END_OF_SCRIPT = "plt.show()\n"


def show(state: State) -> Iterator[Part]:
    """Yield the plan, the picture of the history, and then the row sums with their spectrum."""
    rule = whole_number(state, "rule", 0, 255)
    steps = whole_number(state, "steps")
    checks.choice("boundary", state["boundary"], ("line", "ring"))
    boundary: Boundary = "ring" if state["boundary"] == "ring" else "line"
    row, row_in_python = _first_row(state)

    shown = min(steps, _LAST_STEP_SHOWN)
    script = _script(rule, row_in_python, steps, shown, boundary)
    yield {"part": "plan", "python": script + _END_OF_SCRIPT}

    sums = lsys.automata.row_sums(rule, row, steps, boundary=boundary)
    history = lsys.automata.elementary(rule, row, shown, boundary=boundary)
    height, width = history.shape
    note = "Time runs down, and a dark cell is a 1."
    if shown < steps:
        note += f" The picture ends at step {shown}, and the sums go on."
    yield {
        "part": "picture",
        "charts_follow": True,
        "svg": stripes.svg(list(history), {1: INK}, shape=height / width),
        "alt": f"The rows of rule {rule}, from step 0 at the top to step {shown}",
        "summary": f"Rule {rule} on a {boundary}: {counted(steps, 'step')}.",
        "word": " ".join(map(str, sums[:64].tolist())) + (" …" if len(sums) > 64 else ""),
        "note": note,
        "is_low": boundary == "line",
    }

    counts_differences = boundary == "line" and rule % 2 == 1
    yield _charts(sums, counts_differences, script)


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


def _charts(sums: NDArray[np.int64], counts_differences: bool, script: str) -> Part:
    notes = []
    if counts_differences:
        text = (
            "This rule turns the endless zeros of a line into ones. So a sum counts the cells that "
            "differ from those far away."
        )
        notes.append(charts.note(text))
    curve = charts.curve("row sum", "line", np.arange(len(sums)), sums)
    over_time = charts.Chart(
        title="The row sums", x_label="step", y_label="cells", logarithmic=False, curves=[curve]
    )
    if len(sums) < _FEWEST_SUMS or np.ptp(sums) == 0:
        reason = "are too few" if len(sums) < _FEWEST_SUMS else "never change"
        notes.append(charts.note(f"There is no spectrum, as the sums {reason}."))
        return {"part": "charts", "charts": [over_time], "finding": "", "notes": notes}

    if sums[-1] == 0:
        notes.append(charts.note(f"All is blank from step {np.flatnonzero(sums)[-1] + 1:,} on."))
    of_sums, finding = _spectrum(sums)
    script += "plt.figure()\n"
    script += 'lsys.plot.spectrum(lsys.analysis.periodogram(sums), axis="frequency")\n'
    return {
        "part": "charts",
        "charts": [over_time, of_sums],
        "finding": finding,
        "notes": notes,
        "python": script + _END_OF_SCRIPT,
    }


def _spectrum(sums: NDArray[np.int64]) -> tuple[charts.Chart, str]:
    """Return the spectrum with a fitted line, and what to say of that."""
    spectrum = lsys.analysis.periodogram(sums)
    look: charts.Look = "points" if np.count_nonzero(spectrum.power) <= _FEW_POINTS else "thin"
    curves = [charts.curve("measured", look, spectrum.frequency, spectrum.power)]
    chart = charts.of_spectra("The spectrum of the row sums", "cycles per step", curves)

    highest = len(sums) / _BAND
    low = spectrum.band(1, highest)
    law = charts.fitted(low)
    if law is None:
        repeats = "No line is fitted, for some frequencies have no power, as when the sums repeat."
        return chart, "" if low.power.all() else repeats
    ends = low.harmonic[[0, -1]]
    name = f"fit, slope {charts.signed(-law.exponent)}"
    curves.append(charts.curve(name, "dashed", ends / len(sums), law(ends)))

    finding = f"The fitted line gives α = {charts.signed(law.exponent)}."
    without_rise = lsys.analysis.periodogram(sums, detrend=True).band(1, highest)
    if (other := charts.fitted(without_rise)) is not None:
        finding += (
            " A steady rise alone would give 2. With a straight line first taken out of the sums, "
            f"α = {charts.signed(other.exponent)}."
        )
    return chart, f"{finding} A fit is no proof of a power law."


def _script(rule: int, row: str, steps: int, shown: int, boundary: str) -> str:
    """Return the script up to the spectrum, which not all sums have."""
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
        'figure, (top, bottom) = plt.subplots(2, layout="constrained")',
        "lsys.plot.spacetime(history, top)",
        "bottom.plot(sums)",
    ]
    return "\n".join([*lines, ""])
