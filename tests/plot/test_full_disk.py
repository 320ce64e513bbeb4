"""A write that fails part of the way gives one InputError, and harms no earlier file."""

from contextlib import contextmanager

import pytest
from matplotlib.figure import Figure

import lsys
from lsys.errors import InputError

resource = pytest.importorskip("resource")
BUSH = lsys.draw(lsys.catalog.load("bush"), 3)


@contextmanager
def disk_that_holds(size):
    """Make the system refuse any byte of a file beyond `size`, as a full disk does."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def figure():
    result = Figure()
    result.add_subplot().plot(*BUSH.segments[:, 1].T)
    return result


SAVERS = {
    "figure": lambda path: lsys.plot.save_figure(figure(), path),
    "drawing": lambda path: lsys.plot.save_drawing(BUSH, path, size=200),
    "pattern": lambda path: lsys.plot.save_pattern(lsys.automata.grow("1", 9), path, size=50),
    "points": lambda path: lsys.plot.save_points(figure(), path),
}
FILES = [
    *(f"figure.{format}" for format in ("png", "svg", "pdf")),
    *(f"drawing.{format}" for format in ("png", "svg", "pdf", "obj")),
    *(f"pattern.{format}" for format in ("png", "svg", "pdf", "gif")),
    "points.csv",
]


@pytest.mark.parametrize("name", FILES)
def test_a_full_disk_is_named_and_leaves_no_draft(tmp_path, name):
    path = tmp_path / name
    save = SAVERS[path.stem]
    save(path)
    earlier = path.read_bytes()
    for size in (0, len(earlier) // 2, len(earlier) - 1):
        with pytest.raises(InputError, match=f"cannot write .*{name}"), disk_that_holds(size):
            save(path)
        assert list(tmp_path.iterdir()) == [path]
        assert path.read_bytes() == earlier
