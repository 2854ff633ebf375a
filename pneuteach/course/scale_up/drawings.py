"""A powder's friction curve, what a total coefficient is made of, and a plant's energy against its air."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pneuteach.figures.style import GAS, INK, LIMIT, MUTED, PALETTE, PRESSURE, SOLIDS, Point, label, new_figure, tint
from pneuteach.methods.scale_up.friction_curve import FrictionCurve

_TERMS = {
    "solids friction": SOLIDS,
    "gas friction": GAS,
    "lift": PRESSURE,
    "bends": PALETTE[3],
    "acceleration": PALETTE[4],
}


def _draw_curve(axes: Axes, curve: FrictionCurve, top: float) -> None:
    low, high = curve.tested("Fr")
    tested, beyond = np.linspace(low, high, 60), np.linspace(low / 3, high * 1.4, 120)
    axes.axvspan(low, high, color=tint(SOLIDS, 0.1), zorder=0)
    axes.plot(beyond, curve(beyond), color=SOLIDS, linestyle=":", linewidth=1.2)
    axes.plot(tested, curve(tested), color=SOLIDS, linewidth=2)
    axes.plot(curve.runs["Fr"], curve.runs["lambda_s"], "o", color=SOLIDS, markeredgecolor="white")
    label(axes, ((low + high) / 2, 0), "tested range", color=MUTED)
    axes.set(xlim=(0, high * 1.4), ylim=(0, top), xlabel="Froude number, Fr")


def curve_figure(curve: FrictionCurve, ringed: int) -> Figure:
    """Each run before and after the gas and the route are taken out. `ringed` is the index of the reader's own."""
    figure = new_figure(1, 2, sharey=True)
    before, after = figure.axes
    runs = curve.runs
    _draw_curve(after, curve, 1.2 * runs["lambda_tot"].max())
    before.plot(runs["Fr"], runs["lambda_tot"], "s", color=INK, markersize=5)
    for froude, total, loading in zip(runs["Fr"], runs["lambda_tot"], runs["mu"], strict=True):
        ahead = runs["Fr"] / froude
        is_crowded = np.any((ahead > 1) & (ahead < 1.22) & (abs(runs["lambda_tot"] / total - 1) < 0.095))
        label(before, (froude, total), f"{loading:.1f}", "left" if is_crowded else "right", gap=7, fontsize=8.5)
    for axes, name in ((before, "lambda_tot"), (after, "lambda_s")):
        axes.plot(runs["Fr"][ringed], runs[name][ringed], "o", markersize=11, fillstyle="none", color=GAS)
    label(after, (runs["Fr"][ringed], runs["lambda_s"][ringed]), "your run", gap=8, ha="left", color=GAS)
    before.text(0.04, 0.04, "Beside each run: its loading, μ", transform=before.transAxes, color=MUTED, fontsize=9.5)
    before.set(xlim=after.get_xlim(), xlabel=after.get_xlabel(), ylabel="Coefficient")
    before.set_title(r"From the runs: $\lambda_\mathrm{tot}$")
    after.set_title(r"Gas and route taken out: $\lambda_\mathrm{s}$")
    return figure


def terms_figure(lines: Mapping[str, Mapping[str, float]]) -> Figure:
    """A stacked bar for each line, from the values of its calculation."""
    figure = new_figure(height=2.5)
    (axes,) = figure.axes
    for row, values in enumerate(lines.values()):
        route = (values[f"lambda_{term}"] for term in ("lift", "bends", "acc"))
        widths = np.array([values["lambda_s"], values["lambda_F"] / values["mu"], *route])
        bars = axes.barh(
            row, widths, 0.6, left=widths.cumsum() - widths, color=list(_TERMS.values()), edgecolor="white"
        )
        label(axes, (widths.sum(), row), f"{widths.sum():.4f}", "right")
    axes.set_yticks(range(len(lines)), list(lines))
    axes.set(xlabel=r"Total coefficient, $\lambda_\mathrm{tot}$", xlim=(0, 1.1 * axes.get_xlim()[1]))
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    figure.legend(bars, _TERMS, loc="outside upper center", ncols=len(_TERMS), frameon=False, fontsize=9)
    return figure


def energy_figure(curve: FrictionCurve, air_rates: tuple[float, float], top: float) -> Figure:
    """Two panels for `draw_energy`. Air rates are in kg/h, and `top` in kWh/t."""
    figure = new_figure(1, 2)
    friction, energy = figure.axes
    _draw_curve(friction, curve, 1.8 * curve.runs["lambda_s"].max())
    friction.set(title="Where the plant sits on the curve", ylabel=r"Route-free coefficient, $\lambda_\mathrm{s}$")
    energy.set(title="Energy in this pipe", xlabel="Air rate (kg/h)", ylabel="Specific energy (kWh/t)")
    energy.set(xlim=air_rates, ylim=(0, top))
    energy.plot([], [], color=PRESSURE, linewidth=2.5, label="within all limits")
    energy.plot([], [], color=LIMIT, linestyle=":", label="too slow, or not tested")
    energy.legend(loc="lower right")
    return figure


def draw_energy(figure: Figure, sweep: Sequence[tuple[float, float, bool]], on_curve: Point, point: Point) -> None:
    """`sweep` holds an air rate, its energy, and whether that design is within the limits."""
    friction, energy = figure.axes
    air, used, is_sound = (np.array(column) for column in zip(*sweep, strict=True))
    energy.plot(air, used, color=LIMIT, linestyle=":")
    energy.plot(air, np.where(is_sound, used, np.nan), color=PRESSURE, linewidth=2.5)
    _mark_on_curve(friction, on_curve)
    _mark_on_energy(energy, point)


def _mark_on_curve(axes: Axes, at: Point) -> None:
    shown = _within_scale(axes, at)
    side = "above" if shown == at else "below"
    align = "right" if _is_on_the_right(axes, shown) else "left"
    _mark_plant(axes, at, side, align)


def _mark_on_energy(axes: Axes, at: Point) -> None:
    is_at_edge = at[0] < 1.3 * axes.get_xlim()[0]
    if is_at_edge:
        _mark_plant(axes, at, "below", "left")
    else:
        _mark_plant(axes, at, "above", "right")


def _mark_plant(axes: Axes, at: Point, side: str, align: str) -> None:
    """The label goes on `side`, except near the top, where it only fits beside the marker."""
    shown = _within_scale(axes, at)
    axes.plot(*shown, "D", color=INK, markersize=7, clip_on=False, zorder=5)
    text = "plant" if shown == at else "off scale"
    if shown[1] <= 0.9 * axes.get_ylim()[1]:
        label(axes, shown, text, side, gap=7, ha=align)
    elif _is_on_the_right(axes, shown):
        label(axes, shown, text, "left", gap=8, va="top")
    else:
        label(axes, shown, text, "right", gap=8, va="top")


def _within_scale(axes: Axes, at: Point) -> Point:
    return min(at[0], axes.get_xlim()[1]), min(at[1], axes.get_ylim()[1])


def _is_on_the_right(axes: Axes, at: Point) -> bool:
    left, right = axes.get_xlim()
    return at[0] > left + 0.6 * (right - left)
