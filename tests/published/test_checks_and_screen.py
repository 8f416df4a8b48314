import pytest

import validator
from tests.support import K1, K5, ROOT, S2, SAMPLES, check, files_of, found, rules

REVISIONS = SAMPLES / "published" / K1 / "revisions"
ANOMALIES = {"equals-nominal", "padded-decimals", "repeated-block", "spike", "uncertainty-jump"}


@pytest.fixture(scope="module")
def submissions():
    return {
        (name, submission.participant): submission
        for name in (S2, K1, K5)
        for submission in validator.check(name, *(ROOT / "comparisons" / name / "submissions").iterdir()).submissions
    }


def test_all_14_submissions_are_accepted(submissions):
    assert [submission.accepted for submission in submissions.values()] == [True] * 14


def test_only_nis_has_an_anomaly_within_its_file(submissions):
    assert [key for key, submission in submissions.items() if rules(submission) & ANOMALIES] == [(S2, "NIS")]
    assert [f.point["level_setting"] for f in found(submissions[S2, "NIS"], "equals-nominal")] == [114]


def test_the_dropped_trailing_zeros(submissions):
    counts = {key: len(found(submission, "dropped-trailing-zero")) for key, submission in submissions.items()}
    assert {key: n for key, n in counts.items() if n} == {(K5, "VTT-MIKES"): 11, (K1, "SMU"): 1}


def test_dndi_lists_600_hz_for_630_hz():
    findings = found(check((REVISIONS / "DNDI-original.csv").read_bytes(), K1), "unexpected-point")
    assert [("600 Hz" in f.message, "630 Hz" in f.hint) for f in findings] == [(True, True)] * 2


def flagged(comparison):
    return {f.participant for f in found(validator.screen(comparison), "discrepant-result")}


def test_the_screen_flags_nis_and_smus_original_and_no_one_else():
    assert (flagged(S2), flagged(K1), flagged(K5)) == ({"NIS"}, set(), set())
    assert flagged(files_of(K1) | {"submissions/SMU.csv": (REVISIONS / "SMU-original.csv").read_bytes()}) == {"SMU"}


def test_the_screen_needs_no_decisions_to_find_nis():
    assert flagged({name: content for name, content in files_of(S2).items() if name != "decisions.yaml"}) == {"NIS"}
