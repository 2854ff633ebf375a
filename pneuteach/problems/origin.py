"""Where a problem comes from, and all that follows from that: its notebook, its files and its pictures."""

import importlib
import os
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol, Self

from pneuteach.errors import InputError, unknown_name
from pneuteach.files import read_text
from pneuteach.files.course import COURSE, course_files
from pneuteach.line import Line
from pneuteach.line.model import SIZE_LIMIT
from pneuteach.problems import registry
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

EXERCISE = "exercise-"  # starts the name of an instructor's problem


class Pictures(Protocol):
    """Functions that take the Problem, by name. A figure gives a Picture, and an explorer gives an Explorer.

    The first figure sets the scene and gives no answer away, so it goes on printed pages.
    """

    FIGURES: Mapping[str, Callable[[Problem], Any]]
    EXPLORERS: Mapping[str, Callable[[Problem], Any]]


@dataclass(frozen=True)
class WrittenNotebook:
    """The `text` of a notebook that an author wrote. It opens its problem with `Worksheet("NAME")`."""

    text: str


@dataclass(frozen=True)
class FirstCell:
    """What a notebook starts with when the rest is derived from its problem.

    `code` leaves what Worksheet takes in `variable`, which is a plain noun since the notebook's text uses it too.
    """

    variable: str
    code: str


class Origin(ABC):
    """A source of one problem, in every student's version. To add a kind, subclass it and extend `find_origin`."""

    file: str | None = None  # the path that it was read from, as the user wrote it
    note = ""  # Markdown that follows the statement when the worksheet is shown
    is_computable_by_students = True  # whether the package itself holds its solution or its method

    def load(self, student: str | None = None, seed: str | None = None) -> Problem:
        """The problem as `build` gives it. An error names the file, if there is one."""
        try:
            return self.build(student, seed)
        except InputError as error:
            if self.file is None:
                raise
            raise type(error)(f"{self.file}: {error}") from None

    @abstractmethod
    def build(self, student: str | None, seed: str | None) -> Problem:
        """The problem with this student's numbers, or with everyone's if there is no seed."""

    @abstractmethod
    def as_data(self) -> dict[str, Any]:
        """All that it takes to build the problem again with no file, for JSON. `problems.origin_from_data` reads it."""

    @abstractmethod
    def code(self) -> str:
        """A Python expression for Worksheet's first argument, which needs no file."""

    @abstractmethod
    def notebook(self) -> WrittenNotebook | FirstCell:
        """The notebook to hand out, or else the cell from which one can be derived."""

    @abstractmethod
    def pictures(self) -> Pictures:
        """The problem's figures and explorers. This loads matplotlib."""

    def files_to_hand_out(self) -> dict[Path, bytes]:
        """What the notebook that is handed out reads, by its place beside that notebook."""
        return {}

    def files_to_run_with(self) -> dict[Path, bytes]:
        """What any student's notebook may read, by its place beside that notebook."""
        return self.files_to_hand_out()

    def respellings(self) -> list[tuple["Origin", dict[str, str]]]:
        """Ways to write this problem that keep its name but change its personal numbers, each with its changes."""
        return []


class LessonOrigin(Origin):
    """A lesson of the course. `name` is one of `problems.NAMES`."""

    def __init__(self, name: str) -> None:
        self.name = name

    def build(self, student: str | None, seed: str | None) -> Problem:
        return self.build_with(Picker(self.name, student, seed))

    def build_with(self, pick: Picker) -> Problem:
        """The problem with the numbers that `pick` chooses, and the givens that it sets."""
        problem = registry.lesson_module(self.name, "problem").build(pick)
        if problem.name != self.name:  # its answers would be recorded as another problem's
            raise InputError(f"The lesson {self.name} calls itself {problem.name}. Mend the name in its questions.")
        return problem

    def as_data(self) -> dict[str, Any]:
        return {"lesson": self.name}

    def code(self) -> str:
        return repr(self.name)

    def notebook(self) -> WrittenNotebook:
        return WrittenNotebook(self._text)

    def pictures(self) -> Pictures:
        return registry.lesson_module(self.name, "pictures")

    def files_to_hand_out(self) -> dict[Path, bytes]:
        folder = COURSE / "lessons"
        data = [file for file in course_files(folder) if file.suffix != ".ipynb"]
        return {file: (folder / file).read_bytes() for file in data if file.name in self._text}

    @cached_property
    def _text(self) -> str:
        path = COURSE / "lessons" / registry.NOTEBOOKS[self.name]
        if not path.is_file():
            raise InputError(
                f"There is no lesson for the problem {self.name} in {path.parent}. Install pneuteach again."
            )
        return path.read_text(encoding="utf-8")


class LineOrigin(Origin):
    """Any conveying `line`, with the `file` that it was read from if there is one."""

    note = '`sheet.figure("route")` draws the route, with its lengths.'

    def __init__(self, line: Line, file: str | None = None) -> None:
        self.line = line
        self.file = file

    @staticmethod
    def text_at(path: str | os.PathLike[str]) -> str:
        """The text of a file that may be a line file."""
        return read_text(path, limit=SIZE_LIMIT)

    @classmethod
    def read(cls, path: str | os.PathLike[str], text: str) -> Self:
        """The line in the file at `path`, which holds this `text`."""
        return cls(Line.from_toml(text, source=str(path)), file=str(path))

    def build(self, student: str | None, seed: str | None) -> Problem:
        return self.build_with(Picker(f"line-{self.line.fingerprint}", student, seed))

    def build_with(self, pick: Picker) -> Problem:
        """The problem with the numbers that `pick` chooses, and the givens that it sets."""
        from pneuteach.problems.any_line import from_line  # it loads the methods, which a lesson may not need

        return from_line(self.line, pick)

    def as_data(self) -> dict[str, Any]:
        return {"line": self.line.to_toml()}

    def code(self) -> str:
        return f"Line.from_toml({self.line.to_toml()!r})"

    def notebook(self) -> FirstCell:
        quoted = self.line.to_toml().replace("\\", "\\\\").replace('"""', r"\"\"\"").rstrip()
        return FirstCell("line", f'from pneuteach.line import Line\n\nline = Line.from_toml("""\n{quoted}\n""")')

    def pictures(self) -> Pictures:
        # By name, as a lesson's are: pictures are made of widgets, which belong to a higher layer.
        return importlib.import_module("pneuteach.notebook.line_pictures")

    def files_to_run_with(self) -> dict[Path, bytes]:
        if self.file is None:
            return {}
        return {Path(Path(self.file).name): self.line.to_toml().encode("utf-8")}

    def respellings(self) -> list[tuple[Origin, dict[str, str]]]:
        from pneuteach.problems.any_line import respellings

        return [(LineOrigin(line), changes) for line, changes in respellings(self.line)]


def base_from_data(data: Mapping[str, Any]) -> LessonOrigin | LineOrigin:
    """The lesson or the line whose `as_data` gave this."""
    if "lesson" not in data:
        return LineOrigin(Line.from_toml(data["line"]))
    if data["lesson"] not in registry.NOTEBOOKS:
        raise InputError(unknown_problem(data["lesson"], registry.NOTEBOOKS))
    return LessonOrigin(data["lesson"])


def is_a_name(text: str) -> bool:
    """Whether `text` looks like the name of a lesson, or of one of its exercises, and not like a file's."""
    lesson, slash, exercise = text.partition("/")
    if slash:
        return bool(registry.lesson_name(lesson) and re.fullmatch(r"[\w-]*", exercise))
    return text.replace("-", "_").isidentifier()


def unknown_problem(name: str, known: Iterable[str]) -> str:
    """The message for a `name` that is no problem's."""
    return unknown_name(name, known, "problem") + " Or give the path of a line file or an exercise file."


def in_words(recorded_name: str) -> str:
    """What to call a problem of which only the name in a student's answers is known.

    >>> in_words("hdpe"), in_words("line-3f9a"), in_words("exercise-week3")
    ('hdpe', 'a line file', 'the exercise week3')
    """
    if recorded_name.startswith(EXERCISE):
        return f"the exercise {recorded_name.removeprefix(EXERCISE)}"
    return "a line file" if recorded_name.startswith("line-") else recorded_name
