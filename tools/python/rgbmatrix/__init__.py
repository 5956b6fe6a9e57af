# SPDX-License-Identifier: GPL-2.0
"""The Python interface of rpi-rgb-led-matrix, on a dpled display."""

# These two are folders, because Python prefers a folder to the core.*.so and graphics.*.so
# that stay behind when this is installed over the original.
from . import graphics
from .core import FrameCanvas, RGBMatrix, RGBMatrixOptions

__all__ = ["FrameCanvas", "RGBMatrix", "RGBMatrixOptions", "graphics"]
__version__ = "0.2.0"
