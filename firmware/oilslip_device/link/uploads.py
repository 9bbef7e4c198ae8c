"""Files from the host. One is written aside, read back and checked, and only then renamed."""

from binascii import crc32

from oilslip_core.errors import InputError
from oilslip_core.streams import pieces
from oilslip_device.link.server import checksum, path_of
from oilslip_device.storage import files
from oilslip_device.storage.record_log import FULL_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from oilslip_device.app import App
    from oilslip_device.link.server import Answer, Handler

_LARGEST = 256 * 1024
# A part-filled block, and a folder's two.
_OVERHEAD = 3 * 4096
_TABLE_LINES_A_REQUEST = 24


def abandon(app: "App") -> None:
    upload, app.link.upload = app.link.upload, None
    try:
        if upload:
            upload["file"].close()
    except OSError:
        pass  # it is not wanted anyway
    files.remove(app.library.incoming)


def _writable(app: "App", words: list[str]) -> str:
    if words[0] not in ("table", "names", "glyphs", "spectrum"):
        raise InputError("that file can't be changed")
    return path_of(app, words[0], words[1])


def _begin(app: "App", words: list[str], data: bytes) -> "Answer":
    path, size, crc = _writable(app, words), int(words[2]), int(words[3])
    if not 0 <= size <= _LARGEST:
        raise InputError("the file is over %d KB" % (_LARGEST // 1024))
    abandon(app)
    free = files.free_bytes(app.board.data_folder)
    if free is not None and free < size + _OVERHEAD + FULL_BYTES:
        if app.log.drop_oldest():
            return ["more"], b""
        raise InputError("its memory is too full; remove some spectra")
    # Kept open, since littlefs copies a file's last block each time that it is opened to append.
    file = open(app.library.incoming, "wb")  # noqa: SIM115
    app.link.upload = {"path": path, "file": file, "wanted": (size, crc), "written": 0}
    if words[0] == "table":
        app.link.upload["method"] = words[1]
    return [], b""


def _upload(app: "App") -> "dict[str, Any]":
    if not app.link.upload:
        raise InputError("no file is being sent")
    return app.link.upload


def _put(app: "App", words: list[str], data: bytes) -> "Answer":
    upload = _upload(app)
    offset = int(words[0])
    end = offset + len(data)
    if end != upload["written"]:  # as it is when the heap had no room for the reply
        if offset != upload["written"] or end > upload["wanted"][0]:
            raise InputError("a piece of the file is out of place")
        upload["file"].write(data)
        upload["written"] = end
    return [], b""


def _keep(app: "App", words: list[str], data: bytes) -> "Answer":
    """Asked again for as long as it says "more"."""
    upload, incoming = _upload(app), app.library.incoming
    if "read" not in upload:
        upload["file"].close()
        upload["read"] = (0, 0)
    elif upload["read"] != upload["wanted"]:
        before, upload["read"] = upload["read"], checksum(incoming, *upload["read"])
        if upload["read"] == before:
            raise InputError("the file did not arrive whole")
    elif "method" in upload:
        _check_table(incoming, upload)
    else:
        files.make_folder(upload["path"].rsplit("/", 1)[0])
        files.replace(incoming, upload["path"])
        app.link.upload = None
        app.later(app.check_room, True)
        return [], b""
    return ["more"], b""


def _check_table(path: str, upload: "dict[str, Any]") -> None:
    """A few lines of what `Table` checks in one go, which would keep the keys waiting."""
    offset, crc, key, found = upload.get("table", (0, 0, b"", {}))
    with open(path, "rb") as file:
        file.seek(offset)
        for count, line in enumerate(pieces(file)):
            if count == _TABLE_LINES_A_REQUEST:
                upload["table"] = (offset, crc, key, found)
                return
            first, offset, line = not offset, offset + len(line) + 1, line.rstrip()
            if first:
                if line != b"oilslip-table 1":
                    raise InputError("it is no table of a format that this firmware knows")
            elif line and not line.startswith(b"#"):
                if line[0] not in (9, 32):
                    key = line.split(b"=")[0].strip()
                if key in (b"method", b"checksum") and b'"' in line:
                    found[key] = line.split(b'"')[1].decode()
                if key not in (b"name", b"checksum"):
                    crc = crc32(line + b"\n", crc)
    if found != {b"method": upload["method"], b"checksum": "%08x" % crc}:
        raise InputError("the table is damaged, or for another method")
    del upload["method"]


def _remove(app: "App", words: list[str], data: bytes) -> "Answer":
    if words[0] == "glyphs":
        raise InputError("old records need the glyphs")
    path = _writable(app, words)
    if not files.exists(path):
        return [], b""
    files.remove(path)
    app.later(app.check_room, True)
    return ["removed"], b""


HANDLERS: "dict[str, Handler]" = {"begin": _begin, "put": _put, "keep": _keep, "remove": _remove}
