"""The one use of pint's private names: a quantity is put together without the checks of pint's constructor.

Every equation returns a quantity, and those checks would be a large part of its time. If pint lays a quantity out
in another way, this module refuses to be imported, and the constructor serves in its place.
"""

from typing import Any

from pneuteach.units.interface import Magnitude, Quantity
from pneuteach.units.registry import ureg


def assemble(magnitude: Magnitude, units: Any) -> Quantity:
    """What `ureg.Quantity(magnitude, units)` gives, for a float or an array and one of pint's containers of units."""
    made = object.__new__(ureg.Quantity)
    made._magnitude = magnitude
    made._units = units
    return made


_METRE = ureg.UnitsContainer(meter=1)
if vars(assemble(2.5, _METRE)) != vars(ureg.Quantity(2.5, _METRE)):
    raise ImportError("This version of pint lays a quantity out in another way.")
