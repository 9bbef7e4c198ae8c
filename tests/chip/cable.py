"""A real `oilslip` command, joined through a loopback port to one of the chip's lines."""

import mmap
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

# The emulator is far slower than the chip, so the command's timeouts run on the chip's clock,
# which it reads from a shared file.
_START = """
import functools, mmap, sys, time
with open(sys.argv.pop(1), "r+b") as file:
    seconds = memoryview(mmap.mmap(file.fileno(), 8)).cast("d")
time.monotonic = functools.partial(seconds.__getitem__, 0)
from oilslip.cli import main
main()
"""


class Cable:
    """Leaving the `with` block pulls the cable; `result` is then what the command gave."""

    def __init__(self, line, arguments):
        self._line, self._arguments = line, [str(argument) for argument in arguments]
        self._connection = None
        self.carried = 0
        self._last = time.monotonic()

    def __enter__(self):
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.setblocking(False)
        port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
        self._folder = Path(tempfile.mkdtemp())
        clock, out, err = (self._folder / name for name in ("clock", "out", "err"))
        clock.write_bytes(bytes(8))
        with clock.open("r+b") as file, out.open("w") as stdout, err.open("w") as stderr:
            self._seconds = memoryview(mmap.mmap(file.fileno(), 8)).cast("d")
            command = [sys.executable, "-c", _START, clock, *self._arguments, "--port", port]
            self._process = subprocess.Popen(command, stdout=stdout, stderr=stderr)
        return self

    def __exit__(self, *_):
        self._server.close()
        if self._connection:
            self._connection.close()
        try:
            status = self._process.wait(120)
        finally:
            self._process.kill()
        out, err = ((self._folder / name).read_text("utf-8") for name in ("out", "err"))
        self.result = SimpleNamespace(status=status, out=out, err=err)
        shutil.rmtree(self._folder, ignore_errors=True)

    def wait_for_command(self):
        """Until it has opened the port: emulating the wait would be wasted."""
        while not self.finished() and not select.select([self._server], [], [], 0.1)[0]:
            pass

    def finished(self):
        return self._process.poll() is not None

    def carry(self, ms):
        """Pass bytes both ways, after the chip has run for `ms`."""
        # A sleeping chip's clock must not outrun the host's.
        time.sleep(max(0, self._last + ms / 1000 - time.monotonic()))
        self._last = time.monotonic()
        self._seconds[0] += ms / 1000
        try:
            self._exchange(self._connection or self._accept())
        except BlockingIOError:
            pass
        except ConnectionError:
            self._connection = self._connection and self._connection.close()

    def _accept(self):
        self._connection, _ = self._server.accept()
        self._connection.setblocking(False)
        self._connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._line.heard.clear()
        return self._connection

    def _exchange(self, connection):
        if self._line.heard:
            del self._line.heard[: connection.send(self._line.heard)]
        data = connection.recv(4096)
        if not data:
            raise ConnectionResetError
        self.carried += len(data)
        self._line.send(data)
