"""Character codes as dots, in plain Python: what every display shows, for whoever draws one."""

from oilslip_device.drivers.font import FONT

_FIRST = 32
_LAST = 208


def glyph(code: int) -> bytes:
    """Six columns, left to right, with the top dot in the lowest bit. '?' for an unknown code."""
    start = 6 * ((code if _FIRST <= code <= _LAST else ord("?")) - _FIRST)
    return FONT[start : start + 6]


def page(row: bytes) -> bytes:
    """A row of 21 codes as the 128 columns of a display page, with a blank one at each side."""
    return b"\0" + b"".join([glyph(code) for code in row]) + b"\0"
