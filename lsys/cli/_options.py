"""The options that several commands share, and the reading of those that hold NAME=VALUE."""

from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated

import typer

from lsys.errors import InputError

RuleFile = Annotated[
    str, typer.Argument(help="A rule file, a Fractint file, a catalogue name, or - for stdin.")
]
Name = Annotated[str | None, typer.Option(metavar="ENTRY", help="The entry of a Fractint file.")]
Seed = Annotated[int | None, typer.Option(min=0, help="The seed of the random choices.")]
Steps = Annotated[
    int | None,
    typer.Option("-n", "--steps", min=0, help="Generations; by default the file's 'steps:'."),
]
Schedule = Annotated[
    str | None, typer.Option(metavar="TABLES", help="The table of each step, as in '1 2 1'.")
]
Let = Annotated[
    list[str] | None, typer.Option("--let", metavar="NAME=VALUE", help="Set a parameter.")
]
Limit = Annotated[
    list[str] | None, typer.Option("--limit", metavar="NAME=N", help="Change a limit on size.")
]
Picture = Annotated[
    Path | None, typer.Option("-o", "--output", help="A .png, .svg or .pdf figure.")
]
SequenceFile = Annotated[
    str, typer.Argument(help="A sequence, a text or a table, packed or not; - for stdin.")
]
Format = Annotated[
    str | None, typer.Option(help="fasta, genbank, fastq, …, dna, text, symbols or numbers.")
]
Molecule = Annotated[str | None, typer.Option(help="dna or protein, if the letters leave a doubt.")]
Records = Annotated[
    list[str] | None,
    typer.Option("--record", metavar="NAME", help="Keep this record; may be repeated."),
]
Regions = Annotated[
    str | None,
    typer.Option(metavar="FILE", help="Cut out the regions of a BED, GFF or GenBank file."),
]
Feature = Annotated[
    str | None, typer.Option(metavar="KIND", help="Cut out the features of one kind, such as CDS.")
]
Splice = Annotated[bool, typer.Option(help="Join the parts of a region into one record.")]
Encoding = Annotated[str | None, typer.Option(help="The text's encoding, if unusual.")]
LetterValues = Annotated[
    str | None,
    typer.Option(metavar="A=1,C=0,…", help="Numbers for the letters; AG=1,CT=-1 groups them."),
]
Periods = Annotated[
    str | None,
    typer.Option(metavar="SHORT:LONG", help="The band of periods to fit; an end may be left out."),
]
Workers = Annotated[int, typer.Option(min=1, max=1024, help="Threads on this machine.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result and its provenance as JSON.")]


def steps_to_take(given: int | None, in_the_file: int | None) -> int:
    """Return the number of steps: that of the option, or else that of the file."""
    steps = in_the_file if given is None else given
    if steps is None:
        raise InputError("say how many steps to take, as in -n 4")
    return steps


def pairs(option: str, items: list[str] | None) -> list[tuple[str, str]]:
    """Split each NAME=VALUE that was given to an option."""
    found = []
    for item in items or []:
        name, equals, value = item.partition("=")
        if not equals:
            raise InputError(f"{option} takes NAME=VALUE, not {item!r}")
        found.append((name.strip(), value))
    return found


def limit_sizes(items: list[str] | None) -> dict[str, int]:
    """Read what was given to ``--limit``, such as ``["cells=2e9"]``."""
    sizes = {}
    for name, text in dict(pairs("--limit", items)).items():
        try:
            # 1e999999 would take long to write out, and no limit is greater than 10¹⁸.
            # A negative number stays negative, for the library to refuse.
            size = min(Decimal(text), Decimal(10**18))
            sizes[name] = int(max(size, Decimal(-1)))
        except (InvalidOperation, ValueError, OverflowError):
            raise InputError(f"--limit takes a number such as 2e9, not {text!r}") from None
    return sizes


def letter_values(text: str, option: str = "--values") -> dict[str, float]:
    """Read a number for each letter: "AG=1,C=0" gives 1 to A and to G, and 0 to C."""
    groups = pairs(option, text.split(","))
    all_letters = "".join(letters for letters, _ in groups)
    if len(set(all_letters)) < len(all_letters):
        raise InputError(f"{option} gives a letter twice in {text!r}")
    values = {}
    for letters, number in groups:
        try:
            value = float(number)
        except ValueError:
            raise InputError(f"{option} takes numbers, as in AG=1,CT=-1, not {text!r}") from None
        for letter in letters or " ":  # " =0" is for the space in a text, and has been stripped
            values[letter] = value
    return values


def span(option: str, text: str) -> tuple[float | None, float | None]:
    """Read LOW:HIGH, where an end that is left out gives None."""
    try:
        low, high = (float(end) if end.strip() else None for end in text.split(":"))
    except ValueError:
        raise InputError(
            f"{option} takes LOW:HIGH, with a colon even if an end is left out, not {text!r}"
        ) from None
    return low, high
