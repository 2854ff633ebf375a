"""Whose work is this? The learning system's word counts first, then a file named for a student, then the id inside."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from pneuteach.classroom.roster import Roster, Student
from pneuteach.classroom.submission import Submission, listed
from pneuteach.classroom.uploads import is_zip
from pneuteach.files import safe_name
from pneuteach.tutor.notebook_file import HAND_IN_WORD
from pneuteach.tutor.personal import normal_id

_CANVAS = re.compile(r"(?P<name>.+?)(?:_(?:LATE|late))?_(?P<account>\d+)_(?P<attachment>\d+)_(?P<file>.+)")
_MOODLE = re.compile(r"(?P<name>.+)_(?P<account>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
_COPY = re.compile(r"( ?\(\d+\)|-Copy\d+| - Copy)+$")
_SUFFIXES = re.compile(r"(\.(ipynb|json|txt))+$|\.\w{1,5}$", re.IGNORECASE)
_HAND_IN = re.compile(rf"{HAND_IN_WORD}(?=( ?\(\d+\))*\.json(\.txt)?$)", re.IGNORECASE)
_LONGEST_ID = 100
_SHORTEST_ID_IN_A_NAME = 4  # the 07 of a lesson's name is nobody's id

_Moment = tuple[tuple[str, ...], str, int]  # one answer: its file's folder, its blank and its time


@dataclass(frozen=True)
class Uploader:
    """Who Canvas or Moodle says handed a file in."""

    system: str
    account: str
    name: str


@dataclass
class StudentWork:
    """All that one student handed in."""

    student: Student
    submissions: list[Submission] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    def has_id(self, student: str | None) -> bool:
        """Whether the id `student` is this student's own, or one of their aliases on the roster."""
        return normal_id(student) in map(normal_id, (self.student.id, *self.student.aliases))


def stated_ids(submission: Submission) -> list[str]:
    """The ids that a submission states, the last used first."""
    by_time = sorted(submission.records, key=lambda record: -record.time)
    stated = dict.fromkeys([submission.student, *(record.student for record in by_time)])
    spellings = {normal_id(each): " ".join(each.split())[:_LONGEST_ID] for each in stated if each}
    return [spelling for key, spelling in spellings.items() if key]


def work_by_student(submissions: Sequence[Submission], roster: Roster | None) -> list[StudentWork]:
    """The work of everyone on the roster, in its order, and then that of anyone else."""
    finder = _OwnerFinder(roster or Roster([]), submissions)
    class_work: dict[tuple[str, Uploader | None], StudentWork] = {
        (normal_id(s.id), None): StudentWork(s) for s in roster or ()
    }
    uploaders: dict[str, set[Uploader]] = defaultdict(set)
    # A student may hand in the class's table with one row filled in.
    kept = (each for each in submissions if not (each.row and each.is_stray and finder.uploader(each)))
    owners = [(submission, *finder.owner(submission)) for submission in kept]
    for _, student, uploader in owners:
        if uploader:
            uploaders[normal_id(student.id)].add(uploader)
    for submission, student, uploader in owners:
        key = normal_id(student.id)
        # An uploader who gives an id that someone else uses too is kept apart.
        is_contested = uploader and (len(uploaders[key]) > 1 or key in finder.enrolled_uploaders)
        claimant = uploader if is_contested else None
        work = class_work.setdefault((key, claimant), StudentWork(student))
        if claimant and not work.submissions:
            work.flags.append(f"id disagrees: {claimant.name} handed this in as {student.id}, and so did someone else.")
        if roster and not roster.find(student.id) and not work.submissions:
            work.flags.append(f"not on the roster: {submission.source}")
        work.submissions.append(submission)
        if others := [other for other in stated_ids(submission) if not work.has_id(other)]:
            submission.flags.append(f"id disagrees: {submission.source} is {student.id}'s but names {listed(others)}.")
    is_plain = roster is None or roster.system == "plain"  # an export knows who has really handed nothing in
    return [work for (key, _), work in class_work.items() if work.submissions or not (is_plain and uploaders[key])]


class _OwnerFinder:
    def __init__(self, roster: Roster, submissions: Sequence[Submission]) -> None:
        self.roster = roster
        self._by_file_name: dict[str, Student] = {}
        self._by_name: dict[str, set[Student]] = defaultdict(set)
        for student in roster:
            for spelling in (student.id, normal_id(student.id)):
                self._by_file_name[safe_name(spelling)] = student
            words = [_letters(word) for word in student.name.replace(",", " ").split()]
            for first in range(len(words)):  # the family name may come first or last
                self._by_name["".join(words[first:] + words[:first])].add(student)
        self._canvas_accounts: dict[str, set[str]] = defaultdict(set)
        for part in (part for each in submissions for part in each.parts):
            if found := self._canvas_uploader(part):
                self._canvas_accounts[_letters(found.name)].add(found.account)
        notebooks = [each for each in submissions if not each.is_hand_in]
        hand_ins = [each for each in submissions if each.is_hand_in]
        self._notebooks_in = _count_in_folders(notebooks) | _count_in_folders(hand_ins)  # one of each is one student's
        self._written_by = _notebooks_by_answer(notebooks) if hand_ins else {}
        self._lookalikes = self._find_lookalikes(submissions)
        self._common_names = _common_names(submissions)
        self._stated: dict[Uploader, str] = {}
        self.enrolled_uploaders: set[str] = set()  # the ids of those on the roster who handed something in
        for submission in submissions:
            uploader = self.uploader(submission)
            if uploader is None:
                continue
            is_empty_row = submission.row and not submission.records
            if known := self._enrolled(uploader):
                self.enrolled_uploaders.add(normal_id(known.id))
            elif not is_empty_row and (stated := stated_ids(submission)):
                self._stated[uploader] = stated[0]

    def owner(self, submission: Submission) -> tuple[Student, Uploader | None]:
        """The student, and the uploader too if the roster does not know that person."""
        uploader = self.uploader(submission)
        if uploader and (known := self._enrolled(uploader)):
            is_namesake = known in self._by_name.get(_letters(uploader.name), ())
            if uploader.system == "moodle" and not is_namesake and self._only_one_named(known.name) is known:
                submission.flags.append(
                    f"id disagrees: {uploader.name} handed this in, under {known.name}'s participant number. "
                    "Check that the zip and the worksheet are of one assignment."
                )
            return known, None
        if uploader:
            stated = self._stated.get(uploader, f"{uploader.name}_{uploader.account}")
            known = self.roster.find(stated)
            if known and self.roster.system == uploader.system:
                submission.flags.append(f"id disagrees: {uploader.name}, who is not on the roster, handed this in.")
            return known or Student(stated, uploader.name), uploader
        if not submission.row and (known := self._named_by(submission.parts)):
            return known, None
        if submission.is_hand_in and not stated_ids(submission):
            for moment in _moments(submission):
                if notebook := self._written_by.get(moment):
                    return self.owner(notebook)
        stated = next(iter(stated_ids(submission)), None) or self._file_id(submission)
        return self.roster.find(stated) or Student(stated), None

    def uploader(self, submission: Submission) -> Uploader | None:
        for part in submission.parts:
            if match := _MOODLE.fullmatch(part):
                return Uploader("moodle", match["account"], match["name"])
            uploader = self._canvas_uploader(part)
            if uploader and uploader not in self._lookalikes:
                return uploader
        return None

    def _canvas_uploader(self, name: str) -> Uploader | None:
        if match := _CANVAS.fullmatch(name):
            # A date in a name, as in hw_2026_10_01.ipynb, has the same shape.
            is_plausible = len(match["attachment"]) > 2 and not re.search(r"\d", match["name"])
            if is_plausible or self.roster.with_account("canvas", match["account"]):
                return Uploader("canvas", match["account"], match["name"])
        return None

    def _find_lookalikes(self, submissions: Sequence[Submission]) -> set[Uploader]:
        """CHE_301_2026_fall is shaped like a name from Canvas, but Canvas numbers each person and each file apart."""
        ids: dict[Uploader, set[str]] = defaultdict(set)
        files: dict[tuple[Uploader, str], set[str]] = defaultdict(set)
        for submission in (each for each in submissions if each.records):
            for depth, part in enumerate(submission.parts):
                uploader = self._canvas_uploader(part)
                if uploader is None or self._enrolled(uploader):
                    continue
                if is_zip(part) and any(map(is_zip, submission.parts[:depth])):
                    break  # one student's zip, in the class's
                attachment = _CANVAS.sub(r"\g<attachment>", part)
                ids[uploader].update(map(normal_id, stated_ids(submission)[:1]))
                files[uploader, attachment].add("/".join(submission.parts[depth:]))
        shared = {uploader for (uploader, _), names in files.items() if len(names) > 1}
        return shared | {uploader for uploader, stated in ids.items() if len(stated) > 1}

    def _enrolled(self, uploader: Uploader) -> Student | None:
        if uploader.system == self.roster.system:
            # Moodle numbers the participants afresh for each assignment, so the name of another one overrules it.
            known = self.roster.with_account(uploader.system, uploader.account)
            if uploader.system == "canvas" or known in self._by_name.get(_letters(uploader.name), {known}):
                return known
        if uploader.system == "canvas" and len(self._canvas_accounts[_letters(uploader.name)]) > 1:
            return None  # two people of one name
        return self._only_one_named(uploader.name)

    def _only_one_named(self, name: str) -> Student | None:
        namesakes = self._by_name.get(_letters(name), set())
        return next(iter(namesakes)) if len(namesakes) == 1 else None

    def _named_by(self, parts: tuple[str, ...]) -> Student | None:
        """The one student on the roster that the file is named for, or else its folder.

        A folder with just one notebook comes first, since a copied file keeps its author's name.
        """
        folders = [parts[:end] for end in range(len(parts) - 1, 1, -1)]  # from the file's own outward
        own = [_folder_name(folder[-1]) for folder in folders if self._notebooks_in[folder] == 1]
        for name in (*own, _stem(parts[-1]), *(_folder_name(folder[-1]) for folder in folders)):
            if known := self._by_file_name.get(name) or self.roster.find(name) or self._only_one_named(name):
                return known
            words = {*re.split(r"[\W_]+", name), *re.split(r"[\s_]+", name)}
            found = {self.roster.find(word) for word in words if len(word) >= _SHORTEST_ID_IN_A_NAME} - {None}
            if len(found) == 1:
                return found.pop()
        return None

    def _file_id(self, submission: Submission) -> str:
        if submission.row:
            submission.flags.append(f"no id: {submission.source} names no student.")
            return submission.source
        name = _stem(submission.parts[-1])
        if name in self._common_names and len(submission.parts) > 1:
            name = _folder_name(submission.parts[-2])
        return name or submission.source


def _count_in_folders(submissions: Sequence[Submission]) -> Counter[tuple[str, ...]]:
    return Counter(each.parts[:depth] for each in submissions if each.records for depth in range(len(each.parts)))


def _moments(submission: Submission) -> set[_Moment]:
    folder = submission.parts[:-1]
    return {(folder, record.blank, record.time) for record in submission.saved if record.answer is not None}


def _notebooks_by_answer(notebooks: Sequence[Submission]) -> dict[_Moment, Submission | None]:
    """The one notebook that has each answer, or None if several do. A hand-in file with that answer is its own."""
    found: dict[_Moment, Submission | None] = {}
    for notebook in notebooks:
        for moment in _moments(notebook):
            found[moment] = None if moment in found else notebook
    return found


def _common_names(submissions: Sequence[Submission]) -> set[str]:
    """Names such as hw.ipynb, where each student has a folder. In late/ and on-time/, each student has a file."""
    folders_with: dict[str, set[tuple[str, ...]]] = defaultdict(set)
    stems_in: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for submission in submissions:
        folder, stem = submission.parts[:-1], _stem(submission.parts[-1])
        folders_with[stem].add(folder)
        if submission.records and not submission.is_hand_in:
            stems_in[folder].add(stem)
    common = set()
    for stem, folders in folders_with.items():
        most_notebooks = max(len(stems_in[folder]) for folder in folders)
        if len(folders) >= max(2, most_notebooks):
            common.add(stem)
    return common


def _folder_name(name: str) -> str:
    """The name of a folder or a zip. A folder is given a suffix to lose, since the end of ann.lee is none."""
    if not is_zip(name):
        name += ".zip"
    return _stem(name)


def _stem(name: str) -> str:
    """A hand-in file has the stem of its notebook."""
    return _COPY.sub("", _SUFFIXES.sub("", _HAND_IN.sub("", unicodedata.normalize("NFC", name)))).strip()


def _letters(name: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", name.casefold()) if letter.isalnum())
