"""On MicroPython, the code for GC and the code for spectra take turns in the heap."""

from keyed import EXAMPLE, entered, needs_micropython

pytestmark = needs_micropython

AROMATICS = "4 1 " + entered("", *[100] * 7, "")


def test_each_kind_of_sample_prints_as_before_after_the_other(handheld):
    first = [handheld.type(keys + " MENU") for keys in (EXAMPLE, AROMATICS)]
    handheld.play(["MENU"])
    free = handheld.free_heap()
    again = [handheld.type(keys + " MENU") for keys in (EXAMPLE, AROMATICS)]
    assert [slip[-8:] for slip in again] == [slip[-8:] for slip in first]
    assert all(len(slip) > 8 for slip in first)
    assert abs(handheld.free_heap() - free) < 4096


def test_records_of_every_method_open_from_one_list_and_leave_no_code_behind(handheld):
    samples = [EXAMPLE, AROMATICS, "3 9 1 " + entered("", *[100] * 8, 20, 1, "")]
    samples += ["2 2 " + entered("", 43, 100, "", "", 7, 8), EXAMPLE, AROMATICS]
    shown = []
    for keys in samples:
        handheld.type(keys)
        shown.insert(0, handheld.screen[:6])
        handheld.type("MENU")
    assert len(handheld.records()) == len(samples)
    handheld.type("7")
    free = []
    for rows in shown:
        handheld.type("ENTER")
        assert handheld.screen[:6] == rows
        free.append(handheld.free_heap())
        handheld.type("BACK DOWN")
    # The first and the fifth are both of aromatics.
    assert free[0] - free[4] < 4096


def test_a_record_can_be_left_for_its_menu_and_the_next_sample_keyed(handheld):
    first = handheld.type(EXAMPLE)
    assert handheld.type("DOT BACK " + EXAMPLE)[-8:] == first[-8:]
