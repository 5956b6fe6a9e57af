# SPDX-License-Identifier: GPL-2.0
"""Lines, circles and text, with the same pixels as rpi-rgb-led-matrix draws."""

from __future__ import annotations

import os
from typing import Iterator

from .. import _bdf
from .._canvas import Canvas, Span
from .._numbers import to_byte, to_int

__all__ = ["Color", "DrawCircle", "DrawLine", "DrawText", "Font"]

_REPLACEMENT_CHARACTER = 0xFFFD
_FRACTION_BITS = 16


class Color:
    red: int = 0
    green: int = 0
    blue: int = 0

    def __init__(self, red: float = 0, green: float = 0, blue: float = 0) -> None:
        self.red = to_byte(red, "red")
        self.green = to_byte(green, "green")
        self.blue = to_byte(blue, "blue")

    def __setattr__(self, name: str, value: float) -> None:
        is_channel = name in ("red", "green", "blue")
        super().__setattr__(name, to_byte(value, name) if is_channel else value)


def _rgb(color: Color) -> tuple[int, int, int]:
    if not isinstance(color, Color):
        raise TypeError(f"color is {color!r}; allowed: a graphics.Color")
    return color.red, color.green, color.blue


class Font:
    """A BDF font. It has no glyphs until LoadFont()."""

    _face = _bdf.Face(-1, 0, {})

    @property
    def height(self) -> int:
        return self._face.height

    @property
    def baseline(self) -> int:
        """The number of rows above the baseline."""
        return self._face.baseline

    def LoadFont(self, file: str | os.PathLike[str]) -> None:
        """Read a BDF file. Glyphs from an earlier one stay, unless this one has them too."""
        try:
            with open(file, "rb") as lines:
                face = _bdf.parse(lines)
        except OSError as error:
            raise OSError(error.errno, f"Couldn't load font {file}: {error.strerror}") from None
        if not face.glyphs:
            raise ValueError(f"Couldn't load font {file}: it has no glyphs; allowed: a BDF file")
        face.glyphs = {**self._face.glyphs, **face.glyphs}
        self._face = face

    def CharacterWidth(self, char: int) -> int:
        """Return the advance of a code point, or -1 if the font lacks it."""
        glyph = self._face.glyphs.get(to_int(char, "char"))
        return glyph.advance if glyph else -1

    def DrawGlyph(self, c: Canvas, x: float, y: float, color: Color, char: int) -> int:
        """Draw a code point with its baseline at y, and return its advance."""
        return self._draw(c, to_int(x, "x"), to_int(y, "y"), _rgb(color), to_int(char, "char"))

    def _draw(self, canvas: Canvas, x: int, y: int, rgb: tuple[int, int, int], code: int) -> int:
        glyph = self._face.glyphs.get(code) or self._face.glyphs.get(_REPLACEMENT_CHARACTER)
        if not glyph:
            return 0
        # Most of a scrolling line is out of sight.
        if -glyph.advance < x < canvas.width:
            canvas._draw_spans(glyph.spans, x, y, rgb)
        return glyph.advance


def DrawText(c: Canvas, f: Font, x: float, y: float, color: Color, text: str) -> int:
    """Draw one line with its baseline at y, and return its width. A NUL ends it."""
    if not isinstance(text, str):
        raise TypeError(f"text is {text!r}; allowed: a string")
    x, y, rgb = to_int(x, "x"), to_int(y, "y"), _rgb(color)
    width = 0
    for character in text.partition("\0")[0]:
        width += f._draw(c, x + width, y, rgb, ord(character))
    return width


def _circle(radius: int) -> Iterator[Span]:
    """The midpoint algorithm: walk one octant, and mirror it."""
    far, near, error = radius, 0, 1 - radius
    while near <= far:
        for dx, dy in (far, near), (near, far):
            for row in dy, -dy:
                yield row, dx, dx + 1
                yield row, -dx, 1 - dx
        near += 1
        if error >= 0:
            far -= 1
            error += 1 - 2 * far
        error += 2 * near + 1


def DrawCircle(c: Canvas, x: float, y: float, r: float, color: Color) -> None:
    c._draw_spans(_circle(to_int(r, "r")), to_int(x, "x"), to_int(y, "y"), _rgb(color))


def _walk(start: tuple[int, int], end: tuple[int, int], limit: int) -> Iterator[tuple[int, int]]:
    """Yield a line's points as (major, minor axis), for major from 0 to below the limit.

    The slope is in fixed point and rounded towards zero, which decides the pixel at a tie.
    """
    (major, minor), (last_major, last_minor) = sorted((start, end))
    slope = (abs(last_minor - minor) << _FRACTION_BITS) // max(last_major - major, 1)
    if last_minor < minor:
        slope = -slope
    half = 1 << _FRACTION_BITS - 1
    for step in range(max(major, 0), min(last_major + 1, limit)):
        yield step, minor + ((step - major) * slope + half >> _FRACTION_BITS)


def DrawLine(c: Canvas, x1: float, y1: float, x2: float, y2: float, color: Color) -> None:
    """Draw a line that includes both its ends."""
    x1, y1, x2, y2 = to_int(x1, "x1"), to_int(y1, "y1"), to_int(x2, "x2"), to_int(y2, "y2")
    if y1 == y2:
        spans = [(y1, min(x1, x2), max(x1, x2) + 1)]
    elif abs(x2 - x1) > abs(y2 - y1):
        spans = [(y, x, x + 1) for x, y in _walk((x1, y1), (x2, y2), c.width)]
    else:
        spans = [(y, x, x + 1) for y, x in _walk((y1, x1), (y2, x2), c.height)]
    c._draw_spans(spans, 0, 0, _rgb(color))
