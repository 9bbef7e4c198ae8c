"""What can be done with a record: correct it, or check it against a duplicate."""

import json

from oilslip_core import methods
from oilslip_core.errors import InputError
from oilslip_device import samples
from oilslip_device.screens.base import Menu, Scroll
from oilslip_device.screens.results import ask_copies
from oilslip_device.storage import files
from oilslip_device.storage.drafts import NAME, OVERRUNS, SAMPLE
from oilslip_device.text import COLUMNS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from oilslip_core.records import Record
    from oilslip_device.app import App
    from oilslip_device.storage.drafts import Draft


class Duplicates(Scroll):
    def __init__(self, app: "App", first: int, second: int, related: bool) -> None:
        self._app = app
        self._related = related
        self._places = (first, second)
        lines = self._slip(COLUMNS, "en")
        super().__init__(next(lines), lines, ("UP/DOWN   ENTER print", "MENU home"))

    def can_work_ahead(self) -> bool:
        """To the end, which frees both records before a slip has to read them again."""
        return bool(self._unread)

    def _slip(self, columns: int, language: str) -> "Iterator[str]":
        from oilslip_core import duplicates

        # Two records' spectra are more than the heap should hold, and only results are compared.
        first, second = [self._app.log.record(place, with_peaks=False) for place in self._places]
        methods.load(first.method)  # as for a record's slip
        return duplicates.lines(first, second, columns, language, self._related)

    def key(self, key: str) -> None:
        if key == "ENTER":
            ask_copies(self._app, "check", lambda copies: self._app.spooler.add(self._slip, copies))
        else:
            super().key(key)


def _origin(app: "App", place: int) -> str | None:
    """The id of a record's first revision, or of the earliest that the log still names."""
    record = app.log.identity(place)
    while record.revises and record.revision > 2:
        wanted = record.revises
        earlier = app.log.with_id(wanted, with_peaks=False)
        if not earlier or earlier.revision >= record.revision:
            return wanted
        record = earlier
    return record.revises or record.id


def _check(app: "App", first: int, second: int) -> None:
    app.say_busy("Opening")
    app.modules.forget_lists()
    related = first != second and _origin(app, first) == _origin(app, second)
    app.with_room(lambda: app.show(Duplicates(app, first, second, related)))


def _require_latest(app: "App", place: int, record: "Record") -> None:
    """Two corrections of one record would both stand, each without the other's changes."""
    words = ('"%s"' % record.id).encode()
    for number in app.drafts.numbers:
        if b'"revises":' + words in (files.first_entry(app.drafts.path(number)) or b""):
            raise InputError("Its correction is unfinished. Resume or discard that from home")
    for later in app.log.mentioning(words, place):
        if later > place:
            raise InputError("It is corrected already. Correct its latest revision")


def _kept(record: "Record") -> "dict[str, Any]":
    """What a correction takes over besides the heights, for its draft's heading."""
    from oilslip_core.corrections import kept_warnings

    inputs = record.inputs
    kept: dict[str, Any] = {"revises": record.id, "revision": record.revision + 1}
    kept["warnings"] = kept_warnings(record)
    if record.table:
        kept["table"] = record.table["checksum"]
    for key in ("basis", "extra", "source"):
        if key in inputs:
            kept[key] = inputs[key]
    if "fractions" in inputs:
        kept["spectra"] = [[given["name"]] for given in record.spectra()]
    if "peaks" in inputs:
        kept["as_printed"] = "as_printed" in inputs
        # Where the operator took the estimate, the corrected heights give a new one.
        estimate = record.results.get("carbon_estimates", [None])[0]
        for option in methods.of_spectra(record.method).OPTIONS:
            if inputs.get(option[0], estimate) != estimate:
                kept[option[0]] = inputs[option[0]]
    return kept


def _keep_overruns(record: "Record", draft: "Draft") -> None:
    """They show on the review screen again, where they can be settled."""
    from oilslip_core.guard import OVERRUN

    overruns = [warning[1:] for warning in record.warnings if warning[0] == OVERRUN]
    if overruns:
        draft.put(OVERRUNS, json.dumps(overruns))


def _correct(app: "App", place: int) -> None:
    """Opens a record's inputs in a new draft; the record itself stays as it is."""
    record = app.log.record(place)
    _require_latest(app, place, record)
    inputs = record.inputs
    # Pairs can hold any spectrum, however it came in.
    form = "pairs" if "peaks" in inputs else methods.load(record.method).FORMS[0]
    if "fractions" in inputs:
        form = "fractions"
    draft = samples.new_draft(app, record.method, form, **_kept(record))
    draft.put(SAMPLE, record.number or record.sample)
    draft.put(NAME, record.sample if record.number else "")
    if not methods.takes_spectrum(record.method):
        _keep_overruns(record, draft)
    inputs.pop("fractions", None)  # they are read again when it is calculated
    app.reopen(draft, inputs)


def show(app: "App", place: int, title: str) -> None:
    def correct() -> None:
        app.say_busy("Opening")
        app.with_room(lambda: _correct(app, place))

    def compare() -> None:
        from oilslip_device.screens import browser

        browser.choose(app, "Compare with", lambda other: _check(app, place, other), place)

    choices = (
        ("1", "Correct", correct),
        ("2", "Check a duplicate", compare),
    )
    app.show(Menu(app, title, choices))
