"""A riser as the air is turned down, the two choking equations as crossing curves, and choking beside saltation.

Data are in SI, by symbol name.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter

from pneuteach.course.grains import grains, packed, scattered
from pneuteach.course.state_diagram import SOLIDS_COLORS, PipeData, add_air_and_legend, friction_gradient
from pneuteach.figures.style import (
    GAS,
    INK,
    LIMIT,
    MUTED,
    SOLIDS,
    arrow,
    drawing_axes,
    label,
    new_figure,
    tint,
)
from pneuteach.physics import choking, drag, flow, saltation, wall_friction
from pneuteach.physics.notation import g

_SIZES = np.geomspace(5e-5, 5e-3, 40)  # m


def draw_vertical_patterns() -> Figure:
    """Four risers, from fast air to choking. They are sketches, not simulations."""
    figure = new_figure(height=3.7)
    axes = drawing_axes(figure.axes[0], (-1.5, 12.6), (-1.5, 5.5))
    across, up = (0.1, 1.1), (0.1, 4.15)

    def slugs(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        height = (y + 0.5) % 2
        return (height < 0.95) | (((x - 0.6) / 0.48) ** 2 + (height - 0.95) ** 2 > 1)

    columns = (
        (0.0, "Fast air", "The solids pass\nthrough quickly.", scattered(26, across, up, 0.3)),
        (3.1, "Slower air", "They linger,\nso there are more.", scattered(65, across, up, 0.19)),
        (6.2, "Barely enough", "The air carries\nall that it can.", scattered(150, across, up, 0.125)),
        (10.0, "Choked", "Slugs rise, break\nand fall back.", packed(across, up, slugs)),
    )
    for left, name, note, cloud in columns:
        axes.add_patch(Rectangle((left, 0), 1.2, 4.2, fc=tint(GAS, 0.1), ec="none"))
        axes.vlines([left, left + 1.2], 0, 4.2, color=INK, linewidth=1.8)
        grains(axes, cloud + np.array([left, 0]))
        arrow(axes, (left + 0.6, -1.45 + left / 11), (left + 0.6, -0.1), color=GAS, width=2)
        label(axes, (left + 0.6, 4.95), name, fontweight="bold")
        label(axes, (left + 0.6, 4.2), note, fontsize=9)
    label(axes, (0.6, -0.9), "air", "left", gap=7, color=GAS)
    axes.vlines(8.75, -0.6, 5.3, color=LIMIT, linestyle="--", linewidth=1.2)
    label(axes, (8.75, -0.6), "Choking", "below", color=LIMIT, fontweight="bold")
    return figure


def riser_curve(pipe: PipeData) -> tuple[np.ndarray, np.ndarray]:
    """Gas velocities from choking upwards, and the gradient at each: friction, and the weight of the suspension."""
    voidage = 1 - (1 - choking.choking_voidage.unchecked(pipe)) * np.geomspace(1, 0.03, 150)
    velocity = choking.continuity.unchecked({**pipe, "epsilon_ch": voidage})
    weight = flow.mixture_density.unchecked({**pipe, "epsilon": voidage}) * g.constant
    return velocity, friction_gradient(pipe, velocity) + wall_friction.konno_saito.unchecked(pipe) + weight


def draw_vertical_state(axes: Axes, pipe: PipeData, fluxes: Sequence[float]) -> None:
    """Draw one curve on a `state_figure` for each of the solids `fluxes`, in kg/(m² s)."""
    curves = []
    for flux, color in zip(fluxes, SOLIDS_COLORS, strict=False):
        velocity, gradient = riser_curve({**pipe, "G": flux})
        curves += axes.plot(velocity, gradient, color=color, linewidth=2, label=f"$G$ = {flux:g} kg/(m² s)")
        slower = np.linspace(1, 0.88, 20)
        axes.plot(velocity[0] * slower, gradient[0] * slower**-1.5 * np.exp(45 * (1 - slower) ** 2), "--", color=color)
        axes.plot(velocity[0], gradient[0], "s", color=LIMIT, zorder=4)
        least = gradient.argmin()
        axes.plot(velocity[least], gradient[least], "|", color=INK, markersize=9)
        label(axes, (velocity[least], gradient[least]), "minimum", gap=7)
    add_air_and_legend(axes, pipe, curves, "choking")


def crossing_figure(least_voidage: float, fastest: float) -> Figure:
    """An empty panel for `draw_crossing`, from `least_voidage` to 1 and up to `fastest` in m/s."""
    figure = new_figure(height=3.4)
    figure.axes[0].set(xlim=(least_voidage, 1), ylim=(0, fastest))
    figure.axes[0].set(xlabel="Voidage $\\varepsilon$", ylabel="Superficial gas velocity (m/s)")
    return figure


def draw_crossing(figure: Figure, riser: Mapping[str, float]) -> tuple[float, float]:
    """Plot both equations for `riser`. Returns the voidage and the velocity at their crossing."""
    axes = figure.axes[0]
    voidage = 1 - np.geomspace(1 - axes.get_xlim()[0], 1e-5, 200)
    trial = {**riser, "epsilon_ch": voidage}
    axes.plot(voidage, choking.continuity.unchecked(trial), color=SOLIDS, linewidth=2, label="continuity")
    axes.plot(voidage, choking.punwani.unchecked(trial), "--", color=GAS, linewidth=2, label="Punwani's fit")
    crossing = choking.choking_voidage.unchecked(riser), choking.choking_velocity.unchecked(riser)
    axes.plot([0, crossing[0], crossing[0]], [crossing[1], crossing[1], 0], ":", color=MUTED, linewidth=1)
    axes.plot(*crossing, "o", color=INK, label="choking", zorder=5)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, borderaxespad=0.2)
    return crossing


def limits_for(line: Mapping[str, float], sizes: np.ndarray | float) -> tuple[np.ndarray, np.ndarray]:
    """The saltation and the choking velocities for spheres of these sizes."""
    state = {**line, "d_p": sizes, "A": flow.pipe_area.unchecked(line)}
    state |= {"G": flow.solids_flux.unchecked(state), "U_t": drag.smooth_terminal_velocity.unchecked(state)}
    state["epsilon_ch"] = choking.choking_voidage.unchecked(state)
    return saltation.rizk.unchecked(state), choking.continuity.unchecked(state)


def limits_figure() -> Figure:
    """An empty panel for `draw_limits`."""
    figure = new_figure(height=3.4)
    axes = figure.axes[0]
    axes.set(xscale="log", xlim=_SIZES[[0, -1]] * 1e3, ylim=(0, 45))
    axes.set(xlabel="Particle diameter (mm)", ylabel="Least gas velocity (m/s)", xticks=[0.05, 0.1, 0.2, 0.5, 1, 2, 5])
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    return figure


def draw_limits(figure: Figure, line: Mapping[str, float]) -> None:
    """Plot both limits against particle size, and mark the one that governs `line`."""
    axes = figure.axes[0]
    level, riser = limits_for(line, _SIZES)
    axes.fill_between(_SIZES * 1e3, np.maximum(level, riser), color=MUTED, alpha=0.12, lw=0, label="the line fails")
    axes.plot(_SIZES * 1e3, level, color=SOLIDS, linewidth=2, label="saltation, in the level pipe")
    axes.plot(_SIZES * 1e3, riser, "--", color=GAS, linewidth=2, label="choking, in the riser")
    axes.plot(line["d_p"] * 1e3, max(limits_for(line, line["d_p"])), "o", color=INK, clip_on=False, zorder=5)
    axes.legend(loc="upper left")
