import warnings

import pytest

from lsys.analysis import read_sequence
from lsys.errors import LsysWarning


@pytest.fixture
def saved(tmp_path):
    """Return a function that saves a text or bytes, and gives the path."""

    def saved(data, name="file"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return tmp_path / name

    return saved


@pytest.fixture
def read(saved):
    return lambda data, *arguments, **keywords: read_sequence(saved(data), *arguments, **keywords)


@pytest.fixture
def spelled():
    """Return a function that spells each record of a sequence, with ? for a masked place."""

    def spelled(sequence):
        letters = (*sequence.alphabet, "?")
        return ["".join(letters[code] for code in record) for record in sequence.records()]

    return spelled


@pytest.fixture
def quiet():
    """Make any warning that a test does not expect an error."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", LsysWarning)
        yield
