"""A Pico or Pico 2 with a 4x4 keypad, an SSD1306 and a serial printer."""

import sys

from machine import I2C, UART, Pin, Timer, unique_id

from oilslip_device.board import Board
from oilslip_device.drivers.clock import Clock
from oilslip_device.drivers.keypad import Keypad
from oilslip_device.drivers.ssd1306 import SSD1306
from oilslip_device.drivers.uart_printer import UartPrinter
from oilslip_device.drivers.usb_link import UsbLink

KEYS = (
    "1", "2", "3", "UP",
    "4", "5", "6", "DOWN",
    "7", "8", "9", "BACK",
    "DOT", "0", "ENTER", "MENU",
)  # fmt: skip


def main() -> None:
    keypad = Keypad(
        rows=[Pin(number, Pin.OPEN_DRAIN, value=1) for number in (6, 7, 8, 9)],
        columns=[Pin(number, Pin.IN, Pin.PULL_UP) for number in (10, 11, 12, 13)],
        names=KEYS,
    )
    display = SSD1306(I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000))
    if keypad.is_down("MENU"):
        return
    link = UsbLink(sys.stdin.buffer, sys.stdout.buffer)
    uart = UART(0, 9600, tx=Pin(0), rx=Pin(1, Pin.IN, Pin.PULL_UP))
    printer = UartPrinter(uart, 9600, busy=Pin(2, Pin.IN, Pin.PULL_DOWN))
    timer = Timer(-1, period=10, callback=keypad.watch)
    try:
        from oilslip_device import app

        app.run(Board("pico", keypad, display, printer, link, Clock(), "/data", unique_id()))
    finally:
        timer.deinit()
        link.release()


if __name__ == "__main__":
    main()
