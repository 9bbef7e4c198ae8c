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


class I2c:
    """Carries transfers to the models in `parts.py`."""

    def __init__(self, *parts):
        self.parts = list(parts)
        self.sent = 0

    def _start(self, address, reading):
        for part in self.parts:
            if address == part.ADDRESS and part.start(reading):
                return part
        raise OSError(5)

    def writeto(self, address, data):
        part = self._start(address, False)
        self.sent += 1 + len(data)
        for byte in bytes(data):
            part.write(byte)
        return len(data)

    def readfrom_into(self, address, buffer):
        part = self._start(address, True)
        for at in range(len(buffer)):
            buffer[at] = part.read()

    def writeto_mem(self, address, register, data):
        self.writeto(address, bytes([register]) + data)

    def readfrom_mem(self, address, register, size):
        data = bytearray(size)
        self.writeto(address, bytes([register]))
        self.readfrom_into(address, data)
        return bytes(data)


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
