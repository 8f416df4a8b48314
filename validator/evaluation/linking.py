"""Linking a comparison to an earlier one, through laboratories that took part in both.

`link_d` and `link_u` are their degrees of equivalence in the earlier comparison, as points by laboratories, with NaN
for every other laboratory.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from validator.evaluation.arrays import Floats, Mask, mask, prepare, ratio, root, total, unwrap, with_gaps, wrap
from validator.evaluation.consensus import Consensus, probability


def linked_single(
    x: ArrayLike,
    u: ArrayLike,
    link_d: ArrayLike,
    link_u: ArrayLike,
    covariance: ArrayLike,
    *,
    period: float | None = None,
) -> Consensus:
    """Through one laboratory: y = x₁ − d₁, with u(y)² = u(x₁)² + u(d₁)² − 2·cov(x₁, d₁).

    `covariance` has one entry a point. A point is NaN unless it has exactly one link and a possible covariance.
    """
    x, u, present = prepare(x, u, None, period)
    link_d, link_u = with_gaps(np.broadcast_to(np.asarray(link_d, dtype=float), x.shape), link_u)
    is_link = present & ~np.isnan(link_d)
    x1, u1, d1, u_d1 = (total(array, is_link) for array in (x, u, link_d, link_u))
    cov = np.asarray(covariance, dtype=float)
    is_usable = (is_link.sum(axis=1) == 1) & (np.abs(cov) <= u1 * u_d1 * (1 + 1e-12))
    gap = np.where(is_usable, 0.0, np.nan)
    y, u_y2 = x1 - d1 + gap, u1**2 + u_d1**2 - 2 * cov + gap
    return Consensus(
        value=y,
        u=root(u_y2),
        chi2=np.full(len(x), np.nan),
        dof=np.zeros(len(x), dtype=np.int64),
        p=np.full(len(x), np.nan),
        d=np.where(is_link, link_d + gap[:, None], wrap(x - y[:, None], period)),
        u_d=np.where(is_link, link_u + gap[:, None], root(u**2 + u_y2[:, None])),
        in_reference=is_link & is_usable[:, None],
        tau=None,
        _variances=u**2,
        _period=period,
    )


@dataclass(frozen=True)
class Linked:
    """Per point and artefact: `value`, `u`. Per point: `chi2`, `dof`, `p`, `impossible` (the covariances cannot be).
    Per point and laboratory: `d`, `u_d`, `in_reference`; `covariance` is that of the d.

    A laboratory or artefact that no chain of results connects to a link is NaN.
    """

    value: Floats
    u: Floats
    chi2: Floats
    dof: NDArray[np.int64]
    p: Floats
    d: Floats
    u_d: Floats
    in_reference: Mask
    covariance: Floats
    impossible: Mask
    _period: float | None

    def en(self, k: float = 2) -> Floats:
        """d / U(d)."""
        return ratio(self.d, k * self.u_d)

    def pairwise(self) -> tuple[Floats, Floats]:
        """d_i − d_j and its standard uncertainty √(C_ii + C_jj − 2·C_ij)."""
        variances = self.u_d[:, :, None] ** 2 + self.u_d[:, None, :] ** 2 - 2 * self.covariance
        return wrap(self.d[:, :, None] - self.d[:, None, :], self._period), root(variances)


def linked_gls(
    x: ArrayLike,
    u: ArrayLike,
    link_d: ArrayLike,
    link_u: ArrayLike,
    *,
    correlation: float = 0,
    link_correlation: ArrayLike | None = None,
    include: ArrayLike | None = None,
    period: float | None = None,
) -> Linked:
    """Generalized least squares (Sutton 2004). Here `x` and `u` are points by artefacts by laboratories.

    Each result observes its laboratory's deviation plus its artefact's value; each link observes a deviation.
    `correlation` holds between any two observations of one laboratory. Where `link_correlation` (points by
    laboratories) is not NaN, it holds between that laboratory's link and its results instead.
    """
    x, u = with_gaps(x, u)
    if x.ndim != 3:
        raise ValueError("x must be an array of points by artefacts by laboratories")
    points, artefacts, labs = x.shape
    link_d, link_u = with_gaps(np.broadcast_to(np.asarray(link_d, dtype=float), (points, labs)), link_u)
    to_link = np.broadcast_to(
        np.asarray(np.nan if link_correlation is None else link_correlation, dtype=float), link_d.shape
    )
    members = ~np.isnan(x) & mask(include, x.shape, default=True)
    # A link is one more row of observations: of an artefact whose value is known to be zero.
    y = np.concatenate([unwrap(x, period, members), link_d[:, None]], axis=1)
    sigma = np.concatenate([u, link_u[:, None]], axis=1)
    beta, cov = (
        np.full((points, artefacts + labs), np.nan),
        np.full((points, artefacts + labs, artefacts + labs), np.nan),
    )
    chi2, dof, impossible = np.full(points, np.nan), np.zeros(points, dtype=np.int64), np.zeros(points, dtype=bool)
    in_reference = np.zeros((points, labs), dtype=bool)
    for row in range(points):
        fitted = _connected(members[row], ~np.isnan(link_d[row]))
        if not fitted.any():
            continue
        try:
            fit = _fit(
                y[row], sigma[row], fitted, correlation, np.where(np.isnan(to_link[row]), correlation, to_link[row])
            )
        except np.linalg.LinAlgError:
            impossible[row] = True
        else:
            beta[row], cov[row], chi2[row], dof[row] = fit
            in_reference[row] = fitted.any(axis=0)
    deviations = root(np.diagonal(cov, axis1=1, axis2=2))
    return Linked(
        value=beta[:, :artefacts],
        u=deviations[:, :artefacts],
        chi2=np.where(dof > 0, chi2, np.nan),
        dof=dof,
        p=probability(chi2, dof),
        d=wrap(beta[:, artefacts:], period),
        u_d=deviations[:, artefacts:],
        in_reference=in_reference,
        covariance=cov[:, artefacts:, artefacts:],
        impossible=impossible,
        _period=period,
    )


def _connected(members: Mask, has_link: Mask) -> Mask:
    """The results, and in a last row the links, that a chain of shared artefacts ties to a link."""
    labs = has_link & members.any(axis=0)
    while True:
        reached = np.asarray(members[members[:, labs].any(axis=1)].any(axis=0))
        if (reached == labs).all():
            return np.vstack([members & labs, has_link & labs])
        labs = reached


def _fit(
    y: Floats, sigma: Floats, fitted: Mask, correlation: float, to_link: Floats
) -> tuple[Floats, Floats, float, int]:
    """β = (XᵀΦ⁻¹X)⁻¹XᵀΦ⁻¹y and its covariance C, by Cholesky and QR factors.

    Φ has one block a laboratory. Whitening each block and projecting out that laboratory's deviation leaves a small
    problem in the artefacts' values alone, so the work grows only in step with the number of laboratories.
    """
    artefacts, labs = len(y) - 1, y.shape[1]
    known = np.flatnonzero(fitted[:-1].any(axis=1))
    # A laboratory that carries no weight is compared with the artefacts' values that the others give.
    outside = ~np.isnan(y) & ~fitted.any(axis=0) & np.isin(np.arange(artefacts + 1), known)[:, None]
    used = (fitted | outside).T
    rho = np.full((labs, artefacts + 1, artefacts + 1), correlation, dtype=float)
    rho[:, -1, :] = rho[:, :, -1] = to_link[:, None]
    rho = np.where(np.eye(artefacts + 1, dtype=bool), 1.0, rho * used[:, :, None] * used[:, None, :])
    # Working from each artefact's first result keeps the digits that a large common value would cancel.
    origin = np.append(np.nan_to_num(y[np.arange(artefacts), fitted[:-1].argmax(axis=1)]), 0)
    design = np.broadcast_to(np.eye(artefacts + 1)[:, known], (labs, artefacts + 1, len(known)))
    columns = np.concatenate([np.ones((labs, artefacts + 1, 1)), design, (y.T - origin)[:, :, None]], axis=2)
    white = np.linalg.solve(np.linalg.cholesky(rho), np.where(used[:, :, None], columns / sigma.T[:, :, None], 0))
    ones, rest = white[:, :, 0], white[:, :, 1:]
    own_variance = ratio(1, (ones**2).sum(axis=1))
    own_mean = np.einsum("la,lac->lc", ones, rest) * own_variance[:, None]
    reduced = (rest - ones[:, :, None] * own_mean[:, None, :])[fitted.any(axis=0)].reshape(-1, len(known) + 1)
    q, r = np.linalg.qr(reduced[:, :-1])
    values = np.linalg.solve(r, q.T @ reduced[:, -1])
    residuals = reduced[:, -1] - reduced[:, :-1] @ values
    dependence = np.full((artefacts + labs, len(known)), np.nan)
    dependence[known], dependence[artefacts:] = np.eye(len(known)), -own_mean[:, :-1]
    spread = np.linalg.solve(r.T, np.nan_to_num(dependence).T).T + 0 * dependence
    cov = spread @ spread.T + np.diag(np.append(np.zeros(artefacts), own_variance))
    beta = dependence @ values + np.append(origin[:-1], own_mean[:, -1])
    return beta, cov, float(residuals @ residuals), int(fitted.sum() - fitted.any(axis=0).sum() - len(known))
