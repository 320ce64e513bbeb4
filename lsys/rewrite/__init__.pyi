from ._arrays import ArraySystem as ArraySystem
from ._derive import derive as derive
from ._derive import derive_to as derive_to
from ._derive import generations as generations
from ._draw import draw as draw
