"""The conversion factors that a problem's blanks need on paper."""

import itertools
import math
from collections.abc import Iterator

from pneuteach.calculation import Step
from pneuteach.classroom.pages.needs import equations_of, needs_program, steps_needed
from pneuteach.consistent import base_unit, same_size, size_of
from pneuteach.conversion import GAUGE, conversions, stops
from pneuteach.equation import Procedure
from pneuteach.rounding import rounded
from pneuteach.shown import shown_latex
from pneuteach.tutor.problem import Problem
from pneuteach.units import unit_latex

_FIGURES = 5


def conversion_factors(problem: Problem) -> str:
    """A paragraph with each factor that the worked key uses, once. Empty if it uses none."""
    steps = (step for step in steps_needed(problem) if not needs_program(problem, step))
    changes = {frozenset(change): change for step in steps for change in _changes(problem, step)}
    # A gauge reading needs the ambient pressure, which is among the givens.
    plain = (change for change in changes.values() if not change[0].endswith(GAUGE))
    factors = dict.fromkeys(_factor(*change) for change in plain if all(change) and not same_size(*change))
    if not factors:
        return ""
    return "**Units.** " + "; ".join(factors) + "."


def _changes(problem: Problem, step: Step) -> Iterator[tuple[str, str]]:
    calculation = problem.calculation
    yield from calculation.working(step.name).unit_changes
    if not isinstance(step.equation, Procedure) or not step.equation.equations:
        return
    # Its own working converts only what its stand-in shows. By hand, all goes into the equations that it refers to.
    fitted = {name: unit for equation in equations_of(step) for name, unit in equation.units.items()}
    system = "SI" if fitted else calculation.system
    for symbol, name in {**step.inputs, step.equation.result.name: step.name}.items():
        number, unit = calculation.shown(name)
        if not isinstance(number, str):
            route = stops((number, unit), fitted.get(symbol) or base_unit(unit, system))
            yield from itertools.pairwise(unit for _, unit in route)


def _factor(unit: str, target: str) -> str:
    before, after = size_of(unit), size_of(target)
    ratio = before.factor / after.factor
    if before.offset != after.offset:
        return _temperature_rule(unit, target, ratio, (before.offset - after.offset) / before.factor)
    _, [line] = conversions([(1.0, unit), (ratio, target)], rounded(ratio, _FIGURES))
    if line.divides:
        unit, target, ratio = target, unit, 1 / ratio
    if line.is_g_c:
        g_c = shown_latex((max(ratio, 1 / ratio), "lb*ft/(lbf*s^2)"), _FIGURES)
        return f"${{g_c = {g_c}}}$, by which a result in lb, ft and s is divided to give one in lbf"
    return f"${{{shown_latex((1, unit))} = {shown_latex((ratio, target), _FIGURES)}}}$"  # braces keep it on one line


def _temperature_rule(unit: str, target: str, ratio: float, offset: float) -> str:
    rule = f"add ${shown_latex((offset, ''), _FIGURES)}$"
    if not math.isclose(ratio, 1):
        rule += f" and multiply by ${shown_latex((ratio, ''), _FIGURES)}$"
    return f"from ${unit_latex(unit)}$ to ${unit_latex(target)}$, {rule}"
