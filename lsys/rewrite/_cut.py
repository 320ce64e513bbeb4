"""The cut: a symbol that removes itself, and all that follows it on its branch.

In ``F[+X%F[-F]F]F``, the cut ``%`` leaves ``F[+X]F``. The ``]`` that ends its branch stays, so
brackets that balanced still do. On the trunk, a cut removes the rest of the word.
"""

import numpy as np

from lsys.grammar.interface import BRANCH_END, BRANCH_START, Symbols
from lsys.rewrite import _cut_kernels as kernels
from lsys.words import Word


def without_cut_branches(word: Word, symbols: Symbols) -> Word:
    """Return what is left of a word when all its cuts have been made."""
    if symbols.cut is None:
        return word
    codes, cut = np.asarray(word), symbols.code(symbols.cut)
    is_kept = codes != cut
    if is_kept.all():
        return word
    changes = {BRANCH_START: 1, BRANCH_END: -1}
    depth_change = np.array([changes.get(name, 0) for name in symbols.names], dtype=np.int64)
    kernels.mark_what_stays(codes, cut, depth_change, is_kept, work=300 * codes.size)
    parameters = word.parameters[is_kept] if symbols.arity else None
    return Word._trusted(word.alphabet, codes[is_kept], parameters)
