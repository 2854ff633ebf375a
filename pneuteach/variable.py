"""A Variable: one symbol of the book, with its meaning, its units and the values it can take."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np

from pneuteach.errors import InputError, ReadingWarning, UnitError, unknown_name
from pneuteach.units import (
    Q,
    Quantity,
    System,
    as_difference,
    describe_dimension,
    format_number,
    gauge_reading,
    magnitude_in,
    quantity,
    restating_factor,
    si_unit,
    unit_text,
)
from pneuteach.units.gauge import gauge_of

if TYPE_CHECKING:
    import sympy

__all__ = ["Variable"]

Domain = Literal["positive", "zero or more", "between 0 and 1", "finite"]

# What a variable is to the physics, whatever it is called. Typical mistakes find their place by this.
Role = Literal[
    "absolute pressure",
    "ambient pressure",
    "standard pressure",
    "pressure difference",
    "gauge pressure",
    "absolute temperature",
    "standard temperature",
    "standard density",
    "standard flow",
    "gas density",
    "gas velocity",
    "pipe diameter",
    "pipe area",
    "rise",
    "particle diameter",
    "particle density",
    "mixture density",
    "loading",
    "velocity ratio",
    "Froude number",
    "Fanning factor",
    "gas friction",
    "solids friction",
    "rate of turning",
]
_PRESSURES = ("absolute pressure", "ambient pressure", "standard pressure")
_TEMPERATURES = ("absolute temperature", "standard temperature")


@dataclass(frozen=True, eq=False)
class Variable:
    """`name` is the symbol as typed in formulas and `keyword` the argument's name in a call.

    `unit` and `us_unit` are for display; values are computed in coherent SI. A variable with no unit at all (None)
    holds a word, such as a verdict. `constant` fixes the value, in SI. `tolerance` is the relative error that an
    answer for this variable may have. If `near_one`, as for a voidage, that error is measured on 1 minus the value.

    `role` says what the variable is to the physics, and so which typical mistakes can be made with it. Nothing is
    guessed from its name. A pressure needs a role to take a gauge reading: "absolute pressure" has 1 atm added to it,
    and "pressure difference" has not. A `us_unit` of "psia" also declares an absolute pressure.

    >>> bore = Variable("d", "bore", "d", "bore of the nozzle", "mm", "in", role="pipe diameter")
    >>> bore.text(0.0254, "US")
    '1 in'
    """

    name: str
    keyword: str
    latex: str
    meaning: str
    unit: str | None = ""
    us_unit: str | None = None
    domain: Domain = "positive"
    constant: float | None = None
    tolerance: float = 0.01
    near_one: bool = False
    role: Role | None = None

    def __post_init__(self) -> None:
        if self.role is not None and self.role not in get_args(Role):
            raise InputError(f"{self.name}: {unknown_name(self.role, get_args(Role), 'role')}")
        if self.us_unit == "psia" and not self.is_absolute_pressure:
            object.__setattr__(self, "role", "absolute pressure")

    @cached_property
    def symbol(self) -> sympy.Symbol:
        """The variable for sympy: positive, unless its domain is "finite"."""
        from pneuteach.formula.symbolic import typeset_symbol  # a worksheet of numbers never needs sympy

        if self.domain == "finite":
            return typeset_symbol(self.name, self.latex, real=True)
        return typeset_symbol(self.name, self.latex, positive=True)

    @cached_property
    def si(self) -> str:
        """The coherent SI unit in which values are computed."""
        return si_unit(self.unit or "")

    @property
    def is_absolute_pressure(self) -> bool:
        """Whether its role is that of a pressure counted from a vacuum."""
        return self.role in _PRESSURES

    @property
    def is_temperature(self) -> bool:
        """Whether its role is that of a temperature counted from absolute zero."""
        return self.role in _TEMPERATURES

    @property
    def is_state(self) -> bool:
        """Whether its role is that of the gas's pressure, density or velocity."""
        return self.role in ("absolute pressure", "gas density", "gas velocity")

    def like(self, name: str, keyword: str, latex: str, meaning: str, **changes: Any) -> Variable:
        """Another variable with the same units, domain and tolerance, but for `changes`.

        It means something else, so it has no role unless it is given one. Only being absolute, or a difference,
        is passed on.
        """
        role: Role | None = None
        if self.is_absolute_pressure:
            role = "absolute pressure"
        elif self.is_temperature:
            role = "absolute temperature"
        elif self.role == "pressure difference":
            role = self.role
        changes.setdefault("role", role)
        return replace(self, name=name, keyword=keyword, latex=latex, meaning=meaning, **changes)

    def display_unit(self, system: System) -> str:
        """The unit in which values are shown, in "SI" or "US"."""
        if system == "US" and self.us_unit:
            return self.us_unit
        return self.unit or ""

    def to_quantity(self, si_value: Any, system: System = "SI") -> Quantity:
        """An SI number, or an array of them, as a quantity in the display unit."""
        unit = self.display_unit(system)
        if unit == self.si:
            return quantity(si_value, unit)
        return quantity(magnitude_in(quantity(si_value, self.si), unit), unit)

    def text(self, si_value: float, system: System = "SI") -> str:
        """A value with its unit, for a message."""
        number = format_number(self.to_quantity(si_value, system).magnitude)
        return f"{number} {unit_text(self.display_unit(system))}".strip()

    def would_mislead(self, given: Quantity) -> bool:
        """Whether a working must not show this value as it was given, because a scale's zero is involved."""
        return self.si == "K" or gauge_reading(given) is not None

    def allows(self, value: Any) -> bool:
        """Whether every one of these SI values is physically possible. NaN never is."""
        low = high = value
        if not isinstance(value, float):
            low, high = np.min(value), np.max(value)
        match self.domain:
            case "positive":
                return bool(low > 0 and high < np.inf)
            case "zero or more":
                return bool(low >= 0 and high < np.inf)
            case "between 0 and 1":
                return bool(low >= 0 and high <= 1)
        return bool(low > -np.inf and high < np.inf)

    def read(self, value: Any) -> Any:
        """The SI magnitude of a quantity, typed text or a pure number. An error names the keyword."""
        if value is ...:
            raise InputError(f"{self.keyword} is still a blank (...). Fill in that blank and run its cell first.")
        if self.unit is None:
            return str(value)
        if isinstance(value, str):
            try:
                value = Q(value)
            except UnitError as error:
                raise UnitError(f"{self.keyword}: {error}") from None
        if not hasattr(value, "units"):
            if self.si or self.unit in ("deg", "rad"):
                example = value if isinstance(value, int | float) else "..."
                raise UnitError(
                    f"{self.keyword} needs a unit, but got a bare number. Give the {self.meaning} as a quantity, "
                    f'such as Q({example}, "{self.unit}").'
                )
        elif self.si == "Pa" and not self.is_absolute_pressure and gauge_of(value):
            value = self._from_gauge(value)
        elif self.is_temperature and any(name.startswith("delta_") for name, _ in value.unit_items()):
            raise UnitError(f"{self.keyword} got a difference of two temperatures. Give the {self.meaning} itself.")
        number = self._magnitude(value)
        if not self.allows(number):
            got = self.text(number) if isinstance(number, float) else "an array with values that are not"
            raise InputError(f"{self.keyword} ({self.meaning}) must be {self.domain}, but got {got}.")
        return number

    def _from_gauge(self, value: Quantity) -> Quantity:
        """A drop of "5 psig" is 5 psi. Without a role, nothing says that this variable is a drop."""
        if self.role not in ("pressure difference", "gauge pressure"):
            doubt = (
                f"{self.keyword} got a gauge pressure, but its Variable does not say what it counts from. "
                'Give it role="absolute pressure" or role="pressure difference", or give a plain pressure.'
            )
            if self.us_unit is None:
                raise UnitError(doubt)
            # Programs rely on a US unit such as psi to mean a difference.
            warnings.warn(f"{doubt} It was taken as a difference.", ReadingWarning, stacklevel=3)
        try:
            return as_difference(value)
        except UnitError as error:
            raise UnitError(f"{self.keyword}: {error}") from None

    def _magnitude(self, value: Any) -> Any:
        try:
            number = magnitude_in(value, self.si)
            if isinstance(number, float):
                return np.float64(number)
            array = np.asarray(number)
            if array.size and array.dtype.kind in "iuf":
                return array.astype(float, copy=False)[()]
        except UnitError:
            if hasattr(value, "units"):
                fault = f"{self.keyword} must be {describe_dimension(self.si)}, but got {describe_dimension(value)}."
                how = f" in a unit such as {self.unit}" if self.unit else ""
                raise UnitError(f"{fault} Give the {self.meaning}{how}.") from None
        except (TypeError, ValueError):
            pass
        raise InputError(f"{self.keyword} must be a real number or an array of them, but got {value!r:.60}.")


def at_stated_standard(
    variables: Sequence[Variable], flows: Mapping[str, Any], values: Mapping[str, Any]
) -> dict[str, Any]:
    """The SI value of each standard flow, at the standard state that the other `variables` state.

    `flows` has them as they were given, and `values` has every SI value. Both go by name.
    """
    stated = {v.role: values[v.name] for v in variables if v.name in values}
    state = stated.get("standard pressure"), stated.get("standard temperature"), stated.get("standard density")
    return {name: values[name] * restating_factor(Q(flow), *state) for name, flow in flows.items()}
