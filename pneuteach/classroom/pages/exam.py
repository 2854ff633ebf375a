"""An exam paper to print, and its mark scheme."""

from __future__ import annotations

from itertools import count, product
from string import ascii_lowercase
from typing import TYPE_CHECKING

from pneuteach.calculation import Step
from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.graded import full_marks
from pneuteach.classroom.pages.data import data_for_paper
from pneuteach.classroom.pages.guidance import guidance
from pneuteach.classroom.pages.key import worked_page
from pneuteach.classroom.render import by_group, render
from pneuteach.classroom.working import sentence, steps_before
from pneuteach.tutor.blanks import Algebra, Blank, Design, Written
from pneuteach.tutor.paper import is_solver
from pneuteach.tutor.problem import Problem

if TYPE_CHECKING:
    from pneuteach.classroom.roster import Student

# Room is counted in lines of handwriting.
_FOR_A_MARK, _FOR_A_WRITTEN_MARK = 1, 2
_FOR_A_STEP, _FOR_A_DERIVATION, _FOR_TRIAL_AND_ERROR = 2, 4, 8
_LATEX_TO_A_LINE = 40  # characters; a long formula is worked in pieces
_MOST_ROOM = 22  # so that a part fits on one page


def letters(problem: Problem) -> dict[str, str]:
    """The letter of each blank's part, by the blank's name: a, b and so on, and after z come aa, ab."""
    labels = ("".join(label) for length in count(1) for label in product(ascii_lowercase, repeat=length))
    return dict(zip(problem.blanks, labels, strict=False))


def paper(problem: Problem, student: Student, drawing: Drawing | None = None) -> str:
    """One student's part of `sheets_page`: lettered parts with room for working. `drawing` is as for `key_page`."""
    blanks = problem.blanks.values()
    seen: set[str] = set()
    return render(
        "exam.html",
        problem=problem,
        student=student,
        drawing=drawing or route_drawing(problem),
        total=full_marks(problem),
        givens=[
            (sentence(given.meaning), f"${given.latex}$", f"${problem.given_latex(given)}$")
            for given in problem.givens.values()
        ],
        data=data_for_paper(problem),
        groups=by_group(blanks),
        letters=letters(problem),
        kinds=_kinds(problem),
        room={blank.name: min(round(_room(problem, blank, seen)), _MOST_ROOM) for blank in blanks},
    )


def _kinds(problem: Problem) -> dict[str, str]:
    return {name: type(blank).__name__ for name, blank in problem.blanks.items()}


def _room(problem: Problem, blank: Blank, seen: set[str]) -> float:
    """Lines for the working. The steps in `seen` had theirs under an earlier part."""
    if isinstance(blank, Written):
        return 2 + _FOR_A_WRITTEN_MARK * blank.marks
    for_marks = _FOR_A_MARK * blank.marks
    if isinstance(blank, Algebra):
        return _FOR_A_DERIVATION + for_marks
    if isinstance(blank, Design):
        return _FOR_TRIAL_AND_ERROR + for_marks
    last = problem.entry(blank.name)
    if not isinstance(last, Step):
        return 0
    steps = [*steps_before(problem, blank.name, seen), last]
    return sum(map(_room_for_step, steps)) + for_marks


def _room_for_step(step: Step) -> float:
    if is_solver(step):
        return _FOR_TRIAL_AND_ERROR
    return _FOR_A_STEP + len(step.equation.right_side()) / _LATEX_TO_A_LINE


def mark_scheme(
    problem: Problem, student_id: str | None = None, seed: str | None = None, drawing: Drawing | None = None
) -> str:
    """A whole page from which to mark one student's `paper`. The arguments are those of `key_page`."""
    lettered = letters(problem)
    advice = {name: guidance(problem, name, lettered) for name in problem.blanks}
    more = {"letters": lettered, "kinds": _kinds(problem), "guidance": advice}
    return worked_page("scheme.html", problem, student_id, seed, drawing, **more)
