"""The worked solution of one student's problem, as a page that needs no network."""

from __future__ import annotations

from pneuteach.calculation import Step
from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.graded import full_marks, is_weighted
from pneuteach.classroom.render import by_group, render
from pneuteach.classroom.working import right_answer, sentence, steps_before
from pneuteach.tutor.blanks import Written
from pneuteach.tutor.help import worked_solution
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem


def key_page(
    problem: Problem, student: str | None = None, seed: str | None = None, drawing: Drawing | None = None
) -> str:
    """A worked solution to print, with every step on the way.

    `problem` has this student's numbers already. With no `drawing`, the page shows the route of any line that it has.
    """
    return worked_page("key.html", problem, student, seed, drawing)


def worked_page(
    template: str, problem: Problem, student: str | None, seed: str | None, drawing: Drawing | None, **more: object
) -> str:
    """The key's `template`, or one that extends it and takes `more` values."""
    seen: set[str] = set()
    return render(
        template,
        problem=problem,
        student=student if normal_id(student) else None,
        seed=seed if normal_id(seed) else None,
        drawing=drawing or route_drawing(problem),
        total=full_marks(problem),
        shows_marks=is_weighted(problem),
        groups=by_group(problem.blanks.values()),
        answers={name: right_answer(problem, name) for name in problem.blanks},
        before={
            name: [(sentence(step.meaning), _worked(problem, step)) for step in steps_before(problem, name, seen)]
            for name in problem.blanks
        },
        solutions={name: _own_working(problem, name) for name in problem.blanks},
        **more,
    )


def _worked(problem: Problem, step: Step) -> str:
    return problem.calculation.working(step.name)._repr_markdown_()


def _own_working(problem: Problem, name: str) -> str:
    blank, step = problem.blanks[name], problem.entry(name)
    if isinstance(step, Step):
        return f"{_worked(problem, step)}\n\n{blank.working}"
    if isinstance(blank, Written) and blank.working:
        return f"**Model answer**\n\n{blank.working}"
    if isinstance(blank, Written):
        return "There is no model answer. Mark this by your own judgement."
    return worked_solution(problem, name)
