"""What a page prints for a step that only a program can work: its value, or two runs to interpolate between."""

from typing import NamedTuple

from pneuteach.calculation import Entry, Step
from pneuteach.classroom.pages.needs import needs_program, steps_needed
from pneuteach.consistent import number_in
from pneuteach.markup import escape, markdown_table
from pneuteach.shown import Shown, shown_latex
from pneuteach.tutor.problem import Problem

_FIGURES = 5
_HEADINGS = ("Worked out for you by a program", "Symbol", "Name", "Value")
# How far below and above its own value an input is run, widest first, and the figures that it is rounded to.
_SPANS = ((0.1, 0.2, 2), (0.04, 0.08, 2), (0.02, 0.04, 3), (0.005, 0.01, 4))
_SHARE_OF_TOLERANCE = 0.25  # that a straight line between the runs may use up


class Run(NamedTuple):
    """A step's result for another value of its first input."""

    input: Shown
    result: Shown


def program_results(problem: Problem) -> list[str]:
    """Markdown: a table of the values that nobody is asked for, and then the runs for each blank."""
    steps = [step for step in steps_needed(problem) if needs_program(problem, step)]
    rows = [
        [escape(step.meaning), f"${step.latex}$", f"`{step.name}`", _cell(problem.calculation.shown(step.name))]
        for step in steps
        if step.name not in problem.blanks
    ]
    tables = [markdown_table([_HEADINGS, *rows], "llll")] if rows else []
    return tables + [_runs_text(problem, step) for step in steps if step.name in problem.blanks]


def runs(problem: Problem, step: Step) -> list[Run]:
    """Two runs between which a straight line gives the step's value. Empty if there are no such runs."""
    varied = _varied(problem, step)
    if varied is None:
        return []
    calculation = problem.calculation
    own, unit = calculation.shown(varied.name)
    right = calculation.values[step.name]
    allowed = _SHARE_OF_TOLERANCE * step.variable.tolerance * abs(right)
    for below, above, figures in _SPANS:
        low, high = (float(f"{own * factor:.{figures}g}") for factor in (1 - below, 1 + above))
        if (own - low) * (high - own) <= 0:
            continue
        inputs = [number_in((number, unit), varied.variable.si) for number in (low, high)]
        first, second = (step.attempt({**calculation.values, varied.name: value}) for value in inputs)
        if abs(first + (second - first) * (own - low) / (high - low) - right) <= allowed:
            results = (calculation.shown(step.name, {step.name: value}) for value in (first, second))
            return [Run((number, unit), result) for number, result in zip((low, high), results, strict=True)]
    return []


def _varied(problem: Problem, step: Step) -> Entry | None:
    entry = problem.entry(next(iter(step.inputs.values()), ""))
    if entry is None or entry.variable.unit is None or step.variable.unit is None:
        return None
    return entry


def _runs_text(problem: Problem, step: Step) -> str:
    varied, found = _varied(problem, step), runs(problem, step)
    if varied is None or not found:
        return f"**`{step.name}` needs the notebook:** it cannot be worked by hand."
    first, second = (
        f"${step.latex} = {shown_latex(run.result, _FIGURES)}$ at ${varied.latex} = {shown_latex(run.input)}$"
        for run in found
    )
    return f"**For `{step.name}`,** a program gives {first}, and {second}. Interpolate to your own ${varied.latex}$."


def _cell(value: Shown) -> str:
    return f"${shown_latex(value, _FIGURES)}$"
