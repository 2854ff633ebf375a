"""Bring a folder's memory up to date for one run of `assign`, or refuse a run that belongs in another folder."""

import itertools
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from pneuteach.classroom.hand_out import older_folder
from pneuteach.classroom.hand_out.changes import Changes, stored_form
from pneuteach.classroom.hand_out.memory import KEYS, Edition, Memory, Recipient, digest, places_of, read_memory
from pneuteach.classroom.hand_out.opened import indented
from pneuteach.classroom.roster import Roster, Student, as_list, read_roster
from pneuteach.classroom.scoring import seed_in_words
from pneuteach.classroom.submission import listed
from pneuteach.errors import InputError
from pneuteach.files import write_atomically
from pneuteach.problems.origin import Origin
from pneuteach.tutor.personal import normal_id

Files = Mapping[Path, bytes]  # by their places in the folder


@dataclass
class Remembering:
    """One run of `assign` into `folder`. Making it raises InputError if the folder remembers another hand-out."""

    folder: Path
    origin: Origin
    seed: str | None
    exam: bool

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        self._earlier = read_memory(self.folder)
        if self._earlier:
            self._check_memory(self._earlier)

    def save(self, roster: Roster, files: Files) -> None:
        """Remember that `roster` is handed `files`, before they are written. A refusal leaves the folder as it was."""
        data = stored_form(self.origin)
        if self._earlier:
            before = [Student(each.id, each.name, tuple(each.aliases)) for each in self._earlier.students]
            editions, written = list(self._earlier.editions), dict(self._earlier.written)
        else:
            before = self._found_in_older_folder(files)
            editions, written = [Edition(problem=data, students=[each.id for each in before])], {}

        everyone = {normal_id(student.id): student for student in (*before, *roster)}
        known = {normal_id(student.id) for student in before}
        late = [student.id for student in roster if normal_id(student.id) not in known]
        if before and late:
            self.notes.append(f"Added {listed(late, 8)}. Nobody else's numbers have changed.")
        if editions[-1].problem == data:
            late = [*editions.pop().students, *late]
        editions.append(Edition(problem=data, students=late))

        for path, content in files.items():
            can_be_worked_in = path.parts[0] in ("notebooks", "answers.csv")
            if can_be_worked_in and (not os.path.lexists(self.folder / path) or holds(self.folder / path, content)):
                written[path.as_posix()] = digest(content)
        places = places_of(self.origin.file, self.folder)
        if not places and self._earlier:  # this run is from the copy, and the file may yet be put right
            places = self._earlier.places
        Memory(
            seed=self.seed,
            exam=self.exam,
            places=places,
            roster=self._copy_roster(roster, list(everyone.values())),
            students=[Recipient(id=each.id, name=each.name, aliases=list(each.aliases)) for each in everyone.values()],
            editions=editions,
            written=written,
        ).save(self.folder)

    def _check_memory(self, memory: Memory) -> None:
        if memory.exam != self.exam:
            raise self._refusal("It is an exam: add --exam." if memory.exam else "It is homework, and not an exam.")
        if normal_id(memory.seed) != normal_id(self.seed):
            raise self._refusal(f"It has {seed_in_words(memory.seed)}, and this has {seed_in_words(self.seed)}.")
        changes = Changes(self.origin, memory.editions, self.seed)
        if changes.unseen:
            late = f"To add a student to what was handed out, name {self.folder} in place of the problem."
            raise self._refusal("This problem is not the one that its students have.", *changes.unseen, late)
        if changes.mended:
            heading = "The problem was mended after it was handed out, so the earlier keys are out of date."
            self.notes.append(indented(heading, changes.mended))

    def _found_in_older_folder(self, files: Files) -> list[Student]:
        """The students whom a folder with no memory has keys for, once it is sure to hold this very hand-out."""
        students = older_folder.students_with_keys(self.folder)
        for place in dict.fromkeys([*students, *files]):
            path = self.folder / place
            if not os.path.lexists(path) or holds(path, files.get(place)):
                continue
            is_key = place.parent == KEYS and place.suffix == ".html"
            if is_key and (self.exam or not older_folder.is_key_of(path, self.origin, self.seed)):
                raise self._refusal(f"{path} is not the key of this problem and seed.")
            if place.suffix == ".ipynb" and older_folder.opens_another_sheet(path, files[place].decode()):
                raise self._refusal(f"{path} is not the notebook of this problem and seed.")
        return [Student(student) for student in students.values()]

    def _copy_roster(self, roster: Roster, everyone: list[Student]) -> str:
        """The name of the copy. A list of only the late students must not make the folder forget the rest."""
        content, suffix = roster.content, ".csv"
        absent = [student.id for student in everyone if not roster.find(student.id)]
        if absent and roster.system != "plain":
            self.notes.append(
                f"No longer on the roster: {listed(absent, 8)}. Any work of theirs is marked and flagged."
            )
        elif absent:
            content = None
            self.notes.append(f"Not on this roster, but still in the class: {listed(absent, 8)}.")
        if roster.system == "plain" and self._had_an_export():
            self.notes.append("This roster is no Canvas or Moodle export. To have one filled in, grade with --roster.")
        if content is None:
            content = as_list(everyone)
        elif content.startswith(b"PK"):
            suffix = ".xlsx"
        later = (f"roster-{number}{suffix}" for number in itertools.count(2))
        paths = (self.folder / KEYS / name for name in itertools.chain([f"roster{suffix}"], later))
        path = next(path for path in paths if not os.path.lexists(path) or holds(path, content))
        if not os.path.lexists(path):
            write_atomically(path, content)
        return path.name

    def _had_an_export(self) -> bool:
        try:
            return bool(self._earlier and read_roster(self.folder / KEYS / self._earlier.roster).system != "plain")
        except InputError:
            return False

    def _refusal(self, *reasons: str) -> InputError:
        advice = "Nothing was written. For a new hand-out, choose another folder for --out."
        return InputError(indented(f"{self.folder} already holds another hand-out.", [*reasons, advice]))


def holds(path: Path, content: bytes | None) -> bool:
    """Whether there is a file at `path` with just this `content`."""
    try:
        return path.read_bytes() == content
    except OSError:
        return False
