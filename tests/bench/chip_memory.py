"""The least free heap on the Pico, and the heap's drift on desktop MicroPython."""

import json
import tempfile
from pathlib import Path

from bench.chip_setup import OIL_KEYS, SPECTRA, STORED, Figure, pico, stored
from oilslip.device.sim.handheld import Handheld
from oilslip.lab.resources import EXAMPLES

# The watchdog's first scratch register carries the figure out of the chip. While it is 0, the
# heap is left alone, which is far quicker.
_SCRATCH = 0x4005800C
_WATCH = f"""
import gc, machine, time
looked = 0
def look(timer):
    global looked
    if machine.mem32[{_SCRATCH}] and time.ticks_diff(time.ticks_ms(), looked) >= 9:
        gc.collect()
        machine.mem32[{_SCRATCH}] = min(machine.mem32[{_SCRATCH}], gc.mem_free())
        looked = time.ticks_ms()
watch = machine.Timer(period=10, callback=look)
"""
# The search for a number in use reads every record, and here collects the garbage as it goes.
_SETTLE_MS = 300_000
_SAMPLES = 500
_WARM_UP = 20

# MicroPython keeps the names of all the code that it has loaded, so most of it is visited first.
_A_DAYS_WORK = (
    *STORED.values(),
    "2 3 DOWN DOWN DOWN ENTER",
    "5 3 UP UP ENTER",
    "7 ENTER DOT 1 MENU 8 MENU 9 MENU 7 DOWN ENTER DOT 2 DOWN ENTER",
)
_GC_SAMPLE = "1 " + "ENTER " * 5 + "9 " + "ENTER " * 26
# With how many samples the paper is to name. WAIT lets the printer get well into a slip.
_JOBS = {
    "a GC sample": (_GC_SAMPLE, 1),
    "a correction, while a GC sample prints": ("0 ENTER WAIT DOT 1 ENTER", 2),
    "a duplicate check, while a GC sample prints": (
        "0 ENTER WAIT MENU 7 ENTER DOT 2 DOWN ENTER ENTER ENTER",
        3,
    ),
    "a reprint": ("0 ENTER", 1),
    "aromatics": (STORED["aromatics"], 1),
    "saturates": (STORED["saturates"], 1),
    "a distillate": (STORED["distillate"], 1),
    "a distillate, while another prints": (f"0 ENTER WAIT MENU {STORED['distillate']}", 2),
    "keying a gasoline, while a distillate prints": ("0 ENTER WAIT MENU 2 1 ENTER 5 ENTER", 1),
    "a GC sample, while a distillate prints": (f"0 ENTER WAIT MENU {_GC_SAMPLE}", 2),
    "aromatics, while a GC sample prints": (f"0 ENTER WAIT MENU {STORED['aromatics']}", 2),
}
# With few records, since a first sync fetches them all.
_SYNCING = {"a sync, while a distillate prints": (f"{STORED['distillate']} WAIT MENU SYNC", 1)}
_SPECTRUM = EXAMPLES / "simulated_aromatics.csv"


def _play(rig, script):
    for key in ["MENU", *script.split()]:
        if key == "WAIT":
            rig.doze(3000, nap_ms=400)
            continue
        if key == "SYNC":
            with tempfile.TemporaryDirectory() as home:
                done = rig.host("sync", "--spectrum", _SPECTRUM, "--home", home)
            assert done.status == 0, done.err
            continue
        for down in (True, False):
            rig.keys.set(key, down)
            rig.run(70)
        rig.settle(_SETTLE_MS)
        assert "Cannot go on" not in rig.display.text(), rig.display.text()


def _least_free(language, records, jobs):
    settings = json.dumps({"version": 1, "values": {"language": language}}).encode()
    rig = pico(
        stored(records, SPECTRA) | {"boot.py": _WATCH.encode(), "data/settings.json": settings}
    )
    rig.wait_for("1 GC", 20_000)
    register = _SCRATCH & 0xFF
    rig.mcu.watchdog.write_uint32(register, 0)
    for script in _A_DAYS_WORK:
        _play(rig, script)
        rig.finish_printing(nap_ms=400)
    for job, (script, slips) in jobs.items():
        rig.mcu.watchdog.write_uint32(register, 1 << 20)
        _play(rig, script + " WAIT")
        least = rig.mcu.watchdog.read_uint32(register)
        assert least < 1 << 20, "the timer that reads the heap has stopped"
        rig.mcu.watchdog.write_uint32(register, 0)
        paper = rig.finish_printing(nap_ms=400)
        assert paper.count({"en": "Sample", "zh": "样品"}[language]) == slips, paper
        yield job, least / 1024


def heap(_options):
    """A timer collects the garbage and reads the free heap after every 10 ms of work.

    It stops three seconds into the last slip, whose text is by then all that is left to send.
    """
    for language, name in (("en", "English"), ("zh", "Chinese")):
        least = dict(_least_free(language, 2000, _JOBS)) | dict(_least_free(language, 20, _SYNCING))
        yield Figure(f"Least free heap, slips in {name}", min(least.values()), "KB", "100 KB")
        for job, free in least.items():
            yield Figure(f"  during {job}", free, "KB")


def drift(_options):
    with tempfile.TemporaryDirectory() as folder, Handheld(Path(folder)) as handheld:
        free = []
        for samples in (_WARM_UP, _SAMPLES):
            for _ in range(samples):
                handheld.play([*OIL_KEYS, "MENU"])
            free.append(handheld.free_heap())
        assert handheld.printer.text().count("Main peak") == _WARM_UP + _SAMPLES
        if handheld.on_micropython:
            name = f"Heap lost over {_SAMPLES} samples, on desktop MicroPython"
            yield Figure(name, free[0] - free[1], "B", "no drift")
