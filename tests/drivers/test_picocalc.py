import pytest

KEYBOARD = """
import random
from oilslip_device.drivers.picocalc_keyboard import PicoCalcKeyboard
from parts import KeyboardController

class Shaky(I2c):
    failing, late = 0, False

    def fail(self, possible=True):
        if possible and random.random() < self.failing:
            raise OSError(5)

    def writeto(self, address, data):
        self.fail(not self.late)
        super().writeto(address, data)
        self.fail(self.late)

    def readfrom_into(self, address, buffer):
        self.fail()
        super().readfrom_into(address, buffer)

random.seed(1)
controller = KeyboardController(lambda: time.now)
bus = Shaky(controller)
keyboard = PicoCalcKeyboard(bus)

def play(script):
    # +KEY presses, -KEY releases, ~KEY loses the release; so many ms pass, or are spent busy (b).
    keys = []
    for word in script.split() + ["1000"]:
        if word[0] in "+-~":
            controller.set(word[1:], word[0] == "+")
            if word[0] == "~":
                controller.events.pop()
        elif word[0] == "b":
            time.now += int(word[1:])
        else:
            for _ in range(int(word)):
                time.now += 1
                keys.append(keyboard.poll())
    return " ".join([key for key in keys if key])
"""
HOLDS = {
    "+7 360 -7": "7",
    "+ENTER 3000 -ENTER 40 +DOT 900 -DOT 40 +a 900 -a 40 +MENU 900 -MENU": "ENTER DOT a MENU",
    "+BACK 500 -BACK +UP 330 -UP +DOWN 330 -DOWN": "BACK BACK BACK BACK UP UP DOWN DOWN",
    # Quick double presses, and two keys down at once.
    "+7 20 -7 20 +7 20 -7 20 +7 400 -7 20 +7 20 -7": "7 7 7 7",
    "+1 50 +2 700 -1 300 -2": "1 2",
    # Shift changes the code of a key that is down, or hides the key.
    "+7 50 +SHIFT 600 -7 -SHIFT 20 +7 50 -7": "7 7",
    "+SHIFT +a 50 -SHIFT 600 -a 20 +a 50 -a": "A a",
    "+ENTER 50 +SHIFT 900 -SHIFT 400 -ENTER": "ENTER",
    "+ENTER 350 +SHIFT 30 -ENTER -SHIFT 20 +ENTER 30 -ENTER": "ENTER ENTER",
    # A lost release.
    "50 +7 60 ~7 100 +7 60 -7": "7 7",
    "+7 60 ~7 500 +7 900 ~7 300 +7 60 -7": "7 7 7",
    # The program reads the keys late, or the controller's queue overflows.
    "+7 100 b900 300 -7": "7",
    "b100 +7 b700 -7 +7 b50 -7": "7 7",
    "+7 b6000 -7 1000 +7 50 -7": "7 7",
}


def test_keys_get_their_names_and_letters_stay_letters(on_micropython):
    script = r"""
for code in b'7.aZ -\x08\x0a\xb1\xb5\xb6\x81\xa2':
    controller.events += [bytes([state, code]) for state in (1, 2, 3)]
report(play(""))
"""
    assert on_micropython(KEYBOARD + script) == ["7 DOT a Z   - BACK ENTER MENU UP DOWN"]


def test_only_arrows_and_back_repeat_and_no_real_press_is_lost(on_micropython):
    script = f"report({{script: play(script) for script in {list(HOLDS)}}})"
    assert on_micropython(KEYBOARD + script) == [HOLDS]


def test_bus_errors_neither_lose_nor_repeat_a_key(on_micropython):
    """A write may be reported as failed before or after the controller has acted on it."""
    script = """
taps = ["+%s %d -%s 30" % (key, 740 if key == "4" else 40, key) for key in "3114155"]
for bus.failing in (0.1, 0.3, 0.5):
    for bus.late in (False, True):
        report(play(" ".join(taps)))
"""
    assert on_micropython(KEYBOARD + script) == ["3 1 1 4 1 5 5"] * 6


def test_a_resting_keyboard_is_asked_less_and_its_waking_key_does_not_repeat(on_micropython):
    script = """
for resting in (False, True):
    keyboard.rest(resting)
    before = controller.transfers
    play("")
    report(controller.transfers - before)
controller.set("BACK", True)
while not keyboard.poll():
    time.now += 1
keyboard.rest(False)
report(play("900 -BACK 50 +BACK 50 -BACK"))
"""
    awake, resting, typed = on_micropython(KEYBOARD + script)
    assert (resting * 5 < awake, typed) == (True, "BACK")


@pytest.mark.parametrize("late", [False, True])
def test_the_battery_and_the_backlight_share_the_bus_with_the_keys(on_micropython, late):
    script = f"""
bus.failing, bus.late = 0.3, {late}
for controller.battery in (87, 0x80 | 15, 0, 0xFF):
    keyboard.set_backlight(controller.battery)
    report([play("b60000 +5 30 -5"), keyboard.charge, controller.backlight == controller.battery])
"""
    charges = ([87, False], [15, True], None, None)
    assert on_micropython(KEYBOARD + script) == [["5", charge, True] for charge in charges]


def test_a_request_that_is_cut_off_after_its_first_byte_is_sent_again(on_micropython):
    script = """
cuts = [1, 1]
bus.writeto = lambda address, data: I2c.writeto(
    bus, address, data[: cuts.pop()] if cuts and len(data) > 1 else data
)
keyboard.set_backlight(8)
report([play("+5 30 -5"), controller.backlight, cuts])
"""
    assert on_micropython(KEYBOARD + script) == [["5", 8, []]]


def test_the_display_draws_only_a_changed_cell_enlarged(on_micropython):
    script = """
        from oilslip_device.drivers.picocalc_display import PicoCalcDisplay
        class Spi:
            sent = []
            def write(self, data):
                self.sent.append(bytes(data))
        display = PicoCalcDisplay(Spi(), *[lambda level: None] * 3)
        rows = [b"x" * 21] * 8
        display.show(rows)
        Spi.sent.clear()
        rows[1] = b"xxT" + b"x" * 18
        display.show(rows)
        report([data.hex() for data in Spi.sent[:5]])
        report(["".join(".#"[red > 0] for red in list(line)[::3]) for line in Spi.sent[5:]])
    """
    window, pixels = on_micropython(script)
    assert window == ["2a", "0021002f", "2b", "00480067", "2c"]
    assert pixels == ["#############.."] * 4 + [".....###......."] * 24 + ["." * 15] * 4


def test_the_uart_link_writes_everything_and_reads_without_waiting(on_micropython):
    script = """
        from oilslip_device.drivers.uart_link import UartLink
        class Narrow(Uart):
            def write(self, data):
                self.full = not getattr(self, "full", False)
                return None if self.full else Uart.write(self, data[:3])
        uart = Narrow()
        link = UartLink(uart)
        link.write(b"0123456789")
        uart.incoming = b"x" * 130
        report([uart.sending.decode(), len(link.read()), len(link.read()), len(link.read())])
    """
    assert on_micropython(script) == [["0123456789", 128, 2, 0]]
