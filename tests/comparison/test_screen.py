import math

import pytest

import validator
from tests.evaluated import folder
from tests.support import K1, K5, SMALL, as_csv, comparison, files_of, found, published, rows_of, rules, write_folder


def flagged(results):
    return {f.participant for f in found(validator.screen(comparison(results)), "discrepant-result")}


def test_of_three_only_the_wrong_one_is_blamed():
    assert flagged({"A": (94.00, 0.04), "B": (94.02, 0.04), "C": (95.00, 0.2)}) == {"C"}
    assert flagged({"A": (94.00, 0.04), "B": (94.02, 0.04), "C": (94.20, 0.2)}) == set()


def test_of_two_neither_is_blamed():
    report = validator.screen(comparison({"A": (94.00, 0.04), "B": (95.00, 0.04)}))
    assert {(f.participant, "A and B disagree" in f.message) for f in found(report, "discrepant-result")} == {
        (None, True)
    }


def test_one_submission_is_nothing_to_screen():
    assert "no-results" in rules(validator.screen(comparison({"A": (94.00, 0.04)})))


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (lambda x: [v + 0.15 for v in x], "a constant offset of 0.1"),
        (lambda x: [v + 0.2 for v in x[:23]] + x[23:], "constant offset of 0.22 dB at microphone 4160.2302519"),
        (lambda x: [v + 0.02 * (n % 23) for n, v in enumerate(x)], "a trend with frequency"),
        (lambda x: [v + 0.3 * (n == 5) for n, v in enumerate(x)], "a single point"),
        (lambda x: [v + 0.3 * (n in (5, 30)) for n, v in enumerate(x)], "single points"),
        (lambda x: x[23:] + x[:23], "swapped"),
        (lambda x: x[:1] + x[:22] + x[23:], "rows shifted down by one at microphone 4160.2302519"),
        (lambda x: x[1:23] + x[22:23] + x[24:] + x[-1:], "rows shifted up by one"),
    ],
)
def test_the_pattern_is_named(change, says):
    head, *rows = rows_of(published(K1, "PTB"))
    rows = [
        [*row[:2], f"{x:.2f}", row[3]] for row, x in zip(rows, change([float(row[2]) for row in rows]), strict=True)
    ]
    findings = found(
        validator.screen(files_of(K1) | {"submissions/PTB.csv": as_csv([head, *rows]).encode()}), "discrepant-result"
    )
    assert {f.participant for f in findings} == {"PTB"}
    assert says in findings[0].message


def test_a_phase_written_on_the_other_branch_is_not_discrepant():
    head, *rows = rows_of(published(K5, "NPL"))
    text = as_csv([head, *([*row[:4], f"{float(row[4]) - 360:.2f}", row[5]] for row in rows)])
    assert validator.screen(files_of(K5) | {"submissions/NPL.csv": text.encode()}).findings == []


def stability(values, expanded=0.02):
    """Synthetic repeats, ten days apart."""
    lines = (
        f"2026-01-{1 + 10 * n:02},{f},{x:.3f},{expanded}\n" for n, x in enumerate(values) for f in (250, 500, 1000)
    )
    return "date,frequency,level,U_level\n" + "".join(lines)


@pytest.mark.parametrize(
    ("values", "says"),
    [
        ([94, 94.005, 93.996, 94.002], None),
        ([94, 94.02, 94.04, 94.06], "drifts by +0.002"),
        ([94, 94, 94.038, 94.038], "between 2026-01-11 and 2026-01-21"),
        ([94, 94.035, 94, 94], "on 2026-01-11"),
    ],
)
def test_a_slope_a_step_and_a_far_repeat(values, says):
    report = validator.screen(comparison({}, stability=stability(values)))
    assert [says in f.message for f in found(report, "artefact-drift")] == ([True] * 3 if says else [])
    assert [repeat.from_first for repeat in report.stability[0].repeats] == pytest.approx([x - 94 for x in values])


def test_faults_of_the_stability_file_are_placed():
    text = stability([94, 94, 94]).replace("2026-01-11", "03/04/2026").replace("21,500,94.000", "21,500,x")
    errors = [f for f in validator.screen(comparison({}, stability=text)).findings if f.severity == "error"]
    assert [(f.rule, f.location.file, f.location.row) for f in errors] == [
        ("not-a-number", "stability.csv", 9),
        ("ambiguous-date", "stability.csv", 5),
    ]


def test_a_drift_is_corrected_or_added_as_an_uncertainty_only_by_decision():
    # The slope is 0.002 a day, u(slope)² = 0.01²/500, and the dates lie 15 days either side of the middle. So the
    # slope's error cancels in the reference value.
    def reference(*decisions):
        files = comparison(
            {"A": (94.00, 0.1), "B": (94.06, 0.1)}, SMALL, decisions, stability=stability([94, 94.02, 94.04, 94.06])
        )
        report = validator.evaluate(files)
        return report.equivalence[0].d, report.reference[0].U

    assert reference() == pytest.approx((-0.03, 0.1 / 2**0.5))
    corrected = reference("action: correct-drift, dates: {A: 2026-01-01, B: 2026-01-31}")
    assert corrected == pytest.approx((0, 0.1 / 2**0.5), abs=1e-9)
    assert reference("action: add-drift-uncertainty") == pytest.approx(
        (-0.03, 2**0.5 * math.hypot(0.05, 0.06 / 12**0.5))
    )
    with pytest.raises(validator.ValidatorError, match="date on which A measured"):
        reference("action: correct-drift")


def test_the_synthetic_example_recovers_its_slope():
    assert [row.slope for row in validator.screen("synthetic-drift").stability] == pytest.approx(
        [-0.0003] * 6, abs=0.00004
    )
    assert rules(validator.evaluate("synthetic-drift")) == {"drift-allowed-for"}


@pytest.mark.parametrize("change", [lambda text: text.replace("94.000", "", 1), lambda text: text.splitlines()[0]])
def test_a_lost_repeat_is_an_error_even_under_a_decision_on_drift(change):
    files = comparison(
        {"A": (94, 0.1), "B": (94, 0.1)},
        SMALL,
        ["action: add-drift-uncertainty"],
        stability=change(stability([94, 94.01])),
    )
    assert rules(validator.screen(files), "error") == rules(validator.evaluate(files), "error") == {"missing-point"}


def test_a_general_scatter_is_said_once_and_only_who_stands_out_is_named(run, tmp_path):
    spread = {f"L{n}": (x, 0.2) for n, x in enumerate([9.0, 9.3, 9.6, 9.8, 10.0, 10.1, 10.4, 10.6, 11.0])}
    assert [f.rule for f in validator.screen(folder(spread)).findings] == ["general-scatter"]
    files = folder(spread | {"Z": (20, 0.2)})
    assert [f.participant for f in found(validator.screen(files), "discrepant-result")] == ["Z"]
    text = run("screen", write_folder(tmp_path, files)).out
    # The nine have s = 0.634, so τ² = 0.634² − 0.1².
    assert "The scatter is general. Standing out from it: Z (1 result)." in text and "0.63 g, 6.3 times" in text
    at_three = {name: (94 + x, 0.02) for name, x in zip("ABCD", (0, 0.1, 0.2, 0.3), strict=True)}
    [finding] = validator.screen(comparison(at_three)).findings
    assert "general at 3 points" in finding.message


def test_the_screen_allows_for_added_uncertainty_and_for_the_slope_between_dates_alone():
    results = {"A": (10, 0.2), "B": (10, 0.2), "C": (10, 0.2), "D": (11, 0.2)}
    repeats = "date,x,U\n2025-01-01,10,1\n2025-01-11,10,1"

    def named(*decisions):
        report = validator.screen(folder(results, decisions=decisions, stability=repeats))
        return [f.participant for f in found(report, "discrepant-result")]

    dates = "action: correct-drift, dates: {A: 2025-06-01, B: 2025-06-01, C: 2025-06-01, D: %s}"
    assert (named(), named("action: add-uncertainty, u: 0.5")) == (["D"], [])
    assert (named(dates % "2025-06-01"), named(dates % "2025-06-11")) == (["D"], [])


def test_repeats_of_a_phase_wrap():
    repeats = "date,x,U\n2025-01-01,179.9,0.5\n2025-01-11,-179.9,0.5"
    [row] = validator.screen(folder({}, quantity="unit: deg", stability=repeats)).stability
    assert (row.slope, row.repeats[1].from_first, row.stable) == (pytest.approx(0.02), pytest.approx(0.2), True)
