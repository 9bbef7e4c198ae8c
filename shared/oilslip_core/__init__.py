"""Methods, tables, records, slips and printer bytes. Runs on MicroPython and CPython; no I/O."""

__version__ = "1.0.0"

LAST_CARBON = 120
