"""Eight types in the saturate fraction. The matrices are the lab's own: we have none."""

from oilslip_core import group_types, spectrum
from oilslip_core.errors import InputError, NeedsOperator
from oilslip_core.layout import Layout, amount

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from oilslip_core.records import Record
    from oilslip_core.spectrum import Heights
    from oilslip_core.table import Table

TITLE = "Saturate hydrocarbon types"
STANDARD = "GB/T 18340.3-2001"
UNIT = "vol %"
USES_TABLE = True
HAS_DUPLICATE_LIMITS = True
UNCONFIRMED = ""
FORMS = ("sums", "pairs")
TYPES = ("alkanes", "1-ring", "2-ring", "3-ring", "4-ring", "5-ring", "6-ring", "monoaromatics")
OPTIONS = (("carbon", "Carbon number", 16, 32, "whole"),)
SUMS = TYPES
FRACTIONS = PATTERN_SUMS = CLASSES = RATIOS = ()
SENSITIVE_TO_ROUNDING = False

_FIRST_CARBON = 16
_LAST_CARBON = 32
_LAST_IN_SERIES = 35
_SERIES_HEADING = "     CnH2n+2    CnH2n"


def _molecular_ions(mono: "Heights") -> list[list[float]]:
    """The alkane and the cycloalkane series, C16 to C35."""
    carbons = range(_FIRST_CARBON, _LAST_IN_SERIES + 1)
    return [[mono[14 * carbon + offset] for carbon in carbons] for offset in (2, 0)]


def _estimates(series: list[float]) -> list[int | None]:
    """The weighted mean, rounded half up; the tallest up to C32, the highest on a tie."""
    whole = sum(series)
    if not whole:
        return [None, None]
    moment = sum([index * series[index] for index in range(len(series))])
    # The margin keeps an exact half from rounding down at some scales of the heights.
    mean = int(moment / whole + (0.500002 if spectrum.SINGLE_PRECISION else 0.5 + 1e-12))
    downwards = series[: _LAST_CARBON - _FIRST_CARBON + 1]
    downwards.reverse()
    tallest = max(downwards)
    return [_FIRST_CARBON + mean, _LAST_CARBON - downwards.index(tallest) if tallest else None]


def _default_carbon(estimates: list[int | None]) -> int | None:
    for estimate in estimates:
        if estimate and estimate <= _LAST_CARBON:
            return estimate
    return None


def _sensitivities(fields: "dict[str, Any]", carbon: int) -> tuple[float, float]:
    """Of the normal alkane and the isoalkanes, by Lagrange's polynomial through all the points."""
    carbons = fields["carbons"]
    normal = iso = 0.0
    points = zip(carbons, fields["normal_sensitivity"], fields["iso_sensitivity"])
    for node, of_normal, of_iso in points:
        top = bottom = 1
        for other in carbons:
            if other != node:
                top *= carbon - other
                bottom *= node - other
        normal += of_normal * top / bottom
        iso += of_iso * top / bottom
    return normal, iso


def _normal_factor(mono: "Heights", carbon: int, table: "Table", as_printed: bool) -> float:
    # The standard's listing reads cycloalkane ions, two masses below the alkanes'.
    molecular = 14 * carbon + (0 if as_printed else 2)
    normal, iso = _sensitivities(table.fields, carbon)
    normal *= mono[molecular]
    iso *= mono[molecular - 29]
    return normal / (normal + iso) if normal else 0.0


def _from_spectrum(record: "Record", table: "Table") -> "dict[str, Any]":
    """All that the matrices need. The spectrum's arrays are gone before those are read."""
    from oilslip_core import passes

    lowest = min(map(min, table.fields["ion_sums"]))
    mono = passes.monoisotopic(group_types.heights_of(record, table, lowest))
    ion_sums = [spectrum.total(mono, group) for group in table.fields["ion_sums"]]
    if not any(ion_sums):
        raise InputError(group_types.NO_IONS)
    alkanes, cycloalkanes = _molecular_ions(mono)
    estimates = _estimates(alkanes) + _estimates(cycloalkanes)
    given = record.inputs.get("carbon", _default_carbon(estimates))
    if given is None:
        raise NeedsOperator("carbon", "Carbon number: no molecular ions of C16-C32")
    carbon = int(_given_carbon(given))
    as_printed = bool(record.inputs.get("as_printed"))
    return {
        "ion_sums": ion_sums,
        "carbon": carbon,
        "normal_factor": _normal_factor(mono, carbon, table, as_printed),
        "carbon_estimates": estimates,
        "molecular_ions": {"alkane": alkanes, "cycloalkane": cycloalkanes},
        "as_printed": as_printed,
    }


def _given_carbon(given: "str | float") -> float:
    return group_types.option_value(OPTIONS[0], given)


def _given_factor(given: "str | float") -> float:
    if given == "" or not 0 <= float(given) <= 1:
        raise InputError("Normal factor must be 0 to 1")
    return float(given)


WITH_SUMS = (
    ("carbon", "Carbon number", _given_carbon),
    ("normal_factor", "Normal factor", _given_factor),
)


def calculate(record: "Record", table: "Table") -> None:
    if "sums" in record.inputs:
        ion_sums = group_types.keyed_sums(record.inputs, len(TYPES))
        carbon, factor = [checked(record.inputs.get(key, "")) for key, _, checked in WITH_SUMS]
        _compose(record, table, ion_sums, int(carbon), factor)
    else:
        found = _from_spectrum(record, table)
        _compose(record, table, found["ion_sums"], found["carbon"], found["normal_factor"])
        record.results.update(found)


def _compose(
    record: "Record", table: "Table", ion_sums: list[float], carbon: int, factor: float
) -> None:
    results = record.results
    results.update({"ion_sums": ion_sums, "carbon": carbon, "normal_factor": factor})
    for key in ("carbon_estimates", "percent", "saturates_only_percent", "h_to_c"):
        results[key] = None
    normal, iso = "C%d normal" % carbon, "C%d iso" % carbon
    if not (table.has(normal) and table.has(iso)):
        record.warn(
            "No percents: no matrices for C%s. Load your lab's with oilslip tables import", carbon
        )
        return
    amounts = [group_types.amounts(table, label, ion_sums) for label in (iso, normal)]
    percent = group_types.percents(group_types.blend(amounts[0], amounts[1], factor))
    results["percent"] = percent
    if any(percent[:-1]):
        saturates = group_types.percents(percent[:-1])
        lost = sum([(2 - 2 * rings) * saturates[rings] for rings in range(len(saturates))])
        results["h_to_c"] = 2 + lost / (100 * carbon)
        if percent[-1] >= 0.1:
            results["saturates_only_percent"] = saturates
    if percent[-1] > 5:
        record.warn("Monoaromatics exceed 5%: outside the method's scope")


def compared(record: "Record", other: "Record") -> list[tuple[str, float | None]]:
    if not record.results["percent"]:
        raise InputError("sample %s has no percents to compare", record.sample)
    return list(zip(TYPES, record.results["percent"]))


def _estimates_text(estimates: list[int | None]) -> str:
    return " ".join(["%s:%s" % (name, carbon or "-") for name, carbon in zip("ABCD", estimates)])


def _in_eight(ions: float) -> str:
    """In so many characters, or the display would cut off the end of an exponent."""
    text = amount(ions)
    return text if len(text) <= 8 else "%.2e" % ions


def _series_lines(alkanes: list[float], cycloalkanes: list[float]) -> "Iterator[str]":
    for index, ions in enumerate(zip(alkanes, cycloalkanes)):
        if any(ions):
            yield "C%d %8s %8s" % (_FIRST_CARBON + index, _in_eight(ions[0]), _in_eight(ions[1]))


def advice(inputs: "dict[str, Any]") -> tuple[int | None, list[str]]:
    """The carbon number to offer the operator, and the lines to choose one by."""
    from oilslip_core import passes, scope

    heights = spectrum.parse(inputs["peaks"])
    alkanes, cycloalkanes = _molecular_ions(passes.monoisotopic(heights[:]))
    estimates = _estimates(alkanes) + _estimates(cycloalkanes)
    lines = [_estimates_text(estimates), _SERIES_HEADING]
    offer = _default_carbon(estimates)
    doubt = None if offer else scope.Shares(heights).doubt("saturates")
    if doubt:
        from oilslip_core.slip import said

        lines[:0] = list(Layout(len(_SERIES_HEADING)).wrapped(said(doubt, Layout(0))))
    return offer, lines + list(_series_lines(alkanes, cycloalkanes))


def _other_results(results: "dict[str, Any]", layout: "Layout") -> list[tuple[str, str]]:
    pairs = [] if results["h_to_c"] is None else [("H/C", "%.3f" % results["h_to_c"])]
    pairs.append(("Carbon number", str(results["carbon"])))
    pairs.append(("Normal factor", "%.3f" % results["normal_factor"]))
    if results["carbon_estimates"]:
        ions = "as printed" if results["as_printed"] else "alkane ions"
        pairs.append(("Factor from", layout.say(ions)))
    return pairs


def short_slip(record: "Record", layout: "Layout") -> "Iterator[str]":
    yield from group_types.type_lines(layout, TYPES, record.results, short=True)
    alone = record.results["saturates_only_percent"]
    if alone:
        yield from layout.figure(layout.say("Saturates only"), layout.say("vol %"))
        yield from layout.packed(zip(TYPES, ["%.1f" % percent for percent in alone]))
    yield from layout.packed(_other_results(record.results, layout))


def slip(record: "Record", layout: "Layout") -> "Iterator[str]":
    results = record.results
    yield layout.rule()
    yield from group_types.type_lines(layout, TYPES, results)
    if results["saturates_only_percent"]:
        yield layout.rule()
        yield from layout.figure(layout.say("Saturates only"), layout.say("vol %"))
        for name, percent in zip(TYPES, results["saturates_only_percent"]):
            yield from layout.figure(layout.say(name), "%.1f" % percent)
    yield layout.rule()
    for label, value in _other_results(results, layout):
        yield from layout.pair(label, value)
    if results["carbon_estimates"]:
        yield from layout.pair("Estimates", _estimates_text(results["carbon_estimates"]))
        yield layout.rule()
        yield layout.say("Molecular ions")
        yield _SERIES_HEADING
        series = results["molecular_ions"]
        yield from _series_lines(series["alkane"], series["cycloalkane"])


summary = slip
report = group_types.report
printed = group_types.printed
sections = keyed_masses = None
