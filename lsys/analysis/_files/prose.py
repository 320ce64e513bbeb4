"""Prose, folded to its letters; and plain symbols, of which every one is kept."""

import re
import unicodedata
from dataclasses import replace

from lsys.analysis._files.source import Text
from lsys.analysis._sequence import Sequence, as_sequence, hand_over
from lsys.errors import InputError
from lsys.words import Word


def read_symbols(text: Text) -> Sequence:
    """Keep every character but white space."""
    kept = "".join("".join(_composed(piece).split()) for piece in text.pieces)
    return _sequence(kept, "symbols", ())


def read_prose(text: Text) -> Sequence:
    """Keep the letters, in lower case, with one space for each run of other characters."""
    folded = [" "]  # so that a space at the very start is dropped, like any second one
    digits = signs = 0
    for piece in text.pieces:
        piece = _composed(piece).lower().replace("\N{SOFT HYPHEN}", "")
        # Unicode's categories L and M are the letters, and the marks that combine with them.
        others = [c for c in set(piece) if not unicodedata.category(c).startswith(("L", "M"))]
        digits += sum(piece.count(c) for c in others if c.isdigit())
        signs += sum(piece.count(c) for c in others if not c.isdigit() and not c.isspace())
        piece = re.sub("  +", " ", piece.translate(dict.fromkeys(map(ord, others), " ")))
        if piece := piece.lstrip() if folded[-1].endswith(" ") else piece:
            folded.append(piece)
    if len(folded) == 1:
        raise InputError(
            f"{text.name} holds no letters; to take its characters, use the format 'symbols'"
        )
    folded[-1] = folded[-1].rstrip()
    note = f"capitals made small; {digits:,} digits and {signs:,} other signs taken as spaces"
    return _sequence("".join(folded[1:]), "text", (note,))


def _composed(text: str) -> str:
    """Make é one symbol, however it was typed."""
    return unicodedata.normalize("NFC", text)


def _sequence(symbols: str, format: str, notes: tuple[str, ...]) -> Sequence:
    sequence = as_sequence(Word(symbols))
    return replace(sequence, codes=hand_over(sequence.codes), format=format, notes=notes)
