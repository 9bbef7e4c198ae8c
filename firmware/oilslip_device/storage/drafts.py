"""Samples that are being keyed in. Each accepted value is on the flash before it is shown."""

import json

from oilslip_core.errors import InputError, NewerFormatError
from oilslip_device.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = 1
# The slots that every draft starts with: what was keyed, and the name that the host sent for it.
SAMPLE = 0
NAME = 1
# In a GC draft, after the last carbon: as JSON, the arguments of each `guard.OVERRUN` so far.
OVERRUNS = 126
# In the text of each entry that sets slot SAMPLE.
_OF_SAMPLE = b',0,"'
_MOST = 20
# Values lie in pages, and those far from the cursor are joined into one string each: as separate
# strings, a keyed spectrum would fill the heap.
_PAGE = 32


class Draft:
    """A heading, text values in numbered slots, and the position of the cursor."""

    def __init__(self, drafts: "Drafts", number: int, heading: "dict[str, Any]") -> None:
        self._drafts = drafts
        self._number = number
        self._path = drafts.path(number)
        self.heading = heading
        self.position = 0
        self.damaged = False
        self.number_in_use = False  # as far as the search has got
        self._pages: list[list[str] | str] = []
        self._size: int | None = None
        self._unread = False

    def _page(self, number: int) -> list[str]:
        if number >= len(self._pages):
            return [""] * _PAGE
        page = self._pages[number]
        if isinstance(page, str):
            for other, values in enumerate(self._pages):
                if abs(other - number) > 1 and not isinstance(values, str):
                    self._pages[other] = "\t".join(values)
            page = self._pages[number] = page.split("\t")
        return page

    def __getitem__(self, slot: int) -> str:
        return self._page(slot // _PAGE)[slot % _PAGE]

    def span(self, start: int, stop: int) -> list[str]:
        values: list[str] = []
        for number in range(start // _PAGE, (stop + _PAGE - 1) // _PAGE):
            values += self._page(number)
        return values[start % _PAGE : start % _PAGE + stop - start]

    def size(self) -> int:
        """One more than the highest slot that is not blank."""
        if self._size is None:
            self._size = self._measured()
        return self._size

    def _measured(self) -> int:
        for number in range(len(self._pages) - 1, -1, -1):
            used = "\t".join(self._page(number)).rstrip("\t")
            if used:
                return number * _PAGE + used.count("\t") + 1
        return 0

    def overruns(self) -> list[list[str]]:
        text = self[OVERRUNS]
        return list(json.loads(text)) if text else []

    def put(self, slot: int, value: str) -> None:
        """In memory only, until the first `save`."""
        self._size = None
        while len(self._pages) <= slot // _PAGE:
            self._pages.append("\t" * (_PAGE - 1))
        self._page(slot // _PAGE)[slot % _PAGE] = value

    def is_saved(self) -> bool:
        return self._number in self._drafts.numbers

    def save(self, position: int, slot: int, *values: str) -> None:
        if not self.is_saved():
            self._create()
        files.append_entry(self._path, _line([position, slot] + list(values)))
        self._apply(position, slot, values)

    def _apply(self, position: int, slot: int, values: "tuple[str, ...] | list[str]") -> None:
        self.position = position
        for index, value in enumerate(values):
            self.put(slot + index, value)

    def _create(self) -> None:
        """Under another name first, so that a correction never resumes with half its heights."""
        new = self._path + ".new" if self._pages else self._path
        files.append_entry(new, _line([VERSION, self.heading]), afresh=True)
        for number in range(len(self._pages)):
            files.append_entry(new, _line([0, number * _PAGE] + self._page(number)))
        if new != self._path:
            files.replace(new, self._path)
        self._drafts.numbers.append(self._number)

    def remove(self) -> None:
        if self.is_saved():
            files.remove(self._path)
            self._drafts.numbers.remove(self._number)

    def glance(self) -> None:
        """Reads only the heading and the sample's number, since a long draft takes a second."""
        self._unread = True
        self._take(files.first_entry(self._path))
        if self.heading:
            for body in files.entries_with(self._path, _OF_SAMPLE):
                self._take(body)
        else:
            self.damaged = False  # it may only be empty
            self.read_rest()

    def read_rest(self) -> None:
        """After a `glance`, and before any other slot is used."""
        if self._unread:
            for _, body in files.entries(self._path):
                self._take(body)
            if self.damaged:
                self.position = 0
            self._unread = False

    def _take(self, body: bytes | None) -> None:
        entry = json.loads(body.decode()) if body else None
        if not entry:
            self.damaged = True
        elif not isinstance(entry[1], dict):
            self._apply(entry[0], entry[1], entry[2:])
        elif entry[0] > VERSION:
            raise NewerFormatError("This sample was keyed on a newer Oilslip")
        else:
            self.heading = entry[1]


def _line(entry: "list[Any]") -> bytes:
    return (" " + json.dumps(entry, separators=(",", ":"))).encode()


class Drafts:
    """Starting a sample never costs an unfinished one: each has a file of its own."""

    def __init__(self, folder: str) -> None:
        files.make_folder(folder)
        self._folder = folder
        self.numbers = files.numbers_in(folder)

    def path(self, number: int) -> str:
        return "%s/%d.log" % (self._folder, number)

    def new(self, heading: "dict[str, Any]") -> Draft:
        if len(self.numbers) >= _MOST:
            raise InputError("Too many unfinished samples. Resume or discard one")
        return Draft(self, max(self.numbers or [0]) + 1, heading)

    def glance(self, number: int) -> Draft:
        draft = Draft(self, number, {})
        draft.glance()
        return draft
