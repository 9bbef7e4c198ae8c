"""What the host sends: tables, sample names, spectra, and the GBK codes that their names need."""

import json
import sys
from binascii import crc32, unhexlify

import oilslip_core
from oilslip_core.errors import InputError, NewerFormatError
from oilslip_device.modules import FOR_TABLES, SINGLE_PRECISION, TABLE_SCAN
from oilslip_device.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from oilslip_core.table import Table
    from oilslip_device.storage.words import Words

SPECTRUM_VERSION = 1
_NO_SUCH_FILE = 2
_BUILT_IN = oilslip_core.__file__.rsplit("__init__", 1)[0]


class Library:
    def __init__(self, folder: str) -> None:
        self.tables = folder + "/tables"
        self.spectra = folder + "/spectra"
        # Lines of a key, a tab and a value: number and name; character and four hex digits.
        self.names = folder + "/names.txt"
        self.glyphs = folder + "/glyphs.txt"
        self.incoming = folder + "/incoming"
        # A QuickTable gives 32-bit floats, so it serves only where all floats are.
        self.quick = SINGLE_PRECISION
        self._file: files.KeptOpen | None = None
        # A table that was read ahead of need, and the CRC of its whole file.
        self._ahead: tuple[Table, int] | None = None
        self._words: Words | None = None

    def own_table(self, method: str) -> str:
        return "%s/%s.table" % (self.tables, method)

    def built_in_table(self, method: str, demo: bool = False) -> str:
        return "%stables/%s%s.table" % (_BUILT_IN, method, "-demo" if demo else "")

    def table_path(self, method: str, demo: bool = False) -> str:
        """The lab's own table where there is one."""
        own = self.own_table(method)
        return own if not demo and files.exists(own) else self.built_in_table(method, demo)

    def table(self, method: str, demo: bool = False) -> "Table":
        """Checked against the flash on every call. Use it at once, and then `forget_table`."""
        if not demo:
            # Looking for a file takes as long as opening it.
            try:
                return self._table(self.own_table(method))
            except OSError as error:
                if error.errno != _NO_SUCH_FILE:
                    raise
        return self._table(self.built_in_table(method, demo))

    def plain_table(self, method: str, demo: bool) -> "Table":
        """Read line by line, which is slower, but spares the 6 KB of the quick reader's code."""
        return _plain_table(self.table_path(method, demo))

    def _table(self, path: str) -> "Table":
        if not self.quick:
            return _plain_table(path)
        ahead, file = self._ahead, self._file
        if ahead and file and file.path == path and file.crc() == ahead[1]:
            self._ahead = None
            return ahead[0]
        try:
            return self._quick_table(files.KeptOpen(path).rewound())
        except InputError:
            self.forget_table()
            return _plain_table(path)  # which reads it, or says what is wrong with it

    def _quick_table(self, file: files.KeptOpen) -> "Table":
        self.forget_table()
        self._file = file
        # One at a time: an import inside another fills the stack.
        for name in FOR_TABLES:
            if name not in sys.modules:
                __import__(name)
        reader, scanner = sys.modules[FOR_TABLES[1]], sys.modules[TABLE_SCAN]
        return reader.QuickTable(file, scanner.Scan)  # type: ignore[no-any-return]

    def read_table_ahead(self, method: str, demo: bool) -> None:
        """The next `table` then only has to see that no byte of the file has changed since."""
        file = files.KeptOpen(self.table_path(method, demo))
        try:
            self._ahead = self._quick_table(file), file.crc()
            file.release()  # a sync may replace it
        except (InputError, OSError):
            self.forget_table()  # `table` will meet the same, when there is a screen to say so

    def forget_table(self) -> None:
        """Closes its file."""
        if self._file:
            self._file.release()
        self._file = self._ahead = None

    def tables_at_hand(self, method: str) -> "Iterator[Table]":
        """The lab's, the built-in and the demonstration table, read one at a time."""
        shipped = [self.built_in_table(method, demo) for demo in (False, True)]
        for path in [self.own_table(method)] + shipped:
            try:
                yield _plain_table(path)
            except (InputError, OSError):
                continue  # absent or damaged

    def open_words(self) -> None:
        """Without the file, as on CPython, a slip imports its Chinese."""
        if not self._words:
            from oilslip_device.storage.words import Words

            try:
                self._words = Words(_BUILT_IN + "chinese.words")
            except OSError:
                return

    def close_words(self) -> None:
        words, self._words = self._words, None
        if words:
            words.close()

    def name_of(self, number: str) -> str:
        return _look_up(self.names, number)

    def glyph(self, character: str) -> bytes | None:
        from oilslip_core.gbk import CHARACTERS, CODES

        at = CHARACTERS.find(character)
        if at >= 0:
            return CODES[2 * at : 2 * at + 2]
        try:
            code = unhexlify(_look_up(self.glyphs, character))
        except ValueError:
            return None
        # A damaged code must not reach the printer as a command.
        return code if len(code) == 2 and code[0] > 0x80 and code[1] >= 0x40 else None

    def spectrum_files(self) -> list[str]:
        return sorted([name for name in files.names_in(self.spectra) if name.endswith(".log")])

    def spectrum(self, file: str, with_peaks: bool = True) -> "dict[str, Any]":
        """Two entries: a JSON heading with "version", "name" and "source", then the peaks."""
        try:
            with open("%s/%s" % (self.spectra, file), "rb") as stream:
                body = files.next_entry(stream) or b""
                stored: dict[str, Any] = json.loads(body.decode())
                if stored["version"] > SPECTRUM_VERSION:
                    raise NewerFormatError("This spectrum needs a newer Oilslip")
                if not (isinstance(stored["name"], str) and isinstance(stored["source"], dict)):
                    raise ValueError
                if with_peaks:
                    stored["peaks"] = _peaks(stream, len(body) + files.ENTRY_OVERHEAD)
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError("This spectrum is damaged or gone")
        return stored


def _plain_table(path: str) -> "Table":
    from oilslip_core.table import Table

    return Table(lambda: open(path, "rb"))


def _peaks(stream: "Any", offset: int) -> str:
    """Read in one piece, which the str then shares: the heap has no room for a second copy."""
    size = stream.seek(0, 2) - offset - files.ENTRY_OVERHEAD
    stream.seek(offset + 1)
    stated, space, text = stream.read(8), stream.read(1), stream.read(max(size - 1, 0))
    if not text or stated != b"%08x" % crc32(text, crc32(space)):
        raise ValueError
    return text.decode()  # type: ignore[no-any-return]


def _look_up(path: str, key: str) -> str:
    """By searching blocks: a key waits for this, and splitting thousands of lines is slow."""
    if not files.exists(path):
        return ""
    start, text = b"\n" + key.encode() + b"\t", b"\n"
    with open(path, "rb") as file:
        while True:
            block = file.read(256)
            text = text[-len(start) :] + block
            at = text.find(start)
            if at >= 0:
                file.seek(at + len(start) - len(text), 1)
                try:
                    return str(file.readline().decode().rstrip("\n"))
                except UnicodeError:
                    return ""
            if not block:
                return ""
