"""DNA or protein? Deciding that for a file's records, and turning their letters into codes."""

from itertools import accumulate

import numpy as np

from lsys._core import checks
from lsys._core.parts import slices
from lsys.analysis._files.records import Molecule, Records, first_word
from lsys.analysis._sequence import Sequence, hand_over
from lsys.errors import InputError

_BASES = "ACGT"
_AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
_GAPS = "-.*?~"
#: The ambiguity codes, and I for inosine, which pairs with several bases.
_MASKED_IN_DNA = "NRYSWKMBDHVXI" + _GAPS
_MASKED_IN_PROTEIN = "BJOUXZ" + _GAPS
#: These amino acids stand for nothing in DNA.
_ONLY_IN_PROTEINS = b"EFLPQ"
#: A file is judged by so many letters, and one of its records by so many.
_SAMPLE, _SAMPLE_OF_RECORD = 10**6, 10**4
#: A shorter record could be all bases by chance, though it is a protein.
_TELLING_LENGTH = 20


def share_of_bases(letters: bytes | bytearray, ignoring: bytes = b"X") -> float:
    """Return the share of A, C, G, T, U and N among capitals, not counting gaps and `ignoring`.

    It is about a quarter in a protein. X hides a letter of either kind, and so says nothing.
    """
    telling = letters.translate(None, _GAPS.encode() + ignoring)
    return 1 - len(telling.translate(None, b"ACGTUN")) / len(telling) if telling else 0.0


def decide(records: Records, given: Molecule | None) -> Molecule:
    """Say what the records are, and refuse any character that cannot stand in that."""
    molecule = given or records.stated or _by_letters(records)
    if molecule == "dna":
        allowed, kind = _BASES + "U" + _MASKED_IN_DNA, "base"
    else:
        allowed, kind = _AMINO_ACIDS + _MASKED_IN_PROTEIN, "residue"
    for character, place in records.first_seen.items():
        if not (character.isascii() and character.upper() in allowed):
            remedy = "if this is no molecule, use the format 'text' or 'symbols'"
            if character.isascii() and character.isalpha():
                character = character.upper()
                remedy = "if this is a protein, choose the molecule 'protein'"
            raise InputError(f"{records.source}, {place}: {character!r} is not a {kind}; {remedy}")
    if given is None and molecule == "dna" and not records.first_seen.keys().isdisjoint("Ii"):
        _notice(records, "read as DNA, with I masked as inosine", "protein")
    return molecule


def warn_if_hardly_dna(records: Records) -> None:
    """Warn if letters with no header may be a derived word, which DNA's rules would have changed."""
    kinds = len(set(records.letters[:_SAMPLE_OF_RECORD]) & set(b"ACGTU"))
    was_changed = records.first_seen or records.has_both_cases or b"N" in records.letters
    if 0 < kinds < 3 and was_changed:
        checks.warn(
            f"{records.source} was read as DNA, though it has only {kinds} kind(s) of base; to keep "
            "every character as it stands, use the format 'symbols'"
        )


def _by_letters(records: Records) -> Molecule:
    odd = "".join(records.first_seen).encode("ascii", "ignore").upper()
    has_protein_letters = _holds_any(odd, _ONLY_IN_PROTEINS)
    if has_protein_letters:
        _refuse_mixture(records)
    sample = records.letters[:_SAMPLE]
    share = share_of_bases(sample)
    if has_protein_letters:
        return "dna" if share >= 0.9 else "protein"
    if share >= 0.6 or not sample.translate(None, _GAPS.encode() + b"X"):
        return "dna"
    if b"I" not in odd:  # each letter could be a base or an ambiguity code
        _notice(records, f"read as protein, since only {share:.0%} of its letters are bases", "dna")
    return "protein"


def _holds_any(letters: bytes | bytearray, these: bytes) -> bool:
    return len(letters.translate(None, these)) < len(letters)


def _notice(records: Records, decision: str, other: Molecule) -> None:
    records.notes.append(decision)
    checks.warn(f"{records.source} was {decision}; if that is wrong, choose the molecule {other!r}")


def _refuse_mixture(records: Records) -> None:
    """Refuse a file that has both a record that is plainly DNA and one that is plainly a protein."""
    example: dict[Molecule, str] = {}
    starts = accumulate(records.lengths, initial=0)
    for name, start, length in zip(records.names, starts, records.lengths, strict=False):
        letters = records.letters[start : start + min(length, _SAMPLE_OF_RECORD)]
        share = share_of_bases(letters)
        if share < 0.6 and _holds_any(letters, _ONLY_IN_PROTEINS):
            example.setdefault("protein", first_word(name))
        # A run of glycines and alanines is all "bases" too, but has not both C and T.
        elif (
            share >= 0.9
            and length >= _TELLING_LENGTH
            and b"C" in letters
            and _holds_any(letters, b"TU")
        ):
            example.setdefault("dna", first_word(name))
        if len(example) == 2:
            raise InputError(
                f"{records.source}: the record {example['dna']!r} is DNA, but {example['protein']!r} "
                "is a protein; pick the records of one kind, or choose the molecule 'protein' to read "
                "all as that"
            )


def as_codes(records: Records, molecule: Molecule, format: str) -> Sequence:
    """Make a sequence of the records. Their letters are overwritten by the codes, to save memory."""
    alphabet = _BASES if molecule == "dna" else _AMINO_ACIDS
    code_of_byte = bytearray([len(alphabet)] * 256)
    for code, letter in enumerate(alphabet):
        code_of_byte[ord(letter)] = code
    unmasked = alphabet.encode()
    if molecule == "dna":
        code_of_byte[ord("U")] = code_of_byte[ord("T")]
        unmasked += b"U"

    masked = np.zeros(256, dtype=np.int64)
    for part in slices(len(records.letters)):
        letters = records.letters[part]
        masked += np.bincount(np.frombuffer(letters.translate(None, unmasked), np.uint8), None, 256)
        records.letters[part] = letters.translate(code_of_byte)
    return Sequence(
        alphabet=tuple(alphabet),
        codes=hand_over(np.frombuffer(records.letters, dtype=np.uint8)),
        bounds=(0, *accumulate(records.lengths)),
        names=tuple(records.names),
        masked={chr(byte): int(masked[byte]) for byte in np.flatnonzero(masked)},
        format=format,
        notes=tuple(records.notes),
    )
