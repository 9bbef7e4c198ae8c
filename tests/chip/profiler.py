"""Where the chip's time goes, by Python function, read from outside without slowing its clock.

Time in C and viper code, garbage collection included, counts for the function that called it.
The structures read here are those of MicroPython's py/bc.h, objfun.h and qstr.h.
"""

import operator
import struct
from collections import Counter

from chip.buses import RAM
from oilslip.device.install.short_names import choose
from oilslip.device.install.uf2 import FLASH

_PERIOD_MS = 0.05


class Profile:
    """`with Profile(rig) as profile: ...`, then print it. It sees calls made from then on."""

    def __init__(self, rig):
        self._mcu = rig.mcu
        self._words = memoryview(rig.mcu.sram).cast("B").cast("I")
        self._registers = rig.mcu.core.registers
        self._alarm = rig.mcu.clock.create_alarm(self._sample)
        self._calls = []
        self._own, self._total = Counter(), Counter()
        self._names, self._short_names = [], {}

    def __enter__(self):
        self._mcu.core.bl_taken = self._called
        self._alarm.schedule(_PERIOD_MS * 1e6)
        return self

    def __exit__(self, *_):
        self._alarm.cancel()
        self._mcu.core.bl_taken = operator.is_
        self._names, self._short_names = self._strings(), choose()

    def _called(self, _core, _indirect):
        """A C call whose first argument is a code state starts or resumes a Python function."""
        stack, state = self._registers[13], self._registers[0]
        calls, words = self._calls, self._words
        while calls and calls[-1][0] <= stack:
            calls.pop()
        at = (state - RAM) >> 2
        if 0 <= at < len(words) - 3 and 8 < words[at + 2] - state < 1024:
            function = (words[at] - RAM) >> 2
            if 0 <= function < len(words) - 4 and FLASH <= words[function] < RAM:
                code = words[function + 3]
                if code >= RAM and 0 < words[at + 1] - code < 16384:
                    calls.append((stack, self._identify(words[function + 1], code)))

    def _identify(self, context, code):
        """The string numbers of the file's and the function's names."""
        read = self._read
        for _ in ("signature", "sizes"):
            while read(code) & 0x80:
                code += 1
            code += 1
        index = read(code) & 0x7F
        while read(code) & 0x80:
            code += 1
            index = index << 7 | read(code) & 0x7F
        table = self._read(context + 8, 4)
        return self._read(table, 2), self._read(table + 2 * index, 2)

    def _read(self, address, size=1):
        area, base = (self._mcu.sram, RAM) if address >= RAM else (self._mcu.flash, FLASH)
        return int.from_bytes(area[address - base : address - base + size], "little")

    def _sample(self):
        self._alarm.schedule(_PERIOD_MS * 1e6)
        if not self._mcu.core.waiting:
            functions = [function for _, function in self._calls] or [None]
            self._own[functions[-1]] += _PERIOD_MS
            for function in set(functions):
                self._total[function] += _PERIOD_MS

    def _strings(self):
        """Every interned string, by following the pools from the first, whose third is __dir__."""
        areas = {FLASH: bytes(self._mcu.flash[: 1 << 20]), RAM: bytes(self._mcu.sram)}

        def find(data):
            found = (base + area.find(data) for base, area in areas.items() if data in area)
            return next(found, None)

        def word(address):
            return self._read(address, 4)

        pool = find(struct.pack("<I", find(b"\0__dir__\0") + 1)) - 32
        names = []
        while pool:
            for index in range(word(pool + 12)):
                start, size = word(pool + 24 + 4 * index), self._read(word(pool + 20) + index)
                names.append("".join(chr(self._read(start + at)) for at in range(size)))
            links = (struct.pack("<2I", pool, len(names) | ordered << 31) for ordered in (0, 1))
            pool = next(filter(None, map(find, links)), None)
        return names

    def _name(self, function):
        if not function or max(function) >= len(self._names):
            return "(outside)"
        module, short = (self._names[number] for number in function)
        own = self._short_names.get(module.replace(".", "/") + ".py", {})
        return f"{module} {next((name for name in own if own[name] == short), short)}"

    def ms_in(self, name):
        """Within the function "MODULE FUNCTION" and all that it called."""
        return sum(ms for function, ms in self._total.items() if self._name(function) == name)

    def __str__(self):
        shown = {
            function for function, _ in self._own.most_common(18) + self._total.most_common(18)
        }
        lines = [
            f"{self._total[function]:8.1f} {self._own[function]:8.1f}  {self._name(function)}"
            for function in sorted(shown, key=self._total.get, reverse=True)
        ]
        return "\n".join(["total ms   own ms", *lines])
