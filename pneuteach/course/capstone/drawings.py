"""Methods side by side: where each spends the pressure, and how each responds to its inputs."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pneuteach.figures.style import GAS, INK, LIMIT, MUTED, PALETTE, PRESSURE, SOLIDS, label, new_figure, tint
from pneuteach.methods.comparison import Comparison
from pneuteach.methods.limits import ADVISED_MARGIN, margin_text
from pneuteach.methods.sections import CAUSES

_CAUSE_LOOKS = {
    cause: {"facecolor": tint(colour, 0.45), "edgecolor": colour, "hatch": hatch}
    for cause, colour, hatch in zip(
        CAUSES, (GAS, SOLIDS, PRESSURE, PALETTE[3], PALETTE[4], MUTED), ("", "//", "", "..", "\\\\", ""), strict=True
    )
}
_METHOD_LOOKS = ((GAS, ""), (SOLIDS, "///"), (PRESSURE, "..."))


def causes_figure(methods: Sequence[str], unit: str) -> Figure:
    """Empty panels for `draw_causes`."""
    figure = new_figure(1, 2, height=3.2, width_ratios=(5, 2), sharey=True)
    drops, margins = figure.axes
    drops.set(yticks=range(len(methods)), yticklabels=methods, ylim=(len(methods) - 0.5, -0.6))
    drops.set_xlabel(f"Pressure drop ({unit})")
    drops.set_title("Where the pressure goes")
    margins.set(xlim=(0, 3), xticks=[0, 1, ADVISED_MARGIN, 2, 3], xticklabels=["0", "1", f"{ADVISED_MARGIN}", "2", "3"])
    margins.set_xlabel("Air velocity ÷ saltation")
    margins.set_title("Least margin")
    margins.axvline(ADVISED_MARGIN, color=LIMIT, linestyle="--", linewidth=1.2)
    for axes in figure.axes:
        axes.grid(False, axis="y")
    keys = [Patch(label=cause.capitalize(), **look) for cause, look in _CAUSE_LOOKS.items()]  # type: ignore[arg-type]
    figure.legend(handles=keys, loc="outside lower center", ncols=6, frameon=False, fontsize=9, columnspacing=1.2)
    return figure


def draw_causes(figure: Figure, methods: Sequence[str], comparison: Comparison) -> Figure:
    """Draw a row on a `causes_figure` for each of `methods`: its drop by cause, and its least margin."""
    drops, margins = figure.axes
    for row, method in enumerate(methods):
        result = comparison.results.get(method)
        if result is None:
            label(drops, (0, row), "no result", "right", color=LIMIT)
            continue
        total = 0.0
        for cause, loss in result.losses.items():
            drops.barh(row, loss.magnitude, 0.6, left=total, **_CAUSE_LOOKS[cause])  # type: ignore[arg-type]
            total += loss.magnitude
        label(drops, (total, row), f"{total:.2f}", "right")
        if limit := result.tightest("saltation"):
            margins.barh(row, limit.margin, 0.6, color=tint(MUTED, 0.3))
            label(margins, (0, row), margin_text(limit.margin), "right")
    drops.set_xlim(0, 1.15 * max((r.pressure_drop.magnitude for r in comparison.results.values()), default=1))
    return figure


def sensitivity_figure(inputs: Sequence[str], by_method: Mapping[str, Sequence[float]]) -> Figure:
    """A group of bars for each input, with a bar for each of up to three methods."""
    figure = new_figure(height=4.2)
    (axes,) = figure.axes
    rows = np.arange(len(inputs))
    for index, (method, values) in enumerate(by_method.items()):
        colour, hatch = _METHOD_LOOKS[index]
        look = {"facecolor": tint(colour, 0.45), "edgecolor": colour, "hatch": hatch}
        bars = axes.barh(rows + 0.27 * (index - 1), values, 0.25, label=method, **look)  # type: ignore[arg-type]
        texts = [f"{value:+.2f}".replace("-", "−") if value else "not used" for value in values]
        axes.bar_label(bars, texts, padding=3, fontsize=8.5, color=INK)
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.set(yticks=rows, yticklabels=inputs, ylim=(len(inputs) - 0.5, -0.5))
    axes.set_xlabel("Sensitivity: % change in the pressure drop, for each 1 % rise in the input")
    axes.margins(x=0.1)
    axes.grid(False, axis="y")
    axes.legend(loc="lower left")
    return figure


def doubts_figure(swings: Mapping[str, tuple[float, float]]) -> Figure:
    """A bar for each doubt, from its lowest to its highest change in per cent. The widest is on top."""
    figure = new_figure(height=3.3)
    (axes,) = figure.axes
    ordered = sorted(swings, key=lambda name: swings[name][1] - swings[name][0])
    for row, name in enumerate(ordered):
        low, high = swings[name]
        axes.barh(row, high - low, 0.55, left=low, facecolor=tint(GAS, 0.45), edgecolor=GAS)
        for value, side in ((low, "left"), (high, "right")):
            if value:
                label(axes, (value, row), f"{value:+.0f} %".replace("-", "−"), side)
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.set(yticks=range(len(ordered)), yticklabels=ordered, xlabel="Change in the pressure drop (%)")
    axes.margins(x=0.16)
    axes.grid(False, axis="y")
    return figure
