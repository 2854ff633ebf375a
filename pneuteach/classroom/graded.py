"""One student's result, which is a row of grades.csv, and how its marks add up."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import Record

_DECIMALS = 6  # or 0.1 + 0.2 would show its rounding error


@dataclass(frozen=True)
class Graded:
    """`source` names the submitted file, and `problem` holds this student's numbers.

    A submission that is missing or cannot be marked has no problem, marks or score: its `flags` say why.
    Flags are written for the instructor and may name other students, so they do not belong on a feedback page.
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

    def points_out_of(self, maximum: float) -> float:
        """The score on a scale where full marks are `maximum`. It is 0 with no score, or with nothing to earn."""
        if not self.score:
            return 0
        return self.score * maximum / self.out_of


def full_marks(problem: Problem) -> float:
    """The sum of what the blanks of `problem` are worth."""
    return round(sum(blank.marks for blank in problem.blanks.values()), _DECIMALS)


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
    return round(worth["correct"] + carried * worth["carried"], _DECIMALS)
