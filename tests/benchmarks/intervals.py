"""How often |d| ≤ U(d) for sound laboratories, in seeded simulation: `make coverage`. All the data is synthetic."""

from datetime import date, timedelta
from functools import partial

import numpy as np

import validator
from validator import evaluation

START, REPEATS, U_REPEAT, TRANSFER, WITHIN, BETWEEN, U_LINK, U_ASSIGNED = (
    date(2025, 1, 1),
    (0, 60, 120),
    0.8,
    0.6,
    0.6,
    0.3,
    1.2,
    0.7,
)
# Each laboratory's day, standard uncertainty and artefacts. C and E share their traceability, and D is excluded.
LABORATORIES = {
    "A": (0, 1.0, "ab"),
    "B": (70, 1.5, "ab"),
    "C": (140, 0.7, "ab"),
    "D": (200, 1.0, "a"),
    "E": (280, 2.0, "a"),
    "F": (360, 0.9, "b"),
}
LINEAR = ["weighted-mean", "mean", "reference-laboratory", "assigned-value", "linked-gls", "linked-single"]


def simulated(seed, trials):
    """A comparison's files with drift, correlation, loops, links and an exclusion. Each trial is a point."""
    rng = np.random.default_rng(seed)
    # The last two are the links of A and B.
    cells = [(name, item, u) for name, (_, u, items) in LABORATORIES.items() for item in items]
    cells += [("A", None, U_LINK), ("B", None, U_LINK)]
    rho = [
        [1 if p is q else WITHIN if p[0] == q[0] else BETWEEN * ({p[0], q[0]} == {"C", "E"}) for p in cells]
        for q in cells
    ]
    errors = rng.multivariate_normal(np.zeros(len(cells)), rho, trials) * [u for *_, u in cells]
    level = {"a": 500, "b": 800}
    slope = {item: rng.normal(0, 0.02, trials) for item in level}

    def lines(item, values, u, before=""):
        return [f"{before}{item},{n + 1},{x:.4f},{2 * u}" for n, x in enumerate(values)]

    def artefact(item, day):
        return level[item] + slope[item] * (day - np.mean(REPEATS))

    head = "item,trial,x,U"
    tables = {f"submissions/{name}.csv": [head] for name in LABORATORIES}
    for (name, item, u), error in zip(cells[:-2], errors.T, strict=False):
        values = artefact(item, LABORATORIES[name][0]) + error + rng.normal(0, TRANSFER, trials)
        tables[f"submissions/{name}.csv"] += lines(item, values, u)
    tables |= {"stability.csv": [f"date,{head}"], "assigned.csv": [head], "link.csv": ["participant,trial,d,U"]}
    for item in level:
        tables["assigned.csv"] += lines(item, rng.normal(level[item], U_ASSIGNED, trials), U_ASSIGNED)
        for day in REPEATS:
            values = rng.normal(artefact(item, day), U_REPEAT)
            tables["stability.csv"] += lines(item, values, U_REPEAT, f"{START + timedelta(day)},")
    tables["link.csv"] += lines("A", errors[:, -2], U_LINK) + lines("B", errors[:, -1], U_LINK)
    tables["correlations.csv"] = ["participant_i,participant_j,correlation", f"C,E,{BETWEEN}"]
    dates = ", ".join(f"{name}: {START + timedelta(day)}" for name, (day, *_) in LABORATORIES.items())
    tables["decisions.yaml"] = [
        "format: 1\ndecisions:",
        f"  - {{action: correct-drift, dates: {{{dates}}}, reason: Synthetic.}}",
        f"  - {{action: add-uncertainty, u: {TRANSFER}, reason: Synthetic.}}",
        "  - {action: exclude, participants: [D], reason: Synthetic.}",
    ]
    tables["protocol.yaml"] = [
        f"format: 1\nid: SYNTHETIC\noptional: {{}}\nquantities: {{x: }}\nparticipants: [{', '.join(LABORATORIES)}]",
        f"axes:\n  item: {{role: artefact, labels: [a, b]}}\n  trial: {{values: {list(range(1, trials + 1))}}}",
        f"evaluation: {{correlation: {WITHIN}, reference_laboratory: C}}",
    ]
    return {name: "\n".join(rows).encode() for name, rows in tables.items()}


def evaluated(files, method, pairwise=False):
    if method == "linked-single":
        files = files | {"link.csv": files["link.csv"].partition(b"\nB,")[0]}
    return validator.evaluate(files, method=method, pairwise=pairwise)


def share(rows):
    return float(np.mean([row.is_equivalent for row in rows]))


def percent(fraction):
    return f"{100 * fraction:.1f} %"


def linear_methods(seeds=10, trials=1000):
    print("| Method | All d | The least of a laboratory | The greatest | Pairs |\n| --- | --- | --- | --- | --- |")
    folders = [simulated(seed, trials) for seed in range(100, 100 + seeds)]
    for method in LINEAR:
        reports = [evaluated(files, method, pairwise=True) for files in folders]
        degrees = [row for report in reports for row in report.equivalence]
        each = [share(own) for name in LABORATORIES if (own := [r for r in degrees if r.participant == name])]
        shares = share(degrees), min(each), max(each), share([row for report in reports for row in report.pairwise])
        print(f"| `{method}` | {' | '.join(map(percent, shares))} |", flush=True)


def other_methods(trials=2000):
    """Each cell: the share of results that are equivalent, and of reference values within their U of the truth."""
    methods = {
        "`weighted-mean`": evaluation.weighted_mean,
        "`mean`, from the spread": partial(evaluation.mean, from_spread=True),
        "`median`": partial(evaluation.median, draws=4000),
    }
    others = "dersimonian_laird mandel_paule power_moderated_mean bayes_gauss bayes_laplace linear_pool plain_median"
    for name in [*others.split(), "algorithm_a", "q_hampel"]:
        methods[f"`{name.replace('_', '-')}`"] = getattr(evaluation, name)
    cases = [(tau, labs) for tau in (0, 2) for labs in (3, 5, 25)]
    print(f"| Method | {' | '.join(f'τ = {tau}, n = {labs}' for tau, labs in cases)} |\n{'| --- ' * 7}|")
    for name, method in methods.items():
        cells = []
        for tau, labs in cases:
            rng = np.random.default_rng([tau, labs])
            u = 2 ** rng.uniform(-1, 1, (trials, labs))
            fit = method(rng.normal(0, np.hypot(u, tau)), u)
            shares = (np.abs(fit.d) <= 2 * fit.u_d).mean(), (np.abs(fit.value) <= 2 * fit.u).mean()
            cells.append("{:.0f} ({:.0f})".format(*(100 * x for x in shares)))
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    linear_methods()
    print()
    other_methods()
