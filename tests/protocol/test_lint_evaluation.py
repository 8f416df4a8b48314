import pytest

import validator
from tests.evaluated import folder
from tests.support import cell, found

TWO = {"A": (10, 0.6), "B": (11, 0.8)}


@pytest.mark.parametrize(
    "keys",
    [
        "sigma_pt: 1",
        "seed: 3",
        "linked_to: K1",
        "reference_laboratory: A",
        "correlation: 0.5",
        "method: mandel-paule, correlation: 0.5",
        "method: algorithm-a, alpha: 0.01",
        "method: median, mean_uncertainty: spread",
        "sigma_omc: 1",
    ],
)
def test_a_key_that_the_method_does_not_use_is_said_and_the_protocol_still_opens(keys):
    files = folder(TWO, keys)
    [finding] = validator.lint(files).findings
    column = len("evaluation: {") + keys.rfind(",") + 2 + ("," in keys)
    assert (finding.rule, finding.severity, cell(finding)) == ("unused-key", "warning", (5, column))
    assert finding.message in [f.message for f in found(validator.evaluate(files), "unused-key")]


@pytest.mark.parametrize(
    ("options", "rule", "says"),
    [
        ({"evaluation": "method: reference-laboratory"}, "missing-key", "laboratory's name"),
        (
            {"evaluation": "method: reference-laboratory, reference_laboratory: Z", "more": "participants: [A, B]"},
            "unknown-name",
            "participant",
        ),
        ({"evaluation": "method: q-hampel, sigma_pt: 0"}, "invalid-value", "above zero"),
        ({"evaluation": "method: q-hampel, sigma_pt: 2 g"}, "invalid-value", "no unit"),
        ({"evaluation": "method: q-hampel, sigma_pt: {y: 1}"}, "unknown-name", "quantity"),
        ({"evaluation": "method: q-hampel, sigma_pt: 5 %", "quantity": "unit: dB"}, "invalid-value", "convention"),
        (
            {"evaluation": "method: q-hampel, sigma_pt: 5", "quantity": "unit: g}\n  y: {unit: m"},
            "invalid-value",
            "units differ",
        ),
        ({"evaluation": "method: q-hampel, outliers: chi-squared"}, "invalid-value", "no outliers"),
        ({"evaluation": "quantities: x", "quantity": "uncertainty: none"}, "invalid-value", "no uncertainty"),
        ({"evaluation": "relative: true", "quantity": "unit: deg"}, "invalid-value", "convention"),
        (
            {"evaluation": "relative: true, method: linked-gls", "more": "axes: {item: {labels: [a, b]}}"},
            "invalid-value",
            "several artefacts",
        ),
        ({"decisions": ["action: add-uncertainty"]}, "missing-key", "standard uncertainty"),
        (
            {"decisions": ["action: add-uncertainty, u: 1"], "quantity": "unit: g}\n  y: {unit: m"},
            "invalid-value",
            "units differ",
        ),
        ({"decisions": ["action: exclude, u: 1"]}, "invalid-value", "add-uncertainty"),
        ({"decisions": ["action: exclude, publish: false"]}, "invalid-value", "withdraw"),
    ],
)
def test_keys_that_do_not_fit(options, rule, says):
    assert [(f.rule, says in f.message) for f in validator.lint(folder({}, **options)).findings] == [(rule, True)]
