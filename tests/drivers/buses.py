"""Modelled pins, buses and time for the drivers. Runs on MicroPython."""

import json
import sys


def report(value):
    print(json.dumps(value))


class Time:
    """Starts just short of where the chip's counter wraps."""

    now = (1 << 30) - 40

    def ticks_ms(self):
        return self.now % (1 << 30)

    def ticks_diff(self, later, earlier):
        return (later - earlier + (1 << 29)) % (1 << 30) - (1 << 29)

    def sleep_ms(self, ms):
        self.now += ms

    def sleep_us(self, us):
        pass


time = sys.modules["time"] = Time()


class Matrix:
    """Sixteen switches without diodes: a low row pulls down all that closed ones join to it."""

    NAMES = "123A456B789C*0#D"

    def __init__(self):
        self.closed = ""
        self._levels = [1] * 4
        self.rows = [lambda level, n=n: self._drive(n, level) for n in range(4)]
        self.columns = [lambda n=n: self._sense(n) for n in range(4)]

    def _drive(self, row, level):
        self._levels[row] = level

    def _sense(self, column):
        low = {row for row in range(4) if not self._levels[row]}
        for _ in range(4):
            for key in self.closed:
                index = self.NAMES.index(key)
                ends = {index // 4, 4 + index % 4}
                if ends & low:
                    low |= ends
        return int(4 + column not in low)


class Oled:
    """An SSD1306 in horizontal addressing, which starts with noise in its memory."""

    def __init__(self):
        self.plugged = True
        self.power_up()

    def power_up(self):
        self.memory = bytearray(b"\x5a" * 1024)
        self.commands = b""
        self.sent = 0

    def writeto(self, address, data):
        if not self.plugged or address != 0x3C:
            raise OSError(5)
        data = bytes(data)
        self.sent += 1 + len(data)
        if data[0] != 0x40:
            self.commands += data[1:]
            if self.commands[-6:-5] == b"\x21" and self.commands[-3] == 0x22:
                self.left, self.right, _, self.page, _ = self.commands[-5:]
                self.column = self.left
            return
        for byte in data[1:]:
            self.memory[128 * self.page + self.column] = byte
            self.column += 1
            if self.column > self.right:
                self.column, self.page = self.left, self.page + 1


class Uart:
    def __init__(self):
        self.sending = self.incoming = b""
        self.bauds = []

    def init(self, baudrate):
        self.bauds.append(baudrate)

    def txdone(self):
        return not self.sending

    def write(self, data):
        self.sending += bytes(data)
        return len(data)

    def any(self):
        return len(self.incoming)

    def read(self, size):
        assert 0 < size <= len(self.incoming), "this read would wait"
        data, self.incoming = self.incoming[:size], self.incoming[size:]
        return data
