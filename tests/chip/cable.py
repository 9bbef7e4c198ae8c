"""A real `oilslip` command, joined through a loopback port to one of the chip's lines."""

import socket
import subprocess
import sys
import tempfile
import time
from types import SimpleNamespace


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
        self._out, self._err = (tempfile.TemporaryFile("w+") for _ in "12")  # noqa: SIM115
        command = [sys.executable, "-m", "oilslip", *self._arguments, "--port", port]
        self._process = subprocess.Popen(command, stdout=self._out, stderr=self._err)
        return self

    def __exit__(self, *_):
        self._server.close()
        if self._connection:
            self._connection.close()
        try:
            status = self._process.wait(120)
        finally:
            self._process.kill()
        with self._out as out, self._err as err:
            out.seek(0)
            err.seek(0)
            self.result = SimpleNamespace(status=status, out=out.read(), err=err.read())

    def finished(self):
        return self._process.poll() is not None

    def carry(self, ms):
        """Pass bytes both ways, after the chip has run for `ms`."""
        # A sleeping chip's clock must not outrun the host's.
        time.sleep(max(0, self._last + ms / 1000 - time.monotonic()))
        self._last = time.monotonic()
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
