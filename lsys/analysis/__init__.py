"""Measurements on signals and on sequences of symbols."""

from lsys.analysis._analyze import analyze
from lsys.analysis._fit import PowerLaw, fit_power_law
from lsys.analysis._fluctuation import Fluctuation, fluctuation
from lsys.analysis._information import (
    BlockEntropy,
    MutualInformation,
    block_entropy,
    mutual_information,
    pair_counts,
)
from lsys.analysis._long_range import BandVerdict, LongRange, long_range
from lsys.analysis._read import read_sequence, read_series
from lsys.analysis._report import Report
from lsys.analysis._sequence import Sequence, as_sequence
from lsys.analysis._signals import Correlation, correlation, spectrum
from lsys.analysis._spectrum import Spectrum, average, periodogram
from lsys.analysis._windows import Windows, windows

__all__ = [
    "BandVerdict",
    "BlockEntropy",
    "Correlation",
    "Fluctuation",
    "LongRange",
    "MutualInformation",
    "PowerLaw",
    "Report",
    "Sequence",
    "Spectrum",
    "Windows",
    "analyze",
    "as_sequence",
    "average",
    "block_entropy",
    "correlation",
    "fit_power_law",
    "fluctuation",
    "long_range",
    "mutual_information",
    "pair_counts",
    "periodogram",
    "read_sequence",
    "read_series",
    "spectrum",
    "windows",
]
