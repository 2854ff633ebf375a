"""Finds a lesson by its name. This is all that the library knows of the course."""

import importlib
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType

_COURSE = "pneuteach.course"

# The file of each lesson's notebook, by the name of its problem, in the order of the lessons.
NOTEBOOKS: Mapping[str, str] = importlib.import_module(_COURSE).LESSONS


def lesson_name(text: str) -> str | None:
    """The name of the lesson that `text` spells, in any case and with _ or -, or None if there is no such lesson.

    >>> lesson_name(" Air_Lift"), lesson_name("plant.toml")
    ('air-lift', None)
    """
    name = text.strip().lower().replace("_", "-")
    return name if name in NOTEBOOKS else None


def lesson_module(name: str, module: str) -> ModuleType:
    """One module of a lesson's folder: "problem" or "pictures". No other lesson is loaded."""
    folder = name.replace("-", "_")
    return importlib.import_module(f"{_COURSE}.{folder}.{module}")


def lesson_folder(name: str) -> Path:
    """The folder that holds a lesson's wording and its exercises."""
    return Path(importlib.import_module(_COURSE).__path__[0], name.replace("-", "_"))


def exercises() -> dict[str, Path]:
    """The file of each of the book's short exercises, by a name such as "saltation/turn-down", lesson by lesson."""
    return {
        f"{lesson}/{path.stem}": path
        for lesson in NOTEBOOKS
        for path in sorted(lesson_folder(lesson).glob("exercises/*.toml"))
    }
