"""Reading lines in blocks: MicroPython's own readline goes to the flash for every byte."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from oilslip_core.ports import Stream


def pieces(stream: "Stream", separator: bytes = b"\n") -> "Iterator[bytes]":
    """What stands between the separators, from the stream's position to its end."""
    started: list[bytes] = []
    while True:
        block = stream.read(512)
        if not block:
            break
        parts = block.split(separator)
        rest = parts.pop()
        for part in parts:
            if started:
                started.append(part)
                part = b"".join(started)
                started = []
            yield part
        if rest:
            started.append(rest)
    if started:
        yield b"".join(started)
