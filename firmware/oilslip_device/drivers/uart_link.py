"""The line to the host on a UART, for a case whose USB socket leads to a serial adapter."""

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import UART

# As on USB, a bounded helping keeps the keys live during a sync.
_MOST_BYTES = 128


class UartLink:
    def __init__(self, uart: "UART") -> None:
        self._uart = uart

    def read(self) -> bytes:
        waiting = self._uart.any()
        return (self._uart.read(min(waiting, _MOST_BYTES)) or b"") if waiting else b""

    def write(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._uart.write(rest) or 0 :]

    def release(self) -> None:
        os.dupterm(self._uart)
