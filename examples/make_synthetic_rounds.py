"""Writes the data of the synthetic proficiency test and two-loop comparison. Run it from the project's root."""

import numpy as np
from make_synthetic import NOTICE, write


def proficiency_test(rng):
    folder, truth = "comparisons/synthetic-proficiency", {"lead": 48.0, "cadmium": 6.20}
    for number in range(1, 19):
        lines = [NOTICE, "element,concentration (µg/L),U_concentration (µg/L)"]
        for element, value in truth.items():
            # L07 diluted twice, L12 has a contaminated blank, and L16 cannot see the cadmium.
            x = value * rng.normal(1, 0.06) * {(7, "lead"): 0.5, (12, "cadmium"): 1.3}.get((number, element), 1)
            decimals = 1 if value > 10 else 2
            expanded = f"{x * rng.uniform(0.1, 0.2):.{decimals}f}" if number % 3 else ""
            result = "<10," if (number, element) == (16, "cadmium") else f"{x:.{decimals}f},{expanded}"
            lines.append(f"{element},{result}")
        write(f"{folder}/submissions/L{number:02}.csv", lines)
    lines = [NOTICE, "element,item,concentration (µg/L)"]
    for element, value in truth.items():
        for item, own in enumerate(value * rng.normal(1, 0.01, 10), 1):
            lines += [f"{element},{item},{own * rng.normal(1, 0.012):.2f}" for _ in range(2)]
    write(f"{folder}/homogeneity.csv", lines)


def two_loops(rng):
    folder, truth = "comparisons/synthetic-two-loops", {"W1": 0.412, "W2": -0.238}
    loops = {"A": ["W1", "W2"], "B": ["W1", "W2"], "C": ["W1"], "D": ["W1"], "E": ["W2"], "F": ["W2"], "G": ["W2"]}
    u = dict(zip(loops, [0.012, 0.015, 0.020, 0.025, 0.018, 0.030, 0.022], strict=True))
    # The errors have the correlations that the protocol and correlations.csv state.
    systematic = dict(zip(loops, rng.normal(size=len(loops)), strict=True))
    systematic["F"] = 0.5 * systematic["E"] + 0.75**0.5 * systematic["F"]
    for letter, weights in loops.items():
        lines = [NOTICE, "weight,mass_deviation (mg),U_mass_deviation (mg)"]
        for name in weights:
            error = u[letter] * (0.8**0.5 * systematic[letter] + 0.2**0.5 * rng.normal()) + rng.normal(0, 0.004)
            lines.append(f"{name},{truth[name] + error:.3f},{2 * u[letter]:.3f}")
        write(f"{folder}/submissions/LAB-{letter}.csv", lines)
    write(f"{folder}/correlations.csv", [NOTICE, "participant_i,participant_j,correlation", "LAB-E,LAB-F,0.4"])


if __name__ == "__main__":
    generator = np.random.default_rng(13528)
    proficiency_test(generator)
    two_loops(generator)
