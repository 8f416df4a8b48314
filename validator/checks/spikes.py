"""Finds single values that lie off an otherwise smooth curve."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from validator.protocol.rule_sets import Setting

Array = NDArray[np.float64]
_MOST_SPIKES = 20


def find_spikes(
    positions: list[float], values: list[float], uncertainties: list[float], turn: float | None, setting: Setting
) -> Iterator[tuple[int, float]]:
    """Each spike's index and its size in multiples of its U.

    A wrong value also spoils what is predicted for its neighbours. So of the suspects, the one is taken whose
    removal leaves the smoothest curve, and the rest are judged again without it.
    """
    t, x, expanded = np.array(positions), np.array(values), np.array(uncertainties)
    if len(x) < 5:
        return
    if turn:
        x = np.unwrap(x, period=turn)
    # The curve is known no better than the least certain of a value and its two neighbours.
    widest = np.maximum(expanded, np.maximum(np.append(expanded[1:], 0), np.append(0, expanded[:-1])))
    kept, is_judged = np.arange(len(x)), np.ones(len(x), dtype=bool)
    for _ in range(_MOST_SPIKES):
        if len(kept) < 5:
            return
        distance = _excess(t[kept], x[kept])
        excess = distance / widest[kept]
        limit = np.full(len(kept), setting["times_u"])
        limit[[0, -1]] = setting["times_u_at_ends"]
        suspects = np.flatnonzero((excess > limit) & is_judged[kept])
        if not len(suspects):
            return
        suspects = suspects[np.argsort(-excess[suspects])[:5]]
        worst = min(suspects, key=lambda i: _roughness(t[np.delete(kept, i)], x[np.delete(kept, i)]))
        yield int(kept[worst]), float(distance[worst] / expanded[kept[worst]])
        # Its neighbours now have a gap beside them, across which a steep curve cannot be continued.
        is_judged[kept[max(worst - 2, 0) : worst + 3]] = False
        kept = np.delete(kept, worst)


def _roughness(t: Array, x: Array) -> float:
    return float(np.abs(np.diff(np.diff(x) / np.diff(t))).sum())


def _excess(t: Array, x: Array) -> Array:
    """How far each value lies outside all that its neighbours could suggest.

    Inside, that is the two neighbours themselves and the straight continuation from either side, so a step, a bend
    or a resonance is no spike. At an end it is the last neighbour and the straight and curved continuations.
    """
    slope = np.diff(x) / np.diff(t)
    from_left = np.concatenate([x[:1], x[1:-2] + slope[:-2] * np.diff(t)[1:-1]])
    from_right = np.concatenate([x[2:-1] - slope[2:] * np.diff(t)[1:-1], x[-1:]])
    suggested = np.array([x[:-2], x[2:], from_left, from_right])
    inside = np.maximum(x[1:-1] - suggested.max(axis=0), suggested.min(axis=0) - x[1:-1])
    return np.concatenate([[_end_excess(t[3::-1], x[3::-1])], inside, [_end_excess(t[-4:], x[-4:])]])


def _end_excess(t: Array, x: Array) -> float:
    """For the last of four points. The range is doubled, because a steep curve is hard to continue."""
    slopes = np.diff(x[:3]) / np.diff(t[:3])
    straight = x[2] + slopes[1] * (t[3] - t[2])
    curved = straight + (slopes[1] - slopes[0]) / (t[2] - t[0]) * (t[3] - t[2]) * (t[3] - t[1])
    low, high = min(x[2], straight, curved), max(x[2], straight, curved)
    return float(max(x[3] - high, low - x[3]) - (high - low) / 2)
