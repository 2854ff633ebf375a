"""One student's feedback, as a page that needs no network."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from pneuteach.classroom.graded import Graded, is_weighted, worth_by_status
from pneuteach.classroom.render import by_group, render
from pneuteach.classroom.working import right_answer
from pneuteach.errors import InputError
from pneuteach.tutor.blanks import Design, Written
from pneuteach.tutor.help import worked_solution
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem

_OPEN_BLANKS_WORKED = 3  # enough to get a student going again


def feedback_page(graded: Graded) -> str:
    """The score, each error with its right working, and every answer. Flags are for the instructor, and stay off it."""
    marks = graded.marks
    if graded.problem is None or all(mark.status == "blank" for mark in marks.values()):
        # It shows no answers, since this student may yet hand in.
        return render("unmarked.html", graded=graded, written=_written(graded, graded.awarded))
    problem = _with_own_design(graded.problem, marks)
    written = _written(graded, marks)
    # An optional blank that is left open is no fault, and a written part has a place of its own.
    left_out = {name for name, mark in marks.items() if mark.status == "blank" and not problem.blanks[name].marks}
    counted = [mark for name, mark in marks.items() if name not in left_out and name not in written]
    errors = [mark for mark in graded.errors if mark.blank not in written]
    open_blanks = [mark for mark in counted if mark.status == "blank" and mark.blank not in graded.awarded]
    worked = [*errors, *open_blanks[:_OPEN_BLANKS_WORKED]]
    return render(
        "feedback.html",
        graded=graded,
        problem=problem,
        marks=marks,
        written=written,
        left_out=left_out,
        counts=Counter(mark.status for mark in counted),
        worth=worth_by_status(problem, marks),
        is_weighted=is_weighted(problem),
        errors=errors,
        open_blanks=open_blanks,
        carried={error.blank: [m.blank for m in marks.values() if error.blank in m.origins] for error in errors},
        solutions={mark.blank: worked_solution(problem, mark.blank) for mark in worked},
        answers={name: right_answer(problem, name) for name in marks},
        groups=by_group(problem.blanks[name] for name in marks if name not in written),
    )


def _written(graded: Graded, names: Iterable[str]) -> dict[str, Written]:
    """The written parts among the blanks of these `names`."""
    blanks = graded.problem.blanks if graded.problem else {}
    return {name: blank for name in names if isinstance(blank := blanks.get(name), Written)}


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
