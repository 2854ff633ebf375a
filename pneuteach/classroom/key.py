"""The worked solution of one student's problem, as a page that needs no network."""

from __future__ import annotations

from pneuteach.calculation import Step
from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.render import by_group, render
from pneuteach.classroom.working import right_answer, sentence, steps_before
from pneuteach.tutor.help import worked_solution
from pneuteach.tutor.problem import Problem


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
