"""Slips waiting for the printer. One small step at a time, so that keys stay live.

A slip is laid out in its first half second, and then waits as text. Its record and its method's
code would take ten times the heap, all through the minute that it prints.
"""

from oilslip_core import methods, settings
from oilslip_core.errors import DeviceError, InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import TypeAlias

    from oilslip_device.app import App

    # Given the columns and the language, the lines of a slip.
    Lines: TypeAlias = Callable[[int, str], Iterator[str]]

_MOST_WAITING = 30
# With so much text waiting, the next slip is not laid out until the printer has caught up.
_MOST_BYTES_AHEAD = 3072
# Half of a slip is spaces. They wait as a byte that UTF-8 never uses.
_GAP, _FOR_GAP = b"    ", b"\xff"


class _Slip:
    def __init__(self, make: "Lines", copies: int) -> None:
        self.copies = copies
        self.text = bytearray()
        self.make: Lines | None = make  # until it is begun
        self.unread: Iterator[str] | None = None  # from then until it is laid out
        self.failed = False

    def lay_out_line(self) -> None:
        try:
            self.text.extend(next(self.unread or iter(())).encode().replace(_GAP, _FOR_GAP))
            self.text.append(10)
        except StopIteration:
            self.unread = None
        except (InputError, OSError):
            self.unread, self.failed = None, True

    def lines(self) -> "Iterator[str]":
        start = 0
        while True:
            if start == len(self.text):
                self.lay_out_line()
            if self.failed:
                raise OSError  # what there is must not pass for a whole slip
            if start == len(self.text):
                return
            end = self.text.index(b"\n", start)
            yield self.text[start:end].replace(_FOR_GAP, _GAP).decode()
            start = end + 1


class Spooler:
    def __init__(self, app: "App") -> None:
        self._app = app
        self._waiting: list[_Slip] = []  # the first is the one that is printing
        self._steps: Iterator[int] | None = None
        self._paused_at = self._pause_ms = 0
        self.paper = "unknown"
        self.laying_out = False  # whether a slip runs in its method's code

    def add(self, lines: "Lines", copies: int = 1) -> None:
        if len(self._waiting) > _MOST_WAITING:
            self._app.alert = "Queue full: reprint"
        else:
            self._app.alert = ""
            self._waiting.append(_Slip(lines, copies))

    def add_record(self, place: int, copies: int) -> None:
        """Printed from the flash, the first time as on every reprint."""

        def lines(columns: int, language: str) -> "Iterator[str]":
            from oilslip_core import slip

            record = self._app.log.record(place, with_peaks=False)
            # Imported here: from inside the slip's lines, it would overflow the stack.
            methods.load(record.method)
            return slip.lines(record, columns, language, self._app.settings["slip"] == "short")

        self.add(lines, copies)

    def _begin(self, slip: _Slip) -> None:
        chosen, make, slip.make = self._app.settings, slip.make, None
        self.laying_out = True
        try:
            if chosen["language"] == "zh":
                self._app.library.open_words()
            if make:
                slip.unread = make(settings.resolved(chosen, "columns"), chosen["language"])
        except (InputError, OSError):
            slip.failed = True

    def _lay_out(self) -> bool:
        """Takes the first unfinished slip one step on, and says whether there was one."""
        ahead = 0
        for slip in self._waiting:
            if slip.unread:
                slip.lay_out_line()
                return True
            if slip.make and ahead < _MOST_BYTES_AHEAD:
                self._begin(slip)
                return True
            ahead += len(slip.text)
        if self.laying_out:
            self.laying_out = False
            self._app.library.close_words()
            self._app.modules.after_layout()
        return False

    def _print_all(self) -> "Iterator[int]":
        from oilslip_core.print_job import PrintJob

        app = self._app
        while self._waiting:
            slip = self._waiting[0]
            if slip.make:
                yield 0
            for _ in range(slip.copies):
                job = PrintJob(app.board.printer, app.board.clock, app.settings)
                try:
                    if not slip.failed:
                        yield from job.steps(slip.lines(), app.library.glyph)
                except DeviceError:
                    app.alert = "No paper: reprint" if job.paper == "out" else "Printer stalled"
                    self._waiting = []
                    return
                except OSError:
                    slip.failed = True
                finally:
                    self.paper = job.paper
            if slip.failed:
                app.alert = "Slip not printed"
            self._waiting.pop(0)

    def printing(self) -> bool:
        return bool(self._waiting)

    def abandon(self) -> None:
        self._waiting, self._steps, self.laying_out = [], None, False
        self._app.library.close_words()

    def step(self) -> int | None:
        """Milliseconds until it next has work; None when all is printed."""
        has_more = self._lay_out()
        wait = self._print()
        return 0 if has_more else wait

    def _print(self) -> int | None:
        clock = self._app.board.clock
        if self._steps is None:
            if not self._waiting:
                return None
            self._steps, self._pause_ms = self._print_all(), 0
        elif clock.since(self._paused_at) < self._pause_ms:
            return max(self._pause_ms - clock.since(self._paused_at), 0)
        try:
            self._pause_ms = next(self._steps)
        except StopIteration:
            self._steps = None
            self._app.redraw()
            return 0
        self._paused_at = clock.ticks()
        return self._pause_ms
