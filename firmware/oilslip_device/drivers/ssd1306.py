"""The 128x64 SSD1306 display on I2C. The bus is the slow part, so only changes are sent."""

import micropython

from oilslip_device.drivers.font import FONT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C

    def ptr8(buffer: object) -> bytearray: ...


_ADDRESS = 0x3C
_COMMAND = 0x80
_DATA = 0x40
_SET_UP = bytes.fromhex("AE 2000 40 A1 A83F C8 D300 DA12 D580 D9F1 DB30 81FF A4 A6 8D14")
_SWITCH_ON = b"\xaf"
_WHOLE_GLASS = b"\x21\x00\x7f\x22\x00\x07"


class SSD1306:
    def __init__(self, bus: "I2C") -> None:
        self._bus = bus
        self._shown: list[bytearray] = []
        self._window = bytearray(b"\x00\x21\x00\x7f\x22\x00\x07")
        self._dots = bytearray(129)
        self._dots[0] = _DATA
        self._view = memoryview(self._dots)

    def show(self, rows: "list[bytes]") -> None:
        try:
            if self._shown:
                self._draw(rows)
            else:
                self._start(rows)
        except OSError:
            # A loose wire must not stop the entry of a sample: start the display afresh next time.
            self._shown = []

    def _start(self, rows: "list[bytes]") -> None:
        self._command(_SET_UP + _WHOLE_GLASS)
        blank = bytes((_DATA,)) + bytes(128)
        for _ in range(8):
            self._bus.writeto(_ADDRESS, blank)
        self._shown = [bytearray(b" " * 21) for _ in range(8)]
        self._draw(rows)
        self._command(_SWITCH_ON)

    def _command(self, commands: bytes) -> None:
        for byte in commands:
            self._bus.writeto(_ADDRESS, bytes((_COMMAND, byte)))

    def _draw(self, rows: "list[bytes]") -> None:
        send = self._bus.writeto
        window = self._window
        for page, shown in enumerate(self._shown):
            row = rows[page]
            window[5] = page
            while shown != row:
                size = _next_change(row, shown, self._dots, window)
                send(_ADDRESS, window)
                send(_ADDRESS, self._view[:size])


@micropython.viper
def _next_change(row: object, shown: object, dots: object, window: object) -> int:
    """Put the first run of changed codes in `shown`, its dots in `dots`, its place in `window`.

    Gives the bytes of `dots` to send. One unchanged cell costs less than a new window, two more.
    """
    new = ptr8(row)
    old = ptr8(shown)
    out = ptr8(dots)
    font = ptr8(FONT)
    cell = 0
    while new[cell] == old[cell]:
        cell += 1
    place = ptr8(window)
    place[2] = 1 + 6 * cell
    size = 1
    while cell < 21:
        code = new[cell]
        if code == old[cell] and (cell == 20 or new[cell + 1] == old[cell + 1]):
            break
        old[cell] = code
        if code < 32 or code > 208:
            code = 63
        source = 6 * (code - 32)
        end = size + 6
        while size < end:
            out[size] = font[source]
            size += 1
            source += 1
        cell += 1
    # The last column of a cell is always blank.
    return size - 1
