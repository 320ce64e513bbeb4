"""The text of a word, against one that is written a symbol at a time."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lsys
from lsys import Word, words

SYMBOLS = st.sampled_from("F%s(,)\0ÿλ🌿\ufffe\ud800")
NUMBERS = st.floats(allow_nan=False, allow_infinity=False) | st.sampled_from(
    [0.0, -0.0, 1.0, 10.0, 0.1, 1e16, 1e-5, 100.05]
)


def plain_module(symbol, numbers):
    texts = ["0" if number == 0 else repr(number).removesuffix(".0") for number in numbers]
    return f"{symbol}({','.join(texts)})" if texts else symbol


@pytest.mark.parametrize("chunk", [1, 10, 1000])
@given(st.lists(st.tuples(SYMBOLS, st.lists(NUMBERS, max_size=3)), max_size=30))
def test_modules_are_written_as_by_the_plain_twin(monkeypatch, chunk, modules):
    monkeypatch.setattr(words, "_CHUNK_WITH_PARAMETERS", chunk)
    bare = Word("".join(symbol for symbol, _ in modules))
    rows = [numbers + [math.nan] * (3 - len(numbers)) for _, numbers in modules]
    word = Word._trusted(bare.alphabet, np.asarray(bare), np.array(rows).reshape(-1, 3))
    texts = [plain_module(*module) for module in modules]
    assert str(word) == "".join(word.chunks()) == "".join(texts)
    assert str(word[::-2]) == "".join(texts[::-2])


@given(st.lists(SYMBOLS, max_size=9).map("".join))
def test_a_word_of_any_characters_prints_as_its_text(text):
    assert str(Word(text)) == "".join(Word(text).chunks()) == text
    assert str(Word(text)[::-2]) == text[::-2]


def test_an_alphabet_may_be_too_long_for_a_byte():
    text = "".join(map(chr, range(600, 0, -1)))
    assert str(Word(text)) == text


def test_a_chunk_has_fewer_symbols_if_they_have_more_parameters(monkeypatch):
    monkeypatch.setattr(words, "_CHUNK_WITH_PARAMETERS", 6)
    word = lsys.derive(lsys.parse("axiom: A(1,2,3)BA(4,5,6)"), 0)
    assert list(word.chunks()) == ["A(1,2,3)B", "A(4,5,6)"]
