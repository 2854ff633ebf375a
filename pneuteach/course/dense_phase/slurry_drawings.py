"""A slurry system, its pumps, flow curves, and the choice of its pipe."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from pneuteach.figures.sketch import Color
from pneuteach.figures.style import (
    GAS,
    INK,
    LIMIT,
    MUTED,
    PALETTE,
    PRESSURE,
    SOLIDS,
    arrow,
    drawing_axes,
    label,
    new_figure,
    tint,
)
from pneuteach.physics.slurry import CENTRIFUGAL_LIMIT

Points = list[tuple[float, float]]
_SLURRY, _WATER, _STEEL = tint(SOLIDS, 0.45), tint(GAS, 0.2), tint(MUTED, 0.45)


def _shape(axes: Axes, corners: Points, fill: Color, edge: Color = INK) -> None:
    axes.add_patch(Polygon(corners, facecolor=fill, edgecolor=edge, linewidth=1.2, zorder=3))


def _box(axes: Axes, x: float, y: float, width: float, height: float, fill: Color) -> None:
    axes.add_patch(Rectangle((x, y), width, height, facecolor=fill, edgecolor=INK, linewidth=1.2, zorder=3))


def _duct(axes: Axes, points: Points, width: float = 5) -> None:
    for color, thickness in ((INK, width + 2.2), (_SLURRY, width)):
        axes.plot(*zip(*points, strict=True), color=color, linewidth=thickness, solid_capstyle="butt", zorder=2)


def system_figure() -> Figure:
    """A slurry system, from the mill to the thickener."""
    figure = new_figure(height=3.1)
    axes = drawing_axes(figure.axes[0], (-0.3, 15.3), (-1.3, 4.7))
    _shape(axes, [(0, 4), (1.6, 4), (1, 3), (0.6, 3)], tint(SOLIDS, 0.7))
    label(axes, (0.8, 4), "solids")
    _box(axes, 0.1, 2.1, 1.4, 0.9, _STEEL)
    label(axes, (0.8, 2.55), "mill", "centre", zorder=5)
    axes.plot([1.5, 2.5], [2.55, 2.55], color=SOLIDS, linewidth=1.6)
    arrow(axes, (2.5, 2.55), (2.5, 1.75), color=SOLIDS)
    _box(axes, 2.1, 0, 1.9, 1.7, _SLURRY)
    axes.plot([3.05, 3.05], [2.1, 0.45], color=INK, zorder=4)
    _shape(axes, [(2.55, 0.3), (2.55, 0.6), (3.55, 0.3), (3.55, 0.6)], INK)
    label(axes, (3.05, 0), "stirred tank", "below")
    _duct(axes, [(4, 0.4), (8.6, 0.4), (10.3, 2), (12.2, 2)])
    for x, name in ((5.1, "pump"), (7.7, "booster,\nif needed")):
        axes.add_patch(Circle((x, 0.4), 0.4, facecolor="white", edgecolor=INK, linewidth=1.2, zorder=3))
        _shape(axes, [(x - 0.18, 0.17), (x - 0.18, 0.63), (x + 0.3, 0.4)], INK)
        label(axes, (x, 0), name, "below")
    arrow(axes, (5.9, 0.85), (6.9, 0.85), "slurry", color=SOLIDS, side="above")
    label(axes, (9.6, 1), "pipeline", "right", gap=8)
    _shape(axes, [(12.2, 2.5), (14.8, 2.5), (14.8, 1.7), (12.2, 1.7)], _WATER)
    _shape(axes, [(12.2, 1.7), (14.8, 1.7), (13.7, 0.9), (13.3, 0.9)], tint(SOLIDS, 0.7))
    label(axes, (13.5, 2.1), "thickener", "centre", zorder=5)
    arrow(axes, (13.5, 0.9), (13.5, 0), "solids, to a filter\nor a pond", color=SOLIDS)
    axes.plot([14.3, 14.3, 3.6], [2.5, 3.4, 3.4], color=GAS, linewidth=1.6)
    arrow(axes, (3.6, 3.4), (3.6, 1.75), color=GAS)
    arrow(axes, (9.5, 3.4), (8.5, 3.4), "water, used again", color=GAS, side="above")
    for x, stage in ((2.9, "1  Prepare"), (8, "2  Pump"), (13.5, "3  Dewater")):
        label(axes, (x, 4.2), stage, fontweight="bold")
    return figure


def _reciprocating(axes: Axes, is_plunger: bool) -> None:
    """On its delivery stroke: the upper ball is lifted, and the lower one is on its seat."""
    _duct(axes, [(0.6, -1.9), (0.6, 1.9)], 17)
    _box(axes, 0.9, -0.6, 2, 1.2, _SLURRY)
    axes.plot([0.9, 0.9], [-0.57, 0.57], color=_SLURRY, linewidth=5, solid_capstyle="butt", zorder=3)
    for seat, lift in ((0.85, 0.5), (-1.35, 0.16)):
        axes.hlines([seat, seat], [0.3, 0.75], [0.45, 0.9], color=INK, linewidth=2.5, zorder=4)
        axes.add_patch(Circle((0.6, seat + lift), 0.19, color=INK, zorder=4))
    label(axes, (0.95, 1.4), "valve open", "right")
    label(axes, (0.95, -1.25), "valve shut", "right")
    if is_plunger:
        _box(axes, 1.5, -0.3, 2.3, 0.6, _STEEL)
        seal_name = "fixed seal"
        seals = [(2.6, 0.3, 0.3, 0.3), (2.6, -0.6, 0.3, 0.3)]
    else:
        _box(axes, 2.1, -0.6, 0.8, 1.2, "white")
        _box(axes, 1.7, -0.6, 0.5, 1.2, _STEEL)
        _box(axes, 2.2, -0.1, 1.6, 0.2, _STEEL)
        seal_name = "moving seal"
        seals = [(1.8, 0.42, 0.3, 0.18), (1.8, -0.6, 0.3, 0.18)]
    for seal in seals:
        _box(axes, *seal, LIMIT)
    label(axes, (seals[0][0] + 0.15, 0.6), seal_name, color=LIMIT, gap=2)
    arrow(axes, (3.9, -0.6), (3.1, -0.6))
    arrow(axes, (0.6, 1.8), (0.6, 2.4), color=SOLIDS)


def pumps_figure() -> Figure:
    """A centrifugal, a piston and a plunger pump in section."""
    figure = new_figure(1, 3, height=2.9)
    for axes, title in zip(figure.axes, ("Centrifugal", "Piston, single-acting", "Plunger"), strict=True):
        drawing_axes(axes, (-0.2, 4.1), (-2.1, 2.5)).set_title(title)
    centrifugal, piston, plunger = figure.axes
    angle = np.linspace(0.75, 2 * np.pi, 80)
    casing = 1.8 - 0.2j + (1.15 + 0.075 * angle) * np.exp(1j * angle)
    _shape(centrifugal, [(2.7, 1.9), *zip(casing.real, casing.imag, strict=True), (3.42, 1.9)], _SLURRY)
    radius = np.linspace(0.3, 1, 20)
    for turn in np.arange(6) * np.pi / 3:
        vane = 1.8 - 0.2j + radius * np.exp(1j * (turn - 1.1 * radius))
        centrifugal.plot(vane.real, vane.imag, color=INK, linewidth=2, zorder=4)
    centrifugal.add_patch(Circle((1.8, -0.2), 0.33, facecolor="white", edgecolor=INK, zorder=5))
    label(centrifugal, (1.8, -0.2), "in", "centre", zorder=6)
    label(centrifugal, (1.3, 1.15), "spinning vanes")
    arrow(centrifugal, (3.06, 1.6), (3.06, 2.4), color=SOLIDS)
    _reciprocating(piston, False)
    _reciprocating(plunger, True)
    return figure


def flow_curves_figure() -> Figure:
    """Shear stress against shear rate, for four kinds of fluid."""
    figure = new_figure(height=3.3)
    (axes,) = figure.axes
    rate = np.linspace(0, 1, 200)
    curves = {
        "Bingham plastic\n(thick sludge)": (0.42 + 0.58 * rate, SOLIDS),
        "shear-thinning\n(many fine slurries)": (0.76 * rate**0.5, PRESSURE),
        "Newtonian\n(water, thin slurries)": (0.52 * rate, GAS),
        "shear-thickening\n(crowded hard grains)": (0.29 * rate**2.2, PALETTE[3]),
    }
    for name, (stress, color) in curves.items():
        axes.plot(rate, stress, color=color, linewidth=2)
        label(axes, (1, stress[-1]), name, "right", color=color, gap=6)
    axes.set(
        xlim=(0, 1.32), ylim=(0, 1.1), xlabel=r"Shear rate, $\dot\gamma$ (1/s)", ylabel=r"Shear stress, $\tau$ (Pa)"
    )
    axes.set_xticks([0], ["0"])
    axes.set_yticks([0, 0.42], ["0", r"$\tau_y$"])
    axes.grid(False)
    return figure


def pipe_choice_figure(diameters: tuple[float, float]) -> Figure:
    """Two panels for `draw_pipe_choice`, over `diameters` in mm."""
    figure = new_figure(1, 2)
    speed, pressure = figure.axes
    speed.set(title="Will the sand keep moving?", ylabel="Velocity (m/s)", ylim=(0, 7))
    pressure.set(title="Which pump?", ylabel="Pump pressure (bar)", ylim=(0, 120))
    for axes in figure.axes:
        axes.set(xlim=diameters, xlabel="Pipe diameter (mm)")
    for color, style, name in ((SOLIDS, "-", "slurry"), (LIMIT, "--", "deposition")):
        speed.plot([], [], style, color=color, label=name)
    speed.fill_between([], [], color=tint(PRESSURE, 0.25), label="design band")
    speed.legend(loc="upper right")
    pressure.axhline(CENTRIFUGAL_LIMIT / 1e5, color=MUTED, linewidth=1.2)
    for side, kind in (("above", "displacement"), ("below", "centrifugal")):
        label(pressure, (diameters[1], CENTRIFUGAL_LIMIT / 1e5), kind, side, ha="right", color=MUTED)
    return figure


def draw_pipe_choice(
    figure: Figure, sweep: Mapping[str, Any], chosen: Mapping[str, Any], band: tuple[float, float]
) -> None:
    """`sweep` and `chosen` hold D, V_m, V_dep and dP_pump in SI. The pressure is dotted where a bed forms."""
    speed, pressure = figure.axes
    mm, bar = sweep["D"] * 1000, sweep["dP_pump"] / 1e5
    speed.fill_between(mm, band[0] * sweep["V_dep"], band[1] * sweep["V_dep"], color=tint(PRESSURE, 0.25), zorder=0)
    speed.plot(mm, sweep["V_dep"], "--", color=LIMIT)
    speed.plot(mm, sweep["V_m"], color=SOLIDS, linewidth=2)
    pressure.plot(mm, bar, ":", color=PRESSURE)
    pressure.plot(mm, np.where(sweep["V_m"] >= sweep["V_dep"], bar, np.nan), color=PRESSURE, linewidth=2)
    for axes, value in ((speed, chosen["V_m"]), (pressure, chosen["dP_pump"] / 1e5)):
        top = axes.get_ylim()[1]
        axes.plot(chosen["D"] * 1000, min(value, top), "^" if value > top else "D", color=INK, clip_on=False)
