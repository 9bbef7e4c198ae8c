"""xlsx and xls workbooks, through calamine."""

import contextlib
import datetime
import functools
import io
from collections.abc import Iterator

import python_calamine as calamine

from oilslip.reading import packing
from oilslip.reading.cells import Row, Sheet, StoredNumber, quoted
from oilslip.reading.options import ReadOptions
from oilslip.reading.source import Source
from oilslip_core.errors import InputError


def worksheets(source: Source, options: ReadOptions) -> list[Sheet]:
    with source.open() as stream:
        data = stream.read()
    if data.startswith(b"PK") and "xl/workbook.xml" not in (
        packing.open_zip(source.name, io.BytesIO(data)).namelist()
    ):
        raise InputError(
            f"{source.name}: wrong kind of file: a zip archive or document, but no xlsx "
            "workbook; unpack it, or save it as xlsx or CSV"
        )
    with _failure_reported(source.name):
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))

    @functools.lru_cache(maxsize=1)
    def load(name: str) -> calamine.CalamineSheet:
        with _failure_reported(source.name):
            return book.get_sheet_by_name(name)

    def rows(name: str) -> Iterator[Row]:
        return _rows(load(name))

    found = [
        Sheet(
            source.name,
            sheet.name,
            functools.partial(rows, sheet.name),
            options,
            hidden=sheet.visible != calamine.SheetVisibleEnum.Visible,
        )
        for sheet in book.sheets_metadata
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet
    ]
    return found if options.sheet is None else [_named(source.name, found, options.sheet)]


def _named(file: str, found: list[Sheet], wanted: str) -> Sheet:
    names = [sheet.name or "" for sheet in found]
    numbers = [str(number) for number in range(1, len(found) + 1)]
    folded = [name.strip().casefold() for name in names]
    for keys, key in ((names, wanted), (folded, wanted.strip().casefold()), (numbers, wanted)):
        if key in keys:
            return found[keys.index(key)]
    raise InputError(
        f"{file}: no sheet is named {quoted(wanted)}; "
        f"give --sheet one of {', '.join(map(quoted, names))}"
    )


@contextlib.contextmanager
def _failure_reported(file: str) -> Iterator[None]:
    try:
        yield
    except calamine.PasswordError:
        raise InputError(f"{file}: the workbook has a password; save a copy without") from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        raise InputError(
            f"{file}: not a workbook, or a truncated or damaged one ({quoted(str(error))}); "
            "save or export it again as xlsx or CSV"
        ) from None


def _rows(sheet: calamine.CalamineSheet) -> Iterator[Row]:
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]
    # calamine yields the empty rows above the data, but not the empty columns to its left.
    for number, values in enumerate(sheet.iter_rows(), 1):
        cells = list(map(_text, values))
        if any(cells):
            yield Row(number, margin + cells)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return StoredNumber(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return str(value)
