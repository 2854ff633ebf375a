"""The grains in a sketch of a pipe, for lessons 1 to 3: scattered in the gas, or packed in a heap."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Circle

from pneuteach.figures.style import SOLIDS

Span = tuple[float, float]
_GRAIN = 0.055


def scattered(count: int, x: Span, y: Span, gap: float) -> np.ndarray:
    """Up to `count` points at least `gap` apart, the same on every call."""
    tries = np.random.default_rng(count).uniform((x[0], y[0]), (x[1], y[1]), (30 * count, 2))
    points = tries[:1]
    for point in tries:
        if len(points) < count and np.hypot(*(points - point).T).min() >= gap:
            points = np.vstack([points, point])
    return points


def grains(axes: Axes, points: np.ndarray, radius: float = _GRAIN) -> None:
    """Draw a grain at each row of `points`."""
    circles = [Circle(tuple(point), radius) for point in points]
    axes.add_collection(PatchCollection(circles, facecolor=SOLIDS, edgecolor="none", zorder=3))


def packed(x: Span, y: Span, inside: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
    """Touching grains that fill the part of a box that `inside` picks."""
    across, up = np.meshgrid(np.arange(x[0], x[1] - _GRAIN, 2.1 * _GRAIN), np.arange(*y, 1.85 * _GRAIN))
    across[::2] += _GRAIN
    return np.column_stack([across[inside(across, up)], up[inside(across, up)]])
