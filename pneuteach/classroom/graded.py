"""One student's result, which is a row of grades.csv, and how its marks add up."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from pneuteach.tutor.blanks import Written
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import Record

NOT_FINAL = "not final"  # the flag of a student with a written part that waits for its mark
_DECIMALS = 6  # or 0.1 + 0.2 would show its rounding error


@dataclass(frozen=True)
class Change:
    """What one override did to a `blank`, or to the total if that is empty. `mark` is such as 2, -2 or -20%."""

    blank: str
    mark: str
    reason: str
    before: float
    after: float
    worth: float

    @property
    def is_set(self) -> bool:
        """Whether the mark took the place of what was earned."""
        return not self.mark.startswith(("+", "-"))

    def __str__(self) -> str:
        name = self.blank or "total"
        if self.is_set:
            return f"{name} set to {self.after:g} of {self.worth:g}"
        return f"{name} {self.mark}, from {self.before:g} to {self.after:g}"


@dataclass(frozen=True)
class Graded:
    """`source` names the submitted file, and `problem` holds this student's numbers.

    A submission that is missing or cannot be marked has no problem, marks or score: its `flags` say why.
    Flags are written for the instructor and may name other students, so they do not belong on a feedback page.

    `changes` are the instructor's overrides, which `score` includes. They can give a score where there are no marks.
    `unread` names the written parts that still wait for a mark.
    """

    student: str
    name: str
    source: str
    problem: Problem | None
    marks: Mapping[str, Mark]
    records: Mapping[str, Record]
    score: float | None
    out_of: float
    flags: tuple[str, ...]
    changes: tuple[Change, ...] = ()
    unread: tuple[str, ...] = ()
    is_from_table: bool = False

    @property
    def awarded(self) -> dict[str, Change]:
        """The last change to each blank that has any."""
        return {change.blank: change for change in self.changes if change.blank}

    @property
    def accepted(self) -> set[str]:
        """The blanks that the instructor gave full marks."""
        return {name for name, change in self.awarded.items() if change.after == change.worth > 0}

    @property
    def errors(self) -> list[Mark]:
        """The answers in which an error began, without those that the instructor accepted."""
        wrong = (mark for mark in self.marks.values() if mark.status in ("wrong", "unreadable"))
        return [mark for mark in wrong if mark.blank not in self.accepted]

    def text(self, blank: str) -> str:
        """The answer to `blank` as the student gave it, or nothing."""
        if blank not in self.records:
            return ""
        return self.records[blank].answer or ""

    def points_out_of(self, maximum: float) -> float:
        """The score on a scale where full marks are `maximum`. It is 0 with no score, or with nothing to earn."""
        if not self.score:
            return 0
        return self.score * maximum / self.out_of


def rounded(marks: float) -> float:
    """A sum of marks, without its rounding error."""
    return round(marks, _DECIMALS)


def written_parts(problem: Problem) -> list[str]:
    """The blanks of `problem` whose marks only the instructor can give."""
    return [name for name, blank in problem.blanks.items() if isinstance(blank, Written) and blank.marks]


def full_marks(problem: Problem) -> float:
    """The sum of what the blanks of `problem` are worth."""
    return rounded(sum(blank.marks for blank in problem.blanks.values()))


def is_weighted(problem: Problem) -> bool:
    """Whether any blank of `problem` is worth more or less than one mark."""
    return any(blank.marks != 1 for blank in problem.blanks.values())


def worth_by_status(problem: Problem, marks: Mapping[str, Mark]) -> defaultdict[str, float]:
    """For each status, such as "correct", the sum of what the blanks that have it are worth."""
    worth: defaultdict[str, float] = defaultdict(int)
    for name, mark in marks.items():
        worth[mark.status] += problem.blanks[name].marks
    return worth


def score_of(problem: Problem, marks: Mapping[str, Mark], carried: float) -> float:
    """What `marks` earn: all that a correct blank is worth, and the share `carried` of a carried one."""
    worth = worth_by_status(problem, marks)
    return rounded(worth["correct"] + carried * worth["carried"])
