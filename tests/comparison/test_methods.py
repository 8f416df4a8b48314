"""Every method through the whole product, and the keys and decisions that go with them."""

import csv
import io
import json
import pkgutil
import re
from math import hypot, sqrt

import numpy as np
import pytest

import validator
from tests.evaluated import METHODS_FROM_RESULTS, degrees, evaluated, folder, pairs
from tests.support import found, rules, write_folder
from validator import evaluation
from validator.protocol.methods import METHODS

AXIS = "axes:\n  t: {values: [1, 2, 3]}"
X = {
    "A": [10.0, 20.1, 30.0],
    "B": [10.3, 20.0, 30.2],
    "C": [9.9, 19.8, 30.1],
    "D": [10.1, 20.3, 29.7],
    "E": [12, 22, 32],
}
U = dict(zip(X, [0.2, 0.3, 0.2, 0.4, 0.2], strict=True))
THREE_POINTS = {name: [(t, x, U[name]) for t, x in enumerate(own, 1)] for name, own in X.items()}
TWO = {"A": (10, 0.6), "B": (11, 0.8)}


def test_each_module_has_its_line_and_the_released_methods_keep_their_order():
    modules = {module.name.replace("_", "-") for module in pkgutil.iter_modules(evaluation.methods.__path__)}
    assert set(METHODS) == modules | {"precision"}
    assert list(METHODS)[:5] == ["weighted-mean", "mean", "median", "dersimonian-laird", "mandel-paule"]
    assert not hasattr(evaluation, "no_such_method")


@pytest.mark.parametrize("method", [*METHODS_FROM_RESULTS, "assigned-value", "reference-laboratory"])
def test_at_many_points_with_decisions_in_every_format(method, run, tmp_path):
    decisions = [
        "action: exclude, participants: [E]",
        "action: withdraw, participants: [D], where: {t: 3}",
        "action: add-uncertainty, u: 0.05",
        "action: correct-drift, dates: {A: 2025-01-01, B: 2025-01-01, C: 2025-01-21, D: 2025-01-21, E: 2025-01-31}",
    ]
    stability = "date,t,x,U\n" + "".join(
        f"2025-01-{d:02},{t},{10 * t + d / 100},0.1\n" for d in (1, 21) for t in (1, 2, 3)
    )
    extra = {"assigned": "t,x,U\n1,10,0.1\n2,20,0.1\n3,30,0.1"} if method == "assigned-value" else {}
    keys = f"method: {method}" + ", reference_laboratory: A" * (method == "reference-laboratory")
    files = folder(THREE_POINTS, keys, decisions, more=AXIS, header="t,x,U", stability=stability, **extra)
    write_folder(tmp_path, files)
    days = np.array([-10, -10, 10, 10, 20])
    x = np.array(list(X.values())).T - days / 100
    x[2, 3] = np.nan
    covariance = evaluation.Covariance(np.array(list(U.values())) / 2, 0.05, days * 0.05 * sqrt(2) / 20)
    arguments = {"assigned-value": ([10, 20, 30], 0.05), "reference-laboratory": (0,)}.get(method, ())
    options = {} if arguments else {"include": np.arange(5) < 4}
    fit = getattr(evaluation, method.replace("-", "_"))(x, covariance, *arguments, **options)
    report = json.loads(run("evaluate", tmp_path, "--format", "json", "--pairwise").out, parse_constant=pytest.fail)
    assert [x for r in report["reference"] for x in (r["value"], r["U"])] == pytest.approx(
        np.column_stack([fit.value, 2 * fit.u]).ravel()
    )
    has_d = ~np.isnan(fit.d)
    assert [x for e in report["equivalence"] for x in (e["d"], e["U"])] == pytest.approx(
        np.column_stack([fit.d[has_d], 2 * fit.u_d[has_d]]).ravel()
    )
    assert len(report["pairwise"]) == sum(n * (n - 1) for n in has_d.sum(axis=1))
    assert report["reference"][0]["excluded"] == ([] if arguments else ["E"])
    assert (report["reference"][0]["interval"] is None) == (fit.interval is None)
    assert fit.interval is not None or method not in ("bayes-gauss", "bayes-laplace", "linear-pool")
    assert "3 reference values" in run("evaluate", tmp_path).out
    rows = list(csv.DictReader(io.StringIO(run("evaluate", tmp_path, "--format", "csv").out)))
    assert [float(row["U"]) for row in rows] == [e["U"] for e in report["equivalence"]]
    if method in ("bayes-laplace", "q-hampel", "assigned-value", "reference-laboratory"):
        page = validator.report(files).decode()
        assert METHODS[method].description in page.replace("&#39;", "'") and not re.search(r"\bnan\b", page)
    assert validator.report(files, format="xlsx").startswith(b"PK")


@pytest.mark.parametrize("k", [1, 3])
def test_the_protocols_coverage_factor_is_that_of_every_u(k):
    results, more = {"A": (10, 0.3 * k), "B": (11, 0.4 * k)}, f"coverage_factor: {k}"
    report = evaluated(results, more=more)
    assert pytest.approx([0.24 * k, 0.18 * k, 0.5 * k]) == [
        report.reference[0].U,
        report.equivalence[0].U,
        report.pairwise[0].U,
    ]
    assert (report.reference[0].chi2, report.equivalence[0].En) == pytest.approx((4, -2 / k))
    assert {row.is_equivalent for row in (*report.equivalence, *report.pairwise)} == {k == 3}
    for method in ("linked-single", "linked-gls"):
        linked = evaluated(
            results, f"method: {method}, correlation: 0.5", more=more, link=f"participant,d,U\nA,0,{0.2 * k}"
        )
        assert pytest.approx(k * sqrt(0.09 + 0.04 - 0.06)) == linked.reference[0].U
    assigned = evaluated(results, "method: assigned-value", more=more, assigned=f"x,U\n9,{0.4 * k}")
    assert (assigned.scores[0].zeta, assigned.scores[0].En, assigned.reference[0].U) == pytest.approx(
        (2, 2 / k, 0.4 * k)
    )
    stability = f"date,x,U\n2025-01-01,10,{0.1 * k}\n2025-01-11,11,{0.1 * k}"
    [drift] = validator.screen(folder(results, more=more, stability=stability)).stability
    assert (drift.U_slope, drift.U_step, drift.repeats[0].U) == pytest.approx(
        (k * sqrt(2) / 100, k * sqrt(2) / 10, 0.1 * k)
    )
    bayes = evaluated(results | {"C": (10.5, 0.2 * k)}, "method: bayes-gauss", more=more)
    assert (
        pytest.approx(k * evaluation.bayes_gauss([10, 11, 10.5], [0.3, 0.4, 0.2], k=k).u_d[0, 0])
        == bayes.equivalence[0].U
    )


def test_the_keys_of_the_median():
    report = evaluated(TWO | {"C": (10.2, 1)}, "method: median, seed: 7, draws: 1000")
    fit = evaluation.median([10, 11, 10.2], [0.3, 0.4, 0.5], seed=7, draws=1000)
    assert (report.reference[0].value, report.seed) == (fit.value[0], 7)


def test_a_relative_uncertainty_of_a_negative_value_and_its_display(run, tmp_path):
    files = folder({"A": (-200, 1), "B": (-201, 2)}, quantity='unit: g, uncertainty_unit: "%"', header="x,U (%)")
    report = validator.evaluate(files, pairwise=True)
    assert pytest.approx(hypot(2, 4.02)) == report.pairwise[0].U
    assert re.search(r"%.*\n-200.2 +0.89 ", run("evaluate", write_folder(tmp_path, files)).out)
    assert re.search(
        r" Value U / % A −200 1 B −201 2 ", re.sub(r"\s*(?:<[^>]*>\s*)+", " ", validator.report(files).decode())
    )


def test_relative_degrees_of_equivalence(run, tmp_path):
    files = folder(
        {"A": (-50, 0.6), "B": (-52, 0.8), "C": (-50.5, 0.8)},
        "method: reference-laboratory, reference_laboratory: A, relative: true",
    )
    report = validator.evaluate(files, pairwise=True)
    assert (report.relative, degrees(report)["B"], report.reference[0].U) == (True, pytest.approx((0.04, 0.02)), 0.6)
    assert (pairs(report)["BC"].d, pairs(report)["BC"].U) == pytest.approx((0.03, 0.8 * sqrt(2) / 50))
    assert [row.is_equivalent for row in (*report.equivalence, pairs(report)["BC"])] == [False, True, False]
    text = run("evaluate", write_folder(tmp_path, files)).out
    assert "in % of the reference value" in text and re.search(r"B +4.0\* +2.0", text) and "d = +4.0 %" in text
    assert "divided by it" in validator.report(files).decode()
    assert "parts in 10^6" in evaluated({"A": (1e6, 1), "B": (1e6 + 9, 1)}, "relative: true").findings[-1].message
    zero = evaluated({"A": (-1.0, 2), "B": (1.0, 2)}, "relative: true")
    assert (zero.equivalence, rules(zero)) == ([], {"no-reference-value"})


def test_an_added_uncertainty_is_for_those_named_and_several_add_up():
    decisions = [
        "action: add-uncertainty, u: 0.4, participants: A",
        "action: add-uncertainty, u: 12 %, participants: A",
    ]
    report = evaluated(TWO, decisions=decisions)
    assert pytest.approx(2 * sqrt(0.09 + 0.16 + 1.44 + 0.16)) == report.pairwise[0].U
    assert [f.message.partition(": ")[2] for f in found(report, "uncertainty-added")] == [
        f"the results of A were given an added standard uncertainty of {u}." for u in ("0.4 g", "12 %")
    ]


def test_a_withdrawn_result_may_stay_out_of_the_report():
    def page(publish):
        decisions = [f"action: withdraw, participants: [C], publish: {publish}"]
        quantity = "unit: g, nominal: 10, limits: {rows: [{limit: 3}]}"
        return validator.report(folder(TWO | {"C": (77.125, 0.5)}, decisions=decisions, quantity=quantity)).decode()

    assert [("77.125" in text, "FAIL" in text) for text in map(page, ("true", "false"))] == [
        (True, True),
        (False, False),
    ]


def test_a_bilateral_comparison():
    report = evaluated(TWO, "method: reference-laboratory, reference_laboratory: A")
    [reference] = report.reference
    assert (reference.value, reference.U, reference.chi2, degrees(report)) == (
        10,
        0.6,
        None,
        {"B": pytest.approx((1, 1))},
    )
    assert report.findings == []
    correlated = evaluated(
        TWO,
        "method: reference-laboratory, reference_laboratory: A",
        correlations="participant_i,participant_j,correlation\nB,A,0.5",
    )
    assert degrees(correlated)["B"] == pytest.approx((1, sqrt(1 - 0.48)))


def test_a_reference_laboratory_that_is_missing_or_alone():
    keys = "method: reference-laboratory, reference_laboratory: A"
    decisions = [
        "action: exclude, participants: A, where: {t: 1}",
        "action: withdraw, participants: [B, C, D, E], where: {t: 2}",
    ]
    report = evaluated(THREE_POINTS, keys, decisions, more=AXIS, header="t,x,U")
    assert [(f.rule, f.point["t"]) for f in report.findings[:2]] == [("no-reference-value", 1), ("too-few-results", 2)]
    assert {row.point["t"] for row in (*report.reference, *report.equivalence)} == {3}
    with pytest.raises(validator.ValidatorError, match="laboratory A has no accepted submission"):
        evaluated({"B": (1, 1)}, keys)
    with pytest.raises(validator.ValidatorError, match='needs "reference_laboratory"'):
        validator.evaluate(folder(TWO), method="reference-laboratory")


def test_degrees_of_freedom_reach_the_methods_that_take_them():
    results = {"A": (10, 0.6, 2), "B": (11, 0.8, 3), "C": (10.4, 0.4, "")}
    for method in (evaluation.linear_pool, evaluation.bayes_gauss):
        report = evaluated(results, f"method: {method.__name__.replace('_', '-')}", header="x,U,dof")
        assert report.reference[0].interval == pytest.approx(
            method([10, 11, 10.4], [0.3, 0.4, 0.2], dof=[2, 3, np.inf]).interval[0]
        )
        assert [f.participant for f in found(report, "few-degrees-of-freedom")] == ["A"] * (
            method is evaluation.linear_pool
        )


def test_bayes_needs_three_results():
    assert "fewer than three carry weight" in found(evaluated(TWO, "method: bayes-gauss"), "too-few-results")[0].message


def test_an_evaluation_with_no_reference_value_is_an_error(run, tmp_path):
    files = folder({"A": "1.0", "B": "1.1"}, quantity="uncertainty: none", header="x")
    outcome = run("evaluate", write_folder(tmp_path, files))
    assert (outcome.status, "not evaluated" in outcome.out, "algorithm-a" in outcome.out) == (1, True, True)
    assert run("report", tmp_path, "-o", tmp_path / "r.html").status == 1
    alone = evaluated({"A": (1, 1)})
    assert (alone.evaluated, rules(alone)) == (False, {"nothing-evaluated", "too-few-results"})


@pytest.mark.parametrize(
    ("x", "suggests"),
    [
        ([-1, -0.5, 0, 0.4, 1.1], "dersimonian-laird"),
        ([0, 0.01, 0.02, 0.03, 1.5], "median"),
        ([-10, -5, 0, 4, 11], "bayes-gauss"),
        ([-40, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 41], "bayes-laplace"),
        ([round(1.5**n, 1) for n in range(30)], None),
    ],
)
def test_the_method_that_the_data_suggest_is_advice_alone(x, suggests):
    files = folder({f"L{n}": (value, 2) for n, value in enumerate(x)}, "draws: 1000, method: median")
    report = validator.evaluate(files, compare_methods=True)
    assert ([a.suggests for a in report.advice], report.reference) == ([suggests], validator.evaluate(files).reference)
    assert (suggests or "a skewed model") in found(report, "suggested-method")[0].message


def test_the_advice_counts_the_points_and_says_when_there_is_none(run, tmp_path):
    files = folder(THREE_POINTS, decisions=["action: exclude, participants: E"], more=AXIS, header="t,x,U")
    text = run("evaluate", write_folder(tmp_path, files), "--compare-methods").out
    assert "At 2 of 3 points, the results of x are homogeneous" in text and re.search(
        "Homogeneity +Normality +Symmetry", text
    )
    assert (
        "no method is suggested"
        in found(validator.evaluate(folder(TWO), compare_methods=True), "suggested-method")[0].message
    )


def test_a_table_or_a_decision_with_no_effect_is_said():
    assert rules(evaluated({"A": (1, 1), "B": (1, 1)}, assigned="x,U\n1,1")) == {"not-applied"}
    more, results = "axes: {run: {role: replicate}}", {"A": ["1", "2"], "B": ["1", "3"]}
    report = evaluated(
        results, decisions=["action: add-uncertainty, u: 1"], quantity="uncertainty: none", more=more, header="x"
    )
    assert rules(report) == {"not-applied"}


def test_the_earlier_comparison_is_named(run, tmp_path):
    files = folder(TWO, "method: linked-single, correlation: 0, linked_to: CCM.M-K1", link="participant,d,U\nA,0,1")
    assert "linked to CCM.M-K1" in run("evaluate", write_folder(tmp_path, files)).out
    assert "deviation from the reference value of CCM.M-K1" in validator.report(files).decode()


def test_the_advice_wraps_angles():
    files = folder({"A": (179.9, 0.4), "B": (-179.9, 0.4), "C": (180, 0.4)}, quantity="unit: deg")
    assert validator.evaluate(files, compare_methods=True).advice[0].p_homogeneity == pytest.approx(np.exp(-0.25))
