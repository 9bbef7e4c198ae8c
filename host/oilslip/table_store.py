"""Table files on the host: writing them, and choosing the one that a method uses."""

import functools
import io
import json
import sys
import zlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from oilslip.home import Home
from oilslip.resources import BUILT_IN_TABLES
from oilslip_core import table as table_format
from oilslip_core.errors import InputError, NewerFormatError
from oilslip_core.layout import plain
from oilslip_core.table import Table

DEMO = "demo"
BUILT_IN = "built-in"


def encode(
    method: str,
    name: str,
    fields: Mapping[str, Any],
    matrices: Mapping[str, Sequence[Sequence[float]]],
    demo: bool = False,
) -> bytes:
    """A table file. The same numbers give the same checksum under any name."""
    lines = [f"method = {json.dumps(method)}"] + (["demo = true"] if demo else [])
    for key, value in fields.items():
        lines += field_lines(key, value)
    for label, matrix in matrices.items():
        cells = [[repr(float(cell) + 0.0).removesuffix(".0") for cell in row] for row in matrix]
        wide = max(len(cell) for row in cells for cell in row)
        lines.append(f"matrix {label}")
        lines += ["".join(" " + cell.rjust(wide) for cell in row) for row in cells]
    body = "".join(line + "\n" for line in lines).encode()
    head = (
        f"{table_format.VERSION}\n"
        f"name = {json.dumps(name, ensure_ascii=False)}\n"
        f'checksum = "{zlib.crc32(body):08x}"\n'
    )
    return table_format.MAGIC + head.encode() + body


def field_lines(key: str, value: Any) -> list[str]:
    line = f"{key} = {json.dumps(value)}"
    if len(line) <= 100 or not isinstance(value, list):
        return [line]
    items = [f"  {json.dumps(item)}," for item in value]
    return [f"{key} = [", *items[:-1], items[-1][:-1] + "]"]


def decode(data: bytes, verify: bool = True) -> Table:
    return Table(lambda: io.BytesIO(data), verify)


def load(path: Path) -> Table:
    try:
        return decode(path.read_bytes())
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def built_in_path(method: str, demo: bool = False) -> Path:
    return BUILT_IN_TABLES / f"{method}{'-demo' if demo else ''}.table"


@functools.cache
def built_in(method: str) -> Table:
    """One object for all callers, who must not change it."""
    return load(built_in_path(method))


def lab_path(home: Home, method: str) -> Path:
    """Where the lab's own table is kept. If it exists, it replaces the built-in one."""
    return home.tables / f"{method}.table"


def _to_stderr(message: str) -> None:
    print(plain(message), file=sys.stderr)


def choose(
    home: Home, method: str, named: str | None = None, note: Callable[[str], None] = _to_stderr
) -> Table:
    """The table that `--table` names, else the lab's own, else the built-in one.

    A named file may have any form that `tables import` reads; `note` is told what was assumed.
    """
    if named in (DEMO, BUILT_IN):
        path = built_in_path(method, demo=named == DEMO)
        if not path.exists():
            raise InputError(f"there is no demonstration table for {method}: leave out --table")
        return load(path)
    if named:
        from oilslip.matrices.library import from_file

        return from_file(named, method, note)
    path = lab_path(home, method)
    if not path.exists():
        return load(built_in_path(method))
    try:
        table = decode(path.read_bytes())
        table.require(method)
    except NewerFormatError as error:
        raise NewerFormatError(f"{path}: {error}") from None
    except InputError as error:
        raise InputError(
            f"{path}: {error}. Import the lab's table again with `oilslip tables import`, or go "
            f"back to the built-in one with `oilslip tables reset {method}`"
        ) from None
    return table
