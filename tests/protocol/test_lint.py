import random

import pytest
import yaml

import validator
from tests.support import ROOT, S2, SMALL, cell, files_of, protocol, rules
from validator.files.folders import bundled_comparisons

LIMITED = SMALL.replace("range: [60, 140]}", "range: [60, 140], nominal: 94, limits: LIMITS}")
STANDARD = "format: 1\nstandard: Ours\nprovenance: Made up.\ntables:\n  level:\n    unit: dB\n    rows:\n      - {to: 500, limit: 0.1}\n      - {above: 500, limit: 0.2}\n"


def lint(text, **others):
    return validator.lint(
        {"protocol.yaml": text.encode(), **{f"{name}.yaml": t.encode() for name, t in others.items()}}
    )


@pytest.mark.parametrize(
    "source",
    [*bundled_comparisons(), *sorted((ROOT / "rules").glob("*/*.yaml")), *sorted((ROOT / "examples").glob("*/*.yaml"))],
    ids=str,
)
def test_everything_bundled_is_clean(source):
    assert rules(validator.lint(source), "error") == set()


def test_every_problem_is_found_in_one_pass_with_its_place_and_a_suggestion():
    text = """\
format: 1
id: X
pilot: NMSA
participants: [NMISA, GUM]
coverage_factor: two
axes:
  level_setting: {unit: dB, values: [94, 114, x]}
  frequency: {unit: Hz, values: [1000]}
quantities:
  spl:
    unti: dB
    decimals: 2
    decimals: 3
    nominal: level_seting
    limits: iec-60942-2017/class-1/sound-presure-level
rules:
  spiek: off
evaluation:
  method: weighted-maen
  quantities: [slp]
"""
    assert [(f.rule, *cell(f), f.hint.removeprefix("Did you mean ")[:50]) for f in lint(text).findings] == [
        ("unknown-name", 3, 8, '"NMISA"?'),
        ("invalid-value", 5, 18, "Write it with a decimal point and no unit."),
        ("invalid-value", 7, 47, "Write it with a decimal point and no unit."),
        ("unknown-key", 11, 5, '"unit"?'),
        ("repeated-key", 13, 5, "Keep one of the two, or rename one."),
        ("unknown-name", 14, 14, '"level_setting"?'),
        ("unknown-name", 15, 13, '"iec-60942-2017/class-1/sound-pressure-level"?'),
        ("unknown-name", 17, 3, '"spike"?'),
        ("invalid-value", 19, 11, '"weighted-mean"?'),
        ("unknown-name", 20, 16, '"spl"?'),
    ]


@pytest.mark.parametrize(
    ("text", "rule", "line"),
    [
        (SMALL.replace("id: SMALL-1\n", ""), "missing-key", 1),
        (SMALL.replace("format: 1", "format: 2"), "invalid-value", 1),
        (SMALL.replace("  level", "\tlevel"), "invalid-yaml", 7),
        (SMALL.replace("C, D]", "C, D"), "invalid-yaml", 3),
        (SMALL.replace("unit: dB", "unit: %"), "invalid-yaml", 7),
        (SMALL.replace("SMALL-1", "!!python/name:os.getcwd x"), "invalid-yaml", 2),
        (SMALL + "---\nid: second\n", "invalid-yaml", 9),
        (SMALL.replace("C, D]", "C, C]"), "invalid-value", 3),
        (SMALL.replace("250, 500", "31,5, 500"), "invalid-value", 5),
        (SMALL.replace("250, 500", "250, 250"), "invalid-value", 5),
        (SMALL.replace("[60, 140]", "[140, 60]"), "invalid-value", 7),
        (SMALL.replace("[60, 140]", "[60, .inf]"), "invalid-value", 7),
        (SMALL.replace(", values: [250, 500, 1000]", ""), "invalid-value", 5),
        (SMALL.replace("values: [250, 500, 1000]", "series: {bands: 1/3, from: 600, to: 1000}"), "invalid-value", 5),
        (SMALL.replace("1000]", "1030], exact: base-10"), "invalid-value", 5),
        (SMALL.replace("decimals: 2", "aliases: [Frequency]"), "invalid-value", 7),
        (SMALL.replace("decimals: 2", "nominal: frequency"), "invalid-value", 7),
        (SMALL + "optional: {where: {frequency: 600}}", "unknown-name", 8),
        (SMALL + "optional: {where: {frequency: {above: 1000}}}", "invalid-value", 8),
        (SMALL + "rules: {not-a-number: off}", "invalid-value", 8),
        (SMALL + "rules: {spike: {time_u: 3}}", "unknown-key", 8),
        (SMALL + "rules: {spike: {times_u: -3}}", "invalid-value", 8),
        (SMALL + "rules: strictest", "unknown-name", 8),
        (SMALL + "evaluation: {method: precision}", "invalid-value", 8),
        (SMALL + "evaluation: {method: linked-gls, link: ../link.csv}", "invalid-value", 8),
        (SMALL + "details:\n  t: {range: [1, 2]}", "invalid-value", 9),
        (LIMITED.replace("LIMITS", "iec-60942-2017/class-1/distortion"), "limits-do-not-fit", 7),
        (LIMITED.replace("LIMITS", "iec-60942-2017/class-1/frequency"), "limits-do-not-fit", 7),
        (
            LIMITED.replace("LIMITS", "iec-60942-2017/class-ls/sound-pressure-level").replace(
                "250, 500, 1000", "63, 8000"
            ),
            "limits-do-not-fit",
            7,
        ),
        (
            LIMITED.replace("nominal: 94, limits: LIMITS", "limits: iec-60942-2017/class-1/sound-pressure-level"),
            "limits-do-not-fit",
            7,
        ),
        (LIMITED.replace("LIMITS", "{rows: [{to: 500, limit: 1}, {from: 500, limit: 2}]}"), "overlapping-limits", 7),
        (LIMITED.replace("LIMITS", "{rows: [{upper: 1, lower: 2}]}"), "invalid-value", 7),
        (
            LIMITED.replace("LIMITS", "../../rules/limits/iec-60942-2017.yaml/class-1/sound-pressure-level"),
            "unknown-name",
            7,
        ),
        ("a: " + "[" * 5000, "too-large", 1),
        ("#" * 1_000_001, "too-large", 1),
        (
            "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(20)),
            "too-large",
            1,
        ),
        ("a: &a [*a]", "invalid-yaml", 1),
        ("", "invalid-yaml", 1),
        ("- a list", "invalid-value", 1),
    ],
    ids=lambda value: value[-45:] if isinstance(value, str) else "",
)
def test_one_fault_gives_one_finding(text, rule, line):
    assert [(f.rule, f.location.row) for f in lint(text).findings] == [(rule, line)]
    with pytest.raises(validator.ValidatorError):
        protocol(text + "\n")


def test_an_author_adds_a_standard_and_a_rule_set_beside_the_protocol():
    text = LIMITED.replace("LIMITS", "ours/level") + "rules: strict.yaml"
    files = {"ours": STANDARD, "strict": "format: 1\nrules: {outside-acceptance-limit: error}"}
    assert lint(text, **files).findings == []
    files = {"protocol.yaml": text.encode(), **{f"{name}.yaml": t.encode() for name, t in files.items()}}
    [submission] = validator.check(
        files, ("A.csv", b"frequency,level,U\n250,94.15,0.05\n500,94.10,0.05\n1000,94.15,0.05")
    ).submissions
    assert ([c.acceptance for c in submission.conformance], submission.accepted) == (["fail", "pass", "pass"], False)


def test_a_fault_in_a_named_file_or_in_the_decisions_is_placed_there():
    decisions = "format: 1\ndecisions:\n  - action: exclude\n    participants: [E]\n    where: {frequncy: 250}\n    reason: x\n  - {action: waive, reason: x}\n  - {action: keep}"
    report = lint(LIMITED.replace("LIMITS", "ours/level"), ours=STANDARD.replace("above", "from"), decisions=decisions)
    assert [(f.location.file, f.location.row, f.rule) for f in report.findings] == [
        ("decisions.yaml", 4, "unknown-name"),
        ("decisions.yaml", 5, "unknown-name"),
        ("decisions.yaml", 7, "missing-key"),
        ("decisions.yaml", 8, "missing-key"),
        ("ours.yaml", 9, "overlapping-limits"),
    ]


def test_scalars_mean_what_the_author_typed():
    loaded = protocol(SMALL.replace("[A, B, C, D]", "[NO, 0100, 4160.2302510]").replace("[60, 140]", "[1e-3, 140]"))
    assert (list(loaded.participants), loaded.quantities["level"].range) == (
        ["NO", "0100", "4160.2302510"],
        [0.001, 140],
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_protocol_saved_on_windows(encoding):
    text = files_of(S2)["protocol.yaml"].decode()
    assert (
        validator.load_protocol({"protocol.yaml": text.replace("\n", "\r\n").encode(encoding)}).model_dump()
        == protocol(S2).model_dump()
    )


def test_anchors_and_merges():
    text = SMALL.replace("level: {", "level: &level {") + "  other: {<<: *level, decimals: 3}\n"
    assert protocol(text).quantities["other"].range == [60, 140]


def damaged(data, rng):
    """The data with one part removed, renamed or replaced by something of another shape."""
    if isinstance(data, dict | list) and data and rng.random() < 0.85:
        copy, key = data.copy(), rng.choice(list(data) if isinstance(data, dict) else range(len(data)))
        if rng.random() < 0.8:
            copy[key] = damaged(copy[key], rng)
        elif isinstance(copy, dict) and rng.random() < 0.5:
            copy[f"{key}x"] = copy.pop(key)
        else:
            del copy[key]
        return copy
    return rng.choice(
        [None, "", "x", -1, 0, 1e300, 1e-300, "nan", [], {}, [[1]], {"a": 1}, [None], True, "1/3", {"from": 1}]
    )


@pytest.mark.parametrize("name", bundled_comparisons())
def test_a_damaged_protocol_gives_findings_or_works(name):
    rng, files = random.Random(name), files_of(name)
    submission = next(content for path, content in sorted(files.items()) if path.startswith("submissions/"))
    for _ in range(60):
        data = yaml.safe_load(files["protocol.yaml"])
        for _ in range(rng.randint(1, 3)):
            data = damaged(data, rng)
        changed = {"protocol.yaml": yaml.safe_dump(data, sort_keys=False).encode()}
        findings = validator.lint(files | changed).findings
        assert all(finding.location.row and finding.hint for finding in findings)
        if not findings:
            assert validator.check(changed, ("file", submission)).submissions[0].sha256


def test_a_suggested_limit_table_is_of_the_standard_that_was_meant():
    assert "iec-61672-1-2013/class-1" in lint(LIMITED.replace("LIMITS", "iec-61672-1/class-1")).findings[0].hint


def test_a_file_of_countless_problems_is_cut_short():
    findings = lint(SMALL + "".join(f"key{n}: 1\n" for n in range(20_000))).findings
    assert (len(findings), findings[0].rule) == (301, "too-large")
