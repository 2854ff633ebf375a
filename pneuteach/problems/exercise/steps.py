"""An exercise's steps, from an author's formulas and from the book's equations, in an order that can be worked."""

import graphlib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from pneuteach.calculation import Calculation, Step
from pneuteach.equation import Equation, Procedure, check_formula_dimensions
from pneuteach.errors import CannotConvey, InputError, UnitError, unknown_name
from pneuteach.formula.dimensions import unit_of
from pneuteach.formula.grammar import names_in, parse, plain
from pneuteach.markup import escape, listed
from pneuteach.physics import equation_named
from pneuteach.physics.notation import g
from pneuteach.problems.exercise.file import OwnStep
from pneuteach.problems.exercise.variables import DIFFERENCE, latex_of, make_variable, meaning_of, stated_role
from pneuteach.problems.faults import Faults
from pneuteach.units import Q, System, describe_dimension, si_unit
from pneuteach.units.convert import scale, unit_readings
from pneuteach.units.dimensions import kinds
from pneuteach.variable import Variable

LONGEST_FORMULA = 500

_MENDS = {
    "e": "Write e^x as exp(x).",
    "R": 'Add the gas constant as a given: R = "8.314 J/(mol K)".',
    "g_c": "Leave g_c out: formulas need no conversion factors.",
    "gc": "Leave g_c out: formulas need no conversion factors.",
}
_NAMED_AS_PRESSURE = re.compile(r"(?i)p([\d_]|$)|pressure")
_NAMED_AS_TEMPERATURE = re.compile(r"(?i)t([\d_]|[a-z]{0,3}$)|temp")
_NOT_FINITE = "Its formula gives no finite number. Look for a division by zero, or a root or log of a negative."
_NO_UNITS = "A constant with a unit must be a given. An empirical fit names its units in fit_units."


@dataclass(frozen=True)
class Planned:
    """A step that is ready for any student's numbers. `inputs` has the name that feeds each symbol of `equation`."""

    name: str
    equation: Equation
    inputs: Mapping[str, str]
    variable: Variable

    def add_to(self, calculation: Calculation) -> None:
        """Work the step, after checking that the equation can take its inputs."""
        for each in self.equation.variables:
            source = self.inputs.get(each.name)
            if source and each.unit is not None and not each.allows(calculation.values[source]):
                raise InputError(f"{source} must be {each.domain} to go into {self.equation.title}.")
        variable = self.variable
        step = Step(self.name, variable, variable.latex, variable.meaning, None, "", self.equation, self.inputs, {})
        try:
            calculation.add(step)
            if isinstance(calculation.values[self.name], complex):
                raise ArithmeticError
        except (CannotConvey, ArithmeticError, TypeError):  # Python itself works out constants, such as 1/0
            if self.equation.source:
                raise
            raise InputError(_NOT_FINITE) from None
        if _is_only_rounding(step, calculation.values):
            calculation.values[self.name] = 0.0


def _is_only_rounding(step: Step, values: Mapping[str, float]) -> bool:
    """Whether the result is a computer's zero, like cos(90°): the last digits of an input change it altogether."""
    result = values[step.name]
    if isinstance(step.equation, Procedure) or not 0 < abs(result) < 1e-6:
        return False
    nudged = (step.attempt({**values, name: values[name] * (1 + 1e-12)}) for name in step.inputs.values())
    return any(abs(other - result) > 10 * abs(result) for other in nudged)


def tidy_formula(formula: str, name: str = "") -> str:
    """A formula that `parse` reads. It may have started with `name` =, and had decimal commas."""
    if len(formula) > LONGEST_FORMULA:
        raise InputError(f"The formula is longer than the limit of {LONGEST_FORMULA} characters. Split it into steps.")
    formula = re.sub(
        rf"^\s*({re.escape(name)})?\s*=", "", " ".join(plain(formula).replace("π", " pi ").split())
    ).strip()
    try:
        parse(formula)
    except InputError:
        formula = re.sub(r"(?<=\d),(?=\d)", ".", formula)
        parse(formula)
    return formula


def check_names(names: Collection[str], known: Collection[str]) -> None:
    """Raise an InputError with a line for each of `names` that is not `known`."""
    strays = [name for name in names if name not in known and name != g.name]
    lines = [
        f"There is no given or step named {name!r}. {_MENDS[name]}"
        if name in _MENDS
        else unknown_name(name, known, "given or step")
        for name in strays
    ]
    if lines:
        raise InputError("\n".join(lines))


def sources_of(text: OwnStep, known: Collection[str]) -> dict[str, str]:
    """For each symbol of the step, the name that feeds it. Unknown names are not yet refused."""
    if text.formula and text.equation:
        raise InputError("Give a formula or an equation, not both.")
    if text.formula and text.inputs:
        raise InputError("`with` belongs to an equation. A formula uses the names of the givens and steps itself.")
    if text.formula:
        names = names_in(tidy_formula(text.formula, text.name))
        return {name: name for name in names if name != g.name or name in known}
    if not text.equation:
        raise InputError('It needs a formula = "..." or an equation = "...".')
    if text.fit_units:
        raise InputError("fit_units belongs to a formula. An equation knows its own.")
    takes = [variable for variable in equation_named(text.equation.strip()).variables if variable.constant is None]
    keywords = [variable.keyword for variable in takes]
    lines = [
        unknown_name(key, keywords, f"input of {text.equation}")
        for key in text.inputs
        if not any(key in (variable.keyword, variable.name) for variable in takes)
    ]
    sources = {}
    for variable in takes:
        spellings = variable.keyword, variable.name
        named = [text.inputs[each] for each in spellings if each in text.inputs]
        named += [each for each in spellings if each in known and each != text.name]
        if named:
            sources[variable.name] = named[0]
        else:
            lines.append(f'It needs the {variable.meaning}: with = {{ {variable.keyword} = "a given or step" }}.')
    if lines:
        raise InputError("\n".join(lines))
    return sources


def in_working_order(needs: Mapping[str, Collection[str]], faults: Faults) -> list[str]:
    """The steps in the author's order, but each after those that it `needs`. Those in a circle are faults."""
    needs = {name: [each for each in sources if each in needs] for name, sources in needs.items()}
    while True:
        try:
            graphlib.TopologicalSorter(needs).prepare()
            break
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            faults.add(f"step {circle[0]}", f"It depends on itself, in a circle: {' needs '.join(circle)}.")
            faults.names.update(circle)
            needs |= dict.fromkeys(circle, ())
    ordered: dict[str, None] = {}

    def place(name: str) -> None:
        if name not in ordered:
            for source in needs[name]:
                place(source)
            ordered[name] = None

    for name in needs:
        place(name)
    return list(ordered)


def plan_equation(text: OwnStep, sources: Mapping[str, str], variables: Mapping[str, Variable]) -> Planned:
    """The step that applies an equation of the book."""
    equation = equation_named(text.equation.strip())
    lines = []
    for each in equation.variables:
        fed = variables.get(sources.get(each.name, ""))
        if fed and (fed.unit is None) != (each.unit is None):
            lines.append(f"{each.keyword} cannot take {sources[each.name]}: one is a word and the other a number.")
        elif fed and scale(fed.si).dimension != scale(each.si).dimension:
            kinds_met = f"{describe_dimension(each.si)}, but {sources[each.name]} is {describe_dimension(fed.si)}"
            lines.append(f"The dimensions do not match: {each.keyword} is {kinds_met}.")
    result = equation.result
    if text.unit is not None and result.unit is not None:
        if scale(shown_unit(text.unit)).dimension != scale(result.si).dimension:
            kinds_met = f"{describe_dimension(result.si)}, but its unit is that of {describe_dimension(text.unit)}"
            lines.append(f"The dimensions do not match: the equation gives {kinds_met}.")
        result = replace(result, unit=make_variable(text.name, text, text.unit, result.role or "").unit, us_unit=None)
    if lines:
        raise UnitError("\n".join(lines))
    latex = text.symbol.strip("$ ") or (result.latex if text.name == result.name else latex_of(text.name))
    variable = replace(result, latex=latex, meaning=meaning_of(text) or result.meaning)
    return Planned(text.name, equation, sources, variable)


def plan_formula(
    text: OwnStep, variables: Mapping[str, Variable], values: Mapping[str, float], system: System
) -> Planned:
    """The step that works an author's formula. `values` are in SI, and may lack those that could not be worked."""
    formula = tidy_formula(text.formula, text.name)
    takes = [as_symbol(name, variables[name]) if name in variables else g for name in names_in(formula)]
    _check_fit(text, takes)
    unit = _usual_unit(formula, takes, text, system) if text.unit is None else shown_unit(text.unit)
    result = make_variable(text.name, text, unit, "")
    try:
        check_formula_dimensions(formula, replace(result, meaning=f"unit of {text.name}"), takes, text.fit_units)
    except UnitError as error:
        raise UnitError(f"{str(error).replace(f'{text.name} is', f'{text.name} is that of')} {_NO_UNITS}") from None
    inputs = [_in_words(each) for each in takes]
    equation = Equation(
        result.meaning[0].upper() + result.meaning[1:],
        result,
        formula,
        takes,
        idea=f"Work it out from {listed(inputs)}." if takes else "It is a constant.",
        units=text.fit_units,
    )
    role = stated_role(text.name, text, unit) or _role_from_inputs(text, equation, values)
    result = make_variable(text.name, text, "psia" if role == "absolute pressure" and unit == "psi" else unit, role)
    if role == "ambient pressure":
        result = replace(result, role="absolute pressure")
    sources = {each.name: each.name for each in takes if each.constant is None}
    return Planned(text.name, replace(equation, result=result), sources, result)


def _in_words(variable: Variable) -> str:
    if variable.latex == rf"\text{{{variable.meaning}}}":
        return f"the {escape(variable.meaning)}"
    return f"the {escape(variable.meaning)} ${variable.latex}$"


def as_symbol(name: str, variable: Variable) -> Variable:
    """The variable under the name that a formula uses for it. A word cannot go into one."""
    if variable.unit is None:
        raise InputError(f"{name} is a word, not a number.")
    return variable if variable.name == name else replace(variable, name=name, keyword=name)


def shown_unit(unit: str) -> str:
    """The unit that an author gave a result. A pure number has none."""
    unit = unit.strip()
    if unit.lower() in ("-", "–", "1", "none", "dimensionless"):
        return ""
    if unit_readings(unit)[0].gauge:
        raise UnitError(
            f"A step cannot be in {unit}. For a gauge reading, subtract the ambient pressure in the formula, and give "
            "a plain unit such as kPa or psi. Students can then still write it as a gauge pressure."
        )
    return unit


def _check_fit(text: OwnStep, takes: list[Variable]) -> None:
    by_name = {each.name: each.si for each in takes}
    for name, unit in text.fit_units.items():
        if name not in (*by_name, text.name):
            raise InputError(f"fit_units: {unknown_name(name, [*by_name, text.name], 'symbol of this step')}")
        if scale(unit).offset:
            raise UnitError(f"fit_units: a fit cannot take {unit}. Name K, and write ({name} - 273.15) for °C.")
        Q(1, by_name.get(name, text.unit or unit)).to(unit)
    if text.fit_units and text.unit is None:
        raise InputError('A fit needs its unit: unit = "..." or, for a pure number, unit = "".')
    if text.fit_units and si_unit(shown_unit(text.unit or "")) and text.name not in text.fit_units:
        raise InputError(f'fit_units: say which unit the formula gives, too: {text.name} = "{text.unit}".')


def _usual_unit(formula: str, takes: list[Variable], text: OwnStep, system: System) -> str:
    """The unit of an input of the same dimension, or else the one that engineers usually take."""
    coherent = unit_of(parse(formula), {each.name: each.unit for each in takes})
    if not coherent:
        return ""
    alike = [each.display_unit(system) for each in takes if each.si == si_unit(coherent) and each.constant is None]
    if alike:
        return alike[0].replace("psia", "psi").replace("delta_", "")
    kind = kinds().get(scale(coherent).dimension)
    return getattr(kind, system) if kind else si_unit(coherent)


def _role_from_inputs(text: OwnStep, equation: Equation, values: Mapping[str, float]) -> str:
    """A temperature or a pressure is a difference if it stays the same when the zero of the scale is moved."""
    si = equation.result.si
    absolute = [v.name for v in equation.variables if v.si == si and (v.is_temperature or v.is_absolute_pressure)]
    is_known = all(each.name in values or each.constant for each in equation.variables)
    if absolute and is_known:
        before = equation.unchecked(values)
        after = equation.unchecked({**values, **{name: values[name] + 1 for name in absolute}})
        if abs(after - before) < 1e-6:
            return DIFFERENCE if si == "K" else "pressure difference"
        if si == "Pa" and "gauge" not in text.meaning.lower() and _NAMED_AS_PRESSURE.match(text.name):
            return "absolute pressure"
    if si != "K":
        return ""
    if not absolute and any(each.si == "K" for each in equation.variables):
        return DIFFERENCE
    if absolute or _NAMED_AS_TEMPERATURE.match(text.name) or "temperature" in text.meaning.lower():
        return "absolute temperature"
    raise InputError(f'Is it a temperature or a difference? Add role = "absolute temperature" or "{DIFFERENCE}".')
