"""CMI.DAT and GSLRMX.DAT: per carbon number a header line, then rows of 9-character fields."""

from oilslip.reading import ReadOptions, Source, lines
from oilslip_core.errors import InputError

_FIELD = 9
_LAYOUTS = {8: ("saturates", 16, (" normal", " iso")), 6: ("gasoline", 6, ("",))}


def read(source: Source) -> tuple[str, dict[str, list[list[float]]]]:
    """The method and its matrices."""
    text = [line.rstrip() for line in lines(source, ReadOptions()) if line.strip()]
    size = len(text[1]) // _FIELD if len(text) > 1 else 0
    if size not in _LAYOUTS:
        raise InputError(f"{source.name}: this is no table, CMI.DAT or GSLRMX.DAT")
    method, first, kinds = _LAYOUTS[size]
    period = 1 + size * len(kinds)
    if len(text) % period:
        raise InputError(f"{source.name}: each carbon number needs {period} lines")
    matrices = {}
    for index, start in enumerate(range(1, len(text), period)):
        for kind in kinds:
            rows, start = text[start : start + size], start + size
            try:
                matrices[f"C{first + index}{kind}"] = [
                    [float(row[at * _FIELD : (at + 1) * _FIELD]) for at in range(size)]
                    for row in rows
                ]
            except ValueError:
                raise InputError(f"{source.name}: C{first + index} has a non-number") from None
    return method, matrices
