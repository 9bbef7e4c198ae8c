import re

import pytest

from keyed import entered, value_of
from oilslip.export import output
from oilslip_core import slip
from oilslip_core.layout import Layout
from spectra_kit import calculate, simulated

PEAKS = simulated(2, 400)


def pairs(peaks):
    return "".join(entered(*peak) for peak in peaks) + "ENTER "


def answer_prompts(handheld, heights):
    asked = []
    while prompt := re.search(r">m/z (\d+)", handheld.shows):
        asked.append(int(prompt[1]))
        handheld.type(entered(heights.get(asked[-1], "")))
    return asked


def test_gasoline_asks_for_just_the_masses_it_uses(handheld):
    handheld.type("2 1 ENTER")
    asked = answer_prompts(handheld, dict(PEAKS))
    expected = calculate("gasoline", PEAKS)
    expected.warnings = []  # the whole made-up spectrum is no gasoline's, but only part was keyed
    assert handheld.type("ENTER")[2:] == list(slip.lines(expected))[2:]
    assert asked == sorted(set(asked))
    for mass in asked:
        changed = calculate("gasoline", [*PEAKS, (mass, 50)])
        assert changed.results != expected.results, mass


def test_tune_asks_for_the_neighbours_too(handheld):
    handheld.type("5 1 ENTER")
    assert {67, 68, 69, 70, 71, 224, 225, 226} < set(answer_prompts(handheld, dict(PEAKS)))
    handheld.type("ENTER")
    results, whole = handheld.records()[0].results, calculate("tune", PEAKS).results
    for key in ("sum69_sum71", "mz127_mz226"):
        assert results[key] == pytest.approx(whole[key], rel=0.005)


@pytest.mark.parametrize(
    ("method", "keys"), [("gasoline", "2"), ("saturates", "3 9"), ("aromatics", "4"), ("tune", "5")]
)
def test_every_method_from_pairs_gives_the_hosts_slip(handheld, method, keys):
    paper = handheld.type(f"{keys} 2 ENTER {pairs(PEAKS)} ENTER") or handheld.type("ENTER")
    assert paper == [
        "Sample        1" if line.startswith("Sample") else line
        for line in slip.lines(calculate(method, PEAKS))
    ]


def test_saturates_from_sums_needs_its_carbon_and_factor(handheld):
    results = calculate("saturates", PEAKS).results
    sums = [round(value, 4) for value in results["ion_sums"]]
    handheld.type("3 9 1 " + entered("", *sums, 33))
    assert "16 to 32" in handheld.shows
    handheld.type(entered(results["carbon"], 1.5))
    assert "must be 0 to 1" in handheld.shows
    assert slip.DEMO in handheld.type(entered(round(results["normal_factor"], 6), ""))
    assert handheld.records()[0].results["percent"] == pytest.approx(results["percent"], abs=1e-3)


def test_saturates_uses_the_demonstration_table_only_when_it_is_chosen(handheld):
    paper = handheld.type("3 1 " + entered("", *[100] * 8, 20, 1, ""))
    assert "tables import" in " ".join(paper) and slip.DEMO not in paper
    assert output.report(handheld.records()[0])["percent"] is None


def test_aromatics_from_sums_gives_the_classes_only(handheld):
    results = calculate("aromatics", PEAKS).results
    handheld.type("4 1 " + entered("", *[round(value, 4) for value in results["ion_sums"]], ""))
    keyed = handheld.records()[0].results
    assert keyed["class_percent"] == pytest.approx(results["class_percent"], abs=1e-4)
    assert keyed["percent"] is None


def test_the_operator_sees_both_series_and_may_choose_another_carbon(handheld):
    handheld.type("3 9 2 ENTER " + pairs([(71, 900), (280, 7), (282, 50)]) + "ENTER")
    assert "[20] A:20 B:20 C:20 D:20 CnH2n+2 CnH2n C20 49.84 7" in handheld.shows
    assert value_of("Carbon number", handheld.type("24 ENTER")) == "24"


def test_gasoline_asks_for_a_mean_that_the_spectrum_lacks(handheld):
    assert not handheld.type("2 2 ENTER " + pairs([(41, 50), (43, 100)]) + "ENTER")
    assert "Paraffin carbon: no molecular ions" in handheld.shows
    assert not handheld.type("11 ENTER 7.5 ENTER")
    paper = handheld.type("8 ENTER")
    assert value_of("Paraffin carbon (given)", paper) == "7.50"
    assert value_of("Alkylbenzene carbon (given)", paper) == "8.00"


def test_mistakes_in_pairs_are_named(handheld):
    handheld.type("4 2 ENTER 900 ENTER")
    assert "must be 1 to 758" in handheld.shows
    handheld.type("91 ENTER ENTER")
    assert "both m/z and height" in handheld.shows
    handheld.type(entered(0, 91, 0, ""))
    assert "91 keyed twice" in handheld.shows
    handheld.type("ENTER")
    assert "no peak above 0" in handheld.shows
    assert handheld.type("ENTER 91 ENTER 5 ENTER ENTER")


def test_a_spectrum_can_be_resumed_and_corrected(switch_on):
    switch_on().type("4 2 ENTER " + entered(91, 100, 141))
    handheld = switch_on()
    handheld.type("ENTER 50 ENTER ENTER ENTER DOT 1 141 ENTER 60 ENTER ENTER")
    assert [record.inputs["peaks"] for record in handheld.records()] == [
        "91:100 141:50",
        "91:100 141:60",
    ]


def test_a_correction_keeps_the_operators_choices_but_not_an_estimate(handheld):
    keyed = "MENU 3 9 2 ENTER " + pairs([(71, 900), (282, 50), (310, 1)]) + "ENTER "
    correction = "MENU 7 ENTER DOT 1 310 ENTER 9000 ENTER ENTER ENTER"
    handheld.type(keyed + "24 ENTER")
    handheld.change("as_printed")
    paper = handheld.type(correction)
    assert value_of("Carbon number", paper) == "24"
    assert value_of("Factor from", paper) == "alkane ions"
    assert value_of("Carbon number", handheld.type(keyed + "ENTER")) == "20"
    assert value_of("Carbon number", handheld.type(correction)) == "22"


@pytest.mark.parametrize(
    "keys",
    ["3 2 ENTER " + pairs([(50, 5)]) + "ENTER 20 ENTER", "3 1 " + entered(*[""] * 9, 20, 1, "")],
)
def test_saturates_with_no_ions_says_so_and_saves_nothing(handheld, keys):
    handheld.type(keys)
    assert "no ions" in handheld.shows and not handheld.records()


def test_the_display_cuts_no_number_short(handheld):
    handheld.type("3 2 ENTER " + pairs([(71, 900), (280, 45670000), (282, 99990000)]) + "ENTER")
    assert "4.57e+07" in handheld.shows
    handheld.type("MENU 4 1 " + entered(*[""] * 7) + "123456789012")
    assert ">VII 123456789012_" in handheld.shows


def test_that_a_spectrum_is_out_of_scope_is_the_first_thing_shown(handheld):
    handheld.type("3 9 2 ENTER " + pairs([(91, 900), (105, 400), (282, 5)]) + "ENTER ENTER")
    record = handheld.records()[0]
    assert record.results["in_scope"] is False and record.table["demo"]
    warning = slip.warnings(record, Layout(21))[0]
    assert " ".join(handheld.screen[1].split()) in "! " + warning and "!" in handheld.screen[1]


def test_home_names_a_long_unfinished_sample_by_its_latest_number_and_resumes_all(switch_on):
    pairs = [(mass, 1000 + mass) for mass in range(41, 141)]
    handheld = switch_on()
    handheld.type("2 2 " + entered(5, *pairs[0]))
    handheld.type("UP UP UP 77 ENTER ENTER ENTER")
    handheld.type(entered(*[number for pair in pairs[1:] for number in pair]))
    handheld = switch_on()
    assert handheld.screen[6].split() == ["ENTER", "resume", "77"]
    handheld.type("ENTER ENTER ENTER 7 ENTER 8 ENTER")
    (record,) = handheld.records()
    assert record.sample == "77"
    assert record.inputs["peaks"] == " ".join(f"{mass}:{height}" for mass, height in pairs)
