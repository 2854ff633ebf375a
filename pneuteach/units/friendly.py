"""How our quantities differ from pint's: they print briefly, convert to typed units, and explain a mistake.

Only pint's public methods are overridden. The classes take the place of the registry's own at the end of the file.
"""

import copy
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import pint

from pneuteach.errors import UnitError
from pneuteach.units.convert import (
    STILL_BLANK,
    describe_dimension,
    is_quantity,
    is_standard_flow,
    magnitude_in,
    plain_unit,
    scale,
    unit_powers,
)
from pneuteach.units.dimensions import likely_mend
from pneuteach.units.interface import Magnitude
from pneuteach.units.registry import tidy_dimensionality, ureg
from pneuteach.units.scale import Powers
from pneuteach.units.typography import formatted, symbols_of
from pneuteach.units.vocabulary import write_unit

_PintQuantity: Any = ureg.Quantity
_PintUnit: Any = ureg.Unit

_PINT_FORMAT_FLAG = re.compile(r"[~#CDHLP]|raw")
_ABSOLUTE_SCALE = {"degree_Celsius": "kelvin", "degree_Fahrenheit": "degree_Rankine"}
_SCALING_UFUNCS = {"multiply", "divide", "sqrt", "cbrt", "square", "power", "reciprocal"}
_GAS_STATE = ("[pressure]", "[temperature]", "[]")

_NOT_AN_EXPONENT = "An exponent must be a pure number. In an empirical fit, take the number with .m_as('unit')."


class DimensionError(UnitError, pint.DimensionalityError):
    """Our message in pint's type, which pint itself catches in places."""

    __init__, __str__, __reduce__ = UnitError.__init__, UnitError.__str__, UnitError.__reduce__


def _unlike_terms(left: Any, right: Any) -> str:
    if is_quantity(right):
        mend = likely_mend(scale(left), scale(right))
        return f"One term is {describe_dimension(left)} and the other is {describe_dimension(right)}. {mend}"
    return (
        f"One term is {describe_dimension(left)} and the other has no unit. Give it one with Q(number, 'unit'). "
        "In an empirical fit, use plain numbers instead: get them with .m_as('unit')."
    )


def _explained(operator: Callable[..., Any], explain: Callable[[Any, Any], str] = _unlike_terms) -> Any:
    """One of pint's operators, with errors that name the mend."""

    def operate(left: Any, right: Any, *more: Any) -> Any:
        if right is ...:
            raise UnitError(STILL_BLANK)
        try:
            return operator(left, right, *more)
        except pint.DimensionalityError:
            raise DimensionError(explain(left, right)) from None
        except pint.OffsetUnitCalculusError:
            raise UnitError("°C and °F do not start at zero. Convert with .to('K') or .to('degR') first.") from None

    return operate


def _in_place(on_array: Callable[[Any, Any], Any], on_number: Callable[[Any, Any], Any]) -> Any:
    """An operator such as `+=`. pint changes an array in place, and makes a single number anew."""

    def operate(left: Any, right: Any) -> Any:
        if isinstance(left.magnitude, np.ndarray):
            return on_array(left, right)
        return on_number(left, right)

    return operate


_pints_dimensionality = _PintQuantity.dimensionality.fget  # quicker than through super(), and every sum asks
_times = _explained(_PintQuantity.__mul__)
_over = _explained(_PintQuantity.__truediv__)
_raised = _explained(_PintQuantity.__pow__, lambda base, exponent: _NOT_AN_EXPONENT)
_compared = _explained(_PintQuantity.compare)


def _is_value(q: Any) -> bool:
    """False for a plain number, and for the whole number 1 that pint puts in front of a unit: `68 * ureg.degF`."""
    return isinstance(q, FriendlyQuantity) and not (type(q.magnitude) is int and q.magnitude == 1)


def _absolute(q: Any) -> Any:
    """A temperature on its absolute scale, and anything else as it is. pint would make 2 × 68 °F into 136 °F."""
    if _is_value(q) and len(q.unit_items()) == 1:
        [(name, power)] = q.unit_items()
        if power == 1 and name in _ABSOLUTE_SCALE:
            return q.to(_ABSOLUTE_SCALE[name])
    return q


def _as_factor(q: Any, other: Any) -> Any:
    """`q` as it enters a product. A standard flow that is corrected for pressure or temperature is an actual one."""
    if is_standard_flow(q) and _is_value(other) and any(other.check(state) for state in _GAS_STATE):
        if any("foot" in name for name in unit_powers(q)):
            return q.to("ft^3/min")
        return q.to("m^3/h")
    return _absolute(q)


class _PlainText:
    """Notebooks show the same short text as `print`, whatever the version of pint."""

    def __str__(self) -> str:
        return format(self, "")

    __repr__ = __str__

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> None:
        return None

    _repr_latex_ = _repr_html_


class FriendlyUnit(_PlainText, _PintUnit):
    """A unit that prints in short symbols."""

    def __format__(self, spec: str) -> str:
        if spec:
            return super().__format__(spec)
        return symbols_of(FriendlyQuantity(1, self)) or "dimensionless"

    @property
    def dimensionality(self) -> Any:
        """The base dimensions and their powers, without rounding."""
        return tidy_dimensionality(super().dimensionality)


class FriendlyQuantity(_PlainText, _PintQuantity):
    """A number, or an array of numbers, with a unit. Make one with `Q`."""

    def __format__(self, spec: str) -> str:
        if _PINT_FORMAT_FLAG.search(spec):
            return super().__format__(spec)
        return formatted(self, spec)

    @property
    def dimensionality(self) -> Any:
        """The base dimensions and their powers, without rounding."""
        return tidy_dimensionality(_pints_dimensionality(self))

    def to(self, other: Any = None, *contexts: Any, **options: Any) -> Any:
        """The same quantity in another unit, given in any spelling that `Q` reads.

        >>> Quantity(1, "lb/ft^3").to("kg per cubic metre")
        16.018 kg/m³
        """
        target = plain_unit(other) if isinstance(other, str) else other
        try:
            return super().to(target, *contexts, **options)
        except pint.DimensionalityError:
            try:
                magnitude_in(self, _unit_as_text(other))  # it says which dimension is needed
            except UnitError as mismatch:
                raise DimensionError(str(mismatch)) from None
            raise

    def ito(self, other: Any = None, *contexts: Any, **options: Any) -> None:
        """Change this quantity to another unit. An array that it was made from is left alone."""
        typed = vars(self).get("_typed")
        self.__dict__ = vars(self.to(other, *contexts, **options)) | {"_typed": typed}

    __add__ = __radd__ = _explained(_PintQuantity.__add__)
    __sub__ = _explained(_PintQuantity.__sub__)
    __rsub__ = _explained(_PintQuantity.__rsub__)

    def __mul__(self, other: Any) -> Any:
        return _times(_as_factor(self, other), _as_factor(other, self))

    def __truediv__(self, other: Any) -> Any:
        return _over(_as_factor(self, other), _as_factor(other, self))

    __rmul__ = __mul__
    __rtruediv__ = _explained(_PintQuantity.__rtruediv__)

    def __pow__(self, exponent: Any) -> Any:
        """A ratio such as ft/in is reduced first, or its fractional power would show a number that means nothing."""
        if isinstance(exponent, float) and not exponent.is_integer() and self.dimensionless:
            return _raised(self.to(""), exponent)
        return _raised(self, exponent)

    __rpow__ = _explained(_PintQuantity.__rpow__, lambda exponent, base: _NOT_AN_EXPONENT)

    __iadd__ = _in_place(_PintQuantity.__iadd__, __add__)
    __isub__ = _in_place(_PintQuantity.__isub__, __sub__)
    __imul__ = _in_place(_PintQuantity.__imul__, __mul__)
    __itruediv__ = _in_place(_PintQuantity.__itruediv__, __truediv__)

    def compare(self, other: Any, op: Callable[[Any, Any], Any]) -> Any:
        """The result of the comparison `op`. pint calls this for <, <=, > and >=."""
        if isinstance(other, int | float) and other and not self.dimensionless:
            raise DimensionError(_unlike_terms(self, other))
        return _compared(self, other, op)

    def __float__(self) -> float:
        try:
            return super().__float__()
        except pint.DimensionalityError:
            raise DimensionError(
                f"A plain number is needed here, but {self} has a unit. math and sympy cannot carry units: use numpy "
                "(np.sqrt, np.pi), or take the number with .m_as('unit')."
            ) from None

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc.__name__ in _SCALING_UFUNCS:
            inputs = tuple(map(_absolute, inputs))
        return super().__array_ufunc__(ufunc, method, *inputs, **options)

    # pint would unpickle into its application registry, and copies would forget what was typed.
    def __reduce__(self) -> Any:
        return _unpickle, (self.magnitude, unit_powers(self), vars(self).get("_typed"))

    def __copy__(self) -> Any:
        twin = type(self)(copy.copy(self.magnitude), self.units)
        twin._typed = vars(self).get("_typed")
        return twin

    def __deepcopy__(self, memo: Any) -> Any:
        return self.__copy__()


def _unit_as_text(unit: Any) -> str:
    """Any of the forms of a unit that pint's `to` takes, as text."""
    if isinstance(unit, str):
        return unit
    if isinstance(unit, pint.Unit):
        unit = 1 * unit
    if is_quantity(unit):
        unit = unit_powers(unit)
    return write_unit(dict(unit or {}))


def _unpickle(magnitude: Magnitude, powers: Powers, typed: Any) -> FriendlyQuantity:
    restored = FriendlyQuantity.from_tuple((magnitude, powers.items()))
    restored._typed = typed
    return restored


ureg.Quantity = FriendlyQuantity
ureg.Unit = FriendlyUnit

if TYPE_CHECKING:
    from pneuteach.units.interface import Quantity as Quantity
else:
    Quantity = FriendlyQuantity
