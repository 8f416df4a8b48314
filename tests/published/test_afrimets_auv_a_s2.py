"""R. Nel et al., Metrologia 60 (2023) Tech. Suppl. 09003. The pilot had more of KEBS's digits than are printed."""

import pytest

import validator
from tests.support import ROOT, S2, expected, files_of, found


@pytest.fixture(scope="module")
def evaluation():
    return validator.evaluate(S2)


@pytest.fixture(scope="module")
def submissions():
    return validator.check(S2, *sorted((ROOT / "comparisons" / S2 / "submissions").iterdir())).submissions


def key(row):
    return float(row["level_setting"]), float(row["nominal_frequency"])


def test_the_22_reference_values(evaluation):
    ours = {key(r.point): r for r in evaluation.reference}
    assert len(ours) == len(expected(S2, "reference_values")) == 22
    for row in expected(S2, "reference_values"):
        assert ours[key(row)].value == pytest.approx(float(row["value"]), abs=0.0012)
        assert pytest.approx(float(row["U"]), abs=0.0005) == ours[key(row)].U


def test_the_99_degrees_of_equivalence(evaluation):
    ours = {(key(e.point), e.participant): e for e in evaluation.equivalence}
    assert len(ours) == len(expected(S2, "doe")) == 99
    for row in expected(S2, "doe"):
        entry = ours[key(row), row["participant"]]
        assert entry.d == pytest.approx(float(row["d"]), abs=0.0041)
        assert pytest.approx(float(row["U"]), abs=0.0005) == entry.U
        assert entry.in_reference == (row["outlier"] == "no")


def test_the_seven_outliers_are_found_by_the_algorithm(evaluation):
    assert b"exclude" not in files_of(S2)["decisions.yaml"]
    outliers = {key(r.point): r.excluded for r in evaluation.reference if r.excluded}
    assert outliers == {(94, f): ["NIS"] for f in (125, 250, 500, 1000, 2000, 4000, 12500)}


def test_4_khz_is_inconsistent_and_moves_without_the_keep_decision(evaluation):
    assert [key(f.point) for f in found(evaluation, "inconsistent-reference")] == [(94, 4000)]
    kept = next(r for r in evaluation.reference if key(r.point) == (94, 4000))
    assert (round(kept.chi2, 2), round(kept.p, 3), kept.consistent) == (8.30, 0.040, False)
    files = files_of(S2)
    files["decisions.yaml"] = files["decisions.yaml"].partition(b"  - action: keep")[0]
    free = next(r for r in validator.evaluate(files).reference if key(r.point) == (94, 4000))
    assert (round(free.value, 3), free.excluded) == (94.088, ["NMISA", "NIS"])


def test_exactly_the_conformance_failures(submissions):
    verdicts = [(s.participant, c) for s in submissions for c in s.conformance]
    assert len(verdicts) == 330
    assert {verdict for _, c in verdicts for verdict in (c.acceptance, c.uncertainty)} == {"pass", "fail"}
    assert {(name, c.quantity, *key(c.point)) for name, c in verdicts if c.acceptance == "fail"} == {
        ("NIS", "spl", 94, 4000),
        *((name, "frequency", level, 2000) for name in ("NMISA", "GUM", "KEBS", "VTT-MIKES") for level in (94, 114)),
    }
    assert {(name, c.quantity, *key(c.point)) for name, c in verdicts if c.uncertainty == "fail"} == {
        ("NIS", "spl", 94, 4000),
        *(("NIS", "spl", 114, f) for f in (250, 500, 1000, 4000)),
        *(("VTT-MIKES", "frequency", level, 31.5) for level in (94, 114)),
    }


def test_the_budgets_add_up_and_one_uncertainty_is_below_its_budget(submissions):
    assert [f for s in submissions for f in found(s, "budget-arithmetic")] == []
    [(name, finding)] = [(s.participant, f) for s in submissions for f in found(s, "uncertainty-below-budget")]
    assert (name, key(finding.point), "0.178 dB" in finding.message) == ("VTT-MIKES", (114, 16000), True)
