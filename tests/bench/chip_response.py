"""How soon a Pico that holds 2,000 records answers its power switch and its keys."""

import contextlib
import statistics
import tempfile
from typing import NamedTuple

from bench.chip_setup import OIL_KEYS, SPECTRA, STORED, Figure, image_of, pico, stored
from chip.profiler import Profile
from chip.rig import Rig
from oilslip.lab.resources import EXAMPLES

_RECORDS = 2000
_DEBOUNCE_MS = 5
_BYTE_MS = 10 / 9.6
# Into the records, the settings and the methods' menus, whose code is loaded on demand.
_MENUS = "7 DOWN ENTER MENU 8 DOWN MENU 2 MENU 3 MENU 4 MENU 9 MENU DOT MENU"
_PAIRS = "2 2 ENTER 4 3 ENTER 9 ENTER 5 7 ENTER 8 ENTER ENTER"


class Press(NamedTuple):
    ms: float
    finished_ms: float
    accepted_ms: float
    key: str
    profile: object


def _profiled(rig, options):
    return Profile(rig) if options.profile else contextlib.nullcontext("")


def _drawn(rig, wanted):
    def done():
        # The rows of one screen follow each other with no more than an instant between.
        return rig.now() - rig.display.changed_ms > 2 and wanted(rig.display.rows())

    rig.until(done, step=lambda: rig.run(1))
    return rig.display.changed_ms


def _press(rig, key, options):
    """From the scan that ends the debounce to the last byte of the screen that follows it.

    A slow key is first answered by a title that ends in "...", and then by its finished screen.
    """
    before = rig.display.rows()
    scans, accepted = getattr(rig.keys, "scans_ms", []), rig.now()
    scans.clear()
    rig.keys.set(key, True)
    with _profiled(rig, options) as profile:
        answered = _drawn(rig, lambda rows: rows != before)
        finished = _drawn(rig, lambda rows: b"..." not in rows[0])
    if rig.board == "pico":
        # The driver counts whole milliseconds, so this is the earliest that it can have taken it.
        # After a pause in the scans, it takes a key at first sight.
        debounce_ms = _DEBOUNCE_MS - 1 if scans[0] - accepted < _DEBOUNCE_MS else -1
        accepted = next((ms for ms in scans if ms - scans[0] > debounce_ms), scans[0])
    press = Press(answered - accepted, finished - accepted, accepted, key, profile)
    rig.keys.set(key, False)
    rig.run(40)
    return press


def _unhurried(rig, keys, options):
    presses = []
    for key in keys:
        presses.append(_press(rig, key, options))
        rig.settle()
    return presses


def _summary(what, presses, reach="35 ms", finished="100 ms"):
    worst = max(presses, key=lambda press: press.ms)
    name = f"Key to display, {what}"
    if len(presses) > 1:
        name += f": worst of {len(presses)} ({worst.key})"
    yield Figure(name, worst.ms, "ms", reach, worst.profile)
    if len(presses) > 1:
        yield Figure("  median", statistics.median(press.ms for press in presses), "ms")
    slowest = max(presses, key=lambda press: press.finished_ms)
    if slowest.finished_ms > slowest.ms:
        name = f"  to the finished screen, after a busy title: worst ({slowest.key})"
        yield Figure(name, slowest.finished_ms, "ms", finished, slowest.profile)


def keys(options):
    rig = pico(stored(_RECORDS), options.flash_times)
    with _profiled(rig, options) as profile:
        rig.until(lambda: "1 GC" in rig.display.text())
    name = f"Power on to home screen, {_RECORDS:,} records"
    yield Figure(name, rig.display.changed_ms, "ms", "1000 ms", profile)
    with _profiled(rig, options) as profile:
        rig.settle()
    yield Figure("  to the end of the work that follows it", rig.now(), "ms", "", profile)

    *entry, review = _unhurried(rig, OIL_KEYS[:-1], options)
    yield from _summary("typing", [press for press in entry if press.key != "ENTER"][1:])
    yield from _summary("next field", [entry[0], *(p for p in entry if p.key == "ENTER")])
    yield from _summary("review screen", [review])
    last = _press(rig, "ENTER", options)
    rig.until(lambda: rig.printer.heard)
    first_byte = rig.printer.heard_ms[0] - _BYTE_MS - last.accepted_ms
    yield Figure("Last ENTER to first printer byte, 25 peaks", first_byte, "ms", "100 ms")
    yield from _summary("last ENTER", [last])

    rig.run(200)
    presses = [_press(rig, key, options) for key in ["DOWN", "UP"] * 12]
    sent = len(rig.printer.heard)
    rig.doze(2000)
    assert len(rig.printer.heard) > sent, "the slip was to be still printing"
    yield from _summary("scrolling while printing", presses)
    rig.finish_printing()
    yield from _summary("menus", _unhurried(rig, ["MENU", *_MENUS.split()], options))


def spectra(options):
    """A last ENTER calculates, saves a whole spectrum and loads the code to show it."""
    rig = pico(stored(20, SPECTRA), options.flash_times).start()
    menus, scrolling, opening = [], [], []
    for method, script in STORED.items():
        *choosing, last = _unhurried(rig, script.split(), options)
        yield from _summary(f"last ENTER of {method}", [last], finished="")
        # Saturates stop to ask for the carbon number, which takes half of a calculation.
        menus += choosing[:-1] if method == "saturates" else choosing
        scrolling += _unhurried(rig, ["DOWN"] * 4 + ["UP"], options)
        menus += _unhurried(rig, ["DOT", "BACK", "ENTER", "MENU"], options)
        rig.finish_printing(nap_ms=400)
        menus += _unhurried(rig, ["7"], options)
        opening += _unhurried(rig, ["ENTER"], options)
        menus += _unhurried(rig, ["DOT", "2", "MENU", "0", "ENTER", "MENU"], options)
        rig.finish_printing(nap_ms=400)
    yield from _summary("menus and lists of spectra", menus)
    yield from _summary("scrolling spectra while printing", scrolling)
    yield from _summary("opening a spectrum's record", opening)
    keyed = _unhurried(rig, _PAIRS.split(), options)
    yield from _summary("keying a spectrum", keyed)


def records(options):
    """Work on stored samples, for which the code is loaded and whole records are read."""
    rig = pico(stored(20, SPECTRA), options.flash_times).start()

    def last_of(what, before, key):
        rig.type(before)
        return _summary(what, _unhurried(rig, [key], options), finished="")

    for kind in ("a GC record", "a whole spectrum"):
        yield from last_of(f"checking a duplicate of {kind}", "7 ENTER DOT 2 DOWN", "ENTER")
        yield from last_of(f"correcting {kind}", "MENU 7 ENTER DOT", "1")
        yield from last_of(f"the first change to {kind}", "DOWN 5", "ENTER")
        yield from _summary(f"leaving {kind}", _unhurried(rig, ["MENU"], options))
        yield from last_of(f"resuming {kind}", "", "ENTER")
        rig.type("MENU BACK 9" + f" {STORED['aromatics']} MENU" * 2)
        rig.finish_printing(nap_ms=400)


def picocalc(options):
    """Its keyboard is asked at 10 kHz, so these times run from the key's going down."""
    rig = Rig("picocalc", image_of("picocalc", stored(20)), options.flash_times).start()
    for what, keys in (("keying", OIL_KEYS), ("menus", ["MENU", *_MENUS.split()])):
        yield from _summary(f"PicoCalc, {what}", _unhurried(rig, keys, options), "", "")


def sync(options):
    """The sync fetches 20 records and sends a spectrum, while a digit is typed and erased."""
    rig = pico(stored(20), options.flash_times).start()
    rig.type("1 5")
    arguments = "sync", "--spectrum", EXAMPLES / "simulated_aromatics.csv"
    presses = []
    with tempfile.TemporaryDirectory() as home, rig.plugged(*arguments, "--home", home) as cable:
        rig.until(lambda: cable.carried or cable.finished(), 60_000)
        while not cable.finished():
            presses += [_press(rig, key, options) for key in ("7", "BACK")]
    assert cable.result.status == 0, cable.result.err
    yield from _summary("typing while syncing", presses, "45 ms")
