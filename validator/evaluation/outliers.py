"""Which results make a consistent reference value. `keep` marks those that may not be left out."""

from dataclasses import dataclass
from math import isqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtri

from validator.evaluation.arrays import Floats, Mask, mask, prepare, ratio, root
from validator.evaluation.consensus import probability, weighted

MAX_TIES = 10


@dataclass(frozen=True)
class Subset:
    """`include` is for an estimator. `ties[point]` lists other consistent subsets of the same size, up to ten."""

    include: Mask
    ties: list[list[Mask]]


def chi_squared_subset(
    x: ArrayLike,
    u: ArrayLike,
    *,
    include: ArrayLike | None = None,
    keep: ArrayLike | None = None,
    alpha: float = 0.05,
    period: float | None = None,
) -> Subset:
    """While the chi-squared test fails, drop the result with the largest |d|/u(d), keeping at least two."""
    x, u, members = prepare(x, u, include, period)
    free = ~mask(keep, x.shape, default=False)
    while True:
        value, variance, chi2 = weighted(x, u**2, members)
        n = members.sum(axis=1)
        rows = np.flatnonzero((n > 2) & (probability(chi2, n - 1) < alpha) & (members & free).any(axis=1))
        if not len(rows):
            return Subset(members, [[] for _ in x])
        score = np.nan_to_num(ratio(np.abs(x - value[:, None]), root(u**2 - variance[:, None])))
        members[rows, np.where(members & free, score, -1)[rows].argmax(axis=1)] = False


def largest_consistent_subset(
    x: ArrayLike,
    u: ArrayLike,
    *,
    include: ArrayLike | None = None,
    keep: ArrayLike | None = None,
    alpha: float = 0.05,
    period: float | None = None,
) -> Subset:
    """Cox (2007): the largest subset that passes the chi-squared test, and of those the one with least chi-squared.

    Where none passes, the kept results are used if there are two, and otherwise all.
    """
    x, u, members = prepare(x, u, include, period)
    kept = mask(keep, x.shape, default=False)
    ties: list[list[Mask]] = [[] for _ in x]
    failing = probability(weighted(x, u**2, members)[2], members.sum(axis=1) - 1) < alpha
    for row in np.flatnonzero(failing):
        chosen = members[row].copy()
        subsets = _Search(x[row, chosen], u[row, chosen], kept[row, chosen], alpha).consistent_subsets()
        spread = np.zeros((len(subsets), len(chosen)), dtype=bool)
        if subsets:
            spread[:, chosen] = subsets
            members[row], ties[row] = spread[0], list(spread[1 : MAX_TIES + 1])
        elif (chosen & kept[row]).sum() > 1:
            members[row] = chosen & kept[row]
    return Subset(members, ties)


class _Search:
    """The exact search at one point.

    The best subset of size r is the r results nearest to its own mean y, in units of their uncertainties. That
    ranking changes only where two results are equally near, so one y between each such pair finds it. Stretches of
    y that cannot beat the best size so far are passed over.
    """

    def __init__(self, x: Floats, u: Floats, kept: Mask, alpha: float) -> None:
        self.x, self.u, self.kept, self.w = x - np.median(x), u, kept, u**-2
        sizes = np.arange(1, len(x) + 1)
        # The largest chi-squared that passes, for each size; −1 for a size that is not allowed.
        self.critical = np.where(sizes >= max(2, kept.sum()), chdtri(np.maximum(sizes - 1, 1), alpha), -1)

    def consistent_subsets(self) -> list[Mask]:
        """The best subset first, then others of its size that pass."""
        means = self._trial_means()
        stretches = np.array_split(means, isqrt(len(means)))
        size = self._largest(self._ranked(np.array([stretch[len(stretch) // 2] for stretch in stretches]))[1])
        low, high = (np.array([[stretch[end]] for stretch in stretches]) for end in (0, -1))
        # The true mean may lie anywhere up to the next stretch's trial values.
        low, high = np.vstack([low[:1], high[:-1]]), np.vstack([low[1:], high[-1:]])
        nearest = np.maximum(np.maximum(low - self.x, self.x - high), 0) ** 2 * self.w
        at_least = np.take_along_axis(nearest, np.argsort(np.where(self.kept, -1, nearest)), axis=1).cumsum(axis=1)
        hopeful = (at_least <= self.critical)[:, max(size, 2) - 1 :].any(axis=1)
        if not hopeful.any():
            return []
        order, chi2 = self._ranked(np.concatenate([stretches[n] for n in np.flatnonzero(hopeful)]))
        if not (size := self._largest(chi2)):
            return []
        passing = np.flatnonzero(chi2[:, size - 1] <= self.critical[size - 1])
        subsets = np.zeros((len(passing), len(self.x)), dtype=bool)
        np.put_along_axis(
            subsets, order[passing[np.argsort(chi2[passing, size - 1], kind="stable")], :size], True, axis=1
        )
        return self._with_swaps(list({subset.tobytes(): subset for subset in subsets}.values()), size)

    def _trial_means(self) -> Floats:
        x, u = self.x, self.u
        i, j = np.triu_indices(len(x), 1)
        differ = u[i] != u[j]
        between = (x[i] * u[j] + x[j] * u[i]) / (u[i] + u[j])
        beyond = (x[i] * u[j] - x[j] * u[i])[differ] / (u[j] - u[i])[differ]
        edges = np.unique(np.clip(np.concatenate([between, beyond, [x.min(), x.max()]]), x.min(), x.max()))
        return np.concatenate([edges[:1], (edges[:-1] + edges[1:]) / 2, edges[-1:]])

    def _ranked(self, means: Floats) -> tuple[NDArray[np.intp], Floats]:
        """For each trial mean, the results by nearness, and the chi-squared of the first 1, 2, … of them."""
        offsets = self.x - means[:, None]
        order = np.argsort(np.where(self.kept, -1, offsets**2 * self.w), axis=1)
        w, d = self.w[order], np.take_along_axis(offsets, order, axis=1)
        return order, (w * d**2).cumsum(axis=1) - (w * d).cumsum(axis=1) ** 2 / w.cumsum(axis=1)

    def _largest(self, chi2: Floats) -> int:
        sizes = np.flatnonzero((chi2 <= self.critical).any(axis=0))
        return int(sizes[-1]) + 1 if len(sizes) else 0

    def _with_swaps(self, found: list[Mask], size: int) -> list[Mask]:
        """Every other passing subset is reached from one found so far by swapping one result at a time."""
        seen = {subset.tobytes() for subset in found}
        for subset in found:
            if len(found) > MAX_TIES:
                break
            leaving, joining = np.flatnonzero(subset & ~self.kept), np.flatnonzero(~subset)
            d = self.x - np.average(self.x[subset], weights=self.w[subset])
            s0, s1, s2 = (t[subset].sum() - t[leaving, None] + t[joining] for t in (self.w, self.w * d, self.w * d**2))
            for a, b in np.argwhere(s2 - ratio(s1**2, s0) <= self.critical[size - 1])[: 3 * MAX_TIES]:
                swapped = subset.copy()
                swapped[[leaving[a], joining[b]]] = False, True
                if swapped.tobytes() not in seen:
                    seen.add(swapped.tobytes())
                    found.append(swapped)
        return found
