"""A level pipe as the air is turned down: sketches of its inside, and its state diagram."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from pneuteach.course.grains import grains, packed, scattered
from pneuteach.course.state_diagram import SOLIDS_COLORS, Numbers, PipeData, add_air_and_legend, friction_gradient
from pneuteach.figures.style import (
    GAS,
    INK,
    LIMIT,
    MUTED,
    arrow,
    drawing_axes,
    label,
    new_figure,
    tint,
)
from pneuteach.physics import drag, flow, friction, saltation


def draw_horizontal_patterns() -> Figure:
    """Four level pipes, from suspended flow to plugs. They are sketches, not simulations."""
    figure = new_figure(height=3.5)
    axes = drawing_axes(figure.axes[0], (-1.9, 13.6), (-0.2, 6.5))
    along, across = (0.1, 7.9), (0.08, 0.96)

    def dunes(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        phase = x / 2.7 % 1
        return y < 0.2 + 0.5 * np.minimum(phase / 0.8, (1 - phase) / 0.2)

    def plugs(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return (y < 0.2) | (abs(x % 4 - 2) < 1.3 - 0.6 * y)

    rows = (
        ("Suspended", "Every particle is airborne.", [scattered(70, along, (0.1, 0.9), 0.22)]),
        (
            "Crowding the floor",
            "They still fly, but low.",
            [scattered(22, along, (0.45, 0.9), 0.35), scattered(95, along, (0.1, 0.42), 0.14)],
        ),
        (
            "Dunes",
            "A bed forms and creeps along.",
            [packed(along, across, dunes), scattered(20, along, (0.74, 0.9), 0.25)],
        ),
        ("Plugs", "They are pushed along, or jam.", [packed(along, across, plugs)]),
    )
    for floor, (name, note, clouds) in zip((5.2, 3.7, 1.6, 0.1), rows, strict=True):
        axes.add_patch(Rectangle((0, floor), 8, 1, fc=tint(GAS, 0.1), ec="none"))
        axes.hlines([floor, floor + 1], 0, 8, color=INK, linewidth=1.8)
        grains(axes, np.vstack(clouds) + np.array([0, floor]))
        arrow(axes, (-0.6 - floor / 4.4, floor + 0.5), (-0.1, floor + 0.5), color=GAS, width=2)
        label(axes, (8.2, floor + 0.75), name, "right", fontweight="bold")
        label(axes, (8.2, floor + 0.27), note, "right")
    label(axes, (-1, 5.8), "air", color=GAS)
    axes.hlines(3.15, -1.8, 8, color=LIMIT, linestyle="--", linewidth=1.2)
    label(axes, (8.2, 3.15), "Saltation", "right", color=LIMIT, fontweight="bold")
    label(axes, (-1.1, 3.15), "dilute", "above", color=MUTED)
    label(axes, (-1.1, 3.15), "dense", "below", color=MUTED)
    return figure


def level_gradient(pipe: PipeData, velocity: Numbers) -> Any:
    """The gradient in Pa/m at each `velocity`, for coarse solids in suspension, by the HDPE example's friction laws."""
    state = {**pipe, "V": velocity, "A": flow.pipe_area.unchecked(pipe), "U_t": drag.terminal_velocity.unchecked(pipe)}
    state["w_g"] = flow.gas_rate_from_velocity.unchecked(state)
    for equation in (flow.loading, flow.froude_number, friction.particle_froude_number):
        state[equation.result.name] = equation.unchecked(state)
    return friction_gradient(pipe, velocity, friction.coarse_solids_friction.unchecked(state), state["mu"])


def draw_horizontal_state(axes: Axes, pipe: PipeData, rates: Sequence[float]) -> None:
    """Draw one curve on a `state_figure` for each of the solids `rates`, in kg/s."""
    curves = []
    for rate, color in zip(rates, SOLIDS_COLORS, strict=False):
        loaded = {**pipe, "w_s": rate}
        velocity = np.linspace(saltation.rizk.unchecked(loaded), axes.get_xlim()[1], 60)
        gradient = level_gradient(loaded, velocity)
        curves += axes.plot(velocity, gradient, color=color, linewidth=2, label=f"{rate * 3.6:.3g} t/h of solids")
        slower = np.linspace(1, 0.35, 30)
        axes.plot(velocity[0] * np.r_[1, slower], gradient[0] * np.r_[1, 1.7 * slower**-0.7], "--", color=color)
        axes.plot(velocity[0], gradient[0], "s", color=LIMIT, zorder=4)
    add_air_and_legend(axes, pipe, curves, "saltation")
