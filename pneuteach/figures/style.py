"""The book's look: its colours, its figure and axes, and the marks that schematics share.

The look is set on each figure, never in ``rcParams``, so a student's own plots are left alone.
"""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

Point = tuple[float, float]

# Hues that stay apart in the common kinds of colour blindness, dark enough to serve as text on white.
GAS = "#0072B2"
SOLIDS = "#C28100"
PRESSURE = "#00805E"
LIMIT = "#C23B12"  # a rating, a threshold, the wrong side of either
INK = "#22272E"
MUTED = "#68717C"  # dimensions, notes, the case being compared with
FAINT = "#E6E9ED"  # grids and fills
PALETTE = (GAS, SOLIDS, PRESSURE, "#B0569A", "#56B4E9", LIMIT, MUTED)

WIDTH = 7.6  # inches; an inch shows as 100 CSS pixels


class BookAxes(Axes):
    """Axes with the book's defaults, which any call may override."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _dress(self, hidden_side="right")
        self.set_facecolor("white")
        self.grid(color=FAINT, linewidth=0.8)

    def set_title(self, label: str, *args: Any, **kwargs: Any) -> Text:
        """As matplotlib's, but bold and on the left."""
        defaults: dict[str, Any] = {}
        if not args:
            defaults = {"loc": "left", "fontsize": 10.5, "fontweight": "bold", "color": INK}
        for alias in ("size", "weight"):
            if alias in kwargs:
                defaults.pop(f"font{alias}", None)
        return super().set_title(label, *args, **defaults | kwargs)

    def legend(self, *args: Any, **kwargs: Any) -> Legend:
        """As matplotlib's, but small and without a frame."""
        defaults = {"fontsize": 9, "edgecolor": "none", "facecolor": "white", "framealpha": 0.85, "labelcolor": INK}
        return super().legend(*args, **defaults | kwargs)

    def twinx(self, *args: Any, **kwargs: Any) -> Axes:
        """As matplotlib's, in the book's look."""
        position = self.get_position(original=True)
        twin = super().twinx(*args, **kwargs)
        _dress(twin, hidden_side="left")
        # A twin starts where the grid would put it, which is wrong once an explorer has frozen the layout.
        twin.set_position(position)
        twin.set_in_layout(True)
        return twin


def _dress(axes: Axes, hidden_side: str) -> None:
    axes.set_prop_cycle(color=PALETTE)
    axes.set_axisbelow(True)
    axes.set_xmargin(0.02)
    axes.spines[["top", hidden_side]].set_visible(False)
    axes.spines[:].set_color(MUTED)
    axes.tick_params(which="both", color=MUTED, labelcolor=INK, labelsize=9)
    axes.ticklabel_format(useOffset=False)
    axes.xaxis.label.set_color(INK)
    axes.yaxis.label.set_color(INK)


def new_figure(rows: int = 1, columns: int = 1, *, height: float = 3.6, width: float = WIDTH, **grid: Any) -> Figure:
    """A white card, sized in inches, whose panels are ``figure.axes``.

    ``grid`` takes the options of ``Figure.subplots``, such as ``sharex`` and ``width_ratios``. With ``rows=0``
    there are no panels.

    >>> left, right = new_figure(1, 2).axes
    """
    figure = Figure(figsize=(width, height), dpi=100, facecolor="white")
    figure.set_layout_engine("constrained", w_pad=0.1, h_pad=0.1)
    FigureCanvasAgg(figure)
    if rows:
        figure.subplots(rows, columns, subplot_kw={"axes_class": BookAxes}, **grid)
    return figure


def drawing_axes(axes: Axes, x: Point, y: Point) -> Axes:
    """Turn a panel into blank paper that spans ``x`` and ``y``, on which circles are round."""
    axes.set(xlim=x, ylim=y, aspect="equal")
    axes.set_axis_off()
    return axes


def tint(color: str, strength: float = 0.15) -> tuple[float, float, float]:
    """An opaque pale version of a ``#RRGGBB`` colour, for fills."""
    red, green, blue = (1 - strength * (1 - channel / 255) for channel in bytes.fromhex(color[1:]))
    return red, green, blue


def label(axes: Axes, at: Point, text: str, side: str = "above", *, gap: float = 4, **font: Any) -> None:
    """Write ``gap`` points "above", "below", "left" or "right" of a point, or at its "centre"."""
    dx, dy, ha, va = {
        "above": (0, gap, "center", "bottom"),
        "below": (0, -gap, "center", "top"),
        "left": (-gap, 0, "right", "center"),
        "right": (gap, 0, "left", "center"),
        "centre": (0, 0, "center", "center"),
    }[side]
    style: dict[str, Any] = {"ha": ha, "va": va, "color": INK, "fontsize": 9.5} | font
    axes.annotate(text, at, (dx, dy), textcoords="offset points", annotation_clip=False, **style)


def arrow(
    axes: Axes, start: Point, end: Point, text: str = "", *, color: str = INK, side: str = "tip", width: float = 1.6
) -> None:
    """An arrow, labelled beyond its "tip", behind its "tail", or on a ``side`` of its middle (see `label`)."""
    _shaft(axes, start, end, "-|>", color, width, head=8 + 3 * width)
    if not text:
        return
    at = _middle(start, end)
    if side in ("tip", "tail"):
        behind, at = (start, end) if side == "tip" else (end, start)
        quarter = round(math.atan2(at[1] - behind[1], at[0] - behind[0]) / (math.pi / 2))
        side = ("right", "above", "left", "below")[quarter % 4]
    label(axes, at, text, side, color=color)


def dimension(axes: Axes, start: Point, end: Point, text: str, *, side: str | None = None, color: str = MUTED) -> None:
    """A dimension line with end bars. Its text goes below a level line and right of an upright one, or on ``side``."""
    _shaft(axes, start, end, "<|-|>", color, 0.8, head=8)
    _shaft(axes, start, end, "|-|", color, 0.8, head=4)
    is_level = abs(end[0] - start[0]) >= abs(end[1] - start[1])
    label(axes, _middle(start, end), text, side or ("below" if is_level else "right"))


def _shaft(axes: Axes, start: Point, end: Point, ends: str, color: str, width: float, head: float) -> None:
    shaft = FancyArrowPatch(start, end, arrowstyle=ends, mutation_scale=head, shrinkA=0, shrinkB=0)
    shaft.set(color=color, linewidth=width, zorder=4, clip_on=False, joinstyle="miter")
    axes.add_artist(shaft)


def _middle(start: Point, end: Point) -> Point:
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
