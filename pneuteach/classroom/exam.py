"""An exam paper to print, and its mark scheme."""

from __future__ import annotations

from itertools import count, product
from string import ascii_lowercase
from typing import TYPE_CHECKING

from pneuteach.classroom.drawing import Drawing, route_drawing
from pneuteach.classroom.key import key_page
from pneuteach.classroom.render import render
from pneuteach.tutor.problem import Problem

if TYPE_CHECKING:
    from pneuteach.classroom.roster import Student


def letters(problem: Problem) -> dict[str, str]:
    """The letter of each blank's part, by the blank's name: a, b and so on, and after z come aa, ab."""
    labels = ("".join(label) for length in count(1) for label in product(ascii_lowercase, repeat=length))
    return dict(zip(problem.blanks, labels, strict=False))


def paper(problem: Problem, student: Student, drawing: Drawing | None = None) -> str:
    """One student's part of `sheets_page`: lettered parts with room for working. `drawing` is as for `key_page`."""
    drawing = drawing or route_drawing(problem)
    return render("exam.html", problem=problem, student=student, drawing=drawing, letters=letters(problem))


def mark_scheme(
    problem: Problem, student_id: str | None = None, seed: str | None = None, drawing: Drawing | None = None
) -> str:
    """A whole page from which to mark one student's `paper`. The arguments are those of `key_page`."""
    return key_page(problem, student_id, seed, drawing)
