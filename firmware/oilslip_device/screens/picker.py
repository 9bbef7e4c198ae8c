"""A list with a cursor, of which only the rows in view are ever read."""

from oilslip_device.screens.base import BODY_ROWS, Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class Picker(Screen):
    def __init__(self, title: str, count: int, keys: "Sequence[str]") -> None:
        super().__init__(title, (), keys)
        self.count = count
        self.cursor = 0
        self._page = -1
        self._labels: list[str] = []

    def label(self, index: int) -> str:
        raise NotImplementedError

    def pick(self, index: int) -> None:
        raise NotImplementedError

    def reread(self) -> None:
        self._page = -1

    def body(self) -> "Sequence[str | bytes]":
        page, row = divmod(self.cursor, BODY_ROWS)
        if page != self._page:
            first = page * BODY_ROWS
            self._labels = [
                self.label(at) for at in range(first, min(first + BODY_ROWS, self.count))
            ]
            self._page = page
        return [(">" if at == row else " ") + label for at, label in enumerate(self._labels)]

    def key(self, key: str) -> None:
        if key == "ENTER":
            self.pick(self.cursor)
        elif key in ("UP", "DOWN"):
            self.cursor = (self.cursor + (1 if key == "DOWN" else -1)) % self.count
