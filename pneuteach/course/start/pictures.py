"""The picture and the sliders of lesson 0: a blower, and what pressure and heat do to its air."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from pneuteach.course.sliders import slider_at
from pneuteach.course.start.problem import ambient_text
from pneuteach.figures.style import (
    FAINT,
    GAS,
    INK,
    LIMIT,
    MUTED,
    SOLIDS,
    arrow,
    dimension,
    drawing_axes,
    label,
    new_figure,
    tint,
)
from pneuteach.notebook.explorer import Explorer
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q, Quantity

_MOLECULES = np.random.default_rng(3).uniform(0.04, 0.96, (70, 2))


def blower(problem: Problem) -> Picture:
    """The blower, its gauge and its thermometer, with this student's readings."""
    flow, gauge, temperature, diameter = (f"{problem.calculation[name]}" for name in ("Q_std", "P_gauge", "T", "D"))
    alt = f"A blower of {flow} feeds a {diameter} pipe. A gauge reads {gauge} and a thermometer {temperature}."
    return Picture(_draw_blower(flow, gauge, temperature, diameter, ambient_text(problem.calculation)), alt)


def _draw_blower(flow: str, gauge: str, temperature: str, diameter: str, ambient: str) -> Figure:
    figure = new_figure(height=2.5)
    axes = drawing_axes(figure.axes[0], (-1.6, 10.4), (-1.35, 2.45))
    clean = tint(GAS, 0.16)
    axes.add_patch(Rectangle((0, -0.3), 9.2, 0.6, fc=clean, ec="none"))
    axes.add_patch(Rectangle((7.5, -0.3), 1.7, 0.6, fc=tint(SOLIDS, 0.22), ec="none"))
    axes.plot([0, 9.2, np.nan, 0, 9.2], [0.3, 0.3, np.nan, -0.3, -0.3], color=INK, linewidth=1.2, zorder=1.5)
    axes.add_patch(Polygon([(0.5, -0.5), (1.3, -0.5), (1.55, -0.95), (0.25, -0.95)], fc=FAINT, ec=INK, zorder=2))
    axes.add_patch(Circle((0.9, 0), 0.72, fc=clean, ec=INK, zorder=3))
    turn = np.linspace(0, 2 * np.pi, 80)
    for centre, phase in ((0.28j, 1), (-0.28j, -1)):
        lobe = 0.9 + centre + (0.25 + 0.12 * phase * np.cos(2 * turn)) * np.exp(1j * turn)
        axes.fill(lobe.real, lobe.imag, fc="white", ec=GAS, zorder=4)
    label(axes, (0.9, 0.72), f"Blower\n{flow}")
    arrow(axes, (-0.9, 0), (-0.1, 0), color=GAS)
    label(axes, (-0.7, -0.35), f"ambient\n{ambient}", "below", color=MUTED)
    axes.plot([3, 3], [0.3, 0.8], color=INK)
    axes.add_patch(Circle((3, 1.15), 0.38, fc="white", ec=INK, zorder=3))
    arrow(axes, (2.93, 1.06), (3.22, 1.42), color=LIMIT, width=1)
    label(axes, (3, 1.55), f"Gauge\n{gauge}")
    axes.add_patch(Rectangle((4.42, 0.1), 0.16, 1.4, fc="white", ec=INK, zorder=3))
    axes.plot([4.5, 4.5], [0.1, 1.05], color=LIMIT, linewidth=2.5, marker="o", markevery=[0], markersize=9, zorder=4)
    label(axes, (4.5, 1.55), f"Thermometer\n{temperature}")
    arrow(axes, (3.05, -0.03), (3.95, -0.03), color=GAS)
    label(axes, (3.5, -0.35), "$V$ = ?", "below", color=GAS, fontsize=12)
    dimension(axes, (5.7, -0.3), (5.7, 0.3), diameter)
    axes.add_patch(
        Polygon(
            [(7.35, 0.3), (7.35, 0.7), (6.9, 1.5), (8.1, 1.5), (7.65, 0.7), (7.65, 0.3)], fc=tint(SOLIDS, 0.6), ec=INK
        )
    )
    label(axes, (7.5, 1.55), "Pellets")
    axes.scatter(7.5 + 1.7 * _MOLECULES[:22, 0], -0.25 + 0.5 * _MOLECULES[:22, 1], s=7, color=SOLIDS, zorder=3)
    arrow(axes, (9.3, 0), (10.1, 0), color=SOLIDS)
    return figure


def air(problem: Problem) -> Explorer:
    """Sliders for pressure and temperature, over a parcel of air and its velocity."""
    calculation = problem.calculation
    gauges = np.linspace(-5, 15, 60)

    def setup() -> Figure:
        figure = _parcel_figure()
        figure.axes[1].set_ylim(0, 1.05 * calculation.run(P_gauge=Q("-5 psi"), T=Q("200 degF"))["V"].magnitude)
        return figure

    def draw(figure: Figure, gauge: Quantity, temperature: Quantity) -> str:
        here = calculation.run(P_gauge=gauge, T=temperature)
        _draw_parcel(figure, here.values["Q_act"] / here.values["Q_std"])
        curve = calculation.run(P_gauge=Q(gauges, "psi"), T=temperature)["V"].magnitude
        figure.axes[1].plot(gauges, curve, color=GAS, linewidth=2)
        figure.axes[1].plot(gauge.magnitude, here["V"].magnitude, "o", color=GAS, markersize=8, clip_on=False)
        return f"Still {here['Q_std']}, which here is {here['Q_act']:.0f} of actual flow, at {here['V']:.1f}."

    controls = [
        slider_at("gauge", "Gauge pressure", -5, 15, 0.5, calculation["P_gauge"].m_as("psi"), "psi"),
        slider_at("temperature", "Temperature", 30, 200, 5, calculation["T"].m_as("degF"), "°F"),
    ]
    alt = (
        "A parcel of air at standard conditions and in the pipe, and a curve of velocity that falls as pressure rises."
    )
    return Explorer(controls, setup, draw, alt)


def _parcel_figure() -> Figure:
    """A parcel of air at standard conditions, and empty axes for its velocity."""
    figure = new_figure(1, 2, height=3.1)
    parcels, plot = figure.axes
    drawing_axes(parcels, (-0.05, 2.05), (-0.1, 1.45)).set_title("The same air, twice")
    _parcel(parcels, 0.85, 1, "At standard conditions", MUTED)
    plot.set(title="Velocity in the pipe", xlabel="Gauge pressure (psi)", ylabel="Velocity (ft/s)", xlim=(-5, 15))
    return figure


def _draw_parcel(figure: Figure, volume_ratio: float) -> None:
    _parcel(figure.axes[0], 0.1, volume_ratio, f"In the pipe: {volume_ratio:.2f} times the volume", GAS)


def _parcel(axes: Axes, bottom: float, length: float, title: str, color: str) -> None:
    axes.add_patch(Rectangle((0, bottom), length, 0.35, fc=tint(color), ec=color, clip_on=False))
    axes.plot(length * _MOLECULES[:, 0], bottom + 0.35 * _MOLECULES[:, 1], ".", color=color, markersize=3)
    label(axes, (0, bottom + 0.35), title, ha="left", color=color)


FIGURES = {"blower": blower}
EXPLORERS = {"air": air}
