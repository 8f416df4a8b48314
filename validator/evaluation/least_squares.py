"""Generalized least squares, at many points at once."""

from typing import NamedTuple

import numpy as np

from validator.evaluation.arrays import Floats, Mask, ratio, row_sums, total
from validator.evaluation.covariance import Results, diagonal, outer


class Fit(NamedTuple):
    weights: Floats
    """Unknowns by results: β = weights·y. Zero for an unknown that no result observes."""
    residual_weights: Floats
    """Results by results: P = V⁻¹ − V⁻¹·A·C·Aᵀ·V⁻¹, with which χ² = yᵀ·P·y."""


def least_squares(design: Floats, covariance: Floats, used: Mask) -> Fit:
    """C = (AᵀV⁻¹A)⁻¹ and β = C·AᵀV⁻¹·y, over the results that are `used`."""
    both = used[..., :, None] & used[..., None, :]
    precision = inverse(np.where(both, covariance, 0))
    projected = np.swapaxes(design, -1, -2) @ precision
    weights = inverse(projected @ design) @ projected
    return Fit(weights, precision - np.swapaxes(projected, -1, -2) @ weights)


def inverse(matrix: Floats) -> Floats:
    """Of the rows that are not empty. Scaling to a unit diagonal keeps the digits of very unequal uncertainties."""
    filled = diagonal(matrix) > 0
    scale = outer(np.sqrt(np.where(filled, diagonal(matrix), 1)))
    scaled = np.where(np.eye(matrix.shape[-1], dtype=bool), 1, matrix / scale)
    return np.asarray(np.linalg.inv(scaled) / scale * outer(filled.astype(float)))


def centred(results: Results) -> tuple[Floats, Floats]:
    """Each artefact's plain mean, and the results less it, with zero for a gap.

    Working from there keeps the digits that a large common value would cancel.
    """
    shape = (len(results.x), results.artefacts, -1)
    x, members = results.x.reshape(shape), results.members.reshape(shape)
    origin = ratio(total(x, members), members.sum(axis=2))
    return origin, np.nan_to_num(x - origin[:, :, None]).reshape(results.x.shape)


def weighted(x: Floats, variances: Floats, members: Mask) -> tuple[Floats, Floats, Floats]:
    """The weighted mean of independent results, its variance, and chi-squared about it."""
    w = 1 / variances
    variance = ratio(1, total(w, members))
    value = total(w * x, members) * variance
    return value, variance, total(w * (x - value[:, None]) ** 2, members)


def chi_squared(results: Results) -> tuple[Floats, Floats]:
    """χ² = dᵀV⁻¹d about the least-squares value of each artefact, and V⁻¹d, which is zero outside the fit."""
    if results.common is None and results.artefacts == 1:
        w, x = results.precisions, results.filled
        d = x - ratio(np.einsum("pi,pi->p", w, x), row_sums(w))[:, None]
        pull = w * d
        return np.einsum("pi,pi->p", pull, d), pull
    y = centred(results)[1]
    pull = np.einsum("pij,pj->pi", fit_of(results).residual_weights, y)
    return np.maximum(np.einsum("pi,pi->p", pull, y), 0), pull


def fit_of(results: Results) -> Fit:
    return least_squares(results.design(), results.matrix(), results.members)


def mean_weights(results: Results) -> Floats:
    """In proportion to 1/u², or to V⁻¹·1 where a correlation is stated (Lyons, Gibaut and Clifford 1988).

    A drift correction alone leaves the weights at 1/u², so that the slope rests on the pilot's repeats and is not
    fitted again to the participants.
    """
    w = results.precisions * np.nan_to_num(ratio(1, row_sums(results.precisions)))[:, None]
    if results.is_correlated.any():
        w[results.is_correlated] = fit_of(results.at(results.is_correlated)).weights[:, 0]
    return w


def equal_weights(results: Results) -> Floats:
    return np.asarray(results.members * (1 / np.maximum(results.count, 1))[:, None])
