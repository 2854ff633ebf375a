"""What the air velocity costs, and what the bore costs. Values come in SI, as arrays along the horizontal axis."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from pneuteach.figures.style import GAS, INK, LIMIT, MUTED, PRESSURE, SOLIDS, label, new_figure, tint

_LAYERS = {"air friction": GAS, "sand friction": SOLIDS, "bends": "#B0569A", "lift and acceleration": MUTED}


def velocity_figure(top_pressure: float, top_power: float) -> Figure:
    """Two empty panels for `draw_velocity`, with room for `top_pressure` and `top_power`."""
    figure = new_figure(1, 2, height=3.7, width_ratios=[3, 2])
    pressure, power = figure.axes
    pressure.set(ylabel="Pressure drop (kPa)", ylim=(0, 1.2 * top_pressure / 1000))
    power.set(ylabel="Power taken by the air (kW)", ylim=(0, top_power / 1000))
    for axes in figure.axes:
        axes.set(xlabel="Air velocity (m/s)", xlim=(0, 40))
    return figure


def draw_velocity(
    figure: Figure, velocities: np.ndarray, losses: Mapping[str, np.ndarray], area: float, chosen: float
) -> None:
    """`velocities` start at saltation. `losses` are air friction, sand friction, bends, and lift and acceleration."""
    pressure, power = figure.axes
    total = sum(losses.values()) / 1000
    layers = [losses[name] / 1000 for name in _LAYERS]
    fills = [tint(color, 0.55) for color in _LAYERS.values()]
    pressure.stackplot(velocities, layers, labels=_LAYERS, colors=fills)
    pressure.legend(loc="upper right", reverse=True, ncols=2, columnspacing=0.8, handlelength=1, fontsize=8)
    for axes, curve in ((pressure, total), (power, total * velocities * area)):
        axes.axvspan(0, velocities[0], color=tint(LIMIT, 0.12), linewidth=0)
        label(axes, (velocities[0] / 2, axes.get_ylim()[1] / 2), "sand settles", "centre", color=LIMIT, rotation=90)
        axes.plot(velocities, curve, color=INK)
        height = np.interp(chosen, velocities, curve)
        axes.plot([chosen, chosen], [0, height], color=INK, linestyle=":", marker="o", markevery=[1])


def bore_figure() -> Figure:
    """An empty panel for `draw_bore`."""
    figure = new_figure(height=3.7)
    figure.axes[0].set(xlabel="Bore (mm)", ylabel="Pressure drop of the line (kPa)", xlim=(25, 125), ylim=(0, 120))
    return figure


def draw_bore(figure: Figure, bores: np.ndarray, drops: np.ndarray, stock: Sequence[float], rating: float) -> None:
    """Plot `drops` against `bores`, and mark each `stock` size by whether it is within the blower's `rating`."""
    axes = figure.axes[0]
    axes.axhspan(rating / 1000, 120, color=tint(LIMIT, 0.12), linewidth=0)
    axes.axhline(rating / 1000, color=LIMIT, linestyle="--", linewidth=1.2)
    label(axes, (124, rating / 1000), "more than the blower can add", color=LIMIT, ha="right")
    axes.plot(1000 * bores, drops / 1000, color=PRESSURE)
    for bore, drop in zip(stock, np.interp(stock, bores, drops), strict=True):
        if drop < 112_000:
            # The label goes on the side away from the rating's line.
            if drop <= rating:
                color, marker, side, towards = PRESSURE, "o", "below", "right"
            else:
                color, marker, side, towards = LIMIT, "X", "above", "left"
            axes.plot(1000 * bore, drop / 1000, color=color, marker=marker, markersize=8)
            label(axes, (1000 * bore, drop / 1000), f"{1000 * bore:.0f} mm", side, gap=6, ha=towards, fontsize=9)
