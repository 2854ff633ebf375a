"""A value as it is printed: a number and its unit, or a word."""

import math
import re
from typing import Any

from pneuteach.rounding import FIGURES, MOST_FIGURES, Rounded, rounded
from pneuteach.units import Quantity, format_number, gauge_reading, has_unit, latex_number, unit_latex, unit_text

Shown = tuple[Any, str]  # a number and the unit it is shown in, or a word and no unit


def shown_latex(value: Shown, digits: int | None = FIGURES) -> str:
    """A value in LaTeX, to `digits` significant figures. With None, it is rounded already."""
    number, unit = value
    if isinstance(number, str):
        return rf"\text{{{number}}}"
    latex = latex_number(number, digits_for(value, digits))
    if unit:
        latex += rf"\ {unit_latex(unit)}"
    return latex


def shown_text(value: Shown, digits: int | None = FIGURES) -> str:
    """A value in plain text, to `digits` significant figures. With None, it is rounded already."""
    number, unit = value
    if isinstance(number, str):
        return number
    return f"{format_number(number, digits_for(value, digits))} {unit_text(unit)}".strip()


def digits_for(value: Shown, digits: int | None = FIGURES) -> int:
    """A fraction close to 1, such as a voidage, carries its information after the nines."""
    number, unit = value
    if digits is None:
        return MOST_FIGURES
    if unit or not 0.99 < number < 1 - 1e-9:
        return digits
    nines = int(-math.log10(1 - number))
    return digits + nines - 1


def printed(value: Shown) -> Rounded:
    """An input with the figures that it gets unless its working needs more."""
    return rounded(value[0], digits_for(value))


def as_shown(value: Quantity) -> Shown:
    """A quantity as its number and its own unit."""
    unit = f"{value.units}" if has_unit(value) else ""
    return float(value.magnitude), unit


def as_given(value: Quantity) -> Shown:
    """As `as_shown`, but a gauge pressure is its reading.

    >>> from pneuteach import Q
    >>> as_given(Q("5 psig")), as_given(Q("-20 kPa gauge")), as_given(Q("5 psi"))
    ((5.0, 'psig'), (-20.0, 'kPa gauge'), (5.0, 'psi'))
    """
    reading = gauge_reading(value)
    if reading is None:
        return as_shown(value)
    number, unit = as_shown(reading)
    return number, f"{unit}g" if unit in ("psi", "bar") else f"{unit} gauge"


def given_text(value: Quantity, digits: int = 5) -> str:
    """A given in plain text, as `as_given` has it."""
    return re.sub(" (?=°$)", "", shown_text(as_given(value), digits))
