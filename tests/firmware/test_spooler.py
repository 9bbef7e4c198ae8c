"""Slips wait for the printer as text. The samples are simulated."""

import pytest

from keyed import EXAMPLE, entered, gc_keys, needs_micropython
from oilslip.device.sim import key_script
from oilslip_core import slip

AROMATICS = "4 1 " + entered("", *[100] * 7, "")


def hurry(handheld, script):
    """No time passes, so every slip is still to be printed."""
    for key in key_script.parse(script):
        handheld.press(key)


def test_more_slips_than_are_laid_out_ahead_print_whole_and_in_order(handheld):
    hurry(handheld, f"{EXAMPLE}\nMENU {AROMATICS} MENU\n" * 4)
    handheld.settle()
    expected = [line for record in handheld.records() for line in slip.lines(record)]
    assert len("".join(expected)) > 4096 and len(handheld.records()) == 8
    assert [line for line in handheld.printer.paper if line] == expected


@needs_micropython
def test_a_printing_slip_does_not_keep_its_methods_code_in_the_heap(handheld):
    handheld.type(f"{AROMATICS} MENU {EXAMPLE}\nMENU")
    hurry(handheld, AROMATICS + " MENU")
    assert handheld.active
    printing = handheld.free_heap()
    handheld.settle()
    assert handheld.free_heap() - printing < 6 * 1024


@pytest.mark.parametrize("copies", [1, 2])
def test_a_record_that_is_damaged_before_its_reprint_prints_nothing(handheld, copies):
    handheld.type(gc_keys(1, 17, [1234, 2]) + "ENTER ENTER")
    log = handheld.state / "records" / "0.log"
    log.write_bytes(log.read_bytes().replace(b"1234", b"1235"))
    assert handheld.type(entered(copies)) == []
    assert handheld.screen[0].startswith("! Slip not printed")


@needs_micropython
def test_chinese_slips_leave_nothing_in_the_heap_whatever_characters_they_have(handheld):
    signs = [chr(0x4E00 + at) for at in range(480)]
    names = {number: "".join(signs[12 * number : 12 * number + 12]) for number in range(40)}
    for file, entries in (
        ("names.txt", names.items()),
        ("glyphs.txt", [(sign, sign.encode("gbk").hex()) for sign in signs]),
    ):
        text = "".join(f"{key}\t{value}\n" for key, value in entries)
        (handheld.state / file).write_text(text, encoding="utf-8", newline="")
    handheld.change("language")
    free = []
    for number, name in names.items():
        assert name in "".join(handheld.type(gc_keys(number, 17, [3, 2]) + "ENTER MENU 7 MENU"))
        free.append(handheld.free_heap())
    assert max(free[:5]) - max(free[-5:]) < 1024
