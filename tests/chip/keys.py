"""The two keyboards, as their pins and bus show them."""

from collections import deque

from rp2040py.gpio_pin import GPIOPinState


class Matrix:
    """Switches without diodes between rows GP6-9 and columns GP10-13."""

    NAMES = "1 2 3 UP 4 5 6 DOWN 7 8 9 BACK DOT 0 ENTER MENU"
    # The contact changes after each of these waits in ms, and ends the other way round.
    BOUNCE = (0, 0.4, 0.7, 0.3, 1.1)

    def __init__(self, mcu):
        self._pins = mcu.gpio
        self._clock = mcu.clock
        self._closed = set()
        self.scans_ms = []
        for row in range(6, 10):
            self._pins[row].add_listener(self._settle)

    def set(self, key, down):
        row, column = divmod(self.NAMES.split().index(key), 4)
        (self._closed.add if down else self._closed.discard)((6 + row, 10 + column))
        self._settle()

    def unread(self):
        return False

    def _settle(self, *_):
        low = {row for row in range(6, 10) if self._pins[row].value == GPIOPinState.LOW}
        if low == {8}:
            self.scans_ms.append(self._clock.micros / 1000)
        for _ in self._closed:
            low.update(*(ends for ends in self._closed if low.intersection(ends)))
        for column in range(10, 14):
            if column in low:
                self._pins[column].set_input_value(False)
            else:
                self._pins[column].release_input()


class PicoCalcKeys:
    """The keyboard controller's event queue. It debounces for itself."""

    ADDRESS, FASTEST_HZ = 0x1F, 10_000
    BOUNCE = (0,)
    CODES = (("BACK", 8), ("ENTER", 10), ("DOT", 46), ("MENU", 0xB1), ("UP", 0xB5), ("DOWN", 0xB6))

    def __init__(self):
        self._events = deque()
        self._answer = b"\0\0"
        self._transfers = 0

    def set(self, key, down):
        self._events.append(bytes([1 if down else 3, dict(self.CODES).get(key) or ord(key)]))

    def unread(self):
        return bool(self._events) or any(self._answer)

    def start(self, _reading):
        """One transfer in 23 goes unanswered, as the real controller's now and then do."""
        self._transfers += 1
        self._unread = iter(self._answer)
        return self._transfers % 23 != 0

    def write(self, register):
        assert register == 0x09
        self._answer = self._events.popleft() if self._events else b"\0\0"
        # Now and then a request is carried out, but not acknowledged.
        return self._transfers % 13 != 0

    def read(self):
        return next(self._unread)
