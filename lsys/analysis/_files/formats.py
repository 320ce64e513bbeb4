"""Telling the format of a file from its start.

Most formats announce themselves. What does not is tested for being bases, numbers or one run of
symbols. Prose is *not* what is left over: it must look like prose, or else the file is refused.
"""

import re
from collections import Counter

from lsys._core import checks, files
from lsys.analysis._files import genbank, table
from lsys.analysis._files.molecules import share_of_bases
from lsys.analysis._files.source import Text
from lsys.errors import InputError

#: How the formats begin that are not text.
BINARY = {
    "twobit": rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43",
    "abi": rb"ABIF\0",
    "snapgene": rb"\t\0\0\0\x0eSnapGene",
}
#: How the formats of text begin. The first that matches is taken.
_SIGNS = {
    "pir": r">(P1|F1|D[1LC]|R[LC]|N[13]|XX);.*\n.*\n[^>]*(\*|\Z)",
    "fasta": r"(?:[;#!].*\n\s*)*>(?!>)|##gff-version",
    "fastq": r"@.*\n\s*(?:[A-Za-z.*-]+ *\n\s*)*(\+|[A-Za-z]{1000})",
    "swiss": r"ID   \S+ +(Reviewed|Unreviewed|STANDARD|PRELIMINARY);.*AA\. *\n(?!XX)",
    "imgt": r"ID   \S+; SV [0-9]+; standard;",
    "embl": r"ID   .*(;|BP\.|AA\.).*\n(?:.*\n){0,3}?(XX|AC|DE|SQ|FH)\b",
    "clustal": r"(CLUSTAL|PROBCONS|MSAPROBS|(MUSCLE|Kalign|Biopython).*alignment)",
    "stockholm": r"# STOCKHOLM",
    "nexus": r"(?i)#NEXUS",
    "msf": r"(?:.*\n){0,20}.*MSF: *\d+ +Type:",
    "phylip": r"[0-9]+[ \t]+[0-9]+[ \t]*\n\s*\S.*?[A-Za-z?.-]{4}",
}
#: How formats begin that are not read, each with what to do.
_AS_FASTA = "save its sequences as FASTA"
_UNREAD = {
    r"@(HD|SQ|RG|PG)\t": ("SAM", _AS_FASTA),
    r"##fileformat=VCF": ("VCF", _AS_FASTA),
    r"(?:track.*\n)?(?:##maf|a score=)": ("MAF", _AS_FASTA),
    r"H\tVN:Z:|S\t\S+\t([0-9]+\t)?[A-Z*]+\s": ("GFA", _AS_FASTA),
    r"AS [0-9]+ [0-9]+": ("an ACE assembly", _AS_FASTA),
    r"BEGIN_SEQUENCE": ("a PHD file", _AS_FASTA),
    r"HEADER {4}|ATOM {2}[ 0-9]{5} |data_\S+\s*\n(#|_|loop_)": ("a PDB structure", _AS_FASTA),
    r"(# )?(T?BLAST[NPX]|PSIBLAST|RPS-?BLAST) [0-9]": ("a BLAST report", _AS_FASTA),
    r"<\?xml|<\w+[^<>]*xmlns": ("XML", "save it as FASTA, or as plain text"),
    r'[\[\s]*\{\s*"[^"\n]*"\s*:|\[\s*(-?[0-9][0-9.e+-]*|"[^"\n]*")\s*,': (
        "JSON",
        "save it as plain text, with one number on each line",
    ),
}
#: A header with a line of sequence under it, after a title of a few lines.
_FASTA_AFTER_TITLE = re.compile(
    r"(?:[^>\n]*\n){1,12}?[ \t]*(?:>.*\n\s*){1,9}[0-9 ]*"
    r"(?:[A-Za-z*-]{20,}|[A-Z*-]{8,}|[acgtun]{8,})(?: [A-Za-z]{1,10})*[ \t]*(\n|\Z)"
)
_LINE_NUMBER = re.compile(r"^[ \t]*[0-9]+[ \t]|[ \t][0-9]+[ \t]*$", re.MULTILINE)
_WORDS_IN_A_ROW = re.compile(
    r"(?:\b(?![A-Z]{10}|[acgtun]{10})[^\W\d_]{1,20}[^\w\s]{0,2} ){3,}[^\W\d_]{1,20}\b"
)
#: Digits that are wrapped at this width, or more, are symbols and not one number.
_LONG_RUN = 20


def binary_format(first: bytes) -> str | None:
    """Return the format that these first bytes announce, if it is not one of text."""
    return next((name for name, sign in BINARY.items() if re.match(sign, first)), None)


def tell_format(text: Text, molecule: str | None) -> str:
    """Tell the format of a text, trying the most distinctive signs first.

    If it is known to be a `molecule`, letters with no header are taken for that.
    """
    start = text.start
    for format, sign in _SIGNS.items():
        if re.match(sign, start) and not (format == "phylip" and table.is_table(text)):
            return format
    files.refuse_markup(start, text.name)
    for sign, (kind, remedy) in _UNREAD.items():
        if re.match(sign, start):
            raise InputError(f"{text.name} looks like {kind}, which is not read; {remedy}")
    if genbank.looks_like_genbank(start):
        return "genbank"
    if _FASTA_AFTER_TITLE.match(start):
        return "fasta"
    if _looks_like_bare_bases(start) or (molecule and re.fullmatch(r"[A-Za-z\s0-9*.-]*", start)):
        return "dna"
    lines = _whole_lines(text)
    in_sentences = _share_in_sentences(lines)
    if in_sentences < 0.5 and not _are_digits_as_symbols(lines) and table.is_table(text):
        return "numbers"
    if _is_one_run(lines) or not any(map(str.isalnum, start)) or _are_digits_as_symbols(lines):
        if _may_be_a_column(lines):
            checks.warn(
                f"{text.name} was read as symbols, digit by digit; if it is a column of numbers, "
                "choose the column 1, and otherwise the format 'symbols'"
            )
        return "symbols"
    sign_of_data = _sign_of_data(lines)
    if sign_of_data and in_sentences > 0.25:
        checks.warn(
            f"{text.name} was read as prose, though {sign_of_data}; if that is right, choose the "
            "format 'text'"
        )
    elif sign_of_data:
        raise InputError(
            f"{text.name} is in no format that is read, and does not look like prose: "
            f"{sign_of_data}. Save sequences as FASTA, and numbers as a table; or choose the format "
            "'text' to take its letters, or 'symbols' to take all its characters"
        )
    return "text"


def _whole_lines(text: Text) -> list[str]:
    """Return the lines of the start that are not blank, without white space round them."""
    lines = text.start.split("\n")
    if text.goes_on and len(lines) > 1:
        lines.pop()  # the start ends somewhere within this line
    return [line.strip() for line in lines if line.strip()]


def _looks_like_bare_bases(start: str) -> bool:
    """Tell whether a text is almost all bases, apart from white space and line numbers."""
    letters = "".join(_LINE_NUMBER.sub("", start).split())
    if re.search("[0-9]", letters[:-20] if len(letters) > 1000 else letters):
        return False  # these digits are symbols, as in a derived word
    return share_of_bases(letters.encode("ascii", "replace").upper(), ignoring=b"") >= 0.95


def _is_one_run(lines: list[str]) -> bool:
    """Tell whether a text is one run of characters without spaces, perhaps wrapped at one width."""
    widths = {len(line) for line in lines[:-1]}  # the last line may be shorter
    return len(widths) <= 1 and all(len(line.split()) == 1 for line in lines)


def _are_digits_as_symbols(lines: list[str]) -> bool:
    """Tell a run of digits, perhaps in groups of one size, from a list of whole numbers."""
    groups = " ".join(lines).split()
    if len(groups) == 1:
        return not re.search("[,;]", groups[0]) and not any(map(str.isalpha, groups[0]))
    digits = "".join(groups)
    if not digits.replace(".", "", 1).isdigit():  # a point may follow the 3 of π
        return False
    width = max(map(len, groups))
    if width >= _LONG_RUN:
        return True
    widths = {len(group) for group in groups[1:-1]}
    if len(widths) > 1 or "." in digits:
        return "." in groups[0] and widths in ({5}, {10})
    has_leading_zero = width > 1 and any(group.startswith("0") for group in groups)
    return has_leading_zero or set(digits) <= {"0", "1"} or width == 1


def _may_be_a_column(lines: list[str]) -> bool:
    """Tell whether symbols stand in short lines that each begin as a number, and not only as bits."""
    are_short_numbers = all(len(line) < _LONG_RUN and re.match("-?[0-9]", line) for line in lines)
    return len(lines) > 2 and are_short_numbers and not set("".join(lines)) <= set("01 ")


def _share_in_sentences(lines: list[str]) -> float:
    """Return the share of a text that stands in runs of four words or more."""
    runs = (run for line in lines for run in _WORDS_IN_A_ROW.findall(line))
    return sum(map(len, runs)) / max(1, sum(map(len, lines)))


def _sign_of_data(lines: list[str]) -> str:
    """Say what shows that these lines are no prose; or return "" if nothing does."""
    text = " ".join(lines)
    visible = len(text) - text.count(" ")
    words = re.findall(r"[^\W\d_]+", text)
    # A letter beyond ASCII counts double, so that the marks which go with many do not weigh.
    letters = sum(map(len, words)) + sum(not character.isascii() for character in text)
    digits = sum(map(str.isdigit, text))
    if digits > 0.08 * visible + 4 or (visible > 100 and letters < 0.6 * visible) or not words:
        return "much of it is digits and signs"

    in_runs = re.findall(
        r"[A-Za-z]{30,}|\b[ACGTUNacgtun]{10,}\b|\b[A-Z]{10}(?: [A-Z]{10}\b){2,}", text
    )
    if sum(map(len, in_runs)) > 0.04 * visible:
        return "it has long runs of letters, as a sequence has"

    def most_lines(pattern: str, share: float) -> bool:
        matching = sum(bool(re.search(pattern, line)) for line in lines)
        return matching >= max(3, share * len(lines))

    if all("\t" in line for line in lines) or most_lines(r"\t|\S {3,}\S|^[A-Z]{2,4} *[ -] \S", 0.3):
        return "its lines are set in columns"
    if most_lines(r"^[\w.-]+(=| = |: )\S|^<\w.*>$", 0.6):
        return "its lines are keys and values"
    commas = Counter(len(re.findall(r"[,;|](?=\S)", line)) for line in lines)
    count, alike = commas.most_common(1)[0]
    if count and alike >= max(3, 0.8 * len(lines)):
        return "its lines are the rows of a table"
    return ""
