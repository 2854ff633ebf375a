"""A dilute-phase plant with its parts named, and two ways to turn a corner."""

import numpy as np
from matplotlib.figure import Figure

from pneuteach.figures import plant
from pneuteach.figures.sketch import Sketch, on_paper
from pneuteach.figures.style import FAINT, GAS, INK, LIMIT, MUTED, SOLIDS

_WIDE_BORE = 0.56  # inches on paper, as are all lengths here


def draw_plant() -> Figure:
    """A pressure system, from the air intake to the silo."""
    return on_paper(_feed_end, _pipeline, _receiving_end)


def draw_bends() -> Figure:
    """A swept bend and a blind tee in section, with the paths of the grains."""
    return on_paper(_swept_bend, _blind_tee)


def _feed_end(sketch: Sketch) -> None:
    plant.stream(sketch, -0.5, -0.2, "air", GAS, entering=True)
    plant.duct(sketch, [0, 1.8])
    plant.intake(sketch, 0)
    plant.blower(sketch, 0.8, "Blower")
    plant.duct(sketch, [1.8 + 0.36j, 1.8 + 0.09j], plant.HEAP, 0.1)
    plant.feeder(sketch, 1.8 + 0.36j, 1)
    sketch.label(1.8 - 0.1j, "Feed point", -1j)


def _pipeline(sketch: Sketch) -> None:
    corners = [1.8, 3.3, 3.3 + 2.2j, 4.5 + 2.2j]
    plant.duct(sketch, corners, plant.LADEN)
    for start, end in zip(corners, corners[1:], strict=False):
        plant.flow(sketch, start, end, plant.BORE)
    for corner, onward, side in ((corners[1], 1, -1j), (corners[2], 1j, -1)):
        plant.duct(sketch, [corner + 0.08 * onward, corner + 0.3 * onward], plant.HEAP)
        plant.flange(sketch, corner + 0.3 * onward, onward, plant.BORE)
        sketch.label(corner + 0.2 * onward, "Blind tee", side, gap=0.15)
    sketch.label(3.3 + 1.45j, "Riser", -1, gap=0.15)


def _receiving_end(sketch: Sketch) -> None:
    inlet = 4.5 + 2.2j
    axis = inlet + plant.VESSEL_WIDTH / 2
    silo = axis.real + np.array([0.08 - 0.4j, 0.5 + 0.05j, 0.5 + 0.72j, -0.5 + 0.72j, -0.5 + 0.05j, -0.08 - 0.4j])
    sketch.shape(silo, "white")
    sketch.shape([*silo[:2], silo[1] + 0.15j, axis.real + 0.45j, silo[4] + 0.15j, *silo[4:]], plant.HEAP, "none")
    sketch.shape(silo, "none")
    sketch.label(silo[1] + 0.25j, "Silo", 1)
    plant.vessel(sketch, inlet, "Cyclone", "cyclone")
    plant.duct(sketch, [axis, axis + 0.5j, axis + 1.2 + 0.5j])
    bags = axis + 1.2 + 0.5j
    sketch.shape(bags + np.array([-0.25 - 0.27j, 0.25 - 0.27j, 0.25 + 0.33j, -0.25 + 0.33j]), FAINT)
    sketch.stroke([bags - 0.25 + 0.22j, bags + 0.25 + 0.22j], width=0.9)
    for x in (-0.14, 0, 0.14):
        sketch.shape(bags + x + np.array([-0.04 - 0.18j, 0.04 - 0.18j, 0.04 + 0.22j, -0.04 + 0.22j]), "white", MUTED)
    sketch.label(bags + 0.25, "Filter", 1)
    plant.stream(sketch, bags + 0.38j, bags + 0.62j, "clean air", GAS)


def _swept_bend(sketch: Sketch) -> None:
    radius, half = 1.45, _WIDE_BORE / 2
    centre = 0.7 + 1j * radius

    def arc(distance: float, start: float, end: float) -> np.ndarray:
        return centre - 1j * distance * np.exp(1j * np.radians(np.linspace(start, end, 40)))

    plant.duct(sketch, [0, *arc(radius, 0, 90), centre + radius + 0.5j], plant.CLEAN, _WIDE_BORE)
    _grains(sketch, 0.05, 1.35, half - 0.06)
    sketch.arrow(0.3, arc(radius + half - 0.05, 31, 31)[0].real, INK)
    for lane, start in ((0.05, 30), (0.1, 36), (0.15, 44)):
        _dots(sketch, arc(radius + half - lane, start, 90)[::2])
    _grains(sketch, centre + radius + 0.15, centre + radius + 0.15 + 0.5j, 0.09)
    sketch.stroke(arc(radius + half + 0.02, 22, 46), LIMIT, 5, zorder=6, solid_capstyle="round")
    sketch.label(arc(radius + half, 36, 36)[0], "Grains strike bare\nsteel, and cut\nthrough it", 1 - 0.6j, color=LIMIT)
    sketch.label(arc(radius + half, 75, 75)[0], "They slide\nand slow down", 1, color=MUTED, size=9)
    _air_in_and_out(sketch, 0, centre + radius + 0.5j, "Swept bend")


def _blind_tee(sketch: Sketch) -> None:
    start, half = 4.2, _WIDE_BORE / 2
    corner, cap = start + 1.35, start + 2.3
    plant.duct(sketch, [start, cap], plant.CLEAN, _WIDE_BORE)
    plant.duct(sketch, [corner, corner + 1.95j], plant.CLEAN, _WIDE_BORE)
    angle = np.linspace(-np.pi / 2, 0, 12)
    slope = corner + 0.55 * np.cos(angle) - 0.27 + 1j * half * (1 + 2 * np.sin(angle))
    sketch.shape([*slope, cap + 1j * half, cap - 1j * half], plant.HEAP, "none")
    sketch.stroke([cap - 1j * (half + 0.08), cap + 1j * (half + 0.08)], INK, 4)
    _grains(sketch, start + 0.05, corner - 0.1, half - 0.06)
    _grains(sketch, corner + 0.15j, corner + 1.9j, half - 0.06)
    sketch.arrow(start + 0.3, corner + 0.17, INK)
    sketch.arrow(corner + 0.05 + 0.3j, corner + 0.05 + 1.1j, INK)
    sketch.label(corner + 0.45 - 1j * half, "The dead end fills,\nso sand strikes sand", -1j, color=SOLIDS)
    sketch.label(corner + half + 0.9j, "Grains start\nagain almost\nfrom rest", 1, color=MUTED, size=9)
    _air_in_and_out(sketch, start, corner + 1.95j, "Blind tee")


def _air_in_and_out(sketch: Sketch, inlet: complex, outlet: complex, title: str) -> None:
    sketch.arrow(inlet - 0.33, inlet - 0.05, GAS)
    sketch.arrow(outlet + 0.06j, outlet + 0.34j, GAS)
    sketch.label(inlet - 0.4 + 2.1j, title, 1, weight="bold", size=10.5)


def _grains(sketch: Sketch, start: complex, end: complex, reach: float) -> None:
    along = np.arange(0, abs(end - start), 0.006 / reach)
    # Steps of the golden ratio scatter evenly, and alike on every run.
    across = (np.arange(len(along)) * 0.618 % 1 - 0.5) * 2 * reach
    _dots(sketch, start + (end - start) / abs(end - start) * (along + 1j * across))


def _dots(sketch: Sketch, points: np.ndarray) -> None:
    sketch.stroke(points, SOLIDS, linestyle="none", marker="o", markersize=2.6, markeredgewidth=0)
