"""Quantities: the registry, typed text, and display in SI or US units."""

from pneuteach.units.convert import (
    describe_dimension,
    has_unit,
    is_quantity,
    is_standard_flow,
    magnitude_in,
    quantity,
    si_unit,
    unit_powers,
)
from pneuteach.units.display import System, show, unit_latex, unit_text
from pneuteach.units.numerals import format_number, latex_number
from pneuteach.units.registry import Quantity, ureg
from pneuteach.units.typed import Q, as_text, gauge_reading, readings, unit_in_header

__all__ = [
    "Q",
    "Quantity",
    "System",
    "as_text",
    "describe_dimension",
    "format_number",
    "gauge_reading",
    "has_unit",
    "is_quantity",
    "is_standard_flow",
    "latex_number",
    "magnitude_in",
    "quantity",
    "readings",
    "show",
    "si_unit",
    "unit_in_header",
    "unit_latex",
    "unit_powers",
    "unit_text",
    "ureg",
]
