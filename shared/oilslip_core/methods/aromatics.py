"""Seven classes in the aromatic fraction, each split into three types."""

from math import sqrt

from oilslip_core import group_types

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from oilslip_core.layout import Layout
    from oilslip_core.records import Record
    from oilslip_core.spectrum import Heights
    from oilslip_core.table import Table

TITLE = "Aromatic hydrocarbon types"
STANDARD = "GB/T 18340.4-2001"
UNIT = "vol %"
USES_TABLE = True
HAS_DUPLICATE_LIMITS = True
UNCONFIRMED = "The last two types of classes IV-VII are unconfirmed"
FORMS = ("sums", "pairs")
CLASSES = ("I", "II", "III", "IV", "V", "VI", "VII")
# fmt: off
TYPES = (
    "alkylbenzenes", "benzothiophenes", "naphthenephenanthrenes",
    "naphthenebenzenes", "pyrenes", "unidentified",
    "dinaphthenebenzenes", "chrysenes", "unidentified",
    "naphthalenes", "dibenzothiophenes", "unidentified",
    "acenaphthenes and dibenzofurans", "perylenes", "unidentified",
    "fluorenes", "dibenzanthracenes", "unidentified",
    "phenanthrenes", "naphthobenzothiophenes", "unidentified",
)
# fmt: on
SUMS = tuple(["class " + name for name in CLASSES])
FRACTIONS = PATTERN_SUMS = OPTIONS = RATIOS = WITH_SUMS = ()
# A baseline ends at the first height that is 0, which rounding decides.
SENSITIVE_TO_ROUNDING = True

_LAST = 750
_NUMERALS = [name.encode() for name in CLASSES]


def _cap(heights: "Heights", caps: list[list[int]]) -> None:
    """Holds peaks that other compounds swell to the line between two of their series."""
    for mass, below, above in caps:
        cap = heights[below] - (heights[below] - heights[above]) * (mass - below) / (above - below)
        heights[mass] = min(heights[mass], cap)


def _parts(
    mono: "Heights", fragments: list[float], fields: "dict[str, Any]"
) -> "Iterator[list[float]]":
    """Each class's fragments, split into its nominal type and the two that overlap it."""
    from oilslip_core import series_passes

    for index, own in enumerate(fragments):
        start, stop = fields["overlap_first"][index], fields["overlap_last"][index]
        end = series_passes.series_end(mono, fields["search_from"][index], _LAST)
        base = base_in_overlap = 0.0
        if end >= start:
            root = sqrt(fields["anchor_factor"][index] * mono[fields["anchor"][index]])
            anchor = (fields["anchor_x"][index], root)
            base, base_in_overlap = series_passes.baseline(
                mono, (start, stop, end), anchor, fields["baseline_factors"][index]
            )
        nominal = (
            series_passes.series_total(mono, fields["fragment_first"][index], start - 14) + base
        )
        # Neither difference is below 0 but for rounding.
        rest = max(own - nominal, 0.0)
        excess = max(series_passes.series_total(mono, start, stop) - base_in_overlap, 0.0)
        first = min(excess / fields["overlap_divisor"][index], rest)
        yield [nominal, first, rest - first]


def _sums(record: "Record", table: "Table") -> "tuple[Heights, list[float], list[float]]":
    """M(m), and each class's fragments and ion sum. One array holds H(m) and then M(m)."""
    from oilslip_core import passes, series_passes

    fields = table.fields
    lowest = min(fields["molecular_first"] + fields["fragment_first"])
    heights = group_types.heights_of(record, table, lowest)
    uncapped = [(cap[0], heights[cap[0]]) for cap in fields["molecular_caps"]]
    _cap(heights, fields["molecular_caps"])
    total = series_passes.series_total
    molecular = [total(heights, first, _LAST) for first in fields["molecular_first"]]
    for mass, height in uncapped:
        heights[mass] = height
    mono = passes.monoisotopic(heights)
    _cap(mono, fields["fragment_caps"])
    fragments = [total(mono, first, _LAST) for first in fields["fragment_first"]]
    ion_sums = [own + ions for own, ions in zip(fragments, molecular)]
    return mono, fragments, ion_sums


def _from_spectrum(record: "Record", table: "Table") -> None:
    fields, results = table.fields, record.results
    mono, fragments, ion_sums = _sums(record, table)
    amounts = _classes(record, table, ion_sums)
    percent, unsplit = [], []
    for index, parts in enumerate(_parts(mono, fragments, fields)):
        share = results["class_percent"][index]
        if ion_sums[index]:
            foreign = ion_sums[index] - amounts[index] * fields["own_share"][index]
            foreign = max(foreign * (fragments[index] / ion_sums[index]), 0.0)
            parts[0] = max(parts[0] - foreign, 0.0)
        whole = sum(parts)
        for part in parts:
            percent.append(part / whole * share if whole else 0.0)
        unsplit.append(0.0 if whole else share)
    # Bytes, because MicroPython is slow to make a new str.
    numerals = set(" ".join(fields["unconfirmed"]).encode().split())
    doubted = [numeral in numerals for numeral in _NUMERALS]
    unconfirmed: list[bool] = []
    pairs: list[float | None] = []
    for index, is_doubted in enumerate(doubted):
        unconfirmed += [False, is_doubted, is_doubted]
        pairs.append(percent[3 * index + 1] + percent[3 * index + 2] if is_doubted else None)
    results["percent"], results["unsplit_percent"] = percent, unsplit
    results["unconfirmed"], results["pair_percent"] = unconfirmed, pairs
    if any(doubted):
        record.warn("* Unconfirmed split: report only the total of each pair marked *")


def _classes(record: "Record", table: "Table", ion_sums: list[float]) -> list[float]:
    amounts = group_types.amounts(table, "classes", ion_sums)
    record.results.update({"ion_sums": ion_sums, "class_percent": group_types.percents(amounts)})
    for key in ("percent", "unsplit_percent", "unconfirmed", "pair_percent"):
        record.results[key] = None
    return amounts


def calculate(record: "Record", table: "Table") -> None:
    if "sums" in record.inputs:
        _classes(record, table, group_types.keyed_sums(record.inputs, len(CLASSES)))
    else:
        _from_spectrum(record, table)


def _types(results: "dict[str, Any]", index: int) -> list[tuple[str, str, float]]:
    """Name, mark and percent of the types of one class."""
    return [
        (TYPES[at], "*" if results["unconfirmed"][at] else "", results["percent"][at])
        for at in range(3 * index, 3 * index + 3)
    ]


def compared(record: "Record", other: "Record") -> list[tuple[str, float | None]]:
    """The 21 types, or the classes if either record has no more than those."""
    results = record.results
    if not (results["percent"] and other.results["percent"]):
        return list(zip(SUMS, results["class_percent"]))
    rows: list[tuple[str, float | None]] = []
    for index, name in enumerate(CLASSES):
        for kind, _, percent in _types(results, index):
            rows.append((kind + " " + name if kind == "unidentified" else kind, percent))
        if results["unsplit_percent"][index] or other.results["unsplit_percent"][index]:
            rows.append(("unsplit " + name, results["unsplit_percent"][index]))
    return rows


def _class_lines(results: "dict[str, Any]", layout: "Layout", short: bool) -> "Iterator[str]":
    totals = results["class_percent"]
    pairs = results.get("pair_percent") or [None] * len(CLASSES)
    yield from layout.figure(layout.say("Class and type"), layout.say("vol %"))
    for index, name in enumerate(CLASSES):
        yield from group_types.percent_line(layout, layout.say("Class %s", name), totals[index])
        if not short:
            yield group_types.ion_sum_line(layout, results["ion_sums"], totals, index)
        if not results["percent"]:
            continue
        rows = _types(results, index)
        if pairs[index] is not None:
            rows.append(("* total of the pair", "", pairs[index]))
        if results["unsplit_percent"][index]:
            rows.append(("unsplit", "", results["unsplit_percent"][index]))
        for kind, mark, percent in rows:
            yield from group_types.percent_line(layout, " " + layout.say(kind) + mark, percent)


def slip(record: "Record", layout: "Layout") -> "Iterator[str]":
    yield layout.rule()
    yield from _class_lines(record.results, layout, False)
    yield from group_types.bars_legend(layout, UNIT)


def short_slip(record: "Record", layout: "Layout") -> "Iterator[str]":
    return _class_lines(record.results, layout, True)


summary = slip
report = group_types.report
printed = group_types.printed
sections = keyed_masses = advice = None
