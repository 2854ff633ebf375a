"""The Zenz-Othmer method in pictures: one section, the six terms of every section, and the effect of section length."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from pneuteach.figures.style import (
    GAS,
    INK,
    MUTED,
    PALETTE,
    PRESSURE,
    SOLIDS,
    arrow,
    dimension,
    drawing_axes,
    label,
    new_figure,
    tint,
)
from pneuteach.line import Bend
from pneuteach.methods.zenz_othmer import ZenzOthmerResult
from pneuteach.physics.notation import L, P, dP

_MOST_MARKERS = 70
_TERMS = {
    "solids_friction": (SOLIDS, ""),
    "gas_friction": (GAS, ""),
    "acceleration": (PALETTE[4], "////"),
    "solids_lift": (PRESSURE, ""),
    "gas_lift": (INK, ""),
    "miscellaneous": (tint(MUTED, 0.6), "xxx"),
}


def draw_sections() -> Figure:
    """The start of a vacuum line, cut into sections. The growth of the arrows is exaggerated."""
    figure = new_figure(height=2.75)
    axes = drawing_axes(figure.axes[0], (-2.3, 13.3), (-2.55, 2.85))
    chance, width = np.random.default_rng(8), 4
    for number in range(3):
        x = number * width
        axes.add_patch(Rectangle((x, -0.7), width, 1.4, color=tint(GAS, 0.24 - 0.08 * number), linewidth=0))
        count = 36 - 7 * number
        along = x + (np.arange(count) + chance.uniform(0.2, 0.8, count)) * width / count
        across = chance.permutation(np.linspace(-0.58, 0.58, count))
        clear = (abs(across) > 0.2) | (along > x + 2 + 0.55 * number)  # of the arrow and its label
        axes.plot(along[clear], across[clear], "o", color=SOLIDS, markersize=3.5)
        arrow(axes, (x, 0), (x + 1.3 + 0.55 * number, 0), f"$V_{number}$", color=GAS)
        dimension(axes, (x, -1.2), (x + width, -1.2), f"section {number + 1}, length $L$")
        label(axes, (x + width / 2, -2.2), f"worked at station {number}", "centre", color=MUTED)
        arrow(axes, (x + 1, 1.95), (x + width - 1, 1.95), rf"$-\,\Delta P_{number + 1}$", color=PRESSURE, side="above")
    for station in range(4):
        x = station * width
        axes.plot([x, x], [-0.7, 1], color=MUTED, linestyle="--", linewidth=1)
        label(axes, (x, 1), f"station {station}", gap=2)
        label(axes, (x, 1.95), f"$P_{station}$", "centre", color=PRESSURE, fontsize=12)
    for y in (-0.7, 0.7):
        axes.plot([0, 13], [y, y], color=INK, linewidth=2)
    label(axes, (0, 0), "ambient air,\npellets at rest", "left", gap=8)
    return figure


def draw_terms(result: ZenzOthmerResult) -> Figure:
    """A stacked bar for each section, in US units."""
    figure = new_figure(height=3.7)
    axes, rows = figure.axes[0], result.rows
    numbers, top = np.arange(1, len(rows) + 1), np.zeros(len(rows))
    for term, (colour, hatch) in _TERMS.items():
        heights = dP.to_quantity(np.array([getattr(row, term) for row in rows]), "US").magnitude
        look: dict[str, Any] = {"color": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0}
        axes.bar(numbers, heights, 0.78, top, label=term.replace("_", " ").capitalize(), **look)
        top = top + heights
    for number, row, height in zip(numbers, rows, top, strict=True):
        if isinstance(result.line.route[row.cut.part], Bend):
            name = "bend"
        elif number == 1:
            name = "feed"
        elif row.miscellaneous:
            name = "dust\ncollector"
        else:
            continue
        shift = 0.3 if row.miscellaneous else 0
        label(axes, (number + shift, height), name, gap=2, fontsize=8.5)
    riser = [number for number, row in zip(numbers, rows, strict=True) if row.cut.rise]
    label(axes, (float(np.mean(riser)), top[riser[-1] - 1]), "riser", gap=3, fontsize=8.5)
    axes.set(xticks=numbers, xlabel="Section", ylabel="Pressure drop (psi)", title="The six terms, section by section")
    axes.set(ylim=(0, 1.25 * top.max()), xlim=(0.3, len(rows) + 1.3))
    axes.grid(False, axis="x")
    axes.legend(ncols=3, loc="upper left")
    return figure


def march_figure() -> Figure:
    """Two empty panels for `draw_march`."""
    figure = new_figure(1, 2, height=3.5, width_ratios=[1.35, 1])
    along, total = figure.axes
    along.set(title="The march", xlabel="Equivalent length from the feed (ft)", ylabel="Absolute pressure (psia)")
    total.set(title="The answer", xlabel="Longest section (ft)", ylabel="Pressure drop of the line (psi)")
    return figure


def draw_march(
    figure: Figure, result: ZenzOthmerResult, limit: ZenzOthmerResult, curve: tuple[Sequence[float], Sequence[float]]
) -> None:
    """`result` beside the `limit` of very short sections. `curve` has section lengths in ft and their drops in psi."""
    along, total = figure.axes
    marker = "o" if len(result.rows) < _MOST_MARKERS else ""
    along.plot(*_pressure_along(limit), color=MUTED, linestyle="--", label="Very short sections")
    along.plot(*_pressure_along(result), color=PRESSURE, marker=marker, markersize=4, label="Your sections")
    along.legend(loc="upper right")
    total.axhline(limit.pressure_drop.m_as("psi"), color=MUTED, linestyle="--")
    total.plot(*curve, color=PRESSURE, linewidth=1.2)
    length = result.line.zenz_othmer.section_length.m_as("ft")
    total.plot(length, result.pressure_drop.m_as("psi"), "o", color=PRESSURE, markersize=8)


def _pressure_along(result: ZenzOthmerResult) -> tuple[np.ndarray, np.ndarray]:
    """The equivalent length up to each station in ft, and the pressure there in psia."""
    lengths = np.array(list(accumulate((row.cut.length for row in result.rows), initial=0.0)))
    pressures = np.array([result.rows[0].inlet_pressure, *(row.outlet_pressure for row in result.rows)])
    return L.to_quantity(lengths, "US").magnitude, P.to_quantity(pressures, "US").magnitude
