"""The steps from a file to a sequence or a series. `lsys.analysis._read` takes them in turn.

1. `source` unpacks the bytes and decodes the text, a piece at a time.
2. `formats` tells the format from the start.
3. A reader for that format takes the rest:

   - `fasta`, `genbank` and `biopython` gather the letters of DNA or proteins in a `records.Records`.
     `regions` may cut parts out of those, and `molecules` turns the letters into codes.
   - `prose` reads text, and plain symbols.
   - `table` finds the layout of a table, and `numbers` reads one of its columns, with the help
     of `rows` and `spelling`.
"""
