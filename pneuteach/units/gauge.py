"""A gauge pressure holds its absolute value, and remembers its reading for wherever a difference is needed.

One rule keeps the reading: what is done to the pressure is done to the reading too. If the two results are still one
ambient pressure apart, as after an index or a mean, the result is a gauge pressure. If they are equal, as after taking
one gauge pressure from another, it is a plain one. Anything else, such as twice a gauge pressure, is only absolute.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from pneuteach.errors import UnitError
from pneuteach.units.convert import is_quantity, magnitude_in, quantity
from pneuteach.units.interface import Quantity

_LEAST_AMBIENT = 50_000  # Pa: no plant stands so high that its air is thinner
_ROUNDING = 1e-3  # Pa


class Gauge(NamedTuple):
    """The `reading` of a gauge, and the `ambient` pressure in Pa that was added to it."""

    reading: Quantity
    ambient: float


def gauge_of(q: object) -> Gauge | None:
    """What `q` remembers of a gauge, if anything."""
    return vars(q).get("_gauge") if is_quantity(q) else None


def note_reading(q: Quantity, reading: Quantity, ambient: Quantity | None) -> None:
    """Let the new quantity `q` remember that it is `reading` plus `ambient`."""
    added = 0.0 if ambient is None else magnitude_in(ambient, "Pa")
    vars(q)["_gauge"] = Gauge(reading, added)


def _is_above_reading(q: Quantity, gauge: Gauge, *by: float) -> bool:
    """Whether each value in `q` exceeds its reading by one of these pressures, in Pa."""
    held, reading = magnitude_in(q, "Pa"), magnitude_in(gauge.reading, "Pa")
    if np.shape(held) != np.shape(reading):
        return False
    fits = [np.isclose(held, reading + each, rtol=1e-12, atol=_ROUNDING, equal_nan=True) for each in by]
    return bool(np.all(np.any(fits, axis=0)))


def gauge_reading(q: Quantity) -> Quantity | None:
    """The number on the gauge, as a plain pressure, or None if `q` is no gauge pressure.

    >>> from pneuteach import Q
    >>> gauge_reading(Q("5 psig")), gauge_reading(Q([1, 5], "psig").to("kPa").mean())
    (5 psi, 3 psi)
    """
    gauge = gauge_of(q)
    if gauge and _is_above_reading(q, gauge, gauge.ambient):
        return gauge.reading
    return None


def as_difference(q: Quantity) -> Quantity:
    """`q` where a rise, a drop or a reading is needed. Of a gauge pressure, that is its reading."""
    gauge = gauge_of(q)
    if gauge is None:
        return q
    if _is_above_reading(q, gauge, gauge.ambient, 0):
        return gauge.reading
    raise UnitError(
        f"{q} was worked out from a gauge pressure, to which Q had added 1 atm, but a difference is needed here. "
        "Work it out in a plain unit: psi for psig, or bar for barg."
    )


def _gauges_in(value: object) -> Iterator[Gauge]:
    if isinstance(value, list | tuple):
        for item in value:
            if isinstance(item, list | tuple) or is_quantity(item):
                yield from _gauges_in(item)
    elif gauge := gauge_of(value):
        yield gauge


def on_readings(value: Any) -> Any:
    """`value`, which may be a list, with its reading in place of each gauge pressure."""
    if type(value) in (list, tuple):
        return type(value)(map(on_readings, value))
    gauge = gauge_of(value)
    return gauge.reading if gauge else value


def _holds_pressure(result: object) -> bool:
    if isinstance(result, list | tuple):
        return any(map(_holds_pressure, result))
    return is_quantity(result) and result.check("[pressure]")


def _remember(result: Any, reading: Any, ambient: float) -> None:
    if isinstance(result, list | tuple):
        for pair in zip(result, reading, strict=False):
            _remember(*pair, ambient)
    elif _holds_pressure(result) and result is not reading:
        gauge = Gauge(reading, ambient)
        vars(result)["_gauge"] = None if _is_above_reading(result, gauge, 0) else gauge


def with_reading(operation: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
    """The result of `operation`, which remembers its reading if a gauge pressure went into it."""
    result = operation(*arguments, **options)
    gauge = next(_gauges_in([*arguments, *options.values()]), None)
    if gauge and _holds_pressure(result):
        again = {name: on_readings(value) for name, value in options.items() if name != "out"}
        with np.errstate(all="ignore"):
            _remember(result, operation(*on_readings(arguments), **again), gauge.ambient)
    return result


def scaled_with_reading(operation: Callable[..., Any], left: Any, right: Any) -> Any:
    """As `with_reading`, for a product or a quotient. Only a pure number leaves something of the reading."""
    if all(gauge_of(each) or not is_quantity(each) or each.dimensionless for each in (left, right)):
        return with_reading(operation, left, right)
    return operation(left, right)


def subtracted_with_reading(operation: Callable[..., Any], left: Any, right: Any) -> Any:
    """As `with_reading`, for `left` minus `right`.

    A plain pressure may be absolute, and then takes the ambient out again. One below any ambient may as well be a
    drop, so what is left has no reading that could be trusted.
    """
    gauge = gauge_of(left)
    if not is_quantity(right) or (gauge and gauge_of(right)):
        return with_reading(operation, left, right)
    result = operation(left, right)
    if gauge and np.any(magnitude_in(right, "Pa") < _LEAST_AMBIENT):
        vars(result)["_gauge"] = Gauge(quantity(result.magnitude * math.nan, "Pa"), gauge.ambient)
    return result
