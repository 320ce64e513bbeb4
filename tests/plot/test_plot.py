import csv

import matplotlib.pyplot as plt
import numpy as np
import pytest

import lsys
from lsys.analysis import fit_power_law, periodogram
from lsys.errors import InputError


def test_a_spectrum_is_drawn_as_it_is_with_gaps_at_zeros():
    spectrum = periodogram([1, 0, 0, 0] * 2)
    ax = lsys.plot.spectrum(spectrum, lw=3)
    assert np.array_equal(ax.lines[0].get_ydata(), [np.nan, 0.5, np.nan, 0.5], equal_nan=True)
    assert (ax.get_xscale(), ax.get_yscale(), ax.lines[0].get_linewidth()) == ("log", "log", 3)


def test_a_fit_is_drawn_on_its_band_only():
    x = np.arange(1.0, 9)
    (line,) = lsys.plot.power_law(fit_power_law(x, 64 / x**2, (2, 4))).lines
    assert np.allclose(line.get_xydata(), [[2, 16], [4, 4]])
    assert "-2.000" in line.get_label()


def test_time_runs_down_a_history():
    _, ax = plt.subplots()
    assert lsys.plot.spacetime([[0, 1, 0], [1, 0, 1]], ax, first_site=-1) is ax
    assert ax.images[0].get_extent() == [-1.5, 1.5, 1.5, -0.5]


def test_the_style_is_opaque():
    with plt.rc_context({"figure.facecolor": "none"}):
        lsys.plot.use_style()
        assert plt.figure().get_facecolor() == (1, 1, 1, 1)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="zero everywhere"):
        lsys.plot.spectrum(periodogram([2, 2, 2, 2]))
    with pytest.raises(InputError, match="one row for each time"):
        lsys.plot.spacetime([0, 1])


def test_points_are_saved_as_drawn_and_labels_stay_text(tmp_path):
    figure, (left, right) = plt.subplots(1, 2)
    left.plot([1, 2, 3], [0.1, np.nan, 1 / 3], label='=1+1, "é"')
    right.plot([5], [6])
    lsys.plot.save_points(figure, tmp_path / "a.csv")
    rows = list(csv.reader((tmp_path / "a.csv").read_text("utf-8").splitlines()))
    assert rows[1:] == [
        ["1", '\'=1+1, "é"', "1.0", "0.1"],
        ["1", '\'=1+1, "é"', "3.0", str(1 / 3)],
        ["2", "line 1", "5.0", "6.0"],
    ]


def test_a_report_shows_each_measure_with_its_control():
    report = lsys.analysis.analyze(lsys.derive(lsys.catalog.load("li"), 12, rng=0), rng=0)
    _, near, bits, walk = lsys.plot.report(report).axes
    assert np.array_equal(near.lines[0].get_ydata(), report.correlation.coefficient[1:])
    assert np.array_equal(bits.lines[1].get_ydata(), report.information.control.bits[1:])
    assert np.array_equal(walk.lines[0].get_ydata(), report.fluctuation.rms)


def test_scatter_points_and_error_bars_are_saved_and_guide_lines_are_not(tmp_path):
    figure, ax = plt.subplots()
    ax.scatter([1], [2], label="s")
    ax.errorbar([3], [4], [1], capsize=2, label="e")
    ax.axhline(9)
    lsys.plot.save_points(figure, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().splitlines()[1:] == [
        "1,e,3.0,4.0",
        "1,s,1.0,2.0",
        '1,"e, error bars",3.0,3.0',
        '1,"e, error bars",3.0,5.0',
    ]


def saved_rows(figure, tmp_path):
    lsys.plot.save_points(figure, tmp_path / "a.csv")
    _, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8").splitlines())
    return [(label, float(x), float(y)) for _, label, x, y in rows]


def test_a_band_is_saved_as_two_edges_across_gaps_and_crossings(tmp_path):
    figure, ax = plt.subplots()
    ax.fill_between([1, 2, 3, 4], [0, 9, np.nan, 2], [5, 6, 7, 8], label="b")
    ax.fill_betweenx([7], [3], [1])
    ax.fill_between([1, 2], 0, 1, transform=ax.get_xaxis_transform())  # a guide
    ax.broken_barh([(0, 1)], (0, 1))
    assert saved_rows(figure, tmp_path) == [
        *(("b, lower edge", x, y) for x, y in [(1, 0), (2, 6), (4, 2)]),
        *(("b, upper edge", x, y) for x, y in [(1, 5), (2, 9), (4, 8)]),
        ("line 2, lower edge", 1, 7),
        ("line 2, upper edge", 3, 7),
    ]


@pytest.mark.parametrize(("style", "name"), [({"label": "mean"}, "mean"), ({}, "line 1")])
def test_the_interval_of_a_spectrum_is_saved_but_is_not_in_the_legend(tmp_path, style, name):
    noise = np.random.default_rng(0).normal(size=(40, 16))
    mean = lsys.analysis.average([periodogram(row) for row in noise])
    ax = lsys.plot.spectrum(mean, **style)
    rows = saved_rows(ax.figure, tmp_path)
    for edge, power in zip(["lower", "upper"], mean.interval, strict=True):
        saved = [(x, y) for label, x, y in rows if label == f"{name}, 95% interval, {edge} edge"]
        assert saved == list(zip(mean.harmonic, power, strict=True))
    assert ax.get_legend_handles_labels()[1] == list(style.values())
