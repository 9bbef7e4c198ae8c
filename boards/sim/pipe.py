"""The simulated board's keys, display, clock and serial lines, in lockstep with the host.

Out go messages of a letter, a 16-bit length and data. Each W (wait) gets one reply, which holds
all that has happened meanwhile. Time passes only there, so a run is the same every time.
"""

import gc
import struct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The time, the busy line, whether to report the heap; then lengths of key, printer and link bytes.
_REPLY = "<QBBBHH"


class Pipe:
    def __init__(self, source: "Any", sink: "Any") -> None:
        self._source = source
        self._sink = sink
        self._now = 0
        self._key = b""
        self.busy = False
        self.from_printer = b""
        self.from_host = b""

    def send(self, kind: bytes, data: bytes) -> None:
        self._sink.write(kind + struct.pack("<H", len(data)))
        self._sink.write(data)

    def _read(self, size: int) -> bytes:
        data: bytes = self._source.read(size) if size else b""
        if len(data) < size:
            raise SystemExit
        return data

    def idle(self, ms: int | None) -> None:
        self.send(b"W", struct.pack("<i", -1 if ms is None else ms))
        if hasattr(self._sink, "raw"):
            self._sink.flush()
        reply = struct.unpack(_REPLY, self._read(struct.calcsize(_REPLY)))
        self._now, self.busy = reply[0], bool(reply[1])
        self._key = self._read(reply[3]) or self._key
        self.from_printer = self.from_printer[-64:] + self._read(reply[4])
        self.from_host += self._read(reply[5])
        if reply[2] and hasattr(gc, "mem_free"):
            gc.collect()
            self.send(b"H", struct.pack("<I", gc.mem_free()))

    def ticks(self) -> int:
        return self._now

    def since(self, ticks: int) -> int:
        return self._now - ticks

    def poll(self) -> str | None:
        key, self._key = self._key, b""
        return key.decode() or None

    def show(self, rows: list[bytes]) -> None:
        self.send(b"D", b"".join(rows))


class PipePrinter:
    def __init__(self, pipe: Pipe) -> None:
        self._pipe = pipe

    def set_baud(self, baud: int) -> None:
        self._pipe.send(b"B", struct.pack("<I", baud))

    def write(self, data: bytes) -> int:
        self._pipe.send(b"P", data)
        return len(data)

    def read(self) -> bytes:
        data, self._pipe.from_printer = self._pipe.from_printer, b""
        return data

    def busy(self) -> bool:
        return self._pipe.busy


class PipeLink:
    def __init__(self, pipe: Pipe) -> None:
        self._pipe = pipe

    def read(self) -> bytes:
        data, self._pipe.from_host = self._pipe.from_host, b""
        return data

    def write(self, data: bytes) -> None:
        self._pipe.send(b"L", data)

    def release(self) -> None:
        self._pipe.send(b"R", b"")
