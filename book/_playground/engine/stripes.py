"""Rows of coloured cells as an SVG file: the history of an automaton, or the generations of a word."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from lsys._pictures import PAGE


def svg(rows: Sequence[NDArray[np.integer]], colors: Mapping[int, str], shape: float) -> str:
    """Draw the rows from top to bottom, each stretched to the whole width.

    A cell whose number is not in `colors` stays white. `shape` is the height over the width.
    """
    width, height = (PAGE, PAGE * shape) if shape <= 1 else (PAGE / shape, PAGE)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}pt" height="{height:g}pt" '
        f'viewBox="0 0 {width:g} {height:g}">',
        f'<rect width="{width:g}" height="{height:g}" fill="#ffffff"/>',
    ]
    # Rows of one length share their paths. Apart, they would show pale seams where they touch.
    for length in sorted({len(row) for row in rows} - {0}):
        lines.append(f'<g transform="scale({width / length:.6g} {height / len(rows):.6g})">')
        for number, color in colors.items():
            runs = [_runs(row == number, y) for y, row in enumerate(rows) if len(row) == length]
            lines.append(f'<path stroke="{color}" d="{"".join(runs)}"/>')
        lines.append("</g>")
    return "\n".join([*lines, "</svg>\n"])


def _runs(is_filled: NDArray[np.bool_], y: int) -> str:
    """Write a line along the middle of row `y` for each unbroken run of filled cells."""
    edges = np.flatnonzero(np.diff(is_filled, prepend=False, append=False))
    gaps_and_lengths = np.diff(edges, prepend=0).tolist()
    return f"M0 {y}.5" + "m%d 0h%d" * (len(edges) // 2) % tuple(gaps_and_lengths)
