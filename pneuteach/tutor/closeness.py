"""When two numbers count as the same."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from pneuteach.tutor.answers import Reading
from pneuteach.units import magnitude_in
from pneuteach.variable import Variable

ENOUGH_FIGURES = 3
_MOST_DIGITS = 8
# How far working strays from the exact sum, and how often: not at all, by a constant such as 9.81, or by rounded parts.
_SCATTER_OF_LONG = {2e-5: 0.6, 2.5e-4: 0.37, 2e-3: 0.03}
_SCATTER_OF_SHORT = {2e-5: 0.5, 3e-4: 0.35, 2e-3: 0.15}
_DECIMALS = re.compile(r"\d*(?:\.|,(?!\d{3}\b))\d+")


def is_number(value: Any) -> bool:
    """Whether `value` is one finite number, and not a word, an array or NaN."""
    return isinstance(value, int | float) and math.isfinite(value)


def size(value: Any, variable: Variable) -> Any:
    """What an error is measured against. For a voidage that is the solids fraction that it implies."""
    if variable.near_one:
        return np.minimum(abs(value), abs(1 - value))
    return abs(value)


def error(value: float, target: float, variable: Variable) -> float:
    """The relative error."""
    if value == target:
        return 0.0
    scale = float(size(target, variable))
    return abs(value - target) / scale if scale else math.inf


def digits(reading: Reading) -> int:
    """How many significant figures were written, not counting zeros at the end."""
    fewest = (
        n
        for n in range(1, _MOST_DIGITS)
        if math.isclose(float(f"{reading.number:.{n}g}"), reading.number, rel_tol=1e-12)
    )
    return next(fewest, _MOST_DIGITS)


def with_figures(reading: Reading, text: str) -> Reading:
    """The reading, with the count of its significant figures. Only `text` knows that 1.700 has four."""
    figures = digits(reading)
    leading = re.sub(r"e.*|\D", "", f"{reading.number:.{figures - 1}e}")
    for numeral in _DECIMALS.findall(text):
        typed = re.sub(r"\D", "", numeral).lstrip("0")
        if typed.rstrip("0") == leading:
            if numeral.endswith(".0"):  # Python writes that after any whole number
                typed = typed[:ENOUGH_FIGURES]
            return replace(reading, figures=max(figures, len(typed)))
    return replace(reading, figures=figures)


def is_long(reading: Reading, variable: Variable) -> bool:
    """Whether the answer has more figures than the three that are asked for, or the four of a voidage."""
    return reading.figures > ENOUGH_FIGURES + variable.near_one


def rounding_error(reading: Reading, variable: Variable, figures: int) -> float:
    """How much, in SI, rounding to this many figures can have changed the answer."""
    if not reading.number or variable.is_temperature:  # a number of °C does not scale with its value
        return 0.0
    last_place = 10.0 ** (math.floor(math.log10(abs(reading.number))) - figures + 1)
    return 0.5 * last_place * abs(reading.value / reading.number) * (1 + 1e-6)


def is_rounded(reading: Reading, target: float, variable: Variable) -> bool:
    """Whether the answer is `target` rounded to three figures or more. A voidage needs one more."""
    if variable.near_one and reading.value == 1:
        return False
    figures = max(digits(reading), ENOUGH_FIGURES + variable.near_one)
    return abs(float(target) - reading.value) <= rounding_error(reading, variable, figures)


def is_rounded_away(reading: Reading, text: str, target: float, variable: Variable) -> bool:
    """Whether the answer is a zero such as 0.00, with too few decimals to show `target`."""
    zeros = re.search(r"[.,](00+)", text)
    if reading.number or not zeros:
        return False
    last_place = magnitude_in(10.0 ** -len(zeros[1]) * reading.quantity.units, variable.si)
    return abs(target) < last_place / 2


def likelihood(reading: Reading, values: np.ndarray, variable: Variable) -> np.ndarray:
    """For each of `values`, how likely it is to be written as this answer: a density, per unit of relative error."""
    scale = max(float(size(reading.value, variable)), 1e-4 * abs(reading.value), 1e-300)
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
