"""Fitting a rule to a sequence, and testing whether the rule can have made it.

This is the one part that uses the theory (`lsys.exact`), the measurements (`lsys.analysis`) and the
engine (`lsys.rewrite`) together. A fit has four stages, each in a file of its own:

1. `_data` measures the sequence's spectrum, in bins.
2. `_model` gives the rule's exact spectrum on those bins, for any parameters that `_ranges` allows.
3. `_search` finds the parameters that match best, and how far each can move.
4. `_simulation` grows words from the fitted rule, to learn how good a match chance allows.
"""

from lsys.inference._fit import fit
from lsys.inference._result import Fit

__all__ = ["Fit", "fit"]
