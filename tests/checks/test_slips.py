"""Typical slips in a published file. Each gives one finding, and hides no other."""

import pytest

import validator
from tests.support import CLEAN, K5, S2, as_csv, cell, check, comparison, published, rows_of, rules

FILES = {S2: ("GUM", 5), K5: ("NPL", 70)}
POINT, VALUE, U = 1, 2, 3


def times(factor, places):
    return lambda text: f"{float(text) * factor:.{max(len(text.partition('.')[2]) + places, 0)}f}"


def new_findings(source, edit):
    name, row = FILES[source]
    rows = rows_of(published(source, name))
    before = check(as_csv(rows), source, participant=name).findings
    edit(rows, row)
    after = check(as_csv(rows), source, participant=name).findings
    return [finding for finding in after if finding.message not in {f.message for f in before}]


def retyped(column, slip):
    def edit(rows, row):
        rows[row][column] = slip(rows[row][column])

    return edit


@pytest.mark.parametrize("source", FILES)
@pytest.mark.parametrize(
    ("column", "slip", "rule"),
    [
        (VALUE, lambda text: text[:-1] + "O", {"not-a-number", "wrong-unit"}),
        (VALUE, lambda text: text.replace(".", ".."), {"not-a-number"}),
        (VALUE, lambda text: f"{float(text) + 1:.{len(text.partition('.')[2])}f}", {"spike"}),
        (VALUE, times(10, -1), {"out-of-range"}),
        (VALUE, times(0.1, 1), {"out-of-range"}),
        (VALUE, times(-1, 0), {"out-of-range"}),
        (VALUE, lambda text: f"{text} Pa", {"wrong-unit"}),
        (POINT, times(1.03, -2), {"unexpected-point"}),
        (POINT, times(10, 0), {"unexpected-point", "duplicate-point"}),
        (POINT, times(0.5, -2), {"unexpected-point", "duplicate-point"}),
        (POINT, lambda text: text[:-1] + "x", {"not-a-number"}),
        (POINT, lambda text: "500 - 1000", {"unexpected-point"}),
        (POINT, lambda text: "", {"unexpected-point"}),
        (0, lambda text: text[:-1] + "7", {"unexpected-point"}),
        (U, lambda text: "", {"missing-uncertainty"}),
        (U, lambda text: f"-{text}", {"non-positive-uncertainty"}),
        (U, times(10, -1), {"uncertainty-jump"}),
        (U, times(0.1, 1), {"uncertainty-jump"}),
    ],
)
def test_a_slip_in_a_cell(source, column, slip, rule):
    [finding] = new_findings(source, retyped(column, slip))
    assert finding.rule in rule
    assert finding.rule == "duplicate-point" or cell(finding) == (FILES[source][1] + 1, column + 1)


@pytest.mark.parametrize("source", FILES)
@pytest.mark.parametrize(
    ("column", "unit", "rule"),
    [(VALUE, "Pa", "wrong-unit"), (VALUE, "mB", "out-of-range"), (POINT, "Pa", "wrong-unit"), (POINT, "kHz", "unexpected-point")],
)  # fmt: skip
def test_a_wrong_unit_in_a_heading(source, column, unit, rule):
    slip = retyped(column, lambda text: f"{text.split('(')[0]}({unit})")
    assert [f.rule for f in new_findings(source, lambda rows, _: slip(rows, 0)) if f.severity == "error"] == [rule]


def test_a_value_and_its_uncertainty_in_each_others_place():
    [finding] = check(CLEAN.replace("94.03,0.05", "0.05,94.03")).findings
    assert (finding.rule, "swap them back" in finding.hint) == ("out-of-range", True)


def test_a_decimal_comma_that_splits_a_row():
    [finding] = check(CLEAN.replace("94.03", "94,03")).findings
    assert "no result for 500 Hz" in finding.message and "decimal comma" in finding.hint


def test_a_duplicated_row():
    assert [f.rule for f in new_findings(S2, lambda rows, row: rows.insert(row, rows[row]))] == ["duplicate-point"]


def test_what_is_folded_is_still_said():
    [stray] = new_findings(S2, retyped(POINT, lambda _: "515"))
    assert "no result for 94 dB, 500 Hz" in stray.message
    [spike] = new_findings(S2, retyped(VALUE, lambda _: "95.01"))
    assert "+1.01 dB from nominal" in spike.hint


@pytest.mark.parametrize(
    ("first", "second", "both"),
    [
        (retyped(VALUE, times(10, -1)), retyped(U, times(10, -1)), ["out-of-range", "uncertainty-jump"]),
        (retyped(POINT, lambda _: "515"), lambda rows, row: rows.pop(row + 3), ["unexpected-point", "missing-point"]),
        (lambda rows, row: rows.insert(row, rows[row]), lambda rows, row: rows.pop(row + 4), ["duplicate-point", "missing-point"]),
    ],
)  # fmt: skip
def test_a_second_fault_is_not_hidden(first, second, both):
    assert [f.rule for f in new_findings(S2, lambda *place: (first(*place), second(*place)))] == both


def test_a_warning_does_not_swallow_an_error():
    source = (
        "format: 1\nid: T\naxes:\n  frequency: {unit: Hz, values: [250, 500, 1000]}\nquantities:\n  level: {unit: dB}\n"
    )
    submission = check(CLEAN.replace("500,", "510,"), source + "rules: {missing-point: warning}\n")
    assert rules(submission) == {"unexpected-point"}
    strict = source.replace("{unit: dB}", "{unit: dB, range: [60, 140], decimals: 2}")
    submission = check(CLEAN.replace("94.03", "940.3"), strict + "rules: {out-of-range: note}\n")
    assert rules(submission) == {"out-of-range", "dropped-trailing-zero"}


def test_waiving_a_slip_does_not_waive_the_result_that_it_lost():
    results = {"A": (94.01, 0.05), "B": (94.03, 0.05), "C": (94.02, 0.05), "D": CLEAN.replace("500,", "510,")}
    waivers = [f"action: waive, rule: {rule}" for rule in ("unexpected-point", "missing-point")]
    assert rules(validator.evaluate(comparison(results, decisions=waivers[:1])), "error") == {"missing-point"}
    assert validator.evaluate(comparison(results, decisions=waivers)).evaluated
