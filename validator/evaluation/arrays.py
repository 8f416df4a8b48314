"""The arrays that every method starts from, and angles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Results(NamedTuple):
    x: Floats
    u: Floats
    members: Mask
    """The results that may carry weight."""


def prepare(x: ArrayLike, u: ArrayLike, include: ArrayLike | None, period: float | None) -> Results:
    values = np.atleast_2d(np.asarray(x, dtype=float))
    if values.ndim != 2:
        raise ValueError("x must be an array of points by laboratories")
    values, uncertainties = with_gaps(values, u)
    members = ~np.isnan(values) & mask(include, values.shape, default=True)
    return Results(unwrap(values, period, members), uncertainties, members)


def with_gaps(x: ArrayLike, u: ArrayLike) -> tuple[Floats, Floats]:
    """Values and uncertainties of one shape, both NaN where there is no result."""
    values = np.asarray(x, dtype=float)
    uncertainties = np.broadcast_to(np.asarray(u, dtype=float), values.shape)
    present = ~np.isnan(values)
    if not np.all(np.isfinite(values[present]) & np.isfinite(uncertainties[present]) & (uncertainties[present] > 0)):
        raise ValueError("every result needs a finite value and a positive uncertainty")
    return values, np.where(present, uncertainties, np.nan)


def mask(flags: ArrayLike | None, shape: tuple[int, ...], default: bool) -> Mask:
    return np.broadcast_to(np.asarray(default if flags is None else flags, dtype=bool), shape)


def total(terms: Floats, members: Mask) -> Floats:
    return np.asarray(np.where(members, terms, 0).sum(axis=-1))


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """NaN, and no warning, where the denominator is not positive."""
    divisor = np.asarray(denominator, dtype=float)
    return np.asarray(np.asarray(numerator, dtype=float) / np.where(divisor > 0, divisor, np.nan))


def root(variance: Floats) -> Floats:
    """Rounding can leave a variance that should be zero just below it."""
    return np.sqrt(np.maximum(variance, 0))


def wrap(angle: Floats, period: float | None) -> Floats:
    """Into half a turn either side of zero."""
    return angle if period is None else angle - period * np.round(angle / period)


def unwrap(x: Floats, period: float | None, members: Mask | None = None) -> Floats:
    """Moves each angle by whole turns to lie near the others along the last axis: −179.9° beside 179.9° is 180.1°."""
    if period is None:
        return x
    phase, present = x * (2 * np.pi / period), ~np.isnan(x) if members is None else members
    centre = np.arctan2(total(np.sin(phase), present), total(np.cos(phase), present)) * period / (2 * np.pi)
    turns = np.round((x - centre[..., None]) / period)
    # Stay on the branch that most of the laboratories wrote, so that 270° does not become −90°.
    usual = np.round(np.nan_to_num(ratio(total(turns, present), present.sum(axis=-1))))
    return np.asarray(x - period * (turns - usual[..., None]))
