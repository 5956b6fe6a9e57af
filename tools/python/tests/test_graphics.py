# SPDX-License-Identifier: GPL-2.0
"""Drawing, on canvases that no display shows."""

import tempfile
import unittest

from rgbmatrix import FrameCanvas, graphics
from rgbmatrix._canvas import Surface
from rgbmatrix._light import Curve
from rgbmatrix._mappers import mapped_view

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


def blank(side, curve=Curve()):
    return Surface(mapped_view("", side, side, False, False), curve)


def drawn(draw):
    surface = blank(5)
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
        surface = blank(1, Curve("cie1931"))
        canvas = FrameCanvas(surface)
        canvas.brightness = 50
        canvas.SetPixel(0, 0, 200, 100, 0)
        self.assertEqual(bytes(surface.pixels[:3]), bytes((0, 50, 100)))

    def test_dimmed_white_has_the_light_of_the_original(self):
        for curve in Curve(), Curve("gamma", 2.8), Curve("srgb"):
            for percent, code in (2, 4.5), (5, 11.3), (50, 377), (100, 2047):
                surface = blank(1, curve)
                surface.set_brightness(percent)
                light = curve.light(surface.pack(255, 255, 255)[0])
                self.assertAlmostEqual(2047 * light, code, delta=0.5 + code / 100)

    def test_pixel_mappers(self):
        for config, rotated, mirrored, shown in (
                ("Rotate:180", False, False, "fedcba"), (" rotate : 90 ;", False, False, "ecafdb"),
                ("Rotate:-90", False, False, "bdface"), ("Mirror:H", False, False, "cbafed"),
                ("U-mapper;Mirror:v", False, False, "defabc"),
                ("Rotate:90;Mirror", False, False, "fdbeca"),
                ("Rotate:180", True, False, "abcdef"), ("Rotate:180;Mirror", True, False, "cbafed"),
                ("Rotate:180;Mirror:V", False, True, "abcdef")):
            with self.subTest(config):
                view = mapped_view(config, 3, 2, rotated, mirrored)
                self.assertEqual(view.to_display(b"aaaabbbbccccddddeeeeffff")[::4].decode(), shown)

    def test_no_pixel_mapper_is_dropped_in_silence(self):
        for config in "Rotate:45", "Rotate:up", "Mirror:X", "Snake":
            with self.assertLogs("rgbmatrix") as logs:
                mapped_view(config, 3, 2, False, False)
            self.assertIn(config, logs.output[0])

    def test_bad_colour_is_refused(self):
        with self.assertRaises(OverflowError):
            FrameCanvas(blank(1)).SetPixel(0, 0, 256, 0, 0)
