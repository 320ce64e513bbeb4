"""Turning the bytes of a file into text, however it was saved.

Most files are UTF-8. Windows also writes UTF-16, which begins with a *byte-order mark*, and its
Western encoding, cp1252, of which Latin-1 is all but a part. A **stray** is a byte that cannot be
read as UTF-8. It is read as cp1252, so that a file which was cut inside a letter, or joined from
files in both encodings, keeps the rest of its text. A detector that picks one encoding for the whole
file cannot do that.
"""

import codecs
import re

from lsys.errors import InputError

#: Byte-order marks. Those of UTF-32 come first, for one of them begins like one of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
#: How files begin that people take for text, and what to do with each.
_PACKED = {
    rb"\x1f\x8b": "a gzip file; unpack it",
    rb"BZh[1-9]1AY&SY": "a bzip2 file; unpack it",
    rb"\xfd7zXZ": "an xz file; unpack it",
    rb"\x28\xb5\x2f\xfd": "a Zstandard file; unpack it",
    rb"(?s).{257}ustar[ \0][ 0][\x000]": "a tar archive; unpack it",
    rb"PK\x03\x04": "a zip archive or an office document; unpack it, or save it as plain text",
    rb"%PDF-[0-9]": "a PDF document; save it as plain text",
}
#: How texts begin that are full of tags.
_MARKUP = {
    r"(?is)\s*(<\?xml.*?>\s*|<!--.*?-->\s*)?<(!doctype|html|head|body|meta|pre|div)\b": "HTML",
    r"\{\\rtf1": "rich text (RTF)",
}
#: The other ways to end a line, in the order in which they are replaced. DOS ends a file with \x1a.
_LINE_ENDS = ("\x1a", "\r\n", "\r", "\u2028", "\u2029")
#: Python's error handler "surrogateescape" turns the stray byte b into the character 0xDC00 + b.
#: This table turns that into a letter. The five bytes that cp1252 lacks are read as Latin-1.
_STRAYS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    r"""Return the text of a file, with every line ending in ``"\n"``. `name` is for messages.

    A byte-order mark decides the encoding; else `encoding`; else it is UTF-8 or cp1252.
    """
    for start, description in _PACKED.items():
        if re.match(start, data):
            raise InputError(f"{name} is {description}")

    known = known_encoding(data, encoding)
    try:
        text = data.decode(known) if known else _utf8_or_western(data)
    except UnicodeError:
        raise _not_text(name, encoding) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"there is no text encoding {encoding!r}") from None
    if "\0" in text:
        raise _not_text(name, encoding)

    text = text.removeprefix("\ufeff")
    for ending in _LINE_ENDS:
        text = text.replace(ending, "\n")
    return text


def known_encoding(data: bytes, given: str | None) -> str | None:
    """Return the encoding that the file's first bytes show, or that the user gave."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if given is None and b"\0" in data[:4]:
        # UTF-16 without a mark: the zero is the high byte of an ASCII character.
        high_byte_is_second = data.index(0) % 2 == 1
        return "utf-16-le" if high_byte_is_second else "utf-16-be"
    return given


def _utf8_or_western(data: bytes) -> str:
    """Read UTF-8 with some strays if at least half of what is not ASCII is UTF-8, and else cp1252."""
    try:
        return data.decode("utf-8")
    except UnicodeError:
        without_strays = data.decode("utf-8", "ignore")
    strays = len(data) - len(without_strays.encode())
    utf8_letters = len(without_strays) - len(without_strays.encode("ascii", "ignore"))
    # Read as ASCII, every byte past 127 is a stray.
    encoding = "utf-8" if utf8_letters >= strays else "ascii"
    return strays_as_letters(data.decode(encoding, "surrogateescape"))


def strays_as_letters(text: str) -> str:
    """Read as cp1252 the bytes that Python could not decode, as in an old file's name."""
    return text.translate(_STRAYS)


def _not_text(name: str, encoding: str | None) -> InputError:
    expected = f"a text file in {encoding}" if encoding else "a text file"
    return InputError(f"{name} is not {expected}; save it as plain text")


def refuse_markup(text: str, name: str) -> None:
    """Refuse a saved web page, or a document, whose tags would be taken for content."""
    for start, kind in _MARKUP.items():
        if re.match(start, text[:2000]):
            raise InputError(f"{name} looks like {kind}, which is not read; save it as plain text")


def spreadsheet_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    is_formula = text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if is_formula else text
