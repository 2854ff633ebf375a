"""The right formula and the right quantities, with one of them in a wrong unit."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache, partial

from pneuteach.calculation import Entry, Given, Step
from pneuteach.consistent import size_of
from pneuteach.markup import listed
from pneuteach.shown import as_shown
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.mistakes import Mixup, Values
from pneuteach.tutor.notation import symbol_of
from pneuteach.tutor.paper import us_size
from pneuteach.tutor.problem import Problem
from pneuteach.units import si_unit, unit_text
from pneuteach.variable import Variable

_USUAL_UNITS = (
    "Pa kPa mbar bar psi lbf/ft^2 inH2O inHg mmH2O mmHg m/s ft/s ft/min m/min km/h kg/m^3 lb/ft^3 g/cm^3 m^2 ft^2 in^2 "
    "cm^2 mm^2 m cm mm um ft in kg lb kg/s kg/h t/h short_ton/h lb/s lb/min lb/h m^3/s m^3/min m^3/h ft^3/s ft^3/min "
    "K degC degF degR W kW hp N lbf Pa*s cP J/kg kJ/kg kWh/t"
)
# How common each is, beside a mistake that a lesson names.
_UNCONVERTED, _WRONG_WAY, _POWER_OF_TEN, _OTHER_SYSTEM, _SHARED_BY_UNITS = 0.4, 0.04, 0.06, 0.1, 0.4
_MISCONVERTED = "unit converted wrongly"


@cache
def _text(unit: str) -> str:
    text = unit_text(unit).replace("_", " ")
    return "inches" if text == "in" else text


@cache
def usual_units(si: str) -> list[str]:
    """The units in which engineers write what this SI unit measures."""
    return [unit for unit in _USUAL_UNITS.split() if si_unit(unit) == si]


@lru_cache(maxsize=1024)
def shown_unit(problem: Problem, entry: Entry) -> str:
    """The unit in which a student has this entry in front of them."""
    if isinstance(entry, Given):
        return as_shown(entry.quantity)[1]
    return entry.variable.display_unit(problem.calculation.system)


def units_misread(problem: Problem, step: Step, values: Values) -> Iterator[Mixup]:
    """Each input left as it is shown, converted badly, or taken for a number of another unit."""
    unconverted: defaultdict[str, dict[str, float]] = defaultdict(dict)
    names = {}
    for variable in step.equation.variables:
        symbol, entry = variable.name, problem.entry(step.inputs.get(variable.name, ""))
        name = names[symbol] = symbol_of(problem.calculation, step, variable)
        value = values[entry.name] if entry else variable.constant
        if not is_number(value):
            continue
        if problem.calculation.system == "US" and variable.si and not variable.is_temperature:
            advice = "That mixes units: {} is in SI, while the other numbers are in feet and pounds."
            changed = {symbol: value * us_size(variable.si)}
            yield Mixup("systems of units mixed", partial(advice.format, name), _OTHER_SYSTEM, changed)
        if entry is None or not (unit := shown_unit(problem, entry)):
            continue
        if isinstance(entry, Given):
            yield from _taken_for_another(variable, name, value, unit)
        if not variable.is_temperature:
            needed = _needed_sizes(problem, step, variable, unit)
            yield from _badly_converted(variable, name, value, unit, needed)
            for way, size in needed.items():
                unconverted[way][symbol] = value / size_of(unit).factor * size
    for changes in unconverted.values():
        if len(changes) > 1:
            advice = "That leaves {} in the units in which they are shown. Convert them first."
            wording = partial(advice.format, listed([names[symbol] for symbol in changes]))
            yield Mixup("unit not converted", wording, _UNCONVERTED / 3, changes)


def _needed_sizes(problem: Problem, step: Step, variable: Variable, unit: str) -> dict[str, float]:
    """For each way of working in which `unit` will not do, the SI size of the unit that is needed."""
    system = problem.calculation.system
    sizes = {"SI": 1.0}
    if system == "US":
        sizes["US"] = us_size(variable.si)
    if variable.si == step.variable.si:
        sizes["as the result"] = size_of(step.variable.display_unit(system)).factor
    if fitted := step.equation.units.get(variable.name):
        sizes = {"SI": size_of(fitted).factor}
    return {way: size for way, size in sizes.items() if not math.isclose(size, size_of(unit).factor)}


def _badly_converted(
    variable: Variable, name: str, value: float, unit: str, needed: Mapping[str, float]
) -> Iterator[Mixup]:
    def mixup(kind: str, advice: str, weight: float, factor: float) -> Mixup:
        return Mixup(kind, partial(advice.format, name, _text(unit)), weight, {variable.name: value * factor})

    for size in set(needed.values()):
        factor = size / size_of(unit).factor
        advice = "That leaves {} in {}. Convert it before it goes in."
        yield mixup("unit not converted", advice, _UNCONVERTED, factor)
        yield mixup(_MISCONVERTED, "That converts {} from {} the wrong way round.", _WRONG_WAY, factor**2)
    for factor in (10, 0.1, 1000, 0.001) if needed else ():
        advice = "That has {} out by a power of ten. Check how you converted it from {}."
        yield mixup(_MISCONVERTED, advice, _POWER_OF_TEN, factor)


def _taken_for_another(variable: Variable, name: str, value: float, unit: str) -> Iterator[Mixup]:
    others = usual_units(variable.si)
    number = (value - size_of(unit).offset) / size_of(unit).factor
    for other in others:
        advice = "That reads {} as if it were in {}, but it is given in {}."
        wording = partial(advice.format, name, _text(other), _text(unit))
        misread = number * size_of(other).factor + size_of(other).offset
        yield Mixup(_MISCONVERTED, wording, _SHARED_BY_UNITS / len(others), {variable.name: misread})
