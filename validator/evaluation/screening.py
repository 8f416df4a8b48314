"""Finds results that disagree with the others', without trusting any one laboratory."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from validator.evaluation.arrays import Floats, Mask, prepare, ratio
from validator.evaluation.least_squares import weighted


@dataclass(frozen=True)
class Discrepancies:
    """Per point and laboratory: the `offset` from the median of the others, its standard uncertainty `u`, and whether
    the result is `discrepant`, or one of two that `disagree` with no third to tell which is right."""

    offset: Floats
    u: Floats
    discrepant: Mask
    disagree: Mask


def critical_z(alpha: float, tests: ArrayLike) -> Floats:
    """The two-sided limit that keeps the chance of any false alarm in so many tests within `alpha` (Bonferroni)."""
    return np.asarray(-ndtri(alpha / 2 / np.maximum(np.asarray(tests), 1)))


def discrepancies(x: ArrayLike, u: ArrayLike, critical: ArrayLike, *, period: float | None = None) -> Discrepancies:
    """`critical` is each laboratory's limit on |offset|/u, where u² = u_i² + (π/2)·n/(Σ 1/u)² of the n others.

    One wrong result pulls the median of two or three others, and could get them blamed. So the result that does
    most for the point's chi-squared is set aside first, and the rest are judged again without it.
    """
    x, u, pool = prepare(x, u, None, period)
    limit = np.asarray(critical, dtype=float)
    discrepant = np.zeros(x.shape, dtype=bool)
    while True:
        offset, spread = _against_others(x, u, pool)
        exceeds = pool & (np.abs(np.nan_to_num(ratio(offset, spread))) > limit)
        rows = np.flatnonzero(exceeds.any(axis=1) & (pool.sum(axis=1) > 2))
        if not len(rows):
            return Discrepancies(offset, spread, discrepant, pool & exceeds.any(axis=1, keepdims=True))
        value, variance, _ = weighted(x, u**2, pool)
        share = np.nan_to_num(ratio((x - value[:, None]) ** 2, u**2 - variance[:, None]))
        worst = np.where(exceeds, share, -1)[rows].argmax(axis=1)
        discrepant[rows, worst], pool[rows, worst] = True, False


def _against_others(x: Floats, u: Floats, pool: Mask) -> tuple[Floats, Floats]:
    ordered = np.sort(np.where(pool, x, np.inf), axis=1)
    rank = np.argsort(np.argsort(np.where(pool, x, np.inf), axis=1), axis=1)
    others = pool.sum(axis=1, keepdims=True) - pool
    # The middle places among the others, stepping over the laboratory's own.
    middle = [
        np.clip(place + (pool & (place >= rank)), 0, x.shape[1] - 1) for place in ((others - 1) // 2, others // 2)
    ]
    median = sum(np.take_along_axis(ordered, place, axis=1) for place in middle) / 2

    def of_others(terms: Floats) -> Floats:
        own = np.where(pool, terms, 0)
        return np.asarray(own.sum(axis=1, keepdims=True) - own)

    # The median of two is their mean. For more, this is the large-sample variance of a median of unequal results.
    variance = np.maximum(
        ratio(np.pi / 2 * others, of_others(1 / u) ** 2), np.where(others == 2, of_others(u**2) / 4, 0)
    )
    return x - np.where(others > 0, median, np.nan), np.sqrt(u**2 + variance)
