"""Failures as messages for the page, which never sees a traceback."""

import sqlite3
import sys

from werkzeug.exceptions import HTTPException

from oilslip_core.errors import DeviceError, InputError
from oilslip_core.layout import plain


def explained(error: Exception) -> tuple[dict[str, str], int]:
    """The answer and its status."""
    if isinstance(error, HTTPException):
        return {"error": error.description or error.name}, error.code or 500
    if isinstance(error, InputError | DeviceError):
        return {"error": str(error)}, 400 if isinstance(error, InputError) else 503
    if isinstance(error, OSError | sqlite3.OperationalError):
        return {"error": f"A file could not be read or written: {error}"}, 500
    cause = plain(f"{type(error).__name__}: {error}")
    print(f"oilslip: unexpected fault: {cause}", file=sys.stderr)
    return {"error": f"Oilslip met a fault of its own; please report it: {cause}"}, 500
