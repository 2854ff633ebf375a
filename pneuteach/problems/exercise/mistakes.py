"""Mistakes that can be made in any subject, found from what each input of a step is."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

from pneuteach.calculation import Calculation, Entry, Given, Step, attempt
from pneuteach.tutor.mistakes import Mistake, Values
from pneuteach.units.convert import scale

_ATMOSPHERE = 101325.0
_CELSIUS, _FAHRENHEIT = scale("degC"), scale("degF")
# The advice of these speaks of blowers, pipes and gas laws, which an author's own formula may have nothing to do with.
_OF_CONVEYING = ("drop with the wrong sign", "a loss left out", "temperature not absolute", "the ½ left out")

_DIFFERENCE = (
    "difference taken for a temperature",
    "A difference of temperature has no zero to add. A rise of 10 °C is one of 10 K, and of 18 °F or °R.",
)
_GAUGE = "gauge for absolute", "A gauge pressure went in. This step needs the absolute one: add the ambient pressure."
_TWO_PI = re.compile(r"(?<![\w.^])2 ?\*? ?pi\b")

_Change = Callable[[float], float]


def for_any_subject(mistakes: Sequence[Mistake], own_formulas: Collection[str]) -> list[Mistake]:
    """The book's typical `mistakes`, but with those about conveying kept away from the steps in `own_formulas`."""

    def elsewhere(mistake: Mistake) -> Mistake:
        return replace(
            mistake, rerun=lambda step, values: () if step.name in own_formulas else mistake.rerun(step, values)
        )

    return [elsewhere(mistake) if mistake.name in _OF_CONVEYING else mistake for mistake in mistakes]


def general_mistakes(calculation: Calculation, own_steps: Collection[str]) -> list[Mistake]:
    """Degrees for kelvins, gauge for absolute, radius for diameter and the like, in the named steps."""
    ambient = calculation.values[calculation.ambient.name] if calculation.ambient else _ATMOSPHERE

    def mistake(name: str, advice: str, applies: Callable[[Entry], object], *changes: _Change) -> Mistake:
        def rerun(step: Step, values: Values) -> Iterator[float]:
            symbols = [symbol for symbol, source in step.inputs.items() if applies(calculation.entries[source])]
            for change in changes if step.name in own_steps else ():
                yield from _with_changed(step, values, symbols, change)

        return Mistake(name, advice, rerun)

    def degrees(step: Step, values: Values) -> Iterator[float]:
        if step.name in own_steps:
            yield from _in_degrees(calculation, step, values)

    def difference_as_temperature(step: Step, values: Values) -> Iterator[float]:
        if step.name in own_steps and _is_difference(step):
            yield from (step.attempt(values) + degree.offset for degree in (_CELSIUS, _FAHRENHEIT))

    def without_two_pi(step: Step, values: Values) -> Iterator[float]:
        if step.name in own_steps and not step.equation.source and _TWO_PI.search(step.equation.formula):
            yield step.equation.with_formula(_TWO_PI.sub("1", step.equation.formula), step.arguments(values))

    def gauge_throughout(step: Step, values: Values) -> Iterator[float]:
        if step.name in own_steps and step.variable.role == "gauge pressure":
            symbols = [each.name for each in step.equation.variables if each.is_absolute_pressure]
            yield from _with_changed(step, values, symbols, lambda pressure: pressure - ambient)

    def ambient_left_in(step: Step, values: Values) -> Iterator[float]:
        if step.name in own_steps and step.variable.role == "gauge pressure":
            yield step.attempt(values) + ambient

    return [
        Mistake("absolute for gauge", "That is the absolute pressure. Take the ambient one off.", ambient_left_in),
        Mistake(*_GAUGE, gauge_throughout),
        Mistake(*_DIFFERENCE, difference_as_temperature),
        mistake(
            *_DIFFERENCE, _is_difference, lambda rise: rise + _CELSIUS.offset, lambda rise: rise + _FAHRENHEIT.offset
        ),
        Mistake("2π left out", "A factor of 2π is missing. One turn, or one cycle, is 2π radians.", without_two_pi),
        Mistake(
            "temperature not absolute",
            "A temperature went in as °F or °C. This step needs an absolute one, in °R or K.",
            degrees,
        ),
        mistake(
            *_GAUGE,
            lambda entry: entry.variable.role == "absolute pressure",
            lambda pressure: pressure - ambient,
            lambda pressure: ambient - pressure,
        ),
        mistake(
            "radius for diameter",
            "A radius and a diameter have been mixed up. The diameter is the full width.",
            _is_diameter,
            lambda diameter: diameter / 2,
            lambda diameter: diameter * 2,
        ),
        mistake(
            "diameter for radius",
            "A diameter and a radius have been mixed up. The radius is half the width.",
            lambda entry: _is_length(entry, "radius", "[rR]"),
            lambda radius: radius * 2,
            lambda radius: radius / 2,
        ),
    ]


def _is_difference(entry: Entry) -> bool:
    return entry.variable.unit is not None and entry.variable.si == "K" and not entry.variable.is_temperature


def _is_diameter(entry: Entry) -> bool:
    return _is_length(entry, "diameter|bore", "[dD]|dia")


def _is_length(entry: Entry, words: str, letter: str) -> bool:
    """Its letter tells only where its author gave no meaning."""
    if entry.variable.unit is None or entry.variable.si != "m":
        return False
    if entry.meaning == "length":
        return bool(re.match(rf"({letter})([\d_io]|$)", entry.name))
    return bool(re.search(rf"(?i)\b({words})\b", entry.meaning))


def _with_changed(step: Step, values: Values, symbols: Sequence[str], change: _Change) -> Iterator[float]:
    """The step with each of `symbols` changed alone, and then with all of them."""
    arguments = step.arguments(values)
    changed = {symbol: change(arguments[symbol]) for symbol in symbols}
    for symbol, value in changed.items():
        yield attempt(step.equation, arguments | {symbol: value})
    if len(changed) > 1:
        yield attempt(step.equation, arguments | changed)


def _in_degrees(calculation: Calculation, step: Step, values: Values) -> Iterator[float]:
    """The number of degrees is taken for one of °R or K. A temperature that comes of it may be called degrees again."""
    entries = {symbol: calculation.entries[source] for symbol, source in step.inputs.items()}
    symbols = [symbol for symbol, entry in entries.items() if entry.variable.is_temperature]
    for degree in (_CELSIUS, _FAHRENHEIT):
        for result in _with_changed(step, values, symbols, lambda kelvins, zero=degree.offset: kelvins - zero):  # type: ignore[misc]
            yield result
            if step.variable.is_temperature:
                yield result + degree.offset
    in_fahrenheit = [
        symbol
        for symbol in symbols
        if isinstance(given := entries[symbol], Given) and scale(given.quantity).factor != 1
    ]
    if calculation.system == "SI":
        yield from _with_changed(step, values, in_fahrenheit, lambda kelvins: kelvins * 1.8 - 459.67)
