"""Exact answers about a system, found without building its words.

There are three families of questions, and each asks something of the rules.

* **How many?** `counts`, `length`, `mean_counts`, `mean_length`, `symbol_at`, `growth` and
  `closed_form` need rules without context or conditions.
* **Which words, how likely?** `distribution`, `derivation_tree` and `language` allow context, but no
  symbols with parameters. They list words, so they suit few steps or short words.
* **What order does a very long word have?** `exponents`, `correlation`, `spectrum`, `features`
  and `pair_transitions` need one table of rules without context or conditions.
"""

from lsys.exact._correlation import correlation, spectrum
from lsys.exact._counts import counts, length, mean_counts, mean_length
from lsys.exact._distribution import distribution
from lsys.exact._exponents import Exponents, exponents
from lsys.exact._features import Features, features
from lsys.exact._growth import ClosedForm, Growth, closed_form, growth
from lsys.exact._language import language
from lsys.exact._pairs import PairTransitions, pair_transitions
from lsys.exact._peaks import Peak
from lsys.exact._symbol_at import symbol_at
from lsys.exact._tree import Tree, derivation_tree

__all__ = [
    "ClosedForm",
    "Exponents",
    "Features",
    "Growth",
    "PairTransitions",
    "Peak",
    "Tree",
    "closed_form",
    "correlation",
    "counts",
    "derivation_tree",
    "distribution",
    "exponents",
    "features",
    "growth",
    "language",
    "length",
    "mean_counts",
    "mean_length",
    "pair_transitions",
    "spectrum",
    "symbol_at",
]
