"""The sheet that a student works on, as a page to print."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.graded import is_weighted
from pneuteach.classroom.pages.data import data_for_paper
from pneuteach.classroom.pages.formulas import formula_rows
from pneuteach.classroom.pages.symbols import symbols_to_define
from pneuteach.classroom.render import by_group, render
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number, Written
from pneuteach.tutor.problem import Problem

if TYPE_CHECKING:
    from pneuteach.classroom.roster import Student


def sheet(problem: Problem, student: Student, drawing: Drawing | None = None) -> str:
    """One student's part of `sheets_page`: the task, and a box for each answer. `drawing` is as for `key_page`."""
    blanks = problem.blanks.values()
    return render(
        "sheet.html",
        problem=problem,
        student=student,
        drawing=drawing or route_drawing(problem),
        data=data_for_paper(problem, tables=not problem.shows_formulas),
        groups=by_group(blanks),
        questions={blank.name: blank.printed for blank in blanks},
        shows_marks=is_weighted(problem),
        options={blank.name: blank.options for blank in blanks if isinstance(blank, Choice)},
        unknowns={blank.name: blank.unknown.latex for blank in blanks if isinstance(blank, Algebra)},
        written={blank.name for blank in blanks if isinstance(blank, Written)},
        has_numbers=any(isinstance(blank, Number | Design) for blank in blanks),
        symbols=symbols_to_define(problem),
        formulas=formula_rows(problem) if problem.shows_formulas else [],
    )


def sheets_page(title: str, sheets: list[str]) -> str:
    """Sheets to print, each starting on a new page."""
    return render("sheets.html", title=title, sheets=sheets)
