"""Mistakes that can be made in any subject, found from what each input of a step is."""

import operator
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from pneuteach.calculation import Calculation, Entry, Given, Step, attempt
from pneuteach.tutor.mistakes import Mistake, Rerun, Values, wrong_result
from pneuteach.units.convert import scale

_ATMOSPHERE = 101325.0
_CELSIUS, _FAHRENHEIT = scale("degC"), scale("degF")
# The advice of these speaks of blowers, pipes and gas laws, which an author's own formula may have nothing to do with.
_OF_CONVEYING = ("drop with the wrong sign", "a loss left out", "temperature not absolute", "the ½ left out")

_LOST_TIMES = {"lost 60": r"\b(h|min)\b|(?i:cfm)", "lost 3600": r"\bh\b"}  # each needs an input in such a unit
_DIFFERENCE = (
    "difference taken for a temperature",
    "A difference of temperature has no zero to add. A rise of 10 °C is one of 10 K, and of 18 °F or °R.",
)
_GAUGE = "gauge for absolute", "A gauge pressure went in. This step needs the absolute one: add the ambient pressure."
_TWO_PI = re.compile(r"(?<![\w.^])2 ?\*? ?pi\b")

_Change = Callable[[float], float]


def for_any_subject(mistakes: Sequence[Mistake], calculation: Calculation, formulas: Collection[str]) -> list[Mistake]:
    """The book's typical `mistakes`, but only where they suit the steps that are an author's own `formulas`."""

    def suits(mistake: Mistake, step: Step) -> bool:
        if step.name not in formulas:
            return True
        if time := _LOST_TIMES.get(mistake.name):
            return any(re.search(time, calculation.shown(name)[1]) for name in step.inputs.values())
        return mistake.name not in _OF_CONVEYING

    return [_only_where(mistake, partial(suits, mistake)) for mistake in mistakes]


def general_mistakes(calculation: Calculation, own_steps: Collection[str]) -> list[Mistake]:
    """Degrees for kelvins, gauge for absolute, radius for diameter and the like, in the named steps."""
    mistakes = [*_with_pressures(calculation), *_with_temperatures(calculation), *_with_circles(calculation)]
    return [_only_where(mistake, lambda step: step.name in own_steps) for mistake in mistakes]


def _only_where(mistake: Mistake, applies: Callable[[Step], bool]) -> Mistake:
    return replace(mistake, rerun=lambda step, values: mistake.rerun(step, values) if applies(step) else ())


def _in_inputs(calculation: Calculation, applies: Callable[[Entry], bool], *changes: _Change) -> Rerun:
    """Each of `changes` is made to the inputs to which it `applies`."""

    def rerun(step: Step, values: Values) -> Iterator[float]:
        symbols = [symbol for symbol, source in step.inputs.items() if applies(calculation.entries[source])]
        for change in changes:
            yield from _with_changed(step, values, symbols, change)

    return rerun


def _with_pressures(calculation: Calculation) -> Iterator[Mistake]:
    ambient = calculation.values[calculation.ambient.name] if calculation.ambient else _ATMOSPHERE

    def is_gauge(step: Step) -> bool:
        return step.variable.role == "gauge pressure"

    def reading(pressure: float) -> float:
        return pressure - ambient

    advice = "That is the absolute pressure. Take the ambient one off."
    yield wrong_result("absolute for gauge", advice, is_gauge, lambda pressure: pressure + ambient)
    throughout = _in_inputs(calculation, lambda entry: entry.variable.is_absolute_pressure, reading)
    yield _only_where(Mistake(*_GAUGE, throughout), is_gauge)
    changes = reading, lambda pressure: -reading(pressure)  # a vacuum gauge counts downwards
    yield Mistake(*_GAUGE, _in_inputs(calculation, lambda entry: entry.variable.role == "absolute pressure", *changes))


def _with_temperatures(calculation: Calculation) -> Iterator[Mistake]:
    zeros = [partial(operator.add, degree.offset) for degree in (_CELSIUS, _FAHRENHEIT)]
    yield wrong_result(*_DIFFERENCE, _is_difference, *zeros)
    yield Mistake(*_DIFFERENCE, _in_inputs(calculation, _is_difference, *zeros))
    advice = "A temperature went in as °F or °C. This step needs an absolute one, in °R or K."
    yield Mistake("temperature not absolute", advice, partial(_in_degrees, calculation))


def _with_circles(calculation: Calculation) -> Iterator[Mistake]:
    def without_two_pi(step: Step, values: Values) -> Iterator[float]:
        if not step.equation.source and _TWO_PI.search(step.equation.formula):
            yield step.equation.with_formula(_TWO_PI.sub("1", step.equation.formula), step.arguments(values))

    yield Mistake("2π left out", "A factor of 2π is missing. One turn, or one cycle, is 2π radians.", without_two_pi)
    changes = (lambda length: length / 2), (lambda length: length * 2)
    advice = "A radius and a diameter have been mixed up. The diameter is the full width."
    yield Mistake("radius for diameter", advice, _in_inputs(calculation, _is_diameter, *changes))
    advice = "A diameter and a radius have been mixed up. The radius is half the width."
    yield Mistake("diameter for radius", advice, _in_inputs(calculation, _is_radius, *changes))


def _is_difference(entry: Entry) -> bool:
    return entry.variable.unit is not None and entry.variable.si == "K" and not entry.variable.is_temperature


def _is_diameter(entry: Entry) -> bool:
    return _is_length(entry, "diameter|bore", "[dD]|dia")


def _is_radius(entry: Entry) -> bool:
    return _is_length(entry, "radius", "[rR]")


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
        for result in _with_changed(step, values, symbols, partial(operator.add, -degree.offset)):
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
