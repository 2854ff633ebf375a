"""Find a value that passes a design, knowing only the function that judges it."""

import math
import re
import warnings
from collections.abc import Callable
from functools import cache

import numpy as np

from pneuteach.calculation import Calculation
from pneuteach.errors import InputError
from pneuteach.tutor.blanks import Design
from pneuteach.units import Quantity

_STRIDE = 1.3
_STRIDES = 9  # each way, which reaches ten times the start and a tenth of it


def fault_at(design: Design, calculation: Calculation, choice: Quantity) -> str | None:
    """What is wrong with this choice, or None."""
    value = calculation.entries[design.name].variable.read(choice)
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            return design.fault(calculation.values | {design.name: value})
        except InputError as error:
            return str(error)
        except (ValueError, ArithmeticError):
            return "The line cannot be worked out."


def passing_value(design: Design, calculation: Calculation) -> Quantity | None:
    """A round value that passes, sought outwards from the one that the design's given holds. None if there is none.

    What passes lies between a value that is too low and one that is too high, and those two fail in different words.
    So even a narrow window is found, by halving each stride over which the words change.
    """
    start = calculation[design.name]

    @cache
    def words(number: float) -> str | None:
        fault = fault_at(design, calculation, Quantity(number, start.units))
        return fault and re.sub(r"[\d.,]", "", fault)

    for count in range(_STRIDES):
        for stride in (_STRIDE, 1 / _STRIDE):
            near, far = (_rounded(start.magnitude * stride**power, 4) for power in (count, count + 1))
            if found := _between(near, far, words):
                roundings = (_rounded(found, figures) for figures in (2, 3, 4))
                return Quantity(next(number for number in roundings if words(number) is None), start.units)
    return None


def _between(near: float, far: float, words: Callable[[float], str | None]) -> float | None:
    if words(far) is None:
        return far
    middle = _rounded(math.sqrt(near * far), 4)
    if words(near) == words(far) or middle in (near, far):
        return None
    return _between(near, middle, words) or _between(middle, far, words)


def _rounded(number: float, figures: int) -> float:
    return float(f"{number:.{figures}g}")
