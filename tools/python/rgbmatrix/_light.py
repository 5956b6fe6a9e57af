# SPDX-License-Identifier: GPL-2.0
"""Brightness, which in rpi-rgb-led-matrix is lightness by CIE 1931 and not light."""

from __future__ import annotations

import functools
from typing import NamedTuple


def _cie1931(lightness: float) -> float:
    """Return the light for a lightness, both from 0 to 1."""
    return lightness * 2700 / 24389 if lightness <= 0.08 else ((lightness + 0.16) / 1.16) ** 3


class Curve(NamedTuple):
    """How the display turns a pixel's value into light."""

    name: str = "gamma"
    gamma: float = 2.2

    def light(self, value: int) -> float:
        v = value / 255
        if self.name == "srgb":
            return v / 12.92 if v <= 0.04045 else float(((v + 0.055) / 1.055) ** 2.4)
        if self.name == "cie1931":
            return _cie1931(v)
        return v if self.name == "linear" else float(v ** self.gamma)


@functools.cache
def dimming_table(curve: Curve, percent: int) -> bytes:
    """Each value keeps the share of its light that it does in the original."""
    light = [curve.light(value) for value in range(256)]
    table = bytearray(256)
    nearest = 0
    for value in range(1, 256):
        wanted = light[value] * _cie1931(value * percent / 25500) / _cie1931(value / 255)
        while nearest < value and light[nearest] + light[nearest + 1] < 2 * wanted:
            nearest += 1
        table[value] = nearest
    return bytes(table)
