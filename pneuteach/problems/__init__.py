"""The worksheets. Each is a module whose `build(pick)` returns a Problem."""

import importlib
import os
from pathlib import Path

from pneuteach.errors import InputError, unknown_name
from pneuteach.line import Line
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

# In the order of the lessons.
NAMES = (
    "start",
    "particle",
    "saltation",
    "choking",
    "momentum",
    "friction",
    "sizing",
    "hdpe",
    "vacuum",
    "air-lift",
    "scale-up",
    "dense-phase",
    "capstone",
)


def load(problem: str | os.PathLike[str] | Line, student: str | None = None, seed: str | None = None) -> Problem:
    """A built-in problem by name, or the worksheet of a line or a line file. A seed makes the numbers personal."""
    if not isinstance(problem, str | os.PathLike | Line):
        raise InputError('Name the problem in quotes, as in Worksheet("hdpe"), or give the path of a line file.')
    if isinstance(problem, str) and (name := problem.strip().lower().replace("_", "-")) in NAMES:
        module = importlib.import_module(f"pneuteach.course.{name.replace('-', '_')}.problem")
        return module.build(Picker(name, student, seed))
    if isinstance(problem, str) and problem.replace("-", "_").isidentifier() and not Path(problem).is_file():
        raise InputError(unknown_name(problem, NAMES, "problem") + " Or give the path of a line file.")
    from pneuteach.problems.any_line import from_line

    if isinstance(problem, Line):
        return from_line(problem, student, seed)
    line = Line.load(problem)
    try:
        return from_line(line, student, seed)
    except InputError as error:
        raise type(error)(f"{problem}: {error}") from None
