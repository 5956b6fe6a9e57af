# SPDX-License-Identifier: GPL-2.0
"""The Python interface of rpi-rgb-led-matrix, on a dpled display."""

from . import graphics
from .core import FrameCanvas, RGBMatrix, RGBMatrixOptions

__all__ = ["FrameCanvas", "RGBMatrix", "RGBMatrixOptions", "graphics"]
__version__ = "0.1.0"
