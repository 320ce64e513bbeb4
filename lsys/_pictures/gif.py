"""The growth of a pattern, as an animated GIF."""

from pathlib import Path

import numpy as np

from lsys._pictures import FRAMES, cells
from lsys._pictures.colors import as_bytes
from lsys._pictures.mosaic import Mosaic

#: How long a frame shows, and the last one, in milliseconds.
_FRAME_TIME, _LAST_FRAME_TIME = 70, 2000


def write(mosaic: Mosaic, size: int, path: Path) -> None:
    """Find the cell under each pixel once; a frame then only hides those born too late."""
    from PIL import Image

    grown = mosaic.pattern
    cell = cells.under_pixels(mosaic, size)
    colors = np.where(cell >= 0, grown.colors[cell], np.uint8(0))
    born = grown.born[cell]
    rgb = as_bytes(mosaic.table[:256, :3])  # a GIF has 256 colours at most

    frames = []
    for until in sorted(set(np.linspace(0, grown.iterations, FRAMES).round().tolist())):
        frame = Image.fromarray(colors * (born <= until))  # 0 is the background
        frame.putpalette(rgb.tobytes())
        frames.append(frame)
    times = [_FRAME_TIME] * (len(frames) - 1) + [_LAST_FRAME_TIME]
    frames[0].save(path, "gif", save_all=True, append_images=frames[1:], duration=times, loop=0)
