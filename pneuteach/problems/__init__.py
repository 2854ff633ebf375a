"""A name, a line, a line file or an exercise file in; a Problem out."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pneuteach.errors import InputError
from pneuteach.line import Line
from pneuteach.problems import registry
from pneuteach.problems.origin import LessonOrigin, LineOrigin, Origin, base_from_data, is_a_name, unknown_problem
from pneuteach.tutor.problem import Problem

# In the order of the lessons.
NAMES = tuple(registry.NOTEBOOKS)


class Listed(NamedTuple):
    """A lesson or a short exercise of the book. `needs` names the lessons to do first."""

    name: str
    title: str
    minutes: int | None
    needs: tuple[str, ...]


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
        raise InputError('Name the problem in quotes, as in Worksheet("hdpe"), or give the path of its file.')
    if isinstance(problem, str) and (lesson := registry.lesson_name(problem)):
        return LessonOrigin(lesson)

    from pneuteach.problems.exercise import Exercise, is_exercise  # a lesson does not need it

    if isinstance(problem, str) and is_a_name(problem.strip()) and not Path(problem).is_file():
        name, exercises = problem.strip().lower().replace("_", "-"), registry.exercises()
        if name in exercises:
            return Exercise.read(exercises[name], LineOrigin.text_at(exercises[name]), name)
        if Path(f"{problem}.toml").is_file():
            raise InputError(f"There is no problem named {problem!r}. Did you mean the file {problem}.toml?")
        raise InputError(unknown_problem(problem, exercises if "/" in name and exercises else NAMES))
    text = LineOrigin.text_at(problem)
    if is_exercise(text):
        return Exercise.read(problem, text)
    try:
        return LineOrigin.read(problem, text)
    except InputError as error:
        if "route" in text.lower():
            raise
        raise type(error)(f"{error}\nIf it is an exercise, it needs a [[step]] or a question, or based_on.") from None


def origin_from_data(data: Mapping[str, Any]) -> Origin:
    """The origin whose `as_data` gave this."""
    if "exercise" not in data:
        return base_from_data(data)
    from pneuteach.problems.exercise import Exercise

    return Exercise.from_data(data)


def load(problem: str | os.PathLike[str] | Line, student: str | None = None, seed: str | None = None) -> Problem:
    """The problem that a name, a line or a file gives. A seed makes the numbers personal.

    >>> len(load("hdpe", "s1024", "autumn").blanks)
    48
    """
    return find_origin(problem).load(student, seed)


def catalogue() -> list[Listed]:
    """Each lesson, followed by its short exercises. No problem is built.

    >>> catalogue()[1].name, catalogue()[1].needs
    ('particle', ('start',))
    """
    found, exercises = [], registry.exercises()
    for lesson in NAMES:
        found.append(_listed(lesson, registry.lesson_folder(lesson) / "questions.toml", []))
        found += [_listed(name, path, [lesson]) for name, path in exercises.items() if name.startswith(f"{lesson}/")]
    return found


def _listed(name: str, path: Path, needs: list[str]) -> Listed:
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    return Listed(name, tables["title"], tables.get("minutes"), tuple(tables.get("needs", needs)))
