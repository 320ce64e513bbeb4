import numpy as np
import pytest

import lsys
from lsys import analysis
from lsys.analysis import Sequence
from lsys.errors import InputError, LimitError

pytestmark = pytest.mark.usefixtures("quiet")


def test_each_window_is_measured_as_a_sequence_of_its_own():
    rng = np.random.default_rng(0)
    ordered = np.array(lsys.derive_to(lsys.catalog.load("li"), 2**17, rng=1))
    sequence = analysis.as_sequence(np.concatenate([ordered, rng.integers(0, 2, 2**17 + 500)]))
    values = {"0": -1, "1": 3}
    found = analysis.windows(sequence, 2**17, values=values)
    assert found.verdict == ("power law", "flat", "")
    for number, span in enumerate(zip(found.start, found.stop, strict=True)):
        part = sequence.select([span])
        share = part.counts()["1"] / len(part)
        assert (found.shares["1"][number], found.mean[number]) == pytest.approx(
            (share, 4 * share - 1)
        )
        assert found.correlation[number] == pytest.approx(
            analysis.correlation(part, 1).coefficient[1]
        )
        assert found.information[number] == analysis.mutual_information(part, 1).bits[1]
    assert found.alpha[0] == analysis.long_range(analysis.spectrum(ordered)).alpha
    assert found.slope[0] > 0.7 > 0.55 > found.slope[1] > 0.45
    assert len(lsys.plot.windows(found).axes) == 5


def test_windows_stay_within_records_and_cover_them():
    codes = np.resize(np.array([0, 1, 1], dtype=np.uint8), 105)
    codes[20:40] = 2
    found = analysis.windows(
        Sequence(("a", "b"), codes, (0, 50, 55, 105), tuple("xyz")), 20, step=20
    )
    assert found.record == tuple("xxxyzzz")
    assert (found.start.tolist(), found.unmasked.tolist()) == (
        [0, 20, 40, 0, 0, 20, 40],
        [20, 0, 10, 5, 20, 20, 10],
    )
    assert np.isnan(found.correlation).tolist() == [False, True] + [False] * 5
    assert found.table().split("\n")[3].split() == ["x", "20", "40", "20"]
    sliding = analysis.windows("abb" * 15, 20, step=10)
    assert (sliding.start.tolist(), sliding.stop.tolist()) == ([0, 10, 20, 30], [20, 30, 40, 45])


def test_a_series_shows_where_its_mean_moves():
    noise = np.random.default_rng(0).normal(size=2000)
    found = analysis.windows(noise + np.repeat([0, 5], 1000), 500)
    assert found.mean.round().tolist() == [0, 0, 5, 5]
    assert (found.shares, np.isnan(found.information).all()) == ({}, True)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"size": 15}, "size of a window must be from 16"),
        ({"size": 20, "step": 21}, "step must be from 1 to 20"),
        ({"size": 20, "values": {"a": 1}}, "no number for 'b'"),
        ({"size": 20, "periods": (9, 3)}, "from short to long"),
    ],
)
def test_bad_input_is_named(keywords, message):
    with pytest.raises(InputError, match=message):
        analysis.windows("ab" * 50, **keywords)


def test_too_many_windows_are_refused():
    with lsys.limits.override(cells=10**4), pytest.raises(LimitError, match="100 windows"):
        analysis.windows("ab" * 50, 16, step=1)
