"""From a sample's inputs to its results and slip, by way of any question for the operator."""

from oilslip_core import methods
from oilslip_core.errors import InputError, NeedsOperator
from oilslip_device import samples
from oilslip_device.screens.base import sentence
from oilslip_device.storage.drafts import NAME, SAMPLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from oilslip_core.records import Record
    from oilslip_device.app import App
    from oilslip_device.storage.drafts import Draft


class Submission:
    """Holds what a form gave and not the form, whose code a small heap must be free to forget."""

    def __init__(
        self, app: "App", draft: "Draft", inputs: "dict[str, Any]", remembered: dict[str, str]
    ) -> None:
        self.app = app
        self.draft = draft
        self.inputs = inputs
        self._remembered = remembered

    def submit(self) -> None:
        self.app.say_busy("Calculating")
        self.app.with_room(self._attempt)

    def go_back(self) -> None:
        if self.draft.heading["form"] == samples.STORED:
            self.app.go_home()
        else:
            self.app.resume(self.draft, at_review=True)

    def _attempt(self) -> None:
        try:
            self._calculate()
        except (InputError, OSError):
            self.go_back()
            raise

    def _calculate(self) -> None:
        app, draft, inputs, heading = self.app, self.draft, self.inputs, self.draft.heading
        if "source" in heading:
            inputs["source"] = heading["source"]
        if "spectra" in heading and "fractions" not in inputs:
            from oilslip_device.storage import fractions

            inputs["fractions"] = fractions.spectra(heading, app.library, app.log)
            app.modules.drop([fractions.__name__])
            del fractions
        method = methods.of_spectra(heading["method"])
        advises = "peaks" in inputs and method.advice and method.OPTIONS[0][0] not in inputs
        # The table first: reading it takes room that the code for the peaks will need.
        table = samples.table_for(app, draft) if method.USES_TABLE and not advises else None
        if "peaks" in inputs or "fractions" in inputs:
            app.modules.load_for_peaks(heading["method"])
        if advises and method.advice:
            if heading.get("as_printed", app.settings["as_printed"] == "on"):
                inputs["as_printed"] = True
            self._ask(method.OPTIONS[0][0], *method.advice(inputs))
            return
        try:
            record = methods.calculate(
                heading["method"], draft[NAME] or draft[SAMPLE], inputs, table
            )
        except NeedsOperator as need:
            self._ask(need.option, None, sentence(str(need)))
            return
        finally:
            table = None
            app.library.forget_table()
        app.modules.end_calculation()
        place = samples.save(app, draft, record)
        for given in record.spectra():
            del given["peaks"]  # no screen needs them
        self._announce(place, record)

    def _ask(self, key: str, offered: int | None, advice: "Sequence[str]") -> None:
        from oilslip_device.screens import operator

        operator.ask(self, key, offered, advice)

    def _announce(self, place: int, record: "Record") -> None:
        app = self.app

        def announce() -> None:
            from oilslip_device.screens.results import Results

            # A GC slip's code is loaded already. Another's would keep the results waiting.
            starts_now = not (methods.takes_spectrum(record.method) or app.spooler.printing())
            app.spooler.add_record(place, app.settings["copies"])
            if starts_now:
                app.spooler.step()
            app.show(Results(app, place, record))
            app.draw()
            samples.remember(app, self._remembered)
            self.draft.remove()

        app.with_room(announce)
        app.later(app.check_room)
