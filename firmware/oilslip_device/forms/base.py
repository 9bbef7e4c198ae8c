"""What every form has: a draft, and the sample number as its first field."""

from oilslip_core.errors import InputError
from oilslip_core.exact import canonical
from oilslip_core.layout import plain
from oilslip_device.storage.drafts import SAMPLE
from oilslip_device.storage.search import as_stored, is_numbered
from oilslip_device.text import draft_title

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from oilslip_device.app import App
    from oilslip_device.storage.drafts import Draft


def _following(sample: str) -> str:
    """'101' gives '102', and 'A-009' gives 'A-010'."""
    stem = sample.rstrip("0123456789")
    digits = sample[len(stem) :]
    number = str(int(digits or "0") + 1)
    return stem + "0" * (len(digits) - len(number)) + number


class Form:
    """Fields have positions from 0; each keeps its value in a slot of the draft."""

    # The position of the first height, and what the review screen's "go to" asks for.
    FIRST_HEIGHT = 1
    GO_TO = "Field"
    # Whether it has `insert` and `delete`.
    SHIFTS = False

    def __init__(self, app: "App", draft: "Draft") -> None:
        self.app = app
        self.draft = draft
        # Nothing but numbers has been typed since the last field, so they may be more heights.
        self.running_on = False
        if "revises" not in draft.heading and draft[SAMPLE]:
            self._look_for_number()

    def _look_for_number(self) -> None:
        """Among the records of this method: a sample's other analyses rightly share its number."""
        app, draft = self.app, self.draft

        def note(record: bytes) -> bool:
            if is_numbered(record, draft.heading["method"], draft[SAMPLE]):
                draft.number_in_use = True
                app.redraw()
            return draft.number_in_use

        draft.number_in_use = False
        app.log.search.start(app.later, app.log.files_back_to(), [as_stored(draft[SAMPLE])], note)

    def title(self) -> str:
        return draft_title(self.draft)

    def count(self) -> int:
        raise NotImplementedError

    def label(self, position: int) -> str:
        raise NotImplementedError

    def inputs(self) -> "dict[str, Any]":
        raise NotImplementedError

    def fill(self, inputs: "dict[str, Any]") -> None:
        """The reverse of `inputs`, for a correction."""
        raise NotImplementedError

    def slot(self, position: int) -> int:
        return position + 1 if position else SAMPLE

    def offer(self, position: int) -> str:
        """For a field that has no value yet."""
        return "" if position else _following(self.app.previous.values.get("sample", ""))

    def remembered(self) -> dict[str, str]:
        """What the next sample's offers come from. A correction leaves them as they are."""
        return {} if "revises" in self.draft.heading else self._for_offers()

    def _for_offers(self) -> dict[str, str]:
        return {"sample": self.draft[SAMPLE]}

    def check(self, position: int, text: str) -> None:
        if position and text:
            canonical(text)
        elif not position and not text.strip():
            raise InputError("The sample needs a number")

    def store(self, position: int, text: str, cursor: int) -> None:
        if not self.draft.is_saved():
            self.app.say_busy("Saving")  # a new file, and for a correction all its heights
        if position or text == self.draft[SAMPLE]:
            self.draft.save(cursor, self.slot(position), text)
        else:
            self.draft.save(cursor, SAMPLE, text, plain(self.app.library.name_of(text)))
            self._look_for_number()

    def remark(self, position: int) -> str:
        """A row to show under a field."""
        return ""

    def insert(self, position: int) -> None:
        """Makes a blank there, by moving that height and the later ones on by one field."""
        raise NotImplementedError

    def delete(self, position: int) -> None:
        """Moves the later heights back by one field, which leaves the last one blank."""
        raise NotImplementedError

    def has_heights(self) -> bool:
        return self.draft.size() > self.slot(self.FIRST_HEIGHT)

    def position_of(self, text: str) -> int:
        """Of the field that the technician names on the review screen."""
        if not text.isdigit() or not 0 < int(text) < self.count():
            raise InputError("The fields are 1 to %d" % (self.count() - 1))
        return int(text)

    def review(self) -> "tuple[list[str | bytes], list[int]]":
        """Up to five rows that sum the sample up, and the positions that DOT leads to."""
        raise NotImplementedError
