"""Dense phase: how it looks, the forces on a plug, the devices that cut plugs, and Geldart's chart."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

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
from pneuteach.physics import geldart

_AIR, _POWDER = tint(GAS, 0.1), tint(SOLIDS, 0.6)
_EXAMPLES = {
    "cement": (12, 3100),
    "cracking\ncatalyst": (65, 1400),
    "building sand": (300, 2650),
    "coffee\nbeans": (6000, 1100),
}


def _pipe(axes: Axes, left: float, right: float, y: float, bore: float) -> None:
    axes.add_patch(Rectangle((left, y), right - left, bore, color=_AIR, linewidth=0))
    axes.hlines([y, y + bore], left, right, color=INK, linewidth=1.3, zorder=3)


def _plug(axes: Axes, left: float, right: float, y: float, bore: float) -> None:
    corners = [(left - 0.6 * bore, y), (left, y + bore), (right, y + bore), (right + 0.4 * bore, y)]
    axes.add_patch(Polygon(corners, color=_POWDER, linewidth=0))


def regimes_figure() -> Figure:
    """A level pipe as its air slows down."""
    figure = new_figure(height=2.5)
    axes = drawing_axes(figure.axes[0], (-1.5, 13.7), (-0.2, 4.3))
    titles = ("Dilute: particles fly", "Dunes: a bed creeps along", "Plugs: air pushes them")
    for y, title in zip((3.2, 1.7, 0.2), titles, strict=True):
        _pipe(axes, 0.6, 9.6, y, 0.9)
        label(axes, (9.7, y + 0.45), title, "right")
    x, y = np.random.default_rng(3).uniform((0.7, 3.3), (9.5, 4.0), (110, 2)).T
    axes.plot(x, y, "o", color=SOLIDS, markersize=2.2)
    along = np.linspace(0.6, 9.6, 300)
    axes.fill_between(
        along, 1.7, 1.85 + 0.45 * np.sin(np.pi * (along / 2.4 % 1) ** 1.8) ** 2, color=_POWDER, linewidth=0
    )
    axes.add_patch(Rectangle((0.6, 0.2), 9, 0.12, color=_POWDER, linewidth=0))
    for left in (1.6, 4.6, 7.6):
        _plug(axes, left, left + 1.2, 0.2, 0.9)
    for height, length, speed in ((3.65, 1.7, "fast air"), (2.15, 1.0, "slower"), (0.65, 0.5, "slow")):
        arrow(axes, (-1.3, height - 0.15), (length - 1.3, height - 0.15), color=GAS)
        label(axes, (-1.3, height - 0.05), speed, ha="left", color=GAS)
    return figure


def slice_figure() -> Figure:
    """The forces on one slice of a plug that moves to the right."""
    figure = new_figure(height=2.7)
    axes = drawing_axes(figure.axes[0], (-0.3, 12.3), (-1.3, 3.0))
    _pipe(axes, 0, 11.4, 0, 2)
    axes.add_patch(Rectangle((2.2, 0), 7.4, 2, color=tint(SOLIDS, 0.22), linewidth=0))
    axes.add_patch(Rectangle((5.4, 0), 0.9, 2, facecolor=_POWDER, edgecolor=INK, linewidth=0.8))
    arrow(axes, (0.5, 1), (2.2, 1), r"air, $\Delta P$", color=GAS, side="above", width=2.4)
    arrow(axes, (3.7, 1), (5.4, 1), r"$\sigma + d\sigma$", side="above")
    arrow(axes, (7.5, 1), (6.3, 1), r"$\sigma$", side="tail")
    for start, end in ((1.35, 2), (0.65, 0)):
        arrow(axes, (5.85, start), (5.85, end), color=PRESSURE)
    label(axes, (6.3, 1.65), r"$K\sigma$, all round the rim", "right", color=PRESSURE)
    arrow(axes, (6.4, 2.22), (5.2, 2.22), "wall friction", color=LIMIT)
    arrow(axes, (6.4, -0.22), (5.2, -0.22), "wall friction, from the weight too", color=LIMIT)
    dimension(axes, (5.4, -0.65), (6.3, -0.65), "$dx$")
    arrow(axes, (9.6, -0.65), (8.2, -0.65), "$x$, from the front", color=MUTED, side="tail", width=1)
    dimension(axes, (11.7, 0), (11.7, 2), "$D$")
    label(axes, (9.6, 1), r"front:" "\n" r"$\sigma = 0$", "right")
    arrow(axes, (8.2, 2.4), (9.6, 2.4), "motion", color=MUTED, width=1)
    return figure


def _valve(axes: Axes, x: float, y: float, is_open: bool) -> None:
    corners = [(x - 0.17, y - 0.22), (x + 0.17, y - 0.22), (x - 0.17, y + 0.22), (x + 0.17, y + 0.22)]
    axes.add_patch(Polygon(corners, facecolor="white" if is_open else INK, edgecolor=INK, zorder=5))


def _blow_tank(axes: Axes, title: str) -> None:
    """A pressure vessel that feeds a level pipe, under an air main."""
    drawing_axes(axes, (-1.6, 12.6), (-0.7, 4.3))
    axes.set_title(title)
    _pipe(axes, 0.7, 12, 0, 0.6)
    cone = [(2, 1.5), (1.3, 0.6), (1.3, 0), (0.7, 0), (0.7, 0.6), (0, 1.5)]
    axes.add_patch(Rectangle((0, 2.3), 2, 0.6, color=_AIR, linewidth=0))
    axes.add_patch(Polygon([(0, 2.3), (2, 2.3), *cone], color=_POWDER, linewidth=0, zorder=3))
    wall = [(1.3, 0), (0.7, 0), (0.7, 0.6), (0, 1.5), (0, 2.9), (2, 2.9), (2, 1.5), (1.3, 0.6)]
    axes.plot(*zip(*wall, strict=True), color=INK, linewidth=1.3, zorder=4)
    label(axes, (1, 1.8), "blow tank", "centre", zorder=6)
    axes.plot([-0.3, 3.6, 3.6], [4, 4, 1], color=GAS, linewidth=1.6)
    arrow(axes, (-0.6, 4), (0.4, 4), "air", color=GAS, side="tail")
    arrow(axes, (1, 4), (1, 2.9), color=GAS)
    arrow(axes, (3.6, 1.4), (3.6, 0.6), color=GAS)
    arrow(axes, (11.8, 0.3), (12.6, 0.3))


def devices_figure() -> Figure:
    """Two blow tanks that cut plugs, each with the timing of its air."""
    figure = new_figure(2, height=5.8)
    knife, valves = figure.axes
    _blow_tank(knife, "Air knife")
    knife.add_patch(Rectangle((1.3, 0), 2.1, 0.6, color=_POWDER, linewidth=0))
    knife.add_patch(Rectangle((3.4, -0.14), 0.4, 0.88, facecolor="none", edgecolor=GAS, linewidth=1.6, zorder=5))
    label(knife, (3.6, -0.14), "ring of jets", "below", color=GAS)
    _valve(knife, 3.6, 2.4, True)
    label(knife, (3.8, 2.4), "timed valve", "right")
    _blow_tank(valves, "Alternating valves")
    valves.add_patch(Rectangle((1.3, 0), 1.3, 0.6, color=_POWDER, linewidth=0))
    _valve(valves, 1, 3.55, False)
    label(valves, (1.2, 3.5), "1: shut", "right")
    _valve(valves, 3.6, 2.4, True)
    label(valves, (3.8, 2.4), "2: open", "right")
    for axes, signals in (
        (knife, {"tank air": (1, 1), "knife": (0, 1)}),
        (valves, {"valve 1": (1, 0), "valve 2": (0, 1)}),
    ):
        for left in (4.5, 7.2, 9.9):
            _plug(axes, left, left + 1.2, 0, 0.6)
        label(axes, (7.7, 0), "plug", "below")
        label(axes, (9.05, 0), "air gap", "below", color=GAS)
        for y, (name, states) in zip((3.3, 2.4), signals.items(), strict=True):
            levels, times = y + 0.45 * np.array([*states * 3, states[1]]), np.linspace(8.2, 11.8, 7)
            axes.fill_between(times, y, levels, step="post", facecolor=tint(GAS, 0.25), edgecolor=GAS)
            label(axes, (8.2, y + 0.2), name, "left", color=GAS)
        arrow(axes, (8.2, 2.1), (11.8, 2.1), "time (shaded: air on)", color=MUTED, side="below", width=1)
    return figure


def geldart_figure(*, examples: bool = True) -> Figure:
    """Geldart's chart in µm and g/cm³. With `examples`, four familiar solids are marked on it."""
    figure = new_figure(height=4.2)
    (axes,) = figure.axes
    difference = np.geomspace(400, 4000, 60)
    y, densities = difference / 1000, {"rho_p": difference, "rho_g": 0.0}
    fine, coarse = (1e6 * edge for edge in geldart.cohesive_band(difference))
    ab, bd = (1e6 * border.unchecked(densities) for border in (geldart.border_ab, geldart.border_bd))
    axes.fill_betweenx(y, fine, coarse, facecolor=tint(MUTED, 0.4), linewidth=0)
    for left, right in ((coarse, ab), (bd, 1e4)):
        axes.fill_betweenx(y, left, right, color=tint(PRESSURE, 0.14), linewidth=0, zorder=0)
    axes.plot(ab, y, bd, y, color=INK, linewidth=1.3)
    groups = {
        "C": (11, "cohesive\n✗"),
        "A": (105, "aeratable\n✓ stable plugs"),
        "B": (690, "sand-like\n✗"),
        "D": (3800, "coarse\n✓ stable plugs"),
    }
    for letter, (size, words) in groups.items():
        label(axes, (size, 0.6), letter, gap=0, fontsize=17, fontweight="bold")
        label(axes, (size, 0.6), words, "below", gap=2)
    if examples:
        for name, (size, density) in _EXAMPLES.items():
            axes.plot(size, density / 1000, "o", color=SOLIDS)
            label(axes, (size, density / 1000), name, "below", gap=6, fontsize=9)
    axes.set(xscale="log", yscale="log", xlim=(4, 1e4), ylim=(0.4, 4))
    axes.set(xlabel="Particle size (µm)", ylabel=r"Density difference, $\rho_p - \rho_g$ (g/cm³)")
    sizes, differences = [5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000], [0.4, 0.6, 1, 1.5, 2, 3, 4]
    axes.set_xticks(sizes, map(str, sizes))
    axes.set_yticks(differences, map(str, differences))
    axes.minorticks_off()
    return figure
