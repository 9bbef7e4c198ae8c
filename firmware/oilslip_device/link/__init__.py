"""The handheld's end of a sync (docs/link.md). Only this module stays in the heap."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from oilslip_device.app import App

_LONGEST_LINE = 512
_ON_DEMAND = ("oilslip_core.frames", "oilslip_device.link.server", "oilslip_device.link.uploads")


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
        unread, self._unread = self._unread, b""
        try:
            if b"\n" not in unread:
                arrived = self._app.board.link.read()
                if not arrived:
                    self._unread = unread
                    return False
                unread += arrived
            start = unread.find(b"$")
            if start >= 0:
                end = unread.find(b"\n", start)
                self._unread = unread[end + 1 :] if end >= 0 else unread[start:][-_LONGEST_LINE:]
                if end >= 0 and b"$OIL?" in unread[start:end]:
                    self._answer(unread[start:end])
        except (MemoryError, OSError):
            pass  # the host asks again
        return True

    def _answer(self, line: bytes) -> None:
        app = self._app
        try:
            from oilslip_device.link.server import answer

            reply = answer(app, line)
        finally:
            if not app.modules.roomy:
                # The next key may need the room.
                for name in _ON_DEMAND:
                    package, _, module = name.rpartition(".")
                    if sys.modules.pop(name, None) and hasattr(sys.modules[package], module):
                        delattr(sys.modules[package], module)
        if reply:
            app.board.link.write(reply)
