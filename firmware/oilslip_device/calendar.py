"""The date and time, known only from a sync until the power goes: no board has a battery clock."""

import time


class Calendar:
    def __init__(self) -> None:
        self._offset: int | None = None

    def set(self, local_seconds: int) -> None:
        """Seconds since 1970 by the lab's wall clock."""
        self._offset = local_seconds - int(time.time())

    def now(self) -> str | None:
        if self._offset is None:
            return None
        parts = time.gmtime(int(time.time()) + self._offset)
        return "%04d-%02d-%02dT%02d:%02d:%02d" % tuple(parts[:6])
