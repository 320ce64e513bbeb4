"""PDF files of one page, without text.

Matplotlib holds all of a figure in memory several times over, which the largest drawings do not
allow. And such a PDF is simple. It is a list of numbered *objects*, and a table of where in the file
each begins. One object is the *stream* of orders that paint the page, in which an operator follows
its numbers: ``0 0 m 3 4 l S`` moves to (0, 0), makes a line to (3, 4), and strokes it.
"""

import zlib
from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np
from numpy.typing import NDArray

from lsys._pictures import PAGE, paths, png
from lsys._pictures.mosaic import Mosaic
from lsys._pictures.sketch import Method, Sketch

#: A step to a point, with the pen down and with the pen lifted.
_TEMPLATES = np.array(["%d %d l\n", "%d %d m\n"], dtype=object)
#: zlib's effort.
_EFFORT = 3


def write(picture: Sketch | Mosaic, file: IO[bytes]) -> None:
    """Write a PDF into an empty file."""
    document = _Document(file)
    resources = ""
    if isinstance(picture, Mosaic):
        width, height = float(PAGE), float(PAGE)
        background = picture.opaque[0].tolist()
        orders = _cells(picture)
    else:
        width, height = picture.width, picture.height
        background = [1, 1, 1]
        if picture.dense:
            resources = f"/XObject << /Shading {_add_image(document, picture.shading())} >>"
            orders = iter([f"{_numbers(width, 0, 0, -height, 0, height)} cm /Shading Do\n"])
        else:
            orders = _strokes(picture)

    def contents() -> Iterator[bytes]:
        yield f"1 0 0 -1 0 {_numbers(height)} cm\n".encode()  # PDF's y points up, and ours down
        yield f"{_numbers(*background)} rg 0 0 {_numbers(width, height)} re f\n".encode()
        yield from map(str.encode, orders)

    stream = document.add_stream("", contents())
    pages = document.reference(ahead=1)
    page = document.add(
        f"<< /Type /Page /Parent {pages} /MediaBox [0 0 {_numbers(width, height)}] "
        f"/Resources << {resources} >> /Contents {stream} >>"
    )
    document.add(f"<< /Type /Pages /Kids [{page}] /Count 1 >>")
    document.finish(root=document.add(f"<< /Type /Catalog /Pages {pages} >>"))


def _strokes(sketch: Sketch) -> Iterator[str]:
    step = 1 / paths.STEPS_PER_POINT
    yield f"{_numbers(step, 0, 0, step, 0, 0)} cm 1 J 1 j\n"  # with round caps and joins
    for pen in sketch.pens:
        yield f"{_numbers(*pen.color)} RG {_numbers(pen.width / step)} w\n"
        for path in paths.strokes(sketch, pen):
            yield _steps(path) + "S\n"
    if sketch.method is Method.SCENE:
        yield from _marks(sketch)


def _marks(sketch: Sketch) -> Iterator[str]:
    """Paint each mark: S strokes it, f fills it, and b closes it and does both."""
    levels = [f"{byte / 255:.3f}" for byte in range(256)]

    def color(channels: list[int]) -> str:
        return " ".join(levels[byte] for byte in channels)

    for path, ends, styles in paths.marked(sketch.marks()):
        steps = _steps(path).splitlines(keepends=True)
        parts = map(slice, [0, *ends], ends)
        looks = zip(*(field.tolist() for field in styles), strict=True)
        for part, (is_filled, fill_color, stroke_color, width) in zip(parts, looks, strict=True):
            fill = f"{color(fill_color)} rg " if is_filled else ""
            stroke = f"{color(stroke_color)} RG {width:.1f} w " if width else ""
            operator = "b" if fill and stroke else "f" if fill else "S"
            yield f"{fill}{stroke}{''.join(steps[part])}{operator}\n"


def _cells(mosaic: Mosaic) -> Iterator[str]:
    yield f"{_numbers(*mosaic.mesh_to_page())} cm\n"
    for color in mosaic.colors_in_use():
        yield f"{_numbers(*mosaic.opaque[color])} rg\n"
        yield from map(_steps, paths.outlines(mosaic.cells_of(color), mosaic.tiling))
        yield "f\n"


def _steps(path: paths.Path) -> str:
    template = "".join(_TEMPLATES[path.lifted.astype(np.intp)].tolist())
    return template % tuple(path.points.ravel().tolist())


def _numbers(*numbers: float) -> str:
    """Write numbers without exponents, which PDF does not know."""
    return " ".join(f"{number:.9f}".rstrip("0").rstrip(".") for number in numbers)


def _add_image(document: "_Document", image: NDArray[np.uint8]) -> str:
    """Add an RGBA image. Its opacity is an image of its own. The rows are stored as in a PNG."""
    rows, columns, _ = image.shape

    def add(channels: NDArray[np.uint8], entries: str) -> str:
        return document.add_stream(
            f"/Subtype /Image /Width {columns} /Height {rows} /BitsPerComponent 8 {entries} "
            f"/DecodeParms << /Predictor 10 /Colors {channels.shape[2]} /Columns {columns} >>",
            png.scanlines(channels),
        )

    opacity = add(image[..., 3:], "/ColorSpace /DeviceGray")
    return add(image[..., :3], f"/ColorSpace /DeviceRGB /SMask {opacity}")


class _Document:
    """Writes objects one after another. Adding one returns the text by which others refer to it."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._starts: list[int] = []
        file.write(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")  # the second line marks the file as binary

    def reference(self, ahead: int = 0) -> str:
        """Refer to the next object that will be added, or to one so many after it."""
        return f"{len(self._starts) + 1 + ahead} 0 R"

    def add(self, body: str) -> str:
        reference = self._begin()
        self._write(f"{body}\nendobj\n")
        return reference

    def add_stream(self, entries: str, data: Iterable[bytes]) -> str:
        """Add packed data. Its length is not known before it is written, so that is an object too."""
        reference = self._begin()
        self._write(f"<< {entries} /Filter /FlateDecode /Length {self.reference()} >>\nstream\n")
        start = self._file.tell()
        packer = zlib.compressobj(_EFFORT)
        for piece in data:
            self._file.write(packer.compress(piece))
        self._file.write(packer.flush())
        length = self._file.tell() - start
        self._write("\nendstream\nendobj\n")
        self.add(str(length))
        return reference

    def finish(self, root: str) -> None:
        """Write the table of the objects, whose entry 0 is never used."""
        table_start = self._file.tell()
        entries = len(self._starts) + 1
        self._write(f"xref\n0 {entries}\n0000000000 65535 f \n")
        for start in self._starts:
            self._write(f"{start:010} 00000 n \n")
        self._write(f"trailer\n<< /Size {entries} /Root {root} >>\n")
        self._write(f"startxref\n{table_start}\n%%EOF\n")

    def _begin(self) -> str:
        reference = self.reference()
        self._starts.append(self._file.tell())
        self._write(f"{len(self._starts)} 0 obj\n")
        return reference

    def _write(self, text: str) -> None:
        self._file.write(text.encode("ascii"))
