"""The gate into the evaluation. Faults are put into results after their check, as a faulty reader would leave them."""

import pytest

import validator
from tests.support import CLEAN, SMALL, comparison, found, rules
from validator.api import open_comparison

SOUND = {"A": (94.01, 0.05), "B": (94.03, 0.05), "C": (94.02, 0.05), "D": (94.02, 0.06)}
FAULTS = [
    ("out-of-range", {"value": 9.403}),
    ("not-a-number", {"value": float("nan")}),
    ("non-positive-uncertainty", {"U": -0.05}),
    ("non-positive-uncertainty", {"U": float("inf")}),
    ("missing-uncertainty", {"U": None}),
    ("duplicate-point", {"point": {"frequency": 250}}),
    ("unexpected-point", {"point": {"frequency": 600}}),
    ("unexpected-point", {"point": {"frequency": "high"}}),
    ("unexpected-point", {"point": {}}),
]


def evaluated(fault, source=SMALL, decisions=None):
    opened = open_comparison(comparison(SOUND, source, decisions))
    results = opened.submissions["B"].results
    results[1] = results[1].model_copy(update=fault)
    return validator.evaluate(opened)


@pytest.mark.parametrize(("rule", "fault"), FAULTS)
def test_a_fault_that_the_check_did_not_see_stops_the_evaluation(rule, fault):
    report = evaluated(fault)
    [finding] = found(report, rule)
    assert not report.evaluated and (finding.severity, finding.participant, finding.quantity) == ("error", "B", "level")
    assert finding.point == fault.get("point", {"frequency": 500}) and finding.location.file.endswith("B.csv")


def test_decisions_and_the_rule_set_count_at_the_gate():
    fault, here = {"value": 9.403}, "participants: [B], where: {frequency: 500}"
    waived = evaluated(fault, decisions=[f"action: waive, rule: out-of-range, {here}"])
    assert waived.evaluated and [f.severity for f in found(waived, "out-of-range")] == ["note"]
    withdrawn = evaluated(fault, decisions=[f"action: withdraw, {here}"])
    assert withdrawn.evaluated and "out-of-range" not in rules(withdrawn)
    assert not evaluated(fault, decisions=[f"action: withdraw, {here.replace('[B]', '[A]')}"]).evaluated
    assert evaluated(fault, SMALL + "rules: {out-of-range: warning}\n").evaluated


@pytest.mark.parametrize(("rule", "row"), [("out-of-range", "9.40,0.05"), ("not-a-number", "94.03,O.05")])
def test_what_a_check_found_and_the_pilot_waived_is_told_once(rule, row):
    files = comparison(SOUND | {"B": CLEAN.replace("94.03,0.05", row)}, decisions=[f"action: waive, rule: {rule}"])
    report = validator.evaluate(files)
    assert report.evaluated and len(found(report, rule)) == 1 and not rules(report, "error")
