import json
import math
import random

import pytest

import validator
from tests.evaluated import METHODS_FROM_RESULTS
from tests.support import CLEAN, HEADER, K1, K5, S2, SMALL, cell, comparison, files_of, found, rules

AGREEING = {"A": (94.00, 0.1), "B": (94.02, 0.1), "C": (94.04, 0.1)}
WITH_OUTLIER = AGREEING | {"D": (95.02, 0.1)}
REMOVING = SMALL + "evaluation: {outliers: chi-squared}\n"
SINGLE = SMALL + "evaluation: {method: linked-single}\n"
METHODS = [*METHODS_FROM_RESULTS, "largest-consistent-subset"]


def evaluate(*arguments, **keywords):
    return validator.evaluate(comparison(*arguments, **keywords))


def who(report, frequency=250):
    return {e.participant: e.in_reference for e in report.equivalence if e.point["frequency"] == frequency}


def test_withdraw_exclude_and_keep():
    withdrawn = evaluate(
        WITH_OUTLIER, decisions=["action: withdraw, participants: [D], where: {frequency: {below: 1000}}"]
    )
    assert ([round(r.value, 2) for r in withdrawn.reference], "D" in who(withdrawn)) == ([94.02, 94.02, 94.27], False)
    excluded = evaluate(WITH_OUTLIER, decisions=["action: exclude, participants: D"])
    assert (excluded.reference[0].excluded, who(excluded)["D"], excluded.equivalence[3].d) == (
        ["D"],
        False,
        pytest.approx(1),
    )
    assert pytest.approx((0.01 + 0.01 / 3) ** 0.5) == excluded.equivalence[3].U
    assert not who(evaluate(WITH_OUTLIER, REMOVING))["D"]
    kept = evaluate(WITH_OUTLIER, REMOVING, ["action: keep"])
    assert (who(kept)["D"], len(found(kept, "inconsistent-reference"))) == (True, 3)


def test_an_error_stops_the_evaluation_until_a_decision_covers_it():
    results = AGREEING | {"D": CLEAN.replace("94.03", "194.03")}
    refused = evaluate(results)
    assert (refused.evaluated, refused.reference) == (False, [])
    assert [(f.rule, f.participant, f.location.file, cell(f)) for f in refused.findings] == [
        ("out-of-range", "D", "submissions/D.csv", (3, 2))
    ]
    for decision in (
        "action: waive, rule: missing-point",
        "action: waive, rule: out-of-range, participants: [A]",
        "action: withdraw, where: {frequency: 250}",
        "action: exclude",
    ):
        assert not evaluate(results, decisions=[decision]).evaluated
    assert "D" in who(evaluate(results, decisions=["action: waive, rule: out-of-range, participants: [D]"]), 500)
    assert "D" not in who(
        evaluate(results, decisions=["action: withdraw, participants: [D], where: {frequency: 500}"]), 500
    )


@pytest.mark.parametrize(
    ("rule", "text"),
    [("missing-uncertainty", CLEAN.replace("94.01,0.05", "94.01,")), ("duplicate-point", CLEAN + "250,94.11,0.05\n")],
)
def test_a_waived_result_that_cannot_be_used_is_left_out_openly(rule, text):
    report = evaluate(AGREEING | {"D": text}, decisions=[f"action: waive, rule: {rule}"])
    assert ("D" in who(report), [f.participant for f in found(report, "result-left-out")]) == (False, ["D"])


@pytest.mark.parametrize("method", METHODS)
def test_a_point_with_one_result_or_none_gets_a_statement(method):
    files = comparison(
        AGREEING,
        decisions=[
            "action: withdraw, where: {frequency: 250}",
            "action: withdraw, participants: [A, B], where: {frequency: 500}",
        ],
    )
    report = validator.evaluate(files, method=method, pairwise=True)
    assert [r.point["frequency"] for r in report.reference] == [1000]
    assert [(f.rule, f.point) for f in report.findings if f.point] == [
        ("too-few-results", {"frequency": 500}),
        ("no-results", {"frequency": 250}),
    ]
    assert "only C has" in found(report, "too-few-results")[0].message
    assert "every result is withdrawn" in found(report, "no-results")[0].message
    assert len(json.loads(report.model_dump_json(), parse_constant=pytest.fail)["pairwise"]) == 6


def test_files_that_are_missing_strange_or_doubled():
    assert [f.participant for f in found(evaluate(AGREEING), "no-submission")] == ["D"]
    assert "unassigned-file" in rules(evaluate(AGREEING | {"E": (94, 0.1)}), "error")
    assert "unassigned-file" in rules(
        validator.evaluate(comparison(AGREEING) | {"submissions/A.txt": CLEAN.encode()}), "error"
    )
    assert validator.evaluate(
        comparison(AGREEING) | {"submissions/~$A.xlsx": b"", "submissions/.DS_Store": b""}
    ).evaluated
    with pytest.raises(validator.ValidatorError, match="no submissions"):
        evaluate({})


@pytest.mark.parametrize(
    ("name", "method"), [(S2, None), (S2, "median"), (S2, "largest-consistent-subset"), (K1, None)]
)
def test_the_order_of_rows_and_participants_changes_nothing(name, method):
    def outcome(files):
        report = validator.evaluate(files, method=method)
        return {r.model_dump_json(exclude={"excluded"}) for r in (*report.reference, *report.equivalence)}

    rng, files = random.Random(1), files_of(name)
    for path in [path for path in files if path.startswith(("submissions", "link"))]:
        head, *rows = files[path].splitlines()
        files[path] = b"\n".join([head, *rng.sample(rows, len(rows))])
    files["protocol.yaml"] = (
        files["protocol.yaml"]
        .replace(b"NMISA, GUM, NIS, KEBS", b"KEBS, NIS, NMISA, GUM")
        .replace(b"  PTB:\n  GUM:", b"  GUM:\n  PTB:")
    )
    assert outcome(files) == outcome(name)


def test_ties_of_the_largest_consistent_subset_are_reported():
    report = validator.evaluate(
        comparison({"A": (94.00, 0.1), "B": (94.12, 0.1), "C": (94.25, 0.1)}), outliers="largest-consistent-subset"
    )
    assert (report.reference[0].excluded, "leaves out A" in found(report, "tied-subsets")[0].message) == (["C"], True)


def test_keeping_a_discrepant_result_at_the_cost_of_the_majority_is_told():
    results = {"A": (94.00, 0.02), "B": (94.01, 0.02), "C": (94.00, 0.02), "D": (94.01, 0.02), "E": (94.5, 0.01)}
    source = SMALL.replace("D]", "D, E]") + "evaluation: {outliers: chi-squared}"
    assert not found(validator.evaluate(comparison(results, source)), "majority-left-out")
    kept = validator.evaluate(comparison(results, source, ["action: keep, participants: [E]"]))
    finding = found(kept, "majority-left-out")[0]
    assert "3 of 5" in finding.message and '"keep"' in finding.hint


def test_comparing_methods_gives_what_each_method_gives():
    report = validator.evaluate(K1, compare_methods=True)
    assert [a.method for a in report.alternatives] == ["linked-gls", *METHODS[:5], "weighted-mean", *METHODS[5:-1]]
    assert report.alternatives[2].reference == validator.evaluate(K1, method="mean").reference
    assert validator.evaluate(S2, method="median").seed == 1


@pytest.mark.parametrize("method", METHODS)
def test_a_phase_wraps_in_every_method(method):
    source = SMALL.replace("unit: dB, decimals: 2, range: [60, 140]", "unit: deg")
    files = {
        name: "frequency,level,U\n" + "".join(f"{f},{x},0.3\n" for f in (250, 500, 1000))
        for name, x in (("A", 179.9), ("B", -179.9), ("C", 180))
    }
    report = validator.evaluate(comparison(files, source), method=method)
    assert [e.d for e in report.equivalence[:2]] == pytest.approx([-0.1, 0.1], abs=1e-3)


def test_a_single_link_with_its_covariance_given_either_way():
    # u(x1) = 0.05 and u(d1) = 0.04; cov = (1 − 0.375)·0.04² = 0.001, a correlation of 0.5.
    for columns, values in (("correlation", "0.5"), ("weight,u_sys", "0.375,0.04")):
        link = f"frequency,participant,d,U,{columns}\n" + "".join(
            f"{f},A,0.01,0.08,{values}\n" for f in (250, 500, 1000)
        )
        report = evaluate(AGREEING, SINGLE, link=link)
        assert (report.reference[0].value, report.reference[0].U) == pytest.approx((93.99, 2 * 0.0021**0.5))
        assert [x for e in report.equivalence[:2] for x in (e.d, e.U)] == pytest.approx(
            [0.01, 0.08, 0.03, 2 * 0.0046**0.5]
        )


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("", "no-link"),
        ("level,500,D,0.01,0.08,0.5,,", "no-link"),
        ("level,500,A,0.01,0.08,1.2,,", "impossible-covariance"),
        ("level,500,A,0.01,0.08,,0.1,0.5", "impossible-covariance"),
        ("level,500,A,0.01,0.08,,,", "impossible-covariance"),
        ("level,500,A,O.01,0.08,0.5,,", "not-a-number"),
        ("level,500,A,0.01,0,0.5,,", "non-positive-uncertainty"),
        ("level,500,Z,0.01,0.08,0.5,,", "unexpected-point"),
        ("level,500,A,0.01,0.08,0.5,,\nlevel,500,A,0.02,0.08,0.5,,", "duplicate-point"),
    ],
)
def test_a_faulty_link_is_explained_and_the_other_points_are_evaluated(row, rule):
    link = f"quantity,frequency,participant,d,U,correlation,weight,u_sys\nlevel,250,A,0.01,0.08,0.5,,\nlevel,1000,A,0.01,0.08,0.5,,\n{row}"
    report = evaluate(AGREEING, SINGLE, link=link)
    assert [r.point["frequency"] for r in report.reference] == [250, 1000]
    place = found(report, rule)[0].location
    assert rule == "no-link" or (place.file, place.row) == ("link.csv", link.count("\n") + 1)


def test_a_laboratory_that_shares_no_artefact_is_not_connected():
    source = (
        SMALL.replace("axes:", "axes:\n  item: {labels: [one, two]}").replace("[250, 500, 1000]", "[250]")
        + "optional: {}\nevaluation: {method: linked-gls}\n"
    )
    results = {
        name: f"item,{HEADER}{item},250,94.01,0.05\n" for name, item in (("A", "one"), ("B", "one"), ("C", "two"))
    }
    report = evaluate(results, source, link="quantity,frequency,participant,d,U\nlevel,250,A,0.01,0.05\n")
    assert (list(who(report)), [f.participant for f in found(report, "not-connected")]) == (["A", "B"], ["C"])
    assert "assumed-correlation" in rules(report)


def test_gls_reproduces_k5s_single_link():
    single, gls = validator.evaluate(K5), validator.evaluate(K5, method="linked-gls")
    assert [x for e in gls.equivalence for x in (e.d, e.U)] == pytest.approx(
        [x for e in single.equivalence for x in (e.d, e.U)], abs=1e-9
    )


@pytest.mark.parametrize(
    ("options", "says"),
    [({"method": "meen"}, '"mean"'), ({"method": "precision"}, "replicate"), ({"method": "linked-gls"}, "link.csv")],
)
def test_a_method_that_cannot_run(options, says):
    with pytest.raises(validator.ValidatorError, match=says):
        validator.evaluate(S2, **options)


def round_robin(cells, *decisions, evaluation=""):
    source = "format: 1\nid: R\naxes:\n  run: {role: replicate}\nquantities:\n  lw: {uncertainty: none}\n" + evaluation
    return evaluate({name: "lw\n" + "\n".join(map(str, values)) for name, values in cells.items()}, source, decisions)


def test_a_round_robin_flags_and_leaves_in_until_a_decision():
    cells = {name: [80 + n / 10, 80.2 + n / 10] for n, name in enumerate("ABCDEF")} | {
        "G": [85, 85.2],
        "H": [77.3, 83.3],
        "I": [70],
    }
    report = round_robin(cells)
    assert [(f.rule, f.participant) for f in report.findings] == [
        ("result-left-out", "I"),
        ("statistical-outlier", "H"),
        ("statistical-outlier", "G"),
    ]
    assert report.precision[0].laboratories == 8
    [level] = round_robin(cells, "action: exclude, participants: [G, H]").precision
    assert (level.laboratories, level.s_r) == (6, pytest.approx(0.02**0.5))
    assert "straggler" in rules(round_robin(cells | {"G": [81.2, 81.4]}, "action: withdraw, participants: [H]"))


def test_a_round_robin_gives_sigma_r0_beside_the_typical_value():
    cells = {"A": [80, 80], "B": [82, 82], "C": [84, 84]}
    [level] = round_robin(cells, evaluation="evaluation: {sigma_omc: 1.2, typical: iso-3744}").precision
    assert (level.s_R, level.sigma_R0, level.typical_sigma_R0) == pytest.approx((2, 1.6, 1.5))
    assert rules(round_robin(cells, evaluation="evaluation: {sigma_omc: 1.5}")) == {"unstable-source"}
    assert [p.typical_sigma_R0 for p in validator.evaluate("synthetic-sound-power").precision] == [
        3,
        2,
        1.5,
        1.5,
        1.5,
        1.5,
        2.5,
    ]


@pytest.mark.parametrize(("apart", "agrees"), [(0.13, True), (0.15, False)])
def test_the_verdicts_on_two_laboratories_turn_where_the_textbook_says(apart, agrees):
    # U(d) = 0.1·√2 = 0.141. χ² = d²/0.005 on one degree of freedom, whose p is erfc(d/0.1).
    report = validator.evaluate(comparison({"A": (94.00, 0.1), "B": (94 + apart, 0.1)}), pairwise=True)
    reference = report.reference[0]
    assert (reference.p, reference.dof, reference.consistent) == (pytest.approx(math.erfc(apart / 0.1)), 1, agrees)
    assert {pair.equivalent for pair in report.pairwise} == {agrees}
    told = ["χ² = 4.50 on 1 degree of freedom" in f.message for f in found(report, "inconsistent-reference")]
    assert told == ([] if agrees else [True] * 3)


def test_a_point_with_one_result_says_how_many_are_needed():
    [finding, *_] = found(evaluate({"A": (94.00, 0.1)}), "too-few-results")
    assert "only A has a result" in finding.message and "at least two results" in finding.hint
