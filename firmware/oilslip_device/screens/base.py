"""What every screen is: a title, a body, and a line or two that say what the keys do."""

from oilslip_core.layout import Layout
from oilslip_device.text import COLUMNS, spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from oilslip_device.app import App

ROWS = 8
# Between the title and two lines of help.
BODY_ROWS = 5
LAYOUT = Layout(COLUMNS)
_BLANK = b" " * COLUMNS


class Screen:
    def __init__(self, title: str, rows: "Sequence[str | bytes]", keys: "Sequence[str]") -> None:
        self.title = title
        self.rows = rows
        self.keys = keys

    def body(self) -> "Sequence[str | bytes]":
        """Text, or bytes for rows that hold bars."""
        return self.rows

    def key(self, key: str) -> None:
        """Any key but MENU, which always leads home."""

    def leave(self) -> None:
        """Called on MENU."""

    def reread(self) -> None:
        """Called when the host has changed a setting."""

    def can_work_ahead(self) -> bool:
        return False

    def work_ahead(self) -> None:
        """Called between keys, for a little of what the next key may need."""


def row(text: "str | bytes") -> bytes:
    if isinstance(text, str):
        data = text.encode()
        if len(data) != len(text):
            # A question mark for the first byte of each character beyond ASCII.
            data = bytes([byte if byte < 0x80 else 63 for byte in data if byte >> 6 != 2])
        text = data
    return b"%-*.*s" % (COLUMNS, COLUMNS, text)


def frame(screen: Screen, title: str = "") -> list[bytes]:
    body = screen.body()  # first, since it may change the title and the keys
    above = ROWS - len(screen.keys)
    rows = [row(title or screen.title)] + [row(text) for text in body[: above - 1]]
    return rows + [_BLANK] * (above - len(rows)) + [row(text) for text in screen.keys]


def sentence(text: str) -> list[str]:
    return list(LAYOUT.wrapped(text[:1].upper() + text[1:]))


class Notice(Screen):
    """Goes back to the screen that it covers. Digits typed past it are not half taken."""

    def __init__(self, app: "App", text: str, title: str = "Cannot go on") -> None:
        super().__init__(title, sentence(text), ("ENTER back  MENU home",))
        self._under: Screen = app.screen._under if isinstance(app.screen, Notice) else app.screen
        self._app = app

    def key(self, key: str) -> None:
        if key not in ("ENTER", "BACK", "UP"):
            return
        if self._under.keys:
            self._app.show(self._under)
        else:  # it came between two screens
            self._app.go_home()

    def leave(self) -> None:
        self._under.leave()


class Menu(Screen):
    """Choices under number keys. BACK returns to the screen that opened it."""

    def __init__(
        self, app: "App", title: str, choices: "Sequence[tuple[str, str, Callable[[], None]]]"
    ) -> None:
        rows = [key + " " + label for key, label, _ in choices]
        super().__init__(title, rows, ("Press a number", "BACK return MENU home"))
        self._app = app
        self._back = app.screen
        self._choices = choices

    def key(self, key: str) -> None:
        if key == "BACK":
            self._app.show(self._back)
        for number, _, action in self._choices:
            if key == number:
                self._app.say_busy("One moment")  # most choices load code or read the flash
                action()


class Scroll(Screen):
    """Lines that are laid out only a page before they come into view."""

    def __init__(self, title: str, lines: "Iterator[str]", keys: "Sequence[str]") -> None:
        super().__init__(title, (), keys)
        self._unread: Iterator[str] | None = lines
        self._lines: list[str] = []
        self._top = 0
        self._name = title
        self.scroll(0)

    def can_work_ahead(self) -> bool:
        return bool(self._unread) and len(self._lines) < self._top + 2 * BODY_ROWS

    def work_ahead(self) -> None:
        try:
            self._lines.append(next(self._unread or iter(())))
        except StopIteration:
            self._unread = None

    def scroll(self, rows: int) -> None:
        top = max(self._top + rows, 0)
        while self._unread and len(self._lines) <= top + BODY_ROWS:
            self.work_ahead()
        self._top = max(min(top, len(self._lines) - BODY_ROWS), 0)
        self.rows = self._lines[self._top : self._top + BODY_ROWS]
        more = "v" if len(self._lines) > self._top + BODY_ROWS else ""
        self.title = spread(self._name, ("^" if self._top else "") + more)

    def key(self, key: str) -> None:
        if key in ("UP", "DOWN"):
            self.scroll(BODY_ROWS - 1 if key == "DOWN" else 1 - BODY_ROWS)
