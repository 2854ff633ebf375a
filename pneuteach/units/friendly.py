"""How our quantities differ from pint's: they print briefly, convert to typed units, and explain a mistake.

The registry is built from these classes and the rest of the package from the registry, hence the late imports.
"""

import copy
import re
from collections.abc import Callable
from typing import Any, cast

import pint
from pint.facets.plain import PlainQuantity
from pint.util import to_units_container

from pneuteach.errors import UnitError

STILL_BLANK = "A value is still a blank (...). Fill it in, and run its cell again."

_PINT_FORMAT_FLAG = re.compile(r"[~#CDHLP]|raw")
_ABSOLUTE_SCALE = {"degree_Celsius": "kelvin", "degree_Fahrenheit": "degree_Rankine"}
_SCALING_UFUNCS = {"multiply", "divide", "sqrt", "cbrt", "square", "power", "reciprocal"}
_GAS_STATE = ("[pressure]", "[temperature]", "[]")


def tidy(power: float) -> float:
    """An exponent without the rounding that fractional powers leave in it."""
    return round(float(power), 5)


class DimensionError(UnitError, pint.DimensionalityError):
    """Our message in pint's type, which pint itself catches in places."""

    __init__, __str__, __reduce__ = UnitError.__init__, UnitError.__str__, UnitError.__reduce__


def _explained(operator: str, explain: Callable[..., str]) -> Any:
    """pint's operator, with errors that name the mend."""
    pints = getattr(pint.UnitRegistry.Quantity, operator)

    def operate(self: Any, *args: Any, **options: Any) -> Any:
        if args and args[0] is ...:
            raise UnitError(STILL_BLANK)
        try:
            return pints(self, *args, **options)
        except pint.DimensionalityError:
            raise DimensionError(explain(self, *args[:1])) from None
        except pint.OffsetUnitCalculusError:
            raise UnitError("°C and °F do not start at zero. Convert with .to('K') or .to('degR') first.") from None

    return operate


def _unlike_terms(left: Any, right: Any) -> str:
    from pneuteach.units.convert import is_quantity, scale
    from pneuteach.units.dimensions import in_words, likely_mend

    ours, theirs = scale(left), scale(right if is_quantity(right) else "")
    if isinstance(right, PlainQuantity):
        return f"One term is {in_words(ours)} and the other is {in_words(theirs)}. {likely_mend(ours, theirs)}"
    return (
        f"One term is {in_words(ours)} and the other has no unit. Give it one with Q(number, 'unit'). "
        "In an empirical fit, use plain numbers instead: get them with .m_as('unit')."
    )


def _not_a_number(q: Any) -> str:
    return (
        f"A plain number is needed here, but {q} has a unit. math and sympy cannot carry units: use numpy "
        "(np.sqrt, np.pi), or take the number with .m_as('unit')."
    )


def _not_an_exponent(*_: Any) -> str:
    return "An exponent must be a pure number. In an empirical fit, take the number with .m_as('unit')."


def _is_value(q: Any) -> bool:
    """False for a plain number, and for the whole number 1 that pint puts in front of a unit: `68 * ureg.degF`."""
    return isinstance(q, FriendlyQuantity) and not (type(q._magnitude) is int and q._magnitude == 1)


def _absolute(q: Any) -> Any:
    """pint would make 2 × 68 °F into 136 °F."""
    if _is_value(q) and len(q._units) == 1:
        ((name, power),) = q._units.items()
        if power == 1 and name in _ABSOLUTE_SCALE:
            return q.to(q._REGISTRY.Unit(_ABSOLUTE_SCALE[name]))
    return q


def _as_factor(q: Any, other: Any) -> Any:
    """A standard flow that is corrected for pressure or temperature is no longer standard."""
    from pneuteach.units.convert import is_standard_flow

    if is_standard_flow(q) and _is_value(other) and any(other.check(state) for state in _GAS_STATE):
        return q.to("ft^3/min" if "foot" in "".join(q._units) else "m^3/h")
    return _absolute(q)


class _PlainText:
    """Notebooks show the same short text as `print`, whatever the version of pint."""

    def __str__(self) -> str:
        return format(self, "")

    __repr__ = __str__

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> Any:
        return None

    _repr_latex_ = _repr_html_


class FriendlyUnit(_PlainText, pint.UnitRegistry.Unit):
    def __format__(self, spec: str) -> str:
        if not self._REGISTRY._initialized:  # pint compares printed names while it loads its definitions
            return super().__format__(spec)

        from pneuteach.units.display import symbols_of

        return super().__format__(spec) if spec else symbols_of(self) or "dimensionless"


class FriendlyQuantity(_PlainText, pint.UnitRegistry.Quantity):
    def __format__(self, spec: str) -> str:
        from pneuteach.units.display import formatted

        return super().__format__(spec) if _PINT_FORMAT_FLAG.search(spec) else formatted(cast(Any, self), spec)

    def to(self, other: Any = None, *contexts: Any, **options: Any) -> Any:
        """Convert to another unit, given in any spelling that `Q` reads."""
        from pneuteach.units.convert import magnitude_in, plain_unit
        from pneuteach.units.vocabulary import write_unit

        target = plain_unit(other) if isinstance(other, str) else other
        try:
            return super().to(target, *contexts, **options)
        except pint.DimensionalityError:
            try:
                powers: Any = to_units_container(target)
                magnitude_in(self, other if isinstance(other, str) else write_unit(powers))
            except UnitError as mismatch:
                raise DimensionError(str(mismatch)) from None
            raise

    def ito(self, other: Any = None, *contexts: Any, **options: Any) -> None:
        converted = self.to(other, *contexts, **options)
        self._magnitude, self._units, self._dimensionality = converted._magnitude, converted._units, None

    _add_sub = _explained("_add_sub", _unlike_terms)
    _compare = _explained("compare", _unlike_terms)
    _times = _explained("_mul_div", _unlike_terms)
    _raised = _explained("__pow__", _not_an_exponent)
    __rpow__ = _explained("__rpow__", _not_an_exponent)
    __rtruediv__ = _explained("__rtruediv__", _unlike_terms)
    __float__ = _explained("__float__", _not_a_number)

    def compare(self, other: Any, op: Any) -> Any:
        if isinstance(other, int | float) and other and not self.dimensionless:
            raise DimensionError(_unlike_terms(self, other))
        return self._compare(other, op)

    def _mul_div(self, other: Any, *operators: Any, **options: Any) -> Any:
        return _as_factor(self, other)._times(_as_factor(other, self), *operators, **options)

    def __pow__(self, exponent: Any) -> Any:
        """A ratio such as ft/in is reduced first, or its fractional power would show a number that means nothing."""
        reduce = isinstance(exponent, float) and not exponent.is_integer() and self.dimensionless
        return (self.to("") if reduce else self)._raised(exponent)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc.__name__ in _SCALING_UFUNCS:
            inputs = tuple(map(_absolute, inputs))
        return super().__array_ufunc__(ufunc, method, *inputs, **options)

    # pint would unpickle into its application registry, and copies would forget what was typed.
    def __reduce__(self) -> Any:
        return _unpickle, (self._magnitude, dict(self._units), vars(self).get("_typed"))

    def __copy__(self) -> Any:
        twin: Any = type(self)(copy.copy(self._magnitude), self._units)
        twin._typed = vars(self).get("_typed")
        return twin

    def __deepcopy__(self, memo: Any) -> Any:
        return self.__copy__()


def _unpickle(magnitude: Any, powers: dict[str, float], typed: Any) -> Any:
    from pneuteach.units.registry import ureg

    restored = ureg.Quantity(magnitude, ureg.UnitsContainer({ureg.get_name(name): n for name, n in powers.items()}))
    restored._typed = typed
    return restored


class FriendlyRegistry(pint.UnitRegistry):
    Quantity = FriendlyQuantity
    Unit = FriendlyUnit

    def _get_dimensionality(self, units: Any) -> Any:
        """Fractional powers leave rounding in the exponents, which pint 0.25 takes for another dimension."""
        powers: Any = super()._get_dimensionality(units)
        if all(power % 1 == 0 for power in powers.values()):
            return powers
        return self.UnitsContainer({base: tidy(power) for base, power in powers.items() if tidy(power)})
