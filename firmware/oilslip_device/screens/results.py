"""A record's results on the display, so that no printer is needed to read them."""

from oilslip_core import methods, slip
from oilslip_device.screens.base import LAYOUT, Scroll
from oilslip_device.text import method_label, spread, whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from oilslip_core.records import Record
    from oilslip_device.app import App
    from oilslip_device.screens.base import Screen

# What a title has left beside its arrows.
_NAME_COLUMNS = 18


def _lines(record: "Record", superseded: bool) -> "Iterator[str]":
    method = methods.load(record.method)
    # As on the slip, that the sample does not suit the method is read before anything else.
    yield from slip.warning_lines(record, LAYOUT, leading=True)
    if superseded:
        yield "Old: corrected since"
    yield from slip.demo_notice(record, LAYOUT)
    yield from slip.warning_lines(record, LAYOUT, leading=False)
    for line in method.summary(record, LAYOUT):
        if line != LAYOUT.rule():
            yield line


def record_name(record: "Record", columns: int = _NAME_COLUMNS) -> str:
    """The number and the revision are never cut off for the sake of a name."""
    number = record.number + " " if record.number else ""
    name = "%s %s%s" % (method_label(record.method), number, record.sample)
    if record.revision == 1:
        return name
    revision = " r%d" % record.revision
    return name[: columns - len(revision)].rstrip() + revision


def ask_copies(
    app: "App",
    title: str,
    print_them: "Callable[[int], None]",
    then: "Callable[[], None] | None" = None,
) -> None:
    """Whether answered or not, it leads to `then`, or else back to the present screen."""
    app.say_busy("Opening")
    from oilslip_device.screens.field import Prompt

    def accept(text: str) -> None:
        print_them(whole_number(text, "Copies", 1, 9))
        prompt.go_back()

    prompt = Prompt(app, "Print " + title, "Copies", accept, str(app.settings["copies"]))
    prompt.go_back = then or prompt.go_back
    app.show(prompt)


class Results(Scroll):
    def __init__(
        self,
        app: "App",
        place: int,
        record: "Record",
        back: "Screen | None" = None,
        superseded: bool = False,
    ) -> None:
        self._app = app
        self._place = place
        self._back = back
        self._method = record.method
        self._next_key = "".join([key for name, key, _ in methods.METHODS if name == record.method])
        way_on = "BACK" if back else self._next_key + " next"
        keys = ("UP/DOWN   ENTER print", spread(way_on, "DOT more MENU"))
        super().__init__(record_name(record), _lines(record, superseded), keys)

    def key(self, key: str) -> None:
        if key == "ENTER":
            add = self._app.spooler.add_record
            ask_copies(self._app, self._name, lambda copies: add(self._place, copies))
        elif key == "DOT":
            self._app.say_busy("Opening")
            self._app.modules.forget_keying()
            from oilslip_device.screens import record_menu

            record_menu.show(self._app, self._place, self._name)
        elif key == "BACK" and self._back:
            self._app.show(self._back)
        elif key == self._next_key and not self._back:
            self._app.start_sample(self._method)
        else:
            super().key(key)
