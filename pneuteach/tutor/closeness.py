"""When two numbers count as the same."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeGuard

import numpy as np

from pneuteach.consistent import size_of
from pneuteach.tutor.answers import Reading
from pneuteach.units import Quantity, gauge_reading, magnitude_in
from pneuteach.variable import Variable

ENOUGH_FIGURES = 3
_MOST_DIGITS = 8
_FEWEST_DEGREES = 20  # K, so that an answer near 0 °C still has a band
# How far working strays from the exact sum, and how often: not at all, by a constant such as 9.81, or by rounded parts.
_SCATTER_OF_LONG = {2e-5: 0.6, 2.5e-4: 0.37, 2e-3: 0.03}
_SCATTER_OF_SHORT = {2e-5: 0.5, 3e-4: 0.35, 2e-3: 0.15}
_DECIMALS = re.compile(r"\d*(?:\.|,(?!\d{3}\b))\d+")


def is_number(value: Any) -> TypeGuard[float]:
    """Whether `value` is one finite number, and not a word, an array or NaN."""
    return isinstance(value, int | float) and math.isfinite(value)


def size(value: Any, variable: Variable) -> Any:
    """What an error is measured against. For a voidage that is the solids fraction that it implies.

    A temperature that is asked for in °C or °F counts from that scale's zero, or 1 % of 20 °C would be 3 degrees.
    """
    if variable.near_one:
        return np.minimum(abs(value), abs(1 - value))
    if variable.is_temperature and (zero := size_of(variable.unit or "K").offset):
        return np.minimum(abs(value), np.maximum(abs(value - zero), _FEWEST_DEGREES))
    return abs(value)


def error(value: float, target: float, variable: Variable) -> float:
    """The relative error."""
    if value == target:
        return 0.0
    scale = float(size(target, variable))
    return abs(value - target) / scale if scale else math.inf


def _digits(number: float) -> int:
    """How many significant figures a number has, not counting zeros at the end."""
    fewest = (n for n in range(1, _MOST_DIGITS) if math.isclose(float(f"{number:.{n}g}"), number, rel_tol=1e-12))
    return next(fewest, _MOST_DIGITS)


def _figures_typed(number: float, text: str) -> int:
    """Only `text` knows that 1.700 has four."""
    figures = _digits(number)
    leading = re.sub(r"e.*|\D", "", f"{number:.{figures - 1}e}")
    for numeral in _DECIMALS.findall(text):
        typed = re.sub(r"\D", "", numeral).lstrip("0")
        if typed.rstrip("0") == leading:
            if numeral.endswith(".0"):  # Python writes that after any whole number
                typed = typed[:ENOUGH_FIGURES]
            return max(figures, len(typed))
    return figures


def _decade(number: float) -> int:
    return math.floor(math.log10(abs(number)))


def with_figures(reading: Reading, text: str, variable: Variable) -> Reading:
    """The reading, with the count of its significant figures. An absolute pressure is as fine as its gauge reading."""
    on_gauge = gauge_reading(reading.quantity)
    if variable.is_absolute_pressure and on_gauge is not None and on_gauge.magnitude and reading.number:
        typed = round(float(on_gauge.magnitude), _MOST_DIGITS)
        figures = _figures_typed(typed, text) + _decade(reading.number) - _decade(on_gauge.magnitude)
        return replace(reading, figures=max(figures, 1))
    return replace(reading, figures=_figures_typed(reading.number, text))


def is_long(reading: Reading, variable: Variable) -> bool:
    """Whether the answer has more figures than the three that are asked for, or the four of a voidage."""
    return reading.figures > ENOUGH_FIGURES + variable.near_one


def is_very_long(reading: Reading, variable: Variable) -> bool:
    """Whether the answer has two figures or more to spare, as one from a computer has."""
    return reading.figures > ENOUGH_FIGURES + 1 + variable.near_one


def rounding_error(reading: Reading, variable: Variable, figures: int) -> float:
    """How much, in SI, rounding to this many figures can have changed the answer."""
    if not reading.number:
        return 0.0
    return 0.5 * 10.0 ** (_decade(reading.number) - figures + 1) * unit_size_of(reading, variable) * (1 + 1e-6)


def unit_size_of(reading: Reading, variable: Variable) -> float:
    """The SI size of one step of the answer's unit."""
    if reading.number and not variable.is_temperature:  # a number of °C does not scale with its value
        return abs(reading.value / reading.number)
    zero, one = (magnitude_in(Quantity(number, reading.quantity.units), variable.si) for number in (0.0, 1.0))
    return float(one - zero)


def is_rounded(reading: Reading, target: float, variable: Variable) -> bool:
    """Whether the answer is `target` rounded to three figures or more. A voidage needs one more."""
    if variable.near_one and reading.value == 1:
        return False
    figures = max(min(_digits(reading.number), reading.figures), ENOUGH_FIGURES + variable.near_one)
    return abs(float(target) - reading.value) <= rounding_error(reading, variable, figures)


def is_rounded_away(reading: Reading, text: str, target: float, variable: Variable) -> bool:
    """Whether the answer is such as 0.00, or 1.00 for a voidage, with too few decimals to show `target`."""
    zeros = re.search(r"[.,](00+)", text)
    if not zeros or reading.number != (1 if variable.near_one else 0):
        return False
    return abs(target - reading.value) < 0.5 * 10.0 ** -len(zeros[1]) * unit_size_of(reading, variable)


def likelihood(reading: Reading, values: np.ndarray, variable: Variable) -> np.ndarray:
    """For each of `values`, how likely it is to be written as this answer: a density, per unit of relative error."""
    scale = float(size(reading.value, variable)) or 1.0
    misses = np.nan_to_num(np.abs(values - reading.value) / scale, nan=np.inf)
    scatter = _SCATTER_OF_LONG if is_long(reading, variable) else _SCATTER_OF_SHORT
    # A short answer may be exact, as 0.44 is, or it may be rounded.
    counts = {reading.figures, max(reading.figures, ENOUGH_FIGURES + variable.near_one)}
    density = np.zeros(len(values))
    for figures in counts:
        cell = rounding_error(reading, variable, figures) / scale
        outside = np.clip(misses - cell, 0, 1)
        for spread, share in scatter.items():
            density += share / len(counts) * np.exp(-0.5 * (outside / spread) ** 2) / (2 * cell + 2.5 * spread)
    return density


def accepts(
    reading: Reading, target: Any, variable: Variable, tolerance: float, elsewhere: Iterable[float] = ()
) -> bool:
    """Whether the answer is `target`: rounded, or within the relative `tolerance`.

    `elsewhere` has the same quantity at other stations, which a tolerance alone would let through on a short leg.
    """
    if not is_number(target):
        return False
    if is_rounded(reading, target, variable):
        return True
    miss = abs(reading.value - target)
    is_another_stations = any(abs(reading.value - other) < miss / 2 for other in elsewhere)
    return error(reading.value, target, variable) <= tolerance and not is_another_stations
