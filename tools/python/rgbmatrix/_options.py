# SPDX-License-Identifier: GPL-2.0
"""The options of rpi-rgb-led-matrix. Most describe hardware, which the driver knows already."""

from __future__ import annotations

from typing import Any

from ._numbers import to_int


class RGBMatrixOptions:
    """The class holds the defaults, so vars() of an instance is what the program has set."""

    brightness: int = 100
    pixel_mapper_config: str = ""
    limit_refresh_rate_hz: int = 0
    daemon: int = 0
    drop_privileges: int = 1
    drop_priv_user: str = "daemon"
    drop_priv_group: str = "daemon"

    # These are only compared with the display's size.
    rows: int = 32
    cols: int = 32
    chain_length: int = 1
    parallel: int = 1

    # These have no effect.
    disable_hardware_pulsing: bool = False
    gpio_slowdown: int = 1
    hardware_mapping: str = "regular"
    inverse_colors: bool = False
    led_rgb_sequence: str = "RGB"
    multiplexing: int = 0
    panel_type: str = ""
    pwm_bits: int = 11
    pwm_dither_bits: int = 0
    pwm_lsb_nanoseconds: int = 130
    row_address_type: int = 0
    rp1_rio: int = 0
    scan_mode: int = 0
    show_refresh_rate: bool = False

    def __setattr__(self, name: str, value: Any) -> None:
        default = getattr(RGBMatrixOptions, name, None)
        if isinstance(default, bool):
            value = bool(value)
        elif isinstance(default, int):
            value = to_int(value, name)
        elif isinstance(default, str):
            if not isinstance(value, str):
                raise TypeError(f"{name} is {value!r}; allowed: a string")
        # The library's forks for PWM chips add spwm_ options, and subclasses may add any.
        elif type(self) is RGBMatrixOptions and not name.startswith("spwm_"):
            raise AttributeError(f"there is no option {name!r}; allowed: " +
                                 ", ".join(sorted(RGBMatrixOptions.__annotations__)))
        super().__setattr__(name, value)
