"""A thermal printer on a UART."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import UART, Pin

# No more than the UART's own queue, so that little is still on its way when busy rises.
_FIFO_BYTES = 32


class UartPrinter:
    """With RX pulled up and `busy` pulled down, either may be left unwired."""

    def __init__(self, uart: "UART", baud: int, busy: "Pin") -> None:
        self._uart = uart
        self._busy = busy
        self._baud = baud

    def set_baud(self, baud: int) -> None:
        # Setting up a UART takes 5 ms and drops what it has yet to send.
        if baud != self._baud:
            self._baud = baud
            self._uart.init(baudrate=baud)

    def write(self, data: bytes) -> int:
        if not self._uart.txdone():
            return 0
        return self._uart.write(data[:_FIFO_BYTES]) or 0

    def read(self) -> bytes:
        waiting = self._uart.any()
        return (self._uart.read(waiting) or b"") if waiting else b""

    def busy(self) -> bool:
        return bool(self._busy())
