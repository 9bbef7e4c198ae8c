"""Where a mass spectrometry method is to take its spectrum from."""

from oilslip_core import methods
from oilslip_core.errors import InputError
from oilslip_core.layout import plain
from oilslip_device import samples
from oilslip_device.modules import FOR_TABLES, TABLE_SCAN, for_peaks
from oilslip_device.screens.base import Menu
from oilslip_device.screens.picker import Picker
from oilslip_device.screens.submission import Submission
from oilslip_device.storage import files
from oilslip_device.storage.drafts import SAMPLE
from oilslip_device.text import COLUMNS, method_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from oilslip_device.app import App

_FORM_LABELS = {"sums": "Ion sums", "masses": "Heights as asked", "pairs": "Mass-height pairs"}
# As the methods declare them. With this, the menu shows while their code is still being loaded.
# A method that is not listed is asked.
FORMS = {
    "gasoline": ("masses", "pairs"),
    "saturates": ("sums", "pairs"),
    "aromatics": ("sums", "pairs"),
    "tune": ("masses", "pairs"),
    "distillate": ("sums",),
}
WITH_FRACTIONS = ("distillate",)


class Spectra(Picker):
    # Whether a pick leads straight to the calculation.
    _CALCULATES = True

    def __init__(self, app: "App", method: str, demo: bool) -> None:
        self._app = app
        self._method = method
        self._demo = demo
        self._named = sorted([(self._name(file), file) for file in app.library.spectrum_files()])
        if not self._named:
            raise InputError("No spectra are stored. Send some with oilslip sync")
        keys = ("UP/DOWN   ENTER print", "MENU home")
        super().__init__(method_label(method) + " of", len(self._named), keys)
        if self._CALCULATES:
            app.modules.make_way()  # nothing will be keyed
        if self._CALCULATES and app.library.quick:
            # In steps, so that a key need not wait for all of it.
            for name in FOR_TABLES:
                app.later(self._while_open, __import__, name)
            app.later(self._while_open, app.library.read_table_ahead, method, demo)
            app.later(self._while_open, app.modules.drop, [TABLE_SCAN])
            for name in for_peaks(method):
                app.later(self._while_open, __import__, name)

    def _while_open(self, chore: "Callable[..., object]", *arguments: object) -> None:
        if self._app.screen is self:
            chore(*arguments)

    def _name(self, file: str) -> str:
        try:
            return plain(self._app.library.spectrum(file, False)["name"])
        except InputError:
            return "(unreadable)"

    def label(self, index: int) -> str:
        """A long name loses its middle, since it is the end that tells most apart."""
        name = self._named[index][0]
        return name if len(name) < COLUMNS else name[:8] + "~" + name[10 - COLUMNS :]

    def pick(self, index: int) -> None:
        self._app.say_busy("Calculating")
        name, file = self._named[index]
        stored = self._app.library.spectrum(file)
        if plain(stored["name"]) != name:
            raise InputError("A sync has changed this list. Open it again from home")
        draft = samples.new_draft(self._app, self._method, samples.STORED, demo=self._demo)
        draft.heading["warnings"] = stored.get("warnings", [])
        draft.put(SAMPLE, name)
        inputs = {"peaks": stored["peaks"], "source": stored["source"]}
        Submission(self._app, draft, inputs, {}).submit()


class FractionSpectra(Spectra):
    """Asks for each fraction's spectrum in turn. The last row is for one that was not run."""

    _CALCULATES = False

    def __init__(self, app: "App", method: str, demo: bool) -> None:
        super().__init__(app, method, demo)
        self.keys = ("UP/DOWN    ENTER pick", "BACK again  MENU home")
        self.count += 1
        self._fractions = methods.of_spectra(method).FRACTIONS
        self._picked: list[int] = []
        self._ask()

    def _ask(self) -> None:
        self.title, self.cursor = self._fractions[len(self._picked)][2], 0

    def label(self, index: int) -> str:
        return super().label(index) if index < len(self._named) else "(not run)"

    def key(self, key: str) -> None:
        if key == "BACK":
            self._picked = []
            self._ask()
        else:
            super().key(key)

    def pick(self, index: int) -> None:
        if index < len(self._named) and index in self._picked:
            raise InputError("Each fraction needs its own spectrum")
        picked = self._picked + [index]
        if len(picked) < len(self._fractions):
            self._picked = picked
            self._ask()
            return
        spectra = [
            [fraction[0], self._named[at][1], self._named[at][0]]
            for fraction, at in zip(self._fractions, picked)
            if at < len(self._named)
        ]
        if not spectra:
            raise InputError("Pick a spectrum for at least one fraction")
        app = self._app
        app.say_busy("Opening")
        draft = samples.new_draft(app, self._method, "fractions", demo=self._demo, spectra=spectra)
        app.resume(draft)


def choose(app: "App", method: str, demo: bool = False) -> None:
    def key_in(form: str) -> "Callable[[], None]":
        return lambda: app.resume(samples.new_draft(app, method, form, demo=demo))

    forms = FORMS.get(method) or methods.load(method).FORMS
    if "masses" in forms:
        app.modules.load_soon(FOR_TABLES[:1])  # the masses to ask for are in the table
    choices = [(str(key), _FORM_LABELS[form], key_in(form)) for key, form in enumerate(forms, 1)]
    label, picker = "Stored spectrum", Spectra
    if method in WITH_FRACTIONS or (method not in FORMS and methods.of_spectra(method).FRACTIONS):
        label, picker = "Stored spectra", FractionSpectra
    choices.append((str(len(choices) + 1), label, lambda: app.show(picker(app, method, demo))))
    if not demo and files.exists(app.library.table_path(method, True)):
        choices.append(("9", "Try the DEMO table", lambda: choose(app, method, True)))
    app.show(Menu(app, method_label(method) + (" DEMO" if demo else " from"), choices))
