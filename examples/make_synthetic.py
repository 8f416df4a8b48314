"""Writes the synthetic comparisons' data. Run it from the project's root."""

from datetime import date
from pathlib import Path

import numpy as np

NOTICE = "Synthetic data: no laboratory measured these figures"


def write(path, lines):
    Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def drifting_microphone(rng):
    folder, start, slope = "comparisons/synthetic-drift", date(2025, 1, 13), -0.0003
    truth = {125: -37.912, 250: -37.925, 500: -37.931, 1000: -37.927, 2000: -37.896, 4000: -37.781}

    def rows(day, scatter, expanded):
        drifted = slope * (day - start).days
        return [f"{f},{x + drifted + rng.normal(0, scatter):.3f},{expanded:.3f}" for f, x in truth.items()]

    header = "frequency (Hz),sensitivity (dB),U_sensitivity (dB)"
    days = [start, date(2025, 4, 14), date(2025, 7, 14), date(2025, 10, 13), date(2026, 1, 12)]
    repeats = {day: rows(day, 0.003, 0.030) for day in days}
    write(f"{folder}/stability.csv", [NOTICE, f"date,{header}", *(f"{d},{r}" for d in days for r in repeats[d])])
    visits = {
        "LAB-B": (date(2025, 3, 3), 0.040),
        "LAB-C": (date(2025, 8, 25), 0.030),
        "LAB-D": (date(2025, 12, 1), 0.050),
    }
    results = {"LAB-A": (start, repeats[start])}
    results |= {name: (day, rows(day, expanded / 3, expanded)) for name, (day, expanded) in visits.items()}
    for name, (day, lines) in results.items():
        write(f"{folder}/submissions/{name}.csv", [NOTICE, f"measurement_date,{day}", header, *lines])


def round_robin(rng):
    truth = {125: 78.0, 250: 82.5, 500: 85.0, 1000: 86.5, 2000: 84.0, 4000: 80.5, 8000: 74.0}
    between = dict(zip(truth, [2.5, 1.8, 1.2, 1.2, 1.2, 1.3, 2.2], strict=True))
    for letter, replicates in zip("ABCDEFGH", [4, 3, 3, 3, 4, 3, 2, 3], strict=True):
        lines = [NOTICE, "frequency (Hz),replicate,lw (dB)"]
        for f, level in truth.items():
            bias = rng.normal(0, between[f])
            lines += [f"{f},{n + 1},{level + bias + rng.normal(0, 0.4):.1f}" for n in range(replicates)]
        write(f"comparisons/synthetic-sound-power/submissions/LAB-{letter}.csv", lines)


if __name__ == "__main__":
    generator = np.random.default_rng(2026)
    drifting_microphone(generator)
    round_robin(generator)
