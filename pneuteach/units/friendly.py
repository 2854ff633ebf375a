"""How our quantities differ from pint's: they print briefly, convert to typed units, and explain a mistake.

Only pint's public methods are overridden. The classes take the place of the registry's own at the end of the file.
"""

import copy
import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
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
    put_together,
    scale,
    take_apart,
    unit_powers,
)
from pneuteach.units.dimensions import likely_mend
from pneuteach.units.gauge import (
    Gauge,
    gauge_of,
    note_reading,
    on_readings,
    scaled_with_reading,
    subtracted_with_reading,
    with_reading,
)
from pneuteach.units.interface import Magnitude
from pneuteach.units.registry import tidy_dimensionality, ureg
from pneuteach.units.scale import Powers
from pneuteach.units.standard import standard_unit
from pneuteach.units.turns import counts_turns, cycles_in, turns_in
from pneuteach.units.typography import formatted, symbols_of
from pneuteach.units.vocabulary import write_unit

_PintQuantity: Any = ureg.Quantity
_PintUnit: Any = ureg.Unit

_PINT_FORMAT_FLAG = re.compile(r"[~#CDHLP]|raw")
_ABSOLUTE_SCALE = {"degree_Celsius": "kelvin", "degree_Fahrenheit": "degree_Rankine"}
_SCALING_UFUNCS = {"multiply", "divide", "sqrt", "cbrt", "square", "power", "reciprocal", "matmul"}
_OPERATOR_UFUNCS = {"add": "add", "subtract": "sub", "multiply": "mul", "divide": "truediv"}
_REMEMBERED = ("_typed", "_gauge", "_standard")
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


def _arithmetic(operator: Callable[..., Any], rule: Callable[..., Any] = with_reading) -> Any:
    """An operator that follows `rule` where either side is a gauge pressure."""

    def operate(left: Any, right: Any) -> Any:
        if left._gauge or (type(right) is FriendlyQuantity and right._gauge):
            return rule(operator, left, right)
        return operator(left, right)

    return operate


def _in_place(operator: Callable[[Any, Any], Any]) -> Any:
    """An operator such as `+=`, with the result of its plain form. As in pint, only an array is changed in place."""

    def operate(left: Any, right: Any) -> Any:
        result, numbers = operator(left, right), left.magnitude
        if result is NotImplemented or not isinstance(numbers, np.ndarray):
            return result
        # Slices share these numbers but keep their own unit, so they may see the change only if the unit stays.
        same_unit = result.unit_items() == left.unit_items()
        if same_unit and (result.shape, result.magnitude.dtype) == (numbers.shape, numbers.dtype):
            numbers[...] = result.magnitude
            left._gauge, left._standard = result._gauge, None
        else:
            left.__dict__ = vars(result)
        return left

    return operate


def _rearranging(method: Callable[..., Any]) -> Any:
    """A method that picks from an array or sums it up. Its result is still a gauge pressure or a standard flow."""

    def rearrange(q: Any, *arguments: Any, **options: Any) -> Any:
        if q._gauge or q._standard:
            return _still_standard(q, with_reading(method, q, *arguments, **options))
        return method(q, *arguments, **options)

    return rearrange


def _still_standard(q: Any, result: Any) -> Any:
    if q._standard:
        for part in result if isinstance(result, list) else [result]:
            if isinstance(part, FriendlyQuantity) and part.units == q.units:
                part._standard = q._standard
    return result


def _converted(q: Any, result: Any) -> Any:
    """`result`, which is `q` in another unit, with all that the old unit told."""
    if q._gauge:
        result._gauge = q._gauge
    if unit := standard_unit(q):
        result._standard = unit
    return result


def _counted(q: Any) -> Any:
    """`q` without a turn that only counts, which base units would make into 2π radians."""
    if len(q.unit_items()) > 1 and counts_turns(unit_powers(q), FriendlyQuantity):
        return q / FriendlyQuantity(1.0, "turn") ** turns_in(unit_powers(q))
    return q


@lru_cache(maxsize=1024)
def _rotation(units: Any) -> tuple[float, float]:
    powers = dict(units)
    return abs(turns_in(powers)), abs(cycles_in(powers))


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


def _product(left: Any, right: Any) -> Any:
    return _times(_as_factor(left, right), _as_factor(right, left))


def _quotient(left: Any, right: Any) -> Any:
    return _over(_as_factor(left, right), _as_factor(right, left))


def _call_array_method(name: str, q: Any, *arguments: Any, **options: Any) -> Any:
    return _PintQuantity.__getattr__(q, name)(*arguments, **options)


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

    _gauge: Gauge | None = None
    _standard: str | None = None  # the standard volume that a converted flow was given in

    def __format__(self, spec: str) -> str:
        if _PINT_FORMAT_FLAG.search(spec):
            return super().__format__(spec)
        return formatted(self, spec)

    @property
    def dimensionality(self) -> Any:
        """The base dimensions and their powers, without rounding."""
        return tidy_dimensionality(_pints_dimensionality(self))

    @property
    def dimensionless(self) -> bool:
        """Whether this is a pure number. pint would convert it to find out."""
        return not self.dimensionality

    def to(self, other: Any = None, *contexts: Any, **options: Any) -> Any:
        """The same quantity in another unit, given in any spelling that `Q` reads.

        >>> Quantity(1, "lb/ft^3").to("kg per cubic metre")
        16.018 kg/m³
        """
        target = plain_unit(other) if isinstance(other, str) else other
        try:
            if (
                isinstance(other, str) and not contexts and type(self.magnitude) is float
            ):  # the usual case, made quickly
                number = ureg.convert(self.magnitude, take_apart(self)[1], target, **options)
                return _converted(self, put_together(number, target))
            return _converted(self, super().to(target, *contexts, **options))
        except pint.DimensionalityError:
            try:
                magnitude_in(self, _unit_as_text(other))  # it says which dimension is needed
            except UnitError as mismatch:
                raise DimensionError(str(mismatch)) from None
            raise

    def to_base_units(self) -> Any:
        """The same quantity in SI base units."""
        return _converted(self, _PintQuantity.to_base_units(_counted(self)))

    def ito(self, other: Any = None, *contexts: Any, **options: Any) -> None:
        """Change this quantity to another unit. An array that it was made from is left alone."""
        self.__dict__ = self._memory() | vars(self.to(other, *contexts, **options))

    def ito_base_units(self) -> None:
        """Change this quantity to SI base units."""
        self.__dict__ = self._memory() | vars(self.to_base_units())

    def to_root_units(self) -> Any:
        """The same quantity in pint's root units."""
        return _converted(self, _PintQuantity.to_root_units(_counted(self)))

    __getitem__ = _rearranging(_PintQuantity.__getitem__)
    __pos__ = _rearranging(_PintQuantity.__pos__)
    __neg__ = _rearranging(_PintQuantity.__neg__)
    __abs__ = _rearranging(_PintQuantity.__abs__)
    __round__ = _rearranging(_PintQuantity.__round__)
    clip = _rearranging(_PintQuantity.clip)
    tolist = _rearranging(_PintQuantity.tolist)
    T = property(_rearranging(_PintQuantity.T.fget))
    real = property(_rearranging(_PintQuantity.real.fget))

    def __iter__(self) -> Iterator[Any]:
        if self._gauge or self._standard:
            return (self[index] for index in range(len(self)))
        return super().__iter__()

    @property
    def flat(self) -> Iterator[Any]:
        """Each value of an array of any shape."""
        return iter(self.flatten())

    def __getattr__(self, name: str) -> Any:
        """pint finds an array's methods, such as `max`, here."""
        found = super().__getattr__(name)
        if (self._gauge or self._standard) and callable(found):
            return partial(_rearranging(partial(_call_array_method, name)), self)
        return found

    def __setitem__(self, index: Any, value: Any) -> None:
        gauge = self._gauge or gauge_of(value)
        if gauge:
            readings = copy.copy(on_readings(self))  # others may share them
            readings[index] = on_readings(value)
        if isinstance(value, FriendlyQuantity):
            value = value.to(self.units)  # pint would only scale it, which is wrong from K to °F
        super().__setitem__(index, value)
        if gauge:
            self._gauge = Gauge(readings, gauge.ambient)

    @classmethod
    def from_sequence(cls, seq: Any, units: Any = None) -> Any:
        """One array from several quantities."""
        return with_reading(super().from_sequence, seq, units)

    __add__ = __radd__ = _arithmetic(_explained(_PintQuantity.__add__))
    __sub__ = _arithmetic(_explained(_PintQuantity.__sub__), subtracted_with_reading)
    __rsub__ = _explained(_PintQuantity.__rsub__)
    __mul__ = __rmul__ = _arithmetic(_product, scaled_with_reading)
    __truediv__ = _arithmetic(_quotient, scaled_with_reading)
    __rtruediv__ = _explained(_PintQuantity.__rtruediv__)

    def __pow__(self, exponent: Any) -> Any:
        """A ratio such as ft/in is reduced first, or its fractional power would show a number that means nothing."""
        if isinstance(exponent, float) and not exponent.is_integer() and self.dimensionless:
            return _raised(self.to(""), exponent)
        return _raised(self, exponent)

    __rpow__ = _explained(_PintQuantity.__rpow__, lambda exponent, base: _NOT_AN_EXPONENT)

    __iadd__ = _in_place(__add__)
    __isub__ = _in_place(__sub__)
    __imul__ = _in_place(__mul__)
    __itruediv__ = _in_place(__truediv__)
    __ipow__ = _in_place(__pow__)
    __ifloordiv__ = _in_place(_PintQuantity.__floordiv__)
    __imod__ = _in_place(_PintQuantity.__mod__)

    def compare(self, other: Any, op: Callable[[Any, Any], Any]) -> Any:
        """The result of the comparison `op`. pint calls this for <, <=, > and >=."""
        if isinstance(other, int | float) and other and not self.dimensionless:
            raise DimensionError(_unlike_terms(self, other))
        if type(other) is FriendlyQuantity:
            ours, theirs = _rotation(take_apart(self)[1]), _rotation(take_apart(other)[1])
            # pint would compare in radians. The side with the turn goes to the other's unit instead.
            if ours > theirs and self.is_compatible_with(other):
                return op(self.m_as(other.units), other.magnitude)
            if ours < theirs and self.is_compatible_with(other):
                return op(self.magnitude, other.m_as(self.units))
        return _compared(self, other, op)

    def __float__(self) -> float:
        try:
            return super().__float__()
        except pint.DimensionalityError:
            raise DimensionError(
                f"A plain number is needed here, but {self} has a unit. math and sympy cannot carry units: use numpy "
                "(np.sqrt, np.pi), or take the number with .m_as('unit')."
            ) from None

    # From 0.26, pint does not hand these to numpy, and refuses a temperature in °F.
    def __matmul__(self, other: Any) -> Any:
        return np.matmul(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return np.matmul(other, self)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if (name := _OPERATOR_UFUNCS.get(ufunc.__name__)) and method == "__call__" and not options:
            left, right = inputs
            return getattr(self, f"__{name}__")(right) if left is self else getattr(self, f"__r{name}__")(left)
        if ufunc.__name__ in _SCALING_UFUNCS:
            inputs = tuple(map(_absolute, inputs))
        return with_reading(partial(super().__array_ufunc__, ufunc, method), *inputs, **options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        pints = super().__array_function__
        result = with_reading(lambda *given, **named: pints(function, types, given, named), *arguments, **options)
        return _still_standard(self, result)

    def _memory(self) -> dict[str, Any]:
        """What the value and the unit do not tell."""
        return {name: vars(self)[name] for name in _REMEMBERED if vars(self).get(name)}

    # pint would unpickle into its application registry, and copies would lose their memory.
    def __reduce__(self) -> Any:
        return _unpickle, (self.magnitude, unit_powers(self), self._memory())

    def __copy__(self) -> Any:
        twin: Any = type(self)(copy.copy(self.magnitude), self.units)
        vars(twin).update(self._memory())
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


def _unpickle(magnitude: Magnitude, powers: Powers, memory: Any) -> FriendlyQuantity:
    restored = FriendlyQuantity.from_tuple((magnitude, powers.items()))
    if isinstance(memory, dict):
        vars(restored).update(memory)
    elif memory:  # an older pickle has only what was typed, with any gauge reading inside it
        restored._typed = memory
        if memory.gauge is not None:
            note_reading(restored, memory.gauge, memory.as_made - memory.gauge)
    return restored


ureg.Quantity = FriendlyQuantity
ureg.Unit = FriendlyUnit

if TYPE_CHECKING:
    from pneuteach.units.interface import Quantity as Quantity
else:
    Quantity = FriendlyQuantity
