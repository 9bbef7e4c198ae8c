"""A 4x4 key matrix without diodes."""

import time

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import Pin, Timer

_SETTLE_US = const(20)
_PRESS_MS = const(5)
# Longer than a press: chatter on release would otherwise type the digit twice.
_RELEASE_MS = const(15)
_WATCH_MS = const(10)
# Not even the timer runs while a module is loaded or the garbage is collected.
_BLIND_MS = const(15)
_MOST_WAITING = const(32)
# Of the 8 KB of C stack, what the program may hold for a timer's scan to fit on top.
_STACK_BYTES = const(5000)


class Keypad:
    """`rows` are open-drain outputs, `columns` pulled-up inputs, `names` the keys row by row."""

    def __init__(
        self,
        rows: "list[Pin]",
        columns: "list[Pin]",
        names: "tuple[str, ...]",
        timer: "Timer | None" = None,
    ) -> None:
        self._timer = timer
        self._resting = False
        self._rows = rows
        self._columns = columns
        self._names = names
        self._waiting: list[str] = []
        self._seen = 0
        self._seen_since = self._scanned_at = time.ticks_ms()
        self._held = 0
        self._polled = False
        self._scanning = False
        self._deepest = micropython.stack_use() + _STACK_BYTES
        for row in rows:
            row(0)

    def poll(self) -> "str | None":
        self._polled = True
        self._scan()
        return self._waiting.pop(0) if self._waiting else None

    def rest(self, resting: bool) -> None:
        """Stops or starts the timer. At rest polls are few, so a key is taken at first sight."""
        self._resting = resting
        if self._timer and resting:
            self._timer.deinit()
        elif self._timer:
            self._timer.init(period=_WATCH_MS, callback=self.watch)

    def watch(self, _timer: object = None) -> None:
        """For a timer: catches the keys that are pressed while the program is too busy to poll."""
        # Polls may be 30 ms apart while code is loaded, so only a held key is left to them.
        is_seen_to = self._polled and self._held and self._seen == self._held
        if not is_seen_to and not self._scanning and micropython.stack_use() < self._deepest:
            try:
                self._scan()
            except MemoryError:
                self._scanning = False
        self._polled = False

    def is_down(self, name: str) -> bool:
        """Whether that key alone is down now, without debouncing."""
        return self._read() == 1 << self._names.index(name)

    def _scan(self) -> None:
        self._scanning = True
        down, now = self._read(), time.ticks_ms()
        if time.ticks_diff(now, self._scanned_at) > _BLIND_MS:
            # A quick tap may be seen only once, at either end of such a pause.
            self._accept(self._held | self._seen)
            self._accept(self._held | down)
        self._scanned_at = now
        if down != self._seen:
            self._seen = down
            self._seen_since = now
            if self._resting:
                self._accept(down)
        elif down != self._held:
            steady = time.ticks_diff(now, self._seen_since)
            if steady >= (_RELEASE_MS if self._held & ~down else _PRESS_MS):
                self._accept(down)
        self._scanning = False

    def _accept(self, down: int) -> None:
        # Three keys can make a fourth look pressed; two cannot, so a rolled 3-1-4 stays 314.
        if _without_lowest(_without_lowest(down)):
            return
        pressed = down & ~self._held
        # Two keys that come down together have no order, and neither is taken.
        if pressed and not _without_lowest(pressed) and len(self._waiting) < _MOST_WAITING:
            index = 0
            while pressed >> index > 1:
                index += 1
            self._waiting.append(self._names[index])
        self._held = down

    def _read(self) -> int:
        """A bit for each key that is down."""
        first, second, third, fourth = self._columns
        # All rows rest low, so one look at the columns tells that nothing is down.
        if first() and second() and third() and fourth():
            return 0
        for row in self._rows:
            row(1)
        up = 0
        shift = 0
        for row in self._rows:
            row(0)
            time.sleep_us(_SETTLE_US)
            up |= (first() | second() << 1 | third() << 2 | fourth() << 3) << shift
            row(1)
            shift += 4
        for row in self._rows:
            row(0)
        return up ^ 0xFFFF


def _without_lowest(bits: int) -> int:
    return bits & (bits - 1)
