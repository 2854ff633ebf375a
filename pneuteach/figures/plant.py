"""The symbols of a conveying plant, drawn on a `Sketch`."""

import itertools

import numpy as np

from pneuteach.figures.sketch import POINTS_PER_INCH, Color, Points, Sketch
from pneuteach.figures.style import FAINT, GAS, INK, MUTED, SOLIDS, tint

BORE = 0.15  # inches on paper
CLEAN, LADEN, HEAP = tint(GAS, 0.16), tint(SOLIDS, 0.22), tint(SOLIDS, 0.6)
VESSEL_WIDTH = 0.56


def duct(sketch: Sketch, points: Points, fill: Color = CLEAN, bore: float = BORE) -> None:
    """A pipe through ``points``, with two walls."""
    # Every wall lies under every fill, so that ducts join without a seam.
    sketch.stroke(points, INK, bore * POINTS_PER_INCH + 2.2, zorder=2)
    first, last = points[0] - points[1], points[-1] - points[-2]
    longer = [points[0] + 0.01 * first / abs(first), *points[1:-1], points[-1] + 0.01 * last / abs(last)]
    sketch.stroke(longer, fill, bore * POINTS_PER_INCH, zorder=3)


def flange(sketch: Sketch, at: complex, along: complex, bore: float) -> None:
    """A joint across a pipe that runs in the direction ``along``."""
    across = 1j * along * (bore / 2 + 0.04)
    sketch.stroke([at - across, at + across], width=1.5)


def stream(sketch: Sketch, start: complex, end: complex, words: str, color: str, *, entering: bool = False) -> None:
    """Gas or solids that enter or leave the drawing."""
    sketch.arrow(start, end, color)
    if entering:
        sketch.label(start, words, start - end, color=color, size=9)
    else:
        sketch.label(end, words, end - start, color=color, size=9)


def station(sketch: Sketch, at: complex, name: str) -> None:
    """A dot that holds a short name, or has a long one beside it."""
    if len(name) > 2:
        sketch.disc(at, 0.05, INK, "white", zorder=7)
        sketch.label(at, name, -1 + 1j, gap=0.15, weight="bold")
    else:
        sketch.disc(at, 0.12, INK, "white", zorder=7)
        size = 9.5 if len(name) == 1 else 7
        sketch.write(at - 0.004j * size, name, color="white", weight="bold", size=size, va="baseline")


def blower(sketch: Sketch, centre: complex, name: str, name_side: complex = -1j) -> None:
    """A two-lobe rotary blower on its foot."""
    sketch.shape(centre + np.array([-0.14 - 0.2j, 0.14 - 0.2j, 0.24 - 0.38j, -0.24 - 0.38j]), FAINT)
    sketch.disc(centre, 0.29, CLEAN)
    angle = np.linspace(0, 2 * np.pi, 60)
    lobe = (0.088 + 0.045 * np.cos(2 * angle)) * np.exp(1j * angle)
    sketch.shape(centre + 0.088j + 0.04j + lobe, "white", GAS)
    sketch.shape(centre - 0.09j + 1j * lobe, "white", GAS)
    sketch.label(centre, name, name_side, gap=0.45 if name_side == -1j else 0.36)


def intake(sketch: Sketch, at: complex) -> None:
    """The filter through which a vacuum line draws its gas."""
    sketch.shape(at + _rectangle(0.3, 0.42), CLEAN)
    sketch.stroke([at + 0.07 * (-1) ** fold + 0.07j * fold for fold in range(-3, 4)], GAS, 0.9)
    sketch.label(at - 0.21j, "Intake", -1j)


def feeder(sketch: Sketch, valve: complex, label_side: complex) -> None:
    """A hopper above a rotary valve that is centred on ``valve``."""
    sketch.shape(valve + _mirrored(0.06 + 0.12j, 0.36 + 0.52j, 0.36 + 0.95j), "white")
    heap = _mirrored(0.06 + 0.12j, 0.36 + 0.52j, 0.36 + 0.7j, 0.02 + 0.84j)
    sketch.shape(valve + heap, HEAP, "none")
    sketch.shape(valve + _mirrored(0.06 + 0.12j, 0.36 + 0.52j, 0.36 + 0.95j), "none")
    sketch.disc(valve, 0.155, "white")
    for vane in np.exp(1j * np.pi * np.arange(3) / 3):
        sketch.stroke([valve - 0.15 * vane, valve + 0.15 * vane], width=0.9)
    sketch.label(valve + 0.95j, "Hopper", 1j)
    sketch.label(valve, "Feeder", label_side, gap=0.23)


def vessel(sketch: Sketch, inlet: complex, name: str, kind: str) -> None:
    """A "cyclone", a "filter" or a plain "receiver", entered from the left."""
    half = VESSEL_WIDTH / 2
    centre = inlet + half
    if kind == "cyclone":
        roof, waist, tip = 0.15j, -0.38j, -1.02j
    else:
        roof, waist, tip = 0.62j, -0.2j, -0.6j
    sketch.shape(centre + _mirrored(0.06 + tip, half + waist, half + roof), FAINT)
    narrowing = (half - 0.06) * 0.17 / abs(tip - waist)
    sketch.shape(centre + _mirrored(0.048 + tip + 0.01j, 0.05 + narrowing + tip + 0.17j), HEAP, "none")
    if kind == "cyclone":
        _vortex(sketch, centre)
    if kind == "filter":
        sketch.stroke([centre - half + 0.5j, centre + half + 0.5j], width=0.9)
        for x in (-0.16, 0, 0.16):
            sketch.shape(centre + x + 0.3j + _rectangle(0.09, 0.4), "white", MUTED)
    sketch.label(centre + half + (roof + waist) / 2 - 0.1j, name, 1)
    stream(sketch, centre + tip - 0.05j, centre + tip - 0.3j, "solids", SOLIDS)


def _vortex(sketch: Sketch, top: complex) -> None:
    """The path of the solids down a cyclone's wall, paler where it passes behind."""
    for half_turn in range(9):
        phase = np.pi * np.linspace(half_turn, half_turn + 1, 30)
        depth = 0.028 * phase
        radius = np.interp(depth, [0.34, 0.8], [0.23, 0.08])
        spiral = top - radius * np.cos(phase) - 1j * depth
        if half_turn % 2:
            sketch.stroke(spiral, tint(SOLIDS, 0.4), 1.4, zorder=5, solid_capstyle="round")
        else:
            sketch.stroke(spiral, SOLIDS, 1.4, zorder=6, solid_capstyle="round")


def named_box(sketch: Sketch, centre: complex, name: str, side: complex) -> None:
    """Equipment that has no symbol of its own, with its ``name`` on ``side``."""
    sketch.shape(centre + _rectangle(0.42, 0.42), FAINT)
    sketch.label(centre, name, side, gap=0.29)


def flow(sketch: Sketch, start: complex, end: complex, bore: float) -> None:
    """Particles in a straight pipe, and an arrow at its middle."""
    length = abs(end - start)
    along, middle = (end - start) / length, (start + end) / 2
    sketch.arrow(middle - 0.14 * along, middle + 0.16 * along, GAS, 1.2)
    distances = np.arange(0.05, length - 0.03, 0.055)
    # Steps of the golden ratio scatter evenly, and alike on every run.
    offsets = (np.arange(len(distances)) * 0.618 % 1 - 0.5) * (bore - 0.05)
    grains = (start + along * (distances + 1j * offsets))[abs(distances - length / 2) > 0.19]
    if len(grains):
        sketch.stroke(grains, SOLIDS, linestyle="none", marker="o", markersize=2.2, markeredgewidth=0)


def hose(sketch: Sketch, start: complex, end: complex, bore: float) -> None:
    """The ribs that make a stretch of duct a hose."""
    across = 1j * (end - start) / abs(end - start) * (bore / 2 + 0.02)
    for rib in np.linspace(start, end, 16)[1:-1]:
        sketch.stroke([rib - across, rib + across], width=0.8)


def diverter(sketch: Sketch, centre: complex, along: complex) -> None:
    """A valve with a flap, which shuts off its other branch."""
    branch = along * (1 + 1j) / abs(1 + 1j)
    duct(sketch, [centre, centre + 0.36 * branch], "white", 0.12)
    flange(sketch, centre + 0.36 * branch, branch, 0.12)
    sketch.disc(centre, 0.15, LADEN)
    sketch.stroke(centre + along * np.array([-0.01 + 0.13j, 0.13 + 0.04j]), width=2.4)
    sketch.arrow(centre - along * (0.1 + 0.02j), centre + along * (0.11 - 0.02j), GAS, 0.9)


def floor(sketch: Sketch, start: complex, end: complex) -> None:
    """A patch of level ground under a leg that runs into the page."""
    back = (end - start) / abs(end - start)
    corner, depth = start - 0.52 * back - 0.75, end - start + 0.62 * back
    for across, along in itertools.product(range(5), range(4)):
        tile = corner + 0.28 * (across + np.array([0, 1, 1, 0])) + depth / 4 * (along + np.array([0, 0, 1, 1]))
        sketch.backdrop(tile, tint(MUTED, 0.12))


def _rectangle(width: float, height: float) -> np.ndarray:
    return _mirrored(complex(width, -height) / 2, complex(width, height) / 2)


def _mirrored(*right_side: complex) -> np.ndarray:
    """The outline of a symmetric shape, from the corners of its right side."""
    return np.array([*right_side, *(-corner.conjugate() for corner in reversed(right_side))])
