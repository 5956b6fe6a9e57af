# SPDX-License-Identifier: GPL-2.0
"""Canvases: pictures in ordinary memory, in the display's format."""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable, Iterable

from ._kms import PIXEL_BYTES
from ._light import Curve, dimming_table
from ._mappers import View
from ._numbers import to_byte, to_int

if TYPE_CHECKING:
    from PIL.Image import Image

# A horizontal line of pixels: its row, its first column, and the column after its last.
Span = tuple[int, int, int]


class Surface:
    """A canvas's pixels and state. A matrix shares that of the canvas which it is showing."""

    def __init__(self, view: View, curve: Curve) -> None:
        self.view = view
        self.curve = curve
        self.width = view.width
        self.height = view.height
        self.pixels = bytearray(view.width * view.height * PIXEL_BYTES)
        self.pwm_bits = 11
        self.set_brightness(100)
        # Set while the surface is shown. It takes the surface, and how many frames that may wait.
        self.on_damage: Callable[[Surface, float], None] | None = None

    def set_brightness(self, percent: int) -> None:
        self.brightness = min(max(percent, 1), 100)
        self.dimming = dimming_table(self.curve, self.brightness)

    def snapshot(self) -> bytes:
        """Return the pixels in the display's order."""
        return self.view.to_display(bytes(self.pixels))

    def pack(self, red: float, green: float, blue: float) -> bytes:
        """Return a pixel of this colour, dimmed."""
        try:
            pixel = bytes((blue, green, red, 0))  # type: ignore[arg-type]
        except (TypeError, ValueError):
            pixel = bytes((to_byte(blue, "blue"), to_byte(green, "green"), to_byte(red, "red"), 0))
        return pixel.translate(self.dimming)


class Canvas:
    """What RGBMatrix and FrameCanvas have in common. All drawing is clipped."""

    _surface: Surface
    # How many frames a change to the shown picture waits for the rest of its drawing.
    _DAMAGE_DELAY: float

    @property
    def width(self) -> int:
        return self._surface.width

    @property
    def height(self) -> int:
        return self._surface.height

    @property
    def pwmBits(self) -> int:
        """Has no effect: the display sets the depth."""
        return self._surface.pwm_bits

    @pwmBits.setter
    def pwmBits(self, bits: int) -> None:
        if 1 <= to_byte(bits, "pwmBits") <= 11:
            self._surface.pwm_bits = int(bits)

    def SetPixel(self, x: float, y: float, red: float, green: float, blue: float) -> None:
        surface = self._surface
        if type(x) is not int or type(y) is not int:
            x, y = to_int(x, "x"), to_int(y, "y")
        pixel = surface.pack(red, green, blue)
        if 0 <= x < surface.width and 0 <= y < surface.height:
            start = (y * surface.width + x) * PIXEL_BYTES
            surface.pixels[start:start + PIXEL_BYTES] = pixel
            self._drawn(surface)

    def Fill(self, red: float, green: float, blue: float) -> None:
        surface = self._surface
        surface.pixels[:] = surface.pack(red, green, blue) * (surface.width * surface.height)
        self._drawn(surface)

    def Clear(self) -> None:
        Canvas.Fill(self, 0, 0, 0)

    def SetImage(self, image: Image, offset_x: float = 0, offset_y: float = 0,
                 unsafe: bool = True) -> None:
        """Copy a Pillow image, with its top left corner at the offset. `unsafe` has no effect."""
        if image.mode != "RGB":
            raise ValueError(f"the image's mode is {image.mode}; allowed: RGB, "
                             "which image.convert('RGB') gives")
        surface = self._surface
        x, y = to_int(offset_x, "offset_x"), to_int(offset_y, "offset_y")
        left, right = max(x, 0), min(x + image.width, surface.width)
        top, bottom = max(y, 0), min(y + image.height, surface.height)
        if left >= right or top >= bottom:
            return

        if (right - left, bottom - top) != image.size:
            image = image.crop((left - x, top - y, right - x, bottom - y))
        data = image.tobytes("raw", "BGRX")
        if surface.brightness < 100:
            data = data.translate(surface.dimming)

        pitch = surface.width * PIXEL_BYTES
        start = top * pitch + left * PIXEL_BYTES
        length = len(data) if right - left == surface.width else (right - left) * PIXEL_BYTES
        for source in range(0, len(data), length):
            surface.pixels[start:start + length] = data[source:source + length]
            start += pitch
        self._drawn(surface)

    def SetPixelsPillow(self, xstart: float, ystart: float, width: int, height: int,
                        image: Image) -> None:
        """Copy the top left part of a Pillow image."""
        Canvas.SetImage(self, image.crop((0, 0, width, height)).convert("RGB"), xstart, ystart)

    def _draw_spans(self, spans: Iterable[Span], x: int, y: int,
                    colour: tuple[int, int, int]) -> None:
        """Fill spans whose origin is at x, y."""
        surface = self._surface
        pixels, width, height = surface.pixels, surface.width, surface.height
        pixel = surface.pack(*colour)
        for row, left, right in spans:
            row += y
            left += x
            right += x
            if left < 0:
                left = 0
            if right > width:
                right = width
            if left < right and 0 <= row < height:
                row *= width
                pixels[(row + left) * PIXEL_BYTES:(row + right) * PIXEL_BYTES] = (
                    pixel * (right - left))
        self._drawn(surface)

    def _drawn(self, surface: Surface) -> None:
        on_damage = surface.on_damage
        if on_damage:
            on_damage(surface, self._DAMAGE_DELAY)


class FrameCanvas(Canvas):
    """A picture to draw out of sight. RGBMatrix.CreateFrameCanvas() makes one."""

    # Many programs ignore what SwapOnVSync() returns, and so redraw the canvas that is shown.
    # Waiting for their next swap hides the half-drawn picture, and saves a flip.
    _DAMAGE_DELAY = 3.0

    def __init__(self, surface: Surface) -> None:
        self._surface = surface

    @property
    def brightness(self) -> int:
        """Lightness in percent, which dims what is drawn on this canvas from now on."""
        return self._surface.brightness

    @brightness.setter
    def brightness(self, percent: float) -> None:
        self._surface.set_brightness(to_byte(percent, "brightness"))
