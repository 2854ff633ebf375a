"""Graded hints and worked solutions, in Markdown."""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Step
from pneuteach.markup import escape
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.problem import Problem
from pneuteach.typeset import formula_latex
from pneuteach.working import shown_latex


def hints(problem: Problem, name: str, values: Mapping[str, Any] | None = None) -> list[str]:
    """From the gentlest to the plainest. For a number: the idea, the formula, and the substitution with `values`."""
    blank, step = problem.blank(name), problem.entry(name)
    if not isinstance(blank, Number) or not isinstance(step, Step):
        fallback = step.equation.idea if isinstance(step, Step) else "Read the text above again."
        return list(blank.hints) or [fallback]
    if values and not _can_be_shown(step, values):
        values = None
    working, equation = problem.calculation.working(name, values), step.equation
    unasked = "".join(
        f"\n\nFirst find the {escape(earlier.meaning)}: $${problem.calculation.working(earlier.name).formula}$$"
        for earlier in _unasked_inputs(problem, step)
    )
    return [
        *(blank.hints or [equation.idea]),
        f"$${working.formula}$$\n\n{equation.hidden_units}{unasked}".strip(),
        f"$${working.substituted}$$",
    ]


def _can_be_shown(step: Step, values: Mapping[str, Any]) -> bool:
    inputs = (values[source] for source in step.inputs.values())
    return all(is_number(value) or isinstance(value, str) for value in inputs)


def worked_solution(problem: Problem, name: str) -> str:
    """The right answer to a blank, with the working that leads to it."""
    blank, step = problem.blank(name), problem.entry(name)
    if isinstance(blank, Algebra):
        formula = formula_latex(blank.formula, {variable.name: variable.latex for variable in problem.symbols})
        parts = [blank.working, f"$${blank.unknown.latex} = {formula}$$"]
    elif isinstance(blank, Design):
        parts = [f"One choice that works is ${shown_latex(problem.calculation.shown(name))}$.", blank.working]
    elif isinstance(blank, Choice) and blank.answer is not None:
        option = blank.options[blank.answer]
        parts = [f"`{blank.answer}`: {option.text}", escape(option.why), blank.working]
    else:
        assert isinstance(step, Step)
        steps = [*_unasked_inputs(problem, step), step]
        parts = [*(problem.calculation.working(each.name)._repr_markdown_().strip() for each in steps), blank.working]
    return "\n\n".join(filter(None, parts))


def _unasked_inputs(problem: Problem, step: Step) -> list[Step]:
    sources = (problem.entry(name) for name in dict.fromkeys(step.inputs.values()) if name not in problem.blanks)
    return [source for source in sources if isinstance(source, Step)]
