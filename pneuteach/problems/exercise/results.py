"""What a formula's result is, where its author has not said: absolute or a difference, an angle or a count of turns."""

import re
from collections.abc import Mapping

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.errors import InputError
from pneuteach.problems.exercise.file import OwnStep
from pneuteach.problems.exercise.variables import ANGULAR, DIFFERENCE, TURNING, counts_turns

ANY_ATMOSPHERE = 70e3, 105e3  # Pa

_NAMED_AS_PRESSURE = re.compile(r"(?i)p([\d_]|$)|pressure")
_NAMED_AS_TEMPERATURE = re.compile(r"(?i)t([\d_]|[a-z]{0,3}$)|temp")


def role_of_result(text: OwnStep, equation: Equation, calculation: Calculation) -> str:
    """The role of the step `text`, from what goes into its `equation`. It is an error if that leaves a doubt."""
    if counts_turns(equation.result.unit or ""):
        return _role_of_speed(equation)
    if equation.result.unit == "1/min" and any(each.role == TURNING for each in equation.variables):
        return TURNING
    match equation.result.si:
        case "K":
            return _role_of_temperature(text, equation, calculation.values)
        case "Pa":
            return _role_of_pressure(text, equation, calculation)
    return ""


def absolute_inputs(equation: Equation, si: str) -> list[str]:
    """The names of the absolute temperatures ("K") or pressures ("Pa") that go into `equation`."""
    return [v.name for v in equation.variables if v.si == si and (v.is_temperature or v.is_absolute_pressure)]


def slope(equation: Equation, values: Mapping[str, float], names: list[str]) -> float:
    """How much the result rises when all of `names` rise by one SI unit. It is 1 if `values` lack an input."""
    if not all(each.name in values or each.constant for each in equation.variables):
        return 1
    raised = {**values, **{name: values[name] + 1 for name in names}}
    return round(equation.unchecked(raised) - equation.unchecked(values), 6)


def _moves_with_the_zero(equation: Equation, values: Mapping[str, float]) -> bool:
    """Whether a temperature or a pressure is no difference, which would stay the same on a scale with another zero."""
    absolute = absolute_inputs(equation, equation.result.si)
    return bool(absolute) and slope(equation, values, absolute) != 0


def is_still_absolute(equation: Equation, values: Mapping[str, float]) -> bool:
    """Whether a formula for a gauge pressure has yet to have the ambient pressure taken off."""
    low, high = ANY_ATMOSPHERE
    pressures = [each for each in equation.variables if each.si == "Pa" and each.name in values]
    subtracted = [each for each in pressures if slope(equation, values, [each.name]) == -1]
    if any(each.is_absolute_pressure for each in subtracted) or not _moves_with_the_zero(equation, values):
        return False
    for each in subtracted:
        if each.role is None and low < values[each.name] < high:
            raise InputError(f'What is {each.name}? Give it role = "ambient pressure" or "pressure difference".')
    return True


def has_pi(formula: str) -> bool:
    """Whether the author has seen to the 2π between turns and radians."""
    return bool(re.search(r"\bpi\b|\b3\.14|\b6\.28", formula))


def _role_of_temperature(text: OwnStep, equation: Equation, values: Mapping[str, float]) -> str:
    if any(each.si == "K" for each in equation.variables):
        return "absolute temperature" if _moves_with_the_zero(equation, values) else DIFFERENCE
    if _NAMED_AS_TEMPERATURE.match(text.name) or "temperature" in text.meaning.lower():
        return "absolute temperature"
    raise InputError(f'Is it a temperature or a difference? Add role = "absolute temperature" or "{DIFFERENCE}".')


def _role_of_pressure(text: OwnStep, equation: Equation, calculation: Calculation) -> str:
    absolute = absolute_inputs(equation, "Pa")
    if not absolute:
        return ""
    rise, ambient = slope(equation, calculation.values, absolute), calculation.ambient
    if ambient and ambient.name in absolute and slope(equation, calculation.values, [ambient.name]) == -1:
        return "gauge pressure"
    if rise == 0:
        return "pressure difference"
    return "absolute pressure" if rise == 1 or _NAMED_AS_PRESSURE.match(text.name) else ""


def _role_of_speed(equation: Equation) -> str:
    counts = any(each.role == TURNING or each.unit == "Hz" or each.si == "m^3" for each in equation.variables)
    if counts or has_pi(equation.formula):
        return TURNING
    if any(each.si == "rad/s" for each in equation.variables):
        return ANGULAR
    raise InputError(f'Does the formula give turns or radians? Add role = "{TURNING}" or "{ANGULAR}".')
