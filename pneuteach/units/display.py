"""Show a quantity in the unit that engineers usually give it, in SI or US units."""

from typing import Literal

import numpy as np

from pneuteach.errors import InputError
from pneuteach.units.convert import is_standard_flow, magnitude_in, scale
from pneuteach.units.dimensions import kinds
from pneuteach.units.interface import Quantity
from pneuteach.units.typed import Q
from pneuteach.units.typography import symbols_of, unit_text, written

System = Literal["SI", "US"]

_STANDARD_FLOW = {"SI": "Nm3/h", "US": "SCFM"}

# For a small value: (the size in SI below which it is used, the unit), smallest first.
_SMALLER_UNITS = {
    ("SI", "m"): [(1e-3, "um"), (1, "mm")],
    ("US", "ft"): [(1e-3, "um"), (0.6096, "in")],
    ("SI", "kPa"): [(1e3, "Pa")],
    ("SI", "kW"): [(1e3, "W")],
    ("SI", "kJ"): [(1e3, "J")],
}


def _usual_unit(q: Quantity, system: System) -> str | None:
    """None if the quantity is best left in its own unit."""
    measured = scale(q)
    kind = kinds().get(measured.dimension)
    if measured.angular and not measured.dimension:
        return "deg"
    if is_standard_flow(q):
        return _STANDARD_FLOW[system]
    if kind is None or measured.angular or symbols_of(q) == "%":
        return None
    unit = getattr(kind, system)
    if symbols_of(q).startswith("Δ") and unit.startswith("deg"):
        return "delta_" + unit
    largest = np.max(np.abs(magnitude_in(q, kind.coherent)), initial=0)
    for limit, smaller_unit in _SMALLER_UNITS.get((system, unit), []):
        if 0 < largest < limit:
            return smaller_unit
    return unit


def show(q: Quantity | str | float, system: System | None = None, digits: int = 4) -> str:
    """`q` as text to `digits` figures, in the usual unit of `system`, or in its own unit if that is None.

    >>> show(Q("14.88 psi"), "SI"), show(Q("0.1524 m"), "US"), show(Q("68 F"))
    ('102.6 kPa', '6 in', '68 °F')
    """
    if system not in (None, "SI", "US"):
        raise InputError(f"'{system}' is not a system of units. Use 'SI' or 'US'.")
    q = Q(q)
    if system is None or (unit := _usual_unit(q, system)) is None:
        return written(q.magnitude, symbols_of(q), digits)
    magnitude = magnitude_in(q, unit)
    if unit in ("degC", "degF"):  # the offset leaves rounding where zero is meant
        magnitude = np.round(magnitude, 9)
    return written(magnitude, unit_text(unit), digits)
