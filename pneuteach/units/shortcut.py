"""The one use of pint's private names: a quick way to put a quantity together, and to take one apart.

Each equation does both, and pint's public way would slow it down. If pint lays a quantity out
differently, this module refuses to be imported, and `convert` takes the public way to the same numbers.
"""

from typing import Any

from pneuteach.units.interface import Magnitude, Quantity
from pneuteach.units.registry import ureg


def put_together(magnitude: Magnitude, units: Any) -> Quantity:
    """What `ureg.Quantity(magnitude, units)` gives, for a float or an array and one of pint's containers of units."""
    made = object.__new__(ureg.Quantity)
    made._magnitude = magnitude
    made._units = units
    return made


def take_apart(q: Any) -> tuple[Magnitude, Any, type]:
    """The magnitude of `q`, the names and powers of its units, and the quantity class of its registry."""
    return q._magnitude, q._units, q._REGISTRY.Quantity


_METRE = ureg.UnitsContainer(meter=1)
_SAMPLE = ureg.Quantity(2.5, _METRE)
if vars(put_together(2.5, _METRE)) != vars(_SAMPLE) or take_apart(_SAMPLE) != (2.5, _METRE, ureg.Quantity):
    raise ImportError("This version of pint lays a quantity out differently.")
