"""What the state diagrams of lessons 2 and 3 share. They plot the pressure gradient against the gas velocity.

Solid lines are computed. Below saltation or choking the book has no model, so those branches are dashed sketches.
"""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from pneuteach.figures import style
from pneuteach.figures.style import GAS, LIMIT, MUTED, SOLIDS
from pneuteach.physics import flow, friction, losses

Numbers = float | np.ndarray
PipeData = Mapping[str, float]  # in SI, by symbol name
_STEEL = 4.6e-5  # roughness, m
SOLIDS_COLORS = (SOLIDS, "#6B4700")


def friction_gradient(pipe: PipeData, velocity: Numbers, lambda_z: Numbers = 0.0, mu: Numbers = 0.0) -> Numbers:
    """Pa/m at each `velocity`: of air alone, or with solids of friction factor `lambda_z` at the loading `mu`."""
    state = {**pipe, "V": velocity, "k": _STEEL, "L": 1.0, "lambda_z": lambda_z, "mu": mu}
    state["f"] = friction.churchill.unchecked(state | {"Re": flow.reynolds_number.unchecked(state)})
    return losses.horizontal_pipe.unchecked(state)


def state_figure(fastest: float, steepest: float, height: float = 3.8) -> Figure:
    """An empty state diagram, up to `fastest` in m/s and `steepest` in Pa/m."""
    figure = style.new_figure(height=height)
    figure.axes[0].set(xlim=(0, fastest), ylim=(0, steepest))
    figure.axes[0].set(xlabel="Superficial gas velocity $V$ (m/s)", ylabel="Pressure gradient (Pa/m)")
    return figure


def add_air_and_legend(axes: Axes, pipe: PipeData, curves: list[Line2D], limit: str) -> None:
    """Add the curve of air alone, and a legend for it, for `curves` and for the marker named `limit`."""
    velocity = np.linspace(0.3, axes.get_xlim()[1], 60)
    air = axes.plot(velocity, friction_gradient(pipe, velocity), color=GAS, label="air alone")
    keys = [
        Line2D([], [], color=LIMIT, marker="s", linestyle="", label=limit),
        Line2D([], [], color=MUTED, linestyle="--", label="sketched, not computed"),
    ]
    axes.legend(handles=[*curves[::-1], *air, *keys], loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5,
                columnspacing=1.1, handlelength=1.6, handletextpad=0.5, borderaxespad=0.2)  # fmt: skip
