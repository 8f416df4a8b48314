"""Published data sets, each evaluated from a protocol and its tables alone."""

import csv
from decimal import Decimal

import pytest

import validator
from tests.evaluated import degrees, evaluated, folder
from tests.support import OUTSIDE, SAMPLES, found, needs_outside, rules

SETS, STANDARDS = SAMPLES / "other-fields", OUTSIDE / "figures"


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def files(name, evaluation, excluded=(), **tables):
    rows = table(SETS / name / "results.csv")
    has_dof = any(row["dof"] for row in rows)
    results = {r["participant"]: (r["value"], 2 * Decimal(r["u"]), *[r["dof"]] * has_dof) for r in rows}
    out = ", ".join([*excluded, *(row["participant"] for row in rows if row["in_reference"] == "0")])
    decisions = [f"action: exclude, participants: [{out}]"] if out else []
    return folder(results, evaluation, decisions, quantity="", header="x,U" + ",dof" * has_dof, **tables)


def printed(path, method):
    return {(r["item"], r["participant"]): r["value"] for r in table(path / "expected.csv") if r["method"] == method}


def figures(report):
    [reference] = report.reference
    low, high = reference.interval or (None, None)
    whole = {"value": reference.value, "u": reference.U / 2, "lo": low, "hi": high, "chi2": reference.chi2}
    whole |= {"tau": reference.tau, "tau_mean": reference.tau, "s": reference.s}
    own = {
        (item, name): x for name, both in degrees(report).items() for item, x in zip(("d", "U_d"), both, strict=True)
    }
    return {(item, ""): x for item, x in whole.items()} | own


def half_digit(text):
    return 0.5000001 * 10.0 ** Decimal(text).as_tuple().exponent


def to_the_digit(text):
    return pytest.approx(float(text), abs=half_digit(text))


def assert_to_the_digit(ours, theirs):
    assert theirs
    assert {key: ours[key] for key in theirs} == {key: to_the_digit(text) for key, text in theirs.items()}


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("bipm-ri-co60-2022", "power-moderated-mean"),
        ("bipm-ri-ce139-2022", "power-moderated-mean"),
        ("ccqm-k25-pcb28", "dersimonian-laird"),
    ],
)
def test_to_the_printed_digit(name, method):
    assert_to_the_digit(figures(validator.evaluate(files(name, f"method: {method}"))), printed(SETS / name, method))


@pytest.mark.parametrize(
    ("name", "method"),
    [
        *(
            (name, m)
            for name in ("ccqm-k25-pcb28", "ccl-k1-gauge-1mm", "cct-k7-water")
            for m in ("bayes-gauss", "linear-pool")
        ),
        ("ccqm-k49-cd", "bayes-laplace"),
    ],
)
def test_within_4_percent_of_monte_carlo(name, method):
    ours, theirs = figures(validator.evaluate(files(name, f"method: {method}"))), printed(SETS / name, method)
    half_width = (float(theirs["hi", ""]) - float(theirs["lo", ""])) / 2
    for (item, who), text in theirs.items():
        # A position has no size of its own: the noise of a mean goes by u, and that of an end by the half-width.
        size = {"value": theirs["u", ""], "d": theirs["u", ""], "lo": half_width, "hi": half_width}.get(item, text)
        assert ours[item, who] == pytest.approx(float(text), abs=max(0.04 * float(size), half_digit(text))), (item, who)


@pytest.mark.parametrize(
    ("bundled", "name", "method"),
    [
        ("bipm-ri-ii-k1-co-60", "bipm-ri-co60-2022", "power-moderated-mean"),
        ("ccqm-k25", "ccqm-k25-pcb28", "bayes-gauss"),
    ],
)
def test_a_bundled_example_is_its_published_set(bundled, name, method):
    assert figures(validator.evaluate(bundled)) == figures(validator.evaluate(files(name, f"method: {method}")))


def test_ccm_m_k8_whose_chi_squared_counts_the_excluded_laboratory():
    name = "ccm-m-k8-2024"
    ours = figures(validator.evaluate(files(name, "")))
    terms = [(ours["d", row["participant"]] / float(row["u"])) ** 2 for row in table(SETS / name / "results.csv")]
    theirs = printed(SETS / name, "weighted-mean")
    # Ours is 6.452 for the printed 6.4. The printed inputs are rounded to 0.1, and may have been less.
    least = (
        sum((float(r["u"]) - 0.05) ** -2 for r in table(SETS / name / "results.csv") if r["in_reference"] == "1")
        ** -0.5
    )
    assert (least, ours["u", ""]) == (to_the_digit(theirs.pop(("u", ""))), to_the_digit("6.452"))
    assert_to_the_digit(ours | {("chi2_all_ten", ""): sum(terms)}, theirs)


def test_codata_g_with_correlated_laboratories():
    name = "codata-g-2022"
    stated = (SETS / name / "correlations.csv").read_text().replace("a,b,r", "participant_i,participant_j,correlation")
    ours = figures(validator.evaluate(files(name, "", correlations=stated)))
    ours |= {("value6", ""): ours["value", ""], ("u_times_3_9", ""): 3.9 * ours["u", ""]}
    for row in table(SETS / name / "results.csv"):
        ours["abs_residual_over_u", row["participant"]] = abs(ours["d", row["participant"]]) / float(row["u"])
    assert_to_the_digit(ours, printed(SETS / name, "gls"))


def test_valassis_two_measurands_as_two_loops():
    path = SETS / "valassi-two-measurands"
    rows = table(path / "results.csv")
    results = {n: [(r["artefact"], r["value"], r["u"]) for r in rows if r["participant"] == n] for n in "AB"}
    # Only B's results are correlated, so A takes part as two laboratories.
    results = {"B": results["B"], "A1": results["A"][:1], "A2": results["A"][1:]}
    more = "coverage_factor: 1\noptional: {}\naxes:\n  decay: {labels: [e, tau]}"
    report = evaluated(results, "correlation: 0.995", quantity="", more=more, header="decay,x,U")
    e, tau = report.reference
    # The pair across the loops gives the values' covariance: its variance is 1 + 9 − u²(e − τ).
    [across] = [p for p in report.pairwise if (p.participant_i, p.participant_j) == ("A1", "A2")]
    r = (e.U**2 + tau.U**2 - (10 - across.U**2)) / (2 * e.U * tau.U)
    ours = {"value_e": e.value, "u_e": e.U, "value_tau": tau.value, "u_tau": tau.U, "r": r}
    assert_to_the_digit({(item, ""): x for item, x in ours.items()}, printed(path, "multi-loop-gls"))


def test_ccqm_k88_by_the_median_and_by_the_reports_own_uncertainty():
    name = "ccqm-k88-pb"
    theirs = printed(SETS / name, "plain-median")
    ours = figures(validator.evaluate(files(name, "method: plain-median")))
    assert_to_the_digit(ours, {key: text for key, text in theirs.items() if key[0] == "d"})
    assert_to_the_digit(
        figures(validator.evaluate(files(name, "method: assigned-value", assigned="x,U\n197.2,0.9"))), theirs
    )


@pytest.mark.parametrize("name", ["ccqm-k25-pcb28", "ccl-k1-gauge-1mm", "cct-k7-water", "ccqm-k88-pb"])
def test_the_value_of_nists_dersimonian_laird_whose_uncertainties_are_bootstrapped(name):
    ours = figures(validator.evaluate(files(name, "method: dersimonian-laird")))
    theirs = printed(SETS / name, "dersimonian-laird-bootstrap")
    for key in [key for key in theirs if key[0] in ("value", "tau", "d")]:
        assert ours[key] == pytest.approx(float(theirs[key]), abs=max(0.04 * ours["u", ""], half_digit(theirs[key])))


def test_the_decision_tree():
    name = "ccqm-k25-pcb28"
    report = validator.evaluate(files(name, "method: dersimonian-laird", ["NMIJ"]), compare_methods=True)
    theirs, [advice] = printed(SETS / name, "decision-tree-without-NMIJ"), report.advice
    exact = {key: text for key, text in theirs.items() if key[0] in ("value", "u", "tau", "chi2", "p_shapiro")}
    assert_to_the_digit(figures(report) | {("p_shapiro", ""): advice.p_normality}, exact)
    assert advice.p_symmetry == pytest.approx(float(theirs["p_symmetry", ""]), rel=0.04)
    assert "not homogeneous, but symmetric and normal" in found(report, "suggested-method")[0].message
    [advice] = validator.evaluate(files("ccqm-k88-pb", ""), compare_methods=True).advice
    ours = {("p_cochran", ""): advice.p_homogeneity, ("p_symmetry", ""): advice.p_symmetry}
    assert_to_the_digit(ours | {("p_shapiro", ""): advice.p_normality}, printed(SETS / "ccqm-k88-pb", "decision-tree"))


@needs_outside
def test_iso_13528_atrazine():
    path = STANDARDS / "iso13528-e3-atrazine"
    results = {row["participant"]: row["value"] for row in table(path / "results.csv")}

    def ours(evaluation):
        return figures(evaluated(results, evaluation, quantity="uncertainty: none", header="x"))

    for method in ("algorithm-a", "q-hampel"):
        assert_to_the_digit(ours(f"method: {method}"), printed(path, method))
    assert_to_the_digit(ours("method: mean, mean_uncertainty: spread"), printed(path, "mean-spread"))
    by_quartiles = ours("method: plain-median, median_scale: nIQR")
    scales = {("nIQR", ""): by_quartiles["s", ""], ("MADe", ""): ours("method: plain-median")["s", ""]}
    assert_to_the_digit(by_quartiles | scales, printed(path, "plain-median"))


@needs_outside
def test_iso_13528_mercury():
    path = STANDARDS / "iso13528-e4-mercury"
    results = {
        r["participant"]: ("<" * int(r["less_than"]) + r["value"], r["U"], r["k"]) for r in table(path / "results.csv")
    }
    options = {"quantity": "uncertainty: optional, less_than: allowed", "header": "x,U,k"}
    report = evaluated(results, "method: assigned-value, sigma_pt: 0.0066", assigned="x,U\n0.044,0.0082", **options)
    ours = {(item, s.participant): x for s in report.scores for item, x in s.model_dump().items()}
    assert_to_the_digit(ours, {key: text for key, text in printed(path, "assigned-value").items() if key[0] != "PA"})
    assert (len(report.scores), len(found(report, "less-than-result"))) == (21, 3)
    assert_to_the_digit(figures(evaluated(results, "method: algorithm-a", **options)), printed(path, "algorithm-a"))


@needs_outside
def test_iso_13528_homogeneity():
    path = STANDARDS / "iso13528-e2-homogeneity"
    rows = [f"{r['item']},{r['value']}" for r in table(path / "results.csv") if r["study"] == "homogeneity"]
    before_the_round = folder({}, "method: algorithm-a, sigma_pt: 15 %", homogeneity="\n".join(["item,x", *rows]))
    [ours] = validator.screen(before_the_round).homogeneity
    assert_to_the_digit({(item, ""): x for item, x in ours.model_dump().items()}, printed(path, "homogeneity"))
    assert ours.homogeneous


@needs_outside
def test_iso_5725_2_sulfur_has_the_standards_stragglers_and_no_others():
    rows = table(STANDARDS / "iso5725-2-sulfur" / "results.csv")
    results = {r["participant"]: [] for r in rows}
    for r in rows:
        results[r["participant"]].append((r["level"], r["replicate"], r["value"]))
    more = "axes:\n  level: {values: [1, 2, 3, 4]}\n  replicate: {role: replicate}"
    report = evaluated(results, quantity="uncertainty: none", more=more, header="level,replicate,x")
    assert rules(report) == {"straggler"}
    assert [(f.point["level"], f.participant, "two outliers" in f.message) for f in report.findings] == [
        (2, "L3", True),
        (2, "L6", True),
        (3, "L5", False),
    ]
