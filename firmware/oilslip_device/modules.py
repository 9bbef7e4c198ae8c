"""Makes heap room by forgetting the code of the parts of the firmware that are not in use.

Forgetting is always safe: code that something still refers to lives on, and the next import of
it loads it anew.
"""

import gc
import sys

from oilslip_core import methods
from oilslip_core.methods import METHODS, takes_spectrum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from oilslip_device.spooler import Spooler

# Loaded ahead of need where there is room, so that a GC sample never waits for an import, which
# takes some 16 ms. Each follows those that it imports, since a Pico's stack holds few at once.
_FIELD = "oilslip_device.screens.field"
_FOR_KEYING = (
    "oilslip_core.exact",
    _FIELD,
    "oilslip_device.forms.base",
    "oilslip_device.screens.entry",
)
_FOR_GC = _FOR_KEYING + (
    "oilslip_core.guard",
    "oilslip_core.methods.gc",
    "oilslip_device.forms.gc_review",
    "oilslip_device.forms.gc",
)
_SLIP = "oilslip_core.slip"
_SUBMISSION = "oilslip_device.screens.submission"
_FOR_PRINTING = ("oilslip_core.escpos", "oilslip_core.print_job")
_RESULTS = "oilslip_device.screens.results"
_HOME = "oilslip_device.screens.home"
_FOR_RESULTS = (_HOME, _SUBMISSION, "oilslip_device.screens.review", _SLIP, _RESULTS)
_PICKER = "oilslip_device.screens.picker"
_FOR_RECORDS = (_PICKER, "oilslip_device.screens.browser")
_CHOICES = ("oilslip_device.screens.sources", "oilslip_device.screens.record_menu")
_FOR_SAMPLES = _FOR_GC + _FOR_RESULTS + _FOR_PRINTING
EVERYDAY = _FOR_SAMPLES + _FOR_RECORDS
_FOR_SHOWING = (_FIELD, _SLIP, _RESULTS)
_FOR_SHOWING_GC = ("oilslip_core.exact", "oilslip_core.methods.gc") + _FOR_SHOWING
_OF_METHOD = "oilslip_core.methods."
_METHODS = tuple([_OF_METHOD + method[0] for method in METHODS])
# What all the methods for spectra need. The everyday code gives way to it.
_FOR_SPECTRA = ("oilslip_core.spectrum", "oilslip_core.group_types")
_FOR_KEYING_SPECTRA = _FOR_KEYING + ("oilslip_device.forms.spectrum",)
# Boards have 32-bit floats, and their own code for those.
SINGLE_PRECISION = 1.0 + 2.0**-30 == 1.0
# These are needed only until a spectrum's record is made. No slip runs in them.
TABLE_SCAN = "oilslip_device.storage.table_scan"
FOR_TABLES = ("oilslip_core.table", "oilslip_device.storage.quick_table", TABLE_SCAN)
_FOR_PEAKS = (
    "oilslip_core.kernels" if SINGLE_PRECISION else "oilslip_core.plain_passes",
    "oilslip_core.passes",
)
_SCOPE = "oilslip_core.scope"
_FOR_SERIES = ("oilslip_core.series_kernels",) * SINGLE_PRECISION + ("oilslip_core.series_passes",)
FOR_LINK = ("oilslip_core.frames", "oilslip_device.link.server", "oilslip_device.link.uploads")
_ROOMY_BYTES = (256 if sys.maxsize > 1 << 32 else 160) * 1024


def for_peaks(method: str) -> tuple[str, ...]:
    """What a method imports as it goes through a spectrum, where the stack has no room for that."""
    return _FOR_PEAKS + _FOR_SERIES * (method == "aromatics") + (_SCOPE,)


class Modules:
    """What is loaded when this is made stays loaded."""

    def __init__(self, spooler: "Spooler | None" = None) -> None:
        self._spooler = spooler
        self._forgets = sys.implementation.name == "micropython"
        self.roomy = not self._forgets or gc.mem_free() + gc.mem_alloc() > _ROOMY_BYTES
        self._kept = set(sys.modules) - set(EVERYDAY)
        self._method = ""  # the one that was last prepared for
        self._ahead: tuple[str, ...] = ()
        self._littered = False  # by loading a module
        if self._forgets:
            methods.after_peaks = self._forget_passes
        if not self.roomy:
            # Frequent collections keep what lives on from being scattered among the garbage.
            gc.threshold(4096)

    def for_spectra(self) -> bool:
        """Whether the method that was last prepared for takes a spectrum."""
        return self._forgets and bool(self._method) and takes_spectrum(self._method)

    def holds_home(self) -> bool:
        return _HOME in sys.modules

    def _holds_spectrum_code(self) -> bool:
        return self._forgets and _FOR_SPECTRA[0] in sys.modules

    def load_next(self, names: "Iterable[str]") -> bool:
        """Loads the first that is missing, if any is. Keys can be read before the next."""
        for name in names if self.roomy else ():
            if name not in sys.modules:
                __import__(name)
                return True
        return False

    def collect(self) -> None:
        """Called between keys, it spares them the pause and keeps the top of the heap whole."""
        if self._forgets:
            gc.collect()

    def step(self) -> bool:
        """For idle moments: loads one module that will be wanted, and says whether it was busy."""
        if self._littered:
            self._littered = False
            self.collect()
        elif not self._ahead:
            return False
        elif not self.for_spectra() and self._holds_spectrum_code():
            if self._spooler and self._spooler.laying_out:
                return False
            self.forget()
        elif self.load_next(self._ahead):
            self._littered = True
        else:
            self._ahead = ()
        return True

    def forget(self) -> None:
        self._method, self._ahead = "", EVERYDAY if self.roomy else ()
        self._drop_unused(set(sys.modules) - set(self._ahead))
        self.end_calculation()
        self.collect()

    def prepare(self, method: str) -> None:
        """A Pico holds either the everyday code or that for spectra with room to spare."""
        if not self.roomy:
            return
        self.forget_link()
        if takes_spectrum(method):
            self._turn_to(method, _FOR_KEYING_SPECTRA + (_PICKER, _SUBMISSION))
            self.load_soon(_FOR_KEYING_SPECTRA)
        elif method != self._method:
            if self._holds_spectrum_code():
                self.forget()
            while self.load_next(_FOR_GC):
                pass
            self._method, self._ahead = method, _FOR_SAMPLES

    def load_soon(self, names: tuple[str, ...]) -> None:
        """In idle moments, after what `prepare` has asked for."""
        if self.roomy:
            self._ahead += names

    def prepare_to_show(self, method: str) -> None:
        """For looking at a record, which needs none of the code for keying."""
        # A newer firmware's record may be of a method that this one lacks.
        if not (self.roomy and self._forgets and _OF_METHOD + method in _METHODS):
            return
        self.forget_link()
        if takes_spectrum(method):
            if method != self._method:
                self._turn_to(method, _FOR_RECORDS + _FOR_SHOWING)
        elif self.for_spectra():
            self._method, self._ahead = "", EVERYDAY
            self._drop_unused(set(_FOR_SPECTRA + _METHODS) - set(EVERYDAY))

    def _turn_to(self, method: str, spared: tuple[str, ...]) -> None:
        """The code of a method for spectra takes the place of the others' and the everyday code."""
        self._method, self._ahead = method, _FOR_SPECTRA + (_OF_METHOD + method,)
        self._drop_unused(set(EVERYDAY + _METHODS) - set(spared + self._ahead))

    def forget_lists(self) -> None:
        """The search for a sample's number, a sync and a duplicate check each need their room."""
        self._drop_unused(set(_FOR_RECORDS + _CHOICES))

    def forget_keying(self) -> None:
        """For work on a record, which reads others beside it."""
        if self.roomy and not self.for_spectra():
            self._method, self._ahead = "", ()
            self._drop_unused(set(_FOR_GC + _FOR_RESULTS) - set(_FOR_SHOWING_GC))

    def forget_link(self) -> None:
        """A sync that is still going on loads it again."""
        if self._forgets:
            self.drop(FOR_LINK)

    def make_way(self) -> None:
        """Forgets screens and forms, since calculating a spectrum fills the heap most."""
        parts = ("oilslip_device.screens.", "oilslip_device.forms.")
        shown = [name for name in sys.modules for part in parts if name.startswith(part)]
        if self.roomy:
            self._ahead = tuple([name for name in self._ahead if name not in _FOR_KEYING_SPECTRA])
            self._drop_unused(set(shown + list(EVERYDAY) + ["oilslip_core.gbk"]) - {_SUBMISSION})

    def load_for_peaks(self, method: str) -> None:
        """In the room of the code that scans a table."""
        self.drop([TABLE_SCAN])
        missing = [name for name in for_peaks(method) if name not in sys.modules]
        for name in missing:
            __import__(name)
        if missing:
            self.collect()

    def end_calculation(self) -> None:
        if self._forgets:
            self._forget_passes()
            self.drop(FOR_TABLES + ("oilslip_core.methods.distillate_types",))

    def _forget_passes(self) -> None:
        self.drop(_FOR_PEAKS + _FOR_SERIES + (_SCOPE,))

    def after_layout(self) -> None:
        """Forgets what only that slip needed, which may be of another method than the present."""
        unused = {"oilslip_core.chinese", "oilslip_device.storage.words"}
        if self.roomy:
            unused.update(_METHODS + _FOR_SPECTRA + ("oilslip_core.guard",))
            if self.for_spectra():
                unused -= set(_FOR_SPECTRA + (_OF_METHOD + self._method,))
            else:
                unused -= set(_FOR_GC)
        self._drop_unused(unused)
        self.collect()

    def _drop_unused(self, names: set[str]) -> None:
        """What a slip still runs in is spared, since it must not be loaded twice."""
        spooler = self._spooler
        names -= self._kept
        if spooler and spooler.laying_out:
            names = {name for name in names if not name.startswith("oilslip_core")}
        elif spooler and spooler.printing():
            names -= set(_FOR_PRINTING)
        if self._forgets:
            self.drop(names)

    def drop(self, names: "Iterable[str]") -> None:
        for name in names:
            if sys.modules.pop(name, None):
                package, _, module = name.rpartition(".")
                if hasattr(sys.modules.get(package), module):
                    delattr(sys.modules[package], module)
