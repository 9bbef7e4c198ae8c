"""One value being typed, and the screen that asks for a single one."""

from oilslip_core.errors import InputError
from oilslip_device.screens.base import BODY_ROWS, Screen, sentence
from oilslip_device.text import COLUMNS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from oilslip_device.app import App

_MOST_DIGITS = 12
_MOST_LETTERS = 18


def labelled(mark: str, label: str, value: str) -> str:
    """The label gives way to a long value."""
    room = max(COLUMNS - 2 - len(value), 0)
    if len(label) > room and label[-1] in "0123456789IV":
        # Cut at its end, m/z 128 would read as m/z 12, and class VII as class V.
        label = label.split()[-1].lstrip("C")
    return "%s%-*.*s %s" % (mark, min(7, room), room, label, value)


class Field:
    """Typing replaces the offered value.

    A key that the value can't take shows as `?`, as does all that is typed after it, and the value
    can't be accepted until BACK has erased those. The eyes may be on the chromatogram, so no
    amount of typing on gets past a refused key.
    """

    def __init__(self, offered: str, is_name: bool = False) -> None:
        self.text = offered
        self.message = ""
        self.touched = False
        self.refused_keys = 0
        self._is_name = is_name

    def key(self, key: str) -> None:
        if key == "BACK":
            self._erase()
        elif key == "DOT" or (key == "," and not self._is_name):
            self._type(".")
        elif len(key) == 1:
            self._type(key)

    def _erase(self) -> None:
        if self.refused_keys:
            self.refused_keys -= 1
        else:
            self.text, self.touched = self.text[:-1], True
        if not self.refused_keys:
            self.message = ""

    def _type(self, character: str) -> None:
        if self.refused_keys:
            self.refused_keys += 1
            return
        if not self.touched:
            self.text, self.touched = "", True
        refusal = self._refusal(self.text + character)
        if refusal:
            self.message, self.refused_keys = refusal + ". Erase the ? with BACK", 1
        else:
            self.message, self.text = "", self.text + character

    def holds_back(self) -> bool:
        """For a key that would accept the value: whether it must not. One BACK then frees it."""
        self.refused_keys = min(self.refused_keys, 1)
        return bool(self.refused_keys)

    def refuse(self, error: InputError) -> None:
        """The value stays, as an offer again: BACK mends it, and typing replaces it."""
        self.message, self.touched = str(error), False

    def _refusal(self, text: str) -> str:
        if self._is_name:
            return "%d characters at most" % _MOST_LETTERS if len(text) > _MOST_LETTERS else ""
        if text[-1] not in "0123456789.":
            return "No negative numbers" if text[-1] == "-" else "Digits only"
        if text.count(".") > 1:
            return "Second decimal point"
        # The 0 of 0.5 is not counted.
        digits = len(text) - text.count(".") - text.startswith("0.")
        return "%d digits at most" % _MOST_DIGITS if digits > _MOST_DIGITS else ""

    def row(self, label: str) -> str:
        if self.text and not self.touched:
            return labelled(">", label, "[%s]" % self.text)
        marks = "?" * min(self.refused_keys, max(_MOST_DIGITS + 2 - len(self.text), 1))
        return labelled(">", label, self.text + (marks or "_"))


class Prompt(Screen):
    """Hands the text to `accept`, whose InputError is shown. BACK on nothing returns."""

    def __init__(
        self,
        app: "App",
        title: str,
        label: str,
        accept: "Callable[[str], None]",
        offered: str = "",
        advice: "Sequence[str]" = (),
        is_name: bool = False,
    ) -> None:
        scrolls = len(advice) >= BODY_ROWS
        keys = ("ENTER ok   BACK erase", ("UP/DOWN see" if scrolls else " " * 11) + " MENU home")
        super().__init__(title, advice, keys)
        self.field = Field(offered, is_name)
        under = app.screen
        self.go_back: Callable[[], None] = lambda: app.show(under)
        self._label = label
        self._accept = accept
        self._top = 0

    def body(self) -> "Sequence[str | bytes]":
        below = sentence(self.field.message) or self.rows[self._top :]
        return [self.field.row(self._label)] + list(below)

    def hand_over(self, accept: "Callable[[str], None]") -> None:
        if self.field.holds_back():
            return
        try:
            accept(self.field.text)
        except InputError as error:
            self.field.refuse(error)

    def key(self, key: str) -> None:
        if key == "ENTER":
            self.hand_over(self._accept)
        elif key == "BACK" and not (self.field.text or self.field.refused_keys):
            self.go_back()
        elif key in ("UP", "DOWN"):
            top = self._top + (3 if key == "DOWN" else -3)
            self._top = max(min(top, len(self.rows) - BODY_ROWS + 1), 0)
        else:
            self.field.key(key)
