# SPDX-License-Identifier: GPL-2.0
"""Pixel mappers. Those that arrange modules are left to the display's description."""

from __future__ import annotations

import logging
import re
from array import array
from typing import Iterator, NamedTuple

from ._options import RGBMatrixOptions

_ARRANGING = "u-mapper", "v-mapper", "stacktorow", "remap"


class View(NamedTuple):
    """The display as a program sees it. Its pixel x, y is number origin + x * right + y * down."""

    width: int
    height: int
    origin: int
    right: int
    down: int

    def turned(self) -> View:
        """A quarter turn clockwise."""
        width, height, origin, right, down = self
        return View(height, width, origin + (width - 1) * right, down, -right)

    def mirrored(self) -> View:
        """Left and right swapped."""
        return self._replace(origin=self.origin + (self.width - 1) * self.right, right=-self.right)

    def to_display(self, pixels: bytes) -> bytes:
        if (self.origin, self.right, self.down) == (0, 1, self.width):
            return pixels
        seen, shown = array("I", pixels), array("I", pixels)
        for y in range(self.height):
            start = self.origin + y * self.down
            stop = start + self.width * self.right
            row = seen[y * self.width:(y + 1) * self.width]
            shown[start:stop if stop >= 0 else None:self.right] = row
        return shown.tobytes()


def _mappers(config: str) -> Iterator[tuple[str, str]]:
    for mapper in filter(str.strip, config.split(";")):
        name, _, parameter = mapper.partition(":")
        yield name.strip(), parameter.strip()


def _quarter_turns(name: str, parameter: str) -> int | None:
    """Return None if this is no Rotate that can be made."""
    if name.lower() != "rotate" or not re.fullmatch(r"([-+]?[0-9]+)?", parameter):
        return None
    turns, rest = divmod(int(parameter or 0), 90)
    return None if rest else turns % 4


def mapped_view(config: str, width: int, height: int, is_rotated: bool, is_mirrored: bool) -> View:
    """Apply Rotate and Mirror, as far as the display has not."""
    warn = logging.getLogger("rgbmatrix").warning
    view = View(width, height, 0, 1, width)
    for name, parameter in _mappers(config):
        turns = _quarter_turns(name, parameter)
        mirrors = name.lower() == "mirror" and parameter.upper() in ("", "H", "V")
        # A mirror upside down is a mirror too, so a mirrored display has made both.
        if (is_mirrored and (turns or mirrors)) or (is_rotated and turns):
            warn("rgbmatrix: %s:%s is left out, as the display's description turns it already",
                 name, parameter)
        elif mirrors:
            view = view.mirrored()
            if parameter.upper() == "V":
                view = view.turned().turned()
        elif turns is not None:
            for _ in range(turns):
                view = view.turned()
        elif name.lower() not in _ARRANGING:
            warn("rgbmatrix: warning: the pixel mapper %s:%s is left out; allowed: "
                 "Rotate by a multiple of 90, Mirror:H or Mirror:V", name, parameter)
    return view


def stated_size(options: RGBMatrixOptions) -> tuple[int, int] | None:
    """Return the size of canvas that the options would give, or None if they state none."""
    if not vars(options).keys() & {"rows", "cols", "chain_length", "parallel"}:
        return None

    chain, parallel = max(options.chain_length, 1), max(options.parallel, 1)
    width, height = options.cols * chain, options.rows * parallel
    for name, parameter in _mappers(options.pixel_mapper_config.lower()):
        if _quarter_turns(name, parameter) in (1, 3):
            width, height = height, width
        elif name == "u-mapper":
            width, height = width // 2, height * 2
        elif name == "v-mapper":
            width, height = width * parallel // chain, height * chain // parallel
        elif name == "stacktorow":
            width, height = width * parallel, height // parallel
        elif name == "remap" and (size := re.match(r"([0-9]+), *([0-9]+)", parameter)):
            width, height = int(size[1]), int(size[2])
    return width, height
