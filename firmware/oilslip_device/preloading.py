"""Loads code in idle moments, so that a key seldom waits for an import, which takes some 16 ms.

A Pico holds either the everyday code or that for spectra with room to spare, so they take turns.
"""

import sys

from oilslip_core.methods import METHODS, takes_spectrum
from oilslip_device.modules import FOR_PRINTING, FOR_RECORDS, Modules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from oilslip_device.spooler import Spooler

_EXACT = "oilslip_core.exact"
_GUARD = "oilslip_core.guard"
_SLIP = "oilslip_core.slip"
_OF_METHOD = "oilslip_core.methods."
_HOME = "oilslip_device.screens.home"
_FIELD = "oilslip_device.screens.field"
_SUBMISSION = "oilslip_device.screens.submission"
_RESULTS = "oilslip_device.screens.results"

# In each, a module follows those that it imports, since a Pico's stack holds few imports at once.
_FOR_KEYING = (_EXACT, _FIELD, "oilslip_device.forms.base", "oilslip_device.screens.entry")
_FOR_GC = _FOR_KEYING + (
    _GUARD,
    _OF_METHOD + "gc",
    "oilslip_device.forms.gc_review",
    "oilslip_device.forms.gc",
)
_FOR_RESULTS = (_HOME, _SUBMISSION, "oilslip_device.screens.review", _SLIP, _RESULTS)
_FOR_SAMPLES = _FOR_GC + _FOR_RESULTS + FOR_PRINTING
_EVERYDAY = _FOR_SAMPLES + FOR_RECORDS
_FOR_SHOWING = (_FIELD, _SLIP, _RESULTS)
_FOR_SPECTRA = ("oilslip_core.spectrum", "oilslip_core.group_types")
_FOR_KEYING_SPECTRA = _FOR_KEYING + ("oilslip_device.forms.spectrum",)
_METHODS = tuple([_OF_METHOD + method[0] for method in METHODS])


class Preloading(Modules):
    def __init__(self, spooler: "Spooler") -> None:
        super().__init__(spooler)
        self._kept -= set(_EVERYDAY)
        self._method = ""  # the one that was last prepared for
        self._ahead: tuple[str, ...] = ()
        self._littered = False  # by loading a module

    def for_spectra(self) -> bool:
        """Whether the method that was last prepared for takes a spectrum."""
        return bool(self._method) and takes_spectrum(self._method)

    def load_next(self, names: "Iterable[str]") -> bool:
        """Loads the first that is missing, if any is. Keys can be read before the next."""
        for name in names:
            if name not in sys.modules:
                __import__(name)
                return True
        return False

    def load_soon(self, names: tuple[str, ...]) -> None:
        """After what `prepare` has asked for."""
        self._ahead += names

    def step(self) -> bool:
        """For idle moments: loads one module that will be wanted, and says whether it was busy."""
        if self._littered:
            self._littered = False
            self.collect()
        elif not self._ahead:
            return False
        elif not self.for_spectra() and _FOR_SPECTRA[0] in sys.modules:
            if self._spooler and self._spooler.laying_out:
                return False
            self.forget()
        elif self.load_next(self._ahead):
            self._littered = True
        else:
            self._ahead = ()
        return True

    def forget(self, spared: tuple[str, ...] = _EVERYDAY) -> None:
        self._method, self._ahead = "", spared
        super().forget(spared)

    def prepare(self, method: str) -> None:
        """For a sample of that method."""
        self.forget_link()
        if takes_spectrum(method):
            self._turn_to(method, _FOR_KEYING_SPECTRA + (FOR_RECORDS[0], _SUBMISSION))
            self.load_soon(_FOR_KEYING_SPECTRA)
        elif method != self._method:
            if _FOR_SPECTRA[0] in sys.modules:
                self.forget()
            while self.load_next(_FOR_GC):
                pass
            self._method, self._ahead = method, _FOR_SAMPLES

    def prepare_to_show(self, method: str) -> None:
        """For looking at a record, which needs none of the code for keying."""
        self.forget_link()
        # A newer firmware's record may be of a method that this one lacks.
        if method == self._method or _OF_METHOD + method not in _METHODS:
            return
        if takes_spectrum(method):
            self._turn_to(method, FOR_RECORDS + _FOR_SHOWING)
        elif self.for_spectra():
            self._method, self._ahead = "", _EVERYDAY
            self._drop_unused(set(_FOR_SPECTRA + _METHODS) - set(_EVERYDAY))

    def _turn_to(self, method: str, spared: tuple[str, ...]) -> None:
        """The code of a method for spectra takes the place of the others' and the everyday code."""
        self._method, self._ahead = method, _FOR_SPECTRA + (_OF_METHOD + method,)
        self._drop_unused(set(_EVERYDAY + _METHODS) - set(spared + self._ahead))

    def forget_keying(self) -> None:
        """For work on a record, which reads others beside it, or a sync beside a slip."""
        if not self.for_spectra():
            self._method, self._ahead = "", ()
            self._drop_unused(
                set(_FOR_GC + _FOR_RESULTS) - set(_FOR_SHOWING + _METHODS + (_EXACT,))
            )

    def make_way(self) -> None:
        """Forgets screens and forms, since calculating a spectrum fills the heap most."""
        parts = ("oilslip_device.screens.", "oilslip_device.forms.")
        shown = [name for name in sys.modules for part in parts if name.startswith(part)]
        self._ahead = tuple([name for name in self._ahead if name not in _FOR_KEYING_SPECTRA])
        self._drop_unused(set(shown + list(_EVERYDAY) + ["oilslip_core.gbk"]) - {_SUBMISSION})

    def after_layout(self) -> None:
        """That slip may be of another method than the present."""
        present = _FOR_SPECTRA + (_OF_METHOD + self._method,) if self.for_spectra() else _FOR_GC
        self._drop_unused(set(_METHODS + _FOR_SPECTRA + (_GUARD,)) - set(present))
        super().after_layout()
