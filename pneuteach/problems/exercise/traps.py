"""Formulas whose dimensions are right, but that would give another answer than their author means."""

import math
import re
from collections.abc import Iterator, Mapping

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import Node, symbol_names, walk
from pneuteach.problems.exercise.file import Described
from pneuteach.problems.exercise.results import ANY_ATMOSPHERE, absolute_inputs, has_pi, slope
from pneuteach.problems.exercise.variables import ANGULAR, DIFFERENCE, TURNING
from pneuteach.shown import given_text
from pneuteach.units import gauge_reading
from pneuteach.units.convert import has_another_standard, scale
from pneuteach.variable import Variable

_CONVERSIONS = (60, 144, 550, 746, 778, 1000, 1728, 3600, 33000, 86400, 1e6, 0.3048, 25.4)
_FROM_A_COUNT = ("", "s", "1/s", "m^3", "m^3/s", "kg", "kg/s")  # what a number of turns gives with no 2π
_GAS_CONSTANT = re.compile(r"^(R|k_?B)([_a-z]|$)")


def traps_in(equation: Equation, calculation: Calculation, texts: Mapping[str, Described]) -> list[str]:
    """A sentence for each thing that the author must settle. `texts` has what they said of each given and step."""
    if equation.units:  # a fit has whatever constants it needs
        return []
    guessed = [each for each in equation.variables if each.name in texts and not texts[each.name].role]
    return [
        *_needless_factors(equation),
        *_bare_angles(equation, calculation),
        *_another_standard(calculation, guessed),
        *_turns_or_radians(equation, calculation.values, guessed),
        *_gauge_or_absolute(equation, calculation, guessed, texts),
        *_degrees_or_difference(equation, calculation, guessed),
    ]


def doubts_about(equation: Equation) -> Iterator[str]:
    """A sentence for each thing that may well be meant, but is more often a slip."""
    if re.search(r"\blog\b", equation.formula):
        yield "log is taken as the natural logarithm. Write ln or log10, to be sure."
    if not equation.units and any(each.si for each in equation.variables):
        for factor in sorted(_factors(equation).intersection(_CONVERSIONS)):
            yield f"If {factor:g} converts a unit, take it out: quantities convert themselves. If not, make it a given."


def _factors(equation: Equation) -> set[float]:
    """The plain numbers by which the formula multiplies or divides."""
    parts = [part for node in walk(parse(equation.formula)) if node.kind == "product" for part in node.args]
    parts = [part.args[0] if part.written == "divisor" else part for part in parts]
    return {part.value for part in parts if part.kind == "number"}


def _needless_factors(equation: Equation) -> Iterator[str]:
    factors, variables = _factors(equation), (*equation.variables, equation.result)
    if 100 in factors and any(each.unit in ("%", "percent") for each in variables):
        yield "Take out the 100: a percentage converts itself."
    if 180 in factors and has_pi(equation.formula) and any(each.si == "rad" for each in variables):
        yield "Take out the pi/180: degrees convert themselves."
    if factors & {30, 60, 120} and any(each.unit in ("1/min", "rpm") for each in variables):
        yield "Take out the factor of 60: rpm convert themselves, to turns in a second."


def _bare_angles(equation: Equation, calculation: Calculation) -> Iterator[str]:
    def is_in_degrees(angle: Node) -> bool:
        entry = calculation.givens.get(angle.name)
        if entry and not entry.variable.unit:
            return abs(calculation.values[entry.name]) > math.tau or "degree" in entry.meaning
        return angle.kind == "number" and angle.value > math.tau

    for node in walk(parse(equation.formula)):
        if node.kind in ("sin", "cos", "tan") and is_in_degrees(node.args[0]):
            name = next(iter(symbol_names(node)), "theta")
            yield f'An angle with no unit is in radians. For degrees, give it as {name} = "30 deg".'


def _another_standard(calculation: Calculation, guessed: list[Variable]) -> Iterator[str]:
    for given in filter(None, (calculation.givens.get(each.name) for each in guessed)):
        if has_another_standard(given.quantity):
            yield (
                f"Formulas get {given.name} restated at 20 °C and 14.7 psia. If that is meant, give it role = "
                '"standard flow". If not, give it as a plain volume, such as m^3/h, and state its conditions in words.'
            )


def _growth(equation: Equation, values: Mapping[str, float], names: list[str]) -> float:
    """The factor by which the result grows when all of `names` are doubled. It is NaN if that cannot be worked."""
    if not all(each.name in values or each.constant for each in equation.variables):
        return math.nan
    usual = equation.unchecked(values)
    return round(equation.unchecked({**values, **{name: 2 * values[name] for name in names}}) / (usual or math.nan), 9)


def _turns_or_radians(equation: Equation, values: Mapping[str, float], guessed: list[Variable]) -> Iterator[str]:
    turning = [each.name for each in equation.variables if each.role == TURNING]
    if not turning or has_pi(equation.formula) or equation.result.si in _FROM_A_COUNT:
        return
    if abs(_growth(equation, values, turning) - 1) > 0:  # in a ratio of speeds, as in the fan laws, 2π cancels
        for each in guessed:
            if each.role == TURNING and not (each.unit or "").endswith("Hz"):
                yield (
                    f"{each.name} counts turns, and this formula has no 2 pi. If it needs radians, write "
                    f'2 * pi * {each.name}, or give {each.name} role = "{ANGULAR}". If not, give it role = "{TURNING}".'
                )


def _gauge_or_absolute(
    equation: Equation, calculation: Calculation, guessed: list[Variable], texts: Mapping[str, Described]
) -> Iterator[str]:
    givens, values, (low, high) = calculation.givens, calculation.values, ANY_ATMOSPHERE
    absolute = absolute_inputs(equation, "Pa")
    for name in absolute:
        reading = gauge_reading(givens[name].quantity) if name in givens else None
        if reading is None:
            continue
        sums = (node.args for node in walk(parse(equation.formula)) if node.kind == "sum")
        beside = [term.name for terms in sums if name in (each.name for each in terms) for term in terms]
        if any(other != name and other in givens and low < values[other] < high for other in beside):
            yield (
                f"{name} is a gauge pressure, so formulas get it with the ambient pressure added already. "
                f'To add that yourself, give the bare reading: "{reading}".'
            )
        is_in_doubt = name in (each.name for each in guessed) and "absolute" not in texts[name].meaning
        # A gas law, a ratio of pressures, or one pressure from another leaves no doubt. A force or a head does.
        others = [each.name for each in equation.variables if each.si == "Pa" and each.name != name]
        has_ambient = any(low < values.get(other, 0) < high for other in others)
        is_plain = absolute != [name] or has_ambient or absolute_inputs(equation, "K")
        if is_in_doubt and not (is_plain or (equation.result.si == "Pa" and slope(equation, values, absolute) == 1)):
            yield (
                f"Does this need {name} as the gauge reads it, or absolute? For the reading, give it as "
                f'"{reading}", with role = "gauge pressure". Otherwise give it role = "absolute pressure".'
            )


def _degrees_or_difference(equation: Equation, calculation: Calculation, guessed: list[Variable]) -> Iterator[str]:
    """In m c T or h A T, a lone number of degrees is most likely a difference. In a gas law it is not."""
    absolute, givens, values = absolute_inputs(equation, "K"), calculation.givens, calculation.values
    is_gas_law = any(
        _GAS_CONSTANT.search(each.name) or each.si == "Pa" or each.meaning.startswith(("gas constant", "molar gas"))
        for each in equation.variables
    )
    if is_gas_law or equation.result.si == "K":
        return
    for each in guessed:
        is_in_degrees = each.name in givens and scale(givens[each.name].quantity).offset
        if is_in_degrees and absolute == [each.name] and _growth(equation, values, absolute) == 2:
            yield (
                f"Is {each.name}, {given_text(givens[each.name].quantity)}, a temperature or a difference? "
                f'Give it role = "absolute temperature" or "{DIFFERENCE}".'
            )
