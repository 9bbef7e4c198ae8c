"""The stored records, newest first, and the search by sample number."""

import json

from oilslip_core import methods
from oilslip_core.errors import InputError, NewerFormatError
from oilslip_device.screens.field import Prompt
from oilslip_device.screens.picker import Picker
from oilslip_device.screens.results import Results, record_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from oilslip_core.records import Record
    from oilslip_device.app import App

_MOST_FOUND = 50


class Browser(Picker):
    def __init__(
        self, app: "App", title: str, places: "Sequence[int]", open_it: "Callable[[int], None]"
    ) -> None:
        super().__init__(title, len(places), ("UP/DOWN   ENTER open", "0-9 find    MENU home"))
        self._app = app
        self._back = app.screen
        self._places = places
        self._open = open_it

    def label(self, index: int) -> str:
        try:
            return record_name(self._app.log.record(self._places[index]))
        except NewerFormatError:
            return "(newer format)"
        except (InputError, OSError):
            return "(damaged)"

    def pick(self, index: int) -> None:
        self._open(self._places[index])

    def key(self, key: str) -> None:
        if key == "BACK":
            self._app.show(self._back)
        elif len(key) == 1:
            prompt = Prompt(self._app, "Find a record", "Sample", self._find, is_name=True)
            prompt.key(key)
            self._app.show(prompt)
        else:
            super().key(key)

    def _find(self, sample: str) -> None:
        app = self._app
        app.say_busy("Searching")
        places = []
        for place in app.log.mentioning(json.dumps(sample).encode()):
            try:
                record = app.log.record(place)
            except InputError:
                continue
            if sample in (record.sample, record.number):
                places.append(place)
            if len(places) == _MOST_FOUND:
                break
        if not places:
            raise InputError("No record of " + sample)
        found = Browser(app, "Sample " + sample, places, self._open)
        found._back = self._back
        app.show(found)


def _all_places(app: "App") -> range:
    places = range(app.log.last(), app.log.first() - 1, -1)
    if not len(places):
        raise InputError("There are no records yet")
    return places


def _record(app: "App", place: int) -> "Record":
    """With its method loaded, which would overflow the stack from inside a screen."""
    record = app.log.record(place)
    methods.load(record.method)
    return record


def choose(app: "App", title: str, open_it: "Callable[[int], None]") -> None:
    app.show(Browser(app, title, _all_places(app), open_it))


def browse(app: "App") -> None:
    def open_it(place: int) -> None:
        app.show(Results(app, place, _record(app, place), app.screen))

    choose(app, "Records: %d" % len(_all_places(app)), open_it)


def reprint_last(app: "App") -> None:
    place = _all_places(app)[0]
    results = Results(app, place, _record(app, place))
    app.show(results)
    results.reprint()
