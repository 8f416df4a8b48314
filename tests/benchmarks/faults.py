"""Injects faults into the published submissions, and counts what `check` and `screen` find: `make faults`."""

import csv
import io
import random
from collections import Counter, defaultdict
from itertools import product

import numpy as np

import validator
from validator.files.folders import BUNDLED

SEED, TRIALS, SIMULATIONS = 1, 300, 100
COMPARISONS = ["afrimets-auv-a-s2", "coomet-auv-a-k1", "afrimets-auv-a-k5"]
ANOMALIES = {"equals-nominal", "padded-decimals", "repeated-block", "spike", "uncertainty-jump"}


def like(text, number):
    return f"{number:.{len(text.partition('.')[2])}f}"


# Each fault takes one curve's values and uncertainties, and the other curve's values, and gives the new values.
def swapped_digits(rng, values, expanded, other):
    at = rng.randrange(len(values))
    text = list(values[at])
    first = rng.choice([n for n in range(len(text) - 1) if text[n].isdigit() and text[n + 1].isdigit()])
    text[first : first + 2] = text[first + 1], text[first]
    return [*values[:at], "".join(text), *values[at + 1 :]]


def lost_sign(rng, values, expanded, other):
    at = rng.randrange(len(values))
    return [value.lstrip("-") if n == at else value for n, value in enumerate(values)]


def slipped_decimal(rng, values, expanded, other):
    at, scale = rng.randrange(len(values)), rng.choice([0.1, 10])
    return [like(value, float(value) * scale) if n == at else value for n, value in enumerate(values)]


def shifted_rows(rng, values, expanded, other):
    at = rng.randrange(len(values) - 2)
    return rng.choice([values[: at + 1] + values[at:-1], values[:at] + values[at + 1 :] + values[-1:]])


def pasted_block(rng, values, expanded, other):
    return other


def offset(rng, values, expanded, other):
    size = rng.choice([-1, 1]) * rng.uniform(1, 6) * np.median(expanded)
    return [like(value, float(value) + size) for value in values]


FAULTS = [swapped_digits, lost_sign, slipped_decimal, shifted_rows, pasted_block, offset]


def load(name):
    folder = BUNDLED / "comparisons" / name
    # Without the decisions, as the pilot first sees it: nothing is withdrawn yet.
    files = {"protocol.yaml": (folder / "protocol.yaml").read_bytes()}
    return files | {
        f"submissions/{path.name}": path.read_bytes() for path in sorted((folder / "submissions").iterdir())
    }


def table(content):
    return list(csv.reader(io.StringIO(content.decode())))


def content_of(rows):
    return "\n".join(map(",".join, rows)).encode()


def by_check(submission):
    return Counter(
        f.rule
        for f in submission.findings
        if f.severity == "error" or f.rule in ANOMALIES | {"outside-acceptance-limit"}
    )


def by_screen(files):
    """The participants flagged; None stands for two that disagree."""
    return Counter(f.participant for f in validator.screen(files).findings if f.rule == "discrepant-result")


def inject(rng, trials):
    comparisons = {name: load(name) for name in COMPARISONS}
    protocols = {name: validator.load_protocol(files) for name, files in comparisons.items()}
    before = {name: by_screen(files) for name, files in comparisons.items()}
    # A laboratory that is flagged already would count as found whatever was done to it.
    sound = [
        (n, path) for n, files in comparisons.items() for path in files if "/" in path and path[12:-4] not in before[n]
    ]
    counts = defaultdict(Counter)
    for fault in [fault for fault in FAULTS for _ in range(trials)]:
        name, path = rng.choice(sound)
        files, (head, *rows) = comparisons[name], table(comparisons[name][path])
        column = rng.choice([2, 4]) if "phase" in head[-1] and rows[0][4] else 2
        curve, other = rng.sample([rows[: len(rows) // 2], rows[len(rows) // 2 :]], 2)
        values, expanded = [row[column] for row in curve], np.array([float(row[column + 1]) for row in curve])
        changed = fault(rng, values, expanded, [row[column] for row in other])
        if (np.abs(np.array(changed, dtype=float) - np.array(values, dtype=float)) / expanded).max() < 3:
            continue
        for row, value in zip(curve, changed, strict=True):
            row[column] = value
        faulty = content_of([head, *rows])
        clean, spoilt = validator.check(protocols[name], (path[12:], files[path]), (path[12:], faulty)).submissions
        is_checked = bool(by_check(spoilt) - by_check(clean))
        is_screened = bool({path[12:-4], None} & set(by_screen(files | {path: faulty}) - before[name]))
        counts[fault.__name__].update(
            faults=1, check=is_checked, screen=is_screened, together=is_checked or is_screened
        )
    return counts


def simulate(rng, simulations):
    """Sound laboratories: the pilot's curve, with an independent normal error of each result's stated uncertainty."""
    counts = Counter()
    for name in COMPARISONS:
        files = load(name)
        protocol = validator.load_protocol(files)
        truth = validator.check(protocol, ("pilot", files[f"submissions/{protocol.pilot}.csv"])).submissions[0].results
        truth = {(r.quantity, *r.point.values()): r.value for r in truth}
        for _ in range(simulations):
            simulated = dict(files)
            for path in [path for path in files if "/" in path]:
                head, *rows = table(files[path])
                for row in rows:
                    point = [axis.find(text) for axis, text in zip(protocol.axes.values(), row, strict=False)]
                    for quantity in protocol.evaluated_quantities:
                        at, decimals = (
                            [h.split()[0] for h in head].index(quantity),
                            protocol.quantities[quantity].decimals or 2,
                        )
                        if row[at]:
                            row[at] = f"{rng.gauss(truth[quantity, *point], float(row[at + 1]) / 2):.{decimals}f}"
                simulated[path] = content_of([head, *rows])
            flagged = by_screen(simulated)
            for path in [path for path in files if "/" in path]:
                was, now = validator.check(protocol, (path[12:], files[path]), (path[12:], simulated[path])).submissions
                is_checked = bool((set(by_check(now)) - set(by_check(was))) & ANOMALIES)
                # Two that disagree are both asked; in these data they are the two that measure phase.
                is_screened = path[12:-4] in flagged or (
                    None in flagged and any(r.quantity == "phase" for r in now.results)
                )
                counts.update(faults=1, check=is_checked, screen=is_screened, together=is_checked or is_screened)
    return counts


def unseen(rng, labs, points, tau, has_blunder, comparisons=300):
    """Comparisons unlike those that the thresholds were set on: lognormal uncertainties that grow along the axis, and
    errors and laboratory effects that are half systematic. The blunder is 4 U of the first laboratory, scatter included."""
    counts = Counter()
    source = f"format: 1\nid: S\naxes:\n  n: {{values: {list(range(points))}}}\nquantities:\n  x:\n".encode()
    for _ in range(comparisons):
        u = np.outer(np.linspace(1, 2, points), rng.lognormal(0, 0.5, labs))
        spread = np.hypot(u, tau * np.median(u))
        x = spread * (rng.normal(size=labs) + rng.normal(size=u.shape)) / 2**0.5
        at = rng.integers(points)
        x[at, 0] += has_blunder * rng.choice([-8, 8]) * spread[at, 0]
        rows = [
            [["n", "x", "U"], *([str(n), f"{100 + x[n, lab]:.3f}", f"{2 * u[n, lab]:.3f}"] for n in range(points))]
            for lab in range(labs)
        ]
        files = {f"submissions/L{lab}.csv": content_of(own) for lab, own in enumerate(rows)}
        findings = validator.screen(files | {"protocol.yaml": source}).findings
        named = {f.participant for f in findings if f.rule == "discrepant-result"} - {None}
        counts.update(
            found="L0" in named, named=len(named) / labs, general=any(f.rule == "general-scatter" for f in findings)
        )
    return {key: f"{100 * number / comparisons:.0f} %" for key, number in counts.items()}


def show_unseen():
    print("| Laboratories × points | τ/u | Sound ones named | Scatter called general | Blunder found |")
    print("| --- " * 5 + "|")
    rng = np.random.default_rng(SEED)
    for labs, points, tau in product((4, 8, 16), (1, 12), (0, 3)):
        sound, faulty = (unseen(rng, labs, points, tau, has_blunder) for has_blunder in (False, True))
        print(f"| {labs} × {points} | {tau} | {sound['named']} | {sound['general']} | {faulty['found']} |", flush=True)


def show(name, counts):
    shares = (f"{100 * counts[key] / counts['faults']:.1f} %" for key in ("check", "screen", "together"))
    print(f"| {name} | {counts['faults']} | {' | '.join(shares)} |", flush=True)


if __name__ == "__main__":
    print("| Fault | Cases | `check` | `screen` | Together |\n| --- | --- | --- | --- | --- |")
    found = inject(random.Random(SEED), TRIALS)
    for kind, own in found.items():
        show(kind.replace("_", " ").capitalize(), own)
    show("All faults", sum(found.values(), Counter()))
    show("No fault (simulated)", simulate(random.Random(SEED), SIMULATIONS))
    print()
    show_unseen()
