"""Pages for one student: the sheet to work on, its key, and the feedback. Each is one file that needs no network."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from pneuteach.calculation import Step
from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.graded import Graded, is_weighted, worth_by_status
from pneuteach.classroom.render import by_group, render
from pneuteach.classroom.working import constants, formula, right_answer, sentence, steps_before
from pneuteach.errors import InputError
from pneuteach.shown import as_shown, shown_latex
from pneuteach.tutor.blanks import Algebra, Choice, Design
from pneuteach.tutor.help import worked_solution
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

if TYPE_CHECKING:
    from pneuteach.classroom.roster import Student


_OPEN_BLANKS_WORKED = 3  # enough to get a student going again


def key_page(
    problem: Problem, student: str | None = None, seed: str | None = None, drawing: Drawing | None = None
) -> str:
    """A worked solution to print, with every step on the way.

    `problem` has this student's numbers already. With no `drawing`, the page shows the route of any line that it has.
    """
    seen: set[str] = set()
    return render(
        "key.html",
        problem=problem,
        student=student,
        seed=seed,
        drawing=drawing or route_drawing(problem),
        groups=by_group(problem.blanks.values()),
        answers={name: right_answer(problem, name) for name in problem.blanks},
        before={
            name: [(sentence(step.meaning), _worked(problem, step)) for step in steps_before(problem, name, seen)]
            for name in problem.blanks
        },
        solutions={name: _own_working(problem, name) for name in problem.blanks},
    )


def _worked(problem: Problem, step: Step) -> str:
    return problem.calculation.working(step.name)._repr_markdown_()


def _own_working(problem: Problem, name: str) -> str:
    step = problem.entry(name)
    if isinstance(step, Step):
        return f"{_worked(problem, step)}\n\n{problem.blanks[name].working}"
    return worked_solution(problem, name)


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


def feedback_page(graded: Graded) -> str:
    """The score, each error with its right working, and every answer. Flags are for the instructor, and stay off it."""
    marks = graded.marks
    if graded.problem is None or all(mark.status == "blank" for mark in marks.values()):
        # It shows no answers, since this student may yet hand in.
        return render("unmarked.html", graded=graded)
    problem = _with_own_design(graded.problem, marks)
    errors = [mark for mark in marks.values() if mark.status in ("wrong", "unreadable")]
    open_blanks = [mark for mark in marks.values() if mark.status == "blank"]
    worked = [*errors, *open_blanks[:_OPEN_BLANKS_WORKED]]
    return render(
        "feedback.html",
        graded=graded,
        problem=problem,
        marks=marks,
        counts=Counter(mark.status for mark in marks.values()),
        worth=worth_by_status(problem, marks),
        is_weighted=is_weighted(problem),
        errors=errors,
        open_blanks=open_blanks,
        carried={error.blank: [m.blank for m in marks.values() if error.blank in m.origins] for error in errors},
        solutions={mark.blank: worked_solution(problem, mark.blank) for mark in worked},
        answers={name: right_answer(problem, name) for name in marks},
        groups=by_group(problem.blanks[name] for name in marks),
    )


def _with_own_design(problem: Problem, marks: Mapping[str, Mark]) -> Problem:
    """Steps after a design choice that works are right for that choice, not for the key's."""
    chosen = [n for n, mark in marks.items() if mark.status == "correct" and isinstance(problem.blanks[n], Design)]
    if not chosen:
        return problem
    calculation = problem.calculation
    right = Marking(problem, {name: marks[name].answer or "" for name in chosen}).right
    changes = {name: calculation.entries[name].variable.to_quantity(right[name], calculation.system) for name in chosen}
    try:
        with warnings.catch_warnings(action="ignore"):
            return replace(problem, calculation=calculation.run(**changes))
    except InputError:
        return problem
