"""Fast conversion between quantities and plain floats."""

import re
from functools import lru_cache
from typing import Any, NamedTuple, TypeGuard

import numpy as np
from pint.facets.plain import PlainQuantity

from pneuteach.errors import UnitError
from pneuteach.units.dimensions import PRESSURE, Scale, in_words, kinds, likely_mend, scale_of
from pneuteach.units.friendly import STILL_BLANK
from pneuteach.units.registry import STANDARD_UNITS, Quantity, ureg
from pneuteach.units.spelling import normalise, read_unit
from pneuteach.units.vocabulary import write_unit

_DATUM = re.compile(
    r"(?P<unit>.+?)[ _,-]*[(\[]?(?:(?P<gauge>g|gauge|gage)|(?P<vacuum>vac|vacuum)|a|abs|absolute|d|diff)\.?[)\]]?",
    re.IGNORECASE,
)


class TypedUnit(NamedTuple):
    """One reading of a unit. `gauge` is 1 if it counts up from ambient pressure, -1 if down (vacuum), else 0."""

    units: Any
    gauge: int = 0


@lru_cache(maxsize=1024)
def unit_readings(text: str) -> tuple[TypedUnit, ...]:
    """Every plausible reading of a typed unit, likeliest first."""
    text = normalise(text)
    if match := _DATUM.fullmatch(text):
        try:
            powers = read_unit(match["unit"])
        except UnitError:
            powers = {}
        if scale_of(powers).dimension == PRESSURE:
            return (TypedUnit(ureg.UnitsContainer(powers), 1 if match["gauge"] else -1 if match["vacuum"] else 0),)
    options = [read_unit(text)]
    if text.lower() == "tph":
        options.append(read_unit("short_ton/h"))
    elif "*" in text and (as_python := read_unit(text, star_ends_divisor=True)) != options[0]:
        options.append(as_python)
        options = [powers for powers in options if scale_of(powers).dimension in kinds()] or options
    return tuple(TypedUnit(ureg.UnitsContainer(powers)) for powers in options)


@lru_cache(maxsize=1024)
def plain_unit(unit: str) -> Any:
    """pint's form of a unit that does not depend on the ambient pressure."""
    units, gauge = unit_readings(unit)[0]
    if gauge:
        raise UnitError(
            f"'{unit}' counts from ambient pressure, but pressures here are absolute. "
            f"Subtract the ambient pressure, then convert to '{write_unit(dict(units))}'."
        )
    return units


def scale(value: Quantity | str) -> Scale:
    """The size and dimension of a unit given as text, or of the unit of a quantity or plain number."""
    if isinstance(value, str):
        return scale_of(unit_readings(value)[0].units)
    return scale_of(value._units, value._REGISTRY) if isinstance(value, PlainQuantity) else scale_of({})


def quantity(magnitude: Any, unit: str) -> Quantity:
    """A quantity, made quickly. `Q` is the constructor that checks its input and reads gauge pressures."""
    if not isinstance(magnitude, float | np.ndarray):
        return Quantity(magnitude, plain_unit(unit))
    made: Any = object.__new__(Quantity)
    made._magnitude, made._units = magnitude, plain_unit(unit)
    return made


def as_floats(magnitude: Any) -> Any:
    """A float, or an array of floats."""
    try:
        if isinstance(magnitude, list | tuple) and any(isinstance(item, PlainQuantity) for item in magnitude):
            raise TypeError  # numpy would strip the units
        array = np.asarray(magnitude)
        if array.dtype.kind == "O":
            array = np.vectorize(float, otypes=[float])(array)
        if array.dtype.kind in "fiu":
            return array.astype(float, copy=False) if array.ndim else float(array)
    except (TypeError, ValueError, OverflowError):
        pass
    if magnitude is ...:
        raise UnitError(STILL_BLANK)
    if isinstance(magnitude, complex) or getattr(getattr(magnitude, "dtype", None), "kind", "") == "c":
        raise UnitError("The value is a complex number. Look for a root or a fractional power of a negative number.")
    raise UnitError(f"A real number or an array of them is needed, but this {type(magnitude).__name__} is neither.")


@lru_cache(maxsize=4096)
def _conversion(registry: Any, units: Any, unit: str) -> tuple[float, float]:
    source, target = scale_of(units, registry), scale_of(plain_unit(unit))
    if source.dimension != target.dimension:
        example = f" (such as {unit})" if unit else ""
        mend = likely_mend(source, target) if units else "Give it a unit."
        raise UnitError(f"This is {in_words(source)}, but {in_words(target)}{example} is needed. {mend}")
    if target.offset and any(name.startswith("delta_") for name in units):
        raise UnitError(f"This is a difference of temperature, but {unit} counts from its own zero. Use K or degR.")
    return source.factor / target.factor, (source.offset - target.offset) / target.factor


_NO_UNITS = ureg.UnitsContainer()


def magnitude_in(value: Any, unit: str) -> Any:
    """The number of `unit`s in a quantity of any registry: a float, or a new array. A plain number has no dimension.

    >>> magnitude_in(quantity(2, "m") / quantity(1, "mm"), "")
    2000.0
    """
    if isinstance(value, PlainQuantity):
        factor, offset = _conversion(value._REGISTRY, value._units, unit)
        value = value._magnitude
    else:
        value = as_floats(value)
        factor, offset = _conversion(ureg, _NO_UNITS, unit)
    if type(value) is not float:
        value = as_floats(value)
    return value * factor + offset if offset else value * factor


@lru_cache(maxsize=1024)
def si_unit(unit: str) -> str:
    """The coherent SI unit of the same dimension.

    >>> si_unit("psi"), si_unit("lb/ft3"), si_unit("deg"), si_unit("%")
    ('Pa', 'kg/m^3', 'rad', '')
    """
    measured = scale(unit)
    if measured.angular:
        return write_unit({"radian": 1, **dict(measured.dimension)})
    kind = kinds().get(measured.dimension)
    return kind.coherent if kind else write_unit(dict(measured.dimension))


def describe_dimension(quantity_or_unit: Quantity | str) -> str:
    """What is measured, in words that fit into a sentence.

    >>> describe_dimension("psig"), describe_dimension("kg s")
    ('a pressure', 'a quantity of dimension mass × time')
    """
    return in_words(scale(quantity_or_unit))


def unit_powers(q: Quantity) -> dict[str, float]:
    """pint's name for each unit in `q`, with its power.

    >>> unit_powers(quantity(3, "lb/ft^3"))
    {'pound': 1, 'foot': -3}
    """
    return dict(q.unit_items())


def is_quantity(value: object) -> TypeGuard[Quantity]:
    """Whether `value` is a pint quantity, of our registry or of one that the user made."""
    return isinstance(value, PlainQuantity)


def has_unit(q: Any) -> bool:
    """Whether any unit is attached, even one with no dimension such as percent or m/mm."""
    return isinstance(q, PlainQuantity) and bool(q._units)


def is_standard_flow(q: Any) -> bool:
    """Whether `q` is a volume flow in a unit that names a standard state, such as SCFM or Nm3/h."""
    return (
        has_unit(q)
        and sum(power for name, power in q._units.items() if name in STANDARD_UNITS) == 1
        and scale(q).dimension == scale("m^3/s").dimension
    )
