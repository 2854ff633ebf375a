"""The air lift: a drawing of the machine, and the profiles and curves of a solved lift."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle
from scipy.interpolate import CubicSpline

from pneuteach.figures.style import (
    GAS,
    INK,
    LIMIT,
    MUTED,
    PRESSURE,
    SOLIDS,
    arrow,
    dimension,
    drawing_axes,
    label,
    new_figure,
    tint,
)
from pneuteach.methods.air_lift.result import LiftResult
from pneuteach.methods.air_lift.shooting import Profile
from pneuteach.methods.properties import si
from pneuteach.notebook.line_pictures import known

_HEIGHT = "Height above the foot (m)"
_NEAR_FOOT = 8  # m


def _dots(axes: Axes, x: np.ndarray, y: np.ndarray, size: float = 5) -> None:
    axes.scatter(x, y, s=size, color=SOLIDS, linewidths=0, zorder=3)


def _wall(axes: Axes, *points: tuple[float, float]) -> None:
    axes.plot(*zip(*points, strict=True), color=INK, linewidth=1.5, solid_joinstyle="miter", zorder=4)


def _callout(axes: Axes, part: tuple[float, float], x: float, text: str) -> None:
    axes.plot([part[0], x], [part[1], part[1]], color=MUTED, linewidth=0.8, zorder=5)
    label(axes, (x, part[1]), text, "right" if x > part[0] else "left")


def draw_machine(height: str) -> Figure:
    """An air lift in section, with its parts named and `height` written beside the pipe."""
    figure = new_figure(height=4.9)
    axes, chance = drawing_axes(figure.axes[0], (-7.4, 7.4), (-1.3, 8.9)), np.random.default_rng(3)
    # The tank, its fluidised bed and the porous floor
    axes.add_patch(Rectangle((-1.5, 0.5), 3, 2, facecolor=tint(SOLIDS, 0.35)))
    axes.add_patch(Rectangle((-1.5, 0), 3, 0.5, facecolor=tint(GAS)))
    axes.plot([-1.5, 1.5], [0.5, 0.5], color=INK, linewidth=2, linestyle=(0, (1.5, 1)))
    _wall(axes, (-0.3, 3.2), (-0.75, 3.2), (-0.75, 3.5))
    _wall(axes, (-1.2, 3.5), (-1.2, 3.2), (-1.5, 3.2), (-1.5, 0.38))
    _wall(axes, (-1.5, 0.12), (-1.5, 0), (-0.14, 0))
    _wall(axes, (0.14, 0), (1.5, 0), (1.5, 3.2), (1.2, 3.2), (1.2, 3.5))
    _wall(axes, (0.3, 3.2), (0.85, 3.2), (0.85, 3.5))
    # The nozzle and the pipe
    axes.add_patch(
        Polygon([(-0.14, -0.4), (-0.14, 0.7), (-0.07, 0.95), (0.07, 0.95), (0.14, 0.7), (0.14, -0.4)], zorder=3)
    )
    axes.patches[-1].set(facecolor=tint(GAS, 0.4))
    axes.add_patch(Rectangle((-0.3, 1.25), 0.6, 6.25, facecolor=tint(GAS), zorder=2))
    for side in (-1, 1):
        _wall(axes, (0.14 * side, -0.4), (0.14 * side, 0.7), (0.07 * side, 0.95))
        _wall(axes, (0.45 * side, 1.05), (0.3 * side, 1.25), (0.3 * side, 7.5))
    _dots(axes, chance.uniform(-0.23, 0.23, 170), 1.1 + 6.4 * chance.uniform(0, 1, 170) ** 1.8)
    # The separator
    _wall(axes, (-0.3, 6.9), (-0.9, 7.3), (-0.9, 8.3), (1.1, 8.3), (1.1, 8.5))
    _wall(axes, (1.6, 8.5), (1.6, 8.3), (2, 8.3), (2, 7.2), (1.55, 6.5), (1.55, 6.2))
    _wall(axes, (0.3, 7.2), (0.7, 7.2), (1.15, 6.5), (1.15, 6.2))
    along = chance.uniform(0, 1, 45)
    _dots(axes, 1.35 * along**0.8 + chance.normal(0, 0.05, 45), 7.55 + 2.6 * along - 3.7 * along**2.2)
    arrow(axes, (0, -1.05), (0, -0.35), color=GAS)
    label(axes, (0.1, -0.8), "conveying air, from the blower", "right", color=GAS)
    arrow(axes, (-2.5, 0.25), (-1.4, 0.25), "a little air to fluidise the ash", color=GAS, side="tail")
    arrow(axes, (-0.98, 4.2), (-0.98, 3.2), color=SOLIDS)
    label(axes, (-1.05, 3.95), "ash in", "left", color=SOLIDS)
    arrow(axes, (1.02, 3.25), (1.02, 4), color=GAS, width=1)
    label(axes, (1.1, 3.85), "vent", "right", color=GAS)
    arrow(axes, (1.35, 8.2), (1.35, 8.9), color=GAS)
    label(axes, (1.6, 8.7), "air out", "right", color=GAS)
    arrow(axes, (1.35, 6.3), (1.35, 5.6), color=SOLIDS)
    label(axes, (1.45, 5.85), "ash to the silo", "right", color=SOLIDS)
    _callout(axes, (2, 7.7), 2.6, "separator")
    _callout(axes, (0.3, 4.9), 2.6, "conveying pipe, of diameter $D$")
    _callout(axes, (1.1, 2), 2.6, "fluidised ash")
    _callout(axes, (0.14, 0.85), 2.6, "nozzle")
    _callout(axes, (1.5, 0.45), 2.6, "porous floor")
    for y, text in ((1.25, r"foot: $y = 0$,  $P_\mathrm{in}$ = ?"), (7.5, r"top: $y = H$,  $P_\mathrm{out}$ known")):
        axes.plot([-3, -0.3], [y, y], color=MUTED, linewidth=0.8, linestyle=":", zorder=5)
        label(axes, (-3, y), text, "left", color=PRESSURE)
    dimension(axes, (-2.8, 1.25), (-2.8, 7.5), f"$H$ = {height}", side="left")
    return figure


def draw_slice() -> Figure:
    """One slice of the pipe, twice: with what acts on its solids, and with what acts on its gas."""
    figure = new_figure(1, 2, height=3.1)
    chance = np.random.default_rng(5)
    fills = {"The solids in a slice": "white", "The gas in the same slice": tint(GAS)}
    for axes, (title, fill) in zip(figure.axes, fills.items(), strict=True):
        drawing_axes(axes, (-3.3, 3.5), (-2.5, 2.5)).set_title(title, loc="center")
        for side in (-1.7, 1.7):
            _wall(axes, (side, -2), (side, 2))
        axes.add_patch(Rectangle((-1.7, -1), 3.4, 2, facecolor=fill, edgecolor=MUTED, linestyle="--"))
        dimension(axes, (-2.1, -1), (-2.1, 1), "$dy$", side="left")
    solids, gas = figure.axes
    x, y = np.meshgrid(np.linspace(-1.5, 1.5, 11), np.linspace(-0.8, 0.8, 6)) + chance.uniform(-0.1, 0.1, (2, 6, 11))
    is_under_text = ((abs(x + 0.15) < 0.6) & (abs(y - 0.5) < 0.3)) | ((x < -0.65) & (abs(y + 0.45) < 0.3))
    solids.scatter(x[~is_under_text], y[~is_under_text], s=16, color=tint(SOLIDS, 0.35), linewidths=0)
    arrow(solids, (0, -1.9), (0, -1.05), "momentum in: $G\\,V_p$", color=SOLIDS, side="tail")
    arrow(solids, (0, 1.05), (0, 2), "out: $G\\,(V_p + dV_p)$", color=SOLIDS)
    arrow(solids, (-1.1, -0.2), (-1.1, 0.65), "drag", color=GAS, side="tail")
    arrow(solids, (-0.15, 0.25), (-0.15, -0.6), "weight", side="tail")
    arrow(solids, (1.5, 0.4), (1.5, -0.45), color=LIMIT)
    label(solids, (1.75, 0), "impacts\non the wall", "right", color=LIMIT)
    arrow(gas, (-0.8, -1.9), (-0.8, -1.05), "$P$", color=PRESSURE, side="tail")
    arrow(gas, (-0.8, 1.85), (-0.8, 1.05), "$P + dP$", color=PRESSURE, side="tail")
    arrow(gas, (0.8, -1.9), (0.8, -1.05), "$V$", color=GAS, side="tail")
    arrow(gas, (0.8, 1.05), (0.8, 2), "$V + dV$", color=GAS)
    arrow(gas, (0, 0.25), (0, -0.7), "all that holds it back: $F$", side="tail")
    return figure


def _whole_and_foot(along: Profile, rows: Sequence[tuple[str, str]]) -> tuple[Figure, list[list[Axes]]]:
    """A row of two panels for each (title, axis label): the whole pipe, and its first few metres."""
    figure = new_figure(2, 2, height=5, sharex="col", width_ratios=[1.35, 1])
    panels = [figure.axes[:2], figure.axes[2:]]
    for (whole, foot), (title, quantity) in zip(panels, rows, strict=True):
        whole.set(title=title, ylabel=quantity, xlim=(-0.5, along.y[-1] + 0.5))
        foot.set(title=f"The first {_NEAR_FOOT} m", xlim=(-0.1, _NEAR_FOOT))
        whole.axvspan(0, _NEAR_FOOT, color=tint(MUTED, 0.1), zorder=0)
    for axes in panels[1]:
        axes.set_xlabel(_HEIGHT)
    return figure, panels


def _plot_both(row: Sequence[Axes], y: np.ndarray, values: np.ndarray, color: str) -> None:
    whole, foot = row
    near = y < 1.05 * _NEAR_FOOT
    whole.plot(y, values, color=color, linewidth=2)
    foot.plot(y[near], values[near], color=color, linewidth=2)


def _mark(axes: Axes, x: float, y: float, text: str, side: str, **font: Any) -> None:
    axes.plot(x, y, "o", markerfacecolor="white", markeredgecolor=INK, markersize=6, clip_on=False, zorder=5)
    label(axes, (x, y), text, side, gap=7, fontsize=9, **font)


def draw_pressure_and_velocity(along: Profile) -> Figure:
    """The pressure and both velocities of a solved lift, over its whole height and near its foot."""
    rows = [("Pressure", "Absolute pressure (kPa)"), ("Velocities", "Velocity (m/s)")]
    figure, (pressure, velocity) = _whole_and_foot(along, rows)
    _plot_both(pressure, along.y, along.P / 1e3, PRESSURE)
    _mark(pressure[1], 0, along.P[0] / 1e3, f"{along.P[0] / 1e3:.2f} kPa", "right")
    for values, color, name, side in ((along.V, GAS, "gas", "above"), (along.V_p, SOLIDS, "solids", "below")):
        _plot_both(velocity, along.y, values, color)
        label(velocity[0], (25, np.interp(25, along.y, values)), name, side, gap=6, color=color)
    at_five = float(np.interp(5, along.y, along.V_p))
    _mark(velocity[1], 5, at_five, f"{at_five:.2f} m/s", "below")
    _mark(velocity[0], along.y[-1], along.V_p[-1], f"\n{along.V_p[-1]:.1f} m/s", "below", ha="right")
    for axes in velocity:
        axes.set_ylim(0, 1.08 * along.V[-1])
    return figure


def draw_slip(along: Profile) -> Figure:
    """The slip and the concentration of a solved lift, over its whole height and near its foot."""
    rows = [("Slip", "Slip, $(V - V_p)/V$"), ("Concentration of solids", "Concentration (kg/m³)")]
    figure, (slip, concentration) = _whole_and_foot(along, rows)
    lag = 1 - along.V_p / along.V
    _plot_both(slip, along.y, lag, GAS)
    _plot_both(concentration, along.y, along.c, SOLIDS)
    least = lag.argmin()
    _mark(slip[0], along.y[least], lag[least], f"least: {lag[least]:.3f} at {along.y[least]:.1f} m", "below", ha="left")
    _mark(slip[1], along.y[least], lag[least], "least", "above")
    _mark(concentration[1], 0, along.c[0], f"{along.c[0]:.0f} kg/m³", "right")
    slip[0].set_ylim(0.09, 0.14)
    slip[1].set_ylim(0, 1)
    concentration[0].set_ylim(0, 50)
    concentration[1].set_ylim(0, 1.08 * along.c[0])
    return figure


def draw_start(along: Profile) -> Figure:
    """The solids' velocity and acceleration in their first second in a solved lift."""
    figure = new_figure(1, 2, height=3.1)
    velocity, acceleration = figure.axes
    early = along.t < 1.05
    least = along.acceleration.argmin()
    velocity.plot(along.t[early], along.V_p[early], color=SOLIDS, linewidth=2)
    acceleration.semilogy(along.t[early], along.acceleration[early], color=SOLIDS, linewidth=2)
    velocity.set(title="Velocity of the solids", ylabel="Velocity (m/s)", ylim=(0, None))
    acceleration.set(title="Their acceleration", ylabel="Acceleration (m/s²)", ylim=(0.5, None))
    acceleration.yaxis.set_major_formatter("{x:g}")
    t, lowest = along.t[least], along.acceleration[least]
    _mark(velocity, t, along.V_p[least], "inflexion", "below")
    _mark(acceleration, t, lowest, f"least: {lowest:.2f} m/s² at {t:.2f} s", "above", ha="left")
    for axes in figure.axes:
        axes.set(xlabel="Time since entry (s)", xlim=(-0.02, 1))
    return figure


def draw_curves(sweeps: Mapping[str, Sequence[LiftResult]]) -> Figure:
    """Each sweep is one lift, solved at rising gas rates. The first is drawn dashed."""
    figure = new_figure(2, 2, height=5.2, sharex=True)
    drop, power, loading, energy = figure.axes
    drop.set(title="Pressure drop", ylabel="Pressure drop (kPa)")
    power.set(title="Polytropic power", ylabel="Power (kW)")
    loading.set(title="Loading", ylabel="Solids per unit mass of gas")
    energy.set(title="Specific energy", ylabel="Energy (J per kg and m)")
    styles = ((MUTED, "--", "above"), (PRESSURE, "-", "below"))
    for (name, lifts), (color, dashes, side) in zip(sweeps.items(), styles, strict=True):
        V, drops = np.array([(lift.profiles[-1].V[-1], si(lift.pressure_drop) / 1e3) for lift in lifts]).T
        look: dict[str, Any] = {"color": color, "linestyle": dashes, "linewidth": 2, "label": name}
        drop.plot(V, drops, **look)
        power.plot(V, [si(known(lift.power)) / 1e3 for lift in lifts], **look)
        energy.plot(V, [si(known(lift.specific_energy)) for lift in lifts], **look)
        curve = CubicSpline(V, drops)
        best = min(curve.derivative().roots(extrapolate=False), key=curve)
        least = float(curve(best))
        text = f"{least:.2f} kPa\nat {best:.1f} m/s"
        _mark(drop, best, least, text, side)
    loading.plot(V, [lift.calculation.values["mu"] for lift in lifts], color=SOLIDS, linewidth=2)
    power.legend(title="Gas equation")
    for axes in figure.axes:
        axes.set_ylim(bottom=0)
    for axes in (loading, energy):
        axes.set_xlabel("Gas velocity at the top (m/s)")
    return figure
