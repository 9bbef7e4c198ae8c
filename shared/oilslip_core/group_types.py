"""What the mass spectrometry methods have in common.

Their inputs are "peaks" (see `spectrum.to_text`) or, where a method allows it, "sums"; any of
the method's OPTIONS; "as_printed"; and "source". Besides what a slip prints of it, the source
may give the file's "lowest_mass" and the "last_mass" of the range it declares.

A method with FRACTIONS has "fractions" in place of "peaks" and "source": a list of those two,
each with its fraction's "name", in the order of FRACTIONS.

The passes and `scope` are imported only inside the functions that go through a spectrum, here and
in the methods. That lets a handheld forget them while it shows or prints a record.
"""

from oilslip_core import spectrum
from oilslip_core.errors import InputError, Worded
from oilslip_core.layout import amount, bar, padded, right, width

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from oilslip_core.layout import Layout
    from oilslip_core.methods.interface import Option, Section
    from oilslip_core.records import Record
    from oilslip_core.spectrum import Heights
    from oilslip_core.table import Table

NO_IONS = "the spectrum has no ions of this method's types"
# The heading of a section whose rows add up other rows, and so get no bars.
TOTALS = "Totals"


def heights_of(record: "Record", table: "Table", lowest_summed: int) -> "Heights":
    """H(m). Sets `in_scope`, and warns if the spectrum does not suit or cover the method."""
    from oilslip_core import scope

    heights = spectrum.parse(record.inputs["peaks"])
    source = record.inputs.get("source", {})
    # Where only the masses that the method uses were keyed, the rest of the spectrum is unknown.
    shares = None if "lowest_mass" in source and "file" not in source else scope.Shares(heights)
    doubt = shares and shares.doubt(record.method)
    record.results["in_scope"] = not doubt if shares else None
    if doubt:
        record.warnings.append(doubt)
    lowest = source.get("lowest_mass")
    if not lowest:
        lowest = 1
        while not heights[lowest]:
            lowest += 1
    if lowest > lowest_summed:
        record.warn("Lowest peak is m/z %s; the mass range must start by %s", lowest, lowest_summed)
    called_for = table.fields["scan_range"][1]
    if source.get("last_mass"):
        if source["last_mass"] < called_for:
            record.warn(
                "Mass range ends at m/z %s; it should reach %s", source["last_mass"], called_for
            )
    elif shares and not doubt and shares.last_mass < 0.8 * called_for and shares.ends_abruptly():
        record.warn(
            "Peaks stop abruptly at m/z %s; the mass range should reach %s",
            shares.last_mass,
            called_for,
        )
    return heights


def keyed_sums(inputs: "dict[str, Any]", count: int) -> list[float]:
    sums = [float(text) for text in inputs["sums"]]
    if len(sums) != count or not all(0 <= value <= spectrum.LARGEST_HEIGHT for value in sums):
        raise InputError("this method needs %d ion sums, none of them negative", count)
    if not any(sums):
        raise InputError(NO_IONS)
    return sums


def option_value(option: "Option", given: "str | float") -> float:
    _, label, low, limit, kind = option
    try:
        value = float(given)
    except ValueError:
        value = -1.0
    if kind == "whole":
        if low <= value <= limit and value == int(value):
            return int(value)
        raise InputError("%s must be a whole number, %d to %d", Worded(label), low, limit)
    if kind == "below" and not low <= value < limit:
        raise InputError("%s must be from %d to below %d", Worded(label), low, limit)
    if not low <= value <= limit:
        raise InputError("%s must be from %g to %g", Worded(label), low, limit)
    return value + 0.0  # never -0.0


def option_text(kind: str, value: float) -> str:
    return {"whole": "%d", "pattern": "C%g"}.get(kind, "%.2f") % value


def amounts(table: "Table", label: str, ion_sums: list[float]) -> list[float]:
    """An inverse matrix times the sums, negative results set to 0."""
    matrix = table.matrix(label)
    if len(matrix) != len(ion_sums):
        raise InputError("matrix %s of table '%s' has the wrong size", label, table.name)
    results = []
    for row in matrix:
        amount, index = 0.0, 0
        for cell in row:
            amount += cell * ion_sums[index]
            index += 1  # noqa: SIM113 - `enumerate` and `zip` would make a tuple for each cell
        results.append(0.0 if amount <= 0 else amount)
    return results


def blend(first: list[float], second: list[float], share_of_second: float) -> list[float]:
    rest = 1 - share_of_second
    return [rest * one + share_of_second * other for one, other in zip(first, second)]


def percents(values: "Sequence[float]") -> list[float]:
    whole = sum(values)
    if not whole:
        raise InputError(NO_IONS)
    if whole - whole != 0:
        raise InputError("the heights or the table's coefficients are too large to calculate with")
    return [value / whole * 100 for value in values]


def report(record: "Record") -> "dict[str, Any]":
    """`in_scope` is null where there was no whole spectrum to judge, or none was judged."""
    made = dict(record.results)
    made["in_scope"] = made.pop("in_scope", None)
    return made


def printed(record: "Record") -> dict[str, str]:
    return {}


def percent_line(layout: "Layout", label: str, percent: float | None) -> "Iterator[str]":
    return layout.figure(label, layout.say("n/a") if percent is None else "%.1f" % percent)


def ion_sum_line(
    layout: "Layout", ion_sums: list[float], percent: "list[float] | None", index: int
) -> str:
    """The ion sum under its type's name, and under the percent a bar, full for the largest."""
    label = " " + layout.say("ion sum") + " "
    taken = width(label) + max([len(amount(ion_sum)) for ion_sum in ion_sums])
    line = label + amount(ion_sums[index])
    if percent:
        marks = bar(percent[index], max(percent), layout.columns - taken - 2)
        line = padded(line, taken) + right(marks, layout.columns - taken)
    return line.rstrip()


def bars_legend(layout: "Layout", unit: str) -> "Iterator[str]":
    """Or a bar would be taken for that of the ion sum beside it."""
    return layout.wrapped(layout.say("The bars show %s", layout.say(unit)))


def type_lines(
    layout: "Layout", types: "Sequence[str]", results: "dict[str, Any]", short: bool = False
) -> "Iterator[str]":
    """Each type with its percent. The short form has no ion sums, unless they are all there is."""
    percent = results["percent"]
    yield from layout.figure(layout.say("Type"), layout.say("vol %"))
    for index, name in enumerate(types):
        yield from percent_line(layout, layout.say(name), percent[index] if percent else None)
        if not (short and percent):
            yield ion_sum_line(layout, results["ion_sums"], percent, index)
    if percent and not short:
        yield from bars_legend(layout, "vol %")


def section_lines(section: "Section", unit: str, layout: "Layout", short: bool) -> "Iterator[str]":
    heading, rows = section
    percents, ion_sums = [row[1] for row in rows], [row[3] or 0.0 for row in rows]
    yield from layout.figure(layout.say(heading), layout.say(unit))
    for index, (name, percent, is_marked, ion_sum, pattern, is_given) in enumerate(rows):
        label = layout.say(name) + "*" * is_marked
        if pattern and not short:
            label += " " + pattern + (" " + layout.say("(given)")) * is_given
        yield from percent_line(layout, label, percent)
        if short or heading == TOTALS:
            continue
        if ion_sum is not None:
            yield ion_sum_line(layout, ion_sums, percents, index)
            continue
        marks = bar(percent, max(percents), layout.columns - 2)
        if marks:
            yield right(marks, layout.columns)
