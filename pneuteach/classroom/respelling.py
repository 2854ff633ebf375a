"""Notice answers that fit the problem's file as it would be with a value written in another unit.

Personal numbers are rounded in the file's own units. So 325 ft and 99.06 m give one problem two sets of numbers.
"""

from typing import Any

from pneuteach.classroom.copying import count_wrong
from pneuteach.errors import InputError
from pneuteach.problems.origin import Origin
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.problem import Problem

_SAME = 0.002  # students are asked for four figures
_ROUNDED_OTHERWISE = 0.05
_MOST_SEARCHES = 20  # each solves the line dozens of times, and a respelt file shows in the first few students


class Respellings:
    """Looks for the spelling of `origin` that a class was handed, with this `seed`."""

    def __init__(self, origin: Origin, seed: str) -> None:
        self._seed, self._searches = seed, 0
        self._best, self._changes = origin, dict[str, str]()

    def better_fit(self, marking: Marking, student: str) -> list[str]:
        """The values as they must be written to put some of this student's wrong answers right, if there are any."""
        if not _may_have_other_givens(marking):
            return []
        origin, changes = self._best, self._changes
        if self._searches < _MOST_SEARCHES:
            self._searches += 1
            origin, changes = self._search(marking, student)
        version = self._version(origin, student) if changes else None
        if version is None or count_wrong(Marking(version, marking.answers)) >= count_wrong(marking):
            return []
        self._best, self._changes = origin, changes
        return [f'{place} = "{value}"' for place, value in changes.items()]

    def _search(self, marking: Marking, student: str) -> tuple[Origin, dict[str, str]]:
        """Take the respelling that fits most answers, for as long as one fits more. Round values win a tie."""

        def fitting(origin: Origin) -> int:
            return _count_fitting(marking, self._version(origin, student))

        origin, changes = self._best, self._changes
        while others := origin.respellings():
            other, more = max(others, key=lambda each: (fitting(each[0]), -max(map(len, each[1].values()))))
            if fitting(other) <= fitting(origin):
                break
            origin, changes = other, changes | more
        return origin, changes

    def _version(self, origin: Origin, student: str) -> Problem | None:
        try:
            return origin.build(student, self._seed)
        except InputError:
            return None


def _is_near(answer: Any, right: Any, within: float) -> bool:
    return is_number(answer) and is_number(right) and abs(answer - right) <= within * abs(right)


def _may_have_other_givens(marking: Marking) -> bool:
    """Whether an answer is nearly right, or wrong in a way that has no name."""
    return any(
        mark.mistake is None or _is_near(marking.own.get(name), marking.right.get(name), _ROUNDED_OTHERWISE)
        for name, mark in marking.marks.items()
        if mark.status == "wrong"
    )


def _count_fitting(marking: Marking, version: Problem | None) -> int:
    if version is None:
        return 0
    values = version.calculation.values
    return sum(_is_near(marking.own.get(name), values.get(name), _SAME) for name in marking.answers)
