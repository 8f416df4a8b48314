"""Anomalies that one file shows by itself. The thresholds are the rule set's."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, groupby, repeat
from operator import itemgetter
from typing import Any

from validator.checks.measurements import Measurement
from validator.checks.spikes import find_spikes
from validator.messages.findings import Finding
from validator.messages.wording import capital, count, figure
from validator.protocol.model import Protocol
from validator.reading.cells import as_reported
from validator.units import period

Curve = list[Measurement]


def anomalies(protocol: Protocol, name: str, column: list[Measurement]) -> Iterator[Finding]:
    curves = _curves(protocol, column)
    nominal = [curve for curve in curves if _equals_nominal(protocol, curve)]
    for curve in nominal:
        message = f"{_whole(protocol, curve)} is exactly the nominal value at all {len(curve)} points."
        hint = "Report what you measured, not the setting. Check that a formula or a paste did not replace the results."
        yield curve[0].finding("equals-nominal", message, hint)
    curves = [curve for curve in curves if not any(curve is other for other in nominal)]
    yield from _padded(protocol, name, curves)
    if protocol.sweep_axis is None or protocol.replicate_axis:
        return
    quantity, axis = protocol.quantities[name], protocol.axes[protocol.sweep_axis]
    # A measured frequency follows its setting: it is rightly the same at every level, and no smooth curve.
    follows_axis = bool(axis.unit) and quantity.parsed_unit.kind == axis.parsed_unit.kind and axis.is_frequency
    if not follows_axis:
        yield from _repeated(protocol, curves)
    # Along any other axis the points may be separate things, such as the weights of a set.
    is_response = axis.is_frequency and not follows_axis and quantity.parsed_unit.kind != "ratio"
    is_smooth = is_response if quantity.smooth is None else quantity.smooth
    for curve in curves:
        if len({m.key for m in curve}) == len(curve):
            weighed = [m for m in curve if (m.entry.U or 0) > 0]
            yield from _spikes(protocol, weighed) if is_smooth and weighed else ()
            yield from _jumps(protocol, weighed)


def _curves(protocol: Protocol, column: list[Measurement]) -> list[Curve]:
    """The results along the sweep axis, at each setting of the other axes."""
    if protocol.sweep_axis is None:
        return [column] if column else []
    sweep = list(protocol.grid_axes).index(protocol.sweep_axis)
    others = [index for index in range(len(protocol.grid_axes)) if index != sweep]
    keys, curves = [m.key for m in column], defaultdict[object, Curve](list)
    for m, setting in zip(column, map(itemgetter(*others), keys) if others else repeat(None), strict=False):
        curves[setting].append(m)
    points: list[Any] = protocol.axes[protocol.sweep_axis].points
    if points != sorted(points):
        return [sorted(curve, key=lambda m: m.key[sweep]) for curve in curves.values()]
    return list(curves.values())


def _whole(protocol: Protocol, curve: Curve) -> str:
    return capital(protocol.subject(curve[0].quantity, protocol.setting_of(curve[0].point)))


def _equals_nominal(protocol: Protocol, curve: Curve) -> bool:
    name = curve[0].quantity
    if name not in protocol.nominals or len(curve) < protocol.settings["equals-nominal"]["points"]:
        return False
    axis = protocol.quantities[name].nominal
    written = axis if isinstance(axis, str) and axis in protocol.axes else ""
    return all(m.value.value == protocol.nominals[name][m.key] or m.x == m.point.get(written) for m in curve)


def _padded(protocol: Protocol, name: str, curves: list[Curve]) -> Iterator[Finding]:
    """A measured last digit is zero one time in ten. Equal neighbours on a flat curve count once."""
    wanted = protocol.quantities[name].decimals
    if not wanted:
        return

    def last_digits(curve: Curve) -> list[bool]:
        shown, scale = [m.x for m in curve if m.value.decimals >= wanted], 10 ** (wanted - 1)
        return [-1e-6 < math.remainder(x * scale, 1) < 1e-6 for x, _ in groupby(shown)]

    def is_unlikely(zeros: list[bool]) -> bool:
        n, hits = len(zeros), sum(zeros)
        if hits <= n / 2:
            return False
        logs = (
            math.log(math.comb(n, k)) + k * math.log(0.1) + (n - k) * math.log(0.9)
            for k in range(hits, min(n, hits + 30) + 1)
        )
        return sum(map(math.exp, logs)) <= protocol.settings["padded-decimals"]["probability"] * (1 + 1e-9)

    digits = [last_digits(curve) for curve in curves]
    everywhere = all(all(zeros) for zeros in digits) and is_unlikely([zero for zeros in digits for zero in zeros])
    for curve, zeros in zip(curves, digits, strict=True):
        if zeros and (everywhere or is_unlikely(zeros)):
            share = "every value" if all(zeros) else "most values"
            message = (
                f"{_whole(protocol, curve)} has a zero as decimal {wanted} in {share}, which is unlikely by chance."
            )
            hint = f"Report the {count(wanted, 'decimal')} that you measured. Do not add a zero."
            yield curve[0].finding("padded-decimals", message, hint)


def _repeated(protocol: Protocol, curves: list[Curve]) -> Iterator[Finding]:
    setting, sweep = protocol.settings["repeated-block"], protocol.sweep_axis or ""
    least = min(setting["values"], setting["values_in_part"])
    for first, second in combinations(curves[:60], 2):
        nominals = protocol.nominals.get(first[0].quantity)
        if not nominals and len({m.x for m in first} & {m.x for m in second}) < least:
            continue
        twins = {m.point[sweep]: m for m in first}
        pairs = [(twins[m.point[sweep]], m) for m in second if m.point[sweep] in twins]
        runs = [[b for _, b in run] for same, run in groupby(pairs, lambda pair: pair[0].x == pair[1].x) if same]
        how = "equals"
        if (
            not runs
            and nominals
            and all(a.value.value - nominals[a.key] == b.value.value - nominals[b.key] for a, b in pairs)
        ):
            runs, how = [[b for _, b in pairs]], "deviates from nominal exactly like"
        for run in runs:
            needed = setting["values"] if len(run) == len(pairs) else setting["values_in_part"]
            if len({m.x for m in run}) >= needed:
                other = protocol.describe(protocol.setting_of(first[0].point))
                message = f"{_whole(protocol, second)} {how} that at {other} at {len(run)} points in a row."
                yield run[0].finding(
                    "repeated-block", message, "Check that one set of results was not pasted over the other."
                )
                break


def _spikes(protocol: Protocol, curve: Curve) -> Iterator[Finding]:
    quantity, sweep = protocol.quantities[curve[0].quantity], protocol.sweep_axis or ""
    positions = [float(m.point[sweep]) for m in curve]
    if protocol.axes[sweep].is_frequency and min(positions, default=0) > 0:
        positions = list(map(math.log, positions))
    values, uncertainties = [m.x for m in curve], [m.entry.U or 0 for m in curve]
    for index, size in find_spikes(
        positions, values, uncertainties, period(quantity.parsed_unit), protocol.settings["spike"]
    ):
        m = curve[index]
        message = (
            f"{capital(protocol.subject(m.quantity, m.point))} is {quantity.with_unit(as_reported(m.value))}, off the "
            f"curve through its neighbours by {figure(size, 2)} times its uncertainty."
        )
        yield m.finding("spike", message, "Check it against your records for a typing error.")


def _jumps(protocol: Protocol, curve: Curve) -> Iterator[Finding]:
    """A U far from both its neighbours. A step, which one neighbour shares, is ordinary."""
    inside, at_ends = (protocol.settings["uncertainty-jump"][key] for key in ("ratio", "ratio_at_ends"))
    sizes = [m.entry.U or 0 for m in curve]
    if len(sizes) < 3 or max(sizes) < min(inside, at_ends) * min(sizes):
        return
    # An end has one neighbour, so it is also held against the next one, and the trend of the two.
    around = [(sizes[1], sizes[2], sizes[1] ** 2 / sizes[2]), *zip(sizes, sizes[2:], strict=False)]
    around.append((sizes[-2], sizes[-3], sizes[-2] ** 2 / sizes[-3]))
    for index, (m, size, others) in enumerate(zip(curve, sizes, around, strict=True)):
        if size == others[0]:
            continue
        needed = inside if len(others) == 2 else at_ends
        if (
            not needed * others[0] > size > others[0] / needed
            and not needed * max(others) > size > min(others) / needed
        ):
            quantity, near = protocol.quantities[m.quantity], sizes[index - 1 if index else 1]
            message = (
                f"The uncertainty of {protocol.subject(m.quantity, m.point)} is {quantity.with_unit(figure(size, 4))}, "
                f"against {quantity.with_unit(figure(near, 4))} beside it."
            )
            yield m.finding("uncertainty-jump", message, "Check it for a slipped decimal point.", at_uncertainty=True)
