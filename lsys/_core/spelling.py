"""The text of a word, made from its arrays without a Python loop over its symbols.

A symbol together with its parameters, such as ``F(2,0.5)``, is a *module*. The text of modules is
made as a form is filled in. First comes a **template** with a gap for each number, such as
``F(%s)[+A(%s,%s)]``, and then Python's ``%`` puts the numbers in.

The slow part is to write a float in decimals. But a growing word repeats itself: a tree with a
million branches may have twenty lengths. So each distinct number is written only once.
"""

import codecs
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: In the table of a codec, this character means that a byte has no character.
_UNDEFINED = "\ufffe"
#: Pads short texts to the width of their table. No text in UTF-8 has this byte.
_PADDING = b"\xff"


def symbols(codes: NDArray[Any], alphabet: str) -> str:
    """Replace each code by its character."""
    if codes.dtype == np.uint8 and alphabet.isascii():  # a byte for a byte, which is quickest
        return codes.tobytes().translate(alphabet.encode("ascii").ljust(256)).decode("ascii")
    if codes.dtype == np.uint8 and _UNDEFINED not in alphabet:
        # The alphabet is an encoding with a byte for each character, as Latin-1 is.
        table: Any = alphabet.ljust(256)
        text, _ = codecs.charmap_decode(np.ascontiguousarray(codes).data, "strict", table)
        return text
    points = np.array([ord(symbol) for symbol in alphabet], dtype="<u4")
    return str(points[codes].data, "utf-32-le", "surrogatepass")


def modules(codes: NDArray[Any], alphabet: str, parameters: NDArray[np.float64]) -> str:
    """Write each symbol with its row of `parameters`, in which NaN stands for none."""
    is_given = ~np.isnan(parameters)
    template = _template(codes, alphabet, counts=is_given.sum(axis=1))
    return template % tuple(_decimals(parameters[is_given]))


def _template(codes: NDArray[Any], alphabet: str, counts: NDArray[np.intp]) -> str:
    """Write each symbol with as many gaps as its entry in `counts`."""
    # A symbol and a count are a form. Number the forms, and write those that occur.
    forms = counts * len(alphabet) + codes
    occurs = np.bincount(forms) > 0
    texts = []
    for form in np.flatnonzero(occurs).tolist():
        count, code = divmod(form, len(alphabet))
        symbol = alphabet[code].replace("%", "%%")
        gaps = ",".join(["%s"] * count)
        text = f"{symbol}({gaps})" if count else symbol
        texts.append(text.encode("utf-8", "surrogatepass"))

    # NumPy can look up only rows of one width. So pad the texts, and take the padding out again.
    width = max(map(len, texts))
    table = np.array([list(text.ljust(width, _PADDING)) for text in texts], dtype=np.uint8)
    row_of_form = np.cumsum(occurs) - 1
    padded = table.take(row_of_form.take(forms), axis=0).tobytes()
    return padded.translate(None, delete=_PADDING).decode("utf-8", "surrogatepass")


def _decimals(numbers: NDArray[np.float64]) -> list[str]:
    """Write each number with the fewest digits that tell it from any other float."""
    distinct, places = np.unique(numbers + 0.0, return_inverse=True)  # the sum turns -0.0 into 0.0
    texts = [repr(number).removesuffix(".0") for number in distinct.tolist()]
    return np.array(texts, dtype=object).take(places).tolist()
