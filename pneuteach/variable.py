"""A Variable: one symbol of the book, with its meaning, its units and the values it can take."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from pneuteach.errors import InputError, UnitError
from pneuteach.units import (
    Q,
    Quantity,
    System,
    describe_dimension,
    format_number,
    gauge_reading,
    magnitude_in,
    quantity,
    si_unit,
    unit_text,
)

if TYPE_CHECKING:
    import sympy

__all__ = ["Variable"]

Domain = Literal["positive", "zero or more", "between 0 and 1", "finite"]

# What a variable is to the physics, whatever it is called. Typical mistakes find their place by this.
Role = Literal[
    "absolute pressure",
    "ambient pressure",
    "standard pressure",
    "absolute temperature",
    "standard temperature",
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
]


@cache
def _symbol_class() -> Any:
    import sympy  # slow to load, and a worksheet of numbers never needs it

    class TypesetSymbol(sympy.Symbol):
        """A sympy symbol that has a plain name for typing and the book's LaTeX for reading."""

        __slots__ = ("latex",)

        def _latex(self, printer: object) -> str:
            return str(getattr(self, "latex", self.name))

        def _hashable_content(self) -> tuple[Any, ...]:
            return (*super()._hashable_content(), getattr(self, "latex", ""))

    return TypesetSymbol


@dataclass(frozen=True, eq=False)
class Variable:
    """`name` is the symbol as typed in formulas and `keyword` the argument's name in a call.

    `unit` and `us_unit` are for display; values are computed in coherent SI. A variable with no unit at all (None)
    holds a word, such as a verdict. `constant` fixes the value, in SI. `tolerance` is the relative error that an
    answer for this variable may have. If `near_one`, as for a voidage, that error is measured on 1 minus the value.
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

    @cached_property
    def symbol(self) -> sympy.Symbol:
        assumption = "real" if self.domain == "finite" else "positive"
        symbol = _symbol_class().__xnew__(_symbol_class(), self.name, **{assumption: True})
        symbol.latex = self.latex
        return symbol

    @cached_property
    def si(self) -> str:
        return si_unit(self.unit or "")

    @property
    def is_absolute_pressure(self) -> bool:
        return self.us_unit == "psia"

    @property
    def is_state(self) -> bool:
        """Whether this is the gas's pressure, density or velocity."""
        return self.name in ("P", "rho_g", "V")

    @property
    def is_temperature(self) -> bool:
        return self.unit == "K"

    def like(self, name: str, keyword: str, latex: str, meaning: str, **changes: Any) -> Variable:
        """Another variable with the same units and domain."""
        return replace(self, name=name, keyword=keyword, latex=latex, meaning=meaning, **changes)

    def display_unit(self, system: System) -> str:
        return (self.us_unit if system == "US" and self.us_unit else self.unit) or ""

    def to_quantity(self, si_value: Any, system: System = "SI") -> Quantity:
        unit = self.display_unit(system)
        return quantity(si_value if unit == self.si else magnitude_in(quantity(si_value, self.si), unit), unit)

    def text(self, si_value: float, system: System = "SI") -> str:
        """A value with its unit, for a message."""
        number = format_number(self.to_quantity(si_value, system).magnitude)
        return f"{number} {unit_text(self.display_unit(system))}".strip()

    def allows(self, value: Any) -> bool:
        """Whether every one of these SI values is physically possible. NaN never is."""
        low, high = (value, value) if isinstance(value, float) else (np.min(value), np.max(value))
        if self.domain == "between 0 and 1":
            return bool(low >= 0 and high <= 1)
        above = low > 0 if self.domain == "positive" else low >= 0 if self.domain == "zero or more" else low > -np.inf
        return bool(above and high < np.inf)

    def read(self, value: Any) -> Any:
        """The SI magnitude of an argument, or an error that names it."""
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
                raise UnitError(
                    f"{self.keyword} needs a unit, but got a bare number. Give the {self.meaning} as a quantity, "
                    f'such as Q({value if isinstance(value, int | float) else "..."}, "{self.unit}").'
                )
        elif self.si == "Pa" and not self.is_absolute_pressure and (reading := gauge_reading(value)) is not None:
            value = reading
        number = self._magnitude(value)
        if not self.allows(number):
            got = self.text(number) if isinstance(number, float) else "an array with values that are not"
            raise InputError(f"{self.keyword} ({self.meaning}) must be {self.domain}, but got {got}.")
        return number

    def _magnitude(self, value: Any) -> Any:
        try:
            number = magnitude_in(value, self.si)
            if isinstance(number, int | float):
                return np.float64(number)
            array = np.asarray(number)
            if array.size and array.dtype.kind in "iuf":
                return array.astype(float, copy=False)[()]
        except UnitError:
            if hasattr(value, "units"):
                raise UnitError(
                    f"{self.keyword} must be {describe_dimension(self.si)}, but got {describe_dimension(value)}. "
                    f"Give the {self.meaning}" + (f" in a unit such as {self.unit}." if self.unit else ".")
                ) from None
        except (TypeError, ValueError):
            pass
        raise InputError(f"{self.keyword} must be a real number or an array of them, but got {value!r:.60}.")
