# SPDX-License-Identifier: GPL-2.0
"""Draws at random with librgbmatrix and with the Python module, and compares the pixels.

usage: same_pixels.py LIBRARY FONT. It needs no display.
"""

import ctypes
import random
import sys
from ctypes import POINTER, c_bool, c_char, c_char_p, c_int, c_size_t, c_void_p
from typing import Any

from PIL import Image
from rgbmatrix import FrameCanvas, graphics
from rgbmatrix._canvas import Surface
from rgbmatrix._light import Curve
from rgbmatrix._mappers import mapped_view

ROUNDS = 300
MAPPERS = "Rotate:90", "Rotate:180", "rotate:-90", "Mirror:H", "Mirror:V", "Mirror", "Rotate:0"
CHARACTERS = "abcdeéח中😀"


class Options(ctypes.Structure):
    _fields_ = [("mapping", c_char_p), ("rows", c_int), ("cols", c_int), ("chain", c_int),
                ("parallel", c_int), ("pwm", c_int * 3), ("brightness", c_int),
                ("wiring", c_int * 3), ("switches", c_bool * 3), ("sequence", c_char_p),
                ("mappers", c_char_p), ("panel", c_char_p), ("limit", c_int), ("spins", c_bool)]


class LedCanvas(ctypes.Structure):
    _fields_ = [("links", c_void_p * 2), ("pixels", POINTER(c_char)), ("bytes", c_size_t)]


def random_font(rng: random.Random) -> str:
    """Some glyphs are cut short, overhang their advance or start left of their origin."""
    lines = ["STARTFONT 2.1", "FONTBOUNDINGBOX 8 9 0 -2"]
    for character in rng.sample(CHARACTERS + "\ufffd", 8):
        height = rng.randrange(10)
        lines += ["STARTCHAR x", f"ENCODING {ord(character)}", f"DWIDTH {rng.randrange(14)} 0",
                  f"BBX 8 {height} {rng.randrange(-1, 4)} {rng.randrange(-3, 3)}", "BITMAP"]
        lines += [rng.choice(("%02X", "%04x")) % rng.getrandbits(rng.choice((8, 16)))
                  for _ in range(height - (rng.random() < 0.1))]
        lines += ["ENDCHAR"]
    return rng.choice(("\n", "\r\n")).join(lines + ["ENDFONT"])


def draw(rng: random.Random, lib: Any, theirs: Any, ours: FrameCanvas, fonts: Any) -> None:
    reach = rng.choice((5, 5, 5, 3000))
    x, y, x2, y2 = (rng.randrange(-reach, 40 + reach) for _ in range(4))
    rgb = tuple(rng.randbytes(3))
    colour = graphics.Color(*rgb)
    kind = rng.choice(("fill", "brightness", *3 * ("pixel", "line", "circle", "text", "image")))
    if kind == "fill":
        lib.led_canvas_fill(theirs, *rgb)
        ours.Fill(*rgb)
    elif kind == "brightness":
        ours.brightness = percent = rng.randrange(110)
        lib.dpled_frame_set_brightness(theirs, percent)
    elif kind == "pixel":
        lib.led_canvas_set_pixel(theirs, x, y, *rgb)
        ours.SetPixel(x, y, *rgb)
    elif kind == "line":
        lib.draw_line(theirs, x, y, x2, y2, *rgb)
        graphics.DrawLine(ours, x, y, x2, y2, colour)
    elif kind == "circle":
        lib.draw_circle(theirs, x, y, x2 % 30 - 1, *rgb)
        graphics.DrawCircle(ours, x, y, x2 % 30 - 1, colour)
    elif kind == "text":
        text = "".join(rng.choices(CHARACTERS, k=6))
        width = lib.draw_text(theirs, fonts[0], x - 10, y, *rgb, text.encode(), 0)
        assert width == graphics.DrawText(ours, fonts[1], x - 10, y, colour, text), text
    else:
        size = rng.randrange(1, 50), rng.randrange(1, 20)
        data = rng.randbytes(3 * size[0] * size[1])
        lib.set_image(theirs, x - 10, y - 10, data, c_size_t(len(data)), *size, False)
        ours.SetImage(Image.frombytes("RGB", size, data), x - 10, y - 10)


def compare(seed: int, lib: Any, font_path: str) -> None:
    rng = random.Random(seed)
    width, height, brightness = rng.randrange(1, 41), rng.randrange(1, 41), rng.randrange(1, 101)
    config = ";".join(rng.choices(MAPPERS, k=rng.randrange(4)))
    options = Options(rows=height, cols=width, brightness=brightness, mappers=config.encode())
    # Runtime options of zero ask for no display.
    matrix = c_void_p(lib.dpled_matrix_create(ctypes.byref(options), bytes(64)))
    theirs = lib.led_matrix_get_canvas(matrix)
    surface = Surface(mapped_view(config, width, height, False, False), Curve())
    surface.set_brightness(brightness)

    with open(font_path, "w", newline="") as file:
        file.write(random_font(rng))
    fonts = c_void_p(lib.load_font(font_path.encode())), graphics.Font()
    fonts[1].LoadFont(font_path)

    for step in range(20):
        draw(rng, lib, theirs, FrameCanvas(surface), fonts)
        pixels = theirs.contents.pixels[:theirs.contents.bytes]
        assert pixels == surface.snapshot(), f"seed {seed}, step {step}, {config}"
    lib.delete_font(fonts[0])
    lib.led_matrix_delete(matrix)


def main() -> None:
    lib = ctypes.CDLL(sys.argv[1])
    lib.dpled_matrix_create.restype = lib.load_font.restype = c_void_p
    lib.led_matrix_get_canvas.restype = POINTER(LedCanvas)
    for seed in range(ROUNDS):
        compare(seed, lib, sys.argv[2])


main()
