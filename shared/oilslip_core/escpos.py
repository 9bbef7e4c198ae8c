"""A slip's lines as ESC/POS bytes."""

from oilslip_core.layout import characters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

# Reset, Chinese off, code page 0: some units start in Chinese mode.
START = b"\x1b\x40\x1c\x2e\x1b\x74\x00"
# Fills up a command or a glyph that was cut short, which would swallow the next reset.
ABANDON = b"\0\0\0"
_CHINESE_ON = b"\x1c\x26"
_CHINESE_OFF = b"\x1c\x2e"
_BOLD = b"\x1b\x21\x08"
_NORMAL = b"\x1b\x21\x00"
_FEED = b"\x1b\x64"
_TEAR_OFF_LINES = 3
# Characters outside GBK, and what stands for them on paper.
SUBSTITUTES = {"䓛": "屈"}


def start(profile: "dict[str, Any]", heat: str) -> bytes:
    """The reset puts the printer's own heat back, so a chosen one goes with every slip."""
    chosen: bytes = profile.get("heat", {}).get(heat, b"")
    return START + chosen


def _line(text: str, glyph: "Callable[[str], bytes | None]") -> bytes:
    data = text.encode()
    if len(data) == len(text) and (not data or (min(data) >= 32 and max(data) < 127)):
        return data
    line = bytearray()
    for character in characters(text):
        if character < "\x80":
            line.append(ord(character) if " " <= character <= "~" else 32)
        else:
            line.extend(glyph(SUBSTITUTES.get(character, character)) or b"??")
    return _CHINESE_ON + bytes(line) + _CHINESE_OFF


def encode(
    lines: "Iterable[str]", profile: "dict[str, Any]", glyph: "Callable[[str], bytes | None]"
) -> "Iterator[tuple[bytes, int]]":
    """Pieces to send after `start`, each with the milliseconds that the mechanism needs for it.

    `glyph` gives a character's two GBK bytes, or None. The first line is the title, in bold.
    """
    before, after = _BOLD, _NORMAL
    for text in lines:
        yield before + _line(text, glyph) + b"\n" + after, profile["line_ms"]
        before = after = b""
    feed = _FEED + bytes([_TEAR_OFF_LINES]) + profile.get("cut", b"")
    yield feed, _TEAR_OFF_LINES * profile["feed_ms"]
