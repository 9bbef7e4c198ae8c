"""The line to the host on the chip's own USB, which is otherwise the REPL's."""

import select

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CTRL_C = 3
# Each byte has to be asked for, so a bounded helping keeps the keys live during a sync.
_MOST_BYTES = 64


class UsbLink:
    """`source` and `sink` are binary: `sys.stdin.buffer` and `sys.stdout.buffer`."""

    def __init__(self, source: "Any", sink: "Any") -> None:
        self._source = source
        self._sink = sink
        self._poller = select.poll()
        self._poller.register(source, select.POLLIN)
        self._byte = bytearray(1)
        self._arrived = bytearray(_MOST_BYTES)
        micropython.kbd_intr(-1)

    def read(self) -> bytes:
        # A read waits for its full count, and nothing tells how many bytes have come.
        ready = self._poller.ipoll
        read_into = self._source.readinto
        byte = self._byte
        arrived = self._arrived
        count = 0
        while count < _MOST_BYTES:
            for _ in ready(0):
                break
            else:
                break
            if not read_into(byte):
                break
            arrived[count] = byte[0]
            count += 1
        return bytes(arrived[:count]) if count else b""

    def write(self, data: bytes) -> None:
        self._sink.write(data)

    def release(self) -> None:
        micropython.kbd_intr(_CTRL_C)
