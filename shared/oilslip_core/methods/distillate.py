"""Twelve hydrocarbon types of a jet fuel or a diesel, from its saturate and aromatic fractions.

Types and ion sums share one numbering: sum t is the mark of type t. A type's pattern says how it
shares its ions among the sums, and the table has one for each of a few carbon numbers.
"""

from oilslip_core import group_types, methods, spectrum
from oilslip_core.errors import InputError, Worded
from oilslip_core.records import Record, of_fraction

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from oilslip_core.layout import Layout
    from oilslip_core.methods.interface import Option, Row, Section
    from oilslip_core.spectrum import Heights
    from oilslip_core.table import Table

TITLE = "Distillate hydrocarbon types"
STANDARD = "ASTM D2425 / SH/T 0606, tables at second hand"
UNIT = "mass %"
USES_TABLE = True
HAS_DUPLICATE_LIMITS = False
UNCONFIRMED = "* Unconfirmed: this type's pattern has one source only"
FORMS = ("sums",)
TYPES = (
    "paraffins",
    "monocycloparaffins",
    "dicycloparaffins",
    "tricycloparaffins",
    "alkylbenzenes",
    "indans and tetralins",
    "indenes",
    "naphthalene",
    "alkylnaphthalenes",
    "acenaphthenes",
    "acenaphthylenes",
    "tricyclic aromatics",
)
FRACTIONS = (
    ("saturates", "saturate", "Saturate fraction"),
    ("aromatics", "aromatic", "Aromatic fraction"),
)
# The types, and so the ion sums, of each fraction.
MEMBERS = {"saturates": (0, 1, 2, 3, 4), "aromatics": (0, 1, 4, 5, 6, 7, 8, 9, 10, 11)}
# Each ion sum goes by one of its masses.
PATTERN_SUMS = (71, 67, 123, 149, 91, 103, 115, 128, 141, 153, 151, 177)
SUMS = tuple(
    [
        "%s %d" % (name[:3].upper(), PATTERN_SUMS[at])
        for name, _, _ in FRACTIONS
        for at in MEMBERS[name]
    ]
)
TOTALS = (
    ("cycloparaffins", 1, 4),
    ("saturates", 0, 4),
    ("monoaromatics", 4, 7),
    ("diaromatics", 7, 11),
    ("polycyclic_aromatics", 7, 12),
    ("aromatics", 4, 12),
)

MEANS = (
    ("alkylbenzene_carbon", "Alkylbenzene carbon", 10, 18, "mean"),
    ("naphthalene_carbon", "Naphthalene carbon", 11, 18, "mean"),
)
_PARENTS = ("alkylbenzene_parents", "naphthalene_parents")
WEIGHTS = (
    ("saturate_weight", "Saturate weight %", 0, 100, "weight"),
    ("aromatic_weight", "Aromatic weight %", 0, 100, "weight"),
)


def _pattern_option(label: str, low: float, high: float) -> "Option":
    return label.lower().replace(" ", "_"), label, low, high, "pattern"


# By type. Naphthalene and the tricyclic aromatics have one pattern each.
PATTERN_OPTIONS = (
    _pattern_option("Paraffin pattern", 12, 15.5),
    _pattern_option("Monocycloparaffin pattern", 12, 15.5),
    _pattern_option("Dicycloparaffin pattern", 13, 15.5),
    _pattern_option("Tricycloparaffin pattern", 13, 15.5),
    _pattern_option("Alkylbenzene pattern", 11, 14),
    _pattern_option("Indan pattern", 10, 13),
    _pattern_option("Indene pattern", 10, 13),
    None,
    _pattern_option("Alkylnaphthalene pattern", 11, 13),
    _pattern_option("Acenaphthene pattern", 12, 13),
    _pattern_option("Acenaphthylene pattern", 12, 13),
    None,
)
OPTIONS = MEANS + WEIGHTS + tuple([option for option in PATTERN_OPTIONS if option])
CLASSES = RATIOS = ()
SENSITIVE_TO_ROUNDING = False

# The table's "patterns" has each type's name, and its rows as a text of JSON: a small heap has no
# room for all their numbers beside a spectrum. These are the places in a row.
CARBON, CELLS, SENSITIVITY, CONFIRMED = range(4)


def _or_blank(option: "Option") -> "Callable[[str | float], float | None]":
    return lambda given: None if given == "" else group_types.option_value(option, given)


WITH_SUMS = tuple([(option[0], option[1], _or_blank(option)) for option in MEANS + WEIGHTS])


def given_value(record: Record, option: "Option") -> float | None:
    return _or_blank(option)(record.inputs[option[0]]) if option[0] in record.inputs else None


def _mean_carbon(heights: "Heights", parents: "dict[str, list[Any]]") -> float | None:
    """Of a series' molecular ions, less the isotope peak of the mass below each."""
    moment = whole = 0.0
    first: int = parents["carbon"][0]
    for at, mass in enumerate(parents["mass"]):
        ions = max(heights[mass] - parents["isotope"][at] * heights[mass - 1], 0)
        moles = ions / parents["mole_sensitivity"][at]
        moment += (parents["carbon"][at] - first) * moles
        whole += moles
    return first + moment / whole if whole else None


def _ion_sums(record: Record, inputs: "dict[str, Any]", table: "Table") -> list[float]:
    """Of one fraction's spectrum. The aromatic one also puts both means into the results."""
    name = inputs["name"]
    label = {fraction[0]: fraction[2] for fraction in FRACTIONS}[name]
    # Judged as a record of its own, by its own entry in `scope.LIMITS`.
    part = Record(record.method + " " + name, record.sample, inputs)
    try:
        heights = group_types.heights_of(part, table, table.fields["scan_range"][0])
    except InputError as error:
        raise InputError("%s: %s", Worded(label), error)
    warnings = [of_fraction(warning, label) for warning in part.warnings]
    if part.results["in_scope"] is False:
        record.results["in_scope"] = False
        record.warnings.insert(0, warnings.pop(0))
    record.warnings += warnings
    ion_sums = [spectrum.total(heights, table.fields["ion_sums"][at]) for at in MEMBERS[name]]
    if not any(ion_sums):
        raise InputError("%s: %s", Worded(label), Worded(group_types.NO_IONS))
    if name == "aromatics":
        for option, parents in zip(MEANS, _PARENTS):
            record.results[option[0]] = _mean_carbon(heights, table.fields[parents])
    return ion_sums


def _from_spectra(record: Record, table: "Table") -> dict[str, list[float]]:
    """One at a time, since a small heap has no room for the heights of both."""
    given = record.inputs.get("fractions")
    if not given:
        raise InputError("this method needs a spectrum")
    if len(given) > 1 and given[0]["peaks"] == given[1]["peaks"]:
        raise InputError("both fractions have the same spectrum")
    record.results["in_scope"] = True
    return {inputs["name"]: _ion_sums(record, inputs, table) for inputs in given}


def _from_keys(record: Record) -> dict[str, list[float]]:
    """A fraction whose sums are all blank was not run."""
    keyed, ion_sums = group_types.keyed_sums(record.inputs, len(SUMS)), {}
    for name, _, _ in FRACTIONS:
        own, keyed = keyed[: len(MEMBERS[name])], keyed[len(MEMBERS[name]) :]
        if any(own):
            ion_sums[name] = own
    return ion_sums


def _weights(record: Record) -> list[float]:
    """Both, or none."""
    weights = [
        value for value in [given_value(record, option) for option in WEIGHTS] if value is not None
    ]
    if len(weights) == 1:
        raise InputError("give the weights of both fractions, or of neither")
    if weights and not any(weights):
        raise InputError("the weights of the fractions can't both be 0")
    return weights


def calculate(record: Record, table: "Table") -> None:
    weights = _weights(record)
    ion_sums = _from_keys(record) if "sums" in record.inputs else _from_spectra(record, table)
    if weights and len(ion_sums) < len(FRACTIONS):
        raise InputError("weights need both fractions: give the other one, or leave them out")
    if methods.after_peaks:
        methods.after_peaks()
    # Only now: a Pico has no room to spare for it beside a spectrum.
    from oilslip_core.methods import distillate_types

    distillate_types.solve(record, table, ion_sums, weights)


def _row(record: Record, at: int, percent: float, ion_sum: float | None = None) -> "Row":
    results, option = record.results, PATTERN_OPTIONS[at]
    pattern = "" if ion_sum is None else "C%g" % results["pattern_carbons"][at]
    is_given = bool(pattern and option and option[0] in record.inputs)
    return TYPES[at], percent, TYPES[at] in results["unconfirmed"], ion_sum, pattern, is_given


def sections(record: Record) -> "list[Section]":
    results = record.results
    found: list[Section] = []
    if results["percent"]:
        types = [_row(record, at, percent) for at, percent in enumerate(results["percent"])]
        found.append(("Whole sample", types))
        totals: list[Row] = []
        for name, first, stop in TOTALS + (("all types", 0, len(TYPES)),):
            total = sum(results["percent"][first:stop])
            totals.append((name.replace("_", " "), total, False, None, "", False))
        found.append((group_types.TOTALS, totals))
    for name, _, label in FRACTIONS:
        if results[name]:
            values = zip(MEMBERS[name], results[name]["percent"], results[name]["ion_sums"])
            found.append((label, [_row(record, *value) for value in values]))
    return found


def compared(record: Record, other: Record) -> list[tuple[str, float | None]]:
    """The whole sample, or each fraction if either record has no weights."""
    if record.results["percent"] and other.results["percent"]:
        return list(zip(TYPES, record.results["percent"]))
    return [
        (TYPES[at] + " " + name[:3].upper(), percent)
        for name, _, _ in FRACTIONS
        if record.results[name]
        for at, percent in zip(MEMBERS[name], record.results[name]["percent"])
    ]


def _choice_lines(record: Record, layout: "Layout") -> "Iterator[str]":
    for key, label, _, _, kind in OPTIONS:
        value = record.results.get(key, record.inputs.get(key))
        if value is not None:
            is_given = kind != "weight" and key in record.inputs
            text = layout.say(label) + (" " + layout.say("(given)")) * is_given
            yield from layout.figure(text, group_types.option_text(kind, float(value)))
    if record.results["unconfirmed"]:
        yield from layout.wrapped(layout.say(UNCONFIRMED), "  ")


def _lines(record: Record, layout: "Layout", short: bool, count: int = 4) -> "Iterator[str]":
    rule = [] if short else [layout.rule()]
    for section in sections(record)[:count]:
        yield from rule
        yield from group_types.section_lines(section, UNIT, layout, short)
    if not short:
        yield from group_types.bars_legend(layout, UNIT)
    yield from rule
    yield from _choice_lines(record, layout)


def slip(record: Record, layout: "Layout") -> "Iterator[str]":
    return _lines(record, layout, False)


def short_slip(record: Record, layout: "Layout") -> "Iterator[str]":
    """Two sections: the whole sample and its totals, or else the fractions."""
    return _lines(record, layout, True, 2)


def summary(record: Record, layout: "Layout") -> "Iterator[str]":
    return _lines(record, layout, True)


report = group_types.report
printed = group_types.printed
keyed_masses = advice = None
