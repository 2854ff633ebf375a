"""When two numbers count as the same."""

import math
from collections.abc import Iterable
from typing import Any

from pneuteach.tutor.answers import Reading
from pneuteach.variable import Variable

_MOST_DIGITS = 8


def is_number(value: Any) -> bool:
    """Whether `value` is one finite number, and not a word, an array or NaN."""
    return isinstance(value, int | float) and math.isfinite(value)


def error(value: float, target: float, variable: Variable) -> float:
    """The relative error. That of a voidage is the error of the solids fraction that it implies."""
    if value == target:
        return 0.0
    scale = abs(target)
    if variable.near_one and target > 0.5:
        scale = abs(1 - target)
    return abs(value - target) / scale if scale else math.inf


def digits(reading: Reading) -> int:
    """How many significant figures were written, not counting zeros at the end."""
    fewest = (
        n
        for n in range(1, _MOST_DIGITS)
        if math.isclose(float(f"{reading.number:.{n}g}"), reading.number, rel_tol=1e-12)
    )
    return next(fewest, _MOST_DIGITS)


def rounding_error(reading: Reading, variable: Variable, fewest: int = 3) -> float:
    """How much, in SI, rounding to the figures that were written can have changed the answer."""
    if not reading.number or variable.is_temperature:  # a number of °C does not scale with its value
        return 0.0
    figures = max(digits(reading), fewest + variable.near_one)
    last_place = 10.0 ** (math.floor(math.log10(abs(reading.number))) - figures + 1)
    return 0.5 * last_place * abs(reading.value / reading.number)


def is_rounded(reading: Reading, target: float, variable: Variable, fewest: int = 3) -> bool:
    """Whether the answer is `target` rounded to `fewest` figures or more. A voidage needs one more."""
    if variable.near_one and reading.value == 1:
        return False
    return abs(float(target) - reading.value) <= rounding_error(reading, variable, fewest) * (1 + 1e-6)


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
