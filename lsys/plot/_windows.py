"""The measures along a sequence, as tracks one above the other."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from lsys.analysis import Windows
from lsys.errors import InputError

#: The dashes of the letters' shares, so that they can be told apart without their colours.
_DASHES = ("-", "--", ":", "-.")
#: With more windows than this, they get no marks; with more records, no lines between them.
_MOST_MARKS, _MOST_RECORDS = 80, 50


def windows(result: Windows, figure: Any = None) -> Figure:
    """Draw the measures of a sequence's windows against their place, each in a panel.

    The top panel has the mean of the signal, or else the shares of the four commonest letters.
    Records stand end to end, with a grey line between them. A panel with nothing in it is left out.

    Parameters
    ----------
    result
        The measures, from `lsys.analysis.windows`.
    figure
        An empty figure, or subfigure, to draw on. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Examples
    --------
    >>> import lsys
    >>> word = lsys.derive_to(lsys.catalog.load("li"), 2**12, rng=0)
    >>> figure = lsys.plot.windows(lsys.analysis.windows(word, 512))
    >>> [" ".join(ax.get_ylabel().split()) for ax in figure.axes]
    ['share', 'correlation of neighbours', 'information, bits', 'slope of the fluctuation']
    """
    if not isinstance(result, Windows):
        raise InputError(
            f"plot.windows draws what lsys.analysis.windows gives, not this {type(result).__name__}"
        )
    if figure is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(figsize=(7.6, 5.6), layout="constrained")
    tracks = _tracks(result)
    axes = figure.subplots(len(tracks), sharex=True, squeeze=False)[:, 0]

    # A record starts where the one before it stopped.
    starts_record = np.flatnonzero(result.start == 0)[1:]
    offset = np.zeros(len(result))
    offset[starts_record] = result.stop[starts_record - 1]
    offset = offset.cumsum()
    middle = offset + (result.start + result.stop) / 2

    for ax, (label, curves) in zip(axes, tracks.items(), strict=True):
        is_sparse = len(result) <= _MOST_MARKS or any(np.isnan(y).any() for y in curves.values())
        for (name, y), dashes in zip(curves.items(), _DASHES, strict=False):
            ax.plot(middle, y, dashes, marker="." if is_sparse else "", linewidth=1, label=name)
        if len(curves) > 1:
            ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        if starts_record.size < _MOST_RECORDS:
            for x in offset[starts_record]:
                ax.axvline(x, color="0.8", linewidth=0.6, zorder=0)
        ax.set_ylabel(label)
    axes[-1].set_xlabel(f"place, in windows of {result.size:,}")
    return figure


def _tracks(result: Windows) -> dict[str, dict[str, Any]]:
    """Return the label of each panel that has anything to show, and its curves by name."""
    if np.isnan(result.mean).all():
        commonest = sorted(result.shares, key=lambda letter: -np.nansum(result.shares[letter]))
        # In quotation marks, since a legend would hide a space, and a name that begins with _.
        top = {"share": {repr(letter): result.shares[letter] for letter in sorted(commonest[:4])}}
    else:
        top = {"mean": {"mean": result.mean}}
    others = {
        "correlation of\nneighbours": result.correlation,
        "information,\nbits": result.information,
        "slope of the\nfluctuation": result.slope,
        "α, where a\npower law": result.alpha,
    }
    return top | {
        label: {" ".join(label.split()): y} for label, y in others.items() if not np.isnan(y).all()
    }
