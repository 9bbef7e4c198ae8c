"""The host's end of a sync (docs/link.md).

    with connect(port) as handheld:    # a port's name, None to find it, or see `Connection`
        report = sync(handheld, home, Parcel(), progress)
        tables = held_tables(handheld)
    print(*report.lines(), *report.warnings, *report.problems, sep="\\n")

A link that fails raises DeviceError, and a handheld of a later release NewerFormatError.
"""

from oilslip.sync.connection import AtRepl, Connection, Progress, request_repl
from oilslip.sync.finding import connect, find_port
from oilslip.sync.parcel import ALL, Parcel, StoredSpectrum, stored_spectrum
from oilslip.sync.report import Report
from oilslip.sync.steps import HeldTable, held_tables, sync
from oilslip.sync.transfer import table_frames

__all__ = [
    "ALL",
    "AtRepl",
    "Connection",
    "HeldTable",
    "Parcel",
    "Progress",
    "Report",
    "StoredSpectrum",
    "connect",
    "find_port",
    "held_tables",
    "request_repl",
    "stored_spectrum",
    "sync",
    "table_frames",
]
