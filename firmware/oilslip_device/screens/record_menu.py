"""What can be done with a record: correct it, or check it against a duplicate."""

from oilslip_device import samples
from oilslip_device.screens.base import COLUMNS, Menu, Scroll
from oilslip_device.screens.results import ask_copies

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from oilslip_device.app import App


class Duplicates(Scroll):
    def __init__(self, app: "App", first: int, second: int) -> None:
        self._app = app
        self._places = (first, second)
        lines = self._slip(COLUMNS, "en")
        super().__init__(next(lines), lines, ("UP/DOWN   ENTER print", "MENU home"))

    def _slip(self, columns: int, language: str) -> "Iterator[str]":
        from oilslip_core import duplicates

        first, second = [self._app.log.record(place) for place in self._places]
        for record in (first, second):
            # Two whole spectra are more than the heap should hold, and only results are compared.
            record.inputs.pop("peaks", None)
        yield from duplicates.lines(first, second, columns, language)

    def key(self, key: str) -> None:
        if key == "ENTER":
            ask_copies(self._app, "check", lambda copies: self._app.spooler.add(self._slip, copies))
        else:
            super().key(key)


def show(app: "App", place: int, title: str) -> None:
    def compare() -> None:
        from oilslip_device.screens import browser

        browser.choose(app, "Compare with", lambda other: app.show(Duplicates(app, place, other)))

    choices = (
        ("1", "Correct", lambda: samples.correct(app, app.log.record(place))),
        ("2", "Check a duplicate", compare),
    )
    app.show(Menu(app, title, choices))
