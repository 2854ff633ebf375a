"""The sheet that a student works on, as a page to print."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pneuteach.calculation import Step
from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.render import by_group, render
from pneuteach.classroom.working import constants, formula, steps_before
from pneuteach.shown import as_shown, shown_latex
from pneuteach.tutor.blanks import Algebra, Choice
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

if TYPE_CHECKING:
    from pneuteach.classroom.roster import Student


def sheet(problem: Problem, student: Student, drawing: Drawing | None = None) -> str:
    """One student's part of `sheets_page`: the task, and a box for each answer. `drawing` is as for `key_page`."""
    blanks = problem.blanks.values()
    if any(isinstance(blank, Algebra) for blank in blanks):
        # Where there are formulas to derive, a list would give them away.
        symbols, formulas = problem.symbols, {}
    else:
        symbols, formulas = (), _formulas(problem)
    return render(
        "sheet.html",
        problem=problem,
        student=student,
        drawing=drawing or route_drawing(problem),
        groups=by_group(blanks),
        options={blank.name: blank.options for blank in blanks if isinstance(blank, Choice)},
        unknowns={blank.name: blank.unknown.latex for blank in blanks if isinstance(blank, Algebra)},
        symbols=symbols,
        formulas=formulas,
        constants=[_constant(problem, variable) for variable in constants(problem)],
    )


def sheets_page(title: str, sheets: list[str]) -> str:
    """Sheets to print, each starting on a new page."""
    return render("sheets.html", title=title, sheets=sheets)


def _constant(problem: Problem, variable: Variable) -> str:
    value = as_shown(variable.to_quantity(variable.constant, problem.calculation.system))
    return f"The {variable.meaning} is ${variable.latex} = {shown_latex(value, 5)}$."


def _formulas(problem: Problem) -> dict[str, str]:
    """Each equation that the blanks need, by title, as it is first used."""
    seen: set[str] = set()
    found: dict[str, str] = {}
    for name in problem.blanks:
        for step in (*steps_before(problem, name, seen), problem.entry(name)):
            if isinstance(step, Step):
                found.setdefault(step.equation.title, formula(problem, step))
    return found
