"""The stored records, newest first, and the search by sample number."""

import json

from oilslip_core import methods
from oilslip_core.errors import InputError, NewerFormatError
from oilslip_device.screens.base import BODY_ROWS
from oilslip_device.screens.field import Prompt
from oilslip_device.screens.picker import Picker
from oilslip_device.screens.results import Results, ask_copies, record_name
from oilslip_device.storage.record_log import PER_FILE
from oilslip_device.text import COLUMNS, spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from oilslip_core.records import Record
    from oilslip_device.app import App

_MOST_FOUND = 50
_INPUTS_AFTER_TEXT = [b'",[', b'",{']


class Revised:
    """Which records a later one corrects.

    Going down the list from the top meets every correction before the record that it replaces.
    After a jump, the records in between are searched while the keys stay live.
    """

    def __init__(self, app: "App") -> None:
        self._app = app
        self._ids: set[str] = set()
        self._in_view: list[str | None] = []
        # Every record from this place on has been seen, or is being searched.
        self._seen_from = app.log.last() + 1
        self._changed: Callable[[], None] = app.redraw

    def has(self, record: "Record") -> bool:
        return record.id in self._ids

    def note(self, place: int, record: "Record | None", changed: "Callable[[], None]") -> None:
        """Takes in a listed record. `changed` is called if one in view turns out to be old."""
        self._changed = changed
        self._in_view = self._in_view[1 - BODY_ROWS :] + [record.id if record else None]
        if record and record.revises:
            self._ids.add(record.revises)
        if place < self._seen_from - 1:
            log = self._app.log
            numbers = log.files_back_to(place)
            log.search.start(self._app.later, numbers, _INPUTS_AFTER_TEXT, self._found)
            self._seen_from = place - (place - 1) % PER_FILE
        self._seen_from = min(self._seen_from, place)

    def _found(self, entry: bytes) -> bool:
        """In a correction's text, the id of the old record stands just before the inputs."""
        for bracket in _INPUTS_AFTER_TEXT:
            before = entry.split(bracket)[0]
            if before[-18:-16] == b',"' and not before[-16:].strip(b"0123456789abcdef"):
                old = before[-16:].decode()
                if old in self._in_view and old not in self._ids:
                    self._changed()
                    self._app.redraw()
                self._ids.add(old)
        return False


class Browser(Picker):
    """`opened` is the place of a record for which a partner is being chosen."""

    def __init__(
        self,
        app: "App",
        title: str,
        places: "Sequence[int]",
        open_it: "Callable[[int], None]",
        opened: int = 0,
    ) -> None:
        super().__init__(title, len(places), ("UP/DOWN   ENTER open", "0-9 find    MENU home"))
        self._app = app
        self._back = app.screen
        self._places = places
        self._open = open_it
        self._opened = opened
        # No cursor shows until a key moves it, so that DOWN still counts from the top of the list.
        self._unchosen = places[0] == opened
        self.revised = Revised(app)
        # Of each row in view, and the one whose code was last asked for.
        self._methods = [""] * BODY_ROWS
        self._prepared = ""

    def label(self, index: int) -> str:
        place, record = self._places[index], None
        try:
            record = self._app.log.identity(place)
        except NewerFormatError:
            return "(newer format)"
        except (InputError, OSError):
            return "(damaged)"
        finally:
            self.revised.note(place, record, self.reread)
            self._methods[index % BODY_ROWS] = record.method if record else ""
        mark = "(this)" if place == self._opened else "(old)" if self.revised.has(record) else ""
        if not mark:
            return record_name(record)
        return spread(" " + record_name(record, COLUMNS - 2 - len(mark)), mark)[1:]

    def body(self) -> "Sequence[str | bytes]":
        rows = list(super().body())
        if self._unchosen:
            rows[0] = " " + str(rows[0])[1:]
        return rows

    def can_work_ahead(self) -> bool:
        return not self._opened and self._methods[self.cursor % BODY_ROWS] != self._prepared

    def work_ahead(self) -> None:
        """Loading a spectrum's method takes longer than all the rest of opening its record."""
        self._prepared = self._methods[self.cursor % BODY_ROWS]
        if self._prepared and methods.takes_spectrum(self._prepared):
            self._app.modules.prepare_to_show(self._prepared)

    def pick(self, index: int) -> None:
        self._app.say_busy("Opening")
        self._open(self._places[index])

    def key(self, key: str) -> None:
        if key == "BACK":
            self._app.show(self._back)
        elif len(key) == 1:
            prompt = Prompt(self._app, "Find a record", "Sample", self._find, is_name=True)
            prompt.key(key)
            self._app.show(prompt)
        else:
            page = self.cursor // BODY_ROWS
            super().key("DOWN" if self._unchosen and key == "ENTER" else key)
            if self.cursor // BODY_ROWS != page:
                self._app.say_busy("Reading")
            self._unchosen = False

    def _find(self, sample: str) -> None:
        app = self._app
        app.say_busy("Searching")
        places = []
        for place in app.log.mentioning(json.dumps(sample).encode()):
            try:
                record = app.log.identity(place)
            except InputError:
                continue
            if sample in (record.sample, record.number):
                places.append(place)
            if len(places) == _MOST_FOUND:
                break
        if not places:
            raise InputError("No record of " + sample)
        found = Browser(app, "Sample " + sample, places, self._open, self._opened)
        found._back, found.revised = self._back, self.revised
        app.show(found)


def _all_places(app: "App") -> range:
    places = range(app.log.last(), app.log.first() - 1, -1)
    if not len(places):
        raise InputError("There are no records yet")
    return places


def _record(app: "App", place: int) -> "Record":
    """With its method loaded, which would overflow the stack from inside a screen."""
    record = app.log.record(place, with_peaks=False)
    app.modules.prepare_to_show(record.method)
    methods.load(record.method)
    return record


def choose(app: "App", title: str, open_it: "Callable[[int], None]", opened: int) -> None:
    app.show(Browser(app, title, _all_places(app), open_it, opened))


def browse(app: "App") -> None:
    def open_it(place: int) -> None:
        record = _record(app, place)
        app.show(Results(app, place, record, app.screen, browser.revised.has(record)))

    places = _all_places(app)
    browser = Browser(app, "Records: %d" % len(places), places, open_it)
    app.show(browser)


def reprint_last(app: "App") -> None:
    """The record's method is loaded while the operator reads the question."""
    place = _all_places(app)[0]
    record = app.log.identity(place)
    app.modules.prepare_to_show(record.method)

    def show() -> None:
        app.say_busy("Opening")
        app.show(Results(app, place, _record(app, place)))

    ask_copies(app, record_name(record), lambda copies: app.spooler.add_record(place, copies), show)
