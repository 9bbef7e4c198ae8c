"""The PicoCalc's keyboard controller: it queues the keys, and has the battery and the backlight."""

import time

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C

_ADDRESS = const(0x1F)
_NEXT_EVENT = b"\x09"
_BATTERY = b"\x0b"
_SET_BACKLIGHT = b"\x85"
_PRESSED = const(1)
_HELD = const(2)
_RELEASED = const(3)
_NO_EVENT = b"\0\0"
_MOST_TURNS = const(100)
# The 10 kHz bus holds the chip for 2 to 3 ms a transfer, so asking and reading take turns.
_TURN_MS = const(6)
_RESTING_TURN_MS = const(45)
_BATTERY_EVERY_MS = const(30_000)
# A held key is reported as pressed again after 300 ms, and then every 100 ms or so.
_SOONEST_REPEAT_MS = const(280)
_LATEST_REPEAT_MS = const(450)
_LONGEST_GAP_MS = const(250)
_REPEATING = ("UP", "DOWN", "BACK")
_NAMES = {
    0x08: "BACK",
    0x0A: "ENTER",
    0x0D: "ENTER",
    0x2E: "DOT",
    0xB1: "MENU",
    0xB5: "UP",
    0xB6: "DOWN",
}
# Shift changes the code of a key even while it is down.
_SHIFTED = b'!@#$%^&*()~_+{}|:"<>?\xd1\xd0\xd6\xd7'
_UNSHIFTED = b"1234567890`-=[]\\;',./\n\xb1\xb5\xb6"


class _Hold:
    """A key that is down. Its release may be lost, so its repeats must show that it still is."""

    def __init__(self, pressed_after: "Any", may_repeat: bool) -> None:
        self.pressed_after = pressed_after
        self.may_repeat = may_repeat
        self.heard_at = time.ticks_ms()
        self.patience_ms = _LATEST_REPEAT_MS


class PicoCalcKeyboard:
    def __init__(self, bus: "I2C") -> None:
        self._bus = bus
        self._answer = bytearray(2)
        self._previous = b""
        self._held: dict[int, _Hold] = {}
        self._requests: list[bytes] = []  # these go ahead of the keys
        self._asked = b""
        self._surely_asked = False
        self._resting = False
        self._last_turn = self._asked_at = self._empty_at = self._battery_at = time.ticks_ms()
        self.charge: tuple[int, bool] | None = None

    def poll(self) -> "str | None":
        if 0 <= _since(self._last_turn) < (_RESTING_TURN_MS if self._resting else _TURN_MS):
            return None
        try:
            return self._read() if self._asked else self._ask()
        except OSError:
            return None
        finally:
            self._last_turn = time.ticks_ms()

    def rest(self, resting: bool) -> None:
        self._resting = resting

    def set_backlight(self, level: int) -> None:
        """0 to 255. It can't be read back: on early controllers, to read it changes it."""
        self._requests.append(_SET_BACKLIGHT + bytes((level,)))

    def is_down(self, name: str) -> bool:
        """For start-up: empties the queue, and says whether that key was left pressed."""
        self._requests.append(_BATTERY)
        for _ in range(_MOST_TURNS):
            time.sleep_ms(_TURN_MS)
            self.poll()
            if self._previous == _NO_EVENT and not self._requests:
                break
        return name in [_NAMES.get(code) for code in self._held]

    def flush(self) -> None:
        """For when no more polls will come: sends what is waiting, and drops any keys."""
        for _ in range(_MOST_TURNS):
            if self._requests:
                time.sleep_ms(_TURN_MS)
                self.poll()

    def _ask(self) -> "str | None":
        """Asking takes an event off the queue, so every request, even a failed one, is read."""
        if _since(self._battery_at) > _BATTERY_EVERY_MS:
            self._battery_at = time.ticks_ms()
            self._requests.append(_BATTERY)
        self._asked = self._requests[0] if self._requests else _NEXT_EVENT
        self._surely_asked, self._asked_at = False, time.ticks_ms()
        # A write that is cut off after the address raises nothing, but counts fewer bytes.
        if self._bus.writeto(_ADDRESS, self._asked) in range(len(self._asked)):
            return None
        self._surely_asked = True
        if self._requests:
            self._requests.pop(0)
        return None

    def _read(self) -> "str | None":
        self._bus.readfrom_into(_ADDRESS, self._answer)
        asked, self._asked = self._asked, b""
        # A request that never arrived leaves the old answer in place.
        if not self._surely_asked and self._answer == self._previous:
            return None
        self._previous = bytes(self._answer)
        kind, value = self._answer
        if kind == _BATTERY[0]:  # also sent unasked, when it is nearly flat
            # Without cells it reads 0 or 255. Later controllers set the top bit while charging.
            self.charge = (value & 127, value > 127) if 0 < value & 127 <= 100 else None
        elif kind == _RELEASED:
            self._held.pop(_key_of(value), None)
        elif kind in (_PRESSED, _HELD):
            return self._down(kind, value)
        elif not kind and asked == _NEXT_EVENT:
            self._nothing_waits()
        return None

    def _down(self, kind: int, code: int) -> "str | None":
        name = _NAMES.get(code) or (chr(code) if 32 <= code <= 126 else None)
        hold = self._held.get(_key_of(code))
        if hold and _since(hold.pressed_after) >= _SOONEST_REPEAT_MS:
            hold.heard_at, hold.patience_ms = time.ticks_ms(), _LONGEST_GAP_MS
            typed = hold.may_repeat and name in _REPEATING
        else:
            self._held[_key_of(code)] = _Hold(self._empty_at, not self._resting)
            typed = True
        return name if typed and kind == _PRESSED else None

    def _nothing_waits(self) -> None:
        """Events may be read late, so only an empty queue shows that a key has gone quiet."""
        self._empty_at = self._asked_at
        for key, hold in list(self._held.items()) if self._held else ():
            if time.ticks_diff(self._empty_at, hold.heard_at) > hold.patience_ms:
                del self._held[key]


def _since(ticks: "Any") -> int:
    return time.ticks_diff(time.ticks_ms(), ticks)


def _key_of(code: int) -> int:
    """The same for all the codes that one key can give."""
    at = _SHIFTED.find(bytes((code,)))
    return _UNSHIFTED[at] if at >= 0 else code + 32 if 65 <= code <= 90 else code
