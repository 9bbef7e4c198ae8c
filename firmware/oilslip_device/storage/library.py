"""What the host sends: tables, sample names, spectra, and the GBK codes that their names need."""

import json

import oilslip_core
from oilslip_core.errors import InputError, NewerFormatError
from oilslip_core.streams import pieces
from oilslip_device.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from oilslip_core.table import Table

SPECTRUM_VERSION = 1
_BUILT_IN = oilslip_core.__file__.rsplit("__init__", 1)[0]


class Library:
    def __init__(self, folder: str) -> None:
        self.tables = folder + "/tables"
        self.spectra = folder + "/spectra"
        # Lines of a key, a tab and a value: number and name; character and four hex digits.
        self.names = folder + "/names.txt"
        self.glyphs = folder + "/glyphs.txt"
        self.incoming = folder + "/incoming"

    def own_table(self, method: str) -> str:
        return "%s/%s.table" % (self.tables, method)

    def built_in_table(self, method: str, demo: bool = False) -> str:
        return "%stables/%s%s.table" % (_BUILT_IN, method, "-demo" if demo else "")

    def table_path(self, method: str, demo: bool = False) -> str:
        """The lab's own table where there is one."""
        own = self.own_table(method)
        return own if not demo and files.exists(own) else self.built_in_table(method, demo)

    def table(self, method: str, demo: bool = False) -> "Table":
        """Use it at once: a sync may replace the file that it reads its matrices from."""
        from oilslip_core.table import Table

        path = self.table_path(method, demo)
        return Table(lambda: open(path, "rb"))

    def name_of(self, number: str) -> str:
        return _look_up(self.names, number)

    def glyph(self, character: str) -> bytes | None:
        from binascii import unhexlify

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
        path = self.spectra + "/" + file
        body = files.entry_at(path, 0) if files.exists(path) else None
        if not body:
            raise InputError("This spectrum is damaged or gone")
        stored: dict[str, Any] = json.loads(body.decode())
        if stored["version"] > SPECTRUM_VERSION:
            raise NewerFormatError("This spectrum needs a newer Oilslip")
        if with_peaks:
            peaks = files.entry_at(path, len(body) + files.ENTRY_OVERHEAD)
            if not peaks:
                raise InputError("This spectrum is damaged or gone")
            stored["peaks"] = peaks.decode().strip()
        return stored


def _look_up(path: str, key: str) -> str:
    start = key.encode() + b"\t"
    if files.exists(path):
        with open(path, "rb") as file:
            for line in pieces(file):
                if line.startswith(start):
                    try:
                        return line[len(start) :].decode()
                    except UnicodeError:
                        break
    return ""
