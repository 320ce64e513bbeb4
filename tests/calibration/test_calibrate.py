"""The long job is not run here. Its families are, so that they stay what they claim to be."""

import numpy as np
import pytest

import lsys
from tests.calibration import families

MAKERS = (
    families.SHORT | families.MIMICS | {name: make for name, (make, _) in families.LONG.items()}
)


@pytest.mark.parametrize("name", MAKERS)
def test_each_family_makes_a_sequence_that_can_be_judged(name):
    made = MAKERS[name](2**15, np.random.default_rng(0))
    assert len(made) == 2**15
    assert lsys.analysis.long_range(families.spectrum_of(made)).rivals


@pytest.mark.parametrize(
    "name", ["Gaussian, α = 0.5", "… α = 0.6, signs only", "Patches of all lengths"]
)
def test_a_family_that_is_no_rule_has_its_stated_exponent(name):
    make, alpha = families.LONG[name]
    rng = np.random.default_rng(0)
    runs = [families.spectrum_of(make(2**16, rng)).log_bins(2) for _ in range(60)]
    assert lsys.analysis.average(runs).fit((8, 512)).exponent == pytest.approx(alpha, abs=0.1)
