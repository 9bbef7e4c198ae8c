"""Board `sim`: every part is at the far end of a pipe. Its argument is the flash folder."""

import sys

from pipe import Pipe, PipeLink, PipePrinter

from oilslip_device import app
from oilslip_device.board import Board

pipe = Pipe(sys.stdin.buffer, sys.stdout.buffer)
app.run(Board("sim", pipe, pipe, PipePrinter(pipe), PipeLink(pipe), pipe, sys.argv[1], b"sim"))
