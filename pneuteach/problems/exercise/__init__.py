"""An exercise: a problem that one text file describes.

Each file imports only from those after it:

    asking              the questions, and one student's Problem
    formula_questions   a formula to derive, over the exercise's own symbols
    plan                the givens and steps, checked once and worked for any student
    variants            try the personal numbers
    conditions          a choice that the numbers decide
    traps               formulas that would not give what their author means
    formula_steps       a step from a formula
    results             whether its result is absolute, a difference or a count of turns
    steps, givens       what feeds each step, and what each given is
    variables           a symbol, a meaning and a role from what an author wrote
    mistakes, picture   mistakes of any subject; an author's picture
    file                the keys of the file
"""

import base64
import importlib
import json
import os
import re
import textwrap
import unicodedata
import warnings
import zlib
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Self

from pneuteach.errors import InputError, ReadingWarning
from pneuteach.files import read_bytes
from pneuteach.problems import registry
from pneuteach.problems.exercise.asking import Asking
from pneuteach.problems.exercise.file import VERSION, checked_file, is_exercise, tables_in
from pneuteach.problems.exercise.picture import read_picture
from pneuteach.problems.exercise.plan import Base, Plan
from pneuteach.problems.faults import Faults
from pneuteach.problems.origin import (
    EXERCISE,
    FirstCell,
    LessonOrigin,
    LineOrigin,
    Origin,
    Pictures,
    base_from_data,
    is_a_name,
    unknown_problem,
)
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

__all__ = ["Exercise"]

_LONGEST_NAME = 80
_LARGEST_UNPACKED = 20_000_000


class Exercise(Origin):
    """An exercise, from the parsed `tables` of its file. An InputError lists every fault in it, and in `faults`.

    `name` is that of its problem. `order` has the kind of each step and question, `base` is what it is based on, and
    `picture` the bytes of its picture.
    """

    def __init__(
        self,
        name: str,
        tables: dict[str, Any],
        order: list[str],
        base: Base | None = None,
        picture: bytes = b"",
        faults: Faults | None = None,
    ) -> None:
        faults = faults or Faults()
        file = checked_file(tables, faults)
        if file.based_on and base is None:  # every name would be unknown
            faults.raise_any()
        self.name, self._tables, self._order, self._base, self._picture = name, tables, order, base, picture
        self.is_computable_by_students = base is not None or not name.startswith(EXERCISE)
        self._alt = file.picture_alt or "The picture that goes with the problem."
        self._beside: list[Path] = []
        self._plan = Plan(name, file, base, faults)
        usual = self._plan.base_problem
        title = file.title or file.name or name.removeprefix(EXERCISE)
        if usual and not file.title and not (file.given and re.search(r"\d", usual.title)):  # a number may be outdated
            title = usual.title
        self._asking = Asking(file.model_copy(update={"name": name, "title": title}), order, self._plan, faults)
        faults.raise_any()
        self._has_tried_variants = False

    @classmethod
    def read(cls, path: str | os.PathLike[str], text: str, name: str = "") -> Self:
        """The exercise in the file at `path`, which holds this `text`. Only the book's own are given a `name`."""
        try:
            exercise = cls._read(Path(path), text, name)
        except InputError as error:
            raise type(error)(f"{path}: {error}") from None
        exercise.file = None if name else str(path)
        for doubt in exercise._plan.doubts:
            warnings.warn(f"{path}: {doubt}", ReadingWarning, stacklevel=2)
        return exercise

    @classmethod
    def _read(cls, path: Path, text: str, name: str) -> Self:
        tables, order = tables_in(text)
        faults = Faults()
        file = checked_file(tables, faults)
        base, picture = None, b""
        with faults.at("based_on"):
            base = _find_base(file.based_on.strip(), path.parent)
        with faults.at("picture"):
            if file.picture:
                picture = read_picture(_inside(path.parent, file.picture))
        exercise = cls(name or _problem_name(file.name or path.stem), tables, order, base, picture, faults)
        exercise._beside = [Path(each.replace("\\", "/")) for each in (path.name, file.picture, file.based_on) if each]
        return exercise

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """The exercise whose `as_data` gave this."""
        if data["version"] != VERSION:
            raise InputError("This exercise was made by a later version of pneuteach. Update pneuteach.")
        base = data["base"] and base_from_data(data["base"])
        return cls(data["exercise"], data["tables"], data["order"], base, base64.b64decode(data["picture"]))

    @classmethod
    def unpack(cls, packed: str) -> Self:
        """The exercise that the first cell of a handed-out notebook holds."""
        try:
            data = json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), _LARGEST_UNPACKED))
        except (ValueError, zlib.error):
            raise InputError(
                "The first cell has been changed. Copy it again from the notebook as you got it."
            ) from None
        return cls.from_data(data)

    def build(self, student: str | None, seed: str | None) -> Problem:
        pick = Picker(self.name, student, seed)
        if not (pick.is_personal or self._has_tried_variants) and self.file:
            faults = Faults()
            self._plan.try_base_variants(faults)
            faults.raise_any()
            self._has_tried_variants = True
        try:
            return self._asking.problem(*self._plan.worked(pick))
        except InputError as error:
            raise type(error)(f"The numbers of {student!r} do not work. {error}") from None

    def as_data(self) -> dict[str, Any]:
        return {
            "exercise": self.name,
            "version": VERSION,
            "tables": self._tables,
            "order": self._order,
            "base": self._base and self._base.as_data(),
            "picture": base64.b64encode(self._picture).decode(),
        }

    def _packed(self) -> str:
        """This keeps the answers from a passing glance, and no more."""
        return base64.b64encode(zlib.compress(json.dumps(self.as_data()).encode(), 9)).decode()

    def code(self) -> str:
        return f"Exercise.unpack({self._packed()!r})"

    def notebook(self) -> FirstCell:
        lines = "\n".join(textwrap.wrap(self._packed(), 100))
        return FirstCell("exercise", f'from pneuteach import Exercise\n\nexercise = Exercise.unpack("""\n{lines}\n""")')

    def pictures(self) -> Pictures:
        inherited = self._base.pictures() if self._base else SimpleNamespace(FIGURES={}, EXPLORERS={})
        own = {"picture": partial(_figure, self._picture, self._alt)} if self._picture else {}
        return SimpleNamespace(FIGURES={**own, **inherited.FIGURES}, EXPLORERS=inherited.EXPLORERS)

    def files_to_run_with(self) -> dict[Path, bytes]:
        folder = Path(self.file or "").parent
        inside = [each for each in self._beside if self.file and not each.is_absolute() and ".." not in each.parts]
        return {each: read_bytes(folder / each) for each in inside if (folder / each).is_file()}


def _figure(image: bytes, alt: str, _: Problem) -> Any:
    # By name, as a lesson's are: pictures belong to a higher layer.
    return importlib.import_module("pneuteach.notebook.exercise_pictures").picture(image, alt)


def _problem_name(name: str) -> str:
    """Its start keeps it apart from every lesson, now and later. Disks differ on letter case and on accents."""
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    if len(plain) > _LONGEST_NAME or not plain.isprintable():
        raise InputError(f'Give it a plain name of at most {_LONGEST_NAME} characters, such as name = "week3".')
    return EXERCISE + plain


def _inside(folder: Path, name: str) -> Path:
    """What is handed to a whole class must not come from elsewhere on the disk."""
    path = folder / name.replace("\\", "/")
    if "\0" in name or not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{name!r} is not in the exercise's folder. Put it there, and give its name.")
    return path


def _find_base(name: str, folder: Path) -> Base | None:
    if not name:
        return None
    if lesson := registry.lesson_name(name):
        return LessonOrigin(lesson)
    if "\0" in name:
        raise InputError("Give the name of a lesson's problem, or of a line file.")
    path = folder / name.replace("\\", "/")
    if name in registry.exercises():
        raise InputError(f"{name} is an exercise. To change it, copy its file: {registry.exercises()[name]}")
    if is_a_name(name) and not path.is_file():
        raise InputError(unknown_problem(name, registry.NOTEBOOKS))
    text = LineOrigin.text_at(path)
    if is_exercise(text):
        raise InputError(
            f"{name} is an exercise. Base this one on a lesson's problem or a line file, or copy that one."
        )
    return LineOrigin.read(path, text)
