"""The event loop, the state that outlives a screen, and the ways that many screens lead."""

from oilslip_core import methods, settings
from oilslip_core.errors import InputError
from oilslip_device import samples
from oilslip_device.calendar import Calendar
from oilslip_device.forms import form_of
from oilslip_device.link import Link
from oilslip_device.modules import PRELOADS, Modules
from oilslip_device.screens.base import ROWS, Notice, Screen, frame, row
from oilslip_device.spooler import Spooler
from oilslip_device.storage import files
from oilslip_device.storage.drafts import Drafts
from oilslip_device.storage.library import Library
from oilslip_device.storage.record_log import RecordLog

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from oilslip_device.board import Board
    from oilslip_device.ports import Whereabouts
    from oilslip_device.storage.drafts import Draft

_NO_SPACE = 28
_NOTHING = Screen("", (), ())
_OUT_OF_MEMORY = "Out of working memory. Accepted heights are saved. Resume or reprint from home"
_RESTARTED = (
    "There was a fault. Accepted heights are saved: check the last one. A slip may need a reprint"
)
# With no key between them, so many faults end the restarts.
_MOST_FAULTS = 3
# A warning comes as the battery falls to each of these percents.
_LOW_BATTERY = (20, 10, 5)


class App:
    def __init__(self, board: "Board", calendar: Calendar | None = None) -> None:
        folder = board.data_folder
        files.make_folder(folder)
        self.board = board
        self.running = True
        self.calendar = calendar or Calendar()
        self.log = RecordLog(folder + "/records")
        self.drafts = Drafts(folder + "/drafts")
        self.library = Library(folder)
        self.previous = files.Notes(folder + "/previous.json")
        self._chosen = files.Notes(folder + "/settings.json")
        self.settings = settings.complete(self._chosen.values)
        self.spooler = Spooler(self)
        self.link = Link(self)
        self.room = "ok"
        self.alert = ""  # stands in for every screen's title until the next slip
        self.charge: tuple[int, bool] | None = None  # percent, and whether it is charging
        self.battery_low = 0  # how many warnings it has earned
        self.screen = _NOTHING
        self._shown = [row("")] * ROWS
        self._sample = 0  # the mark of the one that is open
        self._last_key = ""
        self._stale = True
        self.modules = _modules(self.spooler)
        self._next: Callable[[], None] | None = None
        self._untidy = self._ran_short = False
        self._chores: list[tuple[Any, ...]] = [(self.log.last,), (self.check_room,)]
        # Home looks at the last draft only, but the power may have gone while another was closing.
        for number in self.drafts.numbers[:-1]:
            self.later(samples.unfinished, self, number)
        self.go_home()

    def show(self, screen: Screen) -> None:
        self.screen = screen
        self._stale = True

    def redraw(self) -> None:
        self._stale = True

    def later(self, chore: "Callable[..., object]", *arguments: object) -> None:
        """For work that can wait until the display is up to date."""
        self._chores.append((chore,) + arguments)

    def with_room(self, action: "Callable[[], None]") -> None:
        """Runs an action from the event loop, since a Pico's stack holds only some 25 calls.

        In a small heap, or for a spectrum, the code of the present screen is forgotten first.
        """
        if self.modules.roomy:
            self._next = action
            self.modules.forget_link()
            if self.modules.for_spectra():
                self.show(_NOTHING)
                self.modules.make_way()
        else:
            self.show(_NOTHING)
            self._untidy = True
            self.later(action)

    def go_home(self) -> None:
        from oilslip_device.screens.home import Home

        self._sample = 0
        self.library.forget_table()
        self.show(Home(self))
        self._untidy = True

    def prepare(self, method: str) -> None:
        """Ahead of work with a method, whose code may need the room of the others'."""
        self.modules.prepare(method)

    def start_sample(self, method: str) -> None:
        self.say_busy("Opening")
        self.prepare(method)
        if methods.takes_spectrum(method):
            from oilslip_device.screens import sources

            sources.choose(self, method)
        else:
            draft = samples.new_draft(self, method, methods.load(method).FORMS[0])
            self.with_room(lambda: self.resume(draft))

    def resume(self, draft: "Draft", at_review: bool = False) -> None:
        self._sample = _mark(draft)
        self.prepare(draft.heading["method"])
        self.modules.forget_lists()
        from oilslip_device.screens.entry import open_at

        form = form_of(self, draft)
        if at_review:
            draft.position = form.count()
        open_at(self, form, draft.position)

    def reopen(self, draft: "Draft", inputs: "dict[str, Any]") -> None:
        """Fills a new draft with a record's inputs, and shows its review screen."""

        def fill() -> None:
            self.show(_NOTHING)  # the record's screens give their room to the form
            self.modules.forget_lists()
            self.prepare(draft.heading["method"])
            form_of(self, draft).fill(inputs)
            self.resume(draft, at_review=True)

        self.with_room(fill)

    def whereabouts(self) -> "Whereabouts":
        place = "%s %s" % (type(self.screen).__name__[:10], self._last_key)
        return self.calendar.moment(), self._sample, place.strip()

    def come_back(self, sample: int) -> None:
        """After a fault. The notice keeps typing that goes on unawares out of the sample."""
        for number in self.drafts.numbers[::-1] if sample else ():
            draft = samples.unfinished(self, number)
            if draft and _mark(draft) == sample:
                self._attempt(self.resume, draft)
                break
        self.show(Notice(self, _RESTARTED, "Restarted"))

    def change_settings(self, changes: "dict[str, Any]") -> None:
        self._chosen.update({name: settings.parse(name, changes[name]) for name in changes})
        self.settings = settings.complete(self._chosen.values)
        self.redraw()

    def check_room(self, measure: bool = False) -> None:
        self.room = self.log.room(measure)
        self.redraw()

    def _note_charge(self, charge: "tuple[int, bool] | None") -> None:
        percent = charge[0] if charge and not charge[1] else 100
        low = sum([percent <= limit for limit in _LOW_BATTERY])
        if self.alert.startswith("Battery") or (low > self.battery_low and not self.alert):
            self.alert = "Battery low: %d%%" % percent if low else ""
        self.charge, self.battery_low = charge, low
        self._stale = True

    def _poll(self) -> str | None:
        board = self.board
        key = board.keys.poll()
        if key:
            self._stale, self._last_key = True, key
            if board.watchdog and board.watchdog.faults:
                board.watchdog.count_faults(0)
        if board.battery and board.battery.charge != self.charge:
            self._note_charge(board.battery.charge)
        return board.standby.filter(key, self.settings) if board.standby else key

    def _press(self, key: str) -> None:
        if key != "MENU":
            self.screen.key(key)
            return
        self.say_busy("Closing")
        try:
            self.screen.leave()
        except OSError:
            self.alert = "Last value not saved"
        if self.modules.roomy:
            self._next = self.go_home
        else:
            self.with_room(self.go_home)

    def _attempt(self, action: "Callable[..., object]", *arguments: object) -> None:
        """Bad input or a failing flash gets a notice, over the screen that it happened on."""
        try:
            action(*arguments)
        except InputError as error:
            self.show(Notice(self, str(error)))
        except OSError as error:
            cause = "Memory is full: sync" if error.errno == _NO_SPACE else "Flash fault %s" % error
            self.show(Notice(self, "Not done. " + cause))
            if error.errno == _NO_SPACE and action != self.log.drop_oldest:
                self.later(self.log.drop_oldest)

    def say_busy(self, doing: str) -> None:
        """Changes only the title, which is quick, ahead of work that is not."""
        self.board.display.show([row(doing + "...")] + self._shown[1:])
        self._stale = True

    def draw(self) -> None:
        self._stale = False
        if self.screen is _NOTHING:
            return
        self._shown = frame(self.screen, self.alert and "! " + self.alert)
        self.board.display.show(self._shown)

    def step(self) -> int | None:
        """Does what is due, and says how many milliseconds may pass before the next call."""
        if self.board.watchdog:
            self.board.watchdog.feed()
        try:
            wait = self._step()
        except (MemoryError, RuntimeError) as error:  # the heap or the stack is full
            if self._ran_short:
                raise
            self._ran_short = True
            fault, place = error, type(self.screen).__name__
        else:
            self._ran_short = False
            return wait
        # All that was accepted is on the flash, so starting afresh loses nothing.
        self.spooler.abandon()
        self._next = None
        self.show(_NOTHING)
        self.modules.forget()
        _log(self.board, self.calendar, place, fault)
        self.show(Notice(self, _OUT_OF_MEMORY))
        return 0

    def _step(self) -> int | None:
        # Between two screens, a key stays in the keypad's queue.
        key = None if self.screen is _NOTHING and self._chores else self._poll()
        if key:
            self._attempt(self._press, key)
        while self._next:
            action, self._next = self._next, None
            self._attempt(action)
        if self._stale:
            self.draw()
        wait = self.spooler.step()
        modules = self.modules
        if self._untidy:
            self._untidy = False
            modules.forget()
            wait = 0
        elif key:
            modules.collect()
            wait = 0
        elif self._chores:
            self._attempt(*self._chores.pop(0))
            wait = 0
            # A collection takes longer than most chores.
            if not (modules.roomy and self._chores):
                modules.collect()
        elif self.screen.can_work_ahead():
            self._attempt(self.screen.work_ahead)
            wait = 0
        elif modules.step():
            wait = 0
        if self.link.step():
            if self.board.standby:
                self.board.standby.link_is_busy()
            return 0
        return 0 if self._stale or self._chores else wait


def _modules(spooler: Spooler) -> Modules:
    if not PRELOADS:
        return Modules(spooler)
    # A small heap has no room even for this code.
    from oilslip_device.preloading import Preloading

    return Preloading(spooler)


def _mark(draft: "Draft") -> int:
    """Names a sample in few enough bits to outlast a restart."""
    return int(draft.heading.get("id", "0")[:7], 16)


def _log(board: "Board", calendar: Calendar, place: str, cause: "Exception | str") -> None:
    try:
        from oilslip_device.storage import fault_log

        fault_log.add(board, calendar.now(), place, cause)
    except Exception:
        return  # a full flash or heap must not prevent the restart


def run(board: "Board") -> None:
    """Returns when the host asks for the REPL. With a watchdog, it starts afresh after a fault."""
    watchdog, app = board.watchdog, None
    where = watchdog.hang if watchdog else None
    cause: Exception | str = "Watchdog"
    calendar = Calendar(board.clock_chip, where[0] if where else 0)
    words = ["Stopped for the host."]

    def whereabouts() -> "Whereabouts":
        return app.whereabouts() if app else (calendar.moment(), 0, "")

    try:
        if watchdog:
            watchdog.start(whereabouts)
        while True:
            faults = 0
            if where:
                _log(board, calendar, where[2], cause)
                faults = watchdog.faults + 1 if watchdog else _MOST_FAULTS
                if not watchdog or faults >= _MOST_FAULTS:
                    break
                watchdog.count_faults(faults)
            try:
                app = App(board, calendar)
                if where:
                    # After a second fault, the sample itself may be the cause.
                    app.come_back(where[1] if faults == 1 else 0)
                while app.running:
                    board.clock.idle(app.step())
                return
            except Exception as error:
                cause, where = error, whereabouts()
            if app:
                app.spooler.abandon()
                modules, app = app.modules, None
                modules.forget()
            if board.standby:
                board.standby.wake()
        name = cause if isinstance(cause, str) else type(cause).__name__
        words = ["Fault:", name, "Accepted heights are", "saved."]
        if not isinstance(cause, str):
            raise cause
    finally:
        if watchdog:
            watchdog.stop()
        board.link.release()
        if board.standby:
            board.standby.wake()
        board.display.show(frame(Screen("OILSLIP", words, ("Switch off and on",))))
