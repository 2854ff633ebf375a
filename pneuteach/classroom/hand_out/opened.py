"""A folder that `assign` wrote, opened again: its problem, its seed and its class."""

import os
import warnings
from functools import cached_property
from pathlib import Path

from pneuteach import problems
from pneuteach.classroom.hand_out.changes import Changes, stored_form
from pneuteach.classroom.hand_out.memory import KEYS, MEMORY, Memory, damaged, read_memory
from pneuteach.classroom.roster import Roster, Student
from pneuteach.errors import InputError, ReadingWarning
from pneuteach.problems.origin import Origin
from pneuteach.problems.registry import lesson_name
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem


class HandOut:
    """`origin` is what to mark against. `notes` tell the instructor where it came from, if that is any news.

    It is the instructor's present file, so that a mend counts, unless that would ask what someone was never shown.
    """

    def __init__(self, folder: Path, memory: Memory) -> None:
        self.folder, self.memory = folder, memory
        self.notes: list[str] = []
        self.file = self._find_file()
        self.origin = self._present() or self._copy()

    @cached_property
    def students(self) -> Roster:
        """Everyone who was handed the problem."""
        return Roster([Student(each.id, each.name, tuple(each.aliases)) for each in self.memory.students])

    def roster_file(self) -> Path:
        """The copy of the roster."""
        path = self.folder / KEYS / self.memory.roster
        if not path.is_file():
            raise InputError(f"{path}, the hand-out's copy of the roster, is gone. Give the class with --roster.")
        return path

    def seed(self, stated: str | None = None) -> str | None:
        """The seed that was handed out with. One that is `stated` must be the same."""
        seed = self.memory.seed
        if stated is not None and normal_id(stated) != normal_id(seed):
            used = f"the seed {seed!r}" if seed else "no seed"
            raise InputError(f"{self.folder} was handed out with {used}, not with {stated!r}. Leave --seed out.")
        return seed

    def as_handed_to(self, student: str | None) -> Problem:
        """The problem as this student has it on paper, before any mend."""
        editions = self.memory.editions
        edition = next((each for each in editions if student in each.students), editions[0])
        return edition.origin().build(student, self.memory.seed)

    def origin_to_run(self) -> Origin:
        """The origin for a grading that may run notebooks. In an exam, the students' code gets none of its files."""
        if not self.memory.exam:
            return self.origin
        return problems.origin_from_data(self.origin.as_data())

    def _find_file(self) -> Path | None:
        for place in self.memory.places:
            path = Path(os.path.normpath(self.folder.resolve() / place))
            if os.path.isfile(path):  # noqa: PTH113  (it never raises)
                return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
        return None

    def _present(self) -> Origin | None:
        if not self.memory.places:
            return None
        instead = f"The copy in {self.folder} is used, as it was handed out."
        if self.file is None:
            self.notes.append(f"{self.memory.places[-1]} is no longer there. {instead}")
            return None
        try:
            origin = problems.find_origin(self.file)
            if all(edition.problem == stored_form(origin) for edition in self.memory.editions):
                return origin
            origin.build(None, None)
            changes = Changes(origin, self.memory.editions, self.memory.seed)
        except InputError as error:
            self.notes.append(indented(f"{self.file} can no longer be used. {instead}", str(error).splitlines()))
            return None
        edited = f"{self.file}, or its line file," if "line" in (origin.as_data().get("base") or ()) else self.file
        if changes.unseen:
            heading = f"{edited} has changed since it was handed out, and is not what the students saw."
            advice = f"{instead} For a mend in the file to count, undo these changes."
            self.notes.append(indented(heading, [*changes.unseen, advice]))
            return None
        heading = f"{edited} was edited after it was handed out, and is used as it is now. The givens are the same."
        self.notes.append(indented(heading, changes.mended))
        return origin

    def _copy(self) -> Origin:
        try:
            origin = self.memory.editions[-1].origin()
            mended = Changes(origin, self.memory.editions, self.memory.seed).mended
        except InputError as error:
            raise damaged(self.folder, str(error)) from None
        if mended:
            self.notes.append(indented("The problem was mended after the first students were handed it.", mended))
        return origin


def open_hand_out(problem: str, prefer_folder: bool = False) -> HandOut | None:
    """The hand-out in the folder that `problem` names, or None if it names no folder.

    A lesson's name means the lesson even if a folder has that name too, unless `prefer_folder`.
    """
    folder = Path(problem)
    if not problem.strip() or not os.path.isdir(folder):  # noqa: PTH112  (it never raises)
        return None
    if lesson_name(problem):
        if not (folder / MEMORY).exists():
            return None
        if not prefer_folder:
            message = f"{problem} was taken for the lesson. For the hand-out in that folder, write ./{problem}"
            warnings.warn(message, ReadingWarning, stacklevel=2)
            return None
    if memory := read_memory(folder):
        return HandOut(folder, memory)
    if any((folder / name).exists() for name in (KEYS, "notebooks", "sheets")):
        raise InputError(
            f"{folder} does not remember its problem: it has no {MEMORY.as_posix()}. An older release wrote it, or its "
            "keys were moved. Name the problem in its place, with the --seed that you handed out with. Or run the same "
            "assign command again, which adds the memory and replaces no file."
        )
    raise InputError(f"{folder} is a folder, but not one that assign wrote. Name that folder, a problem or its file.")


def indented(heading: str, lines: list[str]) -> str:
    """A `heading` with `lines` under it."""
    return "\n  ".join([heading, *lines])
