"""A stored spectrum, from the flash to the result, for the two methods that take a full one."""

import random

from bench.chip_setup import SPECTRA, STORED, Figure, pico, stored
from chip import snippet
from chip.profiler import Profile
from oilslip.lab import table_store

_SOURCE = """
import gc, time
from oilslip_core import methods
from oilslip_device.modules import FOR_TABLES, for_peaks
from oilslip_device.storage.library import Library

name, demo = {name!r}, {demo}
# The code is loaded beforehand, as on the handheld.
methods.load(name)
for module in FOR_TABLES + for_peaks(name):
    __import__(module)
library = Library("/data")

def measure():
    gc.collect()
    before = gc.mem_alloc()
    print("<profile>")
    time.sleep_ms(10)
    times = [time.ticks_us()]
    stored = library.spectrum(name + ".log")
    times.append(time.ticks_us())
    table = library.table(name, demo)
    times.append(time.ticks_us())
    inputs = {{"peaks": stored["peaks"], "source": stored["source"]}}
    record = methods.calculate(name, "", inputs, table)
    times.append(time.ticks_us())
    allocated = gc.mem_alloc() - before
    assert record.results["percent"] and record.results["in_scope"]
    print(allocated / 1024, *[time.ticks_diff(b, a) / 1000 for a, b in zip(times, times[1:])])

measure()
"""


_STEPS = (
    "oilslip_device.storage.library spectrum",
    "oilslip_device.samples table_for",
    "oilslip_core.methods calculate",
)


def lab_table():
    """Simulated: the demonstration table, with six digits in every cell as a lab's would have."""
    demo = table_store.load(table_store.built_in_path("saturates", demo=True))
    chance = random.Random(1)
    matrices = {
        label: [[round(cell + chance.uniform(-0.01, 0.01), 6) for cell in row] for row in rows]
        for label in demo.labels()
        for rows in [demo.matrix(label)]
    }
    return table_store.encode("saturates", "simulated", demo.fields, matrices)


def methods(options):
    files = stored(1, ["aromatics", "saturates"]) | {"data/tables/saturates.table": lab_table()}
    for name, demo, table in (
        ("aromatics", False, "the built-in table"),
        ("saturates", True, "the demonstration table"),
        ("saturates", False, "a lab's table"),
    ):
        printed = snippet.run(_SOURCE.format(name=name, demo=demo), files, options.profile)
        assert "Traceback" not in printed, printed
        _, usual, *profile = printed.splitlines()
        allocated, *steps = map(float, usual.split())
        title = f"{name.title()} with {table}, from flash to result"
        yield Figure(title, sum(steps), "ms", "45 ms", "\n".join(profile))
        yield Figure("  reading and checking the spectrum", steps[0], "ms")
        yield Figure("  reading and checking the table", steps[1], "ms")
        yield Figure("  the peaks, the matrices, the scope and the calculation", steps[2], "ms")
        yield Figure("  allocated in all", allocated, "KB")


def in_firmware(options):
    """The same steps after the ENTER on a spectrum, once every method has been used."""
    rig = pico(stored(20, SPECTRA) | {"data/tables/saturates.table": lab_table()}).start()
    scripts = STORED | {"saturates": "3 3 UP ENTER ENTER"}
    for script in scripts.values():
        rig.type(f"{script} MENU")
        rig.finish_printing(nap_ms=400)
    for name in ("aromatics", "saturates"):
        menus, _, _ = scripts[name].partition(" ENTER")
        rig.type(menus)
        with Profile(rig) as profile:
            rig.type(scripts[name].removeprefix(menus))
        assert "DOT more" in rig.display.text(), rig.display.text()
        steps = [profile.ms_in(step) for step in _STEPS]
        assert all(steps), profile
        title = f"{name.title()} inside the running firmware, from flash to result"
        yield Figure(title, sum(steps), "ms", "45 ms", profile if options.profile else "")
        for step, ms in zip(("the spectrum", "the table", "the calculation"), steps, strict=True):
            yield Figure(f"  {step}", ms, "ms")
        rig.type("MENU")
        rig.finish_printing(nap_ms=400)
