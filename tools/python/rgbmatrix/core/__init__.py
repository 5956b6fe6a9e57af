# SPDX-License-Identifier: GPL-2.0
"""RGBMatrix, and the other classes that programs import from rgbmatrix.core."""

from __future__ import annotations

import logging
import threading
import weakref

from .. import _process
from .._canvas import Canvas, FrameCanvas, Surface
from .._mappers import mapped_view, stated_size
from .._numbers import to_byte
from .._options import RGBMatrixOptions
from .._presenter import Presenter

__all__ = ["Canvas", "FrameCanvas", "RGBMatrix", "RGBMatrixOptions"]


class RGBMatrix(Canvas):
    """The display. Drawing on it draws on the canvas that is shown."""

    # Long enough for what follows a Clear() to join it, or the wall would flash black.
    _DAMAGE_DELAY = 1 / 3

    # Has no effect: the display applies its own curve.
    luminanceCorrect = True

    _warned_of_size = False

    def __init__(self, rows: int = 0, chains: int = 0, parallel: int = 0,
                 options: RGBMatrixOptions | None = None) -> None:
        if options is None:
            options = RGBMatrixOptions()
        for name, value in ("rows", rows), ("chain_length", chains), ("parallel", parallel):
            if value > 0:
                setattr(options, name, value)
        if not 0 <= options.brightness <= 100:
            raise ValueError(f"brightness is {options.brightness}; allowed: 0 to 100")
        identity = _process.wanted_identity(options)

        self._presenter = Presenter.acquire()
        weakref.finalize(self, self._presenter.release).atexit = False
        display = self._presenter.display
        self._view = mapped_view(options.pixel_mapper_config, display.width, display.height,
                                 display.is_rotated, display.is_mirrored)
        self._warn_of_size(options)
        if options.daemon > 0:
            _process.become_daemon()
        if identity:
            _process.change_identity(*identity)
        self._presenter.start()

        limit = options.limit_refresh_rate_hz
        self._frames_per_refresh = 1 / (limit * display.period) if limit > 0 else 1
        self._brightness = options.brightness
        self._pwm_bits = options.pwm_bits
        self._lock = threading.RLock()
        self._surfaces: weakref.WeakSet[Surface] = weakref.WeakSet()
        self._front = RGBMatrix.CreateFrameCanvas(self)
        self._surface = self._front._surface
        self._surface.on_damage = self._presenter.damage

    def _warn_of_size(self, options: RGBMatrixOptions) -> None:
        view = self._view
        size = stated_size(options)
        if size and size != (view.width, view.height) and not RGBMatrix._warned_of_size:
            RGBMatrix._warned_of_size = True
            logging.getLogger("rgbmatrix").warning(
                "rgbmatrix: warning: the options describe %dx%d; using the display's size, %dx%d",
                *size, view.width, view.height)

    @property
    def brightness(self) -> int:
        """Lightness in percent, which dims what is drawn on any of its canvases from now on."""
        return self._brightness

    @brightness.setter
    def brightness(self, percent: float) -> None:
        with self._lock:
            self._brightness = to_byte(percent, "brightness")
            for surface in list(self._surfaces):
                surface.set_brightness(self._brightness)

    def CreateFrameCanvas(self) -> FrameCanvas:
        """Return a new, black canvas."""
        surface = Surface(self._view, self._presenter.display.curve)
        surface.pwm_bits = self._pwm_bits
        with self._lock:
            surface.set_brightness(self._brightness)
            self._surfaces.add(surface)
        return FrameCanvas(surface)

    def SwapOnVSync(self, newFrame: FrameCanvas, framerate_fraction: float = 1) -> FrameCanvas:
        """Show a canvas by a page flip, wait for it, and return the canvas that it replaced.

        Swaps are at least framerate_fraction frames apart. If the options limit the refresh
        rate, the frames are counted at that rate instead of the display's.
        """
        if not isinstance(newFrame, FrameCanvas):
            raise TypeError(f"newFrame is {newFrame!r}; allowed: a canvas from CreateFrameCanvas()")
        fraction = max(to_byte(framerate_fraction, "framerate_fraction"), 1)

        with self._lock:
            previous, self._front = self._front, newFrame
            previous._surface.on_damage = None
            self._surface = newFrame._surface
            self._surface.on_damage = self._presenter.damage
            # Under the lock, so that swaps from several threads are shown in this same order.
            wait = self._presenter.swap(self._surface, fraction * self._frames_per_refresh)
        wait()
        return previous
