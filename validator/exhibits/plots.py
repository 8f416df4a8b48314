"""Plots as SVG for a page. Shape and line carry every meaning that colour does."""

import hashlib
import io
import math
import re
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from validator.messages.wording import figure, printable

_INK, _BAND, _ALARM = "#17365d", "#d5dbe3", "#b3261e"
_COLOURS = [_INK, "#b45f06", "#1b7a5a", "#7b3f98", "#5f6b7a", "#0b76b7"]
_MARKERS = "os^vPX"
_DENSE = 40
_LONGEST_NAME = 18
_STYLE = {
    "font.size": 8.5,
    "font.family": "sans-serif",
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#5f6b7a",
    "axes.formatter.useoffset": False,
    "svg.fonttype": "none",
    # A dollar sign in a user's label is text, not mathematics.
    "text.parse_math": False,
}
# Matplotlib's settings are shared by the whole process.
_DRAWING = threading.Lock()


@dataclass
class Series:
    name: str
    x: list[float]
    y: list[float]
    U: list[float] = field(default_factory=list)
    marked: list[bool] = field(default_factory=list)
    hollow: list[bool] = field(default_factory=list)
    """Set apart by an open marker or bar."""
    is_faint: bool = False
    """One of a crowd, with no name or colour of its own."""


@dataclass
class Panel:
    title: str
    series: list[Series]
    band: Series | None = None
    """Shaded from −y to y."""
    limits: list[Series] = field(default_factory=list)
    centre: float = 0
    """What the band lies around."""
    y_range: tuple[float, float] | None = None
    """What lies beyond it is shown at the edge."""
    y_label: str = ""
    """In place of the plot's."""
    categories: Sequence[str] = ()
    """In place of the plot's."""


@dataclass
class Plot:
    caption: str
    panels: list[Panel]
    x_label: str
    y_label: str
    is_logarithmic: bool = False
    categories: Sequence[str] = ()
    """The names of the positions 0, 1, 2 and so on."""
    marked_means: str = ""
    as_bars: bool = False
    y_reach: float | None = None
    """Shows only this far either side of zero."""
    hollow_means: str = ""

    def svg(self) -> str:
        import matplotlib
        from matplotlib.figure import Figure

        is_wide = (
            len(self.panels) == 1
            or len(self.categories) > 8
            or any(len(s.x) > _DENSE for p in self.panels for s in p.series)
        )
        columns = 1 if is_wide else 3 if len(self.panels) == 3 and not self.is_logarithmic else 2
        rows = math.ceil(len(self.panels) / columns)
        slant = 0.06 * min(max(7.5, *map(len, self.categories)), _LONGEST_NAME) if self.categories else 0
        panel_height, top, bottom = (
            (2.3 if rows == 1 else 1.5),
            0.55 if self.panels[0].title else 0.35,
            0.275 + slant if slant else 0.5,
        )
        gap = 0.6 + slant
        height = top + bottom + rows * panel_height + (rows - 1) * gap
        settings: Any = _STYLE | {"svg.hashsalt": hashlib.sha256(self.caption.encode()).hexdigest()}
        text = io.StringIO()
        with _DRAWING, matplotlib.rc_context(settings), warnings.catch_warnings():
            # The browser draws the text, so a glyph that Matplotlib's own font lacks does no harm.
            warnings.filterwarnings("ignore", "Glyph")
            canvas = Figure(figsize=(7.4, height))
            # Fixed margins: Matplotlib's own layout draws everything twice.
            grid = canvas.add_gridspec(
                rows,
                columns,
                left=0.095,
                right=0.985,
                top=1 - top / height,
                bottom=bottom / height,
                hspace=gap / panel_height,
                wspace=0.22,
            )
            axes = [canvas.add_subplot(grid[divmod(n, columns)]) for n in range(len(self.panels))]
            for index, (axis, panel) in enumerate(zip(axes, self.panels, strict=True)):
                self._draw(axis, panel, is_narrow=columns > 1)
                axis.set_ylabel(printable(self.y_label) if index % columns == 0 else "")
                axis.set_xlabel(printable(self.x_label) if index >= len(axes) - columns else "")
            _share_limits(axes, "y")
            _share_limits(axes, "x")
            for axis in axes if self.y_reach else []:
                axis.set_ylim(-(self.y_reach or 0), self.y_reach)
            entries = {
                name: handle for axis in axes for handle, name in zip(*axis.get_legend_handles_labels(), strict=True)
            }
            if entries:
                canvas.legend(
                    entries.values(), entries, loc="upper right", ncols=min(len(entries), 5), frameon=False, fontsize=8
                )
            canvas.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        svg = text.getvalue()
        svg = re.sub(r"(?s)<style.*?</style>|(?<=<g) id=\"[^\"]*\"", "", svg[svg.index("<svg") :])
        return (
            re.sub(r' (?:xmlns(?::xlink)?|width|height)="[^"]*"(?=[^<>]*>)', "", svg[: svg.index(">") + 1])
            + svg[svg.index(">") + 1 :]
        )

    def _draw(self, axis: Any, panel: Panel, is_narrow: bool) -> None:
        from matplotlib.ticker import MaxNLocator

        axis.set_title(printable(panel.title))
        axis.grid(axis="y", color="#e8ecf0", linewidth=0.6)
        axis.set_axisbelow(True)
        axis.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        if panel.band:
            axis.fill_between(
                panel.band.x, [-y for y in panel.band.y], panel.band.y, color=_BAND, linewidth=0, label=panel.band.name
            )
            axis.axhline(0, color="#5f6b7a", linewidth=0.7)
        for limit in panel.limits:
            is_first_kind = limit.name == panel.limits[0].name
            axis.plot(
                limit.x,
                limit.y,
                color="#333333",
                linewidth=1,
                linestyle="--" if is_first_kind else ":",
                drawstyle="steps-mid",
                label=limit.name,
                marker="_" if len(limit.x) == 1 else "",
                markersize=40,
            )
        for index, series in enumerate(panel.series):
            self._series(axis, series, index, len(panel.series))
        positions = sorted({x for series in panel.series for x in series.x})
        if self.categories:
            step = math.ceil(len(self.categories) / 45)
            names = [printable(name)[:_LONGEST_NAME] for name in self.categories[::step]]
            axis.set_xticks(
                range(0, len(self.categories), step), names, rotation=40, ha="right", rotation_mode="anchor"
            )
            axis.set_xlim(-0.6, len(self.categories) - 0.4)
        elif self.is_logarithmic and positions:
            axis.set_xscale("log")
            ticks = _frequency_ticks(sorted({*positions, *(panel.band.x if panel.band else [])}), is_narrow)
            axis.set_xticks(ticks, [f"{figure(x / 1000, 3)}k" if x >= 1000 else figure(x, 3) for x in ticks])
            axis.minorticks_off()

    def _series(self, axis: Any, series: Series, index: int, total: int) -> None:
        colour, name = _COLOURS[index % len(_COLOURS)], printable(series.name) or None
        offset = index - (total - 1) / 2
        # Series stand a little apart, so that their bars do not hide each other.
        x = [
            p * 1.07**offset if self.is_logarithmic else p + 0.7 * offset / total * bool(self.categories)
            for p in series.x
        ]
        if self.as_bars:
            axis.bar(x, series.y, 0.6 / total, color=_INK, label=name)
            axis.axhline(0, color="#5f6b7a", linewidth=0.7)
        elif len(x) > _DENSE and not self.categories:
            x = series.x
            axis.plot(
                x, series.y, color=colour, linewidth=1.3, linestyle=("-", "--", "-.")[index % 3], label=name or "Result"
            )
            for side in (-1, 1) if series.U else ():
                axis.plot(
                    x,
                    [y + side * u for y, u in zip(series.y, series.U, strict=True)],
                    color=colour,
                    linewidth=0.7,
                    linestyle=(0, (3, 1.5)),
                    label="Result ± U",
                )
        else:
            axis.errorbar(
                x,
                series.y,
                series.U or None,
                fmt=_MARKERS[index % len(_MARKERS)],
                color=colour,
                markersize=3.5,
                elinewidth=0.9,
                capsize=2,
                label=name,
            )
        if marked := [(p, y) for p, y, flag in zip(x, series.y, series.marked, strict=False) if flag]:
            axis.plot(
                *zip(*marked, strict=True),
                "D",
                color=_ALARM,
                markerfacecolor="none",
                markersize=7.5,
                label=self.marked_means,
            )


def _share_limits(axes: list[Any], direction: str) -> None:
    ends = [end for axis in axes for end in getattr(axis, f"get_{direction}lim")()]
    for axis in axes:
        getattr(axis, f"set_{direction}lim")(min(ends), max(ends))


def _frequency_ticks(positions: list[float], is_narrow: bool) -> list[float]:
    if len(positions) <= 14:
        # From the top, so that 12.5k gives way to 16k where they would touch.
        room, ticks = (positions[-1] / positions[0]) ** (0.1 if is_narrow else 0.06), positions[-1:]
        for position in reversed(positions):
            ticks += [position] if position * room < ticks[-1] else []
        return ticks[::-1]
    decades = range(math.floor(math.log10(positions[0])), math.ceil(math.log10(positions[-1])) + 1)
    steps = (1, 2, 5) if len(decades) <= 6 else (1,)
    return [
        x
        for decade in decades
        for step in steps
        if positions[0] * 0.99 <= (x := step * 10.0**decade) <= positions[-1] * 1.01
    ]
