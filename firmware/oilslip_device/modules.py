"""Makes heap room by forgetting the code of the parts of the firmware that are not in use.

Forgetting is always safe: code that something still refers to lives on, and the next import of
it loads it anew.
"""

import gc
import sys

from oilslip_core import methods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from oilslip_device.spooler import Spooler

FOR_PRINTING = ("oilslip_core.escpos", "oilslip_core.print_job")
FOR_RECORDS = ("oilslip_device.screens.picker", "oilslip_device.screens.browser")
_CHOICES = ("oilslip_device.screens.sources", "oilslip_device.screens.record_menu")
FOR_LINK = ("oilslip_core.frames", "oilslip_device.link.server", "oilslip_device.link.uploads")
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

_FORGETS = sys.implementation.name == "micropython"
_ROOMY_BYTES = (256 if sys.maxsize > 1 << 32 else 160) * 1024
_ROOMY = not _FORGETS or gc.mem_free() + gc.mem_alloc() > _ROOMY_BYTES
# Whether `preloading.Preloading` is to be used in place of `Modules`.
PRELOADS = _FORGETS and _ROOMY


def for_peaks(method: str) -> tuple[str, ...]:
    """What a method imports as it goes through a spectrum, where the stack has no room for that."""
    return _FOR_PEAKS + _FOR_SERIES * (method == "aromatics") + (_SCOPE,)


class Modules:
    """What is loaded when this is made stays loaded. It loads nothing ahead of need."""

    def __init__(self, spooler: "Spooler | None" = None) -> None:
        self._spooler = spooler
        self.roomy = _ROOMY
        self._kept = set(sys.modules)
        if _FORGETS:
            methods.after_peaks = self._forget_passes
        if not _ROOMY:
            # Frequent collections keep what lives on from being scattered among the garbage.
            gc.threshold(4096)

    # Only `Preloading` acts on the next eight, and says what they are for.

    def for_spectra(self) -> bool:
        return False

    def load_next(self, names: "Iterable[str]") -> bool:
        return False

    def step(self) -> bool:
        return False

    def load_soon(self, names: tuple[str, ...]) -> None:
        pass

    def prepare(self, method: str) -> None:
        pass

    def prepare_to_show(self, method: str) -> None:
        pass

    def forget_keying(self) -> None:
        pass

    def make_way(self) -> None:
        pass

    def collect(self) -> None:
        """Called between keys, it spares them the pause and keeps the top of the heap whole."""
        if _FORGETS:
            gc.collect()

    def forget(self, spared: tuple[str, ...] = ()) -> None:
        self._drop_unused(set(sys.modules) - set(spared))
        self.end_calculation()
        self.collect()

    def forget_lists(self) -> None:
        """The search for a sample's number, a sync and a duplicate check each need their room."""
        self._drop_unused(set(FOR_RECORDS + _CHOICES))

    def forget_link(self) -> None:
        """A sync that is still going on loads it again."""
        self.drop(FOR_LINK)

    def load_for_peaks(self, method: str) -> None:
        """In the room of the code that scans a table."""
        self.drop([TABLE_SCAN])
        missing = [name for name in for_peaks(method) if name not in sys.modules]
        for name in missing:
            __import__(name)
        if missing:
            self.collect()

    def end_calculation(self) -> None:
        self._forget_passes()
        self.drop(FOR_TABLES + ("oilslip_core.methods.distillate_types",))

    def _forget_passes(self) -> None:
        self.drop(_FOR_PEAKS + _FOR_SERIES + (_SCOPE,))

    def after_layout(self) -> None:
        """Forgets what only that slip needed."""
        self._drop_unused({"oilslip_core.chinese", "oilslip_device.storage.words"})
        self.collect()

    def _drop_unused(self, names: set[str]) -> None:
        """What a slip still runs in is spared, since it must not be loaded twice."""
        spooler = self._spooler
        names -= self._kept
        if spooler and spooler.laying_out:
            names = {name for name in names if not name.startswith("oilslip_core")}
        elif spooler and spooler.printing():
            names -= set(FOR_PRINTING)
        self.drop(names)

    def drop(self, names: "Iterable[str]") -> None:
        for name in names if _FORGETS else ():
            if sys.modules.pop(name, None):
                package, _, module = name.rpartition(".")
                if hasattr(sys.modules.get(package), module):
                    delattr(sys.modules[package], module)
