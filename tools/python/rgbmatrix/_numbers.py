# SPDX-License-Identifier: GPL-2.0
"""Arguments, converted as the original binding converts them to C integers."""


def to_int(value: float, name: str) -> int:
    """Truncate towards zero. Programs pass floats and NumPy scalars freely."""
    if not hasattr(value, "__int__") and not hasattr(value, "__index__"):
        raise TypeError(f"{name} is {value!r}; allowed: a number")
    return int(value)


def to_byte(value: float, name: str) -> int:
    number = to_int(value, name)
    if not 0 <= number <= 255:
        raise OverflowError(f"{name} is {value}; allowed: 0 to 255")
    return number
