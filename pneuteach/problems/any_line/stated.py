"""A sheet starts from the values that the line's file states, as it states them. All else is a step."""

from dataclasses import replace

from pneuteach.calculation import Given
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.units import has_unit, magnitude_in, quantity

_FOUND_FIGURES = 4
_CONVERTED_FIGURES = 5


def start_from_the_file(calculation: LineCalculation) -> dict[str, int]:
    """Turn derived givens into steps. No value changes. Returns the figures to print for givens that are not exact."""
    _derive(calculation)
    figures = dict.fromkeys(calculation.found, _FOUND_FIGURES)
    for name, given in calculation.givens.items():
        keys = calculation.keys.get(name) or calculation.totals.get(name, ())
        if name in calculation.found or not has_unit(given.quantity):
            continue
        if any(map(calculation.is_stated, keys)):
            _show_as_stated(calculation, given, keys)
        elif _show_in_own_system(calculation, given):
            figures[name] = _CONVERTED_FIGURES
    return figures


def _derive(calculation: LineCalculation) -> None:
    """What a derivation adds is put just before the entry that it is for, and under the same heading."""
    last_group = calculation.group
    order: list[str] = []
    for name, entry in list(calculation.entries.items()):
        if name in calculation.derivations:
            before = set(calculation.entries)
            calculation.group = entry.group
            calculation.derivations[name](calculation, name)
            order += [added for added in calculation.entries if added not in before]
        order.append(name)
    calculation.group = last_group
    calculation.put_in_order(order)


def _show_as_stated(calculation: LineCalculation, given: Given, keys: tuple[str, ...]) -> None:
    stated = calculation.value_of(keys[0])
    if given.name in calculation.totals:
        stated = given.quantity.to(stated.units)
    calculation.change(given.name, quantity=stated)
    # An absolute pressure is printed in its variable's unit.
    usual = given.variable.display_unit(calculation.system)
    if given.variable.is_absolute_pressure and stated.units != quantity(1.0, usual).units:
        calculation.change(given.name, variable=replace(given.variable, unit=f"{stated.units}", us_unit=None))


def _show_in_own_system(calculation: LineCalculation, given: Given) -> bool:
    """For a default or a constant. Returns whether that takes a conversion."""
    unit = given.variable.display_unit(calculation.system)
    if given.variable.is_temperature:
        unit = {"SI": "degC", "US": "degF"}[calculation.system]
    number = float(f"{magnitude_in(given.quantity, unit):.12g}")
    calculation.change(given.name, quantity=quantity(number, unit))
    return number != given.quantity.magnitude
