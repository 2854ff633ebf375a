"""A sloping pipe, the forces on a slice of it, the ½ in the solids' acceleration, and the balance's six terms."""

import cmath
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Patch, Polygon

from pneuteach.figures import plant
from pneuteach.figures.sketch import Color, Sketch, on_paper
from pneuteach.figures.style import (
    FAINT,
    GAS,
    INK,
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

_SLOPE = 24  # degrees
_JOBS = ("Wall friction", "Lift", "Acceleration")
_GAS_BAR: dict[str, Any] = {"fc": GAS}
_SOLIDS_BAR: dict[str, Any] = {"fc": SOLIDS, "ec": "white", "hatch": "//"}


def draw_slope(degrees: float, length: str, bore: str) -> Figure:
    """A straight pipe that climbs from a box of still air, end 1, past a feeder to its outlet, end 2."""
    along = np.exp(1j * np.radians(degrees))
    rise = max(along.imag, 0.3)  # a gentler slope would put the pipe's foot far behind the box
    top, feed = min(3.4, 2.3 / rise) * along, 0.3 * along

    def supply(sketch: Sketch) -> None:
        plant.stream(sketch, -2.5 - 0.1j, -2.2 - 0.1j, "air", GAS, entering=True)
        plant.duct(sketch, [-1.85 - 0.1j, -1.1 - 0.1j])
        plant.blower(sketch, -1.85 - 0.1j, "Blower")
        plant.duct(sketch, [-1.1 - 0.1j, -0.35 - 0.1j], bore=0.6)
        for x in (-1.119, -0.331):
            sketch.stroke([x - 0.415j, x + 0.215j], zorder=2.5)
        plant.duct(sketch, [-0.4 - 0.1j, -0.1 * along / rise, feed])
        plant.station(sketch, -0.72 - 0.1j, "1")
        sketch.label(-0.72 - 0.42j, "still air", -1j, color=GAS)

    def pipe(sketch: Sketch) -> None:
        plant.duct(sketch, [feed, top], plant.LADEN)
        plant.flow(sketch, feed, top - 0.1 * along, plant.BORE)
        valve = feed + 0.5j + 0.45j * along.imag**2
        chute = [valve, feed + 0.04j]
        if degrees > 55:  # the hopper stands aside, or the pipe would run through it
            valve -= 0.65
            chute = [valve, valve - 0.25j, feed + 0.1 * along]
        plant.duct(sketch, chute, plant.HEAP, 0.1)
        plant.feeder(sketch, valve, -1)
        plant.station(sketch, top, "2")
        plant.stream(sketch, top + 0.17 * along, top + 0.47 * along, "to the silo", SOLIDS)

    def dimensions(sketch: Sketch) -> None:
        below = -0.28j * along
        start, end = feed + below, top + below
        sketch.arrow(start, end, MUTED, 0.8, "<|-|>")
        sketch.stroke([start, start + 1.3], MUTED, 0.8)
        sketch.stroke(start + 0.8 * along ** np.linspace(0, 1, 20), MUTED, 0.8)
        sketch.label(start + 0.8 * along**0.5, f"θ = {degrees:g}°", 1, first=True)
        sketch.label(0.3 * start + 0.7 * end, f"L = {length}\nD = {bore}", below, first=True)

    return on_paper(supply, pipe, dimensions)


def _at(along: float, across: float) -> tuple[float, float]:
    point = complex(along, across) * cmath.exp(1j * math.radians(_SLOPE))
    return point.real, point.imag


def draw_slice() -> Figure:
    """One slice of a sloping pipe, twice: with the forces on its gas, and with those on its solids."""
    figure = new_figure(1, 2, height=3.3)
    for axes, phase in zip(figure.axes, ("gas", "solids"), strict=True):
        drawing_axes(axes, (-3.7, 3.7), (-2.7, 2.95)).set_title(f"Forces on the {phase}")
        _pipe_slice(axes, is_gas=phase == "gas")
        arrow(axes, _at(-2.7, 0), _at(-1.3, 0), "$P$", color=PRESSURE, side="tail", width=2.4)
        arrow(axes, _at(2.2, 0), _at(1.3, 0), "$P + dP$", color=PRESSURE, side="tail", width=2.4)
        arrow(axes, _at(0, -0.05), (0, -2.1), "weight")
    gas, solids = figure.axes
    arrow(gas, _at(0.55, 0.3), _at(-0.65, 0.3), color=GAS, width=2.2)
    arrow(solids, _at(-0.65, 0.3), _at(0.55, 0.3), color=GAS, width=2.2)
    for axes, force in ((gas, "$F_{gw}$"), (solids, "$F_{pw}$")):
        label(axes, _at(-0.05, 0.68), "drag $F_D$", "centre", color=GAS, rotation=_SLOPE)
        arrow(axes, _at(0.7, 1.35), _at(-0.7, 1.35))
        label(axes, _at(0, 1.72), f"wall {force}", "centre", rotation=_SLOPE)
    return figure


def _pipe_slice(axes: Axes, is_gas: bool) -> None:
    corners = [_at(-1.3, -1.1), _at(1.3, -1.1), _at(1.3, 1.1), _at(-1.3, 1.1)]
    fill: Color
    if is_gas:
        fill, grain_fill, grain_edge = tint(GAS, 0.16), "white", MUTED
    else:
        fill, grain_fill, grain_edge = "white", SOLIDS, INK
    axes.add_patch(Polygon(corners, fc=fill, ec=MUTED, ls="--", lw=0.9))
    for side in (-1.1, 1.1):
        axes.plot(*zip(_at(-3, side), _at(3, side), strict=True), color=INK, lw=2)
    grains = [(-1.05, 0.8), (-1, -0.1), (-0.95, -0.8), (-0.55, -0.4), (0.2, -0.75), (0.45, -0.2), (0.8, -0.8)]
    grains += [(1.05, -0.35), (0.95, 0.25), (1.05, 0.85)]
    xs, ys = np.transpose([_at(*grain) for grain in grains])
    axes.scatter(xs, ys, s=42, lw=0.6, zorder=3, fc=grain_fill, ec=grain_edge)
    x, y = foot = _at(-3, -1.1)
    axes.plot([x, x + 1.6], [y, y], color=MUTED, lw=0.8)
    axes.add_patch(Arc(foot, 2.2, 2.2, theta2=_SLOPE, color=MUTED, lw=0.8))
    label(axes, (x + 1.1, y + 0.25), r"$\theta$", "right")
    arrow(axes, _at(1.9, -1.45), _at(2.9, -1.45), "$x$", color=MUTED, width=0.9)
    if is_gas:
        dimension(axes, _at(-1.3, 2.15), _at(1.3, 2.15), "")
        label(axes, _at(0, 2.45), "$dx$", "centre", rotation=_SLOPE)


def draw_halves() -> Figure:
    """Where each phase gains its speed, above the area that its acceleration costs."""
    figure = new_figure(2, 2, height=4.5, height_ratios=(1, 1.25))
    inlet, pipe, gas_cost, solids_cost = figure.axes
    drawing_axes(inlet, (0, 10), (-2.4, 2.4)).set_title("Gas: constant density, growing flux")
    x = np.linspace(0.8, 9.8, 80)
    wall = 0.7 + 1.5 * np.exp(-(x - 0.8) / 1.3)
    inlet.fill_between(x, -wall, wall, color=tint(GAS, 0.16), lw=0)
    inlet.plot(x, wall, x, -wall, color=INK, lw=2)
    for share in (-0.5, 0, 0.5):
        inlet.plot(x[:62], share * wall[:62], color=GAS, lw=0.9)
        arrow(inlet, (x[61], share * wall[61]), (9.2, share * wall[61]), color=GAS, width=0.9)
    label(inlet, (6.5, -0.7), "the stream narrows", "below", gap=6, color=MUTED)

    drawing_axes(pipe, (0, 10), (-2.4, 2.4)).set_title("Solids: constant flux, thinning out")
    pipe.plot([0.2, 9.8], [-0.7, -0.7], color=INK, lw=2)
    pipe.plot([0.2, 0.8, 0.8, np.nan, 1.9, 1.9, 9.8], [0.7, 0.7, 2, np.nan, 2, 0.7, 0.7], color=INK, lw=2)
    places = 1.1 + 8.4 * np.linspace(0.18, 1, 11) ** 2.6  # equal steps of time
    pipe.scatter(np.repeat(places, 3), np.tile([-0.38, 0, 0.38], 11), s=14, color=SOLIDS)
    pipe.scatter([1.15, 1.55, 1.35, 1.15, 1.55], [0.9, 1.05, 1.3, 1.6, 1.75], s=14, color=SOLIDS)
    label(pipe, (1.9, 1.5), "feeder", "right", color=MUTED)
    label(pipe, (5, -0.7), "crowded and slow, then sparse and fast", "below", gap=6, color=MUTED)

    for axes, speed, flux in ((gas_cost, "$V$", r"$\rho_g V$"), (solids_cost, "$V_p$", "$G$")):
        axes.set(xlim=(0, 1.15), ylim=(0, 1.2), xlabel="Velocity (m/s)", ylabel="Mass flux (kg/(m²·s))")
        axes.set_xticks([0, 1], ["0", speed])
        axes.set_yticks([0, 1], ["0", flux])
    gas_cost.fill([0, 1, 1], [0, 0, 1], color=tint(GAS, 0.25), lw=0)
    gas_cost.plot([0, 1], [0, 1], color=GAS, lw=2)
    label(gas_cost, (0.68, 0.25), r"area $= \frac{1}{2}\rho_g V^2$", "centre")
    solids_cost.fill([0, 1, 1, 0], [0, 0, 1, 1], color=tint(SOLIDS, 0.25), lw=0)
    solids_cost.plot([0, 1], [1, 1], color=SOLIDS, lw=2)
    solids_cost.plot([0, 1], [0, 1], color=MUTED, lw=1, ls="--")
    label(solids_cost, (0.3, 0.78), "whole area $= G\\,V_p$", "centre")
    label(solids_cost, (0.68, 0.2), "the lecture counts\nonly this half", "centre", color=MUTED)
    return figure


def terms_figure() -> Figure:
    """An empty panel for `draw_terms`."""
    figure = new_figure(height=3.2)
    axes = figure.axes[0]
    axes.set(xlabel="Pressure drop (kPa)", ylim=(2.55, -0.55))
    axes.set_yticks(range(3), _JOBS)
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x", color=FAINT)
    keys = [Patch(label="gas", **_GAS_BAR), Patch(label="solids", **_SOLIDS_BAR)]
    figure.legend(handles=keys, loc="outside upper right", ncols=2, frameon=False, fontsize=9)
    return figure


def draw_terms(figure: Figure, gas: Sequence[float], solids: Sequence[float]) -> None:
    """Each phase's friction, lift and acceleration, in kPa, as bars labelled with their share of the whole."""
    axes, total = figure.axes[0], sum(gas) + sum(solids)
    for terms, shift, look in ((gas, -0.19, _GAS_BAR), (solids, 0.19, _SOLIDS_BAR)):
        for row, term in enumerate(terms):
            axes.barh(row + shift, term, 0.36, **look)
            label(axes, (term, row + shift), f"{100 * term / total:.0f} %", "right")
    # The scale moves in steps, so that bars are seen to grow and shrink.
    axes.set_xlim(0, 5 * 2 ** max(0, math.ceil(math.log2(1.12 * max(*gas, *solids) / 5))))
