"""An exercise's givens: their values as people type them, and the values that each student may get."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from pneuteach.errors import InputError, UnitError, look_up
from pneuteach.files.decimals import decimal_marks, sole_mark, with_decimal_point
from pneuteach.problems.exercise.file import GivenText, Span
from pneuteach.problems.exercise.variables import check_name, make_variable, plain_unit, stated_role
from pneuteach.problems.faults import Faults
from pneuteach.tutor.personal import Picker
from pneuteach.units import Quantity, System, describe_dimension, magnitude_in, readings, si_unit, unit_powers
from pneuteach.units.convert import as_degrees_apart, scale
from pneuteach.units.typed import number_and_unit
from pneuteach.units.vocabulary import write_unit
from pneuteach.variable import Variable

MOST_VALUES = 1000

_US_WORDS = re.compile(r"foot|inch|pound|mile|gallon|Fahrenheit|Rankine|ritish|horsepower|psi|slug|short_ton|yard|SCFM")
_METRIC_WORDS = re.compile(r"meter|gram|pascal|bar|newton|joule|watt|kelvin|Celsius|liter|metric")


@dataclass(frozen=True)
class OwnGiven:
    """A given, with its `value` and the `values` that personal numbers pick from, all as text with a decimal point.

    Givens with one `leader` are picked together. The `variable` is None for a key of a line file.
    """

    name: str
    variable: Variable | None
    value: str
    values: tuple[str, ...]
    leader: str

    def picked(self, pick: Picker) -> str:
        """This student's value."""
        return pick(self.leader, self.value, self.values or [self.value])

    def quantity(self, text: str, ambient: Quantity | None = None) -> Quantity:
        """One of its values. A gauge reading counts from `ambient`, and degrees of a difference from nothing."""
        variable = self.variable
        is_difference = variable is not None and not variable.is_absolute_pressure
        found = readings(text, ambient=ambient, difference=is_difference)
        if len(found) > 1:
            raise UnitError(f'\'{text}\' has more than one reading. Write "{found[0]}" or "{found[1]}".')
        value = found[0]
        if not math.isfinite(value.magnitude):
            raise InputError(f"'{text}' is not a finite number.")
        if variable and variable.si == "K" and not variable.is_temperature:
            return as_degrees_apart(value)
        return value


def read_givens(
    texts: Mapping[str, GivenText], inherited: Mapping[str, Variable], faults: Faults
) -> dict[str, OwnGiven]:
    """The givens that can be used. `inherited` has the variables of those that replace another problem's."""
    mark = sole_mark(decimal_marks(value for text in texts.values() for value in (text.value, *text.vary)))
    givens = {}
    for name, text in texts.items():
        with faults.at("given", name):
            givens[name] = _given(name, text, inherited, mark)
    for name, given in givens.items():
        with faults.at("given", name):
            if given.leader != name and given.leader not in faults.names:
                _check_leader(given, look_up(given.leader, givens, "given"))
    return {name: given for name, given in givens.items() if given.leader in givens and name not in faults.names}


def _given(name: str, text: GivenText, inherited: Mapping[str, Variable], mark: str | None) -> OwnGiven:
    def typed(value: str) -> str:
        return with_decimal_point(value.strip(), mark, typed=True)

    value = typed(text.value)
    unit = number_and_unit(value)[1]
    variable = inherited.get(name)
    if variable is None and not (inherited and "." in name):
        check_name(name)
        variable = _variable(name, text, unit)
    if text.vary and text.span:
        raise InputError("Give vary or vary_range, not both.")
    if len(text.vary) > MOST_VALUES:
        raise InputError(f"vary has {len(text.vary)} values, and the limit is {MOST_VALUES}.")
    if "vary" in text.model_fields_set and not text.vary:
        raise InputError("vary is empty. List its values, or remove it.")
    values = [typed(each) for each in text.vary]
    if text.span:
        values = _spaced(text.span, *map(typed, (text.span.first, text.span.last, text.span.step)))
    given = OwnGiven(name, variable, value, tuple(values), text.leader or name)
    for each in (value, *values):
        _check_value(given, each)
    if variable and name not in inherited and all(variable.read(given.quantity(each)) > 0 for each in (value, *values)):
        return replace(given, variable=replace(variable, domain="positive"))
    return given


def _variable(name: str, text: GivenText, unit: str) -> Variable:
    role = stated_role(name, text, unit)
    if not role and si_unit(unit) == "K":
        role = "absolute temperature"
    unit = plain_unit(unit)
    if role in ("absolute pressure", "ambient pressure") and unit == "psi":
        unit = "psia"
    return make_variable(name, text, unit, role)


def _check_value(given: OwnGiven, text: str) -> None:
    value, usual = given.quantity(text), given.quantity(given.value)
    if scale(value).dimension != scale(usual).dimension:
        raise UnitError(f"'{text}' is {describe_dimension(value)}, but its value is {describe_dimension(usual)}.")
    if given.variable is None:
        return
    number = given.variable.read(value)
    if (given.variable.is_temperature or given.variable.is_absolute_pressure) and number < 0:
        raise InputError(f"'{text}' is below absolute zero.")


def _spaced(span: Span, first: str, last: str, step: str) -> list[str]:
    """The values of a range, in the unit of its first."""
    unit = number_and_unit(first)[1]
    low, high, size = (readings(each, difference=True)[0] for each in (first, last, step))
    if not scale(low).dimension == scale(high).dimension == scale(size).dimension:
        raise UnitError("Give from, to and step in one unit.")
    start, end = low.magnitude, magnitude_in(high, write_unit(unit_powers(low)))
    stride = size.magnitude * scale(size).factor / scale(low).factor
    if not (stride > 0 and end > start):
        raise InputError(f"A range runs upwards, by a step above zero: not from {span.first} to {span.last}.")
    steps = (end - start) / stride + 1e-9
    if not steps < MOST_VALUES:
        raise InputError(f"The range has more than the limit of {MOST_VALUES} values. Take a larger step.")
    return [f"{round(start / stride + index, 9) * stride:.8g} {unit}".strip() for index in range(int(steps) + 1)]


def _check_leader(given: OwnGiven, leader: OwnGiven) -> None:
    if leader.leader != leader.name:
        raise InputError(f"{leader.name} itself varies with {leader.leader}. Name a given that varies by itself.")
    if len(given.values) != len(leader.values) or not given.values:
        raise InputError(
            f"To vary with {leader.name}, both need the same number of values in vary, "
            f"not {len(given.values)} and {len(leader.values)}."
        )


def system_of(givens: Mapping[str, OwnGiven]) -> System:
    """US if more of the givens are in US units than in metric ones."""
    units = [" ".join(unit_powers(given.quantity(given.value))) for given in givens.values()]
    in_us = sum(bool(_US_WORDS.search(unit)) for unit in units)
    in_metric = sum(bool(_METRIC_WORDS.search(unit)) and not _US_WORDS.search(unit) for unit in units)
    return "US" if in_us > in_metric else "SI"
