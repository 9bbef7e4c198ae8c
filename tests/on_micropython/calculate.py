"""Calculates each spectrum on stdin, and stores and lays out its record as the handheld does."""

import json
import sys

from oilslip_core import methods, records, slip
from oilslip_core.table import Table
from oilslip_device.modules import Modules

Modules()  # sets the collector as the firmware does
method, path = sys.argv[1:]
for peaks in sys.stdin:
    table = Table(lambda: open(path, "rb"))  # noqa: SIM115
    text = methods.calculate(method, "S", {"peaks": peaks.strip()}, table).encode()
    record = records.decode(text)
    print(json.dumps([record.results, max(map(len, slip.lines(record)))]))
    del peaks, table, text, record
