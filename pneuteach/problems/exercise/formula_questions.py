"""Put an author's formula questions in terms of the exercise's own givens and steps."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pneuteach.calculation import Calculation, Step
from pneuteach.equation import Procedure
from pneuteach.errors import InputError, look_up
from pneuteach.formula.dimensions import unit_of
from pneuteach.formula.function import function_of
from pneuteach.formula.grammar import names_in, parse
from pneuteach.physics import equation_named
from pneuteach.physics.notation import g
from pneuteach.problems.exercise.file import Described, SymbolText
from pneuteach.problems.exercise.steps import LONGEST_FORMULA, substituted, tidy_formula
from pneuteach.problems.exercise.variables import check_name, make_variable, plain_unit
from pneuteach.problems.faults import Faults
from pneuteach.problems.question_file import FormulaText
from pneuteach.variable import Variable


def symbols_of(calculation: Calculation, declared: Mapping[str, SymbolText], faults: Faults) -> dict[str, Variable]:
    """Every given, step and declared symbol, as a formula may use it. A positive value is taken to stay so."""
    symbols = {g.name: g}
    for name, entry in calculation.entries.items():
        if entry.variable.unit is not None:
            variable = replace(entry.variable, name=name, latex=entry.latex, meaning=entry.meaning)
            is_positive = variable.domain == "finite" and calculation.values[name] > 0
            symbols[name] = replace(variable, domain="positive") if is_positive else variable
    for name, text in declared.items():
        with faults.at("symbol", name):
            check_name(name)
            if name in calculation.entries:
                raise InputError("A given or step has this name, and is a symbol already.")
            symbols[name] = replace(make_variable(name, text, plain_unit(text.unit), ""), domain="positive")
    return symbols


def resolved(text: FormulaText, calculation: Calculation, symbols: dict[str, Variable]) -> FormulaText:
    """The question with its formula written out, and with the steps that a student may write out too.

    Whatever else it needs is added to `symbols`: an equation's variables, or an unknown that has no other name.
    """
    if sum(map(bool, (text.formula, text.step, text.equation))) != 1:
        raise InputError("Give the right answer in one way: as a formula, a step or an equation.")
    unknown = text.unknown
    if text.step:
        formula, unknown = _written_out(look_up(text.step, calculation.steps, "step")), unknown or text.step
        if formula is None:
            raise InputError(f"{text.step} is a fit or a procedure, so no formula can be asked for it.")
    elif text.equation:
        equation = equation_named(text.equation)
        if isinstance(equation, Procedure) or equation.units:
            raise InputError(f"{text.equation} is a fit or a procedure, so no formula can be asked for it.")
        for variable in (*equation.variables, equation.result):
            symbols.setdefault(variable.name, variable)
        formula, unknown = equation.formula, unknown or equation.result.name
    else:
        formula = tidy_formula(text.formula, unknown or text.name)
    units = {name: look_up(name, symbols, "symbol").unit for name in names_in(formula)}
    _check_size(formula)
    if not unknown:
        unknown = text.name
        symbols.setdefault(unknown, make_variable(unknown, Described(), unit_of(parse(formula), units), ""))
    mistakes = [slip.model_copy(update={"formula": list(map(tidy_formula, slip.formula))}) for slip in text.mistakes]
    for other in (*text.definitions.values(), *(wrong for slip in mistakes for wrong in slip.formula)):
        _check_size(other)
    definitions = {
        name: value
        for name, value in _definitions(calculation, unknown).items()
        if symbols.keys() >= {name, *names_in(value)}
    }
    changes = {"formula": formula, "unknown": unknown, "definitions": definitions | text.definitions}
    return text.model_copy(update=changes | {"step": "", "equation": "", "mistakes": mistakes})


def _check_size(formula: str) -> None:
    """sympy would work out a constant such as 9^9^9 to its last digit."""
    names = names_in(formula)
    try:
        with np.errstate(all="ignore"):
            function_of(formula, names)(*[np.float64(1.1)] * len(names))
    except (ArithmeticError, TypeError):
        raise InputError(f"A constant in {formula!r:.60} has no finite value.") from None


def _written_out(step: Step) -> str | None:
    if isinstance(step.equation, Procedure) or step.equation.units:
        return None
    return substituted(step.equation.formula, step.inputs)


def _definitions(calculation: Calculation, unknown: str) -> dict[str, str]:
    """Each step that does not rest on the unknown, in terms of the givens as far as that is short."""
    found: dict[str, str] = {}
    for name, step in calculation.steps.items():
        formula = _written_out(step)
        if formula and unknown not in calculation.behind(name):
            formula = substituted(formula, {other: f"({value})" for other, value in found.items()})
            if len(formula) <= LONGEST_FORMULA / 2:
                found[name] = formula
    return found
