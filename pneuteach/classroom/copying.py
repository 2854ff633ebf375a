"""Notice a copied notebook, and answers that belong to someone else's personal numbers."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from pneuteach.classroom.owners import StudentWork
from pneuteach.classroom.submission import Submission
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.problem import Problem

_CLOSE = 0.005
_FEWEST = 2  # one answer can fit by chance
_TRIED = 2


def flag_copies(class_work: Sequence[StudentWork]) -> None:
    """Flag each submission whose answers were mostly checked in the same microsecond as another student's.

    Who copied whom is not for us to guess.
    """
    notebooks = [(work, each, _checks(work, each)) for work in class_work for each in work.submissions]
    holders: dict[int, list[StudentWork]] = defaultdict(list)  # the first two students who have each check
    for work, _, checks in notebooks:
        for check in checks:
            found = holders[check]
            if not found or (len(found) == 1 and found[0] is not work):
                found.append(work)
    for work, submission, checks in notebooks:
        others = [next((other for other in holders[check] if other is not work), None) for check in checks]
        shared = Counter(other.student.id for other in others if other)
        # A few may be a worked example that the instructor ran before handing it out.
        if shared and 2 * shared.total() >= len(checks):
            submission.flags.append(
                f"same notebook: {shared.total()} of {len(checks)} answers were checked at the very same moment as "
                f"those of {shared.most_common(1)[0][0]}. One file may be a copy of the other."
            )


def _checks(work: StudentWork, submission: Submission) -> list[int]:
    """A hash of each last answer with its time.

    One under someone else's id is left out: it is flagged already, and casts no doubt on that student.
    """
    stated = {each.student for each in submission.saved}
    own = {student for student in stated if not student or work.has_id(student)}
    in_order = sorted(submission.saved, key=lambda each: each.time)
    last = {each.blank: each for each in in_order if each.answer is not None}
    return [hash((each.blank, each.answer, each.time)) for each in last.values() if each.student in own]


class AnswerKeys:
    """The right values of every version of a problem, by whose it is."""

    def __init__(self, versions: Mapping[str, Problem]) -> None:
        self._versions = list(versions.items())
        self._blanks = list(self._versions[0][1].blanks)
        self._values = np.array([self._row(problem.calculation.values) for problem in versions.values()])

    def _row(self, values: Mapping[str, object]) -> np.ndarray:
        found = map(values.get, self._blanks)
        return np.array([value if is_number(value) else math.nan for value in found], float)

    def better_fit(self, marking: Marking) -> str | None:
        """Whose numbers would put right at least half of the wrong answers, if anyone's."""
        wrong = count_wrong(marking)
        # Where versions are few and round, a common slip such as a factor of 2 can lead to another of them.
        is_explained = all(mark.mistake for mark in marking.marks.values() if mark.status == "wrong")
        if wrong < _FEWEST or is_explained:
            return None
        answers = self._row({name: marking.own.get(name) for name in marking.answers})

        def fits(keys: np.ndarray) -> np.ndarray:
            return np.sum(np.abs(keys - answers) <= _CLOSE * np.abs(keys), axis=-1)

        # Marking is too slow to try on everyone, so plain closeness picks the few to try.
        gains = fits(self._values) - fits(self._row(marking.problem.calculation.values))
        enough = max(_FEWEST, wrong / 2)
        for index in np.argsort(-gains, kind="stable")[:_TRIED]:
            whose, problem = self._versions[index]
            if gains[index] >= _FEWEST and wrong - count_wrong(Marking(problem, marking.answers)) >= enough:
                alike = sum(np.array_equal(row, self._values[index], equal_nan=True) for row in self._values)
                return whose if alike == 1 else f"{whose}, which others have too"
        return None


def count_wrong(marking: Marking) -> int:
    """How many answers `marking` finds wrong. Carried and unreadable ones do not count."""
    return sum(mark.status == "wrong" for mark in marking.marks.values())
