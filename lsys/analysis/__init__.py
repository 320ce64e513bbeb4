"""Measurements on signals and on sequences of symbols."""

from lsys.analysis._fit import PowerLaw, fit_power_law
from lsys.analysis._information import (
    BlockEntropy,
    MutualInformation,
    block_entropy,
    mutual_information,
    pair_counts,
)
from lsys.analysis._long_range import BandVerdict, LongRange, long_range
from lsys.analysis._read import read_sequence
from lsys.analysis._report import Report, analyze
from lsys.analysis._sequence import Sequence, as_sequence
from lsys.analysis._signals import Correlation, Fluctuation, correlation, fluctuation, spectrum
from lsys.analysis._spectrum import Spectrum, average, periodogram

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
    "spectrum",
]
