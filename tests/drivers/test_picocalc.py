KEYBOARD = """
import random
from oilslip_device.drivers.picocalc_keyboard import PicoCalcKeyboard

class Controller:
    def __init__(self, codes, failing, late):
        self.late = late
        self.answer = (0, 0)
        self.events = [(state, code) for code in codes for state in (1, 2, 3)]
        self.failing = failing

    def transfer(self):
        if random.random() < self.failing:
            raise OSError(5)

    def writeto(self, address, data):
        if not self.late:
            self.transfer()
        assert (address, data) == (0x1F, b"\\x09")
        self.answer = self.events.pop(0) if self.events else (0, 0)
        if self.late:
            self.transfer()

    def readfrom_into(self, address, buffer):
        self.transfer()
        buffer[:] = bytes(self.answer)

def play(codes, failing=0, late=False):
    random.seed(1)
    keyboard = PicoCalcKeyboard(Controller(codes, failing, late))
    keys = []
    for _ in range(2000):
        time.now += 1
        keys.append(keyboard.poll())
    return [key for key in keys if key]
"""


def test_keys_get_their_names_and_letters_stay_letters(on_micropython):
    script = r"report(play(b'7.aZ -\x08\x0a\xb1\xb5\xb6\x81\xa2'))"
    assert on_micropython(KEYBOARD + script) == [
        ["7", "DOT", "a", "Z", " ", "-", "BACK", "ENTER", "MENU", "UP", "DOWN"]
    ]


def test_bus_errors_neither_lose_nor_repeat_a_key(on_micropython):
    """A write may be reported as failed before or after the controller has acted on it."""
    script = """
for failing in (0.1, 0.3, 0.5):
    for late in (False, True):
        report("".join(play(b"3114155", failing, late)))
"""
    assert on_micropython(KEYBOARD + script) == ["3114155"] * 6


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
