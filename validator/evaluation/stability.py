"""An artefact's stability, from one laboratory's repeated measurements of it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from validator.evaluation.arrays import Floats, prepare, ratio, root, total
from validator.evaluation.consensus import probability
from validator.evaluation.least_squares import weighted


@dataclass(frozen=True)
class Drift:
    """Per point and repeat: `from_mean`, `from_first`. Per point: the `slope` a day, which pivots on the day `centre`,
    and the largest `step`, which comes just before the repeat `step_at`; each with its standard uncertainty.
    `p_line` is the probability of the repeats' chi-squared about the straight line."""

    from_mean: Floats
    from_first: Floats
    slope: Floats
    u_slope: Floats
    centre: Floats
    step: Floats
    u_step: Floats
    step_at: NDArray[np.intp]
    p_line: Floats


def drift(days: ArrayLike, x: ArrayLike, u: ArrayLike, *, period: float | None = None) -> Drift:
    """`x` and `u` are points by repeats, with at least two repeats, in the order of `days`."""
    x, u, present = prepare(x, u, None, period)
    t = np.broadcast_to(np.asarray(days, dtype=float), x.shape)
    (level, _, chi2), centre = weighted(x, u**2, present), weighted(t, u**2, present)[0]
    slope_variance = np.where(
        present.sum(axis=1) > 1, ratio(1, total((t - centre[:, None]) ** 2 / u**2, present)), np.nan
    )
    slope = total((t - centre[:, None]) * (x - level[:, None]) / u**2, present) * slope_variance
    steps, variances = [], []
    for split in range(1, x.shape[1]):
        is_later = np.arange(x.shape[1]) >= split
        before, after = weighted(x, u**2, present & ~is_later), weighted(x, u**2, present & is_later)
        steps.append(after[0] - before[0])
        variances.append(after[1] + before[1])
    rows = np.arange(len(x))
    best = np.nan_to_num(ratio(np.square(steps), variances)).argmax(axis=0)
    return Drift(
        from_mean=x - ratio(total(x, present), present.sum(axis=1))[:, None],
        from_first=x - x[rows, present.argmax(axis=1)][:, None],
        slope=slope,
        u_slope=root(slope_variance),
        centre=centre,
        step=np.array(steps)[best, rows],
        u_step=root(np.array(variances)[best, rows]),
        step_at=best + 1,
        p_line=probability(np.maximum(chi2 - slope**2 / slope_variance, 0), present.sum(axis=1) - 2),
    )
