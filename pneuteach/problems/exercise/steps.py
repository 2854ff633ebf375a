"""An exercise's steps: what feeds each, an order in which they can be worked, and those from the book's equations."""

import graphlib
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from pneuteach.calculation import Calculation, Step
from pneuteach.equation import Equation, Procedure
from pneuteach.errors import CannotConvey, InputError, UnitError, unknown_name
from pneuteach.formula.grammar import names_in, parse, plain
from pneuteach.physics import equation_named
from pneuteach.physics.notation import g
from pneuteach.problems.exercise.file import OwnStep
from pneuteach.problems.exercise.variables import is_gauge, latex_of, make_variable, meaning_of, plain_unit
from pneuteach.problems.faults import Faults
from pneuteach.units import describe_dimension
from pneuteach.units.convert import scale
from pneuteach.units.vocabulary import symbols
from pneuteach.variable import Variable

LONGEST_FORMULA = 500

_MENDS = {
    "e": "Write e^x as exp(x).",
    "R": 'Add the gas constant as a given: R = "8.314 J/(mol K)".',
    "g_c": "Leave g_c out: formulas need no conversion factors.",
    "gc": "Leave g_c out: formulas need no conversion factors.",
}
_NOT_FINITE = "Its formula gives no finite number. Look for a division by zero, or a root or log of a negative."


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
                del calculation.entries[self.name], calculation.values[self.name]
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
    formula = re.sub(r"\b(math|np|numpy)\.", "", formula)
    formula = re.sub(r"\b(SQRT|EXP|LN|LOG10|SIN|COS|TAN|ABS|MIN|MAX)\(", lambda call: call[0].lower(), formula)
    formula = re.sub(r"(?i)\bpi\(\)", "pi", formula)  # as in a spreadsheet
    try:
        parse(formula)
    except InputError:
        formula = re.sub(r"(?<=\d),(?=\d)", ".", formula)
        parse(formula)
    return formula


def check_names(names: Collection[str], known: Collection[str], written: str = "") -> None:
    """Raise an InputError with a line for each of `names` that is not `known`. They stand in the text `written`."""
    strays = [name for name in names if name not in known and name != g.name]
    for number, name in re.findall(r"(?<![\w.^])([\d.]+ ?)([^\W\d]\w*)", written):
        if name in strays and name in symbols().values():
            raise InputError(
                f"'{number}{name}' has a unit, or there is no {name}. A number with a unit must be a given."
            )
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


def plan_equation(
    text: OwnStep, sources: Mapping[str, str], variables: Mapping[str, Variable], values: Mapping[str, float]
) -> Planned:
    """The step that applies an equation of the book."""
    equation = equation_named(text.equation.strip())
    lines = []
    for each in equation.variables:
        fed = variables.get(sources.get(each.name, ""))
        own = variables.get(each.name) if each.constant and each.name in values else None
        if own and own.si == each.si and not math.isclose(values[each.name], each.constant or 0, rel_tol=0.005):
            lines.append(
                f"{text.equation} has its own {each.meaning}, and not your {each.name}. Write it as a formula."
            )
        elif fed and (fed.unit is None) != (each.unit is None):
            lines.append(f"{each.keyword} cannot take {sources[each.name]}: one is a word and the other a number.")
        elif fed and scale(fed.si).dimension != scale(each.si).dimension:
            kinds_met = f"{describe_dimension(each.si)}, but {sources[each.name]} is {describe_dimension(fed.si)}"
            lines.append(f"The dimensions do not match: {each.keyword} is {kinds_met}.")
        elif fed and (wanted := _other_datum(each, fed)):
            lines.append(f'{each.keyword} needs another kind of value. Give {sources[each.name]} role = "{wanted}".')
    result = equation.result
    if text.unit and result.is_absolute_pressure and is_gauge(text.unit):
        lines.append(f"It gives an absolute pressure. For {text.unit}, add a step with the formula {text.name}.")
    elif text.unit is not None and result.unit is not None:
        if scale(plain_unit(text.unit)).dimension != scale(result.si).dimension:
            kinds_met = f"{describe_dimension(result.si)}, but its unit is that of {describe_dimension(text.unit)}"
            lines.append(f"The dimensions do not match: the equation gives {kinds_met}.")
        result = replace(
            result, unit=make_variable(text.name, text, plain_unit(text.unit), result.role or "").unit, us_unit=None
        )
    if lines:
        raise UnitError("\n".join(lines))
    latex = text.symbol.strip("$ ") or (result.latex if text.name == result.name else latex_of(text.name))
    variable = replace(result, latex=latex, meaning=meaning_of(text) or result.meaning)
    return Planned(text.name, equation, sources, variable)


def _other_datum(needed: Variable, fed: Variable) -> str:
    """The role that `fed` should have, if it counts from another zero than the equation's own variable does."""
    if needed.is_temperature and not fed.is_temperature:
        return "absolute temperature"
    if needed.is_absolute_pressure and fed.role in ("gauge pressure", "pressure difference"):
        return "absolute pressure"
    if needed.role == "pressure difference" and fed.is_absolute_pressure:
        return "pressure difference"
    return ""


def as_symbol(name: str, variable: Variable) -> Variable:
    """The variable under the name that a formula uses for it. A word cannot go into one."""
    if variable.unit is None:
        raise InputError(f"{name} is a word, not a number.")
    return variable if variable.name == name else replace(variable, name=name, keyword=name)


def substituted(formula: str, parts: Mapping[str, str]) -> str:
    """The formula with other text for each name in `parts`."""
    return re.sub(r"(?<![^\W\d])(?<!_)[^\W\d]\w*", lambda name: parts.get(name[0], name[0]), formula)
