# SPDX-License-Identifier: GPL-2.0
"""Reads BDF fonts, so that each glyph has the pixels that rpi-rgb-led-matrix gives it."""

from __future__ import annotations

import functools
import itertools
import re
from dataclasses import dataclass
from typing import Iterable

from ._canvas import Span

# The original draws no more columns of a glyph than this, and advances no further.
MAX_ADVANCE = 196


@dataclass
class Glyph:
    advance: int
    x_offset: int
    y_offset: int
    rows: list[bytes]

    @functools.cached_property
    def spans(self) -> list[Span]:
        """The lit pixels, from an origin on the baseline. Only glyphs in use are decoded.

        As in the original, a glyph is cut off at its advance and not at its bounding box,
        and one that starts left of its origin is blank.
        """
        spans: list[Span] = []
        if not 0 <= self.x_offset < self.advance:
            return spans
        for y, row in enumerate(self.rows, -len(self.rows) - self.y_offset):
            digits = re.split(rb"[^0-9A-Fa-f]", row, maxsplit=1)[0]
            bits = "0" * self.x_offset + f"{int(digits or b'0', 16):0{4 * len(digits)}b}"
            spans += [(y, *lit.span()) for lit in re.finditer("1+", bits[:self.advance])]
        return spans


@dataclass
class Face:
    height: int
    baseline: int
    glyphs: dict[int, Glyph]


def parse(lines: Iterable[bytes]) -> Face:
    """Leave out any glyph that is damaged or has no code point."""
    face = Face(-1, 0, {})
    lines = iter(lines)
    code, advance = -1, 0
    box: list[int] = []

    for line in lines:
        keyword, *values = line.split() or [b""]
        try:
            if keyword == b"ENCODING":
                code = int(values[0])
            elif keyword == b"DWIDTH":
                advance = min(int(values[0]), MAX_ADVANCE)
            elif keyword == b"BBX":
                box = [int(value) for value in values[:4]]
            elif keyword == b"BITMAP":
                _, height, x_offset, y_offset = box
                rows = list(itertools.takewhile(lambda row: b"ENDCHAR" not in row, lines))
                if code >= 0 and 0 <= height <= len(rows):
                    face.glyphs[code] = Glyph(advance, x_offset, y_offset, rows[:height])
                code, box = -1, []
            elif keyword == b"FONTBOUNDINGBOX":
                face.height, face.baseline = int(values[1]), int(values[1]) + int(values[3])
        except (IndexError, ValueError):
            code, box = -1, []
    return face
