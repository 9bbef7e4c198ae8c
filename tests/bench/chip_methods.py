"""Time and allocation of the two methods that take a full spectrum."""

from bench.chip_setup import Figure
from chip import snippet
from chip.rig import example_peaks

_REACH = {"aromatics": ("45 ms", "30 KB"), "saturates": ("20 ms", "")}
_SOURCE = """
import gc, time
from oilslip_core import methods, spectrum
from oilslip_core.records import Record
from oilslip_device.storage.library import Library

def measure(action):
    gc.collect()
    before = gc.mem_alloc()
    start = time.ticks_us()
    result = action()
    print(time.ticks_diff(time.ticks_us(), start) / 1000, (gc.mem_alloc() - before) / 1024)
    return result

name = {name!r}
method = methods.load(name)
text = open("peaks").read()
table = measure(lambda: Library("/data").table(name, name == "saturates"))
heights = measure(lambda: spectrum.parse(text))
measure(lambda: method.from_spectrum(heights, Record(name, "", {{}}), table))
heights, record = spectrum.parse(text), Record(name, "", {{}})
print("<profile>")
time.sleep_ms(10)
measure(lambda: method.from_spectrum(heights, record, table))
assert record.results["percent"]
"""


def methods(options):
    for name, (time, memory) in _REACH.items():
        text = example_peaks(name)
        printed = snippet.run(_SOURCE.format(name=name), {"peaks": text.encode()}, options.profile)
        lines = [line for line in printed.splitlines() if line != "<profile>"]
        table, parse, first, again = ([float(word) for word in line.split()] for line in lines[:4])
        title = f"{name.title()} from a spectrum of {text.count(':')} peaks, calculation only"
        yield Figure(title, again[0], "ms", time, "\n".join(lines[4:]))
        yield Figure("  allocated", again[1], "KB", memory)
        yield Figure("  the first time, with its matrices still to be read", first[0], "ms")
        yield Figure("  before that: reading the table", table[0], "ms")
        yield Figure("  before that: parsing the stored spectrum", parse[0], "ms")
