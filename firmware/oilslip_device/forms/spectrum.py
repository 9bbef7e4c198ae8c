"""The ways into a mass spectrometry method: prompted masses, sums, or pairs."""

from oilslip_core import methods, spectrum
from oilslip_core.errors import InputError
from oilslip_core.exact import canonical
from oilslip_device.forms.base import Form

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from oilslip_device.app import App
    from oilslip_device.storage.drafts import Draft

_FIRST_SLOT = 2
_MOST_PAIRS = 800


class SpectrumForm(Form):
    def __init__(self, app: "App", draft: "Draft") -> None:
        super().__init__(app, draft)
        self.method = methods.of_spectra(draft.heading["method"])

    def values(self) -> list[str]:
        return self.draft.span(_FIRST_SLOT, self.slot(self.count()))

    def review(self) -> "tuple[list[str | bytes], list[int]]":
        values = self.values()
        blank = values.count("")
        rows: list[str | bytes] = ["%d of %d keyed" % (len(values) - blank, len(values))]
        return rows + ["Blanks count as 0"] * ("" in values[: self.counting_as_0()]), []

    def counting_as_0(self) -> int:
        """How many of the values, from the first, are 0 if they are left blank."""
        return self.count()


class MassesForm(SpectrumForm):
    GO_TO = "m/z"

    def __init__(self, app: "App", draft: "Draft") -> None:
        super().__init__(app, draft)
        if "masses" not in draft.heading:
            # Kept with the draft: a table that arrives later must not relabel its heights.
            heading, masses = draft.heading, self.method.keyed_masses
            table = app.library.plain_table(heading["method"], heading.get("demo", False))
            heading["masses"] = masses(table) if masses else []
        self._masses: list[int] = draft.heading["masses"]

    def count(self) -> int:
        return 1 + len(self._masses)

    def label(self, position: int) -> str:
        return "m/z %d" % self._masses[position - 1] if position else "Sample"

    def position_of(self, text: str) -> int:
        if not text.isdigit() or int(text) not in self._masses:
            raise InputError("This method does not use m/z " + text)
        return 1 + self._masses.index(int(text))

    def inputs(self) -> "dict[str, Any]":
        keyed = [(mass, canonical(text)) for mass, text in zip(self._masses, self.values()) if text]
        return {"peaks": spectrum.to_text(keyed), "source": {"lowest_mass": self._masses[0]}}


class SumsForm(SpectrumForm):
    def __init__(self, app: "App", draft: "Draft") -> None:
        super().__init__(app, draft)
        self.sums, self.others = self.method.SUMS, self.method.WITH_SUMS

    def count(self) -> int:
        return 1 + len(self.sums) + len(self.others)

    def label(self, position: int) -> str:
        labels = ["Sample"] + list(self.sums) + [label for _, label, _ in self.others]
        return str(labels[position])

    def check(self, position: int, text: str) -> None:
        super().check(position, text)
        after_sums = position - 1 - len(self.sums)
        if after_sums >= 0:
            self.others[after_sums][2](text and canonical(text))

    def counting_as_0(self) -> int:
        return len(self.sums)

    def keyed_others(self) -> "dict[str, Any]":
        keyed = zip(self.others, self.values()[len(self.sums) :])
        return {field[0]: canonical(text) for field, text in keyed if text}

    def inputs(self) -> "dict[str, Any]":
        made = self.keyed_others()
        made["sums"] = [canonical(text or "0") for text in self.values()[: len(self.sums)]]
        return made

    def fill(self, inputs: "dict[str, Any]") -> None:
        values = inputs.get("sums", []) + [inputs.get(key, "") for key, _, _ in self.others]
        for slot, value in enumerate(values, _FIRST_SLOT):
            self.draft.put(slot, str(value))


class PairsForm(SpectrumForm):
    """It always has one more mass to ask for, and a blank one there ends the list."""

    GO_TO = "m/z"

    def _started(self) -> int:
        return max(self.draft.size() - _FIRST_SLOT + 1, 0) // 2

    def count(self) -> int:
        return 2 * self._started() + 2

    def label(self, position: int) -> str:
        if position == self.count() - 1:
            return "m/z or end"
        return "Sample" if not position else "m/z" if position % 2 else " height"

    def check(self, position: int, text: str) -> None:
        super().check(position, text)
        if position % 2:
            if text and not 1 <= float(text) < spectrum.LAST_MASS + 1:
                raise InputError("m/z must be 1 to %d" % spectrum.LAST_MASS)
            if text and position > 2 * _MOST_PAIRS:
                raise InputError("%d peaks at most" % _MOST_PAIRS)
        elif position and bool(text) != bool(self.draft[self.slot(position - 1)]):
            raise InputError("Key both m/z and height, or neither")

    def _pairs(self) -> "Iterator[tuple[int, str, str]]":
        """Position, mass and height, read a few at a time to spare the heap."""
        for first in range(1, self.count(), 32):
            values = self.draft.span(self.slot(first), self.slot(first + 32))
            for at in range(0, 32, 2):
                if values[at] or values[at + 1]:
                    yield first + at, values[at], values[at + 1]

    def position_of(self, text: str) -> int:
        for position, mass, _ in self._pairs():
            if mass == text:
                return position + 1
        raise InputError("No m/z %s was keyed" % text)

    def review(self) -> "tuple[list[str | bytes], list[int]]":
        seen = bytearray(spectrum.LAST_MASS + 1)
        rows: list[str | bytes] = []
        repeated, count = [], 0
        for position, mass, _ in self._pairs():
            count += 1
            if mass.isdigit() and int(mass) < len(seen):
                if seen[int(mass)]:
                    rows = ["? m/z %s keyed twice:" % mass, "its heights will add"]
                    repeated.append(position)
                seen[int(mass)] = 1
        rows.insert(0, "%d peaks" % count)
        return rows, repeated

    def inputs(self) -> "dict[str, Any]":
        text = bytearray()
        for _, mass, height in self._pairs():
            if not (mass and height):
                raise InputError("Key both m/z and height for " + mass + height)
            text.extend((spectrum.to_text([(canonical(mass), canonical(height))]) + " ").encode())
        return {"peaks": str(memoryview(text)[:-1], "ascii")}

    def fill(self, inputs: "dict[str, Any]") -> None:
        for index, (mass, height) in enumerate(spectrum.pairs(inputs["peaks"])):
            self.draft.put(_FIRST_SLOT + 2 * index, mass)
            self.draft.put(_FIRST_SLOT + 2 * index + 1, height)


class FractionsForm(SumsForm):
    """What is keyed beside the stored spectra of a sample's fractions, the weights first."""

    def __init__(self, app: "App", draft: "Draft") -> None:
        super().__init__(app, draft)
        weighed = [option[0] for option in self.method.OPTIONS if option[4] == "weight"]
        weights = [field for field in self.others if field[0] in weighed]
        is_whole = len(draft.heading["spectra"]) == len(self.method.FRACTIONS)
        self.sums = ()
        self.others = weights * is_whole + [field for field in self.others if field not in weights]

    def remark(self, position: int) -> str:
        return "May be left blank" if position else ""

    def review(self) -> "tuple[list[str | bytes], list[int]]":
        rows = super().review()[0]
        for chosen in self.draft.heading["spectra"]:
            if len(chosen) > 2:
                rows.append(chosen[0][:3].upper() + " " + chosen[2][-17:])
        return rows, []

    def inputs(self) -> "dict[str, Any]":
        return self.keyed_others()


FORMS: "dict[str, type[SpectrumForm]]" = {
    "masses": MassesForm,
    "sums": SumsForm,
    "pairs": PairsForm,
    "fractions": FractionsForm,
}
