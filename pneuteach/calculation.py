"""A Calculation: givens, then named steps that each apply an equation to givens and earlier steps."""

import copy
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pneuteach.equation import Equation, Procedure, reading_of, shown_value
from pneuteach.errors import InputError, RangeWarning, look_up, unknown_name
from pneuteach.shown import Shown, as_shown
from pneuteach.typeset import with_subscript
from pneuteach.units import Q, Quantity, System
from pneuteach.variable import Role, Variable, at_stated_standard
from pneuteach.working import Working

__all__ = ["Calculation"]

STANDARD = "std"  # the standard state counts as a station, since students mistake it for one


@dataclass(frozen=True, eq=False)
class Entry:
    """A named value. `station` says where on a line it belongs, and `group` under which heading it is worked."""

    name: str
    variable: Variable
    latex: str
    meaning: str
    station: str | None
    group: str


@dataclass(frozen=True, eq=False)
class Given(Entry):
    """`quantity` is the value as it was given. `role` is its variable's, unless this one value has a narrower one."""

    quantity: Quantity
    role: Role | None


@dataclass(frozen=True, eq=False)
class Step(Entry):
    """`inputs` maps each of the equation's symbols to the name of the entry that feeds it.

    `background` does the same for the givens that a Procedure needs but does not show. Nothing else affects the step.
    """

    equation: Equation
    inputs: Mapping[str, str]
    background: Mapping[str, str]

    @property
    def sources(self) -> Mapping[str, str]:
        """The inputs and the background together."""
        if not self.background:
            return self.inputs
        return {**self.inputs, **self.background}

    def arguments(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """What the equation takes, by its own symbols, from `values` by entry."""
        return {symbol: values[name] for symbol, name in self.sources.items()}

    def attempt(self, values: Mapping[str, Any]) -> Any:
        """This step on values that may be absurd, such as a student's. NaN where that gives nothing."""
        return attempt(self.equation, self.arguments(values))


def attempt(equation: Equation, arguments: Mapping[str, Any]) -> Any:
    """The equation's SI result for these SI arguments, or NaN if they give none."""
    try:
        return equation.unchecked(arguments)
    except (ValueError, ArithmeticError, RuntimeError):
        return float("nan")


def _suits_a_working(given: Given) -> bool:
    """An absolute pressure is shown in its variable's unit, which can say so: psia."""
    return not (given.variable.is_absolute_pressure or given.variable.would_mislead(given.quantity))


class Calculation:
    """Each step is worked out as it is added. `values` holds every entry in SI.

    >>> from pneuteach.physics import flow, notation
    >>> pipe = Calculation("US")
    >>> _ = pipe.give(notation.D, "6 in"), pipe.step("A", flow.pipe_area)
    >>> pipe.working("A")
    D = 6 in = 0.5 ft   (÷ 12)
    A = pi * (0.5 ft)^2 / 4 = 0.1963 ft²
    """

    def __init__(self, system: System = "SI") -> None:
        self.system = system
        self.entries: dict[str, Entry] = {}
        self.values: dict[str, Any] = {}
        self.warnings: list[str] = []
        self.group = ""  # the heading for the steps added next

    @property
    def givens(self) -> dict[str, Given]:
        """The givens by name, in order."""
        return {name: entry for name, entry in self.entries.items() if isinstance(entry, Given)}

    @property
    def steps(self) -> dict[str, Step]:
        """The steps by name, in the order in which they are worked."""
        return {name: entry for name, entry in self.entries.items() if isinstance(entry, Step)}

    @property
    def ambient(self) -> Given | None:
        """The given whose role is the ambient pressure, if there is one."""
        return next((given for given in self.givens.values() if given.role == "ambient pressure"), None)

    def give(
        self,
        variable: Variable,
        value: Any,
        name: str | None = None,
        *,
        at: str | None = None,
        latex: str | None = None,
        meaning: str | None = None,
        role: Role | None = None,
    ) -> str:
        """Add a given, as a quantity, as text or as a pure number. Returns its name.

        `at` is its station. `name`, `latex`, `meaning` and `role` take the place of the variable's own.
        """
        label = self._label(name or variable.name, variable, at, latex, meaning)
        given = Given(*label, Q(value), role or variable.role)
        return self._add(given, variable.read(given.quantity))

    def step(
        self,
        name: str,
        equation: Equation,
        /,
        *,
        at: str | None = None,
        latex: str | None = None,
        meaning: str | None = None,
        **inputs: str,
    ) -> str:
        """Add a step and return its name. A symbol not listed in `inputs` is fed by the entry of the same name."""
        symbols = [variable.name for variable in equation.variables if variable.constant is None]
        fed = {symbol: inputs.pop(symbol, symbol) for symbol in symbols}
        unshown = equation.background if isinstance(equation, Procedure) else ()
        background = {symbol: inputs.pop(symbol, symbol) for symbol in unshown}
        missing = [source for source in (fed | background).values() if source not in self.entries]
        if unknown := [*inputs, *missing]:
            raise InputError(f"Step {name} refers to {', '.join(unknown)}, which its equation or calculation lacks.")
        step = Step(*self._label(name, equation.result, at, latex, meaning), equation, fed, background)
        return self.add(step)

    def add(self, step: Step) -> str:
        """Work out a step that is labelled already, add it and return its name."""
        return self._add(step, self._work(step))

    def run(self, **changes: Any) -> "Calculation":
        """The same steps with some givens changed. Arrays give every operating point at once."""
        givens = self.givens
        if strays := [name for name in changes if name not in givens]:
            raise InputError(unknown_name(strays[0], givens, "given"))
        changed = copy.copy(self)
        changed.entries, changed.values, changed.warnings = {}, {}, []
        for name, entry in self.entries.items():
            if isinstance(entry, Step):
                changed._add(entry, changed._work(entry))
            elif name in changes:
                value = entry.variable.read(changes[name])
                changed._add(replace(givens[name], quantity=Q(changes[name])), value)
            else:
                changed._add(entry, self.values[name])
        for message in changed.warnings:
            warnings.warn(message, RangeWarning, stacklevel=2)
        return changed

    def behind(self, name: str) -> list[str]:
        """The names of every entry that `name` depends on, in order, with `name` itself last."""
        needed = {name}
        for entry in reversed(self.entries.values()):
            if entry.name in needed and isinstance(entry, Step):
                needed.update(entry.sources.values())
        return [each for each in self.entries if each in needed]

    def reworked(self, name: str, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The SI values after `changes`, with the steps up to `name` worked again: quickly, and with NaN for errors.

        A step that is among the changes keeps the value given there. Steps that `name` does not need stay as they were.
        """
        values = {**self.values, **changes}
        for entry in map(self.entries.get, self.behind(name)):
            if isinstance(entry, Step) and entry.name not in changes:
                values[entry.name] = entry.attempt(values)
        return values

    def __getitem__(self, name: str) -> Quantity:
        """A given as it was given, or a step's result in this calculation's system of units."""
        entry = look_up(name, self.entries, "value")
        if isinstance(entry, Given):
            return copy.copy(entry.quantity)
        if entry.variable.unit is None:
            return self.values[name]
        return entry.variable.to_quantity(self.values[name], self.system)

    def shown(self, name: str, values: Mapping[str, Any] | None = None) -> Shown:
        """An entry as a working shows it, with its own value or the one in `values`. A given keeps its unit."""
        entry = self.entries[name]
        value, variable = (values or self.values)[name], entry.variable
        if isinstance(entry, Given) and value == self.values[name] and _suits_a_working(entry):
            return as_shown(entry.quantity)
        return shown_value(variable, value, self.system)

    def working(self, name: str, values: Mapping[str, Any] | None = None) -> Working:
        """A step written out, with the right values or with others, such as a student's own."""
        step, values = self.steps[name], {**self.values, **(values or {})}
        shown, symbols, readings = {}, {}, {}
        for variable in step.equation.variables:
            symbol = variable.name
            if variable.constant is not None:
                shown[symbol], symbols[symbol] = shown_value(variable, variable.constant, self.system), variable.latex
                continue
            source = self.entries[step.inputs[symbol]]
            shown[symbol], symbols[symbol] = self.shown(source.name, values), source.latex
            if reading := self._reading(source, values[source.name]):
                readings[symbol] = reading
                shown[symbol] = shown_value(source.variable, values[source.name], self.system)
        value = self.values[name]
        if any(values[source] != self.values[source] for source in step.sources.values()):
            value = step.attempt(values)
        result = shown_value(step.variable, value, self.system)
        return Working(
            step.equation, name, step.latex, symbols, shown, result,
            system=self.system, names=step.inputs, readings=readings,
        )  # fmt: skip

    def _reading(self, entry: Entry, used: Any) -> Shown | None:
        if not isinstance(entry, Given) or entry.variable.unit is None or used != self.values[entry.name]:
            return None
        if entry.variable.si == "K":  # the givens show it as it came, even in K on a sheet that works in °R
            return as_shown(entry.quantity)
        return reading_of(entry.variable, entry.quantity, used)

    def _label(
        self, name: str, variable: Variable, at: str | None, latex: str | None, meaning: str | None
    ) -> tuple[str, Variable, str, str, str | None, str]:
        if name in self.entries:
            raise InputError(f"This calculation already has a value named {name}.")
        if at == STANDARD:
            latex = latex or with_subscript(variable.latex, r"\mathrm{std}")
            meaning = meaning or f"{variable.meaning} at standard conditions"
        elif at:
            latex = latex or with_subscript(variable.latex, at.replace("′", "'"))
            meaning = meaning or f"{variable.meaning} at {at}"
        return name, variable, latex or variable.latex, meaning or variable.meaning, at, self.group

    def _work(self, step: Step) -> Any:
        arguments = step.arguments(self.values)
        for flow in step.equation._standard_flows:
            self._check_standard(step, flow.name, arguments)
        value = step.equation.evaluate(arguments)
        self.warnings += [text for text in step.equation.out_of_range(arguments) if text not in self.warnings]
        return value

    def _check_standard(self, step: Step, flow: str, arguments: Mapping[str, Any]) -> None:
        """A given has one value for all its steps, so it cannot be restated for one of them."""
        given = self.entries[step.inputs[flow]]
        if isinstance(given, Given):
            restated = at_stated_standard(step.equation.variables, {flow: given.quantity}, arguments)[flow]
            if np.any(abs(restated / arguments[flow] - 1) > 1e-3):
                raise InputError(
                    f"{given.name}, {given.quantity}, is restated at 68 °F and 14.7 psia, but step {step.name} has "
                    "another standard state. Give the flow at that state as a plain volume: Q(number, 'm^3/h')."
                )

    def _add(self, entry: Entry, value: Any) -> str:
        self.entries[entry.name], self.values[entry.name] = entry, value
        return entry.name
