"""One use of an equation written out, so that it can be followed on a calculator."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

from pneuteach.consistent import Calculator, is_renamed, same_size
from pneuteach.conversion import Conversion, conversions, stops
from pneuteach.rounding import Rounded, enough_figures
from pneuteach.shown import Shown, digits_for, printed, shown_latex, shown_text
from pneuteach.shown import as_shown as as_shown  # programs import it from here
from pneuteach.typeset import in_rows, width_of
from pneuteach.units import System, unit_latex

_PAGE = 92  # as many digits as fit across a notebook on a small laptop


class Plan(NamedTuple):
    """The unit in which each input enters the arithmetic, and the one in which the result leaves it.

    A procedure has no `calculator`.
    """

    units: Mapping[str, str]
    result: str
    calculator: Calculator | None


class Writable(Protocol):
    """What a working needs of its equation."""

    @property
    def units(self) -> Mapping[str, str]:
        """The units that a fit takes, by name."""

    @property
    def hidden_units(self) -> str:
        """A sentence on the units that a fit takes."""

    def right_side(self, symbols: Mapping[str, str] | None = None) -> str:
        """LaTeX, in symbols."""

    def right_side_with(self, values: Mapping[str, Shown], digits: int | None = ...) -> str:
        """LaTeX, with numbers."""

    def right_side_text(self, values: Mapping[str, Shown], digits: int | None = ...) -> str:
        """Plain text, with numbers."""

    def _plan(self, values: Mapping[str, Shown], result: Shown, system: System) -> Plan: ...


class _Arithmetic(NamedTuple):
    """Every number as it is printed, from the inputs' conversions to the result's."""

    before: list[tuple[str, Conversion]]
    values: dict[str, Shown]
    result: Shown
    after: list[Conversion]
    is_formula: bool


@dataclass(frozen=True, repr=False)
class Working:
    """One use of an equation: its conversions, its formula in symbols and with numbers, and its result.

    `name` and `symbol` stand for the result in text and in LaTeX. `names`, `symbols` and `values` belong to the inputs.
    `readings` has an input as it was given, where that is not the value used: a gauge pressure, or 20 °C.
    """

    equation: Writable
    name: str
    symbol: str
    symbols: Mapping[str, str]
    values: Mapping[str, Shown]
    result: Shown
    _: KW_ONLY
    system: System = "SI"
    names: Mapping[str, str] = field(default_factory=dict)
    readings: Mapping[str, Shown] = field(default_factory=dict)

    @property
    def formula(self) -> str:
        """The equation in symbols, as LaTeX."""
        return f"{self.symbol} = {self.equation.right_side(self.symbols)}"

    @property
    def substituted(self) -> str:
        """The equation with its numbers after any conversion, as LaTeX."""
        return f"{self.symbol} = {self._numbers}"

    @property
    def lines(self) -> list[str]:
        """The three right-hand sides in LaTeX, without the conversions."""
        return [self.equation.right_side(self.symbols), self._numbers, shown_latex(self.result)]

    @property
    def unfinished(self) -> str:
        """Markdown with all but the result: the conversions, the numbers, and how to convert what they give."""
        text = _aligned([self._conversion_rows, [f"{self.symbol} &= {self._numbers_in_rows}"]])
        if after := self._arithmetic.after:
            onward = ", then ".join(f"to {_in_words(line.after)} $({line.keys_latex()})$" for line in after)
            text += f"\n\nThat comes out in {_in_words(after[0].before)}. Convert it {onward}."
        return text

    @property
    def unit_changes(self) -> list[tuple[str, str]]:
        """Each unit that the arithmetic leaves, with the one that it goes to."""
        plan = self.equation._plan(self.values, self.result, self.system)
        routes = [self._route(name, unit) for name, unit in plan.units.items()]
        if not isinstance(self.result[0], str):
            routes.append(stops(self.result, plan.result))
        return [(before[1], after[1]) for route in routes for before, after in itertools.pairwise(route)]

    def _repr_markdown_(self) -> str:
        arithmetic = self._arithmetic
        rows = [
            self._conversion_rows,
            [f"{self.symbol} &= {self.equation.right_side(self.symbols)}"],
            [f"&= {self._numbers_in_rows}"],
            [f"&= {shown_latex(arithmetic.result, None)}"],
            [f"{self.symbol} &= {line.latex()}" for line in arithmetic.after],
        ]
        return f"{_aligned(rows)}\n\n{self.equation.hidden_units}"

    def __repr__(self) -> str:
        before, values, result, after, _ = self._arithmetic
        lines = [
            *dict.fromkeys(f"{self.names.get(name, name)} = {line.text()}" for name, line in before),
            f"{self.name} = {self.equation.right_side_text(values, None)} = {shown_text(result, None)}",
            *(f"{self.name} = {line.text()}" for line in after),
        ]
        return "\n".join(lines)

    @property
    def _numbers(self) -> str:
        return self.equation.right_side_with(self._arithmetic.values, None)

    @property
    def _numbers_in_rows(self) -> str:
        """What is too wide even so drops its units, which the conversions have made consistent."""
        arithmetic, room = self._arithmetic, _PAGE - width_of(self.symbol)
        rows = in_rows(self._numbers, room)
        if max(map(width_of, rows)) > room and arithmetic.is_formula:
            fitted = {name: value for name, value in arithmetic.values.items() if name in self.equation.units}
            bare = {name: (number, "") for name, (number, _) in arithmetic.values.items()} | fitted
            rows = in_rows(self.equation.right_side_with(bare, None), room)
        return r" \\[4pt] &\quad {} ".join(rows)

    @property
    def _conversion_rows(self) -> list[str]:
        rows = (f"{self.symbols.get(name, name)} &= {line.latex()}" for name, line in self._arithmetic.before)
        return list(dict.fromkeys(rows))

    @cached_property
    def _arithmetic(self) -> _Arithmetic:
        plan = self.equation._plan(self.values, self.result, self.system)
        routes = {name: self._route(name, unit) for name, unit in plan.units.items()}
        numbers = {name: printed(route[-1]) for name, route in routes.items()}
        result = self.result
        after: list[Conversion] = []
        if not isinstance(result[0], str):
            route = stops(result, plan.result)[::-1]
            found, after = conversions(route, Rounded(result[0], digits_for(result)))
            result = found.printed, route[0][1]
            if plan.calculator:
                numbers = enough_figures(plan.calculator, numbers, found)
        before = [(name, line) for name, route in routes.items() for line in conversions(route, numbers[name])[1]]
        values = {**self.values, **{name: (numbers[name].printed, route[-1][1]) for name, route in routes.items()}}
        return _Arithmetic(before, values, result, after, plan.calculator is not None)

    def _route(self, name: str, unit: str) -> list[Shown]:
        route = stops(self.values[name], unit)
        if len(route) == 1 and is_renamed(route[0][1], unit):
            route.append((route[0][0], unit))
        reading = self.readings.get(name)
        if reading and not (math.isclose(reading[0], route[0][0]) and same_size(reading[1], route[0][1])):
            return [reading, *route]
        return route


def _aligned(groups: list[list[str]]) -> str:
    """Rows with their equals signs under one another, and a gap between the groups."""
    rows = r" \\[6pt] ".join(r" \\ ".join(group) for group in groups if group)
    return rf"$$\begin{{aligned}} {rows} \end{{aligned}}$$"


def _in_words(value: Shown) -> str:
    return f"${unit_latex(value[1])}$" if value[1] else "a pure number"
