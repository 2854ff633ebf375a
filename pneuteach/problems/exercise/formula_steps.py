"""A step from an author's formula: its unit, its check of dimensions, and what its result is."""

import re
from collections.abc import Mapping
from dataclasses import replace

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation, check_formula_dimensions
from pneuteach.errors import InputError, UnitError, unknown_name
from pneuteach.formula.dimensions import unit_of
from pneuteach.formula.grammar import names_in, parse
from pneuteach.markup import escape, listed
from pneuteach.physics.notation import g
from pneuteach.problems.exercise.file import OwnStep
from pneuteach.problems.exercise.results import is_still_absolute, role_of_result
from pneuteach.problems.exercise.steps import Planned, as_symbol, substituted, tidy_formula
from pneuteach.problems.exercise.variables import make_variable, meaning_of, plain_unit, stated_role
from pneuteach.units import Q, System, describe_dimension, si_unit
from pneuteach.units.convert import scale
from pneuteach.units.dimensions import kinds
from pneuteach.variable import Variable

_NO_UNITS = "A constant with a unit must be a given, and a fit needs fit_units."
_COUNTED_FROM = {"absolute pressure": "absolute", "gauge pressure": "gauge"}


def plan_formula(text: OwnStep, variables: Mapping[str, Variable], calculation: Calculation) -> Planned:
    """The step that works an author's formula. `calculation` may lack those of `variables` that have no value."""
    formula, fit_units = in_kelvins(text.formula, text), _fit_units(text)
    takes = [as_symbol(name, variables[name]) if name in variables else g for name in names_in(formula)]
    written_unit = text.fit_units.get(text.name) if text.unit is None else text.unit
    _check_fit(text, takes, written_unit)
    if written_unit is None:
        written_unit = _usual_unit(formula, takes, calculation.system)
    unit = plain_unit(written_unit)
    result = make_variable(text.name, text, unit, "")
    _check_dimensions(formula, result, takes, fit_units)
    draft = Equation("", result, formula, takes, units=fit_units)

    role = stated_role(text.name, text, written_unit, is_step=True) or role_of_result(text, draft, calculation)
    if role == "gauge pressure" and is_still_absolute(draft, calculation.values):
        if calculation.ambient is None:
            raise InputError('A gauge pressure needs a given with role = "ambient pressure" to count from.')
        ambient = as_symbol(calculation.ambient.name, variables[calculation.ambient.name])
        formula, takes = (
            f"{formula} - {ambient.name}",
            [*(each for each in takes if each.name != ambient.name), ambient],
        )
    result = make_variable(text.name, text, "psia" if role == "absolute pressure" and unit == "psi" else unit, role)
    if (datum := _COUNTED_FROM.get(role)) and meaning_of(text) and datum not in result.meaning.lower():
        result = replace(result, meaning=f"{result.meaning} ({datum})")
    idea = f"Work it out from {listed(list(map(_in_words, takes)))}." if takes else "It is a constant."
    title = result.meaning[0].upper() + result.meaning[1:]
    sources = {each.name: each.name for each in takes if each.constant is None}
    return Planned(text.name, Equation(title, result, formula, takes, idea=idea, units=fit_units), sources, result)


def in_kelvins(formula: str, text: OwnStep) -> str:
    """A formula of the step `text`, tidied. If it is a fit in °C or °F, it is rewritten for K or °R."""
    zeros = {
        name: f"{each.offset / each.factor:.5g}"
        for name, unit in text.fit_units.items()
        if (each := scale(unit)).offset
    }
    inputs = {name: f"({name} - {zero})" for name, zero in zeros.items()}
    formula = substituted(tidy_formula(formula, text.name), inputs)
    return f"{formula} + {zeros[text.name]}" if text.name in zeros else formula


def _fit_units(text: OwnStep) -> dict[str, str]:
    units = {name: plain_unit(unit) for name, unit in text.fit_units.items()}
    return units | {
        name: "K" if scale(unit).factor == 1 else "degR" for name, unit in units.items() if scale(unit).offset
    }


def _check_fit(text: OwnStep, takes: list[Variable], unit: str | None) -> None:
    if not text.fit_units:
        return
    if unit is None or (si_unit(plain_unit(unit)) and text.name not in text.fit_units):
        raise InputError(
            f'fit_units: say which unit the formula gives, too, or "" for none: {text.name} = "{unit or ""}".'
        )
    by_name = {each.name: each.si for each in takes} | {text.name: si_unit(plain_unit(unit))}
    for name, fitted in text.fit_units.items():
        if name not in by_name:
            raise InputError(f"fit_units: {unknown_name(name, by_name, 'symbol of this step')}")
        Q(1, by_name[name]).to(fitted)


def _check_dimensions(formula: str, result: Variable, takes: list[Variable], fit_units: Mapping[str, str]) -> None:
    try:
        check_formula_dimensions(formula, replace(result, meaning="unit"), takes, fit_units)
    except UnitError as error:
        raise _with_inputs(str(error).replace("the unit is", "its unit is that of"), takes) from None


def _with_inputs(fault: str, takes: list[Variable]) -> UnitError:
    """A unit may have been misread, as 2 F is a temperature and 500 lb a mass."""
    kinds_met = [f"{each.name} is {describe_dimension(each.si)}" for each in takes if each.si]
    sentences = [fault, f"Here {listed(kinds_met)}."] if kinds_met else [fault]
    if any(re.search(r"\blbs?\b", each.unit or "") for each in takes):
        sentences.append("For a force or a weight, write lbf.")
    return UnitError(" ".join([*sentences, _NO_UNITS]))


def _usual_unit(formula: str, takes: list[Variable], system: System) -> str:
    """The unit of an input of the same dimension, or else the one that engineers usually take."""
    try:
        coherent = unit_of(parse(formula), {each.name: each.unit for each in takes})
    except UnitError as error:
        raise _with_inputs(str(error), takes) from None
    if not coherent:
        return ""
    alike = [each.display_unit(system) for each in takes if each.si == si_unit(coherent) and each.constant is None]
    if alike:
        return re.sub("delta_|(?<=psi)a", "", alike[0])
    kind = kinds().get(scale(coherent).dimension)
    return getattr(kind, system) if kind else si_unit(coherent)


def _in_words(variable: Variable) -> str:
    if variable.latex == rf"\text{{{variable.meaning}}}":
        return f"the {escape(variable.meaning)}"
    return f"the {escape(variable.meaning)} ${variable.latex}$"
