"""Stands in for main.py during an upgrade, so that `deploy` finds the REPL at the case's socket."""

import os

from machine import UART, Pin

os.dupterm(UART(0, 115200, tx=Pin(0), rx=Pin(1), txbuf=2048, rxbuf=2048))
