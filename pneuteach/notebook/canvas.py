"""A figure that is drawn on again and again, quickly."""

import math
import struct
import textwrap
import zlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.category import UnitData
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.text import Text
from matplotlib.ticker import AutoLocator

from pneuteach.figures.style import LIMIT, PALETTE

DPI = 150
TICK_ROOM = 12  # points kept free for tick labels to grow by two digits


class Canvas:
    """Remembers a figure as it was set up, so that whatever is drawn on it later can be wiped off.

    Ticks, their labels and the grid take most of matplotlib's time. They are kept as pixels until an axis changes,
    so the grid lies under everything else, whatever its zorder.
    """

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        figure.set_dpi(DPI)
        self._agg = FigureCanvasAgg(figure)
        self._panels = [_Panel(axes) for axes in _with_insets(figure.axes)]
        self._permanent = set(figure.get_children())
        self._title = figure.get_suptitle()
        self._backdrop: Any = None
        self._backdrop_key: object = None
        self._is_laid_out = False

    def wipe(self) -> None:
        """Return to the figure as it was set up."""
        for panel in self._panels:
            panel.wipe()
        for artist in self.figure.get_children():
            if artist is self.figure._suptitle:  # type: ignore[attr-defined]
                # A figure reuses its title, so a removed one would never come back.
                artist.set_text(self._title)
            elif artist not in self._permanent:
                artist.remove()

    def render(self) -> bytes:
        """The figure as a PNG."""
        for panel in self._panels:
            panel.steady_limits()
        if not self._is_laid_out:
            self._freeze_layout()
        return self._paint()

    def render_message(self, message: str) -> bytes:
        """The empty panels with a notice across them, as a PNG."""
        self.wipe()
        for panel in self._panels:
            panel.recall_limits()
        lines = textwrap.fill(f"✗ {message}", round(self.figure.get_figwidth() * 8), max_lines=8)
        box = {"boxstyle": "round,pad=0.9", "facecolor": "white", "edgecolor": LIMIT}
        self.figure.text(0.5, 0.55, lines, ha="center", va="center", size=11, color=LIMIT, bbox=box, parse_math=False)
        return self._paint()

    def _freeze_layout(self) -> None:
        if engine := self.figure.get_layout_engine():
            y_axes = [axes.yaxis for axes in self.figure.axes]
            for axis in y_axes:
                axis.labelpad += TICK_ROOM
            engine.execute(self.figure)
            for axis in y_axes:
                axis.labelpad -= TICK_ROOM
            self.figure.set_layout_engine("none")
        self._is_laid_out = True
        self._backdrop_key = None

    def _paint(self) -> bytes:
        foreground = list(self._foreground())
        key = [_appearance(axes) for axes in self.figure.axes]
        if key == self._backdrop_key:
            self._agg.restore_region(self._backdrop)
        else:
            self._draw_without(foreground)
            self._backdrop, self._backdrop_key = self._agg.copy_from_bbox(self.figure.bbox), key
        renderer = self._agg.get_renderer()
        for artist in foreground:
            artist.draw(renderer)
        return _quick_png(np.asarray(self._agg.buffer_rgba()))

    def _draw_without(self, artists: list[Artist]) -> None:
        # A canvas leaves out animated artists, but for images.
        images = [artist for artist in artists if isinstance(artist, AxesImage) and artist.get_visible()]

        def hide(is_hidden: bool) -> None:
            for artist in artists:
                artist.set_animated(is_hidden)
            for image in images:
                image.set_visible(not is_hidden)

        hide(True)
        try:
            self._agg.draw()
        finally:
            hide(False)

    def _foreground(self) -> Iterator[Artist]:
        """All but the backgrounds and the axis scales, in drawing order."""
        for child in sorted(self.figure.get_children(), key=Artist.get_zorder):
            if isinstance(child, Axes) and child.get_visible():
                left_out: set[Artist] = {child.patch, child.xaxis, child.yaxis}
                if not (child.axison and child.get_frame_on()):
                    left_out.update(child.spines.values())
                yield from sorted((a for a in child.get_children() if a not in left_out), key=Artist.get_zorder)
            elif child is not self.figure.patch:
                yield child


class _Panel:
    """One Axes, with what it held and how it was scaled when it was set up."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.permanent = set(axes.get_children())
        self.containers = list(axes.containers)
        self.data_limits = axes.dataLim.frozen()
        self.had_no_data = axes.ignore_existing_data_limits
        self.limits = axes.get_xlim(), axes.get_ylim()
        self.scales = axes.get_xscale(), axes.get_yscale()
        self.had_units = axes.xaxis.have_units(), axes.yaxis.have_units()
        self.legend = axes.get_legend()
        self.texts = {text: text.get_text() for text in self.permanent if isinstance(text, Text)}
        self.rescales = axes.get_autoscalex_on(), axes.get_autoscaley_on()
        self.last_view = self._view()

    def wipe(self) -> None:
        axes = self.axes
        for artist in axes.get_children():
            if artist not in self.permanent:
                artist.remove()
        axes.containers[:] = self.containers
        axes.legend_ = self.legend
        for text, words in self.texts.items():
            text.set_text(words)
        for axis, had_units in zip((axes.xaxis, axes.yaxis), self.had_units, strict=True):
            # Or the names of bars that are gone would keep their places.
            if not had_units and isinstance(axis.get_units(), UnitData):
                axis.set_units(UnitData())
        if axes.get_xscale() != self.scales[0]:
            axes.set_xscale(self.scales[0])
        if axes.get_yscale() != self.scales[1]:
            axes.set_yscale(self.scales[1])
        axes.dataLim = self.data_limits.frozen()
        axes.ignore_existing_data_limits = self.had_no_data
        axes.set_xlim(self.limits[0], auto=self.rescales[0])
        axes.set_ylim(self.limits[1], auto=self.rescales[1])
        axes.set_prop_cycle(color=PALETTE)

    def steady_limits(self) -> None:
        """Round automatic limits outwards, so that a small move of a slider moves the curve and not the scale."""
        axes = self.axes
        if axes.get_autoscalex_on():
            axes.set_xlim(_rounded_out(axes.xaxis, axes.get_xlim(), per_tick=4))
        if axes.get_autoscaley_on():
            axes.set_ylim(_rounded_out(axes.yaxis, axes.get_ylim(), per_tick=2))
        self.last_view = self._view()

    def recall_limits(self) -> None:
        self.axes.set(**self.last_view)

    def _view(self) -> dict[str, Any]:
        axes = self.axes
        scales = zip(("xscale", "yscale"), (axes.get_xscale(), axes.get_yscale()), self.scales, strict=True)
        changed = {name: scale for name, scale, original in scales if scale != original}
        return changed | {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}


def _with_insets(panels: Iterable[Artist]) -> Iterator[Axes]:
    for axes in panels:
        if isinstance(axes, Axes):
            yield axes
            yield from _with_insets(axes.child_axes)


def _rounded_out(axis: Axis, limits: tuple[float, float], per_tick: int) -> tuple[float, float]:
    locator = axis.get_major_locator()
    low, high = limits
    if not isinstance(locator, AutoLocator) or low >= high:
        return limits
    first, second, *_ = locator.tick_values(low, high)
    step = (second - first) / per_tick
    return math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step


def _appearance(axes: Axes) -> list[object]:
    """Everything that decides how the backdrop of a panel looks."""
    state: list[object] = [axes.get_visible(), axes.axison, axes.get_facecolor(), axes.get_xlim(), axes.get_ylim()]
    for axis in (axes.xaxis, axes.yaxis):
        ticks = list(axis.get_majorticklocs())
        state += [axis.get_scale(), axis.get_label_text(), ticks, axis.get_major_formatter().format_ticks(ticks)]
    return state


def _quick_png(rgba: np.ndarray) -> bytes:
    """A PNG with unfiltered rows. Pillow tries every filter on every row, which takes several times as long."""
    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = rgba.reshape(height, -1)
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0), b"IDAT" + zlib.compress(rows.data, 1))
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in (*chunks, b"IEND")
    )
