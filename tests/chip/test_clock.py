"""The figures of the benchmark are worth only as much as the rig's clock."""

import pytest

from chip import snippet

TRANSFERS = """
import time
from machine import I2C, SPI, UART, Pin

def report(send):
    start = time.ticks_us()
    send()
    print(time.ticks_diff(time.ticks_us(), start) / 1000)

uart = UART(1, 9600, tx=Pin(4), rx=Pin(5))
report(lambda: (uart.write(bytes(48)), uart.flush()))
i2c = I2C(1, sda=Pin(6), scl=Pin(7), freq=10_000)
report(lambda: i2c.writeto(0x1F, b"\\x09" * 20))
spi = SPI(1, 25_000_000, sck=Pin(10), mosi=Pin(11), miso=Pin(12))
data = bytes(60_000)
report(lambda: spi.write(data))
"""


def test_transfers_take_the_time_of_their_bits():
    measured = [float(line) for line in snippet.run(TRANSFERS, board="picocalc").split()]
    bits_over_kilohertz = [48 * 10 / 9.6, (21 * 9 + 2) / 10, 60_000 * 8 / 24_000]
    assert measured == pytest.approx(bits_over_kilohertz, rel=0.03)
