"""Paper for a schematic, measured in inches, that finds a clear place for each label.

A point is a complex number, x + iy, so that multiplying by 1j turns a direction to the left.
"""

import itertools
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyArrowPatch, Polygon
from matplotlib.text import Text

from pneuteach.figures.style import INK, MUTED, WIDTH, new_figure

Box = tuple[float, float, float, float]  # left, bottom, right, top
Points = Sequence[complex] | np.ndarray
Color = str | tuple[float, float, float]

POINTS_PER_INCH = 72
CLEARANCE = 0.035
_MARGIN = 0.14


class Sketch:
    """One strip of a drawing. Draw, then `finish`, then `mount`."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.axes = figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()
        self._inked: list[Box] = []
        self._written: list[Box] = []
        self._labels: list[tuple[Text, complex, complex, float]] = []

    def stroke(self, points: Points, color: Color = INK, width: float = 1.1, **style: Any) -> None:
        """A line through ``points``, ``width`` points thick."""
        xs, ys = np.array([_xy(point) for point in points]).T
        look: dict[str, Any] = {
            "solid_capstyle": "butt",
            "solid_joinstyle": "miter",
            "zorder": 5,
            "clip_on": False,
        } | style
        self.axes.add_artist(Line2D(xs, ys, color=color, linewidth=width, **look))
        self._ink(points, width / POINTS_PER_INCH / 2)

    def shape(self, corners: Points, fill: Color, edge: Color = INK, zorder: float = 4) -> None:
        """A closed outline through ``corners``."""
        outline = np.array([_xy(corner) for corner in corners])
        self.axes.add_artist(Polygon(outline, fc=fill, ec=edge, lw=1.1, zorder=zorder, clip_on=False))
        self._inked.append((*outline.min(axis=0), *outline.max(axis=0)))

    def backdrop(self, corners: Points, fill: Color) -> None:
        """A pale area that labels may lie on."""
        self.axes.add_artist(Polygon([_xy(corner) for corner in corners], fc=fill, ec="white", lw=0.7, zorder=0))

    def disc(self, centre: complex, radius: float, fill: Color, edge: Color = INK, zorder: float = 4) -> None:
        """A filled circle, which labels keep clear of."""
        self.axes.add_artist(Circle(_xy(centre), radius, fc=fill, ec=edge, lw=1.1, zorder=zorder, clip_on=False))
        self._ink([centre, centre], radius)

    def arrow(self, start: complex, end: complex, color: Color, width: float = 1.4, ends: str = "-|>") -> None:
        """An arrow ``width`` points thick. ``ends`` is one of matplotlib's arrow styles."""
        shaft = FancyArrowPatch(_xy(start), _xy(end), arrowstyle=ends, mutation_scale=5 + 4 * width)
        shaft.shrinkA = shaft.shrinkB = 0
        shaft.set(color=color, linewidth=width, zorder=5, clip_on=False, joinstyle="miter")
        self.axes.add_artist(shaft)
        self._ink([start, end], 0.03)

    def write(self, centre: complex, words: str, **font: Any) -> Text:
        """Text exactly at ``centre``, for the inside of a shape."""
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": 9.5, "color": INK, "zorder": 8} | font
        return self.axes.text(*_xy(centre), words, parse_math=False, **style)

    def size(self, text: Text) -> complex:
        """The width and height of ``text`` in inches, as width + i height."""
        extent = text.get_window_extent()
        return complex(extent.width, extent.height) / self.figure.dpi

    def label(
        self, at: complex, words: str, side: complex, gap: float = 0.07, first: bool = False, **font: Any
    ) -> None:
        """Text about ``at``, placed by `finish`: towards ``side`` if there is room, or else as near as it fits.

        Labels marked ``first`` get the first pick.
        """
        wanted = self.write(at, words, **font), at, side / abs(side), gap
        if first:
            self._labels.insert(0, wanted)
        else:
            self._labels.append(wanted)

    def finish(self) -> Box:
        """Place the labels, and return the bounds of all that is drawn."""
        for text, at, side, gap in self._labels:
            self._place(text, at, side, gap)
        boxes = np.array(self._inked)
        return (*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))

    def mount(self, bounds: Box, corner: complex) -> None:
        """Put the lower left of ``bounds`` at ``corner`` of the figure, at full size."""
        left, bottom, right, top = bounds
        width, height = self.figure.get_size_inches()
        self.axes.set(xlim=(left, right), ylim=(bottom, top))
        self.axes.set_position(
            (corner.real / width, corner.imag / height, (right - left) / width, (top - bottom) / height)
        )

    def _ink(self, points: Points, reach: float) -> None:
        for start, end in itertools.pairwise(points):
            for point in np.linspace(start, end, 2 + int(abs(end - start) / 0.05)):
                self._inked.append(_box(point, reach * (1 + 1j)))

    def _place(self, text: Text, at: complex, side: complex, gap: float) -> None:
        half = self.size(text) / 2
        inked, written = np.array(self._inked), np.array(self._written).reshape(-1, 4)
        for extra, turn in _places():
            towards = side * turn
            centre = at + towards * (gap + extra + abs(towards.real) * half.real + abs(towards.imag) * half.imag)
            if _touches(inked, _box(centre, half + CLEARANCE * (1 + 1j))):
                continue
            has_strayed = extra > 0.1 or abs(towards - side) > 1.2
            leader: Points = _leader(at, _box(centre, half), gap) if has_strayed else []
            if not any(_touches(written, _box(point, CLEARANCE * (1 + 1j))) for point in leader):
                break
        text.set_position(_xy(centre))
        if len(leader) > 1:
            self.stroke(leader, MUTED, 0.6, zorder=1)
        self._inked.append(_box(centre, half))
        self._written.append(_box(centre, half))


def on_paper(*parts: Callable[[Sketch], None]) -> Figure:
    """A figure as wide as the book, with all of ``parts`` drawn on one sketch in its middle."""
    figure = new_figure(0)
    figure.set_layout_engine("none")
    sketch = Sketch(figure)
    for draw in parts:
        draw(sketch)
    left, bottom, right, top = bounds = sketch.finish()
    figure.set_size_inches(WIDTH, top - bottom + 2 * _MARGIN)
    sketch.mount(bounds, complex((WIDTH - right + left) / 2, _MARGIN))
    return figure


def _leader(at: complex, label: Box, gap: float) -> np.ndarray:
    """Points along a line that ties a stray label to what it names."""
    left, bottom, right, top = label
    reach = complex(np.clip(at.real, left, right), np.clip(at.imag, bottom, top)) - at
    return at + reach / abs(reach) * np.arange(max(gap - 0.07, 0), abs(reach) - 0.03, 0.02)


@cache
def _places() -> list[tuple[float, complex]]:
    """Extra distances and turns to try, best first. A turn of 30° is as bad as a further 0.09 inch."""
    tries = itertools.product(np.arange(0, 3, 0.06), range(-6, 6))
    ranked = sorted(tries, key=lambda tried: tried[0] + 0.09 * abs(tried[1]))
    return [(extra, np.exp(1j * np.pi / 6 * turns)) for extra, turns in ranked]


def _touches(boxes: np.ndarray, box: Box) -> bool:
    return bool(((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(axis=1).any())


def _box(centre: complex, half: complex) -> Box:
    return (*_xy(centre - half), *_xy(centre + half))


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag
