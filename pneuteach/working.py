"""One use of an equation written out, with its numbers and units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from pneuteach.units import Quantity, format_number, has_unit, latex_number, unit_latex, unit_text

Shown = tuple[Any, str]  # a number and the unit it is shown in, or a word and no unit


def shown_latex(value: Shown, digits: int = 4) -> str:
    """A value in LaTeX, to `digits` significant figures."""
    number, unit = value
    if isinstance(number, str):
        return rf"\text{{{number}}}"
    latex = latex_number(number, _digits_for(value, digits))
    if unit:
        latex += rf"\ {unit_latex(unit)}"
    return latex


def shown_text(value: Shown, digits: int = 4) -> str:
    """A value in plain text, to `digits` significant figures."""
    number, unit = value
    if isinstance(number, str):
        return number
    return f"{format_number(number, _digits_for(value, digits))} {unit_text(unit)}".strip()


def _digits_for(value: Shown, digits: int) -> int:
    """A fraction close to 1, such as a voidage, carries its information after the nines."""
    number, unit = value
    if unit or not 0.99 < number < 1 - 1e-9:
        return digits
    nines = int(-np.log10(1 - number))
    return digits + nines - 1


def as_shown(value: Quantity) -> Shown:
    """A quantity as its number and its own unit."""
    unit = f"{value.units}" if has_unit(value) else ""
    return float(value.magnitude), unit


class Writable(Protocol):
    """What a working needs of its equation."""

    @property
    def hidden_units(self) -> str:
        """A sentence on the units that a fit takes."""

    def right_side(self, symbols: Mapping[str, str] | None = None) -> str:
        """LaTeX, in symbols."""

    def right_side_with(self, values: Mapping[str, Shown]) -> str:
        """LaTeX, with numbers."""

    def right_side_text(self, values: Mapping[str, Shown]) -> str:
        """Plain text, with numbers."""


@dataclass(frozen=True, repr=False)
class Working:
    """One use of an equation: in symbols, with numbers, and its result.

    `name` and `symbol` stand for the result in text and in LaTeX. `symbols` and `values` belong to the inputs.
    """

    equation: Writable
    name: str
    symbol: str
    symbols: Mapping[str, str]
    values: Mapping[str, Shown]
    result: Shown

    @property
    def formula(self) -> str:
        """The equation in symbols, as LaTeX."""
        return f"{self.symbol} = {self.equation.right_side(self.symbols)}"

    @property
    def substituted(self) -> str:
        """The equation with its numbers, as LaTeX."""
        return f"{self.symbol} = {self.equation.right_side_with(self.values)}"

    @property
    def lines(self) -> list[str]:
        """The three right-hand sides in LaTeX."""
        result = shown_latex(self.result)
        return [self.equation.right_side(self.symbols), self.equation.right_side_with(self.values), result]

    def _repr_markdown_(self) -> str:
        rows = r" \\[6pt] &= ".join(self.lines)
        return rf"$$\begin{{aligned}} {self.symbol} &= {rows} \end{{aligned}}$$" + f"\n\n{self.equation.hidden_units}"

    def __repr__(self) -> str:
        return f"{self.name} = {self.equation.right_side_text(self.values)} = {shown_text(self.result)}"
