"""File operations that behave alike on littlefs and on a desktop."""

import json
import os
from binascii import crc32

from oilslip_core.errors import NewerFormatError
from oilslip_core.streams import pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, BinaryIO

VERSION = 1
# littlefs counts each folder's two blocks twice. A board has at least this many folders.
FOLDERS = 6
# Entries are fenced at both ends, so that a damaged fence spoils only its own entry.
ENTRY_START = b"\x1e"
_CRC_DIGITS = 8
ENTRY_OVERHEAD = _CRC_DIGITS + 2
_BLOCK = 512
_HEAD = 24


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def names_in(folder: str) -> list[str]:
    return os.listdir(folder) if exists(folder) else []


def numbers_in(folder: str) -> list[int]:
    """Of the files named NUMBER.log, in order."""
    stems = [name[:-4] for name in names_in(folder) if name.endswith(".log")]
    return sorted([int(stem) for stem in stems if stem.isdigit()])


def make_folder(folder: str) -> None:
    if not exists(folder):
        os.mkdir(folder)


def remove(path: str) -> None:
    if exists(path):
        os.remove(path)


def replace(new: str, old: str) -> None:
    """Atomic on littlefs. Windows has it under another name."""
    getattr(os, "replace", os.rename)(new, old)


def write_whole(path: str, data: bytes) -> None:
    with open(path + ".new", "wb") as file:
        file.write(data)
    replace(path + ".new", path)


def free_bytes(folder: str) -> int | None:
    """Slow on littlefs, which walks every file to count. None where the system can't say."""
    if not hasattr(os, "statvfs"):
        return None
    status = os.statvfs(folder)
    # Near the end the count goes below 0, which a 64-bit build shows as a huge number.
    blocks = status[4] if status[4] <= status[2] else status[4] - (1 << 32)
    return int(status[1] * max(blocks + 2 * FOLDERS, 0))


def append_entry(path: str, *parts: bytes, afresh: bool = False) -> int:
    """Adds one checksummed line, and gives where it ends. It is on the flash when this returns."""
    crc = 0
    for part in parts:
        crc = crc32(part, crc)
    with open(path, "wb" if afresh else "ab") as file:
        file.write(ENTRY_START + b"%08x" % crc)
        for part in parts:
            file.write(part)
        file.write(b"\n")
        return int(file.tell())


def _body(entry: bytes) -> bytes | None:
    body = entry[_CRC_DIGITS:]
    return body if body and entry[:_CRC_DIGITS] == b"%08x" % crc32(body) else None


def entries(path: str) -> "Iterator[tuple[int, bytes | None]]":
    """Where each entry starts, and what it holds; None for a damaged one. Read it to its end."""
    offset = 0
    with open(path, "rb") as file:
        for line in pieces(file):
            for entry in line.split(ENTRY_START):
                if entry:
                    yield offset, _body(entry)
                offset += len(entry) + 1


def outlines(path: str, words: bytes = b"") -> "Iterator[tuple[int, int, bytes | None]]":
    """As `entries`, but with a body's size and only its first bytes: the heap never holds it whole.

    Given `words`, it leaves out the entries that lack them.
    """
    offset = size = crc = 0
    head = seam = b""
    is_wanted, has_more = not words, True
    with open(path, "rb") as file:
        while has_more:
            block = file.read(2 * _BLOCK)
            has_more = bool(block)
            parts = block.replace(b"\n", ENTRY_START).split(ENTRY_START)
            # The last part goes on in the next block.
            ends = len(parts) - has_more
            for part in parts:
                ends -= 1
                if part:
                    crc = crc32(memoryview(part)[max(_CRC_DIGITS - size, 0) :], crc)
                    head += part[: _HEAD - len(head)]
                    size += len(part)
                    if not is_wanted:
                        seam += part
                        is_wanted, seam = words in seam, seam[-len(words) :]
                if ends < 0:
                    break
                if size:
                    start = head[_CRC_DIGITS:]
                    if is_wanted:
                        is_sound = start and head.startswith(b"%08x" % crc)
                        yield offset, size - _CRC_DIGITS, start if is_sound else None
                    offset += size
                    size = crc = 0
                    head = seam = b""
                    is_wanted = not words
                offset += 1


def entries_with(path: str, words: bytes) -> "Iterator[bytes | None]":
    """Only those that hold these bytes, far sooner than `entries` gives all. Read it to its end."""
    rest = b""
    with open(path, "rb") as file:
        # A last entry may have lost its line feed.
        while block := file.read(_BLOCK) or (rest and b"\n"):
            lines, _, rest = (rest + block).rpartition(b"\n")
            if words in lines:
                for entry in lines.replace(b"\n", ENTRY_START).split(ENTRY_START):
                    if words in entry:
                        yield _body(entry)


def entry_at(path: str, offset: int, size: int) -> bytes | None:
    """One that `entries` found there, with a body of that size, if it is still sound."""
    with open(path, "rb") as file:
        file.seek(offset)
        return _read_body(file, size)


def first_entry(path: str) -> bytes | None:
    with open(path, "rb") as file:
        return next_entry(file)


def _read_body(file: "BinaryIO", size: int) -> bytes | None:
    stated, body = file.read(_CRC_DIGITS), file.read(size)
    return body if body and stated == b"%08x" % crc32(body) else None


def next_entry(file: "BinaryIO") -> bytes | None:
    """Its end is found first, so that the heap need hold only one copy of a long one."""
    block, size = file.read(_BLOCK).lstrip(ENTRY_START), 0
    start = file.seek(0, 1) - len(block)
    while block:
        end = block.find(b"\n") % (len(block) + 1)  # the block's length, if it has none
        end = block.find(ENTRY_START, 0, end) % (end + 1)
        if end < len(block) and not size:
            return _body(block[:end])
        size += end
        block = file.read(_BLOCK) if end == len(block) else b""
    file.seek(start)
    return _read_body(file, max(size - _CRC_DIGITS, 0))


class Notes:
    """A few named values in one JSON file, which is replaced whole."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._newer = False
        self.values: dict[str, Any] = {}
        try:
            with open(path, "rb") as file:
                stored = json.loads(file.read().decode())
            self._newer = stored["version"] > VERSION
            if not self._newer:
                self.values = dict(stored["values"])
        except (OSError, ValueError, KeyError, TypeError):
            pass

    def update(self, changes: "dict[str, Any]") -> None:
        if self._newer:
            raise NewerFormatError("Stored by a newer Oilslip, so left unchanged")
        values = dict(self.values)
        values.update(changes)
        if values != self.values:
            write_whole(self._path, json.dumps({"version": VERSION, "values": values}).encode())
            self.values = values


class KeptOpen:
    """A file that is read several times, and stays open between them: opening one takes 3 ms."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._file: Any = None

    def rewound(self) -> "KeptOpen":
        if not self._file:
            self._file = open(self.path, "rb")  # noqa: SIM115
        self._file.seek(0)
        return self

    def read(self, size: int) -> bytes:
        return self._file.read(size)  # type: ignore[no-any-return]

    def readinto(self, buffer: memoryview) -> int:
        return self._file.readinto(buffer)  # type: ignore[no-any-return]

    def seek(self, offset: int) -> int:
        return int(self._file.seek(offset))

    def crc(self) -> int:
        """Of the whole file."""
        self.rewound()
        block, crc = memoryview(bytearray(4 * _BLOCK)), 0
        while size := self._file.readinto(block):
            crc = crc32(block if size == len(block) else block[:size], crc)
        return crc

    def close(self) -> None:
        """A reader has done with it. Only `release` closes it."""

    def release(self) -> None:
        file, self._file = self._file, None
        if file:
            file.close()
