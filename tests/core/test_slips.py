import re

import pytest

from oilslip.device import gbk
from oilslip_core import chinese, duplicates, escpos, layout, methods, records, slip
from oilslip_core.gbk import CHARACTERS, CODES
from oilslip_core.methods import gc
from spectra_kit import calculate, example, simulated

NAMES = [name for name, _, _ in methods.METHODS]


def record_of(method, seed=1):
    if method != "gc":
        return calculate(method, simulated(seed)[15:], source={"file": "f" * 70, "last_mass": 100})
    heights = {carbon: f"{carbon * seed}12345678.91" for carbon in range(9, 102, 2)}
    return methods.calculate(
        "gc", "S", gc.inputs(heights, "1e-30", "0", "concentration", [27, 27, 35])
    )


@pytest.mark.parametrize("method", NAMES)
@pytest.mark.parametrize("columns", [32, 42])
@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_line_is_wider_than_the_paper(method, columns, language):
    record = record_of(method)
    record.sample, record.time, record.revision = "胜利油田 well " * 9, "2026-01-02T03:04:05", 2
    lines = [
        *slip.lines(record, columns, language),
        *duplicates.lines(record, record_of(method, 2), columns, language),
    ]
    assert max(map(layout.width, lines)) == columns
    assert any("#" in line for line in lines)
    assert "".join(lines).count("胜") == 18


@pytest.mark.parametrize("method", NAMES[1:])
def test_slips_name_the_standard_the_table_and_the_warnings(method):
    record = record_of(method)
    text = " ".join(" ".join(slip.lines(record)).split())
    assert re.search(
        r"Follows (GB/T 18340\.\d-2001|ASTM D2425 .* hand) Table \S+ Checksum [0-9a-f]{8} ! ", text
    )
    assert (slip.DEMO in text) == (method == "saturates")


@pytest.mark.parametrize("method", NAMES)
def test_a_chinese_slip_has_no_english_labels(method):
    record = record_of(method)
    text = "\n".join([*slip.lines(record, 42, "zh"), *duplicates.lines(record, record, 42, "zh")])
    assert set(re.findall(r"[a-z]{4,}", text)) <= {"built", "demo", "f" * 40, "f" * 30} | set(
        re.findall(r"[a-f]{4,}", text)
    )


def test_the_handheld_has_the_code_of_every_chinese_label():
    """If this fails, run `make glyphs`."""
    used = {escpos.SUBSTITUTES.get(c, c) for c in chinese.WORDS if not c.isascii()}
    assert set(CHARACTERS) == used
    assert b"".join(map(gbk.glyph, CHARACTERS)) == CODES


def test_translations_take_the_same_arguments():
    for english, translation in (line.split(" = ") for line in chinese.WORDS.splitlines() if line):
        assert english.count("%s") == translation.count("%s")
        assert chinese.translated(english) == translation


def words(lines):
    return " ".join(lines).split()


def dated(record):
    record.sample, record.time, record.revision = "1041", "2026-01-02T03:04:05", 2
    return record


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(("extra", "blank"), [(None, 0), (None, 36), ([27, 27, 35], 0)])
def test_a_short_gc_slip_has_every_result_in_22_lines(language, extra, blank):
    heights = {n: str(900 - 31 * abs(n - 17)) for n in range(12, 37) if n != blank}
    inputs = gc.inputs(heights, "480", "310", "concentration", extra, keyed=(12, 36))
    record = dated(methods.calculate("gc", "S", inputs))
    lines = list(slip.lines(record, 32, language, short=True))
    assert len(lines) <= 22
    text = " ".join(words(lines))
    for carbon, percent in gc.report(record)["percent"].items():
        assert f"C{carbon} {percent:.2f}" in text
    for (_, label), value in zip(gc.PARAMETERS, record.results["ratios"].split(","), strict=False):
        assert f"{label} {value}" in text
    assert "2026-01-02" in text
    assert ("Ki 17-18" in text, "! " in text) == (bool(extra), bool(blank))


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("method", NAMES[1:])
def test_a_short_slip_keeps_the_results_and_where_they_came_from(method, language):
    sample = {"tune": "hexadecane", "distillate": "distillate_aromatics"}.get(method, method)
    record = dated(calculate(method, example(sample)))
    record.warn("Monoaromatics exceed 5%: outside the method's scope")
    lines = list(slip.lines(record, 32, language, short=True))
    assert len(lines) < len(list(slip.lines(record, 32, language)))
    assert len(lines) <= 16 or method != "gasoline"
    percents = [f"{percent:.1f}" for percent in record.results.get("percent") or []]
    assert {*percents, "2026-01-02", "2", record.table["checksum"], "!"} <= set(words(lines))
    assert (slip.DEMO in lines) == (method == "saturates")


@pytest.mark.parametrize("method", NAMES)
@pytest.mark.parametrize("language", ["en", "zh"])
def test_short_slips_and_summaries_fit_21_columns(method, language):
    record = record_of(method)
    summary = methods.load(method).summary(record, layout.Layout(21, language))
    assert max(map(layout.width, [*summary, *slip.lines(record, 21, language, True)])) <= 21


@pytest.mark.parametrize("method", NAMES[1:4])
def test_an_ion_sum_is_labelled_and_a_bar_stands_under_its_percent(method):
    record = calculate(method, example(method))
    rows = [line for line in slip.lines(record) if line.startswith(" ion sum ")]
    sums = [float(row.split()[2]) for row in rows]
    assert sums == pytest.approx(record.results["ion_sums"], rel=1e-3)
    assert {len(line) for line in slip.lines(record) if "#" in line} == {32}


@pytest.mark.parametrize("method", ["gasoline", "saturates", "aromatics", "distillate"])
@pytest.mark.parametrize("short", [False, True])
def test_a_slip_with_bars_says_once_what_they_show(method, short):
    lines = list(slip.lines(record_of(method), short=short))
    legend = f"The bars show {methods.load(method).UNIT}"
    assert lines.count(legend) == any("#" in line for line in lines)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_short_gasoline_slip_has_room_for_a_long_name_and_a_long_warning(language):
    record = dated(calculate("gasoline", example("gasoline")))
    record.sample = "Tank 12, after blending"
    record.warn("word " * 24)
    lines = list(slip.lines(record, 32, language, short=True))
    assert len(lines) <= 16
    for name, key in (("paraffins", "paraffin_carbon"), ("alkylbenzenes", "alkylbenzene_carbon")):
        (line,) = [line for line in lines if line.startswith(layout.Layout(0, language).say(name))]
        percent = record.results["percent"][methods.load("gasoline").TYPES.index(name)]
        assert line.split()[-2:] == [f"{record.results[key]:.2f})", f"{percent:.1f}"]


@pytest.mark.parametrize("short", [False, True])
def test_each_unconfirmed_pair_has_its_total(short):
    record = calculate("aromatics", example("aromatics"))
    percent = record.results["percent"]
    totals = [line.split()[-1] for line in slip.lines(record, short=short) if line[:3] == " * "]
    assert totals == [f"{percent[at] + percent[at + 1]:.1f}" for at in (10, 13, 16, 19)]


@pytest.mark.parametrize("template", ["VOID: %s", "CONFLICT with %s"])
def test_a_records_standing_in_the_archive_heads_its_slip(template):
    record = record_of("gc")
    record.warn(template, "x")
    for short in (False, True):
        assert list(slip.lines(record, short=short))[1] == "! " + template % "x"


def test_a_gc_slip_prints_the_details_and_not_the_file():
    record = record_of("gc")
    record.inputs |= {"source": {"file": "oils.csv"}, "details": {"well": "A\x1b7", "rig": "x"}}
    lines = list(slip.lines(records.decode(record.encode())))
    assert lines[1:4] == ["Sample        S", "Well          A 7", "Basis         concentration"]


def test_scans_that_were_left_out_are_named_in_chinese_and_a_title_is_left_alone():
    source = {"title": "run without solvent", "scans": "9-640 without 18-19"}
    pairs = slip.source_pairs(
        records.Record("tune", "S", {"source": source}), layout.Layout(0, "zh")
    )
    assert pairs == [("Title", "run without solvent"), ("Scans", "9-640 不含 18-19")]
