"""Sliders that start at one of a problem's givens, which an exercise may set to anything."""

import math

from pneuteach.notebook.explorer import Slider


def slider_at(name: str, label: str, low: float, high: float, step: float, value: float, unit: str = "") -> Slider:
    """A Slider whose range grows by whole steps to take in `value`."""
    slack = 1e-9 * step
    if value > high + slack:
        high += step * math.ceil((value - high) / step)
    if value < low - slack:
        lowered = low - step * math.ceil((low - value) / step)
        low = value if lowered <= 0 < value else lowered
    return Slider(name, label, low, high, step, value, unit)
