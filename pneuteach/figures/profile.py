"""Pressure and gas velocity along a solved line, and where the pressure goes."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pneuteach.figures.style import GAS, INK, LIMIT, MUTED, PALETTE, PRESSURE, SOLIDS, BookAxes, label, new_figure
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result, drop
from pneuteach.methods.sections import CAUSES, State
from pneuteach.physics.notation import L, P, V
from pneuteach.units import System, format_number, unit_text
from pneuteach.variable import Variable

_COLOURS = dict(zip(CAUSES, (GAS, SOLIDS, PRESSURE, PALETTE[3], PALETTE[4], MUTED), strict=True))
_MOST_LETTERS = 14


def axis_label(title: str, variable: Variable, system: System) -> str:
    """`title` with the unit that `variable` has in `system`."""
    return f"{title} ({unit_text(variable.display_unit(system))})"


def profile_figure(system: System, causes: Sequence[str] = CAUSES) -> Figure:
    """Three empty panels for `draw_profile`. The bar chart has a row for each of `causes`."""
    figure = new_figure(0, height=5.2)
    panels = figure.subplot_mosaic("PW;VW", width_ratios=[1.75, 1], subplot_kw={"axes_class": BookAxes})
    pressure, velocity, where = (panels[key] for key in "PVW")
    pressure.set(title="Pressure", ylabel=axis_label("Absolute pressure", P, system))
    velocity.set(title="Gas velocity and its limits", ylabel=axis_label("Velocity", V, system))
    velocity.set_xlabel(axis_label("Distance from the feed point", L, system))
    pressure.sharex(velocity)
    pressure.tick_params(labelbottom=False)
    where.set(title="Where the pressure goes", xlabel=axis_label("Pressure drop", drop, system))
    where.set(ylim=(len(causes) - 0.5, -0.75), yticks=[])
    where.grid(False)
    for row, cause in enumerate(causes):
        label(where, (0, row - 0.06 * len(causes)), cause.capitalize(), "right")
    for axes, key in ((pressure, "P"), (velocity, "V"), (where, "W")):
        axes.set_label(key)
    return figure


def draw_profile(figure: Figure, result: Result, causes: Sequence[str] = CAUSES) -> Figure:
    """Draw `result` on a `profile_figure`, and return that figure."""
    pressure, velocity, losses = panels_of(figure)
    draw_pressure(pressure, result)
    draw_velocity(velocity, result)
    draw_losses(losses, result, causes)
    return figure


def panels_of(figure: Figure) -> tuple[Axes, Axes, Axes]:
    """The panels of a `profile_figure`: for the pressure, the velocity and the losses."""
    panels = {axes.get_label(): axes for axes in figure.axes}
    return panels["P"], panels["V"], panels["W"]


def _states(result: Result) -> list[State]:
    return list(dict.fromkeys(state for section in result.sections for state in (section.inlet, section.outlet)))


def _shown(variable: Variable, values: Iterable[float], result: Result) -> np.ndarray:
    return variable.to_quantity(np.fromiter(values, float), result.line.units).magnitude


def draw_pressure(axes: Axes, result: Result) -> None:
    """Plot the pressure along the line, with its stations and any limit of its blower."""
    states, line = _states(result), result.line
    x, y = _shown(L, (s.distance for s in states), result), _shown(P, (s.pressure for s in states), result)
    is_lettered = len(states) <= _MOST_LETTERS and all(len(state.label) <= 2 for state in states)
    axes.plot(x, y, color=PRESSURE, marker="o" if is_lettered else "", markersize=4, linewidth=2)
    if is_lettered:
        _letter_stations(axes, states, x, y)
    low, high = y.min(), y.max()
    if line.blower.max_pressure_rise is not None:
        spare = si(line.blower.max_pressure_rise) - si(result.blower_pressure_rise)
        inlet, outlet = states[0].pressure, states[-1].pressure
        bound = inlet + spare if line.system == "pressure" else outlet - spare
        (level,) = _shown(P, [bound], result)
        axes.plot(x[[0, -1]], [level, level], color=LIMIT, linestyle="--", linewidth=1.3)
        label(axes, (x[-1], level), "blower's limit", "above", color=LIMIT, ha="right")
        low, high = min(low, level), max(high, level)
    axes.update_datalim([(0, low - 0.1 * (high - low)), (0, high + 0.1 * (high - low))])
    axes.autoscale_view()


def _letter_stations(axes: Axes, states: list[State], x: np.ndarray, y: np.ndarray) -> None:
    for index, state in enumerate(states):
        if index == 0:
            side = "right"
        elif x[index] == x[index - 1]:  # two stations often share a distance, and the second is the lower
            side = "below"
        else:
            side = "above"
        label(axes, (x[index], y[index]), state.label, side, fontstyle="italic")


def draw_velocity(axes: Axes, result: Result) -> None:
    """Plot the gas velocity along the line, with the saltation and choking velocities."""
    states = _states(result)
    x, y = _shown(L, (s.distance for s in states), result), _shown(V, (s.velocity for s in states), result)
    axes.plot(x, y, color=GAS, linewidth=2)
    label(axes, (x[-1], y[-1]), "gas", "above", color=GAS, ha="right")
    _draw_limit(axes, result, "saltation", "--")
    _draw_limit(axes, result, "choking", ":")
    axes.update_datalim([(0, 0), (0, 1.12 * y.max())])
    axes.lines[0].sticky_edges.y.append(0)
    axes.autoscale_view()


def _draw_limit(axes: Axes, result: Result, kind: str, style: str) -> None:
    """A line along each section that has this kind of limit, named under the longest."""
    limit_at = {limit.state: limit.velocity for limit in result.limits if limit.kind == kind}
    legs = [
        section
        for section in result.sections
        if section.inlet in limit_at and section.outlet in limit_at and section.outlet.distance > section.inlet.distance
    ]
    if not legs:
        return
    # Three points to a leg: its two ends, and a NaN that breaks the line before the next.
    x = _shown(L, (end for leg in legs for end in (leg.inlet.distance, leg.outlet.distance, np.nan)), result)
    y = _shown(V, (end for leg in legs for end in (limit_at[leg.inlet], limit_at[leg.outlet], np.nan)), result)
    axes.plot(x, y, color=LIMIT, linestyle=style, linewidth=1.6)
    longest = int(np.argmax([leg.outlet.distance - leg.inlet.distance for leg in legs]))
    ends = slice(3 * longest, 3 * longest + 2)
    label(axes, (x[ends].mean(), y[ends].min()), kind, "below", color=LIMIT)


def draw_losses(axes: Axes, result: Result, causes: Sequence[str] = CAUSES) -> None:
    """Draw a bar for each of `causes`, with its share of the pressure drop."""
    losses = {cause: loss.magnitude for cause, loss in result.losses.items()}
    total = sum(losses.values())
    for row, cause in enumerate(causes):
        loss = losses.get(cause, 0.0)
        axes.plot([0, loss], [row, row], color=_COLOURS[cause], linewidth=17, solid_capstyle="butt")
        text = f"{format_number(loss, 3)} ({loss / total:.0%})"
        label(axes, (max(loss, 0), row), text, "right", color=INK, fontsize=9)
    axes.update_datalim([(1.6 * max(losses.values()), 0)])
    axes.lines[0].sticky_edges.x.append(0)
    axes.autoscale_view()
