"""What the firmware asks of a board. For the type checker only: never imported at run time."""

from typing import Protocol

from oilslip_core.ports import Ticker


class Keys(Protocol):
    def poll(self) -> str | None:
        """The next key pressed, without waiting.

        '0'-'9', 'DOT', 'ENTER', 'UP', 'DOWN', 'BACK' or 'MENU'; a full keyboard also gives any
        other printable ASCII character as itself.
        """


class Display(Protocol):
    def show(self, rows: list[bytes]) -> None:
        """Draw 8 rows of exactly 21 character codes; row 0 is the title, row 7 the key help.

        Codes 32-126 are ASCII. Code 128 + 9 * left + right is a pair of upright bars, each 0-8
        dots tall. Only rows that differ from the last call need reach the glass.
        """


class LinkPort(Protocol):
    """The serial line to the host."""

    def read(self) -> bytes:
        """Whatever has arrived, or b'', without waiting."""

    def write(self, data: bytes) -> None: ...

    def release(self) -> None:
        """Give the line, and Ctrl-C, back to the REPL."""


class Clock(Ticker, Protocol):
    def idle(self, ms: int | None) -> None:
        """Nothing is due for `ms` (None: until a key or a byte comes). May return sooner."""
