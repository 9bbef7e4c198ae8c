"""The PicoCalc's keyboard controller, which debounces and queues the keys itself."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C

_ADDRESS = 0x1F
_NEXT_EVENT = b"\x09"
_PRESSED = 1
_RELEASED = 3
_NO_EVENT = b"\0\0"
_MOST_TURNS = 100
# The 10 kHz bus holds the chip for 2 to 3 ms a transfer, so asking and reading take turns.
_TURN_MS = 6
_NAMES = {
    0x08: "BACK",
    0x0A: "ENTER",
    0x0D: "ENTER",
    0x2E: "DOT",
    0xB1: "MENU",
    0xB5: "UP",
    0xB6: "DOWN",
}


class PicoCalcKeyboard:
    def __init__(self, bus: "I2C") -> None:
        self._bus = bus
        self._event = bytearray(2)
        self._previous = b""
        self._down = 0
        self._asked = False
        self._surely_asked = False
        self._last_turn = time.ticks_ms()

    def poll(self) -> "str | None":
        if 0 <= time.ticks_diff(time.ticks_ms(), self._last_turn) < _TURN_MS:
            return None
        try:
            return self._take_turn()
        except OSError:
            return None
        finally:
            self._last_turn = time.ticks_ms()

    def is_down(self, name: str) -> bool:
        """For start-up: empties the queue, and says whether that key was left pressed."""
        for _ in range(_MOST_TURNS):
            time.sleep_ms(_TURN_MS)
            self.poll()
            if self._previous == _NO_EVENT:
                break
        return _NAMES.get(self._down) == name

    def _take_turn(self) -> "str | None":
        """Asking takes an event off the queue, so every request, even a failed one, is read."""
        if not self._asked:
            self._asked, self._surely_asked = True, False
            self._bus.writeto(_ADDRESS, _NEXT_EVENT)
            self._surely_asked = True
            return None
        self._bus.readfrom_into(_ADDRESS, self._event)
        self._asked = False
        # A request that never arrived leaves the old answer in place.
        if not self._surely_asked and self._event == self._previous:
            return None
        self._previous = bytes(self._event)
        state, code = self._event
        if state:
            self._down = 0 if state == _RELEASED else code
        if state != _PRESSED:
            return None
        return _NAMES.get(code) or (chr(code) if 32 <= code <= 126 else None)
