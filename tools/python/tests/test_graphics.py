# SPDX-License-Identifier: GPL-2.0
"""Drawing, on canvases that no display shows."""

import tempfile
import unittest

from rgbmatrix import FrameCanvas, graphics
from rgbmatrix._canvas import Surface

WHITE = graphics.Color(255, 255, 255)
FONT = """STARTFONT 2.1
FONTBOUNDINGBOX 3 4 0 -1
STARTCHAR j
ENCODING 106
DWIDTH 3 0
BBX 2 3 0 -1
BITMAP
40
40
80
ENDCHAR
ENDFONT
"""


def drawn(draw):
    surface = Surface(5, 5)
    draw(FrameCanvas(surface))
    dots = "".join("#" if red else "." for red in surface.pixels[2::4])
    return " ".join(dots[row:row + 5] for row in range(0, 25, 5))


class Drawing(unittest.TestCase):
    def test_line_is_clipped(self):
        self.assertEqual(drawn(lambda c: graphics.DrawLine(c, -2, -2, 9, 9, WHITE)),
                         "#.... .#... ..#.. ...#. ....#")

    def test_circle(self):
        self.assertEqual(drawn(lambda c: graphics.DrawCircle(c, 2, 2, 2, WHITE)),
                         ".###. #...# #...# #...# .###.")

    def test_glyphs_stand_on_the_baseline(self):
        for line_end in "\n", "\r\n":
            font = graphics.Font()
            with tempfile.NamedTemporaryFile("w", newline=line_end) as file:
                file.write(FONT)
                file.flush()
                font.LoadFont(file.name)
            self.assertEqual((font.height, font.baseline), (4, 3))
            self.assertEqual(drawn(lambda c: graphics.DrawText(c, font, 0, 3, WHITE, "jj")),
                             "..... .#..# .#..# #..#. .....")

    def test_brightness_dims_what_follows(self):
        surface = Surface(1, 1)
        canvas = FrameCanvas(surface)
        canvas.brightness = 50
        canvas.SetPixel(0, 0, 200, 100, 0)
        self.assertEqual(bytes(surface.pixels[:3]), bytes((0, 50, 100)))

    def test_bad_colour_is_refused(self):
        with self.assertRaises(OverflowError):
            FrameCanvas(Surface(1, 1)).SetPixel(0, 0, 256, 0, 0)
