"""The chip's millisecond counter."""

import time

# Keys and the link are polled, so no sleep may be longer than a key's debounce.
_LONGEST_SLEEP_MS = 3


class Clock:
    def ticks(self) -> int:
        return time.ticks_ms()  # type: ignore[return-value]

    def since(self, ticks: int) -> int:
        return time.ticks_diff(time.ticks_ms(), ticks)

    def idle(self, ms: "int | None") -> None:
        time.sleep_ms(_LONGEST_SLEEP_MS if ms is None or ms > _LONGEST_SLEEP_MS else max(ms, 0))
