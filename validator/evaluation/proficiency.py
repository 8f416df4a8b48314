"""The scores of a proficiency test, and the homogeneity of its items (ISO 13528)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from validator.evaluation.arrays import Floats, ratio, root, total
from validator.evaluation.precision import precision


@dataclass(frozen=True)
class Scores:
    """Each is NaN where what it needs is."""

    percent: Floats
    z: Floats
    z_prime: Floats
    zeta: Floats
    en: Floats


def scores(d: Floats, value: Floats, u_value: Floats, sigma: Floats, u_d: Floats, expanded_d: Floats) -> Scores:
    """`sigma` is σ_pt. `u_d` is √(u² + u(x_pt)²) and `expanded_d` is √(U² + U(x_pt)²), for independent results."""
    return Scores(
        percent=100 * ratio(d * np.sign(value), np.abs(value)),
        z=ratio(d, sigma),
        z_prime=ratio(d, np.hypot(sigma, u_value)),
        zeta=ratio(d, u_d),
        en=ratio(d, expanded_d),
    )


@dataclass(frozen=True)
class Homogeneity:
    """Per point: the number of `items`, their `mean`, the deviation `s_x` of their means, and the deviations `s_w`
    within and `s_s` between them."""

    items: NDArray[np.int64]
    mean: Floats
    s_x: Floats
    s_w: Floats
    s_s: Floats


def homogeneity(x: ArrayLike, *, period: float | None = None) -> Homogeneity:
    """`x` is points by items by replicates. s_s² = s_x² − s_w²/m, or zero: the analysis of a round robin, whose
    effective m serves for unequal counts. An item with a single result is left out."""
    fit = precision(x, period=period)
    items, cells = fit.laboratories, fit.n > 1
    deviations = fit.cell_mean - ratio(total(fit.cell_mean, cells), items)[:, None]
    return Homogeneity(items, fit.mean, root(ratio(total(deviations**2, cells), items - 1)), fit.s_r, fit.s_L)
