"""Turn the mistakes that a question file describes into ones that can be re-run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from pneuteach.calculation import Calculation, Step, attempt
from pneuteach.errors import InputError, unknown_name
from pneuteach.formula.function import function_of
from pneuteach.formula.grammar import names_in
from pneuteach.physics import equation_named
from pneuteach.physics.notation import g
from pneuteach.problems.question_file import FixedValue, MistakeText
from pneuteach.tutor.mistakes import Mistake, Values
from pneuteach.units import Q, magnitude_in, si_unit

_CONSTANTS = {g.name: g.constant}


def replaced(formula: str, parts: Mapping[str, str]) -> str:
    """The formula with other text in place of each of `parts`, which must all be in it."""
    for part, other in parts.items():
        if part not in formula:
            raise InputError(f"There is no {part!r} to replace in {formula!r}.")
        formula = formula.replace(part, other)
    return formula


def written_mistake(
    text: MistakeText,
    advice: str,
    steps: Sequence[str],
    calculation: Calculation,
    code: Mapping[str, Callable[[Values], Any]],
) -> Mistake:
    """The mistake `text` in the named `steps`, or else in every step that has an input which it alters."""
    altered = {*text.inputs, *text.scale}
    if not steps:
        steps = [name for name, step in calculation.steps.items() if altered & step.inputs.keys()]
    _check(text, steps, calculation, code)

    def rerun(step: Step, values: Values) -> Iterator[float]:
        if step.name in steps:
            yield from _results(text, step, values)
            yield from (code[name](values) for name in text.code)

    return Mistake(text.name, advice, rerun, text.rare)


def _check(text: MistakeText, steps: Sequence[str], calculation: Calculation, code: Mapping[str, Any]) -> None:
    """A mistake with a misspelt name would never be diagnosed, and nobody would notice."""

    def require(name: str, known: Mapping[str, Any], kind: str) -> None:
        if name not in known:
            raise InputError(f"The mistake {text.name!r}: {unknown_name(name, known, kind)}")

    ways = text.formula, text.equation, text.replace, text.inputs, text.scale, text.times, text.value, text.code
    if not steps or not any(ways):
        raise InputError(f"The mistake {text.name!r} does not say in which step it is made, or how.")
    known = _CONSTANTS | calculation.values
    symbols: dict[str, Any] = {}
    for name in steps:
        require(name, calculation.entries, "step")
        step = calculation.entries[name]
        if not isinstance(step, Step):
            raise InputError(f"The mistake {text.name!r} is in {name}, which is a given and not a step.")
        symbols |= step.inputs
        if text.value:
            step.variable.read(text.value)
        for variable in step.equation.variables:
            if isinstance(fixed := text.inputs.get(variable.name), FixedValue):
                variable.read(fixed.value)
        for parts in text.replace:
            for symbol in names_in(replaced(step.equation.formula, parts)):
                require(symbol, {variable.name: variable for variable in step.equation.variables}, "input")
    for variable in (variable for name in text.equation for variable in equation_named(name).variables):
        require(variable.name, known | symbols | text.inputs, "given or step")
        symbols[variable.name] = variable
    for symbol in (*text.inputs, *text.scale):
        require(symbol, symbols, "input")
    for name in text.code:
        require(name, code, "function")
    for formula in (*text.formula, *text.times, *(each for each in text.inputs.values() if isinstance(each, str))):
        for name in names_in(formula):
            require(name, known, "given or step")


def _results(text: MistakeText, step: Step, values: Values) -> Iterator[float]:
    yield from (_worked(formula, values) for formula in text.formula)
    yield from (step.attempt(values) * _worked(factor, values) for factor in text.times)
    if text.value:
        yield _in_si(text.value)
    arguments = step.arguments(values)
    arguments |= {symbol: arguments[symbol] * factor for symbol, factor in text.scale.items() if symbol in arguments}
    arguments |= {symbol: _input(source, values) for symbol, source in text.inputs.items()}
    if text.equation:
        yield from (attempt(equation_named(name), {**values, **arguments}) for name in text.equation)
    elif text.replace:
        equation = step.equation
        yield from (equation.with_formula(replaced(equation.formula, parts), arguments) for parts in text.replace)
    elif text.inputs or text.scale:
        yield attempt(step.equation, arguments)


def _input(source: float | str | FixedValue, values: Values) -> float:
    if isinstance(source, FixedValue):
        return _in_si(source.value)
    if isinstance(source, str):
        return _worked(source, values)
    return source


def _worked(formula: str, values: Values) -> float:
    names = names_in(formula)
    with np.errstate(all="ignore"):
        return function_of(formula, names)(*(np.float64(values.get(name, _CONSTANTS.get(name))) for name in names))


@cache
def _in_si(text: str) -> float:
    value = Q(text)
    return magnitude_in(value, si_unit(f"{value.units}"))
