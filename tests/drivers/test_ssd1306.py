from drivers import pack_font
from oilslip_device.drivers import glyphs

START = """
import random
from oilslip_device.drivers import glyphs
from oilslip_device.drivers.ssd1306 import SSD1306

oled = Oled()
display = SSD1306(oled)
rows = [b"Pristane      48.5   "] * 8
display.show(rows)

def right():
    return oled.memory == b"".join(glyphs.page(row) for row in rows)
"""


def test_the_packed_font_is_the_drawn_one():
    assert (pack_font.DRIVERS / "font.py").read_text() == pack_font.module_text()


def test_no_two_characters_look_alike():
    assert len({glyphs.glyph(code) for code in range(32, 127)}) == 95


def test_bars_stand_on_the_bottom_of_the_row():
    page = glyphs.page(bytes([128 + 9 * 1 + 8]) + b" " * 20)
    assert page == b"\0\x80\x80\0\xff\xff" + bytes(122)


def test_the_glass_follows_any_run_of_changes(on_micropython):
    script = """
random.seed(1)
wrong = 0
for _ in range(300):
    at = random.randrange(8)
    row = bytearray(rows[at])
    for _ in range(random.randrange(22)):
        row[random.randrange(21)] = random.randrange(256)
    rows[at] = bytes(row)
    display.show(rows)
    wrong += not right()
report(wrong)
"""
    assert on_micropython(START + script) == [0]


def test_only_changed_columns_are_sent(on_micropython):
    script = """
for row in (rows[3], b"Pristane      48.57  ", b"pristane      48.5   "):
    oled.sent = 0
    rows[3] = row
    display.show(rows)
    report(oled.sent)
"""
    assert on_micropython(START + script) == [0, 15, 30]


def test_a_display_that_was_unplugged_is_started_again(on_micropython):
    script = """
oled.plugged = False
rows[0] = b"x" * 21
display.show(rows)
oled.plugged = True
oled.power_up()
display.show(rows)
report([right(), oled.commands[0], oled.commands[-1]])
"""
    assert on_micropython(START + script) == [[True, 0xAE, 0xAF]]
