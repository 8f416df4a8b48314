"""Which plots a check and a report show."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from validator.comparison.outcome import SCORE_NAMES, Equivalence, PrecisionLevel, Reference, Score, Stability
from validator.exhibits.curves import MOST_CURVES, Row, along_sweep, curves_of, over_unit, x_of
from validator.exhibits.evaluation import scale_of
from validator.exhibits.plots import Panel, Plot, Series
from validator.protocol.model import Protocol

_MOST_PANELS = 8
_MANY_POINTS = 30


def _by_point(protocol: Protocol, rows: Iterable[Row]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(protocol.describe(row.point), []).append(row)
    return groups


def equivalence_plots(
    protocol: Protocol, rows: Sequence[Equivalence], references: Sequence[Reference]
) -> Iterator[Plot]:
    quantity = rows[0].quantity
    (scale, unit), axes = scale_of(protocol, rows), list(rows[0].point)
    y_label = "d" + (f" / {unit}" if unit else "")
    # Where a d spans several artefacts, the band is that of the best known one.
    widths: dict[tuple[object, ...], float] = {}
    for reference in sorted(references, key=lambda reference: -reference.U):
        size = abs(reference.value) if protocol.evaluation.relative else 1
        widths[tuple(reference.point[name] for name in axes)] = scale * reference.U / (size or 1)
    # Values of their own have no band in common.
    band_name = "" if references[0].participant else "± U of the reference value"
    rows = [row.model_copy(update={"d": scale * row.d, "U": scale * row.U}) for row in rows] if scale != 1 else rows
    curves = curves_of(protocol, rows)
    # A few labels, such as elements or artefacts, make no curve and share no scale.
    if protocol.sweep_axis is None and len(protocol.points) <= MOST_CURVES:
        curves = _by_point(protocol, rows)
    for setting, curve in list(curves.items())[:MOST_CURVES]:
        subject = protocol.title_of(quantity) + (f" at {setting}" if setting else "")
        by_name: dict[str, list[Equivalence]] = {name: [] for name in protocol.participants}
        by_x: dict[float, list[Equivalence]] = {}
        for row in curve:
            by_name.setdefault(row.participant, []).append(row)
            by_x.setdefault(x_of(protocol, row.point), []).append(row)
        names = [name for name, own in by_name.items() if own]
        half_widths = {x: widths[tuple(at[0].point.values())] if band_name else 0 for x, at in by_x.items()}
        band = Series(band_name, list(by_x), list(half_widths.values()))
        panels = [
            Panel(name, [_series([x_of(protocol, r.point) for r in by_name[name]], by_name[name])], band)
            for name in names
        ]
        reaches = sorted(abs(row.d) + row.U for row in curve)
        usual = 1.15 * reaches[int(0.9 * len(reaches))]
        for start in range(0, len(panels) if len(by_x) > 1 else 0, _MOST_PANELS):
            caption = (
                f"Degrees of equivalence of {subject}, with U(d), for each laboratory{' (continued)' * bool(start)}."
            )
            plot = along_sweep(protocol, caption, panels[start : start + _MOST_PANELS], y_label, "|d| > U(d)")
            yield plot
            # A few wide uncertainties, as at the lowest frequencies, would flatten all the rest.
            if len(by_x) > _MANY_POINTS and reaches[-1] > 2 * usual:
                yield replace(plot, caption=f"{caption} The vertical scale is enlarged.", y_reach=usual)
        panels = [
            Panel(
                protocol.describe(
                    {n: v for n, v in by_x[x][0].point.items() if n == protocol.sweep_axis or not protocol.sweep_axis}
                ),
                [_series([names.index(r.participant) for r in by_x[x]], by_x[x])],
                Series(band.name, [-0.6, len(names) - 0.4], [half_widths[x]] * 2),
            )
            for x in _showcase(protocol, list(by_x))
        ]
        yield Plot(
            f"Degrees of equivalence of {subject}, with U(d): all laboratories.",
            panels,
            "",
            y_label,
            categories=names,
            marked_means="|d| > U(d)",
        )


def _series(x: Sequence[float], rows: list[Equivalence]) -> Series:
    return Series("", list(x), [r.d for r in rows], [r.U for r in rows], [not r.is_equivalent for r in rows])


def _showcase(protocol: Protocol, positions: list[float]) -> list[float]:
    """Three points to stand for a curve: 250 Hz, 1 kHz and 4 kHz or the nearest, or else its ends and middle."""
    sweep = protocol.sweep_axis
    if sweep and protocol.axes[sweep].is_frequency:
        scale = float(protocol.axes[sweep].parsed_unit.scale)
        return sorted({min(positions, key=lambda x: abs(x * scale - hertz)) for hertz in (250, 1000, 4000)})
    return sorted({positions[0], positions[len(positions) // 2], positions[-1]})


def score_plots(protocol: Protocol, rows: Sequence[Score]) -> Iterator[Plot]:
    """At each point, the laboratories in the order of the score that counts."""
    by_point = _by_point(protocol, (row for row in rows if row.judged_by))
    levels = {
        "Warning signal": protocol.settings["warning-signal"]["above"],
        "Action signal": protocol.settings["action-signal"]["from"],
    }
    for where, scores in list(by_point.items())[:MOST_CURVES]:
        heights, names = zip(*sorted((getattr(s, s.judged_by or ""), s.participant) for s in scores), strict=True)
        kinds = {score.judged_by or "" for score in scores}
        name, reach = " or ".join(sorted(SCORE_NAMES[kind] for kind in kinds)), 3 * levels["Action signal"]
        limits = [Series(n, [-0.6, len(names) - 0.4], [side * at] * 2) for n, at in levels.items() for side in (-1, 1)]
        is_cut = max(map(abs, heights)) > reach
        caption = f"{name} scores of {protocol.title_of(rows[0].quantity)}{f' at {where}' if where else ''}."
        caption += " The longest bars are cut short." * is_cut
        panel = Panel("", [Series("", list(range(len(names))), list(heights))], limits=limits)
        yield Plot(caption, [panel], "", name, categories=names, as_bars=True, y_reach=reach if is_cut else None)


def stability_plots(protocol: Protocol, rows: Sequence[Stability]) -> Iterator[Plot]:
    quantity, first = rows[0].quantity, min(row.repeats[0].date for row in rows)
    for setting, curve in list(curves_of(protocol, rows).items())[:MOST_CURVES]:
        shown = _showcase(protocol, [x_of(protocol, row.point) for row in curve])
        panels = [
            Panel(
                protocol.describe(row.point),
                [
                    Series(
                        "",
                        [(r.date - first).days for r in row.repeats],
                        [r.from_first for r in row.repeats],
                        [r.U for r in row.repeats],
                    )
                ],
                limits=[Series("First measurement", [0, (row.repeats[-1].date - first).days], [0, 0])],
            )
            for row in curve
            if x_of(protocol, row.point) in shown
        ]
        caption = (
            f"The pilot's repeats of {protocol.title_of(quantity)}{f' at {setting}' if setting else ''}, "
            "with U, less the first."
        )
        yield Plot(caption, panels, f"Days since {first}", "Change" + over_unit(protocol, quantity))


def mandel_plots(protocol: Protocol, levels: Sequence[PrecisionLevel]) -> Iterator[Plot]:
    names = list(dict.fromkeys(cell.participant for level in levels for cell in level.cells))
    fullest = max(levels, key=lambda level: level.laboratories)
    for statistic, critical, sides in (("h", fullest.h_critical, (-1, 1)), ("k", fullest.k_critical, (1,))):
        series = [
            Series(
                "", [names.index(c.participant) for c in level.cells], [getattr(c, statistic) or 0 for c in level.cells]
            )
            for level in levels[:60]
        ]
        ends = [-0.6, len(names) - 0.4]
        limits = [
            Series(f"{p} limit", ends, [side * limit] * 2)
            for p, limit in zip(("5 %", "1 %"), critical, strict=False)
            for side in sides
        ]
        order = (
            f" Each laboratory's bars run from {protocol.describe(levels[0].point)} "
            f"to {protocol.describe(levels[:60][-1].point)}."
        )
        caption = f"Mandel's {statistic} of {protocol.title_of(levels[0].quantity)}.{order if len(levels) > 1 else ''}"
        yield Plot(caption, [Panel("", series, limits=limits)], "", statistic, categories=names, as_bars=True)
