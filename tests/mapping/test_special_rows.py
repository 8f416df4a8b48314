"""What a file says of single results, and of its units and coverage in roundabout ways. All figures are synthetic."""

import pytest
from openpyxl.comments import Comment

from tests.builders import pdf, word
from tests.support import as_csv, check, found, rules, workbook

METALS = """\
format: 1
id: METALS
axes:
  analyte: {labels: [lead, cadmium, copper, zinc]}
quantities:
  concentration: {unit: µg/L, range: [-10, 1000], uncertainty: optional, less_than: allowed}
"""
BLOCKS = """\
format: 1
id: BLOCKS
axes:
  block: {role: artefact, labels: [1 mm, 10 mm, 100 mm], aliases: [nominal length]}
quantities:
  deviation: {title: deviation from nominal length, unit: nm, range: [-2000, 2000]}
"""
RESISTORS = """\
format: 1
id: RESISTORS
axes:
  resistor: {role: artefact, labels: [R-101, R-102]}
quantities:
  resistance: {unit: Ω, range: [90, 110]}
"""
HEAD = ["Analyte", "Concentration (µg/L)", "U (µg/L)"]
ROWS = [["lead", "12.4", "1.2"], ["cadmium", "2.15", "0.22"], ["copper", "148", "11"]]
TRUE = [(12.4, 1.2), (2.15, 0.22), (148, 11), (310, 25)]
FORMATS = {
    "csv": lambda table, notes: as_csv([*table, [], *([note] for note in notes)]),
    "xlsx": lambda table, notes: workbook({"Results": [*table, [], *([note] for note in notes)]}),
    "docx": lambda table, notes: word([table, *notes]),
    "pdf": lambda table, notes: pdf([table, *notes]),
}


def pairs(submission):
    assert submission.accepted, [finding.message for finding in submission.findings]
    return [(pytest.approx(r.value, rel=1e-12), r.U and pytest.approx(r.U, rel=1e-12)) for r in submission.results]


def answered(content, source, *options):
    """Each question must be open at first, and in this order."""
    questions = check(content, source).questions
    assert len(questions) == len(options), [question.text for question in questions]
    return check(content, source, answers={q.id: option for q, option in zip(questions, options, strict=True)})


def with_column(heading, *cells, last=("zinc", "310", "25"), at=3):
    rows = zip([HEAD, *ROWS, list(last)], [heading, *cells], strict=True)
    return [[*row[:at], cell, *row[at:]] for row, cell in rows]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("table", "notes"),
    [
        ([HEAD, *ROWS, ["zinc (mg/L)", "0.310", "0.025"]], []),
        ([["Analyte", "Result", "U"], *ROWS, ["Zinc [mg/L]", "0.310", "0.025"]], []),
        ([HEAD, *ROWS, ["zinc", "0.310*", "0.025*"]], ["* in mg/L"]),
        ([HEAD, *ROWS, ["zinc*", "0.310", "0.025"]], ["* Values in mg/L."]),
        ([["Analyte", "Result", "U"], *ROWS, ["zinc", "0.310*", "0.025"]], ["* in mg/L"]),
        (with_column("Remarks", "", "", "", "mg/L", last=("zinc", "0.310", "0.025")), []),
        (with_column("Unit", "µg/L", "µg/L", "µg/L", "mg/L", last=("zinc", "0.310", "0.025")), []),
        ([HEAD, *ROWS, ["zinc", "310", "12.5*"]], ["* Standard uncertainty (k = 1)."]),
        (with_column("Remarks", "", "", "", "k = 1", last=("zinc", "310", "12.5")), []),
        (with_column("Remarks", "", "", "", "standard uncertainty", last=("zinc", "310", "12.5")), []),
    ],
)
def test_what_is_said_of_one_result_changes_that_one_alone(table, notes, format):
    content = FORMATS[format](table, notes)
    submission = check(content, METALS)
    assert pairs(submission) == TRUE
    assert all("in this row" in finding.message for finding in found(submission, "converted"))
    assert pairs(check(content, METALS, map=submission.map)) == TRUE


@pytest.mark.parametrize(
    "remark", ["diluted to 5 mg/L", "ICP-MS", "As", "recovery 99 %", "temperature in °C", "k = 2", "LOQ <0.5", "µg/l"]
)
def test_a_remark_that_changes_nothing_asks_nothing(remark):
    assert pairs(check(as_csv(with_column("Remarks", "", "", "", remark)), METALS)) == TRUE


def test_a_footnote_to_a_heading_holds_for_the_whole_column():
    table = [[*HEAD[:2], "U (µg/L)*"], *ROWS]
    assert pairs(check(FORMATS["csv"](table, ["* Standard uncertainty."]), METALS.replace(", zinc", ""))) == [
        (x, 2 * u) for x, u in TRUE[:3]
    ]


@pytest.mark.parametrize(
    ("answer", "expected"), [("these", [2.4, 0.22, 11, 25]), ("all", [2.4, 0.44, 22, 50]), ("no", [1.2, 0.22, 11, 25])]
)
def test_what_stands_by_the_first_row_may_be_meant_for_all(answer, expected):
    def comment(book):
        book["Results"]["C2"].comment = Comment("k = 1", "")

    commented = workbook({"Results": [HEAD, *ROWS, ["zinc", "310", "25"]]}, comment)
    for content in (as_csv(with_column("Remarks", "k = 1", "", "", "")), commented):
        assert [u for _, u in pairs(answered(content, METALS, answer))] == expected


def test_a_title_within_the_table_holds_for_its_own_rows():
    rows = [["Results in µg/L"], ["Analyte", "Result", "U"], *ROWS[:2], []]
    last = [["copper", "0.148", "0.011"], ["zinc", "0.310", "0.025"]]
    assert pairs(check(as_csv([*rows, ["Results in mg/L"], *last]), METALS)) == TRUE
    assert pairs(answered(as_csv([*rows, ["Major constituents (mg/L)"], *last]), METALS, "these")) == TRUE


@pytest.mark.parametrize(
    "note",
    ["The coverage factor is k = 2, except for the 100 mm block, where k = 2.5.", "For the 100 mm block, k = 2.5."],
)
def test_a_coverage_factor_for_one_point(note):
    content = FORMATS["csv"](
        [["Block", "Deviation (nm)", "U (nm)"], ["1 mm", 7, 28], ["10 mm", -44, 30], ["100 mm", 9, 55]], [note]
    )
    assert pairs(answered(content, BLOCKS, "these")) == [(7, 28), (-44, 30), (9, 44)]


def test_a_bound_or_a_sign_in_a_column_of_its_own():
    def bounds(submission):
        assert submission.accepted
        return [result.less_than for result in submission.results]

    assert bounds(check(as_csv(with_column("", "", "<", "", "", at=1)), METALS)) == [False, True, False, False]
    for flag in ("<LOQ", "below LOD", "<"):
        content = as_csv(with_column("Qualifier", "", flag, "", ""))
        assert bounds(answered(content, METALS, "these")) == [False, True, False, False]
        assert not any(bounds(answered(content, METALS, "no")))
    refused = check(as_csv(with_column("", "", ">", "", "", at=1)), METALS)
    assert "a bound" in found(refused, "not-a-number")[0].message
    signed = check(as_csv(with_column("", "+", "-", "+", "+", at=1)), METALS)
    assert [x for x, _ in pairs(signed)] == [12.4, -2.15, 148, 310]


def test_a_unit_that_does_not_convert_is_refused_at_its_row():
    submission = check(as_csv([HEAD, *ROWS, ["zinc (mg/kg)", "0.310", "0.025"]]), METALS)
    assert [(f.rule, f.location.row) for f in submission.findings if f.severity == "error"] == [("wrong-unit", 5)]


def resistors(heading, *cells, notes=(), more=()):
    rows = [["R-101", "100.00000", cells[0], *more[1:]], ["R-102", "100.00000", cells[-1], *more[1:]]]
    return FORMATS["csv"]([["Resistor", "Resistance (Ω)", heading, *more[:1]], *rows], notes)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (resistors("U", "0.4", notes=["Uncertainties are in parts per million."]), []),
        (resistors("U", "0.00004", notes=["Uncertainties are given in per cent."]), []),
        (resistors("U", "0.00004", notes=["The uncertainties are in triplicate."]), ["usual"]),
        (resistors("u(R)/R × 10⁶ (k=1)", "0.2"), []),
        (resistors("10^6 U(R)/R", "0.4"), []),
        (resistors("Relative uncertainty", "4×10-7"), []),
        (resistors("U (Ω) × 1000", "0.04"), ["smaller"]),
        (resistors("U × 10⁶ / Ω", "40"), ["smaller"]),
        (resistors("U (parts in 10^7)", "4"), []),
        (resistors("U, in units of 0.1 ppm", "4"), ["said"]),
        (resistors("U", "0.4", notes=["The uncertainties are relative."]), ["ppm"]),
        (resistors("U/2 (Ω)", "0.00002"), ["k1"]),
        (resistors("U (Ω)", "0.00002", notes=["Uncertainties are one sigma."]), []),
        (resistors("U (Ω)", "0.00002", notes=["The uncertainties are not expanded."]), ["k1"]),
        (resistors("Expanded (Ω)", "0.00004"), []),
        (resistors("U (Ω)", "0.00002", notes=["Uncertainties are given at the 68 % level of confidence."]), ["k1"]),
        (resistors("U (68 %) / Ω", "0.00002"), ["k1"]),
        (resistors("U99 (Ω)", "0.0000516"), ["k2.58"]),
        (resistors("U (Ω)", "0.00002", more=["Confidence level", "68 %"]), ["these"]),
        (resistors("U (Ω)", "0.00002", more=["Probability", "0.68"]), ["these"]),
        (resistors("U (Ω)", "0.00004", more=["Confidence level (%)", "95"]), []),
        (resistors("U (Ω)", "0.00004", notes=["The humidity was 68 %, and never above 95 %."]), []),
    ],
)
def test_every_way_to_say_forty_microohms(content, options):
    assert pairs(answered(content, RESISTORS, *options)) == [(100, 0.00004)] * 2


@pytest.mark.parametrize(
    "content",
    [
        resistors("U95 (Ω)", "0.00004", notes=["The coverage probability is 95 %."]),
        resistors("U (95 %) / Ω", "0.00004"),
        resistors("Expanded uncertainty (Ω)", "0.00004"),
    ],
)
def test_an_expanded_uncertainty_is_not_taken_for_the_standard_one_that_is_asked_for(content):
    assert pairs(answered(content, RESISTORS + "coverage_factor: 1", "k2")) == [(100, 0.00002)] * 2


def test_a_unit_in_words():
    def stating(unit):
        table = [["Block", "Deviation", "U"], *([block, "0.5", "0.25"] for block in ("1 mm", "10 mm", "100 mm"))]
        return FORMATS["csv"](table, [f"All values in {unit}."])

    assert pairs(check(stating("microns"), BLOCKS)) == [(500, 250)] * 3
    assert pairs(check(stating("microinches"), BLOCKS)) == [(12.7, 6.35)] * 3
    assert "wrong-unit" in rules(answered(stating("fringes"), BLOCKS, "said"), "error")


@pytest.mark.parametrize(
    ("heading", "note", "size"),
    [
        ("Deviation", "All dimensions in µm.", 1000),
        ("Deviation", "Angaben in µm", 1000),
        ("Deviation", "Values in 1/1000 mm.", 1000),
        ("Deviation", "Values are expressed in units of 10 nm.", 10),
        ("Deviation / 0.1 µm", "", 100),
        ("Deviation (10 nm)", "", 10),
    ],
)
def test_a_column_with_no_unit_is_not_taken_for_the_protocols_against_a_hint(heading, note, size):
    table = [["Block", heading, "U"], *([block, "0.5", "0.25"] for block in ("1 mm", "10 mm", "100 mm"))]
    assert pairs(answered(FORMATS["csv"](table, [note]), BLOCKS, "said")) == [(0.5 * size, 0.25 * size)] * 3
    assert pairs(answered(FORMATS["csv"](table, [note]), BLOCKS, "usual")) == [(0.5, 0.25)] * 3


@pytest.mark.parametrize("unit", ["", " (nm)"])
@pytest.mark.parametrize("note", ["The 100 mm block is in µm.", "Values for 100 mm in µm."])
def test_a_unit_for_one_point(note, unit):
    table = [["Block", f"Deviation{unit}", f"U{unit}"], ["1 mm", 7, 28], ["10 mm", -44, 30], ["100 mm", "0.9", "0.05"]]
    assert pairs(answered(FORMATS["csv"](table, [note]), BLOCKS, "these")) == [(7, 28), (-44, 30), (900, 50)]


@pytest.mark.parametrize("heading", ["Nominal minus measured length (nm)", "Deviation, nominal - actual (nm)"])
def test_a_difference_the_other_way_round_is_asked_about(heading):
    content = as_csv([["Block", heading, "U (nm)"], ["1 mm", 7, 28], ["10 mm", -44, 30], ["100 mm", 9, 55]])
    assert pairs(answered(content, BLOCKS, "B-opposite")) == [(-7, 28), (44, 30), (-9, 55)]


def test_sizes_along_a_row_name_the_artefacts():
    rows = [["Nominal length (mm)", 1, 10, 100], ["Deviation, face A (nm)", 10, -30, 90]]
    rows += [["Deviation, face B (nm)", 18, -36, 80], ["Deviation, mean (nm)", 14, -33, 85], ["U (nm)", 21, 23, 31]]
    assert pairs(check(workbook({"Sheet": rows}), BLOCKS)) == [(14, 21), (-33, 23), (85, 31)]


def test_a_deviation_from_a_nominal_value_in_the_table():
    head = ["Resistor", "Nominal value (kΩ)", "Deviation from nominal (µΩ/Ω)", "U (µΩ/Ω)"]
    submission = check(as_csv([head, ["R-101", "0.1", "12.3", "0.4"], ["R-102", "0.1", "-12.9", "0.5"]]), RESISTORS)
    assert pairs(submission) == [(100.00123, 100.00123 * 0.4e-6), (99.99871, 99.99871 * 0.5e-6)]


def test_a_reference_column_in_another_unit():
    source = "format: 1\nid: GAUGE\naxes: {pressure: {unit: kPa, values: [100, 200]}}\nquantities: {error: {unit: kPa}}"
    head = ["Nominal pressure (kPa)", "Reference (bar)", "Indication (kPa)", "U (kPa)"]
    submission = check(as_csv([head, ["100", "1.0010", "100.3", "0.1"], ["200", "1.9990", "200.4", "0.1"]]), source)
    assert pairs(submission) == [(0.2, 0.1), (0.5, 0.1)]
