"""Read the instructor's table of overrides: whose mark each row sets or changes, and why."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pneuteach.classroom.graded import full_marks
from pneuteach.classroom.owners import StudentWork
from pneuteach.classroom.pages.exam import letters
from pneuteach.classroom.roster import id_column
from pneuteach.classroom.submission import listed
from pneuteach.errors import InputError, unknown_name
from pneuteach.files import Row, read_table
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem

COLUMNS = ("student", "blank", "mark", "reason")

_MARK = re.compile(r"(?P<sign>[-+]?) ?(?P<digits>\d{1,9}(?:[.,]\d*)?(?:[eE][-+]?\d\d?)?|[.,]\d+) ?(?P<percent>%?)")
_DASHES = str.maketrans("−–—‐‑‒", "------")
_APOSTROPHES = "'’‘`"  # what keeps a cell as text in a spreadsheet
_KEEP_THE_PLUS = "In a spreadsheet, type an apostrophe before the plus, or it is dropped."


@dataclass(frozen=True)
class Override:
    """One `row`. `blank` is empty for the total, and `worth` is the most that it can earn.

    With no `sign`, `amount` is the new mark. With one it is a change, in marks or in per cent.
    """

    row: int
    blank: str
    worth: float
    sign: str
    amount: float
    is_percent: bool
    reason: str

    @property
    def mark(self) -> str:
        """The mark in its plain spelling, such as 2, -2 or -20%."""
        return f"{self.sign}{self.amount:g}{'%' * self.is_percent}"

    def applied_to(self, earned: float) -> float:
        """The mark that follows from `earned`. It may lie outside what can be earned."""
        if not self.sign:
            return self.amount
        change = self.amount
        if self.is_percent:
            change *= earned / 100
        if self.sign == "-":
            return earned - change
        return earned + change


class OverrideTable:
    """The table in the file at `path`. `rows` are those that have a mark."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.table = table = read_table(path, expect=COLUMNS)
        student = table.column("student")
        self._student = id_column(table) if student is None else student
        self._blank, self._mark, self._reason = table.require("blank"), table.require("mark"), table.column("reason")
        self.rows = [row for row in table.rows if _plain(row[self._mark]) not in ("", "-")]

    def remarks(self) -> Iterator[str]:
        """What the instructor may think is in force, but is not."""
        if self._reason is None:
            if self.rows:
                yield f"{self.path} has no column headed 'reason', so the students are given none."
            return
        unmarked = [str(row.number) for row in self.table.rows if row[self._reason] and not row[self._mark]]
        if unmarked:
            yield f"{self.path}: rows with a reason but no mark were passed over: {listed(unmarked, 8)}."

    def by_student(self, class_work: Sequence[StudentWork], version: Callable[[str], Problem]) -> list[list[Override]]:
        """The overrides of each of `class_work`, whose problem is `version(id)`. One error names every faulty row."""
        finder = _StudentFinder(class_work)
        found: list[list[Override]] = [[] for _ in class_work]
        faults = []
        for row in self.rows:
            try:
                place = finder.place_of(row[self._student])
            except InputError as error:
                faults.append(f"row {row.number}: {error}")
                place = None
            student = "" if place is None else class_work[place].student.id
            override, wrong = self._read(row, version(student))
            faults += [f"row {row.number}: {fault}" for fault in wrong]
            if place is None or override is None:
                continue
            if clash := _clash(override, found[place], student):
                faults.append(clash)
            else:
                found[place].append(override)
        if faults:
            raise InputError("\n  ".join([f"{self.path} cannot be used, so nothing was written.", *faults]))
        return found

    def _read(self, row: Row, problem: Problem) -> tuple[Override | None, list[str]]:
        """The row's override, or else all that is wrong with its blank and its mark."""
        faults = []
        try:
            blank = _blank_named(row[self._blank], problem)
        except InputError as error:
            faults.append(str(error))
        try:
            sign, amount, is_percent = _read_mark(row[self._mark])
        except InputError as error:
            faults.append(str(error))
        if faults:
            return None, faults
        worth = problem.blanks[blank].marks if blank else full_marks(problem)
        if not sign and amount > worth:
            return None, [f"The mark {amount:g} is more than the {worth:g} that {in_words(blank)} is worth."]
        reason = "" if self._reason is None else str(row[self._reason])
        return Override(row.number, blank, worth, sign, amount, is_percent, reason), []


def in_words(blank: str) -> str:
    """What a message calls the `blank` of an override."""
    return blank or "the total"


def _plain(mark: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", mark).translate(_DASHES).strip(_APOSTROPHES).split())


def _read_mark(text: str) -> tuple[str, float, bool]:
    """The sign, the amount, and whether it is a percentage. No mark has thousands, so a comma is a decimal mark."""
    match = _MARK.fullmatch(_plain(text))
    if not match:
        raise InputError(f"{text!r:.40} is not a mark. Write a number, or a change such as +1, -2 or -20%.")
    sign, amount, is_percent = match["sign"], float(match["digits"].replace(",", ".")), bool(match["percent"])
    if is_percent and not sign:
        raise InputError(f"{amount:g}% has no sign. Write -{amount:g}% or +{amount:g}%. {_KEEP_THE_PLUS}")
    if is_percent and amount > 100:
        raise InputError(f"{sign}{amount:g}% is more than the whole mark. Check that the cell is meant as per cent.")
    return sign, amount, is_percent


def _blank_named(name: str, problem: Problem) -> str:
    """The blank of this name, in any letter case if that leaves no doubt, or of this letter on an exam paper."""
    if not name or name in problem.blanks:
        return name
    spelling = normal_id(name)
    alike = {blank for blank in problem.blanks if normal_id(blank) == spelling}
    alike |= {blank for blank, letter in letters(problem).items() if letter == spelling.strip("()")}
    if len(alike) > 1:
        raise InputError(f"The blank {name!r} may be {' or '.join(sorted(alike))}. Spell it as one of them.")
    if alike:
        return alike.pop()
    if name.casefold() == "total":
        return ""
    raise InputError(f"{unknown_name(name, problem.blanks, 'blank')} For the total, leave the cell empty.")


def _clash(new: Override, earlier: list[Override], student: str) -> str:
    """Why a student cannot have `new` beside one of their `earlier` overrides, if they cannot."""
    for old in (each for each in earlier if each.blank == new.blank):
        rows, what = f"rows {old.row} and {new.row}", f"{in_words(new.blank)} of {student}"
        if not old.sign and not new.sign:
            return f"{rows}: Both set {what}, to {old.mark} and to {new.mark}. Keep one."
        if (old.mark, old.reason) == (new.mark, new.reason):
            return f"{rows}: Both change {what} by {new.mark}. Keep one, or give each its own reason."
    return ""


class _StudentFinder:
    """Finds a student by id, or else by another id from the roster, or else by full name."""

    def __init__(self, class_work: Sequence[StudentWork]) -> None:
        self._class_work = class_work
        self._by_id: dict[str, set[int]] = defaultdict(set)
        self._by_alias: dict[str, set[int]] = defaultdict(set)
        self._by_name: dict[str, set[int]] = defaultdict(set)
        for place, work in enumerate(class_work):
            self._by_id[normal_id(work.student.id)].add(place)
            self._by_name[_name_key(work.student.name)].add(place)
            for alias in (*work.student.aliases, work.student.account):
                self._by_alias[normal_id(alias)].add(place)

    def place_of(self, who: str) -> int:
        who = who.lstrip(_APOSTROPHES)
        if not _name_key(who):
            raise InputError("It names no student.")
        places = self._by_id[normal_id(who)] or self._by_alias[normal_id(who)] or self._by_name[_name_key(who)]
        if not places:
            raise InputError(f"There is no student {who!r:.60}. {self._advice()}")
        ids = sorted({self._class_work[place].student.id for place in places})
        if len(ids) > 1:
            raise InputError(f"{who!r:.60} may be {' or '.join(ids)}. Write the id.")
        # Someone else who handed in under this id has a flag that says so.
        rightful = {place for place in places if not self._class_work[place].flags} or places
        if len(rightful) > 1:
            raise InputError(f"Several people handed in as {ids[0]}. Give your Canvas or Moodle export as --roster.")
        return min(rightful)

    def _advice(self) -> str:
        """The nearest id is not suggested: it is as likely to be someone else's."""
        if any(work.student.row for work in self._class_work):
            return "Write an id or a full name from the roster."
        return "Without --roster, only the ids in the submissions are known."


def _name_key(name: str) -> str:
    """The same for "Lee, Ann" and "ann lee"."""
    return " ".join(sorted(filter(None, map(normal_id, name.replace(",", " ").split()))))
