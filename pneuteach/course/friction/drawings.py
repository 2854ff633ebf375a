"""How the wall holds back gas and solids, Hinkle's two constants, and the drop per metre against gas velocity."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Ellipse, Patch, Rectangle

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
from pneuteach.physics.particle_velocity import hinkle_handout, hinkle_lecture

VELOCITIES = np.linspace(10, 40, 61)  # m/s
_LAYERS: dict[str, dict[str, Any]] = {
    "gas friction": {"fc": tint(GAS, 0.55), "ec": "white"},
    "solids friction": {"fc": tint(SOLIDS, 0.6), "ec": "white", "hatch": "//"},
    "lift": {"fc": tint(PRESSURE, 0.6), "ec": "white", "hatch": ".."},
}


def draw_plug() -> Figure:
    """A plug of gas, with the wall's stress all round it."""
    figure = new_figure(height=2.1)
    axes = drawing_axes(figure.axes[0], (-7.5, 7.5), (-2, 1.9))
    axes.add_patch(Rectangle((-2.5, -1), 5, 2, fc=tint(GAS, 0.16), lw=0))
    for end, strength in ((-2.5, 0.16), (2.5, 0.3)):
        axes.add_patch(Ellipse((end, 0), 0.7, 2, fc=tint(GAS, strength), ec=GAS, lw=0.9))
    for side in (-1, 1):
        axes.plot([-5.5, 5.5], [side, side], color=INK, lw=2)
        for start in (-0.7, 0.7, 2.1):
            arrow(axes, (start, 0.78 * side), (start - 1, 0.78 * side), width=1.2)
    label(axes, (0, 1), r"stress $\tau_w$, all round the wall")
    arrow(axes, (-0.9, 0), (1.1, 0), "$V$", color=GAS, width=2.2)
    dimension(axes, (-2.5, -1.35), (2.5, -1.35), "$L$")
    dimension(axes, (4.5, -1), (4.5, 1), "$D$")
    return figure


def draw_grains() -> Figure:
    """The path of a grain and the forces on it, in a riser and in a level pipe."""
    figure = new_figure(1, 2, height=3.0, width_ratios=(2, 3))
    riser, level = figure.axes
    drawing_axes(riser, (-2.2, 3.8), (-2.6, 2.6)).set_title("Riser: few impacts")
    riser.add_patch(Rectangle((-1.2, -2.5), 2.4, 5, fc=tint(GAS, 0.08), lw=0))
    riser.plot([-1.2, -1.2, np.nan, 1.2, 1.2], [-2.5, 2.5, np.nan, -2.5, 2.5], color=INK, lw=2)
    riser.plot([-0.95, -1.15, 0.9], [-2.5, -2.2, 2.5], color=SOLIDS, lw=1.2, ls=":")
    riser.add_patch(Circle((-0.1, 0.2), 0.17, fc=SOLIDS, ec=INK, zorder=5))
    arrow(riser, (-0.1, 0.2), (-0.1, 1.7), "drag", color=GAS, width=2.2)
    arrow(riser, (-0.1, 0.2), (-0.1, -1.0), "weight")
    label(riser, (1.2, 0), "Gravity does not\npull the grain\nto the wall.", "right", gap=8, color=MUTED)

    drawing_axes(level, (-4.5, 4.5), (-2.6, 2.6)).set_title("Level pipe: impact after impact")
    level.add_patch(Rectangle((-4.4, -0.7), 8.8, 2.4, fc=tint(GAS, 0.08), lw=0))
    level.plot([-4.4, 4.4, np.nan, -4.4, 4.4], [-0.7, -0.7, np.nan, 1.7, 1.7], color=INK, lw=2)
    x = np.linspace(-4.4, 4.4, 353)
    hop = (x + 2.4) / 3 % 1
    level.plot(x, -0.53 + 5.2 * hop * (1 - hop), color=SOLIDS, lw=1.2, ls=":")
    for centre in ((2.1, 0.77), (-2.4, -0.53)):
        level.add_patch(Circle(centre, 0.17, fc=SOLIDS, ec=INK, zorder=5))
    arrow(level, (2.1, 0.77), (3.5, 0.77), "drag", color=GAS, width=2.2, side="above")
    arrow(level, (2.1, 0.77), (2.1, -0.1), "weight")
    arrow(level, (-2.2, -1), (-3.5, -1), "wall", side="tail")
    label(level, (0, -1.5), "Each impact slows the grain,\nand drag must speed it up again.", "below", color=MUTED)
    return figure


def draw_constants(particle_density: float) -> Figure:
    """Hinkle's velocity ratio against size, with each constant, for particles of this density in kg/m³."""
    figure = new_figure(height=3.2)
    axes = figure.axes[0]
    sizes = np.geomspace(0.05, 50, 200)  # mm
    for equation, name, colour, style in (
        (hinkle_handout, "handout", GAS, "--"),
        (hinkle_lecture, "lecture", SOLIDS, "-"),
    ):
        ratio = equation.unchecked({"d_p": sizes / 1000, "rho_p": particle_density})
        axes.semilogx(sizes, ratio, style, color=colour, lw=2, label=f"the {name}'s constant")
    axes.axhspan(-0.25, 0, color=tint(LIMIT), lw=0, zorder=0)
    label(axes, (0.055, -0.125), "Impossible: the particles would move against the gas", "right", color=LIMIT)
    axes.set(xlim=(0.05, 50), ylim=(-0.25, 1), xlabel="Particle diameter (mm)", ylabel=r"Velocity ratio $V_p/V$")
    axes.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
    axes.set_title(f"Hinkle's fit at a particle density of {particle_density:g} kg/m³")
    axes.legend(loc="upper right")
    return figure


def gradients_figure() -> Figure:
    """Two empty panels for `draw_gradients`."""
    figure = new_figure(1, 2, height=3.6, sharey=True)
    for axes, title in zip(figure.axes, ("Level pipe", "Riser"), strict=True):
        axes.set(xlim=(VELOCITIES[0], VELOCITIES[-1]), xlabel="Superficial gas velocity (m/s)")
        axes.set_title(title)
    figure.axes[0].set_ylabel("Drop per metre (Pa/m)")
    keys = [Patch(label=name, **look) for name, look in _LAYERS.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure


def draw_gradients(
    figure: Figure, pipes: Sequence[Mapping[str, np.ndarray]], velocity: float, saltation: float
) -> list[float]:
    """Stack the level pipe's and the riser's drops per metre, by cause, over VELOCITIES.

    Returns their totals at `velocity`, which is marked.
    """
    marked, highest = [], 0.0
    for axes, causes in zip(figure.axes, pipes, strict=True):
        total = np.zeros_like(VELOCITIES)
        for cause, gradient in causes.items():
            axes.fill_between(VELOCITIES, total, total + gradient, lw=0, **_LAYERS[cause])
            total = total + gradient
        marked.append(float(np.interp(velocity, VELOCITIES, total)))
        axes.plot(VELOCITIES, total, color=INK, lw=1.5)
        axes.plot([velocity], marked[-1:], "o", color=INK, clip_on=False)
        highest = max(highest, total.max())
    # The scale moves in steps, so that curves are seen to rise and fall.
    level, top = figure.axes[0], 300 * 2 ** max(0, np.ceil(np.log2(highest / 300)))
    if saltation > VELOCITIES[0]:
        level.axvline(saltation, color=LIMIT, ls="--", lw=1.2)
        label(level, (saltation, 0.94 * top), "← saltation", "right", color=LIMIT)
    level.set_ylim(0, top)
    return marked
