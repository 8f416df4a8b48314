"""The comparisons in tests/samples/evaluation, each against a calculation by hand."""

import io
import re
from math import hypot, sqrt

import openpyxl
import pytest

import validator
from tests.evaluated import degrees, evaluated, pairs
from tests.support import SAMPLES, found, rules
from validator.comparison.rounding import relative_unit, rounded

CASES = SAMPLES / "evaluation"
U_SLOPE = 0.01 * sqrt(2) / 360


def case(name, **options):
    return validator.evaluate(CASES / name, pairwise=True, **options)


def test_one_slope_corrects_all_so_its_error_cancels_on_the_same_day():
    report, u2 = case("drift-slope-covariance-pairs"), 0.005**2
    assert (pairs(report)["BC"].U, pairs(report)["BC"].is_equivalent) == (pytest.approx(2 * sqrt(2 * u2)), False)
    assert pytest.approx(2 * sqrt(2 * u2 + (360 * U_SLOPE) ** 2)) == pairs(report)["AB"].U
    assert [row.U for row in (*report.equivalence, *report.reference)] == pytest.approx(
        [
            2 * sqrt(share * u2 + (days * U_SLOPE) ** 2)
            for share, days in ((2 / 3, 240), *[(2 / 3, 120)] * 2, (1 / 3, 60))
        ]
    )
    assert "+0.0001 a day, to 2025-06-30" in found(report, "drift-allowed-for")[0].message


@pytest.mark.parametrize("method", ["linked-single", "linked-gls"])
def test_a_links_correlation_applies_before_the_drift_is_added(method):
    report = case("drift-with-link", method=method)
    assert degrees(report)["C"] == pytest.approx((0.032, 2 * sqrt(1e-4 + 4e-5 + 2e-4)))
    assert rules(report) == {"drift-allowed-for"}


@pytest.mark.parametrize("order", [1, -1])
def test_both_decisions_on_drift_apply_in_either_order(order):
    files = {
        p.relative_to(CASES / "second-drift-decision-ignored").as_posix(): p.read_bytes()
        for p in (CASES / "second-drift-decision-ignored").rglob("*.*")
    }
    lines = files["decisions.yaml"].splitlines()
    report = validator.evaluate(files | {"decisions.yaml": b"\n".join(lines[:2] + lines[2:][::order])})
    independent = 0.005**2 + 0.036**2 / 12
    assert degrees(report)["A"] == pytest.approx((0, 2 * sqrt(2 / 3 * independent + (240 * U_SLOPE) ** 2)), abs=1e-12)
    twice = validator.evaluate(files | {"decisions.yaml": b"\n".join(lines + lines[2:])})
    assert (degrees(twice)["A"], len(found(twice, "not-applied"))) == (pytest.approx(degrees(report)["A"]), 2)


def test_an_artefact_that_went_and_came_back_adds_its_range():
    report = case("add-drift-adds-nothing")
    assert [e.is_equivalent for e in report.equivalence] == [True, False, True]
    assert "0.029 g for the range" in found(report, "drift-allowed-for")[0].message
    assert pytest.approx(2 * sqrt(2 / 3) * hypot(0.01, 0.1 / sqrt(12))) == report.equivalence[0].U


def test_repeats_that_follow_a_line_add_its_rise_and_not_their_noise():
    stability = "date,x,U\n2025-01-01,10.00,0.1\n2025-01-11,10.09,0.1\n2025-01-21,10.02,0.1"
    report = evaluated(
        {"A": (10, 0.02), "B": (10, 0.02)}, decisions=["action: add-drift-uncertainty"], stability=stability
    )
    assert pytest.approx(sqrt(2) * hypot(0.01, 0.02 / sqrt(12))) == report.reference[0].U


def test_a_d_that_equals_its_expanded_uncertainty_is_equivalent_and_a_hair_more_is_not(run):
    report = case("boundary-d-equals-U")
    assert [row.is_equivalent for row in (*report.equivalence, *report.pairwise)] == [True] * 4
    assert "*" not in run("evaluate", CASES / "boundary-d-equals-U", "--pairwise").out.partition("Degrees of")[2]
    for second, verdict in (("1.05", True), ("1.050001", False)):
        report = evaluated({"A": ("1.00", 0.03), "B": (second, 0.04)})
        assert {row.is_equivalent for row in (*report.equivalence, *report.pairwise)} == {verdict}
        assert len(found(report, "not-equivalent")) == 2 * (not verdict)


def test_the_stored_output_of_release_1_still_has_verdicts():
    stored = case("drift-slope-covariance-pairs").model_dump(exclude={"equivalence": {"__all__": {"equivalent"}}})
    assert [e.is_equivalent for e in validator.EvaluationReport(**stored).equivalence] == [True, True, False]


def test_large_and_tiny_uncertainties_show_two_digits(run):
    large, tiny = (
        run("evaluate", CASES / name).out for name in ("large-U-not-two-digits", "tiny-values-print-as-zero")
    )
    assert re.search(r"101220 +880 ", large) and re.search(r"B +700 +2200\n", large)
    assert re.search(r"1.00000412e-11 +1.3e-18 ", tiny) and "d = -2.92e-17 F, beyond U(d) = 1.5e-18 F" in tiny
    assert "1.0000012e−11" in validator.report(CASES / "tiny-values-print-as-zero").decode()
    book = openpyxl.load_workbook(io.BytesIO(validator.report(CASES / "tiny-values-print-as-zero", format="xlsx")))
    assert [cell.number_format for cell in book["Reference values"][6][:2]] == ["0.00000000E+00", "0.0E+00"]


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (-0.0004, 3, "0.000"),
        (-4, -1, "0"),
        (6.02214e23, -19, "6.0221e+23"),
        (1.000000000012, 12, "1.000000000012"),
        (1e-20, 12, "0"),
        (1.2e-8, 9, "0.000000012"),
        (25e6, -6, "25000000"),
    ],
)
def test_rounding(value, places, text):
    assert rounded(value, places) == text


def test_a_mean_of_equal_results_is_not_exact():
    report = case("mean-spread-zero-U")
    assert (report.reference[0].U, rules(report)) == (pytest.approx(hypot(0.02, 0.04) / 2), {"small-spread"})
    # χ² of two results falls below 0.0039 one time in twenty: a difference of 0.00089 here.
    for second, findings in ((1.0008, {"small-spread"}), (1.001, set())):
        report = evaluated({"A": (1, 0.02), "B": (second, 0.02)}, "method: mean, mean_uncertainty: spread")
        assert (report.reference[0].U, rules(report)) == (pytest.approx(second - 1), findings)


@pytest.mark.parametrize("method", ["mandel-paule", "dersimonian-laird", "bayes-gauss", "bayes-laplace"])
def test_random_effects_do_not_hide_a_blunder_in_silence(method):
    [finding] = found(case("random-effects-hides-blunder", method=method), "excess-scatter")
    assert (finding.severity, "E lies farthest" in finding.message) == ("warning", True)


@pytest.mark.parametrize(("second", "says"), [(1.9, None), (2.1, "outweighs"), (2.9, "scatter beyond")])
def test_a_tau_that_outweighs_the_uncertainties(second, says):
    # τ² = d²/2 − 1, and χ² = d²/2 fails from d = 2.77.
    report = evaluated({"A": (0, 2), "B": (second, 2)}, "method: mandel-paule")
    assert [says in f.message for f in report.findings] == [True] * bool(says)


@pytest.mark.parametrize("method", ["linked-single", "linked-gls"])
def test_a_scope_on_the_artefact_under_a_link(method):
    assert degrees(case("scope-on-linked-artefact", method=method))["SMU"] == pytest.approx((-0.681, 20.0006), abs=1e-3)


def test_the_farthest_result_goes_by_its_uncertainty_and_the_limit_on_tau_is_data():
    results = {"A": (0, 2), "B": (1.0, 2), "C": (2.0, 2), "D": (-9.0, 2), "E": (30, 40), "F": (99, 1)}
    report = evaluated(results, "method: mandel-paule", ["action: exclude, participants: F"])
    [finding] = found(report, "excess-scatter")
    assert f"τ = {report.reference[0].tau:.1f} g is part of every U(d). D lies farthest" in finding.message
    # τ = 2.2 here, against u = 2.
    two = {"A": (0, 4), "B": (4.2, 4)}
    for times, findings in ((1.05, {"excess-scatter"}), (1.15, set())):
        more = f"rules: {{excess-scatter: {{times_u: {times}}}}}"
        assert rules(evaluated(two, "method: mandel-paule", more=more)) == findings


@pytest.mark.parametrize(
    ("uncertainty", "shown"), [(1e-4, (100, "%")), (1e-8, (1e6, "parts in 10^6")), (9e-9, (1e9, "parts in 10^9"))]
)
def test_the_unit_of_relative_degrees(uncertainty, shown):
    assert relative_unit(uncertainty) == shown


@pytest.mark.parametrize(
    "tables", [{}, {"stability": "date,t,x,U\n2025-01-01,1,1,1\n2025-02-01,1,1,1\n2025-02-01,2,1,1"}]
)
def test_a_decision_on_drift_without_its_repeats_says_where(tables):
    results, more = {name: ["1,1.0,1", "2,1.0,1"] for name in "AB"}, "axes: {t: {values: [1, 2]}}"
    with pytest.raises(validator.ValidatorError, match=f"repeats of x at t {1 + len(tables)} on at least two dates"):
        evaluated(results, decisions=["action: add-drift-uncertainty"], more=more, header="t,x,U", **tables)
