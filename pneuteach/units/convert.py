"""Fast conversion between quantities and plain floats."""

import re
from functools import lru_cache
from typing import Any, NamedTuple, TypeGuard

import numpy as np
import pint

from pneuteach.errors import UnitError
from pneuteach.units.dimensions import PRESSURE, in_words, kinds, likely_mend
from pneuteach.units.interface import Magnitude, Quantity
from pneuteach.units.registry import BOOK_STATE, STANDARD_STATES, ureg
from pneuteach.units.scale import Dimension, Powers, Scale, scale_of
from pneuteach.units.spelling import normalise, read_unit
from pneuteach.units.turns import turning, warn_of_angle
from pneuteach.units.vocabulary import write_unit

try:
    from pneuteach.units.shortcut import put_together, take_apart
except Exception:  # whatever pint has changed, its public way is only slower

    def put_together(magnitude: Magnitude, units: Any) -> Quantity:
        """A quantity of our registry."""
        return ureg.Quantity(magnitude, units)

    def take_apart(q: Any) -> tuple[Magnitude, Any, type]:
        """The magnitude of `q`, the names and powers of its units, and the quantity class of its registry."""
        return q.magnitude, ureg.UnitsContainer(dict(q.unit_items())), class_of(q)


STILL_BLANK = "A value is still a blank (...). Fill it in, and run its cell again."

# A unit of pressure that says where it counts from: "psig", "kPa(a)", "inHg vacuum".
_DATUM = re.compile(
    r"(?P<unit>.+?)[ _,-]*[(\[]?(?:(?P<gauge>g|gauge|gage)|(?P<vacuum>vac|vacuum)|a|abs|absolute|d|diff)\.?[)\]]?",
    re.IGNORECASE,
)


class TypedUnit(NamedTuple):
    """One reading of a unit. `gauge` is 1 if it counts up from ambient pressure, -1 if down (vacuum), else 0."""

    units: Any  # pint's container of names and powers
    gauge: int = 0


@lru_cache(maxsize=1024)
def unit_readings(text: str) -> tuple[TypedUnit, ...]:
    """Every plausible reading of a typed unit, likeliest first."""
    text = normalise(text)
    if pressure := _pressure_with_datum(text):
        return (pressure,)
    options = [read_unit(text)]
    if text.lower() == "tph":
        options.append(read_unit("short_ton/h"))
    elif "*" in text and (as_python := read_unit(text, star_ends_divisor=True)) != options[0]:
        options.append(as_python)
        options = [powers for powers in options if _dimension(powers) in kinds()] or options
    return tuple(TypedUnit(ureg.UnitsContainer(powers)) for powers in options)


def _pressure_with_datum(text: str) -> TypedUnit | None:
    match = _DATUM.fullmatch(text)
    if not match:
        return None
    try:
        powers = read_unit(match["unit"])
    except UnitError:
        return None
    if _dimension(powers) != PRESSURE:
        return None
    units = ureg.UnitsContainer(powers)
    if match["gauge"]:
        return TypedUnit(units, gauge=1)
    if match["vacuum"]:
        return TypedUnit(units, gauge=-1)
    return TypedUnit(units)


def _dimension(powers: Powers) -> Dimension:
    return scale_of(powers, ureg.Quantity).dimension


@lru_cache(maxsize=1024)
def plain_unit(unit: str) -> Any:
    """pint's form of a typed unit. A gauge unit is refused, because its zero depends on the ambient pressure."""
    units, gauge = unit_readings(unit)[0]
    if gauge:
        raise UnitError(
            f"'{unit}' counts from ambient pressure, but pressures here are absolute. "
            f"Subtract the ambient pressure, then convert to '{write_unit(dict(units))}'."
        )
    return units


def quantity(magnitude: Magnitude, unit: str) -> Quantity:
    """A quantity of `magnitude` in `unit`, made quickly. `Q` checks its input, and reads gauge pressures too.

    >>> quantity(20.0, "m/s")
    20 m/s
    """
    if isinstance(magnitude, (float, np.ndarray)):
        return put_together(magnitude, plain_unit(unit))
    return ureg.Quantity(magnitude, plain_unit(unit))


def is_quantity(value: object) -> TypeGuard[Quantity]:
    """Whether `value` is a pint quantity, of our registry or of one that the user made."""
    return isinstance(value, pint.Quantity)


def unit_powers(q: Quantity) -> Powers:
    """pint's name for each unit in `q`, with its power.

    >>> unit_powers(quantity(3, "lb/ft^3"))
    {'pound': 1, 'foot': -3}
    """
    return dict(q.unit_items())


def class_of(q: Any) -> type:
    """The quantity class of the registry that made `q`. Each registry has its own, which knows its definitions."""
    if type(q) is pint.Quantity:  # this one stands for whichever registry was pint's default at the time
        return type(1 * q.units)
    return type(q)


def scale(value: Quantity | str) -> Scale:
    """The size and dimension of a unit given as text, or of the unit of a quantity or plain number."""
    if isinstance(value, str):
        return scale_of(unit_readings(value)[0].units, ureg.Quantity)
    if is_quantity(value):
        return scale_of(unit_powers(value), class_of(value))
    return scale("")


def as_floats(magnitude: Any) -> Magnitude:
    """A number as a float, or several as an array of floats. Anything else is refused."""
    try:
        if isinstance(magnitude, list | tuple) and any(map(is_quantity, magnitude)):
            raise TypeError  # numpy would strip the units
        array = np.asarray(magnitude)
        if array.dtype.kind == "O":
            array = np.vectorize(float, otypes=[float])(array)
        if array.dtype.kind in "fiu":  # floats, or whole numbers with or without a sign
            return array.astype(float, copy=False) if array.ndim else float(array)
    except (TypeError, ValueError, OverflowError):
        pass
    if magnitude is ...:
        raise UnitError(STILL_BLANK)
    if isinstance(magnitude, complex | np.ndarray | np.generic) and np.iscomplexobj(magnitude):
        raise UnitError("The value is a complex number. Look for a root or a fractional power of a negative number.")
    raise UnitError(f"A real number or an array of them is needed, but this {type(magnitude).__name__} is neither.")


@lru_cache(maxsize=4096)
def _conversion(units: Any, quantity_class: type, unit: str) -> tuple[float, float, bool]:
    """The factor, the offset, and whether a turn was taken as an angle in doubt."""
    powers = dict(units)
    source = scale_of(powers, quantity_class)
    target = scale_of(plain_unit(unit), ureg.Quantity)
    if source.dimension != target.dimension:
        needed = in_words(target)
        if unit:
            needed += f" (such as {unit})"
        mend = likely_mend(source, target) if powers else "Give it a unit."
        raise UnitError(f"This is {in_words(source)}, but {needed} is needed. {mend}")
    if target.offset and any(name.startswith("delta_") for name in powers):
        raise UnitError(f"This is a difference of temperature, but {unit} counts from its own zero. Use K or degR.")
    factor, offset = source.conversion_to(target)
    turned = turning(powers, dict(plain_unit(unit)), quantity_class)
    return factor * turned.factor, offset, turned.is_doubtful


def magnitude_in(value: Quantity | Magnitude, unit: str) -> Magnitude:
    """The number of `unit`s in a quantity of any registry: a float, or a new array. A plain number has no dimension.

    >>> magnitude_in(quantity(2, "m") / quantity(1, "mm"), "")
    2000.0
    """
    if isinstance(value, pint.Quantity):
        number, units, quantity_class = take_apart(value)
    else:
        number, units, quantity_class = as_floats(value), (), ureg.Quantity
    factor, offset, is_doubtful = _conversion(units, quantity_class, unit)
    if is_doubtful:
        warn_of_angle()
    if type(number) is not float:
        number = as_floats(number)
    if offset:
        return number * factor + offset
    return number * factor


@lru_cache(maxsize=1024)
def si_unit(unit: str) -> str:
    """The coherent SI unit of the same dimension as `unit`.

    >>> si_unit("psi"), si_unit("lb/ft3"), si_unit("deg"), si_unit("%")
    ('Pa', 'kg/m^3', 'rad', '')
    """
    measured = scale(unit)
    if measured.angular:
        return write_unit({"radian": 1, **dict(measured.dimension)})
    if kind := kinds().get(measured.dimension):
        return kind.coherent
    return write_unit(dict(measured.dimension))


def as_degrees_apart(q: Quantity) -> Quantity:
    """`q` where a difference of temperature is meant. Only °C and °F have to change.

    >>> as_degrees_apart(quantity(18.0, "degF")).to("K")
    10 K
    """
    measured = scale(q)
    if not measured.offset:
        return q
    return quantity(q.magnitude, "delta_degC" if measured.factor == 1 else "delta_degF")


def describe_dimension(quantity_or_unit: Quantity | str) -> str:
    """What a quantity or a unit measures, in words that fit into a sentence.

    >>> describe_dimension("psig"), describe_dimension("kg s")
    ('a pressure', 'a quantity of dimension mass × time')
    """
    return in_words(scale(quantity_or_unit))


def has_unit(q: object) -> bool:
    """Whether any unit is attached to `q`, even one with no dimension such as percent or m/mm."""
    return is_quantity(q) and bool(q.unit_items())


def is_standard_flow(q: object) -> bool:
    """Whether `q` is a volume flow in a unit that names a standard state, such as SCFM or Nm3/h."""
    if not is_quantity(q):
        return False
    standard_power = sum(power for name, power in q.unit_items() if name in STANDARD_STATES)
    return standard_power == 1 and scale(q).dimension == scale("m^3/s").dimension


def has_another_standard(q: Quantity) -> bool:
    """Whether `q` is in a unit such as Nm³ or Sm³, whose standard state is not the book's."""
    return any(STANDARD_STATES.get(name, BOOK_STATE) != BOOK_STATE for name in unit_powers(q))
