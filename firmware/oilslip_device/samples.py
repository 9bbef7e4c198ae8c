"""A sample's data, from a new draft to a saved record. Nothing here shows a screen."""

import hashlib
import os
from binascii import hexlify

from oilslip_core.errors import InputError, NewerFormatError
from oilslip_core.methods import of_spectra, takes_spectrum
from oilslip_device.forms import form_of
from oilslip_device.storage.drafts import NAME, SAMPLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from oilslip_core.records import Record
    from oilslip_core.table import Table
    from oilslip_device.app import App
    from oilslip_device.storage.drafts import Draft

# The "form" of a stored spectrum, of which nothing is keyed.
STORED = "stored"


def new_draft(app: "App", method: str, form: str, **more: "Any") -> "Draft":
    """The record's id is drawn now, so that a draft can tell whether it was saved already."""
    if app.room == "full":
        app.check_room()
    if app.room == "full":
        raise InputError("Memory is full. Sync with the host to make room")
    # A wiped flash remembers nothing, so the id rests on chance, the chip and the moment.
    moment = "%d %d" % (app.board.clock.ticks(), app.log.last())
    seed = os.urandom(16) + app.board.serial_number + moment.encode()
    heading = {"id": hexlify(hashlib.sha256(seed).digest()[:8]).decode()}
    heading.update({"method": method, "form": form})
    heading.update(more)
    return app.drafts.new(heading)


def unfinished(app: "App", number: int) -> "Draft | None":
    """A draft, unless it is empty or the power went between saving its record and removing it."""
    try:
        draft = app.drafts.glance(number)
    except (NewerFormatError, OSError):
        return None
    if not draft.heading and not draft.damaged:
        draft.remove()
        return None
    if "id" in draft.heading and app.log.last():
        newest = app.log.text(app.log.last())
        if newest and draft.heading["id"].encode() in newest[:32]:
            draft.read_rest()
            draft.remove()
            # The stack has no room here for loading a form.
            app.later(lambda: remember(app, form_of(app, draft).remembered()))
            return None
    return draft


def remember(app: "App", values: dict[str, str]) -> None:
    try:
        app.previous.update(values)
    except (NewerFormatError, OSError):
        return  # only the next sample's offers suffer


def table_for(app: "App", draft: "Draft") -> "Table":
    """The one in force. A correction has the original's, if that is at hand."""
    heading, library = draft.heading, app.library
    if "revises" in heading and "table" not in heading:
        _look_up_original(app, heading)
    if "table" not in heading and of_spectra(heading["method"]).PATTERN_SUMS:
        # The quick reader would only pass on a table with such long fields.
        return library.plain_table(heading["method"], heading.get("demo", False))
    if "table" not in heading:
        return library.table(heading["method"], heading.get("demo", False))
    from oilslip_core.corrections import own_table

    own = own_table(heading["table"], library.tables_at_hand(heading["method"]))
    return own or library.table(heading["method"])


def _look_up_original(app: "App", heading: "dict[str, Any]") -> None:
    """For a correction begun on firmware that did not note the original's table in the draft."""
    original = app.log.with_id(heading["revises"], with_peaks=False)
    if original and original.table:
        heading["table"] = original.table["checksum"]


def save(app: "App", draft: "Draft", record: "Record") -> int:
    """Completes a calculated record from its draft, and gives its place in the log."""
    heading = draft.heading
    record.id = heading["id"]
    record.number = draft[SAMPLE] if draft[NAME] else None
    record.time = app.calendar.now()
    record.revision = heading.get("revision", 1)
    record.revises = heading.get("revises")
    for warning in heading.get("warnings", ()):
        if warning not in record.warnings:
            record.warnings.append(warning)
    if not takes_spectrum(record.method):
        from oilslip_core import guard

        overruns = [[guard.OVERRUN] + arguments for arguments in draft.overruns()]
        guard.warn_of(record, overruns, app.settings["guard"] == "on")
    if "table" in heading:
        from oilslip_core.corrections import say_which_table

        say_which_table(record, heading["table"])
    app.log.search.stop()
    return app.log.append(record)
