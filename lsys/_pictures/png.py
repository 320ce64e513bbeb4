"""PNG files.

A PNG is a signature and a few *chunks*, of which the chief ones hold the rows of pixels, packed by
zlib. Pillow would first take differences between neighbouring pixels, which suits photographs. Our
flat colours pack more tightly without that, and in a third of the time.
"""

import struct
import zlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lsys._pictures import PAGE

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
#: By the number of channels: PNG's code for RGB, and for RGB with opacity.
_COLOR_TYPES = {3: 2, 4: 6}
#: zlib's effort. More saves few bytes for much time.
_EFFORT = 3
_BYTES_PER_BATCH = 2**22
_METERS_PER_POINT = 0.0254 / 72


def pieces(image: NDArray[np.uint8]) -> Iterator[bytes]:
    """Yield the bytes of a PNG, from an image by row, column and channel. It prints as a page."""
    rows, columns, channels = image.shape
    pixels_per_meter = round(max(rows, columns) / (PAGE * _METERS_PER_POINT))
    yield _SIGNATURE
    yield _chunk(b"IHDR", struct.pack(">IIBB3x", columns, rows, 8, _COLOR_TYPES[channels]))
    yield _chunk(b"pHYs", struct.pack(">IIB", pixels_per_meter, pixels_per_meter, 1))
    packer = zlib.compressobj(_EFFORT)
    for lines in scanlines(image):
        yield _chunk(b"IDAT", packer.compress(lines))
    yield _chunk(b"IDAT", packer.flush())
    yield _chunk(b"IEND", b"")


def scanlines(image: NDArray[np.uint8]) -> Iterator[bytes]:
    """Yield the rows of an image in batches. Each row begins with a 0, for "no differences"."""
    rows, columns, channels = image.shape
    rows_per_batch = max(1, _BYTES_PER_BATCH // (columns * channels))
    for top in range(0, rows, rows_per_batch):
        band = image[top : top + rows_per_batch]
        lines = np.zeros((len(band), 1 + columns * channels), dtype=np.uint8)
        for channel in range(channels):
            lines[:, 1 + channel :: channels] = band[..., channel]
        yield lines.tobytes()


def _chunk(kind: bytes, data: bytes) -> bytes:
    checksum = zlib.crc32(data, zlib.crc32(kind))
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", checksum)
