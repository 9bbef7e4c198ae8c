"""A ClockworkPi PicoCalc, with a serial printer on its side header."""

from machine import I2C, SPI, UART, Pin, unique_id

from oilslip_device.board import Board
from oilslip_device.drivers.clock import Clock
from oilslip_device.drivers.picocalc_display import PicoCalcDisplay
from oilslip_device.drivers.picocalc_keyboard import PicoCalcKeyboard
from oilslip_device.drivers.uart_link import UartLink
from oilslip_device.drivers.uart_printer import UartPrinter


def main() -> None:
    # The PSRAM shares the printer's pins, and must stay deselected.
    Pin(20, Pin.OUT, value=1)
    link = UartLink(UART(0, 115200, tx=Pin(0), rx=Pin(1), txbuf=2048, rxbuf=2048))
    try:
        keyboard = PicoCalcKeyboard(I2C(1, sda=Pin(6), scl=Pin(7), freq=10_000))
        display = PicoCalcDisplay(
            SPI(1, 25_000_000, sck=Pin(10), mosi=Pin(11), miso=Pin(12)),
            select=Pin(13, Pin.OUT, value=1),
            data=Pin(14, Pin.OUT, value=1),
            reset=Pin(15, Pin.OUT, value=1),
        )
        if keyboard.is_down("MENU"):
            return
        uart = UART(1, 9600, tx=Pin(4), rx=Pin(5, Pin.IN, Pin.PULL_UP))
        printer = UartPrinter(uart, 9600, busy=Pin(28, Pin.IN, Pin.PULL_DOWN))
        from oilslip_device import app

        app.run(Board("picocalc", keyboard, display, printer, link, Clock(), "/data", unique_id()))
    finally:
        link.release()


if __name__ == "__main__":
    main()
