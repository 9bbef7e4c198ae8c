"""The handheld's end of a sync (docs/link-protocol.md). Only this module stays in the heap."""

import gc

from oilslip_device.modules import FOR_LINK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from oilslip_device.app import App

# A whole frame, for when there is no room for the code that makes frames.
BUSY = b"$OIL!1 0 0 busy :*21b31263\n"
_ROOM_NEEDED = 19 * 1024
_LONGEST_LINE = 512


class Link:
    def __init__(self, app: "App") -> None:
        self._app = app
        self._unread = b""
        self.session = 0  # drawn at the first frame
        self.number = 0  # of the session's latest request
        self.reply = b""  # to that request, in case it is repeated
        self.upload: dict[str, Any] | None = None

    def step(self) -> bool:
        """Answers at most one frame, and says whether more may be waiting."""
        port = self._app.board.link
        unread, self._unread = self._unread, b""
        try:
            if b"\n" not in unread:
                arrived = port.read()
                if not arrived:
                    self._unread = unread
                    return False
                unread += arrived
            start = unread.find(b"$")
            end = unread.find(b"\n", start)
            if start >= 0:
                self._unread = unread[end + 1 :] if end >= 0 else unread[start:][-_LONGEST_LINE:]
            if end > start >= 0 and b"$OIL?" in unread[start:end]:
                modules = self._app.modules
                if modules.load_next(FOR_LINK):
                    modules.forget_lists()
                    if self._app.spooler.printing():
                        modules.forget_keying()
                    self._unread = unread
                    return True
                reply = self._answer(unread[start:end])
                if reply:
                    port.write(reply)
        except (MemoryError, OSError):
            pass  # the host asks again
        return True

    def _answer(self, line: bytes) -> bytes:
        modules = self._app.modules
        if not modules.roomy and gc.mem_free() < _ROOM_NEEDED:
            modules.forget()
            if gc.mem_free() < _ROOM_NEEDED:
                return BUSY
        try:
            from oilslip_device.link.server import answer

            return answer(self._app, line)
        except MemoryError:
            return BUSY
        finally:
            # In a small heap, the next key may need the room.
            if not modules.roomy:
                modules.drop(FOR_LINK)
