"""Remake the DNA and text data from the Debian packages that ship their sources.

apt-get download emboss-test golang-1.19-src
for f in *.deb; do dpkg -x "$f" unpacked; done
python data/make_sequences.py unpacked
"""

import csv
import gzip
import sys
import tempfile
from collections import Counter
from pathlib import Path

from Bio import SeqIO
from Bio.SeqRecord import SeqRecord

import lsys

HERE = Path(__file__).resolve().parent
MAX_LAG = 100


def dna(root: Path) -> None:
    """Write the bases and the coding exons of two records from the human MHC."""
    genbank = root / "usr/share/EMBOSS/test/genbank/gbpri1.seq"
    records = SeqIO.to_dict(SeqIO.parse(genbank, "genbank"))

    short = records["AF129756.1"]
    short.description = "Homo sapiens MHC class III region (Rowen et al.; Xie et al. 2003)"
    SeqIO.write(short, HERE / "AF129756.fasta", "fasta")
    write_exons(short, HERE / "AF129756-exons.csv")

    long = records["BA000025.2"]
    long.description = "Homo sapiens 6p21.3, HLA class I region (Shiina, Tamiya, Oka and Inoko)"
    # With no time in its header, the file is the same whenever it is made.
    with gzip.GzipFile(HERE / "BA000025.fasta.gz", "wb", mtime=0) as packed:
        packed.write(long.format("fasta").encode("ascii"))
    write_exons(long, HERE / "BA000025-exons.csv")


def write_exons(record: SeqRecord, path: Path) -> None:
    """Write a row for each coding exon, leaving out the pseudogenes, which code for nothing.

    Each coding sequence gets a name of its own, so that the gaps between the rows of one name are
    its introns. If the record uses a name twice, the second becomes "NAME (2)".
    """
    uses: Counter[str] = Counter()
    with open(path, "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["gene", "strand", "start", "stop"])
        for feature in record.features:
            if feature.type != "CDS" or "pseudo" in feature.qualifiers:
                continue
            name = (feature.qualifiers.get("gene") or feature.qualifiers["product"])[0]
            uses[name] += 1
            if uses[name] > 1:
                name = f"{name} ({uses[name]})"
            for part in sorted(feature.location.parts, key=lambda part: part.start):
                table.writerow([name, part.strand, int(part.start), int(part.end)])


def text(root: Path) -> None:
    """Count the pairs of 26 letters and the space, from the title on, and in a shuffled copy."""
    whole = (root / "usr/share/go-1.19/src/testdata/Isaac.Newton-Opticks.txt").read_text("utf-8")
    book = whole[whole.index("OPTICKS:") :].encode("ascii", "replace")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "book.txt").write_bytes(book)
        letters = lsys.analysis.read_sequence(Path(folder, "book.txt"), "text")
    with open(HERE / "opticks-pairs.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        names = [letter.replace(" ", "_") for letter in letters.alphabet]
        table.writerow(["order", "lag", "first", *names])
        for order, sequence in (("text", letters), ("shuffled", letters.shuffled(rng=0))):
            for lag, counts in enumerate(lsys.analysis.pair_counts(sequence, MAX_LAG).tolist()):
                table.writerows(
                    [order, lag, name, *row] for name, row in zip(names, counts, strict=True)
                )


if __name__ == "__main__":
    dna(Path(sys.argv[1]))
    text(Path(sys.argv[1]))
