"""Notice a class that was marked with another seed than it was handed."""

import contextlib
from collections.abc import Sequence

from pneuteach.classroom.graded import Graded
from pneuteach.errors import InputError
from pneuteach.problems.origin import Origin
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem

_FEWEST_ASTRAY = 2
_MANY_ANSWERS = 10  # with fewer, a weak student has as large a share wrong as one with other numbers
_VERSIONS_TRIED = 60
_VERSIONS_TO_SEE_A_CHANGE = 8
_SAME = 0.002
_BESIDE = (0.99, 1.01)
_ADVICE = "Check that --seed is what you handed out with."


def doubt_about_seed(results: Sequence[Graded], origin: Origin, seed: str | None) -> str:
    """A warning if there is evidence that `results` were not worked with `seed`, and otherwise nothing."""
    marked = [each for each in results if each.marks]
    most = max(_FEWEST_ASTRAY, len(marked) // 2 + 1)
    if sum(_records_another_seed(each, seed) for each in marked) >= most:
        return f"Most students worked with other numbers than they were marked with. {_ADVICE}"

    # A table does not record its seed, so only its answers can show that it was another.
    erring = [each for each in marked if each.is_from_table and _count(each, "wrong")]
    if sum(map(_has_many_errors, erring)) >= most and _varies(origin):
        return f"Most students have many wrong answers. {_ADVICE}"
    short = [each for each in erring if len(each.marks) < 2 * _MANY_ANSWERS and not _has_many_answers(each)]
    enough = max(_FEWEST_ASTRAY, len(marked) / 4)
    if len(short) >= enough and _count_fitting_others(short, origin) >= enough:
        return f"Many wrong answers are right for other numbers than the student's own. {_ADVICE}"
    return ""


def _records_another_seed(result: Graded, seed: str | None) -> bool:
    return any(normal_id(each.seed) != normal_id(seed) for each in result.records.values() if each.answer is not None)


def _count(result: Graded, status: str) -> int:
    return sum(mark.status == status for mark in result.marks.values())


def _has_many_answers(result: Graded) -> bool:
    return len(result.marks) - _count(result, "blank") >= _MANY_ANSWERS


def _has_many_errors(result: Graded) -> bool:
    """Another seed's answers go wrong at every step that brings in a given."""
    return _has_many_answers(result) and 5 * _count(result, "wrong") > len(result.marks) - _count(result, "blank")


def _versions(origin: Origin, count: int) -> list[Problem]:
    """The problem without a seed, and as `count` made-up students would get it."""
    versions = [origin.build(None, None)]
    for number in range(count):
        with contextlib.suppress(InputError):
            versions.append(origin.build(str(number), "any"))
    return versions


def _varies(origin: Origin) -> bool:
    return len({problem.givens_table() for problem in _versions(origin, _VERSIONS_TO_SEE_A_CHANGE)}) > 1


def _count_fitting_others(results: Sequence[Graded], origin: Origin) -> float:
    """How many students have a wrong answer that is right in another version, less as many as chance would give."""
    keys = [problem.calculation.values for problem in _versions(origin, _VERSIONS_TRIED)]
    answers = [_unexplained(result) for result in results]

    def fits(name: str, value: float) -> bool:
        return any(is_number(key.get(name)) and abs(value - key[name]) <= _SAME * abs(key[name]) for key in keys)

    def count(factor: float) -> int:
        return sum(any(fits(name, factor * value) for name, value in own.items()) for own in answers)

    # Where versions lie close together, a number just beside the answer fits one of them as often.
    return count(1) - sum(map(count, _BESIDE)) / len(_BESIDE)


def _unexplained(result: Graded) -> dict[str, float]:
    """The SI value of each wrong number that no known mistake explains."""
    assert result.problem is not None
    own = Marking(result.problem, {name: mark.answer for name, mark in result.marks.items() if mark.answer}).own
    wrong = (name for name, mark in result.marks.items() if mark.status == "wrong" and not mark.mistake)
    return {name: own[name] for name in wrong if is_number(own.get(name))}
