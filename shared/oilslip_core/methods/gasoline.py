"""Six hydrocarbon types of a gasoline, from heights with no isotope pass."""

from oilslip_core import group_types, spectrum
from oilslip_core.errors import InputError, NeedsOperator, Worded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from oilslip_core.layout import Layout
    from oilslip_core.records import Record
    from oilslip_core.spectrum import Heights
    from oilslip_core.table import Table

TITLE = "Gasoline hydrocarbon types"
STANDARD = "GB/T 18340.6-2001"
UNIT = "vol %"
USES_TABLE = True
HAS_DUPLICATE_LIMITS = True
UNCONFIRMED = ""
FORMS = ("masses", "pairs")
TYPES = (
    "paraffins",
    "monocycloparaffins",
    "dicycloparaffins",
    "alkylbenzenes",
    "indans and tetralins",
    "naphthalenes",
)
OPTIONS = (
    ("paraffin_carbon", "Paraffin carbon", 6, 11, "below"),
    ("alkylbenzene_carbon", "Alkylbenzene carbon", 6, 11, "below"),
)
FRACTIONS = PATTERN_SUMS = CLASSES = RATIOS = SUMS = WITH_SUMS = ()
SENSITIVE_TO_ROUNDING = False

# Molecular ions of the C6 members, and how many homologues the means take in.
_HEXANE = 86
_BENZENE = 78
_HOMOLOGUES = 7
_LAST_MATRIX = 10
# Paraffins and alkylbenzenes.
_TYPES_OF_OPTIONS = (0, 3)


def keyed_masses(table: "Table") -> list[int]:
    masses = {mass for group in table.fields["ion_sums"] for mass in group}
    masses.update([mass for mass, _ in table.fields["hexane_gains"]])
    for first in (_HEXANE - 1, _HEXANE, _BENZENE - 1, _BENZENE):
        masses.update(range(first, first + 14 * _HOMOLOGUES, 14))
    return sorted(masses)


def _molecular_ions(heights: "Heights", first: int, isotope: list[float]) -> list[float]:
    return [
        heights[first + 14 * index] - share * heights[first - 1 + 14 * index]
        for index, share in enumerate(isotope)
    ]


def _mean_carbon(ions: list[float], mole_factors: list[float]) -> float | None:
    moles = [max(ion, 0) * factor for ion, factor in zip(ions, mole_factors)]
    whole = sum(moles)
    if not whole:
        return None
    # Counted from C6, in shares of the whole: a lone homologue then gives its number exactly.
    return 6 + sum([index * (part / whole) for index, part in enumerate(moles)])


def _mean_carbons(heights: "Heights", fields: "dict[str, Any]") -> list[float | None]:
    paraffins = _molecular_ions(heights, _HEXANE, fields["paraffin_isotope"])
    benzenes = _molecular_ions(heights, _BENZENE, fields["alkylbenzene_isotope"])
    for mass, share in fields["hexane_gains"]:
        paraffins[0] += share * heights[mass]
    for benzene, share in zip(benzenes, fields["hexane_losses"]):
        paraffins[0] -= share * benzene
    return [
        _mean_carbon(paraffins, fields["paraffin_mole_factor"]),
        _mean_carbon(benzenes, fields["alkylbenzene_mole_factor"]),
    ]


def _amounts_at(carbon: float, ion_sums: list[float], table: "Table") -> list[float]:
    below = int(carbon)
    lower = group_types.amounts(table, "C%d" % below, ion_sums)
    if carbon == below or below == _LAST_MATRIX:
        return lower
    upper = group_types.amounts(table, "C%d" % (below + 1), ion_sums)
    return group_types.blend(lower, upper, carbon - below)


def calculate(record: "Record", table: "Table") -> None:
    groups = table.fields["ion_sums"]
    heights = group_types.heights_of(record, table, min(map(min, groups)))
    ion_sums = [spectrum.total(heights, group) for group in groups]
    if not any(ion_sums):
        raise InputError(group_types.NO_IONS)
    results: dict[str, Any] = {"ion_sums": ion_sums}
    amounts = []
    for option, mean in zip(OPTIONS, _mean_carbons(heights, table.fields)):
        key, label, low, limit, _ = option
        if key in record.inputs:
            mean = group_types.option_value(option, record.inputs[key])
        elif mean is None:
            raise NeedsOperator(key, "%s: no molecular ions", Worded(label))
        elif not low <= mean < limit:
            raise NeedsOperator(key, "%s: %.2f is out of range", Worded(label), mean)
        results[key] = mean
        amounts.append(_amounts_at(mean, ion_sums, table))
    results["percent"] = group_types.percents(amounts[0][:3] + amounts[1][3:])
    record.results.update(results)


def compared(record: "Record", other: "Record") -> list[tuple[str, float | None]]:
    return list(zip(TYPES, record.results["percent"]))


def slip(record: "Record", layout: "Layout") -> "Iterator[str]":
    yield layout.rule()
    yield from group_types.type_lines(layout, TYPES, record.results)
    yield layout.rule()
    yield from _carbon_lines(record, layout)


def short_slip(record: "Record", layout: "Layout") -> "Iterator[str]":
    """To make room for a warning, each carbon number moves up beside its type."""
    names = list(TYPES)
    for option, at in zip(OPTIONS, _TYPES_OF_OPTIONS) if record.warnings else ():
        carbon = layout.say("(carbon %s)", "%.2f" % record.results[option[0]])
        names[at] = layout.say(TYPES[at]) + " " + carbon + _given(record, option[0], layout)
    yield from group_types.type_lines(layout, names, record.results, short=True)
    if not record.warnings:
        yield from _carbon_lines(record, layout)


def _given(record: "Record", key: str, layout: "Layout") -> str:
    return " " + layout.say("(given)") if key in record.inputs else ""


def _carbon_lines(record: "Record", layout: "Layout") -> "Iterator[str]":
    for key, label, _, _, _ in OPTIONS:
        label = layout.say(label) + _given(record, key, layout)
        yield from layout.figure(label, "%.2f" % record.results[key])


summary = slip
report = group_types.report
printed = group_types.printed
sections = advice = None
