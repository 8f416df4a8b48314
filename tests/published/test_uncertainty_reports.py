"""R. Payne (NPL, 2004), ISO 5114-1:2024, ISO 5725-2 and JCGM 100:2008."""

import csv

import pytest

import validator
from tests.support import OUTSIDE, ROOT, comparison, needs_outside

EXAMPLES = ROOT / "examples"


def combined(text):
    report = validator.combine_budget(("budget.yaml", text.encode()))
    assert report.budgets, report.findings
    return report.budgets[0]


def component(budget, name):
    return next(c for c in budget.components if c.name == name)


@pytest.mark.parametrize(
    ("options", "operation", "total", "reported"),
    [({"time_weighting": "fast"}, 0.394, 0.421, 0.5), ({}, 0.361, 0.391, 0.4)],
)
def test_the_sound_level_meters_totals(options, operation, total, reported):
    [budget] = validator.combine_budget("sound-level-meter", options=options).budgets
    assert [round(u, 3) for u in (*budget.groups.values(), budget.combined)] == [operation, 0.150, total]
    assert budget.combined_reported == reported


def test_the_total_with_no_observer_and_no_range_change():
    assert (
        round(
            combined("format: 1\ntemplate: sound-level-meter\noptions: {observer: absent, range_change: no}").combined,
            3,
        )
        == 0.333
    )


def test_the_band_totals():
    budgets = validator.combine_budget("sound-level-meter", options={"spectrum": "bands"}).budgets
    published = [0.440, 0.418, 0.401, 0.394, 0.391, 0.392, 0.395, 0.400, 0.424, 0.523]
    assert [budget.combined for budget in budgets] == pytest.approx(published, abs=0.015)


@pytest.mark.parametrize(("weighting", "spread"), [("slow", 0.22), ("fast", 0.27)])
def test_the_five_empirical_terms_from_22_meters(weighting, spread):
    [budget] = validator.combine_budget(
        EXAMPLES / "sound-level-meter" / "fleet.yaml", options={"time_weighting": weighting}
    ).budgets
    assert {c.name: round(c.value, 2) for c in budget.components if c.type == "A"} == {
        "frequency weighting": 0.07,
        "linearity, reference range": 0.10,
        "linearity, other ranges": 0.17,
        "detector": 0.19,
        "time weighting": spread,
    }
    assert round(component(budget, "frequency weighting").mean, 2) == -0.04


@pytest.mark.parametrize(("sigma_r0", "totals"), [(0.5, [0.7, 2.1, 4.0]), (1.5, [1.6, 2.5, 4.3]), (3, [3.0, 3.6, 5.0])])
def test_the_corrected_table_of_total_standard_deviations(sigma_r0, totals):
    budgets = [combined(f"format: 1\nsound_power: {{sigma_R0: {sigma_r0}, sigma_omc: {omc}}}") for omc in (0.5, 2, 4)]
    assert [round(budget.sound_power.sigma_tot, 1) for budget in budgets] == totals


def test_the_worked_values_of_the_sound_power_annexes():
    text = (EXAMPLES / "sound-power" / "free-field.yaml").read_text(encoding="utf-8")
    hemisphere = combined(text)
    assert round(component(hemisphere, "angle").value, 2) == 0.26
    assert round(component(hemisphere, "angle").sensitivity, 1) == 0.6
    assert round(component(hemisphere, "surface").contribution, 1) == 0.4
    box = combined(text.replace("surface: hemisphere", "surface: box\n    distance: 1\n    area: 460"))
    assert round(component(box, "angle").value, 1) == 1.6
    room = combined((EXAMPLES / "sound-power" / "diffuse-field.yaml").read_text(encoding="utf-8"))
    assert round(component(room, "absorption area").contribution, 1) == 0.4


def test_the_end_gauge_of_the_gum():
    """JCGM 100:2008, H.1: u_c = 32 nm, 16 effective degrees of freedom, k = 2.92 at 99 %."""
    parts = {"standard": (25, 18), "difference": (9.7, 25.6), "expansion": (2.9, 50), "temperature": (16.6, 2)}
    lines = "".join(f"  - {{name: {name}, value: {u}, dof: {dof}}}\n" for name, (u, dof) in parts.items())
    budget = combined(f"format: 1\ncoverage_probability: 0.99\ncomponents:\n{lines}")
    assert (round(budget.combined), int(budget.dof), round(budget.k, 2), budget.U_reported) == (32, 16, 2.92, 93)


@needs_outside
def test_sulfur_in_coal():
    with (OUTSIDE / "sulfur-in-coal.csv").open() as data, (OUTSIDE / "sulfur-in-coal-expected.csv").open() as results:
        rows, published = list(csv.DictReader(data)), list(csv.DictReader(results))
    files = {
        lab: "level,replicate,value\n"
        + "".join(f"{r['level']},{r['replicate']},{r['value']}\n" for r in rows if r["lab"] == lab)
        for lab in {row["lab"] for row in rows}
    }
    source = "format: 1\nid: S\naxes:\n  level: {values: [1, 2, 3, 4]}\n  replicate: {role: replicate}\nquantities:\n  value: {uncertainty: none}\n"
    levels = validator.evaluate(comparison(files, source)).precision
    for ours, theirs in zip(levels, published, strict=True):
        for name in ("laboratories", "mean", "s_r", "s_R"):
            assert getattr(ours, name) == pytest.approx(float(theirs[name]), abs=0.0005)
