"""SVG files.

No text of the user's gets into one: a colour is read first, and then written as six digits. So the
result may be put into a web page as it is.
"""

import base64
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lsys._pictures import PAGE, paths, png
from lsys._pictures.colors import as_bytes
from lsys._pictures.mosaic import Mosaic
from lsys._pictures.sketch import Method, Sketch

#: SVG's steps: with the pen lifted, along x alone, along y alone, and along both.
_MOVE, _ACROSS, _DOWN, _SLANTED = range(4)
_TEMPLATES = np.array(["m%d %d", "h%d", "v%d", "l%d %d"], dtype=object)


def text(picture: Sketch | Mosaic) -> str:
    """Return a whole SVG file."""
    return "".join(pieces(picture))


def pieces(picture: Sketch | Mosaic) -> Iterator[str]:
    """Yield the text of an SVG file, a little at a time."""
    if isinstance(picture, Mosaic):
        yield _opening(PAGE, PAGE, _color(picture.opaque[0]))
        yield from _cells(picture)
    else:
        yield _opening(picture.width, picture.height, "#ffffff")
        yield from _shading(picture) if picture.dense else _strokes(picture)
    yield "</svg>\n"


def _opening(width: float, height: float, background: str) -> str:
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n'
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width:g}pt" height="{height:g}pt" viewBox="0 0 {width:g} {height:g}">\n'
        f'<rect width="{width:g}" height="{height:g}" fill="{background}"/>\n'
    )


def _strokes(sketch: Sketch) -> Iterator[str]:
    yield (
        f'<g transform="scale({1 / paths.STEPS_PER_POINT:g})" '
        'fill="none" stroke-linecap="round" stroke-linejoin="round">\n'
    )
    for pen in sketch.pens:
        style = f'stroke="{_color(pen.color)}" stroke-width="{pen.width * paths.STEPS_PER_POINT:g}"'
        for path in paths.strokes(sketch, pen):
            yield f'<path {style} d="{"".join(_steps([path]))}"/>\n'
    if sketch.method is Method.SCENE:
        yield from _marks(sketch)
    yield "</g>\n"


def _marks(sketch: Sketch) -> Iterator[str]:
    """Write a path for each mark. It begins at a point of its own, and goes on by steps."""
    for (points, lifted), ends, styles in paths.marked(sketch.marks()):
        steps = np.diff(points, axis=0, prepend=0)
        steps[ends[:-1]] = points[ends[:-1]]
        templates = _TEMPLATES[np.where(lifted, _MOVE, _SLANTED)]
        templates[ends - 1] += "\n"
        written = "".join(templates.tolist()) % tuple(steps.ravel().tolist())
        yield "".join(_styled(written.replace(" -", "-").splitlines(), styles))


def _styled(outlines: list[str], styles: paths.Styles) -> Iterator[str]:
    """Make a path of each outline."""
    fills, strokes = _hex_digits(styles.fills), _hex_digits(styles.strokes)
    widths = styles.widths.tolist()
    spelled = {width: f"{width:.4g}" for width in set(widths)}
    marks = zip(outlines, styles.is_filled.tolist(), fills, strokes, widths, strict=True)
    for outline, is_filled, fill, stroke, width in marks:
        pen = f'stroke="#{stroke}" stroke-width="{spelled[width]}" ' if width else ""
        if is_filled:
            yield f'<path fill="#{fill}" {pen}d="{outline}z"/>\n'
        else:
            yield f'<path {pen}d="{outline}"/>\n'


def _hex_digits(colors: NDArray[np.uint8]) -> list[str]:
    """Write each row of three bytes as six digits."""
    return colors.tobytes().hex(" ", 3).split()


def _shading(sketch: Sketch) -> Iterator[str]:
    yield f'<image width="{sketch.width:g}" height="{sketch.height:g}" preserveAspectRatio="none" '
    yield 'xlink:href="data:image/png;base64,'
    waiting = b""
    for piece in png.pieces(sketch.shading()):
        waiting += piece
        whole = len(waiting) - len(waiting) % 3  # Base64 takes three bytes at a time
        yield base64.b64encode(waiting[:whole]).decode("ascii")
        waiting = waiting[whole:]
    yield base64.b64encode(waiting).decode("ascii")
    yield '"/>\n'


def _cells(mosaic: Mosaic) -> Iterator[str]:
    """Fill one path for each colour.

    Where two colours each cover half a pixel, painting one over the other would let a quarter of
    the background through, as a seam. So they are added up instead, which "plus-lighter" asks for.
    """
    matrix = " ".join(f"{number:.10g}" for number in mosaic.mesh_to_page())
    yield f'<g transform="matrix({matrix})" style="isolation:isolate">\n'
    for color in mosaic.colors_in_use():
        fill = _color(mosaic.opaque[color])
        yield f'<path fill="{fill}" style="mix-blend-mode:plus-lighter" d="'
        yield from _steps(paths.outlines(mosaic.cells_of(color), mosaic.tiling))
        yield '"/>\n'
    yield "</g>\n"


def _steps(parts: Iterable[paths.Path]) -> Iterator[str]:
    """Write the parts of one path. Each point is given by the step to it from the one before."""
    last = np.zeros((1, 2), dtype=np.int64)
    for points, lifted in parts:
        steps = np.diff(points, axis=0, prepend=last)
        last = points[-1:]
        cases = [lifted, steps[:, 1] == 0, steps[:, 0] == 0]
        kinds = np.select(cases, [_MOVE, _ACROSS, _DOWN], default=_SLANTED)
        is_written = np.column_stack([kinds != _DOWN, kinds != _ACROSS])
        template = "".join(_TEMPLATES[kinds].tolist())  # to format all in one operation
        written = template % tuple(steps[is_written].tolist())
        yield written.replace(" -", "-")  # a sign is enough to part two numbers


def _color(channels: ArrayLike) -> str:
    return "#" + as_bytes(channels).tobytes().hex()
