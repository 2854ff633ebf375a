"""One particle in a gas: the three velocities, the three forces, and the drag curve."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from matplotlib.ticker import FuncFormatter

from pneuteach.course.grains import grains, scattered
from pneuteach.figures import style
from pneuteach.figures.style import GAS, INK, LIMIT, MUTED, PRESSURE, SOLIDS, arrow, label, tint
from pneuteach.physics import drag

_SIZES = np.geomspace(1e-5, 1e-2, 400)  # m
_SMOOTH_SIZES = _SIZES[::7]  # each needs a root, and the curve has no corners


def draw_riser() -> Figure:
    """A riser with its velocities, and the same contents with the grains packed to one side."""
    figure = style.new_figure(height=3.5)
    axes = style.drawing_axes(figure.axes[0], (0, 15), (-0.7, 6))
    for left in (2.6, 10.4):
        axes.add_patch(Rectangle((left, 0), 2.6, 5.2, fc=tint(GAS, 0.1), ec="none"))
        axes.vlines([left, left + 2.6], 0, 5.2, color=INK, linewidth=2)
    label(axes, (3.9, 5.3), "The riser", fontweight="bold")
    grains(axes, scattered(38, (2.75, 5.05), (2.0, 5.1), 0.36), 0.085)
    arrow(axes, (3.9, 0.05), (3.9, 1.55), color=GAS, width=2.2)
    label(axes, (2.5, 0.8), "Air alone moves\nat the superficial\nvelocity $V$", "left", color=GAS)
    arrow(axes, (1.3, 2.8), (2.55, 2.0), color=SOLIDS, width=2.2)
    label(axes, (1.3, 2.8), "Sand is fed in", color=SOLIDS)

    arrow(axes, (6.3, 2.3), (6.3, 4.8), color=GAS, width=2.2)
    arrow(axes, (7.7, 2.3), (7.7, 3.9), color=SOLIDS, width=2.2)
    axes.hlines([4.8, 3.9], [6.3, 7.7], 8.3, color=MUTED, linewidth=0.6, linestyle=":")
    style.dimension(axes, (8.3, 3.9), (8.3, 4.8), "slip\n$U_\\mathrm{slip}$")
    label(axes, (6.3, 2.3), "air\n$V_i$", "below", color=GAS)
    label(axes, (7.7, 2.3), "sand\n$V_p$", "below", color=SOLIDS)
    label(axes, (7.3, 1.1), "among the grains", "below", color=MUTED)

    label(axes, (11.7, 5.3), "The same, with the sand packed aside", fontweight="bold")
    axes.add_patch(Rectangle((12.55, 0), 0.45, 5.2, fc=tint(SOLIDS, 0.65), ec="none"))
    label(axes, (11.45, 2.6), "air flows\nthrough\n$\\varepsilon A$", "centre", color=GAS)
    label(axes, (13.05, 2.6), "sand flows\nthrough\n$(1-\\varepsilon)A$", "right", color=SOLIDS)
    style.dimension(axes, (10.4, -0.25), (13, -0.25), "whole area $A$")
    return figure


def draw_forces() -> Figure:
    """A sphere in rising gas, with its drag, buoyancy and weight."""
    figure = style.new_figure(height=2.7, width=6)
    axes = style.drawing_axes(figure.axes[0], (-5.6, 5.6), (-2.4, 2.4))
    height = np.linspace(-2.2, 2.2, 60)
    for offset in (-1.5, -1.0, 1.0, 1.5):
        path = offset + 0.3 / offset * np.exp(-(height**2))
        axes.plot(path, height, color=tint(GAS, 0.45), linewidth=1)
        arrow(axes, (offset, 2.0), (offset, 2.35), color="#8CC0DC", width=1)
    axes.add_patch(Circle((0, 0), 0.8, fc=tint(SOLIDS, 0.55), ec=INK, zorder=3))
    style.dimension(axes, (-0.8, 0), (0.8, 0), "$d_p$", side="above", color=INK)
    arrow(axes, (0.2, 0.78), (0.2, 2.1), color=GAS, width=2.2)
    arrow(axes, (-0.3, 0.74), (-0.3, 1.2), color=PRESSURE, width=1.4)
    arrow(axes, (0, -0.8), (0, -2.35), color=LIMIT, width=2.2)
    for start, end, text, color in (
        ((0.35, 1.5), (2.0, 1.5), "Drag, along the\ngas that passes", GAS),
        ((-0.45, 1.0), (-2.0, 1.0), "Buoyancy: the weight\nof the gas displaced", PRESSURE),
        ((0.15, -1.5), (2.0, -1.5), "Weight of\nthe particle", LIMIT),
        ((-1.55, -1.5), (-2.0, -1.5), "Gas passes at $U_t$, as\nseen from the particle", MUTED),
    ):
        axes.plot(*zip(start, end, strict=True), color=color, linewidth=0.6, linestyle=":")
        label(axes, end, text, "right" if end[0] > 0 else "left", color=color)
    return figure


def draw_drag_curve() -> Figure:
    """The table beside the smooth law, and a close view of the table's first jump."""
    figure = style.new_figure(1, 2, height=3.5, width_ratios=(1.7, 1))
    whole, close = figure.axes
    reynolds = np.geomspace(0.05, 2e5, 200)
    whole.loglog(reynolds, drag.smooth_drag_coefficient.unchecked({"Re_p": reynolds}), color=GAS, label="smooth law")
    start = reynolds[0]
    for (end, factor, power), name in zip(drag.DRAG_TABLE, ("Stokes", "intermediate", "Newton"), strict=True):
        is_last = power == 0
        span = np.array([start, min(end, reynolds[-1])])
        whole.plot(span, factor / span**power, "--", color=SOLIDS, linewidth=2, label="table" if is_last else "")
        label(whole, (np.sqrt(span.prod()), 0.11), name, color=MUTED)
        whole.axvline(span[1], color=MUTED, linewidth=0 if is_last else 0.6)
        start = end
    whole.set(xlim=reynolds[[0, -1]], ylim=(0.1, 1000), ylabel="Drag coefficient $C_D$")
    whole.set_xlabel("Particle Reynolds number $\\mathrm{Re}_p$")
    whole.set_title("The drag curve")
    whole.legend(loc="upper right")

    weight = 21.0
    branches = (([0.6, 1], "A", "above"), ([1, 1.4], "B", "below"))
    for (ends, name, side), (_, factor, power) in zip(branches, drag.DRAG_TABLE, strict=False):
        near = np.linspace(ends[0], ends[1], 20)
        close.plot(near, factor * near ** (2 - power), "--", color=SOLIDS, linewidth=2)
        root = (weight / factor) ** (1 / (2 - power))
        close.plot(root, weight, "o", color=INK, zorder=5)
        label(close, (root, weight), name, side, gap=6)
    close.plot([1, 1], [18.5, 24], ":", color=MUTED, linewidth=1)
    close.axhline(weight, color=LIMIT, linewidth=1.2)
    label(close, (1.28, weight), "net weight", "below", color=LIMIT)
    label(close, (1.25, 27), "drag", "left", color=SOLIDS)
    close.set(
        xlim=(0.6, 1.42), ylim=(14, 30), xlabel="$\\mathrm{Re}_p$", ylabel="Scaled force $C_D\\,\\mathrm{Re}_p^2$"
    )
    close.set_title("The first jump, close up")
    return figure


def settling_figure() -> Figure:
    """Two empty panels for `draw_settling`."""
    figure = style.new_figure(1, 2, height=3.3)
    speed, error = figure.axes
    speed.set(yscale="log", ylim=(1e-3, 100), ylabel="Terminal velocity (m/s)")
    speed.set_title("How fast a sphere falls")
    error.set(ylim=(-20, 40), ylabel="Table above smooth law (%)")
    error.set_title("How far out the table is")
    error.axhline(0, color=MUTED, linewidth=0.8)
    plain = FuncFormatter(lambda value, _: f"{value:g}")
    for axes in (speed, error):
        axes.set(xscale="log", xlim=(0.01, 10), xlabel="Particle diameter (mm)")
        axes.xaxis.set_major_formatter(plain)
    speed.yaxis.set_major_formatter(plain)
    return figure


def draw_settling(figure: Figure, particle: Mapping[str, float], reference: Mapping[str, float]) -> None:
    """Terminal velocity against size, with `particle` marked. `reference` is the same solid in another gas. In SI."""
    speed, error = figure.axes
    table = drag.terminal_velocity.unchecked({**particle, "d_p": _SIZES})
    smooth = drag.smooth_terminal_velocity.unchecked({**particle, "d_p": _SMOOTH_SIZES})
    speed.plot(_SMOOTH_SIZES * 1e3, smooth, color=GAS, label="smooth law")
    speed.plot(_SIZES * 1e3, table, "--", color=SOLIDS, linewidth=2, label="table")
    if not np.isclose(reference["rho_g"], particle["rho_g"]):  # a browser rounds the slider in its own way
        before = drag.smooth_terminal_velocity.unchecked({**reference, "d_p": _SMOOTH_SIZES})
        speed.plot(_SMOOTH_SIZES * 1e3, before, ":", color=MUTED, label="smooth, ambient air")
    speed.legend(loc="lower right")
    between = np.exp(np.interp(np.log(_SIZES), np.log(_SMOOTH_SIZES), np.log(smooth)))
    error.plot(_SIZES * 1e3, 100 * (table / between - 1), color=SOLIDS)
    here = drag.terminal_velocity.unchecked(particle)
    _mark(speed, particle["d_p"], here)
    _mark(error, particle["d_p"], 100 * (here / drag.smooth_terminal_velocity.unchecked(particle) - 1))


def _mark(axes: Axes, size: float, value: float) -> None:
    axes.plot(size * 1e3, value, "o", color=INK, clip_on=False, zorder=5)
