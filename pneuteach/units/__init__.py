"""Quantities: the registry, typed text, and display in SI or US units.

Each file imports only from those after it:

    display      show a quantity in the usual unit of a system
    typed        Q: from text to a quantity, and back
    objects      Python's and sympy's numbers as floats
    wrapping     take LaTeX, brackets and "approx" off typed text
    slang        what else a typed unit may mean
    friendly     how our quantities differ from pint's
    gauge        keep a gauge pressure's reading
    standard     a standard flow at another standard state
    typography   a unit in print and in LaTeX
    convert      the number of a given unit in a quantity
    dimensions   the name of a dimension, such as "a pressure"
    spelling     read a compound unit, such as "lb/ft s"
    vocabulary   read and write one word, such as "lb"
    shortcut     the one use of pint's private names
    registry     the units that pint is taught
    turns        whether a revolution is a count or an angle
    scale        the size of a unit in SI
    numerals     read and write a number
    interface    the type of a quantity
"""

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
from pneuteach.units.display import System, show
from pneuteach.units.friendly import Quantity
from pneuteach.units.gauge import as_difference, gauge_reading
from pneuteach.units.numerals import format_number, latex_number
from pneuteach.units.registry import ureg
from pneuteach.units.standard import restating_factor
from pneuteach.units.typed import Q, as_text, readings, unit_in_header
from pneuteach.units.typography import unit_latex, unit_text

__all__ = [
    "Q",
    "Quantity",
    "System",
    "as_difference",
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
    "restating_factor",
    "show",
    "si_unit",
    "unit_in_header",
    "unit_latex",
    "unit_powers",
    "unit_text",
    "ureg",
]
