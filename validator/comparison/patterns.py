"""Names the pattern in one laboratory's discrepancies, which often tells the pilot the cause."""

from itertools import combinations

import numpy as np

from validator.comparison.results_table import ResultsTable
from validator.evaluation.arrays import Floats, wrap
from validator.evaluation.screening import Discrepancies
from validator.messages.wording import count, figure


def describe_pattern(table: ResultsTable, found: Discrepancies, column: int, limit: float) -> str:
    """Each candidate repair is tried; the one that leaves the least misfit, after a price for its freedom, is named."""
    protocol, quantity = table.protocol, table.protocol.quantities[table.quantity]
    x, offset, u, flagged = table.x[:, column], found.offset[:, column], found.u[:, column], found.discrepant[:, column]
    others = x - offset
    curves = {key: rows for key, rows in _curves(table).items() if (~np.isnan(offset[rows])).sum() > 1}

    def misfit(repaired: Floats) -> float:
        residuals = wrap(np.where(np.isnan(repaired), x, repaired) - others, table.period) / u
        return float(np.nansum(residuals**2))

    def at(key: tuple[object, ...]) -> str:
        return protocol.describe(protocol.setting_of(table.points[curves[key][0]]))

    single = f"single points ({count(int(flagged.sum()), 'result')})" if flagged.sum() > 1 else "a single point"
    candidates = [(misfit(np.where(flagged, others, x)) + limit**2 * flagged.sum(), single)]
    suspect = [key for key, rows in curves.items() if flagged[rows].any()]
    for first, second in combinations(list(curves)[:30], 2):
        repaired = x.copy()
        repaired[curves[first]], repaired[curves[second]] = x[curves[second]], x[curves[first]]
        candidates.append((misfit(repaired) + limit**2, f"the results of {at(first)} and {at(second)} swapped"))
    for keys in [list(curves), *([suspect] if len(suspect) < len(curves) else [])] if suspect else []:
        where = f" at {' and '.join(map(at, keys))}" if len(keys) < len(curves) else ""
        rows = np.concatenate([curves[key] for key in keys])
        for step, way in ((1, "up"), (-1, "down")):
            repaired = x.copy()
            for key in keys:
                order = curves[key][::step]
                # The value that the shift pushed off the end is lost, so that place is not held against it.
                repaired[order] = np.append(others[order[0]], x[order[:-1]])
            candidates.append((misfit(repaired) + limit**2 * (1 + len(keys)), f"rows shifted {way} by one{where}"))
        rows = rows[~np.isnan(offset[rows])]
        positions = _positions(table)[rows]
        for degree in (0, 1) if len(set(positions)) > 3 else (0,):
            line = np.polyval(np.polyfit(positions, offset[rows], degree, w=1 / u[rows]), positions)
            repaired = x.copy()
            repaired[rows] -= line
            start, end = (quantity.with_unit(figure(line[pick(positions)], 2)) for pick in (np.argmin, np.argmax))
            sweep = protocol.title_of(protocol.sweep_axis) if protocol.sweep_axis else ""
            words = f"a trend with {sweep}, from {start} to {end}" if degree else f"a constant offset of {start}"
            candidates.append((misfit(repaired) + limit**2 * (1 + degree), words + where))
    return f"The pattern looks like {min(candidates, key=lambda candidate: candidate[0])[1]}."


def _curves(table: ResultsTable) -> dict[tuple[object, ...], list[int]]:
    curves: dict[tuple[object, ...], list[int]] = {}
    for row, point in enumerate(table.points):
        curves.setdefault(tuple(table.protocol.setting_of(point).values()), []).append(row)
    return curves


def _positions(table: ResultsTable) -> Floats:
    sweep = table.protocol.sweep_axis
    positions = np.array([float(point[sweep]) if sweep else 1.0 for point in table.points])
    return np.log(positions) if sweep and table.protocol.axes[sweep].is_frequency and positions.min() > 0 else positions
