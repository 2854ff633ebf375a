"""A change of unit as it is done on paper: a line for each factor."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pneuteach.consistent import base_unit, by_way_of, number_in, same_size, size_of
from pneuteach.rounding import FIGURES, Rounded, enough_figures, rounded
from pneuteach.shown import Shown, printed, shown_latex, shown_text

GAUGE = " gauge"  # ends the unit of a reading that counts from the ambient pressure
_NO_KEYS = "the same number"
_G_C = "lb*ft/(lbf*s^2)"


class Conversion(NamedTuple):
    """`after` is `before` plus `offset`, multiplied or divided by `factor`. All are rounded as printed."""

    before: Shown
    after: Shown
    offset: float
    factor: float
    divides: bool
    is_g_c: bool

    def latex(self) -> str:
        """Both values, and then the keys to press."""
        keys = self.keys_latex() or rf"\text{{{_NO_KEYS}}}"
        return rf"{shown_latex(self.before, None)} = {shown_latex(self.after, None)} \qquad ({keys})"

    def text(self) -> str:
        """The same in plain text."""
        keys = ", ".join(f"{sign} {name}{shown_text(number, None)}" for sign, name, number in self._keys())
        return f"{shown_text(self.before, None)} = {shown_text(self.after, None)}   ({keys or _NO_KEYS})"

    def keys_latex(self) -> str:
        """What turns the one number into the other."""
        commands = {"×": r"\times", "÷": r"\div"}
        keys = (rf"{{{commands.get(sign, sign)}}}\,{name}{shown_latex(n, None)}" for sign, name, n in self._keys())
        return r",\ ".join(keys)

    def _keys(self) -> list[tuple[str, str, Shown]]:
        keys = []
        if self.offset:
            keys.append(("+" if self.offset > 0 else "-", "", (abs(self.offset), "")))
        sign = "÷" if self.divides else "×"
        if self.is_g_c:
            keys.append((sign, "g_c = ", (self.factor, _G_C)))
        elif self.factor != 1:
            keys.append((sign, "", (self.factor, "")))
        return keys


def stops(value: Shown, target: str) -> list[Shown]:
    """A value in its own unit, then in each on the way to `target`.

    >>> [unit for _, unit in stops((1.0, "psi"), "lb/(ft*s^2)")]
    ['psi', 'lbf/ft^2', 'lb/(ft*s^2)']
    """
    unit = value[1]
    if same_size(unit, target):
        return [value]
    between = by_way_of(unit, target)
    if between is None or same_size(between, unit) or same_size(between, target):
        return [value, (number_in(value, target), target)]
    return [value, (number_in(value, between), between), (number_in(value, target), target)]


def conversions(route: Sequence[Shown], end: Rounded) -> tuple[Rounded, list[Conversion]]:
    """The first value of `route` as it must be printed, and the lines that take it to the last, printed as `end`."""
    lines: list[Conversion] = []
    # Backwards, since each number needs as many figures as the next one asks of it.
    for before, after in reversed(list(itertools.pairwise(route))):
        end, line = _conversion(before, after, end)
        lines.insert(0, line)
    return end, lines


def _conversion(before: Shown, after: Shown, end: Rounded) -> tuple[Rounded, Conversion]:
    (start, unit), (finish, target) = before, after
    factor, offset = size_of(unit).factor / size_of(target).factor, 0.0
    # Where a zero or a standard state is involved, only the two values say what the equation made of it.
    if unit.endswith(GAUGE) or size_of(unit).offset != size_of(target).offset:
        offset = finish / factor - start
    elif start and math.isfinite(start):
        factor = finish / start
    divides = _is_better_divided(factor)

    def calculator(numbers: Mapping[str, float]) -> float:
        shifted = numbers["start"] + numbers["offset"]
        return shifted / numbers["factor"] if divides else shifted * numbers["factor"]

    keys = {"offset": rounded(offset, FIGURES + 1), "factor": rounded(1 / factor if divides else factor, FIGURES + 1)}
    numbers = enough_figures(calculator, {"start": printed(before), **keys}, end)
    between = by_way_of(unit, target)
    is_g_c = between is not None and any(same_size(between, each) for each in {unit, target} - {base_unit(unit, "US")})
    ends = (numbers["start"].printed, unit), (end.printed, target)
    return numbers["start"], Conversion(*ends, numbers["offset"].printed, numbers["factor"].printed, divides, is_g_c)


def _is_better_divided(factor: float) -> bool:
    """Tables give a factor in its exact form, such as 0.3048, or else in the form that is above 1."""
    if _is_exact(factor) != _is_exact(1 / factor):
        return _is_exact(1 / factor)
    return factor < 1


def _is_exact(number: float) -> bool:
    return math.isclose(Rounded(number, FIGURES).printed, number, rel_tol=1e-12)
