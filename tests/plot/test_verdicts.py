import numpy as np
import pytest
from matplotlib.figure import Figure

import lsys
from lsys.errors import InputError

LI = lsys.catalog.load("li")
WORD = lsys.derive_to(LI, 2**16, rng=0)


def test_a_verdict_is_drawn_with_the_curve_that_it_reports():
    raw = lsys.analysis.spectrum(WORD)
    verdict = lsys.analysis.long_range(raw)
    points, law, *_ = lsys.plot.long_range(verdict, Figure().subplots(), axis="frequency").lines
    assert points.get_ydata()[0] == pytest.approx(raw.band(4, 5).power.mean())
    f, above_floor = law.get_xdata(), law.get_ydata() - verdict.floor
    slope = np.polyfit(np.log(f), np.log(above_floor), 1)[0]
    assert -slope == pytest.approx(verdict.alpha, abs=0.005)


def test_the_misses_of_a_fit_add_up_to_its_deviance():
    found = lsys.inference.fit(LI, WORD, "p", runs=19, rng=0)
    spectra, test, misses = lsys.plot.fit(found, Figure(), title="$a_$").axes
    assert np.array_equal(spectra.lines[1].get_ydata(), found.model.power)
    assert np.sum(misses.lines[-1].get_ydata() ** 2) == pytest.approx(found.deviance)
    assert sum(bar.get_height() for bar in test.patches) == 19
    assert test.lines[0].get_xdata()[0] == found.deviance


def test_what_cannot_be_drawn_is_named():
    short = lsys.analysis.spectrum("abba")
    with pytest.raises(InputError, match=r"no curves to draw.*six octaves"):
        lsys.plot.long_range(lsys.analysis.long_range(short))
    with pytest.raises(InputError, match="not this Spectrum"):
        lsys.plot.long_range(short)
    with pytest.raises(InputError, match="not this Spectrum"):
        lsys.plot.fit(short)
