"""The date and time: from a sync, the keys or a clock chip. The Pico's own stops with the power."""

import time

from oilslip_core.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from oilslip_device.ports import ClockChip

DAY_S = 86400
_FIRST_YEAR, _LAST_YEAR = 2025, 2095
# Without the time of day, midnight can't be told. The date lapses rather than go stale overnight.
_DATE_ALONE_S = 12 * 3600
_NO_TIME = (2000, 1, 1, 0, 0, 0)


def _month_lengths(year: int) -> tuple[int, ...]:
    return (31, 28 if year % 4 else 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def _parts_of(seconds: int) -> tuple[int, ...]:
    """MicroPython's `time.gmtime` may fail after 2037, and with it every sample's saving."""
    days, seconds = divmod(seconds, DAY_S)
    year = 1970 + (4 * days + 2) // 1461
    days -= _days_before(year)
    lengths, month = _month_lengths(year), 0
    while days >= lengths[month]:
        days, month = days - lengths[month], month + 1
    return year, month + 1, days + 1, seconds // 3600, seconds // 60 % 60, seconds % 60


def _days_before(year: int) -> int:
    return 365 * (year - 1970) + (year - 1969) // 4


def seconds_of(parts: "Sequence[int]") -> int:
    """Since 1970, for a year, month, day, hour, minute and second that exist."""
    year, month, day, hour, minute, second = parts
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise InputError("%s must be %d to %d", "Year", _FIRST_YEAR, _LAST_YEAR)
    lengths = _month_lengths(year)
    for name, value, low, high in (
        ("Month", month, 1, 12),
        ("Day", day, 1, lengths[(month - 1) % 12]),
        ("Hour", hour, 0, 23),
        ("Minute", minute, 0, 59),
        ("Second", second, 0, 59),
    ):
        if not low <= value <= high:
            raise InputError("%s must be %d to %d", name, low, high)
    days = _days_before(year) + sum(lengths[: month - 1]) + day - 1
    return days * DAY_S + hour * 3600 + minute * 60 + second


class Calendar:
    """A moment is seconds since 1970 by the lab's wall clock or, for a date alone, days."""

    def __init__(self, chip: "ClockChip | None" = None, moment: int = 0) -> None:
        self._chip = chip
        parts = chip.read() if chip else None
        try:
            moment = seconds_of(parts) if parts else moment
        except InputError:
            pass  # the chip has never been set
        self._moment, self._set_at = moment, int(time.time())

    def set(self, moment: int) -> None:
        if self._chip:
            # A chip can't hold a date alone, and must not bring back the one that this replaces.
            self._chip.write(_parts_of(moment) if moment > DAY_S else _NO_TIME)
        self._moment, self._set_at = moment, int(time.time())

    def moment(self) -> int:
        """0 while it is unset."""
        passed = int(time.time()) - self._set_at
        if self._moment > DAY_S:
            return self._moment + passed
        return self._moment if passed < _DATE_ALONE_S else 0

    def now(self) -> str | None:
        """'YYYY-MM-DDTHH:MM:SS', or only its date."""
        moment = self.moment()
        if moment > DAY_S:
            return "%04d-%02d-%02dT%02d:%02d:%02d" % _parts_of(moment)
        return "%04d-%02d-%02d" % _parts_of(moment * DAY_S)[:3] if moment else None
