"""Table files on the host: writing them, and choosing the one that a method uses."""

import io
import json
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from oilslip.home import Home
from oilslip.resources import BUILT_IN_TABLES
from oilslip_core import table as table_format
from oilslip_core.errors import InputError
from oilslip_core.table import Table

DEMO = "demo"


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
        lines += _field_lines(key, value)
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


def _field_lines(key: str, value: Any) -> list[str]:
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


def lab_path(home: Home, method: str) -> Path:
    """Where the lab's own table is kept. If it exists, it replaces the built-in one."""
    return home.tables / f"{method}.table"


def choose(home: Home, method: str, named: str | None = None) -> Table:
    """The table that `--table` names, else the lab's own, else the built-in one."""
    if named == DEMO:
        path = built_in_path(method, demo=True)
        if not path.exists():
            raise InputError(f"there is no demonstration table for {method}: leave out --table")
    elif named:
        path = Path(named)
    else:
        path = lab_path(home, method)
        path = path if path.exists() else built_in_path(method)
    table = _from_dat(path) if path.suffix.lower() == ".dat" else load(path)
    table.require(method)
    return table


def _from_dat(path: Path) -> Table:
    from oilslip.matrices import dat
    from oilslip.reading import open_source

    with open_source(path) as source:
        method, matrices = dat.read(source)
    return decode(encode(method, path.name, load(built_in_path(method)).fields, matrices))
