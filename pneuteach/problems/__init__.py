"""A lesson's name, a line or a line file in; a Problem out."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pneuteach.errors import InputError, unknown_name
from pneuteach.line import Line
from pneuteach.problems import registry
from pneuteach.problems.origin import LessonOrigin, LineOrigin, Origin
from pneuteach.tutor.problem import Problem

# In the order of the lessons.
NAMES = tuple(registry.NOTEBOOKS)


def find_origin(problem: str | os.PathLike[str] | Line | Origin) -> Origin:
    """Where the problem that a user named comes from. Only this tells the kinds apart, and it reads a file once.

    >>> find_origin("HDPE").code()
    "'hdpe'"
    """
    if isinstance(problem, Origin):
        return problem
    if isinstance(problem, Line):
        return LineOrigin(problem)
    if not isinstance(problem, str | os.PathLike):
        raise InputError('Name the problem in quotes, as in Worksheet("hdpe"), or give the path of a line file.')
    if isinstance(problem, str):
        if name := registry.lesson_name(problem):
            return LessonOrigin(name)
        looks_like_a_name = problem.replace("-", "_").isidentifier()
        if looks_like_a_name and not Path(problem).is_file():
            raise InputError(unknown_name(problem, NAMES, "problem") + " Or give the path of a line file.")
    return LineOrigin(Line.load(problem), file=str(problem))


def origin_from_data(data: Mapping[str, Any]) -> Origin:
    """The origin whose `as_data` gave this."""
    if "lesson" in data:
        return LessonOrigin(data["lesson"])
    return LineOrigin(Line.from_toml(data["line"]))


def load(problem: str | os.PathLike[str] | Line, student: str | None = None, seed: str | None = None) -> Problem:
    """A lesson's problem by name, or the worksheet of a line or a line file. A seed makes the numbers personal.

    >>> len(load("hdpe", "s1024", "autumn").blanks)
    48
    """
    return find_origin(problem).load(student, seed)
