PLAY = """
from oilslip_device.drivers.keypad import Keypad

def play(steps, busy=False):
    matrix = Matrix()
    keypad = Keypad(matrix.rows, matrix.columns, tuple(Matrix.NAMES))
    typed = ""
    for closed, ms in steps + [("", 50)]:
        matrix.closed = closed
        for _ in range(ms):
            time.now += 1
            if not busy:
                typed += keypad.poll() or ""
            if time.now % 10 == 0:
                keypad.watch()
    return typed + "".join(keypad.poll() or "" for _ in range(40))

def bouncing(key):
    return [(key, 1), ("", 2), (key, 2), ("", 1), (key, 50), ("", 6), (key, 7), ("", 40)]
"""


def test_every_key_is_typed_once_through_its_bounce(on_micropython):
    script = "report(play([step for key in Matrix.NAMES + '77' for step in bouncing(key)]))"
    assert on_micropython(PLAY + script) == ["123A456B789C*0#D77"]


def test_a_glitch_types_nothing_and_a_long_press_one_key(on_micropython):
    assert on_micropython(PLAY + "report(play([('5', 3), ('', 30), ('8', 2000)]))") == ["8"]


def test_rolled_keys_keep_their_order_and_make_no_ghost(on_micropython):
    script = "report(play([(keys, 30) for keys in ('3', '31', '314', '14', '4')]))"
    assert on_micropython(PLAY + script) == ["314"]


def test_two_keys_struck_together_type_neither(on_micropython):
    assert on_micropython(PLAY + "report(play([('12', 40), ('2', 40)]))") == [""]


def test_keys_pressed_while_the_program_is_busy_are_kept(on_micropython):
    script = "report(play(bouncing('4') + bouncing('2'), busy=True))"
    assert on_micropython(PLAY + script) == ["42"]


def test_at_rest_the_timer_stops_and_a_tap_between_slow_polls_is_seen_once(on_micropython):
    script = """
class Timer:
    def init(self, period, callback):
        report("on")
    def deinit(self):
        report("off")
matrix = Matrix()
keypad = Keypad(matrix.rows, matrix.columns, tuple(Matrix.NAMES), Timer())
keypad.rest(True)
matrix.closed = "5"
report(keypad.poll())
keypad.rest(False)
for matrix.closed in ["", "", "5"] * 3 + ["5"] * 20 + [""] * 30:
    time.now += 1
    assert not keypad.poll()
"""
    assert on_micropython(PLAY + script) == ["off", "5", "on"]


def test_a_quick_tap_between_two_slow_polls_is_seen(on_micropython):
    script = """
matrix = Matrix()
keypad = Keypad(matrix.rows, matrix.columns, tuple(Matrix.NAMES))
keypad.poll()
for closed in ("5", "5", ""):
    matrix.closed = closed
    time.now += 10
    keypad.watch()
report(keypad.poll())
"""
    assert on_micropython(PLAY + script) == ["5"]


def test_a_tap_is_typed_once_wherever_it_falls_among_pauses_with_no_scan(on_micropython):
    """The pauses are those of loading a module and of collecting the garbage after it."""
    script = """
for start in range(90):
    matrix = Matrix()
    keypad = Keypad(matrix.rows, matrix.columns, tuple(Matrix.NAMES))
    typed = ""
    for ms in range(200):
        time.now += 1
        matrix.closed = "5" if 0 <= ms - start < 32 else ""
        if ms % 3 == 0 and not (12 < ms < 39 or 39 < ms < 60 or 63 < ms < 90):
            typed += keypad.poll() or ""
    report(typed)
"""
    assert on_micropython(PLAY + script) == ["5"] * 90
