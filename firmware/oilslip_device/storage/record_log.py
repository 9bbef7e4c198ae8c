"""Records in append-only files. A record's place counts up from 1 and names its file."""

import os

from oilslip_core import records
from oilslip_core.errors import InputError
from oilslip_device.storage import files
from oilslip_device.storage.search import Search

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# A file wastes half a 4 KB block on average, and is read whole to find a record in it.
PER_FILE = 64
LOW_BYTES = 64 * 1024
# Enough to finish the largest sample that has been started.
FULL_BYTES = 32 * 1024
_PEAKS = b'"peaks":"'
_LONGEST_IDENTITY = 256


def _text_start(body: bytes) -> int:
    return body.index(b" ", 1) + 1


def _without_peaks(body: bytes | None) -> bytes | None:
    """Inside a JSON string a quote has a backslash before it, so only the key itself is found."""
    if not body:
        return None
    parts: list[bytes] = []
    start = _text_start(body)
    while True:
        at = body.find(_PEAKS, start)
        if at < 0:
            return b"".join(parts + [body[start:]])
        parts.append(body[start : at + len(_PEAKS)])
        start = body.index(b'"', at + len(_PEAKS))


def _place(body: bytes) -> int:
    return int(body[1 : body.index(b" ", 1)].decode())


class RecordLog:
    """Nothing is read until it is needed, and then one file, however many records there are."""

    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._last: int | None = None
        self._first = 1
        self._indexed = -1
        # Of the entries of the file that is indexed.
        self._offsets: list[int | None] = []
        self._sizes = [0] * PER_FILE
        self._damaged_at_end = 0
        self._free: int | None = None
        files.make_folder(folder)
        self._notes = files.Notes(folder + "/confirmed.json")
        self.search = Search(folder)

    def _path(self, number: int) -> str:
        return "%s/%d.log" % (self._folder, number)

    def _index(self, number: int) -> None:
        if number == self._indexed:
            return
        self._indexed = -1
        self._offsets = [None] * PER_FILE
        self._damaged_at_end = 0
        if files.exists(self._path(number)):
            for offset, size, head in files.outlines(self._path(number)):
                self._damaged_at_end = 0 if head else self._damaged_at_end + 1
                if head:
                    slot = (_place(head) - 1) % PER_FILE
                    self._offsets[slot], self._sizes[slot] = offset, size
        self._indexed = number

    def first(self) -> int:
        """The lowest place that has not been given up to make room."""
        self.last()
        return self._first

    def last(self) -> int:
        """The highest place in use, or 0. A damaged record keeps its place."""
        if self._last is None:
            numbers = files.numbers_in(self._folder) or [self.confirmed() // PER_FILE]
            number, self._first = numbers[-1], numbers[0] * PER_FILE + 1
            self._index(number)
            used = PER_FILE
            while used and self._offsets[used - 1] is None:
                used -= 1
            used = min(used + self._damaged_at_end, PER_FILE)
            self._last = max(number * PER_FILE + used, self.confirmed())
        return self._last

    def files_back_to(self, place: int = 1) -> range:
        """Their numbers, newest first. Listing the folder would keep a key waiting."""
        oldest = max(place, self.first())
        return range((self.last() - 1) // PER_FILE, (oldest - 1) // PER_FILE - 1, -1)

    def append(self, record: records.Record) -> int:
        place = self.last() + 1
        number, slot = divmod(place - 1, PER_FILE)
        # Forgotten first: if the write fails, what reached the flash has to be read again.
        self._last, indexed, self._indexed = None, self._indexed, -1
        head, text = b" %d " % place, record.encode().encode()
        end = files.append_entry(self._path(number), head, text)
        size = len(head) + len(text) + files.ENTRY_OVERHEAD
        if indexed == number:
            self._offsets[slot] = end - size + len(files.ENTRY_START)
            self._sizes[slot] = len(head) + len(text)
        self._last, self._indexed = place, indexed
        if self._free is not None:
            self._free -= 2 * size
        return place

    def _entry(self, place: int) -> bytes | None:
        """Its place, and then its text."""
        number, slot = divmod(place - 1, PER_FILE)
        self._index(number)
        offset = self._offsets[slot]
        if offset is None:
            return None
        return files.entry_at(self._path(number), offset, self._sizes[slot])

    def text(self, place: int) -> bytes | None:
        """A record as `Record.encode` gave it; None if it is damaged or gone."""
        body = self._entry(place)
        return body[_text_start(body) :] if body else None

    def record(self, place: int, with_peaks: bool = True) -> records.Record:
        """Only a correction needs a spectrum's peaks, which take most of the time and the heap."""
        text = self.text(place) if with_peaks else _without_peaks(self._entry(place))
        if not text:
            raise InputError("This record is damaged or gone")
        return records.decode(text.decode())

    def identity(self, place: int) -> records.Record:
        """For a list: a record without its inputs and results, which is far quicker to read."""
        head = (self._entry(place) or b"")[:_LONGEST_IDENTITY]
        try:
            # The first bracket opens the inputs, unless it is part of a name.
            end = min([head.find(bracket) for bracket in (b",[", b",{") if bracket in head])
            return records.decode((head[_text_start(head) : end] + b",{},{},null,[]]").decode())
        except (InputError, ValueError):
            return self.record(place, with_peaks=False)

    def mentioning(self, words: bytes, back_to: int = 1) -> "Iterator[int]":
        """The places, newest first, of the records whose text holds these bytes."""
        for number in reversed(files.numbers_in(self._folder)):
            if (number + 1) * PER_FILE < back_to:
                return
            found = files.outlines(self._path(number), words)
            yield from reversed([_place(head) for _, _, head in found if head])

    def with_id(self, record_id: str, with_peaks: bool = True) -> records.Record | None:
        """None if it is damaged or gone."""
        for place in self.mentioning(('"%s"' % record_id).encode()):
            try:
                if self.identity(place).id == record_id:
                    return self.record(place, with_peaks)
            except InputError:
                continue
        return None

    def confirmed(self) -> int:
        """A host has archived every record up to this place."""
        return int(self._notes.values.get("place", 0))

    def confirm(self, place: int) -> None:
        self._notes.update({"place": max(self.confirmed(), min(place, self.last()))})

    def room(self, measure: bool = False) -> str:
        """'ok', 'low' or 'full', after dropping confirmed records if it would not be 'ok'.

        Counting free blocks is slow, so a low estimate serves until it nears the limit.
        """
        if measure or self._free is None or self._free < 2 * LOW_BYTES:
            self._free = files.free_bytes(self._folder)
        while self._free is not None and self._free < LOW_BYTES:
            if not self.drop_oldest():
                return "full" if self._free < FULL_BYTES else "low"
        return "ok"

    def drop_oldest(self) -> bool:
        """Gives up the oldest file, if it is not the newest and a host has all of it."""
        numbers = files.numbers_in(self._folder)
        if len(numbers) < 2 or (numbers[0] + 1) * PER_FILE > self.confirmed():
            return False
        self._indexed = -1
        os.remove(self._path(numbers[0]))
        self._first = numbers[1] * PER_FILE + 1
        self._free = files.free_bytes(self._folder)
        return True
